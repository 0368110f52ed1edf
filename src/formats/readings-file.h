/* Readings in a CSV file, as `measure`, `track` or a spreadsheet writes them. */
#pragma once

#include "solve/locator.h"

/* The readings that were taken at one event. */
typedef struct {
  char *name;
  GArray *readings; /* of PcGivenReading, for enabled pulsars only */
  char *warning;    /* names the pulsars whose cells were empty; or NULL */
  int warning_line; /* of the first of them */
} PcSample;

/* An array of PcSample, of which at least one has four readings. Errors name the file and the line.
 */
GArray *pc_readings_load(const char *path, const PcScene *scene, GError **error);

/* The two halves of that, for a caller that reads one file against several scenes. */
char *pc_readings_read(const char *path, GError **error);
GArray *pc_readings_parse(const char *text, const char *name, const PcScene *scene, GError **error);
