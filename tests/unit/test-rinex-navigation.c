/* Navigation files, typed out from the format's rules with invented numbers, and written back. */
#include "rinex-reading.h"

#include "formats/rinex/reader.h"

#define VERSION(number, type) "     " number "           " type "|RINEX VERSION / TYPE\n"
#define END "|END OF HEADER\n"
#define ZEROS " 0.000000000000E+00 0.000000000000E+00 0.000000000000E+00\n"
#define MORE "     0.000000000000E+00" ZEROS

/* Its week is given modulo 1024. */
#define ORBIT(name, sources)                                                                       \
  name " 2021 03 04 05 06 00 1.000000000000E-04-2.000000000000e-12 3.000000000000E-19\n"           \
       "     7.000000000000E+01 1.100000000000E+01 4.000000000000E-09 1.100000000000E+00\n"        \
       "     1.000000000000E-06 1.000000000000E-02 2.000000000000E-06 5.200000000000E+03\n"        \
       "     3.639600000000E+05 3.000000000000E-07-1.200000000000E+00 4.000000000000E-07\n"        \
       "     9.000000000000E-01 2.200000000000E+02 1.300000000000E+00-8.000000000000E-09\n"        \
       "     5.000000000000E-10 " sources "000000000E+02 9.900000000000E+01\n"                     \
       "     2.500000000000E+00 0.000000000000E+00 6.000000000000E-09 7.000000000000E-09\n"        \
       "     3.600000000000E+05\n"
#define GPS ORBIT("G07", "0.010")
#define INAV ORBIT("E11", "5.170")
#define FNAV ORBIT("E12", "2.580")

static const char version_3[] = VERSION("3.05", "N: GNSS NAV DATA    M") /* line 1 */
    "GPSA   1.0000E-08  2.0000E-08 -3.0000E-08 -4.0000E-08|IONOSPHERIC CORR\n"
    "GPSB   5.0000E+04  6.0000E+04 -7.0000E+04 -8.0000E+04|IONOSPHERIC CORR\n"
    "GAL    9.0000E+01 -5.0000E-01  1.0000E-02|IONOSPHERIC CORR\n" END GPS INAV FNAV;

static void assert_delay(double value, double expected) {
  g_assert_true(isnan(expected) ? isnan(value) : value == expected);
}

static void assert_orbit(const PcBroadcast *b, PcSatellite satellite) {
  const double pairs[][2] = {
      {b->clock[0], 1e-4},
      {b->clock[1], -2e-12},
      {b->clock[2], 3e-19},
      {b->radius_terms[0], 220},
      {b->radius_terms[1], 11},
      {b->latitude_terms[0], 1e-6},
      {b->latitude_terms[1], 2e-6},
      {b->inclination_terms[0], 3e-7},
      {b->inclination_terms[1], 4e-7},
      {b->mean_motion_change, 4e-9},
      {b->mean_anomaly, 1.1},
      {b->eccentricity, 0.01},
      {b->root_axis, 5200},
      {b->node, -1.2},
      {b->node_rate, -8e-9},
      {b->inclination, 0.9},
      {b->inclination_rate, 5e-10},
      {b->perigee, 1.3},
      {b->accuracy, 2.5},
      {pc_gps_time_since(b->clock_time, (PcGpsTime){THURSDAY}), 0},
      {pc_gps_time_since(b->orbit_time, (PcGpsTime){THURSDAY}), 0},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++)
    assert_close(pairs[i][0], pairs[i][1], 0);
  g_assert_true(b->healthy);
  g_assert_cmpint(b->satellite.system, ==, satellite.system);
  g_assert_cmpint(b->satellite.number, ==, satellite.number);
}

/* As many of GPS, INAV and FNAV as there are. */
static void assert_broadcasts(const Contents *contents) {
  static const struct {
    PcSatellite satellite;
    double delay, pair_delays[PC_BAND_COUNT];
  } expected[] = {{{PC_SYSTEM_GPS, 7}, 6e-9, {NAN, 6e-9, NAN, NAN}},
                  {{PC_SYSTEM_GALILEO, 11}, 7e-9, {NAN, NAN, 6e-9, 7e-9}},
                  {{PC_SYSTEM_GALILEO, 12}, 6e-9, {NAN, NAN, 6e-9, NAN}}};
  g_assert_cmpuint(contents->navigation.broadcasts->len, <=, G_N_ELEMENTS(expected));
  for (guint i = 0; i < MIN(contents->navigation.broadcasts->len, G_N_ELEMENTS(expected)); i++) {
    const PcBroadcast *broadcast = broadcast_at(contents, i);
    assert_orbit(broadcast, expected[i].satellite);
    assert_delay(broadcast->group_delay, expected[i].delay);
    for (PcBand band = 0; band < PC_BAND_COUNT; band++)
      assert_delay(broadcast->pair_delays[band], expected[i].pair_delays[band]);
  }
}

static void assert_ionosphere(const Contents *contents, bool has_galileo) {
  static const double klobuchar[] = {1e-8, 2e-8, -3e-8, -4e-8, 5e4, 6e4, -7e4, -8e4};
  static const double galileo[] = {90, -0.5, 0.01};
  const PcIonosphere *ionosphere = &contents->navigation.ionosphere;
  g_assert_true(ionosphere->has_klobuchar);
  g_assert_cmpint(ionosphere->has_galileo, ==, has_galileo);
  for (int i = 0; i < 8; i++)
    assert_close(ionosphere->klobuchar[i], klobuchar[i], 0);
  for (int i = 0; has_galileo && i < 3; i++)
    assert_close(ionosphere->galileo[i], galileo[i], 0);
}

static void version_3_passes_over_records_of_any_length(void) {
  g_auto(Contents) contents = read_changed(version_3, "E11",
                                           "R01 2021 03 04 05 15 00" ZEROS MORE MORE MORE MORE
                                           "S23 2021 03 04 05 15 00" ZEROS MORE MORE MORE "\nE11");
  assert_counts(&contents, 3, 1);
  assert_contains(note_at(&contents, 0), "test: passed over GLONASS and SBAS;");
  assert_broadcasts(&contents);
  assert_ionosphere(&contents, true);
}

static void version_2_has_fortrans_numbers(void) {
  g_auto(Contents) contents =
      read_typed(VERSION("2   ", "NAVIGATION DATA") /* GPS's */
                 "     .1000D-07   .2000D-07  -.3000D-07  -.4000D-07|ION ALPHA\n"
                 "     .5000D+05   .6000D+05  -.7000D+05  -.8000D+05|ION BETA\n" END
                 " 7 21  3  4  5  6  0.0  .100000000000D-03 -.200000000000d-11  .300000000000D-18\n"
                 "                        .110000000000D+02  .400000000000D-08  .110000000000D+01\n"
                 "     .100000000000D-05  .100000000000D-01  .200000000000D-05  .520000000000D+04\n"
                 "     .363960000000D+06  .300000000000D-06 -.120000000000D+01  .400000000000D-06\n"
                 "     .900000000000D+00  .220000000000D+03  .130000000000D+01 -.800000000000D-08\n"
                 "     .500000000000D-09\n"
                 "     .250000000000D+01  .000000000000D+00  .600000000000D-08  .700000000000D+02\n"
                 "     .360000000000D+06");
  assert_counts(&contents, 1, 0);
  assert_broadcasts(&contents);
  assert_ionosphere(&contents, false);

  g_auto(Contents) galileo = read_typed(VERSION("2.12", "E: GALILEO NAV DATA") END INAV);
  assert_orbit(broadcast_at(&galileo, 0), (PcSatellite){PC_SYSTEM_GALILEO, 11});
  g_auto(Contents) glonass =
      read_typed(VERSION("2.11", "G: GLONASS NAV DATA") END " 1 21  3  4  5 15  0.0" ZEROS);
  assert_counts(&glonass, 0, 1);
  assert_contains(note_at(&glonass, 0), "test: passed over GLONASS;");
}

static void version_4_is_read_by_its_titles(void) {
  g_auto(Contents) contents = read_typed(
      VERSION("4.01", "N: GNSS NAV DATA    M") END
      "> STO G01 LNAV\n    2021 03 04 05 06 00 GPUT\n" MORE "> EPH G07 CNAV\n" GPS MORE
      "> ION G01 CNVX\n    2021 03 04 05 06 00 9.000000000000E-09\n" MORE MORE
      "> ION G01 LNAV\n    2021 03 04 05 06 00" ZEROS MORE MORE "> ION G02 LNAV\n"
      "    2021 03 04 05 06 00 1.000000000000E-08 2.000000000000E-08-3.000000000000E-08\n"
      "    -4.000000000000E-08 5.000000000000E+04 6.000000000000E+04-7.000000000000E+04\n"
      "    -8.000000000000E+04\n"
      "> ION E01 IFNV\n"
      "    2021 03 04 05 06 00 9.000000000000E+01-5.000000000000E-01 1.000000000000E-02\n" MORE
      "> EPH G07 LNAV\n" GPS "> EPH E11 INAV\n" INAV "> EPH E12 FNAV\n" ORBIT("E12", "0.000"));
  assert_counts(&contents, 3, 0);
  assert_broadcasts(&contents);
  assert_ionosphere(&contents, true);
}

static void every_version_survives_writing_and_cutting(void) {
  g_auto(Contents) original = read_typed(version_3);
  for (int i = 0; i < 6; i++) {
    const RinexForm form = {.version = 2 + i % 3, .gzipped = i >= 3};
    g_autoptr(GBytes) bytes = rinex_write_navigation(&form, &original.navigation);
    g_auto(Contents) whole = read_bytes(bytes);
    assert_counts(&whole, form.version == 2 ? 1 : 3, 0);
    assert_broadcasts(&whole);
    assert_ionosphere(&whole, form.version > 2);

    bool past_header = false;
    int silent = 0;
    for (size_t size = 0; size < g_bytes_get_size(bytes); size++) {
      g_auto(Contents) part = read_data(g_bytes_get_data(bytes, NULL), size);
      past_header = past_header || part.error == NULL;
      if (!past_header)
        continue;
      g_assert_no_error(part.error);
      assert_broadcasts(&part);
      g_assert_cmpuint(part.notes->len, <=, 1);
      if (part.notes->len == 1)
        assert_contains(note_at(&part, 0), "test: the file is cut short");
      else
        silent++;
    }
    g_assert_true(past_header);
    /* The header and each record may end with or without a line end. */
    g_assert_cmpint(silent, <=, form.gzipped ? 0 : 2 * 6);
  }
}

static void the_orbits_time_may_be_in_another_week(void) {
  g_autoptr(GString) text = g_string_new(version_3);
  g_string_replace(text, "G07 2021 03 04 05 06 00", "G07 2021 03 06 23 59 44", 1);
  g_auto(Contents) contents = read_changed(text->str, "3.639600000000E+05", "0.000000000000E+00");
  g_assert_cmpint(broadcast_at(&contents, 0)->orbit_time.seconds, ==, 2148 * 604800L);
}

static void health_follows_each_systems_rule(void) {
  g_autoptr(GString) text = g_string_new(version_3);
  g_string_replace(text, "2.500000000000E+00 0.0", "2.500000000000E+00 1.0", 1);
  g_auto(Contents) contents =
      read_changed(text->str, " 2.500000000000E+00 0.0", "-1.000000000000E+00 0.0");
  g_assert_false(broadcast_at(&contents, 0)->healthy);
  g_assert_false(broadcast_at(&contents, 1)->healthy);
  assert_close(broadcast_at(&contents, 1)->accuracy, 0, 0);
  g_assert_true(broadcast_at(&contents, 2)->healthy);
}

static void what_cannot_be_broadcast_is_passed_over(void) {
  static const char *const cases[][3] = {
      {"1.000000000000E-04", "2.000000000000E-01", "a_f0"},
      {"1.000000000000E-02", "5.000000000000E-01", "whose e "},
      {"5.200000000000E+03", "                  ", "√A"},
      {"1.100000000000E+00", "               NaN", "M₀"},
      {"2.200000000000E+02", "2.20000000000E+999", "C_rc"},
      {"3.639600000000E+05", "9.639600000000E+05", "t_oe"},
      {"6.000000000000E-09", "6.000000000000E-03", "group delay"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Contents) contents = read_changed(version_3, cases[i][0], cases[i][1]);
    assert_counts(&contents, 2, 1);
    assert_contains(note_at(&contents, 0), "test:6: passed over an ephemeris");
    assert_contains(note_at(&contents, 0), cases[i][2]);
  }
  g_auto(Contents) stormy = read_changed(version_3, "1.0000E-08", "1.0000E-03");
  assert_counts(&stormy, 3, 1);
  g_assert_false(stormy.navigation.ionosphere.has_klobuchar);

  g_autoptr(GString) text = g_string_new(version_3);
  for (int i = 0; i < 97; i++)
    g_string_append(text, GPS);
  g_string_replace(text, "5.200000000000E+03", "0.000000000000E+00", 0);
  g_auto(Contents) many = read_typed(text->str);
  assert_counts(&many, 0, 6);
  assert_contains(note_at(&many, 5), "100 faulty records in all");
}

static void faults_are_refused_with_their_line(void) {
  static const char *const cases[][3] = {
      {"5.200000000000E+03", "5.2000000o0000E+03", "test:8: “5.2000000o0000E+03” is not a number"},
      {"5.200000000000E+03", "5.2", "test:8: the line ends inside a number"},
      {"G07 2021 03", "G07 2021 13", "test:6: “2021 13 04 05 06 00” is not a date"},
      {"     3.600000000000E+05\n", "", "test:13: the record before this has only 7 of its 8"},
      {"E11", "rubbish\nE11", "test:14: a record should start here, but the line begins “rubbish”"},
      {"E11", MORE "E11", "test:14: a record should start here"},
      {"E11", VERSION("3.05", "N") "E11", "test:14: a second file begins here"},
      {"3.05", "4.00", "test:6: a record should start here"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Contents) contents = read_changed(version_3, cases[i][0], cases[i][1]);
    assert_refused(&contents, cases[i][2]);
    g_assert_cmpuint(contents.navigation.broadcasts->len, ==, 0);
  }
}

static bool add_file(PcNavigation *navigation, GError **error) {
  g_autofree char *path = rinex_save("a", g_string_free_to_bytes(expand(version_3)));
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(PcRinex) rinex = pc_rinex_open(path, notes, NULL);
  g_autoptr(GError) wrong_kind = NULL;
  PcSignalEpoch epoch;
  g_assert_false(pc_rinex_read_epoch(rinex, &epoch, &wrong_kind));
  assert_contains(wrong_kind->message, "is a navigation file, not an observation file");
  return pc_rinex_read_navigation(rinex, navigation, error);
}

static void files_add_up_to_a_limit(void) {
  g_autoptr(GArray) broadcasts = g_array_new(FALSE, FALSE, sizeof(PcBroadcast));
  PcNavigation navigation = {broadcasts, {.has_galileo = true, .galileo = {1}}};
  g_autoptr(GError) error = NULL;
  g_array_set_size(broadcasts, PC_MAX_BROADCASTS - 3);
  g_assert_true(add_file(&navigation, NULL));
  g_assert_true(navigation.ionosphere.has_klobuchar);
  assert_close(navigation.ionosphere.galileo[0], 1, 0);
  g_assert_false(add_file(&navigation, &error));
  assert_contains(error->message, "a:6: there are more than 200000 ephemerides");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(version_3_passes_over_records_of_any_length);
  add_case(version_2_has_fortrans_numbers);
  add_case(version_4_is_read_by_its_titles);
  add_case(every_version_survives_writing_and_cutting);
  add_case(the_orbits_time_may_be_in_another_week);
  add_case(health_follows_each_systems_rule);
  add_case(what_cannot_be_broadcast_is_passed_over);
  add_case(faults_are_refused_with_their_line);
  add_case(files_add_up_to_a_limit);
  return g_test_run();
}
