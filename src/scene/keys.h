/* The table of a scene's keys. Files, the command line's options, lessons and the window's fields
 * all follow it. The keys of [spacetime] come from the metrics' classes. */
#pragma once

#include "scene/scene.h"

/* The groups of a scene file. */
typedef enum {
  PC_GROUP_SCENE,
  PC_GROUP_SPACETIME,
  PC_GROUP_EVENT,
  PC_GROUP_SOLVER,
  PC_GROUP_RECEIVER,
  PC_GROUP_PULSAR,
  PC_GROUP_COUNT,
} PcGroup;

const char *pc_group_get_name(PcGroup group);
const PcKey *pc_group_get_keys(PcGroup group);

/* Whether a file of this scene can have the group. A recording takes the place of some. */
bool pc_scene_saves_group(const PcScene *scene, PcGroup group);

/* The key of this name in any letter case. The error suggests what may have been meant. */
const PcKey *pc_group_find_key(PcGroup group, const char *name, GError **error);

/* The struct that holds a group's values. `pulsar` counts only for PC_GROUP_PULSAR. */
void *pc_scene_get_record(const PcScene *scene, PcGroup group, int pulsar);

/* Whether the scene makes any use of the key. */
bool pc_scene_uses_key(const PcScene *scene, PcGroup group, const PcKey *key);

/* Whether the receiver's motion sets this key; see pc_scene_settle(). */
bool pc_scene_derives_key(const PcScene *scene, PcGroup group, const PcKey *key);

/* The unit in which the key's value is shown and saved. */
PcUnit pc_scene_get_key_unit(const PcScene *scene, const PcKey *key);

extern const char *const PC_METHOD_NAMES[];
