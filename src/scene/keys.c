#include "scene/keys.h"

#include "scene/error.h"

const char *const PC_SPACETIME_NAMES[] = {"minkowski", "schwarzschild", "kerr", NULL};
const char *const PC_METHOD_NAMES[] = {"eikonal", "paper", "rays", NULL};
const char *const PC_QUALITY_NAMES[] = {"draft", "normal", "fine", NULL};
static const char *const UNITS_NAMES[] = {"natural", "earth", "stellar", "solar", NULL};
static const char *const MOTION_NAMES[] = {"free", "held", NULL};
static const char *const SWITCH_NAMES[] = {"false", "true", "no", "yes", "off",
                                           "on",    "0",    "1",  NULL};

#define IN_SCENE(field) offsetof(PcScene, field)
#define IN_PULSAR(field) offsetof(PcPulsar, field)
#define TIME .dimension = PC_DIMENSION_TIME
#define LENGTH .dimension = PC_DIMENSION_LENGTH
#define MASS .dimension = PC_DIMENSION_MASS
#define SPEED .dimension = PC_DIMENSION_SPEED
#define PLAIN .dimension = PC_DIMENSION_NONE
#define ALWAYS .always_saved = true
#define IN(spacetime) (1U << PC_SPACETIME_##spacetime)
#define WITH_MASS .spacetimes = (IN(SCHWARZSCHILD) | IN(KERR))

const PcKey PC_KEYS[] = {
    {PC_GROUP_SCENE, "version", PC_KEY_INTEGER, IN_SCENE(version), ALWAYS},
    {PC_GROUP_SCENE, "title", PC_KEY_TEXT, IN_SCENE(title), PLAIN},
    {PC_GROUP_SCENE, "notes", PC_KEY_TEXT, IN_SCENE(notes), PLAIN},
    {PC_GROUP_SCENE, "units", PC_KEY_CHOICE, IN_SCENE(units), .choices = UNITS_NAMES},
    {PC_GROUP_SPACETIME, "metric", PC_KEY_CHOICE, IN_SCENE(spacetime),
     .choices = PC_SPACETIME_NAMES, ALWAYS},
    {PC_GROUP_SPACETIME, "mass", PC_KEY_NUMBER, IN_SCENE(hole.mass), MASS, WITH_MASS},
    {PC_GROUP_SPACETIME, "position", PC_KEY_VECTOR, IN_SCENE(hole.centre), LENGTH, WITH_MASS},
    {PC_GROUP_SPACETIME, "spin", PC_KEY_NUMBER, IN_SCENE(hole.spin), .spacetimes = IN(KERR)},
    {PC_GROUP_EVENT, "time", PC_KEY_NUMBER, IN_SCENE(event.t), TIME, ALWAYS},
    {PC_GROUP_EVENT, "position", PC_KEY_VECTOR, IN_SCENE(event.position), LENGTH, ALWAYS},
    {PC_GROUP_EVENT, "velocity", PC_KEY_VECTOR, IN_SCENE(receiver_velocity), SPEED},
    {PC_GROUP_EVENT, "motion", PC_KEY_CHOICE, IN_SCENE(receiver_motion), .choices = MOTION_NAMES},
    {PC_GROUP_EVENT, "span", PC_KEY_NUMBER, IN_SCENE(span), TIME},
    {PC_GROUP_SOLVER, "method", PC_KEY_CHOICE, IN_SCENE(settings.method),
     .choices = PC_METHOD_NAMES},
    {PC_GROUP_SOLVER, "quality", PC_KEY_CHOICE, IN_SCENE(settings.quality),
     .choices = PC_QUALITY_NAMES},
    {PC_GROUP_SOLVER, "order", PC_KEY_INTEGER, IN_SCENE(settings.order), PLAIN},
    {PC_GROUP_SOLVER, "grid", PC_KEY_INTEGER, IN_SCENE(settings.grid), PLAIN},
    {PC_GROUP_PULSAR, "position", PC_KEY_VECTOR, IN_PULSAR(position), LENGTH, ALWAYS},
    {PC_GROUP_PULSAR, "velocity", PC_KEY_VECTOR, IN_PULSAR(velocity), SPEED},
    {PC_GROUP_PULSAR, "motion", PC_KEY_CHOICE, IN_PULSAR(motion), .choices = MOTION_NAMES},
    {PC_GROUP_PULSAR, "rate", PC_KEY_NUMBER, IN_PULSAR(rate), PLAIN},
    {PC_GROUP_PULSAR, "offset", PC_KEY_NUMBER, IN_PULSAR(offset), TIME},
    {PC_GROUP_PULSAR, "period", PC_KEY_NUMBER, IN_PULSAR(period), TIME},
    {PC_GROUP_PULSAR, "enabled", PC_KEY_SWITCH, IN_PULSAR(enabled), .choices = SWITCH_NAMES},
    {0},
};

const char *pc_group_get_name(PcGroup group) {
  static const char *const NAMES[] = {"scene", "spacetime", "event", "solver", "pulsar"};
  return NAMES[group];
}

bool pc_key_applies(const PcKey *key, const PcScene *scene) {
  return key->spacetimes == 0 || (key->spacetimes >> scene->spacetime & 1);
}

/* Whether two words differ by at most `slips` letters added, dropped or changed. */
static bool is_close(const char *a, const char *b, int slips) {
  for (; *a != '\0' && g_ascii_tolower(*a) == *b; a++)
    b++;
  if (*a == '\0' || *b == '\0')
    return (int)(strlen(a) + strlen(b)) <= slips;
  return slips > 0 && (is_close(a + 1, b, slips - 1) || is_close(a, b + 1, slips - 1) ||
                       is_close(a + 1, b + 1, slips - 1));
}

const PcKey *pc_key_find(PcGroup group, const char *name, GError **error) {
  for (const PcKey *key = PC_KEYS; key->name != NULL; key++)
    if (key->group == group && g_ascii_strcasecmp(key->name, name) == 0)
      return key;

  g_autoptr(GString) advice = g_string_new("its keys are");
  const char *separator = " ";
  for (const PcKey *key = PC_KEYS; key->name != NULL; key++) {
    if (key->group != group)
      continue;
    if (is_close(name, key->name, 2)) {
      g_string_printf(advice, "did you mean “%s”?", key->name);
      break;
    }
    g_string_append_printf(advice, "%s%s", separator, key->name);
    separator = ", ";
  }
  g_set_error(error, PC_ERROR, PC_ERROR_INPUT, "unknown key “%s” in [%s]; %s", name,
              pc_group_get_name(group), advice->str);
  return NULL;
}

bool pc_choice_parse(const char *word, const char *const *choices, int *index, GError **error) {
  for (int i = 0; choices[i] != NULL; i++) {
    if (g_ascii_strcasecmp(word, choices[i]) == 0) {
      *index = i;
      return true;
    }
  }
  g_autofree char *list = g_strjoinv(", ", (char **)choices);
  return PC_REFUSE(error, "“%s” is not one of %s", word, list);
}

/* In free text, \n is a line break and \\ a backslash. Any other backslash stands for itself. */
static char *unescape(const char *text) {
  GString *plain = g_string_new(NULL);
  for (const char *c = text; *c != '\0'; c++) {
    if (c[0] == '\\' && (c[1] == 'n' || c[1] == '\\'))
      g_string_append_c(plain, *++c == 'n' ? '\n' : '\\');
    else
      g_string_append_c(plain, *c);
  }
  return g_string_free(plain, FALSE);
}

static char *escape(const char *plain) {
  GString *text = g_string_new(plain);
  g_string_replace(text, "\\", "\\\\", 0);
  g_string_replace(text, "\n", "\\n", 0);
  return g_string_free(text, FALSE);
}

bool pc_key_parse(const PcKey *key, const char *text, void *record, GError **error) {
  void *field = (char *)record + key->offset;
  PcVec3 numbers;
  int choice = 0;
  switch (key->type) {
  case PC_KEY_TEXT:
    g_free(*(char **)field);
    *(char **)field = unescape(text);
    return true;
  case PC_KEY_NUMBER:
    if (!pc_quantity_parse(text, key->dimension, 1, numbers.at, error))
      return false;
    *(double *)field = numbers.x;
    return true;
  case PC_KEY_VECTOR:
    if (!pc_quantity_parse(text, key->dimension, 3, numbers.at, error))
      return false;
    *(PcVec3 *)field = numbers;
    return true;
  case PC_KEY_INTEGER:
    if (!pc_quantity_parse(text, key->dimension, 1, numbers.at, error))
      return false;
    if (numbers.x < 1 || numbers.x != floor(numbers.x))
      return PC_REFUSE(error, "“%s” is not a positive whole number", text);
    *(int *)field = (int)fmin(numbers.x, G_MAXINT);
    return true;
  case PC_KEY_CHOICE:
    return pc_choice_parse(text, key->choices, field, error);
  case PC_KEY_SWITCH:
    if (!pc_choice_parse(text, key->choices, &choice, NULL))
      return PC_REFUSE(error, "“%s” is neither true nor false", text);
    *(bool *)field = choice % 2;
    return true;
  }
  g_assert_not_reached();
}

char *pc_key_dup_text(const PcKey *key, const void *record) {
  const void *field = (const char *)record + key->offset;
  const double *numbers = field;
  switch (key->type) {
  case PC_KEY_TEXT:
    return escape(*(char *const *)field);
  case PC_KEY_NUMBER:
    return g_strdup(pc_numeral_exact(*numbers).text);
  case PC_KEY_VECTOR:
    return g_strjoin(" ", pc_numeral_exact(numbers[0]).text, pc_numeral_exact(numbers[1]).text,
                     pc_numeral_exact(numbers[2]).text, NULL);
  case PC_KEY_INTEGER:
    return g_strdup_printf("%d", *(const int *)field);
  case PC_KEY_CHOICE:
    return g_strdup(key->choices[*(const int *)field]);
  case PC_KEY_SWITCH:
    return g_strdup(key->choices[*(const bool *)field]);
  }
  g_assert_not_reached();
}

const char *pc_key_find_remark(const PcKey *key, const char *text) {
  /* Free text keeps its #, and a vector its semicolons. */
  const char *marks = key->type == PC_KEY_TEXT ? "" : key->type == PC_KEY_VECTOR ? "#" : "#;";
  const char *remark = text + strcspn(text, marks);
  while (remark > text && g_ascii_isspace(remark[-1]))
    remark--;
  return remark;
}

static bool records_equal(bool pulsars, const char *a, const char *b) {
  static const size_t SIZES[] = {[PC_KEY_NUMBER] = sizeof(double),
                                 [PC_KEY_VECTOR] = sizeof(PcVec3),
                                 [PC_KEY_INTEGER] = sizeof(int),
                                 [PC_KEY_CHOICE] = sizeof(int),
                                 [PC_KEY_SWITCH] = sizeof(bool)};
  for (const PcKey *key = PC_KEYS; key->name != NULL; key++) {
    if ((key->group == PC_GROUP_PULSAR) != pulsars)
      continue;
    const void *first = a + key->offset;
    const void *second = b + key->offset;
    if (key->type == PC_KEY_TEXT ? !g_str_equal(*(char *const *)first, *(char *const *)second)
                                 : memcmp(first, second, SIZES[key->type]) != 0)
      return false;
  }
  return true;
}

bool pc_scenes_equal(const PcScene *a, const PcScene *b) {
  bool equal =
      a->pulsars->len == b->pulsars->len && records_equal(false, (const char *)a, (const char *)b);
  for (int i = 0; equal && i < pc_scene_count_pulsars(a); i++) {
    const PcPulsar *first = pc_scene_get_pulsar(a, i);
    const PcPulsar *second = pc_scene_get_pulsar(b, i);
    equal = g_str_equal(first->name, second->name) &&
            records_equal(true, (const char *)first, (const char *)second);
  }
  return equal;
}
