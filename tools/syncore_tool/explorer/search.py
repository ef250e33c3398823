"""Decides which searches to run, on which core and for how long.

The bounded search comes first, since its failures are the simplest. If it takes more than a moment,
a second QEMU samples briefly, tries for every schedule, and samples again if that proves too much.
"""
from __future__ import annotations

import threading
import time
from typing import Callable, Mapping, NamedTuple

from ..machine.marks import Mark
from ..machine.plan import Job
from ..machine.session import Listener, Outcome, Session
from ..machine.symbols import Symbolizer
from .subject import Subject

DEFAULT_BOUND = 2
DEFAULT_SECONDS = 10.0
HEAD_START = 0.4  # for the bounded search, in seconds
EXTRA_SECONDS = 2.0  # spent on going further once the default bound is done
POLL_SECONDS = 0.01


class Request(NamedTuple):
    strategy: str = "auto"  # or one of the kernel's
    bound: int | None = None
    seconds: float | None = None
    cores: int = 2
    seed: int = 1
    keys: Mapping[str, object] = {}  # for every search: races, depth, ...


class Search(Listener):
    """One strategy in one QEMU, in a thread of its own."""

    def __init__(self, subject: Subject, strategy: str, keys: Mapping[str, object],
                 inner: Listener) -> None:
        self.inner = inner
        self.progress: Mark = {"schedules": 0, "bound": -1}
        self.outcome: Outcome | None = None
        self.error: BaseException | None = None
        self.session = Session(subject.image, listener=self)
        self.thread = threading.Thread(
            target=self.run, args=[subject.job({**keys, "explore": strategy})], daemon=True)
        self.thread.start()

    def run(self, job: Job) -> None:
        try:
            self.outcome = next(iter(self.session.run([job])), None)
        except BaseException as error:  # the main thread raises it again
            self.error = error

    def output(self, data: bytes) -> None:
        self.inner.output(data)

    def warning(self, text: str) -> None:
        self.inner.warning(text)

    def mark(self, mark: Mark, symbols: Symbolizer) -> None:
        if mark["mark"] == "search":
            self.progress = mark
        else:
            self.inner.mark(mark, symbols)

    @property
    def running(self) -> bool:
        return self.thread.is_alive()

    @property
    def failed(self) -> bool:
        return self.outcome is not None and self.outcome.kind not in ("none", "stopped")

    @property
    def decisive(self) -> bool:
        return self.failed or bool(self.error) or bool(self.progress.get("exhausted"))


class Campaign:
    """All the searches for one verdict. Use it in a `with`."""

    def __init__(self, subject: Subject, request: Request, listener: Listener,
                 show_progress: Callable[[Campaign], None]) -> None:
        self.subject = subject
        self.request = request
        self.listener = listener
        self.show_progress = show_progress
        self.searches: list[Search] = []
        self.began = time.monotonic()
        self.budget = request.seconds or DEFAULT_SECONDS

    def __enter__(self) -> Campaign:
        return self

    def __exit__(self, *_: object) -> None:
        for search in self.searches:
            search.session.stop()
        for search in self.searches:
            search.thread.join()
            if search.error:
                raise search.error

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    @property
    def schedules(self) -> int:
        return sum(search.progress["schedules"] for search in self.searches)

    @property
    def decided(self) -> bool:
        return any(search.decisive and not search.running for search in self.searches)

    def start(self, strategy: str) -> Search:
        bound = DEFAULT_BOUND if self.request.bound is None else self.request.bound
        seed = self.request.seed + len(self.searches)  # so that no two searches draw alike
        keys: dict[str, object] = {**self.request.keys, "bound": bound, "seed": seed}
        self.searches.append(Search(self.subject, strategy, keys, self.listener))
        return self.searches[-1]

    def wait(self, search: Search, until: Callable[[], float]) -> bool:
        """Waits for the search to end, but not past a time. Returns whether to go on."""
        while search.running and not self.decided and self.seconds < min(until(), self.budget):
            self.show_progress(self)
            search.thread.join(POLL_SECONDS)
        return not self.decided and self.seconds < self.budget

    def conduct(self) -> None:
        request = self.request
        first = self.start("bounded" if request.strategy == "auto" else request.strategy)
        if request.strategy != "auto" or request.bound is not None:  # that, and nothing beyond it
            self.wait(first, lambda: self.budget)
        elif self.wait(first, lambda: HEAD_START if request.cores > 1 else self.budget / 2):
            if request.cores == 1:
                first.session.stop()
            self.go_further(first)

    def go_further(self, bounded: Search) -> None:
        began, bounded_ended = self.seconds, self.seconds

        def end() -> float:
            nonlocal bounded_ended
            bounded_ended = self.seconds if bounded.running else bounded_ended
            has_answer = bounded.progress.get("complete") and self.request.seconds is None
            return min(self.budget, bounded_ended + EXTRA_SECONDS) if has_answer else self.budget

        # While the bounded search is at work a short burst of samples comes first: in a large
        # program they reach the early steps long before a depth-first search backs up to them.
        if bounded.running and self.request.cores > 1:
            burst = self.start("random")
            going_on = self.wait(burst, lambda: began + 1 if bounded.running else 0)
            burst.session.stop()
            if not going_on:
                return
        complete = self.start("complete")
        if self.wait(complete, lambda: began + (end() - began) * 2 / 3):
            complete.session.stop()
            self.wait(self.start("random"), end)
