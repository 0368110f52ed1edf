#include "app/application.h"

#include "app/preferences.h"
#include "app/window.h"
#include "base/i18n.h"
#include "config.h"
#include "formats/rinex/rinex.h"
#include "render/renderer.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

/* GTK draws its own widgets with OpenGL where it can. Without a graphics card that halves the frame
 * rate, so it is asked to use Cairo for them. A choice that the user has made stands. */
static void choose_widget_renderer(void) {
  GdkDisplay *display = gdk_display_get_default();
  if (g_getenv("GSK_RENDERER") != NULL)
    return;
  g_autoptr(GdkGLContext) context = gdk_display_create_gl_context(display, NULL);
  if (context == NULL || !gdk_gl_context_realize(context, NULL))
    return;
  gdk_gl_context_make_current(context);
  if (pc_gl_is_software())
    g_object_set_data(G_OBJECT(display), "gsk-renderer", (void *)"cairo");
  gdk_gl_context_clear_current();
}

static void add_theme_action(GApplication *application) {
  AdwStyleManager *style = adw_style_manager_get_default();
  pc_preferences_bind("color-scheme", style, "color-scheme");
  g_autoptr(GPropertyAction) action = g_property_action_new("theme", style, "color-scheme");
  g_action_map_add_action(G_ACTION_MAP(application), G_ACTION(action));
}

static void on_startup(GApplication *application) {
  add_theme_action(application);
  choose_widget_renderer();
#ifdef __GLIBC__
  /* GTK's Cairo renderer allocates the whole picture for each frame. Handing it back to the system
   * every time would spend a fifth of the frame on page faults. */
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

/* Shows a window for each piece of unsaved work. Returns one more, which is not yet shown. */
static PcWindow *recover(GtkApplication *application, int *recovered) {
  PcWindow *window = pc_window_new(application);
  for (; pc_window_recover(window); (*recovered)++) {
    gtk_window_present(GTK_WINDOW(window));
    window = pc_window_new(application);
  }
  return window;
}

static void on_activate(GtkApplication *application) {
  int recovered = 0;
  GtkWindow *window = GTK_WINDOW(recover(application, &recovered));
  if (recovered > 0)
    gtk_window_destroy(window);
  else
    gtk_window_present(window);
}

static char *dup_path(GFile *file) {
  return g_file_is_native(file) ? g_file_get_path(file) : g_file_get_parse_name(file);
}

/* Whether a file goes into the window of the one before it: readings follow their scene, and a
 * receiver's files keep together. */
static bool joins(const char *before, const char *path) {
  return (pc_path_names_readings(path) && !pc_path_names_readings(before)) ||
         (pc_rinex_is_one(before) && pc_rinex_is_one(path));
}

static void on_open(GtkApplication *application, GFile **files, int count) {
  g_autoptr(GPtrArray) paths = g_ptr_array_new_null_terminated(0, g_free, TRUE);
  for (int i = 0; i < count; i++) {
    g_ptr_array_add(paths, dup_path(files[i]));
    g_autofree char *next = i + 1 < count ? dup_path(files[i + 1]) : NULL;
    if (next != NULL && joins(paths->pdata[paths->len - 1], next))
      continue;
    PcWindow *window = recover(application, &(int){0});
    gtk_window_present(GTK_WINDOW(window));
    pc_window_open_paths(window, (const char *const *)paths->pdata);
    g_ptr_array_set_size(paths, 0);
  }
}

static int on_options(GApplication *application, GVariantDict *options) {
  if (!g_variant_dict_contains(options, "version"))
    return -1;
  g_print("pastcone " PC_VERSION "\n");
  return 0;
}

static void show_about(GSimpleAction *action, GVariant *unused, void *application) {
  adw_show_about_window(
      gtk_application_get_active_window(application), "application-name", "Pastcone",
      "application-icon", PC_APP_ID, "version", PC_VERSION, "license-type", GTK_LICENSE_GPL_3_0,
      "comments",
      _("Relativistic positioning, made visible.\n\nAfter Bunandar, Caveny and Matzner, “Measuring "
        "emission coordinates in a pulsar-based relativistic positioning system”."),
      NULL);
}

/* Each window gets to ask about its unsaved work. */
static void quit(GSimpleAction *action, GVariant *unused, void *application) {
  g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));
  for (const GList *window = windows; window != NULL; window = window->next)
    gtk_window_close(window->data);
}

AdwApplication *pc_application_new(void) {
  static const GActionEntry ACTIONS[] = {
      {"about", show_about},
      {"quit", quit},
  };
  bindtextdomain(GETTEXT_PACKAGE, PC_LOCALE_DIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
  AdwApplication *application =
      adw_application_new(PC_APP_ID, G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE);
  g_action_map_add_action_entries(G_ACTION_MAP(application), ACTIONS, G_N_ELEMENTS(ACTIONS),
                                  application);
  g_application_set_option_context_parameter_string(G_APPLICATION(application), "[SCENE]");
  g_application_add_main_option(G_APPLICATION(application), "version", 0, 0, G_OPTION_ARG_NONE,
                                _("Print the version"), NULL);
  g_signal_connect(application, "handle-local-options", G_CALLBACK(on_options), NULL);
  g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
  g_signal_connect(application, "shutdown", G_CALLBACK(pc_preferences_flush), NULL);
  g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
  g_signal_connect(application, "open", G_CALLBACK(on_open), NULL);
  return application;
}
