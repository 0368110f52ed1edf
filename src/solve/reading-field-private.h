/* What the files of the reading field share.
 *
 * τ has a sharp peak at the pulsar, which no polynomial follows. So the field holds the age
 * D = τ_now − τ of the signal, where τ_now is the pulsar's clock at the event's own t, and
 * interpolates D² and D times the direction. In flat spacetime, for a pulsar at rest, those are the
 * squared distance and the offset, and the interpolation is exact. For places, D is the look-back
 * time. */
#pragma once

#include "solve/ray-sample.h"
#include "solve/reading-field.h"

typedef enum {
  PC_NODE_DARK,     /* no ray has been found to it */
  PC_NODE_EXCLUDED, /* it lies where nothing is computed */
  PC_NODE_BEYOND,   /* it would see the pulsar's clock past an end of its world line */
  PC_NODE_HIDDEN,   /* it has a ray, but that meets an obstacle */
  PC_NODE_SEEN,
} PcNodeStatus;

typedef struct {
  PcQuadNode parent;
  PcNodeStatus status;
  bool covered; /* a picture draws a hole or a body over it */

  /* Of a node with a ray. */
  PcVec3 direction;
  double lookback;
  double age;
  PcVec3 slope;    /* of the age, for each step of the lattice */
  double scale;    /* the distance over which the direction may turn by a radian */
  PcVec3 side;     /* on which it passes the metric's focus; zero unless it does pass it */
  double surprise; /* how badly the coarser cell foretold it, over the tolerance */
} PcFieldNode;

struct PcReadingField {
  PcScene *scene;
  PcMetric *metric;
  int pulsar;
  PcLattice lattice;
  bool of_places;
  PcWorldLine *line;
  double *clocks;             /* τ_now on each row of the lattice */
  double first_tau, last_tau; /* between which the line lasts; infinite where it does not end */
  PcQuadtree *tree;
  int min_size;
};

extern const PcQuadtreeClass pc_reading_field_tree_class;

static inline bool pc_field_node_has_ray(const PcFieldNode *node) {
  return node->status == PC_NODE_SEEN || node->status == PC_NODE_HIDDEN;
}

double pc_reading_field_get_clock(const PcReadingField *field, PcVec3 point);

/* Whether a signal of this age at this point would come from past an end of the world line. */
bool pc_reading_field_is_beyond(const PcReadingField *field, PcVec3 point, double age);

/* Whether two nodes with rays see different images. */
bool pc_field_nodes_differ(const PcReadingField *field, const PcFieldNode *a, const PcFieldNode *b);

/* Whether all of a cell's corners have rays, of the same image. */
bool pc_field_cell_is_smooth(const PcReadingField *field, const PcQuadCell *cell);

/* What a node with a ray foretells for a point nearby. */
PcFieldNode pc_field_node_extrapolate(const PcFieldNode *node, PcVec3 point);

/* What a cell foretells for a point in it: the age, the direction and the look-back time. Returns
 * false if none of its corners has a ray. */
bool pc_reading_field_interpolate(const PcReadingField *field, const PcQuadCell *cell, PcVec3 point,
                                  PcFieldNode *foretold);
