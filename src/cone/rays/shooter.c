#include "cone/rays/shooter-private.h"

#include "cone/rays/image-search.h"

struct PcShooter {
  PcSky *sky;
  PcWavefront *wavefront; /* made when it is first needed */
  int wanted;             /* the images for which it was made */
};

PcShooter *pc_shooter_new(const PcMetric *metric, PcEvent event) {
  return g_memdup2(&(PcShooter){pc_sky_new(metric, event)}, sizeof(PcShooter));
}

void pc_shooter_free(PcShooter *shooter) {
  g_clear_pointer(&shooter->wavefront, pc_wavefront_free);
  pc_sky_free(shooter->sky);
  g_free(shooter);
}

const PcSky *pc_shooter_get_sky(const PcShooter *shooter) {
  return shooter->sky;
}

/* A fixed number is enough, because the result is only a guess. */
static const int FROZEN_ITERATIONS = 8;

/* Floors on the closing speed, which divides Newton's step. A pulsar by a hole can outrun the
 * frozen metric's light, so there an empirical floor keeps the step's sign and bounds its size.
 * Elsewhere the floor only prevents a division by zero. */
static const double MIN_CLOSING_BY_HOLE = 0.1;
static const double MIN_CLOSING = 1e-12;

PcImage pc_shooter_guess_frozen(const PcSky *sky, PcWorldLine *line) {
  const PcMetricPoint frozen = pc_metric_at(sky->metric, (PcEvent){0});
  PcImage image = {.lookback = 0};
  for (int i = 0; i < FROZEN_ITERATIONS; i++) {
    PcLinePoint point =
        pc_world_line_sketch(line, pc_world_line_extend(line, sky->event.t - image.lookback));
    image.lookback = sky->event.t - point.t;
    PcVec3 drifted = pc_vec3_along(pc_vec3_sub(point.position, sky->event.position), frozen.shift,
                                   -image.lookback);
    PcVec3 normal = pc_tensor_apply(frozen.spatial, drifted);
    double distance = sqrt(pc_vec3_dot(normal, drifted));
    if (distance == 0)
      break;
    image.direction = pc_vec3_unit(normal);
    double closing =
        frozen.lapse + pc_vec3_dot(normal, pc_vec3_add(point.velocity, frozen.shift)) / distance;
    image.lookback += (distance - frozen.lapse * image.lookback) /
                      fmax(closing, sky->hole.mass > 0 ? MIN_CLOSING_BY_HOLE : MIN_CLOSING);
  }
  return image;
}

/* An image whose ray sweeps a small enough angle round the hole, in radians, is surely the first.
 * Without spin, symmetry makes the other way round longer up to π, and this leaves a margin. */
static const double SURE_SWEEP_WITHOUT_SPIN = 3;

/* Close to a spinning hole, light goes round some three times as fast with the spin as against it.
 * So the angle depends on the ray's least radius, in units of M. These values are empirical: larger
 * angles can accept a later image, and smaller ones only cost a search from many guesses. */
static const double FAR_RADIUS = 6;
static const double NEAR_RADIUS = 2.5;
static const double SURE_SWEEP_FAR = 2.3;
static const double SURE_SWEEP_BETWEEN = 1;
static const double SURE_SWEEP_NEAR = 0.3;

/* Likewise for a binary or a table, where the ray must also clear the focus's extent by this
 * factor. */
static const double SURE_SWEEP_BY_FOCUS = 2.2;
static const double FOCUS_CLEARANCE = 1.3;

static bool is_surely_first(const PcSky *sky, const PcImage *image) {
  const PcHole *hole = pc_metric_get_hole(sky->metric);
  if (hole == NULL)
    return sky->focus.size == 0 || pc_metric_get_traits(sky->metric)->weak ||
           (image->sweep < SURE_SWEEP_BY_FOCUS &&
            image->closest > FOCUS_CLEARANCE * sky->focus.extent);
  if (hole->spin == 0)
    return image->sweep < SURE_SWEEP_WITHOUT_SPIN;
  if (image->closest > FAR_RADIUS * hole->mass)
    return image->sweep < SURE_SWEEP_FAR;
  if (image->closest > NEAR_RADIUS * hole->mass)
    return image->sweep < SURE_SWEEP_BETWEEN;
  return image->sweep < SURE_SWEEP_NEAR;
}

static bool is_clear(const PcSky *sky, const PcImage *image) {
  return pc_sky_find_obstacle(sky, image->direction, image->lookback) == PC_OBSTACLE_NONE;
}

bool pc_shooter_find_rough(PcShooter *shooter, PcWorldLine *line, PcImage *image) {
  const PcSky *sky = shooter->sky;
  *image = pc_shooter_guess_frozen(sky, line);
  const bool found = image->lookback > 0 && pc_shot_aim_at_image(sky, line, true, image);
  const bool sure = found && is_surely_first(sky, image);
  if (!found || !is_clear(sky, image))
    image->lookback = 0;
  return sure;
}

bool pc_shooter_follow(PcShooter *shooter, PcWorldLine *line, PcImage *image) {
  return pc_shot_aim_at_image(shooter->sky, line, true, image) && is_clear(shooter->sky, image);
}

/* A wavefront is kept for the next line, unless it has grown to this many rays. */
static const guint MAX_KEPT_RAYS = 20000;

/* Adds to the rough hits, and refines as many as are wanted. Near a caustic several are too close
 * in σ to rank while they are rough, so all of those are refined. Returns whether the search saw
 * all that it had to. */
static bool search_wavefront(PcShooter *shooter, PcWorldLine *line, PcImageRequest request,
                             GArray *hits, GArray *images) {
  const PcSky *sky = shooter->sky;
  const double tolerance = pc_image_search_get_tolerance(sky, request.wanted);
  if (shooter->wavefront == NULL || request.wanted > shooter->wanted ||
      pc_wavefront_count_rays(shooter->wavefront) > MAX_KEPT_RAYS) {
    g_clear_pointer(&shooter->wavefront, pc_wavefront_free);
    shooter->wavefront = pc_wavefront_new(sky, tolerance, request.wanted > 1);
    shooter->wanted = request.wanted;
  }
  const double searched = pc_image_search(sky, shooter->wavefront, line, request, hits);
  for (guint i = 0; i < hits->len; i++) {
    PcImage image = g_array_index(hits, PcImage, i);
    if ((int)images->len >= request.wanted &&
        image.lookback >
            g_array_index(images, PcImage, request.wanted - 1).lookback * (1 + PC_ROUGH_MISS))
      break;
    bool is_new = (images->len == 0 || image.lookback < searched) &&
                  pc_shot_aim_at_image(sky, line, false, &image);
    image.is_ring = g_array_index(hits, PcImage, i).is_ring;
    for (guint k = 0; k < images->len && is_new; k++) {
      PcImage *known = &g_array_index(images, PcImage, k);
      is_new = !pc_images_are_same(sky, &image, known);
      known->is_ring |= !is_new && image.is_ring;
    }
    if (is_new)
      g_array_sort(g_array_append_val(images, image), pc_image_compare_lookbacks);
  }
  g_array_set_size(images, MIN((int)images->len, request.wanted));
  /* A ring is two images that have merged, so the search's bounds hold only half as many. */
  const bool has_ring = images->len > 0 && g_array_index(images, PcImage, images->len - 1).is_ring;
  return (isinf(searched) && !has_ring) || (int)images->len == request.wanted;
}

PcFirstVerdict pc_shooter_search(PcShooter *shooter, PcWorldLine *line, double limit,
                                 PcImage *image) {
  const PcSky *sky = shooter->sky;
  *image = pc_shooter_guess_frozen(sky, line);
  if (image->lookback == 0) {
    image->crossing = (PcCrossing){PC_CROSSING_FOUND, pc_world_line_at(line, sky->event.t),
                                   pc_world_line_error(line, sky->event.t)};
    return PC_FIRST_SURE;
  }
  const PcImageRequest request = {1, .lookback = image->lookback, limit};
  g_autoptr(GArray) hits = g_array_new(FALSE, FALSE, sizeof(PcImage));
  if (pc_shot_aim_at_image(sky, line, true, image)) {
    g_array_append_val(hits, *image);
    if (is_surely_first(sky, image) && pc_shot_aim_at_image(sky, line, false, image))
      return PC_FIRST_SURE;
  }
  g_autoptr(GArray) images = g_array_new(FALSE, FALSE, sizeof(PcImage));
  search_wavefront(shooter, line, request, hits, images);
  if (images->len == 0)
    return PC_FIRST_MISSED;
  *image = g_array_index(images, PcImage, 0);
  return is_surely_first(sky, image) ? PC_FIRST_SURE : PC_FIRST_LIKELY;
}

/* A pulsar counts as lensed when its first image sweeps this many radians round the focus, a little
 * under a quarter turn. It is a choice of which later images are worth showing unasked. */
static const double LENSED_SWEEP = 1.4;

bool pc_shooter_is_lensed(const PcShooter *shooter, const PcImage *first) {
  const PcSky *sky = shooter->sky;
  return sky->focus.size > 0 && !pc_metric_get_traits(sky->metric)->weak &&
         first->crossing.outcome == PC_CROSSING_FOUND && first->sweep > LENSED_SWEEP;
}

bool pc_shooter_find_later(PcShooter *shooter, PcWorldLine *line, PcImage *first, int count,
                           GArray *images) {
  const bool seen = first->crossing.outcome == PC_CROSSING_FOUND;
  if (pc_metric_is_flat(shooter->sky->metric) || !(first->lookback > 0))
    return true;
  g_autoptr(GArray) hits = g_array_new(FALSE, FALSE, sizeof(PcImage));
  g_array_append_vals(hits, first, seen);
  g_array_append_vals(images, first, seen);
  const bool complete = search_wavefront(
      shooter, line, (PcImageRequest){count + seen, true, first->lookback, INFINITY}, hits, images);
  /* Another image may tie with the first, and be ranked before it. */
  for (guint i = 0; seen && i < images->len; i++) {
    if (i + 1 == images->len ||
        pc_images_are_same(shooter->sky, &g_array_index(images, PcImage, i), first)) {
      first->is_ring = g_array_index(images, PcImage, i).is_ring;
      g_array_remove_index(images, i);
      break;
    }
  }
  return complete;
}
