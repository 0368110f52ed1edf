/* Readings are measured at an event, and must then locate it. `-m slow` tries 100,000 seeded scenes
 * in flat spacetime, and 5,000 by a hole. */
#include "support.h"

#include "scene/check.h"
#include "solve/intersection.h"
#include "solve/locator.h"

/* By a hole, the event is from 2.2 to 30 M out, and the pulsars from 3 to 40 M. Half of the holes
 * spin, half of the pulsars move, and half fall freely. */
static PcScene *scene_new(guint32 seed, bool has_hole) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  PcScene *scene =
      has_hole ? hole_scene_new(1, seed % 2 ? g_rand_double_range(random, -0.95, 0.95) : 0, 0)
               : pc_scene_new();
  scene->settings.method = PC_METHOD_RAYS;
  scene->event.position = random_of_length(random, log_uniform(random, 2.2, 30));
  for (int count = g_rand_int_range(random, 4, 7); count > 0; count--) {
    PcPulsar *pulsar = pc_scene_add_pulsar(scene, NULL);
    do {
      pulsar->position = random_of_length(random, log_uniform(random, 3, 40));
      pulsar->velocity =
          random_of_length(random, g_rand_boolean(random) * g_rand_double_range(random, 0, 0.5));
      pulsar->motion = g_rand_boolean(random) ? PC_MOTION_FREE : PC_MOTION_HELD;
    } while (!pc_scene_check(scene, NULL, NULL));
  }
  return scene;
}

typedef enum {
  TOO_FEW_READINGS,
  FOUND,
  LOST
} Outcome;

/* A reading's error moves the fix by up to the GDOP times as much, or where the fix is degenerate,
 * by about its square root. */
static Outcome go_round(PcScene *scene) {
  g_autoptr(PcSolution) solution = pc_scene_solve(scene, NULL);
  g_autoptr(GArray) readings = g_array_new(FALSE, FALSE, sizeof(PcGivenReading));
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++)
    if (solution->readings[i].status == PC_STATUS_OK)
      g_array_append_vals(readings, &(PcGivenReading){i, solution->readings[i].tau}, 1);
  if (readings->len < 4)
    return TOO_FEW_READINGS;
  const PcEvent event = scene->event;
  scene->event = (PcEvent){NAN, pc_vec3(NAN, NAN, NAN)};
  g_autoptr(PcLocator) locator = pc_locator_new(scene, NULL);
  g_autoptr(PcFix) fix = pc_locator_fix(locator, readings);
  for (guint i = 0; i < fix->solutions->len; i++) {
    const PcLocation *location = pc_fix_get_solution(fix, i);
    if (pc_event_distance(location->event, event) <
        fmin(1e-9 * location->gdop, 2e-2) * solution->depth)
      return FOUND;
  }
  for (guint i = 0; i < fix->solutions->len; i++) {
    const PcLocation *location = pc_fix_get_solution(fix, i);
    g_test_message("%u readings: a solution is %.1e away, with a GDOP of %.1e", readings->len,
                   pc_event_distance(location->event, event) / solution->depth, location->gdop);
  }
  return LOST;
}

static void check_scenes(bool has_hole, int count) {
  int found = 0;
  int lost = 0;
  for (guint32 seed = 0; found + lost < count; seed++) {
    g_autoptr(PcScene) scene = scene_new(seed, has_hole);
    const Outcome outcome = go_round(scene);
    found += outcome == FOUND;
    lost += outcome == LOST;
    if (outcome == LOST)
      g_test_message("seed %u is lost", seed);
  }
  g_assert_cmpint(lost, ==, 0);
}

static void in_flat_spacetime(void) {
  check_scenes(false, g_test_slow() ? 100000 : 2000);
}

/* In these, another solution or a false minimum is easier to find than the event. */
static void beside_a_ghost(void) {
  static const guint32 SEEDS[] = {277, 387, 500, 835, 1052, 1080, 1300, 1665, 2574, 5060};
  for (size_t i = 0; i < G_N_ELEMENTS(SEEDS); i++) {
    g_autoptr(PcScene) scene = scene_new(SEEDS[i], true);
    g_assert_cmpint(go_round(scene), ==, FOUND);
  }
}

static void by_a_hole(void) {
  check_scenes(true, g_test_slow() ? 5000 : 30);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(in_flat_spacetime);
  add_case(beside_a_ghost);
  add_case(by_a_hole);
  return g_test_run();
}
