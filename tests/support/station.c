#include "station.h"

#include "positioning/air.h"

static const double LIGHT = 299792458, TURNING = 7.2921151467e-5;
static const double GRAVITY[] = {3.986005e14, 3.986004418e14};
static const double MEGAHERTZ[] = {1575.42, 1227.60, 1176.45, 1207.14};
static const gint64 WEEK_END = (gint64)2313 * 604800;

/* Times here count from the week's end, when the Earth's axes are the fixed ones. */
static const double START = -120, ORBIT_TIME = -600;

/* The receiver delays each system's bands by so many metres. */
static const double RECEIVER_DELAYS[2][4] = {{0, 3}, {11, 0, 7, 9}};

static PcVec3 turn(PcVec3 v, int axis, double angle) {
  const PcVec3 pole = pc_vec3_axis(axis);
  const PcVec3 across = pc_vec3_across(v, pole);
  return pc_vec3_along(pc_vec3_along(v, across, cos(angle) - 1), pc_vec3_cross(pole, v),
                       sin(angle));
}

static void add_broadcasts(PcNavigation *navigation) {
  for (int n = 0; n < 48; n++) {
    const bool gps = n < 24;
    const int plane = n % 24 / (gps ? 4 : 8);
    const double delay = 1e-9 * (n % 7 - 3);
    const PcGpsTime time = {WEEK_END + (gint64)ORBIT_TIME};
    const PcBroadcast broadcast = {
        {gps ? PC_SYSTEM_GPS : PC_SYSTEM_GALILEO, 1 + n % 24},
        true,
        2.4,
        time,
        .clock = {2e-5 * (n - 20), 1e-12 * (n % 5)},
        .group_delay = delay,
        .pair_delays = {NAN, gps ? delay : NAN, gps ? NAN : 2 * delay, gps ? NAN : delay},
        .orbit_time = time,
        .root_axis = gps ? 5153.6 : 5440.6,
        .eccentricity = gps ? 0.005 * (1 + n % 4) : 3e-4,
        .mean_anomaly = remainder(2 * G_PI * n / (gps ? 4 : 8) + 0.45 * plane - 0.3 * n, 2 * G_PI),
        .perigee = remainder(0.3 * n, 2 * G_PI),
        .inclination = 0.96,
        .node = 2 * G_PI * plane / (gps ? 6 : 3) - 3 + 0.4 * !gps};
    g_array_append_val(navigation->broadcasts, broadcast);
  }
}

static PcVec3 find_satellite(const PcBroadcast *b, double t) {
  const double axis = b->root_axis * b->root_axis;
  const double e = b->eccentricity;
  const double mean =
      b->mean_anomaly + sqrt(GRAVITY[b->satellite.system] / pow(axis, 3)) * (t - ORBIT_TIME);
  double anomaly = mean;
  for (int i = 0; i < 12; i++)
    anomaly = mean + e * sin(anomaly);
  const PcVec3 flat = pc_vec3(axis * (cos(anomaly) - e), axis * sqrt(1 - e * e) * sin(anomaly), 0);
  /* The node is given from where Greenwich was at the start of the week. */
  return turn(turn(turn(flat, 2, b->perigee), 0, b->inclination), 2, b->node - TURNING * 604800);
}

/* Relativity's periodic term is −2 r·v / c². */
static double find_clock_error(const PcBroadcast *b, double t) {
  const PcVec3 velocity = pc_vec3_sub(find_satellite(b, t + 0.5), find_satellite(b, t - 0.5));
  return b->clock[0] + b->clock[1] * (t - ORBIT_TIME) -
         2 * pc_vec3_dot(find_satellite(b, t), velocity) / (LIGHT * LIGHT);
}

static PcVec3 get_zenith(const Station *station) {
  return turn(turn(pc_vec3_axis(0), 1, -station->latitude * G_PI / 180), 2,
              station->longitude * G_PI / 180);
}

static double find_troposphere(const Station *station, double sine) {
  if (!station->own_troposphere)
    return pc_troposphere_find_delay(
        (PcGeodetic){station->latitude * G_PI / 180, 0, station->height}, asin(sine));
  /* Chao's path through the dry air. */
  return 2.45 * exp(-station->height / 8000) / (sine + 0.00143 / (tan(asin(sine)) + 0.0445));
}

static bool observe(const Station *station, const PcBroadcast *b, double tag, GRand *random,
                    PcSatelliteSignals *signals) {
  const double t = tag - station->clock_error;
  const PcVec3 antenna = turn(station->place, 2, TURNING * t);
  double path = 0;
  double sine = 0;
  for (int i = 0; i < 4; i++) {
    const PcVec3 source = find_satellite(b, t - path / LIGHT);
    const double length = pc_vec3_distance(source, antenna);
    const double radii = pc_vec3_length(source) + pc_vec3_length(antenna);
    sine = pc_vec3_dot(pc_vec3_sub(source, antenna), turn(get_zenith(station), 2, TURNING * t)) /
           length;
    path = length + 2 * GRAVITY[1] / (LIGHT * LIGHT) * log((radii + length) / (radii - length)) +
           find_troposphere(station, fmax(sine, 0.02));
  }
  const double range =
      path + LIGHT * (station->clock_error - find_clock_error(b, t - path / LIGHT));
  const double zenith = station->one_frequency ? 1.5 : 6 + b->satellite.number % 3 + tag / 600;
  const double ionosphere = zenith / sqrt(1 - pow(0.948, 2) * (1 - sine * sine));
  *signals = (PcSatelliteSignals){b->satellite};
  for (int band = 0; band < (station->one_frequency ? 1 : 4); band++) {
    const double ratio = pow(MEGAHERTZ[0] / MEGAHERTZ[band], 2);
    const double delay = b->group_delay + (band == 0 ? 0 : (ratio - 1) * b->pair_delays[band]);
    if (!isnan(delay))
      signals->bands[band] = (PcSignal){
          range + ratio * ionosphere + LIGHT * delay + RECEIVER_DELAYS[b->satellite.system][band] +
              station->noise * sqrt(3) * g_rand_double_range(random, -1, 1),
          (range - ratio * ionosphere) * MEGAHERTZ[band] * 1e6 / LIGHT +
              1000 * b->satellite.number};
  }
  return sine > 0.03;
}

void station_simulate(Station *station) {
  const double squared_eccentricity = 6.69437999014e-3;
  const PcVec3 zenith = get_zenith(station);
  const double normal = 6378137 / sqrt(1 - squared_eccentricity * zenith.z * zenith.z);
  station->place = pc_vec3_scale(zenith, normal + station->height);
  station->place.z -= squared_eccentricity * normal * zenith.z;
  station->navigation = (PcNavigation){g_array_new(FALSE, FALSE, sizeof(PcBroadcast))};
  add_broadcasts(&station->navigation);
  station->signals = g_new0(PcSignalEpoch, station->epochs);
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  for (int i = 0; i < station->epochs; i++) {
    PcSignalEpoch *epoch = &station->signals[i];
    const double tag = START + i * station->interval;
    epoch->time = (PcGpsTime){WEEK_END + (gint64)floor(tag), tag - floor(tag)};
    for (guint k = 0; k < station->navigation.broadcasts->len; k++)
      epoch->count +=
          observe(station, &g_array_index(station->navigation.broadcasts, PcBroadcast, k), tag,
                  random, &epoch->satellites[epoch->count]);
  }
}

void station_clear(Station *station) {
  g_array_unref(station->navigation.broadcasts);
  g_free(station->signals);
}

GStrv station_save(const Station *station, RinexForm form) {
  GStrv paths = g_new0(char *, 3);
  paths[0] =
      rinex_save("obs.rnx", rinex_write_observations(&form, station->signals, station->epochs));
  paths[1] = rinex_save("nav.rnx", rinex_write_navigation(&form, &station->navigation));
  return paths;
}

PcSatellite station_get_high_satellite(const Station *station, int n) {
  for (guint k = 0;; k++) {
    g_assert_cmpuint(k, <, station->navigation.broadcasts->len);
    const PcBroadcast *b = &g_array_index(station->navigation.broadcasts, PcBroadcast, k);
    const PcVec3 toward = pc_vec3_sub(find_satellite(b, START), station->place);
    if (pc_vec3_dot(pc_vec3_unit(toward), get_zenith(station)) > 0.35 && n-- == 0)
      return b->satellite;
  }
}

void station_spoil(Station *station, PcSatellite satellite, double metres) {
  for (int i = 0; i < station->epochs; i++) {
    for (int k = 0; k < station->signals[i].count; k++) {
      PcSatelliteSignals *signals = &station->signals[i].satellites[k];
      if (signals->satellite.system != satellite.system ||
          signals->satellite.number != satellite.number)
        continue;
      for (int band = 0; band < PC_BAND_COUNT; band++)
        signals->bands[band].code += signals->bands[band].code != 0 ? metres : 0;
    }
  }
}
