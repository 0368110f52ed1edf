#include "formats/hdf5-dataset.h"

#include "base/error.h"

#include <glib/gstdio.h>
#include <hdf5_hl.h>

enum {
  NAME_SIZE = 4096,
  MAX_NESTING = 8 /* of virtual datasets, which could otherwise name each other for ever */
};

static bool has_every_chunk(hid_t dataset, hid_t options) {
  g_auto(PcHdf5Id) space = H5Dget_space(dataset);
  hsize_t shape[H5S_MAX_RANK] = {0};
  hsize_t chunk[H5S_MAX_RANK] = {0};
  H5Sget_simple_extent_dims(space, shape, NULL);
  hsize_t needed = 1;
  for (int i = H5Pget_chunk(options, H5S_MAX_RANK, chunk); i-- > 0;)
    needed *= (shape[i] + chunk[i] - 1) / MAX(chunk[i], 1);
  hsize_t stored = 0;
  return H5Dget_num_chunks(dataset, space, &stored) >= 0 && stored >= needed;
}

/* HDF5 looks for a source where it is named, and then beside the file that names it. */
static hid_t open_source_file(hid_t dataset, const char *name) {
  if (g_str_equal(name, "."))
    return H5Iget_file_id(dataset);
  char own[NAME_SIZE] = "";
  H5Fget_name(dataset, own, sizeof own);
  g_autofree char *folder = g_path_get_dirname(own);
  g_autofree char *tail = g_path_is_absolute(name) ? g_path_get_basename(name) : g_strdup(name);
  g_autofree char *beside = g_build_filename(folder, tail, NULL);
  const char *const places[] = {g_path_is_absolute(name) ? name : beside, beside, tail};
  for (size_t i = 0; i < G_N_ELEMENTS(places); i++)
    if (g_file_test(places[i], G_FILE_TEST_IS_REGULAR))
      return H5Fopen(places[i], H5F_ACC_RDONLY, H5P_DEFAULT);
  return H5I_INVALID_HID;
}

static bool check_written(hid_t dataset, const char *name, int nesting, GError **error);

static bool check_sources(hid_t dataset, hid_t options, const char *name, int nesting,
                          GError **error) {
  size_t count = 0;
  H5Pget_virtual_count(options, &count);
  g_auto(PcHdf5Id) space = H5Dget_space(dataset);
  hssize_t uncovered = H5Sget_simple_extent_npoints(space);
  for (size_t i = 0; i < count; i++) {
    char names[2][NAME_SIZE] = {""};
    H5Pget_virtual_filename(options, i, names[0], NAME_SIZE);
    H5Pget_virtual_dsetname(options, i, names[1], NAME_SIZE);
    g_auto(PcHdf5Id) file = open_source_file(dataset, names[0]);
    g_auto(PcHdf5Id) source = H5Dopen2(file, names[1], H5P_DEFAULT);
    if (source < 0 || nesting == MAX_NESTING) {
      g_autofree char *where = g_strdup_printf("“%s” in %s", names[1], names[0]);
      g_autofree char *shown = g_utf8_make_valid(where, -1);
      return PC_REFUSE(error, "the dataset “%s” takes its values from %s, which is missing", name,
                       shown);
    }
    if (!check_written(source, name, nesting + 1, error))
      return false;
    g_auto(PcHdf5Id) part = H5Pget_virtual_vspace(options, i);
    uncovered -= MAX(H5Sget_select_npoints(part), 0);
  }
  return uncovered <= 0 ||
         PC_REFUSE(error, "the dataset “%s” is virtual, and part of it has no source", name);
}

/* Values may be kept in plain files of their own, and HDF5 pads a short one with zeros. */
static bool check_raw_files(hid_t dataset, hid_t options, const char *name, GError **error) {
  hsize_t left = H5Dget_storage_size(dataset);
  for (int i = 0; i < H5Pget_external_count(options) && left > 0; i++) {
    char path[NAME_SIZE + 1] = "";
    off_t offset = 0;
    hsize_t size = 0;
    H5Pget_external(options, i, NAME_SIZE, path, &offset, &size);
    size = MIN(size, left);
    left -= size;
    GStatBuf status;
    g_autofree char *shown = g_filename_display_name(path);
    if (g_stat(path, &status) != 0 || (hsize_t)status.st_size < (hsize_t)offset + size)
      return PC_REFUSE(error, "the dataset “%s” keeps its values in %s, which is missing or short",
                       name, shown);
  }
  return true;
}

static bool check_written(hid_t dataset, const char *name, int nesting, GError **error) {
  g_auto(PcHdf5Id) options = H5Dget_create_plist(dataset);
  const H5D_layout_t layout = H5Pget_layout(options);
  if (layout == H5D_VIRTUAL)
    return check_sources(dataset, options, name, nesting, error);
  if (H5Pget_external_count(options) > 0)
    return check_raw_files(dataset, options, name, error);
  H5D_fill_value_t fill = H5D_FILL_VALUE_DEFAULT;
  H5Pfill_value_defined(options, &fill);
  if (fill == H5D_FILL_VALUE_USER_DEFINED)
    return true;
  if (H5Dget_storage_size(dataset) == 0)
    return PC_REFUSE(error, "the dataset “%s” was created but never written", name);
  return layout != H5D_CHUNKED || has_every_chunk(dataset, options) ||
         PC_REFUSE(error, "the dataset “%s” was only partly written", name);
}

bool pc_hdf5_check_written(hid_t dataset, const char *name, GError **error) {
  return check_written(dataset, name, 0, error);
}

static int find_axis(const char *name) {
  for (int axis = 0; axis < 4; axis++)
    if (g_ascii_strcasecmp(name, PC_HDF5_AXES[axis]) == 0)
      return axis;
  return g_ascii_strcasecmp(name, "time") == 0 ? 0 : -1;
}

static herr_t note_scale(hid_t dataset, unsigned dimension, hid_t scale, void *axis) {
  char path[NAME_SIZE] = "";
  H5Iget_name(scale, path, sizeof path);
  *(int *)axis = find_axis(strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path);
  return *(int *)axis >= 0; /* which ends the search */
}

bool pc_hdf5_find_axes(hid_t dataset, const char *name, int axes[4], GError **error) {
  bool taken[4] = {false};
  for (int i = 0; i < 4; i++) {
    char label[NAME_SIZE] = "";
    H5DSget_label(dataset, i, label, sizeof label);
    const int labelled = find_axis(label);
    int scaled = -1;
    if (H5DSget_num_scales(dataset, i) > 0)
      H5DSiterate_scales(dataset, i, NULL, note_scale, &scaled);
    if (labelled >= 0 && scaled >= 0 && labelled != scaled)
      return PC_REFUSE(error,
                       "dimension %d of the dataset “%s” is labelled %s, but has the scale %s", i,
                       name, PC_HDF5_AXES[labelled], PC_HDF5_AXES[scaled]);
    axes[i] = MAX(labelled, scaled);
    if (axes[i] >= 0 && taken[axes[i]])
      return PC_REFUSE(error, "the dataset “%s” has two dimensions marked as %s", name,
                       PC_HDF5_AXES[axes[i]]);
    if (axes[i] >= 0)
      taken[axes[i]] = true;
  }
  for (int i = 0, next = 0; i < 4; i++) {
    while (axes[i] < 0 && next < 3 && taken[next])
      next++;
    axes[i] = axes[i] < 0 ? next++ : axes[i];
  }
  return true;
}

hsize_t pc_hdf5_get_chunk_depth(hid_t dataset) {
  g_auto(PcHdf5Id) options = H5Dget_create_plist(dataset);
  hsize_t chunk[H5S_MAX_RANK] = {1};
  const H5D_layout_t layout = H5Pget_layout(options);
  if (layout == H5D_CHUNKED)
    H5Pget_chunk(options, H5S_MAX_RANK, chunk);
  /* A virtual dataset's sources may be chunked in any way. */
  return layout == H5D_VIRTUAL ? G_MAXINT : MAX(chunk[0], 1);
}

static herr_t match_carpet_name(hid_t group, const char *name, const H5L_info_t *link, void *data) {
  return strstr(name, "::") != NULL && strstr(name, " it=") != NULL;
}

bool pc_hdf5_is_from_carpet(hid_t file) {
  return H5Literate(file, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, match_carpet_name, NULL) > 0;
}
