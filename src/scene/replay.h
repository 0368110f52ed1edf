/* A scene with a recording shows one of its epochs. Its spacetime is the Earth's, its pulsars are
 * the satellites of that epoch, and its event is their fix, so every view takes it as it would any
 * other. Its t and its readings count from the epoch, which keeps their digits. */
#pragma once

#include "scene/scene.h"

/* It takes a reference to the recording. The epoch counts from 1. */
PcScene *pc_scene_new_replay(PcRecording *recording, int epoch);

/* Sets all that follows from the recording and the keys of [receiver]. It does nothing to a scene
 * that has no recording, or that asks for an epoch past its end. */
void pc_scene_replay(PcScene *scene);

/* pc_scene_follow_edit() for a scene with a recording. A satellite that is switched off is excluded
 * from every epoch. An edit of anything else that follows from the recording is refused. */
bool pc_scene_replay_edit(const PcScene *before, PcScene *edited, GError **error);

/* Makes the epoch an ordinary scene, in which anything can be moved. */
void pc_scene_drop_recording(PcScene *scene);

/* The fix of the epoch that is shown. */
void pc_scene_find_receiver_fix(const PcScene *scene, const PcReceiverOptions *options,
                                PcReceiverFix *fix);

/* How far that fix is from the one with every effect allowed for: east, north and up, in metres.
 * NaN if there is no fix. */
PcVec3 pc_scene_find_fix_shift(const PcScene *scene, const PcReceiverOptions *options);

/* From the recording's position to an Earth-fixed place: east, north and up, in metres. */
PcVec3 pc_recording_to_local(const PcRecording *recording, PcVec3 place);
