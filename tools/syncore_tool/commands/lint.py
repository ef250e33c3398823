"""Runs the linters, as `syncore test` does, on the whole tree or on part of it.

examples:
  syncore lint kern/sync tools/syncore_tool/build.py
"""
from __future__ import annotations

import argparse
from pathlib import Path

from ..errors import ToolError
from ..linters import lint_tasks
from ..paths import ROOT
from ..tasks import conclude, run_tasks
from ..tree import project_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", metavar="PATH", nargs="*", type=Path, help="a file or a folder")


def main(options: argparse.Namespace) -> int:
    files = project_files()
    chosen: set[str] = set()
    for path in options.paths or [ROOT]:
        found = {name for name in files if (ROOT / name).is_relative_to(path.resolve())}
        if not found:
            raise ToolError(f"{path} is not part of syncore's tree")
        chosen |= found
    return conclude(run_tasks(lint_tasks(sorted(chosen))))
