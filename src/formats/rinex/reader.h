/* What the parts of the RINEX reader share. Nothing outside this folder needs it, except tests. */
#pragma once

#include "formats/rinex/compact.h"
#include "formats/rinex/notes.h"
#include "formats/rinex/rinex.h"

/* A day of GPS and Galileo has up to 10,000. So many take about 50 MB. */
enum {
  PC_MAX_BROADCASTS = 200000
};

struct PcRinex {
  PcRinexHeader header;
  PcLines lines;
  PcNotes notes;
  int version; /* in hundredths */
  bool finished;

  /* Of an observation file. */
  PcTypes types;
  PcCompact *compact; /* NULL if it is plain */
  int time_lag;       /* of its time scale behind GPS time, in seconds */

  /* Of a navigation file. */
  char system_letter; /* in version 2, where a file has one system */
  PcIonosphere ionosphere;
  double klobuchar[8]; /* the header has a line for α and another for β */
  bool has_half[2];
};

/* first-line.c */
bool pc_rinex_has_first_label(const PcLine *line);
bool pc_rinex_parse_first_line(PcRinex *rinex);

/* header.c */
bool pc_rinex_parse_header(PcRinex *rinex);

/* ionosphere.c. The file's first sound set of each kind is kept. */
void pc_rinex_parse_ionosphere_line(PcRinex *rinex);
void pc_rinex_offer_klobuchar(PcRinex *rinex, gint64 line, const double values[8]);
void pc_rinex_offer_galileo(PcRinex *rinex, gint64 line, const double values[3]);

/* observations.c */
bool pc_rinex_parse_epoch(PcRinex *rinex, PcSignalEpoch *epoch);

/* navigation.c */
void pc_rinex_parse_records(PcRinex *rinex, GArray *broadcasts);
