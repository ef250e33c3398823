"""Reading the machine's memory when a job is over, however it ended."""
from __future__ import annotations

from pathlib import Path

from .marks import Mark
from .qemu import MEMORY_MEGABYTES, Machine
from .session import Listener, Outcome, Session
from .symbols import Symbolizer

MEMORY_FILE = "memory"
MEMORY_AS_FILE = ("-object", f"memory-backend-file,id=ram,size={MEMORY_MEGABYTES}M,"
                  f"mem-path={MEMORY_FILE},share=on", "-machine", "memory-backend=ram")


class MemoryReader(Listener):
    """Puts itself in front of the session's listener, and passes everything on. The kernel says in
    a mark named `subject` where to look; the last of those is kept in `announced`."""

    def __init__(self, session: Session, subject: str) -> None:
        self.inner, self.subject = session.listener, subject
        self.machine: Machine | None = None
        self.announced: tuple[Mark, Symbolizer] | None = None
        session.listener = self
        if not isinstance(self.inner, MemoryReader):
            arguments = [*session.hardware.qemu_arguments, *MEMORY_AS_FILE]
            session.hardware = session.hardware._replace(qemu_arguments=arguments)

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
        if mark["mark"] == self.subject:
            self.announced = mark, symbols
        self.inner.mark(mark, symbols)

    def finished(self, outcome: Outcome) -> None:
        self.inner.finished(outcome)

    def memory(self) -> Path:
        """Stops the machine, which may have hung and still be writing."""
        assert self.machine
        self.machine.kill()
        self.machine.process.wait()
        return self.machine.folder / MEMORY_FILE
