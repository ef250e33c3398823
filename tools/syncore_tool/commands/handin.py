"""Packs the files that the lab has you edit, and answers.md if there is one."""
from __future__ import annotations

import argparse
from pathlib import Path

from ..course.handout import is_untouched
from ..course.labs import required_lab
from ..course.submission import pack
from ..errors import PASSED
from ..paths import build_folder, short


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--lab", type=int, metavar="N", help="needless in a handout")
    parser.add_argument("--output", type=Path, metavar="FILE",
                        help="where to write it (default .build/labN-handin.zip)")


def main(options: argparse.Namespace) -> int:
    lab = required_lab(options.lab)
    output = options.output or build_folder() / f"lab{lab.number}-handin.zip"
    for name in pack(lab, output):
        print(f"packed {name}{'  (you have not changed it)' if is_untouched(name) else ''}")
    print(f"hand in {short(output.absolute())}")
    return PASSED
