#include "formats/image-report.h"

#include "base/csv.h"
#include "base/i18n.h"
#include "formats/latex.h"
#include "positioning/geometry.h"

static double get_extra(const PcSolution *solution, const PcRayImage *image, int field) {
  const PcScene *scene = solution->scene;
  if (field == PC_IMAGE_REDSHIFT)
    return image->redshift;
  const PcObserver observer =
      pc_observer_from(solution->metric, scene->event, scene->receiver_velocity);
  return pc_observer_look(&observer, image->direction).at[field - PC_IMAGE_DIRECTION] + 0.0;
}

/* A pulsar whose first image is hidden may still have later ones. */
static int list_images(const PcSolution *solution, int pulsar,
                       const PcRayImage *images[PC_IMAGE_COUNT]) {
  int count = 0;
  for (int k = 0; k < PC_IMAGE_COUNT; k++)
    if (solution->images[pulsar].at[k].reading.status == PC_STATUS_OK)
      images[count++] = &solution->images[pulsar].at[k];
  return count;
}

static JsonObject *image_object_new(const PcSolution *solution, const PcRayImage *image) {
  JsonObject *object = json_object_new();
  pc_report_set_fields(object, &image->reading);
  JsonArray *direction = json_array_new();
  for (int field = PC_IMAGE_DIRECTION; field < PC_IMAGE_REDSHIFT; field++)
    json_array_add_double_element(direction, get_extra(solution, image, field));
  json_object_set_array_member(object, "direction", direction);
  if (isnan(image->redshift))
    json_object_set_null_member(object, "redshift");
  else
    json_object_set_double_member(object, "redshift", image->redshift);
  if (image->is_ring)
    json_object_set_boolean_member(object, "ring", TRUE);
  return object;
}

static char *dup_json(const PcSolution *solution) {
  g_autoptr(JsonObject) report = pc_report_readings_object_new(solution);
  JsonArray *pulsars = json_object_get_array_member(report, "pulsars");
  for (int i = 0; i < pc_scene_count_pulsars(solution->scene); i++) {
    const PcRayImage *images[PC_IMAGE_COUNT];
    JsonArray *array = json_array_new();
    for (int k = 0, count = list_images(solution, i, images); k < count; k++)
      json_array_add_object_element(array, image_object_new(solution, images[k]));
    JsonObject *pulsar = json_array_get_object_element(pulsars, i);
    json_object_set_array_member(pulsar, "images", array);
    if (solution->images[i].cut_short)
      json_object_set_boolean_member(pulsar, "images_cut_short", TRUE);
  }
  return pc_report_dup_json(report);
}

static const char CUT_SHORT[] = N_("the search gave up, so there may be later images");

static char *dup_csv(const PcSolution *solution) {
  GString *text =
      g_string_new(PC_READING_COLUMNS ",image,direction_x,direction_y,direction_z,redshift,ring\n");
  for (int i = 0; i < pc_scene_count_pulsars(solution->scene); i++) {
    const char *name = pc_scene_get_pulsar(solution->scene, i)->name;
    const PcRayImage *images[PC_IMAGE_COUNT];
    const int count = list_images(solution, i, images);
    if (count == 0) {
      pc_report_append_csv_row(text, name, &solution->readings[i]);
      g_string_append(text, ",,,,,,\n");
    }
    for (int k = 0; k < count; k++) {
      pc_report_append_csv_row(text, name, &images[k]->reading);
      if (k + 1 == count && solution->images[i].cut_short)
        pc_csv_append(text, _(CUT_SHORT));
      g_string_append_printf(text, ",%d", k + 1);
      for (int field = PC_IMAGE_DIRECTION; field < PC_IMAGE_FIELDS; field++) {
        const double value = get_extra(solution, images[k], field);
        g_string_append_printf(text, ",%s", isnan(value) ? "" : pc_numeral_exact(value).text);
      }
      g_string_append(text, images[k]->is_ring ? ",true\n" : ",false\n");
    }
  }
  return g_string_free(text, FALSE);
}

/* Directions and redshifts are shown to this absolute error, which rays are well within. */
static const double EXTRA_ERROR = 1e-5;

PcNumeral pc_report_image_field(const PcSolution *solution, int pulsar, const PcRayImage *image,
                                int field) {
  if (field < PC_READING_FIELDS)
    return pc_report_reading_field(solution, pulsar, &image->reading, field, field == 0 ? 12 : 6);
  const double value = get_extra(solution, image, field);
  return isnan(value) ? (PcNumeral){"-"} : pc_numeral_measured(value, EXTRA_ERROR, 1, 5);
}

static char *dup_table(const PcSolution *solution) {
  static const char *const HEADINGS[PC_IMAGE_FIELDS] = {"tau",   "t",   "x",   "y",   "z",
                                                        "error", "n_x", "n_y", "n_z", "redshift"};
  static const int WIDTHS[PC_IMAGE_FIELDS] = {19, 13, 13, 13, 13, 8, 9, 9, 9, 10};
  long name_width = strlen("pulsar");
  for (int i = 0; i < pc_scene_count_pulsars(solution->scene); i++)
    name_width = MAX(name_width, g_utf8_strlen(pc_scene_get_pulsar(solution->scene, i)->name, -1));
  GString *text = g_string_new(NULL);
  pc_report_append_padded(text, "pulsar", -name_width);
  g_string_append(text, " image");
  for (int field = 0; field < PC_IMAGE_FIELDS; field++)
    pc_report_append_padded(text, HEADINGS[field], WIDTHS[field]);
  g_string_append_c(text, '\n');
  for (int i = 0; i < pc_scene_count_pulsars(solution->scene); i++) {
    const char *name = pc_scene_get_pulsar(solution->scene, i)->name;
    const PcReading *first = &solution->images[i].at[0].reading;
    if (first->status != PC_STATUS_OK) {
      pc_report_append_padded(text, name, -name_width);
      g_string_append_printf(text, "  %s: %s\n", pc_status_get_name(first->status), first->reason);
    }
    const PcRayImage *images[PC_IMAGE_COUNT];
    for (int k = 0, count = list_images(solution, i, images); k < count; k++) {
      pc_report_append_padded(text, name, -name_width);
      g_string_append_printf(text, " %5d", k + 1);
      for (int field = 0; field < PC_IMAGE_FIELDS; field++)
        pc_report_append_padded(g_string_append_c(text, ' '),
                                pc_report_image_field(solution, i, images[k], field).text,
                                WIDTHS[field] - 1);
      g_string_append_printf(text, "%s\n", images[k]->is_ring ? _("  a ring through n") : "");
    }
    if (solution->images[i].cut_short)
      g_string_append_printf(text, "%*s  %s\n", (int)name_width, "", _(CUT_SHORT));
  }
  g_string_append(text, _("n is the direction on the receiver's sky.\n"));
  pc_report_append_notes(text, solution);
  return g_string_free(text, FALSE);
}

static char *dup_latex(const PcSolution *solution) {
  GString *text = pc_latex_begin_table(
      solution->scene, (const char *const[]){"Image", "$n_x$", "$n_y$", "$n_z$", "Redshift", NULL});
  for (int i = 0; i < pc_scene_count_pulsars(solution->scene); i++) {
    const PcRayImage *images[PC_IMAGE_COUNT];
    const int count = list_images(solution, i, images);
    for (int k = 0; k < MAX(count, 1); k++) {
      pc_latex_append_reading(text, solution, i,
                              count > 0 ? &images[k]->reading : &solution->readings[i]);
      if (count > 0)
        g_string_append_printf(text, " & %d%s", k + 1, images[k]->is_ring ? " (ring)" : "");
      for (int field = PC_IMAGE_DIRECTION; field < PC_IMAGE_FIELDS && count > 0; field++)
        pc_latex_append_number(text, pc_report_image_field(solution, i, images[k], field));
      g_string_append(text, " \\\\\n");
    }
  }
  return pc_latex_end_table(text);
}

char *pc_report_dup_images(const PcSolution *solution, PcFormat format) {
  static char *(*const WRITERS[])(const PcSolution *) = {[PC_FORMAT_TABLE] = dup_table,
                                                         [PC_FORMAT_JSON] = dup_json,
                                                         [PC_FORMAT_CSV] = dup_csv,
                                                         [PC_FORMAT_LATEX] = dup_latex};
  return WRITERS[format](solution);
}
