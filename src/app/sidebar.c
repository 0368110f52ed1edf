#include "app/sidebar.h"

#include "app/field.h"
#include "app/finished-lessons.h"
#include "app/formula-editor.h"
#include "app/receiver-panel.h"
#include "base/i18n.h"

struct _PcSidebar {
  PcPanel parent;
  GtkDropDown *chooser;
  GtkStringList *names;
  GtkBox *spacetime_fields, *event_fields, *pulsar_fields, *clock_fields, *solver_fields,
      *scene_fields;
  GtkBox *sections;
  GtkWidget *spacetime_section, *event_section, *pulsar_section;
  bool inviting;
  GtkWidget *orbit, *invitation, *first_lesson;
};

G_DEFINE_FINAL_TYPE(PcSidebar, pc_sidebar, PC_TYPE_PANEL)

/* The template binds widgets to the document through the functions from here to is_pulsar(). */

static gboolean has_near_pulsars(PcSidebar *self, const PcScene *scene) {
  return !pc_scene_has_far_pulsars(scene);
}

static gboolean is_pulsar(PcSidebar *self, int index) {
  return index >= 0;
}

static void list_names(PcSidebar *self, const PcScene *scene) {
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

static void on_chosen(PcSidebar *self) {
  pc_document_select(pc_panel_get_document(PC_PANEL(self)),
                     (int)gtk_drop_down_get_selected(self->chooser));
}

/* Showing the current pulsar must not select it, so this change is not passed back. */
static void update_chooser(PcSidebar *self) {
  PcDocument *document = pc_panel_get_document(PC_PANEL(self));
  g_signal_handlers_block_by_func(self->chooser, on_chosen, self);
  list_names(self, pc_document_get_scene(document));
  gtk_drop_down_set_selected(self->chooser, pc_document_get_current_pulsar(document));
  g_signal_handlers_unblock_by_func(self->chooser, on_chosen, self);
}

/* A pulsar's name heads its group in a file, so the table has no key for it. */
static const PcKey NAME_KEY = {"name",
                               PC_KEY_TEXT,
                               offsetof(PcPulsar, name),
                               N_("Name"),
                               N_("What the picture and the table call it"),
                               .advanced = true};

/* Makes a field for each of the group's keys that has a label. */
static void add_fields(PcSidebar *self, PcGroup group, GtkBox *box) {
  PcDocument *document = pc_panel_get_document(PC_PANEL(self));
  for (const PcKey *key = pc_group_get_keys(group); key->name != NULL; key++) {
    if (key->label == NULL)
      continue;
    GtkWidget *field = pc_field_new(document, pc_panel_get_view_state(PC_PANEL(self)), group, key);
    gtk_box_append(key->of_clock ? self->clock_fields : box, field);
    if (group == PC_GROUP_PULSAR && g_str_equal(key->name, "motion"))
      pc_field_append(PC_FIELD(field), self->orbit);
  }
}

/* Units take room. Like the window's title, this cannot be bound in the template. */
static gboolean scene_to_width(GBinding *binding, const GValue *from, GValue *width, void *data) {
  const PcScene *scene = g_value_get_pointer(from);
  g_value_set_int(width, scene->units == PC_UNITS_NATURAL ? 290 : 330);
  return TRUE;
}

/* What follows from a recording cannot be edited, so the receiver's panel takes its place. */
static void show_sections(PcSidebar *self) {
  const bool editable =
      pc_document_get_scene(pc_panel_get_document(PC_PANEL(self)))->recording == NULL;
  gtk_widget_set_visible(self->spacetime_section, editable);
  gtk_widget_set_visible(self->event_section, editable);
  gtk_widget_set_visible(self->pulsar_section, editable);
  gtk_widget_set_visible(self->invitation, editable && self->inviting);
}

static void constructed(GObject *object) {
  PcSidebar *self = PC_SIDEBAR(object);
  G_OBJECT_CLASS(pc_sidebar_parent_class)->constructed(object);
  PcDocument *document = pc_panel_get_document(PC_PANEL(self));
  gtk_box_append(
      self->pulsar_fields,
      pc_field_new(document, pc_panel_get_view_state(PC_PANEL(self)), PC_GROUP_PULSAR, &NAME_KEY));
  add_fields(self, PC_GROUP_SPACETIME, self->spacetime_fields);
  gtk_box_append(self->spacetime_fields,
                 g_object_new(PC_TYPE_FORMULA_EDITOR, "document", document, NULL));
  add_fields(self, PC_GROUP_EVENT, self->event_fields);
  add_fields(self, PC_GROUP_PULSAR, self->pulsar_fields);
  add_fields(self, PC_GROUP_SOLVER, self->solver_fields);
  add_fields(self, PC_GROUP_SCENE, self->scene_fields);
  g_object_bind_property_full(document, "scene", self, "width-request", G_BINDING_SYNC_CREATE,
                              scene_to_width, NULL, NULL, NULL);
  g_signal_connect_object(document, "notify::scene", G_CALLBACK(update_chooser), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "notify::current-pulsar", G_CALLBACK(update_chooser), self,
                          G_CONNECT_SWAPPED);
  update_chooser(self);
  gtk_box_prepend(self->sections, g_object_new(PC_TYPE_RECEIVER_PANEL, "document", document, NULL));
  g_signal_connect_object(document, "notify::scene", G_CALLBACK(show_sections), self,
                          G_CONNECT_SWAPPED);
  pc_sidebar_set_inviting(self, true);
}

static void dispose(GObject *object) {
  PcSidebar *self = PC_SIDEBAR(object);
  if (self->chooser != NULL)
    g_signal_handlers_disconnect_by_data(self->chooser, self);
  G_OBJECT_CLASS(pc_sidebar_parent_class)->dispose(object);
}

void pc_sidebar_set_inviting(PcSidebar *self, bool inviting) {
  self->inviting = inviting;
  show_sections(self);
  gtk_widget_set_visible(self->first_lesson, !pc_finished_lessons_has_any());
}

static void pc_sidebar_class_init(PcSidebarClass *class) {
  GObjectClass *object = G_OBJECT_CLASS(class);
  object->constructed = constructed;
  object->dispose = dispose;

  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget, "/org/pastcone/Pastcone/ui/sidebar.ui");
  gtk_widget_class_bind_template_child(widget, PcSidebar, chooser);
  gtk_widget_class_bind_template_child(widget, PcSidebar, names);
  gtk_widget_class_bind_template_child(widget, PcSidebar, spacetime_fields);
  gtk_widget_class_bind_template_child(widget, PcSidebar, event_fields);
  gtk_widget_class_bind_template_child(widget, PcSidebar, pulsar_fields);
  gtk_widget_class_bind_template_child(widget, PcSidebar, clock_fields);
  gtk_widget_class_bind_template_child(widget, PcSidebar, solver_fields);
  gtk_widget_class_bind_template_child(widget, PcSidebar, scene_fields);
  gtk_widget_class_bind_template_child(widget, PcSidebar, sections);
  gtk_widget_class_bind_template_child(widget, PcSidebar, spacetime_section);
  gtk_widget_class_bind_template_child(widget, PcSidebar, event_section);
  gtk_widget_class_bind_template_child(widget, PcSidebar, pulsar_section);
  gtk_widget_class_bind_template_child(widget, PcSidebar, orbit);

  gtk_widget_class_bind_template_child(widget, PcSidebar, invitation);
  gtk_widget_class_bind_template_child(widget, PcSidebar, first_lesson);

  gtk_widget_class_bind_template_callback(widget, has_near_pulsars);
  gtk_widget_class_bind_template_callback(widget, is_pulsar);
  gtk_widget_class_bind_template_callback(widget, on_chosen);
}

static void pc_sidebar_init(PcSidebar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
