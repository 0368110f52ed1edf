#include "app/receiver-panel.h"

#include "app/slider.h"
#include "base/i18n.h"
#include "formats/receiver-report.h"
#include "scene/keys.h"
#include "scene/replay.h"

struct _PcReceiverPanel {
  PcPanel parent;
  GtkLabel *time, *place, *verdict, *shift;
  GtkBox *slider_box, *system_box;
  GtkGrid *effect_grid;
  GtkWidget *slider;
  GtkWidget *systems[PC_SYSTEM_COUNT], *effects[PC_EFFECT_COUNT]; /* each has "active" */
  GtkLabel *moves[PC_EFFECT_COUNT];
  bool showing;
};

G_DEFINE_FINAL_TYPE(PcReceiverPanel, pc_receiver_panel, PC_TYPE_PANEL)

static PcDocument *get_document(PcReceiverPanel *self) {
  return pc_panel_get_document(PC_PANEL(self));
}

static void set_markup(GtkLabel *label, const char *markup) {
  gtk_widget_set_visible(GTK_WIDGET(label), markup != NULL);
  if (markup != NULL && !g_str_equal(gtk_label_get_label(label), markup))
    gtk_label_set_markup(label, markup);
}

static char *dup_place(const PcRecording *recording, const PcReceiverFix *fix) {
  const PcGeodetic place = pc_geodetic_from(fix->position);
  g_autofree char *where = pc_geodetic_dup_text(place);
  const double error = pc_receiver_fix_get_errors(fix).z;
  const PcNumeral miss = pc_numeral_metres(pc_vec3_distance(fix->position, recording->position));
  return g_strdup_printf(
      _("%s\nHeight %s ± %s\n<b>%s</b> from %s"), where,
      pc_numeral_typeset(pc_numeral_measured(place.height, error / 10, 1e3, 9)).text,
      pc_numeral_in(error, (PcUnit){"m", 1}, 2).text, miss.text,
      recording->surveyed ? _("the surveyed antenna") : _("the mean of the fixes"));
}

/* As in "12 m west". Parts that are small beside the whole are left out. */
static char *dup_shift(PcVec3 shift) {
  static const char *const WAYS[3][2] = {
      {N_("east"), N_("west")}, {N_("north"), N_("south")}, {N_("up"), N_("down")}};
  GString *text = g_string_new(_("<b>The fix has moved</b>"));
  const char *separator = " ";
  for (int axis = 0; axis < 3; axis++) {
    if (fabs(shift.at[axis]) < pc_vec3_length(shift) / 5)
      continue;
    g_string_append_printf(text, "%s%s %s", separator, pc_numeral_metres(fabs(shift.at[axis])).text,
                           _(WAYS[axis][shift.at[axis] < 0]));
    separator = ", ";
  }
  return g_string_free(text, FALSE);
}

static void show_effects(PcReceiverPanel *self, const PcScene *scene) {
  for (PcEffect effect = 0; effect < PC_EFFECT_COUNT; effect++) {
    PcReceiverOptions alone = pc_receiver_options_with_all_effects(&scene->receiver);
    alone.effects[effect] = false;
    const double move = pc_vec3_length(pc_scene_find_fix_shift(scene, &alone));
    set_markup(self->moves[effect], isnan(move) ? "" : pc_numeral_metres(move).text);
    g_object_set(self->effects[effect], "active", scene->receiver.effects[effect], NULL);
  }
  const PcVec3 shift = pc_scene_find_fix_shift(scene, &scene->receiver);
  g_autofree char *text = pc_vec3_length(shift) > 0 ? dup_shift(shift) : NULL;
  set_markup(self->shift, text);
}

static void show_scene(PcReceiverPanel *self) {
  const PcScene *scene = pc_document_get_scene(get_document(self));
  gtk_widget_set_visible(GTK_WIDGET(self), scene->recording != NULL);
  if (scene->recording == NULL)
    return;
  PcReceiverFix fix;
  pc_scene_find_receiver_fix(scene, &scene->receiver, &fix);
  g_autofree char *place = fix.reason == NULL ? dup_place(scene->recording, &fix) : NULL;
  g_autofree char *verdict = pc_receiver_fix_dup_verdict(&fix);
  self->showing = true;
  gtk_label_set_text(self->time, pc_gps_time_print(fix.time).text);
  pc_slider_show_count(self->slider, scene->epoch, pc_recording_count_epochs(scene->recording));
  set_markup(self->place, place);
  gtk_label_set_text(self->verdict, verdict);
  for (PcSystem system = 0; system < PC_SYSTEM_COUNT; system++) {
    gtk_widget_set_visible(self->systems[system],
                           pc_recording_has_system(scene->recording, system));
    g_object_set(self->systems[system], "active", scene->receiver.systems[system], NULL);
  }
  show_effects(self, scene);
  self->showing = false;
}

static bool is_active(GtkWidget *widget) {
  gboolean active = FALSE;
  g_object_get(widget, "active", &active, NULL);
  return active;
}

static void on_switched(PcReceiverPanel *self) {
  if (self->showing)
    return;
  PcScene *edited = pc_scene_copy(pc_document_get_scene(get_document(self)));
  for (PcSystem system = 0; system < PC_SYSTEM_COUNT; system++)
    edited->receiver.systems[system] = is_active(self->systems[system]);
  for (PcEffect effect = 0; effect < PC_EFFECT_COUNT; effect++)
    edited->receiver.effects[effect] = is_active(self->effects[effect]);
  if (!pc_document_edit(get_document(self), edited))
    show_scene(self);
}

static void begin_sliding(void *self) {
  pc_document_begin_drag(get_document(self), -1);
}

static void slide_to(void *self, double value) {
  const PcScene *scene = pc_document_get_scene(get_document(self));
  if (scene->recording == NULL || scene->epoch == (int)value)
    return;
  PcScene *edited = pc_scene_copy(scene);
  edited->epoch = (int)value;
  pc_document_edit(get_document(self), edited);
}

static void end_sliding(void *self) {
  pc_document_end_drag(get_document(self));
}

static void add_effect(PcReceiverPanel *self, PcEffect effect) {
  const PcKey *key = pc_keys_find(pc_group_get_keys(PC_GROUP_RECEIVER), PC_EFFECT_NAMES[effect]);
  g_autofree char *name = g_strconcat("receiver.", key->name, NULL);
  self->effects[effect] =
      g_object_new(GTK_TYPE_SWITCH, "name", name, "valign", GTK_ALIGN_CENTER, NULL);
  self->moves[effect] = g_object_new(GTK_TYPE_LABEL, "xalign", 1.0F, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self->moves[effect]), "numeric");
  GtkWidget *const cells[] = {self->effects[effect],
                              g_object_new(GTK_TYPE_LABEL, "label", _(key->label), "xalign", 0.0F,
                                           "mnemonic-widget", self->effects[effect], NULL),
                              GTK_WIDGET(self->moves[effect])};
  for (int column = 0; column < (int)G_N_ELEMENTS(cells); column++) {
    gtk_widget_set_tooltip_text(cells[column], _(key->help));
    gtk_grid_attach(self->effect_grid, cells[column], column, 1 + (int)effect, 1, 1);
  }
  g_signal_connect_swapped(self->effects[effect], "notify::active", G_CALLBACK(on_switched), self);
}

static void constructed(GObject *object) {
  static const PcSliderActions ACTIONS = {begin_sliding, slide_to, end_sliding};
  PcReceiverPanel *self = PC_RECEIVER_PANEL(object);
  G_OBJECT_CLASS(pc_receiver_panel_parent_class)->constructed(object);
  self->slider = pc_slider_new("receiver.epoch", _("Epoch"), 0, &ACTIONS, self);
  gtk_box_append(self->slider_box, self->slider);
  for (PcSystem system = 0; system < PC_SYSTEM_COUNT; system++) {
    g_autofree char *name = g_strconcat("receiver.", PC_SYSTEM_NAMES[system], NULL);
    self->systems[system] = g_object_new(GTK_TYPE_CHECK_BUTTON, "label",
                                         pc_system_get_label(system), "name", name, NULL);
    gtk_box_append(self->system_box, self->systems[system]);
    g_signal_connect_swapped(self->systems[system], "toggled", G_CALLBACK(on_switched), self);
  }
  for (PcEffect effect = 0; effect < PC_EFFECT_COUNT; effect++)
    add_effect(self, effect);
  g_signal_connect_object(get_document(self), "notify::scene", G_CALLBACK(show_scene), self,
                          G_CONNECT_SWAPPED);
  show_scene(self);
}

static void pc_receiver_panel_class_init(PcReceiverPanelClass *class) {
  G_OBJECT_CLASS(class)->constructed = constructed;
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget,
                                              "/org/pastcone/Pastcone/ui/receiver-panel.ui");
  gtk_widget_class_bind_template_child(widget, PcReceiverPanel, time);
  gtk_widget_class_bind_template_child(widget, PcReceiverPanel, place);
  gtk_widget_class_bind_template_child(widget, PcReceiverPanel, verdict);
  gtk_widget_class_bind_template_child(widget, PcReceiverPanel, shift);
  gtk_widget_class_bind_template_child(widget, PcReceiverPanel, slider_box);
  gtk_widget_class_bind_template_child(widget, PcReceiverPanel, system_box);
  gtk_widget_class_bind_template_child(widget, PcReceiverPanel, effect_grid);
}

static void pc_receiver_panel_init(PcReceiverPanel *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
