/* Pictures of any size, in memory. */
#pragma once

#include "render/painter.h"
#include "render/renderer.h"

#include <gio/gio.h>

enum {
  PC_SMALLEST_PICTURE = 16,
  PC_LARGEST_PICTURE = 16384
};

/* Reads "WIDTHxHEIGHT", and holds it to the limits. */
bool pc_bitmap_parse_size(const char *text, int *width, int *height, GError **error);

/* Gives the view a page of this shape. Lines and text grow with a picture, so a larger one is the
 * same picture, sharper. */
void pc_bitmap_fit_page(PcView *view, int width, int height);

/* Told how much of a long job is done, from 0 to 1, on the job's own thread. All may be NULL. */
typedef struct {
  GCancellable *cancellable;
  void (*report)(double done, void *data);
  void *data;
} PcProgress;

/* Returns false, with an error, once the job is cancelled. `progress` may be NULL. */
bool pc_progress_report(const PcProgress *progress, double done, GError **error);

/* Draws a figure whose page has this shape; with Cairo if `renderer` is NULL. */
cairo_surface_t *pc_bitmap_new(PcRenderer *renderer, const PcFigure *figure, int width, int height,
                               const PcProgress *progress, GError **error);
