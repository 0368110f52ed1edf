/* One pulsar's reading, as it is shown. Its read-only properties are:
 *
 * - "name", as markup with a dot of the pulsar's colour;
 * - "enabled", whether the pulsar counts toward the fix;
 * - "dimmed", while the reading is stale or the time cursor has not reached its emission;
 * - "held", while the reading stays as it is and the user changes another;
 * - "recorded", if it follows from a real receiver's recording, and so cannot be changed;
 * - "reason", why there is no reading in a few words, and "explanation", in full; or NULL;
 * - the text of each column, under pc_column_get_property(); NULL where there is none. */
#pragma once

#include "app/reading-columns.h"

#include <glib-object.h>

#define PC_TYPE_READING_ROW (pc_reading_row_get_type())
G_DECLARE_FINAL_TYPE(PcReadingRow, pc_reading_row, PC, READING_ROW, GObject)

PcReadingRow *pc_reading_row_new(int pulsar);
int pc_reading_row_get_pulsar(PcReadingRow *self);

/* The solution must have the row's pulsar. */
void pc_reading_row_set_reading(PcReadingRow *self, const PcSolution *solution,
                                const PcColumnSet *columns, bool dark);
void pc_reading_row_set_enabled(PcReadingRow *self, bool enabled);
void pc_reading_row_set_dimmed(PcReadingRow *self, bool dimmed);
void pc_reading_row_set_held(PcReadingRow *self, bool held);

/* A dot of the pulsar's colour, and its name. */
char *pc_pulsar_dup_markup(const PcPulsar *pulsar, bool dark);
