#include "positioning/smoothing.h"

#include "base/constants.h"

/* The code is noisy but absolute. The carrier is a hundred times less noisy, but counts from an
 * unknown start. So their difference is averaged over time, and added to the carrier: this is
 * Hatch's filter. It does not need the receiver to stand still. */
typedef struct {
  int samples;
  gint64 epoch;        /* the count of the last one that it was in */
  char kinds[5];       /* of the signals and the second band, which must not change */
  double range_offset; /* the mean of the code less the carrier */
  double ionosphere_offset;
  double ionosphere; /* by the carriers, at the last epoch */
} Arc;

struct PcSmoother {
  gint64 epoch;
  PcGpsTime time;
  Arc arcs[PC_MAX_TRACKED];
};

PcSmoother *pc_smoother_new(void) {
  return g_new0(PcSmoother, 1);
}

void pc_smoother_free(PcSmoother *smoother) {
  g_free(smoother);
}

/* In seconds. Reflections near the antenna take some minutes to average out. With one frequency the
 * time must be short, since the ionosphere delays the code but advances the carrier. */
static const double WINDOW = 600;
static const double ONE_FREQUENCY_WINDOW = 100;

/* In metres. An arc starts again when the code leaves the carrier by more than its noise could, or
 * the ionosphere seems to jump: one cycle lost on L1 moves it by 0.29 m. It is allowed a steady
 * change too, in metres a second. */
static const double MAX_CODE_JUMP = 10;
static const double MAX_IONOSPHERE_JUMP = 0.1;
static const double MAX_IONOSPHERE_RATE = 0.01;

static double get_carrier(const PcSignal *signal, PcBand band) {
  return signal->phase * PC_LIGHT_SPEED / pc_band_get_frequency(band);
}

/* `second` is PC_BAND_L1 if there is no other. */
static PcPseudorange smooth(PcSmoother *smoother, const PcSatelliteSignals *signals, PcBand second,
                            double interval) {
  const PcSignal *a = &signals->bands[PC_BAND_L1];
  const PcSignal *b = &signals->bands[second];
  const bool paired = second != PC_BAND_L1;
  /* The ionosphere's delay goes as 1/f², so the difference of two bands gives that on L1. */
  const double share =
      paired ? 1 / (pow(pc_band_get_frequency(PC_BAND_L1) / pc_band_get_frequency(second), 2) - 1)
             : 0;
  const double by_codes = share * (b->code - a->code);
  PcPseudorange result = {signals->satellite, a->code, paired ? by_codes : NAN, 1};
  if (a->phase == 0 || b->phase == 0)
    return result;

  const double by_carriers = share * (get_carrier(a, PC_BAND_L1) - get_carrier(b, second));
  const double carrier = get_carrier(a, PC_BAND_L1) + 2 * by_carriers;
  const char kinds[] = {a->code_kind, a->phase_kind, b->code_kind, b->phase_kind, (char)second};
  Arc *arc = &smoother->arcs[pc_satellite_get_index(signals->satellite)];
  if (arc->epoch != smoother->epoch - 1 || a->slipped || b->slipped ||
      memcmp(arc->kinds, kinds, sizeof kinds) != 0 ||
      fabs(a->code - carrier - arc->range_offset) > MAX_CODE_JUMP ||
      fabs(by_codes - by_carriers - arc->ionosphere_offset) > 2 * MAX_CODE_JUMP ||
      fabs(by_carriers - arc->ionosphere) > MAX_IONOSPHERE_JUMP + MAX_IONOSPHERE_RATE * interval)
    *arc = (Arc){0};
  const double most = (paired ? WINDOW : ONE_FREQUENCY_WINDOW) / interval;
  arc->samples = (int)fmax(fmin(arc->samples + 1, most), 1);
  arc->epoch = smoother->epoch;
  memcpy(arc->kinds, kinds, sizeof kinds);
  arc->range_offset += (a->code - carrier - arc->range_offset) / arc->samples;
  arc->ionosphere_offset += (by_codes - by_carriers - arc->ionosphere_offset) / arc->samples;
  arc->ionosphere = by_carriers;
  return (PcPseudorange){signals->satellite, carrier + arc->range_offset,
                         paired ? by_carriers + arc->ionosphere_offset : NAN, arc->samples};
}

/* A band is of use only if the satellite says how much later it leaves than L1. */
static bool can_pair(const PcSatelliteSignals *signals, const PcBroadcast *broadcast, PcBand band) {
  return broadcast != NULL && band != PC_BAND_L1 && signals->bands[band].code != 0 &&
         !isnan(broadcast->pair_delays[band]);
}

/* The receiver delays each band differently, so a system's satellites must all use the same. */
static PcBand choose_band(const PcSignalEpoch *signals, const PcBroadcast *const broadcasts[],
                          PcSystem system) {
  PcBand best = PC_BAND_L1;
  int most = 0;
  for (PcBand band = 0; band < PC_BAND_COUNT; band++) {
    int count = 0;
    for (int i = 0; i < signals->count; i++)
      count += signals->satellites[i].satellite.system == system &&
               can_pair(&signals->satellites[i], broadcasts[i], band);
    /* A lead of one satellite is not worth starting every arc again. */
    if (count > most + (most > 0)) {
      most = count;
      best = band;
    }
  }
  return best;
}

void pc_smoother_add(PcSmoother *smoother, const PcSignalEpoch *signals, const GArray *broadcasts,
                     PcEpoch *epoch) {
  const double interval = pc_gps_time_since(signals->time, smoother->time);
  smoother->epoch++;
  smoother->time = epoch->time = signals->time;
  const PcBroadcast *chosen[PC_MAX_TRACKED] = {0};
  for (int i = 0; i < signals->count; i++)
    chosen[i] = pc_broadcasts_choose(broadcasts, signals->satellites[i].satellite, signals->time);
  const PcBand bands[] = {choose_band(signals, chosen, PC_SYSTEM_GPS),
                          choose_band(signals, chosen, PC_SYSTEM_GALILEO)};
  epoch->count = 0;
  for (int i = 0; i < signals->count; i++) {
    const PcSatelliteSignals *own = &signals->satellites[i];
    if (own->bands[PC_BAND_L1].code == 0)
      continue;
    const PcBand band = bands[own->satellite.system];
    const bool paired = can_pair(own, chosen[i], band);
    PcPseudorange range = smooth(smoother, own, paired ? band : PC_BAND_L1, interval);
    if (paired)
      range.ionosphere -= PC_LIGHT_SPEED * chosen[i]->pair_delays[band];
    /* To the millimetre, as in RINEX, so that a scene can hold them exactly. */
    range.range = round(1000 * range.range) / 1000;
    range.ionosphere = round(1000 * range.ionosphere) / 1000;
    epoch->ranges[epoch->count++] = range;
  }
}
