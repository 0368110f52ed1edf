/* A real receiver's fixes as text, one at a time, so that a day of them need not be held. They have
 * the fields of fix-report.h, and the place on the Earth. */
#pragma once

#include "formats/report.h"

typedef struct {
  PcFormat format;
  GString *text; /* the caller's, who may empty it at any time */
  long count, solved;
  PcVec3 mean;    /* of the fixes' places */
  double scatter; /* the sum of their squared distances from that */
} PcReceiverReport;

PcReceiverReport pc_receiver_report_begin(PcFormat format, GString *text);
void pc_receiver_report_add(PcReceiverReport *report, const PcReceiverFix *fix);

/* `notes` is an array of strings, which only JSON includes. */
void pc_receiver_report_end(PcReceiverReport *report, double seconds, const GPtrArray *notes);

/* As in "78.929557° N, 11.865312° E". The last digit is a tenth of a metre. */
char *pc_geodetic_dup_text(PcGeodetic place);
