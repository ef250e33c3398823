"""Reads the list of the mutants that are known to survive, each with its reason."""
from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from ..errors import ToolError

SURVIVORS_FILE = "tests/mutants/survivors.txt"
VERSION_LINE = "version 1"
EQUIVALENT, UNCAUGHT = "equivalent", "uncaught"
REASON = re.compile(rf" +({EQUIVALENT}|{UNCAUGHT}): (\S.*)")


class Excuse(NamedTuple):
    kind: str
    reason: str


def read_survivors(root: Path, file: str = SURVIVORS_FILE) -> dict[str, Excuse]:
    """Names start in the first column. An indented reason covers the names just above it, and
    may go on over more indented lines."""
    lines = [(number, line.rstrip()) for number, line in enumerate(
        (root / file).read_text(encoding="utf-8").splitlines(), 1)
        if line.strip() and not line.startswith("#")]
    if not lines or lines[0][1] != VERSION_LINE:
        raise ToolError(f"{file} must begin with `{VERSION_LINE}`")
    listed: dict[str, Excuse] = {}
    names: list[str] = []
    for number, line in lines[1:]:
        explained = bool(names) and names[0] in listed
        if not line.startswith(" "):
            if line in listed or line in names:
                raise ToolError(f"{file}:{number}: this mutant is listed twice")
            names = [line] if explained else [*names, line]
        elif explained:
            kind, reason = listed[names[0]]
            listed.update(dict.fromkeys(names, Excuse(kind, f"{reason} {line.strip()}")))
        elif names and (found := REASON.fullmatch(line)):
            listed.update(dict.fromkeys(names, Excuse(found[1], found[2])))
        else:
            raise ToolError(f"{file}:{number}: a reason follows a mutant's name, and "
                            f"begins `{EQUIVALENT}:` or `{UNCAUGHT}:`")
    if names and names[0] not in listed:
        raise ToolError(f"{file}: no reason is given for {names[0]}")
    return listed
