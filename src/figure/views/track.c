/* The Track view: the receiver's readings against time, and the trajectory that they give back. */
#include "base/i18n.h"
#include "figure/labels.h"
#include "figure/parts.h"
#include "figure/plot.h"
#include "figure/receiver-track.h"
#include "solve/receiver-track.h"
#include "solve/recovered-track.h"

enum {
  MAX_NAMED = 24
};

typedef struct {
  PcFigureBuilder *builder;
  const PcScene *scene;
  const PcScanPlan *plan;
  const PcTrackSample *samples;
  const PcRecovery *recoveries;
  int count;
  PcPlotAxis time;
} Chart;

static const PcBox EMPTY = {{{INFINITY, INFINITY, 0}}, {{-INFINITY, -INFINITY, 0}}};

static void draw_dot(PcFigureBuilder *builder, PcSpot spot, PcColour colour, bool hollow) {
  pc_figure_builder_mark(
      builder,
      (PcMark){spot, PC_SHAPE_DISC, 3.4F, 1.3F, hollow ? builder->theme->paper : colour, colour},
      PC_PICK_NOTHING);
}

/* Its y is NaN where there is no reading. */
static PcVec3 reading_at(const Chart *chart, int sample, int pulsar, bool less_time) {
  const PcReading *reading = &chart->samples[sample].readings[pulsar];
  const double t = chart->samples[sample].event.t;
  return pc_vec3(t, reading->status == PC_STATUS_OK ? reading->tau - (less_time ? t : 0) : NAN, 0);
}

static PcBox fit_readings(const Chart *chart, bool less_time) {
  PcBox box = EMPTY;
  for (int n = 0; n < chart->count * pc_scene_count_pulsars(chart->scene); n++)
    pc_box_include(&box, reading_at(chart, n % chart->count, n / chart->count, less_time));
  return box;
}

/* Over a long track all the readings run with t, and only their differences from it show.
 */
static void draw_readings(const Chart *chart, PcBox page) {
  PcFigureBuilder *builder = chart->builder;
  const PcBox lags = fit_readings(chart, true);
  const bool less_time = lags.high.y - lags.low.y < 0.1 * (lags.high.x - lags.low.x);
  PcPlot plot = {page, fit_readings(chart, less_time)};
  if (!(plot.values.low.y <= plot.values.high.y))
    return;
  pc_plot_loosen(&plot, 1e-9 * chart->plan->span, false);
  const PcPlotAxis readings = {less_time ? _("Reading <i>τ</i> − <i>t</i>") : _("Reading <i>τ</i>"),
                               pc_scene_get_unit(chart->scene, PC_DIMENSION_TIME)};
  pc_plot_draw_axes(builder, &plot, (PcPlotAxis[]){chart->time, readings}, true);
  for (int k = 0; k < pc_scene_count_pulsars(chart->scene); k++) {
    const PcPulsar *pulsar = pc_scene_get_pulsar(chart->scene, k);
    const PcColour colour = pc_colour_mix(builder->theme->pulsars[pulsar->colour],
                                          builder->theme->paper, pulsar->enabled ? 0 : 0.5);
    for (int i = 1; i < chart->count; i++) {
      PcVec3 from = reading_at(chart, i - 1, k, less_time);
      PcVec3 to = reading_at(chart, i, k, less_time);
      if (isfinite(from.y + to.y))
        pc_plot_stroke(builder, &plot, from, to,
                       (PcPen){colour, k == builder->view->highlighted ? 3.4 : 2, .bold = true});
    }
    PcVec3 end = reading_at(chart, chart->count - 1, k, less_time);
    g_autofree char *name = pc_dup_shortened(pulsar->name, 12);
    if (k < MAX_NAMED && isfinite(end.y))
      pc_labels_add(builder, (PcCaption){PC_RANK_NOTE,
                                         g_markup_printf_escaped("<b>%s</b>", name),
                                         13,
                                         colour,
                                         {(float)page.high.x, pc_plot_spot(&plot, end).y},
                                         5,
                                         0});
  }
}

static double error_at(const Chart *chart, int sample) {
  const PcRecovery *recovery = &chart->recoveries[sample];
  return recovery->found
             ? pc_vec3_distance(recovery->event.position, chart->samples[sample].event.position)
             : NAN;
}

/* Without noise the fixes are exact. An error below this fraction of the cone's depth is then only
 * the search's tolerance, which a plot would make seem to matter. */
static const double EXACT = 1e-7;

static bool is_exact(const Chart *chart) {
  return chart->plan->noise == 0 &&
         pc_recovered_track_get_error(chart->builder->view->scan->result) <
             EXACT * chart->builder->solution->depth;
}

static bool stays_put(const Chart *chart) {
  bool still = true;
  for (int i = 1; i < chart->count; i++)
    still =
        still && pc_vec3_equal(chart->samples[i].event.position, chart->samples[0].event.position);
  return still;
}

static void draw_errors(const Chart *chart, PcBox page) {
  PcPlot plot = {page, EMPTY};
  for (int i = 0; i < chart->count; i++)
    pc_box_include(&plot.values,
                   pc_vec3(chart->samples[i].event.t, fmax(error_at(chart, i), 0), 0));
  pc_plot_loosen(&plot, 1e-18 * chart->plan->span, false);
  plot.values.low.y = 0;
  const PcPlotAxis errors = {
      _("Error of the fix"),
      pc_scene_choose_unit(chart->scene, PC_DIMENSION_LENGTH, plot.values.high.y)};
  pc_plot_draw_axes(chart->builder, &plot, (PcPlotAxis[]){chart->time, errors}, true);
  for (int i = 0; i < chart->count; i++)
    if (chart->recoveries[i].found)
      draw_dot(chart->builder,
               pc_plot_spot(&plot, pc_vec3(chart->samples[i].event.t, error_at(chart, i), 0)),
               chart->builder->theme->cone.line, chart->recoveries[i].degenerate);
}

static void draw_trajectory(const Chart *chart, PcBox page) {
  PcFigureBuilder *builder = chart->builder;
  const PcView *view = builder->view;
  PcPlot plot = {page, EMPTY};
  for (int i = 0; i < chart->count; i++) {
    pc_box_include(&plot.values, pc_view_place(view, chart->samples[i].event));
    if (error_at(chart, i) < builder->solution->depth)
      pc_box_include(&plot.values, pc_view_place(view, chart->recoveries[i].event));
  }
  pc_plot_loosen(
      &plot, chart->plan->noise > 0 ? chart->plan->noise : 0.01 * builder->solution->depth, true);
  const PcUnit unit = pc_scene_get_unit(chart->scene, PC_DIMENSION_LENGTH);
  pc_plot_draw_axes(builder, &plot,
                    (PcPlotAxis[]){{pc_view_get_axis_name(view, 0), unit},
                                   {pc_view_get_axis_name(view, 1), unit}},
                    true);
  for (int i = 0; i < chart->count; i++) {
    const PcRecovery *recovery = &chart->recoveries[i];
    pc_plot_stroke(builder, &plot, pc_view_place(view, chart->samples[MAX(i - 1, 0)].event),
                   pc_view_place(view, chart->samples[i].event),
                   (PcPen){builder->theme->ellipsoid.line, 2, .bold = true});
    if (recovery->has_ghost && pc_plot_holds(&plot, pc_view_place(view, recovery->ghost)))
      draw_dot(builder, pc_plot_spot(&plot, pc_view_place(view, recovery->ghost)),
               builder->theme->ghost.line, true);
    if (recovery->found && pc_plot_holds(&plot, pc_view_place(view, recovery->event)))
      draw_dot(builder, pc_plot_spot(&plot, pc_view_place(view, recovery->event)),
               builder->theme->cone.line, recovery->degenerate);
  }
  pc_draw_star(builder, pc_plot_spot(&plot, pc_view_place(view, chart->samples[0].event)),
               PC_PICK_NOTHING);
}

static void summarise(const Chart *chart, PcSpot corner) {
  int found = 0;
  int doubtful = 0;

  for (int i = 0; i < chart->count; i++) {
    found += chart->recoveries[i].found;
    doubtful += chart->recoveries[i].degenerate || chart->recoveries[i].has_ghost;
  }
  GString *text = g_string_new(_("Line: the receiver’s path. Dots: its fixes\n"));
  g_string_append_printf(text, "%d of %d found", found, chart->count);
  if (is_exact(chart)) {
    g_string_append(text, _(", exactly"));
  } else if (found > 0) {
    const double error = pc_recovered_track_get_error(chart->builder->view->scan->result);
    const PcUnit unit = pc_scene_choose_unit(chart->scene, PC_DIMENSION_LENGTH, error);
    g_string_append_printf(text, _(", with an RMS error of %s"),
                           pc_numeral_typeset(pc_numeral_in(error, unit, 2)).text);
  }
  if (doubtful > 0)
    g_string_append_printf(text, _("\n%d degenerate or with a second solution"), doubtful);
  pc_labels_add(chart->builder, (PcCaption){PC_RANK_HEADING, g_string_free(text, FALSE), 13.5,
                                            chart->builder->theme->faint_ink, corner});
}

static PcScanPlan plan_scan(const PcView *view, const PcSolution *solution) {
  if (solution->scene->recording != NULL)
    return (PcScanPlan){&pc_receiver_track_scan};
  return (PcScanPlan){&pc_track_scan, .span = pc_track_choose_span(solution->scene), view->noise,
                      view->seed};
}

static void describe(PcFigureBuilder *builder) {
  const PcView *view = builder->view;
  const PcUnit unit =
      pc_scene_choose_unit(builder->solution->scene, PC_DIMENSION_TIME, 2 * view->noise);
  if (view->noise > 0)
    pc_describe(builder, _("\nReadings with a noise of %s, from seed %u"),
                pc_numeral_for_caption(view->noise, unit).text, view->seed);
  else
    pc_describe(builder, _("\nReadings without noise"));
  pc_describe_scan(builder);
}

static void draw(PcFigureBuilder *builder) {
  const PcView *view = builder->view;
  if (builder->solution->scene->recording != NULL) {
    pc_draw_receiver_track(builder);
    return;
  }
  describe(builder);
  const PcRecoveredTrack *recovered = pc_scan_get_result(view->scan, &pc_track_scan);
  const double top = pc_view_get_plot_page(view).low.y;
  if (recovered == NULL || recovered->track == NULL) {
    pc_labels_add(builder,
                  (PcCaption){PC_RANK_HEADING,
                              recovered == NULL
                                  ? g_strdup(_("Following the receiver…"))
                                  : g_markup_printf_escaped(_("No track: %s"), recovered->problem),
                              15,
                              builder->theme->ink,
                              {20, (float)top}});
    return;
  }
  const PcScene *scene = view->scan->scene;
  const Chart chart = {
      builder,
      scene,
      &view->scan->plan,
      &g_array_index(recovered->track, PcTrackSample, 0),
      recovered->recoveries,
      (int)recovered->track->len,
      {"<i>t</i>", pc_scene_choose_unit(scene, PC_DIMENSION_TIME, view->scan->plan.span)}};
  const double bottom = view->height - 52;
  const double middle = view->width / 2;
  const double split = top + 0.62 * (bottom - top - 66);
  const bool roomy = bottom - top > 260 && !is_exact(&chart);
  if (stays_put(&chart) && chart.plan->noise == 0)
    pc_describe(builder,
                _(". <b>The receiver stays put:</b> give it a velocity, or the readings a noise"));
  const double names = 7.0 * (double)MIN(pc_scene_measure_names(scene), 12);
  draw_readings(&chart, pc_page_box(76, top, middle - 24 - names, roomy ? split : bottom));
  if (roomy)
    draw_errors(&chart, pc_page_box(76, split + 66, middle - 24 - names, bottom));
  draw_trajectory(&chart, pc_page_box(middle + 64, top, view->width - 28, bottom - 58));
  summarise(&chart, (PcSpot){(float)middle + 64, (float)bottom - 10});
}

const PcViewClass pc_track_view = {
    "track",
    N_("Track"),
    N_("Can a moving receiver recover its path from its readings?"),
    PC_LAYOUT_OWN,
    .keys = (const char *const[]){"seed", "slice", NULL},
    .plots_recording = true,
    .draw = draw,
    .plan_scan = plan_scan,
};
