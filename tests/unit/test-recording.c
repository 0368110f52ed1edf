/* Scenes that hold a real receiver's recording. */
#include "station.h"
#include "support.h"

#include "formats/scene-reader.h"
#include "formats/scene-writer.h"
#include "formats/station-import.h"
#include "scene/check.h"
#include "scene/edits.h"
#include "scene/replay.h"

static PcScene *import(Station *station) {
  station_simulate(station);
  g_auto(GStrv) paths = station_save(station, (RinexForm){3, .marker = "HERE", station->place});
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GError) error = NULL;
  PcScene *scene = pc_station_import((const char *const *)paths, notes, NULL, &error);
  g_assert_no_error(error);
  return scene;
}

static PcReceiverFix find_fix(const PcScene *scene) {
  PcReceiverFix fix;
  pc_scene_find_receiver_fix(scene, &scene->receiver, &fix);
  g_assert_null(fix.reason);
  return fix;
}

static void a_saved_scene_gives_the_same_fixes_with_no_other_file(void) {
  g_auto(Station) station = {55.7, 12.5, 60, 5, 0.1, -2e-4, 0.3};
  g_autoptr(PcScene) scene = import(&station);
  g_assert_true(scene->recording->surveyed);
  scene->epoch = 4;
  scene->receiver.effects[PC_EFFECT_ROTATION] = false;
  pc_scene_replay(scene);
  g_autofree char *text = pc_scene_dup_text(scene);
  assert_contains(text, "epoch 2024-05-04 23:58:00.3 = G");
  g_autoptr(PcScene) again = parse_scene(text);
  g_assert_true(pc_vec3_equal(find_fix(again).position, find_fix(scene).position));
  g_assert_true(pc_scenes_equal(again, scene));
  g_autofree char *twice = pc_scene_dup_text(again);
  g_assert_cmpstr(twice, ==, text);
}

/* The cone and its rays share no formula with the fix. Their readings must be the receiver's, once
 * the air and its own delays are taken out. This station is below the ellipsoid. */
static void the_cone_reads_what_the_receiver_read(void) {
  g_auto(Station) station = {6.9, 79.9, -95, 1, 30, 5e-4, .one_frequency = true};
  g_autoptr(PcScene) scene = import(&station);
  g_assert_true(pc_scene_check(scene, NULL, NULL));
  g_autoptr(PcSolution) solution = pc_scene_solve(scene, NULL);
  const PcReceiverFix fix = find_fix(scene);
  const PcGeodetic place = pc_geodetic_from(fix.position);
  int compared = 0;
  for (int i = 0; i < fix.count; i++) {
    const PcSatellite satellite = fix.satellites[i].satellite;
    const int pulsar = pc_scene_find_pulsar(scene, pc_satellite_get_name(satellite).text);
    const PcReading *reading = &solution->readings[pulsar];
    g_assert_cmpint(reading->status, ==, PC_STATUS_OK);
    g_assert_true(pc_scene_get_pulsar(scene, pulsar)->enabled ==
                  (fix.satellites[i].use == PC_USE_USED));
    if (fix.satellites[i].use != PC_USE_USED)
      continue;
    const PcLook look =
        pc_look_from(place, pc_vec3_sub(reading->emission.position, scene->event.position));
    const double delay =
        pc_troposphere_find_delay(place, look.elevation) +
        pc_ionosphere_find_delay(&(PcIonosphere){0}, fix.time, place, look) +
        PC_LIGHT_SPEED * ((satellite.system == PC_SYSTEM_GALILEO) * fix.system_offset -
                          fix.satellites[i].residual);
    assert_close(-PC_LIGHT_SPEED * reading->tau + delay,
                 station.signals[0].satellites[i].bands[PC_BAND_L1].code, 3e-3);
    compared++;
  }
  g_assert_cmpint(compared, >, 10);
}

/* The poles are 21 km inside a ball of the equator's radius. */
static void a_flattened_body_has_its_ground_on_the_ellipsoid(void) {
  static const char FORMAT[] = "[spacetime]\nmetric = schwarzschild\nmass = 1 Mearth\nradius = "
                               "6378.137 km\nflattening = %s\n[event]\nposition = 0 0 %s km\n";
  static const char *const CASES[][3] = {{"0.0033528107", "6356.753", NULL},
                                         {"0.0033528107", "6356.7", "inside the body"},
                                         {"0", "6356.753", "inside the body"},
                                         {"0.2", "7000", ":5: the flattening"}};
  for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
    g_autofree char *text = g_strdup_printf(FORMAT, CASES[i][0], CASES[i][1]);
    g_autoptr(GError) error = NULL;
    g_autoptr(PcScene) scene = pc_scene_parse(text, "pole", &error);
    if (CASES[i][2] == NULL)
      g_assert_nonnull(scene);
    else
      assert_contains(error->message, CASES[i][2]);
  }
}

static void a_long_recording_is_thinned_evenly(void) {
  g_auto(Station) station = {10, 20, 0, 500, 1, .one_frequency = true};
  g_autoptr(PcScene) scene = import(&station);
  g_assert_cmpint(pc_recording_count_epochs(scene->recording), ==, 125);
  for (int i = 0; i < 125; i++)
    g_assert_cmpint(pc_recording_get_time(scene->recording, i).seconds, ==,
                    station.signals[4 * i].time.seconds);
  assert_contains(scene->notes, "no coefficients for the ionosphere");
  assert_contains(scene->notes, "\nobs.rnx: the scene keeps one in 4 of its 500 epochs.");
}

static void a_satellite_can_be_switched_off_but_not_moved(void) {
  g_auto(Station) station = {30.4, -97.7, 200, 3, 30};
  g_autoptr(PcScene) scene = import(&station);
  const PcSatelliteCode name = pc_satellite_get_name(station_get_high_satellite(&station, 0));
  const int index = pc_scene_find_pulsar(scene, name.text);
  g_autoptr(PcScene) without = pc_scene_copy(scene);
  pc_scene_get_pulsar(without, index)->enabled = false;
  without->epoch = 3;
  g_assert_true(pc_scene_follow_edit(scene, without, NULL));
  g_assert_cmpstr(without->receiver.excluded, ==, name.text);
  g_assert_false(pc_scene_get_pulsar(without, pc_scene_find_pulsar(without, name.text))->enabled);

  g_autoptr(PcScene) moved = pc_scene_copy(scene);
  pc_scene_get_pulsar(moved, index)->position.x *= 1.1;
  g_autoptr(GError) error = NULL;
  g_assert_false(pc_scene_follow_edit(scene, moved, &error));
  assert_contains(error->message, "Play With a Copy");
  pc_scene_drop_recording(moved);
  g_autofree char *text = pc_scene_dup_text(moved);
  g_autoptr(PcScene) plain = parse_scene(text);
  g_assert_true(pc_scenes_equal(plain, moved));
}

static void a_mistake_in_a_recording_names_its_line(void) {
#define START "[recording]\nmean = 0 0 6356752\nepoch 2024-05-03 12:00:00 = G05 2e7 1\n"
  static const char *const CASES[][2] = {
      {"[receiver]\nepoch = 2\n", ":1: [receiver] needs a [recording]"},
      {"[recording]\nmean = 0 0 6356752\n", ":1: a recording needs an epoch"},
      {START "[receiver]\nepoch = 2\n", ":5: the recording has only 1 epochs"},
      {START "[receiver]\nexcluded = G05 R07\n", ":5: “R07” is not a satellite"},
      {START "[event]\ntime = 1\n", ":4: a scene with a [recording] takes its event"},
      {START "[pulsar a]\nposition = 1 0 0\n", ":4: a scene with a [recording] takes its pulsar"},
      {START "epoch 2024-05-03 11:00:00 = G05 2e7 1\n",
       ":4: epoch 2024-05-03 11:00:00: this epoch"},
      {START "epoch 2024-05-03 13:00:00 = G05 2e7\n", "G05 needs a pseudorange, a count"},
      {START "orbit G05 = 2024-05-03 12:00:00; healthy; 1 2 3\n", ":4: orbit G05: expected 21"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(pc_scene_parse(CASES[i][0], "bad", &error));
    assert_contains(error->message, CASES[i][1]);
  }
}

static void a_saved_recording_of_version_1_still_opens(void) {
  g_autoptr(PcScene) scene =
      pc_scene_load(TEST_SOURCE_DIR "/formats/version-1-recording.pastcone", NULL);
  g_assert_cmpint(scene->epoch, ==, 2);
  g_assert_cmpstr(scene->receiver.excluded, ==, "G13");
  g_assert_false(scene->receiver.effects[PC_EFFECT_SHAPIRO]);
  assert_close(
      pc_vec3_distance(find_fix(scene).position, pc_vec3(1202433.613, 252632.407, 6237772.780)), 0,
      2.5);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(a_saved_scene_gives_the_same_fixes_with_no_other_file);
  add_case(the_cone_reads_what_the_receiver_read);
  add_case(a_flattened_body_has_its_ground_on_the_ellipsoid);
  add_case(a_long_recording_is_thinned_evenly);
  add_case(a_satellite_can_be_switched_off_but_not_moved);
  add_case(a_mistake_in_a_recording_names_its_line);
  add_case(a_saved_recording_of_version_1_still_opens);
  return g_test_run();
}
