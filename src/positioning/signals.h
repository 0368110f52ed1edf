/* What a satellite receiver measures, and what the satellites tell it, in metres and seconds. */
#pragma once

#include "base/vec3.h"
#include "spacetime/satellite.h"

/* One satellite on one frequency. */
typedef struct {
  double code;  /* the pseudorange, c × (the receiver's clock − the satellite's); or 0 */
  double phase; /* of the carrier, in cycles from an unknown start; 0 if there is none */
  char code_kind, phase_kind; /* RINEX's letter for how each was tracked, such as C or W */
  bool slipped;               /* the receiver says that it may have lost count of the cycles */
} PcSignal;

typedef struct {
  PcSatellite satellite;
  PcSignal bands[PC_BAND_COUNT];
} PcSatelliteSignals;

enum {
  PC_MAX_TRACKED = PC_SYSTEM_COUNT * PC_MAX_SATELLITE_NUMBER
};

/* An epoch is one moment at which the receiver reads every satellite. None is listed twice. */
typedef struct {
  PcGpsTime time; /* by the receiver's clock */
  int count;
  PcSatelliteSignals satellites[PC_MAX_TRACKED];
} PcSignalEpoch;

/* The coefficients of a broadcast model of the ionosphere. */
typedef struct {
  bool has_klobuchar, has_galileo;
  double klobuchar[8]; /* GPS's α₀ to α₃, and β₀ to β₃ */
  double galileo[3];   /* a_i0 to a_i2, which give the Sun's activity */
} PcIonosphere;

typedef struct {
  GArray *broadcasts; /* of PcBroadcast */
  PcIonosphere ionosphere;
} PcNavigation;
