/* What the user is told about a file that could be read. */
#pragma once

#include "formats/rinex/columns.h"

typedef struct {
  GPtrArray *sentences; /* the caller's */
  const PcLines *lines;
  int fault_count;
  guint32 other_systems; /* a bit for each letter, from A */
  bool other_numbers;
} PcNotes;

/* Notes something faulty that is passed over. Only the first few are told one by one. */
void pc_notes_add_fault(PcNotes *notes, gint64 line, const char *format, ...) G_GNUC_PRINTF(3, 4);

void pc_notes_add_system(PcNotes *notes, char letter);

/* Whether the satellite is one that can be used. If not, that is noted. */
bool pc_notes_admit(PcNotes *notes, PcSatelliteName name, PcSatellite *satellite);

/* Adds what is known only at the end of the file. */
void pc_notes_finish(PcNotes *notes, bool is_navigation);
