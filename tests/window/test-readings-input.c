/* Readings as input: sliding and typing one, and opening a file of them.
 *
 * Most cases have three pulsars on the unit circle in z = 0, and a fourth at height h on its axis.
 * If the three all read τ, the event is on that axis at t = τ + √(1 + z²). Below the fourth, that
 * one reads τ₄ = t − (h − z), so with u = τ₄ − τ + h the event is at z = (u − 1/u)/2. */
#include "driver.h"

#include "app/reading-editor.h"
#include "app/samples-panel.h"
#include "scene/edits.h"

static const char RING[] = "[pulsar 1]\nposition = 1 0 0\n[pulsar 2]\nposition = -0.6 0.8 0\n"
                           "[pulsar 3]\nposition = -0.6 -0.8 0\n[pulsar 4]\nposition = 0 0 2\n";

/* No event fits the last sample, whose fourth emission lies in the future of the others. */
static const char RING_READINGS[] = "sample,pulsar,tau,sigma\n"
                                    "a,1,-1,0.001\na,2,-1,0.001\na,3,-1,0.001\na,4,-1,0.001\n"
                                    "b,1,0,0.001\nb,2,0,0.001\nb,3,0,0.001\nb,4,-0.75,0.001\n"
                                    "c,1,1,0.001\nc,2,1,0.001\nc,3,1,0.001\nc,4,-0.5,0.001\n"
                                    "d,1,1,0.001\nd,2,1,0.001\nd,3,1,0.001\nd,4,9,0.001\n";

static PcEvent on_axis(double ring, double fourth, double height) {
  const double u = fourth - ring + height;
  return (PcEvent){ring + (u + 1 / u) / 2, pc_vec3(0, 0, (u - 1 / u) / 2)};
}

static bool is_at(PcWindow *window, PcEvent expected) {
  const PcEvent event = scene_in(window)->event;
  return hypot(event.t - expected.t, pc_vec3_distance(event.position, expected.position)) <= 1e-8;
}

static double flat_reading(PcWindow *window, int pulsar) {
  const PcScene *scene = scene_in(window);
  return scene->event.t -
         pc_vec3_distance(scene->event.position, pc_scene_get_pulsar(scene, pulsar)->position);
}

static bool is_modified(PcWindow *window) {
  return pc_document_is_modified(pc_window_get_document(window));
}

static PcWindow *open_scene(PcScene *scene) {
  PcWindow *window = open_window();
  pc_document_open(pc_window_get_document(window), scene, NULL);
  wait_until_still(window);
  return window;
}

static GtkWidget *find_nth(GtkWidget *root, const char *name, int *skip) {
  if (g_str_equal(gtk_widget_get_name(root), name) && gtk_widget_get_mapped(root) && (*skip)-- == 0)
    return root;
  GtkWidget *found = NULL;
  for (GtkWidget *child = gtk_widget_get_first_child(root); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling(child))
    found = find_nth(child, name, skip);
  return found;
}

static GtkWidget *find_cell(PcWindow *window, int pulsar) {
  return find_nth(GTK_WIDGET(window), "tau", &pulsar);
}

static graphene_point_t middle_of(GtkWidget *widget) {
  return on_screen(widget, gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0);
}

/* Waits until the event has caught up. */
static PcReadingInput *input_in(PcWindow *window) {
  wait_until(find_widget(window, "PcReadingEditor") != NULL);
  PcReadingInput *input =
      pc_reading_editor_get_input(PC_READING_EDITOR(find_widget(window, "PcReadingEditor")));
  wait_until(!pc_reading_input_is_busy(input));
  return input;
}

static void type_reading(PcWindow *window, const char *text) {
  xdotool("type -- '%s'", text);
  xdotool("key Return");
  input_in(window);
}

static PcSampleList *samples_in(PcWindow *window) {
  wait_until(find_widget(window, "PcSamplesPanel") != NULL);
  return pc_samples_panel_get_samples(PC_SAMPLES_PANEL(find_widget(window, "PcSamplesPanel")));
}

static void open_readings(PcWindow *window, const char *name, const char *text) {
  g_autofree char *path = write_scratch(name, text, -1);
  pc_window_open_paths(window, (const char *[]){path, NULL});
}

static void a_typed_reading_moves_the_event_or_is_refused_with_a_reason(void) {
  PcWindow *window = open_scene(parse_scene(RING));
  g_assert_null(find_widget(window, "PcReadingEditor"));
  click(find_cell(window, 3));
  input_in(window);
  g_assert_nonnull(find_widget(window, "The event moves so that pulsars 1, 2 and 3 keep"));
  g_assert_false(is_modified(window));
  type_reading(window, "-1");
  g_assert_true(is_at(window, (PcEvent){0.25, pc_vec3(0, 0, 0.75)}));

  type_reading(window, "-3.5");
  assert_contains(pc_reading_input_get_problem(input_in(window)), "infinity");
  g_assert_nonnull(find_widget(window, "The reading of pulsar 4 can go only as far as −"));
  type_reading(window, "soon");
  g_assert_true(gtk_widget_has_css_class(find_widget(window, "reading"), "error"));
  g_assert_true(is_at(window, on_axis(-1, -1, 2)));

  type_reading(window, "-2.5");
  g_assert_true(is_at(window, on_axis(-1, -2.5, 2)));
  xdotool("key ctrl+z");
  g_assert_true(is_at(window, on_axis(-1, -1, 2)));
  click(find_widget(window, "close-editor"));
  g_assert_null(find_widget(window, "PcReadingEditor"));
  g_assert_true(is_at(window, on_axis(-1, -1, 2)));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void a_slide_is_followed_at_once_and_is_one_step_of_undo(void) {
  PcWindow *window = open_scene(parse_scene(RING));
  const graphene_point_t cell = middle_of(find_cell(window, 3));
  xdotool("mousemove %d %d sleep 0.05 mousedown 1", (int)cell.x, (int)cell.y);
  double last = -2;
  for (int i = 0; i < 3; i++) {
    xdotool("mousemove_relative 20 0");
    const double reading = pc_reading_input_get_reading(input_in(window));
    g_assert_cmpfloat(reading, >, last);
    g_assert_true(is_at(window, on_axis(-1, reading, 2)));
    wait_until(fabs(pc_document_get_solution(pc_window_get_document(window))->readings[3].tau -
                    reading) < 1e-8);
    last = reading;
  }
  xdotool("mouseup 1");

  /* The line runs off to infinity as the reading falls to −3. */
  drag(middle_of(find_widget(window, "reading-slider")), -300, 0, 1, NULL);
  PcReadingInput *input = input_in(window);
  const double end = pc_reading_input_get_reading(input);
  g_assert_true(end > -3 && end < -2.7);
  g_assert_true(is_at(window, on_axis(-1, end, 2)));
  assert_contains(pc_reading_input_get_problem(input), "infinity");

  xdotool("key ctrl+z");
  g_assert_true(is_at(window, on_axis(-1, last, 2)));
  xdotool("key ctrl+z");
  g_assert_true(is_at(window, on_axis(-1, -2, 2)));
  g_assert_false(is_modified(window));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void arrows_step_a_reading_and_escape_takes_the_event_back(void) {
  PcWindow *window = open_scene(parse_scene(RING));
  xdotool("key --repeat 5 bracketright key F2");
  const double step = pc_reading_input_get_step(input_in(window));
  g_assert_cmpfloat(step, >, 0);
  xdotool("key Up Up Down shift+Up");
  input_in(window);
  g_assert_true(is_at(window, on_axis(-1, -2 + 11 * step, 2)));
  xdotool("key Escape");
  g_assert_null(find_widget(window, "PcReadingEditor"));
  g_assert_true(is_at(window, on_axis(-1, -2, 2)));
  g_assert_false(is_modified(window));
  g_assert_true(gtk_widget_has_focus(GTK_WIDGET(pc_window_get_canvas(window))));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void of_five_pulsars_the_three_that_are_named_are_held(void) {
  PcWindow *window = open_scene(load_example("paper-minkowski"));
  double before[5];
  for (int i = 0; i < 5; i++)
    before[i] = flat_reading(window, i);
  click(find_cell(window, 1));
  click(find_cell(window, 0));
  input_in(window);
  type_reading(window, "-0.3");
  assert_close(flat_reading(window, 0), -0.3, 1e-8);
  wait_until_still(window);
  int held = 0;
  for (int i = 1; i < 5; i++) {
    const bool stays = fabs(flat_reading(window, i) - before[i]) <= 1e-8;
    const char *icon =
        gtk_image_get_icon_name(GTK_IMAGE(find_widget(find_cell(window, i), "GtkImage")));
    g_assert_cmpstr(icon, ==, stays ? "pc-held-symbolic" : "pc-slide-symbolic");
    g_assert_cmpint(strchr(pc_reading_input_get_note(input_in(window)), '1' + i) != NULL, ==,
                    stays);
    held += stays;
  }
  g_assert_cmpint(held, ==, 3);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void the_event_steps_through_the_fixes_of_a_chosen_file(void) {
  PcWindow *window = open_scene(parse_scene(RING));
  g_autofree char *path = write_scratch("ring.csv", RING_READINGS, -1);
  xdotool("key ctrl+o");
  choose_file(path);
  PcSampleList *samples = samples_in(window);
  focus(GTK_WINDOW(window));
  wait_until(pc_sample_list_get_located(samples) == 4);
  g_assert_true(is_at(window, on_axis(-1, -1, 2)));
  GtkWidget *card = find_widget(window, "PcSolutionCard");
  g_assert_nonnull(find_widget(card, "★ The event"));
  g_assert_nonnull(find_widget(card, "0.7500 ±\u00A00.000"));

  click(find_widget(window, "next-sample"));
  g_assert_true(is_at(window, on_axis(0, -0.75, 2)));
  xdotool("key alt+Down");
  g_assert_true(is_at(window, on_axis(1, -0.5, 2)));
  click(find_widget(find_widget(window, "sample-list"), "No solution"));
  g_assert_nonnull(find_widget(window, "Sample d"));
  g_assert_null(find_widget(window, "PcSolutionCard"));
  g_assert_true(is_at(window, on_axis(1, -0.5, 2)));
  drag(middle_of(find_widget(window, "sample-slider")), -120, 0, 1, NULL);
  g_assert_true(is_at(window, on_axis(-1, -1, 2)));

  xdotool("key ctrl+z");
  g_assert_true(is_at(window, (PcEvent){0}));
  g_assert_false(is_modified(window));
  click(find_widget(window, "close-readings"));
  g_assert_null(find_widget(window, "PcSamplesPanel"));
  gtk_window_destroy(GTK_WINDOW(window));
}

/* Pulsars on a 3-4-5 cone about the z axis cannot tell z = 0.8 from z = −0.8. */
static void a_dropped_file_shows_its_ghost_and_the_event_can_go_there(void) {
  PcWindow *window =
      open_scene(parse_scene("[event]\nposition = 0 0 0.1\n[pulsar 1]\nposition = 0.6 0 0\n[pulsar "
                             "2]\nposition = 0 0.6 0\n"
                             "[pulsar 3]\nposition = -0.6 0 0\n[pulsar 4]\nposition = 0 -1.5 0\n"));
  g_autofree char *path = write_scratch("mirror.csv", "pulsar,tau\n1,1\n2,1\n3,1\n4,0.3\n", -1);
  GSubprocess *manager = drop_file(path);
  wait_until(is_at(window, (PcEvent){2, pc_vec3(0, 0, 0.8)}));
  end_drop(manager);

  focus(GTK_WINDOW(window));
  click(find_widget(window, "☆ Ghost"));
  g_assert_true(is_at(window, (PcEvent){2, pc_vec3(0, 0, -0.8)}));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void fixes_follow_the_pulsars_and_the_metric(void) {
  g_autofree char *scene = write_scratch("ring.pastcone", RING, -1);
  g_autofree char *readings = write_scratch("ring.csv", RING_READINGS, -1);
  PcWindow *window = open_window();
  PcDocument *document = pc_window_get_document(window);
  pc_window_open_paths(window, (const char *[]){readings, scene, NULL});
  PcSampleList *samples = samples_in(window);
  wait_until(is_at(window, on_axis(-1, -1, 2)));
  wait_until_still(window);

  xdotool("key --repeat 5 bracketright key shift+Page_Up");
  const double height = pc_scene_get_pulsar(scene_in(window), 3)->position.z;
  g_assert_cmpfloat(height, >, 2);
  wait_until(is_at(window, on_axis(-1, -1, height)));
  xdotool("key ctrl+z");
  wait_until(pc_sample_list_get_located(samples) == 4);
  g_assert_true(is_at(window, on_axis(-1, -1, 2)));
  xdotool("key ctrl+shift+z");
  g_assert_true(is_at(window, on_axis(-1, -1, height)));

  xdotool("key Delete");
  wait_until(pc_sample_list_get_problem(samples) != NULL);
  assert_contains(pc_sample_list_get_problem(samples), "ring.csv:5: unknown pulsar “4”");
  g_assert_null(find_widget(window, "PcSolutionCard"));
  xdotool("key ctrl+z");
  wait_until(find_widget(window, "★ The event") != NULL);

  PcScene *curved = pc_scene_copy(scene_in(window));
  pc_scene_switch_metric(curved, "schwarzschild");
  g_assert_true(pc_document_edit(document, curved));
  wait_until(!is_at(window, on_axis(-1, -1, height)));
  for (int i = 0; i < 4; i++)
    assert_close(solution_in(window)->images[i].at[0].reading.tau, -1, 1e-6);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void a_bad_file_is_named_with_its_line_and_changes_nothing(void) {
  PcWindow *window = open_scene(parse_scene(RING));
  open_readings(window, "ring.csv", RING_READINGS);
  wait_until(is_at(window, on_axis(-1, -1, 2)));
  open_readings(window, "bad.csv", "pulsar,tau\n1,0\n2,soon\n");
  GtkWindow *dialog = wait_for_dialog(ADW_TYPE_MESSAGE_DIALOG);
  assert_contains(adw_message_dialog_get_body(ADW_MESSAGE_DIALOG(dialog)), "bad.csv:3: tau: ");
  click(find_widget(dialog, "Close"));
  g_assert_cmpstr(pc_sample_list_get_name(samples_in(window)), ==, "ring.csv");
  g_assert_true(is_at(window, on_axis(-1, -1, 2)));
  gtk_window_destroy(GTK_WINDOW(window));
}

/* By the hole, all these samples would take many minutes. */
static void a_long_file_can_be_stopped_and_a_chosen_sample_is_still_located(void) {
  enum {
    SAMPLES = 20000
  };
  PcWindow *window = open_window();
  g_autoptr(GString) text = g_string_new("sample,pulsar,tau\n");
  for (int k = 1; k <= 5; k++) {
    const char name[] = {(char)('0' + k), '\0'};
    const PcNumeral tau = pc_numeral_exact(expected_reading("paper-schwarzschild", name).tau);
    for (int i = 0; i < SAMPLES; i++)
      g_string_append_printf(text, "%d,%s,%s\n", i, name, tau.text);
  }
  open_readings(window, "long.csv", text->str);
  PcSampleList *samples = samples_in(window);
  wait_until(pc_sample_list_get_located(samples) > 1);
  click(find_widget(window, "stop-locating"));
  g_assert_true(pc_sample_list_is_stopped(samples));

  drag(middle_of(find_widget(window, "sample-slider")), 120, 0, 1, NULL);
  g_assert_cmpuint(pc_sample_list_get_current(samples), ==, SAMPLES - 1);
  wait_until(pc_sample_list_is_up_to_date(samples, SAMPLES - 1));
  assert_close(scene_in(window)->event.t, 0.1, 1e-6);
  assert_close(pc_vec3_length(scene_in(window)->event.position), 0, 1e-6);
  const guint located = pc_sample_list_get_located(samples);
  wait_until_still(window);
  g_assert_cmpuint(pc_sample_list_get_located(samples), ==, located);

  click(find_widget(window, "stop-locating"));
  wait_until(pc_sample_list_get_located(samples) > located);
  void *alive = samples;
  g_object_add_weak_pointer(alive, &alive);
  gtk_window_destroy(GTK_WINDOW(window));
  wait_until(g_atomic_pointer_get(&alive) == NULL);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  start_application();
  add_case(a_typed_reading_moves_the_event_or_is_refused_with_a_reason);
  add_case(a_slide_is_followed_at_once_and_is_one_step_of_undo);
  add_case(arrows_step_a_reading_and_escape_takes_the_event_back);
  add_case(of_five_pulsars_the_three_that_are_named_are_held);
  add_case(the_event_steps_through_the_fixes_of_a_chosen_file);
  add_case(a_dropped_file_shows_its_ghost_and_the_event_can_go_there);
  add_case(fixes_follow_the_pulsars_and_the_metric);
  add_case(a_bad_file_is_named_with_its_line_and_changes_nothing);
  add_case(a_long_file_can_be_stopped_and_a_chosen_sample_is_still_located);
  return g_test_run();
}
