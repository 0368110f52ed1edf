/* RINEX, the format in which satellite receivers' data are exchanged: versions 2, 3 and 4, plain,
 * gzipped or in Hatanaka's compact form. A file is read as a stream, so its length costs no memory.
 * Every error starts "NAME:LINE: ", or "NAME: " where no line is to blame, and gives the cause. */
#pragma once

#include "positioning/signals.h"

#include <gio/gio.h>

typedef struct PcRinex PcRinex;

/* Whether a file begins as RINEX does, once it is decompressed, or is named like one. */
bool pc_rinex_is_one(const char *path);

/* Reads the header. Reading appends sentences for the user to `notes`, an array of strings that
 * frees them, and which must outlive the reader: what was passed over, or that the file is cut
 * short. Each starts with the file's name. */
PcRinex *pc_rinex_open(const char *path, GPtrArray *notes, GError **error);
PcRinex *pc_rinex_open_stream(GInputStream *stream, const char *name, GPtrArray *notes,
                              GError **error);
void pc_rinex_free(PcRinex *rinex);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcRinex, pc_rinex_free)

typedef struct {
  char *name;           /* the file's, to show */
  bool is_navigation;   /* or else it has observations */
  char station[61];     /* the marker's name, in UTF-8; may be empty */
  PcVec3 position;      /* the marker's, roughly: Earth-fixed, in metres; zero if it is not given */
  PcVec3 antenna_shift; /* from the marker to the antenna: east, north and up, in metres */
} PcRinexHeader;

const PcRinexHeader *pc_rinex_get_header(const PcRinex *rinex);

/* Adds a navigation file's GPS and Galileo ephemerides, and any coefficients of the ionosphere that
 * `navigation` lacks. */
bool pc_rinex_read_navigation(PcRinex *rinex, PcNavigation *navigation, GError **error);

/* The next epoch of an observation file, with its GPS and Galileo satellites. Returns false at the
 * end, where `error` stays unset, and on failure. A last epoch that is cut short is not given. */
bool pc_rinex_read_epoch(PcRinex *rinex, PcSignalEpoch *epoch, GError **error);

/* How much of the file has been read, from 0 to 1; 0 for a stream. */
double pc_rinex_get_progress(const PcRinex *rinex);
