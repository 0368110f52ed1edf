/* The readings, one row for each pulsar. A row is dim until the time cursor has passed its
 * emission. */
#pragma once

#include "app/player.h"

#define PC_TYPE_TABLE (pc_table_get_type())
G_DECLARE_FINAL_TYPE(PcTable, pc_table, PC, TABLE, GtkBox)

void pc_table_bind(PcTable *self, PcDocument *document, PcPlayer *player);
