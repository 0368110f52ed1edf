/* Places on the Earth, whose shape is the ellipsoid of the World Geodetic System 1984 (WGS 84).
 * Earth-fixed axes have z toward the north pole and x through Greenwich. Lengths are in metres, and
 * angles in radians. */
#pragma once

#include "base/constants.h"
#include "base/vec3.h"

#define PC_EARTH_FLATTENING (1 / 298.257223563)

/* In radians a second, as GPS and Galileo define it. */
#define PC_EARTH_ROTATION 7.2921151467e-5

typedef struct {
  double latitude, longitude;
  double height; /* above the ellipsoid */
} PcGeodetic;

PcGeodetic pc_geodetic_from(PcVec3 earth_fixed);

/* An Earth-fixed vector's parts toward the east, the north and the zenith of a place, and back. */
PcVec3 pc_geodetic_to_local(PcGeodetic place, PcVec3 vector);
PcVec3 pc_geodetic_from_local(PcGeodetic place, PcVec3 local);

/* Anticlockwise, as seen from +z. */
PcVec3 pc_turn_about_z(PcVec3 vector, double angle);

/* Geodesy uses isotropic coordinates, and the Earth's metric here Kerr-Schild ones. To first order
 * in the mass M, the radius grows by M, which is 4.4 mm, and the time by 2M ln(r/R) for the Earth's
 * radius R. Both events are in seconds. */
PcEvent pc_event_from_isotropic(PcEvent event);
PcEvent pc_event_to_isotropic(PcEvent event);

/* An Earth-fixed place at t, as an event of that metric. Its axes do not turn, and are the Earth's
 * own at t = 0. */
PcEvent pc_earth_fixed_to_event(double t, PcVec3 place);
