#include "spacetime/metric-class.h"

/* A few hundred times the rounding of a double, which is what an eighth-order step can achieve. */
static const double EXACT_TOLERANCE = 1e-13;

void *pc_metric_alloc(const PcMetricClass *class) {
  PcMetric *metric = g_atomic_rc_box_alloc0(class->size);
  metric->class = class;
  metric->traits.max_light_speed = 1;
  metric->traits.tolerance = EXACT_TOLERANCE;
  for (int i = 0; i < 4; i++) {
    metric->domain.low[i] = -INFINITY;
    metric->domain.high[i] = INFINITY;
  }
  return metric;
}

void *pc_metric_copy(const PcMetric *metric) {
  PcMetric *copy = g_atomic_rc_box_alloc(metric->class->size);
  memcpy(copy, metric, metric->class->size);
  copy->original = pc_metric_ref(metric->original != NULL ? metric->original : metric);
  return copy;
}

PcMetric *pc_metric_ref(const PcMetric *metric) {
  return g_atomic_rc_box_acquire((PcMetric *)metric);
}

static void clear(void *data) {
  PcMetric *metric = data;
  if (metric->original != NULL)
    pc_metric_unref(metric->original);
  else if (metric->class->clear != NULL)
    metric->class->clear(metric);
}

void pc_metric_unref(PcMetric *metric) {
  g_atomic_rc_box_release_full(metric, clear);
}

/* Comparing bytes cannot overlook a parameter. */
bool pc_metric_equal(const PcMetric *a, const PcMetric *b) {
  return a->class == b->class && memcmp((const void *)a, (const void *)b, a->class->size) == 0;
}

PcMetric *pc_metric_new_translated(const PcMetric *metric, PcEvent origin) {
  if (pc_event_equal(origin, (PcEvent){0}))
    return pc_metric_ref(metric);
  PcMetric *moved = pc_metric_copy(metric);
  moved->origin = pc_event_add(metric->origin, origin);
  moved->hole.centre = pc_vec3_sub(metric->hole.centre, origin.position);
  moved->body.source.centre = pc_vec3_sub(metric->body.source.centre, origin.position);
  moved->monopole.centre = pc_vec3_sub(metric->monopole.centre, origin.position);
  return moved;
}

PcMetric *pc_metric_new_unbounded(const PcMetric *metric) {
  if (!pc_metric_has_obstacles(metric))
    return pc_metric_ref(metric);
  PcMetric *unbounded = pc_metric_copy(metric);
  unbounded->unbounded = true;
  return unbounded;
}

PcMetric *pc_metric_new_perturbed(const PcMetric *metric) {
  if (metric->class->new_perturbed == NULL)
    return NULL;
  g_autoptr(PcMetric) perturbed = metric->class->new_perturbed(metric);
  return pc_metric_new_unbounded(perturbed);
}

void pc_metric_sample(const PcMetric *metric, double t, PcMetricRow *row) {
  metric->class->sample(metric, t, row);
}

PcMetricPoint pc_metric_at(const PcMetric *metric, PcEvent event) {
  PcMetricRow row;
  row.length = 1;
  for (int axis = 0; axis < 3; axis++)
    row.position[axis][0] = event.position.at[axis];
  pc_metric_sample(metric, event.t, &row);

  PcMetricPoint point = {.lapse = row.lapse[0],
                         .shift = pc_vec3(row.shift[0][0], row.shift[1][0], row.shift[2][0])};
  for (int i = 0; i < 6; i++)
    point.inverse[i] = row.inverse[i][0];
  pc_tensor_invert(point.inverse, point.spatial);
  return point;
}

PcFlow pc_metric_flow(const PcMetric *metric, PcEvent event, const double momentum[4]) {
  return metric->class->flow(metric, event, momentum);
}

const PcMetricTraits *pc_metric_get_traits(const PcMetric *metric) {
  return &metric->traits;
}

const char *pc_metric_get_note(const PcMetric *metric) {
  return metric->class->note != NULL ? _(metric->class->note) : NULL;
}

const PcClosedForm *pc_metric_get_closed_form(const PcMetric *metric) {
  return metric->class->closed_form;
}

int pc_metric_find_holes(const PcMetric *metric, double t, PcHole holes[PC_MAX_HOLES]) {
  if (metric->class->find_holes != NULL)
    return metric->class->find_holes(metric, t, holes);
  holes[0] = metric->hole;
  return metric->hole.mass > 0;
}

const PcHole *pc_metric_get_hole(const PcMetric *metric) {
  return metric->hole.mass > 0 ? &metric->hole : NULL;
}

bool pc_metric_has_moving_holes(const PcMetric *metric) {
  return metric->class->find_holes != NULL;
}

double pc_metric_get_gap(const PcMetric *metric, PcEvent event) {
  PcHole holes[PC_MAX_HOLES];
  double gap = INFINITY;
  for (int i = pc_metric_find_holes(metric, event.t, holes); i-- > 0;)
    gap = fmin(gap, pc_hole_gap(&holes[i], event.position));
  return gap;
}

const PcBody *pc_metric_get_body(const PcMetric *metric) {
  return metric->body.radius > 0 ? &metric->body : NULL;
}

PcHole pc_metric_get_monopole(const PcMetric *metric) {
  if (metric->hole.mass > 0)
    return metric->hole;
  return metric->body.radius > 0 ? metric->body.source : metric->monopole;
}

static bool is_bounded(const PcDomain *domain) {
  for (int i = 0; i < 4; i++)
    if (isfinite(domain->low[i]) || isfinite(domain->high[i]))
      return true;
  return false;
}

bool pc_metric_find_domain(const PcMetric *metric, PcDomain *domain) {
  for (int i = 0; i < 4 && domain != NULL; i++) {
    domain->low[i] = metric->domain.low[i] - pc_event_get(metric->origin, i);
    domain->high[i] = metric->domain.high[i] - pc_event_get(metric->origin, i);
    domain->cell[i] = metric->domain.cell[i];
  }
  return is_bounded(&metric->domain);
}

bool pc_metric_may_be_singular(const PcMetric *metric) {
  return metric->class->is_defined != NULL;
}

bool pc_metric_contains(const PcMetric *metric, PcEvent event, double slack) {
  if (pc_metric_may_be_singular(metric))
    return metric->class->is_defined(metric, event);
  const PcDomain *domain = &metric->domain;
  for (int i = 0; i < 4; i++) {
    const double value = pc_event_get(metric->origin, i) + pc_event_get(event, i);
    if (value < domain->low[i] - slack * domain->cell[i] ||
        value > domain->high[i] + slack * domain->cell[i])
      return false;
  }
  return true;
}

PcObstacle pc_metric_find_obstacle(const PcMetric *metric, PcEvent event) {
  if (metric->unbounded)
    return PC_OBSTACLE_NONE;
  const PcBody *body = pc_metric_get_body(metric);
  if (body != NULL &&
      pc_vec3_distance(event.position, body->source.centre) <
          (1 - PC_BOUNDARY_SLACK) *
              pc_body_get_ground(body, pc_vec3_sub(event.position, body->source.centre)))
    return PC_OBSTACLE_BODY;
  if (pc_metric_contains(metric, event, PC_BOUNDARY_SLACK))
    return PC_OBSTACLE_NONE;
  return pc_metric_may_be_singular(metric) ? PC_OBSTACLE_SINGULAR : PC_OBSTACLE_DOMAIN_EDGE;
}

bool pc_metric_has_obstacles(const PcMetric *metric) {
  return !metric->unbounded && (metric->body.radius > 0 || is_bounded(&metric->domain) ||
                                pc_metric_may_be_singular(metric));
}

bool pc_metric_check_place(const PcMetric *metric, const char *who, bool is_receiver, PcEvent event,
                           const char **blamed, GError **error) {
  if (metric->class->check_place != NULL &&
      !metric->class->check_place(metric, who, is_receiver, event, blamed, error))
    return false;
  if (!(pc_vec3_length(event.position) <= 2 * PC_LARGEST_QUANTITY))
    return PC_BLAME(blamed, "position", error, "%s is too far away; the limit is 1e30", who);
  if (pc_metric_find_obstacle(metric, event) == PC_OBSTACLE_BODY)
    return PC_BLAME(blamed, "position", error, "%s is inside the body", who);
  const PcHole *hole = pc_metric_get_hole(metric);
  if (hole != NULL && pc_hole_radius_at(hole, event.position) <= pc_hole_core(hole))
    return PC_BLAME(blamed, "position", error, "%s is %s, where nothing can be computed", who,
                    hole->inner_horizon == 0 ? _("at the singularity")
                                             : _("inside the inner horizon"));
  return true;
}

double pc_metric_get_length_scale(const PcMetric *metric, PcEvent event) {
  if (metric->class->get_length_scale != NULL)
    return metric->class->get_length_scale(metric, event);
  PcHole holes[PC_MAX_HOLES];
  const int count = pc_metric_find_holes(metric, event.t, holes);
  if (count == 0 && metric->body.radius > 0)
    return fmax(pc_vec3_distance(event.position, metric->body.source.centre), metric->body.radius);
  double length = INFINITY;
  for (int i = 0; i < count; i++)
    length = fmin(length, pc_vec3_distance(event.position, holes[i].centre));
  return length;
}

PcFocus pc_metric_find_focus(const PcMetric *metric, double t) {
  if (metric->class->find_focus != NULL)
    return metric->class->find_focus(metric, t);
  if (metric->hole.mass > 0)
    return (PcFocus){metric->hole.centre, metric->hole.horizon};
  if (metric->body.radius > 0)
    return (PcFocus){metric->body.source.centre, metric->body.radius};
  return (PcFocus){0};
}
