#include "formats/report.h"

#include "base/csv.h"
#include "base/i18n.h"
#include "formats/latex.h"
#include "scene/keys.h"

const char *const PC_FORMAT_NAMES[] = {"table", "json", "csv", "latex", NULL};

enum {
  TAU,
  T,
  X,
  Y,
  Z,
  ERROR
};
static const char *const FIELD_NAMES[PC_READING_FIELDS] = {"tau", "t", "x", "y", "z", "error"};

static double field_value(const PcReading *reading, int field) {
  const PcVec3 place = reading->emission.position;
  return (double[]){
      reading->tau, reading->emission.t, place.x, place.y, place.z, reading->error}[field];
}

PcUnit pc_report_get_unit(const PcScene *scene, int field) {
  return pc_scene_get_unit(scene,
                           field >= X && field <= Z ? PC_DIMENSION_LENGTH : PC_DIMENSION_TIME);
}

PcNumeral pc_report_reading_field(const PcSolution *solution, int pulsar, const PcReading *reading,
                                  int field, int max_digits) {
  const double unit = pc_report_get_unit(solution->scene, field).size;
  if (field == ERROR)
    return pc_numeral_error(reading->error / unit);
  if (isnan(field_value(reading, field)))
    return (PcNumeral){"-"};
  if (pc_scene_has_far_pulsars(
          solution->scene)) /* a nanosecond counts, and a distance is known roughly */
    max_digits = field == TAU ? max_digits + 3 : MIN(max_digits, 4);
  double scale = solution->depth;
  if (field == TAU)
    scale *= fabs(pc_scene_get_pulsar(solution->scene, pulsar)->rate);
  return pc_numeral_measured(field_value(reading, field) / unit,
                             (field == TAU ? reading->error : reading->time_error) / unit,
                             scale / unit, max_digits);
}

PcNumeral pc_report_pulses(const PcSolution *solution, int pulsar, int max_digits) {
  const PcReading *reading = &solution->readings[pulsar];
  const double period = pc_scene_get_pulsar(solution->scene, pulsar)->period;
  return pc_numeral_measured(reading->tau / period, reading->error / period, 1, max_digits);
}

PcNumeral pc_report_drift(const PcSolution *solution, int pulsar) {
  return pc_numeral_measured(86400e6 * pc_solution_get_drift(solution, pulsar), 1e-3, 0, 5);
}

PcNumeral pc_report_field(const PcSolution *solution, int pulsar, int field, int max_digits) {
  return pc_report_reading_field(solution, pulsar, &solution->readings[pulsar], field, max_digits);
}

PcNumeral pc_report_check(const PcSolution *solution, int pulsar, int max_digits) {
  return pc_report_reading_field(solution, pulsar, &solution->images[pulsar].at[0].reading, TAU,
                                 max_digits);
}

PcNumeral pc_report_delay(const PcSolution *solution, int pulsar, int max_digits) {
  const PcReading *first = &solution->images[pulsar].at[0].reading;
  const PcReading *second = &solution->images[pulsar].at[1].reading;
  const double unit = pc_report_get_unit(solution->scene, T).size;
  return pc_numeral_measured((first->emission.t - second->emission.t) / unit,
                             (first->time_error + second->time_error) / unit,
                             pc_metric_get_monopole(solution->metric).mass / unit, max_digits);
}

void pc_report_append_padded(GString *text, const char *cell, long width) {
  int padding = (int)MAX(labs(width) - g_utf8_strlen(cell, -1), 0);
  g_string_append_printf(text, "%*s%s%*s", width > 0 ? padding : 0, "", cell,
                         width > 0 ? 0 : padding, "");
}

void pc_report_append_notes(GString *text, const PcSolution *solution) {
  if (solution->scene->units != PC_UNITS_NATURAL)
    g_string_append_printf(text, _("Times are in %s, and lengths in %s.\n"),
                           pc_report_get_unit(solution->scene, T).name,
                           pc_report_get_unit(solution->scene, X).name);
  if (pc_metric_get_note(solution->metric) != NULL)
    g_string_append_printf(text, "%s\n", pc_metric_get_note(solution->metric));
}

static char *dup_table(const PcSolution *solution) {
  enum {
    DIGITS = 12,
    GAP = 2
  };
  const int count = pc_scene_count_pulsars(solution->scene);
  long name_width = strlen("pulsar");
  long width[PC_READING_FIELDS] = {3, 1, 1, 1, 1, 5};
  for (int i = 0; i < count; i++) {
    name_width = MAX(name_width, g_utf8_strlen(pc_scene_get_pulsar(solution->scene, i)->name, -1));
    for (int f = 0; f < PC_READING_FIELDS && solution->readings[i].status == PC_STATUS_OK; f++)
      width[f] = MAX(width[f], (long)strlen(pc_report_field(solution, i, f, DIGITS).text));
  }

  GString *text = g_string_new(NULL);
  pc_report_append_padded(text, "pulsar", -name_width);
  for (int f = 0; f < PC_READING_FIELDS; f++)
    pc_report_append_padded(text, FIELD_NAMES[f], width[f] + GAP);
  const bool drifts = pc_metric_get_body(solution->metric) != NULL;
  g_string_append(text, drifts ? "  drift (µs/day)" : "");
  g_string_append_c(text, '\n');
  for (int i = 0; i < count; i++) {
    const PcReading *reading = &solution->readings[i];
    pc_report_append_padded(text, pc_scene_get_pulsar(solution->scene, i)->name, -name_width);
    if (reading->status != PC_STATUS_OK)
      g_string_append_printf(text, "  %s: %s", pc_status_get_name(reading->status),
                             reading->reason);
    for (int f = 0; f < PC_READING_FIELDS && reading->status == PC_STATUS_OK; f++)
      pc_report_append_padded(text, pc_report_field(solution, i, f, DIGITS).text, width[f] + GAP);
    if (drifts && reading->status == PC_STATUS_OK)
      pc_report_append_padded(text, pc_report_drift(solution, i).text, 16);
    g_string_append_c(text, '\n');
  }
  pc_report_append_notes(text, solution);
  return g_string_free(text, FALSE);
}

void pc_report_set_fields(JsonObject *object, const PcReading *reading) {
  for (int f = 0; f < PC_READING_FIELDS && reading->status == PC_STATUS_OK; f++) {
    if (isnan(field_value(reading, f)))
      json_object_set_null_member(object, FIELD_NAMES[f]);
    else
      json_object_set_double_member(object, FIELD_NAMES[f], field_value(reading, f) + 0.0);
  }
}

JsonArray *pc_report_readings_array(const PcScene *scene, const PcReading *readings) {
  JsonArray *pulsars = json_array_new();
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++) {
    const PcReading *reading = &readings[i];
    JsonObject *pulsar = json_object_new();
    json_object_set_string_member(pulsar, "name", pc_scene_get_pulsar(scene, i)->name);
    json_object_set_string_member(pulsar, "status", pc_status_get_name(reading->status));
    if (reading->status != PC_STATUS_OK)
      json_object_set_string_member(pulsar, "reason", reading->reason);
    if (reading->polished)
      json_object_set_boolean_member(pulsar, "polished", TRUE);
    pc_report_set_fields(pulsar, reading);
    if (reading->status == PC_STATUS_OK && pc_scene_get_pulsar(scene, i)->period > 0)
      json_object_set_double_member(pulsar, "pulses",
                                    reading->tau / pc_scene_get_pulsar(scene, i)->period);
    json_array_add_object_element(pulsars, pulsar);
  }
  return pulsars;
}

JsonObject *pc_report_object_new(const PcScene *scene, double seconds) {
  JsonObject *report = json_object_new();
  json_object_set_string_member(
      report, "method",
      pc_scene_has_far_pulsars(scene) ? "closed-form" : PC_METHOD_NAMES[scene->settings.method]);
  json_object_set_double_member(report, "seconds", seconds);
  if (scene->receiver_motion == PC_MOTION_EARTH) {
    g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
    json_object_set_double_member(report, "ephemeris_error",
                                  pc_metric_get_closed_form(metric)->earth_error);
  }
  return report;
}

char *pc_report_dup_json(JsonObject *report) {
  g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), report);
  g_autofree char *text = json_to_string(root, TRUE);
  return g_strconcat(text, "\n", NULL);
}

void pc_report_append_csv_row(GString *text, const char *name, const PcReading *reading) {
  const bool ok = reading->status == PC_STATUS_OK;
  pc_csv_append(text, name);
  g_string_append_printf(text, ",%s,", pc_status_get_name(reading->status));
  for (int f = 0; f < PC_READING_FIELDS; f++)
    g_string_append_printf(text, "%s,",
                           ok && !isnan(field_value(reading, f))
                               ? pc_numeral_exact(field_value(reading, f)).text
                               : "");
  pc_csv_append(text, ok ? "" : reading->reason);
}

void pc_report_append_csv_rows(GString *text, const char *start, const PcScene *scene,
                               const PcReading *readings) {
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++) {
    pc_report_append_csv_row(g_string_append(text, start), pc_scene_get_pulsar(scene, i)->name,
                             &readings[i]);
    g_string_append_c(text, '\n');
  }
}

JsonObject *pc_report_readings_object_new(const PcSolution *solution) {
  JsonObject *report = pc_report_object_new(solution->scene, solution->seconds);
  JsonArray *pulsars = pc_report_readings_array(solution->scene, solution->readings);
  for (int i = 0;
       i < pc_scene_count_pulsars(solution->scene) && pc_metric_get_body(solution->metric) != NULL;
       i++)
    if (solution->readings[i].status == PC_STATUS_OK)
      json_object_set_double_member(json_array_get_object_element(pulsars, i), "drift",
                                    pc_solution_get_drift(solution, i));
  json_object_set_array_member(report, "pulsars", pulsars);
  return report;
}

char *pc_report_dup_readings(const PcSolution *solution, PcFormat format) {
  if (format == PC_FORMAT_TABLE)
    return dup_table(solution);
  if (format == PC_FORMAT_LATEX)
    return pc_latex_dup_readings(solution);
  if (format == PC_FORMAT_CSV) {
    GString *text = g_string_new(PC_READING_COLUMNS "\n");
    pc_report_append_csv_rows(text, "", solution->scene, solution->readings);
    return g_string_free(text, FALSE);
  }
  g_autoptr(JsonObject) report = pc_report_readings_object_new(solution);
  return pc_report_dup_json(report);
}
