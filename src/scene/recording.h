/* What a real receiver measured over some time, with the orbits that it needs. It is
 * reference-counted, and immutable once a scene holds it. */
#pragma once

#include "positioning/receiver-fix.h"

typedef struct {
  char *station;   /* its name; may be empty */
  PcVec3 position; /* of its antenna: Earth-fixed, in metres */
  bool surveyed;   /* that is from its file's header, and not the mean of its fixes */
  PcNavigation navigation;
  GPtrArray *epochs; /* in order of time; see pc_recording_get_epoch() */
} PcRecording;

PcRecording *pc_recording_new(void);
PcRecording *pc_recording_ref(PcRecording *recording);
void pc_recording_unref(PcRecording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcRecording, pc_recording_unref)

/* Whether they would give the same fixes. Either may be NULL. */
bool pc_recordings_equal(const PcRecording *a, const PcRecording *b);

void pc_recording_add_epoch(PcRecording *recording, const PcEpoch *epoch);

static inline int pc_recording_count_epochs(const PcRecording *recording) {
  return (int)recording->epochs->len;
}

/* The index counts from 0. */
void pc_recording_get_epoch(const PcRecording *recording, int index, PcEpoch *epoch);
PcGpsTime pc_recording_get_time(const PcRecording *recording, int index);

void pc_recording_find_fix(const PcRecording *recording, int index,
                           const PcReceiverOptions *options, PcReceiverFix *fix);

/* Whether it has an orbit of this system. */
bool pc_recording_has_system(const PcRecording *recording, PcSystem system);
