/* One pulsar's lines from a timing model or the catalogue, as pulsar-file.c gathers them. */
#pragma once

#include "formats/catalogue.h"

typedef enum {
  NAME,
  J_NAME,
  B_NAME,
  ASCENSION,
  DECLINATION,
  LONGITUDE,
  LATITUDE,
  OBLIQUITY,
  EQUINOX,
  ASCENSION_MOTION,
  DECLINATION_MOTION,
  LONGITUDE_MOTION,
  LATITUDE_MOTION,
  POSITION_EPOCH,
  PERIOD_EPOCH,
  FREQUENCY,
  PERIOD,
  TIME_SCALE,
  MODEL_VERSION,
  PARALLAX,
  DISTANCE,
  DISTANCE_BY_DM,
  MIN_DISTANCE,
  MAX_DISTANCE,
  FIELD_COUNT
} Field;

/* The words that name each field, the usual one first. */
extern const char *const PC_PULSAR_KEYS[FIELD_COUNT][2];

typedef struct {
  int line; /* 0 if the record lacks it */
  const char *key, *value;
  const char *after[2]; /* the next words, which may be empty */
} Entry;

typedef struct {
  Entry entries[FIELD_COUNT];
  int first_line; /* 0 while it is empty */
  bool of_catalogue;
  int *blamed;
} Record;

static inline bool has(const Record *record, Field field) {
  return record->entries[field].line > 0;
}

/* Any error is then blamed on its line. */
static inline const Entry *turn_to(const Record *record, Field field) {
  *record->blamed = record->entries[field].line;
  return &record->entries[field];
}

/* Leaves the number alone if the record lacks it. */
bool pc_pulsar_record_read_number(const Record *record, Field field, double *number,
                                  GError **error);

/* Its direction and proper motion, on the axes of J2000. */
bool pc_pulsar_record_read_place(const Record *record, PcCatalogueEntry *pulsar, GError **error);
