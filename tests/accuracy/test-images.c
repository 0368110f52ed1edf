/* Later images, against the orbit integral of a Schwarzschild hole with M = 1 and against closed
 * forms. `-m slow` tries 1,000 seeded scenes. */
#include "formats/examples.h"
#include "support.h"

#include <gsl/gsl_integration.h>

typedef struct {
  double angle, time;
} Arc;

static const gsl_integration_glfixed_table *get_nodes(void) {
  static gsl_integration_glfixed_table *table;
  if (table == NULL)
    table = gsl_integration_glfixed_table_alloc(512);
  return table;
}

/* A ray from its periapsis out to a radius, by quadrature of the orbit equation. The substitution
 * u = u₀ (1 − s²) removes its singularity. */
static Arc from_periapsis(double periapsis, double radius) {
  const double u0 = 1 / periapsis;
  const double impact = periapsis / sqrt(1 - 2 * u0);
  Arc arc = {0};
  for (size_t i = 0; i < get_nodes()->n; i++) {
    double s = 0;
    double weight = 0;
    gsl_integration_glfixed_point(0, sqrt(fmax(1 - periapsis / radius, 0)), i, &s, &weight,
                                  get_nodes());
    const double u = u0 * (1 - s * s);
    const double turn = weight * 2 * sqrt(u0 / (u0 + u - 2 * (u0 * u0 + u0 * u + u * u)));
    arc.angle += turn;
    arc.time += turn / (impact * u * u * (1 - 2 * u));
  }
  return arc;
}

/* A ray that has no periapsis, between two radii. */
static Arc plunge(double impact, double inner, double outer) {
  Arc arc = {0};
  for (size_t i = 0; i < get_nodes()->n; i++) {
    double u = 0;
    double weight = 0;
    gsl_integration_glfixed_point(1 / outer, 1 / inner, i, &u, &weight, get_nodes());
    const double step = weight / sqrt(1 - impact * impact * u * u * (1 - 2 * u));
    arc.angle += impact * step;
    arc.time += step / (u * u * (1 - 2 * u));
  }
  return arc;
}

/* All the rays between two radii, in order of their angle. From 0 to 1 they would plunge, from 1 to
 * 2 their periapsis rises to the inner radius, and from 2 to 3 they pass it, as it falls to 3 M. */
static Arc ray_between(double inner, double outer, double place) {
  if (place < 1)
    return plunge(place * sqrt(27), inner, outer);
  const double periapsis = inner - (inner - 3) * pow(place - 2, 2);
  const Arc near = from_periapsis(periapsis, inner);
  const Arc far = from_periapsis(periapsis, outer);
  const double sign = place < 2 ? -1 : 1;
  return (Arc){far.angle + sign * near.angle, far.time + sign * near.time};
}

/* In ingoing time, which is Schwarzschild's plus 2M ln(r − 2M). */
static double travel_time(double from, double to, double angle) {
  double low = 0;
  double high = 3;
  Arc arc = {0};
  for (int i = 0; i < 54; i++) {
    const double middle = (low + high) / 2;
    arc = ray_between(fmin(from, to), fmax(from, to), middle);
    if (arc.angle < angle)
      low = middle;
    else
      high = middle;
  }
  return arc.time + 2 * log((to - 2) / (from - 2));
}

static PcSolution *find_images(PcScene *scene, int count) {
  scene->settings.method = PC_METHOD_RAYS;
  return pc_scene_solve(scene, &(PcSolveOptions){.images = count});
}

/* The images go round one way and the other in turn. */
static void check_images(PcVec3 event, PcVec3 pulsar, int count) {
  g_autoptr(PcScene) scene = hole_scene_new(1, 0, 0);
  scene->event.position = event;
  add_pulsar_at(scene, pulsar, PC_MOTION_HELD);
  g_autoptr(PcSolution) solution = find_images(scene, count);
  const double angle =
      atan2(pc_vec3_length(pc_vec3_cross(event, pulsar)), pc_vec3_dot(event, pulsar));
  const double radii[2] = {pc_vec3_length(pulsar), pc_vec3_length(event)};
  for (int k = 0; k < count; k++) {
    const double travel =
        travel_time(radii[0], radii[1], k % 2 ? (k + 1) * G_PI - angle : k * G_PI + angle);
    const PcRayImage *image = &solution->images[0].at[k];
    g_assert_cmpint(image->reading.status, ==, PC_STATUS_OK);
    g_assert_false(image->is_ring);
    assert_close(image->reading.emission.t, -travel, 1e-9 * travel);
    assert_close(1 + image->redshift, sqrt((1 - 2 / radii[1]) / (1 - 2 / radii[0])), 1e-9);
  }
  g_assert_false(solution->images[0].cut_short);
}

static void images_by_the_caustic_and_far_away_match_the_orbit_integral(void) {
  static const double CASES[][2] = {{10, 2}, {10, 3}, {10, G_PI - 1e-5}, {5, 2.5}, {300, 3.1}};
  for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
    const double radius = CASES[i][0];
    const double angle = CASES[i][1];
    check_images(pc_vec3(radius, 0, 0),
                 pc_vec3_scale(pc_vec3(cos(angle), 0.6 * sin(angle), 0.8 * sin(angle)), radius), 4);
  }
}

/* Here the front passes the pulsar just as its tube is split. */
static void no_image_slips_between_a_tube_and_its_halves(void) {
  check_images(pc_vec3(-0.37125118723694595, -2.5801097613866433, 1.9459193192036357),
               pc_vec3(-2.80441360769367, -0.23534720539157156, 2.562072690268899), 1);
}

static void no_image_is_missed_in_seeded_scenes(void) {
  for (guint32 seed = 0; seed < (g_test_slow() ? 1000 : 15); seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    const PcVec3 event = random_of_length(random, log_uniform(random, 3.3, 300));
    g_test_message("seed %u", seed);
    check_images(event, random_of_length(random, log_uniform(random, 3.3, 300)), 4);
  }
}

/* Straight behind the hole the two ways round tie, and so does every way between them. */
static void a_ring_is_listed_once(void) {
  static const double RADII[][2] = {{10, 10}, {25, 6}};
  for (size_t i = 0; i < G_N_ELEMENTS(RADII); i++) {
    g_autoptr(PcScene) scene = hole_scene_new(1, 0, 0);
    const PcVec3 axis = i == 0 ? pc_vec3(1, 0, 0) : pc_vec3(0.36, 0.48, 0.8);
    scene->event.position = pc_vec3_scale(axis, RADII[i][1]);
    add_pulsar_at(scene, pc_vec3_scale(axis, -RADII[i][0]), PC_MOTION_HELD);
    g_autoptr(PcSolution) solution = find_images(scene, 2);
    for (int k = 0; k < 2; k++) {
      const double travel = travel_time(RADII[i][0], RADII[i][1], (2 * k + 1) * G_PI);
      assert_close(solution->images[0].at[k].reading.emission.t, -travel, 1e-9 * travel);
      g_assert_true(solution->images[0].at[k].is_ring);
    }
  }
}

/* Round a string of k = 0.8, T² = ρ₀² + ρ² − 2ρ₀ρ cos kΔφ + Δz², each way for which kΔφ < π. */
static void a_cosmic_string_gives_two_images_and_no_more(void) {
  g_autoptr(PcScene) scene = pc_example_load("spacetimes/cosmic-string.pastcone");
  while (pc_scene_count_pulsars(scene) > 0)
    pc_scene_remove_pulsar(scene, 0);
  scene->event = (PcEvent){0, pc_vec3(2, 0, 0)};
  add_pulsar_at(scene, pc_vec3(cos(2.9), sin(2.9), 0.5), PC_MOTION_HELD);
  g_autoptr(PcSolution) solution = find_images(scene, 3);
  for (int k = 0; k < 2; k++)
    assert_close(solution->images[0].at[k].reading.emission.t,
                 -sqrt(5.25 - 4 * cos(0.8 * (k == 0 ? 2.9 : 2 * G_PI - 2.9))), 1e-9);
  g_assert_cmpint(solution->images[0].at[2].reading.status, ==, PC_STATUS_PENDING);
}

/* The two are computed by different code, and the typed one has no hole that the search knows of.
 */
static void a_typed_hole_has_the_images_of_the_built_in_one(void) {
  g_autoptr(PcScene) scene = hole_scene_new(1, 0.9, -10);
  add_pulsar_at(scene, pc_vec3(5, 2, -4), PC_MOTION_HELD);
  g_autoptr(PcSolution) built_in = find_images(scene, 3);
  type_kerr_schild(scene);
  g_autoptr(PcSolution) typed = find_images(scene, 3);
  for (int k = 0; k < 3; k++) {
    g_assert_cmpint(typed->images[0].at[k].reading.status, ==, PC_STATUS_OK);
    assert_close(typed->images[0].at[k].reading.tau, built_in->images[0].at[k].reading.tau, 1e-8);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(images_by_the_caustic_and_far_away_match_the_orbit_integral);
  add_case(no_image_slips_between_a_tube_and_its_halves);
  add_case(no_image_is_missed_in_seeded_scenes);
  add_case(a_ring_is_listed_once);
  add_case(a_cosmic_string_gives_two_images_and_no_more);
  add_case(a_typed_hole_has_the_images_of_the_built_in_one);
  return g_test_run();
}
