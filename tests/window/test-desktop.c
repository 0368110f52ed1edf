/* The window's habits: undo, unsaved work, recovery, lessons, presenting and the clipboard. */
#include "driver.h"

#include "app/export-dialog.h"
#include "app/finished-lessons.h"
#include "app/gallery.h"
#include "app/preferences.h"
#include "formats/scene-reader.h"

#include <glib/gstdio.h>
#include <signal.h>

static double first_x(PcWindow *window) {
  return pc_scene_get_pulsar(scene_in(window), 0)->position.x;
}

static void one_drag_is_one_step_of_undo(void) {
  PcWindow *window = open_window();
  drag(locate(window, (PcEvent){0, pc_vec3(-0.5, 0, 0)}), -45, 0, 1, NULL);
  const double dragged = first_x(window);
  xdotool("key Insert");
  g_assert_true(dragged < -0.6 && pc_scene_count_pulsars(scene_in(window)) == 6);
  xdotool("key ctrl+z");
  g_assert_true(first_x(window) == dragged && pc_scene_count_pulsars(scene_in(window)) == 5);
  xdotool("key ctrl+z");
  g_assert_true(first_x(window) == -0.5 &&
                !pc_document_is_modified(pc_window_get_document(window)));
  xdotool("key ctrl+shift+z");
  g_assert_true(first_x(window) == dragged);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void unsaved_work_is_asked_about_and_saved_files_become_recent(void) {
  PcWindow *window = open_window();
  g_autofree char *path =
      write_scratch("mine.pastcone", "# Mine\n[pulsar A]\nposition = 1 0 0\n", -1);
  pc_window_open_path(window, path);
  xdotool("key Insert ctrl+n");
  click(find_widget(wait_for_dialog(ADW_TYPE_MESSAGE_DIALOG), "Cancel"));
  g_assert_cmpint(pc_scene_count_pulsars(scene_in(window)), ==, 2);
  focus(GTK_WINDOW(window));
  xdotool("key ctrl+n");
  click(find_widget(wait_for_dialog(ADW_TYPE_MESSAGE_DIALOG), "Discard"));
  g_assert_cmpint(pc_scene_count_pulsars(scene_in(window)), ==, 0);

  focus(GTK_WINDOW(window));
  click(find_widget(find_widget(window, "AdwSplitButton"), "GtkMenuButton"));
  wait_until(find_widget(window, "mine.pastcone") != NULL);
  spin(300);
  click(find_widget(window, "mine.pastcone"));
  focus(GTK_WINDOW(window));
  xdotool("key Insert ctrl+w");
  g_object_add_weak_pointer(G_OBJECT(window), (void **)&window);
  wait_for_dialog(ADW_TYPE_MESSAGE_DIALOG);
  xdotool("key Return");
  wait_until(g_atomic_pointer_get(&window) == NULL);
  g_autoptr(PcScene) saved = pc_scene_load(path, NULL);
  g_assert_true(pc_scene_count_pulsars(saved) == 2 &&
                g_str_has_prefix(strchr(saved->source, '#'), "# Mine"));
}

static bool has_recovery_copy(void) {
  g_autofree char *folder = g_build_filename(g_get_user_state_dir(), "pastcone", "recovery", NULL);
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  for (const char *name; listing != NULL && (name = g_dir_read_name(listing)) != NULL;)
    if (g_str_has_suffix(name, ".pastcone"))
      return true;
  return false;
}

/* The victim is the real program, in a process of its own. */
static void work_survives_a_kill(void) {
  g_autofree char *path = write_scratch("victim.pastcone", "[pulsar A]\nposition = 1 0 0\n", -1);
  g_autoptr(GSubprocess) victim =
      g_subprocess_new(G_SUBPROCESS_FLAGS_INHERIT_FDS, NULL, g_getenv("TEST_PROGRAM"), path, NULL);
  focus_other_program("victim");
  xdotool("mousemove 700 300 sleep 0.5 key Insert");
  wait_until(has_recovery_copy());
  PcWindow *window = open_window();
  g_assert_false(pc_window_recover(window));

  g_subprocess_send_signal(victim, SIGKILL);
  g_subprocess_wait(victim, NULL, NULL);
  g_assert_true(pc_window_recover(window));
  g_assert_cmpint(pc_scene_count_pulsars(scene_in(window)), ==, 2);
  g_assert_true(pc_document_is_modified(pc_window_get_document(window)));
  focus(GTK_WINDOW(window));
  xdotool("key ctrl+s");
  wait_until(!pc_document_is_modified(pc_window_get_document(window)));
  g_autoptr(PcScene) saved = pc_scene_load(path, NULL);
  g_assert_cmpint(pc_scene_count_pulsars(saved), ==, 2);
  g_assert_false(has_recovery_copy());
  gtk_window_destroy(GTK_WINDOW(window));
}

static void a_lesson_notices_that_its_tasks_are_done(void) {
  PcWindow *window = open_window();
  click(find_widget(window, "lessons"));
  click(find_widget(wait_for_dialog(PC_TYPE_GALLERY), "1. What emission"));
  focus(GTK_WINDOW(window));
  wait_until_still(window);
  g_assert_null(find_widget(window, "✓ Done"));
  const graphene_point_t star = locate_handle(window, PC_PICK_EVENT);
  const graphene_point_t goal = locate(window, (PcEvent){2, pc_vec3(-0.4, 0, 0)});
  drag(star, (int)(goal.x - star.x), 0, 1, NULL);
  wait_until(find_widget(window, "✓ Done. Between the pulsars") != NULL);

  click(find_widget(window, "next"));
  wait_until_still(window);
  g_assert_null(find_widget(window, "✓ Done"));
  xdotool("key alt+Right");
  click(find_widget(window, "Show Me"));
  wait_until(find_widget(window, "✓ Done. Its world line leans") != NULL);

  g_assert_false(pc_finished_lessons_has_any());
  for (int i = 0; i < 3; i++)
    activate_on_window(window, "lesson-next");
  GtkWindow *gallery = wait_for_dialog(PC_TYPE_GALLERY);
  g_assert_nonnull(
      find_widget(gtk_widget_get_parent(find_widget(gallery, "1. What")), "✓ Finished"));
  g_assert_null(find_widget(gtk_widget_get_parent(find_widget(gallery, "2. Why")), "✓ Finished"));
  wait_until(find_widget(window, "Drag anything") != NULL);
  g_assert_null(find_widget(window, "first-lesson"));
  gtk_window_destroy(gallery);
  gtk_window_destroy(GTK_WINDOW(window));
}

/* That is the order in which the program opens a file from its command line. */
static void a_lesson_opens_before_its_window_shows(void) {
  PcWindow *window = pc_window_new(GTK_APPLICATION(g_application_get_default()));
  pc_window_open_path(window, TEST_SOURCE_DIR "/formats/version-1.lesson");
  gtk_window_present(GTK_WINDOW(window));
  wait_until(find_widget(window, "Show Me") != NULL);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void presenting_hides_the_panels_and_dragging_still_follows_the_pointer(void) {
  PcWindow *window = open_window();
  xdotool("key F5");
  wait_until_still(window);
  g_assert_null(find_widget(window, "PcReadingsView"));
  g_assert_cmpfloat(pc_canvas_get_magnification(pc_window_get_canvas(window)), >, 1.3);
  const graphene_point_t before = locate(window, (PcEvent){0, pc_vec3(-0.5, 0, 0)});
  drag(before, -36, 9, 1, NULL);
  wait_until_still(window);
  assert_close(locate(window, (PcEvent){0, pc_scene_get_pulsar(scene_in(window), 0)->position}).x,
               before.x - 36, 2);
  xdotool("key Escape Escape");
  wait_until(find_widget(window, "PcReadingsView") != NULL);
  xdotool("key ctrl+question");
  g_assert_nonnull(find_widget(wait_for_dialog(GTK_TYPE_SHORTCUTS_WINDOW), "Lessons and examples"));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void it_fits_a_small_screen_even_with_a_lesson(void) {
  PcWindow *window = open_window();
  g_action_group_activate_action(G_ACTION_GROUP(window), "lesson",
                                 g_variant_new_string("lessons/satellites.lesson"));
  gtk_window_set_default_size(GTK_WINDOW(window), 1024, 600);
  wait_until_still(window);
  spin(500);
  GtkRequisition least;
  gtk_widget_get_preferred_size(GTK_WIDGET(window), &least, NULL);
  g_assert_cmpint(least.width, <=, 1024);
  g_assert_cmpint(least.height, <=, 600);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void a_picture_is_copied_and_an_exported_one_opens_with_its_camera(void) {
  PcWindow *window = open_window();
  xdotool("key ctrl+c");
  wait_until(find_widget(window, "Copied the picture") != NULL);
  g_assert_true(gdk_content_formats_contain_gtype(
      gdk_clipboard_get_formats(gtk_widget_get_clipboard(GTK_WIDGET(window))), GDK_TYPE_TEXTURE));
  pc_window_open_path(window, TEST_SOURCE_DIR "/formats/version-1.png");
  const PcView *view = pc_canvas_get_view(pc_window_get_canvas(window));
  g_assert_true(view->slice == PC_SLICE_YZ && view->camera.zoom == 1.25);
  g_assert_null(pc_document_get_path(pc_window_get_document(window)));

  PcScene *edited = pc_scene_copy(scene_in(window));
  pc_scene_add_pulsar(edited, "<b>&\"x");
  pc_document_edit(pc_window_get_document(window), edited);
  pc_document_select(pc_window_get_document(window), 5);
  wait_until_still(window);
  g_assert_nonnull(find_widget(window, "<b>&\"x"));
  gtk_window_destroy(GTK_WINDOW(window));
}

/* In a locale with a decimal point this number could mean two things. */
static void fields_take_the_users_decimal_mark(void) {
  PcWindow *window = open_window();
  click(find_widget(window, "event.time"));
  xdotool("key ctrl+a type 1,250");
  xdotool("key Return");
  assert_close(scene_in(window)->event.t, g_getenv("TEST_LOCALE") != NULL ? 1.25 : 0.1, 0);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void a_long_export_can_be_cancelled(void) {
  PcWindow *window = open_window();
  g_autofree char *path = scratch_path("slow.gif");
  click(find_widget(window, "export"));
  click(find_widget(wait_for_dialog(PC_TYPE_EXPORT_DIALOG), "Export…"));
  choose_file(path);
  /* The dialog comes by a timer, as the chooser goes. A user whose click missed would try again. */
  wait_for_dialog(ADW_TYPE_MESSAGE_DIALOG);
  for (int i = 0; i < 5 && find_dialog(ADW_TYPE_MESSAGE_DIALOG) != NULL; i++) {
    click(find_widget(find_dialog(ADW_TYPE_MESSAGE_DIALOG), "Cancel"));
    spin(300);
  }
  g_assert_null(find_dialog(ADW_TYPE_MESSAGE_DIALOG));
  wait_until(find_widget(window, "The export was cancelled") != NULL);
  g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void a_closed_window_frees_its_models(void) {
  PcWindow *window = open_window();
  void *watched[] = {pc_window_get_view_state(window), pc_window_get_player(window),
                     pc_window_get_document(window)};
  for (size_t i = 0; i < G_N_ELEMENTS(watched); i++)
    g_object_add_weak_pointer(watched[i], &watched[i]);
  gtk_window_destroy(GTK_WINDOW(window));
  spin(500);
  for (size_t i = 0; i < G_N_ELEMENTS(watched); i++)
    g_assert_null(watched[i]);
}

static int readings_height(PcWindow *window) {
  return gtk_widget_get_height(find_widget(window, "PcReadingsView"));
}

static void *open_export_dialog(PcWindow *window) {
  click(find_widget(window, "export"));
  return wait_for_dialog(PC_TYPE_EXPORT_DIALOG);
}

static void the_next_window_is_as_the_last_was_left(void) {
  PcWindow *window = open_window();
  gtk_window_set_default_size(GTK_WINDOW(window), 1100, 760);
  wait_until(gtk_widget_get_width(GTK_WIDGET(window)) <= 1100);
  xdotool("key F9");
  const int usual_height = readings_height(window);
  drag(on_screen(find_widget(window, "PcReadingsView"), 300, -1), 0, -90, 1, NULL);
  const int height = readings_height(window);
  g_assert_cmpint(height, >, usual_height + 60);
  const int size[2] = {gtk_widget_get_width(GTK_WIDGET(window)),
                       gtk_widget_get_height(GTK_WIDGET(window))};
  void *dialog = open_export_dialog(window);
  xdotool("key Tab ctrl+a 9 6 0 Tab");
  gtk_drop_down_set_selected(GTK_DROP_DOWN(find_widget(dialog, "format")), 2);
  click(find_widget(dialog, "Cancel"));
  gtk_window_destroy(GTK_WINDOW(window));

  window = open_next_window();
  g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(window)), ==, size[0]);
  g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(window)), ==, size[1]);
  g_assert_null(find_widget(window, "PcSidebar"));
  g_assert_cmpint(readings_height(window), ==, height);
  const PcExportChoice choice = pc_export_dialog_get_choice(open_export_dialog(window));
  g_assert_cmpstr(choice.suffix, ==, "pdf");
  g_assert_true(choice.width == 960 && choice.height == 1080);
  gtk_window_destroy(GTK_WINDOW(window));
}

static void the_theme_is_stored_and_presenting_is_not(void) {
  PcWindow *window = open_window();
  GActionGroup *application = G_ACTION_GROUP(gtk_window_get_application(GTK_WINDOW(window)));
  g_action_group_activate_action(application, "theme", g_variant_new_string("force-dark"));
  g_assert_true(pc_canvas_get_view(pc_window_get_canvas(window))->dark);
  g_autofree char *stored = g_settings_get_string(pc_preferences_get_settings(), "color-scheme");
  g_assert_cmpstr(stored, ==, "force-dark");
  g_action_group_activate_action(application, "theme", g_variant_new_string("default"));
  xdotool("key F5");
  gtk_window_destroy(GTK_WINDOW(window));
  window = open_next_window();
  g_assert_nonnull(find_widget(window, "PcSidebar"));
  gtk_window_destroy(GTK_WINDOW(window));
}

/* `test-desktop --offer FILE` stands in for a file manager. */
static int offer(const char *path) {
  gtk_init();
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GdkContentProvider) content = gdk_content_provider_new_typed(G_TYPE_FILE, file);
  GtkDragSource *source = gtk_drag_source_new();
  gtk_drag_source_set_content(source, content);
  GtkWidget *icon = gtk_label_new("A file");
  gtk_widget_add_controller(icon, GTK_EVENT_CONTROLLER(source));
  gtk_window_present(g_object_new(GTK_TYPE_WINDOW, "title", "manager", "default-width", 200,
                                  "default-height", 200, "child", icon, NULL));
  spin(60000);
  return 0;
}

static void drop_and_wait(PcWindow *window, const char *path) {
  GSubprocess *manager = drop_file(path);
  wait_until(pc_scene_count_pulsars(scene_in(window)) == 1);
  end_drop(manager);
}

static void a_dropped_scene_opens_and_a_dropped_pulsar_is_imported(void) {
  g_autofree char *scene = write_scratch("my scène.pastcone", "[pulsar A]\nposition = 3 0 0\n", -1);
  g_autofree char *model = write_scratch("b.par", "PSRJ J1\nRAJ 08:35:20\nDECJ -45:10\nF0 4\n", -1);
  for (int i = 0; i < 2; i++) {
    PcWindow *window = open_window();
    drop_and_wait(window, i == 0 ? scene : model);
    const PcPulsar *pulsar = pc_scene_get_pulsar(scene_in(window), 0);
    g_assert_true(i == 0 ? pulsar->position.x == 3 : pulsar->period == 0.25);
    gtk_window_destroy(GTK_WINDOW(window));
  }
}

static void work_stays_open_when_it_cannot_be_saved(void) {
  PcWindow *window = open_window();
  g_autofree char *path = write_scratch("gone.pastcone", "[pulsar A]\nposition = 1 0 0\n", -1);
  pc_window_open_path(window, path);
  g_assert_true(g_remove(path) == 0 && g_mkdir(path, 0700) == 0);
  xdotool("key Insert ctrl+w");
  wait_for_dialog(ADW_TYPE_MESSAGE_DIALOG);
  xdotool("key Return");
  GtkWindow *error_text = wait_for_dialog(ADW_TYPE_MESSAGE_DIALOG);
  g_assert_nonnull(find_widget(error_text, "The scene was not saved"));
  click(find_widget(error_text, "Close"));
  g_assert_true(gtk_widget_get_visible(GTK_WIDGET(window)) &&
                pc_document_is_modified(pc_window_get_document(window)));
  g_assert_cmpint(pc_scene_count_pulsars(scene_in(window)), ==, 2);
  g_remove(path);
  gtk_window_destroy(GTK_WINDOW(window));
}

int main(int argc, char **argv) {
  if (argc == 3 && g_str_equal(argv[1], "--offer"))
    return offer(argv[2]);
  g_test_init(&argc, &argv, NULL);
  start_application();
  add_case(one_drag_is_one_step_of_undo);
  add_case(unsaved_work_is_asked_about_and_saved_files_become_recent);
  add_case(work_stays_open_when_it_cannot_be_saved);
  add_case(a_dropped_scene_opens_and_a_dropped_pulsar_is_imported);
  add_case(work_survives_a_kill);
  add_case(a_lesson_notices_that_its_tasks_are_done);
  add_case(a_lesson_opens_before_its_window_shows);
  add_case(presenting_hides_the_panels_and_dragging_still_follows_the_pointer);
  add_case(it_fits_a_small_screen_even_with_a_lesson);
  add_case(a_picture_is_copied_and_an_exported_one_opens_with_its_camera);
  add_case(fields_take_the_users_decimal_mark);
  add_case(a_long_export_can_be_cancelled);
  add_case(a_closed_window_frees_its_models);
  add_case(the_next_window_is_as_the_last_was_left);
  add_case(the_theme_is_stored_and_presenting_is_not);
  return g_test_run();
}
