#include "app/application.h"

#if defined(__linux__) && defined(_OPENMP)
#include <sys/auxv.h>
#include <unistd.h>

/* GCC's OpenMP threads spin for milliseconds while they wait for each other. When drawing or
 * another program wants a core, that slows the solver severalfold. The library reads this variable
 * before main() starts, so the program has to start again with it. Valgrind would not follow it
 * there, so under that it does not. */
static void spin_less(char **argv) {
  const char *preloaded = g_getenv("LD_PRELOAD");
  if (preloaded != NULL && strstr(preloaded, "vgpreload") != NULL)
    return;
  if (g_getenv("GOMP_SPINCOUNT") == NULL && g_getenv("OMP_WAIT_POLICY") == NULL &&
      g_setenv("GOMP_SPINCOUNT", "300", TRUE))
    execv(GSIZE_TO_POINTER(getauxval(AT_EXECFN)), argv);
}
#endif

int main(int argc, char **argv) {
#if defined(__linux__) && defined(_OPENMP)
  spin_less(argv);
#endif
  g_autoptr(AdwApplication) application = pc_application_new();
  return g_application_run(G_APPLICATION(application), argc, argv);
}
