#include "cli.h"

#include <sys/wait.h>

Run run_words(const char *const *words) {
  Run run = {0};
  g_auto(GStrv) environment =
      g_environ_unsetenv(g_environ_unsetenv(g_get_environ(), "DISPLAY"), "WAYLAND_DISPLAY");
  environment = g_environ_unsetenv(environment, "HOME");
  g_assert_true(g_spawn_sync(NULL, (char **)words, environment, G_SPAWN_DEFAULT, NULL, NULL,
                             &run.out, &run.err, &run.status, NULL));
  g_assert_true(WIFEXITED(run.status));
  run.status = WEXITSTATUS(run.status);
  return run;
}
