#include "app/picker.h"

#include "app/chooser.h"
#include "app/message-dialog.h"
#include "app/style.h"
#include "base/angle.h"
#include "base/i18n.h"
#include "formats/catalogue.h"

/* The list's items are the entries' indices, as text. */
struct _PcPicker {
  AdwWindow parent;
  PcDocument *document;
  GArray *catalogue;
  GHashTable *chosen; /* of those indices */
  GtkStringList *shown;
  GtkEditable *search;
  GtkLabel *summary;
  GtkWidget *add;
};

G_DEFINE_FINAL_TYPE(PcPicker, pc_picker, ADW_TYPE_WINDOW)

static guint chosen_signal;

static void *key_of(const char *item) {
  return GUINT_TO_POINTER(g_ascii_strtoull(item, NULL, 10));
}

static void summarise(PcPicker *self) {
  const PcScene *scene = pc_document_get_scene(self->document);
  const guint room = PC_MAX_PULSARS - (pc_scene_has_far_pulsars(scene) ? scene->pulsars->len : 0);
  const guint count = g_hash_table_size(self->chosen);
  g_autofree char *text = count > room
                              ? g_strdup_printf(_("%u are chosen, but the limit for a scene is %d"),
                                                count, PC_MAX_PULSARS)
                              : g_strdup_printf("%u of %u chosen%s", count, self->catalogue->len,
                                                pc_scene_has_far_pulsars(scene)
                                                    ? ""
                                                    : _(", for a new scene of the solar system"));
  gtk_label_set_text(self->summary, text);
  pc_widget_set_css_class(GTK_WIDGET(self->summary), "error", count > room);
  gtk_widget_set_sensitive(self->add, count > 0 && count <= room);
}

static void list_matches(PcPicker *self) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (guint i = 0; i < self->catalogue->len; i++) {
    char item[16];
    g_snprintf(item, sizeof item, "%u", i);
    if (pc_catalogue_entry_matches(&g_array_index(self->catalogue, PcCatalogueEntry, i),
                                   gtk_editable_get_text(self->search), true))
      g_strv_builder_add(builder, item);
  }
  g_auto(GStrv) items = g_strv_builder_end(builder);
  gtk_string_list_splice(self->shown, 0, g_list_model_get_n_items(G_LIST_MODEL(self->shown)),
                         (const char *const *)items);
  summarise(self);
}

static void *key_of_item(GtkListItem *item) {
  return key_of(gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

static void on_toggled(GtkCheckButton *button, GtkListItem *item) {
  PcPicker *self = g_object_get_data(G_OBJECT(button), "picker");
  if (gtk_check_button_get_active(button))
    g_hash_table_add(self->chosen, key_of_item(item));
  else
    g_hash_table_remove(self->chosen, key_of_item(item));
  summarise(self);
}

static void on_setup(PcPicker *self, GtkListItem *item) {
  GtkWidget *button = gtk_check_button_new();
  gtk_check_button_set_child(GTK_CHECK_BUTTON(button),
                             g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "margin-start", 8,
                                          "ellipsize", PANGO_ELLIPSIZE_END, NULL));
  g_object_set_data(G_OBJECT(button), "picker", self);
  g_signal_connect(button, "toggled", G_CALLBACK(on_toggled), item);
  gtk_list_item_set_activatable(item, FALSE);
  gtk_list_item_set_child(item, button);
}

static void on_bind(PcPicker *self, GtkListItem *item) {
  const PcCatalogueEntry *entry =
      &g_array_index(self->catalogue, PcCatalogueEntry, GPOINTER_TO_UINT(key_of_item(item)));
  g_autofree char *markup = g_markup_printf_escaped(
      "<b>%s</b>  %s\n<small>%s %s · %s · %s</small>", entry->name,
      entry->alias != NULL ? entry->alias : "",
      pc_angle_print(entry->ascension, PC_ANGLE_ASCENSION, 0).text,
      pc_numeral_typeset(pc_angle_print(entry->declination, PC_ANGLE_DECLINATION, 0)).text,
      entry->period > 0
          ? pc_numeral_in(entry->period, pc_unit_find(entry->period < 1 ? "ms" : "s"), 4).text
          : _("no period"),
      entry->distance > 0 ? pc_numeral_in(entry->distance, pc_unit_find("kpc"), 3).text
                          : _("no distance"));
  GtkCheckButton *button = GTK_CHECK_BUTTON(gtk_list_item_get_child(item));
  gtk_label_set_markup(GTK_LABEL(gtk_check_button_get_child(button)), markup);
  gtk_check_button_set_active(button, g_hash_table_contains(self->chosen, key_of_item(item)));
}

/* Chooses all that are shown; or none of them, if all were chosen already. */
static void on_choose_shown(PcPicker *self) {
  const guint count = g_list_model_get_n_items(G_LIST_MODEL(self->shown));
  bool added = false;
  for (guint i = 0; i < count; i++)
    added |= g_hash_table_add(self->chosen, key_of(gtk_string_list_get_string(self->shown, i)));
  for (guint i = 0; i < count && !added; i++)
    g_hash_table_remove(self->chosen, key_of(gtk_string_list_get_string(self->shown, i)));
  list_matches(self);
}

static void on_add(PcPicker *self) {
  g_autoptr(GPtrArray) entries = g_ptr_array_new();
  for (guint i = 0; i < self->catalogue->len; i++)
    if (g_hash_table_contains(self->chosen, GUINT_TO_POINTER(i)))
      g_ptr_array_add(entries, &g_array_index(self->catalogue, PcCatalogueEntry, i));
  g_signal_emit(self, chosen_signal, 0, entries);
  gtk_window_destroy(GTK_WINDOW(self));
}

static void on_path(void *window, const char *path) {
  PcPicker *self = PC_PICKER(window);
  g_autoptr(GError) error = NULL;
  if (!pc_catalogue_load(self->catalogue, path, &error))
    pc_show_error(window, _("The pulsars were not imported"), error);
  list_matches(self);
}

static void on_load(PcPicker *self) {
  pc_chooser_show(GTK_WINDOW(self),
                  &(PcChooser){_("Import Pulsars"), _("Timing models and catalogues"), "par db",
                               .chosen = on_path});
}

PcPicker *pc_picker_new(GtkWindow *parent, PcDocument *document, GArray *catalogue) {
  PcPicker *self = g_object_new(PC_TYPE_PICKER, "transient-for", parent, NULL);
  self->document = g_object_ref(document);
  self->catalogue = catalogue != NULL ? catalogue : pc_catalogue_new();
  pc_catalogue_add_navigation_pulsars(self->catalogue);
  list_matches(self);
  gtk_widget_grab_focus(GTK_WIDGET(self->search));
  return self;
}

static void finalize(GObject *object) {
  g_object_unref(PC_PICKER(object)->document);
  g_array_unref(PC_PICKER(object)->catalogue);
  g_hash_table_unref(PC_PICKER(object)->chosen);
  G_OBJECT_CLASS(pc_picker_parent_class)->finalize(object);
}

static void pc_picker_class_init(PcPickerClass *class) {
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  chosen_signal = g_signal_new("chosen", PC_TYPE_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 1, G_TYPE_PTR_ARRAY);
  gtk_widget_class_set_template_from_resource(widget, "/org/pastcone/Pastcone/ui/picker.ui");
  gtk_widget_class_bind_template_child(widget, PcPicker, shown);
  gtk_widget_class_bind_template_child(widget, PcPicker, search);
  gtk_widget_class_bind_template_child(widget, PcPicker, summary);
  gtk_widget_class_bind_template_child(widget, PcPicker, add);
  gtk_widget_class_bind_template_callback(widget, list_matches);
  gtk_widget_class_bind_template_callback(widget, on_setup);
  gtk_widget_class_bind_template_callback(widget, on_bind);
  gtk_widget_class_bind_template_callback(widget, on_choose_shown);
  gtk_widget_class_bind_template_callback(widget, on_add);
  gtk_widget_class_bind_template_callback(widget, on_load);
  gtk_widget_class_add_binding_action(widget, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void pc_picker_init(PcPicker *self) {
  self->chosen = g_hash_table_new(NULL, NULL);
  gtk_widget_init_template(GTK_WIDGET(self));
}
