/* Writing a scene. The comments of the text that it was read from stay, and so does the spelling of
 * each value that has not changed, unit and all. */
#pragma once

#include "scene/scene.h"

char *pc_scene_dup_text(const PcScene *scene);

/* A failure leaves any old file whole. */
bool pc_scene_save(const PcScene *scene, const char *path, GError **error);
