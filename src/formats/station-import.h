/* A station's RINEX files as a scene that needs no other file. */
#pragma once

#include "scene/scene.h"

#include <gio/gio.h>

/* More would make a scene slow to open and to save, and add nothing to a picture. */
enum {
  PC_MAX_IMPORTED_EPOCHS = 240
};

/* A longer recording is thinned evenly, after it has been smoothed at its full rate, and a note
 * says so. `notes` is as for pc_rinex_open(), and the scene's own notes repeat it. `cancellable`
 * may be NULL. */
PcScene *pc_station_import(const char *const *paths, GPtrArray *notes, GCancellable *cancellable,
                           GError **error);
