#include "lesson/lesson.h"

#include "base/error.h"
#include "base/key-file.h"
#include "base/text-file.h"
#include "base/text.h"
#include "figure/view-keys.h"
#include "figure/view-pair.h"
#include "formats/examples.h"
#include "formats/scene-reader.h"
#include "lesson/variable.h"
#include "scene/check.h"
#include "scene/edits.h"
#include "scene/replay.h"

enum {
  VERSION = 1,
  LARGEST_LESSON = 1 << 20,
  MAX_STEPS = 100
};

typedef struct {
  PcLesson *lesson;
  const char *folder; /* NULL for a built-in lesson */
  int line;
} Reader;

static void free_variable(void *claim_or_goal) {
  g_free(*(char **)claim_or_goal);
}

static GArray *variables_new(guint size) {
  GArray *variables = g_array_new(FALSE, FALSE, size);
  g_array_set_clear_func(variables, free_variable);
  return variables;
}

static void step_clear(void *data) {
  PcStep *step = data;
  char *texts[] = {step->title, step->text, step->task, step->result};
  for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(texts[i]);
  g_clear_pointer(&step->start.scene, pc_scene_free);
  g_clear_pointer(&step->answer.scene, pc_scene_free);
  g_array_unref(step->claims);
  g_array_unref(step->goals);
}

void pc_lesson_free(PcLesson *lesson) {
  g_free(lesson->name);
  g_free(lesson->title);
  g_free(lesson->summary);
  g_array_unref(lesson->steps);
  g_free(lesson);
}

static char *dup_value(const PcKeyEntry *entry) {
  g_autofree char *value = g_strchomp(g_strndup(entry->value, strcspn(entry->value, "#")));
  return pc_dup_unquoted(value);
}

static PcSetting copy_setting(const PcSetting *setting) {
  return (PcSetting){pc_scene_copy(setting->scene), setting->view, setting->beside};
}

static bool read_scene(Reader *reader, const PcKeyGroup *group, PcStep *step, GError **error) {
  const PcKeyEntry *entry = pc_key_group_find(group, "scene");
  if (entry == NULL && reader->lesson->steps->len == 1)
    return PC_REFUSE(error, "the first step needs a scene");
  if (entry == NULL) {
    step->start = copy_setting(&step[-1].answer);
    return true;
  }
  reader->line = entry->line;
  g_autofree char *name = dup_value(entry);
  g_autofree char *path =
      reader->folder != NULL ? g_canonicalize_filename(name, reader->folder) : NULL;
  step->start = (PcSetting){
      path != NULL && g_file_test(path, G_FILE_TEST_IS_REGULAR) ? NULL : pc_example_load(name),
      pc_view_usual()};
  if (step->start.scene == NULL)
    step->start.scene = pc_scene_load(path != NULL ? path : name, error);
  return step->start.scene != NULL;
}

static bool apply(PcSetting *setting, const char *path, const PcKeyEntry *entry, GError **error) {
  g_autofree char *value = dup_value(entry);
  if (strchr(path, '.') == NULL)
    return pc_view_parse_key(&setting->view, path, value, setting->scene, error);
  void *record = NULL;
  const PcKey *key = pc_scene_find_key(setting->scene, path, &record, error);
  const char *before = pc_spacetime_get_name(&setting->scene->spacetime);
  if (key != NULL)
    value[pc_key_find_comment(key, value) - value] = '\0';
  if (key == NULL || !pc_key_parse(key, value, record, error))
    return false;
  if (pc_spacetime_lacks_table(&setting->scene->spacetime))
    return PC_REFUSE(error, "a table must come with the step's scene");
  pc_scene_adapt(setting->scene, before);
  pc_scene_replay(setting->scene);
  return true;
}

/* What follows a key's first word, which may be nothing; or NULL if that is another word. */
static const char *skip_word(const char *key, const char *word) {
  const size_t length = strcspn(key, " \t");
  if (length != strlen(word) || g_ascii_strncasecmp(key, word, length) != 0)
    return NULL;
  return key + length + strspn(key + length, " \t");
}

/* The key as it applies to the answer, or to the step's start; NULL if it belongs to the other. */
static const char *get_path(const PcKeyEntry *entry, bool of_answer) {
  static const char *const OWN_KEYS[] = {"scene", "text", "task", "goal", "result", NULL};
  const char *answered = skip_word(entry->key, "answer");
  if (of_answer)
    return answered;
  return answered != NULL || pc_choice_parse(entry->key, OWN_KEYS, &(int){0}, NULL) ? NULL
                                                                                    : entry->key;
}

/* The second view starts from the first, and so its keys are read after all the others. */
static bool read_beside(Reader *reader, const PcKeyGroup *group, bool of_answer, PcSetting *setting,
                        GError **error) {
  for (guint i = 0; i < group->entries->len; i++) {
    const PcKeyEntry *entry = &g_array_index(group->entries, PcKeyEntry, i);
    const char *path = get_path(entry, of_answer);
    const char *name = path != NULL ? skip_word(path, "beside") : NULL;
    if (name == NULL)
      continue;
    reader->line = entry->line;
    g_autofree char *value = dup_value(entry);
    if (!pc_view_pair_parse_key(&setting->view, &setting->beside, *name != '\0' ? name : "view",
                                value, setting->scene, error))
      return false;
  }
  pc_view_pair_link(&setting->view, &setting->beside);
  return true;
}

/* Applies the keys that start with "answer", or those that set up the step. */
static bool read_setting(Reader *reader, const PcKeyGroup *group, bool of_answer,
                         PcSetting *setting, GError **error) {
  for (guint i = 0; i < group->entries->len; i++) {
    const PcKeyEntry *entry = &g_array_index(group->entries, PcKeyEntry, i);
    const char *path = get_path(entry, of_answer);
    if (path == NULL || skip_word(path, "beside") != NULL)
      continue;
    reader->line = entry->line;
    if (strchr(path, '.') == NULL && pc_keys_find(pc_view_get_keys(), path) == NULL)
      return PC_REFUSE(
          error,
          "unknown key “%s”; use scene, text, task, goal, result, beside, a key of the "
          "view, or one such as event.position",
          path);
    if (!apply(setting, path, entry, error))
      return false;
  }
  if (!read_beside(reader, group, of_answer, setting, error))
    return false;
  reader->line = group->line;
  return pc_view_check(&setting->view, error) && pc_scene_check(setting->scene, NULL, error);
}

/* Half a unit in the last digit of a number as it is written. */
static double tolerance_of(const char *number) {
  const char *point = strpbrk(number, ".,");
  const char *exponent = strpbrk(number, "eE");
  const double decimals = point != NULL ? (double)strspn(point + 1, "0123456789") : 0;
  return 0.5 * pow(10, (exponent != NULL ? g_ascii_strtod(exponent + 1, NULL) : 0) - decimals);
}

static bool read_claim(PcStep *step, char *inside, bool of_result, GString *shown, GError **error) {
  char *colon = strrchr(inside, ':');
  if (colon == NULL)
    return PC_REFUSE(error, "expected a variable and its number, as in {tau 1: -0.4}");
  *colon = '\0';
  PcClaim claim = {g_strstrip(inside), 0, tolerance_of(colon + 1), of_result};
  if (!pc_lesson_variable_check(claim.variable, step->start.scene, error) ||
      !pc_quantity_parse(colon + 1, PC_DIMENSION_NONE, 1, &claim.value, error))
    return false;
  claim.variable = g_strdup(claim.variable);
  g_array_append_val(step->claims, claim);
  /* 4e2 says that only the first digit counts, and is shown as 400. */
  const char *written = g_strstrip(colon + 1);
  const PcNumeral plain = pc_numeral_measured(claim.value, 1, 0, 15);
  g_autoptr(GString) number = g_string_new(claim.tolerance > 1 ? plain.text : written);
  g_string_replace(number, "-", "−", 0);
  g_string_append(shown, number->str);
  return true;
}

/* A key may be repeated, and each of its lines is a paragraph. */
static bool read_text(Reader *reader, const PcKeyGroup *group, const char *key, PcStep *step,
                      char **text, GError **error) {
  g_autoptr(GString) shown = g_string_new(NULL);
  for (guint i = 0; i < group->entries->len; i++) {
    const PcKeyEntry *entry = &g_array_index(group->entries, PcKeyEntry, i);
    if (g_ascii_strcasecmp(entry->key, key) != 0)
      continue;
    reader->line = entry->line;
    g_string_append(shown, shown->len > 0 ? "\n\n" : "");
    g_auto(GStrv) pieces = g_strsplit(entry->value, "{", 0);
    for (char **piece = pieces; *piece != NULL; piece++) {
      char *end = piece == pieces ? NULL : strchr(*piece, '}');
      if (piece != pieces && end == NULL)
        return PC_REFUSE(error, "a { lacks its }");
      if (end != NULL)
        *end = '\0';
      if (end != NULL && !read_claim(step, *piece, text == &step->result, shown, error))
        return false;
      g_string_append(shown, end != NULL ? end + 1 : *piece);
    }
  }
  *text = g_strdup(shown->str);
  return true;
}

static bool read_goals(Reader *reader, const PcKeyGroup *group, PcStep *step, GError **error) {
  for (guint i = 0; i < group->entries->len; i++) {
    const PcKeyEntry *entry = &g_array_index(group->entries, PcKeyEntry, i);
    if (g_ascii_strcasecmp(entry->key, "goal") != 0)
      continue;
    reader->line = entry->line;
    g_autofree char *text = dup_value(entry);
    char *relation = text + strlen(text);
    while (relation > text && strchr("<=>", relation[-1]) == NULL)
      relation--;
    if (relation-- == text)
      return PC_REFUSE(error, "expected a variable, one of < = > and a number, as in “gdop > 100”");
    PcGoal goal = {.relation = *relation};
    *relation = '\0';
    if (!pc_lesson_variable_check(g_strstrip(text), step->start.scene, error) ||
        !pc_quantity_parse(relation + 1, PC_DIMENSION_NONE, 1, &goal.value, error))
      return false;
    goal.variable = g_steal_pointer(&text);
    g_array_append_val(step->goals, goal);
  }
  reader->line = group->line;
  return (*step->task != '\0') == (step->goals->len > 0) ||
         PC_REFUSE(error, "a task needs a goal, and a goal a task");
}

static bool read_step(Reader *reader, const PcKeyGroup *group, GError **error) {
  GArray *steps = reader->lesson->steps;
  if (steps->len == MAX_STEPS)
    return PC_REFUSE(error, "too many steps; the limit is %d", MAX_STEPS);
  PcStep blank = {g_strchug(g_strdup(group->name + strlen("step"))),
                  .claims = variables_new(sizeof(PcClaim)), variables_new(sizeof(PcGoal))};
  g_array_append_val(steps, blank);
  PcStep *step = &g_array_index(steps, PcStep, steps->len - 1);
  if (!read_scene(reader, group, step, error) ||
      !read_setting(reader, group, false, &step->start, error))
    return false;
  step->answer = copy_setting(&step->start);
  return read_setting(reader, group, true, &step->answer, error) &&
         read_text(reader, group, "text", step, &step->text, error) &&
         read_text(reader, group, "task", step, &step->task, error) &&
         read_text(reader, group, "result", step, &step->result, error) &&
         read_goals(reader, group, step, error);
}

static bool read_heading(Reader *reader, const PcKeyGroup *group, GError **error) {
  static const char *const KEYS[] = {"title", "summary", "version", NULL};
  for (guint i = 0; i < group->entries->len; i++) {
    const PcKeyEntry *entry = &g_array_index(group->entries, PcKeyEntry, i);
    int key = 0;
    reader->line = entry->line;
    if (!pc_choice_parse(entry->key, KEYS, &key, error))
      return false;
    if (key == 2 && g_ascii_strtod(entry->value, NULL) >= VERSION + 1)
      return PC_REFUSE(error, "this lesson is in a newer format than version %d; update Pastcone",
                       VERSION);
    if (key < 2) {
      char **text = key == 0 ? &reader->lesson->title : &reader->lesson->summary;
      g_free(*text);
      *text = g_strdup(entry->value);
    }
  }
  return true;
}

static bool read_groups(Reader *reader, const PcKeyFile *file, GError **error) {
  for (guint i = 0; i < file->groups->len; i++) {
    const PcKeyGroup *group = &g_array_index(file->groups, PcKeyGroup, i);
    const bool is_step =
        g_ascii_strncasecmp(group->name, "step", 4) == 0 && strchr(" \t", group->name[4]) != NULL;
    reader->line = group->line;
    if (!is_step && g_ascii_strcasecmp(group->name, "lesson") != 0)
      return PC_REFUSE(error, "unknown group [%s]; use [lesson] or [step TITLE]", group->name);
    if (!(is_step ? read_step : read_heading)(reader, group, error))
      return false;
  }
  reader->line = 1;
  return reader->lesson->steps->len > 0 ||
         PC_REFUSE(error, "a lesson needs at least one [step TITLE]");
}

static PcLesson *parse(const char *text, const char *name, const char *folder, GError **error) {
  g_autoptr(PcLesson) lesson = g_new(PcLesson, 1);
  *lesson = (PcLesson){g_strdup(""), g_strdup(""), g_array_new(FALSE, FALSE, sizeof(PcStep))};
  g_array_set_clear_func(lesson->steps, step_clear);
  Reader reader = {lesson, folder};
  g_autoptr(PcKeyFile) file = pc_key_file_parse(text, &reader.line, error);
  if (file != NULL && read_groups(&reader, file, error))
    return g_steal_pointer(&lesson);
  g_autofree char *shown = g_filename_display_name(name);
  g_prefix_error(error, "%s:%d: ", shown, reader.line);
  return NULL;
}

PcLesson *pc_lesson_parse(const char *text, const char *name, GError **error) {
  g_autofree char *absolute = g_canonicalize_filename(name, NULL);
  g_autofree char *folder = g_path_get_dirname(absolute);
  return parse(text, name, folder, error);
}

PcLesson *pc_lesson_load(const char *path, GError **error) {
  g_autofree char *text = pc_text_file_read(path, _("a lesson"), LARGEST_LESSON, error);
  return text != NULL ? pc_lesson_parse(text, path, error) : NULL;
}

GStrv pc_lesson_dup_names(void) {
  return pc_data_dup_list("lessons.txt");
}

PcLesson *pc_lesson_load_built_in(const char *name) {
  g_autofree char *text = pc_data_dup_text(name);
  PcLesson *lesson = text != NULL ? parse(text, name, NULL, NULL) : NULL;
  if (lesson != NULL)
    lesson->name = g_strdup(name);
  return lesson;
}

bool pc_step_is_done(const PcStep *step, const PcSolution *solution, const PcView *view) {
  bool done = step->goals->len > 0;
  for (guint i = 0; i < step->goals->len && done; i++) {
    const PcGoal *goal = &g_array_index(step->goals, PcGoal, i);
    const double value = pc_lesson_variable_evaluate(goal->variable, solution, view);
    done = goal->relation == '<'   ? value < goal->value
           : goal->relation == '>' ? value > goal->value
                                   : fabs(value - goal->value) <= 1e-9 * fabs(goal->value);
  }
  return done;
}
