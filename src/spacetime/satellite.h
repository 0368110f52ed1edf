/* Navigation satellites, their time scale, and the orbits and clocks that they broadcast. Unlike
 * the rest of the program these are in metres and seconds, as their files are. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
  PC_SYSTEM_GPS,
  PC_SYSTEM_GALILEO,
  PC_SYSTEM_COUNT
} PcSystem;

enum {
  PC_MAX_SATELLITE_NUMBER = 63,
  PC_SECONDS_IN_WEEK = 604800
};

typedef struct {
  PcSystem system;
  int number; /* from 1 */
} PcSatellite;

/* The frequencies that are used. Galileo's E1 is GPS's L1, and its E5a is L5. */
typedef enum {
  PC_BAND_L1,
  PC_BAND_L2,
  PC_BAND_L5,
  PC_BAND_E5B,
  PC_BAND_COUNT
} PcBand;

/* GPS time, since 1980-01-06 00:00. It has no leap seconds. One double would round it to 0.2 µs,
 * which is 70 m of light. */
typedef struct {
  gint64 seconds;
  double fraction; /* from 0 up to 1 */
} PcGpsTime;

/* a − b, in seconds. */
static inline double pc_gps_time_since(PcGpsTime a, PcGpsTime b) {
  return (double)(a.seconds - b.seconds) + (a.fraction - b.fraction);
}

/* One broadcast ephemeris: a Kepler ellipse with corrections, and a polynomial for the clock. Angles
 * are in radians. The comments give the symbols of the GPS interface specification, IS-GPS-200. */
typedef struct {
  PcSatellite satellite;
  bool healthy;
  double accuracy; /* of a range from it, in metres, as the satellite states it; 0 if it does not */

  PcGpsTime clock_time; /* t_oc */
  double clock[3];      /* a_f0, a_f1, a_f2 */
  /* The polynomial is for one pair of signals. L1 alone leaves this much later, in seconds: T_GD,
   * or Galileo's BGD for that pair. */
  double group_delay;
  /* The same as T_GD or BGD for L1 and each other band; NaN where it is not broadcast. */
  double pair_delays[PC_BAND_COUNT];

  PcGpsTime orbit_time; /* t_oe */
  double root_axis;     /* √A */
  double eccentricity;
  double mean_anomaly, mean_motion_change; /* M₀, Δn */
  double perigee;                          /* ω */
  double inclination, inclination_rate;    /* i₀, IDOT */
  double node, node_rate;                  /* Ω₀, at the start of t_oe's week, and its rate */
  double latitude_terms[2];                /* C_uc, C_us */
  double radius_terms[2];                  /* C_rc, C_rs */
  double inclination_terms[2];             /* C_ic, C_is */
} PcBroadcast;
