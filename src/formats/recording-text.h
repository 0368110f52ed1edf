/* The group [recording] of a scene file. See docs/scene-file.md, "A recording". */
#pragma once

#include "base/key-file.h"
#include "scene/recording.h"

#define PC_RECORDING_GROUP "recording"

/* On failure, `line` is where. */
PcRecording *pc_recording_parse(const PcKeyGroup *group, int *line, GError **error);

/* The group's entries, without its heading. */
void pc_recording_append_text(const PcRecording *recording, GString *text);
