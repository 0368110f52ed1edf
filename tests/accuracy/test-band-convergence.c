/* The narrow band's order of convergence, by a Schwarzschild hole of mass 1. Null geodesics lie on
 * the true cone, so the band's level at their points is its error. */
#include "support.h"

#include "cone/band/run.h"
#include "cone/evolution.h"

static const char SCENE[] = "[spacetime]\nmetric = schwarzschild\nmass = 1\n"
                            "[event]\nposition = -8 0 0\n";

/* The σ past which the band takes over from the growing grid, whose error is then below 1e-5. */
static const double HAND_OVER = 3;

/* How far a rate measured on two coarse grids may fall from its limit. */
static const double RATE_SLACK = 0.3;

enum {
  RAYS = 200
};

static PcCone *grow_first_cone(void) {
  g_autoptr(PcScene) scene = parse_scene(SCENE);
  g_autoptr(PcMetric) metric = pc_scene_new_metric(scene);
  g_autoptr(PcEvolution) evolution =
      pc_evolution_new(metric, scene->event, &(PcSettings){.quality = PC_QUALITY_NORMAL});
  while (pc_cone_get_reach(pc_evolution_get_cone(evolution)) < HAND_OVER) {
    g_assert_null(pc_evolution_get_end_reason(evolution));
    pc_evolution_step(evolution);
  }
  return pc_cone_ref(pc_evolution_get_cone(evolution));
}

/* `angle` is from the direction of the hole, and `azimuth` is round that direction, from +y. */
static PcWorldLine *ray_new(const PcCone *cone, double angle, double azimuth) {
  const PcVec3 direction =
      pc_vec3(cos(angle), sin(angle) * cos(azimuth), sin(angle) * sin(azimuth));
  return pc_world_line_new_ray(pc_cone_get_metric(cone), pc_cone_get_event(cone), direction, 1e-13);
}

static PcEvent point_on(PcWorldLine *ray, double t) {
  assert_close(pc_world_line_extend(ray, t), t, 1e-12);
  return (PcEvent){t, pc_world_line_at(ray, t).position};
}

/* Where the front bends round the hole, 12 < σ < 15, well before it meets itself. Irrational
 * strides spread the points evenly in azimuth and in σ. */
static void find_smooth_points(const PcCone *cone, PcEvent points[RAYS]) {
  for (int i = 0; i < RAYS; i++) {
    g_autoptr(PcWorldLine) ray = ray_new(cone, 0.3 + 0.2 * i / RAYS, 2.4 * i);
    points[i] = point_on(ray, -12 - 3 * fmod(i * G_SQRT2, 1));
  }
}

/* By symmetry the front meets itself on the axis behind the hole. These rays cross that at
 * 3 < x < 5.5, and bisection finds when. */
static void find_crease_points(const PcCone *cone, PcEvent points[RAYS]) {
  for (int i = 0; i < RAYS; i++) {
    g_autoptr(PcWorldLine) ray = ray_new(cone, 0.42 + 0.06 * i / RAYS, 0);
    double later = -15, earlier = -27;
    while (later - earlier > 1e-10) {
      const double middle = (later + earlier) / 2;
      if (point_on(ray, middle).position.y > 0)
        later = middle;
      else
        earlier = middle;
    }
    points[i] = point_on(ray, later);
    assert_close(points[i].position.y, 0, 1e-9);
  }
}

/* The root mean square of the level. `front` sets the spacing, and the hole has the same ball at
 * every resolution, so that every spacing and time step shrinks together. */
static double band_error(const PcCone *cone, int front, const PcEvent points[RAYS]) {
  g_autoptr(GArray) balls = pc_band_balls_new();
  g_array_append_val(balls, ((PcBandBall){pc_vec3(8, 0, 0), 7}));
  PcBandRun *run = pc_band_run_new(cone, PC_PRECISION_FULL, (PcBandResolution){front, 1, balls});
  double spacing = 0;
  double sum = 0;
  for (int count = 0; count < RAYS;) {
    PcBandRecord *record = pc_band_run_step(run);
    if (record == NULL)
      continue;
    g_assert_null(pc_band_run_find_end(run));
    for (int i = 0; i < RAYS; i++) {
      const double lookback = -points[i].t;
      if (lookback <= record->begin || lookback > record->end)
        continue;
      const PcBandSample sample = pc_band_record_sample(
          record, lookback, pc_vec3_sub(points[i].position, pc_cone_get_event(cone).position));
      spacing = sample.spacing;
      g_assert_cmpfloat(spacing * front, <, 6); /* the ball's grid has answered */
      sum += pow(sample.level, 2);
      count++;
    }
    pc_band_record_unref(record);
  }
  pc_band_run_free(run);
  const double error = sqrt(sum / RAYS);
  g_test_message("spacing %.2f: error %.1e, or %.1e of a cell", spacing, error, error / spacing);
  return error;
}

/* For two grids, one of half the spacing of the other. */
static double rate(double coarse, double fine) {
  g_test_message("rate %.2f", log2(coarse / fine));
  return log2(coarse / fine);
}

/* The differences are of fifth order and the steps of third, so the rate lies between the two. */
static void a_smooth_front_converges_at_third_to_fifth_order(void) {

  g_autoptr(PcCone) cone = grow_first_cone();
  PcEvent points[RAYS];
  find_smooth_points(cone, points);

  const double coarse = band_error(cone, 10, points);
  const double order = rate(coarse, band_error(cone, 20, points));
  g_assert_cmpfloat(order, >=, 3);
  g_assert_cmpfloat(order, <=, 5 + RATE_SLACK);
}

/* S has a kink there, which any such scheme smears over a few cells. */
static void the_crease_converges_at_first_order(void) {
  g_autoptr(PcCone) cone = grow_first_cone();
  PcEvent points[RAYS];
  find_crease_points(cone, points);
  const double draft = band_error(cone, 10, points);
  const double normal = band_error(cone, 20, points);
  const double order = rate(draft, normal);
  assert_close(order, 1, RATE_SLACK);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(a_smooth_front_converges_at_third_to_fifth_order);
  add_case(the_crease_converges_at_first_order);
  return g_test_run();
}
