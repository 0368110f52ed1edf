/* A figure while it is being drawn. Turns shapes in a view's axes into shapes on the page. */
#pragma once

#include "figure/mesh.h"
#include "figure/view.h"

typedef struct {
  const PcSolution *solution;
  const PcView *view;
  const PcTheme *theme;
  PcProjection projection;
  PcFigure *figure;
  GArray *facets;   /* the triangles, until they are sorted */
  GArray *captions; /* the labels, until they are placed; see labels.h */
  PcBox horizon;    /* its bounds on the page, over which text is hard to read */
} PcEasel;

typedef struct {
  PcColour colour;
  double width;
  bool bold; /* see PcStroke */
  bool dashed;
} PcPen;

void pc_easel_init(PcEasel *easel, const PcSolution *solution, const PcView *view);

/* Sorts the triangles, and hands over the figure. */
PcFigure *pc_easel_finish(PcEasel *easel);

static inline PcSpot pc_easel_spot(const PcEasel *easel, PcEvent event) {
  return pc_project(&easel->projection, pc_view_place(easel->view, event));
}

/* A flat, opaque quadrilateral behind everything else. */
void pc_easel_backdrop(PcEasel *easel, const PcVec3 corners[4], PcColour colour);

/* The same for shapes on the page. */
void pc_easel_triangle(PcEasel *easel, const PcSpot spots[3], PcColour colour);
void pc_easel_patch(PcEasel *easel, PcBox page, PcColour colour);

/* `travelled` is the length of the line so far, which keeps dashes even; it may be NULL. */
void pc_easel_stroke(PcEasel *easel, PcSpot from, PcSpot to, PcPen pen, double *travelled);

/* A line through an array of places. */
void pc_easel_path(PcEasel *easel, const GArray *places, PcPen pen);

/* A world line between two times. `origin` is added to its events. Unless `owner` is
 * PC_PICK_NOTHING, it can be picked up. */
void pc_easel_world_line(PcEasel *easel, const PcWorldLine *line, PcEvent origin, double from,
                         double to, PcPen pen, int owner);

/* Pieces from pc_mesh_cut(), down to a height of `floor`. Thin ones fade on the far side. */
void pc_easel_contour(PcEasel *easel, const GArray *pieces, double floor, PcPen pen);

void pc_easel_surface(PcEasel *easel, const PcMesh *mesh, const PcMaterial *material);

/* Unless `owner` is PC_PICK_NOTHING, it can be picked up. */
void pc_easel_mark(PcEasel *easel, PcMark mark, int owner);
