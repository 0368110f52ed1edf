/* What the window's own files share. Calls between them go one way: window.c calls the files of
 * actions, window-import.c calls window-station.c, both call window-files.c, and all may call
 * window-toast.c. So only window.c may use PC_WINDOW(), which calls into it. */
#pragma once

#include "app/autosave.h"
#include "app/export-dialog.h"
#include "app/lesson-panel.h"
#include "app/pane.h"
#include "app/samples-panel.h"
#include "app/window.h"
#include "base/i18n.h"

struct _PcWindow {
  AdwApplicationWindow parent;

  /* From the template. */
  PcDocument *document;
  PcPlayer *player;
  PcViewState *view_state;
  GtkBox *panes;
  PcPane *pane;
  PcLessonPanel *lesson_panel;
  PcSamplesPanel *samples_panel;
  GtkWidget *sidebar, *sidebar_bin, *readings, *fix_panel;
  GtkLabel *name;
  GtkPaned *paned;
  AdwToastOverlay *toasts;
  GMenu *recent;

  PcCanvas *canvas;    /* of the first pane */
  PcPane *second_pane; /* or NULL */
  bool crowded;        /* the sidebar has made way for two pictures and a lesson */
  bool had_sidebar;    /* before that */
  PcAutosave *autosave;
  int readings_height; /* that the user has dragged the divider to, or 0 */
  AdwToast *toast;     /* the one on show, or NULL */
  guint toast_timer;
  bool toast_refuses;           /* it says why an edit was refused */
  gint64 toast_shown;           /* when it began to slide in */
  bool lesson_detailed;         /* the lesson has turned the details on */
  PcExportChoice export_choice; /* while its file is being chosen */

  GCancellable *import; /* of a receiver's files, while they are read; or NULL */
  char **lone_files;    /* those that wait for the other kind; or NULL */

  /* What is to follow once unsaved work has been dealt with: this scene opens, or else the window
   * closes. */
  PcScene *next_scene;
  char *next_path;
  PcLesson *next_lesson; /* which starts with that scene; or NULL */
  char *next_readings;   /* a file that is to be located in it; or NULL */
};

/* A passing message. For a failure that must be read, see message-dialog.h. */
void pc_window_show_toast(PcWindow *self, const char *message);

/* For the document's signals "refused" and "amended". */
void pc_window_show_refusal(PcWindow *self, const char *message);
void pc_window_offer_undo(PcWindow *self, const char *message);

/* Takes the scene, and opens it once any unsaved work has been dealt with. */
void pc_window_open_scene(PcWindow *self, PcScene *scene, const char *path);

/* Like pc_window_open_path(). The file of readings, which may be NULL, opens after the scene. */
void pc_window_open_with_readings(PcWindow *self, const char *path, const char *readings);

/* Reads RINEX files in the background, and then opens their scene. */
void pc_window_import_station(PcWindow *self, const char *const *paths);
void pc_window_cancel_import(PcWindow *self);

/* Returns whether it had to ask the user first, in which case it closes the window later. */
bool pc_window_guard_closing(PcWindow *self);

void pc_window_add_actions(PcWindow *self);
void pc_window_add_file_actions(PcWindow *self);
void pc_window_add_import_actions(PcWindow *self);
void pc_window_add_station_actions(PcWindow *self);
void pc_window_add_export_actions(PcWindow *self);
void pc_window_add_view_actions(PcWindow *self);
void pc_window_direct_keyboard(PcWindow *self);
