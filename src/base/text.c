#include "base/text.h"

char *pc_dup_enumeration(const GPtrArray *words, const char *conjunction) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < words->len; i++) {
    if (i > 0 && i + 1 == words->len)
      g_string_append_printf(text, " %s ", conjunction);
    else if (i > 0)
      g_string_append(text, ", ");
    g_string_append(text, words->pdata[i]);
  }
  return g_string_free(text, FALSE);
}

char *pc_dup_unquoted(const char *text) {
  static const char *const MARKS[][2] = {
      {"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}, {"„", "“"}};
  for (size_t i = 0; i < G_N_ELEMENTS(MARKS); i++) {
    const size_t marks = strlen(MARKS[i][0]) + strlen(MARKS[i][1]);
    if (strlen(text) >= marks && g_str_has_prefix(text, MARKS[i][0]) &&
        g_str_has_suffix(text, MARKS[i][1]))
      return g_strstrip(g_strndup(text + strlen(MARKS[i][0]), strlen(text) - marks));
  }
  return g_strdup(text);
}
