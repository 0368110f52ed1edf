/* The window under Wayland at a scale of 1.5, as on many laptops. Run it with with-wayland. */
#include "driver.h"

static const double SCALE = 1.5;

static cairo_surface_t *photograph_screen(void) {
  g_autofree char *path = scratch_path("screen.png");
  spin(500);
  g_autoptr(GSubprocess) grim =
      g_subprocess_new(G_SUBPROCESS_FLAGS_INHERIT_FDS, NULL, "grim", path, NULL);
  g_assert_true(g_subprocess_wait_check(grim, NULL, NULL));
  return cairo_image_surface_create_from_png(path);
}

/* Looks beside each world line, where only the dot can give the pulsar's colour. */
static bool shows_dots(PcWindow *window) {
  PcCanvas *canvas = pc_window_get_canvas(window);
  const PcSolution *solution = solution_in(window);
  const PcView *view = pc_canvas_get_view(canvas);
  const PcProjection projection = pc_view_get_projection(view);
  const double size = pc_canvas_get_magnification(canvas);
  cairo_surface_t *screen = photograph_screen();
  bool all = true;
  for (int i = 0; i < 4; i++) {
    const PcLinePoint *emission = &solution->readings[i].emission;
    const PcSpot spot =
        pc_project(&projection, pc_view_place(view, (PcEvent){emission->t, emission->position}));
    double x = 0;
    double y = 0;
    g_assert_true(gtk_widget_translate_coordinates(GTK_WIDGET(canvas), GTK_WIDGET(window),
                                                   size * spot.x + 4, size * spot.y, &x, &y));
    all &= colour_distance(pixel_at(screen, SCALE * x, SCALE * y),
                           pc_theme_get(false)->pulsars[i]) < 0.25;
  }
  cairo_surface_destroy(screen);
  return all;
}

static void each_dot_is_where_the_pointer_would_find_it(void) {
  PcWindow *window = pc_window_new(GTK_APPLICATION(g_application_get_default()));
  gtk_window_present(GTK_WINDOW(window));
  /* The compositor gives a lone window the whole screen, which is 1920 pixels wide. */
  wait_until(gtk_widget_get_width(GTK_WIDGET(window)) * SCALE == 1920);
  activate_on_window(window, "whole-cone");
  wait_until(shows_dots(window));

  g_autofree char *error = NULL;
  g_object_get(pc_window_get_canvas(window), "gl-error", &error, NULL);
  g_assert_cmpstr(error, ==, NULL);
  gtk_window_destroy(GTK_WINDOW(window));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  start_application();
  add_case(each_dot_is_where_the_pointer_would_find_it);
  return g_test_run();
}
