#include "formats/receiver-report.h"

#include "base/csv.h"
#include "base/i18n.h"
#include "formats/fix-report.h"

static double to_degrees(double radians) {
  return radians * 180 / G_PI;
}

/* The same in every locale. */
static PcNumeral print_fixed(const char *format, double value) {
  PcNumeral numeral;
  g_ascii_formatd(numeral.text, sizeof numeral.text, format, value);
  return numeral;
}

char *pc_geodetic_dup_text(PcGeodetic place) {
  return g_strdup_printf("%s° %s, %s° %s",
                         print_fixed("%.6f", fabs(to_degrees(place.latitude))).text,
                         place.latitude < 0 ? _("S") : _("N"),
                         print_fixed("%.6f", fabs(to_degrees(place.longitude))).text,
                         place.longitude < 0 ? _("W") : _("E"));
}

static JsonArray *numbers_new(const double *numbers, int count) {
  JsonArray *array = json_array_sized_new(count);
  for (int i = 0; i < count; i++)
    json_array_add_double_element(array, numbers[i]);
  return array;
}

static JsonObject *solution_object_new(const PcReceiverFix *fix) {
  JsonObject *object = json_object_new();
  for (int i = 0; i < 4; i++)
    json_object_set_double_member(object, PC_COORDINATE_NAMES[i], pc_event_get(fix->event, i));
  json_object_set_double_member(object, "residual", fix->residual);
  json_object_set_double_member(object, "gdop", fix->gdop);
  JsonObject *residuals = json_object_new();
  for (int i = 0; i < fix->count; i++)
    if (fix->satellites[i].use == PC_USE_USED)
      json_object_set_double_member(residuals,
                                    pc_satellite_get_name(fix->satellites[i].satellite).text,
                                    fix->satellites[i].residual);
  json_object_set_object_member(object, "residuals", residuals);
  JsonArray *covariance = json_array_new();
  for (int i = 0; i < 4; i++)
    json_array_add_array_element(covariance, numbers_new(fix->covariance[i], 4));
  json_object_set_array_member(object, "covariance", covariance);

  const PcGeodetic place = pc_geodetic_from(fix->position);
  const PcVec3 errors = pc_receiver_fix_get_errors(fix);
  json_object_set_array_member(object, "ecef", numbers_new(fix->position.at, 3));
  json_object_set_double_member(object, "latitude", to_degrees(place.latitude));
  json_object_set_double_member(object, "longitude", to_degrees(place.longitude));
  json_object_set_double_member(object, "height", place.height);
  json_object_set_array_member(object, "sigma_enu", numbers_new(errors.at, 3));
  json_object_set_double_member(object, "system_offset", fix->system_offset);
  return object;
}

/* On one line. It takes the node. */
static void append_node(JsonNode *node, GString *text) {
  g_autofree char *line = json_to_string(node, FALSE);
  g_string_append(text, line);
  json_node_unref(node);
}

static void append_json(const PcReceiverFix *fix, const char *verdict, GString *text) {
  g_autoptr(JsonObject) object = json_object_new();
  json_object_set_string_member(object, "sample", pc_gps_time_print(fix->time).text);
  json_object_set_boolean_member(object, "degenerate", fix->degenerate);
  json_object_set_string_member(object, "verdict", verdict);
  if (fix->reason != NULL)
    json_object_set_string_member(object, "reason", fix->reason);
  JsonObject *aside = json_object_new();
  for (int i = 0; i < fix->count; i++) {
    const PcSatelliteUse *use = &fix->satellites[i];
    const PcSatelliteCode name = pc_satellite_get_name(use->satellite);
    if (use->use != PC_USE_USED)
      json_object_set_string_member(aside, name.text, pc_use_get_name(use->use));
    if (use->use == PC_USE_OUTLIER && !json_object_has_member(object, "outlier"))
      json_object_set_string_member(object, "outlier", name.text);
  }
  json_object_set_object_member(object, "set_aside", aside);
  JsonArray *solutions = json_array_new();
  if (fix->reason == NULL)
    json_array_add_object_element(solutions, solution_object_new(fix));
  json_object_set_array_member(object, "solutions", solutions);
  append_node(json_node_init_object(json_node_alloc(), object), text);
}

static void append_cells(const PcReceiverFix *fix, const double *values, size_t count,
                         GString *text) {
  for (size_t i = 0; i < count; i++)
    g_string_append_printf(text, ",%s",
                           fix->reason == NULL ? pc_numeral_exact(values[i]).text : "");
}

static void append_csv(const PcReceiverFix *fix, const char *verdict, GString *text) {
  double usual[10] = {[4] = fix->residual, fix->gdop};
  for (int k = 0; k < 4; k++) {
    usual[k] = pc_event_get(fix->event, k);
    usual[6 + k] = sqrt(fix->covariance[k][k]);
  }
  g_string_append(text, pc_gps_time_print(fix->time).text);
  append_cells(fix, usual, G_N_ELEMENTS(usual), text);
  g_string_append_printf(text, ",%s,", fix->degenerate ? "true" : "false");
  pc_csv_append(text, verdict);
  const PcGeodetic place = pc_geodetic_from(fix->position);
  const PcVec3 errors = pc_receiver_fix_get_errors(fix);
  const double on_earth[] = {fix->position.x,
                             fix->position.y,
                             fix->position.z,
                             to_degrees(place.latitude),
                             to_degrees(place.longitude),
                             place.height,
                             errors.x,
                             errors.y,
                             errors.z};
  append_cells(fix, on_earth, G_N_ELEMENTS(on_earth), text);
  g_string_append_printf(text, ",%d\n", pc_receiver_fix_count(fix, PC_USE_USED));
}

static void append_line(const PcReceiverFix *fix, const char *verdict, GString *text) {
  g_string_append_printf(text, "%-19s", pc_gps_time_print(fix->time).text);
  if (fix->reason == NULL) {
    const PcGeodetic place = pc_geodetic_from(fix->position);
    g_string_append_printf(
        text, " %11s %11s %8s %7s", print_fixed("%.6f", to_degrees(place.latitude)).text,
        print_fixed("%.6f", to_degrees(place.longitude)).text,
        print_fixed("%.1f", place.height).text,
        print_fixed("%.1f", pc_vec3_length(pc_receiver_fix_get_errors(fix))).text);
  }
  g_string_append_printf(text, "  %s\n", verdict);
}

PcReceiverReport pc_receiver_report_begin(PcFormat format, GString *text) {
  if (format == PC_FORMAT_JSON)
    g_string_append(text, "{\n  \"fixes\" : [");
  else if (format == PC_FORMAT_CSV)
    g_string_append(text, PC_FIX_COLUMNS ",ecef_x,ecef_y,ecef_z,latitude,longitude,height,"
                                         "sigma_east,sigma_north,sigma_up,satellites\n");
  else
    g_string_append(text, "GPS time               latitude   longitude   height   error\n");
  return (PcReceiverReport){format, text};
}

void pc_receiver_report_add(PcReceiverReport *report, const PcReceiverFix *fix) {
  g_autofree char *verdict = pc_receiver_fix_dup_verdict(fix);
  if (report->format == PC_FORMAT_JSON)
    append_json(fix, verdict,
                g_string_append(report->text, report->count > 0 ? ",\n    " : "\n    "));
  else if (report->format == PC_FORMAT_CSV)
    append_csv(fix, verdict, report->text);
  else
    append_line(fix, verdict, report->text);
  report->count++;
  if (fix->reason != NULL)
    return;
  /* Welford's running mean and variance. */
  const PcVec3 step = pc_vec3_sub(fix->position, report->mean);
  report->mean = pc_vec3_along(report->mean, step, 1.0 / (double)++report->solved);
  report->scatter += pc_vec3_dot(step, pc_vec3_sub(fix->position, report->mean));
}

static void append_summary(const PcReceiverReport *report) {
  const PcGeodetic place = pc_geodetic_from(report->mean);
  g_autofree char *where = pc_geodetic_dup_text(place);
  g_string_append_printf(report->text,
                         _("Angles are in degrees. The height above the WGS 84 ellipsoid, and the "
                           "standard error, are in "
                           "metres.\n%ld of %ld epochs have a fix. Their mean is at %s and %s m, "
                           "with a scatter of %s m.\n"),
                         report->solved, report->count, where,
                         print_fixed("%.1f", place.height).text,
                         print_fixed("%.1f", sqrt(report->scatter / (double)report->solved)).text);
}

void pc_receiver_report_end(PcReceiverReport *report, double seconds, const GPtrArray *notes) {
  if (report->format == PC_FORMAT_TABLE)
    append_summary(report);
  if (report->format != PC_FORMAT_JSON)
    return;
  g_autoptr(JsonArray) list = json_array_new();
  for (guint i = 0; i < notes->len; i++)
    json_array_add_string_element(list, notes->pdata[i]);
  append_node(json_node_init_array(json_node_alloc(), list),
              g_string_append(report->text, "\n  ],\n  \"notes\" : "));
  g_string_append_printf(report->text, ",\n  \"seconds\" : %s\n}\n",
                         pc_numeral_exact(seconds).text);
}
