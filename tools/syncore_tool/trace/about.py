"""What the page says of a run beside what is in the trace's ring."""
from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple, Sequence

from ..build.programs import Program
from ..machine.marks import Mark
from ..paths import ROOT


class Finding(NamedTuple):
    """Another failure of the same program."""
    kind: str
    message: str  # the first line of its report
    token: str
    command: str  # which replays it


class Heard:
    """What the machine sent while it ran."""

    def __init__(self) -> None:
        self.accesses: Mark | None = None  # says where the reads and writes are
        self.introductions: list[Mark] = []
        self.printed: dict[int, bytearray] = {}  # by how many events there had been


class About(NamedTuple):
    program: Program
    typed: str  # the first word by which the user named it
    findings: Sequence[Finding] = ()

    @property
    def title(self) -> str:
        return Path(os.path.abspath(self.typed)).stem if self.program.outside else self.program.name

    def is_own(self, path: str) -> bool:
        """Not a file of syncore's that the program is only built with, such as a museum's scene."""
        whole = Path(os.path.normpath(path))
        return ROOT not in whole.parents or any(
            whole == source or whole.suffix == ".h" and whole.parent == source.parent
            for source in self.program.sources)
