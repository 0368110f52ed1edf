#include "driver.h"

#include "app/canvas-move.h"
#include "app/export-dialog.h"
#include "formats/scene-reader.h"
#include "solve/fix-quality.h"
#include "solve/recovered-track.h"

static graphene_point_t locate_dot(PcWindow *window, int pulsar) {
  const PcLinePoint *emission = &solution_in(window)->readings[pulsar].emission;
  return locate(window, (PcEvent){emission->t, emission->position});
}

/* Looks beside the world line, where only the dot can give the pulsar's colour. */
static bool shows_dot(PcWindow *window, int pulsar) {
  graphene_point_t point = locate_dot(window, pulsar);
  point.x += 4;
  return colour_distance(screen_pixel(point), pc_theme_get(false)->pulsars[pulsar]) < 0.25;
}

static void check_flat_readings(PcWindow *window) {
  const PcSolution *solution = solution_in(window);
  const PcScene *scene = scene_in(window);
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++) {
    double distance =
        pc_vec3_distance(pc_scene_get_pulsar(scene, i)->position, scene->event.position);
    assert_close(solution->readings[i].tau, scene->event.t - distance, 1e-12);
  }
}

static void it_opens_on_the_papers_scene(void) {
  PcWindow *window = open_window();
  for (int i = 0; i < 5; i++)
    g_assert_cmpfloat(relative_error(solution_in(window), i, "paper-schwarzschild"), <, 1e-6);
  for (int i = 0; i < 4; i++)
    g_assert_true(shows_dot(window, i));
  g_assert_nonnull(find_widget(window, "−1.42631"));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void dragging_a_pulsar_follows_the_pointer_on_the_same_cone(void) {
  PcWindow *window = open_window();
  g_autoptr(PcCone) cone = pc_cone_ref(solution_in(window)->cone);
  graphene_point_t before = locate(window, (PcEvent){0, pc_vec3(-0.5, 0, 0)});
  drag(locate_dot(window, 0), -36, 9, 1, NULL);
  g_assert_true(solution_in(window)->cone == cone);
  PcVec3 position = pc_scene_get_pulsar(scene_in(window), 0)->position;
  graphene_point_t after = locate(window, (PcEvent){0, position});
  assert_close(after.x - before.x, -36, 1);
  assert_close(after.y - before.y, 9, 1);
  assert_close(position.z, 0, 0);
  g_assert_cmpfloat(solution_in(window)->readings[0].tau, <, -0.5);
  g_assert_true(shows_dot(window, 0));

  xdotool("key ctrl+z");
  g_assert_cmpfloat(relative_error(solution_in(window), 0, "paper-schwarzschild"), <, 1e-6);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void flat_readings_follow_every_kind_of_move(void) {
  PcWindow *window = open_window();
  choose(window, "spacetime.metric", "Minkowski");
  g_assert_true(has_metric(scene_in(window), "minkowski"));
  check_flat_readings(window);

  drag(locate(window, scene_in(window)->event), 30, 0, 1, NULL);
  g_assert_cmpfloat(scene_in(window)->event.position.x, >, 0.05);
  check_flat_readings(window);
  g_assert_true(shows_dot(window, 0));
  g_assert_cmpfloat(colour_distance(screen_pixel(locate(window, scene_in(window)->event)),
                                    pc_theme_get(false)->event),
                    <, 0.2);

  drag(locate(window, scene_in(window)->event), 0, -21, 1, "ctrl");
  g_assert_cmpfloat(scene_in(window)->event.t, >, 0.15);
  check_flat_readings(window);

  click(find_widget(window, "space"));
  drag(locate_dot(window, 1), 12, -30, 1, "shift");
  PcVec3 lifted = pc_scene_get_pulsar(scene_in(window), 1)->position;
  g_assert_true(lifted.x == 1 && lifted.y == 0 && lifted.z > 0.1);
  xdotool("key Right Down");
  PcVec3 nudged = pc_scene_get_pulsar(scene_in(window), 1)->position;
  g_assert_true(nudged.x > 1 && nudged.y < 0 && nudged.z == lifted.z);
  check_flat_readings(window);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void stepping_grows_the_cone_dot_by_dot(void) {
  PcWindow *window = open_window();
  PcPlayer *player = pc_window_get_player(window);
  click(find_widget(window, "reset"));
  assert_close(pc_player_get_cursor(player), 0, 0);
  g_assert_false(shows_dot(window, 0));
  click(find_widget(window, "step-back"));
  assert_close(pc_player_get_cursor(player), 0.05, 1e-12);
  xdotool("key --repeat 13 comma");
  assert_close(pc_player_get_cursor(player), 0.7, 1e-12);
  g_assert_true(shows_dot(window, 0));
  g_assert_false(shows_dot(window, 2));
  g_assert_nonnull(find_widget(window, "t = −0.600"));

  xdotool("key shift+space");
  wait_until(pc_player_get_play(player) == PC_PLAY_PAUSED && pc_player_get_cursor(player) == 0);
  click(find_widget(window, "GtkScale"));
  assert_close(pc_player_get_cursor(player), solution_in(window)->depth / 2, 0.05);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void the_camera_orbits_pans_and_zooms(void) {
  PcWindow *window = open_window();
  const PcCamera *camera = &pc_canvas_get_view(pc_window_get_canvas(window))->camera;
  const double yaw = camera->yaw;
  graphene_point_t blank = on_screen(pc_window_get_canvas(window), 30, 300);
  drag(blank, 60, 0, 1, NULL);
  g_assert_cmpfloat(camera->yaw, <, yaw - 0.2);
  graphene_point_t star = locate(window, scene_in(window)->event);
  drag(blank, 0, 45, 3, NULL);
  assert_close(locate(window, scene_in(window)->event).y, star.y + 45, 0.5);
  xdotool("click 4 sleep 0.1 click 4 sleep 0.1 click 4");
  g_assert_cmpfloat(camera->zoom, >, 1.1);
  xdotool("key 4");
  g_assert_true(camera->pitch == G_PI_2 && camera->zoom == 1);
  g_assert_false(pc_document_is_modified(pc_window_get_document(window)));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void export_writes_the_picture_at_the_chosen_size(void) {
  PcWindow *window = open_window();
  g_autofree char *path = scratch_path("cone.png");
  click(find_widget(window, "export"));
  GtkWindow *dialog = wait_for_dialog(PC_TYPE_EXPORT_DIALOG);
  xdotool("key Tab ctrl+a 9 6 0 Tab ctrl+a 6 4 0");
  click(find_widget(dialog, "Export…"));
  choose_file(path);
  wait_until(find_widget(window, "Exported cone.png") != NULL);

  cairo_surface_t *picture = cairo_image_surface_create_from_png(path);
  g_assert_cmpint(cairo_image_surface_get_width(picture), ==, 960);
  g_assert_cmpint(cairo_image_surface_get_height(picture), ==, 640);
  PcView view = view_of(solution_in(window), &pc_spacetime_view);
  PcProjection projection = pc_view_get_projection(&view);
  Expected third = expected_reading("paper-schwarzschild", "3");
  PcSpot dot = pc_project(&projection, pc_view_place(&view, (PcEvent){third.t, third.position}));
  g_assert_cmpfloat(
      colour_distance(pixel_at(picture, dot.x + 3, dot.y), pc_theme_get(false)->pulsars[2]), <,
      0.25);
  cairo_surface_destroy(picture);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void pulsars_are_added_edited_saved_and_removed(void) {
  PcWindow *window = open_window();
  click(find_widget(window, "add-pulsar"));
  type_into(window, "pulsar.name", "Vela 1.5");
  type_into(window, "pulsar.velocity", "0.25");
  type_into(window, "pulsar.velocity", "7");
  wait_until(find_widget(window, "Pulsar Vela 1.5 moves at") != NULL);

  g_autofree char *path = scratch_path("saved.pastcone");
  xdotool("key ctrl+s");
  choose_file(path);
  wait_until(!pc_document_is_modified(pc_window_get_document(window)));
  g_autoptr(PcScene) saved = pc_scene_load(path, NULL);
  g_assert_cmpint(pc_scene_find_pulsar(saved, "Vela 1.5"), ==, 5);
  assert_close(pc_scene_get_pulsar(saved, 5)->velocity.y, 0.25, 0);

  focus(GTK_WINDOW(window));
  xdotool("key Delete");
  g_assert_cmpint(pc_scene_count_pulsars(solution_in(window)->scene), ==, 5);
  xdotool("key ctrl+w");
  click(find_widget(wait_for_dialog(ADW_TYPE_MESSAGE_DIALOG), "Cancel"));
  g_assert_true(gtk_widget_get_mapped(GTK_WIDGET(window)));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void a_file_with_a_mistake_leaves_the_scene_untouched(void) {
  PcWindow *window = open_window();
  const PcScene *before = scene_in(window);
  g_autofree char *path = write_scratch("bad.pastcone", "[event]\ntime = nan\n", -1);
  xdotool("key ctrl+o");
  choose_file(path);
  GtkWindow *dialog = wait_for_dialog(ADW_TYPE_MESSAGE_DIALOG);
  assert_contains(adw_message_dialog_get_body(ADW_MESSAGE_DIALOG(dialog)), "bad.pastcone:2: time");
  click(find_widget(dialog, "Close"));
  g_assert_true(scene_in(window) == before);

  g_autofree char *good = test_path("reference/fast-pulsars.pastcone");
  pc_window_open_path(window, good);
  g_assert_cmpfloat(relative_error(solution_in(window), 1, "fast-pulsars"), <, 1e-6);
  gtk_window_destroy(GTK_WINDOW(window));
}

/* The picture shows a removed pulsar until the next solution arrives. */
static void a_pulsar_that_is_gone_cannot_be_picked_up(void) {
  PcWindow *window = open_window();
  PcDocument *document = pc_window_get_document(window);
  const PcCanvasPage page = {*pc_canvas_get_view(pc_window_get_canvas(window))};
  PcScene *fewer = pc_scene_copy(scene_in(window));
  pc_scene_remove_pulsar(fewer, 4);
  pc_document_edit(document, fewer);
  PcMove move;
  g_assert_true(pc_move_begin(&move, document, &page, 3, 0, 0));
  g_assert_false(pc_move_begin(&move, document, &page, 4, 0, 0));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void an_edit_cancels_a_long_solve(void) {
  PcWindow *window = open_window();
  PcDocument *document = pc_window_get_document(window);
  PcScene *slow = pc_scene_copy(scene_in(window));
  slow->settings.grid = 101;
  pc_document_edit(document, slow);
  wait_until(pc_document_get_phase(document) == PC_PHASE_REFINING);
  click(find_widget(window, "stop"));
  g_assert_cmpint(pc_document_get_phase(document), ==, PC_PHASE_STOPPED);
  click(find_widget(window, "stop"));
  g_assert_true(pc_document_get_phase(document) == PC_PHASE_SOLVING ||
                pc_document_get_phase(document) == PC_PHASE_REFINING);
  xdotool("key ctrl+z");
  g_assert_cmpint(solution_in(window)->scene->settings.grid, ==, 0);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void a_pulsar_dragged_behind_the_hole_is_lensed(void) {
  PcWindow *window = open_window();
  graphene_point_t from = locate(window, (PcEvent){0, pc_vec3(1, 0, 0)});
  graphene_point_t to = locate(window, (PcEvent){0, pc_vec3(4.4, 0.3, 0)});
  drag(from, (int)(to.x - from.x), (int)(to.y - from.y), 1, NULL);
  choose(window, "pulsar.motion", "Held");
  click(find_widget(window, "second-images"));
  const PcSolution *solution = solution_in(window);
  const PcImages *images = &solution->images[1];
  g_assert_cmpint(solution->readings[1].status, ==, PC_STATUS_OK);
  g_assert_cmpfloat(solution->readings[1].emission.position.x, >, 4.3);
  assert_close(solution->readings[1].tau, images->at[0].reading.tau, solution->readings[1].error);
  g_assert_cmpfloat(images->at[1].reading.tau, <, images->at[0].reading.tau - 0.1);
  g_assert_nonnull(find_widget(window, "2nd image"));

  click(find_widget(window, "orbit"));
  const PcPulsar *pulsar = pc_scene_get_pulsar(scene_in(window), 1);
  assert_close(pc_vec3_length(pulsar->velocity),
               sqrt(0.25 / pc_vec3_distance(pulsar->position, pc_vec3(2.5, 0, 0))), 1e-9);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void the_papers_scheme_shows_its_fronts_as_they_come(void) {
  PcWindow *window = open_window();
  PcDocument *document = pc_window_get_document(window);
  click(find_widget(window, "Solver"));
  choose(window, "solver.method", "Paper");
  wait_until(!pc_document_is_stale(document) &&
             pc_document_get_solution(document)->readings[0].status == PC_STATUS_OK);
  click(find_widget(window, "stop"));
  const PcSolution *so_far = pc_document_get_solution(document);
  g_assert_cmpint(pc_document_get_phase(document), ==, PC_PHASE_STOPPED);
  g_assert_cmpint(so_far->readings[1].status, ==, PC_STATUS_PENDING);
  assert_close(so_far->readings[0].tau, expected_reading("paper-schwarzschild", "1").tau, 0.012);
  assert_close(pc_player_get_cursor(pc_window_get_player(window)), pc_cone_get_reach(so_far->cone),
               0);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void the_verdict_follows_the_pulsars_that_count(void) {
  PcWindow *window = open_window();
  g_assert_nonnull(find_widget(window, "One solution"));
  click(find_widget(window, "use"));
  wait_until(find_widget(window, "1, 2, 3, 4: GDOP ∞") != NULL);
  spin(300);
  click(find_widget(window, "1, 2, 3, 4: GDOP ∞"));
  wait_until(find_widget(window, "Degenerate: these four") != NULL);
  g_assert_false(pc_scene_get_pulsar(scene_in(window), 4)->enabled);

  focus(GTK_WINDOW(window));
  click(find_widget(window, "space"));
  wait_until_still(window);
  drag(locate(window, scene_in(window)->event), 0, -45, 1, "shift");
  wait_until_still(window);
  g_assert_nonnull(find_widget(window, "Two solutions: a mirror event at z"));
  PcEvent ghost = solution_in(window)->fix_quality->ghost->event;
  assert_close(ghost.position.z, -scene_in(window)->event.position.z, 1e-8);

  click(find_widget(window, "enabled"));
  wait_until(find_widget(window, "No fix: it takes four") != NULL);
  click(find_widget(window, "Clock"));
  click(find_widget(window, "zero-clocks"));
  for (int i = 0; i < 5; i++)
    assert_close(solution_in(window)->readings[i].tau, 0, 2e-6);
  gtk_window_destroy(GTK_WINDOW(window));
}

/* Light falls at dr/dt = −1 whatever the charge, and a held clock runs at √(1 − 2M/r + Q²/r²). */
static void a_charged_hole_is_chosen_and_edited_like_any_other(void) {
  PcWindow *window = open_window();
  pc_document_open(pc_window_get_document(window),
                   parse_scene("[spacetime]\nmetric = schwarzschild\nmass = 1\n[event]\n"
                               "position = 8 0 0\n[pulsar a]\nposition = 10 0 0\nmotion = held\n"),
                   NULL);
  wait_until_still(window);
  g_assert_null(find_widget(window, "spacetime.charge"));
  choose(window, "spacetime.metric", "Kerr-Newman");
  type_into(window, "spacetime.spin", "0");
  type_into(window, "spacetime.charge", "0.6");
  assert_close(solution_in(window)->readings[0].tau, -2 * sqrt(1 - 0.2 + 0.0036), 2e-6);
  activate_on_window(window, "whole-cone");

  g_assert_true(shows_dot(window, 0));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void a_click_on_the_map_moves_the_event_and_keeps_the_map(void) {
  PcWindow *window = open_window();
  const PcView *view = pc_canvas_get_view(pc_window_get_canvas(window));
  choose(window, "spacetime.metric", "Minkowski");
  click(find_widget(window, "map"));
  wait_until_still(window);
  g_autoptr(PcScan) scan = pc_scan_ref(view->scan);
  g_assert_true(scan->finished);
  const PcVec3 place = pc_vec3(-1, -0.6, 0);
  graphene_point_t point = locate(window, (PcEvent){0, place});
  xdotool("mousemove %d %d sleep 0.1 click 1", (int)point.x, (int)point.y);
  check_flat_readings(window);
  assert_close(pc_vec3_distance(scene_in(window)->event.position, place), 0, 0.03);
  g_assert_true(view->scan == scan);

  const double gdop = solution_in(window)->fix_quality->gdop;
  xdotool("key ctrl+z");
  wait_until_still(window);
  /* The hatching's lines are three pixels wide, so one of four pixels in a row is clear of them. */
  int matches = 0;
  for (int i = 0; i < 4; i++, point.x++)
    matches += colour_distance(screen_pixel(point), pc_colour_on_scale(log10(gdop) / 2)) < 0.05;
  g_assert_cmpint(matches, >, 0);
  gtk_window_destroy(GTK_WINDOW(window));
}

static double recovered_y(const PcView *view, int sample) {
  const PcRecoveredTrack *track = pc_scan_get_result(view->scan, &pc_track_scan);
  return track->recoveries[sample].event.position.y;
}

static void the_track_follows_the_receivers_velocity_and_the_noise(void) {
  PcWindow *window = open_window();
  const PcView *view = pc_canvas_get_view(pc_window_get_canvas(window));
  click(find_widget(window, "track"));
  type_into(window, "event.velocity", "0.2");
  type_into(window, "event.span", "2");
  wait_until_still(window);
  assert_close(recovered_y(view, 60), 0.4, 1e-7);
  type_into(window, "noise", "1e-3");
  wait_until(view->scan->plan.noise == 1e-3 && view->scan->finished);
  const double first = recovered_y(view, 60);
  g_assert_true(fabs(first - 0.4) > 1e-6 && fabs(first - 0.4) < 0.01);
  click(find_widget(window, "New Noise"));
  wait_until(view->scan->plan.seed == 2 && view->scan->finished);
  g_assert_cmpfloat(recovered_y(view, 60), !=, first);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void real_pulsars_are_picked_from_a_list_or_a_file(void) {
  PcWindow *window = open_window();
  g_autofree char *model =
      write_scratch("vela.par", "PSRJ J0835-4510\nRAJ 08:35:20.6\nDECJ -45:10:35\nF0 11.2\n", -1);
  pc_window_open_paths(window, (const char *[]){model, NULL});
  g_assert_true(pc_scene_has_far_pulsars(solution_in(window)->scene));
  assert_close(pc_scene_get_pulsar(scene_in(window), 0)->period, 1 / 11.2, 0);
  xdotool("key Insert");
  GtkWindow *picker = wait_for_dialog(g_type_from_name("PcPicker"));
  xdotool("type b1937");
  wait_until(find_widget(picker, "J0030+0451") == NULL);
  click(find_widget(picker, "J1939+2134"));
  click(find_widget(picker, "add"));
  g_assert_cmpint(pc_scene_find_pulsar(solution_in(window)->scene, "J1939+2134"), ==, 1);
  g_assert_nonnull(find_widget(window, "By closed form"));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void fields_show_and_take_the_scenes_units(void) {
  PcWindow *window = open_window();
  g_action_group_activate_action(G_ACTION_GROUP(window), "example",
                                 g_variant_new_string("satellites.pastcone"));
  wait_until_still(window);
  g_assert_nonnull(find_widget(window, "40.726"));
  g_assert_nonnull(find_widget(window, "No reading: the body is in the way"));
  type_into(window, "spacetime.mass", "2");
  assert_close(*parameter(scene_in(window), "mass"), 2 * 3.986004418e14 / pow(299792458, 3), 1e-25);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void rows_and_the_picture_share_a_selection(void) {
  PcWindow *window = open_window();
  PcDocument *document = pc_window_get_document(window);
  GtkSingleSelection *rows = GTK_SINGLE_SELECTION(
      gtk_column_view_get_model(GTK_COLUMN_VIEW(find_widget(window, "GtkColumnView"))));
  click(find_widget(window, "−1.42631"));
  g_assert_cmpint(pc_document_get_selection(document), ==, 1);
  xdotool("key bracketleft bracketleft");
  g_assert_cmpint(pc_document_get_selection(document), ==, PC_PICK_EVENT);
  g_assert_null(gtk_single_selection_get_selected_item(rows));
  xdotool("key Insert");
  wait_until_still(window);
  g_assert_cmpuint(gtk_single_selection_get_selected(rows), ==, 5);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void a_second_canvas_follows_the_same_document_in_its_own_view(void) {
  PcWindow *window = open_window();
  g_autoptr(PcViewState) state =
      g_object_new(PC_TYPE_VIEW_STATE, "kind", pc_view_class_get_index(&pc_sky_view), NULL);
  PcCanvas *second =
      g_object_new(PC_TYPE_CANVAS, "document", pc_window_get_document(window), "player",
                   pc_window_get_player(window), "view-state", state, "width-request", 300, NULL);
  gtk_box_append(GTK_BOX(gtk_widget_get_parent(find_widget(window, "GtkPaned"))),
                 GTK_WIDGET(second));
  xdotool("key ctrl+2 Insert");
  g_assert_true(pc_canvas_get_view(pc_window_get_canvas(window))->class == &pc_space_view);
  g_assert_true(pc_canvas_get_view(second)->class == &pc_sky_view);
  g_assert_cmpint(pc_canvas_get_view(second)->highlighted, ==, 5);
  g_assert_cmpuint(pc_canvas_get_figure(second)->labels->len, >, 0);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void without_opengl_it_says_so_and_cairo_draws(void) {
  PcWindow *window = open_window();
  g_assert_nonnull(find_widget(window, "Drawn without OpenGL"));
  for (int i = 0; i < 4; i++)
    g_assert_true(shows_dot(window, i));
  g_assert_nonnull(find_widget(window, "−1.42631"));
  choose(window, "spacetime.metric", "Minkowski");
  type_into(window, "event.time", "3");
  check_flat_readings(window);
  g_assert_nonnull(find_widget(window, "2.5000"));
  gtk_window_destroy(GTK_WINDOW(window));
}

/* Mesa's variables can make it pass for a graphics card, which GTK then draws through. */
static void opengl_draws_the_picture(void) {
  PcWindow *window = open_window();
  g_autofree char *error = NULL;
  g_object_get(pc_window_get_canvas(window), "gl-error", &error, NULL);
  g_assert_cmpstr(error, ==, NULL);
  GskRenderer *renderer = gtk_native_get_renderer(GTK_NATIVE(window));
  g_assert_true(g_str_equal(G_OBJECT_TYPE_NAME(renderer), "GskCairoRenderer") ==
                (g_getenv("force_gl_renderer") == NULL));
  gtk_window_destroy(GTK_WINDOW(window));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  start_application();
  if (g_getenv("TEST_WITHOUT_GL") != NULL)
    add_case(without_opengl_it_says_so_and_cairo_draws);
  add_case(it_opens_on_the_papers_scene);
  add_case(dragging_a_pulsar_follows_the_pointer_on_the_same_cone);
  add_case(flat_readings_follow_every_kind_of_move);
  add_case(stepping_grows_the_cone_dot_by_dot);
  add_case(the_camera_orbits_pans_and_zooms);
  add_case(export_writes_the_picture_at_the_chosen_size);
  add_case(pulsars_are_added_edited_saved_and_removed);
  add_case(a_file_with_a_mistake_leaves_the_scene_untouched);
  add_case(a_pulsar_that_is_gone_cannot_be_picked_up);
  add_case(an_edit_cancels_a_long_solve);
  add_case(a_pulsar_dragged_behind_the_hole_is_lensed);
  add_case(the_verdict_follows_the_pulsars_that_count);
  add_case(a_charged_hole_is_chosen_and_edited_like_any_other);
  add_case(a_click_on_the_map_moves_the_event_and_keeps_the_map);
  add_case(the_track_follows_the_receivers_velocity_and_the_noise);
  add_case(real_pulsars_are_picked_from_a_list_or_a_file);
  add_case(fields_show_and_take_the_scenes_units);
  add_case(rows_and_the_picture_share_a_selection);
  add_case(a_second_canvas_follows_the_same_document_in_its_own_view);
  add_case(the_papers_scheme_shows_its_fronts_as_they_come);
  add_case(opengl_draws_the_picture);
  return g_test_run();
}
