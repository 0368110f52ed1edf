#include "positioning/observation.h"

#include "cone/rays/shooter.h"

#include <float.h>

/* The clock is matched to rounding. Where the steps stall first, a relative miss of ten times the
 * integrator's tolerance is accepted. The iterations are enough for bisection alone to finish. */
static const double CLOCK_GOAL = 2 * DBL_EPSILON;
static const double MAX_CLOCK_MISS = 1e-12;
static const int MAX_CLOCK_ITERATIONS = 200;

/* Solves τ(t) = tau by Newton's method, and bisects when a step leaves the bounds found so far.
 * GSL's Newton solver keeps no bounds, and its others need both before the line has been
 * followed. */
static bool find_time(PcWorldLine *line, double tau, PcLinePoint *point) {
  double earliest = -INFINITY;
  double latest = INFINITY;
  *point = pc_world_line_at(line, 0);
  for (int i = 0; i < MAX_CLOCK_ITERATIONS; i++) {
    double miss = tau - point->tau;
    if (fabs(miss) <= CLOCK_GOAL * fabs(tau))
      return true;
    if (miss < 0)
      latest = point->t;
    else
      earliest = point->t;
    double t = point->t + miss / point->clock_rate;
    if (!(t > earliest && t < latest))
      t = (earliest + latest) / 2;
    t = isfinite(t) ? pc_world_line_extend(line, t) : point->t;
    if (t == point->t)
      break;
    *point = pc_world_line_at(line, t);
  }
  return fabs(tau - point->tau) <= MAX_CLOCK_MISS * fabs(tau);
}

bool pc_observation_from_reading(PcWorldLine *line, PcGauge gauge, double reading,
                                 double standard_error, PcObservation *observation) {
  PcLinePoint point;
  bool found = find_time(line, (reading - gauge.offset) / gauge.rate, &point);
  *observation = (PcObservation){
      {point.t, point.position}, point.velocity, gauge.rate * point.clock_rate, standard_error};
  return found;
}

PcObservation pc_observation_from_afar(PcFarPulsar pulsar, PcGauge gauge, double reading,
                                       double standard_error, double range) {
  return (PcObservation){
      {(reading - gauge.offset) / gauge.rate - range, pc_vec3_scale(pulsar.direction, range)},
      .reading_rate = gauge.rate,
      standard_error,
      pulsar};
}

static void find_far_paths(const PcMetric *metric, const PcObservation *observations, int count,
                           PcVec3 place, PcPath *paths) {
  const double range = pc_vec3_length(observations[0].emission.position);
  const double arrival =
      observations[0].emission.t + range - pc_vec3_dot(observations[0].far.direction, place);
  const PcClosedForm *form = pc_metric_get_closed_form(metric);
  for (int i = 0; i < count; i++) {
    const PcVec3 direction = pc_far_pulsar_look(&observations[i].far, place);
    paths[i] =
        (PcPath){range - form->read(metric, &observations[i].far, (PcEvent){arrival, place}).lead,
                 pc_vec3_scale(direction, -1), direction, observations[i].reading_rate};
  }
}

/* All in units of M. They keep the delay finite at the hole's centre, on and inside the horizon,
 * and on the axis behind the hole. They are empirical, and shape only the initial guesses for rays
 * and the map's approximate test for two solutions. */
static const double CENTRE_OFFSET = 1e-3;
static const double MIN_GAP = 0.05;
static const double AXIS_SOFTENING = 0.5;

/* How much longer than its straight length L light takes from the radius r₁ to r₂, in seconds:
 *
 *   2M ln((r₁ + r₂ + L) / (r₁ + r₂ − L)) − M n·(r̂₂ − r̂₁) + 2M ln(r₂ / r₁),
 *
 * where n is its direction. The first two terms are Shapiro's delay in Schwarzschild's coordinates,
 * and the last changes their t to ours. It is of first order in M/r and ignores spin. Radii in the
 * logarithms are measured from the horizon, which makes it exact for radial light. */
static double rough_delay(const PcHole *hole, PcVec3 from, PcVec3 to) {
  const double mass = hole->mass;
  double start = pc_vec3_distance(from, hole->centre);
  double end = pc_vec3_distance(to, hole->centre) + CENTRE_OFFSET * mass;
  double length = pc_vec3_distance(from, to);
  double start_gap = fmax(start - 2 * mass, MIN_GAP * mass);
  double end_gap = fmax(end - 2 * mass, MIN_GAP * mass);
  double directness =
      fmin((start + end - length) / (2 * fmin(start, end)), 1); /* 0 behind, 1 if radial */
  double outer = 2 * fmax(start_gap, end_gap) + (1 - directness) * 2 * fmin(start, end);
  double inner =
      2 * fmin(start_gap, end_gap) * directness + AXIS_SOFTENING * mass * (1 - directness);
  PcVec3 along = pc_vec3_unit(pc_vec3_sub(to, from));
  double turn = pc_vec3_dot(along, pc_vec3_sub(pc_vec3_unit(pc_vec3_sub(to, hole->centre)),
                                               pc_vec3_unit(pc_vec3_sub(from, hole->centre))));
  return mass * (2 * log(outer / inner * end_gap / start_gap) - turn);
}

/* The step of the forward difference, over the distance from the hole. It gives six digits, which
 * is more than the model has. */
static const double GRADIENT_STEP = 1e-6;

static PcPath rough_path(const PcHole *hole, const PcObservation *observation, PcVec3 place) {
  const PcVec3 source = observation->emission.position;
  PcVec3 direction = pc_vec3_unit(pc_vec3_sub(source, place));
  PcPath path = {pc_vec3_distance(source, place), pc_vec3_scale(direction, -1), direction,
                 observation->reading_rate / (1 + pc_vec3_dot(observation->velocity, direction))};
  if (hole == NULL)
    return path;
  const double delay = rough_delay(hole, source, place);
  const double step = GRADIENT_STEP * (pc_vec3_distance(place, hole->centre) + hole->mass);
  path.travel += delay;
  for (int i = 0; i < 3; i++)
    path.gradient.at[i] +=
        (rough_delay(hole, source, pc_vec3_along(place, pc_vec3_axis(i), step)) - delay) / step;
  return path;
}

/* A ray's covector k gives the gradient at each of its ends. The ray is aimed at a marker, and
 * `rate` is that of the marker's time of emission with the arrival's. Where the metric changes, the
 * marker moves as the pulsar does: a fixed place may be faster than light, and be seen twice. */
static bool ray_path(PcShooter *shooter, bool rough, const PcObservation *observation,
                     const PcPath *hint, PcPath *path, double *rate) {
  const PcSky *sky = pc_shooter_get_sky(shooter);
  g_autoptr(PcWorldLine) marker =
      pc_metric_get_traits(sky->metric)->stationary
          ? pc_world_line_new_marker(observation->emission.position)
          : pc_world_line_new_moving_marker(observation->emission, observation->velocity);
  PcImage image = hint != NULL ? (PcImage){hint->direction, hint->travel} : (PcImage){0};
  if (hint != NULL) {
    if (!pc_shot_aim(sky, marker, rough, &image))
      return false;
  } else if (!rough || !pc_shooter_find_rough(shooter, marker, &image) || image.lookback == 0) {
    image = pc_shooter_find_unhindered(shooter, marker);
    if (image.crossing.outcome != PC_CROSSING_FOUND)
      return false;
  }
  const PcMetricPoint point = pc_metric_at(sky->metric, (PcEvent){0});
  const double energy = pc_metric_point_ray_energy(&point, image.direction);
  *rate = (image.lookback > 0 ? energy / image.source_energy : 1) /
          (1 + pc_vec3_dot(observation->velocity, image.source_gradient));
  *path = (PcPath){image.lookback, pc_vec3_scale(image.direction, -1 / energy), image.direction,
                   *rate * observation->reading_rate};
  return isfinite(pc_vec3_length(path->gradient) + path->doppler);
}

/* The closed form leaves out terms of the order of (M/R)², times a few for a distant source. From
 * this radius R on, in units of the mass M, they are lost in rounding. The Earth's is 1.4e9. */
static const double MIN_CLOSED_FORM_RADIUS = 1e9;

bool pc_paths_have_closed_form(const PcMetric *metric) {
  const PcBody *body = pc_metric_get_body(metric);
  return pc_metric_is_flat(metric) ||
         (body != NULL && body->radius >= MIN_CLOSED_FORM_RADIUS * body->source.mass);
}

double pc_path_model_get_precision(const PcMetric *metric, PcPathModel model) {
  return fmax(pc_metric_get_traits(metric)->tolerance,
              model == PC_MODEL_ROUGH_RAYS ? PC_ROUGH_GOAL : 0);
}

/* Newton's method squares the error, so a correction below this times √tolerance leaves one of
 * about a tenth of the tolerance. The iterations run out only if it is not converging. */
static const double ARRIVAL_GOAL = 0.3;
static const int MAX_ARRIVAL_ITERATIONS = 12;

/* Where the metric changes, the path depends on when the light arrives. Newton's method finds the
 * arrival whose ray left at the emission's time. */
static bool changing_path(const PcMetric *metric, bool rough, const PcObservation *observation,
                          PcEvent guess, const PcPath *hint, PcPath *path) {
  const PcVec3 place = guess.position;
  double travel = hint != NULL ? hint->travel : guess.t - observation->emission.t;
  for (int i = 0; i < MAX_ARRIVAL_ITERATIONS; i++) {
    g_autoptr(PcShooter) shooter =
        pc_shooter_new(metric, (PcEvent){observation->emission.t + travel, place});
    double rate = 1;
    if (!ray_path(shooter, rough, observation, i > 0 ? path : hint, path, &rate))
      return false;
    const double change = (path->travel - travel) / rate;
    travel = fmax(travel + change, travel / 2);
    path->travel = travel;
    if (fabs(change) <=
        ARRIVAL_GOAL *
            sqrt(pc_path_model_get_precision(metric, rough ? PC_MODEL_ROUGH_RAYS : PC_MODEL_RAYS)) *
            travel)
      return true;
  }
  return false;
}

/* In cells. Noise may put a receiver at the domain's edge a little past it. */
static const double DOMAIN_SLACK = 1;

/* Whether a receiver could be at this event: within the domain, and outside every hole's core. */
static bool can_hold(const PcMetric *metric, PcEvent event) {
  PcHole holes[PC_MAX_HOLES];
  for (int i = pc_metric_find_holes(metric, event.t, holes); i-- > 0;)
    if (!(pc_hole_radius_at(&holes[i], event.position) > pc_hole_core(&holes[i])))
      return false;
  return pc_metric_contains(metric, event, DOMAIN_SLACK);
}

bool pc_paths_find(const PcMetric *metric, PcPathModel model, const PcObservation *observations,
                   int count, PcVec3 place, const PcPath *hints, PcPath *paths) {
  if (pc_metric_get_closed_form(metric) != NULL) {
    find_far_paths(metric, observations, count, place, paths);
    return true;
  }
  if (pc_paths_have_closed_form(metric) || model == PC_MODEL_ROUGH) {
    const PcBody *body = pc_metric_get_body(metric);
    const PcHole *mass =
        body != NULL && body->source.mass > 0 ? &body->source : pc_metric_get_hole(metric);
    for (int i = 0; i < count; i++)
      paths[i] = rough_path(mass, &observations[i], place);
    return true;
  }
  const bool rough = model == PC_MODEL_ROUGH_RAYS;
  bool found = can_hold(metric, (PcEvent){observations[0].emission.t, place});
  /* At a solution all the light arrives together, so the latest straight arrival is a guess for
   * each. */
  PcEvent guess = {-INFINITY, place};
  for (int i = 0; i < count; i++)
    guess.t = fmax(guess.t, observations[i].emission.t +
                                pc_vec3_distance(observations[i].emission.position, place));
  g_autoptr(PcShooter) shooter = pc_shooter_new(metric, (PcEvent){0, place});
  for (int i = 0; i < count && found; i++) {
    const PcPath *hint = hints != NULL ? &hints[i] : NULL;
    found = pc_metric_get_traits(metric)->stationary
                ? ray_path(shooter, rough, &observations[i], hint, &paths[i], &(double){0})
                : changing_path(metric, rough, &observations[i], guess, hint, &paths[i]);
  }
  return found;
}
