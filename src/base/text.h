/* Pieces of messages. */
#pragma once

#include <glib.h>

/* "a, b or c", from an array of strings and the word that goes before the last of them. */
char *pc_dup_enumeration(const GPtrArray *words, const char *conjunction);

/* Without a pair of quotation marks round the whole of it, straight or curly. */
char *pc_dup_unquoted(const char *text);
