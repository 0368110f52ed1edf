/* Strokes, marks and labels as the quads that shaders/quad.vert takes. OpenGL ES has neither wide
 * lines nor geometry shaders, so the corners are found here. */
#pragma once

#include "figure/figure.h"

typedef struct {
  PcSpot spot;
  float local[2];
  float shape[4];
  PcColour colour, second_colour;
} PcQuadCorner;

/* Each appends four PcQuadCorner, in the order of a triangle strip. `pixel` is the size of a device
 * pixel on the page. */
void pc_quads_add_stroke(GArray *corners, const PcStroke *stroke, float pixel);
void pc_quads_add_mark(GArray *corners, const PcMark *mark, float pixel);
void pc_quads_add_label(GArray *corners, const PcLabel *label, const float box[4], PcColour halo);
void pc_quads_add_field(GArray *corners, const PcColourField *field);
