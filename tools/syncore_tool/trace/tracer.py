"""The options that ask for a trace, and running a job so as to write what they ask for."""
from __future__ import annotations

import argparse
import os

from ..machine.memory import MemoryReader
from ..machine.plan import Job
from ..machine.session import Outcome, Session
from ..options import whole_number

DEFAULT_EVENTS = 250_000
MAX_EVENTS = 1_000_000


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


def run_traced(session: Session, job: Job, options: argparse.Namespace) -> Outcome:
    """Runs the job, with a trace if the options want one. The flavour must then not be plain."""
    if wants_trace(options):
        Tracer(session, options)
        job = job._replace(keys={**job.keys, "trace": options.trace_events})
    return session.run([job])[0]


class Tracer(MemoryReader):
    """Writes the trace when the job is over."""

    def __init__(self, session: Session, options: argparse.Namespace) -> None:
        super().__init__(session, "trace")
        self.options = options

    def finished(self, outcome: Outcome) -> None:
        super().finished(outcome)
        if not self.announced:
            self.warning("syncore: there is no trace, as the program never started\n")
            return
        from . import outputs  # only now, so that an untraced run starts sooner
        recording = outputs.read_recording(self.memory(), *self.announced)
        outputs.write_all(recording, outcome, self.options, self.warning)
