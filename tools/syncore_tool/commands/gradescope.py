"""Writes an autograder for Gradescope. It holds the handout and the hidden checks, but no solution.

examples:
  syncore gradescope 2 --output lab2-autograder.zip
  syncore gradescope ~/course/bridge
"""
from __future__ import annotations

import argparse
import contextlib
import os
import stat
import zipfile
from pathlib import Path

from ..course.assignment import TOOL, Assignment
from ..course.handout import File, hidden_checks, make_handout, tool_copy
from ..course.labs import ASSIGNMENT_HELP, find_assignment
from ..course.marking import GRACE_SECONDS, Marker
from ..course.reports import write_gradescope
from ..course.sheets import blank_sheet
from ..errors import PASSED, ToolError
from ..options import whole_number
from ..paths import short

# Gradescope's own limit, after which it shows no results at all, is the instructor's to set.
USUAL_MINUTES, MOST_MINUTES = 10, 40
SPARE_SECONDS = GRACE_SECONDS + 20

SETUP = """\
#!/bin/sh
# Gradescope runs this once, as root, to make the autograder's image.
set -eu
source=$(cd "$(dirname "$0")" && pwd)
cd "$source/syncore"
sh tools/need-python
python3 tools/syncore doctor --install --for run
python3 tools/syncore gradescope {assignment} --prepare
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
exec python3 "$source/syncore/tools/syncore" gradescope {assignment} --run "$folder" \\
    --minutes {minutes}
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("assignment", metavar="ASSIGNMENT", help=ASSIGNMENT_HELP)
    parser.add_argument("--output", type=Path, metavar="FILE",
                        help="where to write it (default .build/NAME-autograder.zip)")
    parser.add_argument("--minutes", type=whole_number(1, MOST_MINUTES), default=USUAL_MINUTES,
                        metavar="N", help="the autograder's time limit, as you have set it in "
                                          f"Gradescope (default {USUAL_MINUTES})")
    parser.add_argument("--prepare", action="store_true",
                        help="be the autograder's set-up instead: build the kernels")
    parser.add_argument("--run", type=Path, metavar="DIR", help="be the autograder instead: grade "
                        "DIR/submission, and write DIR/results/results.json")


def write_bundle(assignment: Assignment, output: Path, minutes: int) -> None:
    """A lab's handout is a copy of syncore. Any other needs one beside it."""
    folder, word = ((TOOL, str(assignment.number)) if assignment.number
                    else ("assignment", '"$source/assignment"'))
    tree = {**hidden_checks(assignment), **make_handout(assignment)}
    files = {"setup.sh": File(SETUP.format(assignment=word).encode(), True),
             "run_autograder": File(RUN.format(assignment=word, minutes=minutes).encode(), True),
             **{f"{folder}/{name}": file for name, file in tree.items()},
             **({} if assignment.number else tool_copy())}
    output.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(output, "w") as bundle:
        for name, file in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (stat.S_IFREG | (0o755 if file.executable else 0o644)) << 16
            bundle.writestr(entry, file.data, zipfile.ZIP_DEFLATED)


def autograde(assignment: Assignment, folder: Path, minutes: int) -> None:
    results = folder / "results/results.json"
    write_gradescope(blank_sheet("", assignment, "the autograder did not finish", judged=False),
                     results)
    with Marker(assignment, 60 * minutes - SPARE_SECONDS) as marker:
        sheet = marker.mark("", {"": folder / "submission"})
    write_gradescope(sheet, results)
    print(f"{sheet.points}/{sheet.most}  {sheet.reason}")  # only instructors see this


def main(options: argparse.Namespace) -> int:
    assignment = find_assignment(options.assignment)
    if options.run or options.prepare:
        # The container sees all its host's cores, and has the memory for only a few machines.
        os.environ.setdefault("SYNCORE_JOBS", "2")
        os.environ.setdefault("SYNCORE_BY_CONTENT", "1")  # an image keeps no times of change
    if options.prepare:
        with Marker(assignment) as marker, contextlib.suppress(ToolError):
            marker.prepare()  # a skeleton need not build
    elif options.run:
        autograde(assignment, options.run, options.minutes)
    else:
        output = options.output or assignment.output("autograder.zip")
        write_bundle(assignment, output, options.minutes)
        print(f"upload {short(output.absolute())}")
    return PASSED
