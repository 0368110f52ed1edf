#include "scene/edits.h"

#include "scene/check.h"
#include "scene/error.h"
#include "scene/quantity.h"
#include "spacetime/orbit.h"

static double tidy(double value, double scale) {
  return g_ascii_strtod(pc_numeral_measured(value, 0, scale, 3).text, NULL);
}

void pc_scene_adapt_hole(PcScene *scene, PcSpacetime before) {
  PcHole *hole = &scene->hole;
  if (scene->spacetime == before)
    return;
  if (before == PC_SPACETIME_MINKOWSKI && hole->mass == 0) {
    double distance = 2 * pc_scene_get_extent(scene);
    hole->centre = scene->event.position;
    hole->centre.x += tidy(distance, distance);
    hole->mass = tidy(distance / 10, distance / 10);
  }
  if (scene->spacetime == PC_SPACETIME_SCHWARZSCHILD)
    hole->spin = 0;
  if (scene->spacetime == PC_SPACETIME_KERR && hole->spin == 0)
    hole->spin = 0.9;
}

/* Steps of the golden angle never come back to a place that an earlier pulsar took. */
void pc_scene_place_new_pulsar(PcScene *scene) {
  const double golden_angle = G_PI * (3 - sqrt(5));
  const int count = pc_scene_count_pulsars(scene);
  double radius = 0.8 * pc_scene_get_extent(scene);
  PcPulsar *pulsar = pc_scene_add_pulsar(scene, NULL);
  for (int attempt = 0; attempt < 30; attempt++) {
    double angle = golden_angle * (count + attempt) - 0.6;
    pulsar->position =
        pc_vec3_add(scene->event.position, pc_vec3(tidy(radius * cos(angle), radius),
                                                   tidy(radius * sin(angle), radius), 0));
    if (pc_scene_check(scene, NULL, NULL))
      return;
    radius *= 1.3;
  }
}

bool pc_scene_put_in_orbit(PcScene *scene, int index, GError **error) {
  PcPulsar *pulsar = pc_scene_get_pulsar(scene, index);
  PcMetric metric = pc_scene_get_metric(scene);
  if (!pc_orbit_find_circular(&metric, pulsar->position, &pulsar->velocity))
    return PC_REFUSE(error, "pulsar %s is too close to the hole: not even light can circle there",
                     pulsar->name);
  pulsar->motion = PC_MOTION_FREE;
  return true;
}
