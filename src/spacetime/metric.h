/* A spacetime, behind the two things that the rest of the program asks of it: its 3+1 fields along
 * a row of points, and Hamilton's equations at one point. G = c = 1, signature (−+++). */
#pragma once

#include "spacetime/hole.h"

enum {
  PC_ROW_CAPACITY = 128
};

/* The order in which a symmetric 3×3 tensor is stored. */
enum {
  PC_XX,
  PC_XY,
  PC_XZ,
  PC_YY,
  PC_YZ,
  PC_ZZ
};

/* The caller fills `length` and `position`; pc_metric_sample() fills the rest. */
typedef struct {
  _Alignas(64) double position[3][PC_ROW_CAPACITY];
  double lapse[PC_ROW_CAPACITY];      /* α */
  double shift[3][PC_ROW_CAPACITY];   /* β^i */
  double inverse[6][PC_ROW_CAPACITY]; /* γ^ij */
  int length;
} PcMetricRow;

/* The same fields at one point, with the three-metric itself. */
typedef struct {
  double lapse;
  PcVec3 shift;
  double inverse[6]; /* γ^ij */
  double spatial[6]; /* γ_ij */
} PcMetricPoint;

/* Hamilton's equations for H = ½ g^ab p_a p_b. Index 0 is time. */
typedef struct {
  double velocity[4]; /* dx^a/dλ = g^ab p_b */
  double force[4];    /* dp_a/dλ = −½ ∂_a g^bc p_b p_c */
} PcFlow;

typedef struct PcMetric PcMetric;

/* A small value: copy it freely. */
struct PcMetric {
  void (*sample)(const PcMetric *metric, double t, PcMetricRow *row);
  PcFlow (*flow)(const PcMetric *metric, PcEvent event, const double momentum[4]);
  PcHole hole;
};

PcMetric pc_metric_minkowski(void);

/* g_ab = η_ab + f l_a l_b in ingoing coordinates: Kerr, or Schwarzschild at zero spin. */
PcMetric pc_metric_kerr_schild(PcHole hole);

/* The same spacetime, in coordinates that start at `origin`. Working relative to a nearby point
 * keeps a scene's place from costing digits. */
PcMetric pc_metric_centred_on(const PcMetric *metric, PcVec3 origin);

bool pc_metric_equal(const PcMetric *a, const PcMetric *b);

bool pc_metric_is_flat(const PcMetric *metric);

/* The region that grids and paths must treat with care, or NULL when there is none. */
static inline const PcHole *pc_metric_get_hole(const PcMetric *metric) {
  return metric->hole.mass > 0 ? &metric->hole : NULL;
}

static inline void pc_metric_sample(const PcMetric *metric, double t, PcMetricRow *row) {
  metric->sample(metric, t, row);
}

static inline PcFlow pc_metric_flow(const PcMetric *metric, PcEvent event,
                                    const double momentum[4]) {
  return metric->flow(metric, event, momentum);
}

PcMetricPoint pc_metric_at(const PcMetric *metric, PcEvent event);

/* (dτ/dt)² of a clock with the coordinate velocity dx/dt; positive only below the speed of light.
 */
double pc_metric_point_clock_rate_squared(const PcMetricPoint *point, PcVec3 velocity);

/* −p_t = α |d|_γ + β·d, for the ray with p_i = −d_i. */
double pc_metric_point_ray_energy(const PcMetricPoint *point, PcVec3 direction);

/* T_ij v^j for a symmetric tensor. */
static inline PcVec3 pc_tensor_apply(const double tensor[6], PcVec3 v) {
  return pc_vec3(tensor[PC_XX] * v.x + tensor[PC_XY] * v.y + tensor[PC_XZ] * v.z,
                 tensor[PC_XY] * v.x + tensor[PC_YY] * v.y + tensor[PC_YZ] * v.z,
                 tensor[PC_XZ] * v.x + tensor[PC_YZ] * v.y + tensor[PC_ZZ] * v.z);
}

/* T_ij v^i v^j */
static inline double pc_tensor_square(const double tensor[6], PcVec3 v) {
  return pc_vec3_dot(v, pc_tensor_apply(tensor, v));
}

/* γ^ij p_i p_j at point i of a row. */
static inline double pc_metric_row_square(const PcMetricRow *row, int i, double px, double py,
                                          double pz) {
  return px * (row->inverse[PC_XX][i] * px +
               2 * (row->inverse[PC_XY][i] * py + row->inverse[PC_XZ][i] * pz)) +
         py * (row->inverse[PC_YY][i] * py + 2 * row->inverse[PC_YZ][i] * pz) +
         pz * row->inverse[PC_ZZ][i] * pz;
}

/* β^i p_i at point i of a row. */
static inline double pc_metric_row_drift(const PcMetricRow *row, int i, double px, double py,
                                         double pz) {
  return row->shift[0][i] * px + row->shift[1][i] * py + row->shift[2][i] * pz;
}
