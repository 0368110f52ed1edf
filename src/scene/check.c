#include "scene/check.h"

#include "cone/evolution.h"
#include "scene/error.h"

#include <unistd.h>

/* Blames one key of the group being checked. */
#define BLAME(name, ...) (fault->key = (name), PC_REFUSE(error, __VA_ARGS__))

static bool check_spacetime(const PcScene *scene, PcFault *fault, GError **error) {
  if (!(scene->hole.mass >= 0))
    return BLAME("mass", "the mass cannot be negative");
  if (scene->hole.mass > 0 && scene->hole.mass < 1 / PC_LARGEST_QUANTITY)
    return BLAME("mass", "the mass is too small; the limit is 1e-30, or exactly 0");
  if (!(fabs(scene->hole.spin) < 1))
    return BLAME("spin", "the spin a/M must lie above −1 and below 1");
  if (scene->spacetime == PC_SPACETIME_SCHWARZSCHILD && scene->hole.spin != 0)
    return BLAME("spin", "a Schwarzschild hole does not spin; use metric = kerr");
  return true;
}

static bool check_place(const PcMetric *metric, const char *who, PcVec3 position, PcFault *fault,
                        GError **error) {
  const PcHole *hole = pc_metric_get_hole(metric);
  if (!(pc_vec3_length(position) <= 2 * PC_LARGEST_QUANTITY))
    return BLAME("position", "%s is too far away; the limit is 1e30", who);
  if (hole != NULL && pc_hole_radius_at(hole, position) <= pc_hole_core(hole))
    return BLAME("position", "%s is %s, where nothing can be computed", who,
                 hole->spin == 0 ? "at the singularity" : "inside the inner horizon");
  return true;
}

static bool check_motion(const PcMetric *metric, const char *who, PcVec3 position, PcVec3 velocity,
                         PcMotion motion, PcFault *fault, GError **error) {
  const PcHole *hole = pc_metric_get_hole(metric);
  bool inside = hole != NULL && pc_hole_gap(hole, position) <= 0;
  if (inside && motion == PC_MOTION_HELD)
    return BLAME("position", "%s is held inside the horizon, where everything must fall", who);

  PcMetricPoint point = pc_metric_at(metric, (PcEvent){0, position});
  if (pc_metric_point_clock_rate_squared(&point, velocity) > 0)
    return true;
  if (pc_vec3_length(velocity) == 0)
    return BLAME("position",
                 "%s is at rest inside the %s, which would take the speed of light or more", who,
                 inside ? "horizon" : "ergosphere");
  double speed = sqrt(pc_tensor_square(point.spatial, pc_vec3_add(velocity, point.shift)));
  return BLAME("velocity",
               "%s moves at %s times the %sspeed of light; it must be slower than light", who,
               pc_numeral_rounded(speed / point.lapse, 4).text, hole != NULL ? "local " : "");
}

static bool check_event(const PcScene *scene, PcFault *fault, GError **error) {
  PcMetric metric = pc_scene_get_metric(scene);
  if (!(fabs(scene->event.t) <= PC_LARGEST_QUANTITY))
    return BLAME("time", "the event's time is too large; the limit is 1e30");
  if (scene->span < 0)
    return BLAME("span", "the span of the track cannot be negative");
  /* An event needs no receiver, so it may lie where nothing can be at rest. */
  return check_place(&metric, "the event", scene->event.position, fault, error) &&
         (pc_vec3_length(scene->receiver_velocity) == 0 ||
          check_motion(&metric, "the receiver", scene->event.position, scene->receiver_velocity,
                       PC_MOTION_FREE, fault, error));
}

static double free_memory(void) {
  g_autofree char *report = NULL;
  const char *line = NULL;
  if (g_file_get_contents("/proc/meminfo", &report, NULL, NULL))
    line = strstr(report, "MemAvailable:");
  if (line != NULL)
    return 1024 * g_ascii_strtod(strchr(line, ':') + 1, NULL);
  return (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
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
  double available = free_memory();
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
  return check_place(metric, who, pulsar->position, fault, error) &&
         check_motion(metric, who, pulsar->position, pulsar->velocity, pulsar->motion, fault,
                      error);
}

static bool check_pulsars(const PcScene *scene, PcFault *fault, GError **error) {
  PcMetric metric = pc_scene_get_metric(scene);
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  for (fault->pulsar = 0; fault->pulsar < pc_scene_count_pulsars(scene); fault->pulsar++) {
    const PcPulsar *pulsar = pc_scene_get_pulsar(scene, fault->pulsar);
    if (fault->pulsar == PC_MOST_PULSARS)
      return BLAME(NULL, "too many pulsars; the limit is %d", PC_MOST_PULSARS);
    if (!check_name(pulsar->name, names, fault, error) ||
        !check_pulsar(&metric, pulsar, fault, error))
      return false;
  }
  return true;
}

static PcFault *turn_to(PcFault *fault, PcGroup group) {
  *fault = (PcFault){.group = group};
  return fault;
}

bool pc_scene_check(const PcScene *scene, PcFault *fault, GError **error) {
  PcFault ignored;
  if (fault == NULL)
    fault = &ignored;
  return check_spacetime(scene, turn_to(fault, PC_GROUP_SPACETIME), error) &&
         check_event(scene, turn_to(fault, PC_GROUP_EVENT), error) &&
         check_solver(&scene->settings, turn_to(fault, PC_GROUP_SOLVER), error) &&
         check_pulsars(scene, turn_to(fault, PC_GROUP_PULSAR), error);
}
