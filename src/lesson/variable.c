#include "lesson/variable.h"

#include "base/error.h"
#include "formats/report.h"
#include "scene/replay.h"
#include "solve/fix-quality.h"
#include "solve/pulses.h"
#include "solve/recovered-track.h"

typedef enum {
  /* of one pulsar */
  TAU,
  TRAVEL,
  ERROR,
  MISS,
  DELAY,
  DRIFT,
  SEEN,
  /* of all */
  READINGS,
  HIDDEN,
  CROSSED,
  LARGEST_READING,
  GDOP,
  SOLUTIONS,
  GHOST_Z,
  NOISE,
  TRACK_ERROR,
  FUTURE_CONES,
  TRUE_FRONT,
  TIME,
  DEGENERATE,
  GHOST_DISTANCE,
  MEETING_POINTS,
  SURVEY_MISS,
  FIX_SHIFT
} Variable;

static const char *const NAMES[] = {
    "tau",       "travel",     "error",          "miss",           "delay",           "drift",
    "seen",      "readings",   "hidden",         "crossed",        "largest-reading", "gdop",
    "solutions", "ghost-z",    "noise",          "track-error",    "future-cones",    "true-front",
    "time",      "degenerate", "ghost-distance", "meeting-points", "survey-miss",     "fix-shift",
    NULL};

const PcKey *pc_scene_find_key(const PcScene *scene, const char *path, void **record,
                               GError **error) {
  const char *dot = strrchr(path, '.');
  g_autofree char *group = g_strstrip(g_strndup(path, dot != NULL ? dot - path : 0));

  for (PcGroup kind = 0; kind < PC_GROUP_PULSAR; kind++)
    if (g_ascii_strcasecmp(group, pc_group_get_name(kind)) == 0) {
      *record = pc_scene_get_record(scene, kind, 0);
      return pc_group_find_key(kind, dot + 1, error);
    }
  const int pulsar = g_ascii_strncasecmp(group, "pulsar ", 7) == 0
                         ? pc_scene_find_pulsar(scene, g_strchug(group + 7))
                         : -1;
  if (pulsar < 0) {
    g_set_error(error, PC_ERROR, PC_ERROR_INPUT, _("“%s” names no group or pulsar of the scene"),
                path);
    return NULL;
  }
  *record = pc_scene_get_pulsar(scene, pulsar);
  return pc_group_find_key(PC_GROUP_PULSAR, dot + 1, error);
}

/* A vector's key is followed by x, y or z, or else gives its length. */
static bool read_key(const char *name, const PcScene *scene, double *value, GError **error) {
  const char *last = name + strlen(name) - 1;
  const bool has_axis = last > name && last[-1] == ' ' && strchr("xyz", *last) != NULL;
  g_autofree char *path = g_strndup(name, strlen(name) - 2 * has_axis);
  void *record = NULL;
  const PcKey *key = pc_scene_find_key(scene, path, &record, error);
  if (key == NULL)
    return false;
  const void *field = pc_key_get_value(key, record);
  if (key->type == PC_KEY_VECTOR)
    *value =
        has_axis ? ((const double *)field)[*last - 'x'] : pc_vec3_length(*(const PcVec3 *)field);
  else if (key->type == PC_KEY_NUMBER)
    *value = *(const double *)field;
  else if (key->type == PC_KEY_SWITCH || key->type == PC_KEY_INTEGER)
    *value = key->type == PC_KEY_SWITCH ? *(const bool *)field : *(const int *)field;
  else
    return PC_REFUSE(error, "“%s” is not a number", name);
  *value /= pc_scene_get_key_unit(scene, key).size;
  return true;
}

static bool is_of_key(const char *name) {
  const size_t word = strcspn(name, " ");
  return memchr(name, '.', word) != NULL || g_ascii_strncasecmp(name, "pulsar ", 7) == 0;
}

static bool identify(const char *name, const PcScene *scene, int *variable, int *pulsar,
                     GError **error) {
  g_auto(GStrv) words = g_strsplit(name, " ", 2);
  if (!pc_choice_parse(words[0] != NULL ? words[0] : "", NAMES, variable, error))
    return false;
  if (*variable >= READINGS)
    return words[1] == NULL || PC_REFUSE(error, "nothing may follow “%s”", words[0]);
  *pulsar = words[1] != NULL ? pc_scene_find_pulsar(scene, g_strstrip(words[1])) : -1;
  return *pulsar >= 0 ||
         PC_REFUSE(error, "“%s” must end in the name of a pulsar of the scene", name);
}

bool pc_lesson_variable_check(const char *name, const PcScene *scene, GError **error) {
  return is_of_key(name) ? read_key(name, scene, &(double){0}, error)
                         : identify(name, scene, &(int){0}, &(int){0}, error);
}

static double of_pulsar(Variable variable, const PcSolution *solution, int pulsar) {
  const PcReading *reading = &solution->readings[pulsar];
  const PcReading *images[2] = {&solution->images[pulsar].at[0].reading,
                                &solution->images[pulsar].at[1].reading};
  if (variable == SEEN)
    return reading->status == PC_STATUS_OK;
  if (reading->status != PC_STATUS_OK || ((variable == MISS || variable == DELAY) &&
                                          images[variable == DELAY]->status != PC_STATUS_OK))
    return NAN;
  if (variable == DRIFT)
    return 86400e6 * pc_solution_get_drift(solution, pulsar);
  const double values[] = {reading->tau, solution->scene->event.t - reading->emission.t,
                           reading->error, fabs(reading->tau - images[0]->tau),
                           images[0]->emission.t - images[1]->emission.t};
  return values[variable] / pc_scene_get_unit(solution->scene, PC_DIMENSION_TIME).size;
}

static double over_pulsars(Variable variable, const PcSolution *solution, const PcView *view) {
  double total = 0;
  for (int i = 0; i < pc_scene_count_pulsars(solution->scene); i++) {
    const PcStatus status = solution->readings[i].status;
    if (variable == LARGEST_READING)
      total = fmax(total, fabs(of_pulsar(TAU, solution, i)));
    else
      total += variable == HIDDEN ? status == PC_STATUS_HIDDEN
               : variable == CROSSED
                   ? pc_solution_is_crossed(solution, i, view->cursor)
                   : status == PC_STATUS_OK && pc_scene_get_pulsar(solution->scene, i)->enabled;
  }
  return total;
}

/* In metres, unless the scene is shown in seconds throughout. */
static double track_error(const PcSolution *solution, const PcView *view) {
  const PcScanPlan plan = pc_view_plan_scan(view, solution);
  if (plan.class != &pc_track_scan || !pc_scan_serves(view->scan, solution->scene, &plan) ||
      !view->scan->finished)
    return NAN;
  return pc_recovered_track_get_error(view->scan->result) /
         (solution->scene->units == PC_UNITS_NATURAL ? 1 : pc_unit_find("m").size);
}

/* The time that the picture shows. */
static double cursor_time(const PcSolution *solution, const PcView *view) {
  return (solution->scene->event.t -
          CLAMP(pc_view_find_cursor(view, solution), 0, solution->reach)) /
         pc_scene_get_unit(solution->scene, PC_DIMENSION_TIME).size;
}

/* How many points the pulses of three readings share at that time. */
static double count_meeting_points(const PcSolution *solution, const PcView *view) {
  if (solution->pulses == NULL || solution->pulses->readings != 3 ||
      solution->pulses->locus->curve->len == 0)
    return NAN;
  PcEvent points[PC_MAX_MEETING_POINTS];
  return pc_locus_curve_find_points(solution->pulses->locus->curve, solution,
                                    CLAMP(pc_view_find_cursor(view, solution), 0, solution->reach),
                                    points);
}

/* In metres. */
static double of_receiver(Variable variable, const PcScene *scene) {
  if (scene->recording == NULL)
    return NAN;
  if (variable == FIX_SHIFT)
    return pc_vec3_length(pc_scene_find_fix_shift(scene, &scene->receiver));
  PcReceiverFix fix;
  pc_scene_find_receiver_fix(scene, &scene->receiver, &fix);
  return fix.reason == NULL ? pc_vec3_distance(fix.position, scene->recording->position) : NAN;
}

static double of_fix(Variable variable, const PcSolution *solution) {
  const PcFixQuality *fix_quality = solution->fix_quality;
  if (fix_quality == NULL)
    return NAN;
  if (variable == GDOP)
    return fix_quality->gdop;
  if (variable == SOLUTIONS)
    return fix_quality->solutions;
  if (variable == DEGENERATE)
    return isinf(fix_quality->gdop) && over_pulsars(READINGS, solution, NULL) >= 4;
  if (fix_quality->ghost == NULL)
    return NAN;
  const PcVec3 ghost = fix_quality->ghost->event.position;
  const double length =
      variable == GHOST_Z ? ghost.z : pc_vec3_distance(ghost, solution->scene->event.position);
  return length / pc_scene_get_unit(solution->scene, PC_DIMENSION_LENGTH).size;
}

double pc_lesson_variable_evaluate(const char *name, const PcSolution *solution,
                                   const PcView *view) {
  double value = NAN;
  int variable = 0;
  int pulsar = 0;
  if (is_of_key(name))
    return read_key(name, solution->scene, &value, NULL) ? value : NAN;
  if (!identify(name, solution->scene, &variable, &pulsar, NULL))
    return NAN;
  if (variable == FUTURE_CONES)
    return view->future_cones && pc_view_has_key(view, "future-cones");
  if (variable == TRUE_FRONT)
    return view->true_front && pc_view_has_key(view, "true-front");
  if (variable == TIME)
    return cursor_time(solution, view);
  if (variable < GDOP)
    return variable < READINGS ? of_pulsar(variable, solution, pulsar)
                               : over_pulsars(variable, solution, view);
  if (variable == NOISE)
    return view->noise;
  if (variable == TRACK_ERROR)
    return track_error(solution, view);
  if (variable == MEETING_POINTS)
    return count_meeting_points(solution, view);
  if (variable == SURVEY_MISS || variable == FIX_SHIFT)
    return of_receiver(variable, solution->scene);
  return of_fix(variable, solution);
}
