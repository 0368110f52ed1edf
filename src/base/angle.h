/* Angles as astronomers write them, and dates. */
#pragma once

#include "base/quantity.h"

typedef enum {
  PC_ANGLE_ASCENSION,   /* h:m:s, kept in seconds of time */
  PC_ANGLE_DECLINATION, /* d:m:s, kept in seconds of arc */
} PcAngle;

/* Fields may be missing from the end, and parted by colons, spaces, or marks as in 4h37m16s. The
 * sign covers the whole angle. "deg" or ° after one number means degrees. */
bool pc_angle_parse(const char *text, PcAngle kind, double *seconds, GError **error);

/* With at most `decimals` in the last field, and no more than reading it back exactly needs. */
PcNumeral pc_angle_print(double seconds, PcAngle kind, int decimals);

/* The unit vector (cos δ cos α, cos δ sin α, sin δ) and its inverse, by ERFA. The right ascension α
 * is in seconds of time and comes back within 0 to 24 hours. The declination δ is in seconds of
 * arc. */
PcVec3 pc_angles_to_direction(double ascension, double declination);
void pc_angles_from_direction(PcVec3 direction, double *ascension, double *declination);

/* An ISO 8601 date with an optional time, kept in seconds from the start of 2000. */
bool pc_date_parse(const char *text, double *seconds, GError **error);
PcNumeral pc_date_print(double seconds);

/* From a Modified Julian Date, which counts days from 1858-11-17, to the nearest second. */
double pc_date_from_mjd(double mjd);
