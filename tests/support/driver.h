/* Drives the real window through the X server with xdotool. The window runs in the test's own
 * process, so the test can look inside it. There is no window manager: each window opens at the
 * screen's corner. */
#pragma once

#include "app/window.h"
#include "pictures.h"

/* Runs the main loop until the condition holds, and fails if it never does. */
#define wait_until(condition)                                                                      \
  for (gint64 deadline = g_get_monotonic_time() + 120 * G_TIME_SPAN_SECOND; !(condition);          \
       spin(10))                                                                                   \
    if (g_get_monotonic_time() > deadline)                                                         \
  g_error("%s: gave up waiting for %s", G_STRLOC, #condition)

void spin(int milliseconds);
void xdotool(const char *format, ...) G_GNUC_PRINTF(1, 2);

void start_application(void);

/* A window on the first example, solved, with its whole cone on the screen. The first of these is
 * as a newcomer finds it, the second has the details on, and the third keeps the preferences. */
PcWindow *open_plain_window(void);
PcWindow *open_window(void);
PcWindow *open_next_window(void);
void wait_until_still(PcWindow *window);
void wait_for_layout(PcWindow *window);

/* Give the keyboard to a window: one of this process, or another's with this word in its title. */
void focus(GtkWindow *window);
void focus_other_program(const char *title);

/* A window of this type that is showing; or NULL. */
GtkWindow *find_dialog(GType type);

/* Waits for a window of this type to show, and focuses it. */
GtkWindow *wait_for_dialog(GType type);

/* The first widget on show under `root` with this name, or with this text in a label or
 * inscription. */
GtkWidget *find_widget(void *root, const char *name_or_text);

/* Where a point of a widget lies on the screen. */
graphene_point_t on_screen(void *widget, double x, double y);

void click(GtkWidget *widget);

/* In a field of this name: picks from its list, or types a text and presses Enter. */
void choose(PcWindow *window, const char *field, const char *choice);
void type_into(PcWindow *window, const char *field, const char *text);

/* Where the canvas draws an event, on the screen. */
graphene_point_t locate(PcWindow *window, PcEvent event);

/* A point of the screen by which a pulsar or the event can be picked up: a dot, if it has one. */
graphene_point_t locate_handle(PcWindow *window, int owner);

/* Activates one of the window's actions, such as "view::grid". */
void activate_on_window(PcWindow *window, const char *detailed_name);

/* Drags in a few steps, with a key such as "shift" held unless that is NULL. */
void drag(graphene_point_t from, int dx, int dy, int button, const char *key);

/* What the X server shows. */
PcColour screen_pixel(graphene_point_t point);

/* The solution is waited for, and so is the file chooser. */
const PcScene *scene_in(PcWindow *window);
const PcSolution *solution_in(PcWindow *window);
void choose_file(const char *path);

/* Drags a file onto the window from the program in TEST_FILE_MANAGER, which must live until the
 * window has taken it. */
GSubprocess *drop_file(const char *path);
void end_drop(GSubprocess *manager);
