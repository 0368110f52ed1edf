/* The sidebar's part for a scene with a recording: its epoch, its fix, and the effects that can be
 * left out. It hides for any other scene. */
#pragma once

#include "app/panel.h"

#define PC_TYPE_RECEIVER_PANEL (pc_receiver_panel_get_type())
G_DECLARE_FINAL_TYPE(PcReceiverPanel, pc_receiver_panel, PC, RECEIVER_PANEL, PcPanel)
