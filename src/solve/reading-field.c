/* Making a field, and reading it between its nodes. reading-field-rays.c finds the nodes. */
#include "solve/reading-field-private.h"

#include "scene/keys.h"

/* A free line within this gap of the horizon, in units of M, has all but stopped its clock. */
static const double FROZEN_GAP = 1e-3;

/* Light from anywhere near the region has arrived after so many times its size, and a pulsar that
 * rose from a hole has frozen on the horizon so many times its mass before that. */
static const double SIZES_TO_ARRIVE = 3, MASSES_TO_FREEZE = 100;

/* Images that arrive closer together than this, in radians, make no crease that can be seen. */
static const double MIN_CREASE_ANGLE = 0.1;

static double size_of(const PcLattice *lattice) {
  return hypot(lattice->steps[0] * lattice->length[0], lattice->steps[1] * lattice->length[1]);
}

static double clock_at(const PcWorldLine *line, double t) {
  return pc_world_line_at(line, t).tau;
}

static void follow_line(PcReadingField *field) {
  const PcLattice *lattice = &field->lattice;
  const int rows = lattice->steps[1] + 1;
  const PcEvent first = lattice->origin;
  const double latest = pc_lattice_get_event(lattice, pc_vec3(0, rows - 1, 0)).t;
  const double end = pc_world_line_extend(field->line, latest);
  const double reach =
      size_of(lattice) +
      pc_vec3_distance(first.position, pc_world_line_at(field->line, end).position);
  const double wanted = first.t - SIZES_TO_ARRIVE * reach -
                        MASSES_TO_FREEZE * pc_metric_get_monopole(field->metric).mass;
  const double start = fmax(pc_world_line_extend(field->line, wanted),
                            pc_world_line_find_horizon(field->line, FROZEN_GAP));
  if (start > wanted)
    field->first_tau = clock_at(field->line, start);
  if (end < latest)
    field->last_tau = clock_at(field->line, end);
  for (int row = 0; row < rows; row++) {
    const double t = pc_lattice_get_event(lattice, pc_vec3(0, row, 0)).t;
    field->clocks[row] = row > 0 && t == first.t ? field->clocks[0] : clock_at(field->line, t);
  }
}

/* A far pulsar has no clock nearby. Any τ_now that stays well ahead of its readings will do. */
static void set_far_clocks(PcReadingField *field) {
  const PcLattice *lattice = &field->lattice;
  const double lead = 100 * (size_of(lattice) + pc_vec3_length(lattice->origin.position));
  for (int row = 0; row <= lattice->steps[1]; row++)
    field->clocks[row] = pc_lattice_get_event(lattice, pc_vec3(0, row, 0)).t + lead;
}

PcReadingField *pc_reading_field_new(const PcScene *scene, int pulsar, const PcLattice *lattice,
                                     bool of_places) {
  PcReadingField *field = g_atomic_rc_box_new(PcReadingField);
  *field = (PcReadingField){pc_scene_copy(scene),
                            pc_scene_new_metric(scene),
                            pulsar,
                            *lattice,
                            of_places,
                            pc_scene_new_line(scene, pulsar),
                            g_new0(double, lattice->steps[1] + 1),
                            -INFINITY,
                            INFINITY,
                            pc_quadtree_new(&pc_reading_field_tree_class, lattice),
                            G_MAXINT};
  if (pc_scene_has_far_pulsars(scene))
    set_far_clocks(field);
  else if (!of_places)
    follow_line(field);
  return field;
}

PcReadingField *pc_reading_field_copy(const PcReadingField *field) {
  PcReadingField *copy = g_atomic_rc_box_new(PcReadingField);
  *copy = *field;
  copy->scene = pc_scene_copy(field->scene);
  copy->metric = pc_metric_ref(field->metric);
  copy->line = pc_world_line_copy(field->line);
  copy->clocks = g_memdup2(field->clocks, (field->lattice.steps[1] + 1) * sizeof(double));
  copy->tree = pc_quadtree_copy(field->tree);
  return copy;
}

PcReadingField *pc_reading_field_ref(PcReadingField *field) {
  return g_atomic_rc_box_acquire(field);
}

static void clear(void *data) {
  PcReadingField *field = data;
  pc_scene_free(field->scene);
  pc_metric_unref(field->metric);
  pc_world_line_free(field->line);
  g_free(field->clocks);
  pc_quadtree_free(field->tree);
}

void pc_reading_field_unref(PcReadingField *field) {
  g_atomic_rc_box_release_full(field, clear);
}

bool pc_reading_field_matches(const PcReadingField *field, const PcScene *scene, int pulsar,
                              const PcLattice *lattice, bool of_places) {
  if (field->of_places != of_places || !pc_lattices_equal(&field->lattice, lattice) ||
      !pc_spacetime_equal(&field->scene->spacetime, &scene->spacetime))
    return false;
  const PcPulsar *own = pc_scene_get_pulsar(field->scene, field->pulsar);
  PcPulsar other = *pc_scene_get_pulsar(scene, pulsar);
  if (of_places)
    other.position = own->position;
  return pc_keys_equal(pc_group_get_keys(PC_GROUP_PULSAR), own, &other) &&
         (!of_places || pc_event_equal(field->scene->event, scene->event));
}

void pc_reading_field_refine(PcReadingField *field, int min_size, GCancellable *cancellable) {
  if (min_size < field->min_size && !pc_metric_is_flat(field->metric))
    pc_quadtree_refine(field->tree, field, min_size, cancellable);
  field->min_size = MIN(field->min_size, min_size);
}

const PcLattice *pc_reading_field_get_lattice(const PcReadingField *field) {
  return &field->lattice;
}

int pc_reading_field_get_min_size(const PcReadingField *field) {
  return field->min_size;
}

PcWorldLine *pc_reading_field_new_line(const PcReadingField *field, PcVec3 point) {
  if (!field->of_places)
    return pc_world_line_copy(field->line);
  const PcPulsar *pulsar = pc_scene_get_pulsar(field->scene, field->pulsar);
  return pc_world_line_new(field->metric, pc_lattice_get_event(&field->lattice, point).position,
                           pulsar->velocity, pulsar->motion);
}

double pc_reading_field_get_clock(const PcReadingField *field, PcVec3 point) {
  const int row = (int)fmin(fmax(point.y, 0), field->lattice.steps[1] - 1);
  return field->clocks[row] + (point.y - row) * (field->clocks[row + 1] - field->clocks[row]);
}

bool pc_reading_field_is_beyond(const PcReadingField *field, PcVec3 point, double age) {
  const double tau = pc_reading_field_get_clock(field, point) - age;
  return tau < field->first_tau || tau > field->last_tau;
}

/* Within one image the direction turns by about a radian over a node's scale, and three times that
 * is a jump. A coarse cell by a hole allows any turn, but the two images pass on opposite sides. */
bool pc_field_nodes_differ(const PcReadingField *field, const PcFieldNode *a,
                           const PcFieldNode *b) {
  const double apart =
      pc_vec3_distance(a->parent.point, b->parent.point) * field->lattice.length[0];
  return pc_vec3_dot(a->side, b->side) < 0 ||
         pc_vec3_distance(a->direction, b->direction) * fmin(a->scale, b->scale) > 3 * apart;
}

PcFieldNode pc_field_node_extrapolate(const PcFieldNode *node, PcVec3 point) {
  PcFieldNode foretold = *node;
  const double change = pc_vec3_dot(node->slope, pc_vec3_sub(point, node->parent.point));
  foretold.age = fabs(node->age + change);
  foretold.lookback = fabs(node->lookback + change);
  return foretold;
}

bool pc_field_cell_is_smooth(const PcReadingField *field, const PcQuadCell *cell) {
  for (int i = 0; i < 4; i++)
    if (!pc_field_node_has_ray(cell->corners[i]))
      return false;
  return !pc_field_nodes_differ(field, cell->corners[0], cell->corners[3]) &&
         !pc_field_nodes_differ(field, cell->corners[1], cell->corners[2]);
}

/* Each corner goes on along half of its gradient, and those values are blended bilinearly. That is
 * exact for any quadratic, as the full gradient would not be. */
static void blend(const PcQuadCell *cell, PcVec3 point, PcFieldNode *foretold) {
  double weights[4];
  pc_quad_cell_get_weights(cell, point, weights);
  double square = 0;
  double ages = 0;
  double lookbacks = 0;
  PcVec3 offset = pc_vec3(0, 0, 0);
  for (int i = 0; i < 4; i++) {
    const PcFieldNode *node = cell->corners[i];
    square += weights[i] * node->age *
              (node->age + pc_vec3_dot(node->slope, pc_vec3_sub(point, node->parent.point)));
    offset = pc_vec3_along(offset, node->direction, weights[i] * node->age);
    ages += weights[i] * node->age;
    lookbacks += weights[i] * node->lookback;
  }
  foretold->age = sqrt(fmax(square, 0));
  foretold->direction = pc_vec3_unit(offset);
  foretold->lookback = ages > 0 ? foretold->age * lookbacks / ages : 0;
}

/* Across a crease the first image is the one with the least age, so each corner is continued alone.
 */
bool pc_reading_field_interpolate(const PcReadingField *field, const PcQuadCell *cell, PcVec3 point,
                                  PcFieldNode *foretold) {
  if (pc_field_cell_is_smooth(field, cell)) {
    *foretold = *(const PcFieldNode *)cell->corners[0];
    blend(cell, point, foretold);
    return true;
  }
  const PcFieldNode *best = NULL;
  for (int i = 0; i < 4; i++) {
    const PcFieldNode *node = cell->corners[i];
    if (!pc_field_node_has_ray(node))
      continue;
    const PcFieldNode candidate = pc_field_node_extrapolate(node, point);
    if (best == NULL || (pc_field_nodes_differ(field, best, node)
                             ? candidate.age < foretold->age
                             : pc_vec3_distance(node->parent.point, point) <
                                   pc_vec3_distance(best->parent.point, point))) {
      best = node;
      *foretold = candidate;
    }
  }
  return best != NULL;
}

/* Whether the corners that have no reading outweigh those that may have one. */
static bool is_unseen(const PcQuadCell *cell, PcVec3 point) {
  double weights[4];
  pc_quad_cell_get_weights(cell, point, weights);
  double unseen = 0;
  for (int i = 0; i < 4; i++) {
    const PcNodeStatus status = ((const PcFieldNode *)cell->corners[i])->status;
    unseen += status == PC_NODE_SEEN || status == PC_NODE_BEYOND ? 0 : weights[i];
  }
  return unseen > 0.5;
}

/* In flat spacetime a pulsar moves in a straight line, so no rays are needed. With d from its
 * present place to the event, the look-back time σ solves |d + vσ| = σ. */
static PcFieldValue read_in_flat_spacetime(const PcReadingField *field, PcVec3 point) {
  const PcPulsar *pulsar = pc_scene_get_pulsar(field->scene, field->pulsar);
  const PcEvent here = pc_lattice_get_event(&field->lattice, point);
  const PcEvent event = field->of_places ? field->scene->event : here;
  const PcVec3 start = field->of_places ? here.position : pulsar->position;
  const PcVec3 v = pulsar->velocity;
  const PcVec3 d = pc_vec3_sub(event.position, pc_vec3_along(start, v, event.t));
  const double slowness = 1 - pc_vec3_dot(v, v);
  const double closing = pc_vec3_dot(d, v);
  const double lookback =
      (closing + sqrt(closing * closing + slowness * pc_vec3_dot(d, d))) / slowness;
  return (PcFieldValue){field->of_places ? NAN : (event.t - lookback) * sqrt(slowness), lookback,
                        lookback > 0 ? pc_vec3_scale(pc_vec3_along(d, v, lookback), -1 / lookback)
                                     : pc_vec3_axis(0)};
}

PcFieldValue pc_reading_field_at(const PcReadingField *field, PcVec3 point) {
  if (pc_metric_is_flat(field->metric))
    return read_in_flat_spacetime(field, point);
  const PcQuadCell cell = pc_quadtree_find_cell(field->tree, point);
  PcFieldNode foretold;
  if (is_unseen(&cell, point) || !pc_reading_field_interpolate(field, &cell, point, &foretold) ||
      pc_reading_field_is_beyond(field, point, foretold.age))
    return (PcFieldValue){NAN, NAN};
  return (PcFieldValue){field->of_places ? NAN
                                         : pc_reading_field_get_clock(field, point) - foretold.age,
                        foretold.lookback, foretold.direction};
}

/* Each point is judged in its own cell, so that neighbouring steps agree on its image, and the
 * crease has no gaps. */
bool pc_reading_field_is_creased(const PcReadingField *field, PcVec3 from, PcVec3 to) {
  if (pc_metric_is_flat(field->metric))
    return false;
  const PcQuadCell first = pc_quadtree_find_cell(field->tree, from);
  const PcQuadCell last = pc_quadtree_find_cell(field->tree, to);
  if (pc_field_cell_is_smooth(field, &first) &&
      (pc_vec3_equal(first.low, last.low) || pc_field_cell_is_smooth(field, &last)))
    return false;
  PcFieldNode ends[2];
  return pc_reading_field_interpolate(field, &first, from, &ends[0]) &&
         pc_reading_field_interpolate(field, &last, to, &ends[1]) &&
         pc_field_nodes_differ(field, &ends[0], &ends[1]) &&
         pc_vec3_distance(ends[0].direction, ends[1].direction) > MIN_CREASE_ANGLE;
}
