"""The options that ask for a trace, and running a job so as to write what they ask for."""
from __future__ import annotations

import argparse
import os

from ..machine.marks import Mark
from ..machine.plan import Job
from ..machine.qemu import MEMORY_MEGABYTES, Machine
from ..machine.session import Listener, Outcome, Session
from ..machine.symbols import Symbolizer
from ..options import whole_number

DEFAULT_EVENTS = 250_000
MAX_EVENTS = 1_000_000
MEMORY_FILE = "memory"
MEMORY_AS_FILE = ("-object", f"memory-backend-file,id=ram,size={MEMORY_MEGABYTES}M,"
                  f"mem-path={MEMORY_FILE},share=on", "-machine", "memory-backend=ram")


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
        arguments = [*session.hardware.qemu_arguments, *MEMORY_AS_FILE]
        session.hardware = session.hardware._replace(qemu_arguments=arguments)
        session.listener = Tracer(options, session.listener)
        job = job._replace(keys={**job.keys, "trace": options.trace_events})
    return session.run([job])[0]


class Tracer(Listener):
    """Passes everything on to `inner`, and writes the trace when the job is over."""

    def __init__(self, options: argparse.Namespace, inner: Listener) -> None:
        self.options, self.inner = options, inner
        self.machine: Machine | None = None
        self.announced: tuple[Mark, Symbolizer] | None = None

    def started(self, machine: Machine) -> None:
        self.machine = machine
        self.inner.started(machine)

    def output(self, data: bytes) -> None:
        self.inner.output(data)

    def silent(self) -> None:
        self.inner.silent()

    def diagnostic(self, text: str) -> None:
        self.inner.diagnostic(text)

    def warning(self, text: str) -> None:
        self.inner.warning(text)

    def mark(self, mark: Mark, symbols: Symbolizer) -> None:
        if mark["mark"] == "trace":
            self.announced = mark, symbols
        self.inner.mark(mark, symbols)

    def finished(self, outcome: Outcome) -> None:
        self.inner.finished(outcome)
        if not self.machine or not self.announced:
            self.warning("syncore: there is no trace, as the program never started\n")
            return
        from . import outputs  # only now, so that an untraced run starts sooner
        self.machine.kill()  # it may have hung, and still be writing
        self.machine.process.wait()
        recording = outputs.read_recording(self.machine.folder / MEMORY_FILE, *self.announced)
        outputs.write_all(recording, outcome, self.options, self.warning)
