#include "app/slider.h"

#include "base/quantity.h"

#include <math.h>

static const double STEPS = 200;

typedef struct {
  GtkRange *range;
  double limit;
  const PcSliderActions *actions;
  void *data;
  bool held, counts;
} State;

/* The range holds still while the slider is held. */
void pc_slider_show(GtkWidget *slider, double value) {
  const State *state = g_object_get_data(G_OBJECT(slider), "state");
  GtkAdjustment *range = gtk_range_get_adjustment(state->range);
  double high = state->limit > 0 ? state->limit : gtk_adjustment_get_upper(range);
  if (state->limit == 0 && !state->held && value != 0 &&
      (fabs(value) > 0.9 * high || fabs(value) < 0.1 * high))
    high = pc_round_step(2 * fabs(value));
  const bool both_ways =
      state->limit > 0 || value < 0 || (state->held && gtk_adjustment_get_lower(range) < 0);
  const double step = pc_round_step(high / STEPS);
  gtk_adjustment_configure(range, value, both_ways ? -high : 0, high, step, 10 * step, 0);
}

void pc_slider_show_count(GtkWidget *slider, int value, int count) {
  State *state = g_object_get_data(G_OBJECT(slider), "state");
  state->counts = true;
  gtk_adjustment_configure(gtk_range_get_adjustment(state->range), value, 1, count, 1, 10, 0);
}

static gboolean on_slid(State *state, GtkScrollType scroll, double value) {
  GtkAdjustment *range = gtk_range_get_adjustment(state->range);
  const double allowed =
      CLAMP(value, gtk_adjustment_get_lower(range), gtk_adjustment_get_upper(range));
  if (!state->held)
    state->actions->begin(state->data);
  state->actions->set(state->data,
                      pc_round_to_step(allowed, gtk_adjustment_get_step_increment(range)));
  if (!state->held)
    state->actions->end(state->data);
  return TRUE;
}

/* A GtkRange does not say when it is taken or let go, but its events do. */
static gboolean on_event(State *state, GdkEvent *event) {
  const GdkEventType type = gdk_event_get_event_type(event);
  if (!state->held && (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)) {
    state->held = true;
    state->actions->begin(state->data);
  } else if (state->held &&
             (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL)) {
    state->held = false;
    state->actions->end(state->data);
    if (!state->counts)
      pc_slider_show(GTK_WIDGET(state->range), gtk_range_get_value(state->range));
  }
  return FALSE;
}

GtkWidget *pc_slider_new(const char *name, const char *label, double limit,
                         const PcSliderActions *actions, void *data) {
  GtkWidget *slider = g_object_new(GTK_TYPE_SCALE, "name", name, "has-origin", limit == 0,
                                   "focus-on-click", FALSE, "hexpand", TRUE, NULL);
  State *state = g_memdup2(&(State){GTK_RANGE(slider), limit, actions, data}, sizeof(State));
  g_object_set_data_full(G_OBJECT(slider), "state", state, g_free);
  gtk_range_set_range(state->range, 0, 1);
  gtk_accessible_update_property(GTK_ACCESSIBLE(slider), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
  GtkEventController *events = gtk_event_controller_legacy_new();
  gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller(slider, events);
  g_signal_connect_swapped(events, "event", G_CALLBACK(on_event), state);
  g_signal_connect_swapped(slider, "change-value", G_CALLBACK(on_slid), state);
  return slider;
}
