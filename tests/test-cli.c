#include "pictures.h"

#include <json-glib/json-glib.h>
#include <sys/wait.h>

static const char PAPER[] = TEST_SOURCE_DIR "/reference/paper-schwarzschild.pastcone";

typedef struct {
  int status;
  char *out, *err;
} Run;

static void run_clear(Run *run) {
  g_free(run->out);
  g_free(run->err);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

#define run_cli(...) run_words((const char *[]){g_getenv("TEST_CLI"), __VA_ARGS__, NULL})

static Run run_words(const char *const *words) {
  Run run = {0};
  g_auto(GStrv) environment =
      g_environ_unsetenv(g_environ_unsetenv(g_get_environ(), "DISPLAY"), "WAYLAND_DISPLAY");
  environment = g_environ_unsetenv(environment, "HOME");
  g_assert_true(g_spawn_sync(NULL, (char **)words, environment, G_SPAWN_DEFAULT, NULL, NULL,
                             &run.out, &run.err, &run.status, NULL));
  g_assert_true(WIFEXITED(run.status));
  run.status = WEXITSTATUS(run.status);
  return run;
}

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
      {"-o FILE", "render", PAPER},
      {".png", "render", PAPER, "-o", "cone.bmp"},
      {"16384", "render", PAPER, "-o", png, "--size=16385x100"},
      {"past", "render", PAPER, "-o", png, "--time=5"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Run) run = run_cli(cases[i][1], cases[i][2], cases[i][3], cases[i][4], cases[i][5]);
    g_assert_cmpint(run.status, ==, 2);
    g_assert_cmpstr(run.out, ==, "");
    assert_contains(run.err, cases[i][0]);
  }
  g_assert_false(g_file_test(png, G_FILE_TEST_EXISTS));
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

static void a_picture_that_cannot_be_written_exits_with_1(void) {
  g_autofree char *path = scratch_path("missing/cone.png");
  g_auto(Run) run = run_cli("render", PAPER, "-o", path, "--size", "64x64");
  g_assert_cmpint(run.status, ==, 1);
  assert_contains(run.err, "cone.png: cannot be written");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
  add_case(json_has_the_promised_fields);
  add_case(csv_quotes_names_and_gives_reasons_in_place_of_numbers);
  add_case(the_table_is_the_default);
  add_case(bad_input_exits_with_2_and_says_why);
  add_case(render_writes_a_png_with_no_display);
  add_case(a_picture_that_cannot_be_written_exits_with_1);
  return g_test_run();
}
