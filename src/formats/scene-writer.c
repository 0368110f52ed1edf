#include "formats/scene-writer.h"

#include "base/key-file.h"
#include "base/text-file.h"
#include "formats/recording-text.h"
#include "scene/display.h"
#include "scene/keys.h"

/* A scene or a pulsar, as the keys of one group see it. */
typedef struct {
  PcGroup kind;
  const void *record;
  const PcKeyGroup *source; /* or NULL */
  const PcScene *scene;
} Group;

/* A key's value in a new scene or pulsar, after `text` is read into it unless that is NULL. */
static char *dup_value_after(PcGroup kind, const PcKey *key, const char *text, PcUnit unit) {
  g_autoptr(PcScene) scene = pc_scene_new();
  pc_scene_add_pulsar(scene, "");
  void *record = pc_scene_get_record(scene, kind, 0);
  if (text != NULL)
    pc_key_parse(key, text, record, NULL);
  return pc_key_dup_text(key, record, unit);
}

static void write_old_entry(const Group *group, const PcKeyEntry *entry, GString *text) {
  const PcKey *key = pc_group_find_key(group->kind, entry->key, NULL);
  const char *comment = pc_key_find_comment(key, entry->value);
  g_autofree char *spelling = g_strndup(entry->value, comment - entry->value);
  const PcUnit unit = pc_scene_get_key_unit(group->scene, key);
  g_autofree char *old = dup_value_after(group->kind, key, spelling, unit);
  g_autofree char *value = pc_key_dup_text(key, group->record, unit);
  g_string_append(text, entry->comments);
  if (key->type == PC_KEY_INTEGER && g_str_equal(value, "0")) /* left to the solver again */
    g_string_append_printf(text, "# %s = %s\n", entry->key, entry->value);
  else
    g_string_append_printf(
        text, "%s = %s%s\n", entry->key,
        g_str_equal(value, old) || pc_scene_derives_key(group->scene, group->kind, key) ? spelling
                                                                                        : value,
        comment);
}

static void write_new_entry(const Group *group, const PcKey *key, GString *text) {
  const PcUnit unit = pc_scene_get_key_unit(group->scene, key);
  g_autofree char *value = pc_key_dup_text(key, group->record, unit);
  g_autofree char *usual = dup_value_after(group->kind, key, NULL, unit);
  /* Without the key, the units would be guessed from the values' own. */
  const bool guessed =
      g_str_equal(key->name, "units") && pc_scene_guess_units(group->scene) != PC_UNITS_NATURAL;
  if ((key->always_saved && pc_scene_uses_key(group->scene, group->kind, key)) || guessed ||
      (!g_str_equal(value, usual) && !pc_scene_derives_key(group->scene, group->kind, key)))
    g_string_append_printf(text, "%s = %s\n", key->name, value);
}

static void write_group(const Group *group, const char *name, GString *text) {
  const PcKeyGroup *source = group->source;
  g_autoptr(GString) entries = g_string_new(NULL);
  for (guint i = 0; source != NULL && i < source->entries->len; i++)
    write_old_entry(group, &g_array_index(source->entries, PcKeyEntry, i), entries);
  for (const PcKey *key = pc_group_get_keys(group->kind); key->name != NULL; key++)
    if (!key->is_group && (source == NULL || !pc_key_group_find(source, key->name)))
      write_new_entry(group, key, entries);
  if (source == NULL && entries->len == 0)
    return;

  const char *comment = source != NULL ? source->comment : "";
  g_string_append_printf(text, "%s%s[%s]%s%s\n%s", text->len > 0 ? "\n" : "",
                         source != NULL ? source->comments : "", name, *comment != '\0' ? " " : "",
                         comment, entries->str);
}

/* The group with this name, or else on this line. */
static const PcKeyGroup *find_source(const PcKeyFile *file, const char *name, int line) {
  for (guint i = 0; i < file->groups->len; i++) {
    const PcKeyGroup *group = &g_array_index(file->groups, PcKeyGroup, i);
    if (name != NULL ? g_ascii_strcasecmp(group->name, name) == 0 : group->line == line)
      return group;
  }
  return NULL;
}

/* Their text holds its own comments. */
static void write_symbols(const PcScene *scene, const PcKeyFile *file, GString *text) {
  const char *name = pc_formula_text_get_key(PC_TEXT_SYMBOLS);
  const char *symbols = pc_spacetime_get_formulas(&scene->spacetime).texts[PC_TEXT_SYMBOLS];
  const PcKeyGroup *source = find_source(file, name, 0);
  if (source == NULL && *symbols == '\0')
    return;
  const char *comment = source != NULL ? source->comment : "";
  g_string_append_printf(text, "\n%s[%s]%s%s\n%s%s", source != NULL ? source->comments : "", name,
                         *comment != '\0' ? " " : "", comment, symbols,
                         *symbols == '\0' || g_str_has_suffix(symbols, "\n") ? "" : "\n");
}

/* A recording never changes, so one that was read is written as it was. */
static void write_recording(const PcRecording *recording, const PcKeyGroup *source, GString *text) {
  if (source == NULL) {
    pc_recording_append_text(recording, g_string_append(text, "\n[" PC_RECORDING_GROUP "]\n"));
    return;
  }
  g_string_append_printf(text, "\n%s[%s]%s%s\n", source->comments, source->name,
                         *source->comment != '\0' ? " " : "", source->comment);
  for (guint i = 0; i < source->entries->len; i++) {
    const PcKeyEntry *entry = &g_array_index(source->entries, PcKeyEntry, i);
    g_string_append_printf(text, "%s%s = %s\n", entry->comments, entry->key, entry->value);
  }
}

char *pc_scene_dup_text(const PcScene *scene) {
  int line = 0;
  g_autoptr(PcKeyFile) file =
      pc_key_file_parse(scene->source != NULL ? scene->source : "", &line, NULL);
  GString *text = g_string_new(NULL);
  for (PcGroup kind = 0; kind < PC_GROUP_PULSAR; kind++) {
    const char *name = pc_group_get_name(kind);
    Group group = {kind, pc_scene_get_record(scene, kind, 0), find_source(file, name, 0), scene};
    if (pc_scene_saves_group(scene, kind))
      write_group(&group, name, text);
    if (kind == PC_GROUP_SPACETIME)
      write_symbols(scene, file, text);
  }
  if (scene->recording != NULL)
    write_recording(scene->recording, find_source(file, PC_RECORDING_GROUP, 0), text);
  for (int i = 0; scene->recording == NULL && i < pc_scene_count_pulsars(scene); i++) {
    const PcPulsar *pulsar = pc_scene_get_pulsar(scene, i);
    g_autofree char *name = g_strconcat("pulsar ", pulsar->name, NULL);
    Group group = {PC_GROUP_PULSAR, pulsar, find_source(file, NULL, pulsar->source_line), scene};
    write_group(&group, name, text);
  }
  if (*file->comments != '\0')
    g_string_append_printf(text, "\n%s", file->comments);
  return g_string_free(text, FALSE);
}

PcScene *pc_scene_copy_for_folder(const PcScene *scene, const char *folder) {
  PcScene *copy = pc_scene_copy(scene);
  PcMetricTable *table = scene->spacetime.table;
  g_autofree char *absolute = folder != NULL ? g_canonicalize_filename(folder, NULL) : NULL;
  g_autofree char *found =
      absolute != NULL ? g_canonicalize_filename(pc_spacetime_get_file(&scene->spacetime), absolute)
                       : NULL;
  if (table == NULL || g_strcmp0(found, table->path) == 0)
    return copy;
  g_autofree char *prefix =
      absolute != NULL ? g_strconcat(absolute, G_DIR_SEPARATOR_S, NULL) : NULL;
  const size_t skipped =
      prefix != NULL && g_str_has_prefix(table->path, prefix) ? strlen(prefix) : 0;
  pc_spacetime_set_file(&copy->spacetime, table->path + skipped, table);
  return copy;
}

bool pc_scene_save(const PcScene *scene, const char *path, GError **error) {
  g_autofree char *folder = g_path_get_dirname(path);
  g_autoptr(PcScene) moved = pc_scene_copy_for_folder(scene, folder);
  g_autofree char *text = pc_scene_dup_text(moved);
  return pc_file_replace(path, text, strlen(text), error);
}
