/* Orbits of constant radius round a hole. */
#pragma once

#include "spacetime/metric.h"

/* The velocity that keeps a free body at the Kerr radius of `position`, going round the z axis with
 * the hole's spin, or anticlockwise without one. Off a spinning hole's equator the circle
 * precesses. Returns false inside the light ring, where there is no such orbit. */
bool pc_orbit_find_circular(const PcHole *hole, PcVec3 position, PcVec3 *velocity);
