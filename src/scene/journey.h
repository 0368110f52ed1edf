/* The receiver's track, and the trajectory that its readings alone give back. Immutable. */
#pragma once

#include "scene/track.h"

typedef struct {
  bool found;
  PcEvent event; /* of the solutions, the nearest to the truth */
  bool has_ghost;
  PcEvent ghost; /* another one */
  bool degenerate;
} PcRecovery;

typedef struct {
  GArray *track;          /* of PcTrackSample; NULL if there can be no such receiver */
  char *problem;          /* why not */
  PcRecovery *recoveries; /* one for each sample */
} PcJourney;

/* It starts at the event and lasts for `span`, or until the receiver's world line ends. A cancelled
 * journey means nothing. */
PcJourney *pc_journey_new(const PcScene *scene, double span, int samples, double noise,
                          guint32 seed, GCancellable *cancellable);
void pc_journey_free(PcJourney *journey);

/* The root-mean-square distance of the fixes from the truth; NaN without any. */
double pc_journey_get_error(const PcJourney *journey);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcJourney, pc_journey_free)
