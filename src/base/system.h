/* The few things that GLib does not do alike on every operating system. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

/* The modes of g_access(), which Windows gives no names. */
enum {
  PC_WRITABLE = 2,
  PC_READABLE = 4
};

/* In bytes, for refusing what would not fit; infinite if the system does not say. On Linux it
 * heeds the limits of a container or a batch job. */
double pc_free_memory(void);

/* The same, from the files under `root` that Linux has under /; NaN if there are none. */
double pc_free_memory_under(const char *root);

/* Takes a lock on an open file, which lasts until that is closed or the program ends. Returns false
 * at once if another holds it. */
bool pc_file_try_lock(int descriptor);

bool pc_stream_is_terminal(FILE *stream);
