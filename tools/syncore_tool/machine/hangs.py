"""Notices the two hangs that a kernel cannot report itself, as both have interrupts off."""
from __future__ import annotations

from .monitor import Monitor, Snapshot
from .symbols import Symbolizer

SLACK_MS = 1000  # for the kernel to act on its own limit


class Silence:
    """Watches a machine from its last output on. `shift` is as in Hardware."""

    def __init__(self, monitor: Monitor, symbols: Symbolizer, shift: int | None) -> None:
        self.monitor = monitor
        self.symbols = symbols
        self.shift = shift
        self.snapshots: list[Snapshot] = []  # the first and the latest two
        self.answer_is_stale = False

    def broken(self) -> None:
        self.snapshots = []
        self.answer_is_stale = self.monitor.asking

    def continues(self) -> None:
        snapshot = self.monitor.poll()
        if snapshot and not self.answer_is_stale:
            self.snapshots = self.snapshots[:1] + self.snapshots[1:][-1:] + [snapshot]
        elif snapshot:
            self.answer_is_stale = False

    def halted_for_good(self, all_started: bool) -> str:
        """A report, or "". A CPU that has not been started yet is halted in the same way."""
        if len(self.snapshots) < 2:
            return ""
        cpus = self.snapshots[-1].cpus
        dead = [number for number, (old, new) in enumerate(zip(self.snapshots[-2].cpus, cpus))
                if old == new and new.halted and not new.interrupts_on]
        if not dead or (not all_started and len(dead) < len(cpus)):
            return ""
        return (f"halt: CPU {dead[0]} halted with interrupts off, so nothing can wake it\n"
                f"  in {self.symbols.frame('', cpus[dead[0]].pc - 1)}\n")

    def busy_ms(self) -> float:
        """The guest has executed instructions for at least this much of its time."""
        if self.shift is None or not self.snapshots:
            return 0
        instructions = self.snapshots[-1].instructions - self.snapshots[0].instructions
        return (instructions << self.shift) / 1_000_000

    def outlasts(self, limit_ms: int) -> bool:
        """Has the guest's clock surely passed this limit?"""
        return self.busy_ms() > limit_ms + SLACK_MS

    def whereabouts(self, program: str) -> str:
        cpus = self.snapshots[-1].cpus if self.snapshots else []
        return "".join(f"  CPU {number} is in {self.symbols.frame(program, cpu.pc)}"
                       f"{'' if cpu.interrupts_on else ', with interrupts off'}\n"
                       for number, cpu in enumerate(cpus) if not cpu.halted)
