"""Writes a student's tree for one lab: syncore without that lab's solution.

examples:
  syncore handout 2 ~/course/lab2
  syncore handout 1 lab1 --hide-later
"""
from __future__ import annotations

import argparse
from pathlib import Path

from ..course.handout import make_handout, write_tree
from ..course.labs import find_lab, handout_record
from ..errors import PASSED, ToolError
from ..paths import build_folder, short


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lab", metavar="N", type=int, help="the lab's number")
    parser.add_argument("folder", metavar="DIR", type=Path, nargs="?",
                        help="a new or empty folder (default .build/handouts/labN)")
    parser.add_argument("--hide-later", action="store_true",
                        help="also leave out the later labs' solutions, where this lab allows")


def main(options: argparse.Namespace) -> int:
    lab = find_lab(options.lab)
    if handout_record():
        raise ToolError("this tree is a handout itself; make handouts from the reference solution")
    folder = (options.folder or build_folder() / f"handouts/lab{lab.number}").absolute()
    if folder.exists() and any(folder.iterdir()):
        raise ToolError(f"{short(folder)} is not empty; remove it, or name another folder")
    write_tree(make_handout(lab, options.hide_later), folder)
    print(f"wrote the handout for lab {lab.number} to {short(folder)}")
    return PASSED
