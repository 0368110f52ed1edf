/* Draws figures with Cairo: for PDF, and for the screen where there is no OpenGL. */
#pragma once

#include "render/typesetter.h"

#include <cairo.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_t, cairo_destroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)

/* One of Cairo's units is a logical pixel. */
void pc_paint_figure(cairo_t *cairo, const PcFigure *figure, PcTypesetter *typesetter);

/* The shown part of a figure's field, at two pixels to a logical one. */
cairo_surface_t *pc_paint_field(const PcColourField *field);

/* NULL if Cairo runs out of memory. */
GBytes *pc_encode_png(cairo_surface_t *image);

/* A logical pixel is three quarters of a point. */
GBytes *pc_encode_pdf(const PcFigure *figure, const char *title, PcTypesetter *typesetter);
