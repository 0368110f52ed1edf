/* Makes figures from solutions. It keeps its last mesh of the cone, so that turning the camera or
 * moving a pulsar does not build that again. */
#pragma once

#include "figure/labels.h"

typedef struct PcComposer PcComposer;

PcComposer *pc_composer_new(PcRuler ruler);
void pc_composer_free(PcComposer *composer);

/* The solution must have a sheaf. */
PcFigure *pc_composer_draw(PcComposer *composer, const PcSolution *solution, const PcView *view);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcComposer, pc_composer_free)
