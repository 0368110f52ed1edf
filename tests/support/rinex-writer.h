/* Writes RINEX files for the tests. It shares no code with the reader. */
#pragma once

#include "positioning/signals.h"

typedef struct {
  int version; /* 2, 3 or 4 */
  bool gzipped;
  /* The rest are for observation files. */
  bool compact;
  const char *marker; /* may be NULL */
  PcVec3 position, antenna_shift;
} RinexForm;

/* Values are rounded to 0.001, and times to 0.1 µs. A signal with no kind is written as C on L1, W
 * on L2 and X elsewhere. Version 2 can tell only GPS's P(Y) codes from the others. */
GBytes *rinex_write_observations(const RinexForm *form, const PcSignalEpoch *epochs, int count);

/* Numbers keep 13 digits. Version 2 leaves Galileo out. A Galileo broadcast is written as F/NAV if
 * it has no delay for E5b, and otherwise as I/NAV. */
GBytes *rinex_write_navigation(const RinexForm *form, const PcNavigation *navigation);

/* Each of these takes the bytes. The second returns their path in the case's scratch folder. */
GBytes *rinex_gzip(GBytes *bytes);
char *rinex_save(const char *name, GBytes *bytes);
