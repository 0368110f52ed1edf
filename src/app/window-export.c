/* Exporting the picture: its size, then its file. Encoding is slow, so it has a thread of its own.
 */
#include "app/window-private.h"

#include "app/chooser.h"
#include "render/bitmap.h"

typedef struct {
  cairo_surface_t *bitmap;
  char *path;
} Export;

static void export_free(void *data) {
  Export *export = data;
  cairo_surface_destroy(export->bitmap);
  g_free(export->path);
  g_free(export);
}

static void encode(GTask *task, void *window, void *data, GCancellable *cancellable) {
  const Export *export = data;
  GError *error = NULL;
  if (pc_bitmap_save(export->bitmap, export->path, &error))
    g_task_return_boolean(task, TRUE);
  else
    g_task_return_error(task, error);
}

static void on_encoded(GObject *window, GAsyncResult *result, void *application) {
  const Export *export = g_task_get_task_data(G_TASK(result));
  g_autofree char *name = g_filename_display_basename(export->path);
  g_autofree char *message = g_strdup_printf("Exported %s", name);
  g_autoptr(GError) error = NULL;
  bool done = g_task_propagate_boolean(G_TASK(result), &error);
  if (!gtk_widget_get_visible(GTK_WIDGET(window))) { /* closed in the meantime */
    if (!done)
      g_printerr("%s\n", error->message);
  } else if (done) {
    pc_window_remark(PC_WINDOW(window), message);
  } else {
    pc_window_complain(PC_WINDOW(window), "The picture was not exported", error);
  }
  g_application_release(application);
}

static void on_path(GtkWindow *window, const char *path) {
  PcWindow *self = PC_WINDOW(window);
  g_autoptr(GError) error = NULL;
  Export export = {
      pc_canvas_export(self->canvas, self->export_size[0], self->export_size[1], &error)};
  if (export.bitmap == NULL) {
    pc_window_complain(self, "The picture was not exported", error);
    return;
  }
  export.path = g_strdup(path);
  GApplication *application = G_APPLICATION(gtk_window_get_application(window));
  g_application_hold(application);
  g_autoptr(GTask) task = g_task_new(self, NULL, on_encoded, application);
  g_task_set_task_data(task, g_memdup2(&export, sizeof export), export_free);
  g_task_run_in_thread(task, encode);
}

static const char *const SIDES[] = {"width", "height"};

static void on_size_chosen(AdwMessageDialog *dialog, const char *response, PcWindow *self) {
  for (int i = 0; i < 2; i++) {
    GtkSpinButton *side = g_object_get_data(G_OBJECT(dialog), SIDES[i]);
    gtk_spin_button_update(side);
    self->export_size[i] = gtk_spin_button_get_value_as_int(side);
  }
  g_autofree char *stem = pc_window_dup_stem(self);
  g_autofree char *name = g_strconcat(stem, ".png", NULL);
  pc_chooser_show(GTK_WINDOW(self), &(PcChooser){"Export Picture", "PNG pictures", "png", name,
                                                 pc_document_get_path(self->document), on_path});
}

static void ask_for_size(GSimpleAction *action, GVariant *unused, void *data) {
  PcWindow *self = data;
  g_autoptr(GtkBuilder) builder =
      gtk_builder_new_from_resource("/org/pastcone/Pastcone/ui/export.ui");
  GObject *dialog = gtk_builder_get_object(builder, "dialog");
  for (int i = 0; i < 2; i++) {
    GtkSpinButton *side = GTK_SPIN_BUTTON(gtk_builder_get_object(builder, SIDES[i]));
    gtk_spin_button_set_range(side, PC_SMALLEST_PICTURE, PC_LARGEST_PICTURE);
    gtk_spin_button_set_increments(side, 100, 1000);
    gtk_spin_button_set_value(side, self->export_size[i]);
    g_object_set_data(dialog, SIDES[i], side);
  }
  g_signal_connect_object(dialog, "response::export", G_CALLBACK(on_size_chosen), self, 0);
  gtk_window_set_transient_for(GTK_WINDOW(dialog), GTK_WINDOW(self));
  gtk_window_present(GTK_WINDOW(dialog));
}

void pc_window_add_export_action(PcWindow *self) {
  static const GActionEntry ACTION = {"export", ask_for_size};
  self->export_size[0] = 1920;
  self->export_size[1] = 1080;
  g_action_map_add_action_entries(G_ACTION_MAP(self), &ACTION, 1, self);
}
