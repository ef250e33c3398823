"""Runs and steps the machine one thread at a time, and decides which stops GDB hears of."""
from __future__ import annotations

import contextlib
import struct
from collections import Counter
from typing import Callable, Iterable, NamedTuple

from ..machine.plan import Job
from ..machine.session import Session
from ..machine.symbols import USER_BASE
from .guest import BREAKPOINT, Ended, Guest, Halt, Point, register
from .layout import Layout, listed_symbols
from .packets import Connection
from .threads import PAGE_SIZE, Thread, Threads

SIGINT, SIGTRAP, SIGABRT, SIGSEGV = 2, 5, 6, 11  # as GDB numbers them
PAUSE_NANOS = 2_000  # the guest time that a breakpoint takes
PATIENCE = 8  # laps of a loop, after which a stepped thread may be spinning for another,
TREADING_NANOS = 10_000_000  # and the others get this long, on each CPU
JUMP_TO_SELF, RETURN = b"\xeb\xfe", b"\xc3"
VECTOR_SIZE = 16
EXCEPTIONS = 32
ENDS_OF_REPORT = ("report_end", "report_end_and_halt")


class Stop(NamedTuple):
    thread: Thread
    signal: int = SIGTRAP
    reason: str = ""  # for the stop packet


class Control:
    """Whatever runs the machine raises guest.Ended if the program ends."""

    def __init__(self, session: Session, job: Job, text: bytes = b"", from_boot: bool = False
                 ) -> None:
        self.session, self.job, self.input, self.from_boot = session, job, text, from_boot
        self.symbols = dict(listed_symbols(session.image.kernel, "-g"))
        self.is_replay = "replay_step" in self.symbols
        self.cleanup = contextlib.ExitStack()
        self.gdb: Connection | None = None
        self.points: set[Point] = set()  # GDB's
        self.laps: Counter[int] = Counter()  # steps from each address, since all threads last ran

    def close(self) -> None:
        self.cleanup.close()

    def start(self) -> Stop:
        """Boots afresh, as far as the first instruction of the program's first thread."""
        self.close()
        self.guest = Guest(self.session, self.job, self.input, self.cleanup)
        self.step_number = self.module = 0
        self.first_steps: dict[int, int] = {}  # by thread id
        self.failure_shown = False
        self.passing: Thread | None = None
        self.guest.run({Point(BREAKPOINT, self.symbols["kernel_main"])}, None)
        count = len(Layout._fields)
        table = self.guest.read(self.symbols["debugger_layout"], 4 * count)
        self.layout = Layout(*struct.unpack(f"<{count}I", table))
        self.threads = Threads(self.guest, self.layout)
        if self.from_boot:
            return Stop(self.threads.on_cpu(0))
        stop = self.run([self.symbols["sched_enter_thread"]],
                        lambda thread: thread in self.threads.of_program(), lambda _: False)
        self.module = self.threads.module(stop.thread)
        return stop

    def run(self, goals: Iterable[int], arrived: Callable[[Thread], bool],
            heeded: Callable[[Thread], bool]) -> Stop:
        """Runs until a thread at one of `goals` has `arrived`, or one that is `heeded` is at a
        breakpoint of GDB's. A failure, a watchpoint or Ctrl-C stops it too."""
        goals = set(goals)
        self.laps.clear()
        ours = [self.symbols[name] for name in (*ENDS_OF_REPORT, "replay_step")
                if name in self.symbols]
        points = self.points | {Point(BREAKPOINT, address) for address in (*goals, *ours)}
        while True:
            halt = self.move_past(points) or self.guest.run(points, self.gdb)
            self.guest.write(self.layout.pause_nanos, struct.pack("<I", PAUSE_NANOS))
            thread = self.threads.on_cpu(halt.cpu)
            pc = self.threads.pc(thread)
            if pc in ours:
                self.passing = thread
            stop = self.notice(halt, thread)
            if stop:
                return stop
            if pc in goals and arrived(thread):
                return Stop(thread, reason="" if pc not in self.addresses() else "swbreak:;")
            if pc in self.addresses() and heeded(thread) and self.has_symbols(thread, pc):
                return Stop(thread, reason="swbreak:;")
            self.passing = thread

    def run_detached(self) -> None:
        """With no breakpoints, until the program ends or GDB makes a request."""
        try:
            self.guest.run(set(), self.gdb)
        except Ended:
            self.guest.is_detached = False
            self.close()

    def addresses(self) -> set[int]:
        return {point.address for point in self.points if point.kind == BREAKPOINT}

    def has_symbols(self, thread: Thread, pc: int) -> bool:
        """After an exec, the same address is in another program."""
        return pc < USER_BASE or self.module in (0, self.threads.module(thread))

    def move_past(self, points: set[Point]) -> Halt | None:
        """Gets a thread off a breakpoint that GDB knows nothing of. Returns any news."""
        thread, self.passing = self.passing, None
        cpu = self.threads.cpu_of(thread) if thread else None
        if cpu is None:
            return None
        halt = self.guest.run(points, self.gdb, step_cpu=cpu)
        return halt if halt.watch or halt.interrupted else None

    def notice(self, halt: Halt, thread: Thread) -> Stop | None:
        """The stops that do not depend on which thread GDB is following."""
        registers = self.threads.registers(thread)
        pc = register(registers, "eip")
        if pc == self.symbols.get("replay_step"):
            self.step_number = self.guest.word(register(registers, "esp") + 4)
            self.first_steps.setdefault(thread.id, self.step_number)
        if pc in map(self.symbols.get, ENDS_OF_REPORT) and not self.failure_shown:
            if self.guest.boot.in_failure and self.guest.boot.current.kind != "exit":
                self.failure_shown = True
                is_fault = self.guest.boot.current.kind == "fault"
                return Stop(self.of_interest(thread), SIGSEGV if is_fault else SIGABRT)
        if halt.watch:
            return Stop(thread, reason=halt.watch)
        return Stop(self.of_interest(thread), SIGINT) if halt.interrupted else None

    def of_interest(self, thread: Thread) -> Thread:
        """A deadlock, for one, is found by an idle thread. The newest is then a better start."""
        program = self.threads.of_program()
        return thread if thread in program or not program else program[-1]

    def resume(self, only: Thread | None) -> Stop:
        """`only` needs the others to run if it is to get anywhere, so they do, but unseen."""
        return self.run([], lambda _: False, lambda thread: (
            only is None or thread.id == only.id or only not in self.threads.of_program()))

    def await_thread(self, thread: Thread, pc: int) -> Stop | None:
        """Runs everything until the thread is on a CPU at `pc`. Returns what prevented that."""
        stop = self.run([pc], lambda other: other.id == thread.id,
                        lambda _: thread not in self.threads.of_program())
        return stop if self.is_news(stop, thread) else None

    def is_news(self, stop: Stop, thread: Thread) -> bool:
        return stop.thread.id != thread.id or stop.signal != SIGTRAP or "watch" in stop.reason

    def step(self, thread: Thread) -> Stop:
        """One instruction of the thread, however long that takes."""
        pc = self.threads.pc(thread)
        if self.threads.cpu_of(thread) is None:
            return self.await_thread(thread, pc) or Stop(thread)
        self.passing = None
        points = {point for point in self.guest.inserted if point.kind == BREAKPOINT}
        points |= {point for point in self.points if point.kind != BREAKPOINT}
        stop = self.notice(self.guest.run(points, self.gdb, self.threads.cpu_of(thread)), thread)
        if stop:
            return stop
        if self.threads.cpu_of(thread) is None:  # that was the switch to another's stack
            return self.step(thread)
        reached = self.threads.pc(thread)
        if 0 <= reached - self.symbols["trap_vectors"] < EXCEPTIONS * VECTOR_SIZE:
            return self.await_thread(thread, pc) or self.step(thread)  # such as a page's first use
        if reached - pc != 1 and not self.is_replay:  # where a spin gives way by itself
            self.laps[pc] += 1
        return (self.laps[reached] >= PATIENCE and self.let_others_run(thread)) or Stop(thread)

    def let_others_run(self, thread: Thread) -> Stop | None:
        """No time passes during steps, so a thread that spins for another would spin for ever.
        We make it tread water for a few time slices. Returns any stop that came meanwhile."""
        pc = self.threads.pc(thread)
        address = self.threads.translate(thread, pc)
        code = self.guest.read(address, len(JUMP_TO_SELF))
        if code.startswith(RETURN) or pc % PAGE_SIZE == PAGE_SIZE - 1:  # no room for the jump
            return None
        nanos = TREADING_NANOS * self.guest.cpu_count
        self.guest.write(self.layout.countdown_nanos, struct.pack("<I", nanos))
        self.guest.write(address, JUMP_TO_SELF)
        stop = self.run([self.symbols["debugger_time_is_up"]], lambda _: True, lambda _: False)
        self.guest.write(address, code)
        if stop.signal != SIGTRAP or "watch" in stop.reason:
            return stop
        return self.await_thread(thread, pc)

    def step_through(self, thread: Thread, addresses: range) -> Stop:
        """Steps until the thread leaves `addresses`, which are usually a line."""
        while True:
            stop = self.step(thread)
            pc = self.threads.pc(stop.thread)
            if self.is_news(stop, thread) or pc not in addresses or pc in self.addresses():
                return stop
