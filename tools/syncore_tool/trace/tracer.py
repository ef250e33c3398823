"""The options that ask for a trace, and the listener that writes it.

    tracer = Tracer(options)
    Session(image, tracer.hardware(hardware), tracer).run([tracer.job(job)])

The image must be of a flavour that can trace, if `wants_trace(options)`."""
from __future__ import annotations

import argparse
import mmap
import os

from ..console import Console
from ..marks import Mark
from ..options import whole_number
from ..plan import Job
from ..qemu import MEMORY_MEGABYTES, Hardware, Machine
from ..session import Outcome
from ..symbols import Symbolizer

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


class Tracer(Console):
    """A console that also writes the trace of its one job, if the options ask for one."""

    def __init__(self, options: argparse.Namespace) -> None:
        super().__init__()
        self.options = options
        self.machine: Machine | None = None
        self.announced: tuple[Mark, Symbolizer] | None = None

    def hardware(self, hardware: Hardware) -> Hardware:
        more = MEMORY_AS_FILE if wants_trace(self.options) else ()
        return hardware._replace(qemu_arguments=[*hardware.qemu_arguments, *more])

    def job(self, job: Job) -> Job:
        events = self.options.trace_events if wants_trace(self.options) else None
        return job._replace(keys={**job.keys, "trace": events})

    def started(self, machine: Machine) -> None:
        self.machine = machine

    def mark(self, mark: Mark, symbols: Symbolizer) -> None:
        if mark["mark"] == "trace":
            self.announced = mark, symbols

    def finished(self, outcome: Outcome) -> None:
        super().finished(outcome)
        if wants_trace(self.options):
            self.write(outcome)

    def write(self, outcome: Outcome) -> None:
        from . import chrome, history, page, recording, stats  # an untraced run starts sooner
        if not self.machine or not self.announced:
            self.diagnostic("syncore: there is no trace, as the program never started\n")
            return
        self.machine.kill()  # it may have hung, and still be writing
        self.machine.process.wait()
        with open(self.machine.folder / MEMORY_FILE, "rb") as file:
            with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as memory:
                recorded = recording.Reader(memory, *self.announced).read()
        story = history.History(recorded if outcome.passed else recording.up_to_failure(recorded))
        if recorded.dropped:
            self.diagnostic(f"syncore: the trace has the last {len(recorded.events)} events; "
                            f"{recorded.dropped} before them were dropped (see --trace-events)\n")
        if self.options.stats:
            self.diagnostic(stats.table_text(stats.measure(story)))
        if self.options.trace:
            with open(self.options.trace, "w", encoding="utf-8") as text:
                chrome.write_chrome(story, outcome.job.program, outcome.kind, text)
        if self.options.html:
            with open(self.options.html, "w", encoding="utf-8") as text:
                page.write_page(story, outcome, text)
