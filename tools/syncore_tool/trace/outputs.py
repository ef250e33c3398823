"""From the machine's memory to the files and the table that the options ask for."""
from __future__ import annotations

import argparse
import functools
import mmap
from pathlib import Path
from typing import Callable

from ..machine.marks import Mark
from ..machine.session import Outcome
from ..machine.symbols import Location, Symbolizer
from .about import About, Heard
from .accesses import BLAMED_LINE, OWN_LINE, with_accesses
from .chrome import write_chrome
from .clauses import clauses_of, line_of
from .history import History
from .page import PageData, write_page
from .recording import Kind, Reader, Recording
from .stats import measure, table_text


def up_to_failure(recording: Recording) -> Recording:
    """Leaves out the killing of the threads after the last failure, which would hide the scene."""
    failures = [index for index, event in enumerate(recording.events) if event.kind == Kind.FAIL]
    return recording._replace(events=recording.events[:failures[-1] + 1]) if failures else recording


def line_weights(recording: Recording, report: str, about: About
                 ) -> Callable[[Location | None], int]:
    """Of a backtrace, only the line that failed counts as blamed."""
    failing = {line_of(event.site) for event in recording.events[-1:] if event.site}
    blamed = {clause.line for clause in clauses_of(report, recording.threads)
              if not clause.is_frame or clause.line in failing}

    @functools.cache
    def weight(site: Location | None) -> int:
        if site and line_of(site) in blamed:
            return BLAMED_LINE
        return OWN_LINE if site and about.is_own(site.path) else 0
    return weight


def read(memory_file: Path, mark: Mark, symbols: Symbolizer, outcome: Outcome, heard: Heard,
         about: About | None) -> tuple[Recording, PageData | None]:
    """There is a page only if there is an `about`. Only the page has the plain accesses."""
    with open(memory_file, "rb") as file:
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as memory:
            reader = Reader(memory, mark, symbols, heard.introductions)
            shown = whole = reader.read()
            if not outcome.passed:
                shown = up_to_failure(whole)
            if about and heard.accesses:
                shown = with_accesses(shown, reader, heard.accesses,
                                      line_weights(shown, outcome.diagnostic, about))
    return whole, PageData(History(shown), outcome, about, heard.printed) if about else None


def write_all(recording: Recording, page: PageData | None, outcome: Outcome,
              options: argparse.Namespace, tell: Callable[[str], None]) -> None:
    if recording.dropped:
        tell(f"syncore: the trace has the last {len(recording.events)} events; "
             f"{recording.dropped} before them were dropped (see --trace-events)\n")
    if not outcome.passed:
        recording = up_to_failure(recording)
    if options.stats:
        tell(table_text(measure(History(recording))))
    if options.trace:
        with open(options.trace, "w", encoding="utf-8") as file:
            write_chrome(History(recording), outcome.job.program, outcome.kind, file)
    if page:
        with open(options.html, "w", encoding="utf-8") as file:
            write_page(page, file)
