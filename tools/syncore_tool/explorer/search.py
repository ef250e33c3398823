"""One search in one QEMU, and what it has said so far."""
from __future__ import annotations

import signal
import threading
from typing import Callable, Mapping, NamedTuple, Sequence

from ..machine.marks import Mark
from ..machine.plan import Job
from ..machine.qemu import Machine
from ..machine.session import Listener, Session
from ..machine.symbols import Symbolizer
from .subject import Subject

PACE = 8  # of effort, between a search's reports
SCHEDULE_MARKS = ("deviation", "racy", "source", "schedule")


class Sighting(NamedTuple):
    """Something that a run came to: a failure of some kind, or a "result" that it printed."""
    time: float
    kind: str
    text: str
    marks: Sequence[Mark]  # of its schedule; none if the kernel did not live to tell
    number: int = 0  # of the run, in its search


class Search(Listener):
    """It has a thread of its own. `time_of` turns its effort into the campaign's time. At each of
    its reports it calls `take_turn`, which may wait, and is given a function to call before it
    does."""

    def __init__(self, subject: Subject, keys: Mapping[str, object], inner: Listener,
                 time_of: Callable[[int], float],
                 take_turn: Callable[[Search, Callable[[], None]], None]) -> None:
        self.name = str(keys["explore"])
        self.inner, self.time_of, self.take_turn = inner, time_of, take_turn
        self.reports: list[Mark] = [{"schedules": 0, "bound": -1, "effort": 0}]
        self.failures: list[Sighting] = []
        self.results: list[Sighting] = []
        self.said = ""
        self.marks: list[Mark] = []
        self.is_over = False
        self.error: BaseException | None = None
        self.machine: Machine | None = None
        self.session = Session(subject.image, listener=self)
        job = subject.job({**keys, "findings": 1, "pace": PACE})
        self.thread = threading.Thread(target=self.run, args=[job], daemon=True)

    @property
    def time(self) -> float:
        return self.time_of(self.reports[-1]["effort"])

    def report_at(self, time: float) -> Mark:
        """The first always counts, since it may be all that there is to say."""
        return next((report for report in reversed(self.reports[1:])
                     if self.time_of(report["effort"]) <= time), self.reports[:2][-1])

    def run(self, job: Job) -> None:
        try:
            self.take_turn(self, lambda: None)
            for outcome in self.session.run([job]):
                if outcome.kind not in ("none", "stopped"):
                    self.failures.append(
                        Sighting(self.time, outcome.kind, self.said, self.marks, 1))
        except BaseException as error:  # the main thread raises it again
            self.error = error
        self.is_over = True
        self.take_turn(self, lambda: None)

    def started(self, machine: Machine) -> None:
        self.machine = machine

    def output(self, data: bytes) -> None:
        self.inner.output(data)

    def warning(self, text: str) -> None:
        self.inner.warning(text)

    def diagnostic(self, text: str) -> None:
        self.said += text

    def mark(self, mark: Mark, symbols: Symbolizer) -> None:
        if mark["mark"] in SCHEDULE_MARKS:
            self.marks.append(mark)
        elif mark["mark"] in ("finding", "ending"):
            sighting = Sighting(self.time_of(self.marks[-1]["effort"]), mark.get("kind", "result"),
                                mark.get("text", self.said), self.marks, mark.get("schedules", 0))
            (self.results if mark["mark"] == "ending" else self.failures).append(sighting)
            self.said, self.marks = "", []
        elif mark["mark"] == "search" and self.machine:
            self.reports.append(mark)
            process = self.machine.process
            self.take_turn(self, lambda: process.send_signal(signal.SIGSTOP))
            process.send_signal(signal.SIGCONT)
        else:
            self.inner.mark(mark, symbols)


def combined(marks: Sequence[Mark]) -> Mark:
    """The `search` mark that one machine would have sent, from those of several that shared it."""
    whole = dict(marks[0])
    for name in ("schedules", "finished", "states"):
        whole[name] = sum(mark.get(name, 0) for mark in marks)
    for name in ("complete", "exhausted", "bound"):
        whole[name] = min(mark.get(name, False) for mark in marks)
    for name in ("too_deep", "never_ends", "forced", "threads"):
        whole[name] = max(mark.get(name, 0) for mark in marks)
    whole["limit"] = max(mark.get("limit", "") for mark in marks)
    whole["caveats"] = [caveat for mark in marks for caveat in mark.get("caveats", ())]
    if len({mark.get("rules") for mark in marks}) > 1:  # then they divided different trees
        whole.update(complete=False, exhausted=False, bound=-1)
    return whole
