/* Computed metrics as HDF5 files. The datasets t, x, y and z are evenly spaced axes. The 3+1 fields
 * have the Einstein Toolkit's names, and each the shape (nt, nx, ny, nz) unless it is marked
 * otherwise. */
#pragma once

#include "spacetime/metric-table.h"
#include "spacetime/metric.h"

#define PC_LARGEST_TABLE (8.0 * (1 << 30)) /* bytes in memory */

/* Errors name the file and the dataset. */
PcMetricTable *pc_metric_file_load(const char *path, GError **error);

/* A failure leaves any old file whole. */
bool pc_metric_file_save(const PcMetric *metric, const PcTableAxis axes[4], const char *path,
                         GError **error);
