/* A flat graph: a rectangle of the page, with a ruler along two of its sides. */
#pragma once

#include "figure/builder.h"

typedef struct {
  PcBox page;   /* with y downward */
  PcBox values; /* in x and y, with y upward */
} PcPlot;

/* Never empty, however small the page is. */
static inline PcBox pc_page_box(double left, double top, double right, double bottom) {
  return (PcBox){pc_vec3(left, top, 0), pc_vec3(fmax(right, left + 10), fmax(bottom, top + 10), 0)};
}

PcSpot pc_plot_spot(const PcPlot *plot, PcVec3 value);
bool pc_plot_holds(const PcPlot *plot, PcVec3 value);

/* Widens the values by a margin, and to at least `min_span`. With `square` both get one scale. */
void pc_plot_loosen(PcPlot *plot, double min_span, bool square);

/* For values that include 0: widens them upward or downward until the ruler has a second number. */
void pc_plot_reach_a_tick(PcPlot *plot);

/* The part of a line that lies within the plot. */
void pc_plot_stroke(PcFigureBuilder *builder, const PcPlot *plot, PcVec3 from, PcVec3 to,
                    PcPen pen);

/* The same, as the next piece of a line; see pc_figure_builder_stroke(). */
void pc_plot_stroke_on(PcFigureBuilder *builder, const PcPlot *plot, PcVec3 from, PcVec3 to,
                       PcPen pen, double *travelled);

typedef struct {
  const char *name; /* markup; NULL for none, across the page */
  PcUnit unit;
} PcPlotAxis;

void pc_plot_draw_axes(PcFigureBuilder *builder, const PcPlot *plot, const PcPlotAxis axes[2],
                       bool grid);
