/* A searchable list of real pulsars, from which to add some to the scene. */
#pragma once

#include "app/window.h"

#define PC_TYPE_PICKER (pc_picker_get_type())
G_DECLARE_FINAL_TYPE(PcPicker, pc_picker, PC, PICKER, AdwWindow)

/* Takes an array of PcCatalogueEntry, which is offered before the built-in pulsars. It may be NULL.
 */
void pc_picker_show(PcWindow *window, GArray *catalogue);
