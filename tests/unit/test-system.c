/* Memory limits, permissions, and errors inside GSL. */
#include "support.h"

#include "base/root.h"
#include "base/system.h"
#include "base/text-file.h"

#include <glib/gstdio.h>

static void put(const char *root, const char *name, const char *text) {
  g_autofree char *path = g_build_filename(root, name, NULL);
  g_autofree char *folder = g_path_get_dirname(path);
  g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static void free_memory_heeds_control_groups(void) {
  g_autofree char *root = scratch_path("root");
  g_assert_true(isnan(pc_free_memory_under(root)));
  put(root, "proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:    8000 kB\n");
  put(root, "proc/self/cgroup", "4:memory:/old\n0::/job/step\n");
  put(root, "sys/fs/cgroup/job/step/memory.max", "max\n");
  assert_close(pc_free_memory_under(root), 8192000, 0);
  put(root, "sys/fs/cgroup/job/memory.max", "5000000\n");
  put(root, "sys/fs/cgroup/job/memory.current", "3000000\n");
  put(root, "sys/fs/cgroup/job/memory.stat", "anon 2000000\ninactive_file 1000000\n");
  assert_close(pc_free_memory_under(root), 3000000, 0);
  put(root, "sys/fs/cgroup/memory/old/memory.limit_in_bytes", "700000\n");
  put(root, "sys/fs/cgroup/memory/old/memory.usage_in_bytes", "200000\n");
  assert_close(pc_free_memory_under(root), 500000, 0);
}

static void saving_keeps_permissions_that_the_umask_forbids(void) {
  g_autofree char *path = write_scratch("shared", "old", -1);
  g_chmod(path, 0664);
  const mode_t before = umask(077);
  g_assert_true(pc_file_replace(path, "new", 3, NULL));
  umask(before);
  GStatBuf status;
  g_assert_cmpint(g_stat(path, &status), ==, 0);
  g_assert_cmpint(status.st_mode & 0777, ==, 0664);
}

static double undefined_in_the_middle(double x, void *data) {
  return fabs(x) < 0.9 ? NAN : x;
}

static void an_error_in_gsl_does_not_end_the_program(void) {
  g_assert_true(isnan(pc_root_find(undefined_in_the_middle, NULL, -1, 1, 1e-9)));
  g_assert_true(isnan(pc_root_find(undefined_in_the_middle, NULL, 1, 2, 1e-9)));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(free_memory_heeds_control_groups);
  add_case(saving_keeps_permissions_that_the_umask_forbids);
  add_case(an_error_in_gsl_does_not_end_the_program);
  return g_test_run();
}
