/* The window's keys. One table both binds them and fills the window that lists them. */
#pragma once

#include <gtk/gtk.h>

void pc_shortcuts_add(GtkWidget *window);
void pc_shortcuts_show(GtkWindow *window);
