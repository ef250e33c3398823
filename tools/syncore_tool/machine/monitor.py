"""Asks QEMU what the CPUs are doing, to tell a dead machine from a quiet one."""
from __future__ import annotations

import contextlib
import json
import re
import socket
from typing import NamedTuple

INTERRUPT_FLAG = 0x200
REGISTERS = re.compile(r"EIP=(\w+) EFL=(\w+).* HLT=(\d)")
QUESTIONS = (
    {"execute": "query-replay", "id": "instructions"},
    {"execute": "human-monitor-command", "arguments": {"command-line": "info registers -a"},
     "id": "registers"},
)


class Cpu(NamedTuple):
    pc: int
    interrupts_on: bool
    halted: bool


class Snapshot(NamedTuple):
    cpus: list[Cpu]
    instructions: int  # since power-on; 0 on real time


class Monitor:
    """QMP on a socket pair, which has no name and so is private. It never waits for an answer,
    since QEMU may itself be waiting for us to read the serial port."""

    def __init__(self) -> None:
        self.ours, self.theirs = socket.socketpair()
        self.ours.setblocking(False)
        self.received = b""
        self.instructions = 0
        self.greeted = self.asking = False

    def qemu_arguments(self) -> list[str]:
        return ["-chardev", f"socket,id=qmp,fd={self.theirs.fileno()}", "-qmp", "chardev:qmp"]

    def close(self) -> None:
        self.ours.close()
        self.theirs.close()

    def poll(self) -> Snapshot | None:
        """Returns the answer to an earlier call's questions, or asks them."""
        with contextlib.suppress(BlockingIOError, ConnectionError):
            if self.asking:
                self.received += self.ours.recv(1 << 20)
                return self.take_answers()
            greeting = [] if self.greeted else [{"execute": "qmp_capabilities"}]
            self.ours.sendall("".join(map(json.dumps, [*greeting, *QUESTIONS])).encode())
            self.greeted = self.asking = True
        return None

    def take_answers(self) -> Snapshot | None:
        *lines, self.received = self.received.split(b"\n")
        for answer in map(json.loads, lines):
            if answer.get("id") == "instructions":
                self.instructions = answer.get("return", {}).get("icount", 0)
            elif answer.get("id") == "registers":
                self.asking = False
                cpus = [Cpu(int(pc, 16), bool(int(flags, 16) & INTERRUPT_FLAG), halted == "1")
                        for pc, flags, halted in REGISTERS.findall(answer.get("return", ""))]
                return Snapshot(cpus, self.instructions)
        return None
