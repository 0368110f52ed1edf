/* The verdict on locating the event, and the choice of pulsars and of noise. */
#pragma once

#include "app/canvas.h"

#define PC_TYPE_FIX_PANEL (pc_fix_panel_get_type())
G_DECLARE_FINAL_TYPE(PcFixPanel, pc_fix_panel, PC, FIX_PANEL, GtkBox)

void pc_fix_panel_bind(PcFixPanel *self, PcDocument *document, PcCanvas *canvas);

void pc_fix_panel_set_noise(PcFixPanel *self, double noise);
