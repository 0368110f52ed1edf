#include "formats/rinex/columns.h"

#include <math.h>

enum {
  MAX_NUMBER_WIDTH = 40,
  FIRST_YEAR = 1980, /* of GPS time; two digits stand for the century from then */
  LAST_YEAR = 2200
};

/* The part of a field that is within the line, less the blanks around it. */
static PcLine trim(const PcLine *line, int column, int width) {
  int start = MIN(column, line->length), end = MIN(column + width, line->length);
  while (start < end && line->text[start] == ' ')
    start++;
  while (start < end && line->text[end - 1] == ' ')
    end--;
  return (PcLine){.text = line->text + start, .length = end - start};
}

bool pc_columns_is_blank(const PcLine *line, int column, int width) {
  return trim(line, column, width).length == 0;
}

bool pc_columns_is_partial(const PcLine *line, int column, int width) {
  return line->length > column && line->width < column + width;
}

bool pc_columns_is(const PcLine *line, int column, const char *text) {
  for (int i = 0; text[i] != '\0'; i++)
    if (pc_columns_get_char(line, column + i) != text[i])
      return false;
  return true;
}

/* A letter that takes two bytes, as in UTF-8, pushes the label to the right. */
bool pc_columns_has_label(const PcLine *line, const char *label) {
  return line->length > PC_LABEL_COLUMN &&
         g_strstr_len(line->text + PC_LABEL_COLUMN, line->length - PC_LABEL_COLUMN, label) != NULL;
}

bool pc_columns_read_count(const PcLine *line, int column, int width, int *count) {
  const PcLine field = trim(line, column, width);
  *count = 0;
  for (int i = 0; i < field.length; i++) {
    if (!g_ascii_isdigit(field.text[i]))
      return false;
    *count = 10 * *count + (field.text[i] - '0');
  }
  return true;
}

bool pc_columns_read_real(const PcLine *line, int column, int width, double *value) {
  const PcLine field = trim(line, column, width);
  if (field.length > MAX_NUMBER_WIDTH)
    return false;
  char text[MAX_NUMBER_WIDTH + 1], *end = NULL;
  for (int i = 0; i < field.length; i++) /* Fortran's exponent may be D */
    text[i] = field.text[i] == 'D' || field.text[i] == 'd' ? 'E' : field.text[i];
  text[field.length] = '\0';
  if (text[0] == '*') {
    *value = NAN;
    return strspn(text, "*") == (size_t)field.length;
  }
  *value = g_ascii_strtod(text, &end);
  return end == text + field.length;
}

bool pc_columns_read_reals(const PcLine *line, int column, int width, int count, double *values) {
  const PcLine field = trim(line, column, width);
  int end = 0;
  for (int i = 0; i < count; i++) {
    int start = end;
    while (start < field.length && field.text[start] == ' ')
      start++;
    end = start;
    while (end < field.length && field.text[end] != ' ')
      end++;
    if (end == start || !pc_columns_read_real(&field, start, end - start, &values[i]))
      return false;
  }
  return end == field.length;
}

bool pc_columns_read_time(const PcLine *line, int column, int width, PcGpsTime *time) {
  /* Some writers round 59.99999999 s up to 60. */
  static const int limits[6] = {LAST_YEAR + 1, 13, 32, 24, 60, 61};
  double values[6];
  int whole[6];
  if (!pc_columns_read_reals(line, column, width, 6, values))
    return false;
  for (int i = 0; i < 6; i++) {
    if (!(values[i] >= 0 && values[i] < limits[i]))
      return false;
    whole[i] = (int)values[i];
    if (i < 5 && whole[i] != values[i])
      return false;
  }
  int year = whole[0];
  if (year < 100)
    year += year >= FIRST_YEAR % 100 ? 1900 : 2000;
  if (year < FIRST_YEAR || !g_date_valid_dmy(whole[2], whole[1], year))
    return false;
  GDate date, origin;
  g_date_clear(&date, 1);
  g_date_clear(&origin, 1);
  g_date_set_dmy(&date, whole[2], whole[1], year);
  g_date_set_dmy(&origin, 6, G_DATE_JANUARY, FIRST_YEAR);
  const gint64 days = g_date_days_between(&origin, &date);
  time->seconds = ((days * 24 + whole[3]) * 60 + whole[4]) * 60 + whole[5];
  time->fraction = values[5] - whole[5];
  return true;
}

/* GPS came first, so it needs no letter. */
bool pc_columns_read_satellite(const PcLine *line, int column, PcSatelliteName *name) {
  const char letter = pc_columns_get_char(line, column);
  name->letter = letter == ' ' ? 'G' : letter;
  return g_ascii_isupper(name->letter) && g_ascii_isdigit(pc_columns_get_char(line, column + 2)) &&
         pc_columns_read_count(line, column + 1, 2, &name->number);
}

bool pc_system_from_letter(char letter, PcSystem *system) {
  *system = letter == 'E' ? PC_SYSTEM_GALILEO : PC_SYSTEM_GPS;
  return letter == 'G' || letter == 'E';
}

PcLineExcerpt pc_columns_quote(const PcLine *line, int column, int width) {
  const PcLine field = trim(line, column, width);
  PcLineExcerpt quote = {0};
  for (int i = 0; i < MIN(field.length, (int)sizeof quote.text - 1); i++)
    quote.text[i] = g_ascii_isprint(field.text[i]) ? field.text[i] : '?';
  return quote;
}
