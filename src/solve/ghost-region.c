/* In a weak field the ghost is the second root of a quadratic. In any other it is solved for with
 * rays, by Newton's method, from that root and from the ghosts of neighbouring events.
 *
 * A ghost mostly leaves by running off to infinity. So far ones are solved for in u = 1/r, in which
 * the equations are nearly linear, and u passes smoothly through zero at the region's edge. */
#include "solve/ghost-region.h"

#include "positioning/ambiguity.h"
#include "positioning/flat-fix.h"
#include "positioning/svd.h"
#include "solve/quadtree.h"

/* In units of the emissions' spread: where the solving turns to u, and how far out rays are shot.
 */
static const double FAR = 3, FARTHEST = 50;
/* The step, in those units, at which a ghost is known well enough to say that it is there. */
static const double CONVERGED = 2e-3;
/* The miss that a ray may have. The error of its time is about the square of that. */
static const double RAY_GOAL = 3e-3;
/* A u, in inverse spreads, so far below zero that the edge of the region is nowhere near. */
static const double ABSENT = -0.4;
/* A ghost that has left is followed only to place the edge, and the further its u is below zero,
 * the more slowly that converges. It is given up at the second step that keeps more than this
 * fraction of the last one's size. That is empirical, and moves the edge by about a pixel. */
static const double STALL_RATIO = 0.8;

enum {
  MAX_ITERATIONS = 14,
  MAX_STALLS = 1,
  /* The smallest cells, in steps: where u is known on both sides of the edge, and where it is not.
   */
  SMOOTH_CELL = 8,
  ABRUPT_CELL = 2,
};

typedef struct {
  const PcMetric *metric;
  const PcLattice *lattice;
  PcReadingsFunc find_readings;
  const void *data;
} Problem;

/* A trial event, with its rays to the four emissions. */
typedef struct {
  PcEvent event;
  PcRaySample rays[4];
} Trial;

typedef struct {
  PcQuadNode parent;
  bool has_readings;
  PcEvent event, emissions[4];
  PcEvent middle; /* of the emissions */
  double spread;
  bool solved;
  double presence; /* u in inverse spreads, up to 1; −1 unless it is solved */
  Trial ghost;
} Node;

static double distance_of(const Node *node, PcEvent event) {
  return pc_vec3_distance(event.position, node->middle.position) / node->spread;
}

static bool can_be_ghost(const PcMetric *metric, PcEvent event) {
  PcHole holes[PC_MAX_HOLES];
  for (int i = pc_metric_find_holes(metric, event.t, holes); i-- > 0;)
    if (!(pc_hole_radius_at(&holes[i], event.position) >
          fmax(1.05 * pc_hole_core(&holes[i]), 0.2 * holes[i].horizon)))
      return false;
  return isfinite(event.t + pc_vec3_length(event.position)) && pc_metric_contains(metric, event, 0);
}

/* Aims the trial's rays afresh, each from its guess if that has a look-back time. */
static bool aim(const Problem *problem, const PcEvent emissions[4], Trial *trial) {
  if (!can_be_ghost(problem->metric, trial->event))
    return false;
  g_autoptr(PcSky) sky = pc_sky_new(problem->metric, trial->event);
  for (int i = 0; i < 4; i++) {
    g_autoptr(PcWorldLine) marker = pc_world_line_new_marker(emissions[i].position);
    trial->rays[i] = pc_ray_sample_aim(sky, marker, RAY_GOAL,
                                       trial->rays[i].lookback > 0 ? &trial->rays[i] : NULL);
    if (trial->rays[i].lookback == 0)
      return false;
  }
  return true;
}

/* The guesses for its rays turn as straight ones would. */
static Trial move(const Node *node, const Trial *from, PcEvent to) {
  Trial moved = {to};
  for (int i = 0; i < 4; i++) {
    const PcVec3 before = pc_vec3_sub(node->emissions[i].position, from->event.position);
    const PcVec3 after = pc_vec3_sub(node->emissions[i].position, to.position);
    moved.rays[i].direction = pc_vec3_unit(pc_vec3_add(
        from->rays[i].direction, pc_vec3_sub(pc_vec3_unit(after), pc_vec3_unit(before))));
    moved.rays[i].lookback =
        fmax(from->rays[i].lookback + pc_vec3_length(after) - pc_vec3_length(before), 0);
  }
  return moved;
}

static PcEvent find_newton_step(const Node *node, const Trial *trial) {
  double matrix[16];
  double misses[4];
  for (int i = 0; i < 4; i++) {
    misses[i] = node->emissions[i].t - trial->rays[i].tau;
    for (int k = 0; k < 4; k++)
      matrix[4 * i + k] = pc_event_get(trial->rays[i].gradient, k);
  }
  const PcSvd svd = pc_svd(matrix, 4, 4);
  double step[4];
  pc_svd_solve(&svd, misses, 4, 0, step);
  return (PcEvent){step[0], pc_vec3(step[1], step[2], step[3])};
}

typedef struct {
  PcEvent next;
  double presence; /* that it foretells */
  double size;     /* in spreads, or in inverse spreads and radians */
} Step;

/* The unknowns are u, the direction from the emissions, and the retarded time t − r. */
static Step step_far(const Node *node, PcEvent from, PcEvent change) {
  const double r = pc_vec3_distance(from.position, node->middle.position);
  const PcVec3 outward = pc_vec3_unit(pc_vec3_sub(from.position, node->middle.position));
  const double radial = pc_vec3_dot(change.position, outward);
  const PcVec3 turn = pc_vec3_scale(pc_vec3_across(change.position, outward), 1 / r);
  const double share = fmin(0.4 / pc_vec3_length(turn), 1);
  const double presence = node->spread / r * (1 - share * radial / r);
  const double next_r = node->spread / fmin(fmax(presence, 1 / FARTHEST), 2 / FAR);
  return (Step){{from.t - r + share * (change.t - radial) + next_r,
                 pc_vec3_along(node->middle.position,
                               pc_vec3_unit(pc_vec3_along(outward, turn, share)), next_r)},
                presence,
                pc_vec3_length(turn) + node->spread * fabs(1 / next_r - 1 / r)};
}

/* The node's own event is a solution too. Deflation hides it: the misses are multiplied by
 * 1/ρ + 1/spread, where ρ is the distance from it, which only rescales Newton's step. */
static Step step_near(const Node *node, PcEvent from, PcEvent change) {
  const PcVec3 offset = pc_vec3_sub(from.position, node->event.position);
  const double rho = pc_vec3_length(offset);
  double factor = 1 / (1 + node->spread / (node->spread + rho) *
                               pc_vec3_dot(change.position, offset) / (rho * rho));
  const double size = fabs(factor) * pc_vec3_length(change.position) / node->spread;
  factor *= fmin(0.5 * fmax(distance_of(node, from), 1) / size, 1);
  const PcEvent next = {from.t + factor * change.t,
                        pc_vec3_along(from.position, change.position, factor)};
  return (Step){next, fmin(1 / distance_of(node, next), 1), size};
}

/* A reading is a first image, so a ray that the straight guess beats gives way to that. */
static bool find_faster_rays(const Problem *problem, const Node *node, Trial *trial) {
  g_autoptr(PcSky) sky = pc_sky_new(problem->metric, trial->event);
  bool found = false;
  for (int i = 0; i < 4; i++) {
    if (trial->rays[i].sweep < G_PI_2)
      continue;
    g_autoptr(PcWorldLine) marker = pc_world_line_new_marker(node->emissions[i].position);
    const PcRaySample ray = pc_ray_sample_aim(sky, marker, RAY_GOAL, NULL);
    if (ray.lookback > 0 && ray.lookback < trial->rays[i].lookback - CONVERGED * node->spread) {
      trial->rays[i] = ray;
      found = true;
    }
  }
  return found;
}

/* Keeps the outcome if it is the node's first, or the first that has a ghost. */
static bool solve(const Problem *problem, Trial trial, Node *node) {
  if (!aim(problem, node->emissions, &trial))
    return false;
  double last_size = INFINITY;
  for (int i = 0, stalls = 0; i < MAX_ITERATIONS; i++) {
    const PcEvent change = find_newton_step(node, &trial);
    const Step step = distance_of(node, trial.event) > FAR ? step_far(node, trial.event, change)
                                                           : step_near(node, trial.event, change);
    const bool has_left = step.presence < 0 && distance_of(node, trial.event) > 0.9 * FARTHEST;
    stalls = has_left ? stalls + (step.size > STALL_RATIO * last_size) : 0;
    last_size = step.size;
    if (has_left && (step.presence < ABSENT || stalls > MAX_STALLS))
      return false;
    if (step.size < CONVERGED && !find_faster_rays(problem, node, &trial)) {
      if (node->solved && step.presence <= 0)
        return false;
      node->solved = true;
      node->presence = step.presence;
      node->ghost = trial;
      return true;
    }
    Trial next = move(node, &trial, step.next);
    if (!aim(problem, node->emissions, &next)) { /* a shorter step may stay clear of the hole */
      next = move(node, &trial,
                  (PcEvent){(2 * trial.event.t + step.next.t) / 3,
                            pc_vec3_mix(trial.event.position, step.next.position, 1.0 / 3)});
      if (!aim(problem, node->emissions, &next))
        return false;
    }
    trial = next;
  }
  return false;
}

/* Each emission is moved in time by its light's delay, so that one flat root is the node's own
 * event. A root before the emissions has come round through infinity, from the opposite side. */
static void solve_from_flat_root(const Problem *problem, const Trial *own, Node *node) {
  PcEvent delayed[4];
  for (int i = 0; i < 4; i++)
    delayed[i] =
        (PcEvent){own->event.t - pc_vec3_distance(own->event.position, node->emissions[i].position),
                  node->emissions[i].position};
  PcEvent roots[PC_MAX_FLAT_ROOTS];
  const int count = pc_flat_roots(delayed, 4, roots);
  if (count < 2)
    return;
  PcEvent root = roots[pc_vec3_distance(roots[1].position, own->event.position) >
                       pc_vec3_distance(roots[0].position, own->event.position)];
  const bool causal = root.t > node->middle.t;
  if (!causal && -1 / distance_of(node, root) < 2 * ABSENT)
    return;
  if (!causal || distance_of(node, root) > FARTHEST) {
    const PcVec3 outward = pc_vec3_unit(pc_vec3_sub(root.position, node->middle.position));
    root = (PcEvent){
        node->middle.t + FARTHEST * node->spread,
        pc_vec3_along(node->middle.position, outward, (causal ? 1 : -1) * FARTHEST * node->spread)};
  }
  solve(problem, (Trial){root}, node);
}

/* The ghost of a neighbour, carried along by the change of the event. Where the two merge, it moves
 * the opposite way. */
static Trial carry(const Node *target, const Node *source) {
  const PcVec3 shift = pc_vec3_sub(target->event.position, source->event.position);
  const bool merging = pc_vec3_distance(source->ghost.event.position, source->event.position) <
                       3 * pc_vec3_length(shift);
  return move(target, &source->ghost,
              (PcEvent){source->ghost.event.t,
                        pc_vec3_along(source->ghost.event.position, shift, merging ? -1 : 0)});
}

static void seed(const void *data, const PcQuadCell *parent, void *memory) {
  const Problem *problem = data;
  Node *node = memory;
  PcFourReadings readings;
  node->presence = -1;
  node->has_readings = problem->find_readings(problem->data, node->parent.point, &readings);
  if (!node->has_readings)
    return;
  if (pc_metric_get_traits(problem->metric)->weak) {
    node->presence = pc_ambiguity(problem->metric, readings.emissions);
    node->solved = true;
    return;
  }
  /* The readings are interpolated. Timing the emissions by real rays makes the event solve them. */
  Trial own = {readings.event};
  memcpy(own.rays, readings.rays, sizeof own.rays);
  node->has_readings = aim(problem, readings.emissions, &own);
  if (!node->has_readings)
    return;
  node->event = own.event;
  for (int i = 0; i < 4; i++)
    node->emissions[i] = (PcEvent){own.rays[i].tau, readings.emissions[i].position};
  node->spread = pc_emissions_spread(node->emissions, 4, &node->middle);
  if (parent == NULL) /* any other has neighbours to learn from */
    solve_from_flat_root(problem, &own, node);
}

static double rate(const void *data, const void *target_data, const void *source_data) {
  const Node *target = target_data;
  const Node *source = source_data;
  if (pc_metric_get_traits(((const Problem *)data)->metric)->weak || !target->has_readings ||
      !source->solved || target->presence > 0)
    return 0;
  if (target->solved) /* a ghost of another kind, which does not come from infinity */
    return source->presence > 1 / FAR ? source->presence : 0;
  return source->presence - ABSENT / 2;
}

static bool improve(const void *problem, void *target, const void *source) {
  return solve(problem, carry(target, source), target);
}

static bool needs_split(const void *data, const PcQuadCell *cell) {
  const Problem *problem = data;
  int with_readings = 0;
  int with_ghost = 0;
  int smooth = 0;
  double nearest = INFINITY;
  for (int i = 0; i < 4; i++) {
    const Node *node = cell->corners[i];
    with_readings += node->has_readings;
    with_ghost += node->presence > 0;
    smooth += node->solved && fabs(node->presence) < 1 / FAR;
    nearest = fmin(nearest, fabs(node->presence));
  }
  if (pc_metric_get_traits(problem->metric)->weak) /* whose nodes cost next to nothing */
    return with_readings > 0 && (cell->size > SMOOTH_CELL / 2 || with_readings < 4 ||
                                 (with_ghost > 0 && with_ghost < 4) || nearest < 0.02 * cell->size);
  if (with_ghost > 0 && with_ghost < with_readings)
    return cell->size > (smooth == 4 ? SMOOTH_CELL : ABRUPT_CELL);
  return with_readings > 0 && cell->size > (with_readings < 4 ? SMOOTH_CELL : PC_COARSEST_CELL / 2);
}

static double find_presence(const PcQuadtree *tree, PcVec3 point) {
  const PcQuadCell cell = pc_quadtree_find_cell(tree, point);
  double weights[4];
  pc_quad_cell_get_weights(&cell, point, weights);
  double sum = 0;
  double total = 0;
  for (int i = 0; i < 4; i++) {
    const Node *node = cell.corners[i];
    const double weight = node->has_readings ? weights[i] + 1e-9 : 0;
    sum += weight * node->presence;
    total += weight;
  }
  return total > 0 ? sum / total : NAN;
}

PcRaster pc_ghost_region_find(const PcMetric *metric, const PcLattice *lattice, int stride,
                              PcReadingsFunc find_readings, const void *data,
                              GCancellable *cancellable) {
  static const PcQuadtreeClass CLASS = {sizeof(Node), seed, rate, improve, needs_split};
  g_autoptr(PcQuadtree) tree = pc_quadtree_new(&CLASS, lattice);
  pc_quadtree_refine(tree, &(Problem){metric, lattice, find_readings, data},
                     stride > 1 ? 2 * stride : 1, cancellable);
  PcRaster raster = pc_lattice_new_raster(lattice, stride);
  const bool cancelled = g_cancellable_is_cancelled(cancellable);
  for (size_t i = 0; i < pc_raster_count(&raster); i++)
    raster.values[i] =
        cancelled ? NAN : find_presence(tree, pc_lattice_get_raster_point(lattice, &raster, i));
  return raster;
}
