/* A pulsar's place on the sky, from any of the three sets of axes that its files use. */
#include "formats/pulsar-record.h"

#include "base/angle.h"
#include "base/error.h"

#include <erfa.h>
#include <erfam.h>

/* Of the ecliptic, in seconds of arc. The first is the usual. */
static const struct {
  const char *name;
  double seconds;
} OBLIQUITIES[] = {{"IERS2010", 84381.406}, {"IAU2005", 84381.406},  {"DEFAULT", 84381.406},
                   {"IAU1976", 84381.448},  {"IERS1992", 84381.412}, {"DE403", 84381.412},
                   {"IERS2003", 84381.4059}};

/* How a file's axes lie to those of J2000. All is 0 if they are the same. */
typedef struct {
  double obliquity; /* of ecliptic ones, in radians */
  double besselian; /* for those of B1950, the year in which the place was measured */
} Axes;

static PcVec3 to_j2000(Axes axes, PcVec3 direction) {
  if (axes.besselian != 0) {
    double longitude = 0;
    double latitude = 0;
    eraC2s(direction.at, &longitude, &latitude);
    eraFk45z(longitude, latitude, axes.besselian, &longitude, &latitude);
    eraS2c(longitude, latitude, direction.at);
  }
  /* The ecliptic's axes are the equator's, turned about x by the obliquity. This turns them back.
   */
  double rotation[3][3];
  eraIr(rotation);
  eraRx(-axes.obliquity, rotation);
  eraRxp(rotation, direction.at, direction.at);
  return direction;
}

static PcVec3 from_j2000_to_ecliptic(double obliquity, PcVec3 direction) {
  return to_j2000((Axes){-obliquity}, direction);
}

static bool read_obliquity(const Record *record, double *obliquity, GError **error) {
  size_t convention = 0;
  while (has(record, OBLIQUITY) &&
         g_ascii_strcasecmp(turn_to(record, OBLIQUITY)->value, OBLIQUITIES[convention].name) != 0)
    if (++convention == G_N_ELEMENTS(OBLIQUITIES))
      return PC_REFUSE(error, "ECL: the obliquity “%s” is not known",
                       record->entries[OBLIQUITY].value);
  *obliquity = OBLIQUITIES[convention].seconds * ERFA_DAS2R;
  return true;
}

/* How many digits an angle without colons has before its point; 0 for any other. */
static size_t count_packed_digits(const char *text) {
  text += *text == '+' || *text == '-';
  const size_t digits = strspn(text, "0123456789");
  return text[digits + strspn(text + digits, ".0123456789")] == '\0' ? digits : 0;
}

/* TEMPO may leave out the colons, as in hhmmss.s, and then the leading zeros too. No angle in hours
 * or degrees has five digits, so one such shows that the file does this. */
static bool is_packed(const Record *record) {
  return MAX(count_packed_digits(record->entries[ASCENSION].value),
             count_packed_digits(record->entries[DECLINATION].value)) >= 5;
}

static char *dup_unpacked(const char *text) {
  const int sign = *text == '+' || *text == '-';
  const int digits = (int)count_packed_digits(text);
  GString *angle = g_string_new(text);
  for (int i = digits; i < 6; i++)
    g_string_insert_c(angle, sign, '0');
  g_string_insert_c(angle, sign + MAX(digits, 6) - 2, ':');
  return g_string_free(g_string_insert_c(angle, sign + MAX(digits, 6) - 4, ':'), FALSE);
}

static bool read_angle(const Record *record, Field field, double *seconds, GError **error) {
  const Entry *entry = turn_to(record, field);
  const size_t digits = count_packed_digits(entry->value);
  const bool packed = digits > 0 && is_packed(record);
  if (!packed && digits > 2 && fabs(g_ascii_strtod(entry->value, NULL)) < 100)
    return PC_REFUSE(error,
                     "%s: “%s” could be a whole angle, or its minutes and seconds; use colons",
                     entry->key, entry->value);
  g_autofree char *text = packed ? dup_unpacked(entry->value) : g_strdup(entry->value);
  if (pc_angle_parse(text, field == ASCENSION ? PC_ANGLE_ASCENSION : PC_ANGLE_DECLINATION, seconds,
                     error))
    return true;
  g_prefix_error(error, "%s: ", entry->key);
  if (field == ASCENSION && strchr(text, ':') == NULL && g_ascii_strtod(text, NULL) > 24)
    g_prefix_error(
        error, _("degrees stand where h:m:s should (ecliptic ones belong under ELONG and ELAT); "));
  return false;
}

static bool read_ecliptic(const Record *record, PcCatalogueEntry *pulsar, GError **error) {
  Axes axes = {0};
  double longitude = 0;
  double latitude = 0;
  if (!read_obliquity(record, &axes.obliquity, error) ||
      !pc_pulsar_record_read_number(record, LONGITUDE, &longitude, error) ||
      !pc_pulsar_record_read_number(record, LATITUDE, &latitude, error))
    return false;
  if (fabs(latitude) > 90)
    return PC_REFUSE(error, "%s: a latitude runs from −90 to 90 degrees",
                     record->entries[LATITUDE].key);
  PcVec3 direction;
  eraS2c(longitude * ERFA_DD2R, latitude * ERFA_DD2R, direction.at);
  pc_angles_from_direction(to_j2000(axes, direction), &pulsar->ascension, &pulsar->declination);
  return true;
}

static bool read_direction(const Record *record, PcCatalogueEntry *pulsar, GError **error) {
  if (has(record, ASCENSION) && has(record, DECLINATION))
    return read_angle(record, ASCENSION, &pulsar->ascension, error) &&
           read_angle(record, DECLINATION, &pulsar->declination, error);
  if (has(record, LONGITUDE) && has(record, LATITUDE))
    return read_ecliptic(record, pulsar, error);
  for (Field field = ASCENSION; field <= LATITUDE; field++)
    if (has(record, field))
      return PC_REFUSE(error, "%s is given without %s", turn_to(record, field)->key,
                       PC_PULSAR_KEYS[ASCENSION + ((field - ASCENSION) ^ 1)][0]);
  return PC_REFUSE(error, "the pulsar has no position: neither RAJ and DECJ, nor ELONG and ELAT");
}

/* In radians: short enough to be straight, and long enough to keep nine digits. */
static const double MOTION_STEP = 1e-6;

/* Turns a proper motion at a direction, both on these axes, into one on those of J2000. */
static void turn_motion(Axes axes, PcVec3 direction, double motion[2]) {
  const double size = hypot(motion[0], motion[1]);
  if (size == 0)
    return;
  PcVec3 before[3];
  PcVec3 after[3];
  pc_vec3_basis(direction, before);
  pc_vec3_basis(to_j2000(axes, direction), after);
  const PcVec3 step = pc_vec3_scale(
      pc_vec3_along(pc_vec3_scale(before[1], motion[0]), before[2], motion[1]), MOTION_STEP / size);
  const PcVec3 turned = pc_vec3_sub(to_j2000(axes, pc_vec3_add(direction, step)),
                                    to_j2000(axes, pc_vec3_sub(direction, step)));
  for (int i = 0; i < 2; i++)
    motion[i] =
        pc_round_to_step(size * pc_vec3_dot(turned, after[1 + i]) / (2 * MOTION_STEP), 1e-6);
}

/* The Modified Julian Dates of 1900 and 2100. */
static const double MIN_MJD = 15020;
static const double MAX_MJD = 88069;

/* A place is for POSEPOCH, or else for the period's epoch. Leaves the date alone without either. */
static bool read_epoch(const Record *record, double *mjd, GError **error) {
  const Field field = has(record, POSITION_EPOCH) ? POSITION_EPOCH : PERIOD_EPOCH;
  if (!pc_pulsar_record_read_number(record, field, mjd, error))
    return false;
  if (*mjd > ERFA_DJM0) /* TEMPO takes a full Julian date too */
    *mjd -= ERFA_DJM0;
  return !has(record, field) || (*mjd >= MIN_MJD && *mjd <= MAX_MJD) ||
         PC_REFUSE(error, "%s must be a Modified Julian Date between 1900 and 2100",
                   record->entries[field].key);
}

static bool read_motion(const Record *record, PcCatalogueEntry *pulsar, GError **error) {
  const bool equatorial = has(record, ASCENSION_MOTION) || has(record, DECLINATION_MOTION);
  double *motion = pulsar->proper_motion;
  if (!pc_pulsar_record_read_number(record, equatorial ? ASCENSION_MOTION : LONGITUDE_MOTION,
                                    &motion[0], error) ||
      !pc_pulsar_record_read_number(record, equatorial ? DECLINATION_MOTION : LATITUDE_MOTION,
                                    &motion[1], error))
    return false;
  if (hypot(motion[0], motion[1]) > PC_MAX_PROPER_MOTION)
    return PC_REFUSE(error, "the proper motion is above 100,000 milliarcseconds a year");
  if (motion[0] == 0 && motion[1] == 0)
    return true;
  double mjd = NAN;
  Axes axes = {0};
  if (!read_epoch(record, &mjd, error) ||
      (!equatorial && !read_obliquity(record, &axes.obliquity, error)))
    return false;
  if (!equatorial)
    turn_motion(axes,
                from_j2000_to_ecliptic(
                    axes.obliquity, pc_angles_to_direction(pulsar->ascension, pulsar->declination)),
                motion);
  pulsar->lacks_epoch = isnan(mjd);
  pulsar->position_epoch = isnan(mjd) ? 0 : pc_date_from_mjd(mjd);
  return true;
}

static bool leave_b1950(const Record *record, PcCatalogueEntry *pulsar, GError **error) {
  static const char *const EQUINOXES[] = {"J2000", "B1950", NULL};
  int is_old = 0;
  if (has(record, EQUINOX) &&
      !pc_choice_parse(turn_to(record, EQUINOX)->value, EQUINOXES, &is_old, error)) {
    g_prefix_error(error, "COORD: ");
    return false;
  }
  if (!is_old)
    return true;
  if (!has(record, ASCENSION) || g_ascii_strcasecmp(record->entries[ASCENSION].key, "RA") != 0)
    return PC_REFUSE(error, "COORD B1950 needs RA and DEC; RAJ and ELONG are of J2000");
  double mjd = NAN;
  if (!read_epoch(record, &mjd, error))
    return false;
  const Axes axes = {.besselian = isnan(mjd) ? 1950 : eraEpb(ERFA_DJM0, mjd)};
  const PcVec3 direction = pc_angles_to_direction(pulsar->ascension, pulsar->declination);
  turn_motion(axes, direction, pulsar->proper_motion);
  pc_angles_from_direction(to_j2000(axes, direction), &pulsar->ascension, &pulsar->declination);
  return true;
}

bool pc_pulsar_record_read_place(const Record *record, PcCatalogueEntry *pulsar, GError **error) {
  return read_direction(record, pulsar, error) && read_motion(record, pulsar, error) &&
         leave_b1950(record, pulsar, error);
}
