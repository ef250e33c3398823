"""Tidies backtraces: GDB would call a trap a signal handler, and show a thread's caller as 0."""
from __future__ import annotations

from typing import Iterator

import gdb
from gdb.FrameDecorator import FrameDecorator

SYSCALL_VECTOR = 0x80
FIRST_INTERRUPT = 32


class Trap(FrameDecorator):
    def function(self) -> str:
        callee = self.inferior_frame().newer()
        try:
            vector = int(callee.read_var("frame")["vector"]) if callee else None
        except (ValueError, gdb.error):
            vector = None
        if vector is None:
            return "<trap>"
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
