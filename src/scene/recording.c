#include "scene/recording.h"

/* Each epoch is kept as the start of a PcEpoch, without the room for ranges that it does not use.
 */
static size_t get_size(const PcEpoch *epoch) {
  return offsetof(PcEpoch, ranges) + epoch->count * sizeof(PcPseudorange);
}

PcRecording *pc_recording_new(void) {
  PcRecording recording = {g_strdup(""),
                                 .navigation = {g_array_new(FALSE, FALSE, sizeof(PcBroadcast))},
                                 .epochs = g_ptr_array_new_with_free_func(g_free)};
  return g_atomic_rc_box_dup(sizeof recording, &recording);
}

PcRecording *pc_recording_ref(PcRecording *recording) {
  return g_atomic_rc_box_acquire(recording);
}

static void clear(void *data) {
  PcRecording *recording = data;
  g_free(recording->station);
  g_array_unref(recording->navigation.broadcasts);
  g_ptr_array_unref(recording->epochs);
}

void pc_recording_unref(PcRecording *recording) {
  g_atomic_rc_box_release_full(recording, clear);
}

void pc_recording_add_epoch(PcRecording *recording, const PcEpoch *epoch) {
  g_ptr_array_add(recording->epochs, g_memdup2(epoch, get_size(epoch)));
}

void pc_recording_get_epoch(const PcRecording *recording, int index, PcEpoch *epoch) {
  memcpy(epoch, recording->epochs->pdata[index], offsetof(PcEpoch, ranges));
  memcpy(epoch, recording->epochs->pdata[index], get_size(epoch));
}

PcGpsTime pc_recording_get_time(const PcRecording *recording, int index) {
  return *(const PcGpsTime *)recording->epochs->pdata[index];
}

void pc_recording_find_fix(const PcRecording *recording, int index,
                           const PcReceiverOptions *options, PcReceiverFix *fix) {
  PcEpoch epoch;
  pc_recording_get_epoch(recording, index, &epoch);
  pc_receiver_fix_find(&recording->navigation, &epoch, options, fix);
}

bool pc_recording_has_system(const PcRecording *recording, PcSystem system) {
  const GArray *broadcasts = recording->navigation.broadcasts;
  for (guint i = 0; i < broadcasts->len; i++)
    if (g_array_index(broadcasts, PcBroadcast, i).satellite.system == system)
      return true;
  return false;
}
