/* A spacetime, and the questions that the rest of the program may ask of it. No question says which
 * kind of metric it is. Metrics are immutable and reference-counted, so any thread may use one.
 *
 * G = c = 1, and the signature is (−+++). spacetime.h makes a metric from the user's keys, and
 * metric-class.h says how to write a new kind. */
#pragma once

#include "spacetime/closed-form.h"
#include "spacetime/fields.h"
#include "spacetime/hole.h"

#include <glib.h>

/* Flat spacetime, in inertial coordinates. */
PcMetric *pc_metric_new_minkowski(void);

/* The same spacetime, in coordinates that start at `origin`. Working relative to a nearby point
 * keeps a scene's place from costing digits. */
PcMetric *pc_metric_new_translated(const PcMetric *metric, PcEvent origin);

/* The same spacetime, in which paths go on through the body and past the edge of the domain. A
 * search needs that, since its trial paths overshoot. */
PcMetric *pc_metric_new_unbounded(const PcMetric *metric);

/* For a metric that is known only roughly, an unbounded one that differs from it by about its own
 * error. NULL for an exact one. */
PcMetric *pc_metric_new_perturbed(const PcMetric *metric);

PcMetric *pc_metric_ref(const PcMetric *metric);
void pc_metric_unref(PcMetric *metric);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcMetric, pc_metric_unref)

/* True for two that were made alike from the same values. */
bool pc_metric_equal(const PcMetric *a, const PcMetric *b);

/* The fields. */

void pc_metric_sample(const PcMetric *metric, double t, PcMetricRow *row);
PcMetricPoint pc_metric_at(const PcMetric *metric, PcEvent event);
PcFlow pc_metric_flow(const PcMetric *metric, PcEvent event, const double momentum[4]);

/* What holds everywhere. */

/* The planes through the centre that are mirrors. A ray that starts in one stays in it. */
typedef enum {
  PC_SYMMETRY_NONE,
  PC_SYMMETRY_EQUATORIAL, /* the one normal to z */
  PC_SYMMETRY_SPHERICAL,  /* all of them */
} PcSymmetry;

typedef struct {
  bool flat;            /* rays are straight lines at the speed 1 */
  bool stationary;      /* nothing depends on t */
  bool weak;            /* light is hardly bent anywhere, and orbits are far slower than light */
  bool fastest_along_x; /* a row of points is sampled soonest if it runs along x */
  PcSymmetry symmetry;
  double max_light_speed; /* a bound on |dx/dt| along an axis; infinite if none is known */
  double tolerance;       /* the least relative error that is worth asking of a path */
} PcMetricTraits;

const PcMetricTraits *pc_metric_get_traits(const PcMetric *metric);

static inline bool pc_metric_is_flat(const PcMetric *metric) {
  return pc_metric_get_traits(metric)->flat;
}

/* A sentence that belongs under any table of its readings, or NULL. */
const char *pc_metric_get_note(const PcMetric *metric);

/* How its pulsars are read if they are too far for a grid or a ray; otherwise NULL. */
const PcClosedForm *pc_metric_get_closed_form(const PcMetric *metric);

/* The regions that light cannot leave or enter. */

enum {
  PC_MAX_HOLES = 2
};

/* Where its holes are at time t, of those that it knows. Returns how many there are. */
int pc_metric_find_holes(const PcMetric *metric, double t, PcHole holes[PC_MAX_HOLES]);

/* Its hole, if it has just one and that stays put; otherwise NULL. */
const PcHole *pc_metric_get_hole(const PcMetric *metric);
bool pc_metric_has_moving_holes(const PcMetric *metric);

/* The least pc_hole_gap() to any of its holes; infinite if there are none. */
double pc_metric_get_gap(const PcMetric *metric, PcEvent event);

/* An opaque ball. */
typedef struct {
  PcHole source;           /* of the field outside it */
  double radius;           /* 0 if there is no body */
  double angular_velocity; /* of its ground, about +z */
  double flattening; /* the share of the radius that its poles lack; the field stays spherical */
} PcBody;

/* The distance from its centre to its ground, in the direction of this offset. */
double pc_body_get_ground(const PcBody *body, PcVec3 offset);

/* NULL if it has none. */
const PcBody *pc_metric_get_body(const PcMetric *metric);

/* "the Earth" or "the Sun" for one of that mass and size, and otherwise "the body". */
const char *pc_body_get_name(const PcBody *body);

/* The body's mass spread smoothly through its inside, so that a grid can cover it. */
PcMetric *pc_metric_new_filled_body(PcBody body);

/* The one hole that its field resembles from far away; of no mass if it knows none. */
PcHole pc_metric_get_monopole(const PcMetric *metric);

/* Where it is defined. */

/* A box in t, x, y and z. A side that has no end is infinite. */
typedef struct {
  double low[4], high[4];
  double cell[4]; /* the spacing of the metric's data, and so how sharply its edge is known */
} PcDomain;

/* Returns false for a metric that is defined everywhere. `domain` may be NULL. */
bool pc_metric_find_domain(const PcMetric *metric, PcDomain *domain);

/* Whether it may have singularities, horizons and edges that it cannot point out beforehand. Paths
 * then find them by running into them, and rays must confirm what a grid says. */
bool pc_metric_may_be_singular(const PcMetric *metric);

/* Whether it is defined at an event, which may be outside its box by at most `slack` cells. */
bool pc_metric_contains(const PcMetric *metric, PcEvent event, double slack);

typedef enum {
  PC_OBSTACLE_NONE,
  PC_OBSTACLE_BODY,
  PC_OBSTACLE_DOMAIN_EDGE, /* the metric goes on, but is not known */
  PC_OBSTACLE_SINGULAR,    /* it does not go on */
} PcObstacle;

/* What keeps a path from this event. The body's surface and the domain's edge are allowed. */
PcObstacle pc_metric_find_obstacle(const PcMetric *metric, PcEvent event);

/* Whether there is a body or an edge, which a path might meet. */
bool pc_metric_has_obstacles(const PcMetric *metric);

/* Refuses a place where the receiver, or else a pulsar, cannot be put. `who` names it in the
 * message, and `blamed` gets "time" or "position". */
bool pc_metric_check_place(const PcMetric *metric, const char *who, bool is_receiver, PcEvent event,
                           const char **blamed, GError **error);

/* Its scales. */

/* The length on which it changes at an event; infinite in flat spacetime. */
double pc_metric_get_length_scale(const PcMetric *metric, PcEvent event);

/* The region that bends light most. */
typedef struct {
  PcVec3 centre;
  double size; /* of its smallest part, such as a horizon's radius; 0 if there is no such region */
  double extent; /* how far from the centre those parts go */
} PcFocus;

PcFocus pc_metric_find_focus(const PcMetric *metric, double t);
