#include "scene/check.h"

#include "base/error.h"
#include "base/system.h"
#include "cone/evolution.h"

/* Blames one key of the group being checked. */
#define BLAME(name, ...) PC_BLAME(&fault->key, name, error, __VA_ARGS__)

static bool check_motion(const PcMetric *metric, const char *who, PcEvent event, PcVec3 velocity,
                         PcMotion motion, PcFault *fault, GError **error) {
  const PcHole *hole = pc_metric_get_hole(metric);
  bool inside = hole != NULL && pc_hole_gap(hole, event.position) <= 0;
  if (motion == PC_MOTION_GROUND && pc_metric_get_body(metric) == NULL)
    return BLAME("motion", "%s cannot stand on the ground: there is no body with a radius", who);
  if (motion == PC_MOTION_GROUND)
    velocity = pc_ground_velocity(pc_metric_get_body(metric), event.position);
  if (pc_metric_find_obstacle(metric, event) ==
      PC_OBSTACLE_DOMAIN_EDGE) /* which its reading will say */
    return true;
  if (inside && motion == PC_MOTION_HELD)
    return BLAME("position", "%s is held inside the horizon, where everything must fall", who);

  PcMetricPoint point = pc_metric_at(metric, event);
  if (pc_metric_point_clock_rate_squared(&point, velocity) > 0)
    return true;
  if (pc_vec3_length(velocity) == 0)
    return BLAME("position", "%s is at rest %s, which would take the speed of light or more", who,
                 inside                              ? _("inside the horizon")
                 : pc_metric_may_be_singular(metric) ? _("beyond the static limit")
                                                     : _("inside the ergosphere"));
  double speed = sqrt(pc_tensor_square(point.spatial, pc_vec3_add(velocity, point.shift)));
  return BLAME(
      "velocity", "%s moves at %s times the %sspeed of light; it must be slower than light", who,
      pc_numeral_rounded(speed / point.lapse, 4).text, pc_metric_is_flat(metric) ? "" : "local ");
}

static bool check_event(const PcScene *scene, const PcMetric *metric, PcFault *fault,
                        GError **error) {
  if (!(fabs(scene->event.t) <= PC_LARGEST_QUANTITY))
    return BLAME("time", "the event's time is too large; the limit is 1e30");
  if (scene->span < 0)
    return BLAME("span", "the span of the track cannot be negative");
  if (scene->receiver_motion == PC_MOTION_EARTH && !pc_scene_has_far_pulsars(scene))
    return BLAME("motion", "the receiver can ride the Earth only in the metric solar-system");
  /* An event needs no receiver, so it may lie where nothing can be at rest. */
  const bool grounded = scene->receiver_motion == PC_MOTION_GROUND;
  return pc_metric_check_place(metric, _("the event"), true, scene->event, &fault->key, error) &&
         ((pc_vec3_length(scene->receiver_velocity) == 0 && !grounded) ||
          check_motion(metric, _("the receiver"), scene->event, scene->receiver_velocity,
                       grounded ? PC_MOTION_GROUND : PC_MOTION_FREE, fault, error));
}

static bool check_solver(const PcSettings *settings, PcFault *fault, GError **error) {
  if (settings->order % 2 != 0 || settings->order > 8)
    return BLAME("order", "the order must be 2, 4, 6 or 8");
  if (settings->grid == 0)
    return true;
  if (settings->grid < PC_GRID_MIN || settings->grid > PC_GRID_MAX)
    return BLAME("grid", "the grid must have from %d to %d points a side", PC_GRID_MIN,
                 PC_GRID_MAX);
  double needed = pc_evolution_memory(settings);
  double available = pc_free_memory();
  if (needed > available)
    return BLAME("grid", "a grid of %d points a side needs %s GB of memory, and %s GB is free",
                 settings->grid, pc_numeral_rounded(needed / 1e9, 3).text,
                 pc_numeral_rounded(available / 1e9, 3).text);
  return true;
}

static bool check_name(const char *name, GHashTable *names, PcFault *fault, GError **error) {
  if (*name == '\0')
    return BLAME(NULL, "a pulsar needs a name");
  for (const char *c = name; *c != '\0'; c++)
    if (*c == ']' || g_ascii_iscntrl(*c))
      return BLAME(NULL, "a pulsar's name cannot hold ] or a control character");
  if (!g_hash_table_add(names, (void *)name))
    return BLAME(NULL, "the pulsar name “%s” is repeated; each pulsar needs its own", name);
  return true;
}

static bool check_pulsar(const PcMetric *metric, const PcPulsar *pulsar, PcFault *fault,
                         GError **error) {
  g_autofree char *who = g_strdup_printf("pulsar %s", pulsar->name);
  if (pulsar->rate == 0)
    return BLAME("rate", "the clock of %s cannot have a rate of 0", who);
  if (pulsar->period < 0)
    return BLAME("period", "the period of %s cannot be negative", who);
  const PcClosedForm *form = pc_metric_get_closed_form(metric);
  if (form != NULL && pulsar->distance != 0 && !(pulsar->distance >= form->min_distance))
    return BLAME("distance",
                 "%s is too near for the closed form, which needs at least 0.5 pc; give a unit, as "
                 "in 0.157 kpc",
                 who);
  if (hypot(pulsar->proper_motion[0], pulsar->proper_motion[1]) > PC_MAX_PROPER_MOTION)
    return BLAME("pm-ra", "the proper motion of %s is above 100,000 milliarcseconds a year", who);
  const PcEvent start = {0, pulsar->position};
  return form != NULL ||
         (pc_metric_check_place(metric, who, false, start, &fault->key, error) &&
          check_motion(metric, who, start, pulsar->velocity, pulsar->motion, fault, error));
}

static bool check_pulsars(const PcScene *scene, const PcMetric *metric, PcFault *fault,
                          GError **error) {
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  for (fault->pulsar = 0; fault->pulsar < pc_scene_count_pulsars(scene); fault->pulsar++) {
    const PcPulsar *pulsar = pc_scene_get_pulsar(scene, fault->pulsar);
    if (fault->pulsar == PC_MAX_PULSARS)
      return BLAME(NULL, "too many pulsars; the limit is %d", PC_MAX_PULSARS);
    if (!check_name(pulsar->name, names, fault, error) ||
        !check_pulsar(metric, pulsar, fault, error))
      return false;
  }
  return true;
}

static bool check_receiver(const PcScene *scene, PcFault *fault, GError **error) {
  if (scene->recording == NULL)
    return true;
  if (scene->epoch > pc_recording_count_epochs(scene->recording))
    return BLAME("epoch", "the recording has only %d epochs",
                 pc_recording_count_epochs(scene->recording));
  fault->key = "excluded";
  g_auto(GStrv) names = g_strsplit_set(scene->receiver.excluded, " ,", 0);
  for (char **name = names; *name != NULL; name++) {
    PcSatellite satellite;
    if (**name == '\0')
      continue;
    if (!pc_satellite_parse(*name, &satellite, error))
      return false;
    if (!g_str_equal(*name, pc_satellite_get_name(satellite).text))
      return PC_REFUSE(error, "write “%s” as %s", *name, pc_satellite_get_name(satellite).text);
  }
  return true;
}

static PcFault *blame_group(PcFault *fault, PcGroup group) {
  *fault = (PcFault){.group = group};
  return fault;
}

static bool check(const PcScene *scene, bool with_event, PcFault *fault, GError **error) {
  PcFault ignored;
  if (fault == NULL)
    fault = &ignored;
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
  const bool good =
      check_receiver(scene, blame_group(fault, PC_GROUP_RECEIVER), error) &&
      pc_spacetime_check(&scene->spacetime, &blame_group(fault, PC_GROUP_SPACETIME)->key, error) &&
      (!with_event || check_event(scene, metric, blame_group(fault, PC_GROUP_EVENT), error)) &&
      check_solver(&scene->settings, blame_group(fault, PC_GROUP_SOLVER), error) &&
      check_pulsars(scene, metric, blame_group(fault, PC_GROUP_PULSAR), error);
  /* A wrong signature shows at the event, but is the fault of the spacetime's key. */
  if (!good && g_strcmp0(fault->key, pc_formula_text_get_key(PC_TEXT_LINE_ELEMENT)) == 0)
    fault->group = PC_GROUP_SPACETIME;
  return good;
}

bool pc_scene_check(const PcScene *scene, PcFault *fault, GError **error) {
  return check(scene, true, fault, error);
}

bool pc_scene_check_but_event(const PcScene *scene, PcFault *fault, GError **error) {
  return check(scene, false, fault, error);
}
