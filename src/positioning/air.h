/* How much the air delays a satellite's signal, in metres of light. See docs/receivers.md, "The
 * air". */
#pragma once

#include "positioning/signals.h"
#include "spacetime/geodetic.h"

/* A direction on a receiver's sky, in radians. The azimuth goes from north through east. */
typedef struct {
  double elevation, azimuth;
} PcLook;

PcLook pc_look_from(PcGeodetic place, PcVec3 toward);

/* The neutral air, which delays all frequencies alike, in a standard atmosphere. It is good to
 * about 5%, at elevations above 4°. */
double pc_troposphere_find_delay(PcGeodetic place, double elevation);

/* The free electrons, on L1, by GPS's broadcast model or else by Galileo's. Either removes a half
 * to three quarters of the true delay. Without coefficients it is that of a quiet night. */
double pc_ionosphere_find_delay(const PcIonosphere *model, PcGpsTime time, PcGeodetic place,
                                PcLook look);
