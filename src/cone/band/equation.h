/* The level-set equation in the narrow band, discretised in space:
 *
 *   ∂S/∂σ + β·∇S + α |∇S|_γ + w (|∇S| − 1) = 0.
 *
 * S is negative in the event's past. The viscosity solution keeps the first image where the front
 * crosses itself. The speed w has the sign of S, so the last term leaves the front alone. It keeps
 * S close to a distance, which the horizon would otherwise squeeze into a step, and it carries
 * errors at the band's edges away from the front. This is equation (8) of docs/method.md, "The
 * relaxation term". */
#pragma once

#include "cone/band/ball.h"
#include "cone/band/tile.h"
#include "spacetime/metric.h"

typedef struct {
  PcMetric *metric; /* with its origin at the event */
  /* w = S / L near the front. The length L is the same on every grid, so that all solve one
   * equation. It is `front_length`, or less in and near the balls of finer levels. */
  double front_length;
  /* A factor on L. With L fixed in cells, the term bends S within the front's stencils by as much
   * on any grid, and that error falls only as the spacing. So a finer quality takes more cells. */
  double relaxation;
  GArray *balls;        /* of PcBandBall: those of every level that has a finite one */
  int revision;         /* counts the changes to them */
  double first_spacing; /* that of a ball of depth 0 */
  double speed; /* the unit of speed: σ times this is the time in which the equation is stepped */
} PcBandEquation;

/* The speed of light, in that unit, up to which the band's time step is stable. */
#define PC_BAND_FASTEST_LIGHT 1.25

/* Whether the unit of speed must follow the front. Otherwise it stays at 1. */
static inline bool pc_band_follows_speed(const PcMetric *metric) {
  return pc_metric_get_traits(metric)->max_light_speed > PC_BAND_FASTEST_LIGHT;
}

/* ∂S/∂σ over one tile, from `values[stage]` of it and its neighbours: fifth-order differences in a
 * local Lax-Friedrichs flux. S is in cells, and the rate in the equation's unit of speed. Light
 * that is too fast for that unit is slowed, which is harmless away from the front. See
 * docs/method.md, "The narrow band". */
void pc_band_equation_rate(const PcBandEquation *equation, double spacing, double lookback,
                           PcBandTile *tile, int stage, float rate[PC_TILE_POINTS]);
