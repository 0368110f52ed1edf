#include "support.h"

#include "base/error.h"
#include "formats/scene-reader.h"
#include "formats/scene-writer.h"

#include <glib/gstdio.h>
#include <unistd.h>

static char *dup_sample(void) {
  g_autofree char *path = test_path("formats/version-1.pastcone");
  char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  return text;
}

static void check_sample(const PcScene *scene) {
  g_assert_nonnull(scene);
  g_assert_cmpstr(scene->title, ==, "Sample #1");
  g_assert_cmpstr(scene->notes, ==, "Two lines,\nand a backslash: \\");
  g_assert_true(has_metric(scene, "kerr") && *parameter(scene, "mass") == 2 &&
                *parameter(scene, "spin") == -0.5);
  g_assert_true(pc_vec3_equal(*centre_of(scene), pc_vec3(1, 2, 3)));
  g_assert_true(pc_event_equal(scene->event, (PcEvent){0.25, pc_vec3(40, 0, 0)}));
  g_assert_true(scene->receiver_velocity.y == 0.1 && scene->receiver_motion == PC_MOTION_FREE);
  g_assert_true(pc_settings_equal(&scene->settings,
                                  &(PcSettings){PC_METHOD_EIKONAL, PC_QUALITY_FINE, 6, 21}));
  g_assert_cmpint(pc_scene_count_pulsars(scene), ==, 2);

  const PcPulsar *first = pc_scene_get_pulsar(scene, 0);
  g_assert_cmpstr(first->name, ==, "J0437−4715");
  g_assert_true(pc_vec3_equal(first->position, pc_vec3(41, 2, -3)) && first->velocity.x == 0.1);
  g_assert_true(first->motion == PC_MOTION_HELD && first->rate == 2 && first->offset == -1 &&
                !first->enabled);
  assert_close(first->period, 0.00576, 1e-18);
  const PcPulsar *second = pc_scene_get_pulsar(scene, 1);
  g_assert_cmpstr(second->name, ==, "<b>&\"x");
  g_assert_true(second->motion == PC_MOTION_FREE && second->rate == 1 && second->enabled);
}

static void version_1_opens_whole_and_saves_unchanged(void) {
  g_autofree char *text = dup_sample();
  g_autoptr(PcScene) scene = parse_scene(text);
  check_sample(scene);
  g_autofree char *saved = pc_scene_dup_text(scene);
  g_assert_cmpstr(saved, ==, text);
}

static void a_scene_without_a_source_survives_saving(void) {
  g_autofree char *text = dup_sample();
  g_autoptr(PcScene) scene = parse_scene(text);
  g_clear_pointer(&scene->source, g_ref_string_release);
  g_autofree char *saved = pc_scene_dup_text(scene);
  g_autoptr(PcScene) again = parse_scene(saved);
  check_sample(again);
}

static void edits_keep_comments_and_every_digit(void) {
  g_autofree char *text = dup_sample();
  g_autoptr(PcScene) scene = parse_scene(text);
  *parameter(scene, "mass") = 1.0 / 3;
  scene->settings.grid = 0;
  g_free(pc_scene_get_pulsar(scene, 0)->name);
  pc_scene_get_pulsar(scene, 0)->name = g_strdup("renamed");
  g_autofree char *saved = pc_scene_dup_text(scene);
  assert_contains(saved, " # not solar masses\n");
  assert_contains(saved, "# The brightest.\n[pulsar renamed] # a millisecond pulsar\n");
  assert_contains(saved, "period = 5.76 ms\n");
  g_autoptr(PcScene) again = parse_scene(saved);
  g_assert_true(*parameter(again, "mass") == 1.0 / 3 && again->settings.grid == 0);
}

static void encodings_and_line_ends_do_not_matter(void) {
  static const char *const FORMS[][3] = {{"UTF-8", "\uFEFF", "\r\n"},
                                         {"UTF-8", "", "\r"},
                                         {"UTF-16LE", "\uFEFF", "\r\n"},
                                         {"UTF-16BE", "", " \n"}};
  for (size_t i = 0; i < G_N_ELEMENTS(FORMS); i++) {
    g_autofree char *sample = dup_sample();
    g_autoptr(GString) text = g_string_prepend(g_string_new(sample), FORMS[i][1]);
    g_string_replace(text, "\n", FORMS[i][2], 0);
    gsize length = 0;
    g_autofree char *bytes = g_convert(text->str, -1, FORMS[i][0], "UTF-8", NULL, &length, NULL);
    g_autofree char *path = write_scratch("form.pastcone", bytes, (gssize)length);
    g_autoptr(PcScene) scene = pc_scene_load(path, NULL);
    check_sample(scene);
  }
}

#define HOLE "[spacetime]\nmetric = schwarzschild\nmass = 1\n[event]\nposition = 9 0 0\n"

static void each_mistake_names_its_line_and_cause(void) {
  static const char *const CASES[][3] = {
      {"[event]\ntime = 0\npositon = 0 0 0", "f:3: ", "did you mean “position”"},
      {"[event]\ncolour = red", "f:2: ", "unknown key “colour”"},
      {"[pulsar a]\nposition = 1 0 0\n\n[pulsar a]\nposition = 2 0 0", "f:4: ", "“a” is repeated"},
      {"[pulsar a]\nposition = 1 0 0\nvelocity = 0 1 0", "f:3: ", "speed of light"},
      {HOLE "[pulsar a]\nposition = 3 0 0\nvelocity = 0.3 0 0", "f:8: ", "local speed of light"},
      {HOLE "[pulsar a]\nmotion = held\nposition = 1.5 0 0", "f:8: ", "held inside the horizon"},
      {"[event]\ntime = NaN", "f:2: ", "not a finite number"},
      {"[event]\nposition = 0 0 nan", "f:2: ", "not a finite number"},
      {"[event]\nposition = 0 0", "f:2: ", "three numbers"},
      {"[event]\ntime = 1\ntime = 2", "f:3: ", "set on line 2"},
      {"[event]\n[Event]", "f:2: ", "began on line 1"},
      {"time = 1", "f:1: ", "before any [group]"},
      {"[event\n", "f:1: ", "closing ]"},
      {"[event]\ntime 1", "f:2: ", "key = value"},
      {"[pulsars]", "f:1: ", "unknown group"},
      {"\n[pulsar a]\nmotion = held", "f:2: ", "no position"},
      {"[spacetime]\nmetric = kerr", "f:1: ", "needs a mass"},
      {"[spacetime]\nmass = 1", "f:1: ", "no metric"},
      {"[spacetime]\nmetric = schwarzschild\nmass = -1", "f:3: ", "negative"},
      {"[spacetime]\nmetric = schwarzschild\nmass = 1", "f:1: ", "singularity"},
      {"[spacetime]\nmetric = kerr\nmass = 1\nspin = 1", "f:4: ", "below 1"},
      {"[solver]\norder = 3", "f:2: ", "2, 4, 6 or 8"},
      {"[solver]\ngrid = 2000", "f:2: ", "1025"},
      {"[future]\nx = 1\n[scene]\nversion = 2", "f:4: ", "newer format"},
      {"# nothing", "f:1: ", "no scene"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(pc_scene_parse(CASES[i][0], "f", &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_INPUT);
    assert_contains(error->message, CASES[i][1]);
    assert_contains(error->message, CASES[i][2]);
  }
}

static void the_limits_are_named(void) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 0; i <= PC_MAX_PULSARS; i++)
    g_string_append_printf(text, "[pulsar %d]\nposition = 1 0 0\n", i);
  g_autoptr(GError) crowd = NULL;
  g_assert_null(pc_scene_parse(text->str, "f", &crowd));
  assert_contains(crowd->message, "f:2001: too many pulsars; the limit is 1000");

  g_autofree char *blanks = g_strnfill((16 << 20) + 1, '\n');
  g_autofree char *path = write_scratch("large.pastcone", blanks, -1);
  g_autoptr(GError) size = NULL;
  g_assert_null(pc_scene_load(path, &size));
  assert_contains(size->message, "16 MiB");
}

static void saving_replaces_the_file_whole_and_follows_a_link(void) {
  g_autoptr(PcScene) scene = load_reference("paper-kerr");
  g_autofree char *path = write_scratch("old.pastcone", "old", -1);
  g_autofree char *twin = scratch_path("twin");
  g_autofree char *pointer = scratch_path("pointer");
  g_assert_true(link(path, twin) == 0 && symlink(path, pointer) == 0);
  g_assert_true(pc_scene_save(scene, pointer, NULL));
  g_assert_true(g_file_test(pointer, G_FILE_TEST_IS_SYMLINK));
  g_autoptr(PcScene) again = pc_scene_load(path, NULL);
  g_assert_true(again != NULL && *parameter(again, "spin") == 0.9);

  /* The old file was never written into. */
  g_autofree char *old = NULL;
  g_file_get_contents(twin, &old, NULL, NULL);
  g_assert_cmpstr(old, ==, "old");

  g_autofree char *nowhere = scratch_path("missing/scene.pastcone");
  g_autoptr(GError) error = NULL;
  g_assert_false(pc_scene_save(scene, nowhere, &error));
  assert_contains(error->message, "scene.pastcone: cannot be written");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(version_1_opens_whole_and_saves_unchanged);
  add_case(a_scene_without_a_source_survives_saving);
  add_case(edits_keep_comments_and_every_digit);
  add_case(encodings_and_line_ends_do_not_matter);
  add_case(each_mistake_names_its_line_and_cause);
  add_case(the_limits_are_named);
  add_case(saving_replaces_the_file_whole_and_follows_a_link);
  return g_test_run();
}
