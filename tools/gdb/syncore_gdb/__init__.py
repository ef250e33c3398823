"""syncore's extension to GDB. The script that `syncore debug` writes calls `attach`."""
from __future__ import annotations

import os
from typing import Sequence

from . import backtraces, breakpoints, commands, handoff, printers, replay, stepping, stops
from .kernel import quietly, stop_unseen

SETTINGS = (
    "osabi none", "confirm off", "pagination off", "print thread-events off",
    "print inferior-events off", "breakpoint pending off", "print null-stop on",
)


def quoted(path: str) -> str:
    return '"' + path.replace("\\", "\\\\").replace('"', '\\"') + '"'


def attach(folder: str, program: str, addr2line: Sequence[str] = ()) -> None:
    """`folder` holds kernel.elf, the server's socket, and program.elf for a user program.
    `addr2line` is the command that gives the line of an address in such a program."""
    for setting in SETTINGS:
        quietly(f"set {setting}")
    quietly(f"file {quoted(os.path.join(folder, 'kernel.elf'))}")
    if os.path.exists(os.path.join(folder, "program.elf")):
        quietly(f"add-symbol-file {quoted(os.path.join(folder, 'program.elf'))} -o 0")
    stop_unseen(f"target extended-remote {os.path.join(folder, 'socket')}")
    quietly("set scheduler-locking step")  # to our server: "let the others run, but unseen"
    backtraces.install(addr2line)
    for module in (breakpoints, commands, handoff, printers, replay, stepping):
        module.install()
    stops.install(program)
