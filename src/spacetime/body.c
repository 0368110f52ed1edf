#include "spacetime/body.h"

/* At this many times its mass or more, a body is filled in. Below, it keeps its hole. */
static const double WEAK_RADIUS = 1e4;

const PcKey PC_RADIUS_KEY = {
    "radius",
    PC_KEY_NUMBER,
    .label = N_("Radius"),
    .help = N_("Makes the mass an opaque body, which hides the pulsars behind it"),
    .symbol = "<i>R</i>",
    .advanced = true,
    .dimension = PC_DIMENSION_LENGTH,
    .optional = true,
};

const PcKey PC_DAY_KEY = {
    "day",
    PC_KEY_NUMBER,
    .label = N_("Day"),
    .help = N_("How long the body’s ground takes to turn once about +z"),
    .advanced = true,
    .dimension = PC_DIMENSION_TIME,
    .optional = true,
    .depends_on = "radius",
};

const PcKey PC_FLATTENING_KEY = {
    "flattening",
    PC_KEY_NUMBER,
    .optional = true,
    .depends_on = "radius",
};

/* Pictures draw a body as a ball, which would be plainly wrong for a flatter one. */
static const double MAX_FLATTENING = 0.01;

double pc_body_get_ground(const PcBody *body, PcVec3 offset) {
  if (body->flattening == 0)
    return body->radius;
  PcVec3 stretched = pc_vec3_unit(offset);
  stretched.z /= 1 - body->flattening;
  return body->radius / pc_vec3_length(stretched);
}

/* No light crosses a body, so its inside only has to be kind to a grid: the f of kerr-schild.h
 * falls smoothly to zero at the centre.
 *
 * f = (2M/R) u G(u) for u = r²/R², where G is the cubic that matches u^(−3/2) at the surface. */
static double inner_f(const PcBody *body, double u, double *slope) {
  const double e = 1 - u;
  const double g = 1 + e * (1.5 + e * (1.875 + e * 2.1875));
  const double size = 2 * body->source.mass / body->radius;
  *slope = size * (g - u * (1.5 + e * (3.75 + e * 6.5625)));
  return size * u * g;
}

static void sample(const PcMetric *metric, double t, PcMetricRow *row) {
  const PcBody *body = &metric->body;
  pc_kerr_sample(&body->source, row);
  for (int i = 0; i < row->length; i++) {
    PcVec3 x = pc_vec3_sub(pc_metric_row_get_position(row, i), body->source.centre);
    double u = pc_vec3_dot(x, x) / (body->radius * body->radius);
    if (u >= 1)
      continue;
    double slope = 0;
    const double f = inner_f(body, u, &slope);
    const PcVec3 l = pc_vec3_unit(x);
    row->lapse[i] = sqrt(1 / (1 + f));
    for (int a = 0, n = 0; a < 3; a++) {
      row->shift[a][i] = f / (1 + f) * l.at[a];
      for (int b = a; b < 3; b++)
        row->inverse[n++][i] = (a == b) - row->shift[a][i] * l.at[b];
    }
  }
}

/* H = ½ (η^ab p_a p_b − f L²), as in kerr-schild.c. */
static PcFlow flow(const PcMetric *metric, PcEvent event, const double momentum[4]) {
  const PcBody *body = &metric->body;
  const PcVec3 x = pc_vec3_sub(event.position, body->source.centre);
  const double r = pc_vec3_length(x) + 1e-30 * body->radius;
  if (r >= body->radius)
    return pc_kerr_flow(&body->source, event, momentum);
  double slope = 0;
  const double f = inner_f(body, pow(r / body->radius, 2), &slope);
  const PcVec3 p = pc_vec3(momentum[1], momentum[2], momentum[3]);
  const PcVec3 l = pc_vec3_unit(x);
  const double big_l = pc_vec3_dot(l, p) - momentum[0];
  const PcVec3 velocity = pc_vec3_along(p, l, -f * big_l);
  const PcVec3 force =
      pc_vec3_along(pc_vec3_scale(pc_vec3_along(p, l, -pc_vec3_dot(l, p)), f * big_l / r), x,
                    slope * pow(big_l / body->radius, 2));
  return (PcFlow){.velocity = {f * big_l - momentum[0], velocity.x, velocity.y, velocity.z},
                  .force = {0, force.x, force.y, force.z}};
}

static double get_orbit_speed(const PcMetric *metric, double radius) {
  return pc_kerr_get_orbit_speed(&metric->body.source, radius);
}

/* So far from the horizon, spin bends a ray too little to show. */
PcMetric *pc_metric_new_filled_body(PcBody body) {
  static const PcMetricClass CLASS = {
      .size = sizeof(PcMetric), .sample = sample, .flow = flow, .get_orbit_speed = get_orbit_speed};
  PcMetric *metric = pc_metric_alloc(&CLASS);
  metric->body = body;
  metric->traits.stationary = metric->traits.weak = true;
  metric->traits.symmetry = PC_SYMMETRY_SPHERICAL;
  return metric;
}

static PcBody read_body(const PcSpacetime *spacetime) {
  const double day = pc_spacetime_get_number(spacetime, "day");
  return (PcBody){pc_hole_kerr(pc_spacetime_get_vector(spacetime, "position"),
                               pc_spacetime_get_number(spacetime, "mass"),
                               pc_spacetime_get_number(spacetime, "spin")),
                  pc_spacetime_get_number(spacetime, "radius"), day != 0 ? 2 * G_PI / day : 0,
                  pc_spacetime_get_number(spacetime, "flattening")};
}

bool pc_body_check(const PcSpacetime *spacetime, const char **blamed, GError **error) {
  const PcBody body = read_body(spacetime);
  if (body.radius != 0 && body.radius <= 2 * body.source.mass)
    return PC_BLAME(blamed, "radius", error,
                    "a body's radius must be more than twice its mass; leave it out for a hole");
  if (!(body.flattening >= 0 && body.flattening <= MAX_FLATTENING))
    return PC_BLAME(blamed, "flattening", error, "the flattening must be from 0 to 0.01");
  if (!(fabs(body.angular_velocity) * body.radius < 1))
    return PC_BLAME(blamed, "day", error,
                    "the day is so short that the equator would outrun light");
  return true;
}

PcMetric *pc_body_create(const PcSpacetime *spacetime) {
  const PcBody body = read_body(spacetime);
  if (body.radius > 0 && body.radius >= WEAK_RADIUS * body.source.mass)
    return pc_metric_new_filled_body(body);
  PcMetric *metric = pc_metric_new_kerr(body.source);
  if (body.radius > 0)
    metric->body = body;
  return metric;
}

const char *pc_body_get_name(const PcBody *body) {
  static const struct {
    const char *name, *mass_unit;
    double kilometres;
  } KNOWN[] = {{N_("the Earth"), "Mearth", 6378}, {N_("the Sun"), "Msun", 695700}};
  const double tolerance = 0.01;
  for (size_t i = 0; i < G_N_ELEMENTS(KNOWN); i++)
    if (fabs(body->source.mass / pc_unit_find(KNOWN[i].mass_unit).size - 1) < tolerance &&
        fabs(body->radius / pc_unit_find("km").size / KNOWN[i].kilometres - 1) < tolerance)
      return _(KNOWN[i].name);
  return _("the body");
}
