/* Cairo's pictures, for GTK. */
#pragma once

#include <gdk/gdk.h>

/* Copies an image. Cairo fills the unused byte of an opaque one that it has painted all over. */
static inline GdkTexture *pc_texture_new(cairo_surface_t *image) {
  const int height = cairo_image_surface_get_height(image);
  const gsize stride = cairo_image_surface_get_stride(image);
  g_autoptr(GBytes) bytes = g_bytes_new(cairo_image_surface_get_data(image), stride * height);
  return gdk_memory_texture_new(cairo_image_surface_get_width(image), height, GDK_MEMORY_DEFAULT,
                                bytes, stride);
}
