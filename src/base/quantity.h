/* Numbers and vectors as text, with their units, the same in every locale. G = c = 1. */
#pragma once

#include "base/vec3.h"

#include <glib.h>

/* Squares and fourth powers of anything within this stay inside a double's range. */
#define PC_LARGEST_QUANTITY 1e30

typedef enum {
  PC_DIMENSION_NONE,
  PC_DIMENSION_TIME, /* these three are all seconds, and take one another's units */
  PC_DIMENSION_LENGTH,
  PC_DIMENSION_MASS,
  PC_DIMENSION_SPEED,
  PC_DIMENSION_COUNT,
} PcDimension;

typedef struct {
  const char *name; /* as it is written in a file */
  double size;
} PcUnit;

#define PC_UNIT_BARE ((PcUnit){"", 1})

/* The name must be that of a unit. */
PcUnit pc_unit_find(const char *name);

/* Its name in print, such as M☉. */
const char *pc_unit_get_symbol(PcUnit unit);

/* Reads `count` finite numbers (1 or 3) and an optional unit. */
bool pc_quantity_parse(const char *text, PcDimension dimension, int count, double values[],
                       GError **error);

/* The same, where numbers without a unit are in `usual`. */
bool pc_quantity_parse_in(const char *text, PcDimension dimension, PcUnit usual, int count,
                          double values[], GError **error);

/* One number as it is typed into the window. Where the locale marks decimals with a comma, that is
 * what a comma means. */
bool pc_quantity_parse_typed(const char *text, PcDimension dimension, PcUnit usual, double *value,
                             GError **error);

typedef struct {
  char text[64];
} PcNumeral;

/* The shortest text that reads back as exactly this number. */
PcNumeral pc_numeral_exact(double value);

/* Likewise for a number of some unit. Returns false if there is no such text. */
bool pc_numeral_exact_in(double value, PcUnit unit, PcNumeral *numeral);

/* The number to so many significant digits. */
PcNumeral pc_numeral_rounded(double value, int digits);

/* The same in a unit, followed by its symbol. */
PcNumeral pc_numeral_in(double value, PcUnit unit, int digits);

/* A distance that is given in metres, to two digits or to the metre, in mm, cm, m or km. */
PcNumeral pc_numeral_metres(double metres);

/* The number without the digits that `error` makes meaningless, and with at most `max_digits`
 * digits of `scale`, which is the size of the numbers that it stands among. */
PcNumeral pc_numeral_measured(double value, double error, double scale, int max_digits);

/* An error, to one digit and rounded up. */
PcNumeral pc_numeral_error(double error);

/* The same, with a true minus sign. */
PcNumeral pc_numeral_typeset(PcNumeral numeral);

/* To four digits and typeset, with the unit's symbol. */
PcNumeral pc_numeral_for_caption(double value, PcUnit unit);

/* The number rounded to three digits of `scale`, for a value that the program proposes. */
double pc_round_to_scale(double value, double scale);

/* The nearest multiple of a round step, without the digits that binary arithmetic adds. */
double pc_round_to_step(double value, double step);

/* 1, 2 or 5 times a power of ten: the least of them that is at least `rough`. */
double pc_round_step(double rough);
