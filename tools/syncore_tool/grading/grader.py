"""Runs checks, many to a boot and on every core, and judges them by the kernel's marks alone.

    for result in grade(select(find_checks(), ["monitor"])): ...
"""
from __future__ import annotations

import itertools
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Dict, Generator, Iterator, NamedTuple, Sequence, Tuple

from ..build.builder import Build, Image
from ..build.steps import cores
from ..machine.session import Listener, Outcome, Session, last_mark
from ..paths import ROOT
from .checks import Check, Way, foundations_of, in_waves
from .scenes import Listings
from .trials import Trial, build_image, job_for, judge, session_for

# The division into boots does not depend on the number of cores.
CHECKS_PER_BOOT = 40
SEARCHES_PER_BOOT = 12
SCENES_PER_BOOT = 500  # or more: a check's scenes are never divided


class Verdict(NamedTuple):
    way: Way
    outcome: Outcome  # of a check of scenes: that of the last one played
    reason: str  # why it failed; "" if it passed
    scene: str = ""  # that last scene,
    scenes: int = 0  # how many were played,
    schedules: int = 0  # and how many schedules were tried in all


class Result(NamedTuple):
    check: Check
    verdicts: list[Verdict]
    skipped_for: str = ""  # the id of a check that underlies this one, and has failed

    @property
    def failures(self) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if verdict.reason]

    @property
    def passed(self) -> bool:
        return not self.failures

    @property
    def score(self) -> int:
        return self.check.points if self.passed else 0


Verdicts = Dict[Tuple[str, Way], Verdict]


def skipped(check: Check, cause: str) -> Result:
    outcome = Outcome(job_for(Trial(check, check.ways[0])))
    outcome.kind = "skipped"
    reason = f"skipped: it depends on what {cause} checks, and that has failed"
    return Result(check, [Verdict(check.ways[0], outcome, reason)], cause)


class Referee(Listener):
    """Gives the verdicts of one session, and stops it when a scene fails."""

    def __init__(self, trials: Sequence[Trial], session: Session, verdicts: Verdicts) -> None:
        self.left = list(reversed(trials))
        self.session = session
        self.verdicts = verdicts
        session.listener = self

    def finished(self, outcome: Outcome) -> None:
        if self.session.stopped:
            return
        trial = self.left.pop()
        key = trial.check.id, trial.way
        before = self.verdicts.get(key, Verdict(trial.way, outcome, ""))
        self.verdicts[key] = Verdict(
            trial.way, outcome, judge(trial.check, outcome), trial.scene,
            before.scenes + bool(trial.scene),
            before.schedules + last_mark(outcome, "search").get("schedules", 0))
        if self.verdicts[key].reason and trial.scene:
            self.left = [other for other in self.left if (other.check.id, other.way) != key]
            self.session.stop()


class Runner:
    """Runs trials on those images, from any thread."""

    def __init__(self, images: dict[str, Image]) -> None:
        self.images = images
        self.sessions: list[Session] = []
        self.stopped = False

    def session(self, trials: Sequence[Trial]) -> Session:
        session = session_for(trials, self.images[trials[0].flavour])
        self.sessions.append(session)
        if self.stopped:
            session.stop()
        return session

    def stop(self) -> None:
        self.stopped = True
        for session in self.sessions:
            session.stop()

    def run(self, trials: Sequence[Trial]) -> Verdicts:
        verdicts: Verdicts = {}
        while trials and not self.stopped:
            referee = Referee(trials, self.session(trials), verdicts)
            referee.session.run([job_for(trial) for trial in trials])
            trials = referee.left[::-1]
        return verdicts

    def scenes_of(self, trials: Sequence[Trial]) -> tuple[list[list[Trial]], Verdicts]:
        """A trial for each scene of each check; and verdicts on the checks that gave none."""
        session, listings = self.session(trials), Listings()
        session.listener = listings
        outcomes = session.run([job_for(trial) for trial in trials])
        series, verdicts = [], {}
        for number, (trial, outcome) in enumerate(zip(trials, outcomes)):
            if outcome.passed and listings.scenes(number):
                series.append([trial._replace(scene=scene) for scene in listings.scenes(number)])
            else:
                verdicts[trial.check.id, trial.way] = Verdict(
                    trial.way, outcome, outcome.diagnostic.strip() or "it generated no scenes")
        return series, verdicts


def trials_of(checks: Sequence[Check]) -> list[Trial]:
    return [Trial(check, way) for check in checks for way in check.ways]


def divide(checks: Sequence[Check]) -> Iterator[list[Trial]]:
    """Yields the trials of each boot, roughly in the order of the checks."""
    for start in range(0, len(checks), CHECKS_PER_BOOT):
        trials = sorted(trials_of(checks[start:start + CHECKS_PER_BOOT]),
                        key=lambda trial: trial.machine)
        for _, group in itertools.groupby(trials, lambda trial: trial.machine):
            alike = list(group)
            size = SEARCHES_PER_BOOT if alike[0].way.explore else len(alike)
            yield from (alike[first:first + size] for first in range(0, len(alike), size))


def divide_scenes(series: Sequence[list[Trial]]) -> Iterator[list[Trial]]:
    boot: list[Trial] = []
    for trials in series:
        boot += trials
        if len(boot) >= SCENES_PER_BOOT or trials is series[-1]:
            yield boot
            boot = []


def start(checks: Sequence[Check], runner: Runner, pool: ThreadPoolExecutor
          ) -> dict[tuple[str, Way], Future[Verdicts]]:
    """Sets the checks running, and says where each verdict will be."""
    generating = trials_of([check for check in checks if "scenes" in check.tags])
    listing = pool.submit(runner.scenes_of, generating) if generating else None
    places = {}

    def submit(boots: Iterator[list[Trial]]) -> None:
        for boot in boots:
            future = pool.submit(runner.run, boot)
            places.update({(trial.check.id, trial.way): future for trial in boot})

    submit(divide([check for check in checks if "scenes" not in check.tags]))
    if listing:
        series, verdicts = listing.result()
        places.update(dict.fromkeys(verdicts, pool.submit(lambda: verdicts)))
        submit(divide_scenes(series))
    return places


def grade(checks: Sequence[Check], root: Path = ROOT, folder: Path | None = None,
          opt: str | None = None, cflags: Sequence[str] | None = None, workers: int | None = None
          ) -> Generator[Result, None, None]:
    """Yields the results in order. Closing the generator stops the rest. The arguments from `root`
    to `cflags` are those of Build."""
    trials = trials_of(checks)
    runner = Runner({flavour: build_image([trial for trial in trials if trial.flavour == flavour],
                                          Build(flavour, root, folder, opt, cflags))
                     for flavour in sorted({trial.flavour for trial in trials})})
    pool = ThreadPoolExecutor(workers or cores())
    foundations = foundations_of(checks)
    places: dict[tuple[str, Way], Future[Verdicts]] = {}
    causes: dict[str, str] = {}

    def result_of(check: Check) -> Result:
        if causes[check.id]:
            return skipped(check, causes[check.id])
        return Result(check, [places[check.id, way].result()[check.id, way] for way in check.ways])

    try:
        for wave in in_waves(checks):
            for check in wave:
                failed = [result for result in map(result_of, foundations[check.id])
                          if not result.passed]
                causes[check.id] = (failed[0].skipped_for or failed[0].check.id) if failed else ""
            places.update(start([check for check in wave if not causes[check.id]], runner, pool))
        yield from map(result_of, checks)
    finally:
        runner.stop()
        pool.shutdown(cancel_futures=True)
