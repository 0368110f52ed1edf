/* The epochs of an observation file. Each has a line with its time, and a record for each
 * satellite. Version 2 lists the satellites in that first line, as the compact form does; later
 * versions name each at the start of its record. */
#include "formats/rinex/reader.h"

#include "base/i18n.h"

enum {
  NUMBER_WIDTH = 14, /* with three decimals */
  VALUE_WIDTH = 16,  /* the number, then a digit for loss of lock and one for strength */
  NAME_WIDTH = 3,
  MAX_LISTED = 999, /* the count has three digits */
  OLD_VALUES_IN_LINE = 5,
  OLD_NAMES_IN_LINE = 12,
  OLD_NAMES_COLUMN = 32,
  COMPACT_NAMES_COLUMN = 41
};

/* An epoch's flag. Those from 2 to 5 are events, which header lines follow in place of records. */
enum {
  FLAG_USUAL = 0,
  FLAG_POWER_FAILED = 1,
  FLAG_REPAIRED_SLIPS = 6
};

typedef struct {
  PcGpsTime time;
  int flag, count;
  PcSatelliteName names[MAX_LISTED]; /* if the first line lists them */
} Heading;

static bool is_old(const PcRinex *rinex) {
  return rinex->version < 300;
}

static bool lists_names(const PcRinex *rinex) {
  return is_old(rinex) || rinex->compact != NULL;
}

static bool has_signals(const Heading *heading) {
  return heading->flag == FLAG_USUAL || heading->flag == FLAG_POWER_FAILED;
}

/* The compact form copies a list of repaired slips as it does an event: as so many lines. */
static bool is_event(const PcRinex *rinex, const Heading *heading) {
  return !has_signals(heading) && (heading->flag != FLAG_REPAIRED_SLIPS || rinex->compact != NULL);
}

static bool read_name(PcLines *lines, const PcLine *line, int column, PcSatelliteName *name) {
  if (pc_columns_read_satellite(line, column, name))
    return true;
  if (pc_columns_is_blank(line, column, NAME_WIDTH) || pc_columns_is(line, column, ">"))
    return pc_lines_fail(lines, _("the epoch has fewer satellites than it announces"));
  return pc_lines_fail(lines, _("“%s” is not a satellite"),
                       pc_columns_quote(line, column, NAME_WIDTH).text);
}

static bool read_names(PcRinex *rinex, PcLine line, Heading *heading) {
  int column = is_old(rinex) ? OLD_NAMES_COLUMN : COMPACT_NAMES_COLUMN;
  for (int i = 0; i < heading->count; i++, column += NAME_WIDTH) {
    if (rinex->compact == NULL && i > 0 && i % OLD_NAMES_IN_LINE == 0) {
      if (!pc_lines_need(&rinex->lines))
        return false;
      line = rinex->lines.line;
      column = OLD_NAMES_COLUMN;
    }
    if (!read_name(&rinex->lines, &line, column, &heading->names[i]))
      return false;
  }
  return true;
}

static bool read_first_line(PcRinex *rinex, PcLine *line) {
  if (rinex->compact != NULL)
    return pc_compact_read_epoch_line(rinex->compact, &rinex->lines, line);
  do {
    if (!pc_lines_next(&rinex->lines))
      return false;
  } while (rinex->lines.line.length == 0);
  *line = rinex->lines.line;
  return true;
}

static bool read_heading(PcRinex *rinex, Heading *heading) {
  PcLines *lines = &rinex->lines;
  PcLine line;
  if (!read_first_line(rinex, &line))
    return false;
  const int time_end = is_old(rinex) ? 26 : 29, count_column = time_end + 3;
  if (line.open && line.length < count_column + 3)
    return pc_lines_cut(lines);
  if (pc_rinex_has_first_label(&lines->line))
    return pc_lines_fail(lines, _("a second file begins here; give each file by itself"));
  if (!pc_columns_is(&line, 0, is_old(rinex) ? " " : ">") ||
      !pc_columns_read_count(&line, time_end, 3, &heading->flag) ||
      !pc_columns_read_count(&line, count_column, 3, &heading->count) ||
      heading->flag > FLAG_REPAIRED_SLIPS ||
      (has_signals(heading) && pc_columns_is_blank(&line, count_column, 3)))
    return pc_lines_fail(lines, _("an epoch should start here, but the line begins “%s”"),
                         pc_columns_quote(&lines->line, 0, lines->line.length).text);
  if (is_event(rinex, heading))
    return true;
  if (has_signals(heading) && !pc_columns_read_time(&line, 1, time_end - 1, &heading->time))
    return pc_lines_fail(lines, _("“%s” is not a date and time"),
                         pc_columns_quote(&line, 1, time_end - 1).text);
  return (!lists_names(rinex) || read_names(rinex, line, heading)) &&
         (rinex->compact == NULL || pc_compact_skip_clock(lines));
}

/* An event's lines may change the types of observation from here on. */
static bool read_event(PcRinex *rinex, int count) {
  PcLines *lines = &rinex->lines;
  for (int i = 0; i < count; i++) {
    if (!pc_lines_need(lines) || !pc_types_read_line(&rinex->types, lines))
      return false;
    if (lines->line.open && lines->line.length <= PC_LABEL_COLUMN)
      return pc_lines_cut(lines);
  }
  if (rinex->compact != NULL)
    pc_compact_forget(rinex->compact);
  return pc_types_check(&rinex->types, lines);
}

/* The usual form, with exactly three decimals. A day's file has millions, so this is done by hand.
 */
static bool read_usual_number(const char *text, gint64 *thousandths) {
  const int point = NUMBER_WIDTH - 4;
  if (text[point] != '.')
    return false;
  int i = 0;
  while (text[i] == ' ')
    i++;
  const bool negative = text[i] == '-';
  gint64 size = 0;
  for (i += negative ? 1 : 0; i < NUMBER_WIDTH; i++) {
    if (text[i] >= '0' && text[i] <= '9')
      size = 10 * size + (text[i] - '0');
    else if (i != point)
      return false;
  }
  *thousandths = negative ? -size : size;
  return true;
}

static bool read_value(PcLines *lines, int column, PcObservedValue *value) {
  const PcLine *line = &lines->line;
  *value = (PcObservedValue){.lock = pc_columns_get_char(line, column + NUMBER_WIDTH)};
  if (column + NUMBER_WIDTH <= line->length &&
      read_usual_number(line->text + column, &value->thousandths))
    return true;
  if (pc_columns_is_blank(line, column, NUMBER_WIDTH))
    return true;
  if (pc_columns_is_partial(line, column, NUMBER_WIDTH))
    return pc_lines_is_at_end(lines) ? pc_lines_cut(lines)
                                     : pc_lines_fail(lines, _("the line ends inside a number"));
  double number = 0;
  if (!pc_columns_read_real(line, column, NUMBER_WIDTH, &number) ||
      fabs(1000 * number) > (double)PC_MAX_THOUSANDTHS)
    return pc_lines_fail(lines, _("“%s” is not an observation's value"),
                         pc_columns_quote(line, column, NUMBER_WIDTH).text);
  value->thousandths = isnan(number) ? 0 : llround(1000 * number);
  return true;
}

/* A line drops its trailing blanks, so one with no line end is known to be whole only if it reaches
 * its last value, and for a phase that is used, the digit that could tell of a slip. */
static bool is_whole(const PcLine *line, int last_column, const PcSystemTypes *types, int count) {
  const PcWantedType *last = types->count > 0 ? &types->wanted[types->count - 1] : NULL;
  const bool needs_lock = last != NULL && last->is_phase && last->place == count - 1;
  return line->width >= last_column + NUMBER_WIDTH + (needs_lock ? 1 : 0);
}

/* From the latest line on. Version 2 wraps a record over several. */
static bool read_plain_values(PcRinex *rinex, const PcSystemTypes *types, int count,
                              PcObservedValue *values) {
  PcLines *lines = &rinex->lines;
  const int in_line = is_old(rinex) ? OLD_VALUES_IN_LINE : count;
  const int margin = is_old(rinex) ? 0 : NAME_WIDTH;
  for (int first = 0, i = 0; first < count; first += in_line) {
    if (first > 0 && !pc_lines_need(lines))
      return false;
    const int last_column = margin + VALUE_WIDTH * (count - 1 - first);
    if (lines->line.open && !is_whole(&lines->line, last_column, types, count))
      return pc_lines_cut(lines);
    for (; i < types->count && types->wanted[i].place < first + in_line; i++)
      if (!read_value(lines, margin + VALUE_WIDTH * (types->wanted[i].place - first), &values[i]))
        return false;
  }
  return true;
}

/* Reads the record that starts at the latest line, and adds it to the epoch if it is `wanted`. */
static bool read_record(PcRinex *rinex, char letter, const PcSatellite *wanted,
                        PcSignalEpoch *epoch) {
  static const PcSystemTypes no_types;
  PcLines *lines = &rinex->lines;
  const int count = rinex->types.counts[letter - 'A'];
  const PcSystemTypes *types = wanted != NULL ? &rinex->types.systems[wanted->system] : &no_types;
  PcObservedValue values[PC_MAX_WANTED_TYPES];
  if (wanted != NULL && count == 0)
    return pc_lines_fail(lines, _("the header lists no types of observation for system %c"),
                         letter);
  if (rinex->compact == NULL) {
    if (!read_plain_values(rinex, types, count, values))
      return false;
  } else if (lines->line.open && !pc_compact_is_whole(&lines->line, count))
    return pc_lines_cut(lines);
  else if (wanted != NULL &&
           !pc_compact_read_values(rinex->compact, lines, *wanted, types, count, values))
    return false;

  if (wanted != NULL && pc_types_choose(types, values, epoch->satellites[epoch->count].bands))
    epoch->satellites[epoch->count++].satellite = *wanted;
  return true;
}

static bool read_records(PcRinex *rinex, Heading *heading, PcSignalEpoch *epoch) {
  PcLines *lines = &rinex->lines;
  bool seen[PC_SYSTEM_COUNT][PC_MAX_SATELLITE_NUMBER + 1] = {0};
  epoch->count = 0;
  for (int i = 0; i < heading->count; i++) {
    PcSatelliteName *name = &heading->names[i];
    if (!pc_lines_need(lines))
      return false;
    if (!lists_names(rinex) && lines->line.length == 0 && pc_lines_is_at_end(lines))
      return pc_lines_cut(lines);
    if (!lists_names(rinex) && !read_name(lines, &lines->line, 0, name))
      return false;
    PcSatellite satellite;
    const bool wanted = has_signals(heading) && pc_notes_admit(&rinex->notes, *name, &satellite) &&
                        !seen[satellite.system][satellite.number];
    if (wanted)
      seen[satellite.system][satellite.number] = true;
    if (!read_record(rinex, name->letter, wanted ? &satellite : NULL, epoch))
      return false;
  }
  return true;
}

bool pc_rinex_parse_epoch(PcRinex *rinex, PcSignalEpoch *epoch) {
  Heading heading = {0};
  do {
    if (!read_heading(rinex, &heading))
      return false;
    if (is_event(rinex, &heading) ? !read_event(rinex, heading.count)
                                  : !read_records(rinex, &heading, epoch))
      return false;
  } while (!has_signals(&heading));

  epoch->time = heading.time;
  epoch->time.seconds += rinex->time_lag;
  if (heading.flag == FLAG_POWER_FAILED)
    for (int i = 0; i < epoch->count; i++)
      for (PcBand band = 0; band < PC_BAND_COUNT; band++)
        epoch->satellites[i].bands[band].slipped = true;
  return true;
}
