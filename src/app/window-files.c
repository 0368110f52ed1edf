/* Opening and saving scenes, without ever losing unsaved work. */
#include "app/window-private.h"

#include "app/chooser.h"
#include "app/gallery.h"
#include "app/message-dialog.h"
#include "config.h"
#include "figure/view-keys.h"
#include "formats/examples.h"
#include "formats/scene-reader.h"

enum {
  MAX_RECENT = 8
};

static void note_recent(const char *path) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autofree char *uri = g_file_get_uri(file);
  gtk_recent_manager_add_full(gtk_recent_manager_get_default(), uri,
                              &(GtkRecentData){.mime_type = (char *)"application/x-pastcone",
                                               (char *)PC_APP_ID,
                                               (char *)"pastcone %f"});
}

/* Does what was waiting for unsaved work to be dealt with. */
static void proceed(PcWindow *self) {
  if (self->next_scene == NULL) {
    gtk_window_destroy(GTK_WINDOW(self));
    return;
  }
  const PcScene *scene = self->next_scene;
  PcView view = pc_view_usual();
  pc_document_open(self->document, g_steal_pointer(&self->next_scene), self->next_path);
  pc_lesson_panel_begin(self->lesson_panel, g_steal_pointer(&self->next_lesson));
  if (self->next_readings != NULL)
    pc_sample_list_open(pc_samples_panel_get_samples(self->samples_panel), self->next_readings);
  if (scene->view != NULL) {
    pc_view_parse_text(&view, scene->view, scene);
    pc_view_state_set_view(self->view_state, &view);
    pc_player_set_cursor(self->player, view.cursor);
  }
}

static bool try_to_save(PcWindow *self, const char *path) {
  g_autoptr(GError) error = NULL;
  if (pc_document_save(self->document, path, &error)) {
    note_recent(path);
    return true;
  }
  pc_show_error(GTK_WINDOW(self), _("The scene was not saved"), error);
  return false;
}

static void save_and_stay(void *window, const char *path) {
  if (try_to_save(window, path))
    pc_window_show_toast(window, _("Saved"));
}

static void save_and_proceed(void *window, const char *path) {
  if (try_to_save(window, path))
    proceed(window);
}

static void save_with(PcWindow *self, PcChosenFunc finish, bool ask) {
  gtk_widget_grab_focus(GTK_WIDGET(self->canvas)); /* submits what is being typed */
  g_autofree char *path = g_strdup(pc_document_get_path(self->document)); /* saving frees that */
  if (path != NULL && !ask) {
    finish(self, path);
    return;
  }
  g_autofree char *name = g_strconcat(pc_document_get_title(self->document), ".pastcone", NULL);
  pc_chooser_show(GTK_WINDOW(self),
                  &(PcChooser){_("Save Scene"), _("Scenes"), "pastcone", name, path, finish});
}

static void on_unsaved_response(PcWindow *self, const char *response, GtkWindow *dialog) {
  gtk_window_set_transient_for(dialog, NULL); /* the window may now be gone before it is */
  if (g_str_equal(response, "discard"))
    proceed(self);
  else if (g_str_equal(response, "save"))
    save_with(self, save_and_proceed, false);
}

static void ask_about_unsaved_work(PcWindow *self) {
  AdwMessageDialog *dialog = pc_message_dialog_new(GTK_WINDOW(self), _("Save Changes?"), NULL);
  adw_message_dialog_format_body(dialog, _("“%s” has changes that are not saved."),
                                 pc_document_get_title(self->document));
  adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "discard", _("_Discard"), "save",
                                   _("_Save"), NULL);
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

/* Takes the scene and the lesson, which may be NULL. So may both paths. */
static void open_next(PcWindow *self, PcScene *scene, const char *path, PcLesson *lesson,
                      const char *readings) {
  g_clear_pointer(&self->next_scene, pc_scene_free);
  g_clear_pointer(&self->next_lesson, pc_lesson_free);
  g_free(self->next_path);
  g_free(self->next_readings);
  self->next_scene = scene;
  self->next_path = g_strdup(path);
  self->next_lesson = lesson;
  self->next_readings = g_strdup(readings);
  if (pc_document_is_modified(self->document))
    ask_about_unsaved_work(self);
  else
    proceed(self);
}

void pc_window_open_scene(PcWindow *self, PcScene *scene, const char *path) {
  open_next(self, scene, path, NULL, NULL);
}

static void begin_lesson(PcWindow *self, PcLesson *lesson) {
  open_next(self, pc_scene_copy(pc_lesson_get_step(lesson, 0)->start.scene), NULL, lesson, NULL);
}

/* A scene from a picture has no file of its own: saving must not replace the picture. */
void pc_window_open_with_readings(PcWindow *self, const char *path, const char *readings) {
  g_autoptr(GError) error = NULL;
  const bool is_lesson =
      g_regex_match_simple("\\.lesson$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0);
  PcLesson *lesson = is_lesson ? pc_lesson_load(path, &error) : NULL;
  PcScene *scene = is_lesson ? NULL : pc_scene_load(path, &error);
  if (lesson == NULL && scene == NULL) {
    pc_show_error(GTK_WINDOW(self),
                  is_lesson ? _("The lesson was not opened") : _("The scene was not opened"),
                  error);
    return;
  }
  note_recent(path);
  if (lesson != NULL)
    begin_lesson(self, lesson);
  else
    open_next(self, scene, scene->view == NULL ? path : NULL, NULL, readings);
}

void pc_window_open_path(PcWindow *self, const char *path) {
  pc_window_open_with_readings(self, path, NULL);
}

static void open_example(GSimpleAction *action, GVariant *name, void *data) {
  PcScene *scene = pc_example_load(g_variant_get_string(name, NULL));
  if (scene != NULL)
    pc_window_open_scene(data, scene, NULL);
}

static void open_lesson(GSimpleAction *action, GVariant *name, void *data) {
  PcLesson *lesson = pc_lesson_load_built_in(g_variant_get_string(name, NULL));
  if (lesson != NULL)
    begin_lesson(data, lesson);
}

static void open_first_lesson(GSimpleAction *action, GVariant *unused, void *data) {
  g_auto(GStrv) names = pc_lesson_dup_names();
  begin_lesson(data, pc_lesson_load_built_in(names[0]));
}

static void lesson_back(GSimpleAction *action, GVariant *unused, void *data) {
  PcWindow *self = data;
  pc_lesson_panel_go_back(self->lesson_panel);
}

static void lesson_next(GSimpleAction *action, GVariant *unused, void *data) {
  PcWindow *self = data;
  pc_lesson_panel_go_next(self->lesson_panel);
}

static void on_gallery_chosen(PcWindow *self, const char *name) {
  const char *action = g_str_has_suffix(name, ".lesson") ? "lesson" : "example";
  g_action_group_activate_action(G_ACTION_GROUP(self), action, g_variant_new_string(name));
}

static void show_gallery(GSimpleAction *action, GVariant *unused, void *data) {
  PcGallery *gallery =
      pc_gallery_new(data, g_str_equal(g_action_get_name(G_ACTION(action)), "catalogue"));
  g_signal_connect_object(gallery, "chosen", G_CALLBACK(on_gallery_chosen), data,
                          G_CONNECT_SWAPPED);
  gtk_window_present(GTK_WINDOW(gallery));
}

static void open_recent(GSimpleAction *action, GVariant *uri, void *data) {
  g_autofree char *path = g_filename_from_uri(g_variant_get_string(uri, NULL), NULL, NULL);
  if (path != NULL)
    pc_window_open_path(data, path);
}

static void open_new(GSimpleAction *action, GVariant *unused, void *data) {
  pc_window_open_scene(data, pc_scene_new(), NULL);
}

static void save(GSimpleAction *action, GVariant *unused, void *data) {
  save_with(data, save_and_stay, false);
}

static void save_as(GSimpleAction *action, GVariant *unused, void *data) {
  save_with(data, save_and_stay, true);
}

static int newest_first(const void *a, const void *b) {
  return g_date_time_compare(gtk_recent_info_get_modified((GtkRecentInfo *)b),
                             gtk_recent_info_get_modified((GtkRecentInfo *)a));
}

static void list_recent(PcWindow *self) {
  GList *items =
      g_list_sort(gtk_recent_manager_get_items(gtk_recent_manager_get_default()), newest_first);
  g_menu_remove_all(self->recent);
  for (const GList *item = items;
       item != NULL && g_menu_model_get_n_items(G_MENU_MODEL(self->recent)) < MAX_RECENT;
       item = item->next) {
    if (!gtk_recent_info_has_application(item->data, PC_APP_ID) ||
        !gtk_recent_info_exists(item->data))
      continue;
    g_autoptr(GString) label = g_string_new(gtk_recent_info_get_display_name(item->data));
    g_string_replace(label, "_", "__", 0);
    g_autoptr(GMenuItem) entry = g_menu_item_new(label->str, NULL);
    g_menu_item_set_action_and_target(entry, "win.recent", "s",
                                      gtk_recent_info_get_uri(item->data));
    g_menu_append_item(self->recent, entry);
  }
  g_list_free_full(items, (GDestroyNotify)gtk_recent_info_unref);
}

void pc_window_add_file_actions(PcWindow *self) {
  static const GActionEntry ACTIONS[] = {
      {"new", open_new},
      {"recent", open_recent, "s"},
      {"gallery", show_gallery},
      {"catalogue", show_gallery},
      {"example", open_example, "s"},
      {"lesson", open_lesson, "s"},
      {"first-lesson", open_first_lesson},
      {"lesson-back", lesson_back},
      {"lesson-next", lesson_next},
      {"save", save},
      {"save-as", save_as},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), ACTIONS, G_N_ELEMENTS(ACTIONS), self);
  g_signal_connect_object(gtk_recent_manager_get_default(), "changed", G_CALLBACK(list_recent),
                          self, G_CONNECT_SWAPPED);
  list_recent(self);
}
