#include "cone/band/stage.h"

#include "cone/band/run.h"
#include "cone/unresolved-mass.h"

#include <gio/gio.h>

/* Those of the coarse run, which leads. They are empirical trades of time against error, whose
 * results are in docs/benchmark.md. */
static const PcBandResolution RESOLUTIONS[] = {
    [PC_QUALITY_DRAFT] = {11, 1, .tolerance = 8e-6, 7, 14},
    [PC_QUALITY_NORMAL] = {24, 1.5, .tolerance = 6e-7, 11, 22},
    [PC_QUALITY_FINE] = {38, 2, .tolerance = 4e-8, 18, 36},
};

/* Rays will finish every reading of the band, so it need only say which image is first. */
static const PcBandResolution BEFORE_POLISH = {10, 1, .tolerance = 5e-4, 7, 13};

/* The ratio of the two runs' spacings. Nearer to 1 their difference would understate the error, and
 * much above it the coarse run would not resolve the hole. */
static const double COARSENING = 1.5;

enum {
  FINE,
  COARSE
};

typedef struct {
  PcConeSegment parent;
  PcBandRecord *records[2];
  PcMetric *metric;  /* seen from the event */
  double time_error; /* that the runs' difference may miss */
} Segment;

typedef struct {
  PcStage parent;
  PcCone *start;
  double front_error;
  PcBandResolution resolution;
  PcBandRun *runs[2];
  GQueue records[2]; /* that reach past the cone so far */
  const char *end_reasons[2];
  double reach;
} Stage;

/* In cells. A front at rest is moved on by this much, which is more than it had left to go, so that
 * no pulsar waits for it for ever. It is also the error there. */
static const double SETTLED_ERROR = 0.1;

/* Where the front has settled on a horizon that the metric knows, it is put there. */
static bool sample_settled(const Segment *segment, int run, double lookback, PcVec3 offset,
                           PcBandSample *sample) {
  const PcBandSettled *settled =
      pc_band_settled_find(segment->records[run]->settled, lookback, offset);
  if (settled == NULL)
    return false;
  *sample = (PcBandSample){.spacing = settled->spacing};
  const double gap = pc_metric_get_gap(segment->metric, (PcEvent){-lookback, offset});
  if (isfinite(gap))
    sample->level = -fmin(gap, settled->ball.radius);
  else if (settled->snapshot != NULL)
    sample->level =
        pc_band_snapshot_get_level(settled->snapshot, offset) - SETTLED_ERROR * settled->spacing;
  return isfinite(gap) || settled->snapshot != NULL;
}

static PcBandSample sample(const Segment *segment, int run, double lookback, PcVec3 offset) {
  PcBandSample settled;
  return sample_settled(segment, run, lookback, offset, &settled)
             ? settled
             : pc_band_record_sample(segment->records[run], lookback, offset);
}

static double segment_level(const PcConeSegment *parent, double lookback, PcVec3 offset,
                            PcPrecision precision) {
  return sample((const Segment *)parent, FINE, lookback, offset).level;
}

/* Newton's steps onto the front. S is nearly linear across it, so two are enough. */
static const int PROJECTION_STEPS = 2;

/* The difference of the two runs' levels. Away from the front they differ by design, so the point
 * is first moved onto the fine run's front, along `normal`. */
static double disagreement(const Segment *segment, double lookback, PcVec3 offset, PcVec3 normal) {
  for (int i = 0; i < PROJECTION_STEPS; i++)
    offset = pc_vec3_along(offset, normal, -sample(segment, FINE, lookback, offset).level);
  return fabs(sample(segment, FINE, lookback, offset).level -
              sample(segment, COARSE, lookback, offset).level);
}

/* It is empirical, and scales the fourth difference to the errors that are seen on the caustic. */
static const double CREASE_DIVISOR = 5;

/* The fourth difference of S along the front. It is tiny where the front is smooth. Across a
 * crease, where the scheme is of first order and erratic, it is about as large as the error. */
static double sharpness(const Segment *segment, double lookback, PcVec3 offset, PcVec3 step) {
  static const double WEIGHTS[] = {1, -4, 6, -4, 1};
  double sum = 0;
  for (int i = 0; i < 5; i++)
    sum += WEIGHTS[i] * sample(segment, FINE, lookback, pc_vec3_along(offset, step, i - 2)).level;
  return fabs(sum) / CREASE_DIVISOR;
}

/* The step of the difference for ∇S, in cells: small, but far above a snapshot's rounding. |∇S|
 * should be near 1, and its floor keeps Newton's step short at a crease, where it can vanish. */
static const double GRADIENT_STEP = 0.1;
static const double MIN_GRADIENT = 0.5;

/* The runs are also compared on a ring round the point. Its radius, in cells, and its first angle,
 * in radians, are chosen only to sample other cells and to avoid the grid's axes. */
static const int PROBES = 3;
static const double PROBE_DISTANCE = 1.25;
static const double PROBE_ANGLE = 0.4;

/* At a crease the scheme is of first order, so Richardson's estimate of the fine run's error is the
 * runs' difference over COARSENING − 1. Elsewhere that errs on the safe side. */
static const double DIFFERENCE_FACTOR = 2;

/* In cells. The band's edge and the rounding of the snapshots disturb the front by less. */
static const double MIN_ERROR = 1e-4;

/* An error in time moves the level by |∂S/∂σ| times as much. This empirical floor on that rate
 * keeps the error from vanishing where the front has almost stopped. */
static const double MIN_RATE = 0.1;

/* The estimated error of the level, in seconds. See docs/method.md, "Its error". */
static double segment_error(const PcConeSegment *parent, double lookback, PcVec3 offset) {
  const Segment *segment = (const Segment *)parent;
  PcBandSample here;
  if (sample_settled(segment, FINE, lookback, offset, &here))
    return 2 * SETTLED_ERROR * here.spacing;
  here = sample(segment, FINE, lookback, offset);
  PcVec3 gradient;
  for (int axis = 0; axis < 3; axis++)
    gradient.at[axis] =
        (sample(segment, FINE, lookback,
                pc_vec3_along(offset, pc_vec3_axis(axis), GRADIENT_STEP * here.spacing))
             .level -
         here.level) /
        (GRADIENT_STEP * here.spacing);
  PcVec3 basis[3];
  pc_vec3_basis(gradient, basis);
  PcVec3 newton = pc_vec3_scale(basis[0], 1 / fmax(pc_vec3_length(gradient), MIN_GRADIENT));

  /* The runs can agree at one point by chance, so they are compared at more points of the front. */
  double worst = fabs(here.level - sample(segment, COARSE, lookback, offset).level);
  double crease = 0;
  for (int i = 0; i < PROBES; i++) {
    double angle = 2 * G_PI * i / PROBES + PROBE_ANGLE;
    PcVec3 aside =
        pc_vec3_scale(pc_vec3_along(pc_vec3_scale(basis[1], cos(angle)), basis[2], sin(angle)),
                      PROBE_DISTANCE * here.spacing);
    worst = fmax(worst, disagreement(segment, lookback, pc_vec3_add(offset, aside), newton));
    crease = fmax(crease, sharpness(segment, lookback, offset, aside));
  }
  const double time_error =
      segment->time_error +
      pc_unresolved_mass_find_delay(segment->metric, (PcEvent){-lookback, offset}, here.spacing);
  return DIFFERENCE_FACTOR * worst + crease + MIN_ERROR * here.spacing +
         time_error * fmax(fabs(here.rate), MIN_RATE);
}

static void segment_clear(PcConeSegment *parent) {
  for (int i = 0; i < 2; i++)
    pc_band_record_unref(((Segment *)parent)->records[i]);
  pc_metric_unref(((Segment *)parent)->metric);
}

/* The coarse run starts from a front that is displaced by its own error, so the runs' difference
 * carries that error to wherever it matters. It may cancel another there, so this empirical share
 * of its largest value is added everywhere. */
static const double HANDOVER_SHARE = 0.1;

static PcConeSegment *segment_new(Stage *stage) {
  static const PcConeSegmentClass CLASS = {
      .level = segment_level, .error = segment_error, .clear = segment_clear};
  PcBandRecord *fine = g_queue_peek_head(&stage->records[FINE]);
  PcBandRecord *coarse = g_queue_peek_head(&stage->records[COARSE]);
  Segment *segment = g_atomic_rc_box_new(Segment);
  *segment = (Segment){
      {&CLASS, stage->reach, fmin(fine->end, coarse->end)},
      {pc_band_record_ref(fine), pc_band_record_ref(coarse)},
      pc_metric_new_translated(pc_cone_get_metric(stage->start), pc_cone_get_event(stage->start)),
      HANDOVER_SHARE * stage->front_error};
  return &segment->parent;
}

static void advance(Stage *stage, int run) {
  if (stage->runs[run] == NULL) {
    const PcBandResolution finer = {COARSENING * stage->resolution.front,
                                    stage->resolution.relaxation, stage->resolution.balls};
    stage->runs[run] =
        run == FINE ? pc_band_run_new(stage->start, PC_PRECISION_FULL, finer)
                    : pc_band_run_new(stage->start, PC_PRECISION_DISPLACED, stage->resolution);
    /* This is the one long step. If it was cut short, the next solve takes it again. */
    if (g_cancellable_is_cancelled(g_cancellable_get_current())) {
      g_clear_pointer(&stage->runs[run], pc_band_run_free);
      if (run == COARSE)
        g_array_set_size(stage->resolution.balls, 0);
    }
    return;
  }
  PcBandRecord *record = pc_band_run_step(stage->runs[run]);
  if (record == NULL)
    return;
  stage->end_reasons[run] = pc_band_run_find_end(stage->runs[run]);
  if (stage->end_reasons[run] == NULL)
    g_queue_push_tail(&stage->records[run], record);
  else
    pc_band_record_unref(record);
}

/* The fine run can step only where the coarse one has chosen the balls. */
static bool must_wait(const Stage *stage) {
  return stage->runs[COARSE] == NULL ||
         (stage->runs[FINE] != NULL && stage->end_reasons[COARSE] == NULL &&
          pc_band_run_get_lookback(stage->runs[COARSE]) <
              pc_band_run_get_foresight(stage->runs[FINE]));
}

/* The two runs sum different steps, so σ that differ by this fraction are the same but for
 * rounding. */
static const double SAME_LOOKBACK = 1e-9;

static PcConeSegment *stage_step(PcStage *parent) {
  Stage *stage = (Stage *)parent;
  for (int run = 0; run < 2; run++) {
    if (!g_queue_is_empty(&stage->records[run]))
      continue;
    parent->end_reason = stage->end_reasons[run];
    if (parent->end_reason == NULL)
      advance(stage, must_wait(stage) ? COARSE : run);
    if (stage->runs[FINE] != NULL)
      parent->stepped_to = pc_band_run_get_lookback(stage->runs[FINE]);
    return NULL;
  }
  PcConeSegment *segment = segment_new(stage);
  stage->reach = segment->end;
  for (int run = 0; run < 2; run++) {
    const PcBandRecord *oldest = g_queue_peek_head(&stage->records[run]);
    if (oldest->end <= stage->reach * (1 + SAME_LOOKBACK))
      pc_band_record_unref(g_queue_pop_head(&stage->records[run]));
  }
  return segment;
}

static PcGridSlice *stage_slice(const PcStage *parent, const int axes[2]) {
  return pc_band_run_slice(((const Stage *)parent)->runs[FINE], axes);
}

static void stage_free(PcStage *parent) {
  Stage *stage = (Stage *)parent;
  for (int run = 0; run < 2; run++) {
    g_clear_pointer(&stage->runs[run], pc_band_run_free);
    g_queue_clear_full(&stage->records[run], (GDestroyNotify)pc_band_record_unref);
  }
  g_array_unref(stage->resolution.balls);
  pc_cone_unref(stage->start);
  g_free(stage);
}

PcStage *pc_band_stage_new(PcCone *cone, double front_error, const PcSettings *settings) {
  Stage *stage = g_new(Stage, 1);
  *stage = (Stage){{.step = stage_step, .free = stage_free, .slice = stage_slice},
                   pc_cone_ref(cone),
                   front_error,
                   settings->to_be_polished ? BEFORE_POLISH : RESOLUTIONS[settings->quality],
                   .reach = pc_cone_get_reach(cone)};
  stage->resolution.balls = pc_band_balls_new();
  return &stage->parent;
}
