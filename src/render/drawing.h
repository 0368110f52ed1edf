/* A figure as flat shapes in the order in which to paint them, for formats that know no depth.
 *
 * A bold line or a mark is opaque, so all that shows of it is its own colour under whichever
 * surfaces lie in front. It is therefore painted last, piece by piece, in that colour. */
#pragma once

#include "figure/figure.h"

typedef enum {
  PC_PAINT_TRIANGLES, /* all turned one way, and filled as one path, so that no seams show */
  PC_PAINT_POLYGON,
  PC_PAINT_THIN_LINES, /* pairs of points, with square ends */
  PC_PAINT_ROUND_LINE,
  PC_PAINT_DISC,
  PC_PAINT_GLOW, /* its alpha falls as the square of the nearness to its rim */
} PcPaintKind;

typedef struct {
  PcPaintKind kind;
  PcColour colour;
  float size;         /* a line's width, or a radius */
  guint first, count; /* of its points */
} PcPaint;

/* Paint the figure's field before these, and its labels after. */
typedef struct {
  GArray *paints; /* of PcPaint */
  GArray *points; /* of PcSpot */
} PcDrawing;

PcDrawing *pc_drawing_new(const PcFigure *figure);
void pc_drawing_free(PcDrawing *drawing);

enum {
  PC_GLOW_STOPS = 6
};

/* The opacity of a glow's gradient at a stop. */
static inline double pc_glow_opacity(int stop) {
  return pow(1 - (double)stop / PC_GLOW_STOPS, 2);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcDrawing, pc_drawing_free)
