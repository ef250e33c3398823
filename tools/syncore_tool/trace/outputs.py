"""From the machine's memory to the files and the table that the options ask for."""
from __future__ import annotations

import argparse
import mmap
from pathlib import Path
from typing import Callable

from ..machine.marks import Mark
from ..machine.session import Outcome
from ..machine.symbols import Symbolizer
from .chrome import write_chrome
from .history import History
from .page import write_page
from .recording import Kind, Reader, Recording
from .stats import measure, table_text


def read_recording(memory_file: Path, mark: Mark, symbols: Symbolizer) -> Recording:
    with open(memory_file, "rb") as file:
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as memory:
            return Reader(memory, mark, symbols).read()


def up_to_failure(recording: Recording) -> Recording:
    """Leaves out the killing of the threads after the last failure, which would hide the scene."""
    failures = [index for index, event in enumerate(recording.events) if event.kind == Kind.FAIL]
    return recording._replace(events=recording.events[:failures[-1] + 1]) if failures else recording


def write_all(recording: Recording, outcome: Outcome, options: argparse.Namespace,
              tell: Callable[[str], None]) -> None:
    history = History(recording if outcome.passed else up_to_failure(recording))
    if recording.dropped:
        tell(f"syncore: the trace has the last {len(recording.events)} events; "
             f"{recording.dropped} before them were dropped (see --trace-events)\n")
    if options.stats:
        tell(table_text(measure(history)))
    if options.trace:
        with open(options.trace, "w", encoding="utf-8") as file:
            write_chrome(history, outcome.job.program, outcome.kind, file)
    if options.html:
        with open(options.html, "w", encoding="utf-8") as file:
            write_page(history, outcome, file)
