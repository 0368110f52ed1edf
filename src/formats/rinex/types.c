#include "formats/rinex/types.h"

#include "base/i18n.h"

enum {
  MAX_TYPES = 999 /* as many as version 3 has digits for */
};

/* The ways to track each band, best first. GPS's clocks are broadcast for the P(Y) code, so W, P, Y
 * and D need no further bias. Then come the pilot signals, which carry no data and are tracked more
 * steadily. On L1 the phase of C/A is the strongest. */
static const struct {
  PcSystem system;
  char digit;
  PcBand band;
  char codes[PC_MAX_SIGNAL_KINDS + 1], phases[PC_MAX_SIGNAL_KINDS + 1];
} preferences[] = {
    {PC_SYSTEM_GPS, '1', PC_BAND_L1, "WPYCLXS", "CWPYLXS"},
    {PC_SYSTEM_GPS, '2', PC_BAND_L2, "WPYDLXSC", "WPYDLXSC"},
    {PC_SYSTEM_GPS, '5', PC_BAND_L5, "QXI", "QXI"},
    {PC_SYSTEM_GALILEO, '1', PC_BAND_L1, "CXB", "CXB"},
    {PC_SYSTEM_GALILEO, '5', PC_BAND_L5, "QXI", "QXI"},
    {PC_SYSTEM_GALILEO, '7', PC_BAND_E5B, "QXI", "QXI"},
};

/* Version 2's names, and what later versions call them. Those with two letters are from 2.12. */
static const char *const old_names[][2] = {
    {"C1", "C1C"}, {"P1", "C1W"}, {"L1", "L1C"}, {"C2", "C2X"}, {"P2", "C2W"}, {"L2", "L2W"},
    {"C5", "C5X"}, {"L5", "L5X"}, {"C7", "C7X"}, {"L7", "L7X"}, {"CA", "C1C"}, {"LA", "L1C"},
    {"CB", "C1X"}, {"LB", "L1X"}, {"CC", "C2X"}, {"LC", "L2X"},
};

static bool is_old(const PcTypes *types) {
  return types->version < 300;
}

static const char *modernise(const PcTypes *types, PcSystem system, const char *name) {
  /* Since 2.12 has LA for the phase of C/A, its L1 is that of P(Y). */
  if (types->version == 212 && system == PC_SYSTEM_GPS && g_str_equal(name, "L1"))
    return "L1W";
  for (size_t i = 0; i < G_N_ELEMENTS(old_names); i++)
    if (g_str_equal(name, old_names[i][0]))
      return old_names[i][1];
  return "";
}

/* False if the type is not wanted. Version 2 has one list for every system, shown by letter 0. */
static bool find_type(const PcTypes *types, char letter, PcSystem system, const char *written,
                      PcWantedType *type) {
  PcSystem named;
  if (letter != 0 && !(pc_system_from_letter(letter, &named) && named == system))
    return false;
  const char *name = is_old(types) ? modernise(types, system, written) : written;
  if (strlen(name) != 3 || (name[0] != 'C' && name[0] != 'L'))
    return false;
  for (size_t i = 0; i < G_N_ELEMENTS(preferences); i++) {
    const char *kinds = name[0] == 'L' ? preferences[i].phases : preferences[i].codes;
    const char *kind = strchr(kinds, name[2]);
    if (preferences[i].system == system && preferences[i].digit == name[1] && kind != NULL) {
      *type = (PcWantedType){.band = preferences[i].band,
                             .is_phase = name[0] == 'L',
                             .kind = *kind,
                             .rank = (int)(kind - kinds)};
      return true;
    }
  }
  return false;
}

static bool check_list(const PcTypes *types, PcLines *lines) {
  return types->listed == types->list_length ||
         pc_lines_fail(lines, _("%d types of observation are announced, but %d are listed"),
                       types->list_length, types->listed);
}

static bool start_list(PcTypes *types, PcLines *lines) {
  const char letter = is_old(types) ? 0 : pc_columns_get_char(&lines->line, 0);
  int length = 0;
  if (!check_list(types, lines))
    return false;
  if (!(is_old(types) || g_ascii_isupper(letter)) ||
      !pc_columns_read_count(&lines->line, 1, 5, &length) || length > MAX_TYPES)
    return pc_lines_fail(lines, _("“%s” does not start a list of types of observation"),
                         pc_columns_quote(&lines->line, 0, 6).text);
  types->list_letter = letter;
  types->list_length = length;
  types->listed = 0;
  for (int each = 'A'; each <= 'Z'; each++) {
    PcSystem system;
    if (letter != 0 && letter != each)
      continue;
    types->counts[each - 'A'] = length;
    if (pc_system_from_letter((char)each, &system))
      types->systems[system].count = 0;
  }
  return true;
}

static int name_width(const PcTypes *types) {
  return is_old(types) ? 6 : 4;
}

static bool read_list(PcTypes *types, PcLines *lines) {
  const int width = name_width(types);
  if (!pc_columns_is_blank(&lines->line, 0, 6) && !start_list(types, lines))
    return false;
  for (int column = 6; column + width <= PC_LABEL_COLUMN; column += width) {
    const PcLineExcerpt name = pc_columns_quote(&lines->line, column, width);
    if (name.text[0] == '\0' || types->listed == types->list_length)
      break;
    for (PcSystem system = 0; system < PC_SYSTEM_COUNT; system++) {
      PcSystemTypes *own = &types->systems[system];
      if (own->count < PC_MAX_WANTED_TYPES &&
          find_type(types, types->list_letter, system, name.text, &own->wanted[own->count]))
        own->wanted[own->count++].place = types->listed;
    }
    types->listed++;
  }
  return true;
}

static void scale_all(PcSystemTypes *types, int scale) {
  for (PcBand band = 0; band < PC_BAND_COUNT; band++)
    for (int rank = 0; rank < PC_MAX_SIGNAL_KINDS; rank++)
      types->scales[band][0][rank] = types->scales[band][1][rank] = scale;
}

/* A factor, and the types that were multiplied by it. If it names none, it is for all. */
static bool read_scale(PcTypes *types, PcLines *lines) {
  const PcLine *line = &lines->line;
  const int first = is_old(types) ? 12 : 10, width = name_width(types);
  const bool starts = !pc_columns_is_blank(line, 0, 6);
  if (starts) {
    types->scale_letter = is_old(types) ? 0 : pc_columns_get_char(line, 0);
    if (!pc_columns_read_count(line, 1, 5, &types->scale) || types->scale == 0)
      return pc_lines_fail(lines, _("“%s” is not a scale factor"),
                           pc_columns_quote(line, 1, 5).text);
  }
  const bool for_all = starts && pc_columns_is_blank(line, first, PC_LABEL_COLUMN - first);
  for (PcSystem system = 0; system < PC_SYSTEM_COUNT; system++) {
    PcSystem named;
    PcWantedType type;
    if (for_all &&
        (is_old(types) || (pc_system_from_letter(types->scale_letter, &named) && named == system)))
      scale_all(&types->systems[system], types->scale);
    for (int column = first; column + width <= PC_LABEL_COLUMN; column += width)
      if (find_type(types, types->scale_letter, system, pc_columns_quote(line, column, width).text,
                    &type))
        types->systems[system].scales[type.band][type.is_phase][type.rank] = types->scale;
  }
  return true;
}

static const char *list_label(const PcTypes *types) {
  return is_old(types) ? "# / TYPES OF OBSERV" : "SYS / # / OBS TYPES";
}

bool pc_types_read_line(PcTypes *types, PcLines *lines) {
  if (pc_columns_has_label(&lines->line, list_label(types)))
    return read_list(types, lines);
  if (pc_columns_has_label(&lines->line, is_old(types) ? "OBS SCALE FACTOR" : "SYS / SCALE FACTOR"))
    return read_scale(types, lines);
  return true;
}

bool pc_types_check(const PcTypes *types, PcLines *lines) {
  for (int i = 0; i < PC_LETTER_COUNT; i++)
    if (types->counts[i] > 0)
      return check_list(types, lines);
  return pc_lines_fail(lines, _("the header lists no types of observation under “%s”"),
                       list_label(types));
}

bool pc_types_choose(const PcSystemTypes *types, const PcObservedValue *values,
                     PcSignal bands[PC_BAND_COUNT]) {
  const PcWantedType *best[PC_BAND_COUNT][2] = {0};
  bool has_code = false;
  memset(bands, 0, PC_BAND_COUNT * sizeof *bands);
  for (int i = 0; i < types->count; i++) {
    const PcWantedType *type = &types->wanted[i], *rival = best[type->band][type->is_phase];
    if (values[i].thousandths == 0 || (rival != NULL && rival->rank <= type->rank))
      continue;
    best[type->band][type->is_phase] = type;
    const int scale = types->scales[type->band][type->is_phase][type->rank];
    const double value = (double)values[i].thousandths / (1000.0 * MAX(scale, 1));
    PcSignal *signal = &bands[type->band];
    if (type->is_phase) {
      signal->phase = value;
      signal->phase_kind = type->kind;
      signal->slipped = g_ascii_isdigit(values[i].lock) && (values[i].lock - '0') % 2 == 1;
    } else {
      signal->code = value;
      signal->code_kind = type->kind;
      has_code = true;
    }
  }
  return has_code;
}
