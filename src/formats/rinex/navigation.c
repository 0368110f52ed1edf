/* The records of a navigation file. A record is a first line and the indented lines after it, so
 * one of any length can be passed over. Version 4 puts a title before each, such as "> EPH G02
 * LNAV". */
#include "formats/rinex/reader.h"

#include "base/i18n.h"
#include "formats/rinex/ephemeris.h"

enum {
  FIELD_WIDTH = 19,
  OLD_MARGIN = 3, /* in version 2, where a satellite has no letter */
  MARGIN = 4,
  LINE_WIDTH = MARGIN + PC_FIELDS_IN_LINE * FIELD_WIDTH,
  SHORT_EPHEMERIS_LINES = 4, /* GLONASS's and SBAS's, at least */
  KLOBUCHAR_LINES = 3,
  MIN_RECORD_LINES = 2
};

typedef enum {
  CONTENT_OTHER,
  CONTENT_EPHEMERIS,
  CONTENT_KLOBUCHAR,
  CONTENT_GALILEO_IONOSPHERE
} Content;

typedef struct {
  Content content;
  PcSatellite satellite;
  bool is_fnav;
  int margin;
  int needed, count; /* of lines, without the title; only the first are kept */
  PcLine lines[PC_EPHEMERIS_LINES];
  char texts[PC_EPHEMERIS_LINES][LINE_WIDTH];
} Record;

static bool next_filled_line(PcLines *lines) {
  while (pc_lines_next(lines))
    if (lines->line.length > 0)
      return true;
  return false;
}

static bool refuse_start(PcLines *lines) {
  if (pc_rinex_has_first_label(&lines->line))
    return pc_lines_fail(lines, _("a second file begins here; give each file by itself"));
  return pc_lines_fail(lines, _("a record should start here, but the line begins “%s”"),
                       pc_columns_quote(&lines->line, 0, lines->line.length).text);
}

static void expect_ephemeris(PcRinex *rinex, PcSatelliteName name, Record *record) {
  const bool is_short = name.letter == 'R' || name.letter == 'S';
  record->needed = is_short ? SHORT_EPHEMERIS_LINES : PC_EPHEMERIS_LINES;
  if (pc_notes_admit(&rinex->notes, name, &record->satellite))
    record->content = CONTENT_EPHEMERIS;
}

/* Learns what the record is from its title, and moves on to its first line. */
static bool read_title(PcRinex *rinex, Record *record) {
  PcLines *lines = &rinex->lines;
  const PcLine *line = &lines->line;
  const int name_column = 6, message_column = 10;
  const bool is_gps = pc_columns_is(line, name_column, "G");
  const bool is_galileo = pc_columns_is(line, name_column, "E");
  const bool is_lnav = is_gps && pc_columns_is(line, message_column, "LNAV");
  PcSatelliteName name;
  if (!pc_columns_is(line, 0, "> "))
    return refuse_start(lines);
  record->needed = MIN_RECORD_LINES;
  if (pc_columns_is(line, 2, "EPH")) {
    if (!pc_columns_read_satellite(line, name_column, &name))
      return refuse_start(lines);
    expect_ephemeris(rinex, name, record);
    record->is_fnav = is_galileo && pc_columns_is(line, message_column, "FNAV");
    if (!is_lnav && !record->is_fnav &&
        !(is_galileo && pc_columns_is(line, message_column, "INAV")))
      record->content = CONTENT_OTHER;
  } else if (pc_columns_is(line, 2, "ION") && is_lnav) {
    record->content = CONTENT_KLOBUCHAR;
    record->needed = KLOBUCHAR_LINES;
  } else if (pc_columns_is(line, 2, "ION") && is_galileo &&
             pc_columns_is(line, message_column, "IFNV"))
    record->content = CONTENT_GALILEO_IONOSPHERE;
  if (!next_filled_line(lines))
    return pc_lines_cut(lines);
  return !pc_columns_is(line, 0, ">") || pc_lines_fail(lines, _("the record before this is empty"));
}

/* Learns what the record is from its first line, in a version with no titles. */
static bool read_name(PcRinex *rinex, Record *record) {
  const PcLine *line = &rinex->lines.line;
  PcSatelliteName name = {.letter = rinex->system_letter};
  if (rinex->version < 300 && !g_ascii_isupper(line->text[0])) {
    record->margin = OLD_MARGIN;
    if (pc_columns_is_blank(line, 0, 2) || !pc_columns_read_count(line, 0, 2, &name.number))
      return refuse_start(&rinex->lines);
  } else if (!pc_columns_read_satellite(line, 0, &name))
    return refuse_start(&rinex->lines);
  expect_ephemeris(rinex, name, record);
  return true;
}

static void keep_line(Record *record, const PcLine *line) {
  if (record->count < PC_EPHEMERIS_LINES) {
    PcLine *kept = &record->lines[record->count];
    *kept = *line;
    kept->length = MIN(line->length, LINE_WIDTH);
    kept->text = memcpy(record->texts[record->count], line->text, kept->length);
  }
  record->count++;
}

/* Gathers the lines from the latest on, and checks that they are all there. */
static bool read_lines(PcLines *lines, Record *record) {
  const PcLine *line = &lines->line;
  bool more = false;
  do {
    if (line->open && (line->length - record->margin) % FIELD_WIDTH != 0)
      return pc_lines_cut(lines);
    keep_line(record, line);
    more = next_filled_line(lines);
  } while (more && pc_columns_is_blank(line, 0, OLD_MARGIN) &&
           (record->content == CONTENT_OTHER || record->count < record->needed));
  if (more)
    pc_lines_put_back(lines);
  if (record->count >= record->needed || (more && record->content == CONTENT_OTHER))
    return true;
  if (!more)
    return pc_lines_cut(lines);
  return pc_lines_fail(lines, _("the record before this has only %d of its %d lines"),
                       record->count, record->needed);
}

/* The numbers that follow the record's date. */
static bool read_numbers(PcLines *lines, const Record *record, int count, double *numbers) {
  for (int i = 0; i < count; i++) {
    const PcLine *line = &record->lines[(i + 1) / PC_FIELDS_IN_LINE];
    const int column = record->margin + (i + 1) % PC_FIELDS_IN_LINE * FIELD_WIDTH;
    if (pc_columns_is_partial(line, column, FIELD_WIDTH))
      return pc_lines_fail_at(lines, line->number, _("the line ends inside a number"));
    if (!pc_columns_read_real(line, column, FIELD_WIDTH, &numbers[i]))
      return pc_lines_fail_at(lines, line->number, _("“%s” is not a number"),
                              pc_columns_quote(line, column, FIELD_WIDTH).text);
  }
  return true;
}

static bool add_ephemeris(PcRinex *rinex, const Record *record, GArray *broadcasts) {
  PcLines *lines = &rinex->lines;
  const PcLine *first = &record->lines[0];
  PcBroadcast broadcast = {.satellite = record->satellite};
  double numbers[PC_EPHEMERIS_NUMBERS];
  if (!pc_columns_read_time(first, record->margin, FIELD_WIDTH, &broadcast.clock_time))
    return pc_lines_fail_at(lines, first->number, _("“%s” is not a date and time"),
                            pc_columns_quote(first, record->margin, FIELD_WIDTH).text);
  if (!read_numbers(lines, record, PC_EPHEMERIS_NUMBERS, numbers))
    return false;
  const char *fault = pc_rinex_fill_broadcast(numbers, record->is_fnav, &broadcast);
  if (fault != NULL)
    pc_notes_add_fault(&rinex->notes, first->number,
                       _("passed over an ephemeris whose %s no satellite can have"), fault);
  else if (broadcasts->len >= PC_MAX_BROADCASTS)
    return pc_lines_fail_at(lines, first->number,
                            _("there are more than %d ephemerides, the limit for all files"),
                            PC_MAX_BROADCASTS);
  else
    g_array_append_val(broadcasts, broadcast);
  return true;
}

static bool use_record(PcRinex *rinex, const Record *record, GArray *broadcasts) {
  double coefficients[8];
  switch (record->content) {
  case CONTENT_EPHEMERIS:
    return add_ephemeris(rinex, record, broadcasts);
  case CONTENT_KLOBUCHAR:
    if (!read_numbers(&rinex->lines, record, 8, coefficients))
      return false;
    pc_rinex_offer_klobuchar(rinex, record->lines[0].number, coefficients);
    break;
  case CONTENT_GALILEO_IONOSPHERE:
    if (!read_numbers(&rinex->lines, record, 3, coefficients))
      return false;
    pc_rinex_offer_galileo(rinex, record->lines[0].number, coefficients);
    break;
  case CONTENT_OTHER:
    break;
  }
  return true;
}

void pc_rinex_parse_records(PcRinex *rinex, GArray *broadcasts) {
  PcSystem system;
  if (rinex->version < 300 && !pc_system_from_letter(rinex->system_letter, &system)) {
    pc_notes_add_system(&rinex->notes, rinex->system_letter);
    return;
  }
  while (next_filled_line(&rinex->lines)) {
    Record record = {.margin = MARGIN};
    const bool started =
        rinex->version >= 400 ? read_title(rinex, &record) : read_name(rinex, &record);
    if (!started || !read_lines(&rinex->lines, &record) || !use_record(rinex, &record, broadcasts))
      return;
  }
}
