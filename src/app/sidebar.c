#include "app/sidebar.h"

#include "app/field.h"

struct _PcSidebar {
  AdwBin parent;
  PcDocument *document;
  GtkWidget *table, *pulsar, *orbit, *solver;
  GtkLabel *file, *notes;
  GtkDropDown *chooser;
  GtkStringList *names;
  bool refreshing;
};

G_DEFINE_FINAL_TYPE(PcSidebar, pc_sidebar, ADW_TYPE_BIN)

static void refresh_names(PcSidebar *self, const PcScene *scene) {
  const guint listed = g_list_model_get_n_items(G_LIST_MODEL(self->names));
  const guint count = pc_scene_count_pulsars(scene);
  g_autofree const char **names = g_new0(const char *, count + 1);
  bool same = listed == count;
  for (guint i = 0; i < count; i++) {
    names[i] = pc_scene_get_pulsar(scene, (int)i)->name;
    same = same && g_str_equal(names[i], gtk_string_list_get_string(self->names, i));
  }
  if (!same)
    gtk_string_list_splice(self->names, 0, listed, names);
}

static void refresh(PcSidebar *self) {
  const PcScene *scene = pc_document_get_scene(self->document);
  int current = pc_document_get_current_pulsar(self->document);
  gtk_widget_set_size_request(GTK_WIDGET(self), scene->units == PC_UNITS_NATURAL ? 290 : 330, -1);
  g_autofree char *file = g_filename_display_basename(scene->file);
  if (!g_str_equal(gtk_label_get_text(self->file), file))
    gtk_label_set_text(self->file, file);
  gtk_widget_set_visible(self->table, scene->spacetime == PC_SPACETIME_TABLE);
  gtk_widget_set_visible(self->orbit, !pc_scene_is_solar(scene));
  gtk_widget_set_visible(self->solver, !pc_scene_is_solar(scene));
  gtk_widget_set_visible(self->pulsar, current >= 0);
  gtk_widget_set_visible(GTK_WIDGET(self->chooser), current >= 0);
  if (!g_str_equal(gtk_label_get_text(self->notes), scene->notes))
    gtk_label_set_text(self->notes, scene->notes);
  self->refreshing = true;
  refresh_names(self, scene);
  gtk_drop_down_set_selected(self->chooser, current);
  self->refreshing = false;
}

static void on_chosen(PcSidebar *self) {
  if (self->document != NULL && !self->refreshing)
    pc_document_select(self->document, (int)gtk_drop_down_get_selected(self->chooser));
}

static void bind_fields(GtkWidget *widget, PcDocument *document) {
  if (PC_IS_FIELD(widget))
    pc_field_bind(PC_FIELD(widget), document);
  else if (GTK_IS_EXPANDER(widget)) /* whose child is out of the tree while it is closed */
    bind_fields(gtk_expander_get_child(GTK_EXPANDER(widget)), document);
  else
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
      bind_fields(child, document);
}

void pc_sidebar_bind(PcSidebar *self, PcDocument *document) {
  self->document = document;
  bind_fields(GTK_WIDGET(self), document);
  g_signal_connect_object(document, "edited", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
}

static void dispose(GObject *object) {
  PC_SIDEBAR(object)->document = NULL;
  G_OBJECT_CLASS(pc_sidebar_parent_class)->dispose(object);
}

static void pc_sidebar_class_init(PcSidebarClass *class) {
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  g_type_ensure(PC_TYPE_FIELD);
  gtk_widget_class_set_template_from_resource(widget, "/org/pastcone/Pastcone/ui/sidebar.ui");
  gtk_widget_class_bind_template_child(widget, PcSidebar, table);
  gtk_widget_class_bind_template_child(widget, PcSidebar, file);
  gtk_widget_class_bind_template_child(widget, PcSidebar, orbit);
  gtk_widget_class_bind_template_child(widget, PcSidebar, solver);
  gtk_widget_class_bind_template_child(widget, PcSidebar, pulsar);
  gtk_widget_class_bind_template_child(widget, PcSidebar, chooser);
  gtk_widget_class_bind_template_child(widget, PcSidebar, names);
  gtk_widget_class_bind_template_child(widget, PcSidebar, notes);
  gtk_widget_class_bind_template_callback(widget, on_chosen);
}

static void pc_sidebar_init(PcSidebar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
