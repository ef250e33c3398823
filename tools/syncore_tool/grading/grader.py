"""Runs checks, many to a boot and on every core, and judges them by the kernel's marks alone.

    for result in grade(select(find_checks(), ["monitor"])): ...
"""
from __future__ import annotations

import itertools
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Generator, Iterator, NamedTuple, Sequence

from ..build.builder import KERNEL, Build, Image
from ..build.programs import find_program
from ..build.steps import cores
from ..machine.plan import Job
from ..machine.qemu import Hardware
from ..machine.session import Outcome, Session, last_mark
from ..paths import ROOT
from .checks import Check, Way

# Budgets are in guest time and in schedules, so a score does not depend on the host's speed.
DEFAULT_SECONDS = 10
DEFAULT_BOUND = 2
DEFAULT_SCHEDULES = 20000
OUTPUT_BYTES = 1 << 18
WALL_SECONDS = 240  # a distant backstop

# Nor does the division into boots depend on the number of cores.
CHECKS_PER_BOOT = 40
SEARCHES_PER_BOOT = 4


class Trial(NamedTuple):
    check: Check
    way: Way

    @property
    def flavour(self) -> str:
        return "explore" if self.way.explore else "plain"

    @property
    def user_programs(self) -> list[str]:
        """The names of the modules that it needs."""
        own = [] if self.way.side == KERNEL else [self.check.program.name]
        return own + others(self.check)


class Verdict(NamedTuple):
    way: Way
    outcome: Outcome
    reason: str  # why it failed; "" if it passed


class Result(NamedTuple):
    check: Check
    verdicts: list[Verdict]

    @property
    def failures(self) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if verdict.reason]

    @property
    def passed(self) -> bool:
        return not self.failures

    @property
    def score(self) -> int:
        return self.check.points if self.passed else 0


def others(check: Check) -> list[str]:
    return check.tags["with"].split(",") if "with" in check.tags else []


def job_for(trial: Trial) -> Job:
    tags = trial.check.tags
    keys: dict[str, object] = {"leaks": 1}
    if trial.way.explore:
        keys.update(explore="bounded", bound=tags.get("bound", DEFAULT_BOUND),
                    schedules=tags.get("schedules", DEFAULT_SCHEDULES),
                    races=tags.get("races", "fail"))
    if "seconds" in tags or not trial.way.explore:
        keys["limit_ms"] = int(tags.get("seconds", DEFAULT_SECONDS)) * 1000
    return Job(trial.check.program.name, [trial.check.name], trial.way.side == KERNEL, keys,
               WALL_SECONDS, OUTPUT_BYTES)


def judge(check: Check, outcome: Outcome) -> str:
    """Why the check failed, or ""."""
    wanted = check.tags.get("fails", "none")
    said = outcome.diagnostic.strip() or f"{outcome.kind}, with status {outcome.status}"
    search = last_mark(outcome, "search")
    if outcome.passed and search and (search["never_ends"] or not search["finished"]):
        return "livelock: in some schedule it loops for ever, and never gets to its end"
    if outcome.kind == wanted:
        words = check.tags.get("says", "").split("_")
        if all(word in outcome.wording for word in words):
            return ""
        return f"its report should have said \"{' '.join(words)}\", but was:\n{said}"
    if wanted == "none" or outcome.kind == "unwritten":
        return said
    instead = "it passed" if outcome.passed else f"got:\n{said}"
    return f"it should have failed with {wanted}, but {instead}"


def build_image(trials: Sequence[Trial], build: Build) -> Image:
    kernel = {trial.check.program for trial in trials if trial.way.side == KERNEL}
    user = {trial.check.program for trial in trials if trial.way.side != KERNEL}
    extra = {name for trial in trials for name in others(trial.check)}
    user |= {find_program([name], root=build.root) for name in extra}
    return build.image(sorted(user), sorted(kernel))


def divide(checks: Sequence[Check]) -> Iterator[list[Trial]]:
    """Yields the trials of each boot, roughly in the order of the checks."""
    def machine(trial: Trial) -> tuple[bool, int]:
        return trial.way.explore, trial.way.cpus

    for start in range(0, len(checks), CHECKS_PER_BOOT):
        trials = [Trial(check, way)
                  for check in checks[start:start + CHECKS_PER_BOOT] for way in check.ways]
        for (explore, _), group in itertools.groupby(sorted(trials, key=machine), machine):
            alike = list(group)
            size = SEARCHES_PER_BOOT if explore else len(alike)
            yield from (alike[first:first + size] for first in range(0, len(alike), size))


def session_for(trials: Sequence[Trial], image: Image) -> Session:
    modules = {name: image.modules[name] for trial in trials for name in trial.user_programs}
    return Session(image._replace(modules=modules), Hardware(cpus=trials[0].way.cpus))


def grade(checks: Sequence[Check], root: Path = ROOT, folder: Path | None = None,
          opt: str | None = None, cflags: Sequence[str] | None = None, workers: int | None = None
          ) -> Generator[Result, None, None]:
    """Yields the results in order. Closing the generator stops the rest. The arguments from `root`
    to `cflags` are those of Build."""
    boots = list(divide(checks))
    trials = [trial for boot in boots for trial in boot]
    images = {flavour: build_image([trial for trial in trials if trial.flavour == flavour],
                                   Build(flavour, root, folder, opt, cflags))
              for flavour in sorted({trial.flavour for trial in trials})}
    sessions = [session_for(boot, images[boot[0].flavour]) for boot in boots]
    pool = ThreadPoolExecutor(workers or cores())
    try:
        places: dict[tuple[str, Way], tuple[Future[list[Outcome]], int]] = {}
        for boot, session in zip(boots, sessions):
            future = pool.submit(session.run, [job_for(trial) for trial in boot])
            places.update({(trial.check.id, trial.way): (future, number)
                           for number, trial in enumerate(boot)})
        for check in checks:
            verdicts = []
            for way in check.ways:
                future, number = places[check.id, way]
                outcome = future.result()[number]
                verdicts.append(Verdict(way, outcome, judge(check, outcome)))
            yield Result(check, verdicts)
    finally:
        for session in sessions:
            session.stop()
        pool.shutdown(cancel_futures=True)
