"""Applies unified diffs, exactly: no hunk is moved to make it fit."""
from __future__ import annotations

import re
from pathlib import Path

from ..errors import ToolError
from ..paths import short
from ..sources import read_source

FILE = re.compile(r"^--- (?P<old>\S+).*\n\+\+\+ [^/\s]+/(?P<new>\S+).*\n", re.M)
HUNK = re.compile(r"^@@ -(\d+)(?:,(\d+))? \+\S+ @@.*\n", re.M)
NO_FILE = "/dev/null"


def patched(text: str, hunks: str, where: str) -> str:
    old, new, taken = text.splitlines(keepends=True), [], 0
    parts = HUNK.split(hunks)[1:]
    for first, count, body in zip(parts[::3], parts[1::3], parts[2::3]):
        start = int(first) - (count != "0")  # an empty range is named by the line before it
        lines = [" \n" if line == "\n" else line for line in body.splitlines(keepends=True)]
        before = [line[1:] for line in lines if line[0] in " -"]
        if start < taken or old[start:start + len(before)] != before:
            raise ToolError(f"{where}: the hunk for line {first} does not fit")
        new += old[taken:start] + [line[1:] for line in lines if line[0] in " +"]
        taken = start + len(before)
    return "".join(new + old[taken:])


def files_made_by(patch: Path) -> dict[str, str]:
    """By the path after each `+++`, less its first folder. That after `---` is from the patch's."""
    parts = FILE.split(read_source(patch))[1:]
    return {new: patched("" if old == NO_FILE else read_source(patch.parent / old), hunks,
                         f"{short(patch)}, {old}")
            for old, new, hunks in zip(parts[::3], parts[1::3], parts[2::3])}
