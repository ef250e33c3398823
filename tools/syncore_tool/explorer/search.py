"""Decides which searches to run, on which core and for how long.

The bounded search comes first, since its failures are the simplest. If it takes more than a moment,
the others join it: `random` to find a failure in a large program, and `complete` and `states` to
prove that there is none, each of which can do so for programs that the other cannot.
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
from .verdict import covers_all

DEFAULT_BOUND = 2
DEFAULT_SECONDS = 10.0
HEAD_START = 0.4  # for the bounded search, in seconds
BURST_SECONDS = 0.8  # of samples, while the others want the cores
TRIAL, LAST_SAMPLES = 0.15, 0.8  # times, as parts of the budget
EXTRA_SECONDS = 3.0  # spent on going further once the default bound is done
POLL_SECONDS = 0.01
SHARES_OF_ONE_CORE = {"bounded": 0.4, "random": 0.15, "states": 0.5, "complete": 1.0}  # of the rest


class Request(NamedTuple):
    strategy: str = "auto"  # or one of the kernel's
    bound: int | None = None
    seconds: float | None = None
    cores: int = 2
    seed: int = 1
    keys: Mapping[str, object] = {}  # for every search: races, depth, ...
    starvation: bool = False


class Search(Listener):
    """One strategy in one QEMU, in a thread of its own."""

    def __init__(self, subject: Subject, keys: Mapping[str, object], inner: Listener) -> None:
        self.inner = inner
        self.progress: Mark = {"schedules": 0, "bound": -1}
        self.outcome: Outcome | None = None
        self.error: BaseException | None = None
        self.session = Session(subject.image, listener=self)
        self.thread = threading.Thread(target=self.run, args=[subject.job(keys)], daemon=True)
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
    def failed(self) -> bool:
        return self.outcome is not None and self.outcome.kind not in ("none", "stopped")


class Team:
    """The machines that share one search."""

    def __init__(self, searches: list[Search]) -> None:
        self.searches = searches

    @property
    def running(self) -> bool:
        return any(search.thread.is_alive() for search in self.searches)

    def stop(self) -> None:
        for search in self.searches:
            search.session.stop()

    def finish(self) -> None:
        self.stop()
        for search in self.searches:
            search.thread.join()

    @property
    def progress(self) -> Mark:
        """The `search` mark that one machine would have sent."""
        marks = [search.progress for search in self.searches]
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


class Campaign:
    """All the searches for one verdict. Use it in a `with`."""

    def __init__(self, subject: Subject, request: Request, listener: Listener,
                 show_progress: Callable[[Campaign], None]) -> None:
        self.subject = subject
        self.request = request
        self.listener = listener
        self.show_progress = show_progress
        self.searches: list[Search] = []
        self.teams: list[Team] = []
        self.starving: Team | None = None  # the search for starvation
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
    def has_failed(self) -> bool:
        return any(search.failed or search.error for search in self.searches)

    @property
    def decided(self) -> bool:
        return self.has_failed or any(covers_all(team.progress) for team in self.teams)

    def launch(self, strategy: str, machines: int = 1, **more: object) -> Team:
        bound = DEFAULT_BOUND if self.request.bound is None else self.request.bound
        keys = {**self.request.keys, "explore": strategy, "bound": bound, "machines": machines}
        for machine in range(machines):
            seed = self.request.seed + len(self.searches)  # so that no two searches draw alike
            self.searches.append(Search(
                self.subject, {**keys, "machine": machine, "seed": seed, **more}, self.listener))
        return Team(self.searches[-machines:])

    def start(self, strategy: str, machines: int = 1) -> Team:
        # Machines that do not talk would each come to nearly every state, and to other racy sites.
        is_shared = strategy == "random" or (strategy != "states"
                                             and self.request.keys.get("races") != "allow")
        self.teams.append(self.launch(strategy, machines if is_shared else 1))
        return self.teams[-1]

    def wait(self, goes_on: Callable[[], bool], until: float) -> bool:
        """Returns whether there is still a verdict to find, and time for it. The time is not up
        before some search has been heard of."""
        while goes_on() and not self.has_failed and (
                self.seconds < min(until, self.budget) or not self.schedules):
            self.show_progress(self)
            time.sleep(POLL_SECONDS)
        return not self.decided and self.seconds < self.budget

    def follow(self, team: Team, until: float) -> bool:
        return self.wait(lambda: team.running and not self.decided, until)

    def conduct(self) -> None:
        request = self.request
        if request.starvation:
            self.starving = self.launch("states", starvation=1)
        if request.strategy != "auto" or request.bound is not None:  # that, and nothing beyond it
            strategy = "bounded" if request.strategy == "auto" else request.strategy
            self.follow(self.start(strategy, request.cores), self.budget)
        elif request.cores == 1:
            self.take_turns()
        else:
            self.run_side_by_side()
        for team in self.teams:
            team.stop()
        self.wait(lambda: bool(self.starving and self.starving.running), self.budget)

    def take_turns(self) -> None:
        for strategy, share in SHARES_OF_ONE_CORE.items():
            team = self.start(strategy)
            goes_on = self.follow(team, self.seconds + share * (self.end() - self.seconds))
            team.stop()
            if not goes_on:
                return

    def end(self) -> float:
        """Once the default bound is done, the rest is worth a little longer."""
        if self.teams[0].progress["complete"] and self.request.seconds is None:
            self.budget = min(self.budget, self.seconds + EXTRA_SECONDS)
        return self.budget

    def run_side_by_side(self) -> None:
        bounded = self.start("bounded")
        if not self.follow(bounded, HEAD_START):
            return
        self.start("states")
        self.start("complete", max(1, self.request.cores - 2))

        def wait_while(least: int, until: float) -> bool:
            """So long as that many machines are at work."""
            def are_busy() -> bool:
                return (sum(len(team.searches) for team in self.teams if team.running) >= least
                        and not self.decided and self.seconds < self.end())
            return self.wait(are_busy, until)

        cores = self.request.cores
        burst = self.start("random")
        if not wait_while(1, self.seconds + BURST_SECONDS):
            return
        burst.finish()
        if wait_while(cores + 1, TRIAL * self.budget) and bounded.progress["bound"] < 1 and all(
                team.running for team in self.teams[:-1]) and cores < 3:
            bounded.finish()  # it would not get to its bound, and the proofs want the cores
        if wait_while(cores, LAST_SAMPLES * self.budget):
            self.start("random")
            wait_while(1, self.budget)
