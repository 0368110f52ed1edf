/* A spacetime, behind the two things that the rest of the program asks of it: its 3+1 fields along
 * a row of points, and Hamilton's equations at one point. G = c = 1, signature (−+++). */
#pragma once

#include "spacetime/binary.h"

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

/* An opaque ball. */
typedef struct {
  PcHole source;           /* of the field outside it */
  double radius;           /* 0 if there is no body */
  double angular_velocity; /* of its ground, about +z */
} PcBody;

typedef enum {
  PC_METRIC_FLAT,
  PC_METRIC_HOLE, /* one that stays put, perhaps within a compact body */
  PC_METRIC_WEAK_BODY,
  PC_METRIC_BINARY,
  PC_METRIC_TABLE,
  PC_METRIC_SOLAR_SYSTEM,
} PcMetricKind;

typedef struct PcMetric PcMetric;
typedef struct PcMetricTable PcMetricTable;

/* A small value: copy it freely. What its kind does not use is zero. */
struct PcMetric {
  PcMetricKind kind;
  void (*sample)(const PcMetric *metric, double t, PcMetricRow *row);
  PcFlow (*flow)(const PcMetric *metric, PcEvent event, const double momentum[4]);
  PcHole hole;
  PcBody body;
  PcBinary binary;
  const PcMetricTable *table; /* borrowed */
  double epoch;               /* see ephemeris.h */
  PcEvent origin;             /* of these coordinates, in the table's or the ephemeris's own */
  bool compared;              /* the table is interpolated to another order, to learn the error */
  bool unbounded;             /* paths go on through the body, and past the table */
};

PcMetric pc_metric_minkowski(void);

/* g_ab = η_ab + f l_a l_b in ingoing coordinates: Kerr, or Schwarzschild at zero spin. */
PcMetric pc_metric_kerr_schild(PcHole hole);

/* A compact body keeps its hole, and any other is filled in. */
PcMetric pc_metric_body(PcBody body);
PcMetric pc_metric_filled_body(PcBody body);

PcMetric pc_metric_binary(PcBinary binary);
PcMetric pc_metric_interpolated(const PcMetricTable *table);
PcMetric pc_metric_solar_system(double epoch);

/* The same spacetime, in coordinates that start at `origin`. Working relative to a nearby point
 * keeps a scene's place from costing digits. */
PcMetric pc_metric_centred_on(const PcMetric *metric, PcVec3 origin);

/* The same, with time starting there too. */
PcMetric pc_metric_seen_from(const PcMetric *metric, PcEvent origin);

bool pc_metric_equal(const PcMetric *a, const PcMetric *b);

bool pc_metric_is_stationary(const PcMetric *metric);

static inline bool pc_metric_is_flat(const PcMetric *metric) {
  return metric->kind == PC_METRIC_FLAT;
}

/* The one hole that stays put, or NULL. terrain.h speaks for every kind of metric. */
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

/* Returns the determinant. */
double pc_tensor_invert(const double tensor[6], double inverse[6]);

static inline PcVec3 pc_metric_row_get_position(const PcMetricRow *row, int i) {
  return pc_vec3(row->position[0][i], row->position[1][i], row->position[2][i]);
}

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
