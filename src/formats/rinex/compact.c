#include "formats/rinex/compact.h"

#include "base/i18n.h"

enum {
  MAX_ORDER = 5, /* of a difference, as in Hatanaka's own programs */
  /* A difference of that order is at most 2⁵ times the largest value, which fits in 15 digits.
   * Since each restored value is checked too, no sum comes near the 18 digits of a gint64. */
  MAX_DIGITS = 16
};

/* An unbroken run of one satellite's values of one type. */
typedef struct {
  gint64 differences[MAX_ORDER + 1]; /* the latest value, its first difference, and so on */
  int order;                         /* so far; it grows by one each epoch, up to */
  int full_order;
  bool running;
  char lock;
} Arc;

typedef struct {
  gint64 epoch; /* in which it was last listed */
  Arc arcs[PC_MAX_WANTED_TYPES];
} History;

struct PcCompact {
  bool is_old; /* compact version 1, for RINEX 2 */
  gint64 epoch;
  int length;
  char epoch_line[PC_MAX_LINE_LENGTH];
  History histories[PC_SYSTEM_COUNT][PC_MAX_SATELLITE_NUMBER];
};

PcCompact *pc_compact_new(bool is_old) {
  PcCompact *compact = g_new0(PcCompact, 1);
  compact->is_old = is_old;
  return compact;
}

/* A blank means no change, so & stands for a change to a blank. */
static char apply_change(char old, char change) {
  if (change == ' ')
    return old;
  return change == '&' ? ' ' : change;
}

void pc_compact_forget(PcCompact *compact) {
  compact->length = 0;
  compact->epoch++; /* so that no satellite was in the epoch before the next */
}

bool pc_compact_read_epoch_line(PcCompact *compact, PcLines *lines, PcLine *line) {
  const PcLine *changes = &lines->line;
  do { /* version 3 keeps lines that start with & for later use */
    if (!pc_lines_next(lines))
      return false;
    if (changes->open)
      return pc_lines_cut(lines);
    if (changes->length == 0 && pc_lines_is_at_end(lines))
      return false;
  } while (!compact->is_old && pc_columns_get_char(changes, 0) == '&');

  if (pc_columns_get_char(changes, 0) == (compact->is_old ? '&' : '>'))
    pc_compact_forget(compact);
  else if (compact->length == 0)
    return pc_lines_fail(lines, _("an epoch written in full should start here"));
  for (int i = 0; i < changes->length; i++)
    compact->epoch_line[i] =
        apply_change(i < compact->length ? compact->epoch_line[i] : ' ', changes->text[i]);
  compact->length = MAX(compact->length, changes->length);
  compact->epoch++;
  *line = *changes;
  line->text = compact->epoch_line;
  line->length = line->width = compact->length;
  return true;
}

bool pc_compact_skip_clock(PcLines *lines) {
  if (!pc_lines_need(lines))
    return false;
  for (int i = 0; i < lines->line.length; i++) {
    const char c = lines->line.text[i];
    if (!g_ascii_isdigit(c) && c != '&' && c != '-' && c != ' ')
      return pc_lines_fail(lines, _("“%s” is not the receiver's clock offset"),
                           pc_columns_quote(&lines->line, 0, lines->line.length).text);
  }
  return true;
}

/* One blank ends each field, and a field may be empty. */
static int find_field_end(const PcLine *line, int column) {
  while (column < line->length && line->text[column] != ' ')
    column++;
  return column;
}

static int skip_fields(const PcLine *line, int column, int count) {
  for (int i = 0; i < count; i++)
    column = find_field_end(line, column) + 1;
  return column;
}

bool pc_compact_is_whole(const PcLine *line, int count) {
  return line->width >= skip_fields(line, 0, count) + 2 * count;
}

static bool read_integer(const char *text, const char *end, gint64 *value) {
  const bool negative = text < end && *text == '-';
  text += negative ? 1 : 0;
  if (text == end || end - text > MAX_DIGITS)
    return false;
  gint64 size = 0;
  for (; text < end; text++) {
    if (*text < '0' || *text > '9')
      return false;
    size = 10 * size + (*text - '0');
  }
  *value = negative ? -size : size;
  return true;
}

/* "3&1234" starts an arc of order 3 at the value 1234. A bare number is the next difference. */
static bool extend_arc(Arc *arc, PcLines *lines, int column, int end) {
  const PcLine *line = &lines->line;
  const char *text = line->text + column;
  const bool starts = end - column >= 2 && text[1] == '&';
  gint64 number = 0;
  if ((starts && (text[0] < '0' || text[0] > '0' + MAX_ORDER)) ||
      !read_integer(starts ? text + 2 : text, line->text + end, &number))
    return pc_lines_fail(lines, _("“%s” is not a number of the compact form"),
                         pc_columns_quote(line, column, end - column).text);
  if (starts) {
    arc->running = true;
    arc->order = 0;
    arc->full_order = text[0] - '0';
  } else if (!arc->running)
    return pc_lines_fail(lines, _("“%s” is a difference, but no value came before it"),
                         pc_columns_quote(line, column, end - column).text);
  else if (arc->order < arc->full_order)
    arc->order++;
  arc->differences[arc->order] = number;
  for (int order = arc->order - 1; order >= 0; order--)
    arc->differences[order] += arc->differences[order + 1];
  return ABS(arc->differences[0]) <= PC_MAX_THOUSANDTHS ||
         pc_lines_fail(lines, _("“%s” gives a value too large for an observation"),
                       pc_columns_quote(line, column, end - column).text);
}

bool pc_compact_read_values(PcCompact *compact, PcLines *lines, PcSatellite satellite,
                            const PcSystemTypes *types, int count, PcObservedValue *values) {
  const PcLine *line = &lines->line;
  History *history = &compact->histories[satellite.system][satellite.number - 1];
  if (history->epoch != compact->epoch - 1)
    for (int i = 0; i < types->count; i++)
      history->arcs[i] = (Arc){.lock = ' '};
  history->epoch = compact->epoch;

  int column = 0, place = 0;
  for (int i = 0; i < types->count; i++) {
    column = skip_fields(line, column, types->wanted[i].place - place);
    const int end = find_field_end(line, column);
    if (end == column)
      history->arcs[i].running = false;
    else if (!extend_arc(&history->arcs[i], lines, column, end))
      return false;
    column = end + 1;
    place = types->wanted[i].place + 1;
  }

  /* After the values come the changes to their flags: loss of lock and strength, for each. */
  const int flags = skip_fields(line, column, count - place);
  if (line->length > flags + 2 * count)
    return pc_lines_fail(lines, _("the line has more than its %d values and their flags"), count);
  for (int i = 0; i < types->count; i++) {
    Arc *arc = &history->arcs[i];
    arc->lock =
        apply_change(arc->lock, pc_columns_get_char(line, flags + 2 * types->wanted[i].place));
    if (compact->is_old && !arc->running) /* version 1 drops the flags with the value */
      arc->lock = ' ';
    values[i] = (PcObservedValue){arc->running ? arc->differences[0] : 0, arc->lock};
  }
  return true;
}
