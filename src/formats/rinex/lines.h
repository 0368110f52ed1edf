/* A file's lines, one at a time, and why they stopped. The parts of the reader return false to
 * stop, and leave the reason here: an error, a file that is cut short, or else just its end. */
#pragma once

#include "formats/rinex/bytes.h"

/* Room for the 999 types of observation that the format can declare, at 16 columns each. */
enum {
  PC_MAX_LINE_LENGTH = 16384
};

typedef struct {
  const char *text; /* not ended by a zero, and good only until more is read */
  int length;       /* without the line's end and its trailing blanks */
  int width;        /* with those blanks */
  gint64 number;
  bool open; /* the file stops here with no line end, so more may have been meant to follow */
} PcLine;

typedef struct {
  PcBytes *bytes;
  const char *name;
  PcLine line;   /* the latest */
  GError *error; /* the first */
  bool cut;
  bool in_body; /* past the header, where a file may be cut short and still be of use */

  char *buffer;
  size_t start, end; /* of what has not been given yet */
  size_t blank_end;  /* up to here, that is known to be blank */
  char line_end;
  bool drained, repeat;
} PcLines;

/* Takes `bytes`, borrows `name`, and reads the first block. */
void pc_lines_init(PcLines *lines, PcBytes *bytes, const char *name);
void pc_lines_clear(PcLines *lines);

/* Moves to the next line. Returns false at the end and on failure. */
bool pc_lines_next(PcLines *lines);

/* The same within a record, where the end means that the file is cut short. */
bool pc_lines_need(PcLines *lines);

/* Makes the next move give the latest line again. */
void pc_lines_put_back(PcLines *lines);

/* Whether only blank lines follow. The latest line's text is lost. */
bool pc_lines_is_at_end(PcLines *lines);

/* Each of these returns false. The first blames the latest line, unless that is open: then the
 * fault is taken to be the cut. The second blames a line by its number, or none with 0. */
bool pc_lines_fail(PcLines *lines, const char *format, ...) G_GNUC_PRINTF(2, 3);
bool pc_lines_fail_at(PcLines *lines, gint64 number, const char *format, ...) G_GNUC_PRINTF(3, 4);
bool pc_lines_cut(PcLines *lines);

/* "NAME:NUMBER: text", or "NAME: text" with 0. */
char *pc_lines_dup_message(const PcLines *lines, gint64 number, const char *text);
