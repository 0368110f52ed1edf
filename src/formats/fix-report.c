#include "formats/fix-report.h"

#include "base/csv.h"
#include "base/i18n.h"
#include "solve/verdict.h"

static JsonObject *location_object(const PcScene *scene, const GArray *readings,
                                   const PcLocation *location) {
  JsonObject *object = json_object_new();
  for (int i = 0; i < 4; i++)
    json_object_set_double_member(object, PC_COORDINATE_NAMES[i],
                                  pc_event_get(location->event, i) + 0.0);
  json_object_set_double_member(object, "residual", location->residual);
  if (isfinite(location->gdop))
    json_object_set_double_member(object, "gdop", location->gdop);
  else
    json_object_set_null_member(object, "gdop");

  JsonObject *residuals = json_object_new();
  for (guint i = 0; i < readings->len; i++)
    json_object_set_double_member(residuals, pc_given_reading_get_name(scene, readings, (int)i),
                                  location->residuals[i] + 0.0);
  json_object_set_object_member(object, "residuals", residuals);
  if (location->has_covariance) {
    JsonArray *rows = json_array_new();
    for (int i = 0; i < 4; i++) {
      JsonArray *row = json_array_new();
      for (int k = 0; k < 4; k++)
        json_array_add_double_element(row, location->covariance[i][k]);
      json_array_add_array_element(rows, row);
    }
    json_object_set_array_member(object, "covariance", rows);
  }
  return object;
}

static JsonObject *fix_object(const PcScene *scene, const PcSample *sample, const PcFix *fix) {
  g_autofree char *verdict = pc_fix_dup_verdict(scene, sample->readings, fix);
  JsonObject *object = json_object_new();
  json_object_set_string_member(object, "sample", sample->name);
  json_object_set_boolean_member(object, "degenerate", fix->degenerate);
  json_object_set_string_member(object, "verdict", verdict);
  if (fix->reason != NULL)
    json_object_set_string_member(object, "reason", fix->reason);
  if (fix->outlier >= 0)
    json_object_set_string_member(object, "outlier",
                                  pc_given_reading_get_name(scene, sample->readings, fix->outlier));
  JsonArray *solutions = json_array_new();
  for (guint i = 0; i < fix->solutions->len; i++)
    json_array_add_object_element(
        solutions, location_object(scene, sample->readings, pc_fix_get_solution(fix, i)));
  json_object_set_array_member(object, "solutions", solutions);
  return object;
}

/* A fix without solutions still gets a row, for its verdict. */
static void append_csv(const PcScene *scene, const PcSample *sample, const PcFix *fix,
                       GString *text) {
  g_autofree char *verdict = pc_fix_dup_verdict(scene, sample->readings, fix);
  for (guint i = 0; i < MAX(fix->solutions->len, 1); i++) {
    const PcLocation *location = i < fix->solutions->len ? pc_fix_get_solution(fix, i) : NULL;
    pc_csv_append(text, sample->name);
    double values[10] = {NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    for (int k = 0; location != NULL && k < 4; k++) {
      values[k] = pc_event_get(location->event, k);
      values[4] = location->residual;
      values[5] = location->gdop;
      values[6 + k] = location->has_covariance ? sqrt(location->covariance[k][k]) : NAN;
    }
    for (size_t k = 0; k < G_N_ELEMENTS(values); k++)
      g_string_append_printf(text, ",%s",
                             isfinite(values[k]) ? pc_numeral_exact(values[k]).text : "");
    g_string_append_printf(text, ",%s,", fix->degenerate ? "true" : "false");
    pc_csv_append(text, verdict);
    g_string_append_c(text, '\n');
  }
}

/* Without standard errors, the residual times the GDOP says which digits mean something. */
PcCoordinateNumerals pc_report_coordinate(const PcScene *scene, const PcFix *fix, guint solution,
                                          int index) {
  const PcLocation *location = pc_fix_get_solution(fix, solution);
  const double size =
      fmax(pc_vec3_distance(location->event.position, pc_scene_get_pulsar(scene, 0)->position),
           location->residual);
  double error = location->residual * location->gdop;
  if (location->has_covariance)
    error = sqrt(location->covariance[index][index]);
  else if (fix->degenerate)
    error = 1e-3 * size;
  const PcUnit unit = pc_report_get_unit(scene, 1 + index);
  return (PcCoordinateNumerals){
      pc_numeral_measured(pc_event_get(location->event, index) / unit.size, error / unit.size,
                          size / unit.size, 12),
      location->has_covariance ? pc_numeral_error(error / unit.size) : (PcNumeral){""}, unit};
}

static void append_lines(const PcScene *scene, const PcSample *sample, const PcFix *fix,
                         GString *text) {
  g_autofree char *verdict = pc_fix_dup_verdict(scene, sample->readings, fix);
  g_string_append_printf(text, "%s\n", verdict);
  for (guint i = 0; i < fix->solutions->len; i++) {
    const PcLocation *location = pc_fix_get_solution(fix, i);
    for (int k = 0; k < 4; k++) {
      const PcCoordinateNumerals shown = pc_report_coordinate(scene, fix, i, k);
      g_string_append_printf(text, "  %s = %s%s%s", PC_COORDINATE_NAMES[k], shown.value.text,
                             *shown.unit.name != '\0' ? " " : "", shown.unit.name);
      if (location->has_covariance)
        g_string_append_printf(text, " ± %s", shown.error.text);
    }
    g_string_append_printf(text, "  residual %s", pc_numeral_error(location->residual).text);
    if (isfinite(location->gdop))
      g_string_append_printf(text, "  GDOP %s", pc_numeral_rounded(location->gdop, 4).text);
    g_string_append_c(text, '\n');
  }
}

char *pc_report_dup_fixes(const PcScene *scene, const GArray *samples, const GPtrArray *fixes,
                          double seconds, PcFormat format) {
  if (format == PC_FORMAT_JSON) {
    JsonArray *list = json_array_new();
    for (guint i = 0; i < samples->len; i++)
      json_array_add_object_element(
          list, fix_object(scene, &g_array_index(samples, PcSample, i), fixes->pdata[i]));
    g_autoptr(JsonObject) report = json_object_new();
    json_object_set_double_member(report, "seconds", seconds);
    json_object_set_array_member(report, "fixes", list);
    return pc_report_dup_json(report);
  }
  GString *text = g_string_new(format == PC_FORMAT_CSV ? PC_FIX_COLUMNS "\n" : "");
  for (guint i = 0; i < samples->len; i++) {
    const PcSample *sample = &g_array_index(samples, PcSample, i);
    if (format == PC_FORMAT_TABLE && samples->len > 1)
      g_string_append_printf(text, _("Sample %s: "), sample->name);
    (format == PC_FORMAT_CSV ? append_csv : append_lines)(scene, sample, fixes->pdata[i], text);
  }
  return g_string_free(text, FALSE);
}
