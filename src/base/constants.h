/* Sizes of the solar system. With G = c = 1, lengths and masses are times. */
#pragma once

/* In metres a second. */
#define PC_LIGHT_SPEED 299792458.0

/* In seconds, by the IAU (2012 and 2015) and the IERS (2010). */
#define PC_AU (149597870700.0 / 299792458.0)
#define PC_DAY 86400.0
#define PC_SUN_MASS (1.3271244e20 / (299792458.0 * 299792458.0 * 299792458.0))
#define PC_SUN_RADIUS (6.957e8 / 299792458.0)
#define PC_EARTH_MASS (3.986004418e14 / (299792458.0 * 299792458.0 * 299792458.0))
#define PC_EARTH_RADIUS (6378137.0 / 299792458.0)
