/* Fixes as text. */
#pragma once

#include "formats/readings-file.h"
#include "formats/report.h"

#define PC_FIX_COLUMNS                                                                             \
  "sample,t,x,y,z,residual,gdop,sigma_t,sigma_x,sigma_y,sigma_z,degenerate,verdict"

/* `samples` is an array of PcSample, and `fixes` holds the PcFix of each. */
char *pc_report_dup_fixes(const PcScene *scene, const GArray *samples, const GPtrArray *fixes,
                          double seconds, PcFormat format);

typedef struct {
  PcNumeral value; /* with only the digits that can be trusted */
  PcNumeral error; /* its standard error; empty if the readings had none */
  PcUnit unit;     /* of both */
} PcCoordinateNumerals;

/* One coordinate of one of a fix's solutions, for an index of 0 to 3 in t, x, y and z. */
PcCoordinateNumerals pc_report_coordinate(const PcScene *scene, const PcFix *fix, guint solution,
                                          int index);
