/* A framebuffer of our own, with colour and depth. */
#pragma once

#include <cairo.h>
#include <epoxy/gl.h>

/* Starts as all zero. */
typedef struct {
  GLuint framebuffer, buffers[2];
  int width, height;
} PcTarget;

/* Binds it, after making it anew if its size has changed. `samples` is 0 for no multisampling. */
void pc_target_bind(PcTarget *target, int width, int height, int samples);
void pc_target_clear(PcTarget *target);

/* Copies the bound target, which is not multisampled, into an image from (x, y) on. */
void pc_target_read(const PcTarget *target, cairo_surface_t *image, int x, int y);
