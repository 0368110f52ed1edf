/* One step's worth of a cone. Slabs are immutable, so any thread may read one.
 *
 * Throughout the cone's code σ = t_event − t, and an offset is a position minus the event's. */
#pragma once

#include "spacetime/vec3.h"

#include <glib.h>

typedef enum {
  PC_PRECISION_FULL,
  PC_PRECISION_SKETCH, /* good enough to draw */
} PcPrecision;

typedef struct PcSlab PcSlab;

typedef struct {
  /* Negative in the event's past, zero on the cone, and near it roughly a distance. */
  double (*level)(const PcSlab *slab, double sigma, PcVec3 offset, PcPrecision precision);
  /* The estimated error of the level, at a point on the cone. */
  double (*error)(const PcSlab *slab, double sigma, PcVec3 offset);
  void (*clear)(PcSlab *slab);
  bool single_sheet; /* the front has not crossed itself, so the level set is all of it */
} PcSlabClass;

/* Each solver embeds this at the start of its own slab, allocated with g_atomic_rc_box_new0(). */
struct PcSlab {
  const PcSlabClass *class;
  double begin, end; /* the range of σ */
};

static inline PcSlab *pc_slab_ref(PcSlab *slab) {
  return g_atomic_rc_box_acquire(slab);
}

static inline void pc_slab_unref(PcSlab *slab) {
  g_atomic_rc_box_release_full(slab, (GDestroyNotify)slab->class->clear);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcSlab, pc_slab_unref)
