#include "cli.h"
#include "pictures.h"

#include <json-glib/json-glib.h>
#include <sys/wait.h>

static const char PAPER[] = TEST_SOURCE_DIR "/reference/paper-schwarzschild.pastcone";

static void json_has_the_promised_fields(void) {
  g_auto(Run) run = run_cli("measure", PAPER, "--format", "json", "--quality=fine");
  g_assert_cmpint(run.status, ==, 0);
  g_assert_cmpstr(run.err, ==, "");
  g_autoptr(JsonNode) root = json_from_string(run.out, NULL);
  JsonObject *report = json_node_get_object(root);
  g_assert_cmpstr(json_object_get_string_member(report, "method"), ==, "eikonal");
  g_assert_cmpfloat(json_object_get_double_member(report, "seconds"), >, 0);
  JsonObject *fifth =
      json_array_get_object_element(json_object_get_array_member(report, "pulsars"), 4);
  g_assert_cmpstr(json_object_get_string_member(fifth, "name"), ==, "5");
  g_assert_cmpstr(json_object_get_string_member(fifth, "status"), ==, "ok");
  Expected expected = expected_reading("paper-schwarzschild", "5");
  const char *names[] = {"tau", "t", "x", "y", "z", "error"};
  const double values[] = {expected.tau,        expected.t,          expected.position.x,
                           expected.position.y, expected.position.z, 0};
  for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
    assert_close(json_object_get_double_member(fifth, names[i]), values[i], 8e-9);
}

/* The orbit integral gives the second image's τ. The two ends are equally deep in the field. */
static void images_are_listed_in_every_format(void) {
  g_autofree char *path = write_scratch(
      "images.pastcone",
      "[spacetime]\nmetric = schwarzschild\nmass = 1\n[event]\nposition = 10 0 0\n"
      "[pulsar 1]\nposition = -4.161468365471424 9.092974268256818 0\nmotion = held\n",
      -1);
  g_auto(Run) run = run_cli("measure", path, "--images=2", "--method=rays", "--format=json");
  g_autoptr(JsonNode) root = json_from_string(run.out, NULL);
  JsonArray *pulsars = json_object_get_array_member(json_node_get_object(root), "pulsars");
  JsonArray *images =
      json_object_get_array_member(json_array_get_object_element(pulsars, 0), "images");
  g_assert_cmpuint(json_array_get_length(images), ==, 2);
  JsonObject *second = json_array_get_object_element(images, 1);
  assert_close(json_object_get_double_member(second, "tau"), -31.7680818995, 1e-9);
  assert_close(json_object_get_double_member(second, "redshift"), 0, 1e-9);
  g_assert_cmpfloat(
      json_array_get_double_element(json_object_get_array_member(second, "direction"), 1), <, 0);
  static const char *const FORMATS[] = {"table", "csv", "latex"};
  for (size_t i = 0; i < G_N_ELEMENTS(FORMATS); i++) {
    g_auto(Run) other =
        run_cli("measure", path, "--images=2", "--method=rays", "--format", FORMATS[i]);
    assert_contains(other.out, "-31.76808");
  }
  g_auto(Run) refused = run_cli("measure", path, "--images=0");
  g_assert_cmpint(refused.status, ==, 2);
  assert_contains(refused.err, "--images: expected a whole number from 1 to 10");
}

#define ONE_REACHED_ONE_NOT                                                                        \
  "[spacetime]\nmetric = schwarzschild\nmass = 1\n[event]\nposition = 60 0 0\n"                    \
  "[pulsar a, \"b\"]\nposition = 64 0 0\nmotion = held\n"                                          \
  "[pulsar lost]\nposition = 10 0 0\nvelocity = 0.5 0 0\nmotion = held\n"

static void csv_quotes_names_and_gives_reasons_in_place_of_numbers(void) {
  g_autofree char *path = write_scratch("two.pastcone", ONE_REACHED_ONE_NOT, -1);
  g_auto(Run) run = run_cli("measure", path, "--format", "csv");
  g_assert_cmpint(run.status, ==, 0);
  const char *start = "pulsar,status,tau,t,x,y,z,error,reason\n\"a, \"\"b\"\"\",ok,";
  g_assert_true(g_str_has_prefix(run.out, start));
  assert_close(g_ascii_strtod(run.out + strlen(start), NULL), -4 * sqrt(1 - 2.0 / 64), 4e-6);
  assert_contains(run.out, "\nlost,not-reached,,,,,,,\"");

  g_auto(Run) json = run_cli("measure", path, "--format", "json");
  g_assert_null(strstr(strstr(json.out, "lost"), "tau"));
  assert_contains(json.out, "\"reason\"");
}

static void the_table_is_the_default(void) {
  g_auto(Run) run = run_cli("measure", PAPER);
  g_assert_true(g_regex_match_simple("^pulsar +tau +t +x +y +z +error\n1 +-0.36312\\d+ +-0.39816",
                                     run.out, 0, 0));
}

static void bad_input_exits_with_2_and_says_why(void) {
  g_autofree char *bad = write_scratch("bad.pastcone", "[event]\n\ntime = nan\n", -1);
  g_autofree char *png = scratch_path("never.png");
  const char *const cases[][7] = {
      {"bad.pastcone:3: time", "measure", bad},
      {"No such file", "measure", "missing.pastcone"},
      {"one scene file", "measure"},
      {"unknown command", "mesure", PAPER},
      {"--bogus", "measure", PAPER, "--bogus"},
      {"draft, normal, fine", "measure", PAPER, "--quality", "best"},
      {"2, 4, 6 or 8", "measure", PAPER, "--order", "5"},
      {"1025", "measure", PAPER, "--grid", "1027"},
      {"memory", "measure", PAPER, "--grid", "1025"},
      {"--to is missing", "track", PAPER, "--from=0"},
      {"one of readings", "locate", PAPER},
      {"-o FILE", "render", PAPER},
      {".png", "render", PAPER, "-o", "cone.bmp"},
      {"16384", "render", PAPER, "-o", png, "--size=16385x100"},
      {"past", "render", PAPER, "-o", png, "--time=5"},
      {"0.1 to 300", "render", PAPER, "-o", png, "--duration=0"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Run) run = run_cli(cases[i][1], cases[i][2], cases[i][3], cases[i][4], cases[i][5]);
    g_assert_cmpint(run.status, ==, 2);
    g_assert_cmpstr(run.out, ==, "");
    assert_contains(run.err, cases[i][0]);
  }
  g_assert_false(g_file_test(png, G_FILE_TEST_EXISTS));
}

static JsonObject *first_solution(JsonNode *root, guint sample) {
  JsonArray *fixes = json_object_get_array_member(json_node_get_object(root), "fixes");
  return json_array_get_object_element(
      json_object_get_array_member(json_array_get_object_element(fixes, sample), "solutions"), 0);
}

static void the_csv_of_measure_and_of_track_feeds_locate(void) {
  g_auto(Run) measured = run_cli("measure", PAPER, "--format=csv");
  g_autofree char *readings = write_scratch("measured.csv", measured.out, -1);
  g_auto(Run) located = run_cli("locate", PAPER, readings, "--format=json");
  g_autoptr(JsonNode) one = json_from_string(located.out, NULL);
  assert_close(json_object_get_double_member(first_solution(one, 0), "t"), 0.1, 1e-6);
  assert_close(json_object_get_double_member(first_solution(one, 0), "gdop"), 2.08, 0.03);

  g_auto(Run) tracked = run_cli("track", PAPER, "--from=0", "--to=0.2", "--samples=3",
                                "--noise=1e-5", "--format=csv");
  g_auto(Run) again = run_cli("track", PAPER, "--from=0", "--to=0.2", "--samples=3", "--noise=1e-5",
                              "--format=csv");
  g_assert_cmpstr(tracked.out, ==, again.out);
  g_autofree char *track = write_scratch("track.csv", tracked.out, -1);
  g_auto(Run) followed = run_cli("locate", PAPER, track, "--format=json");
  g_autoptr(JsonNode) three = json_from_string(followed.out, NULL);
  for (guint i = 0; i < 3; i++) {
    assert_close(json_object_get_double_member(first_solution(three, i), "t"), 0.1 * i, 1e-4);
    g_assert_true(json_object_has_member(first_solution(three, i), "covariance"));
  }
}

#define RING                                                                                       \
  "[pulsar a]\nposition = 1 0 0\nperiod = 0.5\n[pulsar b]\nposition = 0 2 0\n"                     \
  "[pulsar c]\nposition = -3 0 0\n[pulsar d]\nposition = 0 -4 0\n"

static void readings_files_are_read_or_refused_with_the_cause(void) {
  static const struct {
    const char *text;
    int status;
    const char *said;
  } CASES[] = {
      {"Title\r\nTau;Pulses;Pulsar\r\n;-2;a\r\n\r\n-2,0;;b\r\n-3;;c\r\n-4;;d", 0,
       "\"gdop\" : null"},
      {"pulsar,tau\na,9\nb,-2\nc,-3\nd,-4", 0, "\"reason\" : \"no event"},
      {"pulsar,tau\na,-1\nb,-2\nc,-3", 2, "needs four readings"},
      {"pulsar,tau\na,-1\ne,-2", 2, "r.csv:3: unknown pulsar “e”"},
      {"pulsar,tau\na,-1\nb,-2\na,-3", 2, "r.csv:4: pulsar a is repeated"},
      {"pulsar,tau\na,nan", 2, "r.csv:2: tau"},
      {"pulsar,tau\na,-1,5", 2, "r.csv:2: this row has more cells"},
      {"pulsar,pulses\nb,3", 2, "no period"},
      {"pulsar,tau,sigma\na,-1,0.1\nb,-2,", 2, "r.csv:3: only some"},
      {"name,value\na,1", 2, "r.csv:1: there is no header"},
  };
  g_autofree char *scene = write_scratch("ring.pastcone", RING, -1);
  for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
    g_autofree char *path = write_scratch("r.csv", CASES[i].text, -1);
    g_auto(Run) run = run_cli("locate", scene, path, "--format=json");
    assert_contains(run.status == 0 ? run.out : run.err, CASES[i].said);
    g_assert_cmpint(run.status, ==, CASES[i].status);
  }
}

static void render_writes_a_png_with_no_display(void) {
  g_autofree char *path = scratch_path("cone.png");
  g_auto(Run) run = run_cli("render", PAPER, "-o", path, "--size", "333x222", "--theme", "dark",
                            "--view", "space");
  g_assert_cmpint(run.status, ==, 0);
  cairo_surface_t *picture = cairo_image_surface_create_from_png(path);
  g_assert_cmpint(cairo_image_surface_get_width(picture), ==, 333);
  g_assert_cmpint(cairo_image_surface_get_height(picture), ==, 222);
  g_assert_cmpfloat(colour_distance(pixel_at(picture, 331, 1), pc_theme_get(true)->paper), <, 0.01);
  g_assert_cmpfloat(colour_distance(pixel_at(picture, 140, 60), pc_theme_get(true)->paper), >,
                    0.05);
  cairo_surface_destroy(picture);
}

static void a_duration_sets_the_number_of_frames(void) {
  g_autofree char *path = scratch_path("short.png");
  g_autofree char *last = scratch_path("short-0003.png");
  g_autofree char *beyond = scratch_path("short-0004.png");
  g_auto(Run) both = run_cli("render", PAPER, "-o", path, "--duration=1", "--frames=5");
  g_assert_cmpint(both.status, ==, 2);
  g_auto(Run) run = run_cli("render", PAPER, "-o", path, "--size=64x64", "--duration=0.15");
  g_assert_cmpint(run.status, ==, 0);
  g_assert_true(g_file_test(last, G_FILE_TEST_EXISTS));
  g_assert_false(g_file_test(beyond, G_FILE_TEST_EXISTS));
}

static void a_picture_that_cannot_be_written_exits_with_1(void) {
  g_autofree char *path = scratch_path("missing/cone.png");
  g_auto(Run) run = run_cli("render", PAPER, "-o", path, "--size", "64x64");
  g_assert_cmpint(run.status, ==, 1);
  assert_contains(run.err, "cone.png: cannot be written");
}

/* Each row of `map` against `measure --method rays` with the event moved there. */
static void check_map_against_measure(const char *spacetime) {
  static const char PULSARS[] = "[pulsar a]\nposition = 8 1 0\nmotion = held\n"
                                "[pulsar b]\nposition = 0 9 1\nvelocity = -0.33 0 0\n";
  g_autofree char *text = g_strconcat(spacetime, "[event]\nposition = -9 0 0.2\n", PULSARS, NULL);
  g_autofree char *path = write_scratch("map.pastcone", text, -1);
  g_auto(Run) run = run_cli("map", path, "--slice", "xy", "--range=-9:9,-6:6", "--points", "3",
                            "--format", "csv");
  g_assert_cmpint(run.status, ==, 0);
  g_auto(GStrv) rows = g_strsplit(run.out, "\n", 0);
  g_assert_cmpstr(rows[0], ==, "t,x,y,z,gdop,jacobian,tau_a,tau_b");
  g_assert_cmpint(g_strv_length(rows), ==, 11);
  g_assert_cmpstr(rows[5], ==, "0,0,0,0.2,,,,"); /* no event can be so deep in the hole */
  for (int i = 1; i <= 9; i += i == 4 ? 2 : 1) {
    g_auto(GStrv) cells = g_strsplit(rows[i], ",", 0);
    g_autofree char *moved = g_strdup_printf("%s[event]\nposition = %s %s %s\n%s", spacetime,
                                             cells[1], cells[2], cells[3], PULSARS);
    g_autofree char *there = write_scratch("moved.pastcone", moved, -1);
    g_auto(Run) measured = run_cli("measure", there, "--method", "rays", "--format", "json");
    g_autoptr(JsonNode) root = json_from_string(measured.out, NULL);
    JsonArray *pulsars = json_object_get_array_member(json_node_get_object(root), "pulsars");
    for (int k = 0; k < 2; k++)
      assert_close(g_ascii_strtod(cells[6 + k], NULL),
                   json_object_get_double_member(json_array_get_object_element(pulsars, k), "tau"),
                   1e-6);
  }
}

static void a_map_has_the_readings_of_measure_at_each_of_its_points(void) {
  check_map_against_measure("[spacetime]\nmetric = schwarzschild\nmass = 1\nposition = 0 0 0.2\n");
  check_map_against_measure("[spacetime]\nmetric = kerr\nmass = 1\nspin = 0.9\n");
}

static void a_map_refuses_a_bad_range_or_pulsar(void) {
  g_auto(Run) range = run_cli("map", PAPER, "--range=-2:2");
  g_assert_cmpint(range.status, ==, 2);
  assert_contains(range.err, "two ranges");
  g_auto(Run) pulsar = run_cli("map", PAPER, "--pulsar", "nobody");
  g_assert_cmpint(pulsar.status, ==, 2);
  assert_contains(pulsar.err, "nobody");
}

static void locate_ignores_the_event_and_warns_of_empty_cells(void) {
  g_autofree char *scene = write_scratch(
      "a.pastcone",
      "[spacetime]\nmetric = schwarzschild\nmass = 1e-12\nradius = 0.1\n[pulsar 1]\nposition = 1 0 "
      "1\n[pulsar 2]\nposition = 0 1 1\n"
      "[pulsar 3]\nposition = -1 0 1\n[pulsar 4]\nposition = 0 0 2\n[pulsar 5]\nposition = 2 2 2\n",
      -1);
  g_autofree char *readings =
      write_scratch("a.csv", "pulsar,tau\n1,-1\n2,-1\n5,n/a\n3,-1\n4,-1\n", -1);
  g_auto(Run) run = run_cli("locate", scene, readings, "--format=json");
  g_assert_cmpint(run.status, ==, 0);
  assert_contains(run.err, "a.csv:4: left out for lack of a reading: 5");
  g_autoptr(JsonNode) root = json_from_string(run.out, NULL);
  g_autoptr(JsonNode) heights = json_path_query("$.fixes[0].solutions[0].z", root, NULL);
  assert_close(json_array_get_double_element(json_node_get_array(heights), 0), 1, 1e-9);
  g_auto(Run) measured = run_cli("measure", scene);
  assert_contains(measured.err, "inside the body");
}

static void the_ephemeris_states_its_own_error(void) {
  g_autofree char *scene = test_path("../data/earth-orbit.pastcone");
  g_auto(Run) table = run_cli("measure", scene);
  assert_contains(table.out, "5 km, or 15 µs");
  g_auto(Run) json = run_cli("measure", scene, "--format=json");
  g_autoptr(JsonNode) root = json_from_string(json.out, NULL);
  assert_close(json_object_get_double_member(json_node_get_object(root), "ephemeris_error"),
               4.6 / 299792.458, 1e-6);
}

static void a_control_character_leaves_an_svg_valid(void) {
  g_autofree char *scene = write_scratch(
      "a.pastcone", "[scene]\ntitle = a\001b\033c\xEF\xBF\xBF\n[pulsar 1]\nposition = 1 0 0\n", -1);
  g_autofree char *picture = scratch_path("a.svg");
  g_auto(Run) run = run_cli("render", scene, "-o", picture);
  g_assert_cmpint(run.status, ==, 0);
  int status = 1;
  g_assert_true(g_spawn_sync(NULL, (char *[]){"xmllint", "--noout", picture, NULL}, NULL,
                             G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, &status, NULL));
  g_assert_cmpint(status, ==, 0);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(images_are_listed_in_every_format);
  add_case(json_has_the_promised_fields);
  add_case(csv_quotes_names_and_gives_reasons_in_place_of_numbers);
  add_case(the_table_is_the_default);
  add_case(bad_input_exits_with_2_and_says_why);
  add_case(the_csv_of_measure_and_of_track_feeds_locate);
  add_case(readings_files_are_read_or_refused_with_the_cause);
  add_case(render_writes_a_png_with_no_display);
  add_case(a_duration_sets_the_number_of_frames);
  add_case(a_picture_that_cannot_be_written_exits_with_1);
  add_case(a_map_has_the_readings_of_measure_at_each_of_its_points);
  add_case(a_map_refuses_a_bad_range_or_pulsar);
  add_case(locate_ignores_the_event_and_warns_of_empty_cells);
  add_case(the_ephemeris_states_its_own_error);
  add_case(a_control_character_leaves_an_svg_valid);
  return g_test_run();
}
