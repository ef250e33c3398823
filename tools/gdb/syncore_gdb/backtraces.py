"""Tidies backtraces: GDB would call a trap a signal handler, and show a thread's caller as 0."""
from __future__ import annotations

from typing import Iterator

import gdb
from gdb.FrameDecorator import FrameDecorator

from .kernel import pointer_to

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


class Tidy:
    name = "syncore"
    priority = 100
    enabled = True

    def filter(self, frames: Iterator[FrameDecorator]) -> Iterator[FrameDecorator]:
        for decorated in frames:
            frame = decorated.inferior_frame()
            if frame.pc() == 0 and frame.newer():
                return
            yield Trap(frame) if frame.type() == gdb.SIGTRAMP_FRAME else decorated


def install() -> None:
    gdb.frame_filters[Tidy.name] = Tidy()
