/* The Field view: a plane cut through the solver's own array, one step of its scheme at a time.
 * Nothing here comes from rays but the frame, and the true front that can be laid over it. */
#include "base/i18n.h"
#include "figure/field-parts.h"
#include "figure/parts.h"
#include "figure/plane.h"
#include "solve/field-scan.h"

/* The share of the plot's width, or on a tall page its height, that the paper's profile takes. */
static const double PROFILE_SHARE = 0.38;
static const double MIN_PROFILE_SIDE = 210; /* in pixels */

/* In pixels: a line of the heading, and the width of page that holds the summary in one. */
static const double LINE_HEIGHT = 17, SUMMARY_WIDTH = 700;

/* About so many earlier fronts are drawn when the cone is at its full depth. */
static const double EARLIER_FRONTS = 8;

/* The frame's size over the deepest front's, which leaves room for the box or the band. */
static const double FRAME_MARGIN = 1.36;

/* And over the paper's box. */
static const double BOX_MARGIN = 1.1;

/* A step of more than this share of the cone's depth makes the picture seem stuck as time plays. */
static const double LONG_STEP = 0.25;

static bool has_profile(const PcScene *scene) {
  return pc_scene_has_field(scene) && scene->settings.method == PC_METHOD_PAPER;
}

static double find_cursor(const PcView *view, const PcSolution *solution) {
  return CLAMP(pc_view_find_cursor(view, solution), 0, solution->reach);
}

static PcScanPlan plan_scan(const PcView *view, const PcSolution *solution) {
  if (!pc_scene_has_field(solution->scene))
    return (PcScanPlan){0};
  return pc_field_plan(solution, (int[]){pc_view_get_axis(view, 0), pc_view_get_axis(view, 1)},
                       find_cursor(view, solution));
}

/* The cursor stays where it is until the scan knows the step. */
static double step_cursor(const PcView *view, const PcSolution *solution, int direction) {
  const PcScanPlan plan = plan_scan(view, solution);
  if (!pc_field_is_of(view->scan, solution->scene, &plan))
    return find_cursor(view, solution);
  const double step = pc_field_find_step(view->scan->result, plan.lookback, direction);
  return isnan(step) ? plan.lookback : fmin(step, solution->reach);
}

static PcBox fit_front(const PcView *view, const PcSolution *solution) {
  const PcEvent event = solution->scene->event;
  PcBox box = {pc_view_place(view, event), pc_view_place(view, event)};
  if (solution->bundle == NULL)
    pc_box_include_ball(&box, view, event, solution->depth);
  for (guint i = 0; solution->bundle != NULL && i < solution->bundle->generators->len; i++) {
    const PcGenerator *generator = pc_ray_bundle_get_generator(solution->bundle, i);
    const PcVec3 offset = pc_generator_at(generator, solution->depth).offset;
    pc_box_include(&box,
                   pc_view_place(view, (PcEvent){event.t, pc_vec3_add(event.position, offset)}));
  }
  const PcVec3 middle = pc_vec3_mix(box.low, box.high, 0.5);
  return (PcBox){pc_vec3_mix(middle, box.low, FRAME_MARGIN),
                 pc_vec3_mix(middle, box.high, FRAME_MARGIN)};
}

/* Beside the slice for axis 0, and below it for 1. */
static bool has_room_for_profile(PcBox page, int axis) {
  return PROFILE_SHARE * (page.high.at[axis] - page.low.at[axis]) >= MIN_PROFILE_SIDE;
}

/* It does not depend on the cursor, so that the grid is seen to grow. */
static PcFrame fit_frame(const PcView *view, const PcSolution *solution) {
  const PcEvent event = solution->scene->event;
  PcBox box = {pc_view_place(view, event), pc_view_place(view, event)};
  if (has_profile(solution->scene)) {
    pc_box_include_ball(&box, view, event, BOX_MARGIN * pc_field_find_half_width(solution));
    const PcBox page = pc_view_get_plot_page(view);
    const double side = (box.high.x - box.low.x) / (1 - PROFILE_SHARE);
    /* A view that has no page yet is taken to be wide. */
    if (page.high.y - page.low.y > page.high.x - page.low.x && has_room_for_profile(page, 1))
      box.low.y = box.high.y - side;
    else if (view->width == 0 || has_room_for_profile(page, 0))
      box.high.x = box.low.x + side;
  } else {
    box = fit_front(view, solution);
  }
  return (PcFrame){box, box, box};
}

typedef struct {
  PcPlot whole;  /* beside which the legend stands */
  PcPlot plot;   /* of the slice */
  PcBox profile; /* the part of the page that is left for the paper's */
  bool profiled; /* there is such a part */
} Layout;

/* The part of a plot that lies in a part of its page. */
static PcPlot crop_plot(const PcView *view, PcBox page) {
  return (PcPlot){page,
                  {pc_view_unproject_place(view, page.low.x, page.high.y),
                   pc_view_unproject_place(view, page.high.x, page.low.y)}};
}

/* The summary takes the top of the usual plot. The profile goes on the side where the frame has
 * room for it. */
static Layout lay_out(const PcView *view, const PcScene *scene) {
  PcBox page = pc_view_get_plot_page(view);
  const PcVec3 frame = pc_vec3_sub(view->frame.axes.high, view->frame.axes.low);
  const int axis = frame.x > frame.y ? 0 : 1;
  Layout layout = {.profile = page};
  layout.profiled = has_profile(scene) && has_room_for_profile(page, axis) &&
                    frame.at[axis] > (1 + PROFILE_SHARE) * frame.at[1 - axis];
  if (layout.profiled) {
    page.high.at[axis] -= PROFILE_SHARE * (page.high.at[axis] - page.low.at[axis]);
    layout.profile.low.at[axis] = page.high.at[axis];
  }
  page.low.y = fmin(page.low.y + LINE_HEIGHT * (view->width < SUMMARY_WIDTH ? 2 : 1),
                    (page.low.y + page.high.y) / 2);
  layout.profile.low.y = fmax(layout.profile.low.y, page.low.y);
  layout.plot = crop_plot(view, page);
  layout.whole = crop_plot(view, (PcBox){page.low, layout.profile.high});
  return layout;
}

/* The same plot, with offsets from an event for its values. */
static PcPlot shift_plot(const PcView *view, PcPlot plot, PcEvent event) {
  const PcVec3 origin = pc_view_place(view, event);
  return (PcPlot){plot.page,
                  {pc_vec3_sub(plot.values.low, origin), pc_vec3_sub(plot.values.high, origin)}};
}

/* Returns its highest place, which is NaN if the plane misses the hole. */
static PcVec3 draw_rim(PcFigureBuilder *builder, const PcPlot *plot, const PcHole *hole,
                       PcPen pen) {
  g_autoptr(GArray) rim = pc_hole_section_new(builder, hole);
  PcVec3 top = pc_vec3(NAN, NAN, 0);
  for (guint i = 1; i < rim->len; i++) {
    const PcVec3 *ends = &g_array_index(rim, PcVec3, i - 1);
    pc_plot_stroke(builder, plot, ends[0], ends[1], pen);
    if (i == 1 || ends[1].y > top.y)
      top = ends[1];
  }
  return top;
}

/* The grid goes on through a body, and through a horizon that holds the event, so those are only
 * outlined. */
static void draw_solids(PcFigureBuilder *builder, const PcPlot *plot, double t) {
  const PcSolution *solution = builder->solution;
  if (pc_metric_get_body(solution->metric) == NULL &&
      pc_metric_get_gap(solution->metric, solution->scene->event) > 0) {
    pc_plane_draw_solids(builder, plot, t);
    return;
  }
  PcHole solids[PC_MAX_HOLES];
  for (int i = pc_solution_find_solids(solution, t, solids); i-- > 0;) {
    const PcVec3 top =
        draw_rim(builder, plot, &solids[i], (PcPen){builder->theme->faint_ink, 1.6, .bold = true});
    if (pc_plot_holds(plot, top))
      pc_labels_add(
          builder, (PcCaption){PC_RANK_NOTE,
                               g_strdup(pc_metric_get_body(solution->metric) != NULL
                                            ? pc_body_get_name(pc_metric_get_body(solution->metric))
                                            : _("horizon")),
                               13, builder->theme->ink, pc_plot_spot(plot, top), 3, G_PI_2});
  }
}

/* The first front after each of some evenly spaced times, so that they stay put as time plays.
 * Returns whether there were any. */
static bool draw_earlier_fronts(PcFigureBuilder *builder, const PcPlot *plot,
                                const PcField *field) {
  const double spacing = builder->solution->depth / EARLIER_FRONTS;
  double last = 0;
  for (guint i = 0; i < field->earlier_fronts->len; i++) {
    const double count = floor(g_array_index(field->steps, double, i) / spacing);
    if (count > last)
      pc_plane_draw_curves(builder, plot, field->earlier_fronts->pdata[i],
                           pc_field_get_pens(builder->theme).earlier_front);
    last = count;
  }
  return last > 0;
}

/* A scan of another scene is shown until the right one comes, but is not compared with the rays. */
static void draw_slice(PcFigureBuilder *builder, const Layout *layout, const PcScan *scan,
                       bool current) {
  const PcSolution *solution = builder->solution;
  const PcField *field = scan->result;
  const PcGridSlice *slice = field->slice;
  const PcFieldPens pens = pc_field_get_pens(builder->theme);
  const PcPlot local = shift_plot(builder->view, layout->plot, scan->scene->event);
  PcFieldKey key = {slice};
  pc_field_draw_grid(builder, &local, &key);
  for (int i = 0; i < slice->band.excised_count; i++) {
    PcHole excised = slice->band.excised[i];
    excised.centre = pc_vec3_add(excised.centre, scan->scene->event.position);
    key.excised |= !isnan(draw_rim(builder, &layout->plot, &excised, pens.excised).y);
  }
  key.earlier_fronts = draw_earlier_fronts(builder, &local, field);
  pc_plane_draw_curves(builder, &local, field->front, pens.front);
  key.true_front = builder->view->true_front && current && solution->bundle != NULL &&
                   slice->lookback <= solution->bundle->depth;
  if (key.true_front) {
    g_autoptr(GArray) pieces = pc_true_front_new(solution, builder->view, slice->lookback);
    pc_true_front_draw(builder, &local, pieces, pens.true_front);
    key.gap =
        pc_true_front_measure_gap(solution, builder->view, slice->lookback, pieces, field->front);
  }
  key.profile = slice->kind == PC_GRID_PAPER && layout->profiled;
  if (key.profile)
    pc_field_draw_profile(builder, &local, layout->profile, slice);
  pc_field_draw_legend(builder, &layout->whole, &key);
}

/* Each reading is taken from the level set here, so that no ray has a part in it. */
static void draw_readings(PcFigureBuilder *builder, const PcPlot *plot, double t) {
  const PcSolution *solution = builder->solution;
  const PcScene *scene = solution->scene;
  const PcUnit unit = pc_scene_get_unit(scene, PC_DIMENSION_TIME);
  const int count = pc_scene_count_pulsars(scene);
  for (int i = 0; i < count; i++) {
    const PcPulsar *pulsar = pc_scene_get_pulsar(scene, i);
    const PcVec3 place = pc_view_place(
        builder->view, (PcEvent){t, pc_world_line_sketch(solution->lines[i], t).position});
    if ((count > PC_MAX_ANNOTATED && i != builder->view->highlighted) ||
        solution->readings[i].status != PC_STATUS_OK || !pc_plot_holds(plot, place))
      continue;
    g_autoptr(PcWorldLine) line = pc_world_line_copy(solution->lines[i]);
    const PcCrossing crossing = pc_crossing_find(solution->cone, line);
    const PcReading reading =
        pc_reading_from_crossing(&crossing, line, (PcGauge){pulsar->rate, pulsar->offset});
    if (reading.status != PC_STATUS_OK || reading.emission.t < t)
      continue;
    const PcNumeral tau = pc_numeral_typeset(pc_numeral_measured(
        reading.tau / unit.size, reading.error / unit.size, solution->depth / unit.size, 3));
    pc_labels_add(builder, (PcCaption){PC_RANK_NOTE,
                                       g_strdup_printf("<b><i>τ</i> = %s%s%s</b>", tau.text,
                                                       *unit.name != '\0' ? " " : "", unit.name),
                                       13.5, builder->theme->pulsars[pulsar->colour],
                                       pc_plot_spot(plot, place), 11, -G_PI_2});
  }
}

static const char *get_grid_name(PcGridKind kind) {
  switch (kind) {
  case PC_GRID_GROWING:
    return _("The growing grid");
  case PC_GRID_BAND:
    return _("The narrow band");
  case PC_GRID_PAPER:
    return _("The paper’s grid");
  }
  g_assert_not_reached();
}

/* With enough digits to tell one step from the next. */
static char *dup_time(const PcSolution *solution, double lookback) {
  const PcUnit unit = pc_scene_get_unit(solution->scene, PC_DIMENSION_TIME);
  const double depth = solution->depth / unit.size;
  const PcNumeral time = pc_numeral_measured((solution->scene->event.t - lookback) / unit.size,
                                             depth / 1000, depth, 15);
  return g_strdup_printf("<i>t</i> = %s%s%s", pc_numeral_typeset(time).text,
                         *unit.name != '\0' ? " " : "", unit.name);
}

static void describe(PcFigureBuilder *builder, const PcField *field, bool at_work) {
  if (field != NULL && field->slice != NULL) {
    g_autofree char *time = dup_time(builder->solution, field->slice->lookback);
    pc_describe(builder, _("\n<b>%s after step %d</b>, at %s, in the plane "),
                get_grid_name(field->slice->kind), field->slice->step, time);
  } else {
    pc_describe(builder, _("\nThe solver before its first step, in the plane "));
  }
  pc_describe_plane(builder);
  if (at_work)
    pc_describe(builder, _(" (stepping…)"));
  pc_describe(builder,
              _("\nEach step takes <i>S</i> further back in time, and the front spreads.%s"
                "Each clock is read as the front passes it."),
              builder->view->width < SUMMARY_WIDTH ? "\n" : " ");
}

/* In the top left corner of the plot. Takes the markup. */
static void add_note(PcFigureBuilder *builder, const PcPlot *plot, char *markup) {
  pc_labels_add(builder, (PcCaption){PC_RANK_HEADING,
                                     markup,
                                     14.5,
                                     builder->theme->ink,
                                     {(float)plot->page.low.x + 28, (float)plot->page.low.y + 22}});
}

/* Says why a finished scan has no slice, or none near the time that was asked for. */
static void explain_lack(PcFigureBuilder *builder, const PcPlot *plot, const PcField *field,
                         double cursor) {
  if (field->end_reason != NULL) {
    add_note(builder, plot,
             g_strdup(_("The solver can take no further step.\n"
                        "An unresolved pulsar’s reading says why.")));
    return;
  }
  const double step = pc_field_find_step(field, cursor, 1);
  g_autofree char *next = dup_time(builder->solution, step);
  if (field->slice == NULL)
    add_note(builder, plot, g_strdup_printf(_("The first step ends at %s."), next));
  else if (field->front->len == 0)
    add_note(builder, plot, g_strdup(_("The solver’s front does not meet this plane.")));
  else if (field->slice->kind == PC_GRID_GROWING &&
           step - field->slice->lookback > LONG_STEP * builder->solution->depth)
    add_note(builder, plot,
             g_strdup_printf(_("Where gravity is weak,\nthis grid takes long steps.\n"
                               "The next ends at %s."),
                             next));
}

static const char *get_reason_for_no_field(const PcScene *scene) {
  if (pc_scene_has_far_pulsars(scene))
    return _("<b>There is no field to show.</b>\nFar pulsars are read in closed form, with no "
             "grid.\nChoose a scene whose pulsars have places, such as the paper’s.");
  return _("<b>There is no field to show.</b>\nThe method of rays follows single rays of light, "
           "with no grid.\nChoose the eikonal method or the paper’s.");
}

static void draw(PcFigureBuilder *builder) {
  const PcView *view = builder->view;
  const PcScene *scene = builder->solution->scene;
  const Layout layout = lay_out(view, scene);
  const PcPlot plot = layout.plot;
  if (!pc_scene_has_field(scene)) {
    add_note(builder, &plot, g_strdup(get_reason_for_no_field(scene)));
    return;
  }
  const PcScanPlan plan = plan_scan(view, builder->solution);
  const PcField *field = pc_scan_get_result(view->scan, &pc_field_scan);
  if (field != NULL && !pc_plane_has_axes(view, &view->scan->plan.region))
    field = NULL;
  const bool current = pc_field_is_of(view->scan, scene, &plan);
  const bool at_work = !current || !view->scan->finished;
  describe(builder, field, at_work);
  double t = scene->event.t;
  if (field != NULL && field->slice != NULL) {
    draw_slice(builder, &layout, view->scan, current);
    t -= field->slice->lookback;
  }
  if (field != NULL && !at_work)
    explain_lack(builder, &plot, field, plan.lookback);
  draw_solids(builder, &plot, t);
  pc_plane_draw_axes(builder, &plot);
  pc_plane_draw_pulsars(builder, &plot, t, G_MAXUINT64);
  if (current)
    draw_readings(builder, &plot, t);
  if (pc_plot_holds(&plot, pc_view_place(view, scene->event)))
    pc_draw_event(builder);
}

const PcViewClass pc_field_view = {
    "field",
    N_("Field"),
    N_("What does the solver do? Its own grid, one step at a time"),
    PC_LAYOUT_PLANE,
    .keys = (const char *const[]){"true-front", "slice", NULL},
    .follows_cursor = true,
    .draw = draw,
    .fit_frame = fit_frame,
    .plan_scan = plan_scan,
    .step_cursor = step_cursor,
};
