"""Runs the linters, as `syncore test` does, on the whole tree or on part of it.

examples:
  syncore lint kern/sync tools/syncore_tool/build
"""
from __future__ import annotations

import argparse
from pathlib import Path

from ..errors import ToolError
from ..paths import ROOT
from ..tree import project_files
from ..upkeep.linters import lint_tasks
from ..upkeep.tasks import conclude, run_tasks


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
