#include "rinex.h"

static void check_epoch(const PcSignalEpoch *epoch) {
  bool seen[PC_SYSTEM_COUNT][PC_MAX_SATELLITE_NUMBER + 1] = {0};
  check_time(epoch->time);
  g_assert_true(epoch->count >= 0 && epoch->count <= PC_MAX_TRACKED);
  for (int i = 0; i < epoch->count; i++) {
    const PcSatellite satellite = epoch->satellites[i].satellite;
    check_satellite(satellite);
    g_assert_false(seen[satellite.system][satellite.number]);
    seen[satellite.system][satellite.number] = true;
    bool has_code = false;
    for (PcBand band = 0; band < PC_BAND_COUNT; band++) {
      const PcSignal *signal = &epoch->satellites[i].bands[band];
      g_assert_true(fabs(signal->code) < 1e10 && fabs(signal->phase) < 1e10);
      g_assert_true((signal->code != 0) == (bool)g_ascii_isupper(signal->code_kind));
      g_assert_true((signal->phase != 0) == (bool)g_ascii_isupper(signal->phase_kind));
      has_code = has_code || signal->code != 0;
    }
    g_assert_true(has_code);
  }
}

static void read_epochs(PcRinex *rinex, GError **error) {
  static PcSignalEpoch epoch;
  while (pc_rinex_read_epoch(rinex, &epoch, error)) {
    g_assert_null(*error);
    check_epoch(&epoch);
  }
  g_assert_false(pc_rinex_read_epoch(rinex, &epoch, NULL));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_rinex(data, size, read_epochs);
  return 0;
}
