/* A hole so small beside its distance that no grid could resolve it quickly, such as the Sun's mass
 * at 1 au. The growing grid passes it by taking its mass as spread over a wide ball. */
#pragma once

#include "spacetime/metric.h"

/* All zero where there is none. */
typedef struct {
  PcBody ball;
  PcVec3 from_event;  /* to its centre */
  double most_delay;  /* that the spreading can take from light that crosses the ball */
  double least_delay; /* and from any other light */
} PcSlightHole;

/* `most_mass` is over the distance. */
PcSlightHole pc_slight_hole_find(const PcMetric *metric, PcEvent event, double most_mass);

/* A bound on the error of the front at this offset from the event. */
double pc_slight_hole_error(const PcSlightHole *hole, PcVec3 offset);
