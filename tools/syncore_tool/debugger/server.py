"""Answers GDB's requests. The GDB manual describes them, under "Remote Protocol"."""
from __future__ import annotations

import contextlib
import html
import json
import os
import re
from typing import Callable

from .control import Control, Stop
from .guest import BREAKPOINT, REGISTERS, Ended, Point, Unreadable
from .packets import INTERRUPT, Connection, Disconnected
from .steps import go_to_step
from .threads import Thread

FEATURES = ("PacketSize=1000;QStartNoAckMode+;qXfer:features:read+;qXfer:threads:read+;"
            "vContSupported+;swbreak+")
ERROR = "E01"


class Server:
    def __init__(self, control: Control, gdb: Connection, stop: Stop) -> None:
        self.control = control
        self.gdb = control.gdb = gdb
        self.arguments = control.job.arguments
        self.exit = ""  # the packet that tells of the program's end, once it has ended
        self.listing = ""
        self.staying = False
        self.reads_xml = False
        self.report(lambda: stop)
        self.handlers: dict[str, Callable[..., str]] = {
            r"m(\w+),(\w+)": self.read_memory,
            r"M(\w+),\w+:(\w*)": self.write_memory,
            r"g": self.read_registers,
            r"P(.*)": self.write_register,
            r"Hg(.*)": self.select,
            r"T(\w+)": lambda number: "OK" if int(number, 16) in self.threads else ERROR,
            r"([Zz])([0-4]),(\w+),(\w+)": self.set_point,
            r"vCont\?": lambda: "vCont;c;C;s;S;r",
            r"vCont;(.*)": self.resume,
            r"vRun;\w*(.*)": self.restart,
            r"vKill;.*": self.kill,
            r"D": self.detach,
            r"\?": lambda: self.exit or self.stop_packet,
            r"qC": lambda: f"QC{self.selected.id:x}",
            r"qAttached": lambda: "0",
            r"qSupported(.*)": self.exchange_features,
            r"QStartNoAckMode": self.stop_acknowledging,
            r"qXfer:features:read:.*": lambda: self.control.guest.qemu.ask(self.request),
            r"qXfer:threads:read::(\w+),(\w+)": self.list_threads,
            r"qfThreadInfo": self.number_threads,
            r"qsThreadInfo": lambda: "l",
            r"qRcmd,(\w*)": self.monitor,
            r"!|Hc.*": lambda: "OK",
        }

    def serve(self) -> None:
        """Returns when GDB has gone."""
        with contextlib.suppress(Disconnected):
            while True:
                if self.control.guest.is_detached:
                    self.control.run_detached()
                self.request = self.gdb.receive()
                if self.request != INTERRUPT:  # too late: the machine has stopped already
                    self.gdb.send(self.answer())

    def answer(self) -> str:
        for pattern, handler in self.handlers.items():
            found = re.fullmatch(pattern, self.request, re.S)
            if found:
                try:
                    return handler(*found.groups())
                except (Unreadable, Disconnected) as error:
                    if self.gdb in error.args:
                        raise
                    return ERROR
        return ""  # "not supported"

    def exchange_features(self, theirs: str) -> str:
        self.reads_xml = "xmlRegisters=" in theirs
        return FEATURES

    def stop_acknowledging(self) -> str:
        self.gdb.acknowledging = False
        return "OK"

    def report(self, run: Callable[[], Stop]) -> str:
        """Runs the machine, and returns the packet that says why it stopped."""
        try:
            stop = run()
        except Ended:
            outcome = self.control.guest.boot.outcomes[0]
            status = outcome.status % 256 if outcome.kind == "exit" else 0
            return self.end(f"W{status or int(not outcome.passed):02x}")
        self.selected = stop.thread
        self.threads = {thread.id: thread
                        for thread in (*self.control.threads.of_program(), stop.thread)}
        self.stop_packet = f"T{stop.signal:02x}thread:{stop.thread.id:x};{stop.reason}"
        return self.stop_packet

    def end(self, packet: str) -> str:
        self.control.close()
        self.control.points.clear()
        self.threads = {}
        self.exit = packet
        return packet

    def detach(self) -> str:
        """For GDB the program is over. `serve` lets it run on between GDB's requests."""
        self.control.guest.is_detached = not self.exit
        self.control.points.clear()
        self.threads, self.exit = {}, "W00"
        return "OK"

    def kill(self) -> str:
        self.control.guest.is_detached = False
        self.end("X09")
        return "OK"

    def restart(self, words: str) -> str:
        arguments = [os.fsdecode(bytes.fromhex(word)) for word in words.split(";")[1:]]
        self.control.job = self.control.job._replace(arguments=arguments or self.arguments)
        self.exit = ""
        return self.report(self.control.start)

    def resume(self, actions: str) -> str:
        """The first action is for the thread that matters; any second is "all others continue"."""
        if self.exit:
            return self.exit
        action, _, number = actions.split(";")[0].partition(":")
        thread = self.threads.get(int(number or "0", 16))
        stepped = thread or self.selected
        if self.staying:
            self.staying = False
            return self.report(lambda: Stop(stepped))
        if action[0] == "r":
            start, end = (int(word, 16) for word in action[1:].split(","))
            return self.report(lambda: self.control.step_through(stepped, range(start, end)))
        if action[0] in "sS":
            return self.report(lambda: self.control.step(stepped))
        return self.report(lambda: self.control.resume(None if ";" in actions else thread))

    def select(self, number: str) -> str:
        self.selected = self.threads.get(int(number, 16), self.selected)
        return "OK"

    def stopped_thread(self) -> Thread:
        if self.exit:
            raise Unreadable
        return self.selected

    def read_registers(self) -> str:
        """A GDB built without XML agrees with QEMU only about the first few."""
        registers = self.control.threads.registers(self.selected)
        return (registers if self.reads_xml else registers[:4 * len(REGISTERS)]).hex()

    def read_memory(self, address: str, size: str) -> str:
        thread = self.stopped_thread()
        return self.control.threads.read(thread, int(address, 16), int(size, 16)).hex()

    def write_memory(self, address: str, data: str) -> str:
        self.control.threads.write(self.stopped_thread(), int(address, 16), bytes.fromhex(data))
        return "OK"

    def write_register(self, assignment: str) -> str:
        cpu = self.control.threads.cpu_of(self.stopped_thread())
        return ERROR if cpu is None else self.control.guest.set_register(cpu, assignment)

    def set_point(self, letter: str, kind: str, address: str, length: str) -> str:
        point = (Point(BREAKPOINT, int(address, 16)) if kind in "01"
                 else Point(int(kind), int(address, 16), int(length, 16)))
        (self.control.points.add if letter == "Z" else self.control.points.discard)(point)
        return "OK"

    def number_threads(self) -> str:
        """In place of `list_threads`, for a GDB built without XML."""
        return "m" + ",".join(f"{number:x}" for number in self.threads) if self.threads else "l"

    def list_threads(self, offset: str, size: str) -> str:
        start, end = int(offset, 16), int(offset, 16) + int(size, 16)
        if start == 0:
            threads = self.control.threads
            self.listing = "<threads>%s</threads>" % "".join(
                f'<thread id="{thread.id:x}" name="{attribute(threads.name(thread))}">'
                f"{threads.state(thread)}</thread>" for thread in self.threads.values())
        piece = re.sub("[#$*}]", lambda found: "}" + chr(ord(found[0]) ^ 0x20),
                       self.listing[start:end])
        return ("m" if end < len(self.listing) else "l") + piece

    def monitor(self, text: str) -> str:
        """For tools/gdb/. `monitor step N` goes to that step of a replay. After `monitor stay`,
        the next resumption stops where it starts. Any command is answered with the run's state."""
        self.staying = bytes.fromhex(text) == b"stay"
        found = re.fullmatch(rb"step (\d+)", bytes.fromhex(text))
        is_replay, before = self.control.is_replay, self.selected
        if found and is_replay and not self.exit:
            number = int(found[1])
            self.report(lambda: go_to_step(self.control, number))
        state = {"replay": is_replay, "step": self.control.step_number, "ended": bool(self.exit),
                 "thread": self.selected.id, "failed": self.control.failure_shown}
        self.selected = self.threads.get(before.id, self.selected)  # as GDB still takes it to be
        self.gdb.send("O" + (json.dumps(state) + "\n").encode().hex())
        return "OK"


def attribute(text: str) -> str:
    printable = "".join(letter if letter.isprintable() else "?" for letter in text)
    return html.escape(printable).encode("ascii", "xmlcharrefreplace").decode()
