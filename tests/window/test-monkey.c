/* Seeded random actions on the real window. Any warning of GTK's is fatal. `-m slow` takes 2,000.
 */
#include "driver.h"

#include "figure/view-keys.h"
#include "scene/edits.h"
#include "scene/keys.h"

#include <dlfcn.h>
#include <malloc.h>

static const char *const ACTIONS[] = {"view::spacetime",
                                      "view::space",
                                      "view::sky",
                                      "view::map",
                                      "view::track",
                                      "view::grid",
                                      "view::field",
                                      "side-by-side",
                                      "step(-1)",
                                      "run(-1)",
                                      "reset",
                                      "whole-cone",
                                      "undo",
                                      "undo",
                                      "redo",
                                      "remove-pulsar",
                                      "circular-orbit",
                                      "zero-clocks",
                                      "list-images",
                                      "select-next(1)",
                                      "camera::close",
                                      "run-or-pause",
                                      "step(1)",
                                      "stop-solving",
                                      "sidebar",
                                      "new",
                                      "lesson-next",
                                      "lesson::lessons/mirror.lesson",
                                      "example::paper-minkowski.pastcone",
                                      "example::paper-schwarzschild.pastcone",
                                      "example::lensing-kerr.pastcone",
                                      "example::satellites.pastcone",
                                      "example::real-receiver.pastcone",
                                      "example::spacetimes/rotating-frame.pastcone",
                                      "example::earth-orbit.pastcone",
                                      "example::tripod.pastcone",
                                      "copy-readings"};

static void tell_sanitiser(const char *function) {
  void (*call)(void) = NULL;
  *(void **)&call = dlsym(dlopen(NULL, RTLD_LAZY), function);
  if (call != NULL)
    call();
}

/* If a window has shown a tooltip, GTK 4.8 makes a new GtkActionMuxer for it while destroying it,
 * and never frees that. So what is allocated during this one call is excused. */
static void close_window(PcWindow *window) {
  tell_sanitiser("__lsan_disable");
  gtk_window_destroy(GTK_WINDOW(window));
  tell_sanitiser("__lsan_enable");
}

static void answer_dialogs(void) {
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  for (const GList *item = windows; item != NULL; item = item->next) {
    if (g_str_equal(G_OBJECT_TYPE_NAME(item->data), "PcImagesDialog")) {
      spin(50); /* so that some searches end, and others are cancelled */
      gtk_window_destroy(item->data);
      return;
    }

    if (!ADW_IS_MESSAGE_DIALOG(item->data) || !gtk_widget_get_visible(item->data))
      continue;
    adw_message_dialog_response(
        item->data, adw_message_dialog_has_response(item->data, "discard") ? "discard" : "close");
    gtk_window_destroy(item->data);
    return;
  }
}

static void drag_something(PcWindow *window, GRand *random) {
  const PcFigure *figure = pc_canvas_get_figure(pc_window_get_canvas(window));
  PcSpot spot = {200, 300};
  if (figure != NULL && figure->handles->len > 0 && g_rand_int_range(random, 0, 4) > 0)
    spot = g_array_index(figure->handles, PcHandle,
                         g_rand_int_range(random, 0, (int)figure->handles->len))
               .from;
  const graphene_point_t from =
      on_screen(pc_window_get_canvas(window), CLAMP(spot.x, 70, 560), CLAMP(spot.y, 110, 440));
  const int dx = g_rand_int_range(random, -60, 60);
  const int dy = g_rand_int_range(random, -60, 60);
  const bool control = g_rand_int_range(random, 0, 3) == 0;
  xdotool("mousemove %d %d %s mousedown 1 mousemove_relative -- %d %d sleep 0.03 "
          "mousemove_relative -- %d %d mouseup 1 %s",
          (int)from.x, (int)from.y, control ? "keydown ctrl" : "", dx / 2, dy / 2, dx / 2, dy / 2,
          control ? "keyup ctrl" : "");
}

/* Gives any switch or choice of either view a value at random, whether or not it is offered. */
static void change_a_key(PcWindow *window, GRand *random) {
  PcViewState *state = pc_window_get_view_state(window);
  if (pc_view_state_get_beside(state) != NULL && g_rand_boolean(random))
    state = pc_view_state_get_beside(state);
  guint count = 0;
  g_autofree GParamSpec **specs = g_object_class_list_properties(G_OBJECT_GET_CLASS(state), &count);
  const GParamSpec *spec = specs[g_rand_int_range(random, 0, (int)count)];
  if (G_IS_PARAM_SPEC_ENUM(spec))
    g_object_set(state, spec->name,
                 g_rand_int_range(random, 0, (int)G_PARAM_SPEC_ENUM(spec)->enum_class->n_values),
                 NULL);
  else if (G_IS_PARAM_SPEC_BOOLEAN(spec) && !g_str_equal(spec->name, "presenting"))
    g_object_set(state, spec->name, g_rand_boolean(random), NULL);
  else if (g_str_equal(spec->name, "pulsar"))
    g_object_set(state, "pulsar", g_rand_int_range(random, PC_PICK_EVENT, 6), NULL);
  else if (g_str_equal(spec->name, "lines"))
    g_object_set(state, "lines", (guint64)g_rand_int_range(random, 0, 64), NULL);
}

static void switch_metric(PcWindow *window, GRand *random) {
  PcScene *edited = pc_scene_copy(scene_in(window));
  const char *const *names = pc_keys_find(pc_spacetime_get_keys(), "metric")->choices;
  const char *name = names[g_rand_int_range(random, 0, g_strv_length((char **)names))];
  pc_scene_switch_metric(edited, name);
  if (pc_spacetime_lacks_table(&edited->spacetime))
    pc_scene_switch_metric(edited, "minkowski");
  pc_document_edit(pc_window_get_document(window), edited);
}

static void change_the_receiver(PcWindow *window, GRand *random) {
  static const char *const CONTROLS[] = {"receiver.rotation", "receiver.ionosphere",
                                         "receiver.gps",      "receiver.galileo",
                                         "receiver.epoch",    "receiver.epoch"};
  GtkWidget *control =
      find_widget(window, CONTROLS[g_rand_int_range(random, 0, G_N_ELEMENTS(CONTROLS))]);
  const int epoch = g_rand_int_range(random, 1, 13);
  if (GTK_IS_RANGE(control))
    g_signal_emit_by_name(control, "change-value", GTK_SCROLL_JUMP, (double)epoch, &(gboolean){0});
  else if (control != NULL)
    gtk_widget_activate(control);
}

static void export_something(PcWindow *window, GRand *random) {
  int count = 0;
  while (PC_EXPORT_FORMATS[count])
    count++;
  g_autofree char *name =
      g_strconcat("monkey.", PC_EXPORT_FORMATS[g_rand_int_range(random, 0, count)]->suffix, NULL);
  g_autofree char *path = scratch_path(name);
  pc_window_export(
      window, &(PcExport){pc_view_usual(), 96, 64, g_str_has_suffix(name, "gif") ? 2 : 0}, path);
}

static void act(PcWindow **window, GRand *random) {
  const int roll = g_rand_int_range(random, 0, 100);
  if (roll % 2 == 0 && scene_in(*window)->recording != NULL) {
    change_the_receiver(*window, random);
  } else if (roll < 20) {
    drag_something(*window, random);
  } else if (roll < 27) {
    switch_metric(*window, random);
  } else if (roll < 30) {
    export_something(*window, random);
  } else if (roll < 33 && !pc_scene_has_far_pulsars(scene_in(*window))) {
    activate_on_window(*window, "add-pulsar");
  } else if (roll >= 33 && roll < 53) {
    change_a_key(*window, random);
  } else if (roll == 99) {
    switch_metric(*window, random);
    spin(20);
    close_window(*window);
    *window = open_window();
  } else {
    activate_on_window(*window, ACTIONS[g_rand_int_range(random, 0, G_N_ELEMENTS(ACTIONS))]);
  }
  answer_dialogs();
}

/* What shows must be of the present scene, or be marked as stale. */
static void check_freshness(PcWindow *window) {
  PcDocument *document = pc_window_get_document(window);
  const PcSolution *solution = pc_document_get_solution(document);
  if (pc_document_get_phase(document) == PC_PHASE_SOLVED) {
    g_assert_true(pc_scenes_equal(solution->scene, scene_in(window)));
  } else if (solution != NULL && !pc_document_is_stale(document) &&
             !pc_document_is_dragging(document)) {
    PcScene draft = *solution->scene;
    draft.settings = scene_in(window)->settings;
    g_assert_true(pc_scenes_equal(&draft, scene_in(window)));
  }
}

/* The bytes in use with a fresh window, once all work has ended. */
static double settle(PcWindow **window) {
  close_window(*window);
  wait_until(!pc_exports_are_running());
  *window = open_window();
  spin(1000);
  const struct mallinfo2 heap = mallinfo2();
  return (double)(heap.uordblks + heap.hblkhd);
}

/* Fonts, shaders and icons are loaded on first use, and kept. */
static void use_everything_once(PcWindow *window, GRand *random) {
  for (size_t i = 0; i < G_N_ELEMENTS(ACTIONS); i++) {
    activate_on_window(window, ACTIONS[i]);
    answer_dialogs();
    if (i % 2 == 0)
      export_something(window, random);
    spin(120);
  }
}

static void random_actions_break_nothing(void) {
  const int count = g_test_slow() ? 2000 : 100;
  g_autoptr(GRand) random = g_rand_new_with_seed(7);
  PcWindow *window = open_window();
  double heap[4];
  use_everything_once(window, random);
  for (size_t quarter = 0; quarter < G_N_ELEMENTS(heap); quarter++) {
    for (int i = 0; i < count / 4; i++) {
      act(&window, random);
      spin(g_rand_int_range(random, 1, 60));
      check_freshness(window);
    }
    heap[quarter] = settle(&window) / 1e6;
    g_test_message("the heap holds %.1f MB", heap[quarter]);
  }
  g_assert_cmpfloat(heap[3] - heap[0], <, 10);
  close_window(window);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  start_application();
  add_case(random_actions_break_nothing);
  return g_test_run();
}
