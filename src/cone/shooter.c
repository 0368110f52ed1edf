#include "cone/shooter.h"

#include "cone/fan.h"

struct PcShooter {
  PcSky sky;
  PcFan *fan; /* made when it is first needed */
};

static const double LENSED_SWEEP = 1.4;

PcShooter *pc_shooter_new(const PcMetric *metric, PcEvent event) {
  return g_memdup2(&(PcShooter){pc_sky_from(metric, event)}, sizeof(PcShooter));
}

void pc_shooter_free(PcShooter *shooter) {
  g_clear_pointer(&shooter->fan, pc_fan_free);
  g_free(shooter);
}

const PcSky *pc_shooter_get_sky(const PcShooter *shooter) {
  return &shooter->sky;
}

/* Where the line would cross the cone if spacetime were flat. */
static PcImage flat_guess(const PcSky *sky, PcWorldLine *line) {
  PcImage image = {.sigma = 0};
  for (int i = 0; i < 8; i++) {
    PcLinePoint point =
        pc_world_line_sketch(line, pc_world_line_extend(line, sky->event.t - image.sigma));
    PcVec3 offset = pc_vec3_sub(point.position, sky->event.position);
    image.direction = pc_vec3_unit(offset);
    image.sigma = sky->event.t - point.t;
    image.sigma += (pc_vec3_length(offset) - image.sigma) /
                   fmax(1 + pc_vec3_dot(image.direction, point.velocity), 1e-9);
  }
  return image;
}

/* Whether the other way round the hole is sure to take longer. Without spin that holds up to half a
 * turn. A spinning hole lets light go with it some three times as fast as against it, close in. */
static bool is_surely_first(const PcSky *sky, const PcImage *image) {
  const PcHole *hole = pc_metric_get_hole(&sky->metric);
  if (hole == NULL)
    return true;
  if (hole->spin == 0)
    return image->sweep < 3;
  return image->sweep < (image->closest > 6 * hole->mass     ? 2.3
                         : image->closest > 2.5 * hole->mass ? 1
                                                             : 0);
}

static bool is_same(const PcSky *sky, const PcImage *a, const PcImage *b) {
  return pc_vec3_distance(a->direction, b->direction) < 1e-3 * sky->shadow &&
         fabs(a->sigma - b->sigma) < 1e-3 * a->sigma;
}

static int by_sigma(const void *a, const void *b) {
  double difference = ((const PcImage *)a)->sigma - ((const PcImage *)b)->sigma;
  return (difference > 0) - (difference < 0);
}

/* Aims from each of the fan's near misses. Gives the latest emission that is not `known`. */
static bool search_fan(PcShooter *shooter, PcWorldLine *line, const PcImage *known, PcImage *best) {
  const PcSky *sky = &shooter->sky;
  if (shooter->fan == NULL)
    shooter->fan = pc_fan_new(sky);
  g_autoptr(GArray) guesses = pc_fan_find_near_misses(shooter->fan, line);
  g_autoptr(GArray) hits = g_array_new(FALSE, FALSE, sizeof(PcImage));
  g_array_sort(guesses, by_sigma);
  double hopeless = INFINITY; /* a guess that is this late will not beat what has been found */
  for (guint i = 0; i < guesses->len && g_array_index(guesses, PcImage, i).sigma < hopeless; i++) {
    PcImage image = g_array_index(guesses, PcImage, i);
    if (pc_shot_aim(sky, line, true, &image) && (known == NULL || !is_same(sky, known, &image))) {
      g_array_append_val(hits, image);
      hopeless = fmin(hopeless, 1.1 * image.sigma + 5 * sky->metric.hole.mass);
    }
  }

  /* By the caustic, rough hits are too close in σ to rank, so all the close ones are finished. */
  g_array_sort(hits, by_sigma);
  bool found = false;
  for (guint i = 0; i < hits->len; i++) {
    PcImage image = g_array_index(hits, PcImage, i);
    if (found && image.sigma > best->sigma * (1 + 1e-4))
      break;
    if ((found && is_same(sky, best, &image)) || !pc_shot_aim(sky, line, false, &image) ||
        (known != NULL && is_same(sky, known, &image)))
      continue;
    if (!found || image.sigma < best->sigma)
      *best = image;
    found = true;
  }
  return found;
}

static bool find_earliest(PcShooter *shooter, PcWorldLine *line, PcImage *image) {
  const PcSky *sky = &shooter->sky;
  *image = flat_guess(sky, line);
  if (image->sigma == 0) {
    image->crossing = (PcCrossing){PC_CROSSING_FOUND, pc_world_line_at(line, sky->event.t),
                                   pc_world_line_error(line, sky->event.t)};
    return true;
  }
  if (pc_shot_aim(sky, line, true, image) && is_surely_first(sky, image) &&
      pc_shot_aim(sky, line, false, image))
    return true;
  return pc_metric_get_hole(&sky->metric) != NULL && search_fan(shooter, line, NULL, image);
}

/* Whether light can get to the event from where the line is at time t. If so, `image` is the
 * fastest. */
static bool is_in_past(PcShooter *shooter, const PcWorldLine *line, double t, PcImage *image) {
  const PcSky *sky = &shooter->sky;
  const PcHole *hole = &sky->metric.hole;
  PcVec3 place = pc_world_line_at(line, t).position;
  double gap = pc_hole_gap(hole, pc_vec3_sub(place, sky->event.position));
  if (t > sky->event.t || gap < fmin(pc_hole_gap(hole, pc_vec3(0, 0, 0)), 0))
    return false;
  /* A mere marker of the place, whose clock does not matter. */
  PcMetric flat = pc_metric_minkowski();
  g_autoptr(PcWorldLine) marker = pc_world_line_new(&flat, place, pc_vec3(0, 0, 0), PC_MOTION_HELD);
  return find_earliest(shooter, marker, image) && image->sigma < sky->event.t - t;
}

/* When a line that is inside this gap at `latest` came within it, by bisection. */
static double time_at_gap(const PcSky *sky, const PcWorldLine *line, double latest, double gap) {
  double earliest = pc_world_line_clamp(line, -INFINITY);
  for (int i = 0; i < 70; i++) {
    double t = (earliest + latest) / 2;
    PcVec3 offset = pc_vec3_sub(pc_world_line_at(line, t).position, sky->event.position);
    *(pc_hole_gap(&sky->metric.hole, offset) > gap ? &earliest : &latest) = t;
  }
  return earliest;
}

/* Long after a pulsar has fallen in, it is seen frozen closer to the horizon than the fan's rays
 * go. Its direction has stopped changing by then, and in the end its gap is too small even for a
 * double. */
static bool find_frozen(PcShooter *shooter, PcWorldLine *line, double latest, PcImage *image) {
  const PcSky *sky = &shooter->sky;
  const PcHole *hole = pc_metric_get_hole(&sky->metric);
  if (hole == NULL || pc_hole_gap(hole, pc_vec3(0, 0, 0)) <= 0 ||
      pc_hole_gap(hole, pc_vec3_sub(pc_world_line_at(line, latest).position, sky->event.position)) >
          0)
    return false;
  const double near = 2e-3 * hole->mass;
  const double nearing = time_at_gap(sky, line, latest, near);
  const double falling = time_at_gap(sky, line, latest, 0);
  if (!is_in_past(shooter, line, nearing, image))
    return false;
  double delay = sky->event.t - falling - image->sigma;
  double fraction = fmin(10 * exp(-pc_hole_surface_gravity(hole) * delay), 1);
  image->sigma = sky->event.t - falling;
  if (fraction > 1e-7 && pc_shot_aim(sky, line, false, image))
    return true;
  PcLinePoint point = pc_world_line_at(line, falling);
  image->crossing = (PcCrossing){PC_CROSSING_FOUND, point,
                                 point.clock_rate * fraction * (falling - nearing) +
                                     10 * pc_world_line_error(line, falling)};
  return true;
}

/* A line that goes on for ever both ways must cross the cone, so only one that ends can be out of
 * reach. One that ends inside the event's past may have later images, but it has no first. */
PcImage pc_shooter_find_first(PcShooter *shooter, PcWorldLine *line) {
  const double event_time = shooter->sky.event.t;
  double latest = pc_world_line_extend(line, event_time);
  PcImage image;
  if (latest < event_time && is_in_past(shooter, line, latest, &image))
    return (PcImage){.crossing = {PC_CROSSING_ENDS_INSIDE}};
  if (latest <= event_time &&
      (find_earliest(shooter, line, &image) || find_frozen(shooter, line, latest, &image)))
    return image;

  bool starts_outside = pc_world_line_find_horizon(line, 1e-3) > -INFINITY ||
                        (pc_world_line_get_end(line, PC_PAST) != PC_LINE_OPEN &&
                         !is_in_past(shooter, line, pc_world_line_clamp(line, -INFINITY), &image));
  return (PcImage){.crossing = {starts_outside ? PC_CROSSING_NEVER_ENTERS : PC_CROSSING_NO_RAY}};
}

bool pc_shooter_find_second(PcShooter *shooter, PcWorldLine *line, const PcImage *first,
                            PcImage *second) {
  return pc_metric_get_hole(&shooter->sky.metric) != NULL &&
         first->crossing.outcome == PC_CROSSING_FOUND && first->sweep > LENSED_SWEEP &&
         search_fan(shooter, line, first, second);
}
