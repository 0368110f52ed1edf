/* What the numbers of a GPS or Galileo navigation record mean. */
#pragma once

#include "spacetime/satellite.h"

/* A record has eight lines of four fields. The first field is t_oc, and the last line is not used.
 */
enum {
  PC_EPHEMERIS_LINES = 8,
  PC_FIELDS_IN_LINE = 4,
  PC_EPHEMERIS_NUMBERS = (PC_EPHEMERIS_LINES - 1) * PC_FIELDS_IN_LINE - 1
};

/* Fills in a broadcast that has its satellite and clock_time. `is_fnav` is whether the file calls
 * it Galileo's F/NAV message. Returns NULL, or the symbol of a number that no real orbit has. */
const char *pc_rinex_fill_broadcast(const double numbers[PC_EPHEMERIS_NUMBERS], bool is_fnav,
                                    PcBroadcast *broadcast);
