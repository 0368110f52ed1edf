#include "pictures.h"

#include "figure/cache.h"
#include "figure/cone-mesh.h"
#include "figure/plane.h"

static void measure_roughly(void *data, const char *markup, double size, double *width,
                            double *height) {
  *width = 0.3 * size * (double)strlen(markup);
  *height = 1.2 * size;
}

static PcFigure *draw(const PcSolution *solution, const PcView *view) {
  g_autoptr(PcFigureCache) cache = pc_figure_cache_new((PcTextMeasure){measure_roughly});
  return pc_figure_cache_draw(cache, solution, view);
}

static double area_of(const PcMesh *mesh) {
  double area = 0;
  for (guint i = 0; i < mesh->triangles->len; i += 3) {
    PcVec3 corner[3];
    for (int k = 0; k < 3; k++)
      corner[k] = pc_mesh_get_vertex(mesh, g_array_index(mesh->triangles, guint32, i + k))->place;
    area += pc_vec3_length(pc_vec3_cross(pc_vec3_sub(corner[1], corner[0]),
                                         pc_vec3_sub(corner[2], corner[0]))) /
            2;
  }
  return area;
}

static void every_flat_slice_is_a_whole_right_cone(void) {
  g_autoptr(PcScene) scene = load_reference("paper-minkowski");
  g_autoptr(PcSolution) solution = solve_for_picture(scene);
  PcView view = view_of(solution, &pc_spacetime_view);
  for (view.slice = PC_SLICE_XY; view.slice <= PC_SLICE_YZ; view.slice++) {
    g_autoptr(PcMesh) mesh = pc_cone_mesh_new_slice(solution, &view);
    for (guint32 i = 0; i < mesh->vertices->len; i++) {
      PcVec3 place = pc_mesh_get_vertex(mesh, i)->place;
      assert_close(hypot(place.x, place.y), 0.1 - place.z, 2e-3);
    }
    g_autoptr(PcMesh) top = pc_mesh_new_part(mesh, (PcContour){pc_vec3_axis(2), .level = -0.9});
    assert_close(area_of(top), G_SQRT2 * G_PI, 0.02);
  }
}

static void the_flat_front_is_a_whole_sphere(void) {
  g_autoptr(PcScene) scene = load_reference("paper-minkowski");
  g_autoptr(PcSolution) solution = solve_for_picture(scene);
  PcView view = view_of(solution, &pc_space_view);
  g_autoptr(PcMesh) mesh = pc_cone_mesh_new_front(solution, &view, 1);
  for (guint32 i = 0; i < mesh->vertices->len; i++)
    assert_close(pc_vec3_length(pc_mesh_get_vertex(mesh, i)->place), 1, 1e-9);
  assert_close(area_of(mesh), 4 * G_PI, 0.05);
}

/* Pulsar 1 sits on the caustic at x = 8, so at its emission one sheet from each side passes through
 * it. */
static void the_lensed_front_crosses_itself_on_the_caustic(void) {
  g_autoptr(PcScene) scene = load_reference("lensing-schwarzschild");
  scene->settings.method = PC_METHOD_RAYS;
  g_autoptr(PcSolution) solution = solve_for_picture(scene);
  const double t = expected_reading("lensing-schwarzschild", "1").t;
  for (int place = 0; place < 2; place++) {
    const PcViewClass *class = place == 0 ? &pc_spacetime_view : &pc_space_view;
    PcView view = view_of(solution, class);
    g_autoptr(PcMesh) mesh = class == &pc_space_view ? pc_cone_mesh_new_front(solution, &view, -t)
                                                     : pc_cone_mesh_new_slice(solution, &view);
    g_autoptr(GArray) rim = g_array_new(FALSE, FALSE, sizeof(PcVertex));
    pc_mesh_cut(mesh, (PcContour){pc_vec3_axis(2), .level = class == &pc_space_view ? 1e-9 : t},
                rim);
    int sheets = 0;
    for (guint i = 0; i < rim->len; i += 2) {
      PcVec3 a = g_array_index(rim, PcVertex, i).place;
      PcVec3 b = g_array_index(rim, PcVertex, i + 1).place;
      g_assert_cmpfloat(hypot(a.x, a.y), >, 1.98);
      sheets += (a.y - 0.4) * (b.y - 0.4) < 0 &&
                hypot(a.x + (b.x - a.x) * (a.y - 0.4) / (a.y - b.y) - 8, 0.4) < 0.8;
    }
    g_assert_cmpint(sheets, ==, 2);
  }
}

static void a_dot_appears_when_the_cursor_crosses_its_line(void) {
  g_autoptr(PcScene) scene = load_reference("paper-minkowski");
  g_autoptr(PcSolution) solution = solve_for_picture(scene);
  PcView view = view_of(solution, &pc_spacetime_view);
  view.cursor = 0.72; /* past pulsars 1 and 5, at 0.5 and 0.707 */
  g_autoptr(PcFigure) figure = draw(solution, &view);
  for (int i = 0; i < 5; i++)
    g_assert_cmpint(find_dot(figure, &view, solution, i) != NULL, ==, i == 0 || i == 4);

  const PcMark *on_slice = find_dot(figure, &view, solution, 0);
  g_assert_cmpfloat(colour_distance(on_slice->fill, figure->paper), >, 0.3);
  g_assert_cmpfloat(colour_distance(find_dot(figure, &view, solution, 4)->fill, figure->paper), ==,
                    0);
  g_assert_cmpint(pc_figure_pick(figure, on_slice->spot.x + 3, on_slice->spot.y), ==, 0);
  g_assert_cmpint(pc_figure_pick(figure, 5, 5), ==, PC_PICK_NOTHING);
}

static void check_labels(const PcFigure *figure, int pulsars) {
  int names = 0;
  for (guint i = 0; i < figure->labels->len; i++) {
    const PcLabel *a = &g_array_index(figure->labels, PcLabel, i);
    names += g_regex_match_simple("^<b>\\d</b>$", a->markup, 0, 0);
    for (guint k = 0; k < i; k++) {
      const PcLabel *b = &g_array_index(figure->labels, PcLabel, k);
      g_assert_true(a->x >= b->x + b->width || b->x >= a->x + a->width ||
                    a->y >= b->y + b->height || b->y >= a->y + a->height);
    }
  }
  g_assert_cmpint(names, ==, pulsars);
}

static void each_pulsar_has_a_label_and_none_overlap(void) {
  g_autoptr(PcScene) scene = load_reference("paper-schwarzschild");
  for (int i = 0; i < 3; i++)
    add_pulsar_at(scene, pc_vec3(-0.5, 0, 0), PC_MOTION_FREE);
  g_autoptr(PcSolution) solution = solve_for_picture(scene);
  for (int place = 0; place < 2; place++) {
    const PcViewClass *class = place == 0 ? &pc_spacetime_view : &pc_space_view;
    PcView view = view_of(solution, class);
    for (int turn = 0; turn < 24; turn++) {
      pc_camera_orbit(&view.camera, 0.7, turn < 12 ? -0.03 : 0.14);
      g_autoptr(PcFigure) figure = draw(solution, &view);
      check_labels(figure, 8);
    }
  }
}

static void a_dragged_thing_stays_under_the_pointer(void) {
  PcView view = {&pc_spacetime_view, .camera = pc_camera_from_preset(PC_PRESET_OBLIQUE),
                 .frame = {{{{-1, -1, -1}}, {{2, 1, 0}}}}, .width = 800, .height = 600};
  view.frame.subject = view.frame.axes;
  PcProjection projection = pc_view_get_projection(&view);
  PcSpot start = pc_project(&projection, pc_vec3(0, 0, 0));
  PcVec3 level = pc_projection_follow(&projection, 30, -20, false);
  assert_close(level.z, 0, 0);
  assert_close(pc_project(&projection, level).x, start.x + 30, 1e-3);
  assert_close(pc_project(&projection, level).y, start.y - 20, 1e-3);
  assert_close(pc_project(&projection, pc_projection_follow(&projection, 30, -20, true)).y,
               start.y - 20, 1e-3);

  pc_view_zoom(&view, 3, start.x, start.y);
  projection = pc_view_get_projection(&view);
  assert_close(pc_project(&projection, level).x, start.x + 90, 1e-3);
}

static const PcLabel *find_label(const PcFigure *figure, const char *text) {
  for (guint i = 0; i < figure->labels->len; i++)
    if (strstr(g_array_index(figure->labels, PcLabel, i).markup, text) != NULL)
      return &g_array_index(figure->labels, PcLabel, i);
  return NULL;
}

static bool shows(const PcSolution *solution, const PcView *view, const char *text) {
  g_autoptr(PcFigure) figure = draw(solution, view);
  return find_label(figure, text) != NULL;
}

static PcSolution *solve_roughly(PcScene *scene, PcSolveOptions options) {
  scene->settings.method = PC_METHOD_RAYS;
  options.detail = PC_DETAIL_ROUGH;
  return pc_scene_solve(scene, &options);
}

static void a_lensed_scene_has_its_dots_apart_and_a_legend(void) {
  g_autoptr(PcScene) scene = load_example("lensing-schwarzschild");
  g_autoptr(PcSolution) solution = solve_roughly(scene, (PcSolveOptions){.images = 1});
  PcView view = view_of(solution, &pc_spacetime_view);
  g_autoptr(PcFigure) figure = draw(solution, &view);
  const PcMark *fourth = find_dot(figure, &view, solution, 3);
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++) {
    const PcSpot other = find_dot(figure, &view, solution, i)->spot;
    if (i != 3)
      g_assert_cmpfloat(hypotf(other.x - fourth->spot.x, other.y - fourth->spot.y), >,
                        2 * fourth->radius);
  }
  g_assert_true(isnan(find_label(figure, "<sub>4</sub> = ")->anchor.x));
  g_assert_null(find_label(figure, "a pulsar’s emission"));

  view.hidden = PC_PART_TITLE;
  g_assert_true(shows(solution, &view, "strongly bent light"));
  view.hidden |= PC_PART_LEGEND;
  g_autoptr(PcFigure) bare = draw(solution, &view);
  g_assert_null(find_label(bare, "strongly bent light"));
  g_assert_false(isnan(find_label(bare, "<sub>4</sub> = ")->anchor.x));
}

static void the_ghost_is_marked_and_its_cone_is_named_only_if_it_shows(void) {
  g_autoptr(PcScene) scene = load_example("mirror");
  g_autoptr(PcSolution) solution =
      solve_roughly(scene, (PcSolveOptions){.images = 1, .fix_detail = PC_FIX_SOLUTIONS});
  PcView view = view_of(solution, &pc_space_view);
  g_assert_true(shows(solution, &view, "Crimson"));
  view.cursor = 0;
  g_assert_false(shows(solution, &view, "Crimson"));
  view.class = &pc_grid_view;
  view.slice = PC_SLICE_XZ;
  view.frame = pc_view_fit_frame(&view, solution);
  g_assert_true(shows(solution, &view, "ghost"));
}

static void zooming_spares_the_upright_axis_and_the_caption(void) {
  g_autoptr(PcScene) scene = load_example("tripod");
  g_autoptr(PcSolution) solution = solve_roughly(scene, (PcSolveOptions){.images = 1});
  PcView view = view_of(solution, &pc_space_view);
  view.width = 700;
  view.camera.zoom = 1.3;
  g_autoptr(PcFigure) figure = draw(solution, &view);
  int numbers = 0;
  for (guint i = 0; i < figure->labels->len; i++) {
    const PcLabel *label = &g_array_index(figure->labels, PcLabel, i);
    numbers += label->x + label->width < 64 && strchr(label->markup, '.') != NULL;
  }
  g_assert_cmpint(numbers, >=, 2);

  view.camera = pc_camera_from_preset(PC_PRESET_FRONT);
  g_autoptr(PcFigure) clear = draw(solution, &view);
  g_assert_false(find_label(clear, "Minkowski")->boxed);
  /* This lays the front's bold section across the caption. */
  view.camera.zoom = 3;
  const PcProjection projection = pc_view_get_projection(&view);
  view.camera.pan[1] = (22 - pc_project(&projection, scene->event.position).y) / view.height;
  g_autoptr(PcFigure) crossed = draw(solution, &view);
  g_assert_true(find_label(crossed, "Minkowski")->boxed);
}

static void a_future_cone_that_would_leave_the_page_moves_the_camera(void) {
  g_autoptr(PcScene) scene = load_example("three-pulsars");
  const PcSolveOptions options = {.images = 1, .future_cones = true};
  pc_scene_get_pulsar(scene, 1)->enabled = pc_scene_get_pulsar(scene, 2)->enabled = false;
  g_autoptr(PcSolution) one = solve_roughly(scene, options);
  PcView view = view_of(one, &pc_spacetime_view);
  view.future_cones = true;
  view.width = 700;
  view.frame = pc_view_fit_frame(&view, one);
  PcFrame kept;
  g_assert_true(pc_view_keep_frame(&view, one, &view.frame, &kept));
  pc_scene_get_pulsar(scene, 1)->enabled = true;
  g_autoptr(PcSolution) two = solve_roughly(scene, options);
  const PcFrame fitted = pc_view_fit_frame(&view, two);
  g_assert_false(pc_view_keep_frame(&view, two, &fitted, &kept));
}

static void a_plane_shows_a_nearby_hole_whole(void) {
  g_autoptr(PcScene) scene = load_example("paper-schwarzschild");
  g_autoptr(PcSolution) solution = solve_roughly(scene, (PcSolveOptions){0});
  const PcView view = view_of(solution, &pc_grid_view);
  const PcPlot plot = pc_plane_get_plot(&view);
  g_assert_true(
      pc_plot_holds(&plot, pc_vec3(centre_of(scene)->x + 2 * *parameter(scene, "mass"), 0, 0)));
}

/* The disc r < 2 has an area of 4π. */
static void a_plane_is_filled_where_a_typed_metric_ends(void) {
  g_autoptr(PcScene) scene = load_example("spacetimes/schwarzschild-coordinates");
  g_autoptr(PcSolution) solution = solve_roughly(scene, (PcSolveOptions){0});
  const guint32 dark = pc_colour_pack(pc_theme_get(false)->horizon.shaded);
  for (int n = 0; n < 2; n++) {
    const PcView view = view_of(solution, n == 0 ? &pc_grid_view : &pc_map_view);
    const PcPlot plot = pc_plane_get_plot(&view);
    g_autoptr(PcFigure) figure = draw(solution, &view);
    double area = 0;
    for (guint i = 0; i < figure->triangles->len; i += 3) {
      const PcCorner *corners =
          &g_array_index(figure->corners, PcCorner, g_array_index(figure->triangles, guint32, i));
      const PcSpot a = corners[0].spot, b = corners[1].spot, c = corners[2].spot;
      if (pc_colour_pack(corners[0].colour) == dark && a.x < plot.page.high.x)
        area += fabsf((b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y)) / 2;
    }
    assert_close(area / pow(pc_view_get_projection(&view).scale, 2), 4 * G_PI, 0.1);
  }
}

static bool is_on_stroke(const PcFigure *figure, PcSpot spot, PcColour colour) {
  for (guint i = 0; i < figure->strokes->len; i++) {
    const PcStroke *stroke = &g_array_index(figure->strokes, PcStroke, i);
    if (pc_colour_pack(stroke->colour) == pc_colour_pack(colour) &&
        pc_handle_distance(&(PcHandle){0, stroke->from, stroke->to}, spot.x, spot.y) < 0.5)
      return true;
  }
  return false;
}

/* In flat spacetime a ray is the straight line from its pulsar to the event. */
static void every_pulsar_in_a_crowd_has_its_ray(void) {
  const int count = PC_MAX_ANNOTATED + 8;
  g_autoptr(GString) text = g_string_new("[event]\ntime = 0\nposition = 0 0 0\n");
  for (int i = 0; i < count; i++)
    g_string_append_printf(text, "[pulsar %d]\nposition = %d %d 10\n", i, 4 * (i % 5) - 7,
                           5 * (i / 5) - 8);
  g_autoptr(PcScene) scene = parse_scene(text->str);
  g_autoptr(PcSolution) solution =
      pc_scene_solve(scene, &(PcSolveOptions){PC_DETAIL_FULL, .images = 1});
  PcView view = view_of(solution, &pc_space_view);
  const PcProjection projection = pc_view_get_projection(&view);
  g_autoptr(PcFigure) without = draw(solution, &view);
  view.rays = true;
  g_autoptr(PcFigure) with = draw(solution, &view);
  for (int i = 0; i < count; i++) {
    const PcPulsar *pulsar = pc_scene_get_pulsar(scene, i);
    const PcSpot middle = pc_project(&projection, pc_vec3_scale(pulsar->position, 0.5));
    const PcColour colour = pc_theme_get(false)->pulsars[pulsar->colour];
    g_assert_true(is_on_stroke(with, middle, colour));
    g_assert_false(is_on_stroke(without, middle, colour));
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(every_flat_slice_is_a_whole_right_cone);
  add_case(the_flat_front_is_a_whole_sphere);
  add_case(the_lensed_front_crosses_itself_on_the_caustic);
  add_case(a_dot_appears_when_the_cursor_crosses_its_line);
  add_case(each_pulsar_has_a_label_and_none_overlap);
  add_case(every_pulsar_in_a_crowd_has_its_ray);
  add_case(a_dragged_thing_stays_under_the_pointer);
  add_case(a_lensed_scene_has_its_dots_apart_and_a_legend);
  add_case(the_ghost_is_marked_and_its_cone_is_named_only_if_it_shows);
  add_case(zooming_spares_the_upright_axis_and_the_caption);
  add_case(a_future_cone_that_would_leave_the_page_moves_the_camera);
  add_case(a_plane_shows_a_nearby_hole_whole);
  add_case(a_plane_is_filled_where_a_typed_metric_ends);
  return g_test_run();
}
