/* What paths and grids must know of a spacetime's layout, whichever metric it has. */
#pragma once

#include "spacetime/metric.h"

/* Where the holes are at time t, of those that are known. Returns how many there are. */
int pc_terrain_find_holes(const PcMetric *metric, double t, PcHole holes[2]);

/* The least gap to any of those holes' horizons; infinite if there are none. */
double pc_terrain_gap(const PcMetric *metric, PcEvent event);

/* The length on which the metric changes at an event; infinite in flat spacetime. */
double pc_terrain_length(const PcMetric *metric, PcEvent event);

/* The least relative tolerance worth asking of a path: an interpolated metric has kinks. */
double pc_terrain_tolerance(const PcMetric *metric);

typedef enum {
  PC_GROUND_OPEN,
  PC_GROUND_IN_BODY,
  PC_GROUND_OFF_TABLE,
} PcGround;

/* Whether a path may go there. A body's surface and a table's edge count as open. */
PcGround pc_terrain_ground(const PcMetric *metric, PcEvent event);

/* The region that bends light most, and needs the finest grid. */
typedef struct {
  PcVec3 centre;
  double size; /* of its smallest part, such as a horizon's radius; 0 if there is no such region */
  double extent; /* how far from the centre those parts go */
} PcFocus;

PcFocus pc_terrain_find_focus(const PcMetric *metric, double t);
