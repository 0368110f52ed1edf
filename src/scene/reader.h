/* Reading a scene. Every error starts "NAME:LINE: " and gives the cause. */
#pragma once

#include "scene/scene.h"

PcScene *pc_scene_load(const char *path, GError **error);

/* `name` stands for the file in errors. */
PcScene *pc_scene_parse(const char *text, const char *name, GError **error);
