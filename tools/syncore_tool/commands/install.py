"""Installs PREFIX/bin/syncore, with a copy of this tree in PREFIX/share/syncore.

The installed command writes nothing under PREFIX: it builds in each user's cache folder.
"""
from __future__ import annotations

import argparse
import compileall
import os
import shutil
from pathlib import Path

from .. import VERSION
from ..errors import PASSED, ToolError
from ..paths import INSTALLED_MARK, ROOT
from ..tree import project_files

HOME = "share/syncore"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("prefix", metavar="PREFIX", help="such as /usr/local or ~/.local")


def copy_tree(home: Path) -> None:
    if home.exists():
        if home.resolve() == ROOT or not (home / INSTALLED_MARK).exists():
            raise ToolError(f"{home} is in the way: it is not an older installed copy")
        shutil.rmtree(home)
    home.mkdir(parents=True)
    (home / INSTALLED_MARK).write_text(VERSION + "\n")
    for name in project_files():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(ROOT / name, home / name)
        (home / name).chmod(0o755 if (ROOT / name).stat().st_mode & 0o100 else 0o644)
    compileall.compile_dir(home / "tools", quiet=1)


def main(options: argparse.Namespace) -> int:
    if not options.prefix:
        raise ToolError("PREFIX is empty")
    prefix = Path(options.prefix).expanduser().absolute()
    command = prefix / "bin/syncore"
    os.umask(0o022)
    try:
        command.parent.mkdir(parents=True, exist_ok=True)
        copy_tree(prefix / HOME)
        command.unlink(missing_ok=True)
        command.symlink_to(os.path.relpath((prefix / HOME / "tools/syncore").resolve(),
                                           command.parent.resolve()))
    except PermissionError as error:
        raise ToolError(f"cannot write {error.filename}: use sudo, or PREFIX=~/.local") from None
    on_path = str(command.parent) in os.get_exec_path()
    print(f"installed {command}" + ("" if on_path else f"; add {command.parent} to your PATH"))
    return PASSED
