#include "app/export-progress.h"

#include "app/message-dialog.h"
#include "base/i18n.h"

#include <adwaita.h>

enum {
  TICK_MILLISECONDS = 100,
  TICKS_BEFORE_DIALOG = 7
};

struct PcExportProgress {
  GtkWindow *parent; /* weak */
  PcExportJob *job;
  GCancellable *cancellable;
  guint ticker;
  int ticks;
  AdwMessageDialog *dialog; /* weak */
};

static void show_dialog(PcExportProgress *progress) {
  /* A window that has been closed has left its application. */
  GtkWindow *parent = progress->parent;
  if (parent != NULL && gtk_window_get_application(parent) == NULL)
    parent = NULL;
  AdwMessageDialog *dialog = pc_message_dialog_new(parent, _("Exporting…"), NULL);
  adw_message_dialog_set_extra_child(dialog, gtk_progress_bar_new());
  adw_message_dialog_add_response(dialog, "close", _("_Cancel"));
  g_signal_connect_object(dialog, "response", G_CALLBACK(g_cancellable_cancel),
                          progress->cancellable, G_CONNECT_SWAPPED);
  g_set_weak_pointer(&progress->dialog, dialog);
  gtk_window_present(GTK_WINDOW(dialog));
}

static gboolean tick(void *data) {
  PcExportProgress *progress = data;
  if (++progress->ticks >= TICKS_BEFORE_DIALOG && progress->dialog == NULL &&
      !g_cancellable_is_cancelled(progress->cancellable))
    show_dialog(progress);
  if (progress->dialog == NULL)
    return G_SOURCE_CONTINUE;
  GtkProgressBar *bar = GTK_PROGRESS_BAR(adw_message_dialog_get_extra_child(progress->dialog));
  const double done = pc_export_job_get_progress(progress->job);
  if (done > 0)
    gtk_progress_bar_set_fraction(bar, done);
  else
    gtk_progress_bar_pulse(bar);
  return G_SOURCE_CONTINUE;
}

PcExportProgress *pc_export_progress_new(GtkWindow *parent, PcExportJob *job,
                                         GCancellable *cancellable) {
  PcExportProgress *progress = g_new0(PcExportProgress, 1);
  g_set_weak_pointer(&progress->parent, parent);
  progress->job = job;
  progress->cancellable = cancellable;
  progress->ticker = g_timeout_add(TICK_MILLISECONDS, tick, progress);
  return progress;
}

void pc_export_progress_free(PcExportProgress *progress) {
  g_source_remove(progress->ticker);
  if (progress->dialog != NULL)
    gtk_window_destroy(GTK_WINDOW(progress->dialog));
  g_clear_weak_pointer(&progress->dialog);
  g_clear_weak_pointer(&progress->parent);
  g_free(progress);
}
