#include "cli/receiver.h"

#include "cli/command.h"
#include "cli/status-line.h"
#include "formats/receiver-report.h"
#include "formats/scene-writer.h"
#include "formats/station-files.h"
#include "formats/station-import.h"

bool pc_paths_include_rinex(const char *const *paths) {
  for (; *paths != NULL; paths++)
    if (pc_rinex_is_one(*paths))
      return true;
  return false;
}

void pc_receiver_flags_add_to(PcReceiverFlags *flags, GOptionContext *context) {
  const GOptionEntry options[] = {
      {"systems", 0, 0, G_OPTION_ARG_STRING, &flags->systems,
       "For a real receiver: the satellites to use (both)", "gps,galileo"},
      {"without", 0, 0, G_OPTION_ARG_STRING, &flags->without,
       "Leave out any of eccentricity, rotation, shapiro, ionosphere and troposphere", "EFFECT,…"},
      {0}};
  g_option_context_add_main_entries(context, options, NULL);
}

void pc_receiver_flags_clear(PcReceiverFlags *flags) {
  g_free(flags->systems);
  g_free(flags->without);
}

bool pc_receiver_flags_check_unused(const PcReceiverFlags *flags, GError **error) {
  return (flags->systems == NULL && flags->without == NULL) ||
         PC_REFUSE(error, "--%s: this is only for a real receiver's files",
                   flags->systems != NULL ? "systems" : "without");
}

/* Sets the switch of each name in the list to `value`, and the others to its opposite. */
static bool parse_list(const char *option, const char *list, const char *const *names, bool value,
                       bool *switches, GError **error) {
  if (list == NULL)
    return true;
  for (int i = 0; names[i] != NULL; i++)
    switches[i] = !value;
  g_auto(GStrv) words = g_strsplit(list, ",", 0);
  for (char **word = words; *word != NULL; word++) {
    int index = 0;
    if (!pc_command_parse_choice(option, g_strstrip(*word), names, &index, error))
      return false;
    switches[index] = value;
  }
  return true;
}

static bool apply_flags(const PcReceiverFlags *flags, PcReceiverOptions *options, GError **error) {
  return parse_list("systems", flags->systems, PC_SYSTEM_NAMES, true, options->systems, error) &&
         parse_list("without", flags->without, PC_EFFECT_NAMES, false, options->effects, error);
}

static void print_notes(const GPtrArray *notes) {
  pc_status_line_stop();
  for (guint i = 0; i < notes->len; i++)
    g_printerr("%s: note: %s\n", g_get_prgname(), (const char *)notes->pdata[i]);
}

typedef struct {
  PcReceiverReport report;
  PcReceiverFix best; /* of the attempts, for the error if none succeeds */
  gint64 start;
} Run;

static Run begin(PcFormat format, GString *text) {
  return (Run){pc_receiver_report_begin(format, text), .start = g_get_monotonic_time()};
}

/* In bytes. Text is held back up to this size, so that a short run prints all or nothing. */
static const gsize MAX_HELD = 1 << 20;

static bool add(Run *run, const PcReceiverFix *fix, GError **error) {
  if (run->report.count == 0 ||
      pc_receiver_fix_count(fix, PC_USE_USED) > pc_receiver_fix_count(&run->best, PC_USE_USED))
    run->best = *fix;
  pc_receiver_report_add(&run->report, fix);
  if (run->report.solved == 0 || run->report.text->len < MAX_HELD)
    return true;
  const bool printed = pc_command_print_part(run->report.text->str, error);
  g_string_truncate(run->report.text, 0);
  return printed;
}

static bool finish(Run *run, const char *name, const GPtrArray *notes, GError **error) {
  print_notes(notes);
  if (run->report.solved == 0)
    return pc_station_refuse_unsolved(name, &run->best, error);
  pc_receiver_report_end(&run->report,
                         (double)(g_get_monotonic_time() - run->start) / G_USEC_PER_SEC, notes);
  return pc_command_print(run->report.text->str, error);
}

bool pc_receiver_locate_files(const char *const *paths, const PcReceiverFlags *flags,
                              PcFormat format, GError **error) {
  PcReceiverOptions options = PC_RECEIVER_USUAL;
  if (!apply_flags(flags, &options, error))
    return false;
  g_autoptr(GString) text = g_string_new(NULL);
  Run run = begin(format, text);
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GError) failure = NULL;
  g_autoptr(PcStationFiles) files = pc_station_files_open(paths, notes, &failure);
  PcEpoch epoch;
  while (failure == NULL && pc_station_files_read(files, &epoch, &failure)) {
    PcReceiverFix fix;
    pc_receiver_fix_find(pc_station_files_get_navigation(files), &epoch, &options, &fix);
    add(&run, &fix, &failure);
    pc_status_line_report(pc_station_files_get_progress(files));
  }
  if (failure == NULL)
    return finish(&run, pc_station_files_get_header(files)->name, notes, error);
  print_notes(notes);
  g_propagate_error(error, g_steal_pointer(&failure));
  return false;
}

bool pc_receiver_locate_scene(const PcScene *scene, const char *path, const PcReceiverFlags *flags,
                              PcFormat format, GError **error) {
  PcReceiverOptions options = scene->receiver;
  if (!apply_flags(flags, &options, error))
    return false;
  g_autoptr(GString) text = g_string_new(NULL);
  Run run = begin(format, text);
  for (int i = 0; i < pc_recording_count_epochs(scene->recording); i++) {
    PcReceiverFix fix;
    pc_recording_find_fix(scene->recording, i, &options, &fix);
    if (!add(&run, &fix, error))
      return false;
  }
  g_autoptr(GPtrArray) notes = g_ptr_array_new();
  g_autofree char *name = g_filename_display_name(path);
  return finish(&run, name, notes, error);
}

bool pc_receiver_import(const char *const *paths, const PcReceiverFlags *flags, GError **error) {
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(PcScene) scene = pc_station_import(paths, notes, NULL, error);
  print_notes(notes);
  if (scene == NULL || !apply_flags(flags, &scene->receiver, error))
    return false;
  g_autofree char *text = pc_scene_dup_text(scene);
  return pc_command_print(text, error);
}
