/* The header, after its first line. */
#include "formats/rinex/reader.h"

#include "base/i18n.h"

/* In metres. No marker is beyond the satellites, and no antenna is so far from its marker. */
#define MAX_COORDINATE 1e8
#define MAX_ANTENNA_SHIFT 1e4

enum {
  BEIDOU_TIME_LAG = 14 /* the leap seconds from 1980 to 2006, when BeiDou's time began */
};

/* The format asks for ASCII, but names come in UTF-8 and Latin-1 too. */
static void read_station(const PcLine *line, PcRinexHeader *header) {
  const char *label =
      g_strstr_len(line->text + PC_LABEL_COLUMN, line->length - PC_LABEL_COLUMN, "MARKER NAME");
  const bool is_utf8 = g_utf8_validate_len(line->text, label - line->text, NULL);
  size_t length = 0;
  for (const char *c = line->text; c < label; c = is_utf8 ? g_utf8_next_char(c) : c + 1) {
    const gunichar letter = is_utf8 ? g_utf8_get_char(c) : (guchar)*c;
    char bytes[6];
    const size_t count = g_unichar_to_utf8(g_unichar_isprint(letter) ? letter : ' ', bytes);
    if (length + count >= sizeof header->station)
      break;
    memcpy(header->station + length, bytes, count);
    length += count;
  }
  header->station[length] = '\0';
  g_strstrip(header->station);
}

/* The signals can be used without these, so a faulty one is only noted. */
static PcVec3 read_vector(PcRinex *rinex, double limit) {
  const PcLine *line = &rinex->lines.line;
  PcVec3 vector;
  if (pc_columns_read_reals(line, 0, PC_LABEL_COLUMN, 3, vector.at) && fabs(vector.x) <= limit &&
      fabs(vector.y) <= limit && fabs(vector.z) <= limit)
    return vector;
  if (!pc_columns_is_blank(line, 0, PC_LABEL_COLUMN))
    pc_notes_add_fault(&rinex->notes, line->number,
                       _("passed over %s, which is not three likely lengths"),
                       pc_columns_quote(line, PC_LABEL_COLUMN, line->length).text);
  return (PcVec3){0};
}

/* Galileo, QZSS and NavIC keep their time within nanoseconds of GPS's. */
static bool read_time_scale(PcRinex *rinex) {
  static const char *const like_gps[] = {"", "GPS", "GAL", "QZS", "IRN", NULL};
  const PcLine *line = &rinex->lines.line;
  int column = 0; /* a header edited by hand may have the name out of its place */
  while (column < PC_LABEL_COLUMN && !g_ascii_isupper(pc_columns_get_char(line, column)))
    column++;
  const PcLineExcerpt scale = pc_columns_quote(line, column, MIN(3, PC_LABEL_COLUMN - column));
  rinex->time_lag = g_str_equal(scale.text, "BDT") ? BEIDOU_TIME_LAG : 0;
  return rinex->time_lag != 0 || g_strv_contains(like_gps, scale.text) ||
         pc_lines_fail(&rinex->lines,
                       _("the epochs are in the time system “%s”; convert them to GPS time"),
                       scale.text);
}

static bool read_observation_line(PcRinex *rinex) {
  const PcLine *line = &rinex->lines.line;
  if (pc_columns_has_label(line, "MARKER NAME"))
    read_station(line, &rinex->header);
  else if (pc_columns_has_label(line, "APPROX POSITION XYZ"))
    rinex->header.position = read_vector(rinex, MAX_COORDINATE);
  else if (pc_columns_has_label(line, "ANTENNA: DELTA H/E/N")) {
    const PcVec3 up_east_north = read_vector(rinex, MAX_ANTENNA_SHIFT);
    rinex->header.antenna_shift =
        (PcVec3){.at = {up_east_north.at[1], up_east_north.at[2], up_east_north.at[0]}};
  } else if (pc_columns_has_label(line, "TIME OF FIRST OBS"))
    return read_time_scale(rinex);
  return pc_types_read_line(&rinex->types, &rinex->lines);
}

bool pc_rinex_parse_header(PcRinex *rinex) {
  PcLines *lines = &rinex->lines;
  while (pc_lines_need(lines)) {
    if (pc_columns_has_label(&lines->line, "END OF HEADER")) {
      lines->in_body = rinex->header.is_navigation || pc_types_check(&rinex->types, lines);
      return lines->in_body;
    }
    if (rinex->header.is_navigation)
      pc_rinex_parse_ionosphere_line(rinex);
    else if (!read_observation_line(rinex))
      return false;
  }
  return false;
}
