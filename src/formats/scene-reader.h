/* Reading a scene. Every error starts "NAME:LINE: " and gives the cause. */
#pragma once

#include "scene/scene.h"

/* From its own file, or from a PNG that carries it. */
PcScene *pc_scene_load(const char *path, GError **error);

/* The same, but its event may be anywhere, even inside a body. It is for finding events. */
PcScene *pc_scene_load_but_event(const char *path, GError **error);

/* `name` is the file's, for errors and for finding a table beside it. */
PcScene *pc_scene_parse(const char *text, const char *name, GError **error);

/* Gives the scene the metric table in `file`, which may be relative to `folder`. */
bool pc_scene_load_table(PcScene *scene, const char *file, const char *folder, GError **error);
