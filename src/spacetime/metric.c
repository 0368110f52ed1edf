#include "spacetime/metric.h"

#include "spacetime/metric-table.h"

PcMetric pc_metric_centred_on(const PcMetric *metric, PcVec3 origin) {
  PcMetric centred = *metric;
  centred.hole.centre = pc_vec3_sub(metric->hole.centre, origin);
  centred.body.source.centre = pc_vec3_sub(metric->body.source.centre, origin);
  centred.binary.centre = pc_vec3_sub(metric->binary.centre, origin);
  centred.origin.position = pc_vec3_add(metric->origin.position, origin);
  return centred;
}

PcMetric pc_metric_seen_from(const PcMetric *metric, PcEvent origin) {
  PcMetric seen = pc_metric_centred_on(metric, origin.position);
  seen.origin.t += origin.t;
  if (metric->kind == PC_METRIC_BINARY)
    seen.binary.phase += pc_binary_angular_velocity(&metric->binary) * origin.t;
  return seen;
}

static bool holes_equal(const PcHole *a, const PcHole *b) {
  return a->mass == b->mass && a->spin == b->spin && pc_vec3_equal(a->centre, b->centre);
}

static bool binaries_equal(const PcBinary *a, const PcBinary *b) {
  return a->masses[0] == b->masses[0] && a->masses[1] == b->masses[1] &&
         a->separation == b->separation && a->phase == b->phase &&
         pc_vec3_equal(a->centre, b->centre);
}

bool pc_metric_equal(const PcMetric *a, const PcMetric *b) {
  return a->flow == b->flow && holes_equal(&a->hole, &b->hole) &&
         holes_equal(&a->body.source, &b->body.source) && a->body.radius == b->body.radius &&
         a->body.angular_velocity == b->body.angular_velocity &&
         binaries_equal(&a->binary, &b->binary) && a->table == b->table && a->epoch == b->epoch;
}

bool pc_metric_is_stationary(const PcMetric *metric) {
  return metric->kind <= PC_METRIC_WEAK_BODY ||
         (metric->table != NULL && metric->table->axes[0].count == 1);
}

double pc_tensor_invert(const double tensor[6], double inverse[6]) {
  const double *m = tensor;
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
  return determinant;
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
  pc_tensor_invert(point.inverse, point.spatial);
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
