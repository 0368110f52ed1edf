/* An opaque body in the place of a hole, for the classes that allow one. */
#pragma once

#include "spacetime/kerr-schild.h"

extern const PcKey PC_RADIUS_KEY, PC_DAY_KEY, PC_FLATTENING_KEY;

/* A class's `check` and `create`, for a mass that is a body if it has a radius, and else a hole. */
bool pc_body_check(const PcSpacetime *spacetime, const char **blamed, GError **error);
PcMetric *pc_body_create(const PcSpacetime *spacetime);
