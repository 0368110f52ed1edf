#include "figure/receiver-track.h"

#include "base/i18n.h"
#include "figure/labels.h"
#include "figure/parts.h"
#include "figure/plot.h"
#include "solve/receiver-track.h"

typedef struct {
  PcFigureBuilder *builder;
  const PcScene *scene; /* that was scanned */
  const GArray *track;
  int shown; /* the index of the epoch */
} Chart;

/* A plot's axes are among east, north and up, which are 0 to 2, and the time. */
static const char *const AXIS_NAMES[] = {N_("East"), N_("North"), N_("Up"), N_("Time")};

/* In metres. A smaller range would make the noise of a good fix look large. */
static const double MIN_SPAN = 4;

/* Over the recording's length, at each end. */
static const double TIME_MARGIN = 0.04;

static PcVec3 get_value(const Chart *chart, guint index, bool full, const int axes[2]) {
  const PcReceiverPoint *point = &g_array_index(chart->track, PcReceiverPoint, index);
  const PcVec3 place = full ? point->full : point->place;
  return pc_vec3(axes[0] == PC_AXIS_TIME ? point->t : place.at[axes[0]], place.at[axes[1]], 0);
}

static PcPlot fit_plot(const Chart *chart, PcBox page, const int axes[2]) {
  const bool timed = axes[0] == PC_AXIS_TIME;
  const double length = g_array_index(chart->track, PcReceiverPoint, chart->track->len - 1).t;
  PcPlot plot = {page, {pc_vec3(0, 0, 0), pc_vec3(timed ? fmax(length, 1) : 0, 0, 0)}};
  for (guint n = 0; n < 2 * chart->track->len; n++) {
    const PcVec3 value = get_value(chart, n / 2, n % 2, axes);
    if (!isnan(value.y))
      pc_box_include(&plot.values, value);
  }
  for (int i = 0; i < 2; i++) /* twice, which leaves room for the star */
    pc_plot_loosen(&plot, MIN_SPAN, !timed);
  if (timed) {
    plot.values.low.x = -TIME_MARGIN * fmax(length, 1);
    plot.values.high.x = (1 + TIME_MARGIN) * fmax(length, 1);
    pc_plot_reach_a_tick(&plot);
  }
  return plot;
}

static void draw_dots(const Chart *chart, const PcPlot *plot, const int axes[2], bool full,
                      PcColour colour) {
  for (guint i = 0; i < chart->track->len; i++) {
    const PcVec3 value = get_value(chart, i, full, axes);
    if (!isnan(value.y))
      pc_figure_builder_mark(
          chart->builder,
          (PcMark){pc_plot_spot(plot, value), PC_SHAPE_DISC, 2.8F, 0, colour, colour},
          PC_PICK_NOTHING);
  }
}

static void draw_plot(const Chart *chart, PcBox page, const int axes[2], bool named_across) {
  PcFigureBuilder *builder = chart->builder;
  const PcTheme *theme = builder->theme;
  const PcPlot plot = fit_plot(chart, page, axes);
  const PcUnit metre = {"m", 1};
  const PcUnit across =
      axes[0] != PC_AXIS_TIME
          ? metre
          : pc_scene_choose_unit(chart->scene, PC_DIMENSION_TIME, plot.values.high.x);
  pc_plot_draw_axes(builder, &plot,
                    (PcPlotAxis[]){{named_across ? _(AXIS_NAMES[axes[0]]) : NULL, across},
                                   {_(AXIS_NAMES[axes[1]]), metre}},
                    true);
  const PcPen zero = {theme->ellipsoid.line, 1.6, .bold = true};
  pc_plot_stroke(builder, &plot, pc_vec3(plot.values.low.x, 0, 0),
                 pc_vec3(plot.values.high.x, 0, 0), zero);
  if (axes[0] != PC_AXIS_TIME)
    pc_plot_stroke(builder, &plot, pc_vec3(0, plot.values.low.y, 0),
                   pc_vec3(0, plot.values.high.y, 0), zero);
  if (!pc_receiver_options_have_all_effects(&chart->scene->receiver))
    draw_dots(chart, &plot, axes, true, pc_colour_mix(theme->faint_ink, theme->paper, 0.5));
  draw_dots(chart, &plot, axes, false, theme->cone.line);
  if (chart->shown < (int)chart->track->len &&
      !isnan(get_value(chart, chart->shown, false, axes).y))
    pc_figure_builder_mark(
        builder,
        (PcMark){pc_plot_spot(&plot, get_value(chart, chart->shown, false, axes)), PC_SHAPE_STAR,
                 10, 1.2F, theme->event, builder->view->dark ? theme->paper : theme->ink},
        PC_PICK_NOTHING);
}

static void describe(const Chart *chart) {
  static const char *const EFFECTS[] = {N_("the eccentricity term"), N_("the Earth’s rotation"),
                                        N_("the Shapiro delay"), N_("the ionosphere"),
                                        N_("the troposphere")};
  const PcRecording *recording = chart->scene->recording;
  const PcReceiverSummary summary = pc_receiver_track_summarise(chart->track);
  pc_describe(chart->builder, _(" (★); it was located at %d of %u epochs"), summary.solved,
              chart->track->len);
  if (summary.solved == 0)
    return;
  pc_describe(
      chart->builder,
      recording->surveyed
          ? _("\nEach blue dot is one such fix, on average %s from the surveyed antenna at 0")
          : _("\nEach blue dot is one such fix, on average %s from the usual fixes’ mean at 0"),
      pc_numeral_metres(summary.miss).text);
  g_autoptr(GString) missing = g_string_new(NULL);
  for (PcEffect effect = 0; effect < PC_EFFECT_COUNT; effect++)
    if (!chart->scene->receiver.effects[effect])
      g_string_append_printf(missing, "%s%s", missing->len > 0 ? _(" and ") : "",
                             _(EFFECTS[effect]));
  if (missing->len > 0)
    pc_describe(chart->builder,
                _("\n<b>Blue leaves out %s, and so moves by %s</b>; grey leaves out nothing"),
                missing->str, pc_numeral_metres(summary.shift).text);
}

/* In pixels: room for one plot's numbers, and the next one's name. */
static const double PLOT_GAP = 50;

/* In pixels. The caption has up to one line more than other plots' have. */
static const double LINE_HEIGHT = 17;

void pc_draw_receiver_track(PcFigureBuilder *builder) {
  const PcView *view = builder->view;
  const GArray *track = pc_scan_get_result(view->scan, &pc_receiver_track_scan);

  if (track == NULL) {
    pc_describe(builder, _("\nLocating the receiver…"));
    return;
  }
  const Chart chart = {builder, view->scan->scene, track, builder->solution->scene->epoch - 1};
  describe(&chart);
  const double top = pc_view_get_plot_page(view).low.y + LINE_HEIGHT;
  const double bottom = view->height - 52;
  const double middle = view->width / 2;
  const double pitch = (bottom - top + PLOT_GAP) / 3;
  for (int axis = 0; axis < 3; axis++)
    draw_plot(&chart,
              pc_page_box(76, top + axis * pitch, middle - 10, top + (axis + 1) * pitch - PLOT_GAP),
              (const int[]){PC_AXIS_TIME, axis}, axis == 2);
  draw_plot(&chart, pc_page_box(middle + 64, top, view->width - 28, bottom), (const int[]){0, 1},
            true);
}
