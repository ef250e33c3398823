"""The options that ask for a trace, and running a job so as to write what they ask for."""
from __future__ import annotations

import argparse
import os

from ..machine.marks import Mark
from ..machine.memory import MemoryReader
from ..machine.plan import Job
from ..machine.session import Outcome, Session
from ..machine.symbols import Symbolizer
from ..options import whole_number
from .about import About, Heard

DEFAULT_EVENTS = 250_000
MAX_EVENTS = 1_000_000
ACCESSES_KEPT = 50_000


def output_file(word: str) -> str:
    """Refuses now what could only fail, or do harm, after the run."""
    folder = os.path.dirname(word) or "."
    if not word or os.path.isdir(word):
        raise argparse.ArgumentTypeError(f"'{word}' is not the name of a file")
    if not os.path.isdir(folder):
        raise argparse.ArgumentTypeError(f"there is no folder {folder}")
    if word.lower().endswith((".c", ".h")):
        raise argparse.ArgumentTypeError(f"{word} is a source file: name a file to write to")
    return word


def add_trace_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("traces")
    group.add_argument("--html", type=output_file, metavar="FILE",
                       help="write a page that draws the run and steps through it")
    group.add_argument("--trace", type=output_file, metavar="FILE",
                       help="write Chrome's trace-event JSON, for Perfetto")
    group.add_argument("--stats", action="store_true",
                       help="print each object's waits and hold times, on standard error")
    group.add_argument("--trace-events", type=whole_number(1, MAX_EVENTS), default=DEFAULT_EVENTS,
                       metavar="N", help=f"keep the last N events (default {DEFAULT_EVENTS})")


def wants_trace(options: argparse.Namespace) -> bool:
    return bool(options.html or options.trace or options.stats)


def run_traced(session: Session, job: Job, options: argparse.Namespace, about: About) -> Outcome:
    """Runs the job, with a trace if the options want one. The flavour must then not be plain."""
    if wants_trace(options):
        Tracer(session, options, about)
        job = job._replace(keys={**job.keys, "trace": options.trace_events,
                                 "accesses": ACCESSES_KEPT if options.html else None})
    return session.run([job])[0]


class Tracer(MemoryReader):
    """Gathers what the trace's ring lacks, and writes the trace when the job is over."""

    def __init__(self, session: Session, options: argparse.Namespace, about: About) -> None:
        super().__init__(session, "trace")
        self.options, self.about, self.heard = options, about, Heard()
        self.events = 0
        self.is_narrating = False

    def mark(self, mark: Mark, symbols: Symbolizer) -> None:
        name = mark["mark"]
        if name == "accesses":
            self.heard.accesses = mark
        elif name == "introduction":
            self.heard.introductions.append(mark)
        elif name == "printing":
            self.events = mark["events"]
        elif name in ("act", "act_end"):
            self.is_narrating = name == "act"
        super().mark(mark, symbols)

    def output(self, data: bytes) -> None:
        if not self.is_narrating:
            self.heard.printed.setdefault(self.events, bytearray()).extend(data)
        super().output(data)

    def finished(self, outcome: Outcome) -> None:
        super().finished(outcome)
        if not self.announced:
            self.warning("syncore: there is no trace, as the program never started\n")
            return
        from . import outputs  # only now, so that an untraced run starts sooner
        recording, page = outputs.read(self.memory(), *self.announced, outcome, self.heard,
                                       self.about if self.options.html else None)
        outputs.write_all(recording, page, outcome, self.options, self.warning)
