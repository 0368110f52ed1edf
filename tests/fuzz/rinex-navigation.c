#include "rinex.h"

static void check_sizes(const double *values, int count, double limit) {
  for (int i = 0; i < count; i++)
    g_assert_cmpfloat(fabs(values[i]), <=, limit);
}

static void check_broadcast(const PcBroadcast *b) {
  check_satellite(b->satellite);
  check_time(b->clock_time);
  check_time(b->orbit_time);
  g_assert_cmpfloat(fabs(pc_gps_time_since(b->orbit_time, b->clock_time)), <=,
                    PC_SECONDS_IN_WEEK / 2.0 + 1);
  g_assert_true(b->root_axis >= 4000 && b->root_axis <= 7000);
  g_assert_true(b->eccentricity >= 0 && b->eccentricity < 0.5);
  g_assert_true(b->accuracy >= 0 && isfinite(b->accuracy));
  check_sizes(b->clock, 3, 0.1);
  check_sizes((double[]){b->mean_anomaly, b->perigee, b->inclination, b->node}, 4, 10);
  check_sizes((double[]){b->mean_motion_change, b->inclination_rate, b->node_rate}, 3, 1e-5);
  check_sizes(b->latitude_terms, 2, 1e-3);
  check_sizes(b->inclination_terms, 2, 1e-3);
  check_sizes(b->radius_terms, 2, 1e4);
  check_sizes(&b->group_delay, 1, 1e-6);
  bool is_a_pairs = false;
  for (PcBand band = 0; band < PC_BAND_COUNT; band++) {
    g_assert_true(isnan(b->pair_delays[band]) || fabs(b->pair_delays[band]) <= 1e-6);
    is_a_pairs = is_a_pairs || b->pair_delays[band] == b->group_delay;
  }
  g_assert_true(is_a_pairs);
}

static void read_records(PcRinex *rinex, GError **error) {
  g_autoptr(GArray) broadcasts = g_array_new(FALSE, FALSE, sizeof(PcBroadcast));
  PcNavigation navigation = {broadcasts};
  const bool read = pc_rinex_read_navigation(rinex, &navigation, error);
  g_assert_true(read == (*error == NULL));
  g_assert_true(read || broadcasts->len == 0);
  for (guint i = 0; i < broadcasts->len; i++)
    check_broadcast(&g_array_index(broadcasts, PcBroadcast, i));
  check_sizes(navigation.ionosphere.klobuchar, 4, 0x1p-17);
  check_sizes(navigation.ionosphere.klobuchar + 4, 4, 0x1p23);
  check_sizes(navigation.ionosphere.galileo, 3, 512);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_rinex(data, size, read_records);
  return 0;
}
