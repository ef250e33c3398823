"""The files that make up the project, with or without git."""
from __future__ import annotations

import fnmatch
import os
from pathlib import Path

from .paths import ROOT

TOP_LEVEL = ("Makefile", "README.md", "boot", "kern", "libs", "user", "tools", "tests",
             "labcodes-docs", ".ci", ".clang-format", ".clang-tidy", ".flake8", ".gitattributes",
             ".gitignore", ".clangd", ".vscode", ".devcontainer", ".handout")
LITTER = ("__pycache__", ".*_cache", ".build", ".DS_Store", "*~", ".*.sw?", ".#*", "*.o", "*.orig")


def is_litter(name: str) -> bool:
    return any(fnmatch.fnmatchcase(name, pattern) for pattern in LITTER)


def files_under(root: Path, top: str) -> list[str]:
    """Relative to `root`."""
    files = []
    for folder, folders, names in os.walk(root / top):
        folders[:] = [name for name in folders if not is_litter(name)]
        files += [os.path.relpath(os.path.join(folder, name), root)
                  for name in names if not is_litter(name)]
    return files


def project_files(root: Path = ROOT) -> list[str]:
    """Relative to `root`, and sorted."""
    files = [top for top in TOP_LEVEL if (root / top).is_file()]
    return sorted(files + [name for top in TOP_LEVEL for name in files_under(root, top)])
