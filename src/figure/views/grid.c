/* The Grid view: the lines of constant τ, which make emission coordinates a net over a plane. In a
 * plane of space each line is one pulse at one moment. In a plane of t and one axis it is that
 * pulse's path. */
#include "base/i18n.h"
#include "figure/parts.h"
#include "figure/plane.h"
#include "solve/coordinate-grid.h"
#include "solve/fix-quality.h"

/* Above this GDOP the net's cells are plainly flat, and the weakest move is worth its ink. */
static const double FLATTENED_GDOP = 30;

typedef struct {
  PcFigureBuilder *builder;
  PcPlot plot;
  const PcScan *scan; /* NULL while there is none with these axes */
  guint64 chosen;
  double time; /* of a plane of space */
} Page;

static PcScanPlan plan_scan(const PcView *view, const PcSolution *solution) {
  PcScanPlan plan = pc_plane_plan_scan(view, &pc_grid_scan);
  plan.pulsars = pc_view_find_families(view, solution);
  plan.for_pointer = view->hovered;
  plan.lookback = pc_view_slices_time(view) ? 0 : pc_view_find_cursor(view, solution);
  return plan;
}

/* NULL unless its lines are wanted and ready. */
static const PcGridFamily *find_family(const Page *page, int pulsar) {
  const PcCoordinateGrid *grid = pc_scan_get_result(page->scan, &pc_grid_scan);
  if (grid == NULL || pulsar >= PC_MAX_FAMILY || !(page->chosen >> pulsar & 1) ||
      (guint)pulsar >= grid->families->len)
    return NULL;
  const PcGridFamily *family = grid->families->pdata[pulsar];
  return family != NULL && family->drawn ? family : NULL;
}

static const PcPulsar *pulsar_of(const Page *page, int index) {
  return pc_scene_get_pulsar(page->builder->solution->scene, index);
}

static PcColour colour_of(const Page *page, int pulsar) {
  return page->builder->theme->pulsars[pulsar_of(page, pulsar)->colour];
}

static PcNumeral print_reading(const Page *page, double reading, double error) {
  const double unit = pc_scene_get_unit(page->builder->solution->scene, PC_DIMENSION_TIME).size;
  return pc_numeral_typeset(pc_numeral_measured(reading / unit, error / unit, 0, 15));
}

/* A family's numbers stand in a row, like a ruler's. This is a line across the page that holds
 * them. */
typedef struct {
  PcVec3 through, along;
} Ruler;

/* In space it runs through the pulsar, and points away from the middle of the page, where the
 * others' do not. In time it stands beside the world line, on its outer side. */
static Ruler choose_ruler(const Page *page, int pulsar) {
  const PcSolution *solution = page->builder->solution;
  const PcView *view = page->builder->view;
  const PcVec3 middle = pc_vec3_mix(page->plot.values.low, page->plot.values.high, 0.5);
  const double pixel = 1 / page->builder->projection.scale;
  const bool far = pc_scene_has_far_pulsars(solution->scene);
  const PcVec3 position =
      far ? solution->images[pulsar].at[0].direction
          : pc_world_line_sketch(solution->lines[pulsar], solution->scene->event.t).position;
  PcVec3 place = pc_view_place(view, (PcEvent){0, position});
  place.z = 0;
  if (pc_view_slices_time(view)) {
    const double side = far ? place.x : place.x - middle.x;
    return (Ruler){
        pc_vec3((far ? middle.x + 150 * pixel * side : place.x) + copysign(58 * pixel, side),
                page->plot.values.low.y, 0),
        pc_vec3_axis(1)};
  }
  if (far)
    return (Ruler){middle, pc_vec3_unit(place)};
  const double angle = atan2(place.y - middle.y, place.x - middle.x) + 0.6;
  return (Ruler){place, pc_vec3(cos(angle), sin(angle), 0)};
}

/* Where a line crosses the ruler; NaN if it does not, within the plot. */
static PcVec3 find_crossing(const Page *page, const GPtrArray *curves, const Ruler *ruler) {
  for (guint i = 0; i < curves->len; i++) {
    const GArray *curve = curves->pdata[i];
    for (guint k = 1; k < curve->len; k++) {
      const PcVec3 *ends = &g_array_index(curve, PcVec3, k - 1);
      const double a = pc_vec3_cross(ruler->along, pc_vec3_sub(ends[0], ruler->through)).z;
      const double b = pc_vec3_cross(ruler->along, pc_vec3_sub(ends[1], ruler->through)).z;
      const PcVec3 place = pc_vec3_mix(ends[0], ends[1], a / (a - b));
      if ((a < 0) != (b < 0) && pc_vec3_dot(pc_vec3_sub(place, ruler->through), ruler->along) > 0 &&
          pc_plot_holds(&page->plot, place))
        return place;
    }
  }
  return pc_vec3(NAN, NAN, 0);
}

static void add_number(const Page *page, PcVec3 place, PcColour colour, char *markup) {
  const PcSpot spot = pc_plot_spot(&page->plot, place);
  const PcBox *edge = &page->plot.page;
  if (spot.x > edge->low.x + 18 && spot.x < edge->high.x - 18 && spot.y > edge->low.y + 9 &&
      spot.y < edge->high.y - 9)
    pc_labels_add(page->builder, (PcCaption){PC_RANK_AXIS, markup, 12.5, colour, spot, -8, G_PI_2});
  else
    g_free(markup);
}

static void draw_family(const Page *page, int pulsar, const PcGridFamily *family) {
  PcFigureBuilder *builder = page->builder;
  const PcColour colour = colour_of(page, pulsar);
  const Ruler ruler = choose_ruler(page, pulsar);
  for (guint i = 0; i < family->lines->len; i++) {
    const PcGridLine *line = &g_array_index(family->lines, PcGridLine, i);
    pc_plane_draw_curves(builder, &page->plot, line->curves,
                         (PcPen){pc_colour_fade(colour, 0.5), 1.1});
    add_number(page, find_crossing(page, line->curves, &ruler), colour,
               g_strdup(print_reading(page, line->reading, 1.01 * family->step).text));
  }
  g_autofree char *name = pc_dup_shortened(pulsar_of(page, pulsar)->name, 12);
  pc_plane_draw_curves(builder, &page->plot, family->edges, (PcPen){colour, 1.8, true, true});
  pc_plane_name_curves(builder, &page->plot, family->edges, family->field, colour,
                       g_markup_printf_escaped(_("pulsar %s is not seen\nbeyond here"), name));
  pc_plane_draw_curves(builder, &page->plot, family->creases, (PcPen){colour, 1.1, false, true});
  pc_plane_name_curves(builder, &page->plot, family->creases, NULL, colour, g_strdup(_("crease")));
}

/* While the event is on the page its reading is taken from the grid, which may lag behind a drag.
 * On a body's ground the grid may have none.
 */
static void draw_bold_line(const Page *page, int pulsar, const PcGridFamily *family) {
  const PcSolution *solution = page->builder->solution;
  const PcView *view = page->builder->view;
  const PcCoordinateGrid *grid = page->scan->result;
  const PcVec3 event = pc_view_place(view, solution->scene->event);
  const PcReading *reading = &solution->readings[pulsar];
  if (reading->status != PC_STATUS_OK)
    return;
  const bool on_page = page->scan->plan.lookback == 0 && pc_plot_holds(&page->plot, event);
  const double on_grid = on_page ? pc_grid_scan_read(page->scan, pulsar, event) : NAN;
  g_autoptr(GPtrArray) curves =
      pc_grid_family_new_line(family, &grid->lattice, isnan(on_grid) ? reading->tau : on_grid);
  pc_plane_draw_curves(page->builder, &page->plot, curves,
                       (PcPen){colour_of(page, pulsar), 2.6, .bold = true});
  const PcVec3 emission =
      pc_view_place(view, (PcEvent){reading->emission.t, reading->emission.position});
  if (pc_view_slices_time(view) && !pc_scene_has_far_pulsars(solution->scene) &&
      pc_plot_holds(&page->plot, emission))
    pc_figure_builder_mark(page->builder,
                           (PcMark){pc_plot_spot(&page->plot, emission), PC_SHAPE_DISC, 7.5F, 1.5F,
                                    colour_of(page, pulsar), page->builder->theme->paper},
                           pulsar);
}

static char *dup_reading(const Page *page, int pulsar, double reading, double error,
                         const char *otherwise) {
  g_autofree char *symbol = pc_dup_reading_symbol(pulsar_of(page, pulsar));
  return isfinite(reading)
             ? g_strdup_printf("%s = %s", symbol, print_reading(page, reading, error).text)
             : g_strdup_printf("%s: %s", symbol, otherwise);
}

/* A reading by the pointer is good to the change over a pixel, which is all that the pointer can
 * ask. */
static void read_off(const Page *page, PcLegend *legend) {
  const PcView *view = page->builder->view;
  const PcScene *scene = page->builder->solution->scene;
  const PcVec3 place = pc_view_unproject_place(view, view->pointer[0], view->pointer[1]);
  if (page->scan == NULL || !view->hovered || view->dragging || !pc_plot_holds(&page->plot, place))
    return;
  const PcCoordinateGrid *grid = page->scan->result;
  const PcColour ink = page->builder->theme->ink;
  legend->y += 10;
  pc_legend_add_text(legend, ink, g_strdup(_("<b>Under the pointer</b>")));
  for (int i = 0, listed = 0; i < pc_scene_count_pulsars(scene) && (guint)i < grid->families->len;
       i++) {
    const PcGridFamily *family = grid->families->pdata[i];
    if (!pulsar_of(page, i)->enabled || listed++ >= PC_MAX_READ_OFF)
      continue;
    const bool sharp = family != NULL && pc_reading_field_get_min_size(family->field) == 1;
    pc_legend_add_text(legend, colour_of(page, i),
                       dup_reading(page, i, sharp ? pc_grid_scan_read(page->scan, i, place) : NAN,
                                   page->scan->plan.pixel * fabs(pulsar_of(page, i)->rate),
                                   sharp ? _("no reading") : "…"));
  }
}

static void draw_legend(const Page *page, bool has_undefined) {
  const PcSolution *solution = page->builder->solution;
  PcLegend legend = pc_legend_start(page->builder, &page->plot);
  pc_legend_add_text(&legend, page->builder->theme->ink,
                     g_strdup(_("<b>The event’s readings</b>")));
  for (int i = 0; i < MIN(pc_scene_count_pulsars(solution->scene), PC_MAX_FAMILY); i++) {
    const PcReading *reading = &solution->readings[i];
    if (page->chosen >> i & 1)
      pc_legend_add_line(&legend, (PcPen){colour_of(page, i), 2.6, .bold = true},
                         dup_reading(page, i, reading->status == PC_STATUS_OK ? reading->tau : NAN,
                                     fmax(reading->error, fabs(pulsar_of(page, i)->rate) /
                                                              page->builder->projection.scale),
                                     reading->status == PC_STATUS_PENDING ? "…" : _("no reading")));
  }
  const PcUnit unit = pc_scene_get_unit(solution->scene, PC_DIMENSION_TIME);
  if (*unit.name != '\0')
    pc_legend_add_text(&legend, page->builder->theme->faint_ink,
                       g_strdup_printf(_("Readings are in %s"), unit.name));
  legend.y += 10;
  if (page->chosen != 0)
    pc_legend_add_text(&legend, page->builder->theme->faint_ink,
                       g_strdup(_("Each line is one pulse,\nmarked with the time\nat which it was "
                                  "sent.\nThe bold ones meet\nat the event.")));
  if (has_undefined)
    pc_plane_explain_undefined(&legend);
  read_off(page, &legend);
}

static void describe(const Page *page) {
  PcFigureBuilder *builder = page->builder;
  const PcUnit unit = pc_scene_get_unit(builder->solution->scene, PC_DIMENSION_TIME);
  const double depth = builder->solution->depth / unit.size;
  pc_describe(builder, _("\nLines of constant <i>τ</i> in the plane "));
  if (pc_view_slices_time(builder->view)) {
    pc_describe_coordinate(builder, 1 + pc_view_get_axis(builder->view, 1));
    pc_describe(builder, ", ");
    pc_describe_plane(builder);
  } else {
    pc_describe_plane(builder);
    pc_describe(
        builder, _(" at <i>t</i> = %s%s%s"),
        pc_numeral_typeset(pc_numeral_measured(page->time / unit.size, depth / 300, depth, 15))
            .text,
        *unit.name != '\0' ? " " : "", unit.name);
  }
  if (page->chosen == 0)
    pc_describe(builder, _(". There are none until a pulsar is added or ticked"));
  else if (page->scan == NULL || !pc_grid_scan_is_sharp(page->scan))
    pc_describe_scan(builder);
}

/* In a slice of time the cursor is a level line. */
static void draw_cursor(const Page *page) {
  const PcBox *values = &page->plot.values;
  if (page->builder->view->cursor > 0)
    pc_plot_stroke(page->builder, &page->plot, pc_vec3(values->low.x, page->time, 0),
                   pc_vec3(values->high.x, page->time, 0),
                   (PcPen){page->builder->theme->faint_ink, 1.4});
}

/* The bold lines cross at a ghost too, but in a plane of space only at the ghost's own time. */
static void draw_ghost(const Page *page) {
  const PcSolution *solution = page->builder->solution;
  if (solution->fix_quality == NULL || solution->fix_quality->ghost == NULL)
    return;
  const double delay = solution->fix_quality->ghost->event.t - solution->scene->event.t;
  if (pc_view_slices_time(page->builder->view) || fabs(delay) < 2e-3 * solution->depth)
    pc_plane_draw_ghost(page->builder, &page->plot);
}

static void draw(PcFigureBuilder *builder) {
  const PcView *view = builder->view;
  const PcScene *scene = builder->solution->scene;
  const bool ready = pc_scan_get_result(view->scan, &pc_grid_scan) != NULL &&
                     pc_plane_has_axes(view, &view->scan->plan.region);
  const Page page = {builder, pc_plane_get_plot(view), ready ? view->scan : NULL,
                     pc_view_find_families(view, builder->solution), scene->event.t - view->cursor};
  describe(&page);
  const bool has_undefined = pc_plane_draw_undefined(builder, &page.plot, page.time);
  pc_plane_draw_solids(builder, &page.plot, page.time);
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++) {
    const PcGridFamily *family = find_family(&page, i);
    if (family != NULL) {
      draw_family(&page, i, family);
      draw_bold_line(&page, i, family);
    }
  }
  if (pc_view_slices_time(view))
    draw_cursor(&page);
  pc_plane_draw_axes(builder, &page.plot);
  pc_plane_draw_pulsars(builder, &page.plot, page.time, page.chosen);
  draw_ghost(&page);
  if (pc_plot_holds(&page.plot, pc_view_place(view, scene->event))) {
    const PcFixQuality *quality = builder->solution->fix_quality;
    if (quality != NULL && quality->gdop > FLATTENED_GDOP)
      pc_draw_weakest_move(builder);
    pc_draw_event(builder);
  }
  draw_legend(&page, has_undefined);
}

const PcViewClass pc_grid_view = {
    "grid",
    N_("Grid"),
    N_("What are these coordinates? The lines of constant reading"),
    PC_LAYOUT_PLANE,
    .keys = (const char *const[]){"lines", "slice", NULL},
    .has_time_slices = true,
    .follows_cursor = true,
    .rests_at_event = true,
    .shows_solutions = true,
    .reads_pointer = true,
    .draw = draw,
    .fit_frame = pc_plane_fit_frame,
    .plan_scan = plan_scan,
};
