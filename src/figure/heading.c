/* The title, and the lines that say what a picture shows. */
#include "base/i18n.h"
#include "figure/labels.h"
#include "figure/parts.h"
#include "solve/fix-quality.h"

void pc_describe(PcFigureBuilder *builder, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_string_append_vprintf(builder->description, format, arguments);
  va_end(arguments);
}

static char *dup_caption(const PcScene *scene) {
  if (scene->recording != NULL)
    return g_strdup_printf(
        _("A real receiver at %s, GPS time"),
        pc_gps_time_print(pc_recording_get_time(scene->recording, scene->epoch - 1)).text);
  PcUnit units[PC_DIMENSION_COUNT];
  for (int i = 0; i < PC_DIMENSION_COUNT; i++)
    units[i] = pc_scene_get_unit(scene, i);
  return pc_spacetime_dup_caption(&scene->spacetime, scene->event.t, units);
}

void pc_describe_coordinate(PcFigureBuilder *builder, int index) {
  const PcScene *scene = builder->solution->scene;
  const PcUnit unit =
      pc_scene_get_unit(scene, index == 0 ? PC_DIMENSION_TIME : PC_DIMENSION_LENGTH);
  pc_describe(builder, "<i>%s</i> = %s", PC_COORDINATE_NAMES[index],
              pc_numeral_for_caption(pc_event_get(scene->event, index), unit).text);
}

void pc_describe_plane(PcFigureBuilder *builder) {
  pc_describe_coordinate(builder, 1 + pc_view_get_axis(builder->view, 2));
}

void pc_describe_scan(PcFigureBuilder *builder) {
  const PcScanPlan plan = pc_view_plan_scan(builder->view, builder->solution);
  if (!pc_scan_serves(builder->view->scan, builder->solution->scene, &plan))
    pc_describe(builder, _(" (updating…)"));
  else if (!builder->view->scan->finished)
    pc_describe(builder, _(" (sharpening…)"));
}

void pc_describe_verdict(PcFigureBuilder *builder) {
  if (!builder->view->judged || builder->solution->fix_quality == NULL)
    return;
  g_autofree char *verdict = g_markup_escape_text(builder->solution->fix_quality->verdict, -1);
  pc_describe(builder, "\n<b>%s</b>", verdict);
}

/* In the top right corner. It has as many digits in every frame, so that it stands still. */
static void draw_time(PcFigureBuilder *builder) {
  const PcSolution *solution = builder->solution;
  const PcUnit unit = pc_scene_get_unit(solution->scene, PC_DIMENSION_TIME);
  const double depth = solution->depth / unit.size;
  const PcNumeral time = pc_numeral_measured(
      (solution->scene->event.t - builder->view->cursor) / unit.size, depth / 100, depth, 15);
  pc_labels_add(builder,
                (PcCaption){PC_RANK_NAME,
                            g_strchomp(g_strdup_printf("<i>t</i> = %s %s",
                                                       pc_numeral_typeset(time).text, unit.name)),
                            19,
                            builder->theme->ink,
                            {(float)builder->view->width - 12, 26},
                            8,
                            G_PI,
                            .of_heading = true});
}

void pc_draw_heading(PcFigureBuilder *builder) {
  if (builder->view->timed)
    draw_time(builder);
  const char *title = builder->solution->scene->title;
  g_autofree char *caption = dup_caption(builder->solution->scene);
  PcSpot corner = {20, 14, 0};
  if (pc_view_hides(builder->view, PC_PART_TITLE))
    return;
  if (builder->view->titled && *title != '\0') {
    g_autofree char *line = g_strdelimit(pc_dup_shortened(title, 90), "\n", ' ');
    if (!builder->view->second)
      pc_labels_add(builder,
                    (PcCaption){PC_RANK_HEADING, g_markup_printf_escaped("<b>%s</b>", line), 19,
                                builder->theme->ink, corner, .of_heading = true});
    corner.y += 29;
  }
  if (!pc_view_hides(builder->view, PC_PART_CAPTION))
    pc_labels_add(builder, (PcCaption){PC_RANK_HEADING,
                                       g_strconcat(caption, builder->description->str, NULL), 13.5,
                                       builder->theme->faint_ink, corner, .of_heading = true});
}
