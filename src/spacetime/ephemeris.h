/* The Sun and the Earth, from ERFA. The origin is the barycentre and the axes are those of the
 * ICRS. */
#pragma once

#include "spacetime/vec3.h"

/* In seconds, by the IAU (2012 and 2015) and the IERS (2010). */
#define PC_AU (149597870700.0 / 299792458.0)
#define PC_DAY 86400.0
#define PC_SUN_MASS (1.3271244e20 / (299792458.0 * 299792458.0 * 299792458.0))
#define PC_SUN_RADIUS (6.957e8 / 299792458.0)
#define PC_EARTH_MASS (3.986004418e14 / (299792458.0 * 299792458.0 * 299792458.0))
#define PC_EARTH_RADIUS (6378137.0 / 299792458.0)

typedef struct {
  PcVec3 sun, sun_velocity;
  PcVec3 earth, earth_velocity;
} PcEphemeris;

/* `epoch` is the TDB of t = 0, in seconds from the start of 2000. From 1900 to 2100 the Earth is
 * good to about 13 km. */
PcEphemeris pc_ephemeris_at(double epoch, double t);
bool pc_ephemeris_covers(double epoch, double t);
