/* A real receiver in the window: its files, its epochs and its switches. */
#include "driver.h"
#include "station.h"

static GStrv save_station(Station *station) {
  *station = (Station){30.4, -97.7, 200, 9, 30, 3e-4};
  station_simulate(station);
  return station_save(station, (RinexForm){3, true, true, "HERE", station->place});
}

static const char *get_text(PcWindow *window, const char *name) {
  GtkWidget *label = find_widget(window, name);
  return label != NULL ? gtk_label_get_text(GTK_LABEL(label)) : "";
}

static void one_file_is_dropped_and_the_other_is_chosen(void) {
  g_auto(Station) station;
  g_auto(GStrv) paths = save_station(&station);
  PcWindow *window = open_plain_window();
  GSubprocess *manager = drop_file(paths[0]);
  wait_until(find_dialog(ADW_TYPE_MESSAGE_DIALOG) != NULL);
  end_drop(manager);
  click(find_widget(wait_for_dialog(ADW_TYPE_MESSAGE_DIALOG), "Choose…"));
  choose_file(paths[1]);
  wait_until(scene_in(window)->recording != NULL);
  wait_until(strstr(get_text(window, "receiver-place"), "30.400000° N, 97.700000° W") != NULL);
  g_assert_null(find_widget(window, "event.position"));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void the_slider_and_the_switches_move_the_fix(void) {
  g_auto(Station) station;
  g_auto(GStrv) paths = save_station(&station);
  PcWindow *window = open_plain_window();
  pc_window_open_paths(window, (const char *const *)paths);
  wait_until(scene_in(window)->recording != NULL);
  activate_on_window(window, "view::track");
  wait_until_still(window);

  drag(on_screen(find_widget(window, "receiver.epoch"), 6, 6), 400, 0, 1, NULL);
  g_assert_cmpint(solution_in(window)->scene->epoch, ==, 9);
  g_assert_nonnull(find_widget(window, "2024-05-05 00:02:00"));
  click(find_widget(window, "receiver.rotation"));
  /* The ground goes 401 m/s there, and the light takes 0.07 to 0.09 s. */
  wait_until(g_regex_match_simple("moved (2[89]|3[0-6])\u00A0m east$",
                                  get_text(window, "receiver-shift"), 0, 0));
  activate_on_window(window, "undo");
  g_assert_null(find_widget(window, "receiver-shift"));
  g_assert_true(gtk_switch_get_active(GTK_SWITCH(find_widget(window, "receiver.rotation"))));

  click(find_widget(window, "receiver.gps"));
  wait_until(
      *pc_scene_get_pulsar(scene_in(window), pc_scene_count_pulsars(scene_in(window)) - 1)->name ==
      'E');
  click(find_widget(window, "receiver.galileo"));
  wait_until(pc_scene_count_pulsars(scene_in(window)) == 0);
  wait_until_still(window);
  g_assert_null(find_widget(window, "receiver-place"));
  activate_on_window(window, "undo");

  wait_for_layout(window);
  click(find_widget(window, "edit-epoch"));
  GtkApplication *application = gtk_window_get_application(GTK_WINDOW(window));
  wait_until(g_list_length(gtk_application_get_windows(application)) == 2);
  const GList *both = gtk_application_get_windows(application);
  PcWindow *other = both->data != window ? both->data : both->next->data;
  wait_until(find_widget(other, "event.position") != NULL);
  g_assert_true(pc_event_equal(scene_in(other)->event, scene_in(window)->event));
  g_assert_cmpint(scene_in(window)->epoch, ==, 9);
  gtk_window_destroy(GTK_WINDOW(other));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void a_recorded_reading_offers_no_editor(void) {
  g_auto(Station) station;
  g_auto(GStrv) paths = save_station(&station);
  PcWindow *window = open_plain_window();
  pc_window_open_paths(window, (const char *const *)paths);
  wait_until(scene_in(window)->recording != NULL);
  wait_until_still(window);

  GtkWidget *cell = find_widget(window, "tau");
  g_assert_cmpfloat(gtk_widget_get_opacity(gtk_widget_get_last_child(cell)), ==, 0);
  click(cell);
  g_assert_true(gtk_widget_activate_action(cell, "readings.change", NULL));
  wait_for_layout(window);
  g_assert_null(find_widget(window, "PcReadingEditor"));
  gtk_window_destroy(GTK_WINDOW(window));
}

static void closing_the_window_cancels_an_import(void) {
  g_auto(Station) station;
  g_auto(GStrv) paths = save_station(&station);
  PcWindow *window = open_plain_window();
  pc_window_open_paths(window, (const char *const *)paths);
  g_object_add_weak_pointer(G_OBJECT(window), (void **)&window);
  gtk_window_destroy(GTK_WINDOW(window));
  spin(500);
  g_assert_null(window);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  start_application();
  add_case(one_file_is_dropped_and_the_other_is_chosen);
  add_case(the_slider_and_the_switches_move_the_fix);
  add_case(a_recorded_reading_offers_no_editor);
  add_case(closing_the_window_cancels_an_import);
  return g_test_run();
}
