/* What `locate` and `import` do with a real receiver's files. */
#pragma once

#include "formats/report.h"

/* Whether any of the paths, which end with NULL, is RINEX. */
bool pc_paths_include_rinex(const char *const *paths);

/* The values of --systems and --without, or NULL. */
typedef struct {
  char *systems, *without;
} PcReceiverFlags;

void pc_receiver_flags_add_to(PcReceiverFlags *flags, GOptionContext *context);
void pc_receiver_flags_clear(PcReceiverFlags *flags);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcReceiverFlags, pc_receiver_flags_clear)

/* Refuses them, for files to which they do not apply. */
bool pc_receiver_flags_check_unused(const PcReceiverFlags *flags, GError **error);

/* Each prints a fix for every epoch. */
bool pc_receiver_locate_files(const char *const *paths, const PcReceiverFlags *flags,
                              PcFormat format, GError **error);
bool pc_receiver_locate_scene(const PcScene *scene, const char *path, const PcReceiverFlags *flags,
                              PcFormat format, GError **error);

/* Prints the scene. */
bool pc_receiver_import(const char *const *paths, const PcReceiverFlags *flags, GError **error);
