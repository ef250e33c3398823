"""Puts mutants, and whole solutions, through their checks, until the first that fails."""
from __future__ import annotations

import itertools
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable, Generator, Mapping, NamedTuple, Sequence, TypeVar

from ..build.builder import Image
from ..build.steps import Step
from ..errors import BuildError, ToolError
from ..grading.checks import Check, find_checks
from ..grading.grader import Runner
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

Quarry = TypeVar("Quarry")
Finding = TypeVar("Finding")


class Fate(NamedTuple):
    mutant: Mutant
    verdict: str
    detail: str = ""  # the check that caught it


class Baseline(NamedTuple):
    """A stage, as the unchanged tree builds it."""
    image: Image
    recipe: Sequence[Step]
    trials: list[Trial]  # one for each scene, where a check has them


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


def name_of(trial: Trial) -> str:
    return f"{trial.check.id} {trial.way} {trial.scene}"


def with_scenes(trials: Sequence[Trial], image: Image) -> list[Trial]:
    """The checks take turns, so that the small scenes of each come before the large ones of any."""
    generating = [trial for trial in trials if trial.lists_scenes]
    if not generating:
        return list(trials)
    series, barren = Runner({generating[0].flavour: image}).scenes_of(generating)
    for (check, _), verdict in barren.items():
        raise ToolError(f"{check} fails with no mutation, so it can judge none:\n{verdict.reason}")
    turns = itertools.zip_longest([trial for trial in trials if not trial.lists_scenes], *series)
    return sorted((trial for turn in turns for trial in turn if trial),
                  key=lambda trial: "fails" in trial.check.tags)


class Hunt:
    """With `hurried`, each check is first run on the unchanged tree, and later is not waited for
    much longer than that. It suits a one-line change, but a whole solution may rightly be slow."""

    def __init__(self, root: Path, hurried: bool = True) -> None:
        self.root = root
        self.hurried = hurried
        self.checks = find_checks(root)
        self.baselines: dict[tuple[str, ...], Baseline] = {}
        self.jobs: dict[str, Job] = {}  # by the name of the trial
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
        trials = with_scenes(trials, image)
        new = [trial for trial in trials if name_of(trial) not in self.jobs]
        jobs = [job_for(trial) for trial in new]
        if new and self.hurried:
            referee, outcomes = self.run(new, image, jobs)
            if referee.failed:
                raise ToolError(f"{referee.failed} fails with no mutation, so it can judge none:\n"
                                f"{referee.reason}")
            jobs = list(map(with_limit, jobs, outcomes))
        self.jobs.update(zip(map(name_of, new), jobs))
        return Baseline(image, build.recipe, trials)

    def baseline(self, trials: Sequence[Trial]) -> Baseline:
        key = tuple(map(name_of, trials))
        if key not in self.baselines:
            with self.baseline_lock:
                if key not in self.baselines:
                    self.baselines[key] = self.measure(trials)
        return self.baselines[key]

    def try_sources(self, sources: Mapping[str, str], checks: Sequence[Check]) -> tuple[str, str]:
        """What becomes of the tree with these files in it, and by which check or complaint."""
        with tempfile.TemporaryDirectory(prefix="syncore-mutant-") as folder:
            overlay = Overlay(self.root, sources, Path(folder))
            for trials in stages(checks):
                baseline = self.baseline(trials)
                try:
                    image = overlay.image(baseline.image, baseline.recipe)
                except BuildError as error:
                    return UNBUILT, str(error)
                referee, _ = self.run(baseline.trials, image,
                                      [self.jobs[name_of(trial)] for trial in baseline.trials])
                if referee.failed:
                    return CAUGHT, f"{referee.failed}: {referee.reason.splitlines()[0]}"
        return SURVIVED, ""

    def fate(self, mutant: Mutant) -> Fate:
        checks = relevant_checks(mutant.file, self.checks)
        if not checks:
            raise ToolError(f"no checks are known for {mutant.file}: see mutation/relevance.py")
        verdict, detail = self.try_sources({mutant.file: mutant.source}, checks)
        return Fate(mutant, verdict, detail.partition(": ")[0] if verdict == CAUGHT else "")

    def each(self, work: Callable[[Quarry], Finding], quarry: Sequence[Quarry], workers: int
             ) -> Generator[Finding, None, None]:
        """Yields in order. Closing the generator stops the rest."""
        pool = ThreadPoolExecutor(workers)
        try:
            yield from pool.map(work, quarry)
        finally:
            self.stopped = True
            for session in list(self.sessions):
                session.stop()
            pool.shutdown(cancel_futures=True)

    def fates(self, mutants: Sequence[Mutant], workers: int) -> Generator[Fate, None, None]:
        return self.each(self.fate, mutants, workers)
