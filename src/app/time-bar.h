/* The buttons and the slider that move the time cursor, and the solver's progress. */
#pragma once

#include "app/player.h"

#define PC_TYPE_TIME_BAR (pc_time_bar_get_type())
G_DECLARE_FINAL_TYPE(PcTimeBar, pc_time_bar, PC, TIME_BAR, GtkBox)

void pc_time_bar_bind(PcTimeBar *self, PcDocument *document, PcPlayer *player);
