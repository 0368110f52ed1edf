/* How a cone is to be computed. */
#pragma once

#include <stdbool.h>

typedef enum {
  PC_METHOD_EIKONAL,
} PcMethod;

typedef enum {
  PC_QUALITY_DRAFT,
  PC_QUALITY_NORMAL,
  PC_QUALITY_FINE,
} PcQuality;

enum {
  PC_GRID_MIN = 13,
  PC_GRID_MAX = 1025
};

typedef struct {
  PcMethod method;
  PcQuality quality;
  int order; /* of the differences: 2, 4, 6 or 8; 0 leaves it to the quality */
  int grid;  /* points along a side; 0 lets the solver size itself */
} PcSettings;

static inline bool pc_settings_equal(const PcSettings *a, const PcSettings *b) {
  return a->method == b->method && a->quality == b->quality && a->order == b->order &&
         a->grid == b->grid;
}

/* Whether a draft is worth showing while these settings are at work. */
static inline bool pc_settings_want_a_draft(const PcSettings *settings) {
  return settings->method == PC_METHOD_EIKONAL &&
         (settings->quality != PC_QUALITY_DRAFT || settings->grid > 0);
}
