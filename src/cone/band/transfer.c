#include "cone/band/transfer.h"

#include "base/vectorise.h"

#include <gio/gio.h>

typedef struct {
  const PcCone *cone;
  PcPrecision precision; /* near the front */
  double spacing;
  /* The front lies between these distances from the frozen cone's middle, as the event's own
   * three-metric measures them. */
  PcMetricPoint frozen;
  PcVec3 middle;
  double nearest, bound;
} Source;

static double level_from_middle(const Source *source, PcVec3 radial, PcPrecision precision) {
  return pc_cone_level(source->cone, pc_cone_get_reach(source->cone),
                       pc_vec3_add(source->middle, radial), precision);
}

/* Each look back toward the middle goes this fraction of the way out. */
static const double INWARD = 0.85;

/* Far from its front the growing grid may be wrong even in sign. But each line out from the middle
 * meets the front once, so a point is outside if one nearer to the middle is. */
static float level_at(const Source *source, PcVec3 cells, PcPrecision precision) {
  const PcVec3 radial = pc_vec3_sub(pc_vec3_scale(cells, source->spacing), source->middle);
  const double distance = sqrt(pc_tensor_square(source->frozen.spatial, radial));
  const double length = pc_vec3_length(radial);
  double level =
      fmax(level_from_middle(source, radial, precision), length * (1 - source->bound / distance));
  double share = INWARD;
  while (level < PC_BAND * source->spacing && share * distance > source->nearest) {
    const double inner =
        level_from_middle(source, pc_vec3_scale(radial, share), PC_PRECISION_SKETCH);
    if (inner > 0)
      level = fmax(level, inner + (1 - share) * length / 2);
    share *= INWARD;
  }
  return (float)(level / source->spacing);
}

/* How many cells a WENO difference reaches on each side. */
static const float STENCIL_REACH = 3;

/* Full precision is slow, and is needed only by the points that the front's own stencils use. */
static void fill_tile(const Source *source, PcBandTile *tile) {
  for (int n = 0; n < PC_TILE_POINTS; n++) {
    float level = level_at(source, pc_tile_point(tile->place, n), PC_PRECISION_SKETCH);
    if (fabsf(level) < STENCIL_REACH)
      level = level_at(source, pc_tile_point(tile->place, n), source->precision);
    tile->values[0][n] = pc_band_clamp(level);
  }
}

/* Adds the tile if it may touch the band, or lies in the event's past. S may be steeper than a
 * distance, so its corners are asked as well as its middle. */
static void consider(const Source *source, PcBandGrid *grid, PcTilePlace place,
                     GPtrArray *to_fill) {
  if (!pc_band_grid_admits(grid, place) || pc_band_grid_find(grid, place) != NULL)
    return;
  float least = INFINITY;
  float most = -INFINITY;
  for (int n = 0; n < 27; n++) {
    const int at[3] = {0, PC_TILE / 2, PC_TILE - 1};
    const float level =
        level_at(source, pc_tile_point(place, pc_tile_index(at[n % 3], at[n / 3 % 3], at[n / 9])),
                 PC_PRECISION_SKETCH);
    least = MIN(least, level);
    most = MAX(most, level);
  }
  if (most < -PC_BAND)
    pc_band_grid_add(grid, place, -PC_BAND_LIMIT);
  else if (least < PC_BAND)
    g_ptr_array_add(to_fill, pc_band_grid_add(grid, place, 0));
}

/* The front is sought outward in steps of this fraction of the frozen cone's radius, as far as the
 * growing grid's box can reach. The bound is wider than the furthest find, which is only a sample.
 */
static const double SEARCH_STEP = 0.05;
static const double WIDEST_BOX = 2.1;
static const double BOUND_MARGIN = 1.2;

static void find_bounds(Source *source) {
  const double reach = pc_cone_get_reach(source->cone);
  const double radius = source->frozen.lapse * reach;
  int furthest = 1;
  int nearest = G_MAXINT;
  for (int n = 0; n < 27; n++) {
    const int digits[3] = {n % 3, n / 3 % 3, n / 9};
    PcVec3 step = pc_vec3(digits[0] - 1, digits[1] - 1, digits[2] - 1);
    if (pc_vec3_length(step) == 0)
      continue;
    step = pc_vec3_scale(step, SEARCH_STEP * radius /
                                   sqrt(pc_tensor_square(source->frozen.spatial, step)));
    int steps = 1;
    while (steps * SEARCH_STEP < WIDEST_BOX &&
           pc_cone_level(source->cone, reach, pc_vec3_along(source->middle, step, steps),
                         PC_PRECISION_SKETCH) < 0)
      steps++;
    furthest = MAX(furthest, steps);
    nearest = MIN(nearest, steps);
  }
  source->nearest = nearest * SEARCH_STEP * radius;
  source->bound = BOUND_MARGIN * furthest * SEARCH_STEP * radius;
}

/* How far along an axis the front may be from the event. */
static double find_extent(const Source *source) {

  double extent = 0;
  for (int axis = 0; axis < 3; axis++)
    extent = fmax(extent, fabs(source->middle.at[axis]) +
                              source->bound * sqrt(pc_tensor_square(source->frozen.inverse,
                                                                    pc_vec3_axis(axis))));
  return extent;
}

void pc_band_take_over(PcBandGrid *grid, const PcBandGrid *coarse, const PcCone *cone,
                       PcPrecision precision) {
  Source source = {cone, precision, grid->spacing,
                   pc_metric_at(pc_cone_get_metric(cone), pc_cone_get_event(cone))};
  source.middle = pc_vec3_scale(source.frozen.shift, pc_cone_get_reach(cone));
  find_bounds(&source);
  g_autoptr(GPtrArray) to_fill = g_ptr_array_new();
  g_autoptr(GList) parents = coarse != NULL ? g_hash_table_get_keys(coarse->tiles) : NULL;
  for (const GList *parent = parents; parent != NULL; parent = parent->next)
    for (int octant = 0; octant < 8; octant++)
      consider(&source, grid, pc_tile_child(((PcBandTile *)parent->data)->place, octant), to_fill);

  const int half = (int)((find_extent(&source) / grid->spacing + PC_BAND) / PC_TILE) + 1;
  const int side = 2 * half + 1;
  for (int i = 0; coarse == NULL && i < side * side * side; i++) {
    PcTilePlace place = {{i % side, i / side % side, i / side / side}};
    for (int axis = 0; axis < 3; axis++)
      place.at[axis] -= half;
    consider(&source, grid, place, to_fill);
  }
  GCancellable *cancellable = g_cancellable_get_current();
#pragma omp parallel for schedule(dynamic)
  for (guint i = 0; i < to_fill->len; i++)
    if (!g_cancellable_is_cancelled(cancellable))
      fill_tile(&source, to_fill->pdata[i]);
}

/* The index in a tile's parent of the n-th of the 4³ points that they share, and its own. */
static int index_in_parent(PcTilePlace place, int n) {
  return pc_tile_index(4 * (place.at[0] & 1) + (n & 3), 4 * (place.at[1] & 1) + (n >> 2 & 3),
                       4 * (place.at[2] & 1) + (n >> 4));
}

static int index_in_child(int n) {
  return pc_tile_index(2 * (n & 3), 2 * (n >> 2 & 3), 2 * (n >> 4));
}

static bool in_ball(const PcBandGrid *grid, const PcBandTile *tile, int index) {
  return pc_band_balls_find(grid->balls, pc_band_grid_locate(grid, tile, index), 0) != NULL;
}

/* Beyond this many cells from the front, the band's edge disturbs S, and a grid knows only that the
 * front is far. */
static const float MAX_TRUSTED_LEVEL = PC_BAND - 1;

/* A coarse level should be half of the fine one. Below this share it is plainly wrong. */
static const float MIN_COARSE_SHARE = 0.25F;

/* In the coarse grid's cells. The front is farther than this from where the fine one has no band.
 */
static const float MIN_DISTANCE = 2;

/* The coarse band is the wider, and must not grow a front of its own there. */
static void bound_far_points(const PcBandGrid *fine, PcBandTile *parent) {
  for (int octant = 0; octant < 8; octant++) {
    const PcTilePlace place = pc_tile_child(parent->place, octant);
    const PcBandTile *child = pc_band_grid_find(fine, place);
    if ((child != NULL && !child->dormant) || !pc_band_grid_encloses(fine, place))
      continue;
    for (int n = 0; n < PC_TILE_POINTS / 8; n++) {
      float *value = &parent->values[0][index_in_parent(place, n)];
      *value = child == NULL ? MAX(*value, MIN_DISTANCE) : MIN(*value, -MIN_DISTANCE);
    }
  }
}

void pc_band_inject(const PcBandGrid *fine, PcBandGrid *coarse) {
  for (guint i = 0; i < coarse->active->len; i++)
    bound_far_points(fine, coarse->active->pdata[i]);
  for (guint i = 0; i < fine->active->len; i++) {
    const PcBandTile *tile = fine->active->pdata[i];
    PcBandTile *parent = pc_band_grid_find(coarse, pc_tile_parent(tile->place));
    const bool enclosed = pc_band_grid_encloses(fine, tile->place);
    for (int n = 0; parent != NULL && n < PC_TILE_POINTS / 8; n++) {
      const float value = CLAMP(tile->values[0][index_in_child(n)], -PC_BAND, PC_BAND);
      float *target = &parent->values[0][index_in_parent(tile->place, n)];

      if ((fabsf(value) < MAX_TRUSTED_LEVEL || *target / value < MIN_COARSE_SHARE) &&
          (enclosed || in_ball(fine, tile, index_in_child(n))))
        *target = value / 2;
    }
  }
}

/* The coarse points that a fine tile's interpolation needs along each axis, and how many come
 * before the tile's first point. */
enum {
  BLOCK = PC_TILE / 2 + 5,
  BEFORE = 2
};

/* Where the band has no tile, the parent's nearest point stands in. */
static void gather(const PcBandGrid *coarse, const PcBandTile *parent, int octant, float *block) {
  const PcBandTile *tiles[8];
  for (int i = 0; i < 8; i++) {
    PcTilePlace place = parent->place;
    for (int axis = 0; axis < 3; axis++)
      place.at[axis] += (i >> axis & 1) * (octant >> axis & 1 ? 1 : -1);
    tiles[i] = pc_band_grid_find(coarse, place);
  }
  for (int k = 4 * (octant >> 2) - BEFORE, kk = 0; kk < BLOCK; k++, kk++) {
    for (int j = 4 * (octant >> 1 & 1) - BEFORE, jj = 0; jj < BLOCK; j++, jj++) {
      for (int i = 4 * (octant & 1) - BEFORE, ii = 0; ii < BLOCK; i++, ii++) {
        const PcBandTile *tile = tiles[(i >> 3 & 1) | (j >> 3 & 1) << 1 | (k >> 3 & 1) << 2];
        *block++ =
            tile != NULL
                ? tile->values[0][pc_tile_index(i & 7, j & 7, k & 7)]
                : parent->values[0][pc_tile_index(CLAMP(i, 0, 7), CLAMP(j, 0, 7), CLAMP(k, 0, 7))];
      }
    }
  }
}

/* Turns `lines` runs of BLOCK × `stride` values into runs of 8 × `stride`, by six-point
 * interpolation. */
PC_INLINE void refine(const float *from, int lines, int stride, float *restrict to) {
  for (int line = 0; line < lines; line++) {
    for (int m = 0; m < PC_TILE / 2; m++) {
      const float *in = from + (line * BLOCK + m) * stride;
      float *out = to + (line * PC_TILE + 2 * m) * stride;
      for (int i = 0; i < stride; i++) {
        out[i] = in[i + BEFORE * stride];
        out[i + stride] =
            (150 * (in[i + 2 * stride] + in[i + 3 * stride]) -
             25 * (in[i + stride] + in[i + 4 * stride]) + 3 * (in[i] + in[i + 5 * stride])) /
            256;
      }
    }
  }
}

typedef struct {
  const PcBandTile *parent;
  int octant;
  PcBandTile *tile;
  bool is_new;
} Feed;

PC_VECTORISED static void feed_tile(const PcBandGrid *coarse, const PcBandGrid *fine,
                                    const Feed *feed) {
  float a[BLOCK * BLOCK * BLOCK];
  float b[BLOCK * BLOCK * BLOCK];
  gather(coarse, feed->parent, feed->octant, a);
  refine(a, BLOCK * BLOCK, 1, b);
  refine(b, BLOCK, PC_TILE, a);
  refine(a, 1, PC_TILE * PC_TILE, b);
  int trusted[PC_TILE_POINTS] = {0};
  for (guint i = 0; i < fine->balls->len && !feed->is_new; i++) {
    const PcBandBall *ball = pc_band_balls_get(fine->balls, i);
    const PcVec3 corner =
        pc_vec3_along(pc_tile_point(feed->tile->place, 0), ball->centre, -1 / fine->spacing);
    const float radius = (float)(ball->radius / fine->spacing);
#pragma omp simd
    for (int n = 0; n < PC_TILE_POINTS; n++) {
      const float x = (float)corner.x + (float)(n & 7), y = (float)corner.y + (float)(n >> 3 & 7),
                  z = (float)corner.z + (float)(n >> 6);
      trusted[n] |= x * x + y * y + z * z < radius * radius;
    }
  }
  float *values = feed->tile->values[0];
#pragma omp simd
  for (int n = 0; n < PC_TILE_POINTS; n++)
    values[n] = trusted[n] ? values[n] : pc_band_clamp(2 * b[n]);
}

static bool holds_front(const PcBandTile *parent, PcTilePlace child) {
  for (int n = 0; n < PC_TILE_POINTS / 8; n++)
    if (fabsf(parent->values[0][index_in_parent(child, n)]) < PC_BAND / 2)
      return true;
  return false;
}

void pc_band_feed(const PcBandGrid *coarse, PcBandGrid *fine) {
  g_autoptr(GArray) feeds = g_array_new(FALSE, FALSE, sizeof(Feed));
  for (guint i = 0; i < 8 * coarse->active->len; i++) {
    Feed feed = {coarse->active->pdata[i / 8], (int)i % 8};
    PcTilePlace place = pc_tile_child(feed.parent->place, feed.octant);
    if (!pc_band_grid_admits(fine, place) || pc_band_grid_encloses(fine, place))
      continue;
    feed.tile = pc_band_grid_find(fine, place);
    feed.is_new = feed.tile == NULL && holds_front(feed.parent, place);
    if (feed.is_new)
      feed.tile = pc_band_grid_add(fine, place, 0);
    if (feed.tile != NULL)
      g_array_append_val(feeds, feed);
  }
#pragma omp parallel for if (feeds->len > 16)
  for (guint i = 0; i < feeds->len; i++)
    feed_tile(coarse, fine, &g_array_index(feeds, Feed, i));
}

void pc_band_fill_ball(const PcBandGrid *coarse, PcBandGrid *fine, PcBandBall ball) {
  g_autoptr(GArray) balls = g_array_copy(fine->balls);
  const PcBandGrid widened = {fine->spacing, g_array_append_val(balls, ball)};
  GHashTableIter tiles;
  g_hash_table_iter_init(&tiles, coarse->tiles);
  for (void *parent; g_hash_table_iter_next(&tiles, &parent, NULL);) {
    for (int octant = 0; octant < 8; octant++) {
      Feed feed = {parent, octant, .is_new = true};
      const PcTilePlace place = pc_tile_child(feed.parent->place, octant);
      if (!pc_band_grid_admits(&widened, place) || pc_band_grid_find(fine, place) != NULL)
        continue;
      feed.tile = pc_band_grid_add(fine, place, -PC_BAND_LIMIT);
      if (!feed.parent->dormant)
        feed_tile(coarse, fine, &feed);
    }
  }
}

PcBandGrid *pc_band_grid_new_coarser(const PcBandGrid *fine) {
  PcBandGrid *coarse = pc_band_grid_new(2 * fine->spacing, fine->lookback);
  g_array_append_val(coarse->balls, *pc_band_balls_get(fine->balls, 0));
  pc_band_balls_get(coarse->balls, 0)->depth--;
  GHashTableIter tiles;
  g_hash_table_iter_init(&tiles, fine->tiles);
  for (void *key; g_hash_table_iter_next(&tiles, &key, NULL);) {
    const PcBandTile *tile = key;
    PcBandTile *parent = pc_band_grid_find(coarse, pc_tile_parent(tile->place));
    if (parent == NULL)
      parent = pc_band_grid_add(coarse, pc_tile_parent(tile->place), PC_BAND);
    for (int n = 0; n < PC_TILE_POINTS / 8; n++) {
      float value = tile->values[0][index_in_child(n)];
      parent->values[0][index_in_parent(tile->place, n)] = tile->dormant ? -PC_BAND : value / 2;
    }
  }
  return coarse;
}
