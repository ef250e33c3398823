"""Connects this process's terminal, or its pipes, to a machine that boots from a disk."""
from __future__ import annotations

import contextlib
import os
import select
import sys
import tempfile
import termios
import time
from pathlib import Path
from typing import Iterator

from ..build.image import Parts, disk_bytes
from ..errors import FAILED, PASSED, ToolError
from .console import Console, standard_input
from .marks import Event, MarkParser
from .qemu import Hardware, Machine
from .session import BOOT_SECONDS, END_OF_INPUT, POLL_SECONDS
from .symbols import SYMBOLIC_MARKS, Symbolizer

QUIT_KEYS = (b"\x01x", b"\x01X")
HOW_TO_QUIT = "To quit, type `exit`; or press Ctrl-A and then x, even if the machine hangs."
PLAIN_TEXT_AND_CURSOR = b"\033[0m\033[?25h"


@contextlib.contextmanager
def raw_input_from(descriptor: int) -> Iterator[None]:
    """Each key arrives at once, unechoed, and none sends a signal. Output is left as it is."""
    saved = termios.tcgetattr(descriptor)
    raw = termios.tcgetattr(descriptor)
    raw[0] &= ~termios.IXON
    raw[3] &= ~(termios.ICANON | termios.ECHO | termios.ISIG | termios.IEXTEN)
    raw[6][termios.VMIN], raw[6][termios.VTIME] = 1, 0
    try:
        termios.tcsetattr(descriptor, termios.TCSANOW, raw)
        yield
    finally:
        with contextlib.suppress(termios.error):  # the terminal has gone
            termios.tcsetattr(descriptor, termios.TCSANOW, saved)


@contextlib.contextmanager
def colours_restored() -> Iterator[None]:
    try:
        yield
    finally:
        with contextlib.suppress(OSError):
            os.write(sys.stdout.fileno(), PLAIN_TEXT_AND_CURSOR)


class Relay:
    """Carries bytes both ways until the machine powers off or the user quits."""

    def __init__(self, machine: Machine, symbols: Symbolizer, source: int) -> None:
        self.machine = machine
        self.symbols = symbols
        self.console = Console()
        self.source: int | None = source  # None after its end
        self.interactive = os.isatty(source)
        self.held = b""  # input that waits for the `ready` mark
        self.last_key = b""
        self.ready = self.over = self.failed = False

    def run(self) -> int:
        parser, started = MarkParser(), time.monotonic()
        while not self.over:
            # A pipe can wait for the guest, but the keys that quit must always be heard.
            listening = self.interactive or self.ready and not self.machine.unsent
            data = self.machine.read(POLL_SECONDS, self.source if listening else None)
            if data is None:
                return self.machine_ended()
            for event in parser.feed(data):
                self.handle(event)
            if listening:
                self.take_input()
            if self.ready:
                self.machine.send(self.held)
                self.held = b""
            elif not self.interactive and time.monotonic() - started > BOOT_SECONDS:
                self.console.diagnostic(f"syncore: still booting after {BOOT_SECONDS} s\n")
                return FAILED
        return FAILED if self.failed else PASSED

    def take_input(self) -> None:
        if self.source is None or not select.select([self.source], [], [], 0)[0]:
            return
        try:
            data = os.read(self.source, 4096)
        except OSError:
            data = b""
        if self.interactive and (not data or any(k in self.last_key + data for k in QUIT_KEYS)):
            self.console.diagnostic("syncore: quit\n")
            self.over = True
        if not data:
            self.source = None
        self.held += data or END_OF_INPUT
        self.last_key = data[-1:]

    def handle(self, event: Event) -> None:
        if isinstance(event, bytes):
            self.console.output(event)
        elif event["mark"] in SYMBOLIC_MARKS:
            self.console.output(os.fsencode(self.symbols.expand(event)))
        elif event["mark"] == "ready":
            self.ready = True
        elif event["mark"] in ("failure", "end"):  # the shell's own `end` is the last of these
            self.failed = event["kind"] != "none"
        elif event["mark"] == "off":
            self.over = True

    def machine_ended(self) -> int:
        status = self.machine.process.returncode
        complaints = self.machine.complaints.decode(errors="replace").strip()
        if status == 1 and complaints and not self.ready:
            raise ToolError(f"QEMU would not start:\n{complaints}")
        how = "was reset or closed" if status == 0 else f"stopped, with QEMU's status {status}"
        self.console.diagnostic(f"syncore: the machine {how}\n{complaints}".rstrip() + "\n")
        return FAILED


def boot_in_terminal(parts: Parts, hardware: Hardware) -> int:
    """Returns the exit status: PASSED unless the kernel or the shell itself failed."""
    source, words = standard_input(), ["host"]
    with contextlib.ExitStack() as stack:
        if sys.stdout.isatty():
            words.append("tty-out")
            stack.enter_context(colours_restored())
        if os.isatty(source):
            words.append("tty-in")
            stack.enter_context(raw_input_from(source))
            print(HOW_TO_QUIT)
        with tempfile.TemporaryDirectory(None, "syncore-") as folder:
            disk = Path(folder, "disk.img")
            disk.write_bytes(disk_bytes(parts, words))
            machine = stack.enter_context(Machine(parts.image, None, hardware, disk))
        status = Relay(machine, stack.enter_context(Symbolizer(machine.image)), source).run()
    return status
