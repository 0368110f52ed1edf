/* A scene with its readings and all that a picture of them needs. Immutable, so any thread may read
 * one. */
#pragma once

#include "cone/rays/bundle.h"
#include "positioning/reading.h"
#include "scene/scene.h"

/* In a picture, checking more pulsars than this by rays would hold up their readings. */
enum {
  PC_MAX_CHECKED = 50
};

/* How far world lines rise above the event in a picture, as a fraction of its depth. */
#define PC_HEADROOM 0.12

/* A pulsar's light by one path, as null geodesics find it. */
typedef struct {
  PcReading reading; /* pending, if it was not looked for or there is no such image */
  PcVec3 direction;  /* on the event's sky */
  double redshift;   /* z, for the receiver; NaN if that could not be at rest there */
  PcWorldLine *ray;  /* for a picture, with the event at its origin; or NULL */
  bool is_ring;      /* found only when later images are looked for; its direction is one of many */
} PcRayImage;

/* By a hole, double precision can tell only about this many apart. */
enum {
  PC_IMAGE_COUNT = 10
};

typedef struct {
  PcRayImage at[PC_IMAGE_COUNT]; /* the latest emission first */
  bool cut_short;                /* the search gave up, so there may be more of those asked for */
} PcImages;

typedef struct PcFixQuality PcFixQuality;
typedef struct PcPulses PcPulses;

typedef struct {
  PcScene *scene; /* its settings are the ones that were used */
  PcMetric *metric;
  PcReading *readings; /* one for each pulsar */
  PcImages *images;
  PcWorldLine **lines;
  PcCone *cone;              /* of no depth, for the method of rays */
  PcRayBundle *bundle;       /* NULL unless it was asked for */
  PcFixQuality *fix_quality; /* likewise */
  PcPulses *pulses;          /* likewise */
  double depth;              /* the σ down to which a picture shows the cone */
  double reach;              /* how much of that is known; less only while readings are pending */
  bool complete;             /* no reading is pending */
  int steps;                 /* of evolution that this solution cost */
  double seconds;
} PcSolution;

/* Takes copies of its arguments, and leaves the rest to the solver. */
PcSolution *pc_solution_new(const PcScene *scene, PcWorldLine *const lines[],
                            const PcReading *readings, const PcImages *images);
PcSolution *pc_solution_ref(PcSolution *solution);
void pc_solution_unref(PcSolution *solution);

/* Whether this pulsar is enabled and has a reading. */
bool pc_solution_counts(const PcSolution *solution, int pulsar);

/* The reading by rays if there is one, since that is exact; otherwise the grid's. */
const PcReading *pc_solution_get_best_reading(const PcSolution *solution, int pulsar);

/* Whether the front at σ has passed this pulsar's emission. */
bool pc_solution_is_crossed(const PcSolution *solution, int pulsar, double lookback);

bool pc_solution_has_second_images(const PcSolution *solution);

/* What a picture draws as solid at time t: the holes, or the body as a hole whose horizon is its
 * surface. Returns how many. */
int pc_solution_find_solids(const PcSolution *solution, double t, PcHole solids[PC_MAX_HOLES]);

/* Whether things orbit so slowly that the cone's depth would show only a speck of an orbit. */
bool pc_solution_has_slow_orbits(const PcSolution *solution);

/* The Sun and the Earth at the event's time, in a scene with far pulsars. */
PcEphemeris pc_solution_find_ephemeris(const PcSolution *solution);

/* How much faster than the receiver's clock a pulsar's ran at its emission, as a fraction, with t
 * to compare them by. The reading must be ok. */
double pc_solution_get_drift(const PcSolution *solution, int pulsar);

/* The longest light travel time among the readings and images so far; 0 without any. */
double pc_solution_get_longest_travel(const PcSolution *solution);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcSolution, pc_solution_unref)
