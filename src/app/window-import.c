/* Bringing in a file of any kind, chosen or dropped. Real pulsars, computed metrics and readings
 * are dealt with here, scenes and lessons in window-files.c, and RINEX in window-station.c. */
#include "app/window-private.h"

#include "app/chooser.h"
#include "app/message-dialog.h"
#include "app/picker.h"
#include "formats/catalogue.h"
#include "formats/rinex/rinex.h"
#include "formats/scene-reader.h"
#include "scene/edits.h"

/* Adds PcCatalogueEntry items to the scene, or to a new one if it is not of the solar system. */
static void add_entries(PcWindow *self, const GPtrArray *entries) {
  const PcScene *scene = pc_document_get_scene(self->document);
  const bool solar = pc_scene_has_far_pulsars(scene);
  g_autoptr(PcScene) edited = solar ? pc_scene_copy(scene) : pc_scene_new_solar_system();
  g_autoptr(GError) error = NULL;
  if (!pc_scene_add_entries(edited, entries, &error))
    pc_show_error(GTK_WINDOW(self), _("The pulsars were not added"), error);
  else if (solar)
    pc_document_edit(self->document, g_steal_pointer(&edited));
  else
    pc_window_open_scene(self, g_steal_pointer(&edited), NULL);
}

/* Takes the catalogue, which may be NULL. */
static void show_picker(PcWindow *self, GArray *catalogue) {
  PcPicker *picker = pc_picker_new(GTK_WINDOW(self), self->document, catalogue);
  g_signal_connect_object(picker, "chosen", G_CALLBACK(add_entries), self, G_CONNECT_SWAPPED);
  gtk_window_present(GTK_WINDOW(picker));
}

/* A timing model is one pulsar, which is added at once. From a catalogue the user picks. */
static void import_pulsars(PcWindow *self, const GPtrArray *paths) {
  g_autoptr(GArray) catalogue = pc_catalogue_new();
  g_autoptr(GError) error = NULL;
  for (guint i = 0; i < paths->len; i++) {
    if (!pc_catalogue_load(catalogue, paths->pdata[i], &error)) {
      pc_show_error(GTK_WINDOW(self), _("The pulsars were not imported"), error);
      return;
    }
  }
  if (catalogue->len > paths->len) {
    show_picker(self, g_steal_pointer(&catalogue));
    return;
  }
  g_autoptr(GPtrArray) entries = g_ptr_array_new();
  for (guint i = 0; i < catalogue->len; i++)
    g_ptr_array_add(entries, &g_array_index(catalogue, PcCatalogueEntry, i));
  add_entries(self, entries);
}

static void use_table(void *window, const char *path) {
  PcWindow *self = window;
  const PcScene *scene = pc_document_get_scene(self->document);
  g_autoptr(PcScene) edited = pc_scene_copy(scene);
  g_autoptr(GError) error = NULL;
  pc_spacetime_set_name(&edited->spacetime, "table");
  if (!pc_scene_load_table(edited, path, ".", &error)) {
    pc_show_error(GTK_WINDOW(self), _("The metric was not loaded"), error);
    return;
  }
  pc_scene_adapt(edited, pc_spacetime_get_name(&scene->spacetime));
  pc_document_edit(self->document, g_steal_pointer(&edited));
}

static bool has_suffix(const char *path, const char *suffixes) {
  g_autofree char *pattern = g_strdup_printf("\\.(%s)$", suffixes);
  return g_regex_match_simple(pattern, path, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

bool pc_path_names_readings(const char *path) {
  return has_suffix(path, "csv|tsv");
}

static void open_readings(void *window, const char *path) {
  PcWindow *self = window;
  pc_sample_list_open(pc_samples_panel_get_samples(self->samples_panel), path);
}

static void on_readings_failed(PcWindow *self, const GError *error) {
  pc_show_error(GTK_WINDOW(self), _("The readings were not opened"), error);
}

void pc_window_open_paths(PcWindow *self, const char *const *paths) {
  g_autoptr(GPtrArray) pulsars = g_ptr_array_new();
  g_autoptr(GPtrArray) station = g_ptr_array_new_null_terminated(0, NULL, TRUE);
  const char *readings = NULL;
  const char *other = NULL;
  for (const char *const *path = paths; *path != NULL; path++) {
    if (has_suffix(*path, "par|db"))
      g_ptr_array_add(pulsars, (void *)*path);
    else if (pc_path_names_readings(*path))
      readings = readings != NULL ? readings : *path;
    else if (pc_rinex_is_one(*path))
      g_ptr_array_add(station, (void *)*path);
    else if (other == NULL)
      other = *path;
  }
  if (station->len > 0)
    pc_window_import_station(self, (const char *const *)station->pdata);
  else if (pulsars->len > 0)
    import_pulsars(self, pulsars);
  else if (other == NULL)
    open_readings(self, readings);
  else if (has_suffix(other, "h5|hdf5|hdf"))
    use_table(self, other);
  else
    pc_window_open_with_readings(self, other, readings);
}

static gboolean on_drop(PcWindow *self, const GValue *value) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (const GSList *file = g_value_get_boxed(value); file != NULL; file = file->next)
    if (g_file_peek_path(file->data) != NULL)
      g_strv_builder_add(builder, g_file_peek_path(file->data));
  g_auto(GStrv) paths = g_strv_builder_end(builder);
  if (paths[0] != NULL)
    pc_window_open_paths(self, (const char *const *)paths);
  return paths[0] != NULL;
}

static void open_file(GSimpleAction *action, GVariant *unused, void *data) {
  PcWindow *self = data;
  const char *path = pc_document_get_path(self->document);
  pc_chooser_show(data,
                  &(PcChooser){_("Open"),
                               _("Scenes, lessons, pictures, pulsars, metrics, readings and RINEX"),
                               "pastcone lesson png par db h5 hdf5 csv tsv " PC_RINEX_SUFFIXES,
                               NULL, path, .chosen_many = (PcChosenManyFunc)pc_window_open_paths});
}

static void choose_table(GSimpleAction *action, GVariant *unused, void *data) {
  PcWindow *self = data;
  pc_chooser_show(data, &(PcChooser){_("Open Metric"), "HDF5 tables", "h5 hdf5", NULL,
                                     pc_document_get_path(self->document), use_table});
}

static void choose_readings(GSimpleAction *action, GVariant *unused, void *data) {
  PcWindow *self = data;
  pc_chooser_show(data, &(PcChooser){_("Open Readings"), _("Tables of readings"), "csv tsv txt",
                                     NULL, pc_document_get_path(self->document), open_readings});
}

static void pick_pulsars(GSimpleAction *action, GVariant *unused, void *data) {
  show_picker(data, NULL);
}

void pc_window_add_import_actions(PcWindow *self) {
  static const GActionEntry ACTIONS[] = {
      {"open", open_file},
      {"open-readings", choose_readings},
      {"choose-table", choose_table},
      {"pick-pulsars", pick_pulsars},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), ACTIONS, G_N_ELEMENTS(ACTIONS), self);
  g_signal_connect_object(pc_samples_panel_get_samples(self->samples_panel), "failed",
                          G_CALLBACK(on_readings_failed), self, G_CONNECT_SWAPPED);
  GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
  g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
}
