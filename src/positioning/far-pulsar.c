#include "positioning/far-pulsar.h"

#include <float.h>

PcVec3 pc_far_pulsar_look(const PcFarPulsar *pulsar, PcVec3 position) {
  return pc_vec3_unit(pc_vec3_along(pulsar->direction, pc_vec3_across(position, pulsar->direction),
                                    pulsar->distance > 0 ? -1 / pulsar->distance : 0));
}

PcReading pc_far_pulsar_read(const PcFarPulsar *pulsar, const PcMetric *metric, PcEvent event,
                             PcGauge gauge) {
  const PcFarReading reading = pc_metric_get_closed_form(metric)->read(metric, pulsar, event);
  if (reading.obstacle != NULL)
    return (PcReading){PC_STATUS_HIDDEN, reading.obstacle};
  const double proper = event.t + reading.lead;
  const double tau = gauge.rate * proper + gauge.offset;
  const double distance = pulsar->distance > 0 ? pulsar->distance : NAN;
  const double rounding = DBL_EPSILON * fabs(proper) + reading.rounding;
  return (PcReading){PC_STATUS_OK,
                     NULL,
                     tau,
                     fabs(gauge.rate) * rounding + DBL_EPSILON * fabs(tau),
                     DBL_EPSILON * pulsar->distance,
                     {proper - distance,
                      pc_vec3_scale(pc_far_pulsar_get_direction(pulsar, event.t), distance),
                      .tau = proper, .clock_rate = 1}};
}
