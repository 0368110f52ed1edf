/* The events that lie on the future cones of up to four emissions, and so give those readings.
 *
 * Each cone is one equation, t − t_emission − travel(x) = 0, with the travel time from exact rays.
 * Lengths and angles between events are Euclidean in t, x, y and z, and a PcEvent also serves as a
 * vector of those four. */
#pragma once

#include "positioning/observation.h"
#include "solve/solution.h"

enum {
  PC_MAX_INTERSECTED = 4
};

typedef struct {
  const PcScene *scene;
  const PcMetric *metric;
  PcObservation observations[PC_MAX_INTERSECTED];
  int count;
  double scale;         /* of the scene: the longest travel time, or the picture's depth */
  bool outside_horizon; /* the scene's event is, and so the search stays there too */
  bool rough;           /* good to about 1e-4 of the scale */
  bool keeps_images;    /* rays keep their way round a hole, with no search for a faster one */
} PcIntersection;

typedef struct {
  PcEvent event;
  PcPath paths[PC_MAX_INTERSECTED]; /* of each emission's light to it */
} PcIntersectionPoint;

/* Why no point was found. */
typedef enum {
  PC_HINDRANCE_NONE,
  PC_HINDRANCE_DEGENERATE, /* the cones touch, or do not meet nearby */
  PC_HINDRANCE_HOLE,
  PC_HINDRANCE_BODY,
  PC_HINDRANCE_SHADOW, /* a body hides one of the pulsars */
  PC_HINDRANCE_DOMAIN_EDGE,
  PC_HINDRANCE_NO_RAY,
} PcHindrance;

static inline PcEvent pc_event_along(PcEvent a, PcEvent b, double factor) {
  return (PcEvent){a.t + factor * b.t, pc_vec3_along(a.position, b.position, factor)};
}

static inline double pc_event_dot(PcEvent a, PcEvent b) {
  return a.t * b.t + pc_vec3_dot(a.position, b.position);
}

static inline double pc_event_distance(PcEvent a, PcEvent b) {
  return hypot(a.t - b.t, pc_vec3_distance(a.position, b.position));
}

/* Sets up the cones of these pulsars, which must have readings, and puts `start` at the solution's
 * event. It borrows the solution's metric. Returns false if their rays cannot be found. */
bool pc_intersection_init(PcIntersection *intersection, const PcSolution *solution,
                          const int *pulsars, int count, PcIntersectionPoint *start);

/* Makes one of the cones that of another reading of its pulsar, whose world line this is. Returns
 * false if the line ends before its clock shows that. */
bool pc_intersection_set_reading(PcIntersection *intersection, int cone, const PcPulsar *pulsar,
                                 PcWorldLine *line, double reading);

/* Moves a point a little, and its paths with it as straight rays would go. That makes them good
 * guesses. */
void pc_intersection_point_move(PcIntersectionPoint *point, PcEvent move);

/* The shortest move that, to first order, takes a point onto all the cones. Unless `normal` is
 * NULL, the move is at right angles to it, which needs three cones or fewer. Returns false where
 * the equations are singular. */
bool pc_intersection_find_move(const PcIntersection *intersection, const PcIntersectionPoint *point,
                               const PcEvent *normal, PcEvent *move);

/* Repeats that move until the point is on the cones, which is Newton's method. The point's paths
 * must be those to a place nearby. After a hindrance the point means nothing. */
PcHindrance pc_intersection_project(const PcIntersection *intersection, const PcEvent *normal,
                                    PcIntersectionPoint *point);

/* Whether a point's rays are the fastest there are, and so give its readings. */
bool pc_intersection_has_first_images(const PcIntersection *intersection,
                                      const PcIntersectionPoint *point);

/* The part of a vector that lies along all the cones at a point, and at right angles to `normal`
 * unless that is NULL. */
PcEvent pc_intersection_keep_tangent(const PcIntersection *intersection,
                                     const PcIntersectionPoint *point, const PcEvent *normal,
                                     PcEvent vector);

/* Where three cones, or two and a normal, leave a curve: its unit tangent, of either sign. Returns
 * false where the equations are singular. */
bool pc_intersection_find_tangent(const PcIntersection *intersection,
                                  const PcIntersectionPoint *point, const PcEvent *normal,
                                  PcEvent *tangent);
