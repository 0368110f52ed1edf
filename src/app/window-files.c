/* Opening and saving scenes, without ever losing unsaved work. */
#include "app/window-private.h"

#include "app/chooser.h"
#include "scene/reader.h"

#define EXAMPLES "/org/pastcone/Pastcone/data/"

static void go_on(PcWindow *self) {
  if (self->next_scene != NULL)
    pc_document_open(self->document, g_steal_pointer(&self->next_scene), self->next_path);
  else
    gtk_window_destroy(GTK_WINDOW(self));
}

static bool try_to_save(PcWindow *self, const char *path) {
  g_autoptr(GError) error = NULL;
  if (pc_document_save(self->document, path, &error))
    return true;
  pc_window_complain(self, "The scene was not saved", error);
  return false;
}

static void save_and_stay(GtkWindow *window, const char *path) {
  if (try_to_save(PC_WINDOW(window), path))
    pc_window_remark(PC_WINDOW(window), "Saved");
}

static void save_and_go_on(GtkWindow *window, const char *path) {
  if (try_to_save(PC_WINDOW(window), path))
    go_on(PC_WINDOW(window));
}

static void save_with(PcWindow *self, void (*finish)(GtkWindow *, const char *), bool ask) {
  gtk_widget_grab_focus(GTK_WIDGET(self->canvas)); /* submits what is being typed */
  const char *path = pc_document_get_path(self->document);
  if (path != NULL && !ask) {
    finish(GTK_WINDOW(self), path);
    return;
  }
  g_autofree char *stem = pc_window_dup_stem(self);
  g_autofree char *name = g_strconcat(stem, ".pastcone", NULL);
  pc_chooser_show(GTK_WINDOW(self),
                  &(PcChooser){"Save Scene", "Scenes", "pastcone", name, path, finish});
}

static void on_unsaved_response(PcWindow *self, const char *response) {
  if (g_str_equal(response, "discard"))
    go_on(self);
  else if (g_str_equal(response, "save"))
    save_with(self, save_and_go_on, false);
}

static void ask_about_unsaved_work(PcWindow *self) {
  g_autofree char *stem = pc_window_dup_stem(self);
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG(adw_message_dialog_new(GTK_WINDOW(self), "Save Changes?", NULL));
  adw_message_dialog_format_body(dialog, "“%s” has changes that are not saved.", stem);
  adw_message_dialog_add_responses(dialog, "cancel", "_Cancel", "discard", "_Discard", "save",
                                   "_Save", NULL);
  adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, "save");
  adw_message_dialog_set_close_response(dialog, "cancel");
  g_signal_connect_object(dialog, "response", G_CALLBACK(on_unsaved_response), self,
                          G_CONNECT_SWAPPED);
  gtk_window_present(GTK_WINDOW(dialog));
}

bool pc_window_guard_closing(PcWindow *self) {
  if (!pc_document_is_modified(self->document))
    return false;
  g_clear_pointer(&self->next_scene, pc_scene_free);
  ask_about_unsaved_work(self);
  return true;
}

void pc_window_open_scene(PcWindow *self, PcScene *scene, const char *path) {
  g_clear_pointer(&self->next_scene, pc_scene_free);
  g_free(self->next_path);
  self->next_scene = scene;
  self->next_path = g_strdup(path);
  if (pc_document_is_modified(self->document))
    ask_about_unsaved_work(self);
  else
    go_on(self);
}

void pc_window_open_path(PcWindow *self, const char *path) {
  g_autoptr(GError) error = NULL;
  PcScene *scene = pc_scene_load(path, &error);
  if (scene != NULL)
    pc_window_open_scene(self, scene, path);
  else
    pc_window_complain(self, "The scene was not opened", error);
}

static PcScene *load_example(const char *name) {
  g_autofree char *path = g_strconcat(EXAMPLES, name, NULL);
  g_autoptr(GBytes) text = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  return text != NULL ? pc_scene_parse(g_bytes_get_data(text, NULL), name, NULL) : NULL;
}

static void open_example(GSimpleAction *action, GVariant *name, void *data) {
  PcScene *scene = load_example(g_variant_get_string(name, NULL));
  if (scene != NULL)
    pc_window_open_scene(data, scene, NULL);
}

static void open_new(GSimpleAction *action, GVariant *unused, void *data) {
  pc_window_open_scene(data, pc_scene_new(), NULL);
}

static void on_path_to_open(GtkWindow *window, const char *path) {
  pc_window_open_paths(PC_WINDOW(window), (const char *[]){path, NULL});
}

static void open_file(GSimpleAction *action, GVariant *unused, void *data) {
  const char *path = pc_document_get_path(PC_WINDOW(data)->document);
  pc_chooser_show(data, &(PcChooser){"Open", "Scenes, pulsars and metrics",
                                     "pastcone par db h5 hdf5", NULL, path, on_path_to_open});
}

static void save(GSimpleAction *action, GVariant *unused, void *data) {
  save_with(data, save_and_stay, false);
}

static void save_as(GSimpleAction *action, GVariant *unused, void *data) {
  save_with(data, save_and_stay, true);
}

static void list_examples(PcWindow *self) {
  g_autoptr(GBytes) index =
      g_resources_lookup_data(EXAMPLES "examples.txt", G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  g_auto(GStrv) names = g_strsplit(g_bytes_get_data(index, NULL), "\n", 0);
  for (char **name = names; **name != '\0'; name++) {
    g_autoptr(PcScene) scene = load_example(*name);
    g_autofree char *action = g_strconcat("win.example::", *name, NULL);
    g_menu_append(self->examples, scene->title, action);
  }
}

void pc_window_add_file_actions(PcWindow *self) {
  static const GActionEntry ACTIONS[] = {
      {"new", open_new}, {"open", open_file},  {"example", open_example, "s"},
      {"save", save},    {"save-as", save_as},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), ACTIONS, G_N_ELEMENTS(ACTIONS), self);
  list_examples(self);
}
