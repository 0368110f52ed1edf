"""The error and time of `locate` on real stations, beside RTKLIB's rnx2rtkp in the same run.

Usage: receiver.py PASTCONE-CLI, with the stations' folder in PASTCONE_GNSS_FILES.
docs/receivers.md says where the files are from.
"""

from __future__ import annotations

import csv
import gzip
import math
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

SKIPPED = 77  # meson's exit status for that
RUNS = 15


@dataclass
class Station:
    name: str
    files: list[str]  # the observations first, in a form that RTKLIB reads
    place: tuple[float, float, float]


KMS3 = "KMS300DNK_R_20221591000_01H_"
STATIONS = [
    Station("arl1", ["arlm200a.15o", "arlm200a.15n"], (-740289.918, -5457071.734, 3207245.542)),
    Station("kms3", [KMS3 + "30S_MO.rnx", KMS3 + "MN.rnx.gz"], (3516213.438, 781859.860, 5246037.966)),
    Station("nya1", ["nya1-obs.rnx", "nya1-nav-gps.rnx", "nya1-nav-gal.rnx"],
            (1202433.613, 252632.407, 6237772.780)),
]


def run(command: list[str]) -> tuple[float, str]:
    """The median time of the whole process, and what it prints."""
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        times.append(time.perf_counter() - start)
    return statistics.median(times), output


def decompress(path: Path, folder: Path) -> str:
    """Both programs get plain files, since RTKLIB would call another program for the rest."""
    if path.suffix != ".gz":
        return str(path)
    plain = folder / path.stem
    plain.write_bytes(gzip.decompress(path.read_bytes()))
    return str(plain)


def show(station: Station, program: str, places: list[list[float]], ratio: float) -> None:
    error = statistics.mean(math.dist(place, station.place) for place in places)
    print(f"{station.name:8} {program:18} {len(places):6} {error:8.2f} {ratio:12.2f}")


def compare(cli: str, station: Station, files: list[str], scratch: Path) -> None:
    ours, output = run([cli, "locate", "--format=csv", *files])
    rows = [row for row in csv.DictReader(output.splitlines()) if row["ecef_x"]]
    show(station, "pastcone-cli", [[float(row["ecef_" + axis]) for axis in "xyz"] for row in rows], 1)
    for ionosphere in ("brdc", "dual-freq"):
        settings = scratch / "settings"
        settings.write_text(f"pos1-navsys=9\npos1-tropopt=saas\npos1-ionoopt={ionosphere}\n")
        theirs, output = run(["rnx2rtkp", "-k", str(settings), "-p", "0", "-m", "15", "-e", *files])
        lines = [line.split() for line in output.splitlines() if not line.startswith("%")]
        show(station, "rnx2rtkp " + ionosphere, [[float(x) for x in line[2:5]] for line in lines],
             ours / theirs)


def main() -> int:
    folder = os.environ.get("PASTCONE_GNSS_FILES")
    if folder is None or shutil.which("rnx2rtkp") is None:
        print("This needs PASTCONE_GNSS_FILES, and Debian's package rtklib.")
        return SKIPPED
    print("station  program            epochs  error/m  our time/its (goal: at most 2)")
    with tempfile.TemporaryDirectory() as scratch:
        for station in STATIONS:
            files = [decompress(Path(folder, station.name, name), Path(scratch)) for name in station.files]
            compare(sys.argv[1], station, files, Path(scratch))
    return 0


if __name__ == "__main__":
    sys.exit(main())
