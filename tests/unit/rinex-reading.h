/* What the tests of the RINEX reader share: reading a whole file, and typing one briefly. */
#pragma once

#include "rinex-writer.h"
#include "support.h"

#include "base/error.h"
#include "formats/rinex/rinex.h"

/* 2021-03-04 05:06:00, a Thursday in GPS week 2147. */
#define THURSDAY ((gint64)2147 * PC_SECONDS_IN_WEEK + 4 * 86400 + 5 * 3600 + 6 * 60)

typedef struct {
  PcRinexHeader header; /* without its name */
  GArray *epochs;
  PcNavigation navigation;
  GPtrArray *notes;
  GError *error;
} Contents;

static inline void contents_clear(Contents *contents) {
  g_array_unref(contents->epochs);
  g_array_unref(contents->navigation.broadcasts);
  g_ptr_array_unref(contents->notes);
  g_clear_error(&contents->error);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Contents, contents_clear)

/* From the path, or else from the stream, which is then named "test". */
static inline Contents read_either(const char *path, GInputStream *stream) {
  Contents all = {.epochs = g_array_new(FALSE, FALSE, sizeof(PcSignalEpoch)),
                  .navigation.broadcasts = g_array_new(FALSE, FALSE, sizeof(PcBroadcast)),
                  .notes = g_ptr_array_new_with_free_func(g_free)};
  g_autoptr(PcRinex) rinex = path != NULL
                                 ? pc_rinex_open(path, all.notes, &all.error)
                                 : pc_rinex_open_stream(stream, "test", all.notes, &all.error);
  if (rinex == NULL)
    return all;
  all.header = *pc_rinex_get_header(rinex);
  all.header.name = NULL;
  PcSignalEpoch epoch;
  if (all.header.is_navigation)
    pc_rinex_read_navigation(rinex, &all.navigation, &all.error);
  else
    while (pc_rinex_read_epoch(rinex, &epoch, &all.error))
      g_array_append_val(all.epochs, epoch);
  return all;
}

static inline Contents read_data(const void *data, size_t size) {
  g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_data(data, (gssize)size, NULL);
  return read_either(NULL, stream);
}

static inline Contents read_bytes(GBytes *bytes) {
  return read_data(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

/* A | stands for the blanks up to a header's label. */
static inline GString *expand(const char *typed) {
  GString *text = g_string_new(NULL);
  size_t line_start = 0;
  for (const char *c = typed; *c != '\0'; c++) {
    while (*c == '|' && text->len < line_start + 60)
      g_string_append_c(text, ' ');
    if (*c != '|')
      g_string_append_c(text, *c);
    if (*c == '\n')
      line_start = text->len;
  }
  return text;
}

/* The same with one part replaced, which must be there. */
static inline Contents read_changed(const char *typed, const char *part, const char *replacement) {
  g_autoptr(GString) changed = g_string_new(typed);
  g_assert_true(part == NULL || g_string_replace(changed, part, replacement, 1) == 1);
  g_autoptr(GString) text = expand(changed->str);
  return read_data(text->str, text->len);
}

static inline Contents read_typed(const char *typed) {
  return read_changed(typed, NULL, NULL);
}

/* Of epochs or broadcasts, and of notes. */
static inline void assert_counts(const Contents *contents, guint count, guint notes) {
  g_assert_no_error(contents->error);
  g_assert_cmpuint(contents->epochs->len + contents->navigation.broadcasts->len, ==, count);
  g_assert_cmpuint(contents->notes->len, ==, notes);
}

static inline void assert_refused(const Contents *contents, const char *message) {
  if (contents->error == NULL)
    g_error("not refused with “%s”", message);
  g_assert_error(contents->error, PC_ERROR, PC_ERROR_INPUT);
  assert_contains(contents->error->message, message);
}

static inline const char *note_at(const Contents *contents, guint index) {
  g_assert_cmpuint(index, <, contents->notes->len);
  return contents->notes->pdata[index];
}

static inline const PcSignalEpoch *epoch_at(const Contents *contents, guint index) {
  g_assert_cmpuint(index, <, contents->epochs->len);
  return &g_array_index(contents->epochs, PcSignalEpoch, index);
}

static inline const PcBroadcast *broadcast_at(const Contents *contents, guint index) {
  g_assert_cmpuint(index, <, contents->navigation.broadcasts->len);
  return &g_array_index(contents->navigation.broadcasts, PcBroadcast, index);
}

/* The signal of a satellite such as "G07", which must be in the epoch. */
static inline PcSignal signal_at(const Contents *contents, guint index, const char *name,
                                 PcBand band) {
  const PcSignalEpoch *epoch = epoch_at(contents, index);
  for (int i = 0; i < epoch->count; i++) {
    const PcSatellite satellite = epoch->satellites[i].satellite;
    if ("GE"[satellite.system] == name[0] && satellite.number == strtol(name + 1, NULL, 10))
      return epoch->satellites[i].bands[band];
  }
  g_error("epoch %u lacks %s", index, name);
}

static inline void assert_signal(PcSignal signal, PcSignal expected) {
  assert_close(signal.code, expected.code, 0);
  assert_close(signal.phase, expected.phase, 0);
  g_assert_cmpint(signal.code_kind, ==, expected.code_kind);
  g_assert_cmpint(signal.phase_kind, ==, expected.phase_kind);
  g_assert_cmpint(signal.slipped, ==, expected.slipped);
}
