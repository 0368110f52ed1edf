#include "base/angle.h"

#include "base/error.h"

#include <erfa.h>

/* A full turn, in seconds of time or of arc. */
static const double TURN[] = {
    [PC_ANGLE_ASCENSION] = 24 * 3600, [PC_ANGLE_DECLINATION] = 360 * 3600};
static const gint64 START_OF_2000 = 946684800; /* as a Unix time */

static bool read_fields(const char *text, double fields[3], int *count) {
  static const char *const MARKS[] = {":", "h", "d", "m", "s", "°", "′", "″", "'", "\""};
  g_autoptr(GString) spaced = g_string_new(text);
  for (size_t i = 0; i < G_N_ELEMENTS(MARKS); i++)
    g_string_replace(spaced, MARKS[i], " ", 0);
  g_auto(GStrv) words = g_strsplit_set(spaced->str, " \t", 0);
  for (char **word = words; *word != NULL; word++) {
    if (**word == '\0')
      continue;
    if (*count == 3 || !g_ascii_isdigit(**word) ||
        !pc_quantity_parse(*word, PC_DIMENSION_NONE, 1, &fields[(*count)++], NULL))
      return false;
  }
  return *count > 0 && strstr(text, "::") == NULL;
}

/* The fields are summed here: eraTf2a() goes through radians, and would not give the text back. */
bool pc_angle_parse(const char *text, PcAngle kind, double *seconds, GError **error) {
  const bool hours = kind == PC_ANGLE_ASCENSION;
  g_autoptr(GString) plain = g_string_new(text);
  g_string_ascii_down(plain);
  g_string_replace(plain, "−", "-", 0);
  g_string_replace(plain, "deg", "°", 0);
  g_strstrip(plain->str);
  const bool negative = plain->str[0] == '-';
  const bool degrees = !hours || strstr(plain->str, "°") != NULL || strchr(plain->str, 'd') != NULL;
  double fields[3] = {0};
  int count = 0;
  if (!read_fields(plain->str + (negative || plain->str[0] == '+'), fields, &count))
    return PC_REFUSE(error, "“%s” is not an angle such as %s", text,
                     hours ? "04:37:15.9" : "-47:15:09.3");
  for (int i = 1; i < count; i++)
    if (fields[i] > 60 || fields[i - 1] != floor(fields[i - 1]))
      return PC_REFUSE(error, "“%s” has minutes or seconds above 60, or a fraction before them",
                       text);
  const double size = (3600 * fields[0] + 60 * fields[1] + fields[2]) / (hours && degrees ? 15 : 1);
  if (hours && (negative || size > TURN[kind]))
    return PC_REFUSE(error, "“%s” is no right ascension, which runs from 0 to 24 hours", text);
  if (!hours && size > TURN[kind] / 4)
    return PC_REFUSE(error, "“%s” is no declination, which runs from −90 to 90 degrees", text);
  *seconds = negative ? -size : size;
  return true;
}

/* Not eraA2tf(), whose nine decimals at most are too few to read every double back exactly. */
PcNumeral pc_angle_print(double seconds, PcAngle kind, int decimals) {
  const double size =
      decimals < 9 ? round(fabs(seconds) * pow(10, decimals)) / pow(10, decimals) : fabs(seconds);
  const int minutes = (int)(size / 60);
  const char *sign = seconds < 0 ? "-" : kind == PC_ANGLE_DECLINATION ? "+" : "";
  for (int places = 0;; places++) {
    char format[16];
    char last[40];
    g_snprintf(format, sizeof format, "%%0%d.%df", places + 2 + (places > 0), places);
    g_ascii_formatd(last, sizeof last, format, size - 60.0 * minutes);
    PcNumeral numeral;
    g_snprintf(numeral.text, sizeof numeral.text, "%s%02d:%02d:%s", sign, minutes / 60,
               minutes % 60, last);
    if (places == decimals || 60.0 * minutes + g_ascii_strtod(last, NULL) == size)
      return numeral;
  }
}

PcVec3 pc_angles_to_direction(double ascension, double declination) {
  const double longitude = 2 * G_PI * ascension / TURN[PC_ANGLE_ASCENSION];
  const double latitude = 2 * G_PI * declination / TURN[PC_ANGLE_DECLINATION];
  PcVec3 direction;
  eraS2c(longitude, latitude, direction.at);
  return direction;
}

/* Angles are rounded to about 1e-13 radians. That is far below any measurement, and it keeps the
 * noise of a rotation out of saved files. */
static const double TICKS_PER_SECOND = 1e9;
static const double TICKS_PER_ARCSECOND = 1e8;

void pc_angles_from_direction(PcVec3 direction, double *ascension, double *declination) {
  double longitude = 0;
  double latitude = 0;
  eraC2s(direction.at, &longitude, &latitude);
  const double turns = eraAnp(longitude) / (2 * G_PI);
  *ascension = round(TICKS_PER_SECOND * TURN[PC_ANGLE_ASCENSION] * turns) / TICKS_PER_SECOND;
  *declination = round(TICKS_PER_ARCSECOND * TURN[PC_ANGLE_DECLINATION] * latitude / (2 * G_PI)) /
                 TICKS_PER_ARCSECOND;
}

bool pc_date_parse(const char *text, double *seconds, GError **error) {
  const char *colon = strchr(text, ':');
  g_autofree char *whole = g_strconcat(text,
                                       colon == NULL                    ? "T00:00:00"
                                       : strchr(colon + 1, ':') == NULL ? ":00"
                                                                        : "",
                                       NULL);
  g_autoptr(GTimeZone) zone = g_time_zone_new_utc();
  g_autoptr(GDateTime) date = g_date_time_new_from_iso8601(whole, zone);
  if (date == NULL)
    return PC_REFUSE(error, "“%s” is not a date such as 2026-01-01 or 2026-01-01 12:00:00", text);
  *seconds = (double)(g_date_time_to_unix(date) - START_OF_2000) +
             1e-6 * g_date_time_get_microsecond(date);
  return true;
}

PcNumeral pc_date_print(double seconds) {
  g_autoptr(GDateTime) whole =
      g_date_time_new_from_unix_utc(START_OF_2000 + (gint64)floor(seconds));
  g_autoptr(GDateTime) date = g_date_time_add(whole, llround(1e6 * (seconds - floor(seconds))));
  g_autofree char *text = g_date_time_format(date, fmod(seconds, 86400) == 0   ? "%F"
                                                   : seconds == floor(seconds) ? "%F %H:%M:%S"
                                                                               : "%F %H:%M:%S.%f");
  PcNumeral numeral;
  g_strlcpy(numeral.text, text, sizeof numeral.text);
  return numeral;
}

double pc_date_from_mjd(double mjd) {
  return round((mjd - 51544) * 86400);
}
