#include "render/facets.h"

/* A layer is painted in so many batches from back to front. Within one, the order hardly shows. */
enum {
  BATCHES = 4
};

static PcFacet facet_at(const PcFigure *figure, guint index) {
  const PcCorner *corners[3];
  for (int i = 0; i < 3; i++)
    corners[i] = &g_array_index(figure->corners, PcCorner,
                                g_array_index(figure->triangles, guint32, index + i));
  const PcSpot a = corners[0]->spot, b = corners[1]->spot, c = corners[2]->spot;
  const bool turned = (b.x - a.x) * (c.y - a.y) < (c.x - a.x) * (b.y - a.y);
  return (PcFacet){{a, turned ? c : b, turned ? b : c},
                   pc_colour_mix(pc_colour_mix(corners[0]->colour, corners[1]->colour, 0.5),
                                 corners[2]->colour, 1.0 / 3),
                   turned};
}

static GArray *facets_new(const PcFigure *figure, guint first, guint end) {
  GArray *facets = g_array_new(FALSE, FALSE, sizeof(PcFacet));
  for (guint i = first; i < end; i += 3) {
    const PcFacet facet = facet_at(figure, i);
    g_array_append_val(facets, facet);
  }
  return facets;
}

static float quantise(float channel, float steps) {
  return roundf(channel * steps) / steps;
}

static int by_side_and_colour(const void *a, const void *b) {
  const PcFacet *first = a;
  const PcFacet *second = b;
  const guint32 colours[2] = {pc_colour_pack(first->colour), pc_colour_pack(second->colour)};
  return first->turned != second->turned ? first->turned - second->turned
                                         : (colours[0] > colours[1]) - (colours[0] < colours[1]);
}

/* A faint facet needs few shades. */
static void add_batch(GArray *facets, GArray *batch) {
  for (guint i = 0; i < batch->len; i++) {
    PcColour *colour = &g_array_index(batch, PcFacet, i).colour;
    const float steps = colour->alpha < 0.5F ? 48 : 64;
    if (colour->alpha < 1)
      *colour = (PcColour){quantise(colour->red, steps), quantise(colour->green, steps),
                           quantise(colour->blue, steps), quantise(colour->alpha, 96)};
  }
  g_array_sort(batch, by_side_and_colour);
  g_array_append_vals(facets, batch->data, batch->len);
}

/* What must go over the undercoat for the two to look like `whole`. */
static PcColour glaze(PcColour whole, PcColour undercoat) {
  const float alpha = 1 - (1 - whole.alpha) / (1 - undercoat.alpha);
  const float showing = undercoat.alpha * (1 - alpha);
  return (PcColour){(whole.red * whole.alpha - undercoat.red * showing) / alpha,
                    (whole.green * whole.alpha - undercoat.green * showing) / alpha,
                    (whole.blue * whole.alpha - undercoat.blue * showing) / alpha, alpha};
}

/* The side's darkest colour, as opaque as it can be while every glaze is still a colour. */
static PcColour choose_undercoat(const GArray *side) {
  PcColour undercoat = {1, 1, 1, 1};
  for (guint i = 0; i < side->len; i++) {
    const PcColour colour = g_array_index(side, PcFacet, i).colour;
    undercoat =
        (PcColour){fminf(undercoat.red, colour.red), fminf(undercoat.green, colour.green),
                   fminf(undercoat.blue, colour.blue), fminf(undercoat.alpha, 0.9F * colour.alpha)};
  }
  for (guint i = 0; i < side->len && undercoat.alpha > 0.01F;) {
    const PcColour over = glaze(g_array_index(side, PcFacet, i).colour, undercoat);
    if (fmaxf(over.red, fmaxf(over.green, over.blue)) > 1)
      undercoat.alpha *= 0.9F;
    else
      i++;
  }
  return undercoat;
}

/* Seams grow with the square of the opacity, so most of it goes into one coat without any. */
static void add_side(GArray *facets, GArray *side) {
  const PcColour undercoat = choose_undercoat(side);
  for (guint i = 0; i < side->len; i++) {
    PcFacet *facet = &g_array_index(side, PcFacet, i);
    PcFacet under = *facet;
    under.colour = undercoat;
    g_array_append_val(facets, under);
    facet->colour = glaze(facet->colour, undercoat);
  }
  add_batch(facets, side);
}

/* Horizons and bodies are closed and convex, so the way a facet faces tells back from front. */
static void add_solids(GArray *facets, const GArray *solids) {
  g_autoptr(GArray) one = g_array_new(FALSE, FALSE, sizeof(PcFacet));
  g_autoptr(GArray) other = g_array_new(FALSE, FALSE, sizeof(PcFacet));
  double depths[2] = {0, 0};
  for (guint i = 0; i < solids->len; i++) {
    const PcFacet *facet = &g_array_index(solids, PcFacet, i);
    g_array_append_vals(facet->turned ? other : one, facet, 1);
    depths[facet->turned] += facet->spots[0].depth + facet->spots[1].depth + facet->spots[2].depth;
  }
  const bool one_is_behind = depths[0] * other->len > depths[1] * one->len;
  add_side(facets, one_is_behind ? one : other);
  add_side(facets, one_is_behind ? other : one);
}

GArray *pc_facets_new_backdrop(const PcFigure *figure) {
  return facets_new(figure, 0, figure->backdrop_count);
}

GArray *pc_facets_new_surfaces(const PcFigure *figure) {
  GArray *facets = g_array_new(FALSE, FALSE, sizeof(PcFacet));
  guint start = figure->backdrop_count;
  for (int layer = 0; layer < PC_LAYER_COUNT; layer++) {
    const guint count = (figure->layer_ends[layer] - start) / 3;
    const guint batches = layer == PC_LAYER_HORIZON ? 1 : BATCHES;
    for (guint i = 0; i < batches; i++) {
      g_autoptr(GArray) batch = facets_new(figure, start + 3 * (count * i / batches),
                                           start + 3 * (count * (i + 1) / batches));
      if (layer == PC_LAYER_HORIZON)
        add_solids(facets, batch);
      else
        add_batch(facets, batch);
    }
    start += 3 * count;
  }
  return facets;
}
