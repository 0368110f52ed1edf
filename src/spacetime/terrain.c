#include "spacetime/terrain.h"

#include "spacetime/ephemeris.h"
#include "spacetime/metric-table.h"

/* A place on the ground is given to some digits only. In radii of a body, and cells of a table. */
static const double SLACK = 1e-6;

/* A companion lighter than this, beside the other, gets no grid of its own. */
static const double SLIGHT = 1e-3;

int pc_terrain_find_holes(const PcMetric *metric, double t, PcHole holes[2]) {
  holes[0] = metric->hole;
  if (metric->kind != PC_METRIC_BINARY)
    return metric->kind == PC_METRIC_HOLE;
  pc_binary_find_holes(&metric->binary, t, holes);
  return 2;
}

double pc_terrain_gap(const PcMetric *metric, PcEvent event) {
  PcHole holes[2];
  double gap = INFINITY;
  for (int i = pc_terrain_find_holes(metric, event.t, holes); i-- > 0;)
    gap = fmin(gap, pc_hole_gap(&holes[i], event.position));
  return gap;
}

double pc_terrain_length(const PcMetric *metric, PcEvent event) {
  if (metric->kind == PC_METRIC_TABLE)
    return 12 * pc_metric_table_get_cell(metric->table);
  if (metric->kind == PC_METRIC_WEAK_BODY)
    return fmax(pc_vec3_distance(event.position, metric->body.source.centre), metric->body.radius);
  if (metric->kind == PC_METRIC_SOLAR_SYSTEM) {
    const PcEphemeris now = pc_ephemeris_at(metric->epoch, metric->origin.t + event.t);
    const PcVec3 position = pc_vec3_add(metric->origin.position, event.position);
    return fmin(pc_vec3_distance(position, now.sun) + PC_SUN_RADIUS,
                4 * (pc_vec3_distance(position, now.earth) + PC_EARTH_RADIUS));
  }
  PcHole holes[2];
  double length = INFINITY;
  for (int i = pc_terrain_find_holes(metric, event.t, holes); i-- > 0;)
    length = fmin(length, pc_vec3_distance(event.position, holes[i].centre));
  return length;
}

double pc_terrain_tolerance(const PcMetric *metric) {
  return metric->kind == PC_METRIC_TABLE ? 2e-8 : 1e-13;
}

PcGround pc_terrain_ground(const PcMetric *metric, PcEvent event) {
  if (metric->unbounded)
    return PC_GROUND_OPEN;
  if (metric->body.radius > 0 && pc_vec3_distance(event.position, metric->body.source.centre) <
                                     (1 - SLACK) * metric->body.radius)
    return PC_GROUND_IN_BODY;
  if (metric->kind == PC_METRIC_TABLE &&
      !pc_metric_table_holds(metric->table, pc_event_add(metric->origin, event), SLACK))
    return PC_GROUND_OFF_TABLE;
  return PC_GROUND_OPEN;
}

static PcFocus focus_of_binary(const PcBinary *binary) {
  const double larger = fmax(binary->masses[0], binary->masses[1]);
  PcFocus focus = {binary->centre, 2 * larger};
  for (int i = 0; i < 2; i++)
    if (binary->masses[i] > SLIGHT * larger)
      focus.extent = fmax(focus.extent, pc_binary_orbit_radius(binary, i));
  return focus;
}

static PcFocus focus_of_table(const PcMetric *metric, double t) {
  const PcMetricTable *table = metric->table;
  const PcTableAxis *times = &table->axes[0];
  const double index =
      fmin(fmax((metric->origin.t + t - times->first) / times->spacing, 0), times->count - 1);
  return (PcFocus){pc_vec3_sub(table->wells[lround(index)], metric->origin.position),
                   table->has_well ? 8 * pc_metric_table_get_cell(table) : 0};
}

PcFocus pc_terrain_find_focus(const PcMetric *metric, double t) {
  switch (metric->kind) {
  case PC_METRIC_HOLE:
    return (PcFocus){metric->hole.centre, pc_hole_horizon(&metric->hole)};
  case PC_METRIC_WEAK_BODY:
    return (PcFocus){metric->body.source.centre, metric->body.radius};
  case PC_METRIC_BINARY:
    return focus_of_binary(&metric->binary);
  case PC_METRIC_TABLE:
    return focus_of_table(metric, t);
  default:
    return (PcFocus){0};
  }
}
