#include "formats/pulsar-file.h"

#include "base/error.h"
#include "formats/pulsar-record.h"

#include <erfam.h>

const char *const PC_PULSAR_KEYS[FIELD_COUNT][2] = {[NAME] = {"PSR"},
                                                    [J_NAME] = {"PSRJ"},
                                                    [B_NAME] = {"PSRB"},
                                                    [ASCENSION] = {"RAJ", "RA"},
                                                    [DECLINATION] = {"DECJ", "DEC"},
                                                    [LONGITUDE] = {"ELONG", "LAMBDA"},
                                                    [LATITUDE] = {"ELAT", "BETA"},
                                                    [OBLIQUITY] = {"ECL"},
                                                    [EQUINOX] = {"COORD"},
                                                    [ASCENSION_MOTION] = {"PMRA"},
                                                    [DECLINATION_MOTION] = {"PMDEC"},
                                                    [LONGITUDE_MOTION] = {"PMELONG", "PMLAMBDA"},
                                                    [LATITUDE_MOTION] = {"PMELAT", "PMBETA"},
                                                    [POSITION_EPOCH] = {"POSEPOCH"},
                                                    [PERIOD_EPOCH] = {"PEPOCH"},
                                                    [FREQUENCY] = {"F0", "F"},
                                                    [PERIOD] = {"P0", "P"},
                                                    [TIME_SCALE] = {"UNITS"},
                                                    [MODEL_VERSION] = {"EPHVER"},
                                                    [PARALLAX] = {"PX"},
                                                    [DISTANCE] = {"DIST_A"},
                                                    [DISTANCE_BY_DM] = {"DIST_DM"},
                                                    [MIN_DISTANCE] = {"DIST_AMN"},
                                                    [MAX_DISTANCE] = {"DIST_AMX"}};

/* Fortran writes its exponents with D. */
bool pc_pulsar_record_read_number(const Record *record, Field field, double *number,
                                  GError **error) {
  if (!has(record, field))
    return true;
  const Entry *entry = turn_to(record, field);
  g_autofree char *text = g_strdelimit(g_strdup(entry->value), "Dd", 'e');
  if (pc_quantity_parse(text, PC_DIMENSION_NONE, 1, number, error))
    return true;
  g_prefix_error(error, "%s: ", entry->key);
  return false;
}

/* Barycentric Coordinate Time (TCB) runs faster than the scene's TDB, by 1.55e-8. It is the usual
 * scale of tempo2, whose models have EPHVER 5. */
static bool read_second(const Record *record, double *second, GError **error) {
  static const char *const SCALES[] = {"TDB", "TCB", "SI", NULL};
  double version = 0;
  if (!pc_pulsar_record_read_number(record, MODEL_VERSION, &version, error))
    return false;
  int scale = version >= 5;
  if (has(record, TIME_SCALE) &&
      !pc_choice_parse(turn_to(record, TIME_SCALE)->value, SCALES, &scale, error)) {
    g_prefix_error(error, "UNITS: ");
    return false;
  }
  *second = scale > 0 ? 1 - ERFA_ELB : 1;
  return true;
}

static bool read_period(const Record *record, PcCatalogueEntry *pulsar, GError **error) {
  const Field field = has(record, FREQUENCY) ? FREQUENCY : PERIOD;
  double value = 0;
  double second = 1;
  if (!read_second(record, &second, error) ||
      !pc_pulsar_record_read_number(record, field, &value, error))
    return false;
  if (has(record, field) && !(value > 1 / PC_LARGEST_QUANTITY))
    return PC_REFUSE(error, "%s must be positive", record->entries[field].key);
  pulsar->period = field == FREQUENCY ? second / value : second * value;
  return true;
}

/* In a timing model the error may follow a 0 or a 1, which says whether the value was fitted. In
 * the catalogue, "3.04 5" is 3.04 ± 0.05. */
static double error_of(const Record *record, Field field) {
  const Entry *entry = &record->entries[field];
  if (!record->of_catalogue) {
    const bool flagged = strlen(entry->after[0]) == 1 && strchr("01", *entry->after[0]) != NULL;
    g_autofree char *text =
        g_strdelimit(g_strdelimit(g_strdup(entry->after[flagged]), "Dd", 'e'), ",", '.');
    return g_ascii_strtod(text, NULL);
  }
  const char *point = strchr(entry->value, '.');
  const char *exponent = strpbrk(entry->value, "eEdD");
  const double decimals = point != NULL ? (double)strspn(point + 1, "0123456789") : 0;
  return g_ascii_strtod(entry->after[0], NULL) *
         pow(10, (exponent != NULL ? g_ascii_strtod(exponent + 1, NULL) : 0) - decimals);
}

static bool read_distance(const Record *record, PcCatalogueEntry *pulsar, GError **error) {
  double values[FIELD_COUNT] = {0};
  for (Field field = PARALLAX; field <= MAX_DISTANCE; field++)
    if (!pc_pulsar_record_read_number(record, field, &values[field], error))
      return false;
  double kiloparsecs = values[DISTANCE_BY_DM];
  if (has(record, MIN_DISTANCE) && has(record, MAX_DISTANCE))
    kiloparsecs = has(record, DISTANCE_BY_DM)
                      ? CLAMP(kiloparsecs, values[MIN_DISTANCE], values[MAX_DISTANCE])
                      : (values[MIN_DISTANCE] + values[MAX_DISTANCE]) / 2;
  if (values[PARALLAX] > 0 && values[PARALLAX] > 3 * (1 + 1e-12) * error_of(record, PARALLAX))
    kiloparsecs = 1 / values[PARALLAX];
  if (values[DISTANCE] > 0)
    kiloparsecs = values[DISTANCE];
  if (kiloparsecs >= 5e-4 && kiloparsecs < 1e9)
    pulsar->distance =
        g_ascii_strtod(pc_numeral_rounded(kiloparsecs, 12).text, NULL) * pc_unit_find("kpc").size;
  return true;
}

/* A J name has four digits of declination, and a B name two or three. */
static char *dup_name(const Record *record, Field field) {
  const char *name = record->entries[field].value;
  const bool bare = strspn(name, "0123456789") == 4 && (name[4] == '+' || name[4] == '-');
  return g_strdelimit(g_strconcat(!bare                                                   ? ""
                                  : strspn(name + 5, "0123456789") < 4 && field != J_NAME ? "B"
                                                                                          : "J",
                                  name, NULL),
                      "[]", '_');
}

static bool finish_record(const Record *record, GArray *catalogue, GError **error) {
  const Field name = has(record, J_NAME) ? J_NAME : has(record, NAME) ? NAME : B_NAME;
  PcCatalogueEntry pulsar = {0};
  *record->blamed = record->first_line;
  if (!has(record, name))
    return PC_REFUSE(
        error, "the pulsar has no name under PSR, PSRJ or PSRB; is this a .par file or psrcat.db?");
  if (!pc_pulsar_record_read_place(record, &pulsar, error) ||
      !read_period(record, &pulsar, error) || !read_distance(record, &pulsar, error))
    return false;
  pulsar.name = dup_name(record, name);
  pulsar.alias = name != B_NAME && has(record, B_NAME) ? dup_name(record, B_NAME) : NULL;
  g_array_append_val(catalogue, pulsar);
  return true;
}

/* Cuts the next word out of the line. A comment ends the line. */
static char *take_word(char **cursor) {
  char *word = *cursor;
  while (*word == ' ' || (g_ascii_iscntrl(*word) && *word != '\0'))
    word++;
  char *end = word;
  while (*end != ' ' && *end != '#' && !g_ascii_iscntrl(*end))
    end++;
  *cursor = *end == '\0' || *end == '#' ? end : end + 1;
  *end = '\0';
  return word;
}

/* Of a repeated key the last counts. A C alone starts a comment, and so is just an unknown key. */
static bool read_line(char *text, int line, Record *record, GError **error) {
  const char *key = take_word(&text);
  for (int n = 0; n < 2 * FIELD_COUNT; n++) {
    if (PC_PULSAR_KEYS[n / 2][n % 2] == NULL ||
        g_ascii_strcasecmp(key, PC_PULSAR_KEYS[n / 2][n % 2]) != 0)
      continue;
    Entry *entry = &record->entries[n / 2];
    *entry = (Entry){line, key, take_word(&text)};
    for (int i = 0; i < 2; i++)
      entry->after[i] = take_word(&text);
    *record->blamed = line;
    if (*entry->value == '\0')
      return PC_REFUSE(error, "%s has no value", key);
    if (record->first_line == 0)
      record->first_line = line;
  }
  return true;
}

bool pc_pulsar_file_parse(const char *text, GArray *catalogue, int *line, GError **error) {
  const Record empty = {.of_catalogue = strstr(text, "\n@") != NULL, line};
  const guint before = catalogue->len;
  g_autofree char *copy = g_strdup(text);
  Record record = empty;
  char *next = copy;
  for (int number = 1; next != NULL; number++) {
    char *start = next;
    next = strchr(start, '\n');
    if (next != NULL)
      *next++ = '\0';
    g_strchug(start);
    const bool ends = *start == '@';
    if (!read_line(start, number, &record, error))
      return false;
    if ((ends || next == NULL) && record.first_line > 0) {
      if (!finish_record(&record, catalogue, error))
        return false;
      record = empty;
    }
  }
  *line = 1;
  return catalogue->len > before ||
         PC_REFUSE(error, "there is no pulsar in this file; it should be a .par file or psrcat.db");
}
