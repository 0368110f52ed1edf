/* What the commands share: their options, their scene, and solving it with progress. */
#pragma once

#include "base/error.h"
#include "solve/solver.h"

typedef struct {
  const char *name;
  const char *summary;
  bool (*run)(GStrv *arguments, GError **error);

  bool always_by_rays; /* and so takes none of the solver's options */
} PcCommand;

extern const PcCommand PC_COMMAND_MEASURE;
extern const PcCommand PC_COMMAND_LOCATE;
extern const PcCommand PC_COMMAND_TRACK;
extern const PcCommand PC_COMMAND_MAP;
extern const PcCommand PC_COMMAND_RENDER;
extern const PcCommand PC_COMMAND_IMPORT;
extern const PcCommand PC_COMMAND_SAMPLE_METRIC;

bool pc_command_parse(const PcCommand *command, GOptionContext *context, GStrv *arguments,
                      GError **error);

/* Parses the command's own options and the solver's, and loads the scene with the solver's options
 * applied. `options` may be NULL, and so may `format` for a command without --format. */
PcScene *pc_command_load_scene(const PcCommand *command, const GOptionEntry *options, int *format,
                               GStrv *arguments, GError **error);

/* The value of --format, which may be NULL. */
bool pc_command_parse_format(const PcCommand *command, const char *word, int *format,
                             GError **error);

/* Leaves `index` alone when the option was not given. */
bool pc_command_parse_choice(const char *option, const char *word, const char *const *choices,
                             int *index, GError **error);

/* Reports the cone's progress; see status-line.h. */
PcSolution *pc_command_solve(const PcScene *scene, PcSolveOptions options);

/* Writes to standard output, and notices if that fails. */
bool pc_command_print(const char *text, GError **error);

/* The same for a part of a long result, while the work goes on. */
bool pc_command_print_part(const char *text, GError **error);
