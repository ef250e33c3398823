"""Slows a torrent of output to a pace at which it can be read.

On virtual time a sleep costs nothing, so an endless program prints thousands of lines a second.
Nobody can tell it from a long one that will end. So the program is never slowed, only the showing
of its lines, and all that is behind is shown at once if it ends or falls silent.
"""
from __future__ import annotations

import collections
import re
import time
from typing import Callable

from .console import Console
from .session import Outcome

BURST_LINES = 100
LINES_A_SECOND = 8
PATIENCE_SECONDS = 1  # of silence before catching up, and of being behind before saying so
LAST_LINES = 20  # shown of a program that had to be stopped
BYTES_A_LINE = 200  # a longer one counts as several
LINE = re.compile(rb".{0,%d}\n|.{1,%d}" % (BYTES_A_LINE, BYTES_A_LINE))


class PacedConsole(Console):
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        super().__init__()
        self.clock = clock
        self.behind: collections.deque[bytes | str] = collections.deque()  # output, and reports
        self.allowance = float(BURST_LINES)
        self.heard = self.level = clock()  # when output last came, and when none was last behind
        self.announced = False

    def output(self, data: bytes) -> None:
        now = self.clock()
        self.allowance = min(BURST_LINES, self.allowance + (now - self.heard) * LINES_A_SECOND)
        self.heard = now
        if not self.behind:
            self.level = now
        self.behind += LINE.findall(data)
        while self.behind and self.allowance >= 1:
            self.allowance -= self.show(self.behind.popleft())
        if now - self.level > PATIENCE_SECONDS and not self.announced and not self.line_is_open:
            self.announced = True
            super().diagnostic(f"syncore: showing {LINES_A_SECOND} lines a second until the "
                               "program ends. Ctrl-C stops it; `| cat` is not slowed.\n")

    def diagnostic(self, text: str) -> None:
        if self.behind:
            self.behind.append(text)
        else:
            super().diagnostic(text)

    def show(self, piece: bytes | str) -> float:
        """Returns how many lines it counts as."""
        if isinstance(piece, str):
            super().diagnostic(piece)
            return 0
        super().output(piece)
        return 1 if piece.endswith(b"\n") else len(piece) / BYTES_A_LINE

    def catch_up(self) -> None:
        while self.behind:
            self.show(self.behind.popleft())

    def silent(self) -> None:
        if self.clock() - self.heard >= PATIENCE_SECONDS:
            self.catch_up()

    def skip_to_last_lines(self) -> None:
        """Reports are never skipped."""
        lines = b"".join(each for each in self.behind if isinstance(each, bytes))
        pieces = LINE.findall(lines)
        if len(pieces) > LAST_LINES:
            self.behind = collections.deque([
                f"syncore: {len(pieces) - LAST_LINES:,} lines are left out here\n",
                *pieces[-LAST_LINES:], *(each for each in self.behind if isinstance(each, str))])

    def finished(self, outcome: Outcome) -> None:
        if self.announced and outcome.kind in ("timeout", "flood"):
            self.skip_to_last_lines()
        self.catch_up()
        super().finished(outcome)
