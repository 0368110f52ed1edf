/* An event's past null cone, as far back as it has been evolved. Immutable. */
#pragma once

#include "cone/slab.h"
#include "spacetime/metric.h"

typedef struct PcCone PcCone;

/* A cone of no depth yet. */
PcCone *pc_cone_new(const PcMetric *metric, PcEvent event);

/* A deeper cone, which shares the slabs of `cone` and takes `slab`. */
PcCone *pc_cone_new_extended(const PcCone *cone, PcSlab *slab);

PcCone *pc_cone_ref(PcCone *cone);
void pc_cone_unref(PcCone *cone);

const PcMetric *pc_cone_get_metric(const PcCone *cone);
PcEvent pc_cone_get_event(const PcCone *cone);

/* The largest σ that is known. */
double pc_cone_get_reach(const PcCone *cone);

/* The slab that holds σ, on a cone of some depth. */
const PcSlab *pc_cone_get_slab(const PcCone *cone, double sigma);

/* See PcSlabClass. σ lies between 0 and the reach. */
double pc_cone_level(const PcCone *cone, double sigma, PcVec3 offset, PcPrecision precision);
double pc_cone_error(const PcCone *cone, double sigma, PcVec3 offset);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcCone, pc_cone_unref)
