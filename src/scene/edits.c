#include "scene/edits.h"

#include "base/angle.h"
#include "base/error.h"
#include "base/quantity.h"
#include "scene/check.h"
#include "scene/replay.h"
#include "spacetime/orbit.h"

/* Each pulsar keeps its direction from the event. */
static void make_pulsars_far(PcScene *scene) {
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++) {
    PcPulsar *pulsar = pc_scene_get_pulsar(scene, i);
    if (pulsar->ascension == 0 && pulsar->declination == 0)
      pc_angles_from_direction(pc_vec3_sub(pulsar->position, scene->event.position),
                               &pulsar->ascension, &pulsar->declination);
  }
  scene->receiver_motion = PC_MOTION_EARTH;
  scene->units = PC_UNITS_SOLAR;
}

static void make_pulsars_near(PcScene *scene) {
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++) {
    PcPulsar *pulsar = pc_scene_get_pulsar(scene, i);
    if (pc_vec3_length(pulsar->position) == 0)
      pulsar->position = pc_scene_get_far(scene, pulsar).direction;
  }
  scene->event.position = scene->receiver_velocity = pc_vec3(0, 0, 0);
  scene->units = PC_UNITS_NATURAL;
}

void pc_scene_adapt(PcScene *scene, const char *before) {
  PcSpacetime old = {0}; /* only its class is asked for */
  pc_spacetime_set_name(&old, before);
  if (old.choice != scene->spacetime.choice) {
    if (pc_scene_has_carried_receiver(scene))
      scene->receiver_motion = PC_MOTION_HELD;
    if (pc_scene_has_far_pulsars(scene))
      make_pulsars_far(scene);
    else if (pc_spacetime_has_far_pulsars(&old))
      make_pulsars_near(scene);
    pc_spacetime_adapt(&scene->spacetime, scene->event.position, pc_scene_get_extent(scene));
  }
  pc_scene_settle(scene);
}

void pc_scene_switch_metric(PcScene *scene, const char *name) {
  const char *before = pc_spacetime_get_name(&scene->spacetime);
  pc_spacetime_set_name(&scene->spacetime, name);
  pc_scene_adapt(scene, before);
}

void pc_scene_move_event(PcScene *scene, PcEvent event) {
  scene->event = event;
  if (pc_scene_has_carried_receiver(scene))
    scene->receiver_motion = PC_MOTION_FREE;
}

bool pc_scene_has_attractor(const PcScene *scene) {
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
  return pc_orbit_has_centre(metric);
}

/* Steps of the golden angle never come back to a place that an earlier pulsar took. */
void pc_scene_place_new_pulsar(PcScene *scene) {
  const double golden_angle = G_PI * (3 - sqrt(5));
  const int count = pc_scene_count_pulsars(scene);
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
  double radius = 0.8 * pc_scene_get_extent(scene);
  PcPulsar *pulsar = pc_scene_add_pulsar(scene, NULL);
  for (int attempt = 0; attempt < 30; attempt++) {
    const double angle = golden_angle * (count + attempt) - 0.6;
    const PcVec3 direction = pc_vec3_unit(pc_vec3(cos(angle), sin(angle), count % 4 == 3 ? 3 : 0));
    for (int i = 0; i < 3; i++)
      pulsar->position.at[i] =
          scene->event.position.at[i] + pc_round_to_scale(radius * direction.at[i], radius);
    if (pc_scene_check(scene, NULL, NULL))
      return;
    radius *= pc_metric_find_domain(metric, NULL) ? 0.8 : 1.3; /* in from an edge, or past a hole */
  }
}

static bool refuse_orbit(const PcPulsar *pulsar, GError **error) {
  return PC_REFUSE(error, "pulsar %s is too close to the hole: not even light can circle there",
                   pulsar->name);
}

bool pc_scene_put_in_orbit(PcScene *scene, int index, GError **error) {
  PcPulsar *pulsar = pc_scene_get_pulsar(scene, index);
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
  if (!pc_orbit_find_circular(metric, pulsar->position, &pulsar->velocity))
    return refuse_orbit(pulsar, error);
  pulsar->motion = PC_MOTION_FREE;
  return true;
}

void pc_scene_hold_pulsar(PcScene *scene, int index) {
  pc_scene_get_pulsar(scene, index)->motion = PC_MOTION_HELD;
  pc_scene_get_pulsar(scene, index)->velocity = pc_vec3(0, 0, 0);
}

/* An orbit counts as circular if its speed, and its velocity's part along the radius, are within
 * this fraction of the circle's. That allows for a velocity that was typed to two digits. */
static const double CIRCULAR = 0.02;

static PcVec3 find_offset(const PcMetric *metric, const PcPulsar *pulsar) {
  return pc_vec3_sub(pulsar->position, pc_metric_get_monopole(metric).centre);
}

/* Gives `moved` the velocity that keeps it in orbit, if `old` was in one. The orbit's plane turns
 * as little as it can: by the rotation that takes the old radius a to the new one b, under which a
 * vector v ⊥ a becomes v − (v·b)(a + b)/(1 + a·b). Returns false if there is no orbit there. */
static bool carry_orbit(const PcMetric *old_metric, const PcPulsar *old, const PcMetric *metric,
                        PcPulsar *moved) {
  const double speed = pc_vec3_length(old->velocity);
  PcVec3 circular[2];
  if (old->motion != PC_MOTION_FREE || speed == 0 || !pc_orbit_has_centre(old_metric) ||
      !pc_orbit_has_centre(metric) ||
      !pc_orbit_find_circular(old_metric, old->position, &circular[0]))
    return true;
  const PcVec3 a = pc_vec3_unit(find_offset(old_metric, old));
  const PcVec3 b = pc_vec3_unit(find_offset(metric, moved));
  const double ratio = speed / pc_vec3_length(circular[0]);
  if (fabs(ratio - 1) > CIRCULAR || fabs(pc_vec3_dot(a, old->velocity)) > CIRCULAR * speed)
    return true;
  if (!pc_orbit_find_circular(metric, moved->position, &circular[1]))
    return false;
  const double nearness = 1 + pc_vec3_dot(a, b);
  const PcVec3 turned = nearness > 1e-9 ? pc_vec3_along(old->velocity, pc_vec3_add(a, b),
                                                        -pc_vec3_dot(old->velocity, b) / nearness)
                                        : pc_vec3_scale(old->velocity, -1);
  const bool usual = pc_vec3_distance(old->velocity, circular[0]) < CIRCULAR * speed;
  moved->velocity = usual
                        ? circular[1]
                        : pc_vec3_scale(pc_vec3_unit(turned), ratio * pc_vec3_length(circular[1]));
  return true;
}

void pc_scene_move_pulsar(PcScene *scene, int index, PcVec3 position) {
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
  PcPulsar *pulsar = pc_scene_get_pulsar(scene, index);
  const PcPulsar old = *pulsar;
  pulsar->position = position;
  carry_orbit(metric, &old, metric, pulsar);
}

bool pc_scene_follow_edit(const PcScene *before, PcScene *edited, GError **error) {
  if (edited->recording != NULL && edited->recording == before->recording)
    return pc_scene_replay_edit(before, edited, error);
  g_autoptr(PcMetric) old_metric = pc_scene_new_metric(before);
  g_autoptr(PcMetric) metric = pc_scene_new_metric(edited);
  if (edited->receiver_motion == PC_MOTION_HELD && pc_metric_get_gap(metric, edited->event) <= 0) {
    if (before->receiver_motion == PC_MOTION_FREE && pc_event_equal(edited->event, before->event))
      return PC_REFUSE(
          error, "the receiver cannot be held inside the horizon, where everything must fall");
    edited->receiver_motion = PC_MOTION_FREE;
  }
  const int count = pc_scene_count_pulsars(edited);
  for (int i = 0; i < count && count == pc_scene_count_pulsars(before); i++) {
    const PcPulsar *old = pc_scene_get_pulsar(before, i);
    PcPulsar *pulsar = pc_scene_get_pulsar(edited, i);
    if (pulsar->motion == old->motion && pc_vec3_equal(pulsar->velocity, old->velocity) &&
        !pc_vec3_equal(find_offset(old_metric, old), find_offset(metric, pulsar)) &&
        !carry_orbit(old_metric, old, metric, pulsar))
      return refuse_orbit(pulsar, error);
  }
  pc_scene_settle(edited);
  return true;
}
