#include "formats/recording-text.h"

#include "base/error.h"
#include "base/key.h"

#define AT(member) offsetof(PcBroadcast, member)

/* An orbit's numbers, in the order of its line. They follow its health, t_oe, and t_oc − t_oe. */
static const size_t ORBIT_NUMBERS[] = {AT(accuracy),
                                       AT(clock[0]),
                                       AT(clock[1]),
                                       AT(clock[2]),
                                       AT(group_delay),
                                       AT(root_axis),
                                       AT(eccentricity),
                                       AT(mean_anomaly),
                                       AT(mean_motion_change),
                                       AT(perigee),
                                       AT(inclination),
                                       AT(inclination_rate),
                                       AT(node),
                                       AT(node_rate),
                                       AT(latitude_terms[0]),
                                       AT(latitude_terms[1]),
                                       AT(radius_terms[0]),
                                       AT(radius_terms[1]),
                                       AT(inclination_terms[0]),
                                       AT(inclination_terms[1])};

static const char ORBIT_COMMENT[] =
    "# Each orbit as it was broadcast, in metres, seconds and radians: t_oe; health; t_oc − t_oe,\n"
    "# accuracy, a_f0, a_f1, a_f2, group delay, √A, e, M₀, Δn, ω, i₀, di/dt, Ω₀, dΩ/dt, C_uc, "
    "C_us,\n"
    "# C_rc, C_rs, C_ic, C_is.\n";

static const char EPOCH_COMMENT[] = "# Each epoch, by the receiver's clock. For each satellite: "
                                    "its smoothed pseudorange in metres,\n"
                                    "# the number of epochs that were averaged, and the "
                                    "ionosphere's delay if two frequencies gave it.\n";

enum {
  ORBIT_LENGTH = G_N_ELEMENTS(ORBIT_NUMBERS)
};

/* Returns how many there are, or −1 if there are more than `most` or one is not finite. */
static int parse_numbers(const char *text, double *numbers, int most) {
  int count = 0;
  for (char *end = NULL; *(text += strspn(text, " \t")) != '\0'; text = end) {
    const double number = g_ascii_strtod(text, &end);
    if (count == most || end == text || !isfinite(number))
      return -1;
    numbers[count++] = number;
  }
  return count;
}

static bool parse_bounded(const char *text, double *numbers, int count, double bound,
                          GError **error) {
  if (parse_numbers(text, numbers, count) != count)
    return PC_REFUSE(error, "expected %d numbers", count);
  for (int i = 0; i < count; i++)
    if (fabs(numbers[i]) > bound)
      return PC_REFUSE(error, "number %d is too large", i + 1);
  return true;
}

static bool parse_orbit(PcRecording *recording, const char *name, const char *text,
                        GError **error) {
  static const char *const HEALTHS[] = {"unhealthy", "healthy", NULL};
  PcBroadcast broadcast = {.pair_delays = {NAN, NAN, NAN, NAN}};
  g_auto(GStrv) parts = g_strsplit(text, ";", 0);
  double numbers[1 + ORBIT_LENGTH];
  int health = 0;
  if (g_strv_length(parts) != 3)
    return PC_REFUSE(error, "expected a time, the health and the numbers, parted by semicolons");
  if (!pc_satellite_parse(name, &broadcast.satellite, error) ||
      !pc_gps_time_parse(g_strstrip(parts[0]), &broadcast.orbit_time, error) ||
      !pc_choice_parse(g_strstrip(parts[1]), HEALTHS, &health, error) ||
      !parse_bounded(parts[2], numbers, 1 + ORBIT_LENGTH, PC_SECONDS_IN_WEEK, error))
    return false;
  broadcast.healthy = health;
  broadcast.clock_time = pc_gps_time_add(broadcast.orbit_time, numbers[0]);
  for (int i = 0; i < ORBIT_LENGTH; i++)
    memcpy((char *)&broadcast + ORBIT_NUMBERS[i], &numbers[1 + i], sizeof(double));
  g_array_append_val(recording->navigation.broadcasts, broadcast);
  return pc_broadcast_is_plausible(&broadcast) ||
         PC_REFUSE(error, "these are not the orbit and clock of a navigation satellite");
}

/* In metres: the most that RINEX can write, with room for what is derived from it. */
static const double MAX_RANGE = 1e12;
static const double MAX_SAMPLES = 1e9;

static bool parse_range(char *text, PcEpoch *epoch, GError **error) {
  char *rest = text + strcspn(text, " \t");
  double numbers[3] = {0, 0, NAN};
  const int count = parse_numbers(rest, numbers, 3);
  *rest = '\0';
  PcSatellite satellite;
  if (!pc_satellite_parse(text, &satellite, error))
    return false;
  if (count < 2 || fabs(numbers[0]) > MAX_RANGE || numbers[1] < 1 || numbers[1] > MAX_SAMPLES ||
      fabs(numbers[2]) > MAX_RANGE)
    return PC_REFUSE(error, "%s needs a pseudorange, a count and perhaps a delay", text);
  for (int i = 0; i < epoch->count; i++)
    if (pc_satellite_get_index(epoch->ranges[i].satellite) == pc_satellite_get_index(satellite))
      return PC_REFUSE(error, "%s is repeated", text);
  epoch->ranges[epoch->count++] =
      (PcPseudorange){satellite, numbers[0], numbers[2], (int)numbers[1]};
  return true;
}

static bool parse_epoch(PcRecording *recording, const char *time, const char *text,
                        GError **error) {
  PcEpoch epoch = {0};
  if (!pc_gps_time_parse(time, &epoch.time, error))
    return false;
  const int count = pc_recording_count_epochs(recording);
  if (count > 0 && pc_gps_time_since(epoch.time, pc_recording_get_time(recording, count - 1)) <= 0)
    return PC_REFUSE(error, "this epoch is not later than the one before");
  g_auto(GStrv) ranges = g_strsplit(text, ",", 0);
  for (char **range = ranges; *range != NULL; range++)
    if (*g_strstrip(*range) != '\0' && !parse_range(*range, &epoch, error))
      return false;
  pc_recording_add_epoch(recording, &epoch);
  return true;
}

/* In metres from the Earth's centre. They take in any place that a fix can have. */
static const double MIN_RADIUS = 1e6;
static const double MAX_RADIUS = 1e8;

/* Well above any coefficient that is broadcast. */
static const double MAX_COEFFICIENT = 1e8;

static bool parse_entry(PcRecording *recording, const PcKeyEntry *entry, GError **error) {
  static const char *const KEYS[] = {"station", "surveyed", "mean",  "klobuchar",
                                     "galileo", "orbit",    "epoch", NULL};
  enum {
    STATION,
    SURVEYED,
    MEAN,
    KLOBUCHAR,
    GALILEO,
    ORBIT,
    EPOCH
  };
  g_autofree char *word = g_strndup(entry->key, strcspn(entry->key, " \t"));
  const char *rest = entry->key + strlen(word) + strspn(entry->key + strlen(word), " \t");
  g_autofree char *value = g_strndup(entry->value, strcspn(entry->value, "#"));
  PcIonosphere *ionosphere = &recording->navigation.ionosphere;
  int key = 0;
  if (!pc_choice_parse(word, KEYS, &key, error))
    return false;
  switch (key) {
  case STATION:
    g_free(recording->station);
    recording->station = g_strdup(entry->value);
    return true;
  case SURVEYED:
  case MEAN:
    recording->surveyed = key == SURVEYED;
    return parse_bounded(value, recording->position.at, 3, MAX_RADIUS, error);
  case KLOBUCHAR:
    ionosphere->has_klobuchar = true;
    return parse_bounded(value, ionosphere->klobuchar, 8, MAX_COEFFICIENT, error);
  case GALILEO:
    ionosphere->has_galileo = true;
    return parse_bounded(value, ionosphere->galileo, 3, MAX_COEFFICIENT, error);
  case ORBIT:
    return parse_orbit(recording, rest, value, error);
  default:
    return parse_epoch(recording, rest, value, error);
  }
}

PcRecording *pc_recording_parse(const PcKeyGroup *group, int *line, GError **error) {
  g_autoptr(PcRecording) recording = pc_recording_new();
  for (guint i = 0; i < group->entries->len; i++) {
    const PcKeyEntry *entry = &g_array_index(group->entries, PcKeyEntry, i);
    *line = entry->line;
    if (!parse_entry(recording, entry, error)) {
      g_prefix_error(error, "%s: ", entry->key);
      return NULL;
    }
  }
  *line = group->line;
  pc_broadcasts_sort(recording->navigation.broadcasts);
  const bool whole =
      (pc_recording_count_epochs(recording) > 0 ||
       PC_REFUSE(error, "a recording needs an epoch")) &&
      (pc_vec3_length(recording->position) > MIN_RADIUS ||
       PC_REFUSE(error, "a recording needs a place on the Earth, as “surveyed” or “mean”"));
  return whole ? g_steal_pointer(&recording) : NULL;
}

static void append_numbers(GString *text, const char *start, const double *numbers, int count) {
  g_string_append(text, start);
  for (int i = 0; i < count; i++)
    g_string_append_printf(text, " %s", pc_numeral_exact(numbers[i]).text);
  g_string_append_c(text, '\n');
}

static void append_orbit(const PcBroadcast *broadcast, GString *text) {
  double numbers[1 + ORBIT_LENGTH] = {
      pc_gps_time_since(broadcast->clock_time, broadcast->orbit_time)};
  for (int i = 0; i < ORBIT_LENGTH; i++)
    memcpy(&numbers[1 + i], (const char *)broadcast + ORBIT_NUMBERS[i], sizeof(double));
  g_string_append_printf(text, "orbit %s = %s; ", pc_satellite_get_name(broadcast->satellite).text,
                         pc_gps_time_print(broadcast->orbit_time).text);
  append_numbers(text, broadcast->healthy ? "healthy;" : "unhealthy;", numbers, 1 + ORBIT_LENGTH);
}

static void append_epoch(const PcEpoch *epoch, GString *text) {
  g_string_append_printf(text, "epoch %s =", pc_gps_time_print(epoch->time).text);
  for (int i = 0; i < epoch->count; i++) {
    const PcPseudorange *range = &epoch->ranges[i];
    g_string_append_printf(text, "%s %s %s %d", i > 0 ? "," : "",
                           pc_satellite_get_name(range->satellite).text,
                           pc_numeral_exact(range->range).text, range->samples);
    if (!isnan(range->ionosphere))
      g_string_append_printf(text, " %s", pc_numeral_exact(range->ionosphere).text);
  }
  g_string_append_c(text, '\n');
}

void pc_recording_append_text(const PcRecording *recording, GString *text) {
  const PcNavigation *navigation = &recording->navigation;
  g_string_append_printf(text, "station = %s\n", recording->station);
  append_numbers(text, recording->surveyed ? "surveyed =" : "mean =", recording->position.at, 3);
  if (navigation->ionosphere.has_klobuchar)
    append_numbers(text, "klobuchar =", navigation->ionosphere.klobuchar, 8);
  if (navigation->ionosphere.has_galileo)
    append_numbers(text, "galileo =", navigation->ionosphere.galileo, 3);
  g_string_append(text, ORBIT_COMMENT);
  for (guint i = 0; i < navigation->broadcasts->len; i++)
    append_orbit(&g_array_index(navigation->broadcasts, PcBroadcast, i), text);
  g_string_append(text, EPOCH_COMMENT);
  for (int i = 0; i < pc_recording_count_epochs(recording); i++) {
    PcEpoch epoch;
    pc_recording_get_epoch(recording, i, &epoch);
    append_epoch(&epoch, text);
  }
}
