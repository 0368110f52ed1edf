/* A made-up receiver at a known place, under made-up satellites. Its signals are worked out on axes
 * that do not turn, by formulas other than the program's. */
#pragma once

#include "rinex-writer.h"

typedef struct {
  double latitude, longitude; /* in degrees */
  double height;
  int epochs;
  double interval;
  double clock_error;      /* how far the receiver's clock is ahead, in seconds */
  double noise;            /* of each code, in metres */
  bool one_frequency;      /* and then the ionosphere is that of a quiet night */
  bool own_troposphere;    /* in place of the program's, which differs by about a metre at 5° */
  PcNavigation navigation; /* these three are filled in */
  PcSignalEpoch *signals;
  PcVec3 place;
} Station;

/* It starts two minutes before the end of a GPS week, on 2024-05-04. */
void station_simulate(Station *station);
void station_clear(Station *station);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Station, station_clear)

/* Writes the observation file and the navigation file, and returns their paths. */
GStrv station_save(const Station *station, RinexForm form);

/* The first epoch's n-th satellite that is well above the horizon. */
PcSatellite station_get_high_satellite(const Station *station, int n);

/* Adds metres to every code of one satellite. */
void station_spoil(Station *station, PcSatellite satellite, double metres);
