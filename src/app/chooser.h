/* Asking the user for a file. GTK's way of doing so changes between versions, so it is all here. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
  const char *title;
  const char *kind,
      *suffix;        /* of the files that are offered; to open, several may be parted by spaces */
  const char *name;   /* to suggest when saving; NULL to open */
  const char *beside; /* a file in whose folder to start, or NULL */
  void (*chosen)(GtkWindow *window, const char *path); /* not called if the user declines */
} PcChooser;

void pc_chooser_show(GtkWindow *window, const PcChooser *chooser);
