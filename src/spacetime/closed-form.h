/* Readings without a cone. Real pulsars are so far away that no grid or ray could reach them, so a
 * metric that holds them gives their readings as a formula. */
#pragma once

#include "spacetime/ephemeris.h"

typedef struct PcMetric PcMetric;

typedef struct {
  PcVec3 direction; /* from the origin at t = 0, of length 1 */
  double distance;  /* 0 if it is not known, which makes its wavefronts plane */
  PcVec3 motion;    /* of that direction, in radians a second */
} PcFarPulsar;

static inline PcVec3 pc_far_pulsar_get_direction(const PcFarPulsar *pulsar, double t) {
  return pc_vec3_length(pulsar->motion) > 0
             ? pc_vec3_unit(pc_vec3_along(pulsar->direction, pulsar->motion, t))
             : pulsar->direction;
}

typedef struct {
  double lead;          /* τ − t: how far the pulsar's clock, as it is seen, is ahead of t */
  double rounding;      /* the error of that in double precision */
  const char *obstacle; /* what hides the pulsar, as a static sentence; or NULL */
} PcFarReading;

typedef struct {
  PcFarReading (*read)(const PcMetric *metric, const PcFarPulsar *pulsar, PcEvent event);
  double min_distance; /* of a pulsar, for which that holds */

  /* The Sun and the Earth at time t, which a picture draws and a receiver can ride. */
  PcEphemeris (*find_ephemeris)(const PcMetric *metric, double t);
  double orbit_radius, orbit_period; /* the Earth's, which set the size of a picture or a track */

  double earth_error; /* of that Earth's place, and so of a reading that is taken there */

  /* Whether time t lies within the years for which all this holds. */
  bool (*covers)(const PcMetric *metric, double t);
  int first_year, last_year;
} PcClosedForm;
