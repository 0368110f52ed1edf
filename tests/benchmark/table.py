"""The time to load an HDF5 table that is compressed with gzip, over that of the same table plain.

Usage: table.py PASTCONE-CLI SCENE

Unpacking has a cost that no reader can avoid, so h5py's time for the same file is shown too.
"""

from __future__ import annotations

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

import h5py  # type: ignore

RUNS = 5


def median_seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def compress(plain: Path, packed: Path) -> None:
    """With the chunks that h5py chooses, as most people's files have."""
    with h5py.File(plain) as source, h5py.File(packed, "w") as copy:
        copy.attrs.update(source.attrs)
        for name, dataset in source.items():
            copy.create_dataset(name, data=dataset[()], compression="gzip")


def read_with_h5py(table: Path) -> None:
    with h5py.File(table) as file:
        for dataset in file.values():
            dataset[()]


def load_seconds(cli: str, table: Path) -> float:
    """The one pulsar is next to the event, so nearly all of the time goes into loading."""
    scene = table.with_suffix(".pastcone")
    with h5py.File(table) as file:
        x, y, z = (file[axis][-3] for axis in "xyz")
    scene.write_text("[scene]\nversion = 1\n"
                     f"[spacetime]\nmetric = table\nfile = {table.name}\n"
                     f"[event]\ntime = 0\nposition = {x} {y} {z}\n"
                     f"[pulsar 1]\nposition = {x - 0.01} {y} {z}\n")
    command = [cli, "measure", "--method=rays", str(scene)]
    return median_seconds(lambda: subprocess.run(command, capture_output=True, check=True))


def main() -> None:
    cli, scene = sys.argv[1:]
    with tempfile.TemporaryDirectory() as scratch:
        plain, packed = Path(scratch, "plain.h5"), Path(scratch, "packed.h5")
        subprocess.run([cli, "sample-metric", scene, "-o", str(plain)], check=True)
        compress(plain, packed)
        plain_seconds, packed_seconds = load_seconds(cli, plain), load_seconds(cli, packed)
        unpacking = median_seconds(lambda: read_with_h5py(packed))
        print(f"{plain.stat().st_size / 1e6:.0f} MB plain, loaded in {plain_seconds:.2f} s")
    print(f"gzip over plain: {packed_seconds / plain_seconds:.1f}")
    print(f"gzip over h5py's reading of the same file: {packed_seconds / unpacking:.1f}")


if __name__ == "__main__":
    main()
