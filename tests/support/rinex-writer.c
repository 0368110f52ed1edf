#include "rinex-writer.h"

#include "support.h"

#include <gio/gio.h>

enum {
  GPS_EPOCH_IN_UNIX_TIME = 315964800,
  TICKS_IN_SECOND = 10000000,
  MAX_TYPES = 64,
  ORDER = 3 /* of the compact form's differences */
};

static const char system_letters[PC_SYSTEM_COUNT] = {'G', 'E'};

GBytes *rinex_gzip(GBytes *bytes) {
  g_autoptr(GBytes) plain = bytes;
  g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
  g_autoptr(GZlibCompressor) gzip = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1);
  g_autoptr(GOutputStream) out = g_converter_output_stream_new(memory, G_CONVERTER(gzip));
  g_assert_true(g_output_stream_write_all(out, g_bytes_get_data(plain, NULL),
                                          g_bytes_get_size(plain), NULL, NULL, NULL));
  g_assert_true(g_output_stream_close(out, NULL, NULL));
  return g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(memory));
}

char *rinex_save(const char *name, GBytes *bytes) {
  g_autoptr(GBytes) taken = bytes;
  return write_scratch(name, g_bytes_get_data(taken, NULL), (gssize)g_bytes_get_size(taken));
}

static GBytes *finish(const RinexForm *form, GString *out) {
  GBytes *bytes = g_string_free_to_bytes(out);
  return form->gzipped ? rinex_gzip(bytes) : bytes;
}

static void put_real(GString *out, const char *format, double value) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  g_string_append(out, g_ascii_formatd(text, sizeof text, format, value));
}

static void end_line(GString *out) {
  while (out->len > 0 && out->str[out->len - 1] == ' ')
    g_string_truncate(out, out->len - 1);
  g_string_append_c(out, '\n');
}

/* Ends a line of the header. */
static void put_label(GString *out, const char *label) {
  const char *last_end = strrchr(out->str, '\n');
  const int length = (int)strlen(last_end != NULL ? last_end + 1 : out->str);
  g_assert_cmpint(length, <=, 60);
  g_string_append_printf(out, "%*s%s\n", 60 - length, "", label);
}

static void put_first_lines(GString *out, int version, const char *type) {
  static const char *const names[] = {[2] = "2.11", [3] = "3.05", [4] = "4.00"};
  g_assert_true(version >= 2 && version <= 4);
  g_string_append_printf(out, "%9s%11s%s", names[version], "", type);
  put_label(out, "RINEX VERSION / TYPE");
  g_string_append(out, "Pastcone's tests");
  put_label(out, "PGM / RUN BY / DATE");
}

static void put_date(GString *out, gint64 seconds, const char *format) {
  g_autoptr(GDateTime) date = g_date_time_new_from_unix_utc(GPS_EPOCH_IN_UNIX_TIME + seconds);
  g_autofree char *text = g_date_time_format(date, format);
  g_string_append(out, text);
}

/* Observations */

typedef struct {
  int count;
  char names[MAX_TYPES][4];
} Types;

/* What the compact form remembers of a satellite. */
typedef struct {
  int next_epoch; /* in which its arcs can go on, counted from 1 */
  int lengths[MAX_TYPES];
  gint64 past[MAX_TYPES][ORDER]; /* the latest first */
  char flags[2 * MAX_TYPES + 1];
} Memory;

typedef struct {
  const RinexForm *form;
  GString *out, *last_heading;
  Types types[PC_SYSTEM_COUNT]; /* version 2 has one list, the first */
  Memory memories[PC_SYSTEM_COUNT][PC_MAX_SATELLITE_NUMBER + 1];
} Writer;

static Types *types_of(Writer *writer, PcSystem system) {
  return &writer->types[writer->form->version == 2 ? 0 : system];
}

/* The place of a signal's type in its list, to which it is added if it is new. */
static int place_type(Writer *writer, PcSystem system, PcBand band, char letter, char kind) {
  char name[4] = {letter, "1257"[band], kind != 0 ? kind : "CWXX"[band]};
  if (writer->form->version == 2) {
    if (letter == 'C' && strchr("WPYD", name[2]) != NULL)
      name[0] = 'P';
    name[2] = '\0';
  }
  Types *types = types_of(writer, system);
  for (int i = 0; i < types->count; i++)
    if (g_str_equal(types->names[i], name))
      return i;
  g_assert_cmpint(types->count, <, MAX_TYPES);
  memcpy(types->names[types->count], name, sizeof name);
  return types->count++;
}

typedef struct {
  gint64 values[MAX_TYPES]; /* in thousandths */
  char flags[2 * MAX_TYPES + 1];
} Record;

static Record make_record(Writer *writer, const PcSatelliteSignals *signals) {
  const PcSystem system = signals->satellite.system;
  Record record = {0};
  memset(record.flags, ' ', 2 * MAX_TYPES);
  for (PcBand band = 0; band < PC_BAND_COUNT; band++) {
    const PcSignal *signal = &signals->bands[band];
    if (signal->code != 0)
      record.values[place_type(writer, system, band, 'C', signal->code_kind)] =
          llround(1000 * signal->code);
    if (signal->phase != 0) {
      const int place = place_type(writer, system, band, 'L', signal->phase_kind);
      record.values[place] = llround(1000 * signal->phase);
      record.flags[2 * place] = signal->slipped ? '1' : ' ';
      record.flags[2 * place + 1] = '7';
    }
  }
  record.flags[2 * types_of(writer, system)->count] = '\0';
  return record;
}

static void put_types(Writer *writer, PcSystem system) {
  const Types *types = &writer->types[system];
  const bool old = writer->form->version == 2;
  const int in_line = old ? 9 : 13;
  for (int i = 0; i < types->count; i++) {
    if (i == 0)
      g_string_append_printf(writer->out, "%c%5d", old ? ' ' : system_letters[system],
                             types->count);
    else if (i % in_line == 0)
      g_string_append(writer->out, "      ");
    g_string_append_printf(writer->out, "%*s", old ? 6 : 4, types->names[i]);
    if (i % in_line == in_line - 1 || i == types->count - 1)
      put_label(writer->out, old ? "# / TYPES OF OBSERV" : "SYS / # / OBS TYPES");
  }
}

static void put_observation_header(Writer *writer, const PcSignalEpoch *first) {
  const RinexForm *form = writer->form;
  GString *out = writer->out;
  if (form->compact) {
    g_string_append_printf(out, "%-20sCOMPACT RINEX FORMAT", form->version == 2 ? "1.0" : "3.0");
    put_label(out, "CRINEX VERS   / TYPE");
    put_label(out, "CRINEX PROG / DATE");
  }
  put_first_lines(out, form->version, "OBSERVATION DATA    M");
  g_string_append(out, form->marker != NULL ? form->marker : "");
  put_label(out, "MARKER NAME");
  for (int i = 0; i < 3; i++)
    put_real(out, "%14.4f", form->position.at[i]);
  put_label(out, "APPROX POSITION XYZ");
  for (int i = 0; i < 3; i++)
    put_real(out, "%14.4f", form->antenna_shift.at[(i + 2) % 3]);
  put_label(out, "ANTENNA: DELTA H/E/N");
  for (PcSystem system = 0; system < PC_SYSTEM_COUNT; system++)
    put_types(writer, system);
  if (first != NULL) {
    put_date(out, first->time.seconds, "  %Y    %m    %d    %H    %M");
    put_real(out, "%13.7f", (double)(first->time.seconds % 60) + first->time.fraction);
    g_string_append(out, "     GPS");
    put_label(out, "TIME OF FIRST OBS");
  }
  put_label(out, "END OF HEADER");
}

static void put_changes(GString *out, const char *before, const char *after) {
  const size_t old_length = strlen(before), new_length = strlen(after);
  for (size_t i = 0; i < MAX(old_length, new_length); i++) {
    const char was = i < old_length ? before[i] : ' ', is = i < new_length ? after[i] : ' ';
    if (was == is)
      g_string_append_c(out, ' ');
    else
      g_string_append_c(out, is == ' ' ? '&' : is);
  }
}

static void put_name(GString *out, PcSatellite satellite) {
  g_string_append_printf(out, "%c%02d", system_letters[satellite.system], satellite.number);
}

static void put_heading(Writer *writer, const PcSignalEpoch *epoch) {
  const bool old = writer->form->version == 2, compact = writer->form->compact;
  const gint64 ticks = llround(epoch->time.fraction * TICKS_IN_SECOND);
  const gint64 seconds = epoch->time.seconds + ticks / TICKS_IN_SECOND;
  g_autoptr(GString) line = g_string_new(NULL);
  put_date(line, seconds, old ? " %y %m %d %H %M" : "> %Y %m %d %H %M");
  g_string_append_printf(line, "%3d.%07d  0%3d%s", (int)(seconds % 60),
                         (int)(ticks % TICKS_IN_SECOND), epoch->count, old ? "" : "      ");
  for (int i = 0; (old || compact) && i < epoch->count; i++) {
    if (!compact && i > 0 && i % 12 == 0)
      g_string_append_printf(line, "\n%32s", "");
    put_name(line, epoch->satellites[i].satellite);
  }
  if (!compact)
    g_string_append(writer->out, line->str);
  else if (writer->last_heading->len == 0)
    g_string_append_printf(writer->out, "%c%s", old ? '&' : '>', line->str + 1);
  else
    put_changes(writer->out, writer->last_heading->str, line->str);
  end_line(writer->out);
  if (compact) /* no clock offset */
    end_line(writer->out);
  g_string_assign(writer->last_heading, line->str);
}

static void put_plain_record(Writer *writer, PcSatellite satellite, const Record *record) {
  const bool old = writer->form->version == 2;
  if (!old)
    put_name(writer->out, satellite);
  for (int i = 0; i < types_of(writer, satellite.system)->count; i++) {
    if (old && i > 0 && i % 5 == 0)
      end_line(writer->out);
    g_assert_cmpfloat(fabs((double)record->values[i]), <, 1e12);
    if (record->values[i] != 0)
      put_real(writer->out, "%14.3f", (double)record->values[i] / 1000);
    else
      g_string_append_printf(writer->out, "%14s", "");
    g_string_append_len(writer->out, &record->flags[2 * i], 2);
  }
  end_line(writer->out);
}

static void put_compact_record(Writer *writer, int epoch, PcSatellite satellite,
                               const Record *record) {
  static const int binomials[ORDER + 1][ORDER] = {{0}, {-1}, {-2, 1}, {-3, 3, -1}};
  Memory *memory = &writer->memories[satellite.system][satellite.number];
  if (memory->next_epoch != epoch)
    *memory = (Memory){0};
  memory->next_epoch = epoch + 1;
  for (int i = 0; i < types_of(writer, satellite.system)->count; i++) {
    gint64 difference = record->values[i];
    for (int back = 0; back < ORDER; back++)
      difference += binomials[memory->lengths[i]][back] * memory->past[i][back];
    if (record->values[i] != 0)
      g_string_append_printf(writer->out, "%s%" G_GINT64_FORMAT,
                             memory->lengths[i] == 0 ? "3&" : "", difference);
    else if (writer->form->version == 2 && memory->flags[0] != '\0')
      memset(&memory->flags[2 * i], ' ', 2);
    g_string_append_c(writer->out, ' ');
    memory->lengths[i] = record->values[i] != 0 ? MIN(memory->lengths[i] + 1, ORDER) : 0;
    memmove(&memory->past[i][1], &memory->past[i][0], (ORDER - 1) * sizeof(gint64));
    memory->past[i][0] = record->values[i];
  }
  put_changes(writer->out, memory->flags, record->flags);
  memcpy(memory->flags, record->flags, sizeof memory->flags);
  end_line(writer->out);
}

GBytes *rinex_write_observations(const RinexForm *form, const PcSignalEpoch *epochs, int count) {
  g_autofree Writer *writer = g_new0(Writer, 1);
  g_autoptr(GString) last_heading = g_string_new(NULL);
  writer->form = form;
  writer->out = g_string_new(NULL);
  writer->last_heading = last_heading;
  /* The header needs every type, so the records are made twice. */
  for (PcSystem system = 0; system < PC_SYSTEM_COUNT; system++)
    place_type(writer, system, PC_BAND_L1, 'C', 'C');
  for (int i = 0; i < count; i++)
    for (int j = 0; j < epochs[i].count; j++)
      make_record(writer, &epochs[i].satellites[j]);
  put_observation_header(writer, count > 0 ? epochs : NULL);
  for (int i = 0; i < count; i++) {
    put_heading(writer, &epochs[i]);
    for (int j = 0; j < epochs[i].count; j++) {
      const PcSatelliteSignals *signals = &epochs[i].satellites[j];
      const Record record = make_record(writer, signals);
      if (form->compact)
        put_compact_record(writer, i + 1, signals->satellite, &record);
      else
        put_plain_record(writer, signals->satellite, &record);
    }
  }
  return finish(form, writer->out);
}

/* Navigation */

/* The numbers that follow a record's date. */
static void put_numbers(GString *out, int version, const double *numbers, int count) {
  for (int i = 0; i < count; i++) {
    if (i % 4 == 3)
      g_string_append(out, version == 2 ? "\n   " : "\n    ");
    put_real(out, "%19.12E", numbers[i]);
    if (version == 2)
      g_strdelimit(out->str + out->len - 19, "E", 'D');
  }
  end_line(out);
}

static void put_coefficients(GString *out, const char *start, const double *values, int count,
                             const char *label) {
  g_string_append(out, start);
  for (int i = 0; i < count; i++)
    put_real(out, "%12.4E", values[i]);
  put_label(out, label);
}

static void put_navigation_header(GString *out, int version, const PcIonosphere *ionosphere) {
  put_first_lines(out, version, version == 2 ? "N: GPS NAV DATA" : "N: GNSS NAV DATA    M");
  if (version == 2 && ionosphere->has_klobuchar) {
    put_coefficients(out, "  ", ionosphere->klobuchar, 4, "ION ALPHA");
    put_coefficients(out, "  ", ionosphere->klobuchar + 4, 4, "ION BETA");
  }
  if (version == 3 && ionosphere->has_klobuchar) {
    put_coefficients(out, "GPSA ", ionosphere->klobuchar, 4, "IONOSPHERIC CORR");
    put_coefficients(out, "GPSB ", ionosphere->klobuchar + 4, 4, "IONOSPHERIC CORR");
  }
  if (version == 3 && ionosphere->has_galileo)
    put_coefficients(out, "GAL  ", ionosphere->galileo, 3, "IONOSPHERIC CORR");
  put_label(out, "END OF HEADER");
}

static void put_ionosphere_records(GString *out, const PcIonosphere *ionosphere) {
  if (ionosphere->has_klobuchar) {
    g_string_append(out, "> ION G01 LNAV\n    2020 01 01 00 00 00");
    put_numbers(out, 4, ionosphere->klobuchar, 8);
  }
  if (ionosphere->has_galileo) {
    const double *a = ionosphere->galileo;
    g_string_append(out, "> ION E01 IFNV\n    2020 01 01 00 00 00");
    put_numbers(out, 4, (double[]){a[0], a[1], a[2], 0}, 4);
  }
}

static void put_broadcast(GString *out, int version, const PcBroadcast *b) {
  const bool galileo = b->satellite.system == PC_SYSTEM_GALILEO;
  const bool fnav = galileo && isnan(b->pair_delays[PC_BAND_E5B]);
  const gint64 week = b->orbit_time.seconds / PC_SECONDS_IN_WEEK;
  const double toe = (double)(b->orbit_time.seconds % PC_SECONDS_IN_WEEK) + b->orbit_time.fraction;
  const double sources = fnav ? 258 : 517;
  const double delay = galileo && !fnav ? b->pair_delays[PC_BAND_L5] : b->group_delay;
  // clang-format off
  const double numbers[] = {
      b->clock[0], b->clock[1], b->clock[2],
      1, b->radius_terms[1], b->mean_motion_change, b->mean_anomaly,
      b->latitude_terms[0], b->eccentricity, b->latitude_terms[1], b->root_axis,
      toe, b->inclination_terms[0], b->node, b->inclination_terms[1],
      b->inclination, b->radius_terms[0], b->perigee, b->node_rate,
      b->inclination_rate, galileo ? sources : 1, (double)week, 0,
      b->accuracy, b->healthy ? 0 : 1, delay, galileo && !fnav ? b->pair_delays[PC_BAND_E5B] : !galileo,
      toe};
  // clang-format on
  if (version == 4) {
    g_string_append(out, "> EPH ");
    put_name(out, b->satellite);
    g_string_append_printf(out, " %cNAV\n", galileo ? "IF"[fnav] : 'L');
  }
  if (version == 2) {
    g_string_append_printf(out, "%2d", b->satellite.number);
    put_date(out, b->clock_time.seconds, " %y %m %d %H %M %S.0");
  } else {
    put_name(out, b->satellite);
    put_date(out, b->clock_time.seconds, " %Y %m %d %H %M %S");
  }
  put_numbers(out, version, numbers, G_N_ELEMENTS(numbers));
}

GBytes *rinex_write_navigation(const RinexForm *form, const PcNavigation *navigation) {
  GString *out = g_string_new(NULL);
  put_navigation_header(out, form->version, &navigation->ionosphere);
  if (form->version == 4)
    put_ionosphere_records(out, &navigation->ionosphere);
  for (guint i = 0; i < navigation->broadcasts->len; i++) {
    const PcBroadcast *broadcast = &g_array_index(navigation->broadcasts, PcBroadcast, i);
    if (form->version > 2 || broadcast->satellite.system == PC_SYSTEM_GPS)
      put_broadcast(out, form->version, broadcast);
  }
  return finish(form, out);
}
