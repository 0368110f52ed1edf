#include "scene/track.h"

#include "scene/error.h"
#include "scene/solver.h"
#include "spacetime/ephemeris.h"

#include <gsl/gsl_randist.h>

static void sample_clear(void *sample) {
  g_free(((PcTrackSample *)sample)->readings);
}

PcWorldLine *pc_track_new_receiver(const PcScene *scene, GError **error) {
  const PcMetric metric = pc_scene_get_metric(scene);
  const PcMetricPoint point = pc_metric_at(&metric, scene->event);
  if (!(pc_metric_point_clock_rate_squared(&point, scene->receiver_velocity) > 0)) {
    g_set_error(error, PC_ERROR, PC_ERROR_INPUT,
                _("nothing can be at rest where the event is; give [event] a velocity"));
    return NULL;
  }
  if (scene->receiver_motion == PC_MOTION_EARTH) /* pc_scene_settle() puts it in its place */
    return pc_world_line_new_marker(scene->event.position);
  const PcMetric from_then = pc_metric_seen_from(&metric, (PcEvent){scene->event.t});
  return pc_world_line_new(&from_then, scene->event.position, scene->receiver_velocity,
                           scene->receiver_motion);
}

static PcWorldLine *receiver_new(const PcScene *scene, PcTrackPlan plan, GError **error) {
  if (pc_scene_is_solar(scene) && !(pc_ephemeris_covers(scene->epoch, plan.from) &&
                                    pc_ephemeris_covers(scene->epoch, plan.to))) {
    g_set_error(error, PC_ERROR, PC_ERROR_INPUT,
                _("the track must lie between 1900 and 2100, where the ephemeris holds"));
    return NULL;
  }
  g_autoptr(PcWorldLine) line = pc_track_new_receiver(scene, error);
  for (int i = 0; line != NULL && i < 2; i++) {
    double wanted = (i == 0 ? plan.from : plan.to) - scene->event.t;
    double covered = pc_world_line_extend(line, wanted);
    if (fabs(covered - wanted) >
        1e-4 * fabs(wanted) *
            (scene->table != NULL)) { /* a line stops just short of a table's end */
      g_set_error(error, PC_ERROR, PC_ERROR_INPUT, _("the receiver's world line ends at t = %s"),
                  pc_numeral_rounded(covered + scene->event.t, 6).text);
      return NULL;
    }
  }
  return g_steal_pointer(&line);
}

double pc_track_choose_span(const PcScene *scene) {
  if (scene->span > 0)
    return scene->span;
  if (scene->receiver_motion == PC_MOTION_GROUND && scene->day != 0)
    return fabs(scene->day);
  return pc_scene_is_solar(scene) ? 365.25 * PC_DAY : pc_scene_get_extent(scene);
}

GArray *pc_track_new(const PcScene *scene, PcTrackPlan plan, GError **error) {
  g_autoptr(PcWorldLine) receiver = receiver_new(scene, plan, error);
  if (receiver == NULL)
    return NULL;
  GArray *track = g_array_new(FALSE, FALSE, sizeof(PcTrackSample));
  g_array_set_clear_func(track, sample_clear);
  g_autoptr(PcScene) moment = pc_scene_copy(scene);
  const int count = pc_scene_count_pulsars(scene);
  gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
  gsl_rng_set(random, plan.seed);
  for (int i = 0; i < plan.samples && !g_cancellable_is_cancelled(plan.cancellable); i++) {
    double t = i == 0                  ? plan.from
               : i + 1 == plan.samples ? plan.to
                                       : plan.from + (plan.to - plan.from) * i / (plan.samples - 1);
    moment->event = (PcEvent){t, pc_world_line_at(receiver, t - scene->event.t).position};
    pc_scene_settle(moment);
    g_autoptr(PcSolution) solution = pc_scene_solve(moment, NULL);
    PcTrackSample sample = {moment->event,
                            g_memdup2(solution->readings, count * sizeof(PcReading))};
    for (int k = 0; k < count && plan.noise > 0; k++)
      sample.readings[k].tau += gsl_ran_gaussian(random, plan.noise);
    g_array_append_val(track, sample);
  }
  gsl_rng_free(random);
  return track;
}

static char *dup_json(const PcScene *scene, const GArray *track, PcTrackPlan plan, double seconds) {
  JsonArray *samples = json_array_new();
  for (guint i = 0; i < track->len; i++) {
    const PcTrackSample *sample = &g_array_index(track, PcTrackSample, i);
    g_autofree char *name = g_strdup_printf("%u", i);
    JsonObject *object = json_object_new();
    json_object_set_string_member(object, "sample", name);
    json_object_set_double_member(object, "t", sample->event.t);
    for (int k = 0; k < 3; k++)
      json_object_set_double_member(object, (char[]){"xyz"[k], '\0'}, sample->event.position.at[k]);
    json_object_set_array_member(object, "pulsars",
                                 pc_report_readings_array(scene, sample->readings));
    json_array_add_object_element(samples, object);
  }
  g_autoptr(JsonObject) report = pc_report_object_new(scene, seconds);
  if (plan.noise > 0)
    json_object_set_double_member(report, "sigma", plan.noise);
  json_object_set_array_member(report, "samples", samples);
  return pc_report_dup_json(report);
}

static char *dup_csv(const PcScene *scene, const GArray *track, PcTrackPlan plan) {
  GString *text = g_string_new(
      "sample,receiver_t,receiver_x,receiver_y,receiver_z,sigma," PC_READING_COLUMNS "\n");
  for (guint i = 0; i < track->len; i++) {
    const PcTrackSample *sample = &g_array_index(track, PcTrackSample, i);
    const PcVec3 place = sample->event.position;
    g_autofree char *start = g_strdup_printf(
        "%u,%s,%s,%s,%s,%s,", i, pc_numeral_exact(sample->event.t).text,
        pc_numeral_exact(place.x).text, pc_numeral_exact(place.y).text,
        pc_numeral_exact(place.z).text, plan.noise > 0 ? pc_numeral_exact(plan.noise).text : "");
    pc_report_append_csv_rows(text, start, scene, sample->readings);
  }
  return g_string_free(text, FALSE);
}

/* A column for each pulsar. */
static char *dup_table(const PcScene *scene, const GArray *track, PcTrackPlan plan) {
  enum {
    WIDTH = 16,
  };
  const int digits = scene->units == PC_UNITS_NATURAL ? 9 : 14;
  const double scale = fmax(pc_scene_get_extent(scene), fabs(plan.to - plan.from));
  GString *text = g_string_new(NULL);
  pc_report_append_padded(text, "t", WIDTH);
  for (int k = 0; k < pc_scene_count_pulsars(scene); k++)
    pc_report_append_padded(g_string_append_c(text, ' '), pc_scene_get_pulsar(scene, k)->name,
                            WIDTH);
  for (guint i = 0; i < track->len; i++) {
    const PcTrackSample *sample = &g_array_index(track, PcTrackSample, i);
    pc_report_append_padded(g_string_append_c(text, '\n'),
                            pc_numeral_rounded(sample->event.t, digits).text, WIDTH);
    for (int k = 0; k < pc_scene_count_pulsars(scene); k++) {
      const PcReading *reading = &sample->readings[k];
      PcNumeral tau =
          pc_numeral_measured(reading->tau, fmax(reading->error, plan.noise / 10), scale, digits);
      pc_report_append_padded(
          g_string_append_c(text, ' '),
          reading->status == PC_STATUS_OK ? tau.text : pc_status_get_name(reading->status), WIDTH);
    }
  }
  return g_string_free(g_string_append_c(text, '\n'), FALSE);
}

char *pc_report_dup_track(const PcScene *scene, const GArray *track, PcTrackPlan plan,
                          double seconds, PcFormat format) {
  if (format == PC_FORMAT_JSON)
    return dup_json(scene, track, plan, seconds);
  return format == PC_FORMAT_CSV ? dup_csv(scene, track, plan) : dup_table(scene, track, plan);
}
