/* A real receiver's place at one epoch. Each pseudorange is a satellite clock's reading, and so
 * names an emission; pc_fix_new() then finds the event, as it does for any pulsars. See
 * docs/receivers.md, "Method". */
#pragma once

#include "positioning/air.h"
#include "positioning/smoothing.h"

/* The physics that can be left out, to see what it is worth. */
typedef enum {
  PC_EFFECT_ECCENTRICITY,
  PC_EFFECT_ROTATION,
  PC_EFFECT_SHAPIRO,
  PC_EFFECT_IONOSPHERE,
  PC_EFFECT_TROPOSPHERE,
  PC_EFFECT_COUNT
} PcEffect;

/* Each ends with NULL. */
extern const char *const PC_EFFECT_NAMES[];
extern const char *const PC_SYSTEM_NAMES[];

typedef struct {
  bool systems[PC_SYSTEM_COUNT]; /* those that are used */
  bool effects[PC_EFFECT_COUNT]; /* those that are allowed for */
  char *excluded;                /* names of satellites that are not to be used; or NULL */
} PcReceiverOptions;

#define PC_RECEIVER_USUAL ((PcReceiverOptions){{true, true}, {true, true, true, true, true}})

/* The same options with every effect. They borrow the text. */
PcReceiverOptions pc_receiver_options_with_all_effects(const PcReceiverOptions *options);

bool pc_receiver_options_have_all_effects(const PcReceiverOptions *options);

typedef enum {
  PC_USE_USED,
  PC_USE_EXCLUDED, /* by the options */
  PC_USE_NO_ORBIT,
  PC_USE_UNHEALTHY,
  PC_USE_LOW,
  PC_USE_OUTLIER,
  PC_USE_COUNT
} PcUse;

/* A word for files, such as "no-orbit", and a few for people. */
const char *pc_use_get_name(PcUse use);
const char *pc_use_get_label(PcUse use);

typedef struct {
  PcSatellite satellite;
  PcUse use;
  double residual; /* of a used one: its reading less what the fix would read, in seconds */
} PcSatelliteUse;

/* Its times count from the epoch, by GPS time. */
typedef struct {
  PcGpsTime time;
  int count;
  PcSatelliteUse satellites[PC_MAX_TRACKED]; /* in the epoch's order */
  const char *reason;                        /* why there is no fix, or NULL; static */
  bool degenerate; /* that is because the satellites lie on one circle of the sky */

  PcVec3 position; /* Earth-fixed, in metres */
  PcEvent event;   /* the same, as pc_earth_fixed_to_event() gives it */
  double covariance[4]
                   [4]; /* of that; it includes the move that an effect which is left out causes */
  double residual, gdop;
  double system_offset; /* how much later Galileo's signals seem than GPS's; 0 without both */
  bool inconsistent;    /* the readings disagree, and the covariance has been widened to match */
} PcReceiverFix;

/* The broadcasts must be sorted. Satellites are chosen with every effect allowed for, so that
 * leaving one out moves the fix and makes no outliers. */
void pc_receiver_fix_find(const PcNavigation *navigation, const PcEpoch *epoch,
                          const PcReceiverOptions *options, PcReceiverFix *fix);

int pc_receiver_fix_count(const PcReceiverFix *fix, PcUse use);

/* The standard errors toward the east, the north and the zenith, in metres. */
PcVec3 pc_receiver_fix_get_errors(const PcReceiverFix *fix);

/* Such as "17 satellites; G08 is an outlier", or "No solution: …". */
char *pc_receiver_fix_dup_verdict(const PcReceiverFix *fix);
