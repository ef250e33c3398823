"""Writes a source archive, from which `make install` works without git."""
from __future__ import annotations

import argparse
import tarfile
from pathlib import Path

from .. import VERSION
from ..errors import PASSED
from ..paths import ROOT, build_folder, short
from ..tree import project_files

NAME = f"syncore-{VERSION}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--output", type=Path, metavar="FILE",
                        help=f"where to write it (default .build/{NAME}.tar.gz)")


def anonymous(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    entry.mode = 0o755 if entry.mode & 0o100 else 0o644
    return entry


def main(options: argparse.Namespace) -> int:
    output = options.output or build_folder() / f"{NAME}.tar.gz"
    output.parent.mkdir(parents=True, exist_ok=True)
    with tarfile.open(output, "w:gz") as archive:
        for name in project_files():
            archive.add(ROOT / name, f"{NAME}/{name}", filter=anonymous)
    print(short(output.absolute()))
    return PASSED
