/* What the RINEX reader promises of any file, for the two targets that start from different seeds.
 */
#pragma once

#include "fuzz.h"

#include "base/error.h"
#include "formats/rinex/reader.h"

enum {
  MAX_NOTES = 8, /* five faults, their count, other systems, and the cut */
  FUZZ_SIZE_LIMIT = 1 << 18
};

static inline void check_message(const char *message) {
  g_assert_true(g_str_has_prefix(message, "fuzz:"));
  g_assert_true(g_utf8_validate(message, -1, NULL));
  g_assert_null(strchr(message, '\n'));
}

static inline void check_satellite(PcSatellite satellite) {
  g_assert_true(satellite.system == PC_SYSTEM_GPS || satellite.system == PC_SYSTEM_GALILEO);
  g_assert_true(satellite.number >= 1 && satellite.number <= PC_MAX_SATELLITE_NUMBER);
}

static inline void check_time(PcGpsTime time) {
  g_assert_true(time.fraction >= 0 && time.fraction < 1);
  g_assert_true(time.seconds > -2 * PC_SECONDS_IN_WEEK && time.seconds < 7000000000);
}

/* Opens the input, lets `read` go through it, and checks the header, the notes and any error. */
static inline void fuzz_rinex(const uint8_t *data, size_t size,
                              void (*read)(PcRinex *, GError **)) {
  g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_data(data, (gssize)size, NULL);
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GError) error = NULL;
  g_autoptr(PcRinex) rinex = pc_rinex_open_stream(stream, "fuzz", notes, &error);
  g_assert_true((rinex == NULL) == (error != NULL));
  if (rinex != NULL) {
    const PcRinexHeader *header = pc_rinex_get_header(rinex);
    g_assert_true(g_utf8_validate(header->station, -1, NULL));
    for (int i = 0; i < 3; i++)
      g_assert_true(isfinite(header->position.at[i]) && isfinite(header->antenna_shift.at[i]));
    pc_bytes_set_limit(rinex->lines.bytes, FUZZ_SIZE_LIMIT);
    read(rinex, &error);
  }
  if (error != NULL) {
    g_assert_error(error, PC_ERROR, PC_ERROR_INPUT);
    check_message(error->message);
  }
  g_assert_cmpuint(notes->len, <=, MAX_NOTES);
  for (guint i = 0; i < notes->len; i++)
    check_message(notes->pdata[i]);
}
