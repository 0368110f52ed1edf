/* The pointer and the keyboard on the picture: they move the camera, the pulsars and the event. */
#pragma once

#include "app/canvas.h"

void pc_canvas_add_input(PcCanvas *canvas, PcDocument *document);
