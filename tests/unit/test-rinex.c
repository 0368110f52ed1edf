/* RINEX files as wholes: every version and form, gzip, files cut short, and what is not RINEX. */
#include "rinex-reading.h"

#include "formats/rinex/reader.h"

enum {
  FORM_COUNT = 12
};

static RinexForm form_at(int index) {
  return (RinexForm){.version = 2 + index % 3,
                     .compact = index / 3 % 2 == 1,
                     .gzipped = index / 6 == 1,
                     .marker = "Roof",
                     .position = {.at = {3900000.25, -300000.5, 5000000.125}},
                     .antenna_shift = {.at = {0.25, -0.5, 1.5}}};
}

/* With the kinds that version 2 can hold. Signals come and go, except for the code on L1. */
static PcSignal invent_signal(GRand *random, PcSystem system, PcBand band) {
  PcSignal signal = {0};
  if (band == (system == PC_SYSTEM_GPS ? PC_BAND_E5B : PC_BAND_L2))
    return signal;
  if (band == PC_BAND_L1 || g_rand_double(random) < 0.9) {
    signal.code = round(g_rand_double_range(random, 2e10, 3e10)) / 1000;
    signal.code_kind = "CWXX"[band];
  }
  if (g_rand_double(random) < 0.9) {
    signal.phase = round(g_rand_double_range(random, -2e11, 2e11)) / 1000;
    signal.phase_kind = "CWXX"[band];
    signal.slipped = g_rand_double(random) < 0.3;
  }
  return signal;
}

static PcSignalEpoch *invent_epochs(int count, int satellites) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  PcSignalEpoch *epochs = g_new0(PcSignalEpoch, count);
  for (int i = 0; i < count; i++) {
    epochs[i].time = (PcGpsTime){THURSDAY + 3630 * i, i % 3 * 0.4999999};
    for (int j = 0; j < satellites; j++) {
      if (j > 0 && g_rand_double(random) < 0.1)
        continue;
      PcSatelliteSignals *signals = &epochs[i].satellites[epochs[i].count++];
      signals->satellite = (PcSatellite){j % 2, PC_MAX_SATELLITE_NUMBER - j / 2};
      for (PcBand band = 0; band < PC_BAND_COUNT; band++)
        signals->bands[band] = invent_signal(random, signals->satellite.system, band);
    }
  }
  return epochs;
}

static void assert_epochs(const Contents *contents, const PcSignalEpoch *expected) {
  for (guint i = 0; i < contents->epochs->len; i++, expected++) {
    const PcSignalEpoch *epoch = epoch_at(contents, i);
    assert_close(pc_gps_time_since(epoch->time, expected->time), 0, 1e-13);
    g_assert_cmpint(epoch->count, ==, expected->count);
    for (int j = 0; j < epoch->count; j++) {
      const PcSatelliteSignals *got = &epoch->satellites[j], *wanted = &expected->satellites[j];
      g_assert_cmpint(got->satellite.system, ==, wanted->satellite.system);
      g_assert_cmpint(got->satellite.number, ==, wanted->satellite.number);
      for (PcBand band = 0; band < PC_BAND_COUNT; band++)
        assert_signal(got->bands[band], wanted->bands[band]);
    }
  }
}

/* Each file is several times the reader's buffer, and has every satellite that there can be. */
static void observations_survive_every_version_and_form(void) {
  const int count = 30;
  g_autofree PcSignalEpoch *epochs = invent_epochs(count, PC_MAX_TRACKED);
  for (int i = 0; i < FORM_COUNT; i++) {
    const RinexForm form = form_at(i);
    g_autofree char *path = rinex_save("data", rinex_write_observations(&form, epochs, count));
    g_assert_true(pc_rinex_is_one(path));
    g_auto(Contents) contents = read_either(path, NULL);
    assert_counts(&contents, count, 0);
    assert_epochs(&contents, epochs);
    g_assert_cmpstr(contents.header.station, ==, "Roof");
    for (int axis = 0; axis < 3; axis++) {
      assert_close(contents.header.position.at[axis], form.position.at[axis], 0);
      assert_close(contents.header.antenna_shift.at[axis], form.antenna_shift.at[axis], 0);
    }
  }
}

static void every_prefix_gives_only_whole_epochs(void) {
  const int count = 3;
  g_autofree PcSignalEpoch *epochs = invent_epochs(count, 3);
  for (int i = 0; i < FORM_COUNT; i++) {
    const RinexForm form = form_at(i);
    g_autoptr(GBytes) bytes = rinex_write_observations(&form, epochs, count);
    const char *data = g_bytes_get_data(bytes, NULL);
    int given = -1, silent = 0;
    for (size_t size = 0; size < g_bytes_get_size(bytes); size++) {
      g_auto(Contents) contents = read_data(data, size);
      if (contents.error != NULL && given < 0)
        continue; /* still in the header */
      g_assert_no_error(contents.error);
      g_assert_cmpint(contents.epochs->len, >=, given);
      given = (int)contents.epochs->len;
      assert_epochs(&contents, epochs);
      g_assert_cmpuint(contents.notes->len, <=, 1);
      if (contents.notes->len == 1)
        assert_contains(note_at(&contents, 0), "test: the file is cut short");
      else
        silent++;
    }
    g_assert_cmpint(given, >=, count - 1);
    /* Only a cut within a character or two of an epoch's end can pass for a whole file. */
    g_assert_cmpint(silent, <=, form.gzipped ? 0 : 4 * (count + 1));
  }
}

static void line_ends_and_padding_change_nothing(void) {
  const struct {
    const char *start, *line_end, *end;
  } ways[] = {
      {"", "\r\n", ""},  {"", "\r", ""},       {"\uFEFF", "\n", ""},           {"\n", "\n", ""},
      {"", "   \n", ""}, {"", "\r\n", "\x1a"}, {"", "\n", "\n\n \n\n\n\n\n\n"}};
  g_autofree PcSignalEpoch *epochs = invent_epochs(3, 3);
  for (int i = 0; i < FORM_COUNT / 2; i++)
    for (size_t way = 0; way < G_N_ELEMENTS(ways); way++) {
      const RinexForm form = form_at(i);
      g_autoptr(GBytes) bytes = rinex_write_observations(&form, epochs, 3);
      g_autoptr(GString) text =
          g_string_new_len(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
      g_string_replace(text, "\n", ways[way].line_end, 0);
      g_string_append(g_string_prepend(text, ways[way].start), ways[way].end);
      g_auto(Contents) contents = read_data(text->str, text->len);
      assert_counts(&contents, 3, 0);
      assert_epochs(&contents, epochs);
    }
}

static void gzip_may_have_members_and_padding_but_no_damage(void) {
  g_autofree PcSignalEpoch *epochs = invent_epochs(3, 3);
  g_autoptr(GBytes) plain = rinex_write_observations(&(RinexForm){3}, epochs, 3);
  const size_t ends[] = {0, 10, 10, 1000, g_bytes_get_size(plain)};
  g_autoptr(GString) file = g_string_new(NULL);
  for (size_t i = 1; i < G_N_ELEMENTS(ends); i++) {
    g_autoptr(GBytes) member =
        rinex_gzip(g_bytes_new_from_bytes(plain, ends[i - 1], ends[i] - ends[i - 1]));
    g_string_append_len(file, g_bytes_get_data(member, NULL), (gssize)g_bytes_get_size(member));
  }
  const size_t checksum = file->len - 8;
  g_string_append_len(file, "\0\0\0\n", 4);
  g_auto(Contents) whole = read_data(file->str, file->len);
  assert_counts(&whole, 3, 0);
  assert_epochs(&whole, epochs);

  file->str[checksum] ^= 1;
  g_auto(Contents) damaged = read_data(file->str, file->len);
  assert_refused(&damaged, "test: its gzip compression is damaged");

  g_autoptr(GBytes) twice = rinex_gzip(rinex_gzip(g_bytes_ref(plain)));
  g_auto(Contents) nested = read_bytes(twice);
  assert_refused(&nested, "test: is gzipped twice");
}

static void the_size_is_limited_after_unpacking(void) {
  g_autoptr(GString) text = expand("     3.05           O|RINEX VERSION / TYPE\n"
                                   "G    1 C1C|SYS / # / OBS TYPES\n|END OF HEADER\n");
  while (text->len < 2 << 20)
    g_string_append(text, "                                                                 \n");
  g_autofree char *path = rinex_save("large", rinex_gzip(g_bytes_new(text->str, text->len)));
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GError) error = NULL;
  g_autoptr(PcRinex) rinex = pc_rinex_open(path, notes, &error);
  PcSignalEpoch epoch;
  pc_bytes_set_limit(rinex->lines.bytes, 1 << 20);
  g_assert_false(pc_rinex_read_epoch(rinex, &epoch, &error));
  assert_contains(error->message, "large: holds more than 1");
  assert_contains(error->message, "MiB of text");

  g_string_append_printf(text, "%*s\n", PC_MAX_LINE_LENGTH + 1, "x");
  g_auto(Contents) contents = read_data(text->str, text->len);
  assert_refused(&contents, "the line is longer than 16384 characters");
}

static void progress_rises_to_one(void) {
  g_autofree PcSignalEpoch *epochs = invent_epochs(30, PC_MAX_TRACKED);
  g_autofree char *path = rinex_save("a", rinex_write_observations(&(RinexForm){3}, epochs, 30));
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(PcRinex) rinex = pc_rinex_open(path, notes, NULL);
  double last = pc_rinex_get_progress(rinex);
  g_assert_cmpfloat(last, <, 0.5);
  while (pc_rinex_read_epoch(rinex, epochs, NULL)) {
    g_assert_cmpfloat(pc_rinex_get_progress(rinex), >=, last);
    last = pc_rinex_get_progress(rinex);
  }
  assert_close(last, 1, 0);
}

static void other_files_are_refused_by_name(void) {
  static const char *const cases[][2] = {
      {"", "test: is empty"},
      {"\n\n", "test: is empty"},
      {"\x1f\x9d\x90", "test: is packed with Unix compress"},
      {"PK\x03\x04", "test: is a zip archive"},
      {"BZh91AY", "test: is packed with bzip2"},
      {"\3757zXZ", "test: is packed with xz"},
      {"\xff\xfe ", "test: is saved as UTF-16"},
      {"\n<!DOCTYPE html>\n", "test: is a web page"},
      {"#dP2021  3  4  0  0\n", "test: is an SP3 file"},
      {"     1.0|IONEX VERSION / TYPE\n", "test: is an IONEX map"},
      {"t,a,b\n1,2,3\n", "test:1: this is not RINEX"},
      {"     3.05           METEOROLOGICAL DATA|RINEX VERSION / TYPE\n", "1: this is a meteor"},
      {"     3.00           CLOCK DATA|RINEX VERSION / TYPE\n", "test:1: this is a clock file"},
      {"     3.00           X|RINEX VERSION / TYPE\n", "test:1: the file's type is “X”"},
      {"     1              O|RINEX VERSION / TYPE\n", "test:1: RINEX version “1” is not"},
      {"     5.00           N|RINEX VERSION / TYPE\n", "test:1: RINEX version “5.00” is not"},
      {"2.0|CRINEX VERS   / TYPE\n", "test:1: compact RINEX version “2.0” is not"},
      {"1.0|CRINEX VERS   / TYPE\n\n     3.05           O|RINEX VERSION / TYPE\n",
       "test:3: compact RINEX version 1 cannot hold"},
      {"     3.05           O|RINEX VERSION / TYPE\n", "test:1: the file stops before END OF"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Contents) contents = read_typed(cases[i][0]);
    assert_refused(&contents, cases[i][1]);
  }
  g_autofree char *path = scratch_path("missing"), *folder = g_path_get_dirname(path);
  g_auto(Contents) missing = read_either(path, NULL);
  assert_refused(&missing, "missing: cannot be read: ");
  g_auto(Contents) listing = read_either(folder, NULL);
  assert_refused(&listing, ": cannot be read: ");
}

static void a_file_is_known_by_its_name_too(void) {
  g_assert_true(pc_rinex_is_one("roof0630.21d.Z"));
  g_assert_true(pc_rinex_is_one("ROOF_MO.CRX.gz"));
  g_assert_false(pc_rinex_is_one("missing.csv"));
  g_autofree char *path = write_scratch("readings.obs", "a,b\n1,2\n", -1);
  g_assert_false(pc_rinex_is_one(path));
}

static Contents read_real(const char *name) {
  g_autofree char *path = g_build_filename(g_getenv("PASTCONE_GNSS_FILES"), name, NULL);
  return read_either(path, NULL);
}

/* The figures are from NYA1, a station of the International GNSS Service. */
static void real_files_are_read(void) {
  if (g_getenv("PASTCONE_GNSS_FILES") == NULL) {
    g_test_skip("PASTCONE_GNSS_FILES is not set");
    return;
  }
  static const struct {
    const char *name;
    guint count, notes;
  } files[] = {
      {"nya1/nya1-obs-1h.crx.gz", 120, 1},
      {"nya1/nya1-obs.rnx", 28, 1},
      {"kms3/KMS300DNK_R_20221591000_01H_30S_MO.crx", 19, 1},
      {"kms3/KMS300DNK_R_20221591000_01H_30S_MO.rnx", 19, 1},
      {"nya1/nya1-nav-gal.rnx", 107, 0},
      {"nya1/nya1-nav-gps.rnx", 53, 0},
      {"kms3/KMS300DNK_R_20221591000_01H_MN.rnx.gz", 138, 1},
      {"arl1/arlm200a.15o", 120, 0},
      {"arl1/arlm200a.15n", 28, 0},
  };
  Contents all[G_N_ELEMENTS(files)];
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
    all[i] = read_real(files[i].name);
    assert_counts(&all[i], files[i].count, files[i].notes);
  }
  assert_epochs(&all[1], epoch_at(&all[0], 0));
  assert_epochs(&all[3], epoch_at(&all[2], 0));
  g_assert_cmpstr(all[0].header.station, ==, "NYA1");
  g_assert_cmpint(epoch_at(&all[0], 0)->time.seconds, ==, 2312 * 604800L + 5 * 86400 + 43200);
  assert_signal(signal_at(&all[0], 0, "G18", PC_BAND_L2),
                (PcSignal){21602746.832, 88459682.513, 'W', 'W'});
  assert_close(broadcast_at(&all[4], 0)->root_axis, 5440.616899490, 0);
  assert_close(broadcast_at(&all[4], 0)->group_delay, 4.656612873077e-9, 0);
  assert_close(all[5].navigation.ionosphere.klobuchar[7], -65536, 0);
  g_assert_true(all[6].navigation.ionosphere.has_klobuchar);
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
    contents_clear(&all[i]);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(observations_survive_every_version_and_form);
  add_case(every_prefix_gives_only_whole_epochs);
  add_case(line_ends_and_padding_change_nothing);
  add_case(gzip_may_have_members_and_padding_but_no_damage);
  add_case(the_size_is_limited_after_unpacking);
  add_case(progress_rises_to_one);
  add_case(other_files_are_refused_by_name);
  add_case(a_file_is_known_by_its_name_too);
  add_case(real_files_are_read);
  return g_test_run();
}
