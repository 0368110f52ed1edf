#include "scene/solver.h"

#include "cone/evolution.h"

/* How far a picture goes past the last crossing. */
static const double DEPTH_MARGIN = 1.08;

static const gint64 NOTICE_INTERVAL = 60 * G_TIME_SPAN_MILLISECOND;

typedef struct {
  PcEvolution *evolution;
  PcSettings settings;
} Kept;

struct PcSolver {
  Kept kept[2]; /* a draft and anything better, since the window asks for them in turn */
  PcSheaf *sheaf;
};

/* One call of pc_solver_solve(). */
typedef struct {
  PcSolver *solver;
  const PcScene *scene;
  const PcSolveOptions *options;
  PcMetric metric;
  PcEvolution *evolution;
  int count;
  PcWorldLine **lines;
  PcReading *readings;
  int steps;
  gint64 started, last_notice;
} Job;

PcSolver *pc_solver_new(void) {
  return g_new0(PcSolver, 1);
}

void pc_solver_free(PcSolver *solver) {
  for (size_t i = 0; i < G_N_ELEMENTS(solver->kept); i++)
    g_clear_pointer(&solver->kept[i].evolution, pc_evolution_free);
  g_clear_pointer(&solver->sheaf, pc_sheaf_unref);
  g_free(solver);
}

static PcEvolution *find_evolution(const Job *job) {
  const PcSettings *settings = &job->scene->settings;
  Kept *kept = &job->solver->kept[settings->quality != PC_QUALITY_DRAFT];
  if (kept->evolution != NULL) {
    const PcCone *cone = pc_evolution_get_cone(kept->evolution);
    if (pc_settings_equal(&kept->settings, settings) &&
        pc_metric_equal(pc_cone_get_metric(cone), &job->metric) &&
        pc_event_equal(pc_cone_get_event(cone), job->scene->event))
      return kept->evolution;
    pc_evolution_free(kept->evolution);
  }
  *kept = (Kept){pc_evolution_new(&job->metric, job->scene->event, settings), *settings};
  return kept->evolution;
}

/* A sheaf is traced a little deeper than asked, so that it outlasts a pulsar's small moves. */
static PcSheaf *find_sheaf(const Job *job, double depth, PcSheafDetail detail) {
  PcSheaf **kept = &job->solver->sheaf;
  if (*kept == NULL || !pc_metric_equal(&(*kept)->metric, &job->metric) ||
      !pc_event_equal((*kept)->event, job->scene->event) || (*kept)->depth < depth ||
      (*kept)->depth > 1.5 * depth || (*kept)->detail.meridians < detail.meridians ||
      (*kept)->detail.roughness > detail.roughness) {
    g_clear_pointer(kept, pc_sheaf_unref);
    *kept = pc_sheaf_new(&job->metric, job->scene->event, 1.15 * depth, detail);
  }
  return *kept;
}

/* Looks for a pending pulsar's crossing on the cone so far. Returns whether it is settled. */
static bool settle(Job *job, int index) {
  PcReading *reading = &job->readings[index];
  if (reading->status != PC_STATUS_PENDING)
    return true;
  const PcPulsar *pulsar = pc_scene_get_pulsar(job->scene, index);
  PcCrossing crossing = pc_crossing_find(pc_evolution_get_cone(job->evolution), job->lines[index]);
  *reading = pc_reading_from_crossing(&crossing, job->lines[index],
                                      (PcGauge){pulsar->rate, pulsar->offset});
  const char *end_reason = pc_evolution_get_end_reason(job->evolution);
  if (reading->status == PC_STATUS_PENDING && end_reason != NULL)
    *reading = (PcReading){.status = PC_STATUS_UNRESOLVED, .reason = end_reason};
  return reading->status != PC_STATUS_PENDING;
}

/* While readings are pending, the depth is a guess from where their pulsars are. */
static double choose_depth(const PcSolution *solution) {
  const PcEvent event = solution->scene->event;
  double reach = pc_cone_get_reach(solution->cone);
  double depth = pc_solution_get_longest_travel(solution);
  for (int i = 0; i < pc_scene_count_pulsars(solution->scene); i++) {
    if (solution->readings[i].status == PC_STATUS_OK)
      continue;
    PcVec3 position = pc_world_line_sketch(solution->lines[i], event.t - reach).position;
    depth = fmax(depth, pc_vec3_distance(position, event.position));
    if (solution->readings[i].status == PC_STATUS_PENDING)
      depth = fmax(depth, reach);
  }
  return DEPTH_MARGIN * (depth > 0 ? depth : pc_scene_get_extent(solution->scene));
}

static PcSolution *publish(Job *job, PcSheafDetail detail) {
  bool complete = true;
  for (int i = 0; i < job->count; i++)
    complete &= settle(job, i);

  PcSolution *solution = pc_solution_new(job->scene, job->lines);
  for (int i = 0; i < job->count; i++)
    solution->readings[i] = job->readings[i];
  solution->cone = pc_cone_ref(pc_evolution_get_cone(job->evolution));
  solution->complete = complete;
  solution->depth = fmax(choose_depth(solution), job->options->least_depth);
  solution->reach = complete ? solution->depth : pc_cone_get_reach(solution->cone);
  solution->steps = job->steps;
  solution->seconds = (double)(g_get_monotonic_time() - job->started) / G_TIME_SPAN_SECOND;

  if (detail.meridians > 0) {
    solution->sheaf = pc_sheaf_ref(find_sheaf(job, solution->depth, detail));
    for (int i = 0; i < job->count; i++) {
      pc_world_line_extend(solution->lines[i], job->scene->event.t - solution->depth);
      pc_world_line_extend(solution->lines[i],
                           job->scene->event.t + 2 * PC_HEADROOM * solution->depth);
    }
  }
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

PcSolution *pc_solver_solve(PcSolver *solver, const PcScene *scene, const PcSolveOptions *options) {
  Job job = {solver, scene, options, pc_scene_get_metric(scene),
             .count = pc_scene_count_pulsars(scene)};
  job.started = job.last_notice = g_get_monotonic_time();
  job.evolution = find_evolution(&job);
  job.readings = g_new0(PcReading, job.count);
  job.lines = g_new(PcWorldLine *, job.count);
  for (int i = 0; i < job.count; i++) {
    const PcPulsar *pulsar = pc_scene_get_pulsar(scene, i);
    job.lines[i] =
        pc_world_line_new(&job.metric, pulsar->position, pulsar->velocity, pulsar->motion);
  }

  PcSolution *solution = evolve(&job) ? publish(&job, options->detail) : NULL;

  for (int i = 0; i < job.count; i++)
    pc_world_line_free(job.lines[i]);
  g_free(job.lines);
  g_free(job.readings);
  return solution;
}

PcSolution *pc_scene_solve(const PcScene *scene, const PcSolveOptions *options) {
  g_autoptr(PcSolver) solver = pc_solver_new();
  return pc_solver_solve(solver, scene, options != NULL ? options : &(PcSolveOptions){0});
}
