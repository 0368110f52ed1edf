#include "formats/rinex/ephemeris.h"

#include "base/i18n.h"

#include <math.h>

/* The places of the numbers in a record. */
// clang-format off
enum {
             AF0,          AF1,       AF2,
  ISSUE,     CRS,          DELTA_N,   M0,
  CUC,       ECCENTRICITY, CUS,       ROOT_A,
  TOE,       CIC,          NODE,      CIS,
  I0,        CRC,          PERIGEE,   NODE_RATE,
  I_RATE,    SOURCES,      WEEK,      SPARE,
  ACCURACY,  HEALTH,       DELAY,     E5B_DELAY
};
// clang-format on

/* The bits of Galileo's SOURCES: the message, and the signal that its clock pairs with E1. */
enum {
  FROM_FNAV = 1 << 1,
  CLOCK_FOR_E5A = 1 << 8,
  CLOCK_FOR_E5B = 1 << 9
};

/* Each is well beyond what the message's bits can hold, so only a damaged record passes it. */
#define MAX_ANGLE 10.0      /* rad */
#define MAX_RATE 1e-5       /* rad/s */
#define MAX_ANGLE_TERM 1e-3 /* rad */
#define MAX_RADIUS_TERM 1e4 /* m */
#define MAX_DELAY 1e-6      /* s */

/* GPS's figure, in metres, for a satellite that promises nothing. */
#define MAX_ACCURACY 8192.0

typedef struct {
  int place;
  const char *symbol;
  double low, high;
} Range;

static const Range shared_ranges[] = {
    {AF0, "a_f0", -0.1, 0.1},
    {AF1, "a_f1", -1e-6, 1e-6},
    {AF2, "a_f2", -1e-9, 1e-9},
    {ROOT_A, "√A", 4000, 7000},                    /* 5154 for GPS, and 5441 for Galileo */
    {ECCENTRICITY, "e", 0, 0.5 - DBL_EPSILON / 4}, /* the last double below ½ */
    {TOE, "t_oe", 0, PC_SECONDS_IN_WEEK},
    {M0, "M₀", -MAX_ANGLE, MAX_ANGLE},
    {NODE, "Ω₀", -MAX_ANGLE, MAX_ANGLE},
    {I0, "i₀", -MAX_ANGLE, MAX_ANGLE},
    {PERIGEE, "ω", -MAX_ANGLE, MAX_ANGLE},
    {DELTA_N, "Δn", -MAX_RATE, MAX_RATE},
    {NODE_RATE, "OMEGA DOT", -MAX_RATE, MAX_RATE},
    {I_RATE, "IDOT", -MAX_RATE, MAX_RATE},
    {CUC, "C_uc", -MAX_ANGLE_TERM, MAX_ANGLE_TERM},
    {CUS, "C_us", -MAX_ANGLE_TERM, MAX_ANGLE_TERM},
    {CIC, "C_ic", -MAX_ANGLE_TERM, MAX_ANGLE_TERM},
    {CIS, "C_is", -MAX_ANGLE_TERM, MAX_ANGLE_TERM},
    {CRC, "C_rc", -MAX_RADIUS_TERM, MAX_RADIUS_TERM},
    {CRS, "C_rs", -MAX_RADIUS_TERM, MAX_RADIUS_TERM},
    {ACCURACY, N_("accuracy"), -DBL_MAX, DBL_MAX},
    {HEALTH, N_("health"), -DBL_MAX, DBL_MAX},
    {DELAY, N_("group delay"), -MAX_DELAY, MAX_DELAY},
};

static const Range galileo_ranges[] = {
    {SOURCES, N_("data source"), 0, G_MAXUINT16},
    {E5B_DELAY, N_("group delay"), -MAX_DELAY, MAX_DELAY},
};

static const char *find_fault(const double *numbers, const Range *ranges, size_t count) {
  for (const Range *range = ranges; range < ranges + count; range++)
    if (!(numbers[range->place] >= range->low && numbers[range->place] <= range->high))
      return _(range->symbol);
  return NULL;
}

/* t_oe counts from the start of a week. Files number that week in several ways, but t_oe is always
 * within hours of t_oc, which has a full date. */
static PcGpsTime place_in_week(double seconds, PcGpsTime near) {
  const gint64 week = llround(((double)near.seconds - seconds) / PC_SECONDS_IN_WEEK);
  return (PcGpsTime){week * PC_SECONDS_IN_WEEK + (gint64)seconds, seconds - floor(seconds)};
}

static void fill_galileo(const double *numbers, bool is_fnav, PcBroadcast *broadcast) {
  const int sources = (int)numbers[SOURCES], clock = sources & (CLOCK_FOR_E5A | CLOCK_FOR_E5B);
  const bool from_fnav = is_fnav || (sources & FROM_FNAV) != 0;
  /* Where the bits do not say, the message does: F/NAV is sent on E5a, and I/NAV on E5b. */
  const bool for_e5a = clock == CLOCK_FOR_E5A || (clock != CLOCK_FOR_E5B && from_fnav);
  broadcast->pair_delays[PC_BAND_L5] = numbers[DELAY];
  broadcast->pair_delays[PC_BAND_E5B] = from_fnav && for_e5a ? NAN : numbers[E5B_DELAY];
  broadcast->group_delay = for_e5a ? numbers[DELAY] : numbers[E5B_DELAY];
  /* A negative accuracy means that none can be predicted, which is a warning not to use it. */
  broadcast->healthy = broadcast->healthy && numbers[ACCURACY] >= 0;
}

const char *pc_rinex_fill_broadcast(const double numbers[PC_EPHEMERIS_NUMBERS], bool is_fnav,
                                    PcBroadcast *broadcast) {
  const bool is_galileo = broadcast->satellite.system == PC_SYSTEM_GALILEO;
  const char *fault = find_fault(numbers, shared_ranges, G_N_ELEMENTS(shared_ranges));
  if (fault == NULL && is_galileo)
    fault = find_fault(numbers, galileo_ranges, G_N_ELEMENTS(galileo_ranges));
  if (fault != NULL)
    return fault;

  *broadcast = (PcBroadcast){
      .satellite = broadcast->satellite,
      .healthy = numbers[HEALTH] == 0,
      .accuracy = CLAMP(numbers[ACCURACY], 0, MAX_ACCURACY),
      .clock_time = broadcast->clock_time,
      .clock = {numbers[AF0], numbers[AF1], numbers[AF2]},
      .orbit_time = place_in_week(numbers[TOE], broadcast->clock_time),
      .root_axis = numbers[ROOT_A],
      .eccentricity = numbers[ECCENTRICITY],
      .mean_anomaly = numbers[M0],
      .mean_motion_change = numbers[DELTA_N],
      .perigee = numbers[PERIGEE],
      .inclination = numbers[I0],
      .inclination_rate = numbers[I_RATE],
      .node = numbers[NODE],
      .node_rate = numbers[NODE_RATE],
      .latitude_terms = {numbers[CUC], numbers[CUS]},
      .radius_terms = {numbers[CRC], numbers[CRS]},
      .inclination_terms = {numbers[CIC], numbers[CIS]},
  };
  for (PcBand band = 0; band < PC_BAND_COUNT; band++)
    broadcast->pair_delays[band] = NAN;
  if (is_galileo)
    fill_galileo(numbers, is_fnav, broadcast);
  else
    broadcast->group_delay = broadcast->pair_delays[PC_BAND_L2] = numbers[DELAY];
  return NULL;
}
