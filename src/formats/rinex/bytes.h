/* The bytes of a file or stream, with gzip undone if they begin as gzip does. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

typedef struct PcBytes PcBytes;

PcBytes *pc_bytes_open(const char *path, GError **error);
PcBytes *pc_bytes_new(GInputStream *stream);
void pc_bytes_free(PcBytes *bytes);

/* Gives up to `size` bytes. Returns how many, which is 0 at the end and on failure. */
size_t pc_bytes_read(PcBytes *bytes, char *buffer, size_t size, GError **error);

/* Whether the end came in the middle of gzip's data. */
bool pc_bytes_is_cut(const PcBytes *bytes);

double pc_bytes_get_progress(const PcBytes *bytes);

/* Replaces the limit of 4 GiB, so that a test need not write so much. */
void pc_bytes_set_limit(PcBytes *bytes, guint64 limit);
