/* A solution's readings as text. */
#pragma once

#include "scene/quantity.h"
#include "scene/solution.h"

typedef enum {
  PC_FORMAT_TABLE, /* for people: only the digits that can be trusted */
  PC_FORMAT_JSON,
  PC_FORMAT_CSV,
} PcFormat;

extern const char *const PC_FORMAT_NAMES[];

char *pc_report_dup_readings(const PcSolution *solution, PcFormat format);

/* τ, t, x, y, z and the error. */
enum {
  PC_READING_FIELDS = 6
};

/* τ by rays, and how much longer the second image's light travels. Each must have been found. */
PcNumeral pc_report_check(const PcSolution *solution, int pulsar, int most_digits);
PcNumeral pc_report_delay(const PcSolution *solution, int pulsar, int most_digits);

/* One field of an ok reading, without the digits that its error makes meaningless. */
PcNumeral pc_report_field(const PcSolution *solution, int pulsar, int field, int most_digits);
