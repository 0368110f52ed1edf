/* Pulsars seen from the solar system. They are too far for a grid, so their readings are a closed
 * form, in the gauge of a master station at the barycentre:
 *
 *   τ = t + n·x − (x² − (n·x)²) / 2D + 2 M_sun ln((|r| + n·r) / 1 au),
 *
 * where r runs from the Sun to the receiver. */
#pragma once

#include "positioning/reading.h"

typedef struct {
  PcVec3 direction; /* n */
  double distance;  /* D; 0 if it is not known, which leaves out its term */
} PcFarPulsar;

/* τ − t, for a receiver at `position` with the Sun at `sun`. */
double pc_far_pulsar_lead(const PcFarPulsar *pulsar, PcVec3 position, PcVec3 sun);

/* The unit vector toward it from a position. */
PcVec3 pc_far_pulsar_look(const PcFarPulsar *pulsar, PcVec3 position);

/* Without a distance, the emission's t and position are NaN. */
PcReading pc_far_pulsar_read(const PcFarPulsar *pulsar, const PcMetric *metric, PcEvent event,
                             PcGauge gauge);
