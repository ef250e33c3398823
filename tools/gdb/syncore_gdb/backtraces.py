"""Tidies backtraces: GDB would call a trap a signal handler, show a thread's caller as 0, and give
no line for a trap or for the stub of a system call."""
from __future__ import annotations

import re
import subprocess
from typing import Iterator, Sequence

import gdb
from gdb.FrameDecorator import FrameDecorator

from .kernel import USER_BASE, pointer_to

SYSCALL_VECTOR = 0x80
FIRST_INTERRUPT = 32


class Trap(FrameDecorator):
    def function(self) -> str:
        frame = self.inferior_frame()
        if not frame.newer():  # the trap_frame is not complete
            return "<trap>"
        vector = int(pointer_to("trap_frame", int(frame.read_register("ebp")))["vector"])
        if vector == SYSCALL_VECTOR:
            return "<system call>"
        return "<fault>" if vector < FIRST_INTERRUPT else "<interrupt>"

    def line(self) -> int | None:
        return self.inferior_frame().find_sal().line


class Stub(FrameDecorator):
    """GDB's copy of the program has no lines for these: debugger/symbol_files.py says why."""

    def __init__(self, decorated: FrameDecorator, addr2line: Sequence[str]) -> None:
        super().__init__(decorated)
        frame = decorated.inferior_frame()
        pc = frame.pc() - 1 if frame.newer() else frame.pc()  # in the call, not after it
        said = subprocess.run([*addr2line, hex(pc)], capture_output=True, text=True,
                              errors="replace").stdout
        self.place = re.match(r".*?/((?:user/)?libs/(?:calls/)?[\w.]+):(\d+)", said)

    def filename(self) -> str | None:
        return self.place[1] if self.place else None

    def line(self) -> int | None:
        return int(self.place[2]) if self.place else None


class Tidy:
    name = "syncore"
    priority = 100
    enabled = True

    def __init__(self, addr2line: Sequence[str]) -> None:
        self.addr2line = addr2line

    def filter(self, frames: Iterator[FrameDecorator]) -> Iterator[FrameDecorator]:
        for decorated in frames:
            frame = decorated.inferior_frame()
            if frame.pc() == 0 and frame.newer():
                return
            if frame.type() == gdb.SIGTRAMP_FRAME:
                yield Trap(frame)
            elif self.addr2line and frame.pc() >= USER_BASE and not frame.find_sal().symtab:
                yield Stub(decorated, self.addr2line)
            else:
                yield decorated


def install(addr2line: Sequence[str]) -> None:
    gdb.frame_filters[Tidy.name] = Tidy(addr2line)
