"""Puts mutants through their checks, until the first that fails."""
from __future__ import annotations

import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Generator, NamedTuple, Sequence

from ..build.builder import Image
from ..build.steps import Step
from ..errors import BuildError, ToolError
from ..grading.checks import find_checks
from ..grading.trials import Trial, build_image, job_for, judge, session_for
from ..machine.plan import Job
from ..machine.session import Listener, Outcome, Session, last_mark
from .mutants import Mutant
from .overlay import Overlay, RecordedBuild
from .relevance import relevant_checks, stages

CAUGHT, SURVIVED, UNBUILT = "caught", "survived", "does not compile"

# A check may take so many times as long on a mutant as it did unmutated, and a little more.
PATIENCE = 5
SPARE_MS = 250
SPARE_WORK = 20000


class Fate(NamedTuple):
    mutant: Mutant
    verdict: str
    detail: str = ""  # the check that caught it


class Baseline(NamedTuple):
    """A stage that the unchanged tree has passed."""
    image: Image
    recipe: Sequence[Step]
    jobs: list[Job]


class Referee(Listener):
    """Stops a session at the first check that fails."""

    def __init__(self, trials: Sequence[Trial], session: Session) -> None:
        self.trials = iter(trials)
        self.session = session
        self.failed = self.reason = ""
        session.listener = self

    def finished(self, outcome: Outcome) -> None:
        trial = next(self.trials)
        if not self.failed and (reason := judge(trial.check, outcome)):
            self.failed, self.reason = f"{trial.check.id} [{trial.way}]", reason
            self.session.stop()


def with_limit(job: Job, usual: Outcome) -> Job:
    """A run that reaches its limit fails. A search that does is only cut short."""
    if "explore" in job.keys:
        work = PATIENCE * last_mark(usual, "search")["work"] + SPARE_WORK
        return job._replace(keys={**job.keys, "work": work})
    return job._replace(busy_ms=PATIENCE * usual.guest_ms + SPARE_MS)


class Hunt:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.checks = find_checks(root)
        self.baselines: dict[tuple[str, ...], Baseline] = {}
        self.baseline_lock = threading.Lock()
        self.sessions: set[Session] = set()
        self.stopped = False

    def run(self, trials: Sequence[Trial], image: Image, jobs: Sequence[Job]
            ) -> tuple[Referee, list[Outcome]]:
        session = session_for(trials, image)
        referee = Referee(trials, session)
        self.sessions.add(session)
        outcomes = [] if self.stopped else session.run(jobs)
        self.sessions.remove(session)
        if self.stopped:
            raise ToolError("stopped")
        return referee, outcomes

    def measure(self, trials: Sequence[Trial]) -> Baseline:
        build = RecordedBuild(trials[0].flavour, self.root)
        try:
            image = build_image(trials, build)
        except BuildError as error:
            raise ToolError(f"with no mutation, {error}") from None
        jobs = [job_for(trial) for trial in trials]
        referee, outcomes = self.run(trials, image, jobs)
        if referee.failed:
            raise ToolError(f"{referee.failed} fails with no mutation, so it can judge none:\n"
                            f"{referee.reason}")
        return Baseline(image, build.recipe, list(map(with_limit, jobs, outcomes)))

    def baseline(self, trials: Sequence[Trial]) -> Baseline:
        key = tuple(f"{trial.check.id} {trial.way}" for trial in trials)
        if key not in self.baselines:
            with self.baseline_lock:
                if key not in self.baselines:
                    self.baselines[key] = self.measure(trials)
        return self.baselines[key]

    def fate(self, mutant: Mutant) -> Fate:
        checks = relevant_checks(mutant.file, self.checks)
        if not checks:
            raise ToolError(f"no checks are known for {mutant.file}: see mutation/relevance.py")
        with tempfile.TemporaryDirectory(prefix="syncore-mutant-") as folder:
            overlay = Overlay(self.root, mutant.file, mutant.source, Path(folder))
            for trials in stages(checks):
                baseline = self.baseline(trials)
                try:
                    image = overlay.image(baseline.image, baseline.recipe)
                except BuildError:
                    return Fate(mutant, UNBUILT)
                referee, _ = self.run(trials, image, baseline.jobs)
                if referee.failed:
                    return Fate(mutant, CAUGHT, referee.failed)
        return Fate(mutant, SURVIVED)

    def fates(self, mutants: Sequence[Mutant], workers: int) -> Generator[Fate, None, None]:
        """Yields them in order. Closing the generator stops the rest."""
        pool = ThreadPoolExecutor(workers)
        try:
            yield from pool.map(self.fate, mutants)
        finally:
            self.stopped = True
            for session in list(self.sessions):
                session.stop()
            pool.shutdown(cancel_futures=True)
