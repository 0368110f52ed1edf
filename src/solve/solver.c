#include "solve/solver.h"

#include "cone/domain-limits.h"
#include "cone/evolution.h"
#include "cone/paper/stage.h"
#include "cone/rays/shooter.h"
#include "solve/fix-quality.h"
#include "solve/polish.h"
#include "solve/pulses.h"

/* How far a picture goes past the last crossing. */
static const double DEPTH_MARGIN = 1.08;

static const gint64 NOTICE_INTERVAL = 60 * G_TIME_SPAN_MILLISECOND;
static const gint64 SLOW_SEARCH = 50 * G_TIME_SPAN_MILLISECOND;

/* The images of the pulsar that last had some place in the scene. */
typedef struct {
  PcPulsar pulsar;
  int sought, count;
  bool only_if_lensed, cut_short;
  PcImage found[PC_IMAGE_COUNT];
} KeptImages;

/* All that depends on the metric and the event alone. */
struct PcSolver {
  PcMetric *metric;
  PcEvent event;
  struct {
    PcEvolution *evolution;
    PcSettings settings;
  } kept[2]; /* a draft and anything else, since the window asks for them in turn */
  PcRayBundle *bundle;
  PcShooter *shooter;
  GArray *kept_images;
  GPtrArray *future_cones;
  bool slow_to_locate;
  PcSoundFix sound_fix; /* from the last search for the events that fit */
};

/* One call of pc_solver_solve(). */
typedef struct {
  PcSolver *solver;
  const PcScene *scene;
  const PcSolveOptions *options;
  PcEvolution *evolution; /* NULL for the method of rays */
  int count;
  PcWorldLine **lines;
  PcReading *readings;
  PcImages *images;
  int steps;
  gint64 started, last_notice;
} Job;

PcSolver *pc_solver_new(void) {
  PcSolver *solver = g_new0(PcSolver, 1);
  solver->kept_images = g_array_new(FALSE, TRUE, sizeof(KeptImages));
  solver->future_cones = g_ptr_array_new_with_free_func((GDestroyNotify)pc_future_cone_unref);
  return solver;
}

static void forget(PcSolver *solver) {
  for (size_t i = 0; i < G_N_ELEMENTS(solver->kept); i++)
    g_clear_pointer(&solver->kept[i].evolution, pc_evolution_free);
  g_clear_pointer(&solver->bundle, pc_ray_bundle_unref);
  g_clear_pointer(&solver->shooter, pc_shooter_free);
  g_array_set_size(solver->kept_images, 0);
  g_ptr_array_set_size(solver->future_cones, 0);
  g_clear_pointer(&solver->metric, pc_metric_unref);
}

void pc_solver_free(PcSolver *solver) {
  forget(solver);
  g_array_unref(solver->kept_images);
  g_ptr_array_unref(solver->future_cones);
  g_free(solver);
}

/* With far pulsars only the picture needs a cone, and that is flat to the eye. */
static void set_scene(PcSolver *solver, const PcScene *scene) {
  g_autoptr(PcMetric) metric =
      pc_scene_has_far_pulsars(scene) ? pc_metric_new_minkowski() : pc_scene_new_metric(scene);
  if (solver->metric != NULL && pc_metric_equal(solver->metric, metric) &&
      pc_event_equal(solver->event, scene->event))
    return;
  forget(solver);
  solver->event = scene->event;
  solver->metric = pc_metric_ref(metric);
  solver->shooter = pc_shooter_new(metric, scene->event);
}

/* How far the pulsars are from the event, at its time. */
static double extent_at_event(const Job *job) {
  const PcEvent event = job->scene->event;
  double extent = 0;
  for (int i = 0; i < job->count; i++) {
    PcLinePoint point =
        pc_world_line_at(job->lines[i], pc_world_line_extend(job->lines[i], event.t));
    extent = fmax(extent, pc_vec3_distance(point.position, event.position));
  }
  return extent > 0 ? extent : pc_scene_get_extent(job->scene);
}

/* Whoever chooses the grid or the order wants to see that scheme's own values. */
static bool will_polish(const Job *job) {
  const PcSettings *settings = &job->scene->settings;
  return job->scene->polish && settings->method == PC_METHOD_EIKONAL && settings->grid == 0 &&
         settings->order == 0;
}

static PcEvolution *find_evolution(const Job *job) {
  PcSolver *solver = job->solver;
  PcSettings settings = job->scene->settings;

  if (settings.method == PC_METHOD_PAPER)
    settings.half_width = pc_paper_half_width(extent_at_event(job));
  int slot = !pc_settings_equal(&settings, &PC_SETTINGS_DRAFT);
  settings.to_be_polished = will_polish(job);
  if (!pc_settings_equal(&solver->kept[slot].settings, &settings))
    g_clear_pointer(&solver->kept[slot].evolution, pc_evolution_free);
  if (solver->kept[slot].evolution == NULL)
    solver->kept[slot].evolution = pc_evolution_new(solver->metric, solver->event, &settings);
  solver->kept[slot].settings = settings;
  return solver->kept[slot].evolution;
}

/* A ray bundle is traced a little deeper than asked, so that it outlasts a pulsar's small moves. */
static PcRayBundle *find_bundle(PcSolver *solver, double depth, PcBundleDetail detail) {
  const PcRayBundle *kept = solver->bundle;
  if (kept == NULL || kept->depth < depth || kept->depth > 1.5 * depth ||
      kept->detail.meridians != detail.meridians || kept->detail.roughness != detail.roughness) {
    g_clear_pointer(&solver->bundle, pc_ray_bundle_unref);
    solver->bundle = pc_ray_bundle_new(solver->metric, solver->event, 1.15 * depth, detail);
  }
  return solver->bundle;
}

static PcReading read_crossing(const Job *job, int index, const PcCrossing *crossing) {
  const PcPulsar *pulsar = pc_scene_get_pulsar(job->scene, index);
  PcCrossing whole = *crossing;
  if (crossing->outcome == PC_CROSSING_FOUND)
    whole.tau_error += pc_domain_estimate_error(job->solver->metric, job->scene->event,
                                                job->lines[index], &crossing->point);
  return pc_reading_from_crossing(&whole, job->lines[index],
                                  (PcGauge){pulsar->rate, pulsar->offset});
}

/* Looks for a pending pulsar's crossing on the cone so far. Returns whether it is settled. */
static bool settle(Job *job, int index) {
  PcReading *reading = &job->readings[index];
  if (reading->status == PC_STATUS_PENDING && job->evolution != NULL) {
    PcCrossing crossing =
        pc_crossing_find(pc_evolution_get_cone(job->evolution), job->lines[index]);
    const char *end_reason = pc_evolution_get_end_reason(job->evolution);
    if (crossing.outcome == PC_CROSSING_DEEPER && pc_evolution_has_left_domain(job->evolution))
      crossing.outcome = PC_CROSSING_OUTSIDE_DOMAIN;
    *reading = read_crossing(job, index, &crossing);
    if (reading->status == PC_STATUS_PENDING && end_reason != NULL)
      *reading = (PcReading){.status = PC_STATUS_UNRESOLVED, .reason = end_reason};
  }
  return reading->status != PC_STATUS_PENDING;
}

/* While readings are pending, the depth is a guess from where their pulsars are. */
static double choose_depth(const PcSolution *solution, double reach) {
  const PcEvent event = solution->scene->event;
  if (pc_scene_has_far_pulsars(solution->scene))
    return pc_scene_get_extent(solution->scene);
  double depth = pc_solution_get_longest_travel(solution);
  for (int i = 0; i < pc_scene_count_pulsars(solution->scene); i++) {
    if (solution->readings[i].status != PC_STATUS_PENDING &&
        solution->readings[i].status != PC_STATUS_NOT_REACHED &&
        solution->readings[i].status != PC_STATUS_UNRESOLVED)
      continue;
    PcVec3 position = pc_world_line_sketch(solution->lines[i], event.t - reach).position;
    /* There is nothing to show of the time before a big bang. */
    const double beginning = pc_world_line_get_end(solution->lines[i], PC_PAST) == PC_LINE_SINGULAR
                                 ? pc_world_line_clamp(solution->lines[i], -INFINITY)
                                 : -INFINITY;
    depth = fmax(depth, fmin(pc_vec3_distance(position, event.position),
                             (event.t - beginning) / DEPTH_MARGIN));
    if (solution->readings[i].status == PC_STATUS_PENDING)
      depth = fmax(depth, reach);
  }
  return DEPTH_MARGIN * (depth > 0 ? depth : pc_scene_get_extent(solution->scene));
}

static void add_picture(const Job *job, PcSolution *solution, PcBundleDetail detail) {
  const PcSky *sky = pc_shooter_get_sky(job->solver->shooter);
  solution->bundle = pc_ray_bundle_ref(find_bundle(job->solver, solution->depth, detail));
  for (int i = 0; i < job->count; i++) {
    pc_world_line_extend(solution->lines[i], sky->event.t - solution->depth);
    pc_world_line_extend(solution->lines[i], sky->event.t + 2 * PC_HEADROOM * solution->depth);
    for (int k = 0; k < PC_IMAGE_COUNT; k++) {
      PcRayImage *image = &solution->images[i].at[k];
      if (image->reading.status == PC_STATUS_OK && !pc_scene_has_far_pulsars(job->scene))
        image->ray =
            pc_sky_trace(sky, image->direction, sky->event.t - image->reading.emission.t, 1e-10);
    }
  }
}

static PcSolution *publish(Job *job, PcBundleDetail detail) {
  bool complete = true;
  for (int i = 0; i < job->count; i++)
    complete &= settle(job, i);

  PcSolution *solution = pc_solution_new(job->scene, job->lines, job->readings, job->images);
  solution->cone = job->evolution != NULL ? pc_cone_ref(pc_evolution_get_cone(job->evolution))
                                          : pc_cone_new(solution->metric, job->scene->event);
  solution->complete = complete;
  solution->depth =
      fmax(choose_depth(solution, pc_cone_get_reach(solution->cone)), job->options->min_depth);
  solution->reach = complete ? solution->depth : pc_cone_get_reach(solution->cone);
  solution->steps = job->steps;
  solution->seconds = (double)(g_get_monotonic_time() - job->started) / G_TIME_SPAN_SECOND;
  if (detail.meridians > 0)
    add_picture(job, solution, detail);
  return solution;
}

static void notify_if_due(Job *job) {
  if (job->options->notify == NULL || g_get_monotonic_time() < job->last_notice + NOTICE_INTERVAL)
    return;
  g_autoptr(PcSolution) so_far = publish(job, job->options->detail_so_far);
  job->options->notify(so_far, job->options->data);
  job->last_notice = g_get_monotonic_time();
}

/* Only one pulsar is watched at a time, so the cost is steps plus pulsars, not their product. */
static bool evolve(Job *job) {
  for (int i = 0; i < job->count; i++) {
    for (bool changed = true; !changed || !settle(job, i); job->steps++) {
      if (job->options->without_evolving || g_cancellable_is_cancelled(job->options->cancellable))
        return false;
      notify_if_due(job);
      changed =
          pc_evolution_step(job->evolution) || pc_evolution_get_end_reason(job->evolution) != NULL;
    }
  }
  return true;
}

static const KeptImages *find_images(const Job *job, int index, int wanted) {
  PcShooter *shooter = job->solver->shooter;
  const PcPulsar *pulsar = pc_scene_get_pulsar(job->scene, index);
  KeptImages *kept = &g_array_index(job->solver->kept_images, KeptImages, index);
  if (kept->sought == wanted && kept->only_if_lensed == job->options->only_if_lensed &&
      kept->pulsar.motion == pulsar->motion &&
      pc_vec3_equal(kept->pulsar.position, pulsar->position) &&
      pc_vec3_equal(kept->pulsar.velocity, pulsar->velocity) &&
      (kept->found[0].crossing.outcome == PC_CROSSING_FOUND ||
       kept->found[0].crossing.outcome == PC_CROSSING_HIDDEN))
    return kept;
  *kept = (KeptImages){*pulsar, wanted, 1, job->options->only_if_lensed,
                       .found = {pc_shooter_find_first(shooter, job->lines[index])}};
  if (wanted > 1 && (!kept->only_if_lensed || pc_shooter_is_lensed(shooter, &kept->found[0]))) {
    g_autoptr(GArray) later = g_array_new(FALSE, FALSE, sizeof(PcImage));
    kept->cut_short =
        !pc_shooter_find_later(shooter, job->lines[index], &kept->found[0], wanted - 1, later);
    for (guint i = 0; i < later->len; i++)
      kept->found[kept->count++] = g_array_index(later, PcImage, i);
  }
  if (g_cancellable_is_cancelled(job->options->cancellable))
    kept->sought = 0;
  return kept;
}

static bool shoot(Job *job, int wanted) {
  g_array_set_size(job->solver->kept_images, job->count);
  for (int i = 0; i < job->count && wanted > 0; i++) {
    if (g_cancellable_is_cancelled(job->options->cancellable))
      return false;
    const KeptImages *kept = find_images(job, i, wanted);
    for (int k = 0; k < kept->count; k++)
      job->images[i].at[k] =
          (PcRayImage){read_crossing(job, i, &kept->found[k].crossing), kept->found[k].direction,
                       pc_image_find_redshift(pc_shooter_get_sky(job->solver->shooter),
                                              &kept->found[k], job->scene->receiver_velocity),
                       .is_ring = kept->found[k].is_ring};
    job->images[i].cut_short = kept->cut_short;
    if (job->evolution == NULL)
      job->readings[i] = job->images[i].at[0].reading;
  }
  return true;
}

static void add_fix_quality(const Job *job, PcSolution *solution) {
  const PcSolveOptions *options = job->options;
  bool geometry_only =
      options->fix_detail == PC_FIX_GEOMETRY ||
      (options->fix_detail == PC_FIX_SOLUTIONS_IF_QUICK && job->solver->slow_to_locate);
  PcBundleDetail detail = {MAX(options->detail.meridians, PC_DETAIL_ROUGH.meridians),
                           PC_DETAIL_ROUGH.roughness / 2};
  if (options->fix_detail == PC_FIX_SOLUTIONS_IF_QUICK && !geometry_only)
    solution->fix_quality = pc_fix_quality_new_like(solution, &job->solver->sound_fix);
  if (solution->fix_quality != NULL)
    return;
  gint64 started = g_get_monotonic_time();
  solution->fix_quality = pc_fix_quality_new(solution, detail, geometry_only, options->cancellable);
  if (geometry_only)
    return;
  job->solver->slow_to_locate = g_get_monotonic_time() - started > SLOW_SEARCH;
  job->solver->sound_fix = pc_sound_fix_from(solution->fix_quality);
}

static void read_far_pulsars(Job *job) {
  g_autoptr(PcMetric) metric = pc_scene_new_metric(job->scene);
  for (int i = 0; i < job->count; i++) {
    const PcPulsar *pulsar = pc_scene_get_pulsar(job->scene, i);
    const PcFarPulsar far = pc_scene_get_far(job->scene, pulsar);
    job->readings[i] = pc_far_pulsar_read(&far, metric, job->scene->event,
                                          (PcGauge){pulsar->rate, pulsar->offset});
    job->images[i].at[0] =
        (PcRayImage){job->readings[i], pc_far_pulsar_look(&far, job->scene->event.position), NAN};
  }
}

/* A grid knows nothing of the body's shadow, so rays say which pulsars lie in it. Where they
 * cannot, the grid's light may have come through the body, and there is no reading. Rays also find
 * the pulsars that a singularity keeps from the cone, for which a grid would wait in vain. */
static bool find_hidden(Job *job) {
  g_array_set_size(job->solver->kept_images, job->count);
  const bool has_body = pc_metric_get_body(job->solver->metric) != NULL;
  for (int i = 0; i < job->count && (has_body || pc_metric_may_be_singular(job->solver->metric));
       i++) {
    if (g_cancellable_is_cancelled(job->options->cancellable))
      return false;
    const PcCrossing *crossing =
        &find_images(job, i, MAX(job->options->images, 1))->found[0].crossing;
    if (has_body
            ? crossing->outcome == PC_CROSSING_HIDDEN || crossing->outcome == PC_CROSSING_NO_RAY
            : crossing->outcome != PC_CROSSING_FOUND && crossing->outcome != PC_CROSSING_NO_RAY)
      job->readings[i] = read_crossing(job, i, crossing);
  }
  return true;
}

static bool polish(Job *job) {
  for (int i = 0; i < job->count; i++) {
    if (g_cancellable_is_cancelled(job->options->cancellable))
      return false;
    PcReading *grid = &job->readings[i];
    const PcCone *cone = pc_evolution_get_cone(job->evolution);
    if (!pc_polish_is_needed(cone, grid, job->scene->settings.quality))
      continue;
    const PcCrossing crossing =
        pc_polish(job->solver->shooter, cone, job->lines[i], grid,
                  &find_images(job, i, MAX(job->options->images, 1))->found[0]);
    if (crossing.outcome != PC_CROSSING_NO_RAY) {
      *grid = read_crossing(job, i, &crossing);
      grid->polished = grid->status == PC_STATUS_OK;
    }
  }
  return true;
}

static bool run(Job *job) {
  if (pc_scene_has_far_pulsars(job->scene)) {
    read_far_pulsars(job);
    return true;
  }
  if (job->scene->settings.method == PC_METHOD_RAYS)
    return shoot(job, MAX(job->options->images, 1));
  job->evolution = find_evolution(job);
  return find_hidden(job) && evolve(job) && (!will_polish(job) || polish(job)) &&
         shoot(job, job->options->images);
}

PcSolution *pc_solver_solve(PcSolver *solver, const PcScene *scene, const PcSolveOptions *options) {
  Job job = {solver, scene, options, .count = pc_scene_count_pulsars(scene)};
  job.started = job.last_notice = g_get_monotonic_time();
  set_scene(solver, scene);
  job.readings = g_new0(PcReading, job.count);
  job.images = g_new0(PcImages, job.count);
  job.lines = g_new(PcWorldLine *, job.count);
  for (int i = 0; i < job.count; i++)
    job.lines[i] = pc_scene_new_line(scene, i);

  /* The searches for rays look at this, however deep they are. */
  if (options->cancellable != NULL)
    g_cancellable_push_current(options->cancellable);
  PcSolution *solution = run(&job) ? publish(&job, options->detail) : NULL;
  if (solution != NULL && options->fix_detail != PC_FIX_NOTHING &&
      (options->images > 0 || pc_scene_has_far_pulsars(scene)))
    add_fix_quality(&job, solution);
  if (solution != NULL && options->future_cones && options->detail.meridians > 0)
    solution->pulses =
        pc_pulses_new(solution, options->detail, solver->future_cones, options->cancellable);
  if (g_cancellable_is_cancelled(options->cancellable))
    g_clear_pointer(&solution, pc_solution_unref);
  if (options->cancellable != NULL)
    g_cancellable_pop_current(options->cancellable);

  for (int i = 0; i < job.count; i++)
    pc_world_line_free(job.lines[i]);
  g_free(job.lines);
  g_free(job.images);
  g_free(job.readings);
  return solution;
}

bool pc_solver_is_slow_to_locate(const PcSolver *solver) {
  return solver->slow_to_locate;
}

PcSolution *pc_scene_solve(const PcScene *scene, const PcSolveOptions *options) {
  g_autoptr(PcSolver) solver = pc_solver_new();
  return pc_solver_solve(solver, scene, options != NULL ? options : &(PcSolveOptions){0});
}
