"""Packs the files that the lab or assignment has you edit, and answers.md if there is one."""
from __future__ import annotations

import argparse
from pathlib import Path

from ..course.handout import is_untouched
from ..course.labs import ASSIGNMENT_HELP, assignment_here, find_assignment
from ..course.submission import pack
from ..errors import PASSED, ToolError
from ..paths import short


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("assignment", metavar="ASSIGNMENT", nargs="?",
                        help=f"{ASSIGNMENT_HELP}; needless in a handout")
    parser.add_argument("--lab", type=int, metavar="N", help="the same as N")
    parser.add_argument("--output", type=Path, metavar="FILE",
                        help="where to write it (default .build/NAME-handin.zip)")


def main(options: argparse.Namespace) -> int:
    assignment = (find_assignment(options.assignment) if options.assignment
                  else assignment_here(options.lab))
    if not assignment:
        raise ToolError("this tree is not a handout, so say which lab: LAB=N, or --lab N; or give "
                        "the folder of an assignment")
    output = options.output or assignment.output("handin.zip")
    for name in pack(assignment, output):
        untouched = name in assignment.files and is_untouched(assignment, name)
        print(f"packed {name}{'  (you have not changed it)' if untouched else ''}")
    print(f"hand in {short(output.absolute())}")
    return PASSED
