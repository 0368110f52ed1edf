/* A figure's surfaces as triangles of one colour each, in the order of painting.
 *
 * A vector renderer smooths each path's edge by itself, which leaves a pale seam between two paths.
 * Triangles of one colour therefore follow each other, to be filled as one path. */
#pragma once

#include "figure/figure.h"

typedef struct {
  PcSpot spots[3]; /* always wound the same way */
  PcColour colour;
  bool turned; /* facets that face opposite ways may overlap, and must not share a path */
} PcFacet;

/* Arrays of PcFacet. */
GArray *pc_facets_new_backdrop(const PcFigure *figure);
GArray *pc_facets_new_surfaces(const PcFigure *figure);
