#include "app/window-private.h"

#include "app/fix-panel.h"
#include "app/preferences.h"
#include "app/properties.h"
#include "app/readings-view.h"
#include "app/shortcuts.h"
#include "app/sidebar.h"
#include "app/style.h"
#include "app/time-bar.h"
#include "app/view-switcher.h"
#include "scene/replay.h"

G_DEFINE_FINAL_TYPE(PcWindow, pc_window, ADW_TYPE_APPLICATION_WINDOW)

enum {
  PROP_READINGS_HEIGHT = 1,
  N_PROPS
};
static GParamSpec *properties[N_PROPS];

/* Of a window that has room for the sidebar, a lesson and two pictures of 500 pixels. */
enum {
  ROOMY_WIDTH = 1540
};

PcWindow *pc_window_new(GtkApplication *application) {
  PcWindow *self = g_object_new(PC_TYPE_WINDOW, "application", application, NULL);
  g_action_group_activate_action(G_ACTION_GROUP(self), "example",
                                 g_variant_new_string("paper-schwarzschild.pastcone"));
  return self;
}

PcDocument *pc_window_get_document(PcWindow *self) {
  return self->document;
}

PcPlayer *pc_window_get_player(PcWindow *self) {
  return self->player;
}

PcViewState *pc_window_get_view_state(PcWindow *self) {
  return self->view_state;
}

PcCanvas *pc_window_get_canvas(PcWindow *self) {
  return self->canvas;
}

PcCanvas *pc_window_get_second_canvas(PcWindow *self) {
  return self->second_pane != NULL ? pc_pane_get_canvas(self->second_pane) : NULL;
}

static char *dup_name(PcWindow *self, const char *title, gboolean modified) {
  return g_strconcat(modified ? "• " : "", title, NULL);
}

/* This binding is not in the template, as GTK 4.8 warns when it destroys a template that binds a
 * property of its own widget. */
static gboolean name_to_title(GBinding *binding, const GValue *name, GValue *title, void *data) {
  g_value_take_string(title, g_strconcat(g_value_get_string(name), " – Pastcone", NULL));
  return TRUE;
}

/* A panel that hides must not keep the keyboard. */
static void focus_canvas(PcWindow *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
}

/* A presentation has only the picture, and what a lesson's step needs. */
static void show_panels(PcWindow *self) {
  const PcStep *step = pc_lesson_panel_get_step(self->lesson_panel);
  const bool presenting = pc_view_state_is_presenting(self->view_state);
  gtk_widget_set_visible(self->sidebar_bin,
                         !presenting || (step != NULL && pc_step_find_needs(step).sidebar));
  gtk_widget_set_visible(self->readings, !presenting || step != NULL);
}

/* Details that a step has turned on go off again with it. */
static void on_step_turned(PcWindow *self) {
  const PcStep *step = pc_lesson_panel_get_step(self->lesson_panel);
  const PcStepNeeds needs = step != NULL ? pc_step_find_needs(step) : (PcStepNeeds){0};
  const bool chosen = pc_view_state_is_detailed(self->view_state) && !self->lesson_detailed;
  self->lesson_detailed = needs.details && !chosen;
  g_object_set(self->view_state, "detailed", needs.details || chosen, NULL);
  if (needs.sidebar)
    gtk_widget_show(self->sidebar);
  pc_sidebar_set_inviting(PC_SIDEBAR(self->sidebar), step == NULL);
  show_panels(self);
}

static void on_presenting(PcWindow *self) {
  const bool presenting = pc_view_state_is_presenting(self->view_state);
  pc_widget_set_css_class(GTK_WIDGET(self), "presenting", presenting);
  show_panels(self);
  focus_canvas(self);
  if (presenting)
    gtk_window_fullscreen(GTK_WINDOW(self));
  else
    gtk_window_unfullscreen(GTK_WINDOW(self));
}

/* Beside a lesson, two pictures would be too narrow to read, so the sidebar makes way for them.
 * That is not the user's choice, and is not remembered. */
static void make_room(PcWindow *self) {
  int width = gtk_widget_get_width(GTK_WIDGET(self));
  if (width == 0)
    g_object_get(self, "default-width", &width, NULL);
  const bool crowded = self->second_pane != NULL && width < ROOMY_WIDTH &&
                       gtk_widget_get_visible(GTK_WIDGET(self->lesson_panel));
  if (crowded == self->crowded)
    return;
  self->crowded = crowded;
  if (crowded) {
    self->had_sidebar = gtk_widget_get_visible(self->sidebar);
    g_settings_unbind(self->sidebar, "visible");
    gtk_widget_hide(self->sidebar);
  } else {
    gtk_widget_set_visible(self->sidebar, self->had_sidebar);
    pc_preferences_bind("show-sidebar", self->sidebar, "visible");
  }
}

/* The second pane exists only while it shows, so that nothing is computed for a hidden picture. */
static void on_paired(PcWindow *self) {
  PcViewState *beside = pc_view_state_get_beside(self->view_state);
  if (beside != NULL && self->second_pane == NULL) {
    self->second_pane = pc_pane_new_second(self->document, self->player, beside);
    gtk_box_append(self->panes, GTK_WIDGET(self->second_pane));
  } else if (beside == NULL && self->second_pane != NULL) {
    focus_canvas(self);
    gtk_box_remove(self->panes, GTK_WIDGET(g_steal_pointer(&self->second_pane)));
  }
  make_room(self);
}

static void on_lesson_finished(PcWindow *self) {
  g_action_group_activate_action(G_ACTION_GROUP(self), "gallery", NULL);
}

/* The divider is remembered by the height below it, which stays the same in a window of any size.
 * Until the user drags it, GtkPaned gives the readings the height that they request. */
static void set_readings_height(PcWindow *self, int height) {
  if (!gtk_widget_get_realized(GTK_WIDGET(self)))
    gtk_widget_set_size_request(self->readings, -1, height);
  if (height == self->readings_height)
    return;
  self->readings_height = height;
  g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_READINGS_HEIGHT]);
}

static void on_divider_moved(PcWindow *self) {
  gboolean dragged = FALSE;
  int bottom = 0;
  g_object_get(self->paned, "position-set", &dragged, "max-position", &bottom, NULL);
  if (!dragged)
    return;
  gtk_widget_set_size_request(self->readings, -1, -1);
  set_readings_height(self, MAX(bottom - gtk_paned_get_position(self->paned), 0));
}

bool pc_window_recover(PcWindow *self) {
  const bool recovered = pc_autosave_restore(self->autosave);
  if (recovered)
    pc_window_show_toast(self,
                         _("Pastcone was stopped with this work unsaved, and has recovered it"));
  return recovered;
}

/* A button with only an icon takes its name from its tooltip, for screen readers. */
static void name_buttons(GtkWidget *widget) {
  const char *tip = gtk_widget_get_tooltip_text(widget);
  if (tip != NULL &&
      ((GTK_IS_BUTTON(widget) && gtk_button_get_label(GTK_BUTTON(widget)) == NULL) ||
       (GTK_IS_MENU_BUTTON(widget) && gtk_menu_button_get_label(GTK_MENU_BUTTON(widget)) == NULL) ||
       GTK_IS_DROP_DOWN(widget) || GTK_IS_RANGE(widget) || GTK_IS_ENTRY(widget)))
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, tip, -1);
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
       child = gtk_widget_get_next_sibling(child))
    name_buttons(child);
}

static gboolean close_request(GtkWindow *window) {
  /* Leaving an entry submits what was typed in it. */
  gtk_window_set_focus(window, NULL);
  return pc_window_guard_closing(PC_WINDOW(window)) ||
         GTK_WINDOW_CLASS(pc_window_parent_class)->close_request(window);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  if (id == PROP_READINGS_HEIGHT)
    g_value_set_int(value, PC_WINDOW(object)->readings_height);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  if (id == PROP_READINGS_HEIGHT)
    set_readings_height(PC_WINDOW(object), g_value_get_int(value));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
}

static void constructed(GObject *object) {
  PcWindow *self = PC_WINDOW(object);
  G_OBJECT_CLASS(pc_window_parent_class)->constructed(object);
  pc_preferences_bind("window-width", self, "default-width");
  pc_preferences_bind("window-height", self, "default-height");
  pc_preferences_bind("window-maximized", self, "maximized");
  pc_preferences_bind("show-details", self->view_state, "detailed");
  g_autoptr(GAction) redshift =
      g_settings_create_action(pc_preferences_get_settings(), "show-redshift");
  g_action_map_add_action(G_ACTION_MAP(self), redshift);
  pc_preferences_bind("readings-height", self, "readings-height");
  pc_preferences_bind("show-sidebar", self->sidebar, "visible");
}

/* A window's group of actions can outlive it, and a GPropertyAction keeps its object alive. */
static void remove_actions(PcWindow *self) {
  g_auto(GStrv) names = g_action_group_list_actions(G_ACTION_GROUP(self));
  for (char **name = names; *name != NULL; name++)
    g_action_map_remove_action(G_ACTION_MAP(self), *name);
}

static void dispose(GObject *object) {
  PcWindow *self = PC_WINDOW(object);
  g_clear_handle_id(&self->toast_timer, g_source_remove);
  pc_window_cancel_import(self);
  if (self->document != NULL) {
    pc_player_set_play(self->player, PC_PLAY_PAUSED);
    g_signal_handlers_disconnect_by_data(self->document, self);
    remove_actions(self);
  }
  g_clear_pointer(&self->autosave, pc_autosave_free);
  g_clear_pointer(&self->next_scene, pc_scene_free);
  g_clear_pointer(&self->next_path, g_free);
  g_clear_pointer(&self->next_readings, g_free);
  g_clear_pointer(&self->next_lesson, pc_lesson_free);
  G_OBJECT_CLASS(pc_window_parent_class)->dispose(object);
}

static void pc_window_class_init(PcWindowClass *class) {
  GObjectClass *object = G_OBJECT_CLASS(class);
  object->get_property = get_property;
  object->set_property = set_property;
  object->constructed = constructed;
  object->dispose = dispose;
  GTK_WINDOW_CLASS(class)->close_request = close_request;

  properties[PROP_READINGS_HEIGHT] =
      g_param_spec_int("readings-height", NULL, NULL, 0, G_MAXINT, 0, PC_PARAM_READWRITE);
  g_object_class_install_properties(object, N_PROPS, properties);

  g_type_ensure(PC_TYPE_DOCUMENT);
  g_type_ensure(PC_TYPE_FIX_PANEL);
  g_type_ensure(PC_TYPE_LESSON_PANEL);
  g_type_ensure(PC_TYPE_PANE);
  g_type_ensure(PC_TYPE_PLAYER);
  g_type_ensure(PC_TYPE_READINGS_VIEW);
  g_type_ensure(PC_TYPE_SAMPLES_PANEL);
  g_type_ensure(PC_TYPE_SIDEBAR);
  g_type_ensure(PC_TYPE_TIME_BAR);
  g_type_ensure(PC_TYPE_VIEW_STATE);
  g_type_ensure(PC_TYPE_VIEW_SWITCHER);

  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget, "/org/pastcone/Pastcone/ui/window.ui");
  gtk_widget_class_bind_template_child(widget, PcWindow, document);
  gtk_widget_class_bind_template_child(widget, PcWindow, player);
  gtk_widget_class_bind_template_child(widget, PcWindow, view_state);
  gtk_widget_class_bind_template_child(widget, PcWindow, pane);
  gtk_widget_class_bind_template_child(widget, PcWindow, lesson_panel);
  gtk_widget_class_bind_template_child(widget, PcWindow, samples_panel);
  gtk_widget_class_bind_template_child(widget, PcWindow, sidebar);
  gtk_widget_class_bind_template_child(widget, PcWindow, sidebar_bin);
  gtk_widget_class_bind_template_child(widget, PcWindow, fix_panel);
  gtk_widget_class_bind_template_child(widget, PcWindow, readings);
  gtk_widget_class_bind_template_child(widget, PcWindow, panes);
  gtk_widget_class_bind_template_child(widget, PcWindow, paned);
  gtk_widget_class_bind_template_child(widget, PcWindow, name);
  gtk_widget_class_bind_template_child(widget, PcWindow, toasts);
  gtk_widget_class_bind_template_child(widget, PcWindow, recent);
  gtk_widget_class_bind_template_callback(widget, dup_name);
  gtk_widget_class_bind_template_callback(widget, focus_canvas);
  gtk_widget_class_bind_template_callback(widget, on_presenting);
  gtk_widget_class_bind_template_callback(widget, on_lesson_finished);
  gtk_widget_class_bind_template_callback(widget, on_divider_moved);
  gtk_widget_class_bind_template_callback(widget, on_paired);
  gtk_widget_class_bind_template_callback(widget, make_room);
  gtk_widget_class_bind_template_callback(widget, on_step_turned);
  gtk_widget_class_bind_template_callback(widget, pc_window_show_refusal);
  gtk_widget_class_bind_template_callback(widget, pc_window_offer_undo);
}

/* In a window of its own, so that the recording and its file stay as they are. */
static void copy_epoch(GSimpleAction *action, GVariant *unused, void *data) {
  PcWindow *self = data;
  PcScene *copy = pc_scene_copy(pc_document_get_scene(self->document));
  pc_scene_drop_recording(copy);
  PcWindow *other = pc_window_new(gtk_window_get_application(GTK_WINDOW(self)));
  pc_document_open(other->document, copy, NULL);
  gtk_window_present(GTK_WINDOW(other));
}

static void pc_window_init(PcWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->canvas = pc_pane_get_canvas(self->pane);
  g_object_bind_property_full(self->name, "label", self, "title", G_BINDING_SYNC_CREATE,
                              name_to_title, NULL, NULL, NULL);
  pc_window_add_actions(self);
  pc_window_add_file_actions(self);
  pc_window_add_import_actions(self);
  pc_window_add_station_actions(self);
  g_action_map_add_action_entries(G_ACTION_MAP(self), &(GActionEntry){"copy-epoch", copy_epoch}, 1,
                                  self);
  pc_window_add_export_actions(self);
  pc_window_add_view_actions(self);
  pc_shortcuts_add(GTK_WIDGET(self));
  pc_window_direct_keyboard(self);
  name_buttons(GTK_WIDGET(self));
  self->autosave = pc_autosave_new(self->document);
  gtk_window_set_focus(GTK_WINDOW(self), GTK_WIDGET(self->canvas));
}
