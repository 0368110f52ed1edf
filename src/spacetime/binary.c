/* An approximate spacetime, which does not solve Einstein's equations. Each hole adds the
 * Kerr-Schild term that it would have alone, boosted to its velocity of the moment:
 *
 *   g^ab = η^ab − Σ w_i l_i^a l_i^b,   w_1 = f_1 / (1 + 2 f_2²),   f = 2m / r,
 *
 * with r measured in the hole's rest frame. The denominator fades each hole's term near the other,
 * where the plain sum would lose its signature. */
#include "spacetime/metric.h"
#include "spacetime/vectorise.h"

/* Keeps the fields finite at a singularity; in units of m². */
static const double SOFTENING = 1e-12;

double pc_binary_angular_velocity(const PcBinary *binary) {
  return sqrt((binary->masses[0] + binary->masses[1]) / binary->separation) / binary->separation;
}

double pc_binary_orbit_radius(const PcBinary *binary, int index) {
  return binary->separation * binary->masses[1 - index] / (binary->masses[0] + binary->masses[1]);
}

void pc_binary_find_holes(const PcBinary *binary, double t, PcHole holes[2]) {
  const double angle = binary->phase + pc_binary_angular_velocity(binary) * t;
  const PcVec3 direction = pc_vec3(cos(angle), sin(angle), 0);
  for (int i = 0; i < 2; i++)
    holes[i] = (PcHole){pc_vec3_along(binary->centre, direction,
                                      (i == 0 ? 1 : -1) * pc_binary_orbit_radius(binary, i)),
                        binary->masses[i]};
}

typedef struct {
  double x, y, z, mass;
  double vx, vy, gamma;
  double stretch; /* γ² / (γ + 1) */
} Source;

static void find_sources(const PcMetric *metric, double t, Source sources[2]) {
  const double turning = pc_binary_angular_velocity(&metric->binary);
  PcHole holes[2];
  pc_binary_find_holes(&metric->binary, t, holes);
  for (int i = 0; i < 2; i++) {
    const PcVec3 at = holes[i].centre;
    const PcVec3 arm = pc_vec3_sub(at, metric->binary.centre);
    const double gamma = 1 / sqrt(1 - turning * turning * pc_vec3_dot(arm, arm));
    sources[i] = (Source){at.x,
                          at.y,
                          at.z,
                          holes[i].mass,
                          -turning * arm.y,
                          turning * arm.x,
                          gamma,
                          gamma * gamma / (gamma + 1)};
  }
}

/* One hole's term at one point: n and 1/r in its rest frame, f, and l^a. */
typedef struct {
  double nx, ny, nz, over_r, f;
  double lt, lx, ly;
} Term;

PC_INLINE Term term_at(Source source, double x, double y, double z) {
  double dx = x - source.x;
  double dy = y - source.y;
  const double dz = z - source.z;
  const double along = source.stretch * (dx * source.vx + dy * source.vy);
  dx += along * source.vx;
  dy += along * source.vy;
  const double over_r =
      1 / sqrt(dx * dx + dy * dy + dz * dz + SOFTENING * source.mass * source.mass);
  const double ahead = (dx * source.vx + dy * source.vy) * over_r;
  const double carried = source.stretch * ahead - source.gamma;
  return (Term){dx * over_r,
                dy * over_r,
                dz * over_r,
                over_r,
                2 * source.mass * over_r,
                source.gamma * (ahead - 1),
                dx * over_r + carried * source.vx,
                dy * over_r + carried * source.vy};
}

PC_VECTORISED static void sample(const PcMetric *metric, double t, PcMetricRow *row) {
  Source sources[2];
  find_sources(metric, t, sources);
  const Source first = sources[0];
  const Source second = sources[1];
  for (int i = 0; i < row->length; i++) {
    const Term a = term_at(first, row->position[0][i], row->position[1][i], row->position[2][i]);
    const Term b = term_at(second, row->position[0][i], row->position[1][i], row->position[2][i]);
    const double wa = a.f / (1 + 2 * b.f * b.f);
    const double wb = b.f / (1 + 2 * a.f * a.f);
    const double lapse_squared = 1 / (1 + wa * a.lt * a.lt + wb * b.lt * b.lt);
    const double gx = -wa * a.lt * a.lx - wb * b.lt * b.lx; /* g^ti */
    const double gy = -wa * a.lt * a.ly - wb * b.lt * b.ly;
    const double gz = -wa * a.lt * a.nz - wb * b.lt * b.nz;
    row->lapse[i] = sqrt(lapse_squared);
    row->shift[0][i] = lapse_squared * gx;
    row->shift[1][i] = lapse_squared * gy;
    row->shift[2][i] = lapse_squared * gz;
    row->inverse[PC_XX][i] = 1 + lapse_squared * gx * gx - wa * a.lx * a.lx - wb * b.lx * b.lx;
    row->inverse[PC_XY][i] = lapse_squared * gx * gy - wa * a.lx * a.ly - wb * b.lx * b.ly;
    row->inverse[PC_XZ][i] = lapse_squared * gx * gz - wa * a.lx * a.nz - wb * b.lx * b.nz;
    row->inverse[PC_YY][i] = 1 + lapse_squared * gy * gy - wa * a.ly * a.ly - wb * b.ly * b.ly;
    row->inverse[PC_YZ][i] = lapse_squared * gy * gz - wa * a.ly * a.nz - wb * b.ly * b.nz;
    row->inverse[PC_ZZ][i] = 1 + lapse_squared * gz * gz - wa * a.nz * a.nz - wb * b.nz * b.nz;
  }
}

static PcFlow flow(const PcMetric *metric, PcEvent event, const double momentum[4]) {
  const PcVec3 p = pc_vec3(momentum[1], momentum[2], momentum[3]);
  Source sources[2];
  Term terms[2];
  double big_l[2];
  double fade[2]; /* w / f */
  find_sources(metric, event.t, sources);
  for (int i = 0; i < 2; i++) {
    terms[i] = term_at(sources[i], event.position.x, event.position.y, event.position.z);
    big_l[i] =
        terms[i].lt * momentum[0] + terms[i].lx * p.x + terms[i].ly * p.y + terms[i].nz * p.z;
    fade[1 - i] = 1 / (1 + 2 * terms[i].f * terms[i].f);
  }

  double rate = -momentum[0];
  PcVec3 velocity = p;
  PcVec3 force = pc_vec3(0, 0, 0);
  for (int i = 0; i < 2; i++) {
    const Term *term = &terms[i];
    const double pull = term->f * fade[i] * big_l[i];
    rate -= pull * term->lt;
    velocity = pc_vec3_along(velocity, pc_vec3(term->lx, term->ly, term->nz), -pull);

    /* The gradient of ½ Σ w L² in this hole's rest frame, which is then boosted back. */
    const PcVec3 v = pc_vec3(sources[i].vx, sources[i].vy, 0);
    const PcVec3 n = pc_vec3(term->nx, term->ny, term->nz);
    const PcVec3 at_rest = pc_vec3_along(
        p, v, sources[i].stretch * pc_vec3_dot(v, p) + sources[i].gamma * momentum[0]);
    const double by_f = fade[i] * big_l[i] * big_l[i] / 2 -
                        2 * term->f * terms[1 - i].f * pow(fade[1 - i] * big_l[1 - i], 2);
    const PcVec3 gradient =
        pc_vec3_scale(pc_vec3_along(pc_vec3_scale(at_rest, pull), n,
                                    -pull * pc_vec3_dot(n, at_rest) - by_f * term->f),
                      term->over_r);
    force = pc_vec3_add(force,
                        pc_vec3_along(gradient, v, sources[i].stretch * pc_vec3_dot(v, gradient)));
  }

  /* The pair turns rigidly, so p_t + Ω J is conserved. */
  const PcVec3 arm = pc_vec3_sub(event.position, metric->binary.centre);
  const double torque = pc_vec3_cross(velocity, p).z + pc_vec3_cross(arm, force).z;
  return (PcFlow){
      {rate, velocity.x, velocity.y, velocity.z},
      {-pc_binary_angular_velocity(&metric->binary) * torque, force.x, force.y, force.z}};
}

PcMetric pc_metric_binary(PcBinary binary) {
  if (binary.masses[0] == 0 || binary.masses[1] == 0)
    return pc_metric_kerr_schild((PcHole){binary.centre, binary.masses[0] + binary.masses[1]});
  return (PcMetric){PC_METRIC_BINARY, sample, flow, .binary = binary};
}
