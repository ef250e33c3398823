"""Connects a session to this process's standard streams."""
from __future__ import annotations

import os
import sys

from .session import Listener, Outcome


class Console(Listener):
    """The program's output goes to standard output, and reports of failures to standard error."""

    def __init__(self) -> None:
        self.line_is_open = False

    def output(self, data: bytes) -> None:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
        self.line_is_open = not data.endswith(b"\n")

    def diagnostic(self, text: str) -> None:
        sys.stderr.write("\n" + text if self.line_is_open else text)
        self.line_is_open = False

    def warning(self, text: str) -> None:
        self.diagnostic(text)

    def finished(self, outcome: Outcome) -> None:
        if not outcome.passed and not outcome.diagnostic:
            how = f"exited with status {outcome.status}" if outcome.kind == "exit" else outcome.kind
            self.diagnostic(f"{outcome.job.program}: {how}\n")


def standard_input() -> int:
    """A descriptor for the guest's input. Reading the terminal would stop a background job."""
    try:
        if sys.stdin and (not os.isatty(0) or os.tcgetpgrp(0) == os.getpgrp()):
            return 0
    except OSError:
        pass
    return os.open(os.devnull, os.O_RDONLY)
