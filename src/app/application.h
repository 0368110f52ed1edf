/* The application: its command line, its windows, and what they have in common. */
#pragma once

#include <adwaita.h>

AdwApplication *pc_application_new(void);
