#include "solve/receiver-track.h"

#include "scene/replay.h"

static PcVec3 find_place(const PcRecording *recording, int index,
                         const PcReceiverOptions *options) {
  PcReceiverFix fix;
  pc_recording_find_fix(recording, index, options, &fix);
  return fix.reason == NULL ? pc_recording_to_local(recording, fix.position)
                            : pc_vec3(NAN, NAN, NAN);
}

static void run(PcScan *scan, const PcScan *earlier, GCancellable *cancellable) {
  const PcRecording *recording = scan->scene->recording;
  const PcReceiverOptions *options = &scan->scene->receiver;
  const PcReceiverOptions all = pc_receiver_options_with_all_effects(options);
  GArray *track = g_array_new(FALSE, FALSE, sizeof(PcReceiverPoint));
  for (int i = 0;
       i < pc_recording_count_epochs(recording) && !g_cancellable_is_cancelled(cancellable); i++) {
    PcReceiverPoint point = {
        pc_gps_time_since(pc_recording_get_time(recording, i), pc_recording_get_time(recording, 0)),
        find_place(recording, i, options)};
    point.full = pc_receiver_options_have_all_effects(options) ? point.place
                                                               : find_place(recording, i, &all);
    g_array_append_val(track, point);
  }
  scan->result = track;
  scan->finished = true;
}

/* The epoch that is shown makes no difference. */
static bool scenes_match(const PcScene *a, const PcScene *b, const PcScanPlan *plan) {
  return a->recording == b->recording &&
         memcmp(a->receiver.systems, b->receiver.systems, sizeof a->receiver.systems) == 0 &&
         memcmp(a->receiver.effects, b->receiver.effects, sizeof a->receiver.effects) == 0 &&
         g_str_equal(a->receiver.excluded, b->receiver.excluded);
}

const PcScanClass pc_receiver_track_scan = {run, (GDestroyNotify)g_array_unref, scenes_match};

PcReceiverSummary pc_receiver_track_summarise(const GArray *track) {
  PcReceiverSummary summary = {0};
  for (guint i = 0; i < track->len; i++) {
    const PcReceiverPoint *point = &g_array_index(track, PcReceiverPoint, i);
    if (isnan(point->place.x))
      continue;
    summary.solved++;
    summary.miss += pc_vec3_length(point->place);
    summary.shift += pc_vec3_distance(point->place, point->full);
  }
  return (PcReceiverSummary){summary.solved, summary.miss / summary.solved,
                             summary.shift / summary.solved};
}
