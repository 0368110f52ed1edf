#include "solve/map.h"

#include "cone/rays/shooter.h"
#include "positioning/geometry.h"
#include "solve/ghost-region.h"

/* For each pass: the smallest cell, and the raster's stride, in steps of the lattice. Where ghosts
 * take rays to find, one more pass adds them. */
static const struct { int min_size, stride; } PASSES[] = {{PC_COARSEST_CELL, 4}, {8, 2}, {1, 1}};

enum {
  SHARP_PASS = G_N_ELEMENTS(PASSES) - 1,
  MAX_RANKED = 12 /* quadruples grow as the fourth power of the pulsars */
};

/* Below this everywhere, the Jacobian is zero but for the rays' own errors. */
static const double VANISHING = 1e-4;

/* A patch of ghosts smaller than this, in steps, is too few nodes wide to be given an outline. */
static const double GHOST_SPECK = 12;

typedef struct {
  const PcScan *scan;
  PcMap *map;
  PcMetric *metric;
  GCancellable *cancellable;
} Job;

PcEvent pc_map_get_origin(const PcScene *scene, int pulsar) {
  return pulsar >= 0 ? (PcEvent){0, pc_scene_get_pulsar(scene, pulsar)->position} : scene->event;
}

bool pc_map_choose_four(const PcVec3 *sky, int count, int needed, int four[4]) {
  PcVec3 seen[MAX_RANKED];
  int places[MAX_RANKED] = {0};
  int found = 0;
  for (int n = needed >= 0 ? -1 : 0; n < count && found < MAX_RANKED; n++) {
    const int i = n < 0 ? needed : n;
    if (pc_vec3_length(sky[i]) > 0 && (n < 0 || i != needed)) {
      places[found] = i;
      seen[found++] = sky[i];
    }
  }
  PcQuadruple ranked[MAX_RANKED * (MAX_RANKED - 1) * (MAX_RANKED - 2) * (MAX_RANKED - 3) / 24];
  const int total = pc_quadruples_rank(seen, found, ranked, G_N_ELEMENTS(ranked));
  for (int k = 0; k < total; k++) {
    if (needed >= 0 && places[ranked[k].members[0]] != needed)
      continue;
    int filled = 0;
    for (int i = 0; i < count; i++) /* in the scene's order, which gives the Jacobian its sign */
      for (int m = 0; m < 4; m++)
        if (places[ranked[k].members[m]] == i)
          four[filled++] = i;
    return true;
  }
  return false;
}

static PcFieldValue look(const PcMapSource *source, PcVec3 point) {
  return source->field != NULL ? pc_reading_field_at(source->field, point) : source->fixed;
}

static PcEvent receiver_at(const Job *job, PcVec3 point) {
  return job->scan->plan.pulsar >= 0 ? job->scan->scene->event
                                     : pc_lattice_get_event(&job->map->lattice, point);
}

/* A horizon is opaque unless the scene's event is inside one. */
static bool is_covered(const Job *job, PcEvent event) {
  return pc_metric_get_gap(job->metric, event) < 0 &&
         pc_metric_get_gap(job->metric, job->scan->scene->event) > 0;
}

/* Each source's direction on the receiver's sky, or zero. Returns how many have one. */
static int find_sky(const Job *job, PcVec3 point, PcVec3 *sky) {
  const PcObserver observer =
      pc_observer_from(job->metric, receiver_at(job, point), job->scan->scene->receiver_velocity);
  int seen = 0;
  for (int i = 0; i < job->map->count; i++) {
    const PcFieldValue value = look(&job->map->sources[i], point);
    sky[i] =
        isnan(value.lookback) ? pc_vec3(0, 0, 0) : pc_observer_look(&observer, value.direction);
    seen += !isnan(value.lookback);
  }
  return seen;
}

static PcFieldValue find_fixed(const Job *job, int pulsar) {
  g_autoptr(PcShooter) shooter = pc_shooter_new(job->metric, job->scan->scene->event);
  g_autoptr(PcWorldLine) line = pc_scene_new_line(job->scan->scene, pulsar);
  const PcImage image = pc_shooter_find_first(shooter, line);
  return (PcFieldValue){NAN, image.crossing.outcome == PC_CROSSING_FOUND ? image.lookback : NAN,
                        image.direction};
}

/* A field that has not changed stays as sharp as it was, while another pulsar is dragged. */
static PcReadingField *field_new(const Job *job, const PcMap *earlier, int pulsar) {
  const int min_size = PASSES[MIN(job->scan->pass, SHARP_PASS)].min_size;
  const bool of_places = job->scan->plan.pulsar >= 0;
  PcReadingField *field = NULL;
  for (int i = 0; earlier != NULL && i < earlier->count && field == NULL; i++) {
    PcReadingField *known = earlier->sources[i].field;
    if (known == NULL ||
        !pc_reading_field_matches(known, job->scan->scene, pulsar, &job->map->lattice, of_places))
      continue;
    if (pc_reading_field_get_min_size(known) <= min_size)
      return pc_reading_field_ref(known);
    field = pc_reading_field_copy(known);
  }
  if (field == NULL)
    field = pc_reading_field_new(job->scan->scene, pulsar, &job->map->lattice, of_places);
  pc_reading_field_refine(field, min_size, job->cancellable);
  return field;
}

static void add_sources(const Job *job, const PcMap *earlier) {
  const PcScene *scene = job->scan->scene;
  const int moved = job->scan->plan.pulsar;
  PcMap *map = job->map;
  for (int i = 0; i < pc_scene_count_pulsars(scene) && map->count < PC_MAX_CHECKED - (i < moved);
       i++)
    if (pc_scene_get_pulsar(scene, i)->enabled || i == moved)
      map->sources[map->count++] = (PcMapSource){i, .edges = pc_curves_new()};
  if (moved >= 0 && (map->count == 0 || map->sources[map->count - 1].pulsar < moved))
    map->sources[map->count++] = (PcMapSource){moved, .edges = pc_curves_new()};
  for (int i = 0; i < map->count && map->count >= 4; i++) {
    PcMapSource *source = &map->sources[i];
    if (moved < 0 || source->pulsar == moved)
      source->field = field_new(job, earlier, source->pulsar);
    else
      source->fixed = find_fixed(job, source->pulsar);
  }
}

/* The best four from where the most pulsars are seen, as near to the middle as that can be. */
static void choose_four(const Job *job) {
  PcMap *map = job->map;
  g_auto(PcRaster) points = pc_lattice_new_raster(&map->lattice, PC_COARSEST_CELL / 2);
  const PcVec3 middle = pc_vec3(map->lattice.steps[0] / 2.0, map->lattice.steps[1] / 2.0, 0);
  PcVec3 sky[PC_MAX_CHECKED];
  PcVec3 chosen = middle;
  double best = -1;
  for (size_t i = 0; i < pc_raster_count(&points); i++) {
    const PcVec3 point = pc_lattice_get_raster_point(&map->lattice, &points, i);
    const double merit =
        find_sky(job, point, sky) - pc_vec3_distance(point, middle) / (2 * pc_vec3_length(middle));
    chosen = merit > best ? point : chosen;
    best = fmax(best, merit);
  }
  int needed = -1;
  for (int i = 0; i < map->count; i++)
    needed = map->sources[i].pulsar == job->scan->plan.pulsar ? i : needed;
  find_sky(job, chosen, sky);
  if (!pc_map_choose_four(sky, map->count, needed, map->four))
    memcpy(map->four, (int[]){0, 1, 2, 3}, sizeof map->four);
}

/* √trace (GᵀG)⁻¹ through Cholesky's factor L of GᵀG, as the sum of the squares of L⁻¹. That is ten
 * times as quick as pc_gdop(), and has half its digits, which is plenty for a colour. */
static double find_gdop(const PcVec3 *sky, int count) {
  double factor[4][4] = {0};
  for (int n = 0; n < count; n++) {
    const double row[4] = {pc_vec3_dot(sky[n], sky[n]), sky[n].x, sky[n].y, sky[n].z};
    for (int i = 0; i < 4; i++)
      for (int j = 0; j <= i; j++)
        factor[i][j] += row[i] * row[j];
  }
  double inverse[4][4] = {0};
  double trace = 0;
  for (int i = 0; i < 4; i++) {
    for (int j = 0; j <= i; j++) {
      for (int k = 0; k < j; k++)
        factor[i][j] -= factor[i][k] * factor[j][k];
      factor[i][j] = i == j ? sqrt(factor[i][i]) : factor[i][j] / factor[j][j];
    }
    for (int j = 0; j <= i; j++) {
      inverse[i][j] = i == j;
      for (int k = j; k < i; k++)
        inverse[i][j] -= factor[i][k] * inverse[k][j];
      inverse[i][j] /= factor[i][i];
      trace += inverse[i][j] * inverse[i][j];
    }
  }
  return isnan(trace) ? INFINITY : sqrt(trace);
}

static void fill_rasters(const Job *job, int stride) {
  PcMap *map = job->map;
  map->gdop = pc_lattice_new_raster(&map->lattice, stride);
  map->jacobian = pc_lattice_new_raster(&map->lattice, stride);
  map->shades =
      memset(g_malloc(pc_raster_count(&map->gdop)), PC_MAP_SHADES, pc_raster_count(&map->gdop));
  double largest = 0;
#pragma omp parallel for schedule(dynamic, 256) reduction(max : largest)
  for (size_t i = 0; i < pc_raster_count(&map->gdop); i++) {
    PcVec3 sky[PC_MAX_CHECKED];
    map->gdop.values[i] = map->jacobian.values[i] = NAN;
    if (map->count < 4 ||
        find_sky(job, pc_lattice_get_raster_point(&map->lattice, &map->gdop, i), sky) < 4)
      continue;
    map->gdop.values[i] = find_gdop(sky, map->count);
    map->shades[i] = (guint8)lround((PC_MAP_SHADES - 1) *
                                    CLAMP(log(map->gdop.values[i]) / log(PC_WORST_GDOP), 0, 1));
    const PcVec3 four[4] = {sky[map->four[0]], sky[map->four[1]], sky[map->four[2]],
                            sky[map->four[3]]};
    if (pc_vec3_length(four[0]) * pc_vec3_length(four[1]) * pc_vec3_length(four[2]) *
            pc_vec3_length(four[3]) >
        0)
      map->jacobian.values[i] = pc_jacobian(four);
    largest = fmax(largest, fabs(map->jacobian.values[i]));
  }
  map->vanishes = largest < VANISHING;
}

/* Across a crease the Jacobian can change its sign without vanishing. */
static double cross_degeneracy(size_t from, size_t to, const void *data) {
  const Job *job = data;
  const PcMap *map = job->map;
  const double a = map->jacobian.values[from];
  const double b = map->jacobian.values[to];
  if ((a < 0) == (b < 0) || isnan(a + b))
    return NAN;
  const PcVec3 ends[2] = {pc_lattice_get_raster_point(&map->lattice, &map->jacobian, from),
                          pc_lattice_get_raster_point(&map->lattice, &map->jacobian, to)};
  if (is_covered(job, pc_lattice_get_event(&map->lattice, ends[0])))
    return NAN;
  for (int i = 0; i < 4; i++) {
    const PcReadingField *field = map->sources[map->four[i]].field;
    if (field != NULL && pc_reading_field_is_creased(field, ends[0], ends[1]))
      return NAN;
  }
  return a / (a - b);
}

static void add_speed_limits(const Job *job, int stride) {
  PcMap *map = job->map;
  if (job->scan->plan.pulsar >= 0 || pc_metric_get_traits(job->metric)->weak)
    return;
  g_auto(PcRaster) rates = pc_lattice_new_raster(&map->lattice, stride);
  for (size_t i = 0; i < pc_raster_count(&rates); i++) {
    const PcEvent event = receiver_at(job, pc_lattice_get_raster_point(&map->lattice, &rates, i));
    const PcMetricPoint point = pc_metric_at(job->metric, event);
    rates.values[i] =
        is_covered(job, event) || isnan(map->gdop.values[i])
            ? NAN
            : pc_metric_point_clock_rate_squared(&point, job->scan->scene->receiver_velocity);
  }
  pc_curves_add_contour(map->speed_limits, &rates, 0);
  pc_lattice_finish_curves(&map->lattice, &rates, map->speed_limits);
}

static void add_curves(const Job *job, int stride) {
  PcMap *map = job->map;
  if (!map->vanishes)
    pc_curves_trace(map->degenerate, map->jacobian.columns, map->jacobian.rows, cross_degeneracy,
                    job);
  pc_curves_smooth(map->degenerate);
  pc_lattice_finish_curves(&map->lattice, &map->jacobian, map->degenerate);
  const bool has_creases =
      job->scan->pass >= SHARP_PASS && !pc_metric_get_traits(job->metric)->weak;
  for (int i = 0; i < map->count && job->scan->pass > 0; i++) {
    if (map->sources[i].field == NULL || g_cancellable_is_cancelled(job->cancellable))
      continue;
    pc_reading_field_add_curves(map->sources[i].field, stride, map->sources[i].edges,
                                has_creases ? map->creases : NULL);
  }
}

static bool find_four_readings(const void *data, PcVec3 point, PcFourReadings *readings) {
  const Job *job = data;
  readings->event = receiver_at(job, point);
  if (is_covered(job, readings->event))
    return false;
  for (int i = 0; i < 4; i++) {
    const PcMapSource *source = &job->map->sources[job->map->four[i]];
    const PcFieldValue value = look(source, point);
    if (isnan(value.lookback))
      return false;
    g_autoptr(PcWorldLine) line = source->field != NULL
                                      ? pc_reading_field_new_line(source->field, point)
                                      : pc_scene_new_line(job->scan->scene, source->pulsar);
    const double t = pc_world_line_extend(line, readings->event.t - value.lookback);
    readings->emissions[i] = (PcEvent){t, pc_world_line_sketch(line, t).position};
    readings->rays[i] = (PcRaySample){value.direction, value.lookback};
  }
  return true;
}

static void add_ghosts(const Job *job, int stride) {
  PcMap *map = job->map;
  map->ghosts = pc_ghost_region_find(job->metric, &map->lattice, stride, find_four_readings, job,
                                     job->cancellable);
  for (size_t i = 0; i < pc_raster_count(&map->ghosts); i++)
    if (isnan(map->jacobian.values[i]) ||
        is_covered(job, pc_lattice_get_event(&map->lattice, pc_lattice_get_raster_point(
                                                                &map->lattice, &map->ghosts, i))))
      map->ghosts.values[i] = NAN;
  pc_curves_add_contour(map->ghost_edges, &map->ghosts, 0);
  pc_curves_drop_specks(map->ghost_edges, GHOST_SPECK / stride);
  pc_curves_smooth(map->ghost_edges);
  pc_lattice_finish_curves(&map->lattice, &map->ghosts, map->ghost_edges);
}

static void run(PcScan *scan, const PcScan *earlier, GCancellable *cancellable) {
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scan->scene);
  PcMap *map = scan->result = g_new(PcMap, 1);
  *map =
      (PcMap){pc_lattice_from_plan(&scan->plan, pc_map_get_origin(scan->scene, scan->plan.pulsar)),
              .sources = g_new0(PcMapSource, PC_MAX_CHECKED),
              .creases = pc_curves_new(),
              .speed_limits = pc_curves_new(),
              .degenerate = pc_curves_new(),
              .ghost_edges = pc_curves_new()};
  const Job job = {scan, map, metric, cancellable};
  const int stride = PASSES[MIN(scan->pass, SHARP_PASS)].stride;
  add_sources(&job, earlier != NULL ? earlier->result : NULL);
  if (g_cancellable_is_cancelled(cancellable))
    return;
  if (map->count >= 4)
    choose_four(&job);
  fill_rasters(&job, stride);
  add_curves(&job, stride);
  add_speed_limits(&job, stride);
  /* Plane waves meet only once. */
  const bool has_ghosts = !map->vanishes && !pc_scene_has_far_pulsars(scan->scene);
  const bool takes_rays = has_ghosts && !pc_metric_get_traits(metric)->weak;
  scan->finished = scan->pass >= SHARP_PASS + takes_rays;
  if (has_ghosts && (scan->finished || !takes_rays))
    add_ghosts(&job, stride);
}

static void map_free(void *data) {
  PcMap *map = data;
  for (int i = 0; i < map->count; i++) {
    g_clear_pointer(&map->sources[i].field, pc_reading_field_unref);
    g_ptr_array_unref(map->sources[i].edges);
  }
  g_free(map->sources);
  g_free(map->shades);
  pc_raster_clear(&map->gdop);
  pc_raster_clear(&map->jacobian);
  pc_raster_clear(&map->ghosts);
  g_ptr_array_unref(map->creases);
  g_ptr_array_unref(map->speed_limits);
  g_ptr_array_unref(map->degenerate);
  g_ptr_array_unref(map->ghost_edges);
  g_free(map);
}

const PcScanClass pc_map_scan = {run, map_free, pc_scenes_match_but_in_plane};
