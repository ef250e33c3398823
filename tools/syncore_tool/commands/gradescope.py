"""Writes an autograder for Gradescope. It holds the handout and the hidden checks, but no solution.

examples:
  syncore gradescope 2 --output lab2-autograder.zip
  syncore gradescope ~/course/bridge
"""
from __future__ import annotations

import argparse
import os
import stat
import zipfile
from pathlib import Path

from ..course.assignment import Assignment
from ..course.handout import TOOL, File, hidden_checks, make_handout, tool_copy
from ..course.labs import ASSIGNMENT_HELP, find_assignment
from ..course.marking import mark
from ..course.reports import write_gradescope
from ..course.sheets import blank_sheet
from ..errors import PASSED
from ..paths import short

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
exec python3 "$source/syncore/tools/syncore" gradescope {assignment} --run "$folder"
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("assignment", metavar="ASSIGNMENT", help=ASSIGNMENT_HELP)
    parser.add_argument("--output", type=Path, metavar="FILE",
                        help="where to write it (default .build/NAME-autograder.zip)")
    parser.add_argument("--run", type=Path, metavar="DIR", help="be the autograder instead: grade "
                        "DIR/submission, and write DIR/results/results.json")


def write_bundle(assignment: Assignment, output: Path) -> None:
    """A lab's handout is a copy of syncore. Any other needs one beside it."""
    folder, word = ((TOOL, str(assignment.number)) if assignment.number
                    else ("assignment", '"$source/assignment"'))
    tree = {**hidden_checks(assignment), **make_handout(assignment)}
    files = {"setup.sh": File(SETUP.encode(), True),
             "run_autograder": File(RUN.format(assignment=word).encode(), True),
             **{f"{folder}/{name}": file for name, file in tree.items()},
             **({} if assignment.number else tool_copy())}
    output.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(output, "w") as bundle:
        for name, file in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (stat.S_IFREG | (0o755 if file.executable else 0o644)) << 16
            bundle.writestr(entry, file.data, zipfile.ZIP_DEFLATED)


def autograde(assignment: Assignment, folder: Path) -> None:
    results = folder / "results/results.json"
    write_gradescope(
        blank_sheet("", assignment, "the autograder did not finish; tell your instructor"), results)
    # The container sees all its host's cores, and has the memory for only a few machines.
    os.environ.setdefault("SYNCORE_JOBS", "2")
    for sheet in mark(assignment, [("", folder / "submission")], WALL_SECONDS):
        write_gradescope(sheet, results)


def main(options: argparse.Namespace) -> int:
    assignment = find_assignment(options.assignment)
    if options.run:
        autograde(assignment, options.run)
    else:
        output = options.output or assignment.output("autograder.zip")
        write_bundle(assignment, output)
        print(f"upload {short(output.absolute())}")
    return PASSED
