#include "cone/band/coefficients.h"

#include "base/vectorise.h"

PC_INLINE void change_unit(double speed, PcMetricRow *row) {
#pragma omp simd
  for (int i = 0; i < PC_ROW_CAPACITY; i++) {
    const double needed = pc_metric_row_light_speed(row, i) / PC_BAND_FASTEST_LIGHT;
    const double factor = 1 / (needed > speed ? needed : speed);
    row->lapse[i] *= factor;
    for (int k = 0; k < 3; k++)
      row->shift[k][i] *= factor;
  }
}

PC_VECTORISED static void sample_metric(const PcBandEquation *equation, double spacing,
                                        double lookback, PcTilePlace place,
                                        PcBandCoefficients *restrict at) {
  const int x = PC_TILE * place.at[0], y = PC_TILE * place.at[1], z = PC_TILE * place.at[2];
  PcMetricRow row;
  row.length = PC_ROW_CAPACITY;
  for (int first = 0; first < PC_TILE_POINTS; first += PC_ROW_CAPACITY) {
#pragma omp simd
    for (int i = 0; i < PC_ROW_CAPACITY; i++) {
      row.position[0][i] = spacing * (x + (i & 7));
      row.position[1][i] = spacing * (y + (i >> 3 & 7));
      row.position[2][i] = spacing * (z + ((first + i) >> 6));
    }
    pc_metric_sample(equation->metric, -lookback, &row);
    if (pc_band_follows_speed(equation->metric))
      change_unit(equation->speed, &row);
#pragma omp simd
    for (int i = 0; i < PC_ROW_CAPACITY; i++) {
      for (int k = 0; k < 3; k++)
        at->shift[k][first + i] = (float)row.shift[k][i];
      for (int k = 0; k < 6; k++)
        at->optical[k][first + i] = (float)(row.lapse[i] * row.lapse[i] * row.inverse[k][i]);
    }
  }
  at->lookback = lookback;
  at->speed = equation->speed;
}

/* The relaxation length L in the middle of a ball, in its own cells. It is empirical: a shorter one
 * bends S within the reach of the front's stencils, and a longer one lets S steepen by a horizon,
 * where |∇S| settles at 1 + κL. */
static const double RELAXATION_CELLS = 10;

/* A ball's share of 1/L² fades as 1 / (1 + (r/R)⁴), where R is this fraction of its radius. L is
 * then smooth, and at the ball's surface it suits the next coarser level. */
static const double FADING_RADIUS = 0.7;

PC_VECTORISED static void find_stiffness(const PcBandEquation *equation, double spacing,
                                         PcTilePlace place, PcBandCoefficients *at) {
  memset(at->stiffness, 0, sizeof at->stiffness);
  for (guint k = 0; k < equation->balls->len; k++) {
    const PcBandBall *ball = pc_band_balls_get(equation->balls, k);
    const double length =
        equation->relaxation * RELAXATION_CELLS * ldexp(equation->first_spacing, -ball->depth);
    const float share = (float)pow(spacing / length, 2);
    const float fading = (float)pow(spacing / (FADING_RADIUS * ball->radius), 2);
    const PcVec3 corner = pc_vec3_along(pc_tile_point(place, 0), ball->centre, -1 / spacing);
#pragma omp simd
    for (int n = 0; n < PC_TILE_POINTS; n++) {
      const float x = (float)corner.x + (float)(n & 7);
      const float y = (float)corner.y + (float)(n >> 3 & 7);
      const float z = (float)corner.z + (float)(n >> 6);
      const float square = fading * (x * x + y * y + z * z);
      at->stiffness[n] += share / (1 + square * square);
    }
  }
  at->revision = equation->revision;
}

const PcBandCoefficients *pc_band_coefficients_get(const PcBandEquation *equation, double spacing,
                                                   double lookback, PcBandTile *tile) {
  const bool is_new = tile->coefficients == NULL;
  if (is_new)
    tile->coefficients = g_new(PcBandCoefficients, 1);
  PcBandCoefficients *at = tile->coefficients;
  if (is_new || at->speed != equation->speed ||
      (at->lookback != lookback && !pc_metric_get_traits(equation->metric)->stationary))
    sample_metric(equation, spacing, lookback, tile->place, at);
  if (is_new || at->revision != equation->revision)
    find_stiffness(equation, spacing, tile->place, at);
  return at;
}
