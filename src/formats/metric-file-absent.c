/* Stands in for metric-file.c in a build without HDF5. */
#include "formats/metric-file.h"

#include "base/error.h"

static bool refuse(const char *path, GError **error) {
  g_autofree char *name = g_filename_display_name(path);
  g_set_error(error, PC_ERROR, PC_ERROR_FAILED,
              _("%s: this Pastcone was built without HDF5, and so has no tables of metrics"), name);
  return false;
}

PcMetricTable *pc_metric_file_load(const char *path, GError **error) {
  refuse(path, error);
  return NULL;
}

bool pc_metric_file_save(const PcMetric *metric, const PcTableAxis axes[4], const char *path,
                         GError **error) {
  return refuse(path, error);
}
