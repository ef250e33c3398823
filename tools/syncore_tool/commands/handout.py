"""Writes a student's tree for a lab or an assignment, without its solution or its hidden checks.

examples:
  syncore handout 2 ~/course/lab2
  syncore handout 1 lab1 --hide-later
  syncore handout ~/course/bridge bridge-starter --workflow
"""
from __future__ import annotations

import argparse
from pathlib import Path

from ..course.handout import make_handout, tool_copy, workflow, write_tree
from ..course.labs import ASSIGNMENT_HELP, find_assignment
from ..errors import PASSED, ToolError
from ..paths import short


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("assignment", metavar="ASSIGNMENT", help=ASSIGNMENT_HELP)
    parser.add_argument("folder", metavar="DIR", type=Path, nargs="?",
                        help="a new or empty folder (default .build/handouts/NAME)")
    parser.add_argument("--hide-later", action="store_true",
                        help="also leave out the later labs' solutions, where this lab allows")
    parser.add_argument("--workflow", action="store_true",
                        help="add a GitHub Actions workflow that grades each push")


def main(options: argparse.Namespace) -> int:
    assignment = find_assignment(options.assignment)
    if assignment.is_handout:
        raise ToolError("this tree is a handout itself; make handouts from the reference solution")
    usual = assignment.output("").parent / "handouts" / assignment.name
    folder = (options.folder or usual).absolute()
    if folder.exists() and any(folder.iterdir()):
        raise ToolError(f"{short(folder)} is not empty; remove it, or name another folder")
    write_tree({**make_handout(assignment, options.hide_later),
                **({} if assignment.number else tool_copy()),
                **(workflow() if options.workflow else {})}, folder)
    print(f"wrote the handout for {assignment} to {short(folder)}")
    return PASSED
