/* The scene's settings, beside the picture. */
#pragma once

#include "app/document.h"

#include <adwaita.h>

#define PC_TYPE_SIDEBAR (pc_sidebar_get_type())
G_DECLARE_FINAL_TYPE(PcSidebar, pc_sidebar, PC, SIDEBAR, AdwBin)

void pc_sidebar_bind(PcSidebar *self, PcDocument *document);
