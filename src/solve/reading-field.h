/* One pulsar's first image over a whole plane. Each ray gives the reading and its exact gradient,
 * so few are needed, and the rest is interpolated. docs/grid.md explains how. Immutable once it
 * is shared. */
#pragma once

#include "solve/quadtree.h"

typedef struct PcReadingField PcReadingField;

/* The lattice's points are events. With `of_places` they are places for the pulsar at t = 0
 * instead, and the scene's event stays where it is. It has no values until it is refined. */
PcReadingField *pc_reading_field_new(const PcScene *scene, int pulsar, const PcLattice *lattice,
                                     bool of_places);
PcReadingField *pc_reading_field_copy(const PcReadingField *field);
PcReadingField *pc_reading_field_ref(PcReadingField *field);
void pc_reading_field_unref(PcReadingField *field);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcReadingField, pc_reading_field_unref)

/* Whether it is what pc_reading_field_new() would make of these, however far it has been refined.
 */
bool pc_reading_field_matches(const PcReadingField *field, const PcScene *scene, int pulsar,
                              const PcLattice *lattice, bool of_places);

/* Refines it wherever that would show on the page, down to cells of `min_size` steps. At 1, the
 * lines of constant τ are within a fraction of a pixel. A field that was cancelled is only dropped.
 */
void pc_reading_field_refine(PcReadingField *field, int min_size, GCancellable *cancellable);

const PcLattice *pc_reading_field_get_lattice(const PcReadingField *field);

/* The smallest size that it has been refined to. */
int pc_reading_field_get_min_size(const PcReadingField *field);

typedef struct {
  double
      tau; /* the proper time, without the gauge; NaN where there is no reading, and for places */
  double lookback;  /* NaN where there is no reading */
  PcVec3 direction; /* see pc_world_line_new_ray() */
} PcFieldValue;

PcFieldValue pc_reading_field_at(const PcReadingField *field, PcVec3 point);

/* Appends the edges of the region that has readings; and the creases, along which two images arrive
 * together and the first changes from one to the other. Both are curves of places. `creases` may
 * be NULL. */
void pc_reading_field_add_curves(const PcReadingField *field, int stride, GPtrArray *edges,
                                 GPtrArray *creases);

/* Whether a crease parts two points that lie close together. */
bool pc_reading_field_is_creased(const PcReadingField *field, PcVec3 from, PcVec3 to);

/* The pulsar's line, for the place or the event at this point. */
PcWorldLine *pc_reading_field_new_line(const PcReadingField *field, PcVec3 point);
