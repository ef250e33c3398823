"""Proves a program that is too large at smaller sizes, as a person would.

First every size is made as small as can be. That may break a right program, and then some sizes are
left as they were. From the first proof the sizes grow, for as long as the budget lasts.
"""
from __future__ import annotations

import math
import re
import time
from pathlib import Path
from typing import Callable, Iterator, Mapping, NamedTuple, Sequence

from ..build.builder import Image
from ..build.programs import Program
from ..errors import BuildError
from ..machine.session import Session, last_mark
from ..paths import build_folder, short
from .campaign import HEAD_START, Campaign, Request
from .findings import Finding, finding_of
from .search import Sighting
from .sizes import ENDLESS, SMALLEST, Size, Sizes
from .subject import Subject

CAPS = (SMALLEST, 3, 4, 5, 8, 12, 20, 50, 100, 1000)  # that no size is above, in turn
SETTING_UP = 0.6  # what a build and the boots are taken to cost
GROWTH = 3  # the next proof is expected to take at least so many times as long
STEPS_BEYOND = 5000  # for which a smaller program's failing schedule is followed at the true size
COPY = re.compile(r"[^\s(]*\bsmaller/\w+(/[^:]*)")  # a file's name
LEAP = 3  # caps, after a proof that took no time to speak of


class Shrinking(NamedTuple):
    proved: Mapping[Size, int] = {}
    failure: Sighting | None = None  # of the program as it is written
    note: str = ""
    was_cut_short: bool = False

    @property
    def proved_for(self) -> list[str]:
        return settings(self.proved)

    @property
    def as_written(self) -> list[str]:
        return settings({size: size.value for size in self.proved})


def settings(values: Mapping[Size, int]) -> list[str]:
    return [f"{size.name} = {'infinity' if value == ENDLESS else value}"
            for size, value in values.items()]


def choices(sizes: Sequence[Size]) -> Iterator[tuple[Sequence[Size], Mapping[Size, int]]]:
    """Which may grow later, and the values to begin with: the likeliest to be provable first."""
    yield sizes, capped(sizes, SMALLEST)
    values = sorted({size.value for size in sizes})
    if len(values) > 1 and 2 * values[0] >= values[-1]:  # in proportion
        yield (), {size: size.value * SMALLEST // values[0] for size in sizes}
    for value in values if len(values) > 1 else ():
        others = [size for size in sizes if size.value != value]
        yield others, capped(others, SMALLEST)
    for cap in CAPS[1:3]:
        yield sizes, capped(sizes, cap)


class Shrinker:
    """`request` has the budget for all that is tried. `build` makes the image of a program."""

    def __init__(self, subject: Subject, sizes: Sizes, request: Request,
                 build: Callable[[Program], Image]) -> None:
        self.subject, self.sizes, self.request, self.build = subject, sizes, request, build
        self.left, self.last_cost = request.budget, 0.0
        self.deadline = time.monotonic() + request.seconds
        self.was_cut_short = False

    def has_time(self, needed: float) -> bool:
        self.was_cut_short |= self.deadline - time.monotonic() < SETTING_UP
        return self.left > SETTING_UP + needed and not self.was_cut_short

    def attempt(self, values: Mapping[Size, int], share: float = 1) -> Finding | str:
        """A failure, or the verdict; "" if nothing was shown, for a reason other than its size."""
        program, arguments, given = self.sizes.changed(values, build_folder() / "smaller")
        self.left -= SETTING_UP
        try:
            inputs = self.subject.inputs._replace(standard_input=given)
            subject = self.subject._replace(program=program, arguments=arguments, inputs=inputs,
                                            image=inputs.add_to(self.build(program)))
        except BuildError:
            return ""
        request = self.request._replace(budget=self.left * share, first_only=True,
                                        seconds=self.deadline - time.monotonic())
        with Campaign(subject, request) as campaign:
            campaign.conduct()
        self.last_cost = min(campaign.end, campaign.seconds if campaign.was_cut_short else math.inf)
        self.left -= self.last_cost
        self.was_cut_short |= campaign.was_cut_short
        for each in campaign.failures:
            return finding_of(each.kind, each.text, each.marks, each.number)
        coverage = campaign.coverage()
        return "" if coverage.untested else coverage.verdict

    def at_true_size(self, finding: Finding) -> Sighting | None:
        """Whether its schedule makes the program as written fail in that way."""
        stop = finding.summary.get("steps", 0) + STEPS_BEYOND
        jobs = [self.subject.replay_job(finding.schedule, untold=2**30, stop=stop)
                ] if finding.schedule else []
        for outcome in Session(self.subject.image).run_for(jobs, self.deadline - time.monotonic()):
            again = finding_of(outcome.kind, outcome.diagnostic, outcome.marks, 1)
            if again.kind == finding.kind and last_mark(outcome, "schedule"):
                return Sighting(0, outcome.kind, outcome.diagnostic, outcome.marks, 1)
        return None

    def grown(self, chosen: Sequence[Size], proved_cap: int) -> Mapping[Size, int]:
        caps = [cap for cap in CAPS if cap > proved_cap and capped(chosen, cap)]
        cost = self.last_cost
        while caps and self.has_time(GROWTH * cost):
            place = min(LEAP, len(caps)) - 1 if cost < 2 * HEAD_START else 0
            if self.attempt(capped(chosen, caps[place]), 0.5 if place else 1) == "exhausted":
                proved_cap, cost, caps = caps[place], self.last_cost, caps[place + 1:]
            else:
                caps = caps[:(place + 1) // 2]
        return capped(chosen, proved_cap)

    def shrink(self, keeps_growing: bool) -> Shrinking:
        """A proof with the endless loops left endless says more. It is not tried if the program
        `keeps_growing` until it meets a limit of the explorer's."""
        finite = [size for size in self.sizes.all if size.value != ENDLESS]
        if len(finite) == len(self.sizes.all):
            return self.shrink_among(finite)
        first = Shrinking() if keeps_growing else self.shrink_among(finite, 0.5)
        if first.proved or first.failure:
            return first
        second = self.shrink_among(self.sizes.all)
        return second._replace(note=first.note or second.note)

    def shrink_among(self, sizes: Sequence[Size], share: float = 1) -> Shrinking:
        note = ""
        for chosen, values in choices(sizes):
            if not values or not self.has_time(0):
                continue
            result = self.attempt(values, share)
            if result == "exhausted":
                return Shrinking(self.grown(chosen, max(values.values())) or values,
                                 was_cut_short=self.was_cut_short)
            if isinstance(result, Finding):
                if failure := self.at_true_size(result):
                    return Shrinking(failure=failure)
                headline = COPY.sub(lambda copy: short(Path(copy[1])), result.headline)
                note = note or (
                    f"with {', '.join(settings(values))} it fails:\n  {headline}\n"
                    "That was not seen at the true size, and may be only because the program needs "
                    "its size.")
            elif result:  # it is still too large, or has a caveat at any size
                break
        return Shrinking(note=note, was_cut_short=self.was_cut_short)


def capped(sizes: Sequence[Size], cap: int) -> dict[Size, int]:
    return {size: cap for size in sizes if size.value > cap}
