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

static bool epochs_equal(const PcRecording *a, const PcRecording *b, int index) {
  PcEpoch first;
  PcEpoch second;
  pc_recording_get_epoch(a, index, &first);
  pc_recording_get_epoch(b, index, &second);
  bool equal = first.count == second.count && pc_gps_time_since(first.time, second.time) == 0;
  for (int i = 0; equal && i < first.count; i++) {
    const PcPseudorange *p = &first.ranges[i];
    const PcPseudorange *q = &second.ranges[i];
    equal = pc_satellite_get_index(p->satellite) == pc_satellite_get_index(q->satellite) &&
            p->range == q->range && p->samples == q->samples &&
            (p->ionosphere == q->ionosphere || (isnan(p->ionosphere) && isnan(q->ionosphere)));
  }
  return equal;
}

/* Every number of a broadcast shows in its state an hour on. */
static bool broadcasts_equal(const PcBroadcast *a, const PcBroadcast *b) {
  const PcSatelliteState first = pc_broadcast_evaluate(a, a->orbit_time, 3600);
  const PcSatelliteState second = pc_broadcast_evaluate(b, a->orbit_time, 3600);
  return pc_satellite_get_index(a->satellite) == pc_satellite_get_index(b->satellite) &&
         a->healthy == b->healthy && a->accuracy == b->accuracy && first.clock == second.clock &&
         pc_vec3_equal(first.position, second.position);
}

static bool navigations_equal(const PcNavigation *a, const PcNavigation *b) {
  const PcIonosphere *p = &a->ionosphere;
  const PcIonosphere *q = &b->ionosphere;
  bool equal = a->broadcasts->len == b->broadcasts->len && p->has_klobuchar == q->has_klobuchar &&
               p->has_galileo == q->has_galileo;
  for (int i = 0; equal && i < 8; i++)
    equal = (!p->has_klobuchar || p->klobuchar[i] == q->klobuchar[i]) &&
            (!p->has_galileo || p->galileo[i % 3] == q->galileo[i % 3]);
  for (guint i = 0; equal && i < a->broadcasts->len; i++)
    equal = broadcasts_equal(&g_array_index(a->broadcasts, PcBroadcast, i),
                             &g_array_index(b->broadcasts, PcBroadcast, i));
  return equal;
}

bool pc_recordings_equal(const PcRecording *a, const PcRecording *b) {
  if (a == b || a == NULL || b == NULL)
    return a == b;
  bool equal = a->epochs->len == b->epochs->len && a->surveyed == b->surveyed &&
               pc_vec3_equal(a->position, b->position) &&
               navigations_equal(&a->navigation, &b->navigation);
  for (int i = 0; equal && i < pc_recording_count_epochs(a); i++)
    equal = epochs_equal(a, b, i);
  return equal;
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
