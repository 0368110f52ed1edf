#include "figure/sky-drag.h"

#include "base/angle.h"
#include "cone/rays/shooter.h"
#include "figure/sky-circle.h"
#include "figure/sky-map.h"
#include "scene/check.h"
#include "solve/sky-scan.h"

/* A pointer within this many pixels of the circle snaps to it. */
static const double SNAP_PIXELS = 14;

/* Of the ray, and of the pulsar's place over its distance. A snapped pulsar is off the circle by
 * about this angle, and the GDOP is about its inverse. */
static const double TOLERANCE = 1e-10;

/* Two rough images whose travel times agree this well are one, or else both lie on a ring. */
static const double SAME_TRAVEL = 2e-5;

/* A ray of the mesh is worth aiming at the pulsar if it misses by less than this share of σ. */
static const double NEAR_MISS = 0.06;

enum {
  SECTORS = 6,           /* round the mass, each of which may hold another image */
  MAX_RAYS_TRIED = 4000, /* the mesh's first, which cover the sky; the rest crowd by the shadow */
  MAX_ITERATIONS = 12,
  MAX_STRETCHES = 40 /* of the ray, each a quarter of the distance or of a horizon's radius */
};

/* The pointer's seen vector, or the nearest on the circle through three other pulsars. */
static PcVec3 snap_to_circle(const PcSkyMap *map, const PcSolution *solution, int pulsar,
                             PcVec3 seen) {
  PcPulsarCircle found;
  if (!pc_pulsar_circle_find(solution, pulsar, &found))
    return seen;
  const PcVec3 nearest = pc_sky_circle_find_nearest(&found.circle, seen);
  PcSpot from;
  PcSpot to;
  pc_sky_map_project(map, seen, &from);
  return pc_sky_map_project(map, nearest, &to) &&
                 hypotf(to.x - from.x, to.y - from.y) <= SNAP_PIXELS
             ? nearest
             : seen;
}

/* The catalogue's direction is from the Sun, and differs from the receiver's by the parallax. */
static bool move_far_pulsar(PcScene *scene, PcPulsar *pulsar, PcVec3 direction) {
  PcFarPulsar far = pc_scene_get_far(scene, pulsar);
  far.direction = direction;
  for (int i = 0; i < 3; i++)
    far.direction = pc_vec3_unit(pc_vec3_add(
        far.direction, pc_vec3_sub(direction, pc_far_pulsar_look(&far, scene->event.position))));
  pc_angles_from_direction(far.direction, &pulsar->ascension, &pulsar->declination);
  if (pc_vec3_length(far.motion) > 0)
    pulsar->position_epoch = pc_spacetime_get_number(&scene->spacetime, "epoch");
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
  return pc_far_pulsar_read(&far, metric, scene->event, (PcGauge){1, 0}).status == PC_STATUS_OK;
}

/* Follows a ray back until it is so far from the event. Returns false if it never gets there. */
static bool find_emission(const PcSky *sky, PcVec3 direction, double distance, PcEvent *emission) {
  g_autoptr(PcWorldLine) ray = pc_sky_trace(sky, direction, 0, TOLERANCE / 10);
  double later = 0;
  double earlier = 0;
  for (int i = 0; pc_vec3_length(pc_world_line_sketch(ray, earlier).position) < distance; i++) {
    later = earlier;
    earlier = pc_world_line_extend(ray, later - fmax(distance, sky->focus.size) / 4);
    if (i == MAX_STRETCHES || earlier == later)
      return false;
  }
  for (int i = 0; i < 40; i++) {
    const double middle = (later + earlier) / 2;
    if (pc_vec3_length(pc_world_line_at(ray, middle).position) < distance)
      later = middle;
    else
      earlier = middle;
  }
  *emission = pc_event_add(sky->event, (PcEvent){later, pc_world_line_at(ray, later).position});
  return pc_sky_find_obstacle(sky, direction, -later) == PC_OBSTACLE_NONE;
}

/* How far a pulsar that starts at `position` is from the emission, at its time; NaN if the pulsar
 * cannot start there, or its line ends too soon. */
static PcVec3 find_miss(const PcMetric *metric, const PcPulsar *pulsar, PcVec3 position,
                        PcEvent emission) {
  const PcVec3 failed = pc_vec3(NAN, NAN, NAN);
  const PcEvent start = {0, position};
  const PcMetricPoint point = pc_metric_at(metric, start);
  const char *blamed = NULL;
  if (!pc_metric_check_place(metric, pulsar->name, false, start, &blamed, NULL) ||
      !(pc_metric_point_clock_rate_squared(&point, pulsar->velocity) > 0))
    return failed;
  g_autoptr(PcWorldLine) line =
      pc_world_line_new(metric, position, pulsar->velocity, pulsar->motion);
  if (pc_world_line_extend(line, emission.t) != emission.t)
    return failed;
  return pc_vec3_sub(pc_world_line_at(line, emission.t).position, emission.position);
}

/* Newton's method on the position at t = 0, until the pulsar's line goes through the emission. */
static bool pass_through(const PcMetric *metric, PcPulsar *pulsar, PcEvent emission,
                         double distance) {
  const double nudge = 1e-6 * distance;
  const double goal = fmax(TOLERANCE, pc_metric_get_traits(metric)->tolerance) * distance +
                      1e-15 * pc_vec3_length(emission.position);
  for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const PcVec3 miss = find_miss(metric, pulsar, pulsar->position, emission);
    if (!(pc_vec3_length(miss) > goal))
      return pc_vec3_length(miss) <= goal;
    PcVec3 columns[3];
    for (int i = 0; i < 3; i++) {
      const PcVec3 nearby = pc_vec3_along(pulsar->position, pc_vec3_axis(i), nudge);
      columns[i] = pc_vec3_sub(find_miss(metric, pulsar, nearby, emission), miss);
    }
    for (int i = 0; i < 3; i++) { /* Cramer's rule */
      const PcVec3 normal = pc_vec3_cross(columns[(i + 1) % 3], columns[(i + 2) % 3]);
      pulsar->position.at[i] -= nudge * pc_vec3_dot(miss, normal) / pc_vec3_dot(columns[i], normal);
    }
  }
  return false;
}

/* Aims the mesh's best ray in each sector at the line, and says whether any of them gets there in
 * less than σ. That is many times quicker than the shooter's own search. */
static bool has_quicker_route(const PcSkyMesh *mesh, PcWorldLine *line, double lookback) {
  const PcSky *sky = mesh->sky;
  PcVec3 positions[PC_TARGET_SAMPLES];
  const PcSkyTarget target = pc_sky_target_from_line(sky, line, 1.03 * lookback, positions);
  PcImage guesses[SECTORS] = {0};
  double misses[SECTORS];
  for (int k = 0; k < SECTORS; k++)
    misses[k] = NEAR_MISS * lookback;
  for (int i = 0; i < MIN((int)mesh->vertices->len, MAX_RAYS_TRIED); i++) {
    const PcSkyRay *ray = pc_sky_mesh_get_ray(mesh, i);
    const PcSkyStep approach = pc_sky_ray_find_approach(ray, &target);
    if (isnan(approach.lookback))
      continue;
    const double azimuth = atan2(pc_vec3_dot(ray->direction, sky->basis[2]),
                                 pc_vec3_dot(ray->direction, sky->basis[1]));
    const int k = (int)(SECTORS * (1 + azimuth / (2 * G_PI))) % SECTORS;
    if (pc_vec3_length(approach.position) < misses[k]) {
      misses[k] = pc_vec3_length(approach.position);
      guesses[k] = (PcImage){ray->direction, approach.lookback};
    }
  }
  for (int k = 0; k < SECTORS; k++)
    if (guesses[k].lookback > 0 && pc_shot_aim(sky, line, true, &guesses[k]) &&
        guesses[k].lookback < (1 - SAME_TRAVEL) * lookback)
      return true;
  return false;
}

/* Whether the light that takes σ is the latest from the pulsar to reach the event. */
static bool is_first_image(const PcView *view, const PcMetric *metric, const PcScene *scene,
                           int index, double lookback) {
  if (pc_metric_is_flat(metric) || pc_metric_get_traits(metric)->weak)
    return true;
  g_autoptr(PcWorldLine) line = pc_scene_new_line(scene, index);
  const PcSkyMesh *mesh = pc_sky_scan_find_mesh(view->scan, scene);
  if (mesh != NULL)
    return !has_quicker_route(mesh, line, lookback);
  g_autoptr(PcShooter) shooter = pc_shooter_new(metric, scene->event);
  return fabs(pc_shooter_find_first(shooter, line).lookback - lookback) <= SAME_TRAVEL * lookback;
}

static bool move_near_pulsar(const PcView *view, const PcSolution *solution, int index,
                             PcVec3 direction, PcScene *scene) {
  const PcLinePoint *before = &solution->images[index].at[0].reading.emission;
  const double distance = pc_vec3_distance(before->position, scene->event.position);
  g_autoptr(PcSky) sky = pc_sky_new(solution->metric, scene->event);
  PcEvent emission;
  if (!(distance > 0) || !find_emission(sky, direction, distance, &emission))
    return false;

  /* The first guess moves the whole line as far as the emission has moved. */
  PcPulsar *pulsar = pc_scene_get_pulsar(scene, index);
  pulsar->position = pc_vec3_add(pc_scene_get_pulsar(solution->scene, index)->position,
                                 pc_vec3_sub(emission.position, before->position));
  return pass_through(solution->metric, pulsar, emission, distance) &&
         pc_scene_check(scene, NULL, NULL) &&
         is_first_image(view, solution->metric, scene, index, scene->event.t - emission.t);
}

bool pc_sky_move_pulsar(const PcView *view, const PcSolution *solution, int pulsar, double x,
                        double y, bool snap, PcScene *scene) {
  const PcSkyMap map = pc_sky_map_from_view(view, solution);
  PcVec3 seen;
  if (pulsar < 0 ||
      pulsar >= MIN(pc_scene_count_pulsars(scene), pc_scene_count_pulsars(solution->scene)) ||
      solution->images[pulsar].at[0].reading.status != PC_STATUS_OK ||
      !pc_sky_map_unproject(&map, x, y, &seen))
    return false;
  const PcVec3 direction =
      pc_sky_map_aim(&map, snap ? snap_to_circle(&map, solution, pulsar, seen) : seen);

  PcPulsar *edited = pc_scene_get_pulsar(scene, pulsar);
  const PcPulsar before = *edited;
  const bool moved = pc_scene_has_far_pulsars(scene)
                         ? move_far_pulsar(scene, edited, direction)
                         : move_near_pulsar(view, solution, pulsar, direction, scene);
  if (!moved)
    *edited = before;
  return moved;
}
