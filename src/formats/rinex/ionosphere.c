/* The coefficients of the ionosphere's models. Versions 2 and 3 have them in the header. */
#include "formats/rinex/reader.h"

#include "base/i18n.h"

/* A header gives as few as four digits, which can round a value to just beyond its range. */
#define ROUNDING 1e-3

enum {
  COEFFICIENT_WIDTH = 12
};

/* The largest sizes that the bits of each message can hold. */
static const double klobuchar_ranges[8] = {0x1p-23, 0x1p-20, 0x1p-17, 0x1p-17,
                                           0x1p18,  0x1p21,  0x1p23,  0x1p23};
static const double galileo_ranges[3] = {512, 4, 0.25};

/* A receiver writes zeros until it has heard the coefficients. */
static bool is_all_zero(const double *values, int count) {
  for (int i = 0; i < count; i++)
    if (values[i] != 0)
      return false;
  return true;
}

static bool note_range(PcRinex *rinex, gint64 line) {
  pc_notes_add_fault(&rinex->notes, line,
                     _("passed over coefficients of the ionosphere that cannot be broadcast"));
  return false;
}

static bool take(PcRinex *rinex, gint64 line, const double *values, const double *ranges, int count,
                 double *kept) {
  for (int i = 0; i < count; i++)
    if (!(fabs(values[i]) <= ranges[i] * (1 + ROUNDING)))
      return note_range(rinex, line);
  for (int i = 0; i < count; i++)
    kept[i] = CLAMP(values[i], -ranges[i], ranges[i]);
  return !is_all_zero(values, count);
}

void pc_rinex_offer_klobuchar(PcRinex *rinex, gint64 line, const double values[8]) {
  PcIonosphere *own = &rinex->ionosphere;
  if (!own->has_klobuchar)
    own->has_klobuchar = take(rinex, line, values, klobuchar_ranges, 8, own->klobuchar);
}

void pc_rinex_offer_galileo(PcRinex *rinex, gint64 line, const double values[3]) {
  PcIonosphere *own = &rinex->ionosphere;
  if (own->has_galileo)
    return;
  if (values[0] < 0) /* it is broadcast without a sign */
    note_range(rinex, line);
  else
    own->has_galileo = take(rinex, line, values, galileo_ranges, 3, own->galileo);
}

static void read_coefficients(const PcLine *line, int column, int count, double *values) {
  for (int i = 0; i < count; i++)
    if (!pc_columns_read_real(line, column + i * COEFFICIENT_WIDTH, COEFFICIENT_WIDTH, &values[i]))
      values[i] = NAN;
}

/* Half 0 is α, and half 1 is β. */
static void read_half(PcRinex *rinex, int half, int column) {
  read_coefficients(&rinex->lines.line, column, 4, &rinex->klobuchar[4 * half]);
  rinex->has_half[half] = true;
  if (rinex->has_half[0] && rinex->has_half[1]) {
    pc_rinex_offer_klobuchar(rinex, rinex->lines.line.number, rinex->klobuchar);
    rinex->has_half[0] = rinex->has_half[1] = false;
  }
}

void pc_rinex_parse_ionosphere_line(PcRinex *rinex) {
  const PcLine *line = &rinex->lines.line;
  const bool is_named = pc_columns_has_label(line, "IONOSPHERIC CORR");
  const bool is_gps = rinex->system_letter == 'G';
  if (is_gps && pc_columns_has_label(line, "ION ALPHA"))
    read_half(rinex, 0, 2);
  else if (is_gps && pc_columns_has_label(line, "ION BETA"))
    read_half(rinex, 1, 2);
  else if (is_named && pc_columns_is(line, 0, "GPSA"))
    read_half(rinex, 0, 5);
  else if (is_named && pc_columns_is(line, 0, "GPSB"))
    read_half(rinex, 1, 5);
  else if (is_named && pc_columns_is(line, 0, "GAL")) {
    double values[3];
    read_coefficients(line, 5, 3, values);
    pc_rinex_offer_galileo(rinex, line->number, values);
  }
}
