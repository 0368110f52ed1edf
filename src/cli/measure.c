#include "cli/command.h"

#include "scene/report.h"

static bool run(GStrv *arguments, GError **error) {
  g_autofree char *format_name = NULL;
  const GOptionEntry options[] = {
      {"format", 0, 0, G_OPTION_ARG_STRING, &format_name, "How to print the readings (table)",
       "table|json|csv"},
      {0},
  };
  int format = PC_FORMAT_TABLE;
  g_autoptr(PcScene) scene = pc_command_load_scene(&PC_COMMAND_MEASURE, options, arguments, error);
  if (scene == NULL ||
      !pc_command_parse_choice("format", format_name, PC_FORMAT_NAMES, &format, error))
    return false;

  g_autoptr(PcSolution) solution = pc_command_solve(scene, (PcSolveOptions){0});
  g_autofree char *report = pc_report_dup_readings(solution, format);
  return pc_command_print(report, error);
}

const PcCommand PC_COMMAND_MEASURE = {"measure", "Print the event's emission coordinates", run};
