/* The weak field of the Sun and the Earth, in which a free receiver moves:
 *
 *   H = ½ (−(1 + 2U) p_t² + (1 − 2U) p·p),   U = Σ M / r.
 *
 * Inside each of them, U is that of a uniform ball. The origin is the barycentre.
 *
 * Its pulsars are read in closed form, in the gauge of a master station at the barycentre:
 *
 *   τ = t + n·x − (x² − (n·x)²) / 2D + 2 M_sun ln((|r| + n·r) / 1 au).
 *
 * Here n points to the pulsar at that time, D is its distance, and r runs from the Sun to the
 * receiver. The terms are Rømer's delay, the curvature of the wavefront, and Shapiro's delay by the
 * Sun. */
#include "base/angle.h"
#include "spacetime/metric-class.h"

#include <float.h>

typedef struct {
  PcMetric parent;
  double epoch; /* see ephemeris.h */
} SolarSystem;

/* The closed form is an expansion in the receiver's distance over the pulsar's, so these keep that
 * ratio below a tenth. */
#define MAX_RECEIVER_DISTANCE (1e4 * PC_AU)
#define MIN_PULSAR_DISTANCE (1e5 * PC_AU)

/* In the original's coordinates. */
static PcEphemeris find_ephemeris(const PcMetric *metric, double t) {
  return pc_ephemeris_at(((const SolarSystem *)metric)->epoch, metric->origin.t + t);
}

static bool covers(const PcMetric *metric, double t) {
  return pc_ephemeris_covers(((const SolarSystem *)metric)->epoch, metric->origin.t + t);
}

/* U, with its gradient in t, x, y and z. */
static double potential(const PcMetric *metric, PcEvent event, double gradient[4]) {
  static const double MASSES[] = {PC_SUN_MASS, PC_EARTH_MASS};
  static const double RADII[] = {PC_SUN_RADIUS, PC_EARTH_RADIUS};
  const PcEphemeris now = find_ephemeris(metric, event.t);
  const PcVec3 position = pc_vec3_add(metric->origin.position, event.position);
  double sum = 0;
  for (int i = 0; i < 2; i++) {
    const PcVec3 x = pc_vec3_sub(position, i == 0 ? now.sun : now.earth);
    const double r = fmax(pc_vec3_length(x), RADII[i]);
    const double pull = MASSES[i] / (r * r * r);
    sum += pull * (3 * r * r - pc_vec3_dot(x, x)) / 2;
    gradient[0] += pull * pc_vec3_dot(x, i == 0 ? now.sun_velocity : now.earth_velocity);
    for (int k = 0; k < 3; k++)
      gradient[k + 1] -= pull * x.at[k];
  }
  return sum;
}

static void sample(const PcMetric *metric, double t, PcMetricRow *row) {
  for (int i = 0; i < row->length; i++) {
    const double u =
        potential(metric, (PcEvent){t, pc_metric_row_get_position(row, i)}, (double[4]){0});
    row->lapse[i] = 1 / sqrt(1 + 2 * u);
    row->shift[0][i] = row->shift[1][i] = row->shift[2][i] = 0;
    row->inverse[PC_XX][i] = row->inverse[PC_YY][i] = row->inverse[PC_ZZ][i] = 1 - 2 * u;
    row->inverse[PC_XY][i] = row->inverse[PC_XZ][i] = row->inverse[PC_YZ][i] = 0;
  }
}

static PcFlow flow(const PcMetric *metric, PcEvent event, const double momentum[4]) {
  PcFlow flow = {0};
  const double u = potential(metric, event, flow.force);
  double size = 0;
  for (int i = 0; i < 4; i++)
    size += momentum[i] * momentum[i];
  for (int i = 0; i < 4; i++) {
    flow.velocity[i] = ((i == 0 ? -1 : 1) - 2 * u) * momentum[i];
    flow.force[i] *= size;
  }
  return flow;
}

/* The Earth's field is so much the weaker that a step may be longer beside it. */
static double get_length_scale(const PcMetric *metric, PcEvent event) {
  const PcEphemeris now = find_ephemeris(metric, event.t);
  const PcVec3 position = pc_vec3_add(metric->origin.position, event.position);
  return fmin(pc_vec3_distance(position, now.sun) + PC_SUN_RADIUS,
              4 * (pc_vec3_distance(position, now.earth) + PC_EARTH_RADIUS));
}

static PcFarReading read_pulsar(const PcMetric *metric, const PcFarPulsar *pulsar, PcEvent event) {
  const PcVec3 n = pc_far_pulsar_get_direction(pulsar, event.t);
  const PcVec3 r = pc_vec3_sub(event.position, find_ephemeris(metric, event.t).sun);
  const PcVec3 aside = pc_vec3_across(event.position, n);
  const double curvature =
      pulsar->distance > 0 ? pc_vec3_dot(aside, aside) / (2 * pulsar->distance) : 0;
  /* The floor acts only behind the Sun's disc, where a search may pass. */
  const double nearness = fmax(pc_vec3_length(r) + pc_vec3_dot(n, r), 1e-12 * PC_AU);
  const bool hidden =
      pc_vec3_length(pc_vec3_dot(n, r) < 0 ? pc_vec3_across(r, n) : r) < PC_SUN_RADIUS;
  return (PcFarReading){pc_vec3_dot(n, event.position) - curvature +
                            2 * PC_SUN_MASS * log(nearness / PC_AU),
                        DBL_EPSILON * (4 * pc_vec3_length(event.position) + PC_SUN_MASS),
                        hidden ? _("the Sun is in the way") : NULL};
}

static const PcClosedForm CLOSED_FORM = {
    .read = read_pulsar,
    .min_distance = MIN_PULSAR_DISTANCE,
    .find_ephemeris = find_ephemeris,
    .orbit_radius = PC_AU,
    .orbit_period = 365.25 * PC_DAY,
    .earth_error = 15e-6, /* ERFA gives 4.6 km as the root mean square */
    .covers = covers,
    .first_year = 1900,
    .last_year = 2100,
};

static bool check_place(const PcMetric *metric, const char *who, bool is_receiver, PcEvent event,
                        const char **blamed, GError **error) {
  if (!covers(metric, event.t))
    return PC_BLAME(blamed, "time", error,
                    "%s must lie between 1900 and 2100, where the ephemeris holds", who);
  if (pc_vec3_length(event.position) > MAX_RECEIVER_DISTANCE)
    return PC_BLAME(blamed, "position", error,
                    "%s is too far out for the pulsars' closed form; the limit is 10,000 au", who);
  return true;
}

static bool check_epoch(double epoch, GError **error) {
  return pc_ephemeris_covers(epoch, 0) ||
         PC_REFUSE(error, "the epoch must lie between 1900 and 2100, where the ephemeris holds");
}

static const PcKey EPOCH_KEY = {
    "epoch",
    PC_KEY_DATE,
    .label = N_("Epoch"),
    .help = N_("The date of t = 0, in TDB"),
    .initial = 9497 * PC_DAY, /* 2026-01-01 */
    .always_saved = true,
    .check = check_epoch,
};

static char *dup_caption(const PcSpacetime *spacetime, double t, const PcUnit units[]) {
  const double midnight =
      PC_DAY * floor((pc_spacetime_get_number(spacetime, "epoch") + t) / PC_DAY);
  return g_strdup_printf(_("The solar system on %s; readings by closed form"),
                         pc_date_print(midnight).text);
}

static PcMetric *create(const PcSpacetime *spacetime) {
  SolarSystem *self = pc_metric_alloc(&pc_solar_system_class);
  self->epoch = pc_spacetime_get_number(spacetime, "epoch");
  self->parent.traits.weak = true;
  self->parent.traits.symmetry = PC_SYMMETRY_SPHERICAL; /* as far as any picture shows */
  return &self->parent;
}

const PcMetricClass pc_solar_system_class = {
    "solar-system",
    N_("Solar system"),
    (const PcKey *const[]){&EPOCH_KEY, NULL},
    .dup_caption = dup_caption,
    .create = create,
    .size = sizeof(SolarSystem),
    .sample = sample,
    .flow = flow,
    .get_length_scale = get_length_scale,
    .check_place = check_place,
    .note =
        N_("These pulsars are too far for a grid, so the readings are a closed form.\nEach error "
           "is that of its arithmetic alone. The real Earth may be 5 km, or 15 µs, from this one."),
    .closed_form = &CLOSED_FORM,
};
