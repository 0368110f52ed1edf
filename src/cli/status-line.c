#include "cli/status-line.h"
#include "base/system.h"

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

static const gint64 FIRST_WAIT = 500 * G_TIME_SPAN_MILLISECOND;
static const gint64 INTERVAL = 200 * G_TIME_SPAN_MILLISECOND;

static GThread *thread;
static GAsyncQueue *stop_signals;
static int percent = -1;

static void *show(void *data) {
  const gint64 started = g_get_monotonic_time();
  bool shown = false;
  for (; g_async_queue_timeout_pop(stop_signals, shown ? INTERVAL : FIRST_WAIT) == NULL;
       shown = true) {
    fprintf(stderr, "\rWorking: %d s",
            (int)((g_get_monotonic_time() - started) / G_TIME_SPAN_SECOND));
    if (g_atomic_int_get(&percent) >= 0)
      fprintf(stderr, ", %2d%%", g_atomic_int_get(&percent));
  }
  if (shown)
    fprintf(stderr, "\r%24s\r", "");
  return NULL;
}

void pc_status_line_start(void) {
  if (!pc_stream_is_terminal(stderr))
    return;
  stop_signals = g_async_queue_new();
  thread = g_thread_new("progress", show, NULL);
}

void pc_status_line_report(double fraction) {
  g_atomic_int_set(&percent, (int)CLAMP(100 * fraction, 0, 99));
}

void pc_status_line_stop(void) {
  if (thread == NULL)
    return;
  g_async_queue_push(stop_signals, thread);
  g_thread_join(g_steal_pointer(&thread));
  g_clear_pointer(&stop_signals, g_async_queue_unref);
}
