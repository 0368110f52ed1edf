/* Bringing in a real receiver's RINEX files. A fix needs two kinds, which may come one at a time.
 */
#include "app/window-private.h"

#include "app/chooser.h"
#include "app/message-dialog.h"
#include "formats/rinex/rinex.h"
#include "formats/station-import.h"

static void import(GTask *task, void *source, void *paths, GCancellable *cancellable) {
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  GError *error = NULL;
  PcScene *scene = pc_station_import(paths, notes, cancellable, &error);
  if (scene != NULL)
    g_task_return_pointer(task, scene, (GDestroyNotify)pc_scene_free);
  else
    g_task_return_error(task, error);
}

/* The task holds no reference to the window, which cancels it when it closes. */
static void on_imported(GObject *source, GAsyncResult *result, void *window) {
  g_autoptr(GError) error = NULL;
  PcScene *scene = g_task_propagate_pointer(G_TASK(result), &error);
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  pc_window_cancel_import(window);
  pc_window_show_refusal(window, NULL);
  if (scene == NULL)
    pc_show_error(window, _("The receiver’s files were not opened"), error);
  else
    pc_window_open_scene(window, scene, NULL);
}

void pc_window_cancel_import(PcWindow *self) {
  g_cancellable_cancel(self->import);
  g_clear_object(&self->import);
  g_clear_pointer(&self->lone_files, g_strfreev);
}

typedef enum {
  OBSERVATIONS = 1 << 0,
  NAVIGATION = 1 << 1,
  BOTH = OBSERVATIONS | NAVIGATION /* or a file that cannot be read, as the import will say */
} Kinds;

static Kinds find_kinds(const char *const *paths) {
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  Kinds kinds = 0;
  for (; paths != NULL && *paths != NULL; paths++) {
    g_autoptr(PcRinex) rinex = pc_rinex_open(*paths, notes, NULL);
    if (rinex == NULL)
      return BOTH;
    kinds |= pc_rinex_get_header(rinex)->is_navigation ? NAVIGATION : OBSERVATIONS;
  }
  return kinds;
}

static void choose(PcWindow *self) {
  pc_chooser_show(GTK_WINDOW(self),
                  &(PcChooser){_("Open a Receiver’s Observation and Navigation Files"),
                               _("RINEX files"), PC_RINEX_SUFFIXES,
                               .beside = self->lone_files != NULL ? self->lone_files[0] : NULL,
                               .chosen_many = (PcChosenManyFunc)pc_window_import_station});
}

static void ask_for_the_rest(PcWindow *self, Kinds have) {
  AdwMessageDialog *dialog = pc_message_dialog_new(
      GTK_WINDOW(self),
      have == OBSERVATIONS ? _("Now the Navigation File") : _("Now the Observation File"),
      have == OBSERVATIONS
          ? _("This file has what the receiver measured. A fix also needs the satellites’ "
              "orbits for that day, from a file whose name may end in “N.rnx”, or in the year "
              "and “n”. Choose it, or drop it in.")
          : _("This file has the satellites’ orbits. A fix also needs what the receiver measured, "
              "from a file whose name may end in “O.rnx” or “O.crx”, or in the year and “o”. "
              "Choose it, or drop it in."));
  adw_message_dialog_add_responses(dialog, "close", _("_Close"), "choose", _("C_hoose…"), NULL);
  adw_message_dialog_set_response_appearance(dialog, "choose", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, "choose");
  g_signal_connect_object(dialog, "response::choose", G_CALLBACK(choose), self, G_CONNECT_SWAPPED);
  gtk_window_present(GTK_WINDOW(dialog));
}

void pc_window_import_station(PcWindow *self, const char *const *paths) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_addv(builder, (const char **)paths);
  Kinds kinds = find_kinds(paths);
  if (kinds != BOTH && (kinds | find_kinds((const char *const *)self->lone_files)) == BOTH) {
    g_strv_builder_addv(builder, (const char **)self->lone_files);
    kinds = BOTH;
  }
  pc_window_cancel_import(self);
  if (kinds != BOTH) {
    self->lone_files = g_strv_builder_end(builder);
    ask_for_the_rest(self, kinds);
    return;
  }
  /* As a refusal, so that it goes as soon as the scene comes. */
  pc_window_show_refusal(self, _("Reading the receiver’s files…"));
  self->import = g_cancellable_new();
  g_autoptr(GTask) task = g_task_new(NULL, self->import, on_imported, self);
  g_task_set_task_data(task, g_strv_builder_end(builder), (GDestroyNotify)g_strfreev);
  g_task_run_in_thread(task, import);
}

static void choose_station(GSimpleAction *action, GVariant *unused, void *data) {
  choose(data);
}

void pc_window_add_station_actions(PcWindow *self) {
  static const GActionEntry ACTIONS[] = {{"open-station", choose_station}};
  g_action_map_add_action_entries(G_ACTION_MAP(self), ACTIONS, G_N_ELEMENTS(ACTIONS), self);
}
