#include "app/autosave.h"

#include "base/system.h"
#include "base/text-file.h"
#include "formats/scene-reader.h"
#include "formats/scene-writer.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

#ifndef O_CLOEXEC
#define O_CLOEXEC 0
#endif

enum {
  PAUSE_MILLISECONDS = 700
};

struct PcAutosave {
  PcDocument *document;
  char *lock_path; /* NULL while there is no copy */
  int lock;
  guint pause;
};

static char *dup_folder(void) {
  return g_build_filename(g_get_user_state_dir(), "pastcone", "recovery", NULL);
}

static char *dup_copy_path(const char *lock_path) {
  return g_strconcat(lock_path, ".pastcone", NULL);
}

static void discard(PcAutosave *autosave) {
  if (autosave->lock_path == NULL)
    return;
  g_autofree char *copy = dup_copy_path(autosave->lock_path);
  g_unlink(copy);
  close(autosave->lock);
  g_unlink(autosave->lock_path);
  g_clear_pointer(&autosave->lock_path, g_free);
}

static bool take_lock(PcAutosave *autosave) {
  g_autofree char *folder = dup_folder();
  g_autofree char *path = g_build_filename(folder, "XXXXXX", NULL);
  g_mkdir_with_parents(folder, 0700);
  autosave->lock = g_mkstemp_full(path, O_RDWR | O_CLOEXEC, 0600);
  if (autosave->lock < 0)
    return false;
  pc_file_try_lock(autosave->lock);
  autosave->lock_path = g_steal_pointer(&path);
  return true;
}

/* A copy that cannot be written is no reason to trouble the user, whose work is still open. */
static void keep(void *data) {
  PcAutosave *autosave = data;
  autosave->pause = 0;
  if (pc_document_is_dragging(autosave->document)) {
    autosave->pause = g_timeout_add_once(PAUSE_MILLISECONDS, keep, autosave);
    return;
  }
  const char *own = pc_document_get_path(autosave->document);
  g_autofree char *absolute = own != NULL ? g_canonicalize_filename(own, NULL) : g_strdup("");
  if ((autosave->lock_path == NULL && !take_lock(autosave)) ||
      lseek(autosave->lock, 0, SEEK_SET) < 0 ||
      write(autosave->lock, absolute, strlen(absolute) + 1) < 0)
    return;
  g_autofree char *copy = dup_copy_path(autosave->lock_path);
  pc_scene_save(pc_document_get_scene(autosave->document), copy, NULL);
}

static void on_edited(PcAutosave *autosave) {
  if (!pc_document_is_modified(autosave->document)) {
    g_clear_handle_id(&autosave->pause, g_source_remove);
    discard(autosave);
  } else if (autosave->pause == 0) {
    autosave->pause = g_timeout_add_once(PAUSE_MILLISECONDS, keep, autosave);
  }
}

PcAutosave *pc_autosave_new(PcDocument *document) {
  PcAutosave *autosave = g_memdup2(&(PcAutosave){document}, sizeof(PcAutosave));
  g_signal_connect_swapped(document, "notify::scene", G_CALLBACK(on_edited), autosave);
  g_signal_connect_swapped(document, "notify::modified", G_CALLBACK(on_edited), autosave);
  return autosave;
}

void pc_autosave_free(PcAutosave *autosave) {
  g_signal_handlers_disconnect_by_data(autosave->document, autosave);
  g_clear_handle_id(&autosave->pause, g_source_remove);
  discard(autosave);
  g_free(autosave);
}

/* The lock and the copy become this window's own. */
static bool adopt(PcAutosave *autosave, const char *lock_path) {
  g_autofree char *copy = dup_copy_path(lock_path);
  g_autofree char *own = NULL;
  g_autoptr(GError) error = NULL;
  const int lock =
      g_file_test(copy, G_FILE_TEST_EXISTS) ? g_open(lock_path, O_RDWR | O_CLOEXEC, 0) : -1;
  PcScene *scene =
      lock >= 0 && pc_file_try_lock(lock) && g_file_get_contents(lock_path, &own, NULL, NULL)
          ? pc_scene_load(copy, &error)
          : NULL;
  if (error != NULL)
    g_printerr("%s\n", error->message);
  if (scene == NULL) {
    if (lock >= 0)
      close(lock);
    return false;
  }
  pc_document_open(autosave->document, scene, *own != '\0' ? own : NULL);
  autosave->lock_path = g_strdup(lock_path);
  autosave->lock = lock;
  pc_document_mark_modified(autosave->document);
  return true;
}

bool pc_autosave_restore(PcAutosave *autosave) {
  g_autofree char *folder = dup_folder();
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  for (const char *name; listing != NULL && (name = g_dir_read_name(listing)) != NULL;) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    if (adopt(autosave, path))
      return true;
  }
  return false;
}
