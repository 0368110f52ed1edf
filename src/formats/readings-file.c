#include "formats/readings-file.h"

#include "base/csv.h"
#include "base/error.h"
#include "base/text-file.h"
#include "scene/keys.h"

enum {
  LARGEST_FILE = 128 << 20,
  MAX_TITLE_LINES = 50
};

enum {
  PULSAR,
  TAU,
  PULSES,
  SIGMA,
  SAMPLE,
  STATUS,
  COLUMN_COUNT
};
static const char *const HEADINGS[] = {"pulsar", "tau",    "pulses", "sigma",
                                       "sample", "status", NULL};

typedef struct {
  const PcScene *scene;
  const char *cursor;
  int line, next_line;
  char separator;
  int columns[COLUMN_COUNT];  /* where each stands, or −1 */
  guint width;                /* of the header */
  int repeated;               /* a column that it has twice, or −1 */
  bool decimal_comma;         /* some number has a comma that can mean nothing else */
  PcUnit units[COLUMN_COUNT]; /* of numbers that name none */
  bool has_read_row;
  GPtrArray *cells;
  GHashTable *pulsars, *places; /* from names to indices, plus 1, in the scene and in `samples` */
  GArray *samples;
} Reader;

static void sample_clear(void *data) {
  PcSample *sample = data;
  g_free(sample->name);
  g_free(sample->warning);
  g_array_unref(sample->readings);
}

static void next_row(Reader *reader) {
  reader->line = reader->next_line;
  pc_csv_read_row(&reader->cursor, reader->separator, &reader->next_line, reader->cells);
}

/* A unit of time, bare or in brackets, as in ms or (s). */
static bool parse_unit(const char *text, PcUnit *unit) {
  g_autofree char *bare = g_strstrip(g_strdelimit(g_strdup(text), "()[]/", ' '));
  g_autofree char *one = g_strconcat("1 ", bare, NULL);
  double size = 0;
  const bool found = g_unichar_isalpha(g_utf8_get_char(bare)) &&
                     pc_quantity_parse(one, PC_DIMENSION_TIME, 1, &size, NULL);
  if (found)
    *unit = (PcUnit){"", size};
  return found;
}

static bool is_header(Reader *reader) {
  for (int i = 0; i < COLUMN_COUNT; i++) {
    reader->columns[i] = -1;
    reader->units[i] = PC_UNIT_BARE;
  }
  reader->width = reader->cells->len;
  reader->repeated = -1;
  for (guint i = reader->width; i-- > 0;) {
    int column = TAU;
    char *heading = reader->cells->pdata[i];
    heading[strcspn(heading, "#")] = '\0';
    char *bracket = heading + strcspn(heading, "([/");
    PcUnit unit = PC_UNIT_BARE;
    if (parse_unit(bracket, &unit))
      *bracket = '\0';
    if (!g_str_equal(g_strchomp(heading), "τ") &&
        !pc_choice_parse(heading, HEADINGS, &column, NULL))
      continue;
    reader->repeated = reader->columns[column] >= 0 ? column : reader->repeated;
    reader->columns[column] = (int)i;
    reader->units[column] = column == PULSES ? PC_UNIT_BARE : unit;
  }
  return reader->columns[PULSAR] >= 0 &&
         (reader->columns[TAU] >= 0 || reader->columns[PULSES] >= 0);
}

/* The header tells which separator the file uses. A title may stand above it. */
static bool find_header(Reader *reader, const char *text, GError **error) {
  for (const char *separator = ",;\t"; *separator != '\0'; separator++) {
    reader->cursor = text;
    reader->next_line = 1;
    reader->separator = *separator;
    while (*reader->cursor != '\0' && reader->next_line <= MAX_TITLE_LINES) {
      next_row(reader);
      if (is_header(reader))
        return reader->repeated < 0 ||
               PC_REFUSE(error, "the column “%s” is repeated", HEADINGS[reader->repeated]);
    }
  }
  reader->line = 1;
  return PC_REFUSE(error, "there is no header with the columns “pulsar” and “tau” (or “pulses”)");
}

static const char *cell(const Reader *reader, int column) {
  int place = reader->columns[column];
  return place >= 0 && (guint)place < reader->cells->len ? reader->cells->pdata[place] : "";
}

static bool parse_cell(const Reader *reader, int column, double *value, GError **error) {
  g_autofree char *text = g_strdup(cell(reader, column));
  if (reader->decimal_comma)
    g_strdelimit(text, ",", '.');
  if (pc_quantity_parse_in(text, column == PULSES ? PC_DIMENSION_NONE : PC_DIMENSION_TIME,
                           reader->units[column], 1, value, error))
    return true;
  g_prefix_error(error, "%s: ", HEADINGS[column]);
  return false;
}

/* Whether a cell is empty, or says that there is no value. */
static bool is_blank(const char *text) {
  static const char *const WORDS[] = {"", "-", "–", "—", "n/a", "#n/a", "na", "none", "null", NULL};
  return pc_choice_parse(text, WORDS, &(int){0}, NULL);
}

static bool parse_reading(const Reader *reader, const PcPulsar *pulsar, PcGivenReading *reading,
                          GError **error) {
  bool counted = is_blank(cell(reader, TAU)) && reader->columns[PULSES] >= 0;
  if (counted && pulsar->period == 0)
    return PC_REFUSE(error, "pulsar %s has no period in the scene, so its pulses cannot be counted",
                     pulsar->name);
  if (!parse_cell(reader, counted ? PULSES : TAU, &reading->tau, error))
    return false;
  if (*cell(reader, SIGMA) != '\0' && !parse_cell(reader, SIGMA, &reading->standard_error, error))
    return false;
  if (*cell(reader, SIGMA) != '\0' && reading->standard_error < 1 / PC_LARGEST_QUANTITY)
    return PC_REFUSE(error, "sigma must be positive");
  reading->tau *= counted ? pulsar->period : 1;
  return true;
}

static PcSample *find_sample(Reader *reader) {
  const char *name = reader->columns[SAMPLE] >= 0 ? pc_csv_unguard(cell(reader, SAMPLE)) : "0";
  guint place = GPOINTER_TO_UINT(g_hash_table_lookup(reader->places, name));
  if (place == 0) {
    PcSample sample = {g_strdup(name), g_array_new(FALSE, FALSE, sizeof(PcGivenReading))};
    g_array_append_val(reader->samples, sample);
    place = reader->samples->len;
    g_hash_table_insert(reader->places, sample.name, GUINT_TO_POINTER(place));
  }
  return &g_array_index(reader->samples, PcSample, place - 1);
}

/* A # starts a comment, except in a name that the scene has, and in that of a sample. */
static void drop_comment(Reader *reader) {
  for (guint i = 0; i < reader->cells->len; i++) {
    char *text = reader->cells->pdata[i];
    char *mark = strchr(text, '#');
    const bool named = (int)i == reader->columns[SAMPLE]
                           ? reader->cells->len >= reader->width
                           : g_hash_table_contains(reader->pulsars, pc_csv_unguard(text));
    if (mark == NULL || named ||
        (mark == text && text[1] != '\0' && text[1] != ' ' && reader->cells->len == reader->width))
      continue; /* the last is a spreadsheet's #REF! or the like */
    *mark = '\0';
    g_strchomp(text);
    g_ptr_array_set_size(reader->cells, (int)i + 1);
  }
}

/* A spreadsheet saves the name 1 as 1.0, and 01 as 1. Returns −1 unless just one pulsar fits. */
static int find_pulsar(const Reader *reader, const char *name) {
  int found = GPOINTER_TO_INT(g_hash_table_lookup(reader->pulsars, name)) - 1;
  double number = 0;
  if (found >= 0 || !pc_quantity_parse(name, PC_DIMENSION_NONE, 1, &number, NULL))
    return found;
  for (int i = 0; i < pc_scene_count_pulsars(reader->scene); i++) {
    double own = 0;
    if (!pc_quantity_parse(pc_scene_get_pulsar(reader->scene, i)->name, PC_DIMENSION_NONE, 1, &own,
                           NULL) ||
        own != number)
      continue;
    if (found >= 0)
      return -1;
    found = i;
  }
  return found;
}

/* The row under the header may give the columns' units. */
static bool read_units(Reader *reader) {
  bool found = false;
  if (!reader->has_read_row && find_pulsar(reader, pc_csv_unguard(cell(reader, PULSAR))) < 0) {
    found = parse_unit(cell(reader, TAU), &reader->units[TAU]);
    if (found || is_blank(cell(reader, TAU)))
      found |= parse_unit(cell(reader, SIGMA), &reader->units[SIGMA]);
  }
  return found;
}

static void leave_out(const Reader *reader, const PcPulsar *pulsar, PcSample *sample) {
  g_autofree char *earlier = sample->warning;
  sample->warning = earlier != NULL
                        ? g_strdup_printf("%s, %s", earlier, pulsar->name)
                        : g_strdup_printf(_("left out for lack of a reading: %s"), pulsar->name);
  if (earlier == NULL)
    sample->warning_line = reader->line;
}

static bool read_row(Reader *reader, GError **error) {
  drop_comment(reader);
  const char *name = pc_csv_unguard(cell(reader, PULSAR));
  const bool has_value = !is_blank(cell(reader, TAU)) || !is_blank(cell(reader, PULSES));
  if (read_units(reader) || (*name == '\0' && !has_value))
    return true;
  reader->has_read_row = true;
  for (guint i = reader->width; i < reader->cells->len; i++)
    if (*(char *)reader->cells->pdata[i] != '\0')
      return PC_REFUSE(
          error,
          "this row has more cells than the header; a decimal comma needs quotes or semicolons");
  PcGivenReading reading = {find_pulsar(reader, name)};
  if (reading.pulsar < 0)
    return PC_REFUSE(error, "unknown pulsar “%s”: the scene has none of that name", name);
  const PcPulsar *pulsar = pc_scene_get_pulsar(reader->scene, reading.pulsar);
  PcSample *sample = find_sample(reader);
  if (!has_value) {
    const bool explained =
        *cell(reader, STATUS) != '\0' && g_ascii_strcasecmp(cell(reader, STATUS), "ok") != 0;
    if (!explained && pulsar->enabled)
      leave_out(reader, pulsar, sample);
    return true;
  }
  if (!parse_reading(reader, pulsar, &reading, error))
    return false;
  for (guint i = 0; i < sample->readings->len; i++) {
    const PcGivenReading *other = &g_array_index(sample->readings, PcGivenReading, i);
    if (other->pulsar == reading.pulsar)
      return PC_REFUSE(error, "pulsar %s is repeated; a sample holds one reading of each", name);
    if ((other->standard_error > 0) != (reading.standard_error > 0))
      return PC_REFUSE(error,
                       "only some readings of this sample have a sigma; give one for all or none");
  }
  if (pulsar->enabled)
    g_array_append_val(sample->readings, reading);
  return true;
}

static bool read_rows(Reader *reader, const char *text, GError **error) {
  if (!find_header(reader, text, error))
    return false;
  reader->decimal_comma =
      reader->separator == ';' ||
      g_regex_match_simple(reader->separator == ','
                               ? "\"[-+−]*(0,\\d+|\\d+,(\\d{1,2}|\\d{4,}))\""
                               : "(?<![\\d,])0,\\d|\\d,(\\d{1,2}|\\d{4,})(?![\\d,])",
                           reader->cursor, 0, 0);
  while (*reader->cursor != '\0') {
    next_row(reader);
    if (!read_row(reader, error))
      return false;
  }
  guint most = 0;
  for (guint i = 0; i < reader->samples->len; i++)
    most = MAX(most, g_array_index(reader->samples, PcSample, i).readings->len);
  return most >= 4 ||
         PC_REFUSE(error, "a fix needs four readings of enabled pulsars, not %u", most);
}

GArray *pc_readings_parse(const char *text, const char *name, const PcScene *scene,
                          GError **error) {
  g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GHashTable) pulsars = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) places = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(PcSample));
  g_array_set_clear_func(samples, sample_clear);
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++)
    g_hash_table_insert(pulsars, pc_scene_get_pulsar(scene, i)->name, GINT_TO_POINTER(i + 1));

  Reader reader = {scene, .cells = cells, .pulsars = pulsars, .places = places, .samples = samples};
  if (read_rows(&reader, text, error))
    return g_steal_pointer(&samples);
  g_prefix_error(error, "%s:%d: ", name, reader.line);
  return NULL;
}

char *pc_readings_read(const char *path, GError **error) {
  return pc_text_file_read(path, _("a file of readings"), LARGEST_FILE, error);
}

GArray *pc_readings_load(const char *path, const PcScene *scene, GError **error) {
  g_autofree char *text = pc_readings_read(path, error);
  g_autofree char *name = g_filename_display_name(path);
  return text != NULL ? pc_readings_parse(text, name, scene, error) : NULL;
}
