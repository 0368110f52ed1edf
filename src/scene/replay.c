#include "scene/replay.h"

#include "base/error.h"
#include "scene/keys.h"

PcScene *pc_scene_new_replay(PcRecording *recording, int epoch) {
  PcScene *scene = pc_scene_new();
  scene->recording = pc_recording_ref(recording);
  scene->epoch = epoch;
  scene->units = PC_UNITS_EARTH;

  const PcNumeral start = pc_gps_time_print(pc_recording_get_time(recording, 0));
  g_free(scene->title);
  scene->title = g_strdup_printf(
      "%s, %.10s", *recording->station != '\0' ? recording->station : _("A receiver"), start.text);
  pc_scene_replay(scene);
  return scene;
}

/* In metres. Sea level is up to 106 m below the ellipsoid, so the ground is lowered where it must
 * be to pass this far under the antenna. */
static const double MIN_ANTENNA_HEIGHT = 1;

static void place_receiver(PcScene *scene, const PcReceiverFix *fix) {
  const PcVec3 place = fix->reason == NULL ? fix->position : scene->recording->position;
  scene->event = fix->reason == NULL ? fix->event : pc_earth_fixed_to_event(0, place);
  scene->receiver_motion = PC_MOTION_GROUND;

  const PcBody unit = {.radius = 1, .flattening = PC_EARTH_FLATTENING};
  const double through_antenna = (pc_vec3_length(place) - MIN_ANTENNA_HEIGHT) / PC_LIGHT_SPEED /
                                 pc_body_get_ground(&unit, place);
  PcSpacetime *spacetime = &scene->spacetime;
  pc_spacetime_set_name(spacetime, "schwarzschild");
  pc_spacetime_set_number(spacetime, "mass", PC_EARTH_MASS);
  pc_spacetime_set_number(spacetime, "radius", fmin(PC_EARTH_RADIUS, through_antenna));
  pc_spacetime_set_number(spacetime, "flattening", PC_EARTH_FLATTENING);
  pc_spacetime_set_number(spacetime, "day", 2 * G_PI / PC_EARTH_ROTATION);
  pc_scene_settle(scene);
}

/* In seconds. Centred differences over this give a satellite's velocity to a few µm/s. */
static const double VELOCITY_STEP = 0.25;

/* The pulsar falls freely from the broadcast place and velocity. While the signal is on its way,
 * that leaves the broadcast orbit by less than a micrometre. */
static void follow_broadcast(const PcMetric *metric, const PcBroadcast *broadcast, PcGpsTime time,
                             PcPulsar *pulsar) {
  PcEvent events[3];
  double leads[3]; /* of the clock over the metric's t */
  for (int i = 0; i < 3; i++) {
    const double t = (i - 1) * VELOCITY_STEP;
    const PcSatelliteState state = pc_broadcast_evaluate(broadcast, time, t);
    events[i] = pc_earth_fixed_to_event(t, state.position);
    leads[i] = state.clock + state.eccentricity_term - (events[i].t - t);
  }
  pulsar->position = events[1].position;
  pulsar->velocity =
      pc_vec3_scale(pc_vec3_sub(events[2].position, events[0].position), 0.5 / VELOCITY_STEP);
  const PcMetricPoint point = pc_metric_at(metric, events[1]);
  pulsar->offset = leads[1];
  pulsar->rate = (1 + (leads[2] - leads[0]) / (2 * VELOCITY_STEP)) /
                 sqrt(pc_metric_point_clock_rate_squared(&point, pulsar->velocity));
}

static int by_name(const void *a, const void *b) {
  return strcmp(((const PcPulsar *)a)->name, ((const PcPulsar *)b)->name);
}

void pc_scene_replay(PcScene *scene) {
  if (scene->recording == NULL || scene->epoch > pc_recording_count_epochs(scene->recording))
    return;
  PcReceiverFix fix;
  pc_scene_find_receiver_fix(scene, &scene->receiver, &fix);
  place_receiver(scene, &fix);
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
  g_array_set_size(scene->pulsars, 0);
  for (int i = 0; i < fix.count; i++) {
    const PcSatellite satellite = fix.satellites[i].satellite;
    const PcBroadcast *broadcast =
        pc_broadcasts_choose(scene->recording->navigation.broadcasts, satellite, fix.time);
    if (broadcast == NULL || !scene->receiver.systems[satellite.system])
      continue;
    PcPulsar *pulsar = pc_scene_add_pulsar(scene, pc_satellite_get_name(satellite).text);
    pulsar->enabled = fix.satellites[i].use == PC_USE_USED;
    pulsar->colour = pc_satellite_get_index(satellite) % PC_PULSAR_COLOURS;
    follow_broadcast(metric, broadcast, fix.time, pulsar);
  }
  g_array_sort(scene->pulsars, by_name);
}

static void set_excluded(PcReceiverOptions *options, const char *name, bool excluded) {
  g_auto(GStrv) names = g_strsplit_set(options->excluded, " ,", 0);
  GString *kept = g_string_new(NULL);
  for (char **other = names; *other != NULL; other++)
    if (**other != '\0' && !g_str_equal(*other, name))
      g_string_append_printf(kept, "%s ", *other);
  g_free(options->excluded);
  options->excluded = g_strchomp(g_string_free(g_string_append(kept, excluded ? name : ""), FALSE));
}

/* Whether they differ in nothing that follows from the recording, but for `enabled`. */
static bool show_the_same(const PcScene *a, const PcScene *b) {
  bool same = a->pulsars->len == b->pulsars->len &&
              pc_spacetime_equal(&a->spacetime, &b->spacetime) &&
              pc_keys_equal(pc_group_get_keys(PC_GROUP_EVENT), a, b);
  for (int i = 0; same && i < pc_scene_count_pulsars(a); i++) {
    const PcPulsar *old = pc_scene_get_pulsar(a, i);
    PcPulsar pulsar = *pc_scene_get_pulsar(b, i);
    pulsar.enabled = old->enabled;
    same = g_str_equal(pulsar.name, old->name) &&
           pc_keys_equal(pc_group_get_keys(PC_GROUP_PULSAR), old, &pulsar);
  }
  return same;
}

static PcUse find_use(const PcScene *scene, const char *name) {
  PcReceiverFix fix;
  pc_scene_find_receiver_fix(scene, &scene->receiver, &fix);
  for (int i = 0; i < fix.count; i++)
    if (g_str_equal(pc_satellite_get_name(fix.satellites[i].satellite).text, name))
      return fix.satellites[i].use;
  return PC_USE_NO_ORBIT;
}

bool pc_scene_replay_edit(const PcScene *before, PcScene *edited, GError **error) {
  if (!show_the_same(before, edited))
    return PC_REFUSE(error,
                     "this is as the receiver recorded it; press “Play With a Copy” to change it");
  for (int i = 0; i < pc_scene_count_pulsars(edited); i++) {
    const PcPulsar *pulsar = pc_scene_get_pulsar(edited, i);
    if (pulsar->enabled == pc_scene_get_pulsar(before, i)->enabled)
      continue;
    const PcUse use = pulsar->enabled ? find_use(before, pulsar->name) : PC_USE_EXCLUDED;
    if (use != PC_USE_EXCLUDED)
      return PC_REFUSE(error, "%s cannot be used: it is %s", pulsar->name, pc_use_get_label(use));
    set_excluded(&edited->receiver, pulsar->name, !pulsar->enabled);
  }
  pc_scene_replay(edited);
  return true;
}

void pc_scene_drop_recording(PcScene *scene) {
  if (scene->recording == NULL)
    return;
  g_free(scene->notes);
  scene->notes = g_strdup_printf(
      _("The satellites at %s, as pulsars that you can move. Their readings now follow from the "
        "event, and not from the receiver."),
      pc_gps_time_print(pc_recording_get_time(scene->recording, scene->epoch - 1)).text);
  g_clear_pointer(&scene->recording, pc_recording_unref);
  pc_keys_clear(pc_group_get_keys(PC_GROUP_RECEIVER), scene);
  pc_keys_init(pc_group_get_keys(PC_GROUP_RECEIVER), scene);
}

void pc_scene_find_receiver_fix(const PcScene *scene, const PcReceiverOptions *options,
                                PcReceiverFix *fix) {
  pc_recording_find_fix(scene->recording, scene->epoch - 1, options, fix);
}

PcVec3 pc_scene_find_fix_shift(const PcScene *scene, const PcReceiverOptions *options) {
  const PcReceiverOptions all = pc_receiver_options_with_all_effects(options);
  PcReceiverFix fixes[2];
  pc_scene_find_receiver_fix(scene, &all, &fixes[0]);
  pc_scene_find_receiver_fix(scene, options, &fixes[1]);
  if (fixes[0].reason != NULL || fixes[1].reason != NULL)
    return pc_vec3(NAN, NAN, NAN);
  return pc_geodetic_to_local(pc_geodetic_from(fixes[0].position),
                              pc_vec3_sub(fixes[1].position, fixes[0].position));
}

PcVec3 pc_recording_to_local(const PcRecording *recording, PcVec3 place) {
  return pc_geodetic_to_local(pc_geodetic_from(recording->position),
                              pc_vec3_sub(place, recording->position));
}
