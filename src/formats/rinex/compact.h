/* Hatanaka's compact form of an observation file (Bulletin of the Geographical Survey Institute 55,
 * 21, 2008). Text is written as its changes since the last epoch, and a number as its difference of
 * some order, usually the third, which is small for a satellite in smooth motion. */
#pragma once

#include "formats/rinex/types.h"

/* RINEX has 13 digits for a value. */
#define PC_MAX_THOUSANDTHS G_GINT64_CONSTANT(9999999999999)

typedef struct PcCompact PcCompact;

/* Free it with g_free(). */
PcCompact *pc_compact_new(bool is_old);

/* Restores the next epoch's first line, which lists all its satellites. It lasts until the next. */
bool pc_compact_read_epoch_line(PcCompact *compact, PcLines *lines, PcLine *line);

/* Passes the line that follows, with the receiver's clock offset. */
bool pc_compact_skip_clock(PcLines *lines);

/* After an event, nothing may be given as a change. */
void pc_compact_forget(PcCompact *compact);

/* Restores a satellite's wanted values from the latest line, which has `count` in all. Call it at
 * most once for a satellite in an epoch. */
bool pc_compact_read_values(PcCompact *compact, PcLines *lines, PcSatellite satellite,
                            const PcSystemTypes *types, int count, PcObservedValue *values);

/* Whether a line of `count` values runs to its last flag, so that none of it can be missing. */
bool pc_compact_is_whole(const PcLine *line, int count);
