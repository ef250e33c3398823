"""Tells the program's frames from those of the machinery under it."""
from __future__ import annotations

import os
from typing import Iterator

import gdb

from .kernel import SYSTEM, USER_BASE

# What lies between a program and a primitive, or only watches them.
PLUMBING = ("kern/syscall/", "kern/trap/", "kern/hooks/", "kern/debug/", "kern/explore/",
            "libs/calls", "libs/explore/", "user/libs/")


def outwards(frame: gdb.Frame | None) -> Iterator[gdb.Frame]:
    while frame and frame.pc():
        yield frame
        frame = frame.older()


def file_of(frame: gdb.Frame) -> str:
    """Ours are relative to the top of the tree. "" if it has no source."""
    table = frame.find_sal().symtab
    return os.path.normpath(table.filename) if table else ""


def is_program_file(name: str) -> bool:
    return bool(name) and not name.startswith(SYSTEM)


def is_program(frame: gdb.Frame) -> bool:
    return is_program_file(file_of(frame))


def is_plumbing(frame: gdb.Frame) -> bool:
    return not file_of(frame) or file_of(frame).startswith(PLUMBING)


def is_user(frame: gdb.Frame) -> bool:
    return frame.pc() >= USER_BASE


def program_frame() -> gdb.Frame | None:
    """The innermost one, in the selected thread."""
    return next((frame for frame in outwards(gdb.newest_frame()) if is_program(frame)), None)


def place_of(frame: gdb.Frame) -> str:
    return f"{frame.name()} ({os.path.basename(file_of(frame))}:{frame.find_sal().line})"


def show_program_frame() -> None:
    """Selects it, so that `print` and `list` mean the program, and prints its line."""
    frame = program_frame()
    if frame:
        frame.select()
    gdb.execute("frame")
