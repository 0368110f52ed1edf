/* The Track view of a scene with a recording: its fixes, in metres east, north and up. */
#pragma once

#include "figure/builder.h"

void pc_draw_receiver_track(PcFigureBuilder *builder);
