#include "figure/plot.h"

#include "figure/labels.h"
#include "figure/parts.h"

PcSpot pc_plot_spot(const PcPlot *plot, PcVec3 value) {
  const PcVec3 size = pc_vec3_sub(plot->page.high, plot->page.low);
  const PcVec3 span = pc_vec3_sub(plot->values.high, plot->values.low);
  return (PcSpot){(float)(plot->page.low.x + size.x * (value.x - plot->values.low.x) / span.x),
                  (float)(plot->page.high.y - size.y * (value.y - plot->values.low.y) / span.y)};
}

bool pc_plot_holds(const PcPlot *plot, PcVec3 value) {
  return value.x >= plot->values.low.x && value.x <= plot->values.high.x &&
         value.y >= plot->values.low.y && value.y <= plot->values.high.y;
}

void pc_plot_loosen(PcPlot *plot, double min_span, bool square) {
  const PcVec3 middle = pc_vec3_mix(plot->values.low, plot->values.high, 0.5);
  const PcVec3 size = pc_vec3_sub(plot->page.high, plot->page.low);
  PcVec3 span = pc_vec3_scale(pc_vec3_sub(plot->values.high, plot->values.low), 1.12);
  span.y = fmax(span.y, fmax(min_span, 1e-13 * fabs(middle.y)));
  span.x = fmax(span.x, 1e-13 * fabs(middle.x));
  if (square)
    span = pc_vec3_scale(size, fmax(span.x / size.x, span.y / size.y));
  plot->values = (PcBox){pc_vec3_along(middle, span, -0.5), pc_vec3_along(middle, span, 0.5)};
}

/* In pixels, the least distance between the numbers of an upright ruler. */
static const double ROW_PITCH = 34;

void pc_plot_reach_a_tick(PcPlot *plot) {
  PcBox *values = &plot->values;
  const double pixels = plot->page.high.y - plot->page.low.y;
  const double tick = 1.05 * pc_round_step((values->high.y - values->low.y) * ROW_PITCH / pixels);
  if (pixels < 2 * ROW_PITCH)
    return;
  if (values->high.y > -values->low.y)
    values->high.y = fmax(values->high.y, tick);
  else
    values->low.y = fmin(values->low.y, -tick);
}

/* Liang and Barsky's clipping. */
void pc_plot_stroke_on(PcFigureBuilder *builder, const PcPlot *plot, PcVec3 from, PcVec3 to,
                       PcPen pen, double *travelled) {
  double enter = 0;
  double leave = 1;
  for (int i = 0; i < 2; i++) {
    double first = (plot->values.low.at[i] - from.at[i]) / (to.at[i] - from.at[i]);
    double second = (plot->values.high.at[i] - from.at[i]) / (to.at[i] - from.at[i]);
    enter = fmax(enter, fmin(first, second));
    leave = fmin(leave, fmax(first, second));
  }
  if (enter < leave)
    pc_figure_builder_stroke(builder, pc_plot_spot(plot, pc_vec3_mix(from, to, enter)),
                             pc_plot_spot(plot, pc_vec3_mix(from, to, leave)), pen, travelled);
}

void pc_plot_stroke(PcFigureBuilder *builder, const PcPlot *plot, PcVec3 from, PcVec3 to,
                    PcPen pen) {
  pc_plot_stroke_on(builder, plot, from, to, pen, NULL);
}

static void draw_ruler(PcFigureBuilder *builder, const PcPlot *plot, int axis, PcUnit unit,
                       bool grid) {
  const double low = plot->values.low.at[axis] / unit.size;
  const double high = plot->values.high.at[axis] / unit.size;
  const double largest = fmax(fabs(low), fabs(high));
  const double pixels = plot->page.high.at[axis] - plot->page.low.at[axis];
  const double digits = fmax(log10(largest / (high - low)), 0);
  const double step =
      pc_round_step((high - low) * (axis == 0 ? 56 + 9 * digits : ROW_PITCH) / pixels);
  for (int i = 0; i < 60 && (ceil(low / step) + i) * step <= high; i++) {
    const double tick = (ceil(low / step) + i) * step;
    PcVec3 ends[2] = {plot->values.low, plot->values.high};
    ends[0].at[axis] = ends[1].at[axis] = tick * unit.size;
    PcSpot foot = pc_plot_spot(plot, ends[0]);
    PcSpot tip = {foot.x - (axis == 1 ? 5.F : 0), foot.y + (axis == 0 ? 5.F : 0)};
    if (grid)
      pc_figure_builder_stroke(builder, foot, pc_plot_spot(plot, ends[1]),
                               (PcPen){builder->theme->grid, 1}, NULL);
    pc_figure_builder_stroke(builder, foot, tip, (PcPen){builder->theme->faint_ink, 1.1}, NULL);
    PcNumeral numeral = pc_numeral_typeset(pc_numeral_measured(tick, 1.01 * step, largest, 15));
    pc_labels_add(builder,
                  (PcCaption){PC_RANK_AXIS, g_strdup(numeral.text), 12.5, builder->theme->faint_ink,
                              tip, 3, axis == 0 ? -G_PI_2 : G_PI, .of_axes = true});
  }
}

void pc_plot_draw_axes(PcFigureBuilder *builder, const PcPlot *plot, const PcPlotAxis axes[2],
                       bool grid) {
  if (pc_view_hides(builder->view, PC_PART_AXES))
    return;
  const float left = (float)plot->page.low.x, right = (float)plot->page.high.x;
  const float top = (float)plot->page.low.y, bottom = (float)plot->page.high.y;
  const PcSpot corners[] = {{left, top}, {right, top}, {right, bottom}, {left, bottom}};
  for (int i = 0; i < 2; i++)
    draw_ruler(builder, plot, i, axes[i].unit, grid);
  for (int i = 0; i < 4; i++)
    pc_figure_builder_stroke(builder, corners[i], corners[(i + 1) % 4],
                             (PcPen){builder->theme->faint_ink, 1.1}, NULL);
  if (axes[0].name != NULL)
    pc_labels_add(builder, (PcCaption){PC_RANK_NAME,
                                       pc_dup_axis_name(axes[0].name, axes[0].unit),
                                       16,
                                       builder->theme->ink,
                                       {(left + right) / 2, bottom},
                                       24,
                                       -G_PI_2,
                                       .of_axes = true});
  pc_labels_add(builder, (PcCaption){PC_RANK_HEADING,
                                     pc_dup_axis_name(axes[1].name, axes[1].unit),
                                     16,
                                     builder->theme->ink,
                                     {left, top - 24},
                                     .of_axes = true});
}
