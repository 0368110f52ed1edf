#include "spacetime/metric.h"

PcMetric pc_metric_centred_on(const PcMetric *metric, PcVec3 origin) {
  PcMetric centred = *metric;
  centred.hole.centre = pc_vec3_sub(metric->hole.centre, origin);
  return centred;
}

bool pc_metric_equal(const PcMetric *a, const PcMetric *b) {
  return a->flow == b->flow && a->hole.mass == b->hole.mass && a->hole.spin == b->hole.spin &&
         pc_vec3_equal(a->hole.centre, b->hole.centre);
}

static void invert(const double m[6], double inverse[6]) {
  inverse[PC_XX] = m[PC_YY] * m[PC_ZZ] - m[PC_YZ] * m[PC_YZ];
  inverse[PC_XY] = m[PC_XZ] * m[PC_YZ] - m[PC_XY] * m[PC_ZZ];
  inverse[PC_XZ] = m[PC_XY] * m[PC_YZ] - m[PC_XZ] * m[PC_YY];
  inverse[PC_YY] = m[PC_XX] * m[PC_ZZ] - m[PC_XZ] * m[PC_XZ];
  inverse[PC_YZ] = m[PC_XY] * m[PC_XZ] - m[PC_XX] * m[PC_YZ];
  inverse[PC_ZZ] = m[PC_XX] * m[PC_YY] - m[PC_XY] * m[PC_XY];
  double determinant =
      m[PC_XX] * inverse[PC_XX] + m[PC_XY] * inverse[PC_XY] + m[PC_XZ] * inverse[PC_XZ];
  for (int i = 0; i < 6; i++)
    inverse[i] /= determinant;
}

PcMetricPoint pc_metric_at(const PcMetric *metric, PcEvent event) {
  PcMetricRow row;
  row.length = 1;
  for (int axis = 0; axis < 3; axis++)
    row.position[axis][0] = event.position.at[axis];
  pc_metric_sample(metric, event.t, &row);

  PcMetricPoint point = {.lapse = row.lapse[0],
                         .shift = pc_vec3(row.shift[0][0], row.shift[1][0], row.shift[2][0])};
  for (int i = 0; i < 6; i++)
    point.inverse[i] = row.inverse[i][0];
  invert(point.inverse, point.spatial);
  return point;
}

double pc_metric_point_clock_rate_squared(const PcMetricPoint *point, PcVec3 velocity) {
  return point->lapse * point->lapse -
         pc_tensor_square(point->spatial, pc_vec3_add(velocity, point->shift));
}

double pc_metric_point_ray_energy(const PcMetricPoint *point, PcVec3 direction) {
  return point->lapse * sqrt(pc_tensor_square(point->inverse, direction)) +
         pc_vec3_dot(point->shift, direction);
}
