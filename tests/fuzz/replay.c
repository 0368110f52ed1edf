/* Runs a fuzzer's target on each file of a folder. */
#include "fuzz.h"

static void replay(const void *folder) {
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  int count = 0;
  for (const char *name; (name = g_dir_read_name(listing)) != NULL; count++) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *bytes = NULL;
    gsize size = 0;
    g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    LLVMFuzzerTestOneInput((const uint8_t *)bytes, size);
  }
  g_assert_cmpint(count, >, 0);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/the_corpus_gives_no_finding", argv[1], replay);
  return g_test_run();
}
