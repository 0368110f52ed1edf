#include "app/message-dialog.h"

#include "base/i18n.h"

/* In pixels, and wider than any letter. */
enum {
  MIN_HEADING_WIDTH = 80
};

/* libadwaita 1.7 keeps a large heading and a small one, and measures both for the least width of
 * the small one. GTK then warns, unless their least widths are the same. */
static void let_heading_wrap(GtkWidget *widget, const char *heading) {
  if (GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_label(GTK_LABEL(widget)), heading))
    g_object_set(widget, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "width-request",
                 MIN_HEADING_WIDTH, NULL);
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
       child = gtk_widget_get_next_sibling(child))
    let_heading_wrap(child, heading);
}

AdwMessageDialog *pc_message_dialog_new(GtkWindow *parent, const char *heading, const char *body) {
  GtkWidget *dialog = adw_message_dialog_new(parent, heading, body);
  let_heading_wrap(dialog, heading);
  return ADW_MESSAGE_DIALOG(dialog);
}

void pc_show_error(GtkWindow *parent, const char *heading, const GError *error) {
  AdwMessageDialog *dialog = pc_message_dialog_new(parent, heading, error->message);
  adw_message_dialog_add_response(dialog, "close", _("_Close"));
  adw_message_dialog_set_default_response(dialog, "close");
  gtk_window_present(GTK_WINDOW(dialog));
}
