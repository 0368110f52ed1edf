#include "formats/scene-reader.h"

#include "base/error.h"
#include "base/key-file.h"
#include "base/text-file.h"
#include "formats/metric-file.h"
#include "formats/png-text.h"
#include "formats/recording-text.h"
#include "scene/check.h"
#include "scene/display.h"
#include "scene/replay.h"
#include "spacetime/formula/line-element.h"

enum {
  LARGEST_SCENE = 16 << 20
};

typedef bool (*Check)(const PcScene *scene, PcFault *fault, GError **error);

typedef struct {
  const PcKeyFile *file;
  PcScene *scene;
  const char *folder;
  const PcKeyGroup *seen[PC_GROUP_COUNT];
  const PcKeyGroup *symbols, *recording;
  int line; /* the one to blame */
} Reader;

/* A newer format may have keys that are unknown here, so its version is the first thing to say. */
static bool check_version(Reader *reader, GError **error) {
  for (guint i = 0; i < reader->file->groups->len; i++) {
    const PcKeyGroup *group = &g_array_index(reader->file->groups, PcKeyGroup, i);
    const PcKeyEntry *entry = pc_key_group_find(group, "version");
    if (g_ascii_strcasecmp(group->name, "scene") == 0 && entry != NULL &&
        g_ascii_strtod(entry->value, NULL) >= PC_SCENE_VERSION + 1) {
      reader->line = entry->line;
      return PC_REFUSE(error, "this scene is in a newer format than version %d; update Pastcone",
                       PC_SCENE_VERSION);
    }
  }
  return true;
}

static bool read_entries(Reader *reader, const PcKeyGroup *group, PcGroup kind, void *record,
                         GError **error) {
  for (guint i = 0; i < group->entries->len; i++) {
    const PcKeyEntry *entry = &g_array_index(group->entries, PcKeyEntry, i);
    reader->line = entry->line;
    const PcKey *key = pc_group_find_key(kind, entry->key, error);
    if (key == NULL)
      return false;
    if (key->is_group)
      return PC_REFUSE(error, "“%s” is a group of its own, as in [%s]", key->name, key->name);
    const PcKeyEntry *first = pc_key_group_find(group, key->name);
    if (first != entry)
      return PC_REFUSE(error, "“%s” is repeated; it was set on line %d", key->name, first->line);
    g_autofree char *text =
        g_strndup(entry->value, pc_key_find_comment(key, entry->value) - entry->value);
    if (!pc_key_parse(key, text, record, error)) {
      g_prefix_error(error, "%s: ", key->name);
      return false;
    }
  }
  reader->line = group->line;
  return true;
}

static bool read_pulsar(Reader *reader, const PcKeyGroup *group, const char *name, GError **error) {
  if (*name == '\0')
    return PC_REFUSE(error, "a pulsar needs a name, as in [pulsar 1]");
  if (pc_scene_count_pulsars(reader->scene) == PC_MAX_PULSARS)
    return PC_REFUSE(error, "too many pulsars; the limit is %d", PC_MAX_PULSARS);
  int twin = pc_scene_find_pulsar(reader->scene, name);
  if (twin >= 0)
    return PC_REFUSE(error, "the pulsar name “%s” is repeated; it was used on line %d", name,
                     pc_scene_get_pulsar(reader->scene, twin)->source_line);
  PcPulsar *pulsar = pc_scene_add_pulsar(reader->scene, name);
  pulsar->source_line = group->line;
  return read_entries(reader, group, PC_GROUP_PULSAR, pulsar, error);
}

/* The group becomes one text, with its comments. */
static bool read_symbols(Reader *reader, const PcKeyGroup *group, GError **error) {
  if (reader->symbols != NULL)
    return PC_REFUSE(error, "[%s] is repeated; it began on line %d", group->name,
                     reader->symbols->line);
  reader->symbols = group;
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < group->entries->len; i++) {
    const PcKeyEntry *entry = &g_array_index(group->entries, PcKeyEntry, i);
    g_string_append_printf(text, "%s%s = %s\n", entry->comments, entry->key, entry->value);
  }
  PcFormulaSource source = pc_spacetime_get_formulas(&reader->scene->spacetime);
  source.texts[PC_TEXT_SYMBOLS] = text->str;
  pc_spacetime_set_formulas(&reader->scene->spacetime, &source);
  return true;
}

static bool read_recording(Reader *reader, const PcKeyGroup *group, GError **error) {
  if (reader->recording != NULL)
    return PC_REFUSE(error, "[%s] is repeated; it began on line %d", group->name,
                     reader->recording->line);
  reader->recording = group;
  reader->scene->recording = pc_recording_parse(group, &reader->line, error);
  return reader->scene->recording != NULL;
}

static bool read_group(Reader *reader, const PcKeyGroup *group, GError **error) {
  reader->line = group->line;
  size_t first_word = strcspn(group->name, " \t");
  const char *rest = group->name + first_word + strspn(group->name + first_word, " \t");
  if (first_word == strlen("pulsar") && g_ascii_strncasecmp(group->name, "pulsar", first_word) == 0)
    return read_pulsar(reader, group, rest, error);
  if (g_ascii_strcasecmp(group->name, pc_formula_text_get_key(PC_TEXT_SYMBOLS)) == 0)
    return read_symbols(reader, group, error);
  if (g_ascii_strcasecmp(group->name, PC_RECORDING_GROUP) == 0)
    return read_recording(reader, group, error);

  for (PcGroup kind = 0; kind < PC_GROUP_PULSAR; kind++) {
    if (g_ascii_strcasecmp(group->name, pc_group_get_name(kind)) != 0)
      continue;
    if (reader->seen[kind] != NULL)
      return PC_REFUSE(error, "[%s] is repeated; it began on line %d", group->name,
                       reader->seen[kind]->line);
    reader->seen[kind] = group;
    return read_entries(reader, group, kind, pc_scene_get_record(reader->scene, kind, 0), error);
  }
  return PC_REFUSE(error,
                   "unknown group [%s]; use [scene], [spacetime], [symbols], [event], [solver], "
                   "[receiver], [recording] or [pulsar NAME]",
                   group->name);
}

static const PcKey *find_missing(const Reader *reader, const PcKeyGroup *group, PcGroup kind) {
  for (const PcKey *key = pc_group_get_keys(kind); key->name != NULL; key++)
    if (key->needed && pc_scene_uses_key(reader->scene, kind, key) &&
        pc_key_group_find(group, key->name) == NULL)
      return key;
  return NULL;
}

static bool check_groups(Reader *reader, GError **error) {
  const PcScene *scene = reader->scene;
  for (PcGroup kind = 0; kind < PC_GROUP_COUNT; kind++) {
    const bool is_pulsar = kind == PC_GROUP_PULSAR && pc_scene_count_pulsars(scene) > 0;
    if ((reader->seen[kind] == NULL && !is_pulsar) || pc_scene_saves_group(scene, kind))
      continue;
    reader->line =
        is_pulsar ? pc_scene_get_pulsar(scene, 0)->source_line : reader->seen[kind]->line;
    if (scene->recording == NULL)
      return PC_REFUSE(error,
                       "[receiver] needs a [recording], which `import` makes from RINEX files");
    return PC_REFUSE(error, "a scene with a [recording] takes its %s from there",
                     pc_group_get_name(kind));
  }
  return true;
}

/* A spacetime that is only half described is more likely a slip than a wish for the default. */
static bool check_complete(Reader *reader, GError **error) {
  const PcKeyGroup *group = reader->seen[PC_GROUP_SPACETIME];
  if (group != NULL) {
    reader->line = group->line;
    if (pc_key_group_find(group, "metric") == NULL && group->entries->len > 0)
      return PC_REFUSE(error, "[spacetime] describes a hole but names no metric");
    const PcKey *missing = find_missing(reader, group, PC_GROUP_SPACETIME);
    if (missing != NULL)
      return PC_REFUSE(error, "the metric %s needs a %s",
                       pc_spacetime_get_name(&reader->scene->spacetime), missing->name);
  }
  group = &g_array_index(reader->file->groups, PcKeyGroup, 0);
  for (int i = 0; i < pc_scene_count_pulsars(reader->scene); i++) {
    const PcPulsar *pulsar = pc_scene_get_pulsar(reader->scene, i);
    while (group->line != pulsar->source_line)
      group++;
    reader->line = group->line;
    const PcKey *missing = find_missing(reader, group, PC_GROUP_PULSAR);
    if (missing != NULL)
      return PC_REFUSE(error, "pulsar %s has no %s%s", pulsar->name, missing->name,
                       pc_key_group_find(group, "ra") != NULL &&
                               !pc_scene_has_far_pulsars(reader->scene)
                           ? _("; ra and dec need metric = solar-system")
                           : "");
  }
  return true;
}

bool pc_scene_load_table(PcScene *scene, const char *file, const char *folder, GError **error) {
  g_autofree char *path =
      g_path_is_absolute(file) ? g_strdup(file) : g_build_filename(folder, file, NULL);
  g_autoptr(PcMetricTable) table = pc_metric_file_load(path, error);
  if (table != NULL)
    pc_spacetime_set_file(&scene->spacetime, file, table);
  return table != NULL;
}

static bool complete(Reader *reader, GError **error) {
  PcScene *scene = reader->scene;
  const PcKeyGroup *heading = reader->seen[PC_GROUP_SCENE];
  if (heading == NULL || pc_key_group_find(heading, "units") == NULL)
    scene->units = pc_scene_guess_units(scene);
  if (pc_spacetime_lacks_table(&scene->spacetime)) {
    reader->line = pc_key_group_find(reader->seen[PC_GROUP_SPACETIME], "file")->line;
    if (!pc_scene_load_table(scene, pc_spacetime_get_file(&scene->spacetime), reader->folder,
                             error))
      return false;
  }
  pc_scene_settle(scene);
  pc_scene_replay(scene);
  return true;
}

/* The file's line for a mistake among the symbols, whose text has lost the blank lines. */
static int find_symbol_line(const Reader *reader) {
  const PcFormulaSource source = pc_spacetime_get_formulas(&reader->scene->spacetime);
  g_autoptr(PcLineElement) element = pc_line_element_get(&source);
  int lines = 0;
  for (guint i = 0; i < reader->symbols->entries->len; i++) {
    const PcKeyEntry *entry = &g_array_index(reader->symbols->entries, PcKeyEntry, i);
    for (const char *c = entry->comments; *c != '\0'; c++)
      lines += *c == '\n';
    if (lines++ >= element->mistake.line)
      return entry->line;
  }
  return reader->symbols->line;
}

static int find_line(const Reader *reader, const PcFault *fault) {
  if (reader->symbols != NULL &&
      g_strcmp0(fault->key, pc_formula_text_get_key(PC_TEXT_SYMBOLS)) == 0)
    return find_symbol_line(reader);
  if (reader->recording != NULL && !pc_scene_saves_group(reader->scene, fault->group))
    return reader->recording->line;
  const PcKeyGroup *group = reader->seen[fault->group];
  if (fault->group == PC_GROUP_PULSAR) {
    group = &g_array_index(reader->file->groups, PcKeyGroup, 0);
    while (group->line != pc_scene_get_pulsar(reader->scene, fault->pulsar)->source_line)
      group++;
  }
  if (group == NULL) /* a default is at fault, and only the spacetime can have made it so */
    return reader->seen[PC_GROUP_SPACETIME]->line;
  const PcKeyEntry *entry = fault->key != NULL ? pc_key_group_find(group, fault->key) : NULL;
  return entry != NULL ? entry->line : group->line;
}

static bool read_file(Reader *reader, Check check, GError **error) {
  reader->line = 1;
  if (reader->file->groups->len == 0)
    return PC_REFUSE(error, "there is no scene in this file");
  if (!check_version(reader, error))
    return false;
  for (guint i = 0; i < reader->file->groups->len; i++)
    if (!read_group(reader, &g_array_index(reader->file->groups, PcKeyGroup, i), error))
      return false;
  if (!check_groups(reader, error) || !check_complete(reader, error) || !complete(reader, error))
    return false;
  PcFault fault;
  if (check(reader->scene, &fault, error))
    return true;
  reader->line = find_line(reader, &fault);
  return false;
}

static PcScene *parse(const char *text, const char *name, Check check, GError **error) {
  g_autoptr(PcScene) scene = pc_scene_new();
  g_autofree char *folder = g_path_get_dirname(name);
  scene->source = g_ref_string_new(text);
  Reader reader = {.scene = scene, folder};
  g_autoptr(PcKeyFile) file = pc_key_file_parse(text, &reader.line, error);
  reader.file = file;
  if (file == NULL || !read_file(&reader, check, error)) {
    g_autofree char *shown = g_filename_display_name(name);
    g_prefix_error(error, "%s:%d: ", shown, reader.line);
    return NULL;
  }
  return g_steal_pointer(&scene);
}

PcScene *pc_scene_parse(const char *text, const char *name, GError **error) {
  return parse(text, name, pc_scene_check, error);
}

static PcScene *read_picture(const guint8 *bytes, gsize size, const char *path, GError **error) {
  g_autofree char *text = NULL;
  g_autofree char *view = NULL;
  pc_png_find_scene(bytes, size, &text, &view);
  if (text == NULL || strlen(text) > LARGEST_SCENE) {
    g_autofree char *name = g_filename_display_name(path);
    g_set_error(error, PC_ERROR, PC_ERROR_INPUT,
                _("%s: this picture carries no scene: Pastcone did not export it, or another "
                  "program has changed it"),
                name);
    return NULL;
  }
  PcScene *scene = pc_scene_parse(text, path, error);
  if (scene != NULL)
    scene->view = g_ref_string_new(view != NULL ? view : "");
  return scene;
}

static PcScene *load(const char *path, Check check, GError **error) {
  g_autoptr(GMappedFile) file =
      g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new(path, FALSE, NULL) : NULL;
  const guint8 *bytes = file != NULL ? (const guint8 *)g_mapped_file_get_contents(file) : NULL;
  if (bytes != NULL && pc_png_is_one(bytes, g_mapped_file_get_length(file)))
    return read_picture(bytes, g_mapped_file_get_length(file), path, error);
  g_autofree char *text = pc_text_file_read(path, "a scene", LARGEST_SCENE, error);
  return text != NULL ? parse(text, path, check, error) : NULL;
}

PcScene *pc_scene_load(const char *path, GError **error) {
  return load(path, pc_scene_check, error);
}

PcScene *pc_scene_load_but_event(const char *path, GError **error) {
  return load(path, pc_scene_check_but_event, error);
}
