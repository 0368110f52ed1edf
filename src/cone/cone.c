#include "cone/cone.h"

struct PcCone {
  PcMetric metric;
  PcEvent event;
  int n_slabs;
  PcSlab *slabs[];
};

static PcCone *allocate(const PcMetric *metric, PcEvent event, int n_slabs) {
  PcCone *cone = g_atomic_rc_box_alloc0(sizeof(PcCone) + n_slabs * sizeof(PcSlab *));
  cone->metric = *metric;
  cone->event = event;
  cone->n_slabs = n_slabs;
  return cone;
}

PcCone *pc_cone_new(const PcMetric *metric, PcEvent event) {
  return allocate(metric, event, 0);
}

PcCone *pc_cone_new_extended(const PcCone *cone, PcSlab *slab) {
  PcCone *extended = allocate(&cone->metric, cone->event, cone->n_slabs + 1);
  for (int i = 0; i < cone->n_slabs; i++)
    extended->slabs[i] = pc_slab_ref(cone->slabs[i]);
  extended->slabs[cone->n_slabs] = slab;
  return extended;
}

PcCone *pc_cone_ref(PcCone *cone) {
  return g_atomic_rc_box_acquire(cone);
}

static void clear(void *data) {
  PcCone *cone = data;
  for (int i = 0; i < cone->n_slabs; i++)
    pc_slab_unref(cone->slabs[i]);
}

void pc_cone_unref(PcCone *cone) {
  g_atomic_rc_box_release_full(cone, clear);
}

const PcMetric *pc_cone_get_metric(const PcCone *cone) {
  return &cone->metric;
}

PcEvent pc_cone_get_event(const PcCone *cone) {
  return cone->event;
}

double pc_cone_get_reach(const PcCone *cone) {
  return cone->n_slabs > 0 ? cone->slabs[cone->n_slabs - 1]->end : 0;
}

const PcSlab *pc_cone_get_slab(const PcCone *cone, double sigma) {
  g_assert(cone->n_slabs > 0);
  int low = 0;
  int high = cone->n_slabs - 1;
  while (low < high) {
    int middle = (low + high) / 2;
    if (cone->slabs[middle]->end < sigma)
      low = middle + 1;
    else
      high = middle;
  }
  return cone->slabs[low];
}

double pc_cone_level(const PcCone *cone, double sigma, PcVec3 offset, PcPrecision precision) {
  if (sigma <= 0)
    return pc_vec3_length(offset);
  const PcSlab *slab = pc_cone_get_slab(cone, sigma);
  return slab->class->level(slab, sigma, offset, precision);
}

double pc_cone_error(const PcCone *cone, double sigma, PcVec3 offset) {
  if (sigma <= 0)
    return 0;
  const PcSlab *slab = pc_cone_get_slab(cone, sigma);
  return slab->class->error(slab, sigma, offset);
}
