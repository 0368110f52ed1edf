#include "formats/rinex/notes.h"

#include "base/i18n.h"
#include "base/text.h"

enum {
  MAX_FAULTS_TOLD = 5 /* enough to show what kind they are */
};

static void add(PcNotes *notes, const char *text) {
  g_ptr_array_add(notes->sentences, pc_lines_dup_message(notes->lines, 0, text));
}

void pc_notes_add_fault(PcNotes *notes, gint64 line, const char *format, ...) {
  if (notes->fault_count++ >= MAX_FAULTS_TOLD)
    return;
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_ptr_array_add(notes->sentences, pc_lines_dup_message(notes->lines, line, text));
}

void pc_notes_add_system(PcNotes *notes, char letter) {
  notes->other_systems |= 1U << (letter - 'A');
}

bool pc_notes_admit(PcNotes *notes, PcSatelliteName name, PcSatellite *satellite) {
  satellite->number = name.number;
  if (!pc_system_from_letter(name.letter, &satellite->system))
    pc_notes_add_system(notes, name.letter);
  else if (name.number < 1 || name.number > PC_MAX_SATELLITE_NUMBER)
    notes->other_numbers = true;
  else
    return true;
  return false;
}

static char *dup_system_name(int letter) {
  static const struct {
    char letter;
    const char *name;
  } systems[] = {{'C', "BeiDou"}, {'I', "NavIC"}, {'J', "QZSS"}, {'R', "GLONASS"}, {'S', "SBAS"}};
  for (size_t i = 0; i < G_N_ELEMENTS(systems); i++)
    if (systems[i].letter == letter)
      return g_strdup(systems[i].name);
  return g_strdup_printf(_("system %c"), letter);
}

static void add_others(PcNotes *notes) {
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  for (int letter = 'A'; letter <= 'Z'; letter++)
    if (notes->other_systems & 1U << (letter - 'A'))
      g_ptr_array_add(names, dup_system_name(letter));
  if (notes->other_numbers)
    g_ptr_array_add(names,
                    g_strdup_printf(_("satellites not numbered 1 to %d"), PC_MAX_SATELLITE_NUMBER));
  if (names->len == 0)
    return;
  g_autofree char *list = pc_dup_enumeration(names, _("and"));
  g_autofree char *text = g_strdup_printf(_("passed over %s; only GPS and Galileo are used"), list);
  add(notes, text);
}

void pc_notes_finish(PcNotes *notes, bool is_navigation) {
  if (notes->fault_count > MAX_FAULTS_TOLD) {
    g_autofree char *text =
        g_strdup_printf(_("passed over %d faulty records in all"), notes->fault_count);
    add(notes, text);
  }
  add_others(notes);
  if (notes->lines->cut || pc_bytes_is_cut(notes->lines->bytes))
    add(notes, is_navigation ? _("the file is cut short; only its whole records are used")
                             : _("the file is cut short; only its whole epochs are used"));
}
