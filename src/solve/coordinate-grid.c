#include "solve/coordinate-grid.h"

#include "scene/display.h"

/* For each pass: the smallest cell, and the raster's stride, in steps of the lattice. */
static const struct { int min_size, stride; } PASSES[] = {{PC_COARSEST_CELL, 4}, {8, 2}, {1, 1}};

enum {
  SHARP_PASS = G_N_ELEMENTS(PASSES) - 1,
  MAX_LINES = 200 /* of one family */
};

/* Lines lie at least this far apart where τ changes as it does along a ray in flat spacetime. */
static const double MIN_SPACING = 26; /* pixels */

static void line_clear(void *line) {
  g_ptr_array_unref(((PcGridLine *)line)->curves);
}

static void family_clear(void *data) {
  PcGridFamily *family = data;
  pc_reading_field_unref(family->field);
  pc_raster_clear(&family->readings);
  g_clear_pointer(&family->lines, g_array_unref);
  g_clear_pointer(&family->edges, g_ptr_array_unref);
  g_clear_pointer(&family->creases, g_ptr_array_unref);
}

static void family_unref(void *family) {
  if (family != NULL)
    g_atomic_rc_box_release_full(family, family_clear);
}

GPtrArray *pc_grid_family_new_line(const PcGridFamily *family, const PcLattice *lattice,
                                   double reading) {
  GPtrArray *curves = pc_curves_new();
  pc_curves_add_contour(curves, &family->readings, reading);
  pc_lattice_finish_curves(lattice, &family->readings, curves);
  return curves;
}

/* A horizon is opaque unless the event is inside one. */
static void fill_readings(const PcScene *scene, const PcPulsar *pulsar, const PcLattice *lattice,
                          PcGridFamily *family) {
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
  const bool opaque = pc_metric_get_gap(metric, scene->event) > 0;
#pragma omp parallel for
  for (size_t i = 0; i < pc_raster_count(&family->readings); i++) {
    const PcVec3 point = pc_lattice_get_raster_point(lattice, &family->readings, i);
    const bool covered =
        opaque && pc_metric_get_gap(metric, pc_lattice_get_event(lattice, point)) < 0;
    family->readings.values[i] =
        covered ? NAN
                : pulsar->rate * pc_reading_field_at(family->field, point).tau + pulsar->offset;
  }
}

static void add_lines(const PcScan *scan, int index, const PcLattice *lattice,
                      PcGridFamily *family) {
  const PcPulsar *pulsar = pc_scene_get_pulsar(scan->scene, index);
  const int stride = PASSES[MIN(scan->pass, SHARP_PASS)].stride;
  const double unit = pc_scene_get_unit(scan->scene, PC_DIMENSION_TIME).size;
  family->drawn = true;
  family->step = unit * pc_round_step(MIN_SPACING * scan->plan.pixel * fabs(pulsar->rate) / unit);
  family->readings = pc_lattice_new_raster(lattice, stride);
  fill_readings(scan->scene, pulsar, lattice, family);
  double least = INFINITY;
  double most = -INFINITY;
  for (size_t i = 0; i < pc_raster_count(&family->readings); i++) {
    least = fmin(least, family->readings.values[i]);
    most = fmax(most, family->readings.values[i]);
  }
  family->lines = g_array_new(FALSE, FALSE, sizeof(PcGridLine));
  g_array_set_clear_func(family->lines, line_clear);
  for (int i = 0; i < MAX_LINES && (floor(most / family->step) - i) * family->step > least; i++) {
    PcGridLine line = {(floor(most / family->step) - i) * family->step};
    line.curves = pc_grid_family_new_line(family, lattice, line.reading);
    g_array_append_val(family->lines, line);
  }
  family->edges = pc_curves_new();
  family->creases = pc_curves_new();
  if (scan->pass > 0) /* the coarsest cells cannot place them */
    pc_reading_field_add_curves(family->field, stride, family->edges,
                                scan->pass >= SHARP_PASS ? family->creases : NULL);
}

static PcGridFamily *find_known(const PcScan *scan, const PcScan *earlier, int index,
                                const PcLattice *lattice) {
  const PcCoordinateGrid *grid = earlier != NULL ? earlier->result : NULL;
  PcGridFamily *known =
      grid != NULL && (guint)index < grid->families->len ? grid->families->pdata[index] : NULL;
  return known != NULL && scan->scene->units == earlier->scene->units &&
                 pc_reading_field_matches(known->field, scan->scene, index, lattice, false)
             ? known
             : NULL;
}

/* A family that has not changed stays as sharp as it was, while another pulsar is dragged. */
static PcGridFamily *family_new(const PcScan *scan, PcGridFamily *known, int index, bool drawn,
                                GCancellable *cancellable) {
  const PcCoordinateGrid *grid = scan->result;
  const int min_size = PASSES[MIN(scan->pass, SHARP_PASS)].min_size;
  if (known != NULL && pc_reading_field_get_min_size(known->field) <= min_size &&
      (known->drawn || !drawn))
    return g_atomic_rc_box_acquire(known);
  PcGridFamily *family = g_atomic_rc_box_new0(PcGridFamily);
  family->field = known != NULL && pc_reading_field_get_min_size(known->field) > min_size
                      ? pc_reading_field_copy(known->field)
                      : pc_reading_field_new(scan->scene, index, &grid->lattice, false);
  pc_reading_field_refine(family->field, min_size, cancellable);
  if (drawn && !g_cancellable_is_cancelled(cancellable))
    add_lines(scan, index, &grid->lattice, family);
  return family;
}

static void run(PcScan *scan, const PcScan *earlier, GCancellable *cancellable) {
  const PcScene *scene = scan->scene;
  PcCoordinateGrid *grid = scan->result = g_new(PcCoordinateGrid, 1);
  *grid = (PcCoordinateGrid){
      pc_lattice_from_plan(&scan->plan,
                           (PcEvent){scene->event.t - scan->plan.lookback, scene->event.position}),
      g_ptr_array_new_with_free_func(family_unref)};
  scan->finished = scan->pass >= SHARP_PASS + scan->plan.for_pointer;
  for (int i = 0, enabled = 0; i < pc_scene_count_pulsars(scene); i++) {
    const bool drawn = i < 64 && (scan->plan.pulsars >> i & 1);
    const bool read_off = pc_scene_get_pulsar(scene, i)->enabled && enabled++ < PC_MAX_READ_OFF;
    PcGridFamily *known = find_known(scan, earlier, i, &grid->lattice);
    if (drawn || (read_off && scan->pass > SHARP_PASS))
      g_ptr_array_add(grid->families, family_new(scan, known, i, drawn, cancellable));
    else
      g_ptr_array_add(grid->families, known != NULL ? g_atomic_rc_box_acquire(known) : NULL);
  }
}

static void grid_free(void *data) {
  g_ptr_array_unref(((PcCoordinateGrid *)data)->families);
  g_free(data);
}

const PcScanClass pc_grid_scan = {run, grid_free, pc_scenes_match_but_in_plane};

bool pc_grid_scan_is_sharp(const PcScan *scan) {
  const PcCoordinateGrid *grid = scan->result;
  for (guint i = 0; i < grid->families->len; i++) {
    const PcGridFamily *family = grid->families->pdata[i];
    if (family != NULL && family->drawn && pc_reading_field_get_min_size(family->field) > 1)
      return false;
  }
  return true;
}

double pc_grid_scan_read(const PcScan *scan, int pulsar, PcVec3 place) {
  const PcCoordinateGrid *grid = scan->result;
  const PcGridFamily *family =
      (guint)pulsar < grid->families->len ? grid->families->pdata[pulsar] : NULL;
  if (family == NULL)
    return NAN;
  const PcPulsar *source = pc_scene_get_pulsar(scan->scene, pulsar);
  return source->rate *
             pc_reading_field_at(family->field, pc_lattice_find_point(&grid->lattice, place)).tau +
         source->offset;
}
