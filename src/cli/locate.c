#include "cli/command.h"

#include "cli/receiver.h"
#include "cli/status-line.h"
#include "formats/fix-report.h"
#include "formats/scene-reader.h"

enum {
  MAX_WARNINGS = 10
};

static void print_warnings(const GArray *samples, const char *path) {
  g_autofree char *name = g_filename_display_name(path);
  pc_status_line_stop();
  int count = 0;
  for (guint i = 0; i < samples->len; i++) {
    const PcSample *sample = &g_array_index(samples, PcSample, i);
    if (sample->warning != NULL && count++ < MAX_WARNINGS)
      g_printerr("%s: warning: %s:%d: %s\n", g_get_prgname(), name, sample->warning_line,
                 sample->warning);
  }
  if (count > MAX_WARNINGS)
    g_printerr("%s: warning: %s: %d more samples lack readings\n", g_get_prgname(), name,
               count - MAX_WARNINGS);
}

static bool locate_readings(const PcScene *scene, const char *path, PcFormat format,
                            GError **error) {
  g_autoptr(GArray) samples = pc_readings_load(path, scene, error);
  if (samples == NULL)
    return false;

  g_autoptr(GTimer) timer = g_timer_new();
  g_autoptr(PcLocator) locator = pc_locator_new(scene, NULL);
  g_autoptr(GPtrArray) fixes = g_ptr_array_new_with_free_func((GDestroyNotify)pc_fix_free);
  for (guint i = 0; i < samples->len; i++) {
    g_ptr_array_add(fixes, pc_locator_fix(locator, g_array_index(samples, PcSample, i).readings));
    pc_status_line_report((i + 1.0) / samples->len);
  }
  print_warnings(samples, path);
  g_autofree char *report =
      pc_report_dup_fixes(scene, samples, fixes, g_timer_elapsed(timer, NULL), format);
  return pc_command_print(report, error);
}

static bool refuse_files(GError **error) {
  return PC_REFUSE(error,
                   "expected one scene file and one of readings, or RINEX files; see --help");
}

static bool locate(const char *const *paths, const PcReceiverFlags *flags, PcFormat format,
                   GError **error) {
  if (pc_paths_include_rinex(paths))
    return pc_receiver_locate_files(paths, flags, format, error);
  if (paths[1] != NULL && paths[2] != NULL)
    return refuse_files(error);
  g_autoptr(PcScene) scene = pc_scene_load_but_event(paths[0], error);
  if (scene == NULL)
    return false;
  if (paths[1] != NULL)
    return pc_receiver_flags_check_unused(flags, error) &&
           locate_readings(scene, paths[1], format, error);
  return scene->recording != NULL ? pc_receiver_locate_scene(scene, paths[0], flags, format, error)
                                  : refuse_files(error);
}

static bool run(GStrv *arguments, GError **error) {
  g_autofree char *format_name = NULL;
  g_auto(GStrv) paths = NULL;
  g_auto(PcReceiverFlags) flags = {0};
  const GOptionEntry options[] = {{"format", 0, 0, G_OPTION_ARG_STRING, &format_name,
                                   "How to print the result (table)", "table|json|csv"},
                                  {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &paths,
                                   NULL, "SCENE READINGS.csv | RINEX…"},
                                  {0}};
  g_autoptr(GOptionContext) context = g_option_context_new(NULL);
  g_option_context_add_main_entries(context, options, NULL);
  pc_receiver_flags_add_to(&flags, context);
  int format = PC_FORMAT_TABLE;
  if (!pc_command_parse(&PC_COMMAND_LOCATE, context, arguments, error) ||
      !pc_command_parse_format(&PC_COMMAND_LOCATE, format_name, &format, error))
    return false;
  return paths != NULL ? locate((const char *const *)paths, &flags, format, error)
                       : refuse_files(error);
}

const PcCommand PC_COMMAND_LOCATE = {
    "locate", "Find every event that fits some readings, or a real receiver", run};
