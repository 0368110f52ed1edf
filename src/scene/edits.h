/* Changes to a scene that take more than setting one key. */
#pragma once

#include "scene/scene.h"

/* After `scene->spacetime` has changed from `before`: gives a new hole a size and a place beside
 * the pulsars, and a spin that suits its metric. */
void pc_scene_adapt_hole(PcScene *scene, PcSpacetime before);

/* Adds a pulsar at a free place round the event, in its xy plane. */
void pc_scene_place_new_pulsar(PcScene *scene);

/* Gives a pulsar the velocity of a circular orbit, and frees it. The scene must have a hole. */
bool pc_scene_put_in_orbit(PcScene *scene, int index, GError **error);
