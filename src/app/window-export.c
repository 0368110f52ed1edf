/* The window's actions that export: to a file, and to the clipboard. */
#include "app/window-private.h"

#include "app/chooser.h"
#include "app/export-progress.h"
#include "app/message-dialog.h"
#include "formats/report.h"

/* An export outlives its window, and keeps the application running. */
typedef struct {
  GApplication *application;
  PcWindow *window; /* weak */
  char *message;    /* for when it has succeeded */
  GCancellable *cancellable;
  PcExportProgress *progress;
} Export;

static int running_exports;

static char *dup_success_message(const PcExport *export, const char *path) {
  if (path == NULL)
    return g_strdup(_("Copied the picture"));
  g_autofree char *name = g_filename_display_basename(path);
  const PcExportFormat *format = pc_export_find_format(path, NULL);
  const bool numbered = export->frames > 1 && format != NULL && !format->animated;
  return g_strdup_printf(numbered ? _("Exported the frames of %s") : _("Exported %s"), name);
}

static void show_outcome(const Export *export, GdkTexture *texture, const GError *error) {
  PcWindow *self = export->window;
  const bool cancelled = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  if (self == NULL || gtk_window_get_application(GTK_WINDOW(self)) == NULL) {
    if (error != NULL && !cancelled)
      g_printerr("%s\n", error->message);
  } else if (cancelled) {
    pc_window_show_toast(self, _("The export was cancelled"));
  } else if (error != NULL) {
    pc_show_error(GTK_WINDOW(self), _("Nothing was exported"), error);
  } else {
    if (texture != NULL)
      gdk_clipboard_set_texture(gtk_widget_get_clipboard(GTK_WIDGET(self)), texture);
    pc_window_show_toast(self, export->message);
  }
}

static void on_exported(GObject *job, GAsyncResult *result, void *data) {
  Export *export = data;
  g_autoptr(GdkTexture) texture = NULL;
  g_autoptr(GError) error = NULL;
  pc_export_job_run_finish(PC_EXPORT_JOB(job), result, &texture, &error);
  pc_export_progress_free(export->progress);
  show_outcome(export, texture, error);
  g_clear_weak_pointer(&export->window);
  g_application_release(export->application);
  g_object_unref(export->cancellable);
  g_free(export->message);
  g_free(export);
  running_exports--;
}

void pc_window_export(PcWindow *self, const PcExport *what, const char *path) {
  g_autoptr(PcExportJob) job = pc_export_job_new(self->document, what, path);
  Export *export = g_new0(Export, 1);
  export->application = G_APPLICATION(gtk_window_get_application(GTK_WINDOW(self)));
  g_set_weak_pointer(&export->window, self);
  export->message = dup_success_message(what, path);
  export->cancellable = g_cancellable_new();
  export->progress = pc_export_progress_new(GTK_WINDOW(self), job, export->cancellable);
  g_application_hold(export->application);
  running_exports++;
  pc_export_job_run_async(job, export->cancellable, on_exported, export);
}

bool pc_exports_are_running(void) {
  return running_exports > 0;
}

/* What the window shows, with no size as yet. */
static PcExport get_views(PcWindow *self) {
  PcExport views = {*pc_canvas_get_view(self->canvas)};
  if (self->second_pane != NULL)
    views.beside = *pc_canvas_get_view(pc_pane_get_canvas(self->second_pane));
  views.view.cursor = views.beside.cursor = pc_player_get_cursor_or_infinity(self->player);
  return views;
}

/* The file's own extension has the last word on the format. */
static void on_path(void *window, const char *path) {
  PcWindow *self = window;
  const PcExport views = get_views(self);
  const PcExport export =
      pc_export_choice_apply(&self->export_choice, &views, pc_export_find_format(path, NULL));
  pc_window_export(self, &export, path);
}

static void on_chosen(PcExportDialog *dialog, PcWindow *self) {
  self->export_choice = pc_export_dialog_get_choice(dialog);
  const PcExportChoice *choice = &self->export_choice;
  g_autofree char *name =
      g_strconcat(pc_document_get_title(self->document), ".", choice->suffix, NULL);
  pc_chooser_show(GTK_WINDOW(self),
                  &(PcChooser){_("Export"), choice->description, choice->suffix, name,
                               pc_document_get_path(self->document), on_path});
}

static void show_export_dialog(GSimpleAction *action, GVariant *unused, void *data) {
  PcWindow *self = data;
  const PcExport views = get_views(self);
  PcExportDialog *dialog = pc_export_dialog_new(data, self->document, &views);
  g_signal_connect_object(dialog, "chosen", G_CALLBACK(on_chosen), data, G_CONNECT_DEFAULT);
  gtk_window_present(GTK_WINDOW(dialog));
}

static void copy_picture(GSimpleAction *action, GVariant *unused, void *data) {
  PcExport export = get_views(data);
  export.width = export.beside.class != NULL ? pc_export_widen(1920) : 1920;
  export.height = 1200;
  pc_window_export(data, &export, NULL);
}

static void copy_readings(GSimpleAction *action, GVariant *unused, void *data) {
  PcWindow *self = data;
  const PcSolution *solution = pc_document_get_solution(self->document);
  if (solution == NULL || pc_document_is_stale(self->document)) {
    pc_window_show_toast(self, _("The readings are not ready yet"));
    return;
  }
  g_autofree char *text = pc_report_dup_readings(solution, PC_FORMAT_CSV);
  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text);
  pc_window_show_toast(self, _("Copied the table"));
}

void pc_window_add_export_actions(PcWindow *self) {
  static const GActionEntry ACTIONS[] = {
      {"export", show_export_dialog},
      {"copy-picture", copy_picture},
      {"copy-readings", copy_readings},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), ACTIONS, G_N_ELEMENTS(ACTIONS), self);
}
