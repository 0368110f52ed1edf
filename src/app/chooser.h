/* Asking the user for a file. GTK's way of doing so changes between versions, so it is all here. */
#pragma once

#include <gtk/gtk.h>

/* `window` is the one that asked. */
typedef void (*PcChosenFunc)(void *window, const char *path);

typedef void (*PcChosenManyFunc)(void *window, const char *const *paths);

/* Those of version 2 start with the year's last two digits. */
#define PC_RINEX_SUFFIXES "rnx crx gz obs nav ??o ??d ??n ??l ??p"

typedef struct {
  const char *title;
  const char *kind;             /* of the files that are offered */
  const char *suffix;           /* of those; to open, several may be parted by spaces */
  const char *name;             /* to suggest when saving; NULL to open */
  const char *beside;           /* a file in whose folder to start, or NULL */
  PcChosenFunc chosen;          /* not called if the user declines */
  PcChosenManyFunc chosen_many; /* in its place, to let several files be opened at once */
} PcChooser;

void pc_chooser_show(GtkWindow *window, const PcChooser *chooser);
