#include "app/images-dialog.h"

#include "base/i18n.h"
#include "formats/image-report.h"
#include "solve/solver.h"

/* Later ones are too faint to see, and too near the shadow's edge to tell apart. */
enum {
  IMAGES = 4,
  MARGIN = 18
};

struct _PcImagesDialog {
  AdwWindow parent;
  GtkGrid *table;
  GtkLabel *note;
  GCancellable *cancellable;
};

G_DEFINE_FINAL_TYPE(PcImagesDialog, pc_images_dialog, ADW_TYPE_WINDOW)

static void add_cell(PcImagesDialog *self, int column, int row, const char *markup) {
  GtkWidget *label =
      g_object_new(GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE, "xalign", 1.0F, NULL);
  gtk_widget_add_css_class(label, row == 0 ? "dim-label" : "numeric");
  gtk_grid_attach(self->table, label, column, row, 1, 1);
}

static void add_row(PcImagesDialog *self, const PcSolution *solution, const PcRayImage *image,
                    int row) {
  PcNumeral numerals[PC_IMAGE_FIELDS];
  for (int field = 0; field < PC_IMAGE_FIELDS; field++)
    numerals[field] = pc_numeral_typeset(pc_report_image_field(solution, 0, image, field));
  const PcNumeral *n = &numerals[PC_IMAGE_DIRECTION];
  g_autofree char *number = g_strdup_printf("%d", row);
  g_autofree char *direction =
      image->is_ring ? g_strdup(_("A whole ring"))
                     : g_strdup_printf("%s,  %s,  %s", n[0].text, n[1].text, n[2].text);
  const char *const cells[] = {number, numerals[0].text, numerals[1].text, direction,
                               numerals[PC_IMAGE_REDSHIFT].text};
  for (int column = 0; column < (int)G_N_ELEMENTS(cells); column++)
    add_cell(self, column, row, cells[column]);
}

static void on_found(GObject *source, GAsyncResult *result, void *data) {
  static const char *const HEADINGS[] = {N_("Image"), N_("Reading <i>τ</i>"),
                                         N_("Sent at <i>t</i>"), N_("Direction on the sky"),
                                         N_("Redshift")};
  PcImagesDialog *self = PC_IMAGES_DIALOG(source);
  g_autoptr(PcSolution) solution = g_task_propagate_pointer(G_TASK(result), NULL);
  if (solution == NULL)
    return;
  const PcImages *images = &solution->images[0];
  int rows = 0;
  for (int k = 0; k < IMAGES; k++)
    if (images->at[k].reading.status == PC_STATUS_OK)
      add_row(self, solution, &images->at[k], ++rows);
  for (int column = 0; column < (int)G_N_ELEMENTS(HEADINGS) && rows > 0; column++)
    add_cell(self, column, 0, _(HEADINGS[column]));

  g_autoptr(GString) note = g_string_new(NULL);
  if (images->at[0].reading.status != PC_STATUS_OK)
    g_string_printf(note, _("It gives no reading: %s."), images->at[0].reading.reason);
  else if (rows > 1)
    g_string_assign(note, _("Each image is light that took another path. The first left last, and "
                            "gives the reading."));
  else if (!images->cut_short)
    g_string_assign(note, _("Its light gets to the event by one path only."));
  if (images->cut_short)
    g_string_append(note, _(" The search gave up, so there may be later images."));
  pc_report_append_notes(g_string_append_c(note, '\n'), solution);
  gtk_label_set_text(self->note, g_strstrip(note->str));
}

static void search(GTask *task, void *source, void *scene, GCancellable *cancellable) {
  g_task_return_pointer(
      task, pc_scene_solve(scene, &(PcSolveOptions){.images = IMAGES, .cancellable = cancellable}),
      (GDestroyNotify)pc_solution_unref);
}

void pc_images_dialog_present(GtkWindow *parent, const PcScene *scene, int pulsar) {
  g_autofree char *title =
      g_strdup_printf(_("Images of Pulsar %s"), pc_scene_get_pulsar(scene, pulsar)->name);
  PcImagesDialog *self =
      g_object_new(PC_TYPE_IMAGES_DIALOG, "title", title, "transient-for", parent, "modal", TRUE,
                   "destroy-with-parent", TRUE, "resizable", FALSE, NULL);
  PcScene *alone = pc_scene_copy(scene);
  for (int i = pc_scene_count_pulsars(alone); i-- > 0;)
    if (i != pulsar)
      pc_scene_remove_pulsar(alone, i);
  alone->settings = (PcSettings){PC_METHOD_RAYS};
  g_autoptr(GTask) task = g_task_new(self, self->cancellable, on_found, NULL);
  g_task_set_task_data(task, alone, (GDestroyNotify)pc_scene_free);
  g_task_run_in_thread(task, search);
  gtk_window_present(GTK_WINDOW(self));
}

static void unrealize(GtkWidget *widget) {
  g_cancellable_cancel(PC_IMAGES_DIALOG(widget)->cancellable);
  GTK_WIDGET_CLASS(pc_images_dialog_parent_class)->unrealize(widget);
}

static void finalize(GObject *object) {
  g_object_unref(PC_IMAGES_DIALOG(object)->cancellable);
  G_OBJECT_CLASS(pc_images_dialog_parent_class)->finalize(object);
}

static void pc_images_dialog_class_init(PcImagesDialogClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
  GTK_WIDGET_CLASS(class)->unrealize = unrealize;
  gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, "window.close",
                                      NULL);
}

static void pc_images_dialog_init(PcImagesDialog *self) {
  self->cancellable = g_cancellable_new();
  self->table = g_object_new(GTK_TYPE_GRID, "column-spacing", 28, "row-spacing", 8, "halign",
                             GTK_ALIGN_CENTER, NULL);
  self->note = g_object_new(GTK_TYPE_LABEL, "label", _("Following the light…"), "wrap", TRUE,
                            "width-chars", 50, "max-width-chars", 60, "xalign", 0.0F, NULL);
  GtkBox *body = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                              MARGIN, "margin-start", MARGIN, "margin-end", MARGIN, "margin-top",
                              MARGIN, "margin-bottom", MARGIN, NULL);
  gtk_box_append(body, GTK_WIDGET(self->note));
  gtk_box_append(body, GTK_WIDGET(self->table));
  GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(content), adw_header_bar_new());
  gtk_box_append(GTK_BOX(content), GTK_WIDGET(body));
  adw_window_set_content(ADW_WINDOW(self), content);
}
