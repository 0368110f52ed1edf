/* From a receiver's raw signals to one good pseudorange for each satellite. See docs/receivers.md,
 * "Smoothing". */
#pragma once

#include "positioning/signals.h"

/* In metres. */
typedef struct {
  PcSatellite satellite;
  double range; /* the pseudorange on L1 */
  /* The part of that which a second frequency shows to be the ionosphere's, plus a delay in the
   * receiver that is the same for the whole system; NaN without a second frequency. */
  double ionosphere;
  int samples; /* how many epochs have been averaged */
} PcPseudorange;

typedef struct {
  PcGpsTime time; /* by the receiver's clock */
  int count;
  PcPseudorange ranges[PC_MAX_TRACKED];
} PcEpoch;

typedef struct PcSmoother PcSmoother;

PcSmoother *pc_smoother_new(void);
void pc_smoother_free(PcSmoother *smoother);

/* Epochs must come in order of time. The broadcasts must be sorted. */
void pc_smoother_add(PcSmoother *smoother, const PcSignalEpoch *signals, const GArray *broadcasts,
                     PcEpoch *epoch);
