/* Navigation satellites, their time scale, and the orbits and clocks that they broadcast. Unlike
 * the rest of the program these are in metres and seconds, as their files are. */
#pragma once

#include "base/quantity.h"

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

/* In hertz. */
static inline double pc_band_get_frequency(PcBand band) {
  return (const double[]){1575.42e6, 1227.60e6, 1176.45e6, 1207.14e6}[band];
}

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

/* One broadcast ephemeris: a Kepler ellipse with corrections, and a polynomial for the clock.
 * Angles are in radians. The comments give the symbols of the GPS interface specification,
 * IS-GPS-200. */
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

/* "GPS" or "Galileo". */
const char *pc_system_get_label(PcSystem system);

/* Such as G05 or E13. */
typedef struct {
  char text[4];
} PcSatelliteCode;

PcSatelliteCode pc_satellite_get_name(PcSatellite satellite);
bool pc_satellite_parse(const char *name, PcSatellite *satellite, GError **error);

/* A different number for each, below PC_SYSTEM_COUNT × PC_MAX_SATELLITE_NUMBER. */
static inline int pc_satellite_get_index(PcSatellite satellite) {
  return (int)satellite.system * PC_MAX_SATELLITE_NUMBER + satellite.number - 1;
}

/* So many seconds later, and rounded to RINEX's 0.1 µs. */
PcGpsTime pc_gps_time_add(PcGpsTime time, double seconds);

/* As in 2024-05-03 12:00:30, with up to seven decimals. */
PcNumeral pc_gps_time_print(PcGpsTime time);
bool pc_gps_time_parse(const char *text, PcGpsTime *time, GError **error);

/* From 1 on the first of January. */
int pc_gps_time_get_day_of_year(PcGpsTime time);

/* Where a satellite is, and what its clock shows. */
typedef struct {
  PcVec3 position; /* on axes that turn with the Earth */
  double clock;    /* its L1 signal's reading less GPS time, without the next term */
  /* Relativity's periodic part of that, −2 √(GM A) e sin E / c². A clock on an ellipse runs fast
   * while it is high and slow, and falls behind while it is low and fast. */
  double eccentricity_term;
} PcSatelliteState;

/* At `seconds` after `time`, by the algorithm that GPS and Galileo share. It is good to about a
 * metre while pc_broadcasts_choose() would give this broadcast. */
PcSatelliteState pc_broadcast_evaluate(const PcBroadcast *broadcast, PcGpsTime time,
                                       double seconds);

/* Whether its numbers are those of a navigation satellite, and so can be evaluated. */
bool pc_broadcast_is_plausible(const PcBroadcast *broadcast);

/* Puts an array of PcBroadcast in the order that the next function needs. */
void pc_broadcasts_sort(GArray *broadcasts);

/* The one that suits this time best, or NULL if none holds then. */
const PcBroadcast *pc_broadcasts_choose(const GArray *broadcasts, PcSatellite satellite,
                                        PcGpsTime time);
