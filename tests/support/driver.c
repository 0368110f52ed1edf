#include "driver.h"

#include "app/application.h"
#include "app/preferences.h"

#include <X11/Xutil.h>
#include <dlfcn.h>
#include <gdk/x11/gdkx.h>

static AdwApplication *application;

/* LeakSanitizer can excuse a library's leaks only while that library is loaded. */
int dlclose(void *handle) {
  return 0;
}

/* GLib drops its first table of quarks on purpose, when the names outgrow it. A sanitiser calls
 * this for every allocation, and does not count one that is still pointed to. */
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
void __sanitizer_malloc_hook(const volatile void *block, size_t size) {
  static const volatile void *volatile first_table;
  if (first_table == NULL && size == 2048 * sizeof(char *))
    first_table = block;
}

static gboolean set_flag(void *flag) {
  *(bool *)flag = true;
  return G_SOURCE_REMOVE;
}

void spin(int milliseconds) {
  bool done = false;
  g_timeout_add(milliseconds, set_flag, &done);
  while (!done)
    g_main_context_iteration(NULL, TRUE);
}

/* One slow frame can outlast any fixed wait. An animation may never leave time to spare. */
static void catch_up(void) {
  const gint64 deadline = g_get_monotonic_time() + G_TIME_SPAN_SECOND / 4;
  spin(60);
  while (g_main_context_iteration(NULL, FALSE) && g_get_monotonic_time() < deadline)
    continue;
  spin(30);
  spin(30);
}

static bool try_xdotool(const char *words) {
  g_autofree char *command = g_strconcat("xdotool ", words, NULL);
  g_auto(GStrv) argv = NULL;
  g_assert_true(g_shell_parse_argv(command, NULL, &argv, NULL));
  /* The flag lets GLib avoid fork(), which can hang in a threaded program under a sanitiser. */
  g_autoptr(GSubprocess) process =
      g_subprocess_newv((const char *const *)argv, G_SUBPROCESS_FLAGS_INHERIT_FDS, NULL);
  g_assert_nonnull(process);
  while (g_subprocess_get_identifier(process) != NULL)
    spin(10);
  gdk_display_sync(gdk_display_get_default());
  catch_up();
  return g_subprocess_wait_check(process, NULL, NULL);
}

void xdotool(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *words = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  if (!try_xdotool(words))
    g_error("xdotool %s failed", words);
}

void start_application(void) {
  /* Even a test that is run by hand must leave the user's preferences alone. */
  g_setenv("GSETTINGS_BACKEND", "memory", TRUE);
  application = pc_application_new();
  g_assert_true(g_application_register(G_APPLICATION(application), NULL, NULL));
}

static Window xid_of(void *widget) {
  return gdk_x11_surface_get_xid(gtk_native_get_surface(gtk_widget_get_native(widget)));
}

void focus(GtkWindow *window) {
  wait_until(gtk_widget_get_mapped(GTK_WIDGET(window)) &&
             gtk_widget_get_width(GTK_WIDGET(window)) > 0);
  spin(200);
  xdotool("windowfocus --sync %lu", xid_of(window));
}

/* A program that is starting makes and destroys windows to try OpenGL, and a search that is looking
 * at one of them fails. So the search is repeated until it succeeds. */
void focus_other_program(const char *title) {
  g_autofree char *words =
      g_strdup_printf("search --onlyvisible --name %s windowfocus --sync", title);
  wait_until(try_xdotool(words));
}

static void count_frame(int *frames) {
  (*frames)++;
}

/* The table chooses its columns after one frame, and has them in the next. */
void wait_for_layout(PcWindow *window) {
  GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
  int frames = 0;
  const gulong handler =
      g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(count_frame), &frames);
  for (int wanted = 1; wanted <= 2; wanted++) {
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    while (g_atomic_int_get(&frames) < wanted)
      spin(5);
  }
  g_signal_handler_disconnect(clock, handler);
}

void wait_until_still(PcWindow *window) {
  PcCanvas *canvas = pc_window_get_canvas(window);
  wait_until(pc_document_get_phase(pc_window_get_document(window)) == PC_PHASE_SOLVED &&
             pc_canvas_is_settled(canvas));
  int frames = 0;
  GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
  gulong handler = g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(count_frame), &frames);
  gtk_widget_queue_draw(GTK_WIDGET(canvas));
  while (frames == 0)
    g_main_context_iteration(NULL, TRUE);
  g_signal_handler_disconnect(clock, handler);
  spin(50);
}

static void reset_preferences(void) {
  GSettings *settings = pc_preferences_get_settings();
  g_autoptr(GSettingsSchema) schema = NULL;
  g_object_get(settings, "settings-schema", &schema, NULL);
  g_auto(GStrv) keys = g_settings_schema_list_keys(schema);
  for (char **key = keys; *key != NULL; key++)
    g_settings_reset(settings, *key);
}

PcWindow *open_plain_window(void) {
  reset_preferences();
  return open_next_window();
}

PcWindow *open_window(void) {
  reset_preferences();
  g_settings_set_boolean(pc_preferences_get_settings(), "show-details", TRUE);
  return open_next_window();
}

PcWindow *open_next_window(void) {
  PcWindow *window = pc_window_new(GTK_APPLICATION(application));
  gtk_window_present(GTK_WINDOW(window));
  focus(GTK_WINDOW(window));
  xdotool("mousemove 700 30 key End");
  wait_until_still(window);
  return window;
}

GtkWindow *find_dialog(GType type) {
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  for (const GList *item = windows; item != NULL; item = item->next)
    if (G_OBJECT_TYPE(item->data) == type && gtk_widget_get_mapped(item->data))
      return item->data;
  return NULL;
}

GtkWindow *wait_for_dialog(GType type) {
  wait_until(find_dialog(type) != NULL);
  focus(find_dialog(type));
  return find_dialog(type);
}

GtkWidget *find_widget(void *root, const char *name_or_text) {
  if (!gtk_widget_get_mapped(root))
    return NULL;
  const char *text = GTK_IS_LABEL(root)         ? gtk_label_get_text(root)
                     : GTK_IS_INSCRIPTION(root) ? gtk_inscription_get_text(root)
                                                : NULL;
  if (g_str_equal(gtk_widget_get_name(root), name_or_text) ||
      (text != NULL && g_str_has_prefix(text, name_or_text)))
    return root;
  GtkWidget *found = NULL;
  for (GtkWidget *child = gtk_widget_get_first_child(root); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling(child))
    found = find_widget(child, name_or_text);
  return found;
}

static Display *x_display(void) {
  return gdk_x11_display_get_xdisplay(gdk_display_get_default());
}

graphene_point_t on_screen(void *widget, double x, double y) {
  GtkNative *native = gtk_widget_get_native(widget);
  g_assert_true(gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x, y, &x, &y));
  double inset[2];
  gtk_native_get_surface_transform(native, &inset[0], &inset[1]);
  int corner[2];
  Window child;
  XTranslateCoordinates(x_display(), xid_of(widget), DefaultRootWindow(x_display()), 0, 0,
                        &corner[0], &corner[1], &child);
  return (graphene_point_t){(float)(corner[0] + inset[0] + x), (float)(corner[1] + inset[1] + y)};
}

void click(GtkWidget *widget) {
  g_assert_nonnull(widget);
  graphene_point_t middle =
      on_screen(widget, gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0);
  /* After a pop-up closes, GTK needs more than one motion to find the pointer again. */
  xdotool("mousemove %d %d sleep 0.05 mousemove_relative 1 0 sleep 0.05 click 1", (int)middle.x,
          (int)middle.y);
}

void choose(PcWindow *window, const char *field, const char *choice) {
  GtkWidget *widget = find_widget(window, field);
  click(widget);
  wait_until(find_widget(widget, "GtkPopover") != NULL);
  spin(300);
  click(find_widget(find_widget(widget, "GtkPopover"), choice));
  wait_until(find_widget(widget, "GtkPopover") == NULL);
  /* Without a window manager, GTK takes the pointer to be in the pop-up until it has left the
   * window. */
  xdotool("mousemove 1399 899");
  focus(GTK_WINDOW(window));
}

void type_into(PcWindow *window, const char *field, const char *text) {
  wait_for_layout(window);
  click(find_widget(window, field));
  xdotool("key ctrl+a type -- '%s'", text);
  xdotool("key Return");
}

graphene_point_t locate(PcWindow *window, PcEvent event) {
  const PcView *view = pc_canvas_get_view(pc_window_get_canvas(window));
  PcProjection projection = pc_view_get_projection(view);
  PcSpot spot = pc_project(&projection, pc_view_place(view, event));
  const double size = pc_canvas_get_magnification(pc_window_get_canvas(window));
  return on_screen(pc_window_get_canvas(window), size * spot.x, size * spot.y);
}

graphene_point_t locate_handle(PcWindow *window, int owner) {
  PcCanvas *canvas = pc_window_get_canvas(window);
  const PcFigure *figure = pc_canvas_get_figure(canvas);
  PcSpot best = {NAN, NAN};
  for (guint i = 0; i < figure->handles->len; i++) {
    const PcHandle *handle = &g_array_index(figure->handles, PcHandle, i);
    const bool dot = handle->from.x == handle->to.x && handle->from.y == handle->to.y;
    if (handle->owner == owner && (dot || isnan(best.x)) &&
        pc_figure_pick(figure, handle->from.x, handle->from.y) == owner)
      best = handle->from;
  }
  g_assert_false(isnan(best.x));
  const double size = pc_canvas_get_magnification(canvas);
  return on_screen(canvas, size * best.x, size * best.y);
}

void activate_on_window(PcWindow *window, const char *detailed_name) {
  g_autofree char *name = NULL;
  g_autoptr(GVariant) target = NULL;
  g_assert_true(g_action_parse_detailed_name(detailed_name, &name, &target, NULL));
  g_action_group_activate_action(G_ACTION_GROUP(window), name, target);
}

void drag(graphene_point_t from, int dx, int dy, int button, const char *key) {
  if (key != NULL)
    xdotool("keydown %s", key);
  xdotool("mousemove %d %d sleep 0.05 mousedown %d", (int)from.x, (int)from.y, button);
  for (int i = 1; i <= 3; i++)
    xdotool("mousemove %d %d", (int)from.x + dx * i / 3, (int)from.y + dy * i / 3);
  xdotool("mouseup %d", button);
  if (key != NULL)
    xdotool("keyup %s", key);
}

PcColour screen_pixel(graphene_point_t point) {
  XImage *image = XGetImage(x_display(), DefaultRootWindow(x_display()), (int)point.x, (int)point.y,
                            1, 1, AllPlanes, ZPixmap);
  PcColour colour = colour_from_word(XGetPixel(image, 0, 0));
  XDestroyImage(image);
  return colour;
}

const PcScene *scene_in(PcWindow *window) {
  return pc_document_get_scene(pc_window_get_document(window));
}

const PcSolution *solution_in(PcWindow *window) {
  wait_until_still(window);
  return pc_document_get_solution(pc_window_get_document(window));
}

/* GTK's chooser completes a path in the background, and on a busy machine it would put its letters
 * among any that are typed. So the path goes in whole. */
static void enter_path(GtkWindow *chooser, const char *path) {
  wait_until(GTK_IS_EDITABLE(gtk_window_get_focus(chooser)));
  gtk_editable_set_text(GTK_EDITABLE(gtk_window_get_focus(chooser)), path);
  spin(700);
  xdotool("key Return");
}

void choose_file(const char *path) {
  GtkWindow *chooser = wait_for_dialog(GTK_TYPE_FILE_CHOOSER_DIALOG);
  spin(500);
  if (gtk_file_chooser_get_action(GTK_FILE_CHOOSER(chooser)) != GTK_FILE_CHOOSER_ACTION_OPEN) {
    enter_path(chooser, path);
    return;
  }
  xdotool("key ctrl+l");
  enter_path(chooser, path);
  /* It ignores Enter until it has checked the path. */
  for (int i = 1; i < 500 && find_dialog(GTK_TYPE_FILE_CHOOSER_DIALOG) != NULL; i++) {
    if (i % 100 == 0)
      xdotool("key Return");
    spin(50);
  }
  g_assert_null(find_dialog(GTK_TYPE_FILE_CHOOSER_DIALOG));
}

GSubprocess *drop_file(const char *path) {
  GSubprocess *manager = g_subprocess_new(G_SUBPROCESS_FLAGS_INHERIT_FDS, NULL,
                                          g_getenv("TEST_FILE_MANAGER"), "--offer", path, NULL);
  focus_other_program("manager");
  xdotool("sleep 0.5 mousemove 60 90 sleep 0.2 mousedown 1");
  for (int i = 1; i <= 4; i++)
    xdotool("mousemove %d %d sleep 0.2", 60 + 150 * i, 90 + 80 * i);
  xdotool("mouseup 1");
  return manager;
}

void end_drop(GSubprocess *manager) {
  g_subprocess_force_exit(manager);
  g_subprocess_wait(manager, NULL, NULL);
  g_object_unref(manager);
}
