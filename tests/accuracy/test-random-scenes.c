/* Seeded random scenes, solved by the grids and by rays. The two must agree on which pulsars have a
 * reading, and the grids' stated errors must hold. `-m slow` runs 2,000 scenes. */
#include "support.h"

#include "scene/check.h"

enum {
  PULSARS = 24
};

/* Half the pulsars lie round the event, and half round the hole. */
static void add_random_pulsar(PcScene *scene, GRand *random) {
  const double mass = *parameter(scene, "mass");
  const double distance = pc_vec3_distance(scene->event.position, *centre_of(scene));
  PcPulsar *pulsar = pc_scene_add_pulsar(scene, NULL);
  do {
    pulsar->position =
        g_rand_boolean(random)
            ? pc_vec3_add(scene->event.position,
                          random_of_length(random, log_uniform(random, 0.05, 1.5) * distance))
            : pc_vec3_add(
                  *centre_of(scene),
                  random_of_length(random, log_uniform(random, 2.2 * mass, 10 * mass + distance)));
    pulsar->velocity =
        random_of_length(random, g_rand_boolean(random) ? 0 : g_rand_double_range(random, 0, 0.6));
    pulsar->motion = g_rand_boolean(random) ? PC_MOTION_FREE : PC_MOTION_HELD;
  } while (!pc_scene_check(scene, NULL, NULL));
}

static PcScene *random_scene_new(guint32 seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  const double mass = log_uniform(random, 1e-3, 1e3);
  PcScene *scene = hole_scene_new(mass, seed % 2 ? g_rand_double_range(random, -0.98, 0.98) : 0, 0);
  *centre_of(scene) = random_of_length(random, 10 * mass);
  scene->event.t = mass * g_rand_double_range(random, -5, 15);
  do
    scene->event.position = pc_vec3_add(
        *centre_of(scene), random_of_length(random, mass * log_uniform(random, 1.2, 80)));
  while (!pc_scene_check(scene, NULL, NULL));
  for (int i = 0; i < PULSARS; i++)
    add_random_pulsar(scene, random);
  return scene;
}

typedef struct {
  int pulsars, unresolved, lost, contradicted, compared, within;
  double worst;   /* of the true error over the stated one */
  GArray *excess; /* the stated error over the true one, where that is above rounding */
} Tally;

static void compare(const PcSolution *grid, const PcSolution *rays, int i, guint32 seed,
                    Tally *tally) {
  const PcReading *a = &grid->readings[i];
  const PcReading *b = &rays->readings[i];
  tally->pulsars++;
  if (a->status != b->status || a->status == PC_STATUS_UNRESOLVED) {
    g_test_message("seed %u, pulsar %d: %s on the grid, %s by rays", seed, i + 1,
                   pc_status_get_name(a->status), pc_status_get_name(b->status));
    *(a->status == PC_STATUS_UNRESOLVED || b->status == PC_STATUS_UNRESOLVED
          ? &tally->unresolved
          : &tally->contradicted) += 1;
  }
  tally->lost += (a->status == PC_STATUS_OK) != (b->status == PC_STATUS_OK);
  if (a->status != PC_STATUS_OK || b->status != PC_STATUS_OK)
    return;
  double travel = grid->scene->event.t - b->emission.t;
  double truth = fabs(a->tau - b->tau);
  double ratio = truth / (a->error + b->error);
  g_assert_cmpfloat(ratio, >=, 0);
  if (ratio > 1 || b->error > 1e-9 * travel)
    g_test_message("seed %u, pulsar %d: off by %.1e, stated %.1e and %.1e by rays", seed, i + 1,
                   truth / travel, a->error / travel, b->error / travel);
  tally->compared++;
  tally->within += ratio <= 1;
  tally->worst = fmax(tally->worst, ratio);
  double excess = 1 / ratio;
  if (a->error > 1e-12 * travel)
    g_array_append_val(tally->excess, excess);
}

static int by_value(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void check_quality(PcQuality quality, guint32 first_seed, guint32 scenes) {
  Tally tally = {.excess = g_array_new(FALSE, FALSE, sizeof(double))};

  for (guint32 seed = first_seed; seed < first_seed + scenes; seed++) {
    g_autoptr(PcScene) scene = random_scene_new(seed);
    scene->settings.quality = quality;
    g_autoptr(PcSolution) grid = solve_unpolished(scene);
    scene->settings.method = PC_METHOD_RAYS;
    g_autoptr(PcSolution) rays = solve_unpolished(scene);
    for (int i = 0; i < PULSARS; i++)
      compare(grid, rays, i, seed, &tally);
    if (seed % 50 == 49)
      g_test_message("after seed %u, %d of %d readings are within their error", seed, tally.within,
                     tally.compared);
  }
  g_array_sort(tally.excess, by_value);
  double typical = g_array_index(tally.excess, double, tally.excess->len / 2);
  g_array_unref(tally.excess);
  g_test_message(
      "summary: %d pulsars, %d unresolved, %d contradicted; %d of %d readings within their error, "
      "the worst at %.2f times it; the median error is stated %.0f times too large",
      tally.pulsars, tally.unresolved, tally.contradicted, tally.within, tally.compared,
      tally.worst, typical);
  g_assert_cmpint(tally.contradicted, ==, 0);
  g_assert_cmpfloat(tally.lost, <=, 0.01 * tally.pulsars);
  /* A draft may leave open whether a pulsar by the horizon is out of reach. */
  if (quality != PC_QUALITY_DRAFT)
    g_assert_cmpfloat(tally.unresolved, <=, 0.03 * tally.pulsars);
  g_assert_cmpfloat(tally.within, >=, (g_test_slow() ? 0.99 : 0.95) * tally.compared);
  g_assert_cmpfloat(tally.worst, <=, 10);
  g_assert_cmpfloat(typical, <=, 100);
}

static void draft_errors_hold(void) {
  check_quality(PC_QUALITY_DRAFT, 1000, g_test_slow() ? 1950 : 12);
}

static void normal_errors_hold(void) {
  check_quality(PC_QUALITY_NORMAL, 2000, g_test_slow() ? 50 : 4);
}

/* In the first scene a pulsar rises only 0.005 M above the horizon, where the front overtakes it.
 * In the second it catches up with the front 0.005 M below the horizon. Rays find both readings. */
static void a_pulsar_that_lingers_by_the_horizon_is_not_called_out_of_reach(void) {
  const struct {
    guint32 seed;
    int pulsar;
  } cases[] = {{1104, 21}, {1490, 8}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PcScene) scene = random_scene_new(cases[i].seed);
    scene->settings.quality = PC_QUALITY_DRAFT;
    g_autoptr(PcSolution) grid = solve_unpolished(scene);
    g_assert_cmpint(grid->readings[cases[i].pulsar - 1].status, !=, PC_STATUS_NOT_REACHED);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(draft_errors_hold);
  add_case(normal_errors_hold);
  add_case(a_pulsar_that_lingers_by_the_horizon_is_not_called_out_of_reach);
  return g_test_run();
}
