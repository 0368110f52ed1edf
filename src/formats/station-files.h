/* One station's RINEX files, given in any order, as a stream of smoothed epochs. */
#pragma once

#include "formats/rinex/rinex.h"
#include "positioning/receiver-fix.h"

typedef struct PcStationFiles PcStationFiles;

/* `paths` ends with NULL. `notes` is as for pc_rinex_open(). */
PcStationFiles *pc_station_files_open(const char *const *paths, GPtrArray *notes, GError **error);
void pc_station_files_free(PcStationFiles *files);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcStationFiles, pc_station_files_free)

/* Its broadcasts are sorted. */
const PcNavigation *pc_station_files_get_navigation(const PcStationFiles *files);

/* That of the earliest observation file. */
const PcRinexHeader *pc_station_files_get_header(const PcStationFiles *files);

/* The next epoch. Returns false at the end, where `error` stays unset, and on failure. Reaching the
 * end with no orbit for any epoch is a failure. */
bool pc_station_files_read(PcStationFiles *files, PcEpoch *epoch, GError **error);

/* From 0 to 1. */
double pc_station_files_get_progress(const PcStationFiles *files);

/* The error for files in which no epoch gives a fix. `best` is the attempt with most satellites. */
bool pc_station_refuse_unsolved(const char *name, const PcReceiverFix *best, GError **error);
