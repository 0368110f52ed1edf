/* Files as people really save them give the same result as clean ones. */
#include "support.h"

#include "formats/catalogue.h"
#include "formats/readings-file.h"
#include "formats/scene-reader.h"
#include "formats/scene-writer.h"
#include "lesson/lesson.h"
#include "scene/keys.h"

#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

typedef enum {
  SCENE,
  READINGS,
  MODEL,
  LESSON,
  KIND_COUNT
} Kind;

static const char *const CLEAN[] = {
    "[scene]\ntitle = Café\n[spacetime]\nmetric = kerr\nmass = 0.25\nposition = 1.5 -2 3\n[pulsar "
    "é]\nposition = -1.25 0 0\nmotion = held\n",
    "pulsar,tau,sigma\n1,-0.5,0.25\n2,-1.426,0.25\n3,-0.625,0.25\n4,-1.5,0.25\n",
    "# Café\nPSRJ J1234-5607\nRAJ 12:34:56.5\nDECJ -56:07:08.25\nF0 2.5\nPX 0.5\n",
    "[step Café]\nscene = tripod.pastcone\nevent.position = 1.5 -2 3\nview = sky\ntask = Go\ngoal "
    "= gdop > 2.5\n",
};

/* All that was read, as text; or the error. */
static char *dup_reading(Kind kind, const char *bytes, gssize length) {
  g_autofree char *path = write_scratch("file", bytes, length);
  g_autoptr(GError) error = NULL;
  GString *text = g_string_new(NULL);
  g_autoptr(PcScene) scene =
      kind == SCENE ? pc_scene_load(path, &error) : load_reference("paper-minkowski");
  g_autoptr(GArray) samples = kind == READINGS ? pc_readings_load(path, scene, &error) : NULL;
  g_autoptr(PcLesson) lesson = kind == LESSON ? pc_lesson_load(path, &error) : NULL;
  g_autoptr(GArray) catalogue = pc_catalogue_new();
  if (kind == MODEL && pc_catalogue_load(catalogue, path, &error)) {
    const PcCatalogueEntry *entry = &g_array_index(catalogue, PcCatalogueEntry, 0);
    g_string_printf(text, "%s %a %a %a %a", entry->name, entry->ascension, entry->declination,
                    entry->period, entry->distance);
  }
  for (guint i = 0; samples != NULL && i < g_array_index(samples, PcSample, 0).readings->len; i++) {
    const PcGivenReading *reading =
        &g_array_index(g_array_index(samples, PcSample, 0).readings, PcGivenReading, i);
    g_string_append_printf(text, "%d %a %a\n", reading->pulsar, reading->tau,
                           reading->standard_error);
  }
  const PcStep *step = lesson != NULL ? pc_lesson_get_step(lesson, 0) : NULL;
  if (step != NULL)
    g_string_printf(text, "%s %s %a", step->title, step->start.view.class->name,
                    g_array_index(step->goals, PcGoal, 0).value);
  if (error == NULL) {
    PcScene *read = step != NULL ? step->start.scene : scene;
    g_clear_pointer(&read->source, g_ref_string_release);
    g_autofree char *saved = pc_scene_dup_text(read);
    g_string_append(text, saved);
  } else {
    g_string_printf(text, "refused: %s", error->message);
  }
  return g_string_free(text, FALSE);
}

static void check_same(Kind kind, const char *bytes, gssize length) {
  g_autofree char *expected = dup_reading(kind, CLEAN[kind], -1);
  g_autofree char *read = dup_reading(kind, bytes, length);
  g_assert_false(g_str_has_prefix(expected, "refused"));
  g_assert_cmpstr(read, ==, expected);
}

/* Each pair is a pattern and its replacement. */
static char *dup_changed(Kind kind, const char *const changes[4]) {
  char *text = g_strdup(CLEAN[kind]);
  for (int i = 0; i < 4 && changes[i] != NULL; i += 2) {
    g_autoptr(GRegex) pattern = g_regex_new(changes[i], G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *before = text;
    text = g_regex_replace(pattern, before, -1, 0, changes[i + 1], 0, NULL);
    g_assert_cmpstr(text, !=, before);
  }
  return text;
}

static void any_encoding_and_line_end_reads_the_same(void) {
  static const char *const ENCODINGS[][2] = {{"UTF-8", "\uFEFF"},
                                             {"UTF-16LE", "\uFEFF"},
                                             {"UTF-16BE", "\uFEFF"},
                                             {"UTF-16LE", ""},
                                             {"WINDOWS-1252", ""}};
  static const char *const ENDS[] = {"\n", "\r\n", "\r"};
  for (int n = 0; n < KIND_COUNT * 15; n++) {
    g_autoptr(GString) text = g_string_prepend(g_string_new(CLEAN[n / 15]), ENCODINGS[n % 5][1]);
    g_string_truncate(text, text->len - n % 2); /* with and without the last line's end */
    g_string_replace(text, "\n", ENDS[n % 3], 0);
    gsize length = 0;
    g_autofree char *bytes =
        g_convert(text->str, -1, ENCODINGS[n % 5][0], "UTF-8", NULL, &length, NULL);
    check_same(n / 15, bytes, (gssize)length);
  }
}

enum {
  KEY_FILES = 1 << SCENE | 1 << LESSON,
  ALL = (1 << KIND_COUNT) - 1
};

static void any_ordinary_spelling_reads_the_same(void) {
  static const struct {
    unsigned kinds;
    const char *changes[4];
  } FORMS[] = {
      {ALL, {"^(.+)$", " \\t\\1 \u00A0"}},
      {ALL, {"\\n", "\\n\\n"}},
      {ALL, {"(\\d)$", "\\1 # a comment"}},
      {ALL, {"\\A", "# A comment, with; marks\\n"}},
      {ALL, {"([ ,])-", "\\1−"}},
      {KEY_FILES, {"^([a-z.]+) = ", "\\U\\1=", "(kerr|held|sky|\\[s[a-z]+|\\[pulsar)", "\\U\\1"}},
      {KEY_FILES, {"1.5 -2 3", "1.5, -2, 3"}},
      {KEY_FILES, {"1.5 -2 3", "1.5,-2,3"}},
      {KEY_FILES, {"1.5 -2 3", "(1.5, -2, 3)"}},
      {KEY_FILES, {"1.5 -2 3", "1,5; -2; 3"}},
      {KEY_FILES, {"1.5 -2 3", "1,500;-2;+3e0"}},
      {KEY_FILES, {"1.5 -2 3", "1.5\\t-2   3 ; 4 are too many"}},
      {KEY_FILES, {"= (1.5 -2 3|kerr|0.25|held|sky|tripod.pastcone)$", "= \"\\1\""}},
      {KEY_FILES, {"= (1.5 -2 3|kerr|0.25|held|sky)$", "= “\\1” # why"}},
      {1 << READINGS, {"sigma\\n", "sigma\\n,s,(s)\\n"}},
      {1 << READINGS, {"sigma\\n", "sigma\\nname,[s],ms\\n", ",0.25", ",250"}},
      {1 << READINGS, {"tau,sigma", "tau (s),sigma/ms", ",0.25", ",250"}},
      {1 << READINGS, {"^(\\d),", "\\1.0,"}},
      {1 << READINGS, {"^4,", "5,n/a,\\n4,"}},
      {1 << READINGS, {"^4,", "5,,0.25\\n4,"}},
      {KEY_FILES | 1 << MODEL, {"(\\d)\\.(\\d)", "\\1,\\2"}},
      {1 << MODEL, {"^([A-Z0]+) ", "\\L\\1\\t"}},
      {1 << MODEL, {"F0 2.5", "F0 0.25D+01 1 1D-9"}},
      {1 << READINGS, {"[a-z]", "\\U\\0"}},
      {1 << READINGS, {",", ";"}},
      {1 << READINGS, {",", "\\t"}},
      {1 << READINGS, {",", " , "}},
      {1 << READINGS, {",", ";", "\\.", ","}},
      {1 << READINGS, {",", "\\t", "\\.", ","}},
      {1 << READINGS, {"([^,\\n]+)", "\"\\1\"", "\\.", ","}},
      {1 << READINGS, {"\\n", "\\n,,\\n"}},
      {1 << READINGS, {"\\A", "Readings, of Monday\\n\\n"}},
      {1 << READINGS, {"\\A", "sep=;\\n", ",", ";"}},
      {1 << READINGS, {"^(.+),(.+),(.+)$", "\\3,note,\\2,\\1,"}},
      {1 << READINGS, {"^2,", "# the second\\n2,"}},
  };
  for (size_t n = 0; n < KIND_COUNT * G_N_ELEMENTS(FORMS); n++) {
    const Kind kind = n % KIND_COUNT;
    g_autofree char *text = FORMS[n / KIND_COUNT].kinds >> kind & 1
                                ? dup_changed(kind, FORMS[n / KIND_COUNT].changes)
                                : NULL;
    if (text != NULL)
      check_same(kind, text, -1);
  }
}

static void what_is_ambiguous_or_mistyped_is_refused_with_its_line(void) {
  static const struct {
    Kind kind;
    const char *changes[4], *cause;
  } CASES[] = {
      {SCENE, {"0.25", "1,250"}, ":5: mass: the comma in “1,250” may mark decimals or thousands"},
      {SCENE, {"1.5 -2 3", "1,5,-2,3"}, ":6: position: expected three numbers, found 4"},
      {SCENE, {"motion", "motoin"}, ":9: unknown key “motoin” in [pulsar]; did you mean “motion”?"},
      {READINGS, {"-0.5", "-0,5"}, ":2: this row has more cells than the header"},
      {READINGS, {"sigma", "tau"}, ":1: the column “tau” is repeated"},
      {READINGS, {",", "\\t", "-1.426", "-1,426"}, ":3: tau: the comma in “-1,426” may mark"},
      {MODEL, {"12:34:56.5", "188.7"}, ":3: degrees stand where h:m:s should"},
      {MODEL, {"-56:07:08.25", "0045.2"}, ":4: DECJ: “0045.2” could be a whole angle"},
      {MODEL, {"PX 0.5", "COORD B1950"}, ":6: COORD B1950 needs RA and DEC"},
      {MODEL, {"PX 0.5", "UNITS UTC"}, ":6: UNITS: “UTC” is not one of"},
      {MODEL, {"2.5\\n", "fast\\n"}, ":5: F0: "},
      {LESSON,
       {"position", "postion"},
       ":3: unknown key “postion” in [event]; did you mean “position”?"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
    g_autofree char *text = dup_changed(CASES[i].kind, CASES[i].changes);
    g_autofree char *read = dup_reading(CASES[i].kind, text, -1);
    assert_contains(read, CASES[i].cause);
  }
}

static long peak_kilobytes(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss;
}

static void a_file_past_its_limit_is_refused_unread(void) {
  g_autofree char *path = write_scratch("huge", "", 0);
  g_autoptr(PcScene) scene = pc_scene_new();
  g_autoptr(GError) error = NULL;
  const long before = peak_kilobytes();
  g_assert_cmpint(truncate(path, (128 << 20) + 1), ==, 0);
  g_assert_null(pc_readings_load(path, scene, &error));
  assert_contains(error->message, "larger than 128 MiB");
  g_assert_cmpint(peak_kilobytes() - before, <, 20000);
}

/* A limit on the size of files stands in for a full disk. */
static void a_full_disk_leaves_the_old_file_whole(void) {
  g_autofree char *path = write_scratch("old.pastcone", "old", -1);
  g_autoptr(PcScene) scene = load_example("satellites");
  g_autoptr(GError) error = NULL;
  struct rlimit usual;
  getrlimit(RLIMIT_FSIZE, &usual);
  signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max});
  const bool saved = pc_scene_save(scene, path, &error);
  setrlimit(RLIMIT_FSIZE, &usual);
  g_assert_false(saved);
  assert_contains(error->message, "old.pastcone: cannot be written: ");
  g_autofree char *kept = NULL;
  g_file_get_contents(path, &kept, NULL, NULL);
  g_assert_cmpstr(kept, ==, "old");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(a_file_past_its_limit_is_refused_unread);
  add_case(any_encoding_and_line_end_reads_the_same);
  add_case(any_ordinary_spelling_reads_the_same);
  add_case(what_is_ambiguous_or_mistyped_is_refused_with_its_line);
  add_case(a_full_disk_leaves_the_old_file_whole);
  return g_test_run();
}
