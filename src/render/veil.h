/* What a figure's translucent surfaces do to whatever lies behind them. */
#pragma once

#include "figure/figure.h"

typedef struct PcVeil PcVeil;

/* It borrows the figure. */
PcVeil *pc_veil_new(const PcFigure *figure);
void pc_veil_free(PcVeil *veil);

/* A colour at this spot, as it is seen through the surfaces in front. */
PcColour pc_veil_tint(const PcVeil *veil, PcSpot spot, PcColour colour);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcVeil, pc_veil_free)
