#include "spacetime/satellite.h"

#include "base/angle.h"
#include "base/error.h"
#include "spacetime/geodetic.h"

static const struct {
  const char *label;
  char letter;
  double gravity;          /* the GM that its orbits are fitted with, in m³/s² */
  double before, after;    /* for how long a broadcast holds on each side of its t_oe */
  double early_preference; /* how many seconds after t_oe are as bad as one before it */
} SYSTEMS[] = {
    /* GPS fits four hours round t_oe. Galileo fits from t_oe on, and is soon poor before it. */
    [PC_SYSTEM_GPS] = {"GPS", 'G', 3.986005e14, 7260, 7260, 1},
    [PC_SYSTEM_GALILEO] = {"Galileo", 'E', 3.986004418e14, 1800, 14400, 8},
};

const char *pc_system_get_label(PcSystem system) {
  return SYSTEMS[system].label;
}

PcSatelliteCode pc_satellite_get_name(PcSatellite satellite) {
  return (PcSatelliteCode){{SYSTEMS[satellite.system].letter, (char)('0' + satellite.number / 10),
                            (char)('0' + satellite.number % 10)}};
}

bool pc_satellite_parse(const char *name, PcSatellite *satellite, GError **error) {
  guint64 number = 0;
  for (PcSystem system = 0; system < PC_SYSTEM_COUNT; system++) {
    if (g_ascii_toupper(*name) == SYSTEMS[system].letter &&
        g_ascii_string_to_unsigned(name + 1, 10, 1, PC_MAX_SATELLITE_NUMBER, &number, NULL)) {
      *satellite = (PcSatellite){system, (int)number};
      return true;
    }
  }
  return PC_REFUSE(error, "“%s” is not a satellite such as G05 or E13", name);
}

/* GPS time at the start of 2000, from which angle.h counts dates. */
static const gint64 START_OF_2000 = 630720000;
static const gint64 LAST_SECOND = 253086335999; /* of the year 9999, where dates end */

/* RINEX gives times to 0.1 µs. */
static const double TICKS_PER_SECOND = 1e7;

PcGpsTime pc_gps_time_add(PcGpsTime time, double seconds) {
  const double ticks = round((time.fraction + seconds) * TICKS_PER_SECOND);
  const double whole = floor(ticks / TICKS_PER_SECOND);
  return (PcGpsTime){time.seconds + (gint64)whole,
                     (ticks - whole * TICKS_PER_SECOND) / TICKS_PER_SECOND};
}

PcNumeral pc_gps_time_print(PcGpsTime time) {
  time = pc_gps_time_add(time, 0);
  PcNumeral numeral = pc_date_print((double)(MIN(time.seconds, LAST_SECOND) - START_OF_2000));
  if (strchr(numeral.text, ':') == NULL)
    g_strlcat(numeral.text, " 00:00:00", sizeof numeral.text);
  char *end = numeral.text + strlen(numeral.text);
  end += g_snprintf(end, sizeof ".0000000", ".%07d", (int)lround(time.fraction * TICKS_PER_SECOND));
  while (end[-1] == '0')
    end--;
  end[end[-1] == '.' ? -1 : 0] = '\0';
  return numeral;
}

bool pc_gps_time_parse(const char *text, PcGpsTime *time, GError **error) {
  const char *decimals = text + strcspn(text, ".");
  g_autofree char *whole = g_strndup(text, decimals - text);
  double seconds = 0;
  if (!pc_date_parse(whole, &seconds, error))
    return false;
  const bool plain = *decimals == '\0' || decimals[1 + strspn(decimals + 1, "0123456789")] == '\0';
  *time = pc_gps_time_add((PcGpsTime){(gint64)floor(seconds) + START_OF_2000},
                          plain ? g_ascii_strtod(decimals, NULL) : 0);
  return (plain && time->seconds >= 0 && time->seconds <= LAST_SECOND) ||
         PC_REFUSE(error, "“%s” is not a GPS time such as 2024-05-03 12:00:30", text);
}

int pc_gps_time_get_day_of_year(PcGpsTime time) {
  GDate date;
  g_date_clear(&date, 1);
  g_date_set_dmy(&date, 6, G_DATE_JANUARY, 1980);
  g_date_add_days(&date, (guint)(MAX(time.seconds, 0) / (gint64)PC_DAY));
  return (int)g_date_get_day_of_year(&date);
}

/* From the mean anomaly, Newton's method takes fewer steps than this for any e below a half. */
static const int KEPLER_ITERATIONS = 8;
static const double KEPLER_GOAL = 1e-8; /* the next step would be its square */

static double solve_kepler(double mean_anomaly, double eccentricity) {
  double anomaly = mean_anomaly;
  double step = INFINITY;
  for (int i = 0; i < KEPLER_ITERATIONS && fabs(step) > KEPLER_GOAL; i++) {
    step =
        (anomaly - eccentricity * sin(anomaly) - mean_anomaly) / (1 - eccentricity * cos(anomaly));
    anomaly -= step;
  }
  return anomaly;
}

/* The Earth's bulge disturbs an orbit twice in each turn. */
static double sum_harmonics(const double terms[2], double latitude) {
  return terms[0] * cos(2 * latitude) + terms[1] * sin(2 * latitude);
}

PcSatelliteState pc_broadcast_evaluate(const PcBroadcast *broadcast, PcGpsTime time,
                                       double seconds) {
  const PcBroadcast *b = broadcast;
  const double root_gravity = sqrt(SYSTEMS[b->satellite.system].gravity);
  const double age = pc_gps_time_since(time, b->orbit_time) + seconds;
  const double e = b->eccentricity;
  const double axis = b->root_axis * b->root_axis;
  const double motion = root_gravity / (axis * b->root_axis) + b->mean_motion_change;
  const double anomaly = solve_kepler(b->mean_anomaly + motion * age, e);

  /* The argument of latitude is the angle along the orbit from where it crosses the equator. */
  const double plain = atan2(sqrt(1 - e * e) * sin(anomaly), cos(anomaly) - e) + b->perigee;
  const double latitude = plain + sum_harmonics(b->latitude_terms, plain);
  const double radius = axis * (1 - e * cos(anomaly)) + sum_harmonics(b->radius_terms, plain);
  const double inclination =
      b->inclination + b->inclination_rate * age + sum_harmonics(b->inclination_terms, plain);
  const double in_week =
      (double)(b->orbit_time.seconds % PC_SECONDS_IN_WEEK) + b->orbit_time.fraction;
  const double node = b->node + b->node_rate * age - PC_EARTH_ROTATION * (in_week + age);
  const PcVec3 from_node =
      pc_vec3(cos(latitude), sin(latitude) * cos(inclination), sin(latitude) * sin(inclination));

  const double clock_age = pc_gps_time_since(time, b->clock_time) + seconds;
  return (PcSatelliteState){
      pc_turn_about_z(pc_vec3_scale(from_node, radius), node),
      b->clock[0] + clock_age * (b->clock[1] + clock_age * b->clock[2]) - b->group_delay,
      -2 * root_gravity * b->root_axis * e * sin(anomaly) / (PC_LIGHT_SPEED * PC_LIGHT_SPEED)};
}

/* Each bound is well beyond what the satellites' messages can hold. */
bool pc_broadcast_is_plausible(const PcBroadcast *broadcast) {
  const PcBroadcast *b = broadcast;
  const double bounded[][2] = {{b->root_axis - 5500, 1500},
                               {b->eccentricity - 0.25, 0.25},
                               {b->clock[0], 0.1},
                               {b->clock[1], 1e-6},
                               {b->clock[2], 1e-9},
                               {b->group_delay, 1e-6},
                               {b->mean_anomaly, 10},
                               {b->perigee, 10},
                               {b->inclination, 10},
                               {b->node, 10},
                               {b->mean_motion_change, 1e-5},
                               {b->inclination_rate, 1e-5},
                               {b->node_rate, 1e-5},
                               {hypot(b->latitude_terms[0], b->latitude_terms[1]), 1e-2},
                               {hypot(b->inclination_terms[0], b->inclination_terms[1]), 1e-2},
                               {hypot(b->radius_terms[0], b->radius_terms[1]), 1e5},
                               {b->accuracy, 1e5},
                               {pc_gps_time_since(b->clock_time, b->orbit_time), PC_DAY}};
  for (size_t i = 0; i < G_N_ELEMENTS(bounded); i++)
    if (!(fabs(bounded[i][0]) <= bounded[i][1]))
      return false;
  return true;
}

static int compare(const PcBroadcast *broadcast, PcSatellite satellite, gint64 seconds) {
  const int order =
      pc_satellite_get_index(broadcast->satellite) - pc_satellite_get_index(satellite);
  return order != 0 ? order
                    : (broadcast->orbit_time.seconds > seconds) -
                          (broadcast->orbit_time.seconds < seconds);
}

/* Of Galileo's two messages for one time, the one that also has E5b's delay comes first. */
static int in_order(const void *a, const void *b) {
  const PcBroadcast *first = a;
  const PcBroadcast *second = b;
  const int order = compare(first, second->satellite, second->orbit_time.seconds);
  return order != 0 ? order
                    : (isnan(first->pair_delays[PC_BAND_E5B]) != 0) -
                          (isnan(second->pair_delays[PC_BAND_E5B]) != 0);
}

void pc_broadcasts_sort(GArray *broadcasts) {
  g_array_sort(broadcasts, in_order);
}

const PcBroadcast *pc_broadcasts_choose(const GArray *broadcasts, PcSatellite satellite,
                                        PcGpsTime time) {
  const PcBroadcast *all = (const PcBroadcast *)(const void *)broadcasts->data;
  const gint64 earliest = time.seconds - (gint64)SYSTEMS[satellite.system].after;
  const gint64 latest = time.seconds + (gint64)SYSTEMS[satellite.system].before;
  guint low = 0;
  for (guint high = broadcasts->len; low < high;) {
    const guint middle = (low + high) / 2;
    if (compare(&all[middle], satellite, earliest) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  const PcBroadcast *best = NULL;
  double least = INFINITY;
  for (guint i = low; i < broadcasts->len && compare(&all[i], satellite, latest) <= 0; i++) {
    const double age = pc_gps_time_since(time, all[i].orbit_time);
    const double cost = age >= 0 ? age : -age * SYSTEMS[satellite.system].early_preference;
    if (cost < least) {
      least = cost;
      best = &all[i];
    }
  }
  return best;
}
