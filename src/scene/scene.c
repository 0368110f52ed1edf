#include "scene/scene.h"

#include "base/angle.h"
#include "base/constants.h"
#include "scene/keys.h"

/* The groups whose record is the scene itself. */
static const PcGroup OWN_GROUPS[] = {PC_GROUP_SCENE, PC_GROUP_EVENT, PC_GROUP_SOLVER,
                                     PC_GROUP_RECEIVER};

static void pulsar_clear(void *pulsar) {
  pc_keys_clear(pc_group_get_keys(PC_GROUP_PULSAR), pulsar);
  g_free(((PcPulsar *)pulsar)->name);
}

static GArray *pulsars_new(void) {
  GArray *pulsars = g_array_new(FALSE, FALSE, sizeof(PcPulsar));
  g_array_set_clear_func(pulsars, pulsar_clear);
  return pulsars;
}

PcScene *pc_scene_new(void) {
  PcScene *scene = g_new0(PcScene, 1);
  for (size_t i = 0; i < G_N_ELEMENTS(OWN_GROUPS); i++)
    pc_keys_init(pc_group_get_keys(OWN_GROUPS[i]), scene);
  pc_spacetime_init(&scene->spacetime);
  scene->pulsars = pulsars_new();
  return scene;
}

PcScene *pc_scene_copy(const PcScene *scene) {
  PcScene *copy = g_memdup2(scene, sizeof *scene);
  for (size_t i = 0; i < G_N_ELEMENTS(OWN_GROUPS); i++)
    pc_keys_copy(pc_group_get_keys(OWN_GROUPS[i]), copy);
  pc_spacetime_copy(&copy->spacetime);
  copy->recording = scene->recording != NULL ? pc_recording_ref(scene->recording) : NULL;
  copy->source = scene->source != NULL ? g_ref_string_acquire(scene->source) : NULL;
  copy->view = scene->view != NULL ? g_ref_string_acquire(scene->view) : NULL;
  copy->pulsars = g_array_append_vals(pulsars_new(), scene->pulsars->data, scene->pulsars->len);
  for (int i = 0; i < pc_scene_count_pulsars(copy); i++) {
    PcPulsar *pulsar = pc_scene_get_pulsar(copy, i);
    pulsar->name = g_strdup(pulsar->name);
    pc_keys_copy(pc_group_get_keys(PC_GROUP_PULSAR), pulsar);
  }
  return copy;
}

void pc_scene_free(PcScene *scene) {
  for (size_t i = 0; i < G_N_ELEMENTS(OWN_GROUPS); i++)
    pc_keys_clear(pc_group_get_keys(OWN_GROUPS[i]), scene);
  pc_spacetime_clear(&scene->spacetime);
  g_clear_pointer(&scene->recording, pc_recording_unref);
  g_clear_pointer(&scene->source, g_ref_string_release);
  g_clear_pointer(&scene->view, g_ref_string_release);
  g_array_unref(scene->pulsars);
  g_free(scene);
}

bool pc_scenes_equal(const PcScene *a, const PcScene *b) {
  bool equal = a->pulsars->len == b->pulsars->len &&
               pc_recordings_equal(a->recording, b->recording) &&
               pc_spacetime_equal(&a->spacetime, &b->spacetime);
  for (size_t i = 0; equal && i < G_N_ELEMENTS(OWN_GROUPS); i++)
    equal = pc_keys_equal(pc_group_get_keys(OWN_GROUPS[i]), a, b);
  for (int i = 0; equal && i < pc_scene_count_pulsars(a); i++) {
    const PcPulsar *first = pc_scene_get_pulsar(a, i);
    const PcPulsar *second = pc_scene_get_pulsar(b, i);
    equal = g_str_equal(first->name, second->name) &&
            pc_keys_equal(pc_group_get_keys(PC_GROUP_PULSAR), first, second);
  }
  return equal;
}

int pc_scene_find_pulsar(const PcScene *scene, const char *name) {
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++)
    if (g_str_equal(pc_scene_get_pulsar(scene, i)->name, name))
      return i;
  return -1;
}

static char *dup_unused_name(const PcScene *scene) {
  for (int number = 1;; number++) {
    g_autofree char *name = g_strdup_printf("%d", number);
    if (pc_scene_find_pulsar(scene, name) < 0)
      return g_steal_pointer(&name);
  }
}

static int rarest_colour(const PcScene *scene) {
  int uses[PC_PULSAR_COLOURS] = {0};
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++)
    uses[pc_scene_get_pulsar(scene, i)->colour]++;
  int rarest = 0;
  for (int colour = 1; colour < PC_PULSAR_COLOURS; colour++)
    if (uses[colour] < uses[rarest])
      rarest = colour;
  return rarest;
}

PcPulsar *pc_scene_add_pulsar(PcScene *scene, const char *name) {
  PcPulsar pulsar = {.name = name != NULL ? g_strdup(name) : dup_unused_name(scene),
                     .colour = rarest_colour(scene)};
  pc_keys_init(pc_group_get_keys(PC_GROUP_PULSAR), &pulsar);
  g_array_append_val(scene->pulsars, pulsar);
  return pc_scene_get_pulsar(scene, pc_scene_count_pulsars(scene) - 1);
}

void pc_scene_remove_pulsar(PcScene *scene, int index) {
  g_array_remove_index(scene->pulsars, index);
}

PcMetric *pc_scene_new_metric(const PcScene *scene) {
  return pc_spacetime_new_metric(&scene->spacetime);
}

void pc_scene_settle(PcScene *scene) {
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
  const PcClosedForm *form = pc_metric_get_closed_form(metric);
  if (scene->receiver_motion == PC_MOTION_GROUND) {
    scene->receiver_velocity =
        pc_ground_velocity(pc_metric_get_body(metric), scene->event.position);
  } else if (scene->receiver_motion == PC_MOTION_EARTH && form != NULL &&
             form->covers(metric, scene->event.t)) {
    const PcEphemeris now = form->find_ephemeris(metric, scene->event.t);
    scene->event.position = now.earth;
    scene->receiver_velocity = now.earth_velocity;
  } else if (scene->receiver_motion == PC_MOTION_HELD &&
             pc_vec3_length(scene->receiver_velocity) == 0 &&
             pc_metric_get_gap(metric, scene->event) <= 0) {
    scene->receiver_motion = PC_MOTION_FREE;
  }
}

/* In radians a second. */
static const double MILLIARCSECOND_A_YEAR = G_PI / (180 * 3600e3) / (365.25 * PC_DAY);

/* It moves across the line of sight in a straight line. */
PcFarPulsar pc_scene_get_far(const PcScene *scene, const PcPulsar *pulsar) {
  PcVec3 axes[3]; /* toward it, east and north */
  const PcVec3 then = pc_angles_to_direction(pulsar->ascension, pulsar->declination);
  pc_vec3_basis(then, axes);
  const PcVec3 motion =
      pc_vec3_scale(pc_vec3_along(pc_vec3_scale(axes[1], pulsar->proper_motion[0]), axes[2],
                                  pulsar->proper_motion[1]),
                    MILLIARCSECOND_A_YEAR);
  const double since = pc_spacetime_get_number(&scene->spacetime, "epoch") - pulsar->position_epoch;
  const PcFarPulsar at_its_epoch = {then, pulsar->distance, motion};
  return (PcFarPulsar){pc_far_pulsar_get_direction(&at_its_epoch, since), pulsar->distance, motion};
}

PcWorldLine *pc_scene_new_line(const PcScene *scene, int pulsar) {
  if (pc_scene_has_far_pulsars(scene))
    return pc_world_line_new_marker(pc_vec3(0, 0, 0));
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
  const PcPulsar *source = pc_scene_get_pulsar(scene, pulsar);
  return pc_world_line_new(metric, source->position, source->velocity, source->motion);
}

long pc_scene_measure_names(const PcScene *scene) {
  long longest = 0;
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++)
    longest = MAX(longest, g_utf8_strlen(pc_scene_get_pulsar(scene, i)->name, -1));
  return longest;
}

double pc_scene_get_extent(const PcScene *scene) {
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
  const PcClosedForm *form = pc_metric_get_closed_form(metric);
  if (form != NULL) /* a cone of this depth sits well on the Earth's orbit */
    return 0.42 * fmax(pc_vec3_length(scene->event.position), form->orbit_radius);
  double extent = 0;
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++)
    extent = fmax(extent,
                  pc_vec3_distance(pc_scene_get_pulsar(scene, i)->position, scene->event.position));
  if (extent > 0)
    return extent;
  const PcHole mass = pc_metric_get_monopole(metric);
  if (mass.mass > 0)
    return fmax(pc_vec3_distance(mass.centre, scene->event.position) / 2, mass.mass);
  const double length = pc_metric_get_length_scale(metric, scene->event);
  return isfinite(length) ? length / 3 : 1;
}
