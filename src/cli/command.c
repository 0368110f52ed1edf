#include "cli/command.h"

#include "base/system.h"
#include "cli/key-options.h"
#include "cli/status-line.h"
#include "formats/report.h"
#include "formats/scene-reader.h"
#include "scene/check.h"

#include <errno.h>
#include <stdio.h>

/* Each option overrides the key of the same name in [solver]. */
static bool apply_solver_options(PcScene *scene, const PcKeyOptions *options, GError **error) {
  for (const PcKey *key = pc_group_get_keys(PC_GROUP_SOLVER); key->name != NULL; key++) {
    const char *value = pc_key_options_get_value(options, key);
    if (value != NULL && !pc_key_parse(key, value, scene, error)) {
      g_prefix_error(error, "--%s: ", key->name);
      return false;
    }
  }
  PcFault fault;
  if (pc_scene_check(scene, &fault, error))
    return true;
  g_prefix_error(error, "--%s: ", fault.key);
  return false;
}

bool pc_command_parse(const PcCommand *command, GOptionContext *context, GStrv *arguments,
                      GError **error) {
  g_autoptr(GError) failure = NULL;
  g_option_context_set_summary(context, command->summary);
  return g_option_context_parse_strv(context, arguments, &failure) ||
         PC_REFUSE(error, "%s; see --help", failure->message);
}

static bool parse_arguments(const PcCommand *command, const GOptionEntry *options,
                            const PcKeyOptions *solver_options, char **format, GStrv *arguments,
                            GError **error) {
  g_autoptr(GOptionContext) context = g_option_context_new("SCENE");

  const GOptionEntry format_option[] = {
      {"format", 0, 0, G_OPTION_ARG_STRING, format, "How to print the result (table)",
       command == &PC_COMMAND_MEASURE ? "table|json|csv|latex" : "table|json|csv"},
      {0}};
  if (options != NULL)
    g_option_context_add_main_entries(context, options, NULL);
  if (format != NULL)
    g_option_context_add_main_entries(context, format_option, NULL);
  if (!command->always_by_rays)
    g_option_context_add_main_entries(context, pc_key_options_get_entries(solver_options), NULL);

  if (!pc_command_parse(command, context, arguments, error))
    return false;
  guint count = g_strv_length(*arguments);
  if (count != (count > 1 && g_str_equal((*arguments)[1], "--") ? 3 : 2))
    return PC_REFUSE(error, "expected one scene file; see --help");
  return true;
}

PcScene *pc_command_load_scene(const PcCommand *command, const GOptionEntry *options, int *format,
                               GStrv *arguments, GError **error) {
  g_autofree char *format_name = NULL;
  g_autoptr(PcKeyOptions) solver_options = pc_key_options_new(pc_group_get_keys(PC_GROUP_SOLVER));
  PcScene *scene = NULL;
  if (parse_arguments(command, options, solver_options, format != NULL ? &format_name : NULL,
                      arguments, error) &&
      (format == NULL || pc_command_parse_format(command, format_name, format, error)))
    scene = pc_scene_load((*arguments)[g_strv_length(*arguments) - 1], error);
  if (scene != NULL && !apply_solver_options(scene, solver_options, error))
    g_clear_pointer(&scene, pc_scene_free);

  return scene;
}

bool pc_command_parse_format(const PcCommand *command, const char *word, int *format,
                             GError **error) {
  return pc_command_parse_choice("format", word, PC_FORMAT_NAMES, format, error) &&
         (*format != PC_FORMAT_LATEX || command == &PC_COMMAND_MEASURE ||
          PC_REFUSE(error, "--format: only measure prints latex"));
}

bool pc_command_parse_choice(const char *option, const char *word, const char *const *choices,
                             int *index, GError **error) {
  if (word == NULL || pc_choice_parse(word, choices, index, error))
    return true;
  g_prefix_error(error, "--%s: ", option);
  return false;
}

static void show_progress(PcSolution *so_far, void *data) {
  pc_status_line_report(so_far->reach / so_far->depth);
}

PcSolution *pc_command_solve(const PcScene *scene, PcSolveOptions options) {
  options.notify = pc_stream_is_terminal(stderr) ? show_progress : NULL;
  return pc_scene_solve(scene, &options);
}

bool pc_command_print(const char *text, GError **error) {
  pc_status_line_stop();
  return pc_command_print_part(text, error);
}

bool pc_command_print_part(const char *text, GError **error) {
  if (pc_stream_is_terminal(stdout)) /* the text itself shows the progress */
    pc_status_line_stop();
  if (fputs(text, stdout) != EOF && fflush(stdout) == 0)
    return true;
  g_set_error(error, PC_ERROR, PC_ERROR_FAILED, "the result cannot be written: %s",
              g_strerror(errno));
  return false;
}
