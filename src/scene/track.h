/* Readings along the receiver's world line, which passes through the scene's event. */
#pragma once

#include "scene/report.h"

typedef struct {
  double from, to; /* in t */
  int samples;
  double noise; /* the standard deviation added to each reading, or 0 */
  guint32 seed;
} PcTrackPlan;

typedef struct {
  PcEvent event;
  PcReading *readings; /* one for each pulsar */
} PcTrackSample;

/* An array of PcTrackSample, evenly spaced in t. Fails if the receiver's world line does not span
 * them. */
GArray *pc_track_new(const PcScene *scene, PcTrackPlan plan, GError **error);

char *pc_report_dup_track(const PcScene *scene, const GArray *track, PcTrackPlan plan,
                          double seconds, PcFormat format);
