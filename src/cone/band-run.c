#include "cone/band-run.h"

#include "cone/band-transfer.h"

/* Each costs about as much as any other, and a hole that needs more delays light too little to
 * matter. */
enum {
  MOST_GRIDS = 14
};

/* The relaxation length L, in cells of the grid that is trusted at a place. */
static const double RELAXATION_CELLS = 9;

typedef struct {
  PcBandGrid *grid;
  int owed;       /* the steps that it must take to catch up with the next coarser */
  int steps;      /* since its last snapshot fell due */
  double arrival; /* the σ at which the front came to its ball; infinite until then */
} Rung;

struct PcBandRun {
  PcBandResolution resolution;
  PcBandEquation equation;
  double hole_spacing; /* the finest that lasts */
  double needed_spacing;
  double excluded_radii[2], settled_radius;
  double first_sigma, first_size;
  bool too_thin; /* to coarsen, and too wide to go on without */
  GArray *rungs; /* from the finest up */
  PcBandRecord *record;
};

static Rung *rung_at(const PcBandRun *run, guint index) {
  return &g_array_index(run->rungs, Rung, index);
}

static Rung *top_rung(const PcBandRun *run) {
  return rung_at(run, run->rungs->len - 1);
}

static void rung_clear(void *rung) {
  pc_band_grid_free(((Rung *)rung)->grid);
}

/* Roughly the front's radius. */
static double front_size(const PcBandRun *run, double sigma) {
  return run->first_size + 0.85 * (sigma - run->first_sigma);
}

static const PcBandEquation *equation_at(PcBandRun *run, double sigma) {
  run->equation.front_length =
      RELAXATION_CELLS *
      fmin(2 * front_size(run, sigma) / run->resolution.front, 1.2 * top_rung(run)->grid->spacing);
  return &run->equation;
}

static void take_snapshot(PcBandRun *run, guint index, PcBandRecord *record) {
  const PcBandGrid *grid = rung_at(run, index)->grid;
  g_autoptr(PcBandSnapshot) snapshot = pc_band_snapshot_new(grid, equation_at(run, grid->sigma));
  pc_band_record_add(record, (int)index, snapshot);
}

static void follow(Rung *rung) {
  pc_band_grid_follow(rung->grid);
  if (rung->grid->active->len > 0)
    rung->arrival = fmin(rung->arrival, rung->grid->sigma);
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

static void build_ladder(PcBandRun *run, const PcCone *cone) {
  double whole = run->hole_spacing *
                 exp2(ceil(log2(run->first_size / run->resolution.front / run->hole_spacing)));
  run->hole_spacing = fmax(run->hole_spacing, ldexp(whole, 2 - MOST_GRIDS));
  const PcBandGrid *coarser = NULL;
  for (int i = 0; i < 2 || ldexp(whole, 1 - i) >= run->hole_spacing; i++) {
    Rung rung = {pc_band_grid_new(ldexp(whole, 1 - i), i < 2 ? INFINITY : run->resolution.ball,
                                  run->first_sigma),
                 .arrival = INFINITY};
    pc_band_take_over(rung.grid, coarser, cone);
    follow(&rung);
    g_array_prepend_val(run->rungs, rung);
    coarser = rung.grid;
  }
}

PcBandRun *pc_band_run_new(const PcCone *cone, PcBandResolution resolution) {
  const PcMetric *metric = pc_cone_get_metric(cone);
  const PcEvent event = pc_cone_get_event(cone);
  const PcFocus focus = pc_band_find_focus(cone);
  /* Without a focus no fine grid is worth keeping. */
  const double spacing = focus.size > 0 ? fmax(focus.size / resolution.horizon,
                                               (focus.extent + 2 * focus.size) / resolution.ball)
                                        : 1e3 * pc_cone_get_reach(cone);
  PcBandRun *run = g_new(PcBandRun, 1);
  *run = (PcBandRun){resolution,
                     {pc_metric_centred_on(metric, focus.centre), event.t},
                     .hole_spacing = spacing,
                     .needed_spacing = spacing,
                     .first_sigma = pc_cone_get_reach(cone),
                     .first_size = first_front_size(cone),
                     .rungs = g_array_new(FALSE, FALSE, sizeof(Rung))};
  g_array_set_clear_func(run->rungs, rung_clear);
  PcHole holes[2];
  for (int i = 0, count = pc_terrain_find_holes(metric, event.t, holes); i < count;
       i++) /* a moving horizon is known only roughly */
    run->excluded_radii[i] =
        fmin(pc_hole_horizon(&holes[i]), pc_hole_radius_at(&holes[i], event.position)) *
        (count > 1 ? 0.8 : 1);
  build_ladder(run, cone);
  run->equation.hole_length = RELAXATION_CELLS * run->hole_spacing;
  run->equation.length_slope = RELAXATION_CELLS * 1.2 / resolution.ball;

  run->record = pc_band_record_new(run->first_sigma, (int)run->rungs->len, 0);
  for (guint i = 0; i < run->rungs->len; i++)
    take_snapshot(run, i, run->record);
  return run;
}

void pc_band_run_free(PcBandRun *run) {
  g_array_unref(run->rungs);
  pc_band_record_unref(run->record);
  g_free(run);
}

bool pc_band_run_has_front(const PcBandRun *run) {
  return !run->too_thin && pc_band_grid_depth(top_rung(run)[-1].grid) > 1;
}

double pc_band_run_get_shortfall(const PcBandRun *run) {
  return run->hole_spacing - run->needed_spacing;
}

/* The time for light to cross a ball, go half way round the photon sphere, and close on the horizon
 * to within the grid's error. */
static bool has_settled(const PcBandRun *run, const Rung *rung) {
  const PcMetric *metric = &run->equation.metric;
  const PcHole *hole =
      &(PcHole){.mass = metric->hole.mass + metric->binary.masses[0] + metric->binary.masses[1],
                metric->hole.spin};
  if (metric->kind == PC_METRIC_TABLE)
    return false;
  double closing = fmin(7 / pc_hole_surface_gravity(hole), 60 * hole->mass);
  return rung->grid->sigma > rung->arrival +
                                 2.5 * (rung->grid->radius + PC_BAND) * rung->grid->spacing +
                                 17 * hole->mass + closing;
}

/* Deep inside the horizon the past is a thin shell, which a coarser grid would lose. */
static bool has_outgrown(PcBandRun *run, const PcBandGrid *whole, const PcBandGrid *top) {
  const double front = run->resolution.front;
  if (front_size(run, whole->sigma) <= front * whole->spacing)
    return false;
  bool thick = pc_band_grid_depth(top) > fmin(front / 5, PC_BAND - 1);
  run->too_thin = !thick && whole->active->len > 500 + front * front;
  return thick;
}

/* Returns how many grids were dropped from the fine end. */
static guint revise_ladder(PcBandRun *run) {
  Rung *top = top_rung(run);
  PcBandGrid *whole = top[-1].grid;
  if (has_outgrown(run, whole, top->grid)) {
    Rung coarser = {pc_band_grid_new_coarser(top->grid), .arrival = top->arrival};
    whole->radius = run->resolution.ball;
    top[-1].arrival = whole->sigma;
    follow(&top[-1]);
    follow(&coarser);
    g_array_append_val(run->rungs, coarser);
  }

  const Rung *finest = rung_at(run, 0);
  bool settled = has_settled(run, finest);
  if (isinf(finest->grid->radius) || (finest->grid->spacing > 0.99 * run->hole_spacing && !settled))
    return 0;
  if (settled)
    run->settled_radius = finest->grid->radius * finest->grid->spacing;
  g_array_remove_index(run->rungs, 0);
  return 1;
}

/* All the grids are at one σ, so this is when the ladder can change. */
static PcBandRecord *finish_record(PcBandRun *run) {
  PcBandRecord *finished = run->record;
  const guint old_count = run->rungs->len;
  for (guint i = 0; i < old_count; i++)
    take_snapshot(run, i, finished);

  const PcBandGrid *old_top = top_rung(run)->grid;
  const guint dropped = revise_ladder(run);
  run->record = pc_band_record_new(old_top->sigma, (int)run->rungs->len, run->settled_radius);
  for (guint i = 0; i < run->rungs->len; i++) {
    rung_at(run, i)->steps = 0;
    if (i + dropped < old_count) {
      const GPtrArray *snapshots = finished->grids->pdata[i + dropped];
      pc_band_record_add(run->record, (int)i, snapshots->pdata[snapshots->len - 1]);
    } else {
      take_snapshot(run, i, run->record);
    }
  }
  return finished;
}

/* Returns whether a finer grid must now catch up. */
static bool step_rung(PcBandRun *run, guint index) {
  Rung *rung = rung_at(run, index);
  if (rung->steps == PC_BAND_STEPS_PER_SNAPSHOT) {
    rung->steps = 0;
    take_snapshot(run, index, run->record);
  }
  pc_band_grid_step(rung->grid, equation_at(run, rung->grid->sigma));
  PcHole holes[2];
  const int count = pc_terrain_find_holes(&run->equation.metric,
                                          run->equation.event_time - rung->grid->sigma, holes);
  for (int i = 0; i < count && run->settled_radius == 0 && index == 0; i++)
    pc_band_grid_exclude(rung->grid, &holes[i], run->excluded_radii[i]);
  rung->steps++;
  rung->owed = MAX(rung->owed - 1, 0);

  /* Grids that the front has not come to need only keep the time. */
  if (index > 0 && rung[-1].grid->active->len > 0) {
    rung[-1].owed = 2;
    return true;
  }
  for (Rung *finer = rung; finer-- > rung_at(run, 0);) {
    finer->grid->sigma = rung->grid->sigma;
    finer->steps =
        2 * finer[1].steps % PC_BAND_STEPS_PER_SNAPSHOT == 0 ? PC_BAND_STEPS_PER_SNAPSHOT : 2;
  }
  return false;
}

/* Exchanges values between each pair of grids that have come to the same σ. */
static void synchronise(PcBandRun *run) {
  guint level = 0;
  for (; level + 1 < run->rungs->len && rung_at(run, level)->owed == 0; level++)
    pc_band_inject(rung_at(run, level)->grid, rung_at(run, level + 1)->grid);
  if (level + 1 == run->rungs->len)
    follow(top_rung(run));
  while (level-- > 0) {
    Rung *rung = rung_at(run, level);
    rung->grid->sigma = rung[1].grid->sigma;
    pc_band_feed(rung[1].grid, rung->grid);
    follow(rung);
  }
}

PcBandRecord *pc_band_run_step(PcBandRun *run) {
  guint index = 0;
  while (index + 1 < run->rungs->len && rung_at(run, index)->owed == 0)
    index++;
  if (index + 1 == run->rungs->len && top_rung(run)->steps == PC_BAND_STEPS_PER_SNAPSHOT)
    return finish_record(run);
  if (!step_rung(run, index))
    synchronise(run);
  return NULL;
}
