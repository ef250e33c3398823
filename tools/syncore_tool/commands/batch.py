"""Grades a folder of submissions for one lab. Each archive or folder in it is one student's, and
gives its name to a row. The exit status is 0 whatever they score.

example:
  syncore batch 2 submissions/ --csv lab2.csv --junit lab2.xml
"""
from __future__ import annotations

import argparse
from pathlib import Path

from ..course.labs import required_lab
from ..course.marking import mark
from ..course.reports import write_csv, write_junit
from ..course.submission import ARCHIVES
from ..errors import PASSED, ToolError
from ..grading.scores import printable
from ..paths import build_folder, short


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lab", metavar="N", type=int, help="the lab's number")
    parser.add_argument("folder", metavar="DIR", type=Path, help="the submissions")
    parser.add_argument("--csv", type=Path, metavar="FILE",
                        help="where to write the scores (default .build/labN-scores.csv)")
    parser.add_argument("--junit", type=Path, metavar="FILE",
                        help="also write JUnit XML, with every reason in full")


def name_of(path: Path) -> str:
    return next((path.name.removesuffix(end) for end in ARCHIVES if path.name.endswith(end)),
                path.name)


def main(options: argparse.Namespace) -> int:
    lab = required_lab(options.lab)
    table = options.csv or build_folder() / f"lab{lab.number}-scores.csv"
    outputs = [path.resolve() for path in (table, options.junit) if path]
    paths = sorted(path for path in options.folder.resolve().iterdir()
                   if not path.name.startswith(".") and path not in outputs)
    if not paths:
        raise ToolError(f"there are no submissions in {options.folder}")
    for output in outputs:
        output.parent.mkdir(parents=True, exist_ok=True)
    sheets = []
    for sheet in mark(lab, [(name_of(path), path) for path in paths]):
        sheets.append(sheet)
        print(printable([f"{sheet.points:3}/{sheet.most}  {sheet.name}  {sheet.reason}".rstrip()]))
        write_csv(sheets, table)  # as it goes, so that an interrupted batch loses nothing
        if options.junit:
            write_junit(sheets, options.junit)
    print(f"wrote {' and '.join(map(short, outputs))}")
    return PASSED
