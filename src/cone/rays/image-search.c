#include "cone/rays/image-search.h"

#include <gio/gio.h>

/* A stretch of a tube that is still to be looked at. */
typedef struct {
  double soonest; /* a bound on the σ of any image in it */
  PcTube *tube;
  double from, to;
  int splits; /* that were made to close in on the line; 0 for a tube that the front itself needs */
} Stretch;

typedef struct {
  const PcSky *sky;
  PcWavefront *wavefront;
  PcWorldLine *line;
  PcImageRequest request;
  GArray *images;
  double limit; /* of σ */
  GSequence *stretches;
} Search;

/* Two hits are one image if they agree to this fraction of the shadow's radius and of σ. It is ten
 * times the miss that a rough hit may have. Images that differ by a turn round a far hole agree in
 * both, and are told apart by their sweeps, in radians. */
static const double SAME_IMAGE = 1e-3;
static const double SAME_SWEEP = 1;

/* Beside a caustic Newton's method stalls, with an error above this fraction of σ, anywhere on an
 * arc of the ring. Hits that are so near on it, in radii of the shadow, and agree in σ, are one
 * image. */
static const double STALLED_ERROR = 1e-10;
static const double SAME_ARC = 0.7;

static double get_time_error(const PcImage *image) {
  const PcCrossing *crossing = &image->crossing;
  return crossing->outcome == PC_CROSSING_FOUND ? crossing->tau_error / crossing->point.clock_rate
                                                : 0;
}

/* Whether two exact hits agree in σ, within their errors or that of a stalled hit. */
static bool are_tied(const PcImage *a, const PcImage *b) {
  return fabs(a->lookback - b->lookback) <
             get_time_error(a) + get_time_error(b) + STALLED_ERROR * a->lookback &&
         fabs(a->sweep - b->sweep) < SAME_SWEEP;
}

bool pc_images_are_same(const PcSky *sky, const PcImage *a, const PcImage *b) {
  if ((a->is_ring || b->is_ring) && are_tied(a, b))
    return true;
  const double apart = pc_vec3_distance(a->direction, b->direction) / sky->shadow;
  const double delay = fabs(a->lookback - b->lookback);
  const double error = get_time_error(a) + get_time_error(b);
  return fabs(a->sweep - b->sweep) < SAME_SWEEP &&
         ((apart < SAME_IMAGE && delay < SAME_IMAGE * a->lookback) ||
          (apart < SAME_ARC && delay < error && error > STALLED_ERROR * a->lookback));
}

int pc_image_compare_lookbacks(const void *a, const void *b) {
  const double difference = ((const PcImage *)a)->lookback - ((const PcImage *)b)->lookback;
  return (difference > 0) - (difference < 0);
}

/* Each further image lies about e^−π times as near to the shadow's edge as the last, and a ray's
 * error must stay well below that. It must also be a small part of a far hole's shadow. */
static const double FIRST_TOLERANCE = 1e-6;
static const double TOLERANCE_OVER_DISTANCE = 1e-2;
static const double TOLERANCE_PER_SHADOW = 10;

double pc_image_search_get_tolerance(const PcSky *sky, int wanted) {
  return fmin(FIRST_TOLERANCE, TOLERANCE_OVER_DISTANCE * exp(-G_PI * wanted)) *
         fmin(TOLERANCE_PER_SHADOW * sky->shadow, 1);
}

/* How the line lies to a tube's section. */
typedef struct {
  PcTubeSection section;
  double weights[4]; /* of the corners, at the section's point nearest to the line */
  double distance;   /* from that point */
  double height;     /* of the line above the front, which is negative once that has passed it */
  double soonest;
  bool pierced; /* the nearest point is not on a side */
} Approach;

/* The section is taken as two triangles. This looks at the one that starts with this corner. */
static void approach_triangle(Approach *approach, int first, PcVec3 point) {
  const PcVec3 *places = approach->section.places + first;
  const PcVec3 normal =
      pc_vec3_cross(pc_vec3_sub(places[1], places[0]), pc_vec3_sub(places[2], places[0]));
  double weights[3];
  bool pierced = true;
  for (int i = 0; i < 3; i++) {
    weights[i] = pc_vec3_dot(normal, pc_vec3_cross(pc_vec3_sub(places[(i + 1) % 3], point),
                                                   pc_vec3_sub(places[(i + 2) % 3], point))) /
                 pc_vec3_dot(normal, normal);
    pierced &= weights[i] >= 0;
  }
  for (int i = 0; i < (pierced ? 1 : 3); i++) {
    if (!pierced) {
      const PcVec3 side = pc_vec3_sub(places[(i + 1) % 3], places[i]);
      const double along =
          pc_vec3_dot(pc_vec3_sub(point, places[i]), side) / pc_vec3_dot(side, side);
      weights[(i + 1) % 3] = along > 0 ? MIN(along, 1) : 0;
      weights[i] = 1 - weights[(i + 1) % 3];
      weights[(i + 2) % 3] = 0;
    }
    PcVec3 miss = point;
    for (int k = 0; k < 3; k++)
      miss = pc_vec3_along(miss, places[k], -weights[k]);
    if (pc_vec3_length(miss) < approach->distance) {
      approach->distance = pc_vec3_length(miss);
      approach->pierced = pierced;
      memset(approach->weights, 0, sizeof approach->weights);
      memcpy(approach->weights + first, weights, sizeof weights);
    }
  }
}

/* In the section's size. The line counts as near within NEAR of it, which allows for the bulge of
 * the front. It counts as passed below PASSED_HEIGHT, since a front that creeps onto a horizon may
 * never be seen to get past a line that is close above that. */
static const double NEAR = 0.3;
static const double PASSED_HEIGHT = 4e-3;

/* Where no bound on light's speed is known, it is taken to stay below this multiple of its own. */
static const double SPEED_MARGIN = 1.5;

/* The height is the mean of the corners' own, each along a normal half way from that corner's to
 * the nearest point's. That is exact for a sphere. */
static Approach approach_at(const Search *search, const PcTube *tube, double lookback) {
  const PcSky *sky = search->sky;
  Approach approach = {pc_wavefront_cut(search->wavefront, tube, lookback), .distance = INFINITY};
  const PcTubeSection *section = &approach.section;
  const PcLinePoint pulsar = pc_world_line_sketch(
      search->line, pc_world_line_extend(search->line, sky->event.t - lookback));
  const PcVec3 point = pc_vec3_sub(pulsar.position, sky->event.position);
  for (int first = 0; first < 2; first++)
    approach_triangle(&approach, first, point);
  PcVec3 normal = pc_vec3(0, 0, 0);
  for (int i = 0; i < 4; i++)
    normal = pc_vec3_along(normal, section->normals[i], approach.weights[i]);
  approach.height = -PASSED_HEIGHT * section->size;
  for (int i = 0; i < 4; i++)
    approach.height += approach.weights[i] *
                       pc_vec3_dot(pc_vec3_sub(point, section->places[i]),
                                   pc_vec3_mix(section->normals[i], pc_vec3_unit(normal), 0.5));
  const double bound = pc_metric_get_traits(sky->metric)->max_light_speed;
  const double light =
      isfinite(bound) ? fmax(section->speed, 1) : SPEED_MARGIN * fmax(section->speed, 1);
  approach.soonest = lookback + fmax(approach.distance - NEAR * section->size, 0) /
                                    (light + pc_vec3_length(pulsar.velocity));
  return approach;
}

static int by_soonest(const void *a, const void *b, void *data) {
  const double difference = ((const Stretch *)a)->soonest - ((const Stretch *)b)->soonest;
  return (difference > 0) - (difference < 0);
}

static void add_stretch(const Search *search, Stretch stretch) {
  g_sequence_insert_sorted(search->stretches, g_memdup2(&stretch, sizeof stretch), by_soonest,
                           NULL);
}

static void add_halves(const Search *search, const PcTube *tube, Stretch stretch) {
  for (int i = 0; i < 2 && tube->halves[i] != NULL; i++) {
    stretch.tube = tube->halves[i];
    add_stretch(search, stretch);
  }
}

/* Whether a direction is in a tube's cell on the sky, or within `margin` of its size outside. */
static bool holds(const PcTube *tube, PcSkyAngles angles, double margin) {
  const PcSkyAngles low = tube->corners[0]->angles;
  const PcSkyAngles high = tube->corners[3]->angles;
  return fabs(angles.polar_angle - (low.polar_angle + high.polar_angle) / 2) <=
             (0.5 + margin) * (high.polar_angle - low.polar_angle) &&
         fabs(remainder(angles.azimuth - (low.azimuth + high.azimuth) / 2, 2 * G_PI)) <=
             (0.5 + margin) * (high.azimuth - low.azimuth);
}

static bool holds_known_image(const Search *search, const Stretch *stretch, double margin) {
  for (guint i = 0; i < search->images->len; i++) {
    const PcImage *image = &g_array_index(search->images, PcImage, i);
    if (image->lookback > stretch->from && image->lookback < stretch->to &&
        holds(stretch->tube, pc_wavefront_get_angles(search->wavefront, image->direction), margin))
      return true;
  }
  return false;
}

/* On a caustic a whole ring of rays hits at one σ. So many rough hits on it are enough. */
static const int RING_IMAGES = 12;

static bool has_ring(const Search *search, const Stretch *stretch) {
  for (int i = 0; i < (int)search->images->len; i++) {
    const PcImage *first = &g_array_index(search->images, PcImage, i);
    if (first->lookback > stretch->from && first->lookback < stretch->to &&
        (first->is_ring || (i + RING_IMAGES <= (int)search->images->len &&
                            first[RING_IMAGES - 1].lookback - first->lookback <
                                PC_ROUGH_MISS * search->sky->focus.size)))
      return true;
  }
  return false;
}

static void narrow_limit(Search *search) {
  if ((int)search->images->len >= search->request.wanted)
    search->limit = fmin(
        search->limit, g_array_index(search->images, PcImage, search->request.wanted - 1).lookback);
}

/* In radians about the focus. They are no simple fractions of a turn, so that images which tie only
 * by a mirror's symmetry, as they do about a spinning hole's equator, are not taken for a ring. */
static const double RING_TURNS[] = {1, 2.3};
static const double TURN_SLACK = 0.2;

/* Only a source within this fraction of σ from the line through the focus is worth those shots. */
static const double NEAR_AXIS = 1e-3;

/* An image is a ring if its ray still hits, at the same σ, when it is turned about the focus. */
static bool is_ring(const Search *search, const PcImage *image) {
  const PcSky *sky = search->sky;
  const PcVec3 source = pc_vec3_sub(image->crossing.point.position, sky->event.position);
  if (search->request.wanted == 1 ||
      !(pc_vec3_length(pc_vec3_across(source, sky->basis[0])) < NEAR_AXIS * image->lookback))
    return false;
  const PcVec3 across = pc_vec3_across(image->direction, sky->basis[0]);
  if (pc_vec3_length(across) < SAME_IMAGE * sky->shadow)
    return false;
  for (size_t i = 0; i < G_N_ELEMENTS(RING_TURNS); i++) {
    const PcVec3 start =
        pc_vec3_along(pc_vec3_along(image->direction, across, cos(RING_TURNS[i]) - 1),
                      pc_vec3_cross(sky->basis[0], across), sin(RING_TURNS[i]));
    PcImage turned = {start, image->lookback};
    if (!pc_shot_aim_at_image(sky, search->line, false, &turned) || !are_tied(image, &turned) ||
        !(pc_vec3_distance(turned.direction, start) < TURN_SLACK * pc_vec3_length(across)))
      return false;
  }
  return true;
}

/* Rough hits cannot tell later images apart, nor those near a caustic from a whole ring. */
static void shoot(Search *search, const PcTube *tube, const Approach *approach) {
  const PcSky *sky = search->sky;
  PcSkyAngles angles = {0};
  for (int i = 0; i < 4; i++) {
    angles.polar_angle += approach->weights[i] * tube->corners[i]->angles.polar_angle;
    angles.azimuth += approach->weights[i] * tube->corners[i]->angles.azimuth;
  }
  PcImage image = {pc_wavefront_get_direction(search->wavefront, angles),
                   approach->section.lookback};
  if (!pc_shot_aim_at_image(sky, search->line, search->request.wanted == 1, &image))
    return;
  for (guint i = 0; i < search->images->len; i++)
    if (pc_images_are_same(sky, &image, &g_array_index(search->images, PcImage, i)))
      return;
  if (search->request.only_clear &&
      pc_sky_find_obstacle(sky, image.direction, image.lookback) != PC_OBSTACLE_NONE)
    return;
  image.is_ring = is_ring(search, &image);
  g_array_append_val(search->images, image);
  g_array_sort(search->images, pc_image_compare_lookbacks);
  narrow_limit(search);
}

/* A tube that the line comes near is split a few times, which tells most near misses from hits for
 * less than Newton's method would cost. If that then finds no image in it, the tube is split
 * further and tried again. Both numbers are empirical. */
static const int SPLITS_FOR_A_SHOT = 2;
static const int MAX_SPLITS = 6;

/* False position places the passage well within a section's size. */
static const int PASSAGE_ITERATIONS = 3;

/* The front passes the line between two sections. */
static void close_in(Search *search, const Stretch *stretch, Approach before, Approach after) {
  const double closing =
      (before.height - after.height) / (after.section.lookback - before.section.lookback);
  Approach passage = after;
  for (int i = 0; i < PASSAGE_ITERATIONS; i++) {
    passage =
        approach_at(search, stretch->tube,
                    before.section.lookback + (after.section.lookback - before.section.lookback) *
                                                  before.height / (before.height - after.height));
    if (passage.height > 0)
      before = passage;
    else
      after = passage;
  }
  if (!(passage.distance < NEAR * passage.section.size + fabs(passage.height)))
    return;
  const double lookback = passage.section.lookback;
  const double leeway =
      fmin((NEAR * passage.section.size + fabs(passage.height)) / closing, lookback / 2);
  const Stretch close = {lookback - leeway, stretch->tube, lookback - leeway, lookback + leeway,
                         stretch->splits + 1};
  if (close.soonest > search->limit || holds_known_image(search, &close, 0) ||
      has_ring(search, &close))
    return;
  if (stretch->splits > 0 && stretch->splits % SPLITS_FOR_A_SHOT == 0) {
    if (!holds_known_image(search, &close, 1))
      shoot(search, stretch->tube, &passage);
    if (stretch->splits == MAX_SPLITS || holds_known_image(search, &close, !passage.pierced))
      return;
  }
  pc_wavefront_split(search->wavefront, stretch->tube, &passage.section);
  add_halves(search, stretch->tube, close);
}

/* By a Schwarzschild hole the n-th image goes less than nπ round it. Tubes are followed for this
 * many radians more, since light goes round a spinning hole faster one way than the other. */
static const double SPARE_WINDING = 4;

/* A tube at the edge of a shadow would part for ever. */
static bool is_wound_too_far(const Search *search, const PcTube *tube, double lookback) {
  for (int i = 0; i < 4; i++)
    if (pc_sky_winding(search->sky, tube->corners[i]->ray, lookback) <
        G_PI * search->request.wanted + SPARE_WINDING)
      return false;
  return search->sky->focus.size > 0;
}

/* A tube's halves lie a little ahead of it, so they may have passed a line that it has not. They
 * therefore start from where the line was last clear of the front, or already behind it. */
static bool is_about_to_pass(const Approach *approach) {
  return approach->height > 0 && approach->height < NEAR * approach->section.size &&
         approach->distance < approach->section.size;
}

static void walk(Search *search, const Stretch *stretch) {
  PcTube *tube = stretch->tube;
  Approach before = approach_at(search, tube, stretch->from);
  Stretch rest = {before.soonest, .from = stretch->from, .to = stretch->to};
  while (before.section.lookback < stretch->to && before.soonest < search->limit &&
         isfinite(before.section.next)) {
    const Approach after = approach_at(search, tube, fmin(before.section.next, stretch->to));
    if (stretch->splits == 0 && pc_wavefront_has_parted(search->wavefront, tube, &after.section)) {
      if (!is_wound_too_far(search, tube, after.section.lookback))
        add_halves(search, tube, rest);
      return;
    }
    if (before.height > 0 && after.height <= 0)
      close_in(search, stretch, before, after);
    before = after;
    if (!is_about_to_pass(&before))
      rest = (Stretch){before.soonest, .from = before.section.lookback, .to = stretch->to};
  }
}

/* Light may go to the focus and back, and each further image takes about half an orbit more, which
 * is 8 horizon radii without spin. The limit allows for more of each, and for a poor first guess.
 */
static const double LIMIT_LOOKBACKS = 3;
static const double LIMIT_SIZES = 12;
static const int SPARE_IMAGES = 3;

/* Past its end or its freezing on a horizon, a line has no images. */
static double find_limit(const Search *search) {
  const PcSky *sky = search->sky;
  const PcFocus *focus = &sky->focus;
  const PcImageRequest *request = &search->request;
  const double limit =
      focus->size > 0
          ? LIMIT_LOOKBACKS * request->lookback + 2 * pc_vec3_length(focus->centre) +
                LIMIT_SIZES * (focus->size + focus->extent) * (request->wanted + SPARE_IMAGES)
          : LIMIT_LOOKBACKS * request->lookback * request->wanted;
  const double covered =
      pc_world_line_extend(search->line, sky->event.t - fmin(limit, request->limit));
  return sky->event.t - fmax(covered, pc_world_line_find_horizon(search->line, PC_MIN_RAY_GAP / 2));
}

/* Tubes start at this fraction of the first image's σ, or of the metric's length scale if less. */
static const double FIRST_LOOKBACK = 0.1;

/* The rays that a search may add for each image that is wanted; about 25 MB. A spinning hole takes
 * a tenth of that for the first, and all of it by the fifth or sixth. */
static const guint RAYS_PER_IMAGE = 4000;

double pc_image_search(const PcSky *sky, PcWavefront *wavefront, PcWorldLine *line,
                       PcImageRequest request, GArray *images) {
  g_autoptr(GSequence) stretches = g_sequence_new(g_free);
  Search search = {sky, wavefront, line, request, images, .stretches = stretches};
  for (guint i = 0; i < images->len; i++)
    g_array_index(images, PcImage, i).is_ring =
        is_ring(&search, &g_array_index(images, PcImage, i));
  const double end = search.limit = find_limit(&search);
  narrow_limit(&search);
  const double start = FIRST_LOOKBACK * fmin(request.lookback,
                                             pc_metric_get_length_scale(sky->metric, (PcEvent){0}));
  const GPtrArray *first = pc_wavefront_get_first_tubes(wavefront);
  for (guint i = 0; i < first->len && start > 0; i++)
    add_stretch(&search, (Stretch){start, first->pdata[i], start, end});

  const guint max_rays = pc_wavefront_count_rays(wavefront) + RAYS_PER_IMAGE * request.wanted;
  for (guint walks = 0; !g_sequence_is_empty(stretches); walks++) {
    GSequenceIter *head = g_sequence_get_begin_iter(stretches);
    const Stretch stretch = *(Stretch *)g_sequence_get(head);
    if (stretch.soonest > search.limit)
      break;
    /* Tubes that are too thin to split make no new rays. */
    if (pc_wavefront_count_rays(wavefront) > max_rays || walks > 4 * max_rays ||
        g_cancellable_is_cancelled(g_cancellable_get_current()))
      return stretch.soonest;
    g_sequence_remove(head);
    walk(&search, &stretch);
  }
  return INFINITY;
}
