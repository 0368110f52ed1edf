/* The nodes of a reading field: their rays, and where more of them are needed. */
#include "solve/reading-field-private.h"

#include "cone/rays/shooter.h"

/* What interpolation may miss: a line's place, in steps, and a direction, in radians. The latter
 * changes a GDOP of 20 by a few per cent, which is below what its colour shows. */
static const double PLACE_TOLERANCE = 0.1, DIRECTION_TOLERANCE = 2e-3;

/* The miss that a ray may have, which is far below both. */
static const double RAY_GOAL = 3e-5;

/* Halving a cell cuts those errors by these factors: the orders are three and two. */
static const double PLACE_GAIN = 8, DIRECTION_GAIN = 4;

/* A crease, or the line's end, is placed within a cell by its corners' gradients, so its cells need
 * not be the smallest. In steps. */
enum {
  SHARP_ENOUGH = 2
};

/* A ray that has gone this far round the focus, in radians, has passed it. */
static const double PASSING_SWEEP = 1.5;

/* Below this fraction of a horizon's radius rays are slow and hard to aim. Above it they are found,
 * so that lines run smoothly up to the horizon and into it. */
static const double DEEPEST_RADIUS = 0.4, DEEPEST_MOVING_RADIUS = 0.8;

static PcEvent event_of(const PcReadingField *field, const PcFieldNode *node) {
  return pc_lattice_get_event(&field->lattice, node->parent.point);
}

static bool is_too_deep(const PcMetric *metric, PcEvent event) {
  const double fraction =
      pc_metric_has_moving_holes(metric) ? DEEPEST_MOVING_RADIUS : DEEPEST_RADIUS;
  PcHole holes[PC_MAX_HOLES];
  for (int i = pc_metric_find_holes(metric, event.t, holes); i-- > 0;)
    if (pc_hole_radius_at(&holes[i], event.position) <
        fmax(fraction * holes[i].horizon, (holes[i].horizon + 3 * pc_hole_core(&holes[i])) / 4))
      return true;
  return false;
}

static bool can_be_pulsar(const PcReadingField *field, PcEvent start) {
  const PcPulsar *pulsar = pc_scene_get_pulsar(field->scene, field->pulsar);
  const PcMetricPoint point = pc_metric_at(field->metric, start);
  const PcVec3 velocity =
      pulsar->motion == PC_MOTION_GROUND
          ? pc_ground_velocity(pc_metric_get_body(field->metric), start.position)
          : pulsar->velocity;
  return pc_metric_find_obstacle(field->metric, start) == PC_OBSTACLE_NONE &&
         pc_metric_get_gap(field->metric, start) > 0 &&
         pc_metric_point_clock_rate_squared(&point, velocity) > 0;
}

static void classify(const PcReadingField *field, PcFieldNode *node) {
  const PcEvent event = event_of(field, node);
  const PcObstacle obstacle = pc_metric_find_obstacle(field->metric, event);
  node->covered =
      obstacle == PC_OBSTACLE_BODY || (pc_metric_get_gap(field->metric, event) < 0 &&
                                       pc_metric_get_gap(field->metric, field->scene->event) > 0);
  if (obstacle == PC_OBSTACLE_DOMAIN_EDGE || obstacle == PC_OBSTACLE_SINGULAR ||
      is_too_deep(field->metric, event) || (field->of_places && !can_be_pulsar(field, event)))
    node->status = PC_NODE_EXCLUDED;
}

static void take_sample(const PcReadingField *field, const PcRaySample *sample, PcFieldNode *node) {
  const PcLattice *lattice = &field->lattice;
  const PcVec3 point = node->parent.point;
  PcEvent gradient = field->of_places ? (PcEvent){0, pc_vec3_scale(sample->source_gradient, -1)}
                                      : sample->gradient;
  node->direction = sample->direction;
  node->lookback = sample->lookback;
  node->age =
      field->of_places ? sample->lookback : pc_reading_field_get_clock(field, point) - sample->tau;
  for (int i = 0; i < 2; i++)
    node->slope.at[i] = -*pc_event_along(&gradient, lattice->region.axes[i]) * lattice->length[i];
  node->slope.y += pc_reading_field_get_clock(field, pc_vec3(0, point.y + 0.5, 0)) -
                   pc_reading_field_get_clock(field, pc_vec3(0, point.y - 0.5, 0));
  node->scale =
      fmin(sample->lookback, pc_metric_get_length_scale(field->metric, event_of(field, node)));
}

static void read_far_pulsar(const PcReadingField *field, PcFieldNode *node) {
  const PcEvent event = event_of(field, node);
  const PcFarPulsar pulsar =
      pc_scene_get_far(field->scene, pc_scene_get_pulsar(field->scene, field->pulsar));
  const PcFarReading reading =
      pc_metric_get_closed_form(field->metric)->read(field->metric, &pulsar, event);
  const PcVec3 direction = pc_far_pulsar_look(&pulsar, event.position);
  const double tau = event.t + reading.lead;
  take_sample(field,
              &(PcRaySample){direction,
                             pc_reading_field_get_clock(field, node->parent.point) - tau,
                             tau,
                             {1, direction}},
              node);
  node->status = reading.obstacle == NULL ? PC_NODE_SEEN : PC_NODE_HIDDEN;
}

/* Keeps the ray if it is the node's first, or carries a later signal. `guess` may be NULL. */
static bool shoot(const PcReadingField *field, const PcFieldNode *guess, PcFieldNode *node) {
  g_autoptr(PcSky) sky =
      pc_sky_new(field->metric, field->of_places ? field->scene->event : event_of(field, node));
  g_autoptr(PcWorldLine) line = pc_reading_field_new_line(field, node->parent.point);
  const PcRaySample sample =
      pc_ray_sample_aim(sky, line, RAY_GOAL,
                        guess != NULL ? &(PcRaySample){guess->direction, guess->lookback} : NULL);
  /* The margin keeps one image from replacing itself for the sake of its own error. */
  if (sample.lookback == 0 ||
      (pc_field_node_has_ray(node) && sample.lookback > (1 - 1e-4) * node->lookback))
    return false;
  take_sample(field, &sample, node);
  node->side = sample.sweep > PASSING_SWEEP && sky->focus.size > 0 &&
                       !pc_metric_get_traits(field->metric)->weak
                   ? pc_vec3_across(sample.direction, sky->basis[0])
                   : pc_vec3(0, 0, 0);
  node->status = pc_sky_find_obstacle(sky, sample.direction, sample.lookback) == PC_OBSTACLE_NONE
                     ? PC_NODE_SEEN
                     : PC_NODE_HIDDEN;
  return true;
}

/* Behind the focus a straight guess may fall into a hole, or lead to a later image, and a plane
 * through the hole may give no way round it from node to node. So some nodes there get the full
 * search, from which the first image spreads. They are every other one on the region's border,
 * which the part behind the focus always reaches. */
static void search_behind_focus(const PcReadingField *field, PcFieldNode *node) {
  static const double BEHIND = -0.7; /* the cosine of the angle at the focus */
  const PcVec3 point = node->parent.point;
  const int *steps = field->lattice.steps;
  if (pc_metric_get_traits(field->metric)->weak ||
      (int)(point.x + point.y) % (2 * PC_COARSEST_CELL) != 0 ||
      (point.x > 0 && point.x < steps[0] && point.y > 0 && point.y < steps[1]))
    return;
  const PcEvent event = field->of_places ? field->scene->event : event_of(field, node);
  const PcFocus focus = pc_metric_find_focus(field->metric, event.t);
  const PcVec3 outward = pc_vec3_sub(event.position, focus.centre);
  g_autoptr(PcWorldLine) line = pc_reading_field_new_line(field, point);
  const double passing = pc_world_line_extend(line, event.t - pc_vec3_length(outward));
  const PcVec3 source = pc_vec3_sub(pc_world_line_sketch(line, passing).position, focus.centre);
  if (focus.size == 0 || pc_vec3_dot(pc_vec3_unit(outward), pc_vec3_unit(source)) > BEHIND)
    return;
  g_autoptr(PcShooter) shooter = pc_shooter_new(field->metric, event);
  const PcImage image = pc_shooter_find_unhindered(shooter, line);
  if (image.crossing.outcome == PC_CROSSING_FOUND)
    shoot(field, &(PcFieldNode){.direction = image.direction, .lookback = image.lookback}, node);
}

/* No ray can be aimed from the pulsar's own place, where the age and its square's gradient vanish.
 */
static bool lands_on_pulsar(const PcReadingField *field, PcFieldNode *node) {
  const PcEvent event = event_of(field, node);
  const PcEvent receiver = field->of_places ? field->scene->event : event;
  g_autoptr(PcWorldLine) line = pc_reading_field_new_line(field, node->parent.point);
  if (pc_world_line_extend(line, receiver.t) != receiver.t ||
      pc_vec3_distance(pc_world_line_sketch(line, receiver.t).position, receiver.position) >
          1e-3 * field->lattice.length[0])
    return false;
  node->status = PC_NODE_SEEN;
  node->direction = pc_vec3_axis(0);
  return true;
}

/* An error in the age moves a line by that over the slope. Where the slope all but vanishes,
 * beneath a pulsar that is off the plane, a fifth of that of light stands in for it. */
static double measure_surprise(const PcReadingField *field, const PcFieldNode *foretold,
                               const PcFieldNode *node) {
  const double turn = pc_vec3_distance(foretold->direction, node->direction) /
                      (DIRECTION_GAIN * DIRECTION_TOLERANCE);
  const double slope = fmax(pc_vec3_length(node->slope), 0.2 * field->lattice.length[0]);
  return fmax(turn, field->of_places
                        ? 0
                        : fabs(foretold->age - node->age) / slope / (PLACE_GAIN * PLACE_TOLERANCE));
}

static void seed(const void *problem, const PcQuadCell *parent, void *data) {
  const PcReadingField *field = problem;
  PcFieldNode *node = data;
  PcFieldNode foretold;
  classify(field, node);
  node->surprise = parent == NULL ? INFINITY : 0;
  if (node->status == PC_NODE_EXCLUDED)
    return;
  if (pc_scene_has_far_pulsars(field->scene)) {
    read_far_pulsar(field, node);
  } else if (parent == NULL) {
    if (!shoot(field, NULL, node))
      lands_on_pulsar(field, node);
    search_behind_focus(field, node);
  } else if (pc_reading_field_interpolate(field, parent, node->parent.point, &foretold)) {
    if (pc_reading_field_is_beyond(field, node->parent.point, foretold.age))
      node->status = PC_NODE_BEYOND;
    else if (shoot(field, &foretold, node))
      node->surprise = measure_surprise(field, &foretold, node);
    else
      lands_on_pulsar(field, node);
  }
}

/* The age grows faster than its tangent, so a source that foretells no gain can give none. */
static double rate(const void *problem, const void *target_data, const void *source_data) {
  const PcReadingField *field = problem;
  const PcFieldNode *target = target_data;
  const PcFieldNode *source = source_data;
  if (!pc_field_node_has_ray(source) || target->status == PC_NODE_EXCLUDED ||
      (pc_field_node_has_ray(target) && !pc_field_nodes_differ(field, target, source)))
    return 0;
  const double age = pc_field_node_extrapolate(source, target->parent.point).age;
  if (pc_field_node_has_ray(target) && age >= target->age)
    return 0;
  return 1 / (age + field->lattice.length[0]);
}

static bool improve(const void *problem, void *target_data, const void *source) {
  const PcReadingField *field = problem;
  PcFieldNode *target = target_data;
  const PcFieldNode foretold = pc_field_node_extrapolate(source, target->parent.point);
  if (!pc_field_node_has_ray(target) &&
      pc_reading_field_is_beyond(field, target->parent.point, foretold.age)) {
    target->status = PC_NODE_BEYOND;
    return false;
  }
  if (!shoot(field, &foretold, target))
    return false;
  target->surprise = INFINITY;
  return true;
}

static bool needs_split(const void *problem, const PcQuadCell *cell) {
  const PcReadingField *field = problem;
  int counts[PC_NODE_SEEN + 1] = {0};
  int covered = 0;
  bool rough = false;
  for (int i = 0; i < 4; i++) {
    const PcFieldNode *node = cell->corners[i];
    const PcFieldNode *opposite = cell->corners[3 - i];
    counts[node->status]++;
    covered += node->covered;
    rough |= node->parent.size == cell->size && node->surprise > 1;
    rough |= pc_field_node_has_ray(node) && pc_field_node_has_ray(opposite) &&
             pc_field_nodes_differ(field, node, opposite);
  }
  if (covered == 4 ||
      (counts[PC_NODE_SEEN] == 0 && (counts[PC_NODE_HIDDEN] == 0 || cell->size < PC_COARSEST_CELL)))
    return false;
  if (counts[PC_NODE_SEEN] + counts[PC_NODE_BEYOND] < 4)
    return true;
  return cell->size > SHARP_ENOUGH && (rough || counts[PC_NODE_BEYOND] > 0);
}

const PcQuadtreeClass pc_reading_field_tree_class = {sizeof(PcFieldNode), seed, rate, improve,
                                                     needs_split};
