"""Runs checks, many to a boot and on every core, and judges them by the kernel's marks alone.

    for result in grade(select(find_checks(), ["monitor"])): ...
"""
from __future__ import annotations

import itertools
import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Dict, Generator, Iterator, Sequence, Tuple

from ..build.builder import Build, Image
from ..build.steps import cores
from ..machine.session import Listener, Outcome, Session, last_mark
from ..paths import ROOT
from .accounts import with_account
from .checks import Check, Way, foundations_of, in_waves
from .runs import judge_run
from .scenes import Listings
from .trials import (SET_UP_FAULT, Trial, build_image, job_for, modules_for, session_for,
                     verdict_on)
from .verdicts import Result, Verdict, out_of_time, without_a_run

# The division into boots does not depend on the number of cores.
CHECKS_PER_BOOT = 40
SEARCHES_PER_BOOT = 12
SCENES_PER_BOOT = 500  # or more: a check's scenes are never divided

Verdicts = Dict[Tuple[str, Way], Verdict]


def skipped(check: Check, cause: str) -> Result:
    reason = f"skipped: it depends on what {cause} checks, and that has failed"
    return Result(check, [without_a_run(check.ways[0], "skipped", reason)], cause)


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
        self.verdicts[key] = verdict_on(trial, outcome)._replace(
            scenes=before.scenes + bool(trial.scene),
            schedules=before.schedules + last_mark(outcome, "search").get("schedules", 0))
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
        return self.enrol(session_for(trials, self.images[trials[0].flavour]))

    def open(self, image: Image) -> Session:
        return self.enrol(Session(image))

    def enrol(self, session: Session) -> Session:
        self.sessions.append(session)
        if self.stopped:
            session.stop()
        return session

    def stop(self) -> None:
        self.stopped = True
        for session in self.sessions:
            session.stop()

    def run(self, trials: Sequence[Trial]) -> Verdicts:
        image = self.images[trials[0].flavour]
        if trials[0].check.run:
            return {(trial.check.id, trial.way): judge_run(trial, image, self.open)
                    for trial in trials}
        verdicts: Verdicts = {}
        left = trials
        while left and not self.stopped:
            referee = Referee(left, self.session(left), verdicts)
            referee.session.run([job_for(trial) for trial in left])
            left = referee.left[::-1]
        verdicts.update({(trial.check.id, trial.way): out_of_time(trial.way) for trial in left})
        for key, trial in {(trial.check.id, trial.way): trial for trial in trials}.items():
            verdicts[key] = with_account(trial._replace(scene=verdicts[key].scene), verdicts[key],
                                         modules_for([trial], image), self.open)
        return verdicts

    def scenes_of(self, trials: Sequence[Trial]) -> tuple[list[list[Trial]], Verdicts]:
        """A trial for each scene of each check; and verdicts on the checks that gave none."""
        session, listings = self.session(trials), Listings()
        session.listener = listings
        outcomes = session.run([job_for(trial) for trial in trials])
        series, verdicts = [], {}
        for number, trial in enumerate(trials):
            verdict = (verdict_on(trial, outcomes[number]) if number < len(outcomes)
                       else out_of_time(trial.way))
            if verdict.reason:
                verdicts[trial.check.id, trial.way] = verdict
            elif listings.scenes(number):
                series.append([trial._replace(scene=scene) for scene in listings.scenes(number)])
            else:
                verdicts[trial.check.id, trial.way] = verdict._replace(
                    reason=f"{SET_UP_FAULT}it generated no scenes", judged=False)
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

    submit(divide([check for check in checks if "scenes" not in check.tags and not check.run]))
    submit([trial] for trial in trials_of([check for check in checks if check.run]))
    if listing:
        series, verdicts = listing.result()
        places.update(dict.fromkeys(verdicts, pool.submit(lambda: verdicts)))
        submit(divide_scenes(series))
    return places


def grade(checks: Sequence[Check], root: Path = ROOT, folder: Path | None = None,
          opt: str | None = None, cflags: Sequence[str] | None = None, workers: int | None = None,
          deadline: float | None = None) -> Generator[Result, None, None]:
    """Yields the results in order. Closing the generator stops the rest. The arguments from `root`
    to `cflags` are those of Build. What is not done by `deadline`, on the clock of time.monotonic,
    is not judged."""
    trials = trials_of(checks)
    runner = Runner({flavour: build_image([trial for trial in trials if trial.flavour == flavour],
                                          Build(flavour, root, folder, opt, cflags))
                     for flavour in sorted({trial.flavour for trial in trials})})
    pool = ThreadPoolExecutor(workers or cores())
    alarm = threading.Timer((deadline or 0) - time.monotonic(), runner.stop)
    if deadline is not None:
        alarm.start()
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
                          if result.failed]
                causes[check.id] = (failed[0].skipped_for or failed[0].check.id) if failed else ""
            places.update(start([check for check in wave if not causes[check.id]], runner, pool))
        yield from map(result_of, checks)
    finally:
        alarm.cancel()
        runner.stop()
        pool.shutdown(cancel_futures=True)
