#include "render/quads.h"

void pc_quads_add_stroke(GArray *corners, const PcStroke *stroke, float pixel) {
  const PcSpot ends[2] = {stroke->from, stroke->to};
  float length = hypotf(ends[1].x - ends[0].x, ends[1].y - ends[0].y);
  float dx = (ends[1].x - ends[0].x) / length;
  float dy = (ends[1].y - ends[0].y) / length;

  /* A line thinner than a pixel is drawn a pixel wide, and fainter. */
  float width = fmaxf(stroke->width, pixel);
  float reach = (width + pixel) / 2;
  /* Thin strokes end square, so that translucent ones do not darken where they join. */
  float cap = stroke->bold ? reach : 0;
  PcQuadCorner quad[4];
  for (int i = 0; i < 4; i++) {
    PcSpot end = ends[i / 2];
    float along = i / 2 ? cap : -cap;
    float across = i % 2 ? reach : -reach;
    quad[i] = (PcQuadCorner){
        {end.x + along * dx - across * dy, end.y + along * dy + across * dx, end.depth},
        {along + (i / 2 ? length : 0), across},
        {length, width / 2, stroke->dash, PC_DASH_PERIOD * stroke->width},
        pc_colour_fade(stroke->colour, stroke->width / width)};
  }
  g_array_append_vals(corners, quad, 4);
}

void pc_quads_add_mark(GArray *corners, const PcMark *mark, float pixel) {
  float reach = mark->radius + pixel;
  for (int i = 0; i < 4; i++) {
    float x = i / 2 ? reach : -reach;
    float y = i % 2 ? reach : -reach;
    PcQuadCorner corner = {{mark->spot.x + x, mark->spot.y + y, mark->spot.depth},
                           {x, y},
                           {(float)mark->shape, mark->radius, mark->outline_width},
                           mark->fill,
                           mark->outline};
    g_array_append_val(corners, corner);
  }
}

void pc_quads_add_label(GArray *corners, const PcLabel *label, const float box[4], PcColour halo) {
  for (int i = 0; i < 4; i++) {
    float u = i / 2 ? 1 : 0;
    float v = i % 2 ? 1 : 0;
    PcQuadCorner corner = {{box[0] + u * box[2], box[1] + v * box[3], 0},
                           {u, v},
                           .colour = label->colour,
                           .second_colour = halo};
    g_array_append_val(corners, corner);
  }
}

void pc_quads_add_field(GArray *corners, const PcColourField *field) {
  for (int i = 0; i < 4; i++) {
    const float x = (i / 2 ? field->shown_to : field->shown_from).x;
    const float y = (i % 2 ? field->shown_to : field->shown_from).y;
    const float column =
        (x - field->first.x) / (field->last.x - field->first.x) * (float)(field->columns - 1);
    const float row =
        (y - field->first.y) / (field->last.y - field->first.y) * (float)(field->rows - 1);
    PcQuadCorner corner = {
        {x, y, 0}, {(column + 0.5F) / (float)field->columns, (row + 0.5F) / (float)field->rows}};
    g_array_append_val(corners, corner);
  }
}
