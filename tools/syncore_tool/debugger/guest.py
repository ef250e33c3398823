"""One boot of the machine, as QEMU's GDB server shows it: CPUs, memory and breakpoints."""
from __future__ import annotations

import contextlib
import re
import select
import socket
import struct
import tempfile
from typing import NamedTuple

from ..errors import ToolError
from ..host.requirements import require_qemu
from ..machine.marks import MarkParser
from ..machine.plan import Job, encode_plan
from ..machine.qemu import Machine
from ..machine.session import BOOT_SECONDS, END_OF_INPUT, Boot, Session
from ..machine.symbols import Symbolizer
from .packets import INTERRUPT, Connection, Disconnected

BLOCK = 1024  # memory is fetched in these, and kept until the machine next runs
REGISTERS = "eax ecx edx ebx esp ebp esi edi eip eflags cs ss ds es fs gs".split()
PIPE_SIZE = 1 << 16  # a shorter read has emptied the pipe
BREAKPOINT = 0  # the other kinds of Point are GDB's kinds of watchpoint


class Point(NamedTuple):
    kind: int
    address: int
    length: int = 1


class Halt(NamedTuple):
    cpu: int
    watch: str  # such as "watch:1234;", or ""
    interrupted: bool


class Ended(Exception):
    """The program is over."""


class Unreadable(Exception):
    """Nothing is mapped at that address."""


def register(registers: bytes, name: str) -> int:
    return int(struct.unpack_from("<I", registers, 4 * REGISTERS.index(name))[0])


class Guest:
    """Starts with the CPUs stopped at reset. `cleanup` ends it. `text` is the program's input."""

    def __init__(self, session: Session, job: Job, text: bytes,
                 cleanup: contextlib.ExitStack) -> None:
        self.cpu_count = session.hardware.cpus
        self.qemu = Connection(cleanup.enter_context(self.start(session, job, cleanup)))
        symbols = cleanup.enter_context(Symbolizer(self.machine.image))
        session.listener.started(self.machine)
        self.boot = Boot(session, self.machine, symbols, [job])
        self.parser = MarkParser()
        self.input = text + END_OF_INPUT
        self.inserted: set[Point] = set()
        self.is_detached = False  # then any request of GDB's stops it, and is left to be read
        self.blocks: dict[int, bytes] = {}
        self.cpu_registers: dict[int, bytes] = {}
        self.qemu.ask("qXfer:features:read:target.xml:0,1")  # or it hides some registers

    def start(self, session: Session, job: Job, cleanup: contextlib.ExitStack) -> socket.socket:
        with tempfile.TemporaryDirectory(None, "syncore-") as folder, \
                socket.socket(socket.AF_UNIX) as listener:
            listener.bind(f"{folder}/qemu")
            listener.listen()
            hardware = session.hardware._replace(qemu_arguments=[
                *session.hardware.qemu_arguments, "-S", "-gdb", "chardev:gdb",
                "-chardev", f"socket,id=gdb,path={folder.replace(',', ',,')}/qemu"])
            self.machine = cleanup.enter_context(
                Machine(session.image, encode_plan([job], session.image), hardware))
            while not select.select([listener], [], [], 0)[0]:
                if self.machine.read(BOOT_SECONDS, listener.fileno()) is None:
                    require_qemu()
                    raise ToolError("QEMU would not start:\n"
                                    + self.machine.complaints.decode(errors="replace"))
            return listener.accept()[0]

    def registers(self, cpu: int) -> bytes:
        if cpu not in self.cpu_registers:
            self.qemu.ask(f"Hg{cpu + 1:x}")
            self.cpu_registers[cpu] = bytes.fromhex(self.qemu.ask("g"))
        return self.cpu_registers[cpu]

    def set_register(self, cpu: int, assignment: str) -> str:
        self.cpu_registers.clear()
        self.qemu.ask(f"Hg{cpu + 1:x}")
        return self.qemu.ask(f"P{assignment}")

    def read(self, address: int, size: int) -> bytes:
        """The kernel's memory, which every CPU maps alike."""
        first = address - address % BLOCK
        data = b"".join(map(self.block, range(first, address + size, BLOCK)))
        return data[address - first:][:size]

    def block(self, address: int) -> bytes:
        if address not in self.blocks:
            answer = self.qemu.ask(f"m{address:x},{BLOCK:x}")
            if len(answer) != 2 * BLOCK:
                raise Unreadable
            self.blocks[address] = bytes.fromhex(answer)
        return self.blocks[address]

    def word(self, address: int) -> int:
        return int.from_bytes(self.read(address, 4), "little")

    def write(self, address: int, data: bytes) -> None:
        self.blocks.clear()
        if self.qemu.ask(f"M{address:x},{len(data):x}:{data.hex()}") != "OK":
            raise Unreadable

    def run(self, points: set[Point], gdb: Connection | None, step_cpu: int | None = None) -> Halt:
        """Runs until one of `points` is reached, or `gdb` interrupts. With `step_cpu` it runs only
        one instruction of that CPU, during which QEMU holds back interrupts."""
        for letter, changed in (("z", self.inserted - points), ("Z", points - self.inserted)):
            for point in changed:
                self.qemu.ask(f"{letter}{point.kind},{point.address:x},{point.length:x}")
        self.inserted = set(points)
        self.blocks.clear()
        self.cpu_registers.clear()
        try:
            self.qemu.send("vCont;c" if step_cpu is None else f"vCont;s:{step_cpu + 1:x}")
            answer, interrupted = self.await_stop(gdb)
        except Disconnected as error:
            if error.args[0] is gdb:
                raise
            answer, interrupted = "", False
        found = re.match(r"T..thread:(\w+);(.*)", answer)
        self.pass_output_on(until_end=not found)
        assert found
        return Halt(int(found[1], 16) - 1, found[2], interrupted)

    def await_stop(self, gdb: Connection | None) -> tuple[str, bool]:
        interrupted = False
        while (answer := self.qemu.take()) is None:
            if gdb and (not interrupted and gdb.has_packet() if self.is_detached
                        else gdb.take() == INTERRUPT):
                interrupted = True
                self.qemu.write(INTERRUPT.encode())
            watched = [self.qemu.socket.fileno(), self.machine.serial, self.machine.errors,
                       *([gdb.socket.fileno()] if gdb else [])]
            ready = select.select(watched, [self.machine.input] if self.machine.unsent else [], [])
            for connection in (self.qemu, gdb):
                if connection and connection.socket.fileno() in ready[0]:
                    connection.fill()
            self.pass_output_on()
        return answer, interrupted

    def pass_output_on(self, until_end: bool = False) -> None:
        """All that the machine has printed so far, so that it appears before GDB's next words."""
        while not self.boot.over:
            data = self.machine.read(BOOT_SECONDS if until_end else 0)
            if data is None:
                self.boot.machine_ended()
            for event in self.parser.feed(data or b""):
                if not self.boot.over:
                    self.boot.handle(event)
            if self.boot.ready and self.input:
                self.machine.send(self.input)
                self.input = b""
            if data is not None and len(data) < PIPE_SIZE and not (until_end or self.boot.over):
                return
        raise Ended
