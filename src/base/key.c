#include "base/key.h"

#include "base/angle.h"
#include "base/error.h"
#include "base/text.h"

/* In pairs of false and true. */
static const char *const SWITCH_NAMES[] = {"false", "true", "no", "yes", "off",
                                           "on",    "0",    "1",  NULL};

enum {
  LONGEST_VECTOR = 200 /* in characters, before a comment is looked for */
};

static bool is_text(const PcKey *key) {
  return key->type == PC_KEY_TEXT || key->type == PC_KEY_FILE;
}

static PcAngle angle_kind(const PcKey *key) {
  return key->type == PC_KEY_DECLINATION ? PC_ANGLE_DECLINATION : PC_ANGLE_ASCENSION;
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
  void *field = pc_key_get_value(key, record);
  /* Free text keeps its quotation marks, which may be part of it. */
  g_autofree char *unquoted = pc_dup_unquoted(text);
  if (key->type != PC_KEY_TEXT)
    text = unquoted;
  PcVec3 numbers;
  int choice = 0;
  switch (key->type) {
  case PC_KEY_TEXT:
  case PC_KEY_FILE:
    g_free(*(char **)field);
    *(char **)field = key->type == PC_KEY_TEXT ? unescape(text) : g_strdup(text);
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
  case PC_KEY_ASCENSION:
  case PC_KEY_DECLINATION:
    return pc_angle_parse(text, angle_kind(key), field, error);
  case PC_KEY_DATE:
    return pc_date_parse(text, field, error);
  case PC_KEY_CHOICE:
    return pc_choice_parse(text, key->choices, field, error);
  case PC_KEY_SWITCH:
    if (!pc_choice_parse(text, SWITCH_NAMES, &choice, NULL))
      return PC_REFUSE(error, "“%s” is neither true nor false", text);
    *(bool *)field = choice % 2;
    return true;
  }
  g_assert_not_reached();
}

static char *dup_numbers(const double *numbers, int count, PcUnit unit) {
  GString *text = g_string_new(NULL);
  for (int i = 0; i < count; i++) {
    PcNumeral numeral;
    if (!pc_numeral_exact_in(numbers[i], unit, &numeral) && *unit.name != '\0') {
      g_string_free(text, TRUE);
      return dup_numbers(numbers, count, PC_UNIT_BARE);
    }
    g_string_append_printf(text, "%s ", numeral.text);
  }
  return g_strchomp(g_string_free(g_string_append(text, unit.name), FALSE));
}

char *pc_key_dup_text(const PcKey *key, const void *record, PcUnit unit) {
  const void *field = pc_key_get_value(key, record);
  const double *numbers = field;
  switch (key->type) {
  case PC_KEY_TEXT:
    return escape(*(char *const *)field);
  case PC_KEY_FILE:
    return g_strdup(*(char *const *)field);
  case PC_KEY_NUMBER:
  case PC_KEY_VECTOR:
    return dup_numbers(numbers, key->type == PC_KEY_VECTOR ? 3 : 1, unit);
  case PC_KEY_ASCENSION:
  case PC_KEY_DECLINATION:
    return g_strdup(pc_angle_print(*numbers, angle_kind(key), 17).text);
  case PC_KEY_DATE:
    return g_strdup(pc_date_print(*numbers).text);
  case PC_KEY_INTEGER:
    return g_strdup_printf("%d", *(const int *)field);
  case PC_KEY_CHOICE:
    return g_strdup(key->choices[*(const int *)field]);
  case PC_KEY_SWITCH:
    return g_strdup(SWITCH_NAMES[*(const bool *)field]);
  }
  g_assert_not_reached();
}

const char *pc_key_find_comment(const PcKey *key, const char *text) {
  /* Free text keeps its #, and so does a file's name unless a space comes first. A vector keeps the
   * semicolons between its numbers. */
  const char *marks = is_text(key) ? "" : key->type == PC_KEY_VECTOR ? "#" : "#;";
  const char *comment = text + strcspn(text, marks);
  if (key->type == PC_KEY_FILE && strstr(text, " # ") != NULL)
    comment = strstr(text, " # ");
  for (const char *mark = strchr(text, ';');
       key->type == PC_KEY_VECTOR && mark != NULL && mark < comment; mark = strchr(mark + 1, ';')) {
    g_autofree char *quoted = g_strchomp(g_strndup(text, mark - text));
    g_autofree char *start = pc_dup_unquoted(quoted);
    if (mark - text > LONGEST_VECTOR)
      break;
    if (pc_quantity_parse(start, key->dimension, 3, (double[3]){0}, NULL))
      comment = mark;
  }
  while (comment > text && g_ascii_isspace(comment[-1]))
    comment--;
  return comment;
}

char *pc_key_dup_hint(const PcKey *key) {
  if (key->hint != NULL)
    return g_strdup(key->hint);
  return key->type == PC_KEY_CHOICE ? g_strjoinv("|", (char **)key->choices) : g_strdup("N");
}

const PcKey *pc_keys_find(const PcKey *keys, const char *name) {
  for (const PcKey *key = keys; key->name != NULL; key++)
    if (g_ascii_strcasecmp(key->name, name) == 0)
      return key;
  return NULL;
}

void pc_keys_init(const PcKey *keys, void *record) {
  for (const PcKey *key = keys; key->name != NULL; key++) {
    void *field = pc_key_get_value(key, record);
    if (is_text(key))
      *(char **)field = g_strdup("");
    else if (key->type == PC_KEY_INTEGER || key->type == PC_KEY_CHOICE)
      *(int *)field = (int)key->initial;
    else if (key->type == PC_KEY_SWITCH)
      *(bool *)field = key->initial != 0;
    else if (key->type != PC_KEY_VECTOR)
      *(double *)field = key->initial;
  }
}

void pc_keys_copy(const PcKey *keys, void *record) {
  for (const PcKey *key = keys; key->name != NULL; key++) {
    char **text = pc_key_get_value(key, record);
    if (is_text(key))
      *text = g_strdup(*text);
  }
}

void pc_keys_clear(const PcKey *keys, void *record) {
  for (const PcKey *key = keys; key->name != NULL; key++)
    if (is_text(key))
      g_free(*(char **)pc_key_get_value(key, record));
}

static size_t value_size(const PcKey *key) {
  switch (key->type) {
  case PC_KEY_VECTOR:
    return sizeof(PcVec3);
  case PC_KEY_INTEGER:
  case PC_KEY_CHOICE:
    return sizeof(int);
  case PC_KEY_SWITCH:
    return sizeof(bool);
  default:
    return sizeof(double);
  }
}

bool pc_keys_equal(const PcKey *keys, const void *a, const void *b) {
  for (const PcKey *key = keys; key->name != NULL; key++) {
    const void *first = pc_key_get_value(key, a);
    const void *second = pc_key_get_value(key, b);
    if (is_text(key) ? !g_str_equal(*(char *const *)first, *(char *const *)second)
                     : memcmp(first, second, value_size(key)) != 0)
      return false;
  }
  return true;
}
