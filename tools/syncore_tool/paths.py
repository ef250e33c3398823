"""Where things are, and how their names are shown."""
from __future__ import annotations

import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
INSTALLED_MARK = ".installed"  # `syncore install` leaves this file at the top of its copy


def build_folder(root: Path = ROOT) -> Path:
    """A checkout builds in .build/; an installed or read-only copy in the user's cache."""
    if root == ROOT and os.environ.get("SYNCORE_BUILD"):
        return Path(os.environ["SYNCORE_BUILD"]).resolve()
    if not (root / INSTALLED_MARK).exists() and os.access(root, os.W_OK):
        return root / ".build"
    cache = os.environ.get("XDG_CACHE_HOME", "")
    folder = Path(cache) if os.path.isabs(cache) else Path.home() / ".cache"
    return folder / "syncore" / digest(str(root))


def digest(*words: str) -> str:
    """A short name for a folder that depends on these words."""
    import hashlib
    return hashlib.sha256(os.fsencode("\0".join(words))).hexdigest()[:12]


def short(path: str | Path, root: Path = ROOT) -> str:
    """A source file as the user would type it, or else by its place in syncore's tree."""
    whole = Path(os.path.normpath(path))
    here = Path.cwd()
    if here != root and here in root.parents and root in whole.parents:
        return str(whole.relative_to(root))
    for base in (here, root):
        if base in whole.parents and base != base.parent:
            return str(whole.relative_to(base))
    return str(whole)


def command_name() -> str:
    """How to call this tool again, for the commands that reports suggest."""
    import shlex
    import shutil
    called = sys.argv[0]
    found = shutil.which("syncore")
    if found and os.path.realpath(found) == os.path.realpath(called):
        return "syncore"
    return shlex.quote(called)
