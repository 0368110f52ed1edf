#include "cone/crossing.h"

#include <float.h>
#include <gsl/gsl_roots.h>

typedef struct {
  const PcCone *cone;
  const PcWorldLine *line;
  PcEvent event;
} Search;

static double level_on_line(double sigma, void *data) {
  const Search *search = data;
  PcLinePoint point = pc_world_line_at(search->line, search->event.t - sigma);
  return pc_cone_level(search->cone, sigma, pc_vec3_sub(point.position, search->event.position),
                       PC_PRECISION_FULL);
}

/* Brent's method, between a σ outside the event's past and one inside. */
static double find_root(Search *search, double outside, double inside) {
  gsl_function function = {level_on_line, search};
  gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
  gsl_root_fsolver_set(solver, &function, outside, inside);
  for (int i = 0; i < 500 && inside - outside > 4 * DBL_EPSILON * inside; i++) {
    gsl_root_fsolver_iterate(solver);
    outside = gsl_root_fsolver_x_lower(solver);
    inside = gsl_root_fsolver_x_upper(solver);
  }
  double root = gsl_root_fsolver_root(solver);
  gsl_root_fsolver_free(solver);
  return root;
}

/* How fast the level falls along the line. A line that grazes the cone magnifies every error. */
static double level_slope(const Search *search, double sigma, const PcLinePoint *point) {
  const PcSlab *slab = pc_cone_get_slab(search->cone, sigma);
  PcVec3 offset = pc_vec3_sub(point->position, search->event.position);
  double step = 1e-4 * fmin(sigma, slab->end - slab->begin);
  double level[2];
  for (int i = 0; i < 2; i++) {
    double change = i == 0 ? -step : step;
    level[i] = slab->class->level(
        slab, sigma + change, pc_vec3_along(offset, point->velocity, -change), PC_PRECISION_FULL);
  }
  return fabs(level[1] - level[0]) / (2 * step);
}

static PcCrossing crossing_at(const Search *search, double sigma) {
  PcLinePoint point = pc_world_line_at(search->line, search->event.t - sigma);
  double line_error = pc_world_line_error(search->line, point.t);
  double rounding =
      4 * DBL_EPSILON * (pc_vec3_length(point.position) + fabs(search->event.t) + sigma);
  double sigma_error = line_error + rounding;
  if (sigma > 0) {
    PcVec3 offset = pc_vec3_sub(point.position, search->event.position);
    sigma_error = (sigma_error + pc_cone_error(search->cone, sigma, offset)) /
                  level_slope(search, sigma, &point);
  }
  return (PcCrossing){PC_CROSSING_FOUND, point, point.clock_rate * sigma_error + line_error};
}

PcCrossing pc_crossing_find(const PcCone *cone, PcWorldLine *line) {
  Search search = {cone, line, pc_cone_get_event(cone)};
  double reach = pc_cone_get_reach(cone);
  double latest = pc_world_line_extend(line, search.event.t);
  double earliest = pc_world_line_extend(line, search.event.t - reach);
  if (latest > search.event.t)
    return (PcCrossing){PC_CROSSING_NEVER_ENTERS, pc_world_line_at(line, latest), 0};

  double shallowest = search.event.t - latest;
  if (shallowest > reach)
    return (PcCrossing){.outcome = PC_CROSSING_DEEPER};
  bool line_stops = earliest > search.event.t - reach;
  double deepest = line_stops ? search.event.t - earliest : reach;
  if (level_on_line(deepest, &search) > 0) {
    if (!line_stops)
      return (PcCrossing){.outcome = PC_CROSSING_DEEPER};
    return (PcCrossing){PC_CROSSING_NEVER_ENTERS, pc_world_line_at(line, earliest), 0};
  }

  double level = level_on_line(shallowest, &search);
  if (level < 0)
    return (PcCrossing){PC_CROSSING_ENDS_INSIDE, pc_world_line_at(line, latest), 0};
  return crossing_at(&search, level == 0 ? shallowest : find_root(&search, shallowest, deepest));
}
