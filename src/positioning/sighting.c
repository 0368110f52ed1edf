#include "positioning/sighting.h"

#include "cone/shooter.h"

#include <float.h>

/* Newton's method, kept within what is known of the answer's bounds. */
static bool find_time(PcWorldLine *line, double tau, PcLinePoint *point) {
  double bounds[2] = {-INFINITY, INFINITY};
  *point = pc_world_line_at(line, 0);
  for (int i = 0; i < 200; i++) {
    double miss = tau - point->tau;
    if (fabs(miss) <= 2 * DBL_EPSILON * fabs(tau))
      return true;
    bounds[miss < 0] = point->t;
    double t = point->t + miss / point->clock_rate;
    if (!(t > bounds[0] && t < bounds[1]))
      t = (bounds[0] + bounds[1]) / 2;
    t = isfinite(t) ? pc_world_line_extend(line, t) : point->t;
    if (t == point->t)
      break;
    *point = pc_world_line_at(line, t);
  }
  return fabs(tau - point->tau) <= 1e-12 * fabs(tau);
}

bool pc_sighting_from_reading(PcWorldLine *line, PcGauge gauge, double reading, double sigma,
                              PcSighting *sighting) {
  PcLinePoint point;
  bool found = find_time(line, (reading - gauge.offset) / gauge.rate, &point);
  *sighting =
      (PcSighting){{point.t, point.position}, point.velocity, gauge.rate * point.clock_rate, sigma};
  return found;
}

/* Shapiro's delay, plus the shift from Schwarzschild's t to ours. Radii are taken from the horizon,
 * which makes it exact for radial light, and it is softened on the axis behind the hole. */
static double rough_delay(const PcHole *hole, PcVec3 from, PcVec3 to) {
  const double mass = hole->mass;
  double start = pc_vec3_distance(from, hole->centre);
  double end = pc_vec3_distance(to, hole->centre) + 1e-3 * mass;
  double length = pc_vec3_distance(from, to);
  double start_gap = fmax(start - 2 * mass, 0.05 * mass);
  double end_gap = fmax(end - 2 * mass, 0.05 * mass);
  double directness =
      fmin((start + end - length) / (2 * fmin(start, end)), 1); /* 0 behind, 1 if radial */
  double outer = 2 * fmax(start_gap, end_gap) + (1 - directness) * 2 * fmin(start, end);
  double inner = 2 * fmin(start_gap, end_gap) * directness + 0.5 * mass * (1 - directness);
  PcVec3 along = pc_vec3_unit(pc_vec3_sub(to, from));
  double turn = pc_vec3_dot(along, pc_vec3_sub(pc_vec3_unit(pc_vec3_sub(to, hole->centre)),
                                               pc_vec3_unit(pc_vec3_sub(from, hole->centre))));
  return mass * (2 * log(outer / inner * end_gap / start_gap) - turn);
}

static PcPath rough_path(const PcHole *hole, const PcSighting *sighting, PcVec3 place) {
  const PcVec3 source = sighting->emission.position;
  PcVec3 direction = pc_vec3_unit(pc_vec3_sub(source, place));
  PcPath path = {pc_vec3_distance(source, place), pc_vec3_scale(direction, -1), direction,
                 sighting->reading_rate / (1 + pc_vec3_dot(sighting->velocity, direction))};
  if (hole == NULL)
    return path;
  const double delay = rough_delay(hole, source, place);
  const double step = 1e-6 * (pc_vec3_distance(place, hole->centre) + hole->mass);
  path.travel += delay;
  for (int i = 0; i < 3; i++)
    path.gradient.at[i] +=
        (rough_delay(hole, source, pc_vec3_along(place, pc_vec3_axis(i), step)) - delay) / step;
  return path;
}

/* The spacetime is stationary, so a ray's covector k gives the gradient at each of its ends. */
static bool ray_path(PcShooter *shooter, const PcMetricPoint *point, const PcSighting *sighting,
                     const PcPath *hint, PcPath *path) {
  g_autoptr(PcWorldLine) marker = pc_world_line_new_marker(sighting->emission.position);
  PcImage image = hint != NULL ? (PcImage){hint->direction, hint->travel} : (PcImage){0};
  if (hint == NULL)
    image = pc_shooter_find_first(shooter, marker);
  else if (!pc_shot_aim(pc_shooter_get_sky(shooter), marker, false, &image))
    return false;
  double energy = pc_metric_point_ray_energy(point, image.direction);
  *path = (PcPath){image.sigma, pc_vec3_scale(image.direction, -1 / energy), image.direction,
                   sighting->reading_rate /
                       (1 + pc_vec3_dot(sighting->velocity, image.source_gradient))};
  return image.crossing.outcome == PC_CROSSING_FOUND &&
         isfinite(pc_vec3_length(path->gradient) + path->doppler);
}

bool pc_paths_find(const PcMetric *metric, PcPathModel model, const PcSighting *sightings,
                   int count, PcVec3 place, const PcPath *hints, PcPath *paths) {
  const PcHole *hole = pc_metric_get_hole(metric);
  if (hole == NULL || model == PC_MODEL_ROUGH) {
    for (int i = 0; i < count; i++)
      paths[i] = rough_path(hole, &sightings[i], place);
    return true;
  }
  if (!(pc_hole_radius_at(hole, place) > pc_hole_core(hole)))
    return false;
  const PcEvent event = {0, place};
  const PcMetricPoint point = pc_metric_at(metric, event);
  g_autoptr(PcShooter) shooter = pc_shooter_new(metric, event);
  for (int i = 0; i < count; i++)
    if (!ray_path(shooter, &point, &sightings[i], hints != NULL ? &hints[i] : NULL, &paths[i]))
      return false;
  return true;
}
