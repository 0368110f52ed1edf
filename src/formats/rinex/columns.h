/* The fields of a line. RINEX was made for Fortran, so each has fixed columns, counted here from 0.
 * A line is blank beyond its end, and a blank number is 0. */
#pragma once

#include "formats/rinex/lines.h"
#include "spacetime/satellite.h"

/* A header's line has its content before this column, and its label from here on. */
enum {
  PC_LABEL_COLUMN = 60
};

static inline char pc_columns_get_char(const PcLine *line, int column) {
  return column < line->length ? line->text[column] : ' ';
}

bool pc_columns_is_blank(const PcLine *line, int column, int width);

/* Whether the line ends inside the field, which has then lost its last digits. */
bool pc_columns_is_partial(const PcLine *line, int column, int width);

bool pc_columns_is(const PcLine *line, int column, const char *text);
bool pc_columns_has_label(const PcLine *line, const char *label);

/* A whole number with no sign, in at most 9 columns. */
bool pc_columns_read_count(const PcLine *line, int column, int width, int *count);

/* The value need not be finite. It is NaN for the asterisks that stand for a number too large. */
bool pc_columns_read_real(const PcLine *line, int column, int width, double *value);

/* Exactly `count` numbers with blanks between them, wherever they stand in the field. */
bool pc_columns_read_reals(const PcLine *line, int column, int width, int count, double *values);

/* Year, month, day, hour, minute and second. */
bool pc_columns_read_time(const PcLine *line, int column, int width, PcGpsTime *time);

/* A satellite as the file names it, such as G07. It may be of any system. */
typedef struct {
  char letter;
  int number;
} PcSatelliteName;

bool pc_columns_read_satellite(const PcLine *line, int column, PcSatelliteName *name);

/* False for a system that is not used. */
bool pc_system_from_letter(char letter, PcSystem *system);

/* The start of a field without its blanks, in printable ASCII, for a message. */
typedef struct {
  char text[32];
} PcLineExcerpt;

PcLineExcerpt pc_columns_quote(const PcLine *line, int column, int width);
