#include "base/system.h"

#include <math.h>

#ifdef G_OS_WIN32
#include <io.h>
#include <sys/locking.h>
#else
#include <sys/file.h>
#include <unistd.h>
#endif

/* The number after `label` in a file. A limit of "max" is none, and gives NaN like a missing one.
 */
static double read_number(const char *folder, const char *name, const char *label) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  g_autofree char *text = NULL;
  const char *start = g_file_get_contents(path, &text, NULL, NULL) ? strstr(text, label) : NULL;
  if (start == NULL)
    return NAN;
  char *end = NULL;
  const double number = g_ascii_strtod(start + strlen(label), &end);
  return end > start + strlen(label) ? number : NAN;
}

/* A control group (cgroup) limits the memory of its processes, and so does each group above it.
 * Cached files count as used, but give way when the memory is wanted. */
static double find_group_room(const char *root, const char *line) {
  static const char *const VERSIONS[][5] = {
      {"", "", "memory.max", "memory.current", "\ninactive_file "},
      {"memory", "memory", "memory.limit_in_bytes", "memory.usage_in_bytes",
       "total_inactive_file "}};
  g_auto(GStrv) fields = g_strsplit(line, ":", 3);
  double room = NAN;
  for (size_t i = 0; i < G_N_ELEMENTS(VERSIONS) && g_strv_length(fields) == 3; i++) {
    if (!g_str_equal(fields[1], VERSIONS[i][0]))
      continue;
    for (char *cut = strchr(fields[2], '\0'); cut != NULL; cut = strrchr(fields[2], '/')) {
      *cut = '\0';
      g_autofree char *folder =
          g_build_filename(root, "sys/fs/cgroup", VERSIONS[i][1], fields[2], NULL);
      const double used = read_number(folder, VERSIONS[i][3], "") -
                          fmax(read_number(folder, "memory.stat", VERSIONS[i][4]), 0);
      room = fmin(room, read_number(folder, VERSIONS[i][2], "") - fmax(used, 0));
    }
  }
  return room;
}

double pc_free_memory_under(const char *root) {
  double room = 1024 * read_number(root, "proc/meminfo", "MemAvailable:");
  g_autofree char *path = g_build_filename(root, "proc/self/cgroup", NULL);
  g_autofree char *groups = NULL;
  g_auto(GStrv) lines =
      g_strsplit(g_file_get_contents(path, &groups, NULL, NULL) ? groups : "", "\n", 0);
  for (char **line = lines; *line != NULL; line++)
    room = fmin(room, find_group_room(root, *line));
  return room < 0 ? 0 : room;
}

double pc_free_memory(void) {
  const double room = pc_free_memory_under("/");
#ifdef _SC_PHYS_PAGES
  return !isnan(room) ? room : (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
#else
  return !isnan(room) ? room : INFINITY;
#endif
}

bool pc_file_try_lock(int descriptor) {
#ifdef G_OS_WIN32
  /* Windows bars others from reading what is locked, so the lock is on a byte far past the end. */
  const bool locked =
      _lseek(descriptor, G_MAXINT32 - 1, SEEK_SET) >= 0 && _locking(descriptor, _LK_NBLCK, 1) == 0;
  _lseek(descriptor, 0, SEEK_SET);
  return locked;
#else
  return flock(descriptor, LOCK_EX | LOCK_NB) == 0;
#endif
}

bool pc_stream_is_terminal(FILE *stream) {
  return isatty(fileno(stream));
}
