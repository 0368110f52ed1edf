/* Fixes as text. */
#pragma once

#include "scene/locator.h"
#include "scene/report.h"

/* `samples` is an array of PcSample, and `fixes` holds the PcFix of each. */
char *pc_report_dup_fixes(const PcScene *scene, const GArray *samples, const GPtrArray *fixes,
                          double seconds, PcFormat format);

/* One sentence on how many events fit, and why. */
char *pc_fix_dup_verdict(const PcScene *scene, const GArray *readings, const PcFix *fix);
