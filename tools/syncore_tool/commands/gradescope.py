"""Writes a lab's autograder for Gradescope. It holds the lab's handout, and so not the solution.

example:
  syncore gradescope 2 --output lab2-autograder.zip
"""
from __future__ import annotations

import argparse
import os
import stat
import zipfile
from pathlib import Path

from ..course.handout import File, make_handout
from ..course.labs import Lab, required_lab
from ..course.marking import mark
from ..course.reports import write_gradescope
from ..course.sheets import blank_sheet
from ..errors import PASSED
from ..paths import build_folder, short

WALL_SECONDS = 560  # Gradescope's own limit is ten minutes, after which it shows no reason

SETUP = """\
#!/bin/sh
# Gradescope runs this once, as root, to make the autograder's image.
set -eu
cd "$(dirname "$0")/syncore"
sh tools/need-python
python3 tools/syncore doctor --install --for run
"""

RUN = """\
#!/bin/sh
# Gradescope unpacks the bundle into source/ in the autograder's folder, and copies this beside it.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
if [ -d "$here/source" ]; then
    folder=$here source=$here/source
elif [ "$(basename "$here")" = source ]; then
    folder=$(dirname "$here") source=$here
else
    folder=$here source=$here
fi
exec python3 "$source/syncore/tools/syncore" gradescope {number} --run "$folder"
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lab", metavar="N", type=int, help="the lab's number")
    parser.add_argument("--output", type=Path, metavar="FILE",
                        help="where to write it (default .build/labN-autograder.zip)")
    parser.add_argument("--run", type=Path, metavar="DIR", help="be the autograder instead: grade "
                        "DIR/submission, and write DIR/results/results.json")


def write_bundle(lab: Lab, output: Path) -> None:
    files = {"setup.sh": File(SETUP.encode(), True),
             "run_autograder": File(RUN.format(number=lab.number).encode(), True),
             **{f"syncore/{name}": file for name, file in make_handout(lab).items()}}
    output.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(output, "w") as bundle:
        for name, file in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (stat.S_IFREG | (0o755 if file.executable else 0o644)) << 16
            bundle.writestr(entry, file.data, zipfile.ZIP_DEFLATED)


def autograde(lab: Lab, folder: Path) -> None:
    results = folder / "results/results.json"
    write_gradescope(blank_sheet("", lab, "the autograder did not finish; tell your instructor"),
                     results)
    # The container sees all its host's cores, and has the memory for only a few machines.
    os.environ.setdefault("SYNCORE_JOBS", "2")
    for sheet in mark(lab, [("", folder / "submission")], WALL_SECONDS):
        write_gradescope(sheet, results)


def main(options: argparse.Namespace) -> int:
    lab = required_lab(options.lab)
    if options.run:
        autograde(lab, options.run)
    else:
        output = options.output or build_folder() / f"lab{lab.number}-autograder.zip"
        write_bundle(lab, output)
        print(f"upload {short(output.absolute())}")
    return PASSED
