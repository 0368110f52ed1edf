/* A recording's fixes at all of its epochs. Immutable. */
#pragma once

#include "solve/scan.h"

/* Places are east, north and up from the recording's position, in metres; NaN without a fix. */
typedef struct {
  double t; /* since the first epoch */
  PcVec3 place;
  PcVec3 full; /* with every effect allowed for */
} PcReceiverPoint;

/* Its result is a GArray of PcReceiverPoint, one for each epoch. */
extern const PcScanClass pc_receiver_track_scan;

typedef struct {
  int solved;
  double miss;  /* the fixes' mean distance from the recording's position */
  double shift; /* and from the fixes with every effect */
} PcReceiverSummary;

PcReceiverSummary pc_receiver_track_summarise(const GArray *track);
