/* Whether four emissions fit a second event, without looking for it. */
#pragma once

#include "spacetime/metric.h"

/* From −1 to 1: positive where a second event fits, and zero where that has gone off to infinity.
 * It is exact in flat spacetime. By one fixed hole it is of first order in M/r, and knows nothing
 * of events that light reaches by going round the hole. Any other field is left out. */
double pc_ambiguity(const PcMetric *metric, const PcEvent emissions[4]);
