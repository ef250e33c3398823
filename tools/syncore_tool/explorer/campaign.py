"""All the searches for one verdict: which they are, and how they share the cores.

`bounded` has a head start, since its failures are the simplest. `random` finds failures in large
programs. `states` and `complete` prove that there is none, each for programs that the other cannot.

The campaign has a time of its own, which goes by the instructions that the searches have run. A
second of it is about a second on a laptop with two idle cores. The searches that are furthest
behind get the cores, and what they find is put in order by that time. So a busy machine, or one
with a single core, comes to the same verdict and the same tokens, only later.
"""
from __future__ import annotations

import math
import threading
import time
from typing import Callable, Mapping, NamedTuple, Sequence

from ..machine.marks import Mark
from ..machine.session import Listener
from .search import Search, Sighting, combined
from .subject import Subject
from .verdict import SOME_SERIES, Coverage, coverage_of, covers_all

DEFAULT_BOUND = 2
DEFAULT_SECONDS = 10.0
EFFORT_PER_SECOND = 400
HEAD_START = 0.25
AFTER_A_FAILURE = 1.5  # the time for finding others
AFTER_A_DOUBTFUL_PROOF = 2.0  # for trying other series of random numbers
POLL_SECONDS = 0.005
# `complete` has as much as the others together, so that it keeps one of two cores to itself.
SHARES = {"bounded": 0.15, "states": 1.0, "complete": 1.35, "random": 0.2}


class Request(NamedTuple):
    strategy: str = "auto"  # or one of the kernel's
    bound: int | None = None
    budget: float = DEFAULT_SECONDS  # in the campaign's own time
    seconds: float = math.inf  # by the wall clock
    cores: int = 2
    seed: int = 1
    keys: Mapping[str, object] = {}  # for every search: races, depth, ...
    starvation: bool = False
    first_only: bool = False  # stop at a failure


def pace(head_start: float, start: float, share: float) -> Callable[[int], float]:
    def time_of(effort: int) -> float:
        spent = effort / EFFORT_PER_SECOND
        return start + min(spent, head_start) + max(spent - head_start, 0) / share
    return time_of


class Campaign:
    """Use it in a `with`. Afterwards `failures`, `results` and `reports` say what came of it."""

    def __init__(self, subject: Subject, request: Request, listener: Listener | None = None,
                 show_progress: Callable[[Campaign], None] = lambda _: None) -> None:
        self.subject, self.request = subject, request
        self.listener, self.show_progress = listener or Listener(), show_progress
        self.searches: list[Search] = []
        self.teams: list[list[Search]] = []  # the machines of each share one search
        self.turns = threading.Condition()
        self.began = time.monotonic()
        self.is_over = self.was_cut_short = False
        if request.strategy != "auto" or request.bound is not None:  # that, and nothing beyond it
            name = "bounded" if request.strategy == "auto" else request.strategy
            self.teams.append(self.team(name, request.cores, pace(0, 0, 1)))
        else:
            self.teams += [self.team(name, max(request.cores - 3, 1) if name == "complete" else 1,
                                     pace(HEAD_START, 0, share) if name == "bounded" else
                                     pace(0, HEAD_START + place / 20, share))
                           for place, (name, share) in enumerate(SHARES.items())]
        self.starving = self.team("states", 1, pace(0, HEAD_START, 1),
                                  starvation=1) if request.starvation else []

    def team(self, name: str, machines: int, time_of: Callable[[int], float], **more: object
             ) -> list[Search]:
        # Machines that do not talk would each come to nearly every state, and to other racy sites.
        if name != "random" and (name == "states" or self.request.keys.get("races") == "allow"):
            machines = 1
        bound = DEFAULT_BOUND if self.request.bound is None else self.request.bound
        keys = {**self.request.keys, "explore": name, "bound": bound, "machines": machines, **more}
        team = [Search(self.subject,
                       {**keys, "machine": machine, "seed": self.request.seed + machine},
                       self.listener, time_of, self.take_turn) for machine in range(machines)]
        self.searches += team
        return team

    def __enter__(self) -> Campaign:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        for search in self.searches:
            if search.thread.ident:
                search.thread.join()
            if search.error:
                raise search.error

    def stop(self) -> None:
        with self.turns:
            self.is_over = True
            for search in self.searches:
                search.session.stop()
            self.turns.notify_all()

    def take_turn(self, search: Search, pause: Callable[[], None]) -> None:
        def may_go_on() -> bool:
            behind = sorted((other for other in self.searches if not other.is_over),
                            key=lambda other: other.time)
            return self.is_over or search.is_over or (search in behind[:self.request.cores]
                                                      and not self.has_reached(search, self.end))
        with self.turns:
            self.turns.notify_all()
            if not may_go_on():
                pause()
                self.turns.wait_for(may_go_on)

    def has_reached(self, search: Search, end: float) -> bool:
        """The time is not up before the first search has been heard of."""
        return search.is_over or (search.time > end and (
            len(search.reports) > 1 or search is not self.searches[0]))

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    @property
    def proof(self) -> tuple[float, Mark] | None:
        """The first search that has covered all there is, and when."""
        proofs = [(max(search.time for search in team), report) for team in self.teams
                  if all(search.is_over for search in team)
                  and covers_all(report := combined([search.reports[-1] for search in team]))]
        return min(proofs, key=lambda proof: proof[0]) if proofs else None

    @property
    def end(self) -> float:
        """As far as is known yet. It only ever comes nearer."""
        ends = [self.request.budget]
        ends += [search.failures[0].time + AFTER_A_FAILURE * (not self.request.first_only)
                 for search in self.searches if search.failures]
        proof = self.proof
        if proof and all(search.is_over for search in self.starving):
            is_doubtful = SOME_SERIES in proof[1]["caveats"]
            ends.append(max([proof[0] + AFTER_A_DOUBTFUL_PROOF * is_doubtful,
                             *(search.time for search in self.starving)]))
        return min(ends)

    def is_decided(self) -> bool:
        """The others need not catch up with a proof, since they can find nothing."""
        proof, end = self.proof, self.end
        is_proved = (proof and proof[0] <= end and SOME_SERIES not in proof[1]["caveats"]
                     and not any(search.failures for search in self.searches)
                     and all(search.is_over for search in self.starving))
        return (self.has_reached(self.searches[0], min(end, HEAD_START)) if is_proved else
                all(self.has_reached(search, end) for search in self.searches))

    def conduct(self) -> None:
        for search in self.searches:
            search.thread.start()
        while not self.is_decided() and not any(search.error for search in self.searches):
            if self.seconds >= self.request.seconds and (self.schedules or self.failures):
                self.was_cut_short = True
                break
            self.show_progress(self)
            time.sleep(POLL_SECONDS)
        self.stop()

    def report_of(self, team: list[Search]) -> Mark:
        return combined([search.report_at(self.end) for search in team])

    @property
    def reports(self) -> list[Mark]:
        """The first is of the search that was asked for, or of the bounded one."""
        return list(map(self.report_of, self.teams))

    def coverage(self, doubts: Sequence[str] = ()) -> Coverage:
        bound = DEFAULT_BOUND if self.request.bound is None else self.request.bound
        return coverage_of(self.reports, bound,
                           self.report_of(self.starving) if self.starving else None, doubts)

    @property
    def schedules(self) -> int:
        return sum(max([search.report_at(self.end)["schedules"],
                        *(each.number for each in search.failures if each.time <= self.end)])
                   for search in self.searches)

    @property
    def failures(self) -> list[Sighting]:
        found = sorted((failure for search in self.searches for failure in search.failures
                        if failure.time <= self.end), key=lambda failure: failure.time)
        return found[:1] if self.request.first_only else found

    @property
    def results(self) -> list[Sighting]:
        """After a proof, only the head start is sure to have been run."""
        end = min(self.end, HEAD_START) if self.proof and len(self.teams) > 1 else self.end
        return sorted((result for search in self.searches for result in search.results
                       if result.time <= end), key=lambda result: result.time)
