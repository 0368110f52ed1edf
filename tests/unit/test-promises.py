"""What worked with an earlier release must still work.

Each folder tests/formats/release-N holds files of that release, some commands, and in outputs.json
what the release answered. Its values are not proof of being right, which the other tests give.
They are what users' scripts have come to rely on.

Usage: test-promises.py, with TEST_CLI set.
       test-promises.py FOLDER, to record the answers of a new release, with TEST_CLI set to it.
"""

import configparser
import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

CLI = os.environ["TEST_CLI"]
COMMANDS = "measure locate track render import sample-metric".split()

# These stay, with their types. But words may get clearer, and speed and accuracy better.
FREE_TO_CHANGE = {"seconds", "reason", "verdict", "error"}


def run(command, release):
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(release, Path(scratch) / "files")
        done = subprocess.run([CLI, *command.split()], cwd=folder, capture_output=True, encoding="utf-8")
        written = folder / "out.csv"
        text = written.read_text(encoding="utf-8") if written.exists() else done.stdout
        return {"status": done.returncode, "lines": text.splitlines()}


def list_options(release):
    """Each option, alone and with each of its choices, as in "render --view=sky"."""
    options = set()
    for command in COMMANDS:
        for line in run(f"{command} --help", release)["lines"]:
            if match := re.match(r"\s+(?:(-\w), )?(--[\w-]+)(?:=([a-z0-9]+(?:\|[\w-]+)+))?", line):
                short, name, choices = match.groups("")
                options |= {f"{command} {option}" for option in (short, name) if option}
                options |= {f"{command} {name}={choice}" for choice in choices.split("|") if choice}
    return options


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def parse(command, lines):
    if "--format json" in command:
        return json.loads("\n".join(lines))
    if command.startswith("import"):
        scene = configparser.ConfigParser()
        scene.read_string("\n".join(lines))
        return {name: dict(scene[name]) for name in scene.sections()}
    return [{key: number_or_text(cell) for key, cell in row.items()} for row in csv.DictReader(lines)]


def compare(old, new, where, error=0.0):
    """A number may move by rounding, and by twice the error that the release stated beside it."""
    assert type(old) is type(new), f"{where} was {old!r}, and is {new!r}"
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{where} has lost {key}"
            if key in FREE_TO_CHANGE:
                assert type(value) is type(new[key]), f"{where}.{key} has changed its type"
            else:
                compare(value, new[key], f"{where}.{key}", old.get("error") or error)
    elif isinstance(old, list):
        assert len(old) == len(new), f"{where} had {len(old)} items, and has {len(new)}"
        for i, pair in enumerate(zip(old, new)):
            compare(*pair, f"{where}[{i}]", error)
    elif isinstance(old, float):
        assert abs(new - old) <= 2 * error + 1e-9 * max(1, abs(old)), f"{where} was {old}, and is {new}"
    else:
        assert old == new, f"{where} was {old!r}, and is {new!r}"


def check_command(command, old, release):
    new = run(command, release)
    assert new["status"] == old["status"], f"the exit status was {old['status']}, and is {new['status']}"
    if old["lines"] and "csv" in command and "--format json" not in command:
        assert new["lines"][0].startswith(old["lines"][0]), "columns have moved, and cut -f counts them"
    compare(parse(command, old["lines"]), parse(command, new["lines"]), "the output")


def check_options(old, release):
    lost = set(old) - list_options(release)
    assert old and not lost, f"these are gone: {sorted(lost)}"


def record(release):
    commands = (release / "commands.txt").read_text(encoding="utf-8").splitlines()
    outputs = {
        "options": sorted(list_options(release)),
        "commands": {command: run(command, release) for command in commands},
    }
    (release / "outputs.json").write_text(json.dumps(outputs, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def main():
    cases = []
    for release in sorted((Path(__file__).parents[1] / "formats").glob("release-*")):
        outputs = json.loads((release / "outputs.json").read_text(encoding="utf-8"))
        cases.append((f"{release.name}: options", check_options, outputs["options"], release))
        for command, old in outputs["commands"].items():
            cases.append((f"{release.name}: {command}", check_command, command, old, release))
    print(f"1..{len(cases)}")
    for number, (name, check, *arguments) in enumerate(cases, 1):
        try:
            check(*arguments)
            print(f"ok {number} {name}")
        except AssertionError as failure:
            print(f"not ok {number} {name}: {failure}")


if __name__ == "__main__":
    record(Path(sys.argv[1])) if len(sys.argv) > 1 else main()
