#include "cone/crossing.h"

#include "base/root.h"

#include <float.h>

/* The relative rounding error of a result of a few operations. */
static const double ROUNDING = 4 * DBL_EPSILON;

typedef struct {
  const PcCone *cone;
  const PcWorldLine *line;
  PcEvent event;
} Search;

static double level_on_line(double lookback, void *data) {
  const Search *search = data;
  PcLinePoint point = pc_world_line_at(search->line, search->event.t - lookback);
  return pc_cone_level(search->cone, lookback, pc_vec3_sub(point.position, search->event.position),
                       PC_PRECISION_FULL);
}

double pc_crossing_rounding(PcEvent event, PcVec3 position, double lookback) {
  return ROUNDING * (pc_vec3_length(position) + fabs(event.t) + lookback);
}

/* The step of the centred difference, over the segment's length or σ. The slope only scales an
 * error, so any step that is well above the level's rounding will do. */
static const double SLOPE_STEP = 1e-4;

/* |ds/dσ|, how fast the level falls along the line. A line that grazes the cone has a small slope,
 * which magnifies every error. */
static double level_slope(const Search *search, double lookback, const PcLinePoint *point) {
  const PcConeSegment *segment = pc_cone_get_segment(search->cone, lookback);
  PcVec3 offset = pc_vec3_sub(point->position, search->event.position);
  double step = SLOPE_STEP * fmin(lookback, segment->end - segment->begin);
  double level[2];
  for (int i = 0; i < 2; i++) {
    double change = i == 0 ? -step : step;
    level[i] =
        segment->class->level(segment, lookback + change,
                              pc_vec3_along(offset, point->velocity, -change), PC_PRECISION_FULL);
  }
  return fabs(level[1] - level[0]) / (2 * step);
}

static PcVec3 offset_at(const Search *search, const PcLinePoint *point) {
  return pc_vec3_sub(point->position, search->event.position);
}

/* A front and a pulsar close at less than twice the speed of light. A steeper slope means that the
 * level is steeper than a distance, and it is not allowed to shrink the error. */
static const double MAX_SLOPE = 2;

/* Within M of a horizon, a slope below CREEPING_SLOPE (an empirical value) marks a front that is
 * slowing as exp(−κσ). Its error is linear only over a time well below 1/κ ≥ 4 M, so one above
 * MAX_CREEPING_ERROR, in units of M, is not trusted. */
static const double CREEPING_SLOPE = 0.05;
static const double MAX_CREEPING_ERROR = 2;

/* A crossing whose error in σ passes this fraction of σ says nothing, and is not reported. */
static const double MAX_RELATIVE_ERROR = 0.5;

static PcCrossing crossing_at(const Search *search, double lookback) {
  PcLinePoint point = pc_world_line_at(search->line, search->event.t - lookback);
  double line_error = pc_world_line_error(search->line, point.t);
  double rounding = pc_crossing_rounding(search->event, point.position, lookback);
  double lookback_error = line_error + rounding;
  if (lookback > 0) {
    double level_error = pc_cone_error(search->cone, lookback, offset_at(search, &point));
    double slope = fmin(level_slope(search, lookback, &point), MAX_SLOPE);
    /* A front that creeps onto the horizon slows as it goes, so its error is no longer linear. */
    const PcHole *hole = pc_metric_get_hole(pc_cone_get_metric(search->cone));
    if (hole != NULL && slope < CREEPING_SLOPE &&
        level_error > slope * MAX_CREEPING_ERROR * hole->mass &&
        fabs(pc_hole_gap(hole, point.position)) < hole->mass)
      return (PcCrossing){PC_CROSSING_TOO_CLOSE};
    lookback_error = (lookback_error + level_error) / slope;
    if (!(level_error < lookback * slope * MAX_RELATIVE_ERROR))
      return (PcCrossing){PC_CROSSING_BLURRED};
  }
  return (PcCrossing){PC_CROSSING_FOUND, point, point.clock_rate * lookback_error + line_error};
}

/* In units of M. It is empirical: at a smaller gap the grid cannot tell the line from the front,
 * and at a larger one the front could still overtake the line. */
static const double FROZEN_GAP = 0.02;

/* Traced back, a free line may approach the horizon as exp(−κσ), as the front does. Whichever is
 * nearer to it by then stays nearer, so the search stops once the line is within FROZEN_GAP.
 * Returns that σ, or infinity. See docs/method.md, "When there is no reading". */
static double find_freezing(const Search *search) {
  return search->event.t - pc_world_line_find_horizon(search->line, FROZEN_GAP);
}

/* A frozen line is clearly outside the event's past if its level passes so many M, or else the
 * cone's error plus this fraction of its gap. Both are empirical margins: with less, a pulsar that
 * has a reading could be called not reached, and with more, more are called unresolved. */
static const double CLEAR_LEVEL = 0.25;
static const double CLEAR_GAP_FRACTION = 0.1;

/* How much the front may yet gain on a line that nears the horizon at the speed v, where light does
 * so at c = κ gap. A line that barely rose from the horizon lingers there, with v far below c. To
 * first order the gain is gap (c/v − 1), and this doubles that as a margin. Inside the horizon the
 * gap is negative and v is above c: there it is the line that catches up with the front. */
static double bound_gain(const PcHole *hole, const PcLinePoint *point) {
  const double gap = pc_hole_gap(hole, point->position);
  const double step = SLOPE_STEP * hole->mass;
  const double rate =
      (pc_hole_gap(hole, pc_vec3_along(point->position, point->velocity, step)) - gap) / step / gap;
  return rate > 0 ? 2 * gap * (pc_hole_surface_gravity(hole) / rate - 1) : INFINITY;
}

static PcCrossing judge_frozen(const Search *search, double lookback) {
  const PcHole *hole = pc_metric_get_hole(pc_cone_get_metric(search->cone));
  PcLinePoint point = pc_world_line_at(search->line, search->event.t - lookback);
  double level = level_on_line(lookback, (void *)search);
  bool clear = level > CLEAR_LEVEL * hole->mass ||
               level > CLEAR_GAP_FRACTION * fabs(pc_hole_gap(hole, point.position)) +
                           pc_cone_error(search->cone, lookback, offset_at(search, &point));
  return (PcCrossing){clear && level > bound_gain(hole, &point) ? PC_CROSSING_NEVER_ENTERS
                                                                : PC_CROSSING_TOO_CLOSE};
}

/* Whether the line is inside the horizon and the event outside. No such place is in the event's
 * past, though a grid too coarse for the hole may say so. */
static bool is_behind_horizon(const Search *search, double lookback) {
  const PcHole *hole = pc_metric_get_hole(pc_cone_get_metric(search->cone));
  return hole != NULL && pc_hole_gap(hole, search->event.position) > 0 &&
         pc_hole_gap(hole, pc_world_line_at(search->line, search->event.t - lookback).position) < 0;
}

/* The front has settled after this many times 1/κ, when its gap has fallen twentyfold. Since κ → 0
 * at extreme spin, the wait is capped, in units of M. */
static const double SETTLING_E_FOLDS = 3;
static const double MAX_SETTLING = 40;

PcCrossing pc_crossing_find(const PcCone *cone, PcWorldLine *line) {
  Search search = {cone, line, pc_cone_get_event(cone)};
  const double reach = pc_cone_get_reach(cone);
  const double shallowest = search.event.t - pc_world_line_extend(line, search.event.t);
  if (shallowest < 0)
    return (PcCrossing){PC_CROSSING_NEVER_ENTERS};
  if (shallowest > reach)
    return (PcCrossing){PC_CROSSING_DEEPER};

  const double earliest = pc_world_line_extend(line, search.event.t - reach);
  const bool line_stops = earliest > search.event.t - reach;
  double deepest = line_stops ? search.event.t - earliest : reach;
  const double freezing = find_freezing(&search);
  const bool line_freezes = freezing <= deepest;
  if (line_freezes) {
    /* If the event is near the horizon too, its front needs time to settle before it is judged. */
    const PcHole *hole = pc_metric_get_hole(pc_cone_get_metric(cone));
    double settling =
        fmin(SETTLING_E_FOLDS / pc_hole_surface_gravity(hole), MAX_SETTLING * hole->mass);
    deepest = fmax(freezing, shallowest);
    if (level_on_line(deepest, &search) > 0 && deepest < settling) {
      if (reach < settling && !line_stops)
        return (PcCrossing){PC_CROSSING_DEEPER};
      deepest = fmin(settling, search.event.t - earliest);
    }
  }
  if (level_on_line(deepest, &search) > 0) {
    if (line_freezes)
      return judge_frozen(&search, deepest);
    return (PcCrossing){line_stops ? PC_CROSSING_NEVER_ENTERS : PC_CROSSING_DEEPER};
  }

  double level = level_on_line(shallowest, &search);
  if (level < 0)
    return (PcCrossing){is_behind_horizon(&search, shallowest) ? PC_CROSSING_TOO_CLOSE
                                                               : PC_CROSSING_ENDS_INSIDE};
  if (level == 0)
    return crossing_at(&search, shallowest);
  const double root = pc_root_find(level_on_line, &search, shallowest, deepest, ROUNDING);
  return isnan(root) ? (PcCrossing){PC_CROSSING_BLURRED} : crossing_at(&search, root);
}
