#include "cli/command.h"

#include "base/angle.h"
#include "cli/receiver.h"
#include "formats/catalogue.h"
#include "formats/report.h"

static bool choose(const GArray *catalogue, const char *selection, GPtrArray *chosen,
                   GError **error) {
  g_auto(GStrv) names = g_strsplit(selection != NULL ? selection : "", ",", 0);
  for (guint i = 0; i < catalogue->len && selection == NULL; i++)
    g_ptr_array_add(chosen, &g_array_index(catalogue, PcCatalogueEntry, i));
  for (char **name = names; *name != NULL; name++) {
    bool found = *g_strstrip(*name) == '\0';
    for (guint i = 0; i < catalogue->len && **name != '\0'; i++) {
      PcCatalogueEntry *entry = &g_array_index(catalogue, PcCatalogueEntry, i);
      const bool matches = pc_catalogue_entry_matches(entry, *name, false);
      if (matches && !g_ptr_array_find(chosen, entry, NULL))
        g_ptr_array_add(chosen, entry);
      found |= matches;
    }
    if (!found)
      return PC_REFUSE(error, "--select: there is no pulsar “%s”; --list shows the names", *name);
  }
  return chosen->len > 0 || PC_REFUSE(error, "--select: name at least one pulsar");
}

static char *dup_list(const GPtrArray *chosen) {
  GString *text = g_string_new(
      "pulsar        B name      ra            dec           period (s)  distance (kpc)\n");
  for (guint i = 0; i < chosen->len; i++) {
    const PcCatalogueEntry *entry = chosen->pdata[i];
    g_string_append_printf(
        text, "%-13s %-11s %-13s %-13s %-11s %s\n", entry->name,
        entry->alias != NULL ? entry->alias : "-",
        pc_angle_print(entry->ascension, PC_ANGLE_ASCENSION, 3).text,
        pc_angle_print(entry->declination, PC_ANGLE_DECLINATION, 2).text,
        entry->period > 0 ? pc_numeral_rounded(entry->period, 7).text : "unknown",
        entry->distance > 0 ? pc_numeral_rounded(entry->distance / pc_unit_find("kpc").size, 4).text
                            : "unknown");
  }
  return g_string_free(text, FALSE);
}

static bool run(GStrv *arguments, GError **error) {
  g_autofree char *selection = NULL;
  g_auto(GStrv) files = NULL;
  g_auto(PcReceiverFlags) flags = {0};
  gboolean list = FALSE;
  gboolean built_in = FALSE;
  const GOptionEntry options[] = {
      {"select", 0, 0, G_OPTION_ARG_STRING, &selection, "The pulsars to keep, by J or B name (all)",
       "NAME,…"},
      {"list", 0, 0, G_OPTION_ARG_NONE, &list, "List the pulsars, in place of a scene"},
      {"navigation", 0, 0, G_OPTION_ARG_NONE, &built_in,
       "Add the built-in pulsars of X-ray navigation"},
      {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &files, NULL, "FILE…"},
      {0},
  };
  g_autoptr(GOptionContext) context = g_option_context_new(NULL);
  g_option_context_add_main_entries(context, options, NULL);
  pc_receiver_flags_add_to(&flags, context);
  if (!pc_command_parse(&PC_COMMAND_IMPORT, context, arguments, error))
    return false;
  if (files == NULL && !built_in)
    return PC_REFUSE(error, "expected a .par file, psrcat.db or RINEX files; see --help");
  if (files != NULL && pc_paths_include_rinex((const char *const *)files))
    return selection != NULL || list || built_in
               ? PC_REFUSE(error,
                           "--select, --list and --navigation are for pulsars, not RINEX files")
               : pc_receiver_import((const char *const *)files, &flags, error);
  if (!pc_receiver_flags_check_unused(&flags, error))
    return false;

  g_autoptr(GArray) catalogue = pc_catalogue_new();
  if (built_in)
    pc_catalogue_add_navigation_pulsars(catalogue);
  for (char **file = files; file != NULL && *file != NULL; file++)
    if (!pc_catalogue_load(catalogue, *file, error))
      return false;
  g_autoptr(GPtrArray) chosen = g_ptr_array_new();
  if (!choose(catalogue, selection, chosen, error))
    return false;
  g_autofree char *text = list ? dup_list(chosen) : pc_catalogue_dup_scene_text(chosen, error);
  if (text == NULL)
    g_prefix_error(error, "choose fewer with --select: ");
  return text != NULL && pc_command_print(text, error);
}

const PcCommand PC_COMMAND_IMPORT = {
    "import", "Print a scene of the pulsars in .par files or psrcat.db, or of RINEX files", run};
