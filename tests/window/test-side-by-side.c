/* The pictures' controls, the header, and two views side by side. */
#include "driver.h"

#include "app/export-dialog.h"
#include "app/preferences.h"
#include "figure/view-keys.h"

static const PcView *first_view(PcWindow *window) {
  return pc_canvas_get_view(pc_window_get_canvas(window));
}

static const PcView *second_view(PcWindow *window) {
  g_assert_nonnull(pc_window_get_second_canvas(window));
  return pc_canvas_get_view(pc_window_get_second_canvas(window));
}

static void wait_for_both(PcWindow *window) {
  wait_until_still(window);
  wait_until(pc_canvas_is_settled(pc_window_get_second_canvas(window)));
  spin(100);
}

/* A flat scene is solved at once. */
static PcWindow *open_flat_window(void) {
  PcWindow *window = open_window();
  g_action_group_activate_action(G_ACTION_GROUP(window), "example",
                                 g_variant_new_string("tripod.pastcone"));
  wait_until_still(window);
  return window;
}

/* GTK 4.8 warns if a tooltip falls due in a window that has gone. */
static void close_window(PcWindow *window) {
  xdotool("mousemove 1390 890");
  gtk_window_destroy(GTK_WINDOW(window));
}

/* Opens a menu or a list under `root`, and clicks one of its items. */
static void choose_item(void *root, const char *control, const char *item) {
  GtkWidget *widget = find_widget(root, control);
  click(widget);
  wait_until(find_widget(widget, "GtkPopoverContent") != NULL);
  spin(200);
  click(find_widget(find_widget(widget, "GtkPopoverContent"), item));
  focus(GTK_WINDOW(gtk_widget_get_root(root)));
  /* After a pop-up closes, GTK needs more than one motion to find the pointer again. */
  xdotool("mousemove_relative 1 0");
}

static graphene_point_t locate_on_second(PcWindow *window, PcEvent event) {
  PcCanvas *canvas = pc_window_get_second_canvas(window);
  const PcProjection projection = pc_view_get_projection(second_view(window));
  const PcSpot spot = pc_project(&projection, pc_view_place(second_view(window), event));
  const double size = pc_canvas_get_magnification(canvas);
  return on_screen(canvas, size * spot.x, size * spot.y);
}

static void check_that_both_show_the_event(PcWindow *window) {
  wait_for_both(window);
  const PcEvent event = scene_in(window)->event;
  const PcColour star = pc_theme_get(false)->event;
  wait_until(colour_distance(screen_pixel(locate(window, event)), star) < 0.2);
  wait_until(colour_distance(screen_pixel(locate_on_second(window, event)), star) < 0.2);
}

static void each_view_has_the_controls_of_its_keys_and_no_others(void) {
  PcWindow *window = open_flat_window();
  GtkWidget *controls = find_widget(window, "PcViewControls");
  for (const PcViewClass *const *class = PC_VIEW_CLASSES; *class != NULL; class ++) {
    click(find_widget(window, (*class)->name));
    g_assert_true(first_view(window)->class == *class);
    for (const PcKey *key = pc_view_get_keys(); key->name != NULL; key++) {
      GtkWidget *control = find_widget(controls, key->name);
      g_assert_cmpint(control != NULL, ==, pc_view_has_key(first_view(window), key->name));
      if (control == NULL || key->type != PC_KEY_SWITCH)
        continue;
      const int before = pc_view_get_choice(first_view(window), key);
      click(control);
      g_assert_cmpint(pc_view_get_choice(first_view(window), key), ==, !before);
    }
    g_assert_cmpint(find_widget(controls, "tx") != NULL, ==, (*class)->has_time_slices);
  }
  click(find_widget(window, "sky"));
  choose_item(controls, "projection", "Stereographic");
  g_assert_cmpint(first_view(window)->sky_projection, ==, PC_SKY_STEREOGRAPHIC);

  click(find_widget(window, "grid"));
  click(find_widget(controls, "ty"));
  g_assert_cmpint(first_view(window)->slice, ==, PC_SLICE_TY);
  click(find_widget(window, "spacetime"));
  g_assert_cmpint(first_view(window)->slice, ==, PC_SLICE_XY);
  choose_item(controls, "camera", "Top");
  assert_close(first_view(window)->camera.pitch, G_PI_2, 0);
  g_assert_true(gtk_widget_is_focus(GTK_WIDGET(pc_window_get_canvas(window))));
  close_window(window);
}

static void chosen_pulsars_stay_chosen_when_another_is_removed(void) {
  PcWindow *window = open_flat_window();
  click(find_widget(window, "grid"));
  choose_item(window, "lines", "Pulsar 4");
  choose_item(window, "lines", "Pulsar 2");
  g_assert_cmpuint(first_view(window)->families, ==, 1 + 4 + 8);
  click(find_widget(window, "map"));
  choose_item(window, "pulsar", "Pulsar 3");
  g_assert_cmpint(first_view(window)->moved_pulsar, ==, 2);

  pc_document_select(pc_window_get_document(window), 0);
  xdotool("key Delete");
  g_assert_cmpuint(first_view(window)->families, ==, 2 + 4);
  g_assert_cmpint(first_view(window)->moved_pulsar, ==, 1);
  pc_document_select(pc_window_get_document(window), 1);
  xdotool("key Delete");
  g_assert_cmpint(first_view(window)->moved_pulsar, ==, PC_PICK_EVENT);
  close_window(window);
}

static void views_keep_their_digits_and_a_narrow_header_has_a_list(void) {
  static const char *const NAMES[] = {"spacetime", "space", "sky", "map", "track", "grid", "field"};
  PcWindow *window = open_flat_window();
  for (int i = G_N_ELEMENTS(NAMES) - 1; i >= 0; i--) {
    xdotool("key ctrl+%d", i + 1);
    g_assert_cmpstr(first_view(window)->class->name, ==, NAMES[i]);
  }
  GtkWidget *header = find_widget(window, "AdwHeaderBar");
  g_assert_null(find_widget(header, "view"));
  xdotool("key F9");
  gtk_window_set_default_size(GTK_WINDOW(window), 800, 600);
  wait_until(find_widget(header, "view") != NULL);
  g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(window)), <=, 800);
  choose_item(header, "view", "sky");
  g_assert_true(first_view(window)->class == &pc_sky_view);
  close_window(window);
}

static bool shows_title(PcCanvas *canvas, const char *title) {
  const GArray *labels = pc_canvas_get_figure(canvas)->labels;
  for (guint i = 0; i < labels->len; i++)
    if (strstr(g_array_index(labels, PcLabel, i).markup, title) != NULL)
      return true;
  return false;
}

static void two_views_share_the_scene_the_selection_and_the_time(void) {
  PcWindow *window = open_flat_window();
  click(find_widget(window, "side-by-side"));
  g_assert_true(second_view(window)->class == &pc_space_view);
  choose_item(find_widget(window, "beside"), "view", "grid");
  g_assert_true(first_view(window)->class == &pc_spacetime_view &&
                second_view(window)->class == &pc_grid_view);
  g_assert_true(gtk_widget_is_focus(GTK_WIDGET(pc_window_get_second_canvas(window))));
  check_that_both_show_the_event(window);

  const PcVec3 before = scene_in(window)->event.position;
  const double scale = pc_view_get_projection(second_view(window)).scale;
  drag(locate_on_second(window, scene_in(window)->event), 30, 0, 1, NULL);
  assert_close(scene_in(window)->event.position.x, before.x + 30 / scale, 1.5 / scale);
  g_assert_cmpint(first_view(window)->highlighted, ==, PC_PICK_EVENT);
  check_that_both_show_the_event(window);

  click(find_widget(window, "GtkScale"));
  assert_close(first_view(window)->cursor, solution_in(window)->depth / 2, 0.05);
  assert_close(second_view(window)->cursor, first_view(window)->cursor, 0);

  const int half = gtk_widget_get_width(GTK_WIDGET(pc_window_get_canvas(window)));
  click(find_widget(window, "side-by-side"));
  g_assert_null(pc_window_get_second_canvas(window));
  wait_until(gtk_widget_get_width(GTK_WIDGET(pc_window_get_canvas(window))) >= 2 * half);
  xdotool("key ctrl+b");
  g_assert_true(second_view(window)->class == &pc_grid_view);

  const char *title = scene_in(window)->title;
  pc_view_state_set_presenting(pc_window_get_view_state(window), true);
  wait_for_both(window);
  wait_until(shows_title(pc_window_get_canvas(window), title));
  g_assert_false(shows_title(pc_window_get_second_canvas(window), title));

  void *watched[] = {pc_window_get_second_canvas(window), pc_window_get_document(window)};
  for (int i = 0; i < 2; i++)
    g_object_add_weak_pointer(watched[i], &watched[i]);
  close_window(window);
  spin(500);
  g_assert_null(watched[0]);
  g_assert_null(watched[1]);
}

static void each_pane_has_its_own_camera_and_controls(void) {
  PcWindow *window = open_flat_window();
  xdotool("key ctrl+b");
  wait_for_both(window);
  const double yaw = first_view(window)->camera.yaw;
  drag(on_screen(pc_window_get_second_canvas(window), 30, 100), 60, 0, 1, NULL);
  g_assert_cmpfloat(second_view(window)->camera.yaw, <, yaw - 0.2);
  xdotool("key 4");
  assert_close(second_view(window)->camera.pitch, G_PI_2, 0);
  g_assert_true(first_view(window)->camera.yaw == yaw && first_view(window)->camera.pitch < 1);

  GtkWidget *pane = find_widget(window, "beside");
  click(find_widget(pane, "future-cones"));
  g_assert_true(second_view(window)->future_cones && !first_view(window)->future_cones);
  choose_item(pane, "view", "spacetime");
  g_assert_null(find_widget(pane, "slice"));
  choose_item(pane, "more", "yz");
  g_assert_true(second_view(window)->slice == PC_SLICE_YZ &&
                first_view(window)->slice == PC_SLICE_XY);

  click(find_widget(window, "noise"));
  xdotool("key ctrl+a type 0.25");
  xdotool("key Return");
  assert_close(second_view(window)->noise, 0.25, 0);

  xdotool("key F5");
  wait_until(find_widget(window, "AdwHeaderBar") == NULL);
  check_that_both_show_the_event(window);
  click(find_widget(window, "side-by-side"));
  g_assert_null(pc_window_get_second_canvas(window));
  close_window(window);
}

static void a_lesson_sets_both_views_and_fits_a_small_screen(void) {
  PcWindow *window = open_window();
  g_autofree char *path =
      write_scratch("pair.lesson",
                    "[step Two]\nscene = tripod.pastcone\nview = grid\nslice = tx\nlines = 1,3\n"
                    "beside = map\nbeside pulsar = 2\n"
                    "[step Others]\nview = sky\nstars = false\nprojection = stereographic\n"
                    "beside = field\nbeside true-front = true\n"
                    "[step One]\nbeside = none\n",
                    -1);
  pc_window_open_path(window, path);
  g_assert_true(first_view(window)->slice == PC_SLICE_TX && first_view(window)->families == 5);
  g_assert_true(second_view(window)->class == &pc_map_view &&
                second_view(window)->moved_pulsar == 1);
  wait_for_both(window);
  g_assert_null(find_widget(window, "PcSidebar"));
  g_assert_true(g_settings_get_boolean(pc_preferences_get_settings(), "show-sidebar"));
  xdotool("key F9");
  g_assert_nonnull(find_widget(window, "PcSidebar"));
  GtkRequisition least;
  gtk_widget_get_preferred_size(GTK_WIDGET(window), &least, NULL);
  g_assert_cmpint(least.width, <=, 1024);
  g_assert_cmpint(least.height, <=, 600);
  xdotool("key F9");

  click(find_widget(window, "next"));
  g_assert_true(!first_view(window)->stars && first_view(window)->families == 5 &&
                first_view(window)->sky_projection == PC_SKY_STEREOGRAPHIC);
  g_assert_true(second_view(window)->class == &pc_field_view && second_view(window)->true_front);
  click(find_widget(window, "next"));
  g_assert_null(pc_window_get_second_canvas(window));
  g_assert_nonnull(find_widget(window, "PcSidebar"));
  close_window(window);
}

static void an_exported_pair_opens_as_a_pair(void) {
  PcWindow *window = open_flat_window();
  xdotool("key ctrl+b");
  choose_item(find_widget(window, "beside"), "view", "grid");
  choose_item(find_widget(window, "beside"), "lines", "Pulsar 1");
  g_autofree char *path = scratch_path("pair.png");
  click(find_widget(window, "export"));
  GtkWindow *dialog = wait_for_dialog(PC_TYPE_EXPORT_DIALOG);
  g_object_set(dialog, "format", "obj", NULL);
  wait_until(find_widget(dialog, "This format cannot hold two views") != NULL);
  g_object_set(dialog, "format", "png", NULL);
  spin(300);
  g_assert_null(find_widget(dialog, "This format cannot hold two views"));
  click(find_widget(dialog, "Export…"));
  choose_file(path);
  wait_until(find_widget(window, "Exported pair.png") != NULL);
  close_window(window);

  window = open_window();
  pc_window_open_path(window, path);
  g_assert_true(second_view(window)->class == &pc_grid_view && second_view(window)->families == 6);
  check_that_both_show_the_event(window);
  close_window(window);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  start_application();
  add_case(two_views_share_the_scene_the_selection_and_the_time);
  if (g_getenv("TEST_WITHOUT_GL") != NULL)
    return g_test_run();
  add_case(each_view_has_the_controls_of_its_keys_and_no_others);
  add_case(chosen_pulsars_stay_chosen_when_another_is_removed);
  add_case(views_keep_their_digits_and_a_narrow_header_has_a_list);
  add_case(each_pane_has_its_own_camera_and_controls);
  add_case(a_lesson_sets_both_views_and_fits_a_small_screen);
  add_case(an_exported_pair_opens_as_a_pair);
  return g_test_run();
}
