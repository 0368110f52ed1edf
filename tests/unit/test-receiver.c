/* Locating a receiver from RINEX files, which are written here for a known place. */
#include "cli.h"
#include "station.h"

#include "formats/station-files.h"

#include <json-glib/json-glib.h>

static const Station TEXAS = {30.4, -97.7, 200, 8, 30, 3e-4};

/* Fills one fix for each epoch. */
static PcReceiverFix *locate_all(const Station *station, RinexForm form,
                                 PcReceiverOptions options) {
  g_auto(GStrv) paths = station_save(station, form);
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GError) error = NULL;
  g_autoptr(PcStationFiles) files =
      pc_station_files_open((const char *const *)paths, notes, &error);
  g_assert_no_error(error);
  PcReceiverFix *fixes = g_new0(PcReceiverFix, station->epochs);
  PcEpoch epoch;
  for (int i = 0; i < station->epochs; i++) {
    g_assert_true(pc_station_files_read(files, &epoch, NULL));
    pc_receiver_fix_find(pc_station_files_get_navigation(files), &epoch, &options, &fixes[i]);
  }
  return fixes;
}

static PcReceiverFix locate_last(const Station *station, PcReceiverOptions options) {
  g_autofree PcReceiverFix *fixes = locate_all(station, (RinexForm){3}, options);
  return fixes[station->epochs - 1];
}

/* RINEX rounds each code to a millimetre, and two frequencies and the geometry magnify that. */
static const double ROUNDING = 6e-3;

static void exact_signals_give_the_place_in_every_version_and_form(void) {
  static const double PLACES[][3] = {{30.4, -97.7, 200}, {78.9, 11.9, 80}, {-0.2, 179.9, -100},
                                     {-89.9, 0, 2800},   {6.9, 79.9, -95}, {-33, 151, 11000}};
  for (int i = 0; i < (int)G_N_ELEMENTS(PLACES); i++) {
    g_auto(Station) station = {PLACES[i][0], PLACES[i][1], PLACES[i][2], 8, 30, 4e-4 * (i - 2)};
    station_simulate(&station);
    g_autofree PcReceiverFix *fixes = locate_all(
        &station, (RinexForm){2 + i % 3, .gzipped = i % 2, .compact = i >= 3}, PC_RECEIVER_USUAL);
    for (int k = 0; k < station.epochs; k++) {
      g_assert_null(fixes[k].reason);
      assert_close(pc_vec3_distance(fixes[k].position, station.place), 0, ROUNDING);
      g_assert_cmpint(pc_receiver_fix_count(&fixes[k], PC_USE_OUTLIER), ==, 0);
      /* The ionosphere's common part, of tens of metres, cannot be told from the clock. */
      assert_close(fixes[k].event.t, -station.clock_error, 1e-7);
    }
    const PcGeodetic found = pc_geodetic_from(fixes[0].position);
    assert_close(found.latitude * 180 / G_PI, station.latitude, 1e-7);
    assert_close(found.height, station.height, ROUNDING);
  }
}

static void one_system_or_one_frequency_is_enough(void) {
  g_auto(Station) station = TEXAS;
  station_simulate(&station);
  for (int system = 0; system < 2; system++) {
    PcReceiverOptions options = PC_RECEIVER_USUAL;
    options.systems[system] = false;
    const PcReceiverFix fix = locate_last(&station, options);
    assert_close(pc_vec3_distance(fix.position, station.place), 0, ROUNDING);
    g_assert_cmpint(pc_receiver_fix_count(&fix, PC_USE_EXCLUDED), >, 3);
  }
  g_auto(Station) plain = TEXAS;
  plain.one_frequency = plain.own_troposphere = true;
  station_simulate(&plain);
  const PcReceiverFix fix = locate_last(&plain, PC_RECEIVER_USUAL);
  assert_close(pc_vec3_distance(fix.position, plain.place), 0, 0.5);
  assert_close(fix.system_offset * PC_LIGHT_SPEED, 11, 0.1);
}

/* Averaging 20 epochs should cut white noise more than fourfold. */
static void the_carrier_smooths_the_code_and_a_slip_does_no_harm(void) {
  g_auto(Station) station = TEXAS;
  station.epochs = 60;
  station.noise = 0.3;
  station_simulate(&station);
  double errors[2] = {0};
  for (int unsmoothed = 0; unsmoothed < 2; unsmoothed++) {
    for (int i = 0; i < station.epochs; i++) {
      for (int k = 0; k < station.signals[i].count; k++) {
        PcSatelliteSignals *signals = &station.signals[i].satellites[k];
        if (unsmoothed)
          signals->bands[0].phase = 0;
        else if (i >= 5 && signals->satellite.number % 3 == 0)
          signals->bands[0].phase += 7;
      }
    }
    g_autofree PcReceiverFix *fixes = locate_all(&station, (RinexForm){3}, PC_RECEIVER_USUAL);
    for (int i = 30; i < station.epochs; i++) {
      const double miss = pc_vec3_distance(fixes[i].position, station.place);
      errors[unsmoothed] += miss;
      g_assert_cmpfloat(miss, <, 3 * pc_vec3_length(pc_receiver_fix_get_errors(&fixes[i])));
    }
  }
  g_assert_cmpfloat(errors[0], <, errors[1] / 3);
}

static PcUse find_use(const PcReceiverFix *fix, PcSatellite satellite) {
  for (int i = 0; i < fix->count; i++)
    if (pc_satellite_get_index(fix->satellites[i].satellite) == pc_satellite_get_index(satellite))
      return fix->satellites[i].use;
  g_assert_not_reached();
}

static void outliers_and_unhealthy_satellites_are_set_aside_by_name(void) {
  static const double FAULTS[] = {30, -2000, 299792.458, 2e7};
  for (size_t i = 0; i < G_N_ELEMENTS(FAULTS); i++) {
    g_auto(Station) station = TEXAS;
    station_simulate(&station);
    const PcSatellite bad[] = {station_get_high_satellite(&station, 0),
                               station_get_high_satellite(&station, 6),
                               station_get_high_satellite(&station, 2)};
    station_spoil(&station, bad[0], FAULTS[i]);
    station_spoil(&station, bad[1], 80);
    station_spoil(&station, bad[2], 2);
    g_array_index(station.navigation.broadcasts, PcBroadcast,
                  24 * bad[2].system + bad[2].number - 1)
        .healthy = false;
    const PcReceiverFix fix = locate_last(&station, PC_RECEIVER_USUAL);
    assert_close(pc_vec3_distance(fix.position, station.place), 0, ROUNDING);
    g_assert_cmpint(pc_receiver_fix_count(&fix, PC_USE_OUTLIER), ==, 2);
    g_autofree char *verdict = pc_receiver_fix_dup_verdict(&fix);
    for (int k = 0; k < 3; k++) {
      g_assert_cmpint(find_use(&fix, bad[k]), ==, k < 2 ? PC_USE_OUTLIER : PC_USE_UNHEALTHY);
      assert_contains(verdict, pc_satellite_get_name(bad[k]).text);
    }
  }
}

/* East, north and up, in metres. */
static PcVec3 find_move(const Station *station, PcEffect effect) {
  PcReceiverOptions options = PC_RECEIVER_USUAL;
  options.effects[effect] = false;
  const PcReceiverFix fix = locate_last(station, options);
  const PcVec3 move = pc_vec3_sub(fix.position, locate_last(station, PC_RECEIVER_USUAL).position);
  g_assert_cmpint(pc_receiver_fix_count(&fix, PC_USE_OUTLIER), ==, 0);
  g_assert_cmpfloat(pc_vec3_length(pc_receiver_fix_get_errors(&fix)), >=,
                    0.99 * pc_vec3_length(move));
  return pc_geodetic_to_local(pc_geodetic_from(station->place), move);
}

/* The ground goes 401 m/s there, for the 0.07 to 0.09 s of the light's way. A delay that is longer
 * toward the horizon lifts a fix. Shapiro's runs from 13 mm at the zenith to 19 mm at the horizon.
 * The eccentricity term reaches 14 m for these orbits. */
static void each_effect_moves_the_fix_as_it_should(void) {
  g_auto(Station) station = TEXAS;
  station_simulate(&station);
  const PcVec3 rotation = find_move(&station, PC_EFFECT_ROTATION);
  assert_close(rotation.x, 401 * 0.08, 401 * 0.01);
  assert_close(hypot(rotation.y, rotation.z), 0, 1);
  assert_close(find_move(&station, PC_EFFECT_SHAPIRO).z, 6e-3, 2e-3);
  assert_close(pc_vec3_length(find_move(&station, PC_EFFECT_ECCENTRICITY)), 7.5, 6.5);
  assert_close(find_move(&station, PC_EFFECT_TROPOSPHERE).z, 10, 5);
  assert_close(find_move(&station, PC_EFFECT_IONOSPHERE).z, 13, 7);
}

/* A day's gain of 38 µs in every clock. The satellites move 15 cm in that time. */
static void an_error_of_all_the_clocks_goes_into_the_time(void) {
  g_auto(Station) station = TEXAS;
  station_simulate(&station);
  const PcReceiverFix before = locate_last(&station, PC_RECEIVER_USUAL);
  for (guint i = 0; i < station.navigation.broadcasts->len; i++)
    g_array_index(station.navigation.broadcasts, PcBroadcast, i).clock[0] -= 38e-6;
  const PcReceiverFix after = locate_last(&station, PC_RECEIVER_USUAL);
  assert_close(after.event.t - before.event.t, 38e-6, 1e-9);
  assert_close(pc_vec3_distance(after.position, before.position), 0, 0.15);
}

static PcVec3 to_earth_fixed(double longitude, double latitude, double height) {
  g_auto(Station) station = {latitude, longitude, height};
  station_simulate(&station);
  return station.place;
}

/* Galileo's rows are from the tests of "NTCM-G Ionospheric Model Description": the hour on day 105,
 * the receiver, the satellite, and the electrons between. Klobuchar's model is in closed form at
 * the zenith, at its peak and at night. */
static void the_airs_delays_match_published_values(void) {
  static const double ROWS[][8] = {
      {0, -62.34, 82.49, 78.11, 8.23, 54.29, 20281546.18, 33.7567},
      {12, -52.81, 5.25, -25.76, -102.83, -40.74, 20153844.84, 194.4159},
      {20, -52.81, 5.25, -25.76, 10.94, 44.72, 20450566.19, 252.0204}};
  const PcIonosphere galileo = {.has_galileo = true,
                                .galileo = {236.831641, -0.39362878, 0.00402826613}};
  PcGpsTime midnight;
  g_assert_true(pc_gps_time_parse("2023-04-15 00:00:00", &midnight, NULL));
  for (size_t i = 0; i < G_N_ELEMENTS(ROWS); i++) {
    const double *row = ROWS[i];
    const PcVec3 receiver = to_earth_fixed(row[1], row[2], row[3]);
    const PcGeodetic place = pc_geodetic_from(receiver);
    const PcLook look =
        pc_look_from(place, pc_vec3_sub(to_earth_fixed(row[4], row[5], row[6]), receiver));
    const PcGpsTime time = {midnight.seconds + 3600 * (gint64)row[0]};
    assert_close(pc_ionosphere_find_delay(&galileo, time, place, look), 0.162372 * row[7], 1e-3);
  }
  const PcIonosphere gps = {true, .klobuchar = {2e-8, 0, 0, 0, 9e4}};
  const PcGeodetic east = {0, G_PI_2};
  for (int night = 0; night < 2; night++)
    assert_close(pc_ionosphere_find_delay(&gps,
                                          (PcGpsTime){midnight.seconds + 3600L * (night ? 20 : 8)},
                                          east, (PcLook){G_PI_2}),
                 1.000432 * (night ? 1.49896 : 7.49481), 1e-4);
  assert_close(pc_troposphere_find_delay((PcGeodetic){G_PI_4}, G_PI_2), 2.307 + 0.15, 1e-3);
}

static JsonArray *get_fixes(JsonNode *report) {
  return json_object_get_array_member(json_node_get_object(report), "fixes");
}

static JsonObject *get_solution(JsonArray *fixes, guint index) {
  JsonArray *solutions =
      json_object_get_array_member(json_array_get_object_element(fixes, index), "solutions");
  g_assert_cmpuint(json_array_get_length(solutions), ==, 1);
  return json_array_get_object_element(solutions, 0);
}

static double find_mean_miss(const Run *run, PcVec3 place) {
  g_assert_cmpint(run->status, ==, 0);
  g_autoptr(JsonNode) report = json_from_string(run->out, NULL);
  const guint count = json_array_get_length(get_fixes(report));
  double sum = 0;
  for (guint i = 0; i < count; i++) {
    JsonArray *ecef = json_object_get_array_member(get_solution(get_fixes(report), i), "ecef");
    PcVec3 found;
    for (int k = 0; k < 3; k++)
      found.at[k] = json_array_get_double_element(ecef, k);
    sum += pc_vec3_distance(found, place);
  }
  return sum / count;
}

static void locate_prints_every_epoch_in_every_format(void) {
  g_auto(Station) station = TEXAS;
  station_simulate(&station);
  g_auto(GStrv) paths = station_save(&station, (RinexForm){4, true, true});
  g_auto(Run) json = run_cli("locate", paths[1], paths[0], "--format", "json");
  assert_close(find_mean_miss(&json, station.place), 0, ROUNDING);
  g_autoptr(JsonNode) report = json_from_string(json.out, NULL);
  g_assert_cmpuint(json_array_get_length(get_fixes(report)), ==, station.epochs);
  JsonObject *last = get_solution(get_fixes(report), 7);
  assert_close(json_object_get_double_member(last, "latitude"), 30.4, 1e-7);
  assert_close(json_object_get_double_member(last, "longitude"), -97.7, 1e-7);
  assert_close(json_object_get_double_member(last, "height"), 200, ROUNDING);

  g_auto(Run) csv = run_cli("locate", paths[0], paths[1], "--format=csv", "--systems=galileo");
  assert_contains(csv.out, "degenerate,verdict,ecef_x,ecef_y,ecef_z,latitude,longitude,height,");
  assert_contains(csv.out, "\n2024-05-05 00:01:30,");
  g_auto(Run) table = run_cli("locate", paths[0], paths[1], paths[0]);
  assert_contains(table.out, "\n2024-05-04 23:58:00   30.400000  -97.700000    200.0 ");
  assert_contains(table.out, "8 of 8 epochs have a fix");
  assert_contains(table.err, "8 epochs were repeated");
  g_auto(Run) still =
      run_cli("locate", paths[0], paths[1], "--format=json", "--without=rotation,shapiro");
  assert_close(find_mean_miss(&still, station.place), 401 * 0.08, 401 * 0.01);
}

static void assert_refused(Run run, const char *name, const char *cause) {
  g_assert_cmpint(run.status, ==, 2);
  g_assert_cmpstr(run.out, ==, "");
  assert_contains(run.err, name);
  assert_contains(run.err, cause);
  run_clear(&run);
}

static void files_that_give_no_fix_say_why(void) {
  g_auto(Station) station = TEXAS;
  station_simulate(&station);
  g_auto(GStrv) paths = station_save(&station, (RinexForm){3, .marker = "HERE"});
  assert_refused(run_cli("locate", paths[0]), "obs.rnx", "navigation file");
  assert_refused(run_cli("import", paths[1]), "nav.rnx", "observation file");
  assert_refused(run_cli("locate", paths[0], paths[1], "--without=air"), "--without",
                 "troposphere");
  g_autofree char *other = rinex_save(
      "other.rnx", rinex_write_observations(&(RinexForm){3, .marker = "AWAY"}, station.signals, 1));
  assert_refused(run_cli("locate", paths[0], paths[1], other), "other.rnx", "AWAY");

  for (int i = 0; i < station.epochs; i++)
    station.signals[i].count = 3;
  g_strfreev(station_save(&station, (RinexForm){3}));
  assert_refused(run_cli("locate", paths[0], paths[1]), "obs.rnx", "too few satellites");
  assert_refused(run_cli("import", paths[0], paths[1]), "obs.rnx", "too few satellites");

  for (int i = 0; i < station.epochs; i++)
    station.signals[i].time.seconds += 3L * 86400;
  g_strfreev(station_save(&station, (RinexForm){3}));
  assert_refused(run_cli("locate", paths[0], paths[1]), "from 2024-05-07 23:58:00",
                 "orbits are for 2024-05-04 23:50:00");
}

static void a_file_that_is_cut_short_gives_its_whole_epochs(void) {
  g_auto(Station) station = TEXAS;
  station_simulate(&station);
  g_auto(GStrv) paths = station_save(&station, (RinexForm){3});
  g_autofree char *text = NULL;
  gsize length = 0;
  g_assert_true(g_file_get_contents(paths[0], &text, &length, NULL));
  g_autofree char *cut = write_scratch("cut.rnx", text, (gssize)length - 300);
  g_auto(Run) run = run_cli("locate", cut, paths[1]);
  g_assert_cmpint(run.status, ==, 0);
  assert_contains(run.out, "7 of 7 epochs");
  assert_contains(run.err, "cut short");
}

/* The surveyed places are in docs/receivers.md, with the files' sources. */
static void real_stations_are_found_to_about_a_metre(void) {
  static const struct {
    const char *files[3];
    PcVec3 place;
  } STATIONS[] = {
      {{"arl1/arlm200a.15o", "arl1/arlm200a.15n", "arl1/arlm200a.15n"},
       {{-740289.918, -5457071.734, 3207245.542}}},
      {{"kms3/KMS300DNK_R_20221591000_01H_30S_MO.crx", "kms3/KMS300DNK_R_20221591000_01H_MN.rnx.gz",
        "kms3/KMS300DNK_R_20221591000_01H_MN.rnx.gz"},
       {{3516213.438, 781859.860, 5246037.966}}},
      {{"nya1/nya1-obs-1h.crx.gz", "nya1/nya1-nav-gps.rnx", "nya1/nya1-nav-gal.rnx"},
       {{1202433.613, 252632.407, 6237772.780}}}};
  const char *folder = g_getenv("PASTCONE_GNSS_FILES");
  if (folder == NULL) {
    g_test_skip("PASTCONE_GNSS_FILES is not set");
    return;
  }
  double sum = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(STATIONS); i++) {
    g_autofree char *a = g_build_filename(folder, STATIONS[i].files[0], NULL);
    g_autofree char *b = g_build_filename(folder, STATIONS[i].files[1], NULL);
    g_autofree char *c = g_build_filename(folder, STATIONS[i].files[2], NULL);
    g_auto(Run) run = run_cli("locate", a, b, c, "--format=json");
    sum += find_mean_miss(&run, STATIONS[i].place);
  }
  g_assert_cmpfloat(sum / 3, <, 1.3);
}

static void the_example_finds_the_surveyed_antenna(void) {
  g_autofree char *scene = test_path("../data/real-receiver.pastcone");
  g_auto(Run) run = run_cli("locate", scene, "--format=json");
  assert_close(find_mean_miss(&run, pc_vec3(1202433.613, 252632.407, 6237772.780)), 0, 1.7);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(exact_signals_give_the_place_in_every_version_and_form);
  add_case(one_system_or_one_frequency_is_enough);
  add_case(the_carrier_smooths_the_code_and_a_slip_does_no_harm);
  add_case(outliers_and_unhealthy_satellites_are_set_aside_by_name);
  add_case(each_effect_moves_the_fix_as_it_should);
  add_case(an_error_of_all_the_clocks_goes_into_the_time);
  add_case(the_airs_delays_match_published_values);
  add_case(locate_prints_every_epoch_in_every_format);
  add_case(files_that_give_no_fix_say_why);
  add_case(a_file_that_is_cut_short_gives_its_whole_epochs);
  add_case(real_stations_are_found_to_about_a_metre);
  add_case(the_example_finds_the_surveyed_antenna);
  return g_test_run();
}
