/* Where a reading field is not smooth: the edges of the region that has readings, and its creases.
 */
#include "solve/reading-field-private.h"

/* A curve smaller than this, in steps, is a speck round a node or two, where a ray was missed. */
static const double SPECK = 7;

typedef struct {
  const PcReadingField *field;
  PcRaster seen;     /* 1 where there is a reading, and 0 where not */
  const bool *rough; /* whether each point's cell is, as one beside a crease must be */
} Tracer;

static PcVec3 point_at(const Tracer *tracer, size_t index) {
  return pc_lattice_get_raster_point(&tracer->field->lattice, &tracer->seen, index);
}

static bool is_seen(const PcReadingField *field, PcVec3 point) {
  return !isnan(pc_reading_field_at(field, point).lookback);
}

static bool is_rough(const PcReadingField *field, PcVec3 point) {
  const PcQuadCell cell = pc_quadtree_find_cell(field->tree, point);
  return !pc_field_cell_is_smooth(field, &cell);
}

/* The outline of a hole, a body or the domain is drawn as such, and is no edge of this pulsar's. */
static bool is_open(const PcReadingField *field, PcVec3 point) {
  const PcQuadCell cell = pc_quadtree_find_cell(field->tree, point);
  for (int i = 0; i < 4; i++) {
    const PcFieldNode *node = cell.corners[i];
    if (node->covered || (node->status == PC_NODE_EXCLUDED && !field->of_places))
      return false;
  }
  return true;
}

static double cross_edge(size_t from, size_t to, const void *data) {
  enum {
    BISECTIONS = 4
  };
  const Tracer *tracer = data;
  if (tracer->seen.values[from] == tracer->seen.values[to])
    return NAN;
  const PcVec3 ends[2] = {point_at(tracer, from), point_at(tracer, to)};
  if (!is_open(tracer->field, pc_vec3_mix(ends[0], ends[1], 0.5)))
    return NAN;
  double fraction = 0.5;
  for (int i = 0; i < BISECTIONS; i++)
    fraction += ldexp(is_seen(tracer->field, pc_vec3_mix(ends[0], ends[1], fraction)) ==
                              tracer->seen.values[from]
                          ? 1
                          : -1,
                      -2 - i);
  return fraction;
}

static double cross_crease(size_t from, size_t to, const void *data) {
  const Tracer *tracer = data;
  if (!(tracer->rough[from] || tracer->rough[to]) || tracer->seen.values[from] == 0 ||
      tracer->seen.values[to] == 0 || !is_open(tracer->field, point_at(tracer, from)))
    return NAN;
  return pc_reading_field_is_creased(tracer->field, point_at(tracer, from), point_at(tracer, to))
             ? 0.5
             : NAN;
}

static void trace(const Tracer *tracer, int stride, PcCrossingFunc crossing, GPtrArray *all) {
  GPtrArray *curves = pc_curves_new();
  pc_curves_trace(curves, tracer->seen.columns, tracer->seen.rows, crossing, tracer);
  pc_curves_drop_specks(curves, SPECK / stride);
  pc_curves_smooth(curves);
  pc_lattice_finish_curves(&tracer->field->lattice, &tracer->seen, curves);
  g_ptr_array_extend_and_steal(all, curves);
}

void pc_reading_field_add_curves(const PcReadingField *field, int stride, GPtrArray *edges,
                                 GPtrArray *creases) {
  if (pc_metric_is_flat(field->metric)) /* where every pulsar is seen once from everywhere */
    return;
  /* Behind holes that move, images are too many and too alike to be told apart by their rays. */
  const bool has_creases = creases != NULL && !pc_metric_has_moving_holes(field->metric);
  g_auto(PcRaster) seen = pc_lattice_new_raster(&field->lattice, stride);
  g_autofree bool *rough = g_new(bool, pc_raster_count(&seen));
  const Tracer tracer = {field, seen, rough};
  /* Tracing takes one thread, so whatever every point needs is found first, on all of them. */
#pragma omp parallel for schedule(dynamic, 1024)
  for (size_t i = 0; i < pc_raster_count(&seen); i++) {
    const PcVec3 point = point_at(&tracer, i);
    seen.values[i] = is_seen(field, point);
    rough[i] = has_creases && is_rough(field, point);
  }
  trace(&tracer, stride, cross_edge, edges);
  if (has_creases)
    trace(&tracer, stride, cross_crease, creases);
}
