#include "formats/rinex/lines.h"

#include "base/error.h"

enum {
  BUFFER_SIZE = 4 * PC_MAX_LINE_LENGTH,
  DOS_END_OF_FILE = 0x1a
};

char *pc_lines_dup_message(const PcLines *lines, gint64 number, const char *text) {
  if (number == 0)
    return g_strdup_printf("%s: %s", lines->name, text);
  return g_strdup_printf("%s:%" G_GINT64_FORMAT ": %s", lines->name, number, text);
}

G_GNUC_PRINTF(3, 0)
static void set_error(PcLines *lines, gint64 number, const char *format, va_list arguments) {
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  g_autofree char *message = pc_lines_dup_message(lines, number, cause);
  if (lines->error == NULL)
    lines->error = g_error_new_literal(PC_ERROR, PC_ERROR_INPUT, message);
}

bool pc_lines_fail_at(PcLines *lines, gint64 number, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  set_error(lines, number, format, arguments);
  va_end(arguments);
  return false;
}

bool pc_lines_fail(PcLines *lines, const char *format, ...) {
  if (lines->line.open)
    return pc_lines_cut(lines);
  va_list arguments;
  va_start(arguments, format);
  set_error(lines, lines->line.number, format, arguments);
  va_end(arguments);
  return false;
}

bool pc_lines_cut(PcLines *lines) {
  if (!lines->in_body)
    return pc_lines_fail_at(lines, lines->line.number,
                            _("the file stops before END OF HEADER, so it has no data"));
  lines->cut = true;
  return false;
}

/* Moves what is left to the front of the buffer, and fills the rest. */
static void refill(PcLines *lines) {
  memmove(lines->buffer, lines->buffer + lines->start, lines->end - lines->start);
  lines->end -= lines->start;
  lines->blank_end -= MIN(lines->blank_end, lines->start);
  lines->start = 0;
  while (!lines->drained && lines->end < BUFFER_SIZE) {
    g_autoptr(GError) error = NULL;
    const size_t count =
        pc_bytes_read(lines->bytes, lines->buffer + lines->end, BUFFER_SIZE - lines->end, &error);
    lines->end += count;
    lines->drained = count == 0;
    if (error != NULL)
      pc_lines_fail_at(lines, 0, "%s", error->message);
  }
}

void pc_lines_init(PcLines *lines, PcBytes *bytes, const char *name) {
  *lines = (PcLines){.bytes = bytes, .name = name, .buffer = g_malloc(BUFFER_SIZE)};
  refill(lines);
  if (lines->end >= 3 && memcmp(lines->buffer, "\uFEFF", 3) == 0)
    lines->start = 3;
  /* Old Macintosh programs end a line with a carriage return alone. */
  const bool only_returns = memchr(lines->buffer, '\n', lines->end) == NULL &&
                            memchr(lines->buffer, '\r', lines->end) != NULL;
  lines->line_end = only_returns ? '\r' : '\n';
}

void pc_lines_clear(PcLines *lines) {
  g_clear_pointer(&lines->bytes, pc_bytes_free);
  g_clear_pointer(&lines->buffer, g_free);
  g_clear_error(&lines->error);
}

/* A logger that loses its power can leave zeros at the end of its file. */
static bool is_padding(char c) {
  return c == '\0' || c == DOS_END_OF_FILE;
}

static const char *find_line_end(const PcLines *lines) {
  return memchr(lines->buffer + lines->start, lines->line_end, lines->end - lines->start);
}

bool pc_lines_next(PcLines *lines) {
  if (lines->repeat) {
    lines->repeat = false;
    return true;
  }
  const char *end = find_line_end(lines);
  if (end == NULL && !lines->drained) {
    refill(lines);
    end = find_line_end(lines);
  }
  if (lines->error != NULL || lines->start == lines->end)
    return false;

  const char *text = lines->buffer + lines->start;
  int width = (int)(end != NULL ? (size_t)(end - text) : lines->end - lines->start);
  lines->start += width + (end != NULL ? 1 : 0);
  while (end == NULL && lines->drained && width > 0 && is_padding(text[width - 1]))
    width--;
  if (end == NULL && width == 0)
    return false;
  if (width > PC_MAX_LINE_LENGTH)
    return pc_lines_fail_at(lines, lines->line.number + 1,
                            _("the line is longer than %d characters, which no RINEX line is"),
                            PC_MAX_LINE_LENGTH);
  const bool open = end == NULL && text[width - 1] != '\r';
  while (width > 0 && text[width - 1] == '\r')
    width--;
  int length = width;
  while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t'))
    length--;
  lines->line = (PcLine){text, length, width, lines->line.number + 1, open};
  return true;
}

bool pc_lines_need(PcLines *lines) {
  return pc_lines_next(lines) || pc_lines_cut(lines);
}

void pc_lines_put_back(PcLines *lines) {
  lines->repeat = true;
}

/* It looks at least half a buffer ahead, and at no byte twice, however often it is asked. */
bool pc_lines_is_at_end(PcLines *lines) {
  lines->line.length = lines->line.width = 0;
  if (!lines->drained && lines->end - lines->start < BUFFER_SIZE / 2)
    refill(lines);
  size_t i = MAX(lines->blank_end, lines->start);
  while (i < lines->end && (g_ascii_isspace(lines->buffer[i]) || is_padding(lines->buffer[i])))
    i++;
  lines->blank_end = i;
  return lines->drained && i == lines->end;
}
