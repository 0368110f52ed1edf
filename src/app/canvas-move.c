#include "app/canvas-move.h"

#include "base/quantity.h"
#include "figure/parts.h"
#include "figure/velocity.h"
#include "scene/check.h"
#include "scene/start.h"
#include "solve/degeneracy.h"
#include "solve/map.h"

/* In pixels: how far a pulsar jumps to a degenerate place. */
static const double SNAP_REACH = 24;

int pc_move_find_clicked(const PcView *view, const PcScene *scene) {
  return pc_view_has_key(view, "pulsar") && view->moved_pulsar >= 0 &&
                 view->moved_pulsar < pc_scene_count_pulsars(scene) &&
                 !pc_scene_has_far_pulsars(scene)
             ? view->moved_pulsar
             : PC_PICK_EVENT;
}

static double get_pixel(const PcView *view) {
  return 1 / pc_view_get_projection(view).scale;
}

/* The time at which a plane shows the pulsars at this height of the page. */
static double find_time_shown(const PcView *view, const PcScene *scene, double y) {
  if (pc_view_slices_time(view))
    return pc_view_unproject_place(view, 0, y).y;
  if (pc_move_find_clicked(view, scene) != PC_PICK_EVENT)
    return 0;
  return scene->event.t - (view->class->follows_cursor ? view->cursor : 0);
}

/* The point of a pulsar's world line at time t, or its end if it does not last so long. */
static PcEvent find_pulsar(const PcScene *scene, int pulsar, double t) {
  if (t == 0)
    return (PcEvent){0, pc_scene_get_pulsar(scene, pulsar)->position};
  g_autoptr(PcWorldLine) line = pc_scene_new_line(scene, pulsar);
  const double reached = pc_world_line_extend(line, t);
  return (PcEvent){reached, pc_world_line_at(line, reached).position};
}

/* Keeps only the digits that a pixel can show, so that dragged values are fit to read. */
static double round_to_pixel(const PcScene *scene, PcDimension dimension, double value,
                             double before, double pixel) {
  const double unit = pc_scene_get_unit(scene, dimension).size;
  return value == before
             ? before
             : unit * g_ascii_strtod(pc_numeral_measured(value / unit, pixel / unit, 0, 16).text,
                                     NULL);
}

static PcVec3 round_position(const PcScene *scene, PcVec3 position, PcVec3 before, double pixel) {
  for (int i = 0; i < 3; i++)
    position.at[i] =
        round_to_pixel(scene, PC_DIMENSION_LENGTH, position.at[i], before.at[i], pixel);
  return position;
}

/* An event that is pushed into a body slides over its surface, and so does one on the ground. */
static PcEvent keep_above_ground(const PcScene *scene, PcEvent event) {
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
  const PcBody *body = pc_metric_get_body(metric);
  if (body == NULL)
    return event;
  const PcVec3 offset = pc_vec3_sub(event.position, body->source.centre);
  const double ground = pc_body_get_ground(body, offset);
  if (pc_vec3_length(offset) < ground || scene->receiver_motion == PC_MOTION_GROUND)
    event.position = pc_vec3_along(body->source.centre, pc_vec3_unit(offset), ground);
  return event;
}

static void place_event(const PcMove *move, double pixel, PcScene *scene) {
  const PcEvent event = {
      round_to_pixel(scene, PC_DIMENSION_TIME, move->target.t, move->start.t, pixel),
      round_position(scene, move->target.position, move->start.position, pixel)};
  if (pc_event_equal(event, scene->event))
    return;
  scene->event = keep_above_ground(scene, event);
  /* A receiver leaves the Earth when it is moved in space. */
  if (scene->receiver_motion == PC_MOTION_EARTH &&
      !pc_vec3_equal(move->target.position, move->start.position))
    scene->receiver_motion = PC_MOTION_FREE;
}

static void place_pulsar(const PcMove *move, double pixel, PcScene *scene) {
  PcVec3 *position = &pc_scene_get_pulsar(scene, move->owner)->position;
  PcVec3 start =
      pc_vec3_add(move->origin, pc_vec3_sub(move->target.position, move->start.position));
  if (move->target.t != 0) {
    const PcView *view = &move->page->view;
    const int axes[2] = {pc_view_get_axis(view, 0),
                         pc_view_slices_time(view) ? -1 : pc_view_get_axis(view, 1)};
    const int hidden = pc_view_get_axis(view, 2);
    position->at[hidden] = start.at[hidden];
    start = pc_scene_find_start(scene, move->owner, move->target, axes, get_pixel(view));
  }
  *position = round_position(scene, start, move->origin, pixel);
}

/* A map's curves are only as sharp as its raster, so the place is found anew, in a small square
 * round the pulsar. */
static void snap_on_map(const PcScan *scan, double reach, PcScene *scene) {
  const PcMap *map = scan->result;
  PcScanPlan plan = scan->plan;
  const PcVec3 position = pc_scene_get_pulsar(scene, plan.pulsar)->position;
  const PcVec3 place =
      pc_vec3(position.at[plan.region.axes[0]], position.at[plan.region.axes[1]], 0);
  PcVec3 nearest;
  PcVec3 tangent;
  if (!(pc_curves_find_nearest(map->degenerate, place, &nearest, &tangent) <= reach))
    return;
  plan.class = &pc_degeneracy_scan;
  for (int i = 0; i < 2; i++) {
    plan.region.low[i] = nearest.at[i] - reach;
    plan.region.high[i] = nearest.at[i] + reach;
  }
  g_autoptr(PcScan) nearby = pc_scan_new_finished(scene, &plan);
  pc_degeneracy_snap(nearby, reach, scene);
}

static void snap_pulsar(const PcMove *move, PcScene *scene) {
  const PcScan *scan = move->page->view.scan;
  const double reach = SNAP_REACH * get_pixel(&move->page->view);
  if (scan == NULL || scan->plan.pulsar != move->owner || !pc_scene_check(scene, NULL, NULL))
    return;
  if (scan->plan.class == &pc_degeneracy_scan)
    pc_degeneracy_snap(scan, reach, scene);
  else if (scan->plan.class == &pc_map_scan)
    snap_on_map(scan, reach, scene);
}

/* Takes the scene. */
static void submit(const PcMove *move, PcScene *edited) {
  if (pc_scenes_equal(edited, pc_document_get_scene(move->document)))
    pc_scene_free(edited);
  else
    pc_document_edit(move->document, edited);
}

static void go_to_target(const PcMove *move, double pixel, bool snap) {
  PcScene *edited = pc_scene_copy(pc_document_get_scene(move->document));
  if (move->owner == PC_PICK_EVENT)
    place_event(move, pixel, edited);
  else if (move->owner == PC_PICK_HOLE)
    pc_spacetime_set_vector(&edited->spacetime, "position",
                            round_position(edited, move->target.position, move->origin, pixel));
  else
    place_pulsar(move, pixel, edited);
  if (snap && move->owner >= 0)
    snap_pulsar(move, edited);
  submit(move, edited);
}

static void go_to_spot(const PcMove *move, bool snap) {
  const PcView *view = &move->page->view;
  const PcSolution *solution = pc_document_get_solution(move->document);
  g_autoptr(PcScene) edited = pc_scene_copy(pc_document_get_scene(move->document));
  if (move->owner == PC_PICK_VELOCITY) {
    pc_view_drag_velocity(view, move->spot[0], move->spot[1], edited);
    submit(move, g_steal_pointer(&edited));
  } else if (move->owner < pc_scene_count_pulsars(solution->scene) &&
             view->class->move_pulsar(view, solution, move->owner, move->spot[0], move->spot[1],
                                      snap, edited)) {
    submit(move, g_steal_pointer(&edited));
  }
}

/* A pulsar is held by its place at t = 0. Until an edit is solved, the picture may still show one
 * that the scene has lost. */
static bool grab(PcMove *move, PcDocument *document, const PcCanvasPage *page, int owner) {
  const PcScene *scene = pc_document_get_scene(document);
  *move = (PcMove){document, page, owner, scene->event};
  if (owner == PC_PICK_NOTHING || owner >= pc_scene_count_pulsars(scene) ||
      pc_document_get_solution(document) == NULL)
    return false;
  if (owner == PC_PICK_HOLE)
    move->start.position = pc_spacetime_get_vector(&scene->spacetime, "position");
  else if (owner >= 0)
    move->start = find_pulsar(scene, owner, 0);
  move->origin = move->start.position;
  move->target = move->start;
  return true;
}

static bool holds_far_pulsar(const PcMove *move) {
  return move->owner >= 0 && pc_scene_has_far_pulsars(pc_document_get_scene(move->document));
}

static bool is_moved_by_view(const PcMove *move) {
  return move->owner == PC_PICK_VELOCITY ||
         (move->owner >= 0 && move->page->view.class->move_pulsar != NULL);
}

/* The middle of the dot that was picked up, so that it does not jump to the pointer. */
static void find_spot(PcMove *move, double x, double y) {
  const GArray *handles = move->page->figure->handles;
  double nearest = INFINITY;
  for (guint i = 0; i < handles->len; i++) {
    const PcHandle *handle = &g_array_index(handles, PcHandle, i);
    const double distance = pc_handle_distance(handle, x, y);
    if (handle->owner == move->owner && distance < nearest) {
      nearest = distance;
      move->spot[0] = handle->from.x;
      move->spot[1] = handle->from.y;
    }
  }
}

bool pc_move_begin(PcMove *move, PcDocument *document, const PcCanvasPage *page, int owner,
                   double x, double y) {
  const PcView *view = &page->view;
  const PcScene *scene = pc_document_get_scene(document);
  if (!grab(move, document, page, owner))
    return false;
  if (is_moved_by_view(move)) {
    find_spot(move, x, y);
    return true;
  }
  if (view->class->layout == PC_LAYOUT_OWN || holds_far_pulsar(move))
    return false;
  if (move->owner >= 0 && view->class->layout == PC_LAYOUT_PLANE)
    move->start = move->target = find_pulsar(scene, move->owner, find_time_shown(view, scene, y));
  return true;
}

/* The parts of `shift` are along the view's first two axes, and then the third of space, or time.
 */
static void shift_target(PcMove *move, PcVec3 shift, bool in_time) {
  const PcView *view = &move->page->view;
  PcEvent *target = &move->target;
  target->position.at[pc_view_get_axis(view, 0)] += shift.x;
  if (pc_view_slices_time(view))
    target->t += shift.y;
  else
    target->position.at[pc_view_get_axis(view, 1)] += shift.y;
  if (in_time)
    target->t += shift.z;
  else
    target->position.at[pc_view_get_axis(view, 2)] += shift.z;
}

void pc_move_follow(PcMove *move, double dx, double dy, PcMoveOptions options) {
  if (is_moved_by_view(move)) {
    move->spot[0] += dx;
    move->spot[1] += dy;
    go_to_spot(move, options.snap);
    return;
  }
  const PcProjection projection = pc_view_get_projection(&move->page->view);
  const bool in_time = options.in_time && move->owner == PC_PICK_EVENT;
  const PcVec3 shift = pc_projection_follow(&projection, dx, dy, options.upright || in_time);
  shift_target(move, shift, in_time);
  go_to_target(move, 1 / projection.scale, options.snap);
}

void pc_move_jump(PcMove *move, double x, double y, bool snap) {
  move->target = pc_view_unproject(&move->page->view, move->target, x, y);
  go_to_target(move, get_pixel(&move->page->view), snap);
}

bool pc_move_nudge(PcDocument *document, const PcCanvasPage *page, PcVec3 steps, bool in_time) {
  PcMove move;
  if (!grab(&move, document, page, pc_document_get_selection(document)) || holds_far_pulsar(&move))
    return false;
  const double step = pc_round_step(1.5 * get_pixel(&page->view));
  shift_target(&move, pc_vec3_scale(steps, step), in_time && move.owner == PC_PICK_EVENT);
  if (move.owner != PC_PICK_EVENT) /* a world line has every time already */
    move.target.t = 0;
  go_to_target(&move, 1e-6 * step, false);
  return true;
}

/* On the floor if that is under the point. Otherwise it is on the upright plane through the event
 * that faces the viewer, where a world line passes under the point. */
static PcVec3 find_place(const PcView *view, const PcScene *scene, double x, double y) {
  const PcProjection projection = pc_view_get_projection(view);
  const PcBox *box = &view->frame.axes;
  PcVec3 foot = pc_view_place(view, scene->event);
  foot.z = view->frame.floor;
  const PcSpot spot = pc_project(&projection, foot);
  const PcVec3 place =
      pc_vec3_add(foot, pc_projection_follow(&projection, x - spot.x, y - spot.y, false));
  if (view->class->whole_space || (place.x >= box->low.x && place.x <= box->high.x &&
                                   place.y >= box->low.y && place.y <= box->high.y))
    return place;
  return pc_vec3_add(foot, pc_projection_follow(&projection, x - spot.x, 0, false));
}

bool pc_move_find_position(const PcView *view, const PcScene *scene, double x, double y,
                           PcVec3 *position) {
  if (view->class->layout == PC_LAYOUT_OWN || pc_scene_has_far_pulsars(scene))
    return false;
  PcVec3 found = pc_view_unproject(view, scene->event, x, y).position;
  if (view->class->layout == PC_LAYOUT_CAMERA) {
    const PcVec3 place = find_place(view, scene, x, y);
    for (int i = 0; i < (view->class->whole_space ? 3 : 2); i++)
      found.at[pc_view_get_axis(view, i)] = place.at[i];
  }
  *position = round_position(scene, found, scene->event.position, get_pixel(view));
  return true;
}
