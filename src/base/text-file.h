/* Text files, as people save them. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* The file as UTF-8 with \n line ends. It may be UTF-8, UTF-16 or Windows-1252, with any line ends
 * and a byte-order mark. `what` names the kind of file in the refusal of one above `limit` bytes.
 */
char *pc_text_file_read(const char *path, const char *what, size_t limit, GError **error);

/* The same for bytes in memory. */
char *pc_text_decode(const char *bytes, size_t size, GError **error);

/* Replaces the file in one step, so that a failure leaves the old one whole. Follows a link, and
 * keeps the file's permissions. */
bool pc_file_replace(const char *path, const void *contents, size_t length, GError **error);
