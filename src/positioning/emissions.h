/* One epoch's pseudoranges, turned into emissions with standard errors. See docs/receivers.md,
 * "Method". */
#pragma once

#include "positioning/observation.h"
#include "positioning/receiver-fix.h"

typedef struct {
  PcPseudorange measured;
  const PcBroadcast *broadcast; /* or NULL */
  PcUse use;

  /* These are set if there is a broadcast. Times count from the epoch. */
  double t; /* GPS time when the clock showed this reading */
  PcSatelliteState state;

  /* These are for the place that was last assumed, in metres. */
  double ionosphere, troposphere, standard_error;
} PcEmission;

typedef struct {
  const PcNavigation *navigation;
  PcGpsTime time;
  int count;
  PcEmission at[PC_MAX_TRACKED];
} PcEmissions;

/* Until a place is assumed there is no air, and all weigh alike. */
void pc_emissions_init(PcEmissions *emissions, const PcNavigation *navigation, const PcEpoch *epoch,
                       const PcReceiverOptions *options);

/* Finds the air's delays and the weights for an Earth-fixed place, and which satellites are low. */
void pc_emissions_assume_place(PcEmissions *emissions, PcVec3 place);

/* The emission as an event of the Earth's metric, or of flat spacetime without the Shapiro delay.
 * The air's delay counts as a later emission, and so does `system_offset` for Galileo. */
PcObservation pc_emission_observe(const PcEmission *emission, const bool effects[],
                                  double system_offset);

/* The way back: the Earth-fixed place of such an event. It sets `t` to its GPS time. */
PcVec3 pc_emission_frame_to_earth(PcEvent event, const bool effects[], double *t);
