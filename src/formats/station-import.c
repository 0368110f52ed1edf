#include "formats/station-import.h"

#include "base/i18n.h"
#include "formats/station-files.h"
#include "scene/replay.h"

/* The length is not known beforehand, so every second epoch is dropped whenever there are too many.
 */
static bool read_epochs(PcStationFiles *files, PcRecording *recording, GPtrArray *notes,
                        GCancellable *cancellable, GError **error) {
  g_autoptr(GError) failure = NULL;
  PcEpoch epoch;
  long count = 0;
  long stride = 1;
  while (!g_cancellable_set_error_if_cancelled(cancellable, &failure) &&
         pc_station_files_read(files, &epoch, &failure)) {
    if (count++ % stride == 0)
      pc_recording_add_epoch(recording, &epoch);
    if (pc_recording_count_epochs(recording) <= PC_MAX_IMPORTED_EPOCHS)
      continue;
    for (guint i = 1; i < recording->epochs->len; i++)
      g_ptr_array_remove_index(recording->epochs, i);
    stride *= 2;
  }
  if (failure != NULL) {
    g_propagate_error(error, g_steal_pointer(&failure));
    return false;
  }
  if (stride > 1)
    g_ptr_array_add(notes,
                    g_strdup_printf(_("%s: the scene keeps one in %ld of its %ld epochs"),
                                    pc_station_files_get_header(files)->name, stride, count));
  return true;
}

static void keep_needed_orbits(const PcNavigation *navigation, PcRecording *recording) {
  g_autoptr(GHashTable) kept = g_hash_table_new(NULL, NULL);
  for (int i = 0; i < pc_recording_count_epochs(recording); i++) {
    PcEpoch epoch;
    pc_recording_get_epoch(recording, i, &epoch);
    for (int k = 0; k < epoch.count; k++) {
      const PcBroadcast *broadcast =
          pc_broadcasts_choose(navigation->broadcasts, epoch.ranges[k].satellite, epoch.time);
      if (broadcast != NULL && g_hash_table_add(kept, (void *)broadcast))
        g_array_append_vals(recording->navigation.broadcasts, broadcast, 1);
    }
  }
  pc_broadcasts_sort(recording->navigation.broadcasts);
  recording->navigation.ionosphere = navigation->ionosphere;
}

/* In metres. A header's position that is farther than this from the fixes is no survey. */
static const double MAX_SURVEY_MISS = 20;

/* Sets `first` to the first epoch that has a fix. */
static bool find_position(const PcRinexHeader *header, PcRecording *recording, int *first,
                          GError **error) {
  PcReceiverFix best = {pc_recording_get_time(recording, 0)};
  PcVec3 mean = pc_vec3(0, 0, 0);
  int solved = 0;
  for (int i = pc_recording_count_epochs(recording); i-- > 0;) {
    PcReceiverFix fix;
    pc_recording_find_fix(recording, i, &PC_RECEIVER_USUAL, &fix);
    if (pc_receiver_fix_count(&fix, PC_USE_USED) >= pc_receiver_fix_count(&best, PC_USE_USED))
      best = fix;
    if (fix.reason != NULL)
      continue;
    mean = pc_vec3_mix(mean, fix.position, 1.0 / ++solved);
    *first = i;
  }
  const PcVec3 antenna =
      pc_vec3_add(header->position, pc_geodetic_from_local(pc_geodetic_from(header->position),
                                                           header->antenna_shift));
  recording->surveyed = pc_vec3_distance(antenna, mean) < MAX_SURVEY_MISS;
  recording->position = recording->surveyed ? antenna : mean;
  for (int axis = 0; axis < 3; axis++)
    recording->position.at[axis] = round(1e4 * recording->position.at[axis]) / 1e4;
  return solved > 0 || pc_station_refuse_unsolved(header->name, &best, error);
}

/* Without their folders, which mean nothing to whoever is given the scene. */
static char *dup_notes(const GPtrArray *notes, const char *const *paths) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < notes->len; i++)
    g_string_append_printf(text, "%s%s.", i > 0 ? "\n" : "", (const char *)notes->pdata[i]);
  for (; *paths != NULL; paths++) {
    g_autofree char *whole = g_filename_display_name(*paths);
    g_autofree char *name = g_filename_display_basename(*paths);
    g_string_replace(text, whole, name, 0);
  }
  return g_string_free(text, FALSE);
}

PcScene *pc_station_import(const char *const *paths, GPtrArray *notes, GCancellable *cancellable,
                           GError **error) {
  g_autoptr(PcStationFiles) files = pc_station_files_open(paths, notes, error);
  g_autoptr(PcRecording) recording = pc_recording_new();
  if (files == NULL || !read_epochs(files, recording, notes, cancellable, error))
    return NULL;
  const PcRinexHeader *header = pc_station_files_get_header(files);
  g_free(recording->station);
  recording->station = g_strdup(header->station);
  keep_needed_orbits(pc_station_files_get_navigation(files), recording);
  int first = 0;
  if (!find_position(header, recording, &first, error))
    return NULL;
  PcScene *scene = pc_scene_new_replay(recording, 1 + first);
  g_free(scene->notes);
  scene->notes = dup_notes(notes, paths);
  return scene;
}
