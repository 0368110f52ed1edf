#!/usr/bin/env python3
"""Turns the Einstein Toolkit's Carpet output into a table that Pastcone reads.

It needs the 3D HDF5 output of ADMBase's lapse, shift and metric. It joins the pieces of one
refinement level, which must fill one box at every time.
"""

from __future__ import annotations

import argparse
import re
import sys
from contextlib import ExitStack

import h5py  # type: ignore
import numpy as np

FIELDS = ["alp", "betax", "betay", "betaz", "gxx", "gxy", "gxz", "gyy", "gyz", "gzz"]
NAME = re.compile(r"\w+::(\w+) it=\d+ tl=0(?: m=0)? rl=(\d+)")


def find_pieces(files: list[h5py.File], level: int) -> dict[tuple[str, float], list[h5py.Dataset]]:
    """The datasets of each field at each time."""
    pieces: dict[tuple[str, float], list[h5py.Dataset]] = {}
    for file in files:
        for name, dataset in file.items():
            match = NAME.match(name)
            if match and match[1] in FIELDS and int(match[2]) == level and dataset.ndim == 3:
                pieces.setdefault((match[1], float(dataset.attrs["time"])), []).append(dataset)
    return pieces


def convert(files: list[h5py.File], level: int, last_is_zero: bool, table: h5py.File) -> None:
    pieces = find_pieces(files, level)
    if not pieces:
        raise ValueError(f"there is no 3D lapse, shift or metric on refinement level {level}")
    datasets = [dataset for group in pieces.values() for dataset in group]
    times = sorted({time for _, time in pieces})
    # Carpet's attributes run x, y, z, but its arrays run z, y, x.
    spacing = datasets[0].attrs["delta"]
    low = np.min([dataset.attrs["origin"] for dataset in datasets], axis=0)

    def find_start(dataset: h5py.Dataset) -> list[int]:
        return [round(index) for index in (dataset.attrs["origin"] - low) / spacing]

    shape = np.max([np.add(find_start(dataset), dataset.shape[::-1]) for dataset in datasets], axis=0)
    table["t"] = np.subtract(times, times[-1] if last_is_zero else 0)
    for axis, name in enumerate("xyz"):
        table[name] = low[axis] + spacing[axis] * np.arange(shape[axis])
    for field in FIELDS:
        target = table.create_dataset(field, (len(times), *shape), "f8")
        for dimension, name in zip(target.dims, "txyz"):
            dimension.label = name
        for index, time in enumerate(times):
            box = np.full(shape, np.nan)
            for dataset in pieces.get((field, time), []):
                values = dataset[()].T
                box[tuple(slice(i, i + n) for i, n in zip(find_start(dataset), values.shape))] = values
            if np.isnan(box).any():
                raise ValueError(f"{field} does not fill the box at t = {time}; a file may be missing")
            target[index] = box


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", help="Carpet's HDF5 files")
    parser.add_argument("-o", "--output", required=True, help="the table; it must not exist yet")
    parser.add_argument("--level", type=int, default=0, help="the refinement level (0)")
    parser.add_argument("--last-is-zero", action="store_true", help="count t from the last time")
    options = parser.parse_args()
    try:
        with ExitStack() as stack:
            files = [stack.enter_context(h5py.File(path, "r")) for path in options.files]
            table = stack.enter_context(h5py.File(options.output, "x"))
            convert(files, options.level, options.last_is_zero, table)
    except (OSError, ValueError) as error:
        sys.exit(f"{parser.prog}: {error}")


if __name__ == "__main__":
    main()
