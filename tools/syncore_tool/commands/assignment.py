"""Starts an assignment of your own: a folder with a working example in it, for you to change.

examples:
  syncore assignment new ~/course/hw3
  syncore assignment new hw4 --example pool
"""
from __future__ import annotations

import argparse
import re
import shlex
from pathlib import Path

from ..course.assignment import read_assignment
from ..course.descriptions import DESCRIPTION
from ..course.handout import File, read_files, write_tree
from ..errors import PASSED, ToolError
from ..paths import ROOT, command_name
from ..tree import files_under

EXAMPLES = ROOT / "tests/assignments"
NEXT = """\
wrote {title} to {folder}. Students never get solution/, hidden/, right/ or wrong/. Next:
  {syncore} grade {folder}
  {syncore} mutants {folder}
  {syncore} handout {folder} STUDENTS_FOLDER
{manual} says what each file is for."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("action", choices=["new"])
    parser.add_argument("folder", metavar="DIR", type=Path, help="a new or empty folder")
    parser.add_argument("--example", choices=["bridge", "water", "pool", "ferry"], default="bridge",
                        help="a one-lane bridge (the default), water molecules, a thread pool, or "
                             "a ferry, which is a whole program that prints a log")


def main(options: argparse.Namespace) -> int:
    example, folder = EXAMPLES / options.example, options.folder.resolve()
    if not example.is_dir():
        raise ToolError("this copy of syncore came with a handout, and has no examples")
    if folder.exists() and any(folder.iterdir()):
        raise ToolError(f"{options.folder} is not empty; name another folder")
    tree = read_files(example, files_under(example, "."))
    name = "-".join(re.findall(r"[^\W_]+", folder.name, re.A)) or options.example
    tree[DESCRIPTION] = File(re.sub(rb"(?m)^name = .*", f"name = {name}".encode(),
                                    tree[DESCRIPTION].data))
    write_tree({**tree, ".gitignore": File(b"/.build/\n")}, folder)
    typed = str(options.folder)
    print(NEXT.format(title=f'"{read_assignment(folder).title}"', syncore=command_name(),
                      folder=shlex.quote(f"./{typed}" if typed.isdigit() else typed),
                      manual=ROOT / "labcodes-docs/assignments.md"))
    return PASSED
