/* The title, and the lines that say what a picture shows. */
#include "figure/labels.h"
#include "figure/parts.h"
#include "scene/angle.h"
#include "scene/assessment.h"
#include "spacetime/ephemeris.h"
#include "spacetime/words.h"

static PcNumeral quantity(const PcEasel *easel, double value, PcDimension dimension) {
  return pc_numeral_typeset(
      pc_numeral_in(value, pc_scene_get_unit(easel->solution->scene, dimension), 4));
}

static bool shows_anything_off_slice(const PcEasel *easel) {
  const PcSolution *solution = easel->solution;
  for (int i = 0; i < pc_scene_count_pulsars(solution->scene); i++)
    if (solution->readings[i].status == PC_STATUS_OK &&
        pc_is_off_slice(easel, solution->readings[i].emission.position))
      return true;
  return false;
}

static void describe_spacetime(const PcEasel *easel, GString *text) {
  const PcScene *scene = easel->solution->scene;
  const PcMetric *metric = &easel->solution->metric;
  const PcNumeral mass = quantity(easel, scene->hole.mass, PC_DIMENSION_MASS);
  const double spin = scene->spacetime == PC_SPACETIME_KERR ? scene->hole.spin : 0;
  g_autofree char *file = g_filename_display_basename(scene->file);
  g_autofree char *escaped = g_markup_escape_text(file, -1);
  if (pc_metric_is_flat(metric))
    g_string_append(text, "Minkowski");
  else if (scene->spacetime == PC_SPACETIME_BINARY)
    g_string_append_printf(text, _("An approximate binary, of masses %s and %s"), mass.text,
                           quantity(easel, scene->companion, PC_DIMENSION_MASS).text);
  else if (scene->spacetime == PC_SPACETIME_TABLE)
    g_string_append_printf(text, _("The metric in %s"), escaped);
  else if (pc_scene_is_solar(scene))
    g_string_append_printf(
        text, _("The solar system on %s; readings by closed form"),
        pc_date_print(PC_DAY * floor((scene->epoch + scene->event.t) / PC_DAY)).text);
  else
    g_string_append_printf(text, "%s, <i>M</i> = %s", spin == 0 ? "Schwarzschild" : "Kerr",
                           mass.text);
  if (spin != 0 && !pc_metric_is_flat(metric))
    g_string_append_printf(text, ", <i>a</i>/<i>M</i> = %s",
                           quantity(easel, spin, PC_DIMENSION_NONE).text);
  if (metric->body.radius > 0)
    g_string_append_printf(text, ", <i>R</i> = %s",
                           quantity(easel, scene->radius, PC_DIMENSION_LENGTH).text);
}

static void describe_plane(const PcEasel *easel, GString *text) {
  const int hidden = pc_view_get_axis(easel->view, 2);
  g_string_append_printf(
      text, "<i>%c</i> = %s", "xyz"[hidden],
      quantity(easel, easel->solution->scene->event.position.at[hidden], PC_DIMENSION_LENGTH).text);
}

static void describe_front(const PcEasel *easel, GString *text) {
  const PcSolution *solution = easel->solution;
  const PcUnit unit = pc_scene_get_unit(solution->scene, PC_DIMENSION_TIME);
  const double depth = solution->depth / unit.size;
  PcNumeral time = pc_numeral_measured((solution->scene->event.t - easel->view->cursor) / unit.size,
                                       depth / 300, depth, 15);
  g_string_append_printf(text, _("\nThe front at <i>t</i> = %s %s"), pc_numeral_typeset(time).text,
                         unit.name);
}

static void describe_survey(const PcEasel *easel, GString *text) {
  const PcView *view = easel->view;
  const PcScene *scene = easel->solution->scene;
  const PcSurveyPlan plan = pc_view_plan_survey(view, easel->solution);
  if (view->kind == PC_VIEW_MAP) {
    describe_plane(easel, g_string_append(text, _("\nEvents in the plane ")));
    g_string_append_printf(text, " at <i>t</i> = %s",
                           quantity(easel, scene->event.t, PC_DIMENSION_TIME).text);
    if (view->survey != NULL && view->survey->map != NULL &&
        view->survey->map->count == PC_MOST_CHECKED)
      g_string_append_printf(text, _(", by the first %d pulsars"), PC_MOST_CHECKED);
  } else if (view->noise > 0) {
    const PcUnit unit = pc_scene_choose_unit(scene, PC_DIMENSION_TIME, 2 * view->noise);
    g_string_append_printf(text, _("\nReadings with a noise of %s, from seed %u"),
                           pc_numeral_typeset(pc_numeral_in(view->noise, unit, 4)).text,
                           view->seed);
  } else {
    g_string_append(text, _("\nReadings without noise"));
  }
  if (view->survey == NULL || !pc_survey_serves(view->survey, scene, &plan))
    g_string_append(text, _(" (updating…)"));
  else if (!view->survey->finished)
    g_string_append(text, _(" (sharpening…)"));
}

static char *dup_description(const PcEasel *easel, bool shows_bent_light) {
  const PcViewKind kind = easel->view->kind;
  GString *text = g_string_new(NULL);
  describe_spacetime(easel, text);
  if (kind == PC_VIEW_SPACETIME) {
    describe_plane(easel, g_string_append(text, _("\nThe slice ")));
    g_string_append(text, shows_anything_off_slice(easel) ? _("\nDashed: off the slice") : "");
  } else if (kind == PC_VIEW_SPACE) {
    describe_front(easel, text);
  } else if (kind == PC_VIEW_SKY) {
    g_string_append(text,
                    _("\nThe sky as the receiver sees it\nA fourth pulsar on the circle makes "
                      "the fix degenerate"));
  } else {
    describe_survey(easel, text);
  }
  if (kind < PC_VIEW_SKY && easel->solution->metric.table != NULL)
    g_string_append(text, _("\nViolet: the table’s edges"));
  if (easel->view->judged && kind <= PC_VIEW_SKY && easel->solution->assessment != NULL) {
    g_autofree char *verdict = g_markup_escape_text(easel->solution->assessment->verdict, -1);
    g_string_append_printf(text, "\n<b>%s</b>", verdict);
  }
  if (shows_bent_light)
    g_string_append(text, _("\nAmber: strongly bent light"));
  if (kind < PC_VIEW_SKY && pc_solution_has_second_images(easel->solution))
    g_string_append(text, _("\nSmall dots: second images and their delays"));
  return g_string_free(text, FALSE);
}

void pc_draw_heading(PcEasel *easel, bool shows_bent_light) {
  const char *title = easel->solution->scene->title;
  PcSpot corner = {20, 14, 0};
  if (easel->view->titled && *title != '\0') {
    g_autofree char *line = g_strdelimit(pc_dup_shortened(title, 90), "\n", ' ');
    pc_labels_add(easel, (PcCaption){PC_RANK_HEADING, g_markup_printf_escaped("<b>%s</b>", line),
                                     19, easel->theme->ink, corner});
    corner.y += 29;
  }
  pc_labels_add(easel, (PcCaption){PC_RANK_HEADING, dup_description(easel, shows_bent_light), 13.5,
                                   easel->theme->faint_ink, corner});
}
