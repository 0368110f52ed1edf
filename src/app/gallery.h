/* The lessons and the examples, each with a picture. */
#pragma once

#include "app/window.h"

void pc_gallery_show(PcWindow *window);
