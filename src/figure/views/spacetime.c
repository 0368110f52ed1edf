/* The Spacetime view: the cone in a plane of space through the event, with time upward. */
#include "base/i18n.h"
#include "figure/cone-mesh.h"
#include "figure/cone-surface.h"
#include "figure/parts.h"

enum {
  GREAT_CIRCLES = 12,
  TIME_LINES = 16 /* at most */
};

static void rule_times(PcConeSurface *surface) {
  const PcRayBundle *bundle = surface->bundle;
  const double step = pc_round_step(bundle->depth / TIME_LINES);
  const double latest = floor(bundle->event.t / step);
  for (int i = 0; i <= bundle->depth / step; i++)
    pc_mesh_cut(surface->mesh, (PcContour){pc_vec3_axis(2), .level = (latest - i) * step},
                surface->ruling);
}

static bool shows_anything_off_slice(const PcFigureBuilder *builder) {
  const PcSolution *solution = builder->solution;
  for (int i = 0; i < pc_scene_count_pulsars(solution->scene); i++)
    if (solution->readings[i].status == PC_STATUS_OK &&
        pc_is_off_slice(builder, solution->readings[i].emission.position))
      return true;
  return false;
}

/* The mesh holds the whole depth, and the cursor only cuts it off. */
static void draw(PcFigureBuilder *builder) {
  if (pc_cone_surface_renew(builder, 0)) {
    pc_cone_surface_take_mesh(builder, pc_cone_mesh_new_slice(builder->solution, builder->view));
    pc_cone_surface_rule_sky(builder->cone, GREAT_CIRCLES);
    rule_times(builder->cone);
  }
  pc_describe(builder, _("\nThe slice "));
  pc_describe_plane(builder);
  if (shows_anything_off_slice(builder))
    pc_describe(builder, _("; dashed lines are off it"));
  if (pc_scene_count_pulsars(builder->solution->scene) > 0 &&
      !pc_view_shows_pulses(builder->view, builder->solution) &&
      !pc_scene_has_far_pulsars(builder->solution->scene))
    pc_describe(builder, _("\nA world line is thick inside the cone"));
  const double time = builder->solution->scene->event.t - builder->view->cursor;
  pc_draw_cone_scene(
      builder, &(PcConeStyle){.floor = time, .opacity = 1, .rim_height = time, .rim_width = 2});
}

const PcViewClass pc_spacetime_view = {
    "spacetime",
    N_("Spacetime"),
    N_("Which pulses reach the event? Its past cone, with time upward"),
    PC_LAYOUT_CAMERA,
    .keys = (const char *const[]){"future-cones", "rays", "second-images", "cut-away", "slice",
                                  "camera", NULL},
    .follows_cursor = true,
    .shows_solutions = true,
    .draw = draw,
    .plan_scan = pc_view_plan_degenerate_places,
};
