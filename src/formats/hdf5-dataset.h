/* What HDF5 does not check by itself: that a dataset's values exist, and which way its axes run. */
#pragma once

#include <glib.h>
#include <hdf5.h>
#include <stdbool.h>

/* Any identifier of HDF5's, closed at the end of its scope. */
typedef hid_t PcHdf5Id;
G_DEFINE_AUTO_CLEANUP_FREE_FUNC(PcHdf5Id, H5Idec_ref, H5I_INVALID_HID)

static const char *const PC_HDF5_AXES[] = {"t", "x", "y", "z"};

/* HDF5 gives zeros for values that were never written, or that a virtual dataset takes from a file
 * which has gone. This refuses both, unless the author chose a fill value for the first. */
bool pc_hdf5_check_written(hid_t dataset, const char *name, GError **error);

/* Which of t, x, y and z each dimension of a field is, by its label or its attached scale. Those
 * with neither take the remaining axes in order. */
bool pc_hdf5_find_axes(hid_t dataset, const char *name, int axes[4], GError **error);

/* How many steps along its first dimension are stored, and so unpacked, together. */
hsize_t pc_hdf5_get_chunk_depth(hid_t dataset);

/* Whether the file has datasets named as Carpet, the Einstein Toolkit's grid driver, names them. */
bool pc_hdf5_is_from_carpet(hid_t file);
