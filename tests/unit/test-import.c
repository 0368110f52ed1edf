#include "support.h"

#include "base/angle.h"
#include "formats/catalogue.h"
#include "formats/scene-writer.h"
#include "scene/keys.h"

#include <erfa.h>

static GArray *parse(const char *text) {
  g_autoptr(GError) error = NULL;
  GArray *catalogue = pc_catalogue_new();
  pc_catalogue_parse(catalogue, text, "test", &error);
  g_assert_no_error(error);
  return catalogue;
}

static const PcCatalogueEntry *entry_at(const GArray *catalogue, guint index) {
  g_assert_cmpuint(index, <, catalogue->len);
  return &g_array_index(catalogue, PcCatalogueEntry, index);
}

static double kiloparsecs(const PcCatalogueEntry *entry) {
  return entry->distance * 299792458.0 / 3.0856775814913673e19;
}

static void a_timing_model_keeps_its_formats_rules(void) {
  g_autoptr(GArray) catalogue =
      parse("C RAJ 1:00\npsr 1234-0000\nCLK TT\nRA 12:34 1 0.1\nDEC -00:00:41.5\n"
            "F0 1\nF0 2.5D2 1 1D-9\nP0 7\nPX 4\nDM 30\n");
  const PcCatalogueEntry *entry = entry_at(catalogue, 0);
  g_assert_cmpstr(entry->name, ==, "J1234-0000");
  assert_close(entry->ascension, 12 * 3600 + 34 * 60, 0);
  assert_close(entry->declination, -41.5, 0);
  assert_close(entry->period, 0.004, 0);
  assert_close(kiloparsecs(entry), 0.25, 1e-14);
}

/* At longitude 90° the declination is the obliquity. */
static void ecliptic_positions_follow_their_obliquity(void) {
  g_autoptr(GArray) usual = parse("PSRJ J0\nLAMBDA 90\nBETA 0\nPX -1\n");
  g_autoptr(GArray) older = parse("PSRJ J0\nELONG 90\nELAT 0\nECL IAU1976\n");
  assert_close(entry_at(usual, 0)->ascension, 6 * 3600, 1e-8);
  assert_close(entry_at(usual, 0)->declination, 84381.406, 1e-7);
  assert_close(entry_at(older, 0)->declination, 84381.448, 1e-7);
  g_assert_cmpstr(pc_catalogue_entry_get_gaps(entry_at(usual, 0)), ==, "no period and no distance");
}

static void the_catalogue_chooses_among_its_distances(void) {
  static const struct {
    const char *lines;
    double kiloparsecs;
  } CASES[] = {
      {"DIST_A 2\nPX 4.0 1\nDIST_DM 9", 2},
      {"PX 4.0 1 ref\nDIST_DM 9", 0.25},
      {"PX 4.0 14\nDIST_DM 9", 9},
      {"DIST_DM 9\nDIST_AMN 1\nDIST_AMX 3", 3},
      {"DIST_AMN 1\nDIST_AMX 4\nDIST_DM1 7", 2.5},
      {"DIST_DM 9\nDIST_AMX 3", 9},
      {"# DIST_A 5", 0},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
    g_autofree char *text = g_strdup_printf(
        "PSRB B1+2\nPSRJ J1+2\nRAJ 13:6:12\nDECJ -9:08\n%s\n@---\n", CASES[i].lines);
    g_autoptr(GArray) catalogue = parse(text);
    assert_close(kiloparsecs(entry_at(catalogue, 0)), CASES[i].kiloparsecs, 1e-12);
    g_assert_true(pc_catalogue_entry_matches(entry_at(catalogue, 0), "psr b1+2", false));
  }
}

/* TDB = TCB (1 − 1.550519768e-8), by the IAU's definition. */
static void periods_in_tcb_become_tdb(void) {
  static const struct {
    const char *lines;
    double period;
  } CASES[] = {{"UNITS TCB", 0.09140322948407202},
               {"EPHVER 5", 0.09140322948407202},
               {"EPHVER 5\nUNITS TDB", 0.09140323090129719},
               {"EPHVER 2", 0.09140323090129719},
               {"units tcb\n@--", 0.09140322948407202}};
  for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
    g_autofree char *text =
        g_strconcat("PSRJ J1\nRAJ 10:28\nDECJ -58:19\nF0 10.94053230\n", CASES[i].lines, NULL);
    g_autoptr(GArray) catalogue = parse(text);
    assert_close(entry_at(catalogue, 0)->period, CASES[i].period, 3e-17);
  }
}

/* The first is B1937+21, whose J2000 place is 19:39:38.6 +21:34:59, rounded to the second of arc.
 */
static void old_forms_of_a_place_are_understood(void) {
  static const struct {
    const char *lines;
    double ascension, declination, tolerance;
  } CASES[] = {{"COORD B1950\nRA 19:37:28.746\nDEC 21:28:01.46", 70778.6, 77699, 0.5},
               {"RA 191527.99942\nDEC 160627.3868", 69327.99942, 57987.3868, 1e-9},
               {"RA 53431.9\nDEC -41.5", 20071.9, -41.5, 1e-9},
               {"RA 3027.4\nDEC +045139.7", 1827.4, 17499.7, 1e-9},
               {"RA 13\nDEC -45", 46800, -162000, 0}};
  for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
    g_autofree char *text = g_strconcat("PSR 1\n", CASES[i].lines, NULL);
    g_autoptr(GArray) catalogue = parse(text);
    assert_close(entry_at(catalogue, 0)->ascension, CASES[i].ascension, CASES[i].tolerance / 10);
    assert_close(entry_at(catalogue, 0)->declination, CASES[i].declination, CASES[i].tolerance);
  }
}

static void a_parallax_within_its_error_gives_no_distance(void) {
  static const struct {
    const char *line;
    double kiloparsecs;
  } CASES[] = {{"PX 0.5 1 0.9", 0},
               {"PX 0.5 0.2", 0},
               {"PX 0.5 0 2D-1", 0},
               {"PX 0.5 1 0.1", 2},
               {"PX 0.5 1", 2}};
  for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
    g_autofree char *text = g_strconcat("PSRJ J1\nRAJ 1:00\nDECJ 2:00\n", CASES[i].line, NULL);
    g_autoptr(GArray) catalogue = parse(text);
    assert_close(kiloparsecs(entry_at(catalogue, 0)), CASES[i].kiloparsecs, 1e-12);
  }
}

/* The catalogue gives J0437−4715's proper motion on both sets of axes, the ecliptic one to 0.01. */
static void an_ecliptic_proper_motion_is_turned_to_the_equator(void) {
  g_autoptr(GArray) catalogue =
      parse("PSRJ J0437-4715\nRAJ 04:37:15.928\nDECJ -47:15:09.3\nPMLAMBDA 85.96\nPMBETA "
            "-111.60\nPEPOCH 51545\n");
  assert_close(entry_at(catalogue, 0)->proper_motion[0], 121.4429, 0.1);
  assert_close(entry_at(catalogue, 0)->proper_motion[1], -71.4715, 0.1);
  assert_close(entry_at(catalogue, 0)->position_epoch, 86400, 0);
}

/* ERFA moves the star, and a reading changes by the change in n·x. */
static void proper_motion_moves_the_reading(void) {
  static const char FORMAT[] = "[spacetime]\nmetric = solar-system\nepoch = "
                               "2026-01-01\n[event]\ntime = 1 yr\nposition = 300 -200 350\n"
                               "[pulsar A]\nra = 60 deg\ndec = -45\n%s";
  double taus[2];
  for (int moving = 0; moving < 2; moving++) {
    g_autofree char *text = g_strdup_printf(
        FORMAT, moving ? "pm-ra = 120\npm-dec = -70\nposition-epoch = 2010-01-01\n" : "");
    g_autoptr(PcScene) scene = parse_scene(text);
    g_autoptr(PcSolution) solution = pc_scene_solve(scene, NULL);
    taus[moving] = solution->readings[0].tau;
  }
  const double milliarcsecond = G_PI / 648e6;
  PcVec3 then;
  PcVec3 now;
  eraS2c(G_PI / 3, -G_PI_4, then.at);
  eraPmpx(G_PI / 3, -G_PI_4, 120 * milliarcsecond / cos(G_PI_4), -70 * milliarcsecond, 0, 0, 17,
          (double[3]){0}, now.at);
  const double change = pc_vec3_dot(pc_vec3_sub(now, then), pc_vec3(300, -200, 350));
  g_assert_cmpfloat(fabs(change), >, 1e-3);
  assert_close(taus[1] - taus[0], change, 1e-8);
}

static void imported_pulsars_are_saved_exactly_and_up_to_the_limit(void) {
  g_autoptr(GArray) catalogue = parse("PSRJ J0\nELONG 12.3456789\nELAT -7.654321\nF0 3\n");
  pc_catalogue_add_navigation_pulsars(catalogue);
  g_autoptr(GPtrArray) entries = g_ptr_array_new();
  for (guint i = 0; i < 2 * catalogue->len; i++)
    g_ptr_array_add(entries, (void *)entry_at(catalogue, i / 2));
  g_autofree char *text = pc_catalogue_dup_scene_text(entries, NULL);
  assert_contains(text, "[pulsar J0 (2)]\n# The source gives no distance.\n");
  g_autoptr(PcScene) read = parse_scene(text);
  g_autoptr(PcScene) made = pc_scene_new_solar_system();
  pc_scene_add_entries(made, entries, NULL);
  g_assert_true(pc_scenes_equal(read, made));

  g_autoptr(GError) error = NULL;
  while (entries->len <= PC_MAX_PULSARS)
    g_ptr_array_add(entries, entries->pdata[0]);
  g_assert_null(pc_catalogue_dup_scene_text(entries, &error));
  assert_contains(error->message, "limit for a scene is 1000");
}

/* The last value of one of these keys, read with none of the importer's code. */
static char *dup_value(const char *text, const char *keys) {
  g_autofree char *pattern = g_strdup_printf("(?s).*^\\s*(?:%s)\\s+(\\S+)", keys);
  g_auto(GStrv) parts =
      g_regex_split_simple(pattern, text, G_REGEX_MULTILINE | G_REGEX_CASELESS, 0);
  return g_strv_length(parts) > 1 ? g_strdelimit(g_strdup(parts[1]), "D", 'e') : NULL;
}

static double sexagesimal(const char *text) {
  g_auto(GStrv) fields = g_strsplit(text, ":", 0);
  double sum = 0;
  for (int i = 0; fields[i] != NULL; i++)
    sum += fabs(g_ascii_strtod(fields[i], NULL)) / pow(60, i);
  return (*text == '-' ? -sum : sum) * G_PI / 180;
}

static void check_real_model(const char *path, const PcCatalogueEntry *entry) {
  g_autofree char *text = NULL;
  g_file_get_contents(path, &text, NULL, NULL);
  g_autofree char *across = dup_value(text, "RAJ|ELONG|LAMBDA");
  g_autofree char *up = dup_value(text, "DECJ|ELAT|BETA");
  g_autofree char *frequency = dup_value(text, "F0");
  const bool equatorial = strchr(across, ':') != NULL;
  double turn[3][3];
  PcVec3 expected;
  eraIr(turn);
  eraRx(equatorial ? 0 : -eraObl06(2451545, 0), turn);
  eraS2c(sexagesimal(across) * (equatorial ? 15 : 1), sexagesimal(up), expected.at);
  eraRxp(turn, expected.at, expected.at);
  assert_close(
      pc_vec3_distance(pc_angles_to_direction(entry->ascension, entry->declination), expected), 0,
      1e-9);
  g_autofree char *units = dup_value(text, "UNITS");
  g_autofree char *version = dup_value(text, "EPHVER");
  const bool in_tcb = units != NULL ? strstr(units, "TC") != NULL : g_strcmp0(version, "5") == 0;
  assert_close(entry->period * g_ascii_strtod(frequency, NULL), 1 - in_tcb * 1.550519768e-8, 1e-15);
}

/* Published files cannot be shipped. PASTCONE_PULSAR_FILES may name a folder with par/ and
 * psrcat.db.xz. */
static void published_files_import(void) {
  const char *folder = g_getenv("PASTCONE_PULSAR_FILES");
  g_autofree char *models = folder != NULL ? g_build_filename(folder, "par", NULL) : NULL;
  g_autoptr(GDir) listing = models != NULL ? g_dir_open(models, 0, NULL) : NULL;
  if (listing == NULL) {
    g_test_skip("PASTCONE_PULSAR_FILES names no folder of published files");
    return;
  }
  for (const char *name; (name = g_dir_read_name(listing)) != NULL;) {
    g_autofree char *path = g_build_filename(models, name, NULL);
    g_autoptr(GArray) catalogue = pc_catalogue_new();
    g_autoptr(GError) error = NULL;
    pc_catalogue_load(catalogue, path, &error);
    if (strstr(name, "J1923+2515") != NULL || strstr(name, "basic.ecliptic") != NULL)
      assert_contains(error->message, strstr(name, "J1923") != NULL
                                          ? "degrees stand where h:m:s should"
                                          : "ELONG is given without ELAT");
    else
      check_real_model(path, entry_at(catalogue, 0));
  }

  g_autofree char *text = NULL;
  g_assert_true(g_spawn_sync(folder, (char *[]){"xz", "-dc", "psrcat.db.xz", NULL}, NULL,
                             G_SPAWN_SEARCH_PATH, NULL, NULL, &text, NULL, NULL, NULL));
  g_autoptr(GArray) catalogue = parse(text);
  int gaps[2] = {0};
  for (guint i = 0; i < catalogue->len; i++) {
    gaps[0] += entry_at(catalogue, i)->period == 0;
    gaps[1] += entry_at(catalogue, i)->distance == 0;
  }
  g_autoptr(GArray) built_in = pc_catalogue_new();
  pc_catalogue_add_navigation_pulsars(built_in);
  for (guint n = 0; n < built_in->len * catalogue->len; n++) {
    const PcCatalogueEntry *ours = entry_at(built_in, n / catalogue->len);
    const PcCatalogueEntry *theirs = entry_at(catalogue, n % catalogue->len);
    if (!g_str_equal(ours->name, theirs->name))
      continue;
    assert_close(ours->period / theirs->period, 1, 1e-9);
    assert_close(hypot(ours->proper_motion[0] - theirs->proper_motion[0],
                       ours->proper_motion[1] - theirs->proper_motion[1]),
                 0, 0.01);
    assert_close(ours->position_epoch, theirs->position_epoch, 0);
  }
  g_assert_cmpuint(catalogue->len, ==, 4351);
  g_assert_cmpint(gaps[0], ==, 65);
  g_assert_cmpint(gaps[1], ==, 74);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(a_timing_model_keeps_its_formats_rules);
  add_case(ecliptic_positions_follow_their_obliquity);
  add_case(the_catalogue_chooses_among_its_distances);
  add_case(periods_in_tcb_become_tdb);
  add_case(old_forms_of_a_place_are_understood);
  add_case(a_parallax_within_its_error_gives_no_distance);
  add_case(an_ecliptic_proper_motion_is_turned_to_the_equator);
  add_case(proper_motion_moves_the_reading);
  add_case(imported_pulsars_are_saved_exactly_and_up_to_the_limit);
  add_case(published_files_import);
  return g_test_run();
}
