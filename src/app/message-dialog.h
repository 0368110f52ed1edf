/* A question, or a failure that the user must read. */
#pragma once

#include <adwaita.h>

/* `body` may be NULL. The caller adds the responses, and presents it. */
AdwMessageDialog *pc_message_dialog_new(GtkWindow *parent, const char *heading, const char *body);

void pc_show_error(GtkWindow *parent, const char *heading, const GError *error);
