/* Observation files typed out from the format's rules, with invented numbers. */
#include "rinex-reading.h"

#define VERSION_2 "     2.11           OBSERVATION DATA    M|RINEX VERSION / TYPE\n"
#define VERSION_3 "     3.04           OBSERVATION DATA    M|RINEX VERSION / TYPE\n"
#define END "|END OF HEADER\n"

static const char simple[] =
    VERSION_3 "Roof|MARKER NAME\n"
              "G    2 C1C L1C|SYS / # / OBS TYPES\n"
              "  2021     3     4     5     6    0.0000000     GPS"
              "|TIME OF FIRST OBS\n" END "> 2021 03 04 05 06  0.0000000  0  1\n"
              "G01  20000001.125   100000001.250 7\n"
              "> 2021 03 04 05 06 30.0000000  0  1\n"
              "G01  20000002.125   100000002.25017\n";

static void version_2_wraps_its_values_and_names_gps_loosely(void) {
  g_auto(Contents) contents = read_typed(
      VERSION_2 "     7    L1    L2    C1    P1    S1    P2    C2|# / TYPES OF OBSERV\n" END
                " 99 12 31 23 59 59.9990000  0  4G 1R01 02  3                        -0.000123456\n"
                "      -100.50017         -.25046  20000001.000    20000002.000          45.000\n"
                "  20000003.000    20000004.000\n"
                "         1.000\n"
                "\n"
                "         0.000            .000    21000001.000           0.000\n"
                "                  21000004.000\n"
                "       300.000\n"
                "\n"
                " 00  1  1  0  0  0.0000000  0  0\n");
  assert_counts(&contents, 2, 1);
  g_assert_cmpstr(note_at(&contents, 0), ==,
                  "test: passed over GLONASS; only GPS and Galileo are used");
  g_assert_cmpint(epoch_at(&contents, 0)->count, ==, 2); /* G03 has no code */
  assert_signal(signal_at(&contents, 0, "G01", PC_BAND_L1),
                (PcSignal){20000002, -100.5, 'W', 'C', true});
  assert_signal(signal_at(&contents, 0, "G01", PC_BAND_L2), (PcSignal){20000003, -0.25, 'W', 'W'});
  assert_signal(signal_at(&contents, 0, "G02", PC_BAND_L1), (PcSignal){21000001, 0, 'C'});
  assert_signal(signal_at(&contents, 0, "G02", PC_BAND_L2), (PcSignal){21000004, 0, 'X'});
  const PcGpsTime millennium = {1042 * 604800L + 6 * 86400};
  assert_close(pc_gps_time_since(epoch_at(&contents, 0)->time, millennium), -0.001, 1e-13);
  assert_close(pc_gps_time_since(epoch_at(&contents, 1)->time, millennium), 0, 0);
}

static void the_best_signal_that_is_present_is_chosen(void) {
  g_auto(Contents) contents = read_typed(
      VERSION_3
      "G    6 C1X C1C C1W L1W L1C C2L|SYS / # / OBS TYPES\n"
      "E   14 C1X C1C C7I C7Q C6C S1C S1X S7I S7Q S6C D1C D1X D7I|SYS / # / OBS TYPES\n"
      "       D7Q|SYS / # / OBS TYPES\n" END "> 2021 03 04 05 06  0.0000000  0  7\n"
      "G01         1.000           2.000           3.000           4.0001          5.000\n"
      "G02         1.000           2.000                           4.0003\n"
      "G01         9.000\n"
      "E01         1.000           2.000           3.000           4.000           5.000\n"
      "E02          2.25  **************\n"
      "G64         1.000\n"
      "C01         1.000\n");
  assert_counts(&contents, 1, 1);
  assert_contains(note_at(&contents, 0), "BeiDou and satellites not numbered 1 to 63");
  g_assert_cmpint(epoch_at(&contents, 0)->count, ==, 4);
  assert_signal(signal_at(&contents, 0, "G01", PC_BAND_L1), (PcSignal){3, 5, 'W', 'C'});
  assert_signal(signal_at(&contents, 0, "G02", PC_BAND_L1), (PcSignal){2, 4, 'C', 'W', true});
  assert_signal(signal_at(&contents, 0, "E01", PC_BAND_L1), (PcSignal){2, 0, 'C'});
  assert_signal(signal_at(&contents, 0, "E01", PC_BAND_E5B), (PcSignal){4, 0, 'Q'});
  assert_signal(signal_at(&contents, 0, "E02", PC_BAND_L1), (PcSignal){2.25, 0, 'X'});
}

static void a_scale_factor_divides_its_types(void) {
  g_auto(Contents) named =
      read_changed(simple, "Roof|MARKER NAME", "G  100   1 L1C|SYS / SCALE FACTOR");
  assert_signal(signal_at(&named, 0, "G01", PC_BAND_L1),
                (PcSignal){20000001.125, 1000000.0125, 'C', 'C'});
  g_auto(Contents) all = read_changed(simple, "Roof|MARKER NAME",
                                      "G   10|SYS / SCALE FACTOR\nE  100|SYS / SCALE FACTOR");
  assert_signal(signal_at(&all, 0, "G01", PC_BAND_L1),
                (PcSignal){2000000.1125, 10000000.125, 'C', 'C'});
  g_auto(Contents) old = read_typed(VERSION_2 "     2    C1    L1|# / TYPES OF OBSERV\n"
                                              "    10     1    L1|OBS SCALE FACTOR\n" END
                                              " 21  3  4  5  6  0.0000000  0  1G01\n"
                                              "        15.000          15.000\n");
  assert_signal(signal_at(&old, 0, "G01", PC_BAND_L1), (PcSignal){15, 1.5, 'C', 'C'});
}

static void events_stand_between_epochs(void) {
  g_auto(Contents) modern = read_changed(simple, "> 2021 03 04 05 06 30.0000000  0",
                                         ">                              2\n"
                                         "> 2021 03 04 05 06 10.0000000  6  1\n"
                                         "G01                         1.000\n"
                                         ">                              4  2\n"
                                         "> looks like an epoch|COMMENT\n"
                                         "G    2 C2W L2W|SYS / # / OBS TYPES\n"
                                         "> 2021 03 04 05 06 30.0000000  0");
  assert_counts(&modern, 2, 0);
  assert_signal(signal_at(&modern, 1, "G01", PC_BAND_L1), (PcSignal){0});
  assert_signal(signal_at(&modern, 1, "G01", PC_BAND_L2),
                (PcSignal){20000002.125, 100000002.25, 'W', 'W', true});

  g_auto(Contents) old = read_typed(
      VERSION_2 "     1    C1|# / TYPES OF OBSERV\n" END "                            3  1\n"
                "     6    S1    S2    D1    D2    L1    P1|# / TYPES OF OBSERV\n"
                " 21  3  4  5  6  0.0000000  6  1G01\n"
                "\n"
                "         1.000\n"
                " 21  3  4  5  6  0.0000000  1  1G01\n"
                "         1.000           2.000           3.000           4.000"
                "           5.000\n"
                "         6.000\n");
  assert_counts(&old, 1, 0);
  assert_signal(signal_at(&old, 0, "G01", PC_BAND_L1), (PcSignal){6, 5, 'W', 'C', true});
}

static void time_scales_become_gps_time(void) {
  g_auto(Contents) galileo = read_changed(simple, "GPS|", "GAL|");
  g_assert_cmpint(epoch_at(&galileo, 0)->time.seconds, ==, THURSDAY);
  g_auto(Contents) beidou = read_changed(simple, "GPS|", "   BDT|");
  g_assert_cmpint(epoch_at(&beidou, 0)->time.seconds, ==, THURSDAY + 14);
  g_auto(Contents) unnamed = read_changed(simple, "GPS|", "|");
  g_assert_cmpint(epoch_at(&unnamed, 0)->time.seconds, ==, THURSDAY);
  g_auto(Contents) sixty = read_changed(simple, "06  0.0", "05 60.0");
  g_assert_cmpint(epoch_at(&sixty, 0)->time.seconds, ==, THURSDAY);
}

static void the_header_gives_the_marker(void) {
  g_auto(Contents) latin = read_changed(simple, "Roof", "Troms\xf8");
  g_assert_cmpstr(latin.header.station, ==, "Tromsø");
  g_auto(Contents) pushed =
      read_changed(simple, "Roof|", "Tromsø                                                      ");
  g_assert_cmpstr(pushed.header.station, ==, "Tromsø");
  g_auto(Contents) placed = read_changed(simple, "Roof|MARKER NAME",
                                         "        1.0000        2.0000        3.0000"
                                         "|ANTENNA: DELTA H/E/N\nunknown|APPROX POSITION XYZ");
  assert_counts(&placed, 2, 1);
  assert_contains(note_at(&placed, 0), "test:3: passed over APPROX POSITION XYZ");
  assert_close(placed.header.antenna_shift.x, 2, 0);
  assert_close(placed.header.antenna_shift.y, 3, 0);
  assert_close(placed.header.antenna_shift.z, 1, 0);
}

static void a_last_line_is_kept_if_it_is_surely_whole(void) {
  g_auto(Contents) whole = read_changed(simple, "2.25017\n", "2.2501");
  assert_counts(&whole, 2, 0);
  g_auto(Contents) without_lock = read_changed(simple, "2.25017\n", "2.250");
  assert_counts(&without_lock, 1, 1);
  g_auto(Contents) ended_later = read_changed(simple, "2.25017\n", "2.2\n\n");
  assert_counts(&ended_later, 1, 1);
}

static void faults_are_refused_with_their_line(void) {
  static const char *const cases[][3] = {
      {"GPS|", "GLO|", "test:4: the epochs are in the time system “GLO”"},
      {"G    2", "G    3", "test:5: 3 types of observation are announced, but 2 are listed"},
      {"G    2", "G    x", "test:3: “G    x” does not start a list"},
      {"SYS / # / OBS TYPES", "COMMENT", "test:5: the header lists no types"},
      {"Roof|MARKER NAME", "G    0|SYS / SCALE FACTOR", "test:2: “0” is not a scale factor"},
      {"G01", "E01", "test:7: the header lists no types of observation for system E"},
      {"G01", "G-1", "test:7: “G-1” is not a satellite"},
      {"20000001.125", "2000x001.125", "test:7: “2000x001.125” is not an observation's value"},
      {"20000001.125", "       1e300", "test:7: “1e300” is not an observation's value"},
      {"001.250 7", "", "test:7: the line ends inside a number"},
      {"03 04 05", "02 30 05", "test:6: “2021 02 30 05 06  0.0000000” is not a date"},
      {"0  1\n", "0  2\n", "test:8: the epoch has fewer satellites than it announces"},
      {"0  1\n", "0  0\n", "test:7: an epoch should start here, but the line begins “G01"},
      {"0  1\n", "7  1\n", "test:6: an epoch should start here"},
      {"25017\n", "25017\n" VERSION_3, "test:10: a second file begins here"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Contents) contents = read_changed(simple, cases[i][0], cases[i][1]);
    assert_refused(&contents, cases[i][2]);
  }
}

/* G01's code is 20000000 m and then more by 1, 4, 9 and 17. Its first differences are 1, 3, 5 and
 * 8, the second 2, 2 and 3, and the third 0 and 1. */
static const char compact[] =
    "3.0                 COMPACT RINEX FORMAT|CRINEX VERS   / TYPE\n|CRINEX PROG / DATE\n" VERSION_3
    "G    3 C1C S1C L1C|SYS / # / OBS TYPES\n"
    "R    1 C1C|SYS / # / OBS TYPES\n" END "> 2021 03 04 05 06  0.0000000  0  2      G01G02\n"
    "3&-500\n"
    "3&20000000000 3&45000 3&-1500 &&&&17\n"
    "1&21000000000  1&7000 &&&&1&\n"
    "                   3              3      R09  1G02\n"
    "20\n"
    "3&5\n"
    "1000 0 -500     &\n"
    "10  10\n"
    "                 7 &              1      G 1&&&&&&\n"
    "\n"
    "2000 0\n"
    "&a line kept for later use\n"
    "                   3              2         G02\n"
    "\n"
    "0 0 3&9000\n"
    "1&22000000000  1&8000\n"
    "                 8 &\n"
    "\n"
    "1000 0 1     1\n"
    "-5  -5\n"
    ">                              4  1\n"
    "G    1 C2W|SYS / # / OBS TYPES\n"
    "> 2021 03 04 05 09  0.0000000  0  1      G01\n"
    "\n"
    "3&23000000000 &&\n";

static void the_compact_form_is_restored(void) {
  static const PcSignal first[] = {{20000000, -1.5, 'C', 'C', true},
                                   {20000001, -2, 'C', 'C'},
                                   {20000004, 0, 'C'},
                                   {20000009, 9, 'C', 'C'},
                                   {20000017, 9.001, 'C', 'C', true}};
  g_auto(Contents) contents = read_typed(compact);
  assert_counts(&contents, 6, 1);
  for (guint i = 0; i < G_N_ELEMENTS(first); i++) {
    g_assert_cmpint(epoch_at(&contents, i)->time.seconds, ==, THURSDAY + 30 * i);
    assert_signal(signal_at(&contents, i, "G01", PC_BAND_L1), first[i]);
  }
  /* G02's flag lasts until it leaves, and it comes back with none. */
  assert_signal(signal_at(&contents, 1, "G02", PC_BAND_L1),
                (PcSignal){21000000.01, 7.01, 'C', 'C', true});
  assert_signal(signal_at(&contents, 4, "G02", PC_BAND_L1),
                (PcSignal){21999999.995, 7.995, 'C', 'C'});
  assert_signal(signal_at(&contents, 5, "G01", PC_BAND_L2), (PcSignal){23000000, 0, 'W'});

  g_auto(Contents) unended = read_changed(compact, "3&23000000000 &&\n", "3&23000000000 &&");
  assert_counts(&unended, 6, 1);
  g_auto(Contents) cut = read_changed(compact, "3&23000000000 &&\n", "3&23000");
  assert_counts(&cut, 5, 2);
}

static void compact_version_1_drops_a_flag_with_its_value(void) {
  g_auto(Contents) contents =
      read_typed("1.0|CRINEX VERS   / TYPE\n|CRINEX PROG / DATE\n" VERSION_2
                 "     2    C1    L1|# / TYPES OF OBSERV\n" END
                 "&21  3  4  5  6  0.0000000  0  1  5\n\n3&1000 3&2000   1\n"
                 "                 1\n\n1\n"
                 "                 2\n\n1 3&3000\n");
  assert_counts(&contents, 3, 0);
  assert_signal(signal_at(&contents, 0, "G05", PC_BAND_L1), (PcSignal){1, 2, 'C', 'C', true});
  assert_signal(signal_at(&contents, 2, "G05", PC_BAND_L1), (PcSignal){1.003, 3, 'C', 'C'});
}

static void faults_of_the_compact_form_are_refused(void) {
  static const char *const cases[][3] = {
      {"> 2021 03 04 05 06", "  2021 03 04 05 06", "test:7: an epoch written in full should"},
      {"> 2021 03 04 05 09", "  2021 03 04 05 09", "test:30: an epoch written in full should"},
      {"3&-500", "rubbish", "test:8: “rubbish” is not the receiver's clock offset"},
      {"3&20000000000", "6&1", "test:9: “6&1” is not a number of the compact form"},
      {"1000 0 -500", "99999999999999999999", "test:14: “99999999999999999999” is not a number"},
      {"1000 0 -500     &", "9999999999999999", "test:14: “9999999999999999” gives a value too"},
      {"1&22000000000", "5", "test:23: “5” is a difference, but no value came before it"},
      {"0 0 3&9000", "0 0 9000", "test:22: “9000” is a difference"},
      {"3&23000000000", "23", "test:32: “23” is a difference"},
      {"-5  -5", "1 2 3 4 5 6 7 8", "test:27: the line has more than its 3 values"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Contents) contents = read_changed(compact, cases[i][0], cases[i][1]);
    assert_refused(&contents, cases[i][2]);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(version_2_wraps_its_values_and_names_gps_loosely);
  add_case(the_best_signal_that_is_present_is_chosen);
  add_case(a_scale_factor_divides_its_types);
  add_case(events_stand_between_epochs);
  add_case(time_scales_become_gps_time);
  add_case(the_header_gives_the_marker);
  add_case(a_last_line_is_kept_if_it_is_surely_whole);
  add_case(faults_are_refused_with_their_line);
  add_case(the_compact_form_is_restored);
  add_case(compact_version_1_drops_a_flag_with_its_value);
  add_case(faults_of_the_compact_form_are_refused);
  return g_test_run();
}
