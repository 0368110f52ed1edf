#include "cone/band/run.h"

#include "base/i18n.h"
#include "cone/band/hierarchy.h"
#include "cone/band/slice.h"
#include "cone/band/speed.h"
#include "cone/band/transfer.h"

struct PcBandRun {
  PcBandResolution resolution;
  PcBandHierarchy hierarchy;
  GArray *waiting; /* the balls that it has read from the list, and not yet placed */
  guint balls_read;
  double first_lookback, first_size, growth; /* of the front, since it was last measured */
  int idle_records;                          /* since the grids last coarsened */
  bool outrun;                               /* light at the front was too fast for the time step */
  bool too_thin; /* the event's past is too thin for a coarser grid, and too wide for this one */
  PcBandRecord *record;
  double lookback; /* at which the grids last stood together */
  int steps;       /* of the coarsest level, up to then */
};

static guint count_levels(const PcBandRun *run) {
  return run->hierarchy.levels->len;
}

static PcBandLevel *level_at(const PcBandRun *run, guint index) {
  return pc_band_hierarchy_get_level(&run->hierarchy, index);
}

static PcBandGrid *grid_at(const PcBandRun *run, guint index) {
  return pc_band_hierarchy_get_grid(&run->hierarchy, index);
}

/* The finer of the two levels that hold the whole front. */
static PcBandGrid *whole_grid(const PcBandRun *run) {
  return grid_at(run, PC_WHOLE_LEVELS - 1);
}

/* Roughly the front's radius. */
static double front_size(const PcBandRun *run, double lookback) {
  return run->first_size + run->growth * (lookback - run->first_lookback);
}

/* Far from any ball, the relaxation length L grows with the front: from this many cells when the
 * grids have just coarsened, to twice that. See coefficients.c for the trade. */
static const double RELAXATION_CELLS = 6;

static const PcBandEquation *equation_at(PcBandRun *run, double lookback) {
  run->hierarchy.equation.front_length =
      2 * RELAXATION_CELLS * run->resolution.relaxation *
      fmin(front_size(run, lookback) / run->resolution.front, grid_at(run, 0)->spacing);
  return &run->hierarchy.equation;
}

static void take_snapshot(PcBandRun *run, guint index) {
  const PcBandGrid *grid = grid_at(run, index);
  g_autoptr(PcBandSnapshot) snapshot = pc_band_snapshot_new(grid, equation_at(run, grid->lookback));
  pc_band_record_add(run->record, index, snapshot);
  level_at(run, index)->steps = 0;
}

/* The geometric mean of the frozen cone's half axes, α √(det γ^ij)^⅓ σ. */
static double first_front_size(const PcCone *cone) {
  PcMetricPoint point = pc_metric_at(pc_cone_get_metric(cone), pc_cone_get_event(cone));
  PcVec3 rows[3];
  for (int i = 0; i < 3; i++)
    rows[i] = pc_tensor_apply(point.inverse, pc_vec3_axis(i));
  return pc_cone_get_reach(cone) * point.lapse *
         pow(pc_vec3_dot(rows[0], pc_vec3_cross(rows[1], rows[2])), 1.0 / 6);
}

/* Each grid is asked only where no finer one covers it. */
static double measure_speed(const PcBandRun *run, float cells) {
  double fastest = 0;
  for (guint i = PC_WHOLE_LEVELS - 1; i < count_levels(run); i++)
    fastest = fmax(fastest, pc_band_measure_speed(grid_at(run, i), &run->hierarchy.equation, cells,
                                                  grid_at(run, i + 1)));
  return fastest;
}

/* In cells: the points that decide the front's motion now, and those that soon will. */
static const float AT_FRONT = 0.5F;
static const float NEAR_FRONT = 2;

/* The unit is at most so many times the speed at the front, since a singularity may lie near it. */
static const double MAX_SPEED_RATIO = 2;

/* It leaves room for the front to speed up before it is next measured. */
static const double SPEED_MARGIN = 1.2;

/* Fits the unit of speed to the front, and the estimate of its size to the grid. */
static void follow_front(PcBandRun *run, bool started) {
  PcBandEquation *equation = &run->hierarchy.equation;
  if (!pc_band_follows_speed(equation->metric))
    return;
  const double speed = measure_speed(run, AT_FRONT);
  run->outrun = started && speed > PC_BAND_FASTEST_LIGHT * equation->speed;
  if (speed > 0)
    equation->speed = SPEED_MARGIN * fmin(measure_speed(run, NEAR_FRONT), MAX_SPEED_RATIO * speed);
  const PcBandGrid *whole = whole_grid(run);
  const double size = fmax(pc_band_measure_size(whole), whole->spacing);
  run->growth = started ? fmax(size - run->first_size, 0) / (whole->lookback - run->first_lookback)
                        : size / whole->lookback;
  run->first_size = size;
  run->first_lookback = whole->lookback;
}

/* Each ball costs about as much as any other, so these bound a run's cost where the metric is
 * rough along a whole line or surface. A hole needs one ball on each of a dozen levels at most. */
enum {
  MAX_BALLS = 24,
  MAX_BALLS_OF_A_LEVEL = 4
};

static bool can_afford(const GArray *balls, int depth) {
  int count = 0;
  for (guint i = 0; i < balls->len; i++)
    count += pc_band_balls_get(balls, i)->depth == depth;
  return count < MAX_BALLS_OF_A_LEVEL && balls->len < MAX_BALLS;
}

/* Gives the level after this one the balls that are due. `cone` is NULL once the run has moved. */
static void place_balls(PcBandRun *run, guint index, const PcCone *cone, PcPrecision precision) {
  const PcBandResolution *resolution = &run->resolution;
  const PcBandGrid *grid = grid_at(run, index);
  const int depth = run->hierarchy.top_depth + (int)index + 1;
  const PcRegridGoal goal = {resolution->tolerance * front_size(run, grid->lookback),
                             resolution->min_ball, resolution->max_ball};
  PcBandBall ball;
  if (goal.tolerance > 0 && can_afford(resolution->balls, depth) &&
      pc_band_hierarchy_propose_ball(&run->hierarchy, index, goal, &ball))
    g_array_append_val(resolution->balls, ball);

  for (; run->balls_read < resolution->balls->len; run->balls_read++)
    g_array_append_val(run->waiting, *pc_band_balls_get(resolution->balls, run->balls_read));
  /* A ball is placed early rather than late. */
  const double next_chance =
      grid->lookback + 2 * PC_BAND_COURANT * grid->spacing / run->hierarchy.equation.speed;
  for (guint i = run->waiting->len; i-- > 0;) {
    ball = *pc_band_balls_get(run->waiting, i);
    if (ball.depth != depth || ball.lookback > next_chance ||
        pc_band_balls_find(grid->balls, ball.centre, ball.radius) == NULL)
      continue;
    ball.lookback = grid->lookback;
    pc_band_hierarchy_add_ball(&run->hierarchy, ball, cone, precision);
    g_array_remove_index(run->waiting, i);
  }
}

/* A typical coordinate speed of a front near a hole, where light is slower than 1. It is empirical,
 * and decides when the grids coarsen: more does so sooner and loses accuracy, and less costs
 * time. */
static const double FRONT_GROWTH = 0.85;

/* The front starts with this fraction of the radius in cells at which the grids coarsen. */
static const double FIRST_FRACTION = 0.6;

PcBandRun *pc_band_run_new(const PcCone *cone, PcPrecision precision, PcBandResolution resolution) {
  PcBandRun *run = g_new(PcBandRun, 1);
  *run = (PcBandRun){resolution,
                     .waiting = pc_band_balls_new(),
                     .first_lookback = pc_cone_get_reach(cone),
                     .first_size = first_front_size(cone),
                     .growth = FRONT_GROWTH,
                     .record = pc_band_record_new(pc_cone_get_reach(cone)),
                     .lookback = pc_cone_get_reach(cone)};
  pc_band_hierarchy_init(&run->hierarchy, cone, precision,
                         run->first_size / (FIRST_FRACTION * resolution.front));
  run->hierarchy.equation.relaxation = resolution.relaxation;
  follow_front(run, false);
  for (guint i = PC_WHOLE_LEVELS - 1; i < count_levels(run); i++)
    place_balls(run, i, cone, precision);
  follow_front(run, false);
  take_snapshot(run, 0);
  return run;
}

void pc_band_run_free(PcBandRun *run) {
  pc_band_hierarchy_clear(&run->hierarchy);
  g_array_unref(run->waiting);
  pc_band_record_unref(run->record);
  g_free(run);
}

/* In cells. A past that is nowhere deeper than this can slip between the grid's points. */
static const double MIN_DEPTH = 1;

/* A front that spreads freely doubles in about a dozen records. */
static const int MAX_IDLE_RECORDS = 100;

const char *pc_band_run_find_end(const PcBandRun *run) {
  if (run->outrun)
    return _("light speeds up too suddenly for the grid, as it does by a singularity; the method "
             "of rays may go on");
  if (run->idle_records > MAX_IDLE_RECORDS)
    return _("the cone has almost stopped growing before it gets to this pulsar");
  if (!run->too_thin && pc_band_grid_depth(whole_grid(run)) > MIN_DEPTH)
    return NULL;
  return pc_metric_may_be_singular(run->hierarchy.equation.metric)
             ? _("the cone becomes too thin for the grid; the method of rays may go on")
             : _("the event is so close to the singularity that the grid loses its thin cone; the "
                 "method of rays does not");
}

/* The grids coarsen only if the event's past is deep enough: as deep as the band, or else, in cells
 * of the coarsest grid, the front's radius over this. It is empirical: more loses a thin past, and
 * less keeps fine grids for longer. */
static const double MAX_THINNESS = 5;

/* A front of radius R cells takes of the order of R² tiles. A run that cannot coarsen is given up
 * when it needs this many more, which only bounds its cost. */
static const double SPARE_TILES = 500;

/* Whether the front has grown enough for a coarser level. For an event deep inside the horizon the
 * past is a thin shell, which a coarser grid would lose. */
static bool has_outgrown(PcBandRun *run) {
  const PcBandGrid *whole = whole_grid(run);
  const double front = run->resolution.front;
  if (front_size(run, whole->lookback) <= front * whole->spacing)
    return false;
  bool thick = pc_band_grid_depth(grid_at(run, 0)) > fmin(front / MAX_THINNESS, PC_BAND);
  run->too_thin = !thick && whole->active->len > SPARE_TILES + front * front;
  return thick;
}

/* All the grids are at one σ, so this is when they can coarsen. */
static PcBandRecord *finish_record(PcBandRun *run) {
  for (guint i = 0; i < count_levels(run); i++)
    take_snapshot(run, i);
  PcBandRecord *finished = run->record;
  pc_band_record_set_settled(finished, run->hierarchy.settled);
  run->record = pc_band_record_new(run->lookback);

  follow_front(run, true);
  const guint added = has_outgrown(run);
  run->idle_records = added ? 0 : run->idle_records + 1;
  if (added) {
    pc_band_hierarchy_coarsen(&run->hierarchy);
    take_snapshot(run, 0);
  }
  for (guint i = added; i < count_levels(run); i++) {
    const GPtrArray *snapshots = finished->grids->pdata[i - added];
    pc_band_record_add(run->record, i, snapshots->pdata[snapshots->len - 1]);
  }
  return finished;
}

static void step_level(PcBandRun *run, guint index) {
  PcBandLevel *level = level_at(run, index);
  if (level->steps == PC_BAND_STEPS_PER_SNAPSHOT)
    take_snapshot(run, index);
  pc_band_grid_step(level->grid, equation_at(run, level->grid->lookback));
  PcHole holes[PC_MAX_HOLES];
  for (int i = pc_band_hierarchy_find_excised(&run->hierarchy, level->grid->lookback, holes);
       i-- > 0;)
    pc_band_grid_exclude(level->grid, &holes[i]);
  level->steps++;
  level->steps_behind = MAX(level->steps_behind - 1, 0);
}

/* Exchanges values between each pair of grids that have come to the same σ, and revises their
 * balls. */
static void synchronise(PcBandRun *run) {
  guint first = count_levels(run) - 1;
  for (; first > 0 && level_at(run, first)->steps_behind == 0; first--)
    pc_band_inject(grid_at(run, first), grid_at(run, first - 1));
  if (first == 0) {
    pc_band_grid_follow(grid_at(run, 0));
    run->lookback = grid_at(run, 0)->lookback;
    run->steps++;
  }
  for (guint i = first + 1; i < count_levels(run); i++) {
    grid_at(run, i)->lookback = grid_at(run, i - 1)->lookback;
    pc_band_feed(grid_at(run, i - 1), grid_at(run, i));
    pc_band_grid_follow(grid_at(run, i));
  }
  for (guint i = count_levels(run) - 1; i > MAX(first, PC_WHOLE_LEVELS - 1); i--)
    pc_band_hierarchy_drop_balls(&run->hierarchy, i, run->record);
  for (guint i = first + 1; i < count_levels(run); i++)
    place_balls(run, i, NULL, PC_PRECISION_FULL);
}

PcBandRecord *pc_band_run_step(PcBandRun *run) {
  guint index = count_levels(run) - 1;
  while (index > 0 && level_at(run, index)->steps_behind == 0)
    index--;
  if (index == 0 && level_at(run, 0)->steps == PC_BAND_STEPS_PER_SNAPSHOT)
    return finish_record(run);
  step_level(run, index);
  if (index + 1 < count_levels(run))
    level_at(run, index + 1)->steps_behind = 2;
  else
    synchronise(run);
  return NULL;
}

double pc_band_run_get_lookback(const PcBandRun *run) {
  return run->lookback;
}

double pc_band_run_get_foresight(const PcBandRun *run) {
  return run->lookback +
         2 * PC_BAND_COURANT * grid_at(run, 0)->spacing / run->hierarchy.equation.speed;
}

PcGridSlice *pc_band_run_slice(const PcBandRun *run, const int axes[2]) {
  PcGridSlice *slice = pc_grid_slice_new(PC_GRID_BAND, axes, run->steps, run->lookback);
  pc_band_hierarchy_fill_slice(&run->hierarchy, slice);
  return slice;
}
