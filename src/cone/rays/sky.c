#include "cone/rays/sky.h"

#include "base/root.h"

/* Without spin the shadow's radius is 3√3 M ≈ 5.2 M. It serves only as a scale, so it is rounded.
 */
static const double SHADOW_RADIUS = 5;

PcSky *pc_sky_new(const PcMetric *metric, PcEvent event) {
  PcSky *sky = g_new0(PcSky, 1);
  sky->metric = pc_metric_new_translated(metric, event);
  sky->unbounded = pc_metric_new_unbounded(sky->metric);
  sky->event = event;
  sky->focus = pc_metric_find_focus(sky->metric, 0);
  pc_vec3_basis(sky->focus.size > 0 ? sky->focus.centre : pc_vec3_axis(0), sky->basis);
  sky->shadow = 1;
  const PcHole *hole = pc_metric_get_hole(sky->metric);
  if (hole != NULL) {
    sky->hole = *hole;
    sky->shadow = fmin(SHADOW_RADIUS * hole->mass / pc_vec3_length(hole->centre), 1);
  }
  return sky;
}

void pc_sky_free(PcSky *sky) {
  pc_metric_unref(sky->metric);
  pc_metric_unref(sky->unbounded);
  g_free(sky);
}

PcVec3 pc_sky_direction(const PcSky *sky, double polar_angle, double azimuth) {
  PcVec3 across =
      pc_vec3_along(pc_vec3_scale(sky->basis[1], cos(azimuth)), sky->basis[2], sin(azimuth));
  return pc_vec3_along(pc_vec3_scale(sky->basis[0], cos(polar_angle)), across, sin(polar_angle));
}

static PcWorldLine *trace(const PcMetric *metric, PcVec3 direction, double lookback,
                          double tolerance) {
  PcWorldLine *ray = pc_world_line_new_ray(metric, (PcEvent){0}, direction, tolerance);
  pc_world_line_extend(ray, -lookback);
  return ray;
}

PcWorldLine *pc_sky_trace(const PcSky *sky, PcVec3 direction, double lookback, double tolerance) {
  return trace(sky->metric, direction, lookback, tolerance);
}

PcWorldLine *pc_sky_trace_unbounded(const PcSky *sky, PcVec3 direction, double lookback,
                                    double tolerance) {
  return trace(sky->unbounded, direction, lookback, tolerance);
}

/* The tolerance of a ray that is tested against obstacles: about a metre in the Sun's radius. */
static const double OBSTACLE_TOLERANCE = 1e-9;

/* These place the closest approach to 6e-8 of a step. The distance is stationary there, so its own
 * error is of the order of the square of that. */
static const int PASSAGE_HALVINGS = 24;

typedef struct {
  const PcWorldLine *ray;
  const PcBody *body;
} Passage;

static bool is_receding(double t, const void *data) {
  const Passage *passage = data;
  const PcLinePoint point = pc_world_line_sketch(passage->ray, t);
  PcVec3 upward = pc_vec3_sub(point.position, passage->body->source.centre);
  upward.z /= pow(1 - passage->body->flattening, 2);
  return pc_vec3_dot(point.velocity, upward) > 0;
}

/* A step can cut through the body's limb, so each is tested where it is nearest to the ground. That
 * is usually one of its ends, where Brent's method would have no root to find. */
PcObstacle pc_sky_find_obstacle(const PcSky *sky, PcVec3 direction, double lookback) {
  const PcBody *body = pc_metric_get_body(sky->metric);
  if (lookback == 0 || !pc_metric_has_obstacles(sky->metric))
    return PC_OBSTACLE_NONE;

  g_autoptr(PcWorldLine) ray = pc_sky_trace_unbounded(sky, direction, lookback, OBSTACLE_TOLERANCE);
  PcObstacle obstacle = PC_OBSTACLE_NONE;
  for (int i = 1; i < pc_world_line_count_steps(ray, PC_PAST) && obstacle == PC_OBSTACLE_NONE;
       i++) {
    double later = fmax(pc_world_line_get_step(ray, PC_PAST, i - 1).t, -lookback);
    double earlier = fmax(pc_world_line_get_step(ray, PC_PAST, i).t, -lookback);
    if (body != NULL) {
      const Passage passage = {ray, body};
      earlier = pc_bisect(is_receding, &passage, (PcBracket){.yes = later, .no = earlier},
                          PASSAGE_HALVINGS)
                    .no;
    }
    obstacle = pc_metric_find_obstacle(
        sky->metric, (PcEvent){earlier, pc_world_line_sketch(ray, earlier).position});
  }
  return obstacle;
}

/* The stretch for each e-fold of the gap, in units of M, and its greatest magnification. Both are
 * empirical: with less, rays that all end near the horizon seem to hit, and with more, the radial
 * miss swamps the sideways one. */
static const double UNFOLD_LENGTH = 0.3;
static const double UNFOLD_MAGNIFICATION = 1e6;

/* More than ln(UNFOLD_MAGNIFICATION) = 13.8, so that points inside the horizon move outward too. */
static const double UNFOLD_OFFSET = 15;

PcVec3 pc_sky_unfold(const PcSky *sky, PcVec3 offset) {
  const PcHole *hole = pc_metric_get_hole(sky->metric);
  if (hole == NULL)
    return offset;
  double gap = pc_hole_gap(hole, offset) / hole->mass;
  double lift =
      UNFOLD_LENGTH * hole->mass * (asinh(UNFOLD_MAGNIFICATION * gap) - asinh(gap) + UNFOLD_OFFSET);
  return pc_vec3_along(offset, pc_vec3_unit(pc_vec3_sub(offset, hole->centre)), lift);
}

double pc_sky_sweep(const PcSky *sky, const PcWorldLine *ray, double lookback, double *closest) {
  const PcVec3 centre = sky->focus.centre;
  PcVec3 before = pc_vec3_unit(pc_vec3_scale(centre, -1));
  double sweep = 0;
  *closest = INFINITY;
  for (int i = 0; i < pc_world_line_count_steps(ray, PC_PAST); i++) {
    PcEvent node = pc_world_line_get_step(ray, PC_PAST, i);
    PcVec3 position =
        node.t < -lookback ? pc_world_line_sketch(ray, -lookback).position : node.position;
    PcVec3 now = pc_vec3_unit(pc_vec3_sub(position, centre));
    sweep += 2 * asin(fmin(pc_vec3_distance(before, now) / 2, 1));
    *closest = fmin(*closest, sky->hole.mass > 0 ? pc_hole_radius_at(&sky->hole, position)
                                                 : pc_vec3_distance(position, centre));
    before = now;
  }
  return sweep;
}

/* A ray that is closing on the horizon counts as caught within this gap, in units of M. */
static const double CAUGHT_GAP = 0.2;

double pc_sky_winding(const PcSky *sky, const PcWorldLine *ray, double lookback) {
  double closest = 0;
  return pc_sky_sweep(sky, ray, fmin(lookback, -pc_world_line_find_horizon(ray, CAUGHT_GAP)),
                      &closest);
}
