#include "solve/intersection.h"

#include "cone/rays/shot.h"
#include "positioning/svd.h"

#include <float.h>

enum {
  MAX_ITERATIONS = 8
};

/* The rows of the equations have lengths of about 1, and are singular below this. */
static const double MIN_SINGULAR_VALUE = 1e-7;

/* Newton's method stops after a move of this fraction of the scale, and leaves about its square. */
static const double LAST_MOVE = 1e-7, LAST_ROUGH_MOVE = 1e-2;

/* It gives up on a move that is longer than this fraction of the one before. */
static const double MIN_PROGRESS = 0.5;

/* A far pulsar's stand-in for its emission lies so many scales away, clear of any search. */
static const double FAR_RANGE = 16;

static PcObservation observe_afar(const PcIntersection *intersection, const PcPulsar *pulsar,
                                  double reading) {
  return pc_observation_from_afar(pc_scene_get_far(intersection->scene, pulsar),
                                  (PcGauge){pulsar->rate, pulsar->offset}, reading, 0,
                                  FAR_RANGE * intersection->scale);
}

bool pc_intersection_init(PcIntersection *intersection, const PcSolution *solution,
                          const int *pulsars, int count, PcIntersectionPoint *start) {
  const PcScene *scene = solution->scene;
  *intersection =
      (PcIntersection){scene, solution->metric, .count = count, .scale = solution->depth,
                       .outside_horizon = pc_metric_get_gap(solution->metric, scene->event) > 0};
  PcPath hints[PC_MAX_INTERSECTED];
  bool hinted = true;
  for (int i = 0; i < count; i++) {
    const PcRayImage *image = &solution->images[pulsars[i]].at[0];
    hints[i] = (PcPath){scene->event.t - image->reading.emission.t, .direction = image->direction};
    hinted &= image->reading.status == PC_STATUS_OK && hints[i].travel > 0;
    const PcPulsar *pulsar = pc_scene_get_pulsar(scene, pulsars[i]);
    const PcReading *reading = pc_solution_get_best_reading(solution, pulsars[i]);
    const PcLinePoint *emission = &reading->emission;
    if (pc_scene_has_far_pulsars(scene))
      intersection->observations[i] = observe_afar(intersection, pulsar, reading->tau);
    else
      intersection->observations[i] = (PcObservation){{emission->t, emission->position},
                                                      emission->velocity,
                                                      pulsar->rate * emission->clock_rate};
  }
  *start = (PcIntersectionPoint){scene->event};
  return pc_paths_find(solution->metric, PC_MODEL_RAYS, intersection->observations, count,
                       scene->event.position, hinted ? hints : NULL, start->paths);
}

bool pc_intersection_set_reading(PcIntersection *intersection, int cone, const PcPulsar *pulsar,
                                 PcWorldLine *line, double reading) {
  PcObservation *observation = &intersection->observations[cone];
  if (pc_metric_get_closed_form(intersection->metric) == NULL)
    return pc_observation_from_reading(line, (PcGauge){pulsar->rate, pulsar->offset}, reading, 0,
                                       observation);
  *observation = observe_afar(intersection, pulsar, reading);
  return true;
}

void pc_intersection_point_move(PcIntersectionPoint *point, PcEvent move) {
  point->event = pc_event_add(point->event, move);
  for (int i = 0; i < PC_MAX_INTERSECTED; i++) {
    PcPath *path = &point->paths[i];
    if (!(path->travel > 0))
      continue;
    path->direction =
        pc_vec3_unit(pc_vec3_along(path->direction, move.position, -1 / path->travel));
    path->travel =
        fmax(path->travel + pc_vec3_dot(path->gradient, move.position), path->travel / 4);
  }
}

/* The gradients of the equations and then the normal, padded with zeros to four rows. Returns how
 * many rows there are, or 0 if they are singular. */
static int decompose(const PcIntersection *intersection, const PcIntersectionPoint *point,
                     const PcEvent *normal, double matrix[16], PcSvd *svd) {
  PcEvent rows[4] = {0};
  int rank = 0;
  for (; rank < intersection->count; rank++)
    rows[rank] = (PcEvent){1, pc_vec3_scale(point->paths[rank].gradient, -1)};
  if (normal != NULL)
    rows[rank++] = *normal;
  for (int n = 0; n < 16; n++)
    matrix[n] = pc_event_get(rows[n / 4], n % 4);
  *svd = pc_svd(matrix, 4, 4);
  return svd->values[rank - 1] > MIN_SINGULAR_VALUE ? rank : 0;
}

static PcEvent get_right_vector(const PcSvd *svd, int index) {
  return (PcEvent){svd->right[0][index],
                   pc_vec3(svd->right[1][index], svd->right[2][index], svd->right[3][index])};
}

bool pc_intersection_find_move(const PcIntersection *intersection, const PcIntersectionPoint *point,
                               const PcEvent *normal, PcEvent *move) {
  double matrix[16];
  PcSvd svd;
  const int rank = decompose(intersection, point, normal, matrix, &svd);
  double residuals[4] = {0};
  for (int i = 0; i < intersection->count; i++)
    residuals[i] =
        intersection->observations[i].emission.t - point->event.t + point->paths[i].travel;
  double x[4];
  pc_svd_solve(&svd, residuals, rank, 0, x);
  *move = (PcEvent){x[0], pc_vec3(x[1], x[2], x[3])};
  return rank > 0 && isfinite(pc_event_dot(*move, *move));
}

PcEvent pc_intersection_keep_tangent(const PcIntersection *intersection,
                                     const PcIntersectionPoint *point, const PcEvent *normal,
                                     PcEvent vector) {
  double matrix[16];
  PcSvd svd;
  const int rank = decompose(intersection, point, normal, matrix, &svd);
  PcEvent kept = {0};
  for (int i = rank; rank > 0 && i < 4; i++)
    kept = pc_event_along(kept, get_right_vector(&svd, i),
                          pc_event_dot(vector, get_right_vector(&svd, i)));
  return kept;
}

bool pc_intersection_find_tangent(const PcIntersection *intersection,
                                  const PcIntersectionPoint *point, const PcEvent *normal,
                                  PcEvent *tangent) {
  double matrix[16];
  PcSvd svd;
  const int rank = decompose(intersection, point, normal, matrix, &svd);
  *tangent = get_right_vector(&svd, 3);
  return rank == 3;
}

/* A cone curves more sharply near its vertex, and no move can beat the rounding of the event. */
static double find_last_move(const PcIntersection *intersection, const PcIntersectionPoint *point) {
  double length = intersection->scale;
  for (int i = 0; i < intersection->count; i++)
    length = fmin(length, fmax(point->paths[i].travel, 1e-3 * intersection->scale));
  const double fraction = fmax(intersection->rough ? LAST_ROUGH_MOVE : LAST_MOVE,
                               100 * pc_metric_get_traits(intersection->metric)->tolerance);
  return fraction * length + 64 * DBL_EPSILON * pc_event_distance(point->event, (PcEvent){0});
}

/* Traces the point's rays anew, from its paths as guesses. Rough rays are several times quicker,
 * but only where the metric is stationary can they be aimed without regard to the time. */
static bool update_paths(const PcIntersection *intersection, PcIntersectionPoint *point) {
  const PcMetric *metric = intersection->metric;
  const PcMetricTraits *traits = pc_metric_get_traits(metric);
  if (!intersection->rough || !traits->stationary || traits->flat ||
      pc_metric_get_closed_form(metric) != NULL) {
    const PcIntersectionPoint hints = *point;
    return pc_paths_find(metric, PC_MODEL_RAYS, intersection->observations, intersection->count,
                         point->event.position, hints.paths, point->paths);
  }
  g_autoptr(PcSky) sky = pc_sky_new(metric, (PcEvent){0, point->event.position});
  const PcMetricPoint fields = pc_metric_at(metric, point->event);
  for (int i = 0; i < intersection->count; i++) {
    PcPath *path = &point->paths[i];
    g_autoptr(PcWorldLine) marker =
        pc_world_line_new_marker(intersection->observations[i].emission.position);
    PcImage image = {path->direction, path->travel};
    if (!pc_shot_aim(sky, marker, true, &image))
      return false;
    path->travel = image.lookback;
    path->direction = image.direction;
    path->gradient =
        pc_vec3_scale(image.direction, -1 / pc_metric_point_ray_energy(&fields, image.direction));
    if (!isfinite(pc_vec3_length(path->gradient)))
      return false;
  }
  return true;
}

static PcHindrance converge(const PcIntersection *intersection, const PcEvent *normal,
                            PcIntersectionPoint *point) {
  double before = INFINITY;
  for (int i = 0; i < MAX_ITERATIONS; i++) {
    if (intersection->outside_horizon && pc_metric_get_gap(intersection->metric, point->event) <= 0)
      return PC_HINDRANCE_HOLE;
    if (!update_paths(intersection, point)) {
      if (!pc_metric_contains(intersection->metric, point->event, 0))
        return PC_HINDRANCE_DOMAIN_EDGE;
      return pc_metric_get_gap(intersection->metric, point->event) <= 0 ? PC_HINDRANCE_HOLE
                                                                        : PC_HINDRANCE_NO_RAY;
    }
    PcEvent move;
    if (!pc_intersection_find_move(intersection, point, normal, &move))
      break;
    const double length = sqrt(pc_event_dot(move, move));
    if (length > MIN_PROGRESS * before)
      break;
    pc_intersection_point_move(point, move);
    if (length <= find_last_move(intersection, point))
      return PC_HINDRANCE_NONE;
    before = length;
  }
  return PC_HINDRANCE_DEGENERATE;
}

/* Rays that start from their neighbours keep to one side of a hole, but a reading comes from the
 * fastest light. Returns whether it has found some that is faster. */
static bool take_faster_paths(const PcIntersection *intersection, PcIntersectionPoint *point) {
  const PcMetricTraits *traits = pc_metric_get_traits(intersection->metric);
  PcPath fastest[PC_MAX_INTERSECTED];
  if (traits->flat || traits->weak ||
      !pc_paths_find(intersection->metric, PC_MODEL_RAYS, intersection->observations,
                     intersection->count, point->event.position, NULL, fastest))
    return false;
  bool found = false;
  for (int i = 0; i < intersection->count; i++) {
    if (fastest[i].travel < point->paths[i].travel - find_last_move(intersection, point)) {
      point->paths[i] = fastest[i];
      found = true;
    }
  }
  return found;
}

bool pc_intersection_has_first_images(const PcIntersection *intersection,
                                      const PcIntersectionPoint *point) {
  PcIntersectionPoint copy = *point;
  return !take_faster_paths(intersection, &copy);
}

static PcHindrance find_far_obstacle(const PcIntersection *intersection, PcEvent event) {
  const PcClosedForm *form = pc_metric_get_closed_form(intersection->metric);
  if (!form->covers(intersection->metric, event.t))
    return PC_HINDRANCE_DOMAIN_EDGE;
  for (int i = 0; i < intersection->count; i++)
    if (form->read(intersection->metric, &intersection->observations[i].far, event).obstacle !=
        NULL)
      return PC_HINDRANCE_SHADOW;
  return PC_HINDRANCE_NONE;
}

static PcHindrance find_obstacle(const PcIntersection *intersection,
                                 const PcIntersectionPoint *point) {
  if (pc_metric_get_closed_form(intersection->metric) != NULL)
    return find_far_obstacle(intersection, point->event);
  if (!pc_metric_has_obstacles(intersection->metric))
    return PC_HINDRANCE_NONE;
  PcObstacle obstacle = pc_metric_find_obstacle(intersection->metric, point->event);
  if (obstacle == PC_OBSTACLE_BODY)
    return PC_HINDRANCE_BODY;
  g_autoptr(PcSky) sky = pc_sky_new(intersection->metric, point->event);
  for (int i = 0; i < intersection->count && obstacle == PC_OBSTACLE_NONE; i++)
    obstacle = pc_sky_find_obstacle(sky, point->paths[i].direction, point->paths[i].travel);
  if (obstacle == PC_OBSTACLE_NONE)
    return PC_HINDRANCE_NONE;
  return obstacle == PC_OBSTACLE_BODY ? PC_HINDRANCE_SHADOW : PC_HINDRANCE_DOMAIN_EDGE;
}

PcHindrance pc_intersection_project(const PcIntersection *intersection, const PcEvent *normal,
                                    PcIntersectionPoint *point) {
  PcHindrance hindrance = converge(intersection, normal, point);
  if (hindrance == PC_HINDRANCE_NONE && !intersection->keeps_images &&
      take_faster_paths(intersection, point)) {
    hindrance = converge(intersection, normal, point);
    if (hindrance == PC_HINDRANCE_NONE && take_faster_paths(intersection, point))
      hindrance = PC_HINDRANCE_DEGENERATE;
  }
  return hindrance == PC_HINDRANCE_NONE ? find_obstacle(intersection, point) : hindrance;
}
