/* Runs pastcone-cli, with no display and no home folder. */
#pragma once

#include "support.h"

typedef struct {
  int status;
  char *out, *err;
} Run;

static inline void run_clear(Run *run) {
  g_free(run->out);
  g_free(run->err);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

#define run_cli(...) run_words((const char *[]){g_getenv("TEST_CLI"), __VA_ARGS__, NULL})

Run run_words(const char *const *words);
