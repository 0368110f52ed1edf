#include "app/view-controls.h"

#include "app/view-actions.h"
#include "base/i18n.h"
#include "figure/view-keys.h"

enum {
  SPACING = 6
};

struct _PcViewControls {
  GtkWidget parent;
  PcDocument *document;
  PcViewState *state;
  bool has_recording;
  PcViewActions *actions;
  GtkWidget *more; /* the last child */
};

G_DEFINE_FINAL_TYPE(PcViewControls, pc_view_controls, GTK_TYPE_WIDGET)

static const PcKey *get_key(GtkWidget *control) {
  return pc_keys_find(pc_view_get_keys(), gtk_widget_get_name(control));
}

/* Menus are filled as they open, so that they list the pulsars of that moment. */
static void fill_menu(GtkMenuButton *button, void *data) {
  PcViewControls *self = data;
  g_autoptr(GMenuModel) menu = pc_view_actions_new_menu(self->actions, get_key(GTK_WIDGET(button)));
  gtk_menu_button_set_menu_model(button, menu);
}

static void fill_more(GtkMenuButton *button, void *data) {
  PcViewControls *self = data;
  g_autoptr(GMenu) menu = g_menu_new();
  for (GtkWidget *control = gtk_widget_get_first_child(data); control != self->more;
       control = gtk_widget_get_next_sibling(control)) {
    if (gtk_widget_get_child_visible(control))
      continue;
    const PcKey *key = get_key(control);
    g_autoptr(GMenuModel) items = pc_view_actions_new_menu(self->actions, key);
    g_menu_append_section(menu, pc_view_key_is_single(key) ? NULL : _(key->label), items);
  }
  gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

/* Choices that have no labels are words as short as "xy", and stand in a row. */
static GtkWidget *new_row(PcViewControls *self, const PcKey *key, const char *action) {
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  gtk_widget_add_css_class(row, "linked");
  for (int i = 0; key->choices[i] != NULL; i++)
    if (pc_view_offers_choice(pc_view_state_get_view(self->state), key, i))
      gtk_box_append(GTK_BOX(row),
                     g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", key->choices[i], "name",
                                  key->choices[i], "focus-on-click", FALSE, "action-target",
                                  g_variant_new_string(key->choices[i]), "action-name", action,
                                  NULL));
  return row;
}

static GtkWidget *new_control(PcViewControls *self, const PcKey *key) {
  g_autofree char *action = pc_view_key_dup_action(key);
  if (pc_view_key_is_single(key))
    return g_object_new(key->type == PC_KEY_SWITCH ? GTK_TYPE_TOGGLE_BUTTON : GTK_TYPE_BUTTON,
                        "label", _(key->label), "action-name", action, NULL);
  if (key->type == PC_KEY_CHOICE && key->choice_labels == NULL)
    return new_row(self, key, action);
  GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "label", _(key->label), NULL);
  gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), fill_menu, self, NULL);
  return button;
}

static void remove_controls(PcViewControls *self) {
  while (gtk_widget_get_first_child(GTK_WIDGET(self)) != self->more)
    gtk_widget_unparent(gtk_widget_get_first_child(GTK_WIDGET(self)));
}

static void on_class_changed(PcViewControls *self) {
  gtk_menu_button_popdown(GTK_MENU_BUTTON(self->more));
  remove_controls(self);
  const PcViewClass *class = pc_view_state_get_view(self->state)->class;
  const char *const *names = class->plots_recording && self->has_recording ? NULL : class->keys;
  for (int i = 0; names != NULL && names[i] != NULL; i++) {
    const PcKey *key = pc_keys_find(pc_view_get_keys(), names[i]);
    GtkWidget *control = new_control(self, key);
    g_object_set(control, "name", key->name, "tooltip-text", _(key->help), "focus-on-click", FALSE,
                 NULL);
    gtk_widget_insert_before(control, GTK_WIDGET(self), self->more);
  }
}

static void on_scene_changed(PcViewControls *self) {
  if (self->has_recording == (pc_document_get_scene(self->document)->recording != NULL))
    return;
  self->has_recording = !self->has_recording;
  on_class_changed(self);
}

static int measure_child(GtkWidget *child, GtkOrientation orientation) {
  int natural = 0;
  gtk_widget_measure(child, orientation, -1, NULL, &natural, NULL, NULL);
  return natural;
}

static int measure_row(PcViewControls *self) {
  int width = 0;
  for (GtkWidget *control = gtk_widget_get_first_child(GTK_WIDGET(self)); control != self->more;
       control = gtk_widget_get_next_sibling(control))
    width += measure_child(control, GTK_ORIENTATION_HORIZONTAL) + SPACING;
  return width;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline) {
  PcViewControls *self = PC_VIEW_CONTROLS(widget);
  if (orientation == GTK_ORIENTATION_HORIZONTAL) {
    *minimum = measure_child(self->more, orientation);
    *natural = MAX(measure_row(self), *minimum);
    return;
  }
  *minimum = 0;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
       child = gtk_widget_get_next_sibling(child))
    *minimum = MAX(*minimum, measure_child(child, orientation));
  *natural = *minimum;
}

/* Controls keep their room in the order of the class's keys, and stand against the row's end. */
static void size_allocate(GtkWidget *widget, int width, int height, int baseline) {
  PcViewControls *self = PC_VIEW_CONTROLS(widget);
  const bool crowded = measure_row(self) > width;
  int room = width - (crowded ? measure_child(self->more, GTK_ORIENTATION_HORIZONTAL) : 0);
  gtk_widget_set_child_visible(self->more, crowded);
  for (GtkWidget *control = gtk_widget_get_first_child(widget); control != self->more;
       control = gtk_widget_get_next_sibling(control)) {
    const int needed = measure_child(control, GTK_ORIENTATION_HORIZONTAL) + SPACING;
    gtk_widget_set_child_visible(control, needed <= room);
    room -= needed <= room ? needed : 0;
  }
  int end = width;
  for (GtkWidget *child = self->more; child != NULL; child = gtk_widget_get_prev_sibling(child)) {
    if (!gtk_widget_get_child_visible(child))
      continue;
    const int size = measure_child(child, GTK_ORIENTATION_HORIZONTAL);
    const int x = gtk_widget_get_direction(widget) == GTK_TEXT_DIR_RTL ? width - end : end - size;
    gtk_widget_size_allocate(child, &(GtkAllocation){x, 0, size, height}, -1);
    end -= size + SPACING;
  }
}

GtkWidget *pc_view_controls_new(PcDocument *document, PcViewState *state) {
  PcViewControls *self = g_object_new(PC_TYPE_VIEW_CONTROLS, NULL);
  self->state = g_object_ref(state);
  self->actions = pc_view_actions_new(document, state);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "view", G_ACTION_GROUP(self->actions));
  g_signal_connect_object(state, "notify::kind", G_CALLBACK(on_class_changed), self,
                          G_CONNECT_SWAPPED);
  self->document = g_object_ref(document);
  g_signal_connect_object(document, "notify::scene", G_CALLBACK(on_scene_changed), self,
                          G_CONNECT_SWAPPED);
  on_class_changed(self);
  on_scene_changed(self);
  return GTK_WIDGET(self);
}

static void dispose(GObject *object) {
  PcViewControls *self = PC_VIEW_CONTROLS(object);
  remove_controls(self);
  g_clear_pointer(&self->more, gtk_widget_unparent);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "view", NULL);
  g_clear_object(&self->actions);
  g_clear_object(&self->state);
  if (self->document != NULL)
    g_signal_handlers_disconnect_by_data(self->document, self);
  g_clear_object(&self->document);
  G_OBJECT_CLASS(pc_view_controls_parent_class)->dispose(object);
}

static void pc_view_controls_class_init(PcViewControlsClass *class) {
  G_OBJECT_CLASS(class)->dispose = dispose;
  GTK_WIDGET_CLASS(class)->measure = measure;
  GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
}

static void pc_view_controls_init(PcViewControls *self) {
  self->more =
      g_object_new(GTK_TYPE_MENU_BUTTON, "name", "more", "label", _("More"), "tooltip-text",
                   _("The rest of this view’s controls"), "focus-on-click", FALSE, NULL);
  gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(self->more), fill_more, self, NULL);
  gtk_widget_set_parent(self->more, GTK_WIDGET(self));
}
