"""syncore's extension to GDB. The script that `syncore debug` writes calls `attach`."""
from __future__ import annotations

import os

from . import backtraces, breakpoints, commands, handoff, printers, replay, stepping, stops
from .kernel import quietly

SETTINGS = (
    "osabi none", "confirm off", "pagination off", "print thread-events off",
    "print inferior-events off", "breakpoint pending off",
)


def quoted(path: str) -> str:
    return '"' + path.replace("\\", "\\\\").replace('"', '\\"') + '"'


def connect(socket: str) -> None:
    """Without the line of the scheduler at which the machine is waiting."""
    can_hide = "suppress" in quietly("complete set suppress-cli")  # from GDB 12 on
    hidden = "with suppress-cli-notifications -- " if can_hide else ""
    quietly(f"{hidden}target extended-remote {socket}")


def attach(folder: str, program: str) -> None:
    """`folder` holds kernel.elf, the server's socket, and program.elf for a user program."""
    for setting in SETTINGS:
        quietly(f"set {setting}")
    quietly(f"file {quoted(os.path.join(folder, 'kernel.elf'))}")
    if os.path.exists(os.path.join(folder, "program.elf")):
        quietly(f"add-symbol-file {quoted(os.path.join(folder, 'program.elf'))} -o 0")
    connect(os.path.join(folder, "socket"))
    quietly("set scheduler-locking step")  # to our server: "let the others run, but unseen"
    for module in (backtraces, breakpoints, commands, handoff, printers, replay, stepping):
        module.install()
    stops.install(program)
