/* An OpenGL context that needs no display, through EGL's surfaceless platform. */
#pragma once

#include <glib.h>

typedef enum {
  PC_API_ANY,
  PC_API_GL,
  PC_API_GLES,
} PcApi;

typedef struct PcHeadless PcHeadless;

/* The context is current on this thread until it is freed. */
PcHeadless *pc_headless_new(PcApi api, GError **error);
void pc_headless_free(PcHeadless *headless);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcHeadless, pc_headless_free)
