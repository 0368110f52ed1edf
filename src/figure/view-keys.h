/* A view as keys and values. Lessons, the command line and exported pictures all use these names:
 * view, slice, camera, yaw, pitch, zoom, pan-x, pan-y, time, theme, rays, second-images, noise,
 * seed. */
#pragma once

#include "figure/view.h"

/* The whole cone in Spacetime, from the usual camera. */
PcView pc_view_usual(void);

bool pc_view_has_key(const char *key);

/* The scene's event is what a time counts from. A camera resets the angles, the zoom and the pan.
 */
bool pc_view_parse_key(PcView *view, const char *key, const char *text, const PcScene *scene,
                       GError **error);

/* A key file with one group. Keys that are unknown or unsound are passed over. */
void pc_view_parse_text(PcView *view, const char *text, const PcScene *scene);
char *pc_view_dup_text(const PcView *view, const PcSolution *solution);
