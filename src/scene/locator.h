/* Finds events from readings of a scene's pulsars. It never looks at the scene's own event. */
#pragma once

#include "positioning/fix.h"
#include "scene/readings-file.h"

typedef struct PcLocator PcLocator;

/* Both must outlive it. `cancellable` may be NULL. */
PcLocator *pc_locator_new(const PcScene *scene, GCancellable *cancellable);
void pc_locator_free(PcLocator *locator);

/* `readings` is an array of PcGivenReading, in whose order the fix gives its residuals. */
PcFix *pc_locator_fix(PcLocator *locator, const GArray *readings);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcLocator, pc_locator_free)
