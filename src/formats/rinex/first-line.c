/* What kind of file this is, from its first bytes and its first line. */
#include "formats/rinex/reader.h"

#include "base/i18n.h"

enum {
  TYPE_COLUMN = 20,
  SYSTEM_COLUMN = 40
};

/* What people are likely to have in place of the file that they wanted. */
static const struct {
  const char *start, *cause;
} signatures[] = {
    {"\x1f\x9d", N_("is packed with Unix compress (.Z); unpack it first, with gzip -d")},
    {"\x1f\x8b", N_("is gzipped twice; unpack it once, with gzip -d")},
    {"PK\x03\x04", N_("is a zip archive; unpack it first")},
    {"BZh", N_("is packed with bzip2; unpack it first, with bzip2 -d")},
    {"\3757zXZ", N_("is packed with xz; unpack it first, with xz -d")},
    {"\xff\xfe", N_("is saved as UTF-16; save it as plain ASCII or UTF-8 text")},
    {"\xfe\xff", N_("is saved as UTF-16; save it as plain ASCII or UTF-8 text")},
};

static bool check_signature(PcLines *lines) {
  for (size_t i = 0; i < G_N_ELEMENTS(signatures); i++) {
    const size_t length = strlen(signatures[i].start);
    if (lines->end >= length && memcmp(lines->buffer, signatures[i].start, length) == 0)
      return pc_lines_fail_at(lines, 0, "%s", _(signatures[i].cause));
  }
  size_t first = lines->start;
  while (first < lines->end && g_ascii_isspace(lines->buffer[first]))
    first++;
  if (first < lines->end && lines->buffer[first] == '<')
    return pc_lines_fail_at(lines, 0,
                            _("is a web page, not RINEX; the download may have needed a login"));
  return true;
}

static bool is_compact_line(const PcLine *line) {
  return pc_columns_has_label(line, "CRINEX VERS");
}

bool pc_rinex_has_first_label(const PcLine *line) {
  return pc_columns_has_label(line, "RINEX VERSION / TYPE") || is_compact_line(line);
}

static bool refuse_other_format(PcLines *lines) {
  const PcLine *line = &lines->line;
  const char version = pc_columns_get_char(line, 1), content = pc_columns_get_char(line, 2);
  if (pc_columns_is(line, 0, "#") && version >= 'a' && version <= 'd' &&
      (content == 'P' || content == 'V'))
    return pc_lines_fail_at(lines, 0,
                            _("is an SP3 file of precise orbits; give a RINEX navigation file"));
  if (pc_columns_has_label(line, "IONEX VERSION"))
    return pc_lines_fail_at(lines, 0, _("is an IONEX map of the ionosphere, not RINEX"));
  if (line->open && pc_bytes_is_cut(lines->bytes))
    return pc_lines_cut(lines);
  return pc_lines_fail_at(lines, line->number,
                          _("this is not RINEX, whose first line ends in “RINEX VERSION / TYPE”"));
}

/* In hundredths; 0 if it is not a version. */
static int read_version(const PcLine *line) {
  double version = 0;
  if (!pc_columns_read_real(line, 0, TYPE_COLUMN, &version) || !(version > 0 && version < 100))
    return 0;
  return (int)lround(100 * version);
}

/* In version 2 a navigation file's type names its system. */
static bool read_type(PcRinex *rinex) {
  PcLines *lines = &rinex->lines;
  const PcLineExcerpt type =
      pc_columns_quote(&lines->line, TYPE_COLUMN, SYSTEM_COLUMN - TYPE_COLUMN);
  const char letter = g_ascii_toupper(type.text[0]);
  const char system = pc_columns_get_char(&lines->line, SYSTEM_COLUMN);
  if (letter == 'O')
    return true;
  rinex->header.is_navigation = true;
  if (letter == 'N')
    rinex->system_letter = g_ascii_isupper(system) && system != 'M' ? system : 'G';
  else if (letter == 'G')
    rinex->system_letter = strstr(type.text, "GAL") != NULL ? 'E' : 'R';
  else if (letter == 'H')
    rinex->system_letter = 'S';
  else if (letter == 'E' || letter == 'L')
    rinex->system_letter = 'E';
  else if (letter == 'J' || (letter == 'C' && strstr(type.text, "NAV") != NULL))
    rinex->system_letter = letter;
  else if (letter == 'M')
    return pc_lines_fail(lines, _("this is a meteorological file, with no observations or orbits"));
  else if (letter == 'C')
    return pc_lines_fail(lines, _("this is a clock file, with no observations or orbits"));
  else
    return pc_lines_fail(lines, _("the file's type is “%s”, not observation or navigation"),
                         type.text);
  return true;
}

bool pc_rinex_parse_first_line(PcRinex *rinex) {
  PcLines *lines = &rinex->lines;
  const PcLine *line = &lines->line;
  if (!check_signature(lines))
    return false;
  do {
    if (!pc_lines_next(lines))
      return pc_bytes_is_cut(lines->bytes) ? pc_lines_cut(lines)
                                           : pc_lines_fail_at(lines, 0, _("is empty"));
  } while (line->length == 0);

  /* The compact form puts two lines of its own before the header. */
  const bool compact = is_compact_line(line);
  const int compact_version = read_version(line) / 100;
  if (compact && compact_version != 1 && compact_version != 3)
    return pc_lines_fail(lines, _("compact RINEX version “%s” is not supported, only 1 and 3"),
                         pc_columns_quote(line, 0, TYPE_COLUMN).text);
  for (int i = 0; compact && i < 2; i++)
    if (!pc_lines_next(lines) || line->open)
      return pc_lines_cut(lines);

  if (!pc_columns_has_label(line, "RINEX VERSION / TYPE"))
    return refuse_other_format(lines);
  rinex->version = rinex->types.version = read_version(line);
  if (!read_type(rinex))
    return false;
  if (rinex->version < 200 || rinex->version >= 500)
    return pc_lines_fail(lines, _("RINEX version “%s” is not supported, only 2, 3 and 4"),
                         pc_columns_quote(line, 0, TYPE_COLUMN).text);
  if (!compact)
    return true;
  if (rinex->header.is_navigation || (compact_version == 1) != (rinex->version < 300))
    return pc_lines_fail(lines, _("compact RINEX version %d cannot hold a file of this kind"),
                         compact_version);
  rinex->compact = pc_compact_new(compact_version == 1);
  return true;
}
