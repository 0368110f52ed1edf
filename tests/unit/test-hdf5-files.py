"""Tables as other programs write them. Usage: test-hdf5-files.py, with TEST_CLI set.

Space is flat and the lapse is 1 + z/10, so a table that is read the wrong way round gives another
reading.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np

FIELDS = "alp betax betay betaz gxx gxy gxz gyy gyz gzz".split()
AXES = {"t": np.linspace(-3, 0.5, 8), **{name: np.linspace(-2, 2, 9) for name in "xyz"}}
RECIPE = Path(__file__).parents[2] / "docs/carpet-to-table.py"

# Light from z = 1 takes the integral of dz / lapse, and that pulsar's clock runs at the lapse.
EXPECTED = -1.1 * 10 * math.log(1.1)


def values(field):
    z = np.meshgrid(*AXES.values(), indexing="ij")[3]
    return 1 + z / 10 if field == "alp" else np.full(z.shape, float(field in ("gxx", "gyy", "gzz")))


def write(order="txyz", mark=None, leave=None, **options):
    with h5py.File("table.h5", "w") as file:
        file.update(AXES)
        for field in FIELDS:
            if field != leave:
                turned = values(field).transpose(["txyz".index(name) for name in order])
                dataset = file.create_dataset(field, data=turned, **options)
                for dimension, name in zip(dataset.dims, order):
                    if mark == "label":
                        dimension.label = name
                    elif mark == "scale":
                        file[name].make_scale()
                        dimension.attach_scale(file[name])


def cli(*words):
    return subprocess.run([os.environ["TEST_CLI"], *words], capture_output=True, text=True)


def measure(table="table.h5"):
    Path("scene.pastcone").write_text(f"[spacetime]\nmetric = table\nfile = {table}\n"
                                      "[pulsar 1]\nposition = 0 0 1\nmotion = held\n")
    return cli("measure", "scene.pastcone", "--method=rays", "--format=json")


def assert_right(run):
    assert run.returncode == 0, run.stderr
    assert abs(json.loads(run.stdout)["pulsars"][0]["tau"] - EXPECTED) < 1e-8, run.stdout


def assert_refused(run, cause):
    assert run.returncode == 2 and cause in run.stderr, run


def labels_and_scales_give_the_order_of_the_axes():
    for order, mark in [("txyz", None), ("tzyx", "label"), ("tzyx", "scale"), ("yzxt", "label")]:
        write(order, mark)
        assert_right(measure())
    with h5py.File("table.h5", "a") as file:
        file["gxy"].dims[1].label = "y"
    assert_refused(measure(), "“gxy” has two dimensions marked as y")


def compressed_chunks_read_the_same():
    write("tzyx", "label", chunks=(3, 4, 5, 9), compression="gzip")
    assert_right(measure())


def values_that_were_never_written_are_refused():
    shape = values("betaz").shape
    for options, cause in [({}, "never written"), ({"chunks": (1, 9, 9, 9)}, "only partly written")]:
        write(leave="betaz")
        with h5py.File("table.h5", "a") as file:
            dataset = file.create_dataset("betaz", shape, "f8", **options)
            if options:
                dataset[0] = 0
        assert_refused(measure(), "“betaz” was " + ("created but " if not options else "") + cause)
    write(leave="betaz")
    with h5py.File("table.h5", "a") as file:
        file.create_dataset("betaz", shape, "f8", fillvalue=0.0)
    assert_right(measure())


def a_virtual_dataset_needs_its_sources():
    shape = values("betaz").shape
    with h5py.File("source.h5", "w") as file:
        file["shift"] = values("betaz")
    for times, cause in [(7, "part of it has no source"), (8, None)]:
        write(leave="betaz")
        layout = h5py.VirtualLayout(shape, "f8")
        layout[:times] = h5py.VirtualSource("source.h5", "shift", shape)[:times]
        with h5py.File("table.h5", "a") as file:
            file.create_virtual_dataset("betaz", layout)
        assert_refused(measure(), cause) if cause else assert_right(measure())
    os.rename("source.h5", "moved.h5")
    assert_refused(measure(), "“betaz” takes its values from “shift” in source.h5, which is missing")


def raw_values_in_a_short_file_are_refused():
    write(leave="betaz")
    with h5py.File("table.h5", "a") as file:
        file.create_dataset("betaz", data=values("betaz"), external=[("raw", 0, h5py.h5f.UNLIMITED)])
    assert_right(measure())
    os.truncate("raw", 100)
    assert_refused(measure(), "“betaz” keeps its values in raw")


def sample_metric_marks_its_axes():
    Path("flat.pastcone").write_text("[pulsar 1]\nposition = 0 0 1\n")
    assert cli("sample-metric", "flat.pastcone", "-o", "flat.h5", "--points=9").returncode == 0
    with h5py.File("flat.h5") as file:
        marks = [(dimension.label, dimension[0].name) for dimension in file["gxz"].dims]
    assert marks == [(name, "/" + name) for name in "txyz"], marks


def carpets_output_is_recognised_and_the_recipe_converts_it():
    for component, (start, end) in enumerate([(0, 6), (3, 9)]):
        with h5py.File(f"carpet.file_{component}.h5", "w") as file:
            file.create_group("Parameters and Global Attributes")
            for field in FIELDS:
                for index, time in enumerate(AXES["t"]):
                    name = f"ADMBASE::{field} it={8 * index} tl=0 rl=0 c={component}"
                    file[name] = values(field)[index, :, :, start:end].T
                    file[name].attrs.update(time=time, delta=[0.5] * 3,
                                            origin=[-2, -2, AXES["z"][start]])
    assert_refused(measure("carpet.file_0.h5"), "carpet-to-table.py")
    subprocess.run([sys.executable, RECIPE, "carpet.file_0.h5", "carpet.file_1.h5", "-o", "table.h5"],
                   check=True)
    assert_right(measure())


CASES = [labels_and_scales_give_the_order_of_the_axes, compressed_chunks_read_the_same,
         values_that_were_never_written_are_refused, a_virtual_dataset_needs_its_sources,
         raw_values_in_a_short_file_are_refused, sample_metric_marks_its_axes,
         carpets_output_is_recognised_and_the_recipe_converts_it]
print(f"1..{len(CASES)}")
for number, case in enumerate(CASES, 1):
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        case()
        os.chdir("/")
    print(f"ok {number} /{case.__name__}")
