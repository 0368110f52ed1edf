/* One run of the narrow band through σ, at one resolution.
 *
 * Two runs can share their balls. The one that leads places them by its own error, and writes them
 * in a list. The other reads that list, so the two differ only in their spacing, and their
 * difference measures the error. */
#pragma once

#include "cone/band/record.h"
#include "cone/cone.h"
#include "cone/grid-slice.h"

typedef struct {
  double front; /* the front's radius in cells, when the grid that holds all of it is given up */
  double relaxation; /* a factor on the relaxation length; see equation.h */
  GArray *balls;     /* of PcBandBall, in order of σ; borrowed */
  /* These are 0 in a run that does not lead. */
  double tolerance;          /* the error, over the front's radius, that calls for a finer level */
  double min_ball, max_ball; /* bounds on a ball's radius, in its own cells */
} PcBandResolution;

typedef struct PcBandRun PcBandRun;

/* Starts from the cone's last front. */
PcBandRun *pc_band_run_new(const PcCone *cone, PcPrecision precision, PcBandResolution resolution);
void pc_band_run_free(PcBandRun *run);

/* Takes one step of one grid. Now and then that completes a record, which the caller then owns. */
PcBandRecord *pc_band_run_step(PcBandRun *run);

/* The last σ at which all its grids stood together, which they do once for each step of the
 * coarsest. */
double pc_band_run_get_lookback(const PcBandRun *run);

/* The σ up to which it must know the balls, to take its next step. */
double pc_band_run_get_foresight(const PcBandRun *run);

/* A plane cut through its grids, while they stand together. */
PcGridSlice *pc_band_run_slice(const PcBandRun *run, const int axes[2]);

/* Why the run must end, without its last record being read; NULL if it can go on. */
const char *pc_band_run_find_end(const PcBandRun *run);
