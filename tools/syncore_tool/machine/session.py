"""Runs jobs in QEMU and says how each one ended.

    outcomes = Session(image, Hardware(cpus=4), listener).run([Job("philosophers")])

Sessions share nothing, so each may have its own thread.
"""
from __future__ import annotations

import os
import select
import signal
import threading
import time
from typing import Sequence

from ..build.builder import Image
from ..errors import ToolError
from ..host.requirements import require_qemu
from .hangs import Silence
from .marks import Event, Mark, MarkParser
from .plan import Job, encode_plan
from .qemu import Hardware, Machine
from .symbols import SYMBOLIC_MARKS, Symbolizer

KEPT_BYTES = 1 << 16  # of a job's output (the end) and of its diagnostic (the start)
BOOT_SECONDS = 60
POLL_SECONDS = 0.2
KILLED_BY_THE_HOST = (signal.SIGKILL, signal.SIGTERM, signal.SIGXCPU, signal.SIGXFSZ)
BY_THE_WALL = "of real time"
END_OF_INPUT = b"\x04"


class Outcome:
    """How a job ended. `kind` is "none" if it passed, one of the kernel's kinds of failure, or one
    of the host's: "timeout", "crash" (a reset or a halt), "flood" or "stopped"."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.kind = ""
        self.status = 0
        self.cut_short = False  # by the host, for a reason that says nothing of the program
        self.output = b""
        self.output_bytes = 0
        self.diagnostic = ""
        self.wording = ""  # the diagnostic without its backtrace and source lines
        self.warnings: list[str] = []
        self.marks: list[Mark] = []  # those that this module has no use for, such as `search`
        self.seconds = 0.0  # on the wall clock
        self.guest_ms = 0  # on the guest's clock, if the kernel saw the job end

    @property
    def passed(self) -> bool:
        return self.kind == "none"


def last_mark(outcome: Outcome, name: str) -> Mark:
    return next((mark for mark in reversed(outcome.marks) if mark["mark"] == name), {})


class Listener:
    """Hears of a session as it happens. Override what you need."""

    def started(self, machine: Machine) -> None:
        """QEMU has been started; this happens again after each panic."""

    def output(self, data: bytes) -> None:
        """The program, or the kernel, printed this."""

    def diagnostic(self, text: str) -> None:
        """A piece of the report of a failure."""

    def warning(self, text: str) -> None:
        """A whole warning, which is no failure."""

    def mark(self, mark: Mark, symbols: Symbolizer) -> None:
        """Any mark but those that stand for text."""

    def silent(self) -> None:
        """Nothing has come from the machine for a moment."""

    def finished(self, outcome: Outcome) -> None:
        """A job is over."""


class Session:
    """`input_from` is a descriptor whose bytes go to the guest once it first reads."""

    def __init__(self, image: Image, hardware: Hardware = Hardware(),
                 listener: Listener | None = None, input_from: int | None = None) -> None:
        self.image = image
        self.hardware = hardware
        self.listener = listener or Listener()
        self.input_from = input_from
        self.stopped = False

    def stop(self) -> None:
        """Makes `run` return soon, without the jobs not yet begun. Any thread may call this."""
        self.stopped = True

    def run_for(self, jobs: Sequence[Job], seconds: float) -> list[Outcome]:
        """Stops after so long by the wall clock, which may be infinite."""
        alarm = threading.Timer(min(max(seconds, 0), threading.TIMEOUT_MAX), self.stop)
        alarm.start()
        try:
            return self.run(jobs)
        finally:
            alarm.cancel()

    def run(self, jobs: Sequence[Job]) -> list[Outcome]:
        """Boots as often as it takes: a panic or a hang costs only the job that caused it."""
        outcomes: list[Outcome] = []
        while len(outcomes) < len(jobs) and not self.stopped:
            left = jobs[len(outcomes):]
            with Machine(self.image, encode_plan(left, self.image), self.hardware) as machine:
                with Symbolizer(machine.image) as symbols:
                    self.listener.started(machine)
                    outcomes += Boot(self, machine, symbols, left).follow()
        return outcomes


class Boot:
    """Follows one machine from power-on until it can run no more jobs."""

    def __init__(self, session: Session, machine: Machine, symbols: Symbolizer,
                 jobs: Sequence[Job]) -> None:
        self.session = session
        self.listener = session.listener
        self.machine = machine
        self.symbols = symbols
        self.jobs = jobs
        self.outcomes: list[Outcome] = []
        self.current = Outcome(jobs[0])
        self.since = self.heard = time.monotonic()
        self.silence = Silence(machine.monitor, symbols, session.hardware.shift)
        self.ready = self.reading = self.running = self.over = False
        self.in_failure = self.in_warning = False
        self.guest_ms = 0  # when the last job ended

    def follow(self) -> list[Outcome]:
        parser = MarkParser()
        while not self.over:
            hungry = self.reading and not self.machine.unsent
            source = self.session.input_from if hungry else None
            data = self.machine.read(POLL_SECONDS, source)
            if data is None:
                self.machine_ended()
                break
            self.watch_silence(data)
            for event in parser.feed(data):
                if not self.over:
                    self.handle(event)
            if source is not None:
                self.forward_input(source)
            if not self.over:
                self.check_progress()
        return self.outcomes

    def watch_silence(self, data: bytes) -> None:
        if data:
            self.heard = time.monotonic()
            self.silence.broken()
        elif time.monotonic() - self.heard >= POLL_SECONDS:
            self.silence.continues()
            self.listener.silent()

    def forward_input(self, source: int) -> None:
        if select.select([source], [], [], 0)[0]:
            try:
                data = os.read(source, 4096)
            except OSError:
                data = b""
            self.machine.send(data or END_OF_INPUT)
            if not data:
                self.session.input_from = None

    def handle(self, event: Event) -> None:
        if isinstance(event, bytes):
            self.text(event)
            if self.in_failure:
                wording = self.current.wording + event.decode(errors="replace")
                self.current.wording = wording[:KEPT_BYTES]
        elif event["mark"] in SYMBOLIC_MARKS:
            self.text(os.fsencode(self.symbols.expand(event)))
        else:
            self.listener.mark(event, self.symbols)
            self.mark(event)

    def text(self, data: bytes) -> None:
        self.current.output_bytes += len(data)
        if self.in_failure:
            self.report(data.decode(errors="surrogateescape"))
        elif self.in_warning:
            self.current.warnings[-1] += data.decode(errors="surrogateescape")
        else:
            self.current.output = (self.current.output + data)[-KEPT_BYTES:]
            self.listener.output(data)
        allowed = self.current.job.output_bytes
        if self.current.output_bytes > allowed:
            self.give_up("flood", f"flood: it printed more than {allowed} bytes\n")

    def report(self, text: str) -> None:
        self.current.diagnostic = (self.current.diagnostic + text)[:KEPT_BYTES]
        self.listener.diagnostic(text)

    def mark(self, mark: Mark) -> None:
        name = mark["mark"]
        if name == "ready":
            self.ready = True
        elif name == "reading":
            self.reading = True
        elif name == "begin":
            self.running, self.since = True, time.monotonic()
        elif name in ("failure", "failure_end"):
            self.in_failure = name == "failure"
            self.current.kind = mark.get("kind", self.current.kind)
        elif name == "warning":
            self.in_warning = True
            self.current.warnings.append("")
        elif name == "warning_end" and self.in_warning:
            self.in_warning = False
            self.listener.warning(self.current.warnings[-1])
        elif name == "end":
            self.current.guest_ms, self.guest_ms = mark["ms"] - self.guest_ms, mark["ms"]
            self.finish(mark["kind"], mark["status"])
        elif name == "off":
            self.give_up(self.current.kind or "crash",
                         "" if self.current.kind else "the kernel powered off too early\n")
        else:
            self.current.marks.append(mark)

    def finish(self, kind: str, status: int) -> None:
        done, now = self.current, time.monotonic()
        done.kind, done.status, done.seconds = kind, status, now - self.since
        self.outcomes.append(done)
        self.listener.finished(done)
        self.running = self.in_failure = self.in_warning = False
        self.since = now
        if len(self.outcomes) == len(self.jobs):
            self.over = True
        else:
            self.current = Outcome(self.jobs[len(self.outcomes)])

    def give_up(self, kind: str, reason: str, cut_short: bool = False) -> None:
        """Ends this boot. A job not yet begun is blamed only if no other ran before it."""
        if self.running or not self.outcomes:
            self.current.cut_short = cut_short
            self.report(reason)
            self.finish(kind, 1)
        self.over = True

    def check_progress(self) -> None:
        halted = self.silence.halted_for_good(self.ready)
        late = self.lateness()
        if self.session.stopped:
            self.give_up("stopped", "", cut_short=True)
        elif halted:
            self.give_up("crash", halted)
        elif late:
            whereabouts = self.silence.whereabouts(self.current.job.program)
            self.give_up("timeout", f"time-out: {late}\n{whereabouts}", late.endswith(BY_THE_WALL))

    def lateness(self) -> str:
        """Which limit the job has passed without the kernel's ending it, or ""."""
        job = self.current.job
        limit_ms = int(str(job.keys.get("limit_ms") or 0))
        if self.running and limit_ms and self.silence.outlasts(limit_ms):
            return f"still running after {limit_ms / 1000:g} s, and the kernel does not respond"
        if self.running and job.busy_ms and self.silence.busy_ms() > job.busy_ms:
            return f"still computing after {job.busy_ms / 1000:g} s"
        limit = job.wall_seconds if self.running else BOOT_SECONDS
        if job.wall_seconds is None or limit is None or time.monotonic() - self.since < limit:
            return ""
        return f"still {'running' if self.running else 'booting'} after {limit:g} s {BY_THE_WALL}"

    def machine_ended(self) -> None:
        status = self.machine.process.returncode
        complaints = self.machine.complaints.decode(errors="replace").strip()
        if not self.ready:
            require_qemu()
        if status == 0:
            self.give_up("crash", "triple fault: the CPU faulted while it was handling a double "
                                  "fault, and the machine reset\n")
        elif status > 0 and complaints and not self.ready and not self.current.kind:
            raise ToolError(f"QEMU would not start:\n{complaints}")
        else:
            self.give_up(self.current.kind or "crash",
                         f"QEMU ended unexpectedly, with status {status}\n{complaints}",
                         cut_short=not self.current.kind and -status in KILLED_BY_THE_HOST)
