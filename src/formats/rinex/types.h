/* The types of observation that a header declares, such as C1C: the code on band 1, tracked as C/A.
 * Each satellite's record has a value for each type of its system, and few of them are wanted. */
#pragma once

#include "formats/rinex/columns.h"
#include "positioning/signals.h"

enum {
  PC_MAX_SIGNAL_KINDS = 8,  /* the ways to track one band */
  PC_MAX_WANTED_TYPES = 40, /* GPS has 36 that can be wanted, and Galileo 18 */
  PC_LETTER_COUNT = 26
};

typedef struct {
  int place; /* among the values of a record, from 0 */
  PcBand band;
  bool is_phase;
  char kind;
  int rank; /* among the kinds on this band; 0 is the best */
} PcWantedType;

typedef struct {
  int count;
  PcWantedType wanted[PC_MAX_WANTED_TYPES]; /* in the order of their places */
  /* What the values were multiplied by, for each band, code or phase, and rank; 0 if by nothing. */
  int scales[PC_BAND_COUNT][2][PC_MAX_SIGNAL_KINDS];
} PcSystemTypes;

typedef struct {
  int version;                 /* RINEX's, in hundredths */
  int counts[PC_LETTER_COUNT]; /* of all types, by the system's letter */
  PcSystemTypes systems[PC_SYSTEM_COUNT];

  /* A list may go on over several lines. */
  char list_letter, scale_letter;
  int list_length, listed, scale;
} PcTypes;

/* One wanted type's value in a record. */
typedef struct {
  gint64 thousandths; /* 0 if there is none */
  char lock;          /* the loss-of-lock indicator: a digit or a blank */
} PcObservedValue;

/* Takes in the latest line, if it declares types or their scale. */
bool pc_types_read_line(PcTypes *types, PcLines *lines);

/* Checks, after the last such line, that the lists are whole. */
bool pc_types_check(const PcTypes *types, PcLines *lines);

/* Picks the best code and phase on each band, from a value for each wanted type. Returns whether
 * there is any code. */
bool pc_types_choose(const PcSystemTypes *types, const PcObservedValue *values,
                     PcSignal bands[PC_BAND_COUNT]);
