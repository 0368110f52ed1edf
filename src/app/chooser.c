#include "app/chooser.h"

#include "base/i18n.h"

static void on_many_chosen(GtkNativeDialog *dialog, int response, const PcChooser *chooser) {
  GtkWindow *window = gtk_native_dialog_get_transient_for(dialog);
  g_autoptr(GListModel) files = gtk_file_chooser_get_files(GTK_FILE_CHOOSER(dialog));
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (guint i = 0; i < g_list_model_get_n_items(files); i++) {
    g_autoptr(GFile) file = g_list_model_get_item(files, i);
    if (g_file_peek_path(file) != NULL)
      g_strv_builder_add(builder, g_file_peek_path(file));
  }
  g_auto(GStrv) paths = g_strv_builder_end(builder);
  if (response == GTK_RESPONSE_ACCEPT && paths[0] != NULL && window != NULL)
    chooser->chosen_many(window, (const char *const *)paths);
  g_object_unref(dialog);
}

static void on_response(GtkNativeDialog *dialog, int response, const PcChooser *chooser) {
  GtkWindow *window = gtk_native_dialog_get_transient_for(dialog);
  g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog));
  g_autofree char *path = file != NULL ? g_file_get_path(file) : NULL;
  if (response == GTK_RESPONSE_ACCEPT && path != NULL && window != NULL) {
    /* A name without an extension gets one, unless that would replace a file unasked. */
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *longer = g_strconcat(path, ".", chooser->suffix, NULL);
    bool extend = chooser->name != NULL && strchr(name, '.') == NULL &&
                  !g_file_test(longer, G_FILE_TEST_EXISTS);
    chooser->chosen(window, extend ? longer : path);
  }
  g_object_unref(dialog);
}

static void add_filter(GtkFileChooser *dialog, const char *name, const char *suffix) {
  g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
  gtk_file_filter_set_name(filter, name);
  g_auto(GStrv) suffixes = g_strsplit(suffix != NULL ? suffix : "", " ", 0);
  for (char **each = suffixes; *each != NULL; each++)
    gtk_file_filter_add_suffix(filter, *each);
  if (suffix == NULL)
    gtk_file_filter_add_pattern(filter, "*");
  gtk_file_chooser_add_filter(dialog, filter);
}

static void free_data(void *data, GClosure *closure) {
  g_free(data);
}

void pc_chooser_show(GtkWindow *window, const PcChooser *chooser) {
  bool saving = chooser->name != NULL;
  GtkFileChooserNative *native = gtk_file_chooser_native_new(
      chooser->title, window, saving ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN,
      NULL, NULL);
  GtkFileChooser *dialog = GTK_FILE_CHOOSER(native);
  add_filter(dialog, chooser->kind, chooser->suffix);
  add_filter(dialog, _("All files"), NULL);
  if (chooser->beside != NULL) {
    g_autoptr(GFile) file = g_file_new_for_path(chooser->beside);
    g_autoptr(GFile) folder = g_file_get_parent(file);
    gtk_file_chooser_set_current_folder(dialog, folder, NULL);
  }
  if (saving)
    gtk_file_chooser_set_current_name(dialog, chooser->name);
  gtk_file_chooser_set_select_multiple(dialog, chooser->chosen_many != NULL);
  g_signal_connect_data(native, "response",
                        chooser->chosen_many != NULL ? G_CALLBACK(on_many_chosen)
                                                     : G_CALLBACK(on_response),
                        g_memdup2(chooser, sizeof *chooser), free_data, 0);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(native), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(native));
}
