/* Whether a scene makes physical sense, and lies within the limits. */
#pragma once

#include "scene/keys.h"

/* The part of a scene that is to blame. */
typedef struct {
  PcGroup group;
  int pulsar;      /* for PC_GROUP_PULSAR */
  const char *key; /* NULL for the group as a whole */
} PcFault;

/* `fault` may be NULL. */
bool pc_scene_check(const PcScene *scene, PcFault *fault, GError **error);

/* The same but for [event], for work that never looks at that. */
bool pc_scene_check_but_event(const PcScene *scene, PcFault *fault, GError **error);
