#include "formats/metric-file.h"

#include "base/error.h"
#include "base/quantity.h"
#include "base/system.h"
#include "base/text-file.h"
#include "formats/hdf5-dataset.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <hdf5_hl.h>

/* In the order of a table's fields. */
static const char *const DATASET_NAMES[] = {"alp", "betax", "betay", "betaz", "gxx",
                                            "gxy", "gxz",   "gyy",   "gyz",   "gzz"};

enum {
  LONGEST_AXIS = 1 << 24
};

/* HDF5 is seldom built to be used by two threads. */
static GMutex hdf5_lock;

static GMutexLocker *enter_hdf5(void) {
  GMutexLocker *locker = g_mutex_locker_new(&hdf5_lock);
  H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
  return locker;
}

/* Opens a dataset of numbers that has this rank, and gives its shape. */
static hid_t open_dataset(hid_t file, const char *name, int rank, hsize_t shape[4],
                          GError **error) {
  g_auto(PcHdf5Id) dataset = H5Dopen2(file, name, H5P_DEFAULT);
  g_auto(PcHdf5Id) space = H5Dget_space(dataset);
  g_auto(PcHdf5Id) type = H5Dget_type(dataset);
  if (dataset < 0)
    g_set_error(error, PC_ERROR, PC_ERROR_INPUT, _("the dataset “%s” is %s"), name,
                H5Lexists(file, name, H5P_DEFAULT) == 0 ? "missing"
                                                        : _("damaged, or is no dataset"));
  else if (H5Tget_class(type) != H5T_FLOAT && H5Tget_class(type) != H5T_INTEGER)
    g_set_error(error, PC_ERROR, PC_ERROR_INPUT, _("the dataset “%s” does not hold real numbers"),
                name);
  else if (H5Sget_simple_extent_ndims(space) != rank)
    g_set_error(error, PC_ERROR, PC_ERROR_INPUT,
                _("the dataset “%s” has %d dimensions; it needs %s"), name,
                H5Sget_simple_extent_ndims(space), rank == 1 ? "one" : "four, (nt, nx, ny, nz)");
  else if (H5Sget_simple_extent_dims(space, shape, NULL) == rank && H5Iinc_ref(dataset) > 0)
    return dataset;
  return H5I_INVALID_HID;
}

static bool refuse_damaged(const char *name, GError **error) {
  return PC_REFUSE(
      error,
      "the dataset “%s” cannot be read: it is damaged, or compressed by a filter that HDF5 lacks",
      name);
}

static bool read_axis(hid_t file, int index, PcTableAxis *axis, GError **error) {
  const char *name = PC_HDF5_AXES[index];
  hsize_t shape[4] = {0};
  g_auto(PcHdf5Id) dataset = open_dataset(file, name, 1, shape, error);
  if (dataset < 0)
    return false;
  if (shape[0] < (index == 0 ? 1 : 2) || shape[0] > LONGEST_AXIS)
    return PC_REFUSE(error, "the dataset “%s” must have from %d to %d points", name,
                     index == 0 ? 1 : 2, LONGEST_AXIS);
  if (!pc_hdf5_check_written(dataset, name, error))
    return false;
  const int count = (int)shape[0];
  g_autofree double *values = g_new(double, count);
  if (H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) < 0)
    return refuse_damaged(name, error);
  *axis = (PcTableAxis){count, values[0],
                        count > 1 ? (values[count - 1] - values[0]) / (count - 1) : 1};
  for (int i = 0; i < count; i++)
    if (!(fabs(values[i]) <= PC_LARGEST_QUANTITY))
      return PC_REFUSE(error, "the dataset “%s” holds NaN, or a number above 1e30, at index %d",
                       name, i);
  if (!(axis->spacing > 1 / PC_LARGEST_QUANTITY))
    return PC_REFUSE(error, "the dataset “%s” does not increase", name);
  for (int i = 0; i < count; i++) /* loose enough for single precision */
    if (fabs(values[i] - axis->first - i * axis->spacing) >
        1e-6 * (fabs(values[i]) + count * axis->spacing))
      return PC_REFUSE(error, "the dataset “%s” is not evenly spaced, at index %d", name, i);
  return true;
}

/* `order` gets the axis of each dimension. */
static hid_t open_field(hid_t file, int field, const PcTableAxis axes[4], int order[4],
                        GError **error) {
  const char *name = DATASET_NAMES[field];
  hsize_t shape[4] = {0};
  g_auto(PcHdf5Id) dataset = open_dataset(file, name, 4, shape, error);
  if (dataset < 0 || !pc_hdf5_find_axes(dataset, name, order, error))
    return H5I_INVALID_HID;
  for (int i = 0; i < 4; i++) {
    if (shape[i] != (hsize_t)axes[order[i]].count) {
      g_set_error(
          error, PC_ERROR, PC_ERROR_INPUT,
          _("the dataset “%s” has the shape (%.0f, %.0f, %.0f, %.0f), but the axes %s, %s, %s "
            "and %s give (%d, %d, %d, %d); label its dimensions if they are in another order"),
          name, (double)shape[0], (double)shape[1], (double)shape[2], (double)shape[3],
          PC_HDF5_AXES[order[0]], PC_HDF5_AXES[order[1]], PC_HDF5_AXES[order[2]],
          PC_HDF5_AXES[order[3]], axes[order[0]].count, axes[order[1]].count, axes[order[2]].count,
          axes[order[3]].count);
      return H5I_INVALID_HID;
    }
  }
  return pc_hdf5_check_written(dataset, name, error) && H5Iinc_ref(dataset) > 0 ? dataset
                                                                                : H5I_INVALID_HID;
}

/* Reads or writes a block that is whole but for its first dimension. */
static bool transfer(hid_t dataset, hsize_t first, const hsize_t shape[4], bool writing,
                     double *values) {
  const hsize_t start[4] = {first};
  g_auto(PcHdf5Id) memory = H5Screate_simple(4, shape, NULL);
  g_auto(PcHdf5Id) part = H5Dget_space(dataset);
  H5Sselect_hyperslab(part, H5S_SELECT_SET, start, NULL, shape, NULL);
  return (writing ? H5Dwrite(dataset, H5T_NATIVE_DOUBLE, memory, part, H5P_DEFAULT, values)
                  : H5Dread(dataset, H5T_NATIVE_DOUBLE, memory, part, H5P_DEFAULT, values)) >= 0;
}

static size_t count_slice(const PcTableAxis axes[4]) {
  return (size_t)axes[1].count * axes[2].count * axes[3].count;
}

static void scatter(const double *block, const hsize_t shape[4], const size_t strides[4],
                    double *target) {
  for (size_t i = 0; i < shape[0]; i++)
    for (size_t j = 0; j < shape[1]; j++)
      for (size_t k = 0; k < shape[2]; k++)
        for (size_t l = 0; l < shape[3]; l++)
          target[i * strides[0] + j * strides[1] + k * strides[2] + l * strides[3]] = *block++;
}

/* A block is as deep as the file's chunks, so that each of those is unpacked only once. */
static bool read_field(hid_t file, int field, PcMetricTable *table, GError **error) {
  const PcTableAxis *axes = table->axes;
  int order[4];
  g_auto(PcHdf5Id) dataset = open_field(file, field, axes, order, error);
  if (dataset < 0)
    return false;
  const size_t along[4] = {count_slice(axes), (size_t)axes[2].count * axes[3].count, axes[3].count,
                           1};
  hsize_t shape[4];
  size_t strides[4];
  for (int i = 0; i < 4; i++) {
    shape[i] = axes[order[i]].count;
    strides[i] = PC_FIELD_COUNT * along[order[i]];
  }
  const hsize_t length = shape[0];
  const hsize_t depth = MIN(pc_hdf5_get_chunk_depth(dataset), length);
  g_autofree double *block = g_try_new(double, depth *shape[1] * shape[2] * shape[3]);
  if (block == NULL)
    return PC_REFUSE(error, "the metric needs more memory than is free");
  for (hsize_t first = 0; first < length; first += depth) {
    shape[0] = MIN(depth, length - first);
    if (!transfer(dataset, first, shape, false, block))
      return refuse_damaged(DATASET_NAMES[field], error);
    scatter(block, shape, strides, table->values + first * strides[0] + field);
  }
  return true;
}

/* The field that is to blame for a point, and how; or −1. */
static int find_fault(const double *fields, const char **cause) {
  *cause = _("holds NaN, or a number that is infinite or above 1e60,");
  for (int i = 0; i < PC_FIELD_COUNT; i++)
    if (!(fabs(fields[i]) <= 1e60))
      return i;
  *cause = _("gives the metric the wrong signature: the lapse is not positive");
  if (fields[PC_FIELD_LAPSE] <= 0)
    return PC_FIELD_LAPSE;
  const double *g = fields + PC_FIELD_TENSOR;
  *cause = _("gives the metric the wrong signature: the three-metric is not positive definite");
  const int diagonal = g[PC_XX] <= 0 ? PC_XX : g[PC_YY] <= 0 ? PC_YY : g[PC_ZZ] <= 0 ? PC_ZZ : -1;
  if (diagonal >= 0)
    return PC_FIELD_TENSOR + diagonal;
  if (g[PC_XY] * g[PC_XY] >= g[PC_XX] * g[PC_YY])
    return PC_FIELD_TENSOR + PC_XY;
  if (pc_tensor_invert(g, (double[6]){0}) > 0)
    return -1;
  return PC_FIELD_TENSOR +
         (g[PC_XZ] * g[PC_XZ] * g[PC_YY] > g[PC_YZ] * g[PC_YZ] * g[PC_XX] ? PC_XZ : PC_YZ);
}

static bool check_values(const PcMetricTable *table, GError **error) {
  const size_t count = pc_metric_table_count_points(table);
  const PcTableAxis *axes = table->axes;
  for (size_t i = 0; i < count; i++) {
    const char *cause = NULL;
    const int field = find_fault(table->values + i * PC_FIELD_COUNT, &cause);
    if (field >= 0)
      return PC_REFUSE(error, "the dataset “%s” %s at the index (%zu, %zu, %zu, %zu)",
                       DATASET_NAMES[field], cause, i / count_slice(axes),
                       i / axes[3].count / axes[2].count % axes[1].count,
                       i / axes[3].count % axes[2].count, i % axes[3].count);
  }
  return true;
}

static bool check_size(const PcTableAxis axes[4], GError **error) {
  const double bytes = sizeof(double) * PC_FIELD_COUNT * (double)axes[0].count * axes[1].count *
                       axes[2].count * axes[3].count;
  if (bytes > PC_LARGEST_TABLE)
    return PC_REFUSE(error,
                     "the axes t, x, y and z make a metric of %s GiB in memory; the limit is 8 GiB",
                     pc_numeral_rounded(bytes / (1 << 30), 3).text);
  return true;
}

static bool open_file(const char *path, hid_t *file, GError **error) {
  if (g_access(path, PC_READABLE) != 0)
    return PC_REFUSE(error, "cannot be read: %s", g_strerror(errno));
  if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) || H5Fis_hdf5(path) <= 0)
    return PC_REFUSE(error, "is not an HDF5 file, so it has no datasets t, x, y, z, alp and so on");
  *file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
  return *file >= 0 || PC_REFUSE(error, "is truncated, damaged or still being written, so the "
                                        "dataset “t” and the rest cannot be read");
}

static bool load(const char *path, PcMetricTable **table, GError **error) {
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = enter_hdf5();
  g_auto(PcHdf5Id) file = H5I_INVALID_HID;
  PcTableAxis axes[4] = {0};
  bool sound = open_file(path, &file, error);
  if (sound && H5Lexists(file, "t", H5P_DEFAULT) <= 0 && pc_hdf5_is_from_carpet(file))
    return PC_REFUSE(error, "this is Carpet's own output, in pieces; join them with "
                            "carpet-to-table.py, which comes with the manual");
  for (int i = 0; i < 4; i++)
    sound = sound && read_axis(file, i, &axes[i], error);
  sound = sound && check_size(axes, error);
  for (int i = 0; i < PC_FIELD_COUNT && sound; i++) {
    g_auto(PcHdf5Id) dataset = open_field(file, i, axes, (int[4]){0}, error);
    sound = dataset >= 0;
  }
  if (!sound)
    return false;
  if (sizeof(double) * (PC_FIELD_COUNT + 1.0) * axes[0].count * (double)count_slice(axes) <
      pc_free_memory())
    *table = pc_metric_table_new(axes);
  if (*table == NULL)
    return PC_REFUSE(error, "the metric needs more memory than is free");
  for (int i = 0; i < PC_FIELD_COUNT; i++)
    sound = sound && read_field(file, i, *table, error);
  return sound && check_values(*table, error);
}

PcMetricTable *pc_metric_file_load(const char *path, GError **error) {
  g_autoptr(PcMetricTable) table = NULL;
  if (!load(path, &table, error)) {
    g_autofree char *name = g_filename_display_name(path);
    g_prefix_error(error, "%s: ", name);
    return NULL;
  }
  pc_metric_table_finish(table);
  table->path = g_canonicalize_filename(path, NULL);
  return g_steal_pointer(&table);
}

static hid_t create_dataset(hid_t file, const char *name, int rank, const PcTableAxis *axes) {
  hsize_t shape[4];
  for (int i = 0; i < rank; i++)
    shape[i] = axes[i].count;
  g_auto(PcHdf5Id) space = H5Screate_simple(rank, shape, NULL);
  return H5Dcreate2(file, name, H5T_IEEE_F64LE, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
}

static bool write_axis(hid_t file, int index, const PcTableAxis *axis) {
  g_autofree double *values = g_new(double, axis->count);
  for (int i = 0; i < axis->count; i++)
    values[i] = axis->first + i * axis->spacing;
  g_auto(PcHdf5Id) dataset = create_dataset(file, PC_HDF5_AXES[index], 1, axis);
  return H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0 &&
         H5DSset_scale(dataset, PC_HDF5_AXES[index]) >= 0;
}

/* Labels and scales tell any reader which dimension is which. */
static bool mark_axes(hid_t file, hid_t dataset) {
  bool marked = true;
  for (int i = 0; i < 4 && marked; i++) {
    g_auto(PcHdf5Id) scale = H5Dopen2(file, PC_HDF5_AXES[i], H5P_DEFAULT);
    marked =
        H5DSset_label(dataset, i, PC_HDF5_AXES[i]) >= 0 && H5DSattach_scale(dataset, scale, i) >= 0;
  }
  return marked;
}

/* A point on a singularity is moved a little off it. */
static PcMetricPoint sample_point(const PcMetric *metric, PcEvent event, double spacing) {
  PcMetricPoint point = pc_metric_at(metric, event);
  if (!(point.lapse > 1e-3))
    point = pc_metric_at(
        metric, (PcEvent){event.t, pc_vec3_along(event.position, pc_vec3(0.1, 0.1, 0.1), spacing)});
  return point;
}

/* Each field in turn fills a slice of `values`. */
static void sample_slice(const PcMetric *metric, const PcTableAxis axes[4], int time,
                         double *values) {
  const size_t count = count_slice(axes);
#pragma omp parallel for
  for (size_t n = 0; n < count; n++) {
    const size_t index[3] = {n / axes[3].count / axes[2].count, n / axes[3].count % axes[2].count,
                             n % axes[3].count};
    PcEvent event = {axes[0].first + time * axes[0].spacing};
    for (int i = 0; i < 3; i++)
      event.position.at[i] = axes[i + 1].first + (double)index[i] * axes[i + 1].spacing;
    const PcMetricPoint point = sample_point(metric, event, axes[1].spacing);
    values[n] = point.lapse;
    for (int i = 1; i < PC_FIELD_COUNT; i++)
      values[i * count + n] = i < PC_FIELD_TENSOR ? point.shift.at[i - PC_FIELD_SHIFT]
                                                  : point.spatial[i - PC_FIELD_TENSOR];
  }
}

/* HDF5 copes badly with a full disk, so the file is made in memory. */
static GBytes *encode(const PcMetric *metric, const PcTableAxis axes[4]) {
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = enter_hdf5();
  g_auto(PcHdf5Id) access = H5Pcreate(H5P_FILE_ACCESS);
  H5Pset_fapl_core(access, 1 << 24, false);
  g_auto(PcHdf5Id) file = H5Fcreate("/dev/null/metric", H5F_ACC_TRUNC, H5P_DEFAULT, access);
  g_autofree double *values = g_try_new(double, PC_FIELD_COUNT *count_slice(axes));
  bool written = values != NULL;
  for (int i = 0; i < 4; i++)
    written = written && write_axis(file, i, &axes[i]);
  for (int time = 0; time < axes[0].count && written; time++) {
    sample_slice(metric, axes, time, values);
    for (int i = 0; i < PC_FIELD_COUNT && written; i++) {
      g_auto(PcHdf5Id) dataset = time == 0 ? create_dataset(file, DATASET_NAMES[i], 4, axes)
                                           : H5Dopen2(file, DATASET_NAMES[i], H5P_DEFAULT);
      written = (time > 0 || mark_axes(file, dataset)) &&
                transfer(dataset, time, (hsize_t[]){1, axes[1].count, axes[2].count, axes[3].count},
                         true, values + i * count_slice(axes));
    }
  }
  const ssize_t size =
      written && H5Fflush(file, H5F_SCOPE_GLOBAL) >= 0 ? H5Fget_file_image(file, NULL, 0) : -1;
  g_autofree void *image = size > 0 ? g_try_malloc(size) : NULL;
  return image != NULL && H5Fget_file_image(file, image, size) == size
             ? g_bytes_new_take(g_steal_pointer(&image), size)
             : NULL;
}

bool pc_metric_file_save(const PcMetric *metric, const PcTableAxis axes[4], const char *path,
                         GError **error) {
  if (!check_size(axes, error))
    return false;
  const bool fits =
      2.2 * sizeof(double) * PC_FIELD_COUNT * axes[0].count * (double)count_slice(axes) <
      pc_free_memory();
  g_autoptr(GBytes) bytes = fits ? encode(metric, axes) : NULL;
  if (bytes != NULL)
    return pc_file_replace(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
  g_set_error(error, PC_ERROR, PC_ERROR_FAILED, _("the metric needs more memory than is free"));
  return false;
}
