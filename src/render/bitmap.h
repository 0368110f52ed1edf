/* Pictures of any size, in memory and as PNG files. */
#pragma once

#include "render/renderer.h"

#include <cairo.h>

enum {
  PC_SMALLEST_PICTURE = 16,
  PC_LARGEST_PICTURE = 16384
};

/* Reads "WIDTHxHEIGHT", and holds it to the limits. */
bool pc_bitmap_parse_size(const char *text, int *width, int *height, GError **error);

/* Draws the view with its own page replaced by one of this shape. Lines and text grow with the
 * picture, so a larger one is the same picture, sharper. */
cairo_surface_t *pc_bitmap_new(PcRenderer *renderer, const PcSolution *solution, const PcView *view,
                               int width, int height, GError **error);

/* Needs no OpenGL context. A failure leaves any old file whole. */
bool pc_bitmap_save(cairo_surface_t *bitmap, const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)
