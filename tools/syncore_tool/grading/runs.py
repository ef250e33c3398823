"""Judges a whole program: searches its schedules, and shows each different result to a checker."""
from __future__ import annotations

import os
from typing import Callable

from ..build.builder import Image
from ..machine.files import Inputs, functions_in
from ..machine.marks import Mark
from ..machine.plan import Job
from ..machine.session import Listener, Outcome, Session, last_mark
from ..machine.symbols import Symbolizer
from .accounts import last_of, with_account
from .checkers import OUTPUT, CheckerError, objection
from .checks import Run
from .trials import OUTPUT_BYTES, Trial, job_for, modules_for, verdict_on
from .verdicts import Verdict, out_of_time

LINES_SHOWN = 16  # of each file
FILES_SHOWN = 3


class Reader(Listener):
    """Gathers what kern/explore/report/results.c sends, and stops at the first that is rejected."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.session: Session | None = None
        self.files: dict[str, bytes] = {}
        self.name = ""
        self.accepted: set[int] = set()
        self.rejection = ""
        self.schedule = 0  # the number of the one that was rejected

    def mark(self, mark: Mark, symbols: Symbolizer) -> None:
        if self.rejection:
            return
        if mark["mark"] == "file":
            self.name = os.fsdecode(mark["text"].encode("latin-1"))
            self.files[self.name] = b""
        elif mark["mark"] == "bytes":
            self.files[self.name] += mark["text"].encode("latin-1")
        elif mark["mark"] == "result":
            self.judge(mark)

    def judge(self, mark: Mark) -> None:
        key = hash(frozenset(self.files.items()))
        if mark["too_large"]:
            self.rejection = f"flood: it wrote more than {OUTPUT_BYTES >> 10} KB"
        elif key not in self.accepted and (why := objection(self.run, self.files)):
            self.rejection = "\n".join([f"the checker says: {why}", *self.excerpts()])
        self.accepted.add(key)
        self.files, self.schedule = {}, mark["schedule"]
        if self.rejection and self.session:
            self.session.stop()

    def excerpts(self) -> list[str]:
        return [line for name, data in sorted(self.files.items())[:FILES_SHOWN]
                for line in last_of(data.decode(errors="replace").splitlines(), LINES_SHOWN,
                                    "it printed:" if name == OUTPUT else f"it wrote to {name}:")]


def inputs_of(run: Run, image: Image) -> Inputs:
    """As `replay` would have them: a program that cannot read gets no input."""
    reads = run.input and not functions_in(image).isdisjoint(("read", "stream_get"))
    return Inputs({path.name: path.read_bytes() for path in run.data},
                  run.input.read_bytes() if run.input and reads else b"")


def searches(job: Job, run: Run) -> list[Job]:
    """The simplest schedules first; then those that make rings of waits; then a sample of all."""
    if "explore" not in job.keys:
        return [job]
    half = (int(str(job.keys["schedules"])) + 1) // 2
    return [job._replace(keys={**job.keys, "explore": search, "schedules": half,
                               "results": int(bool(run.checker))})
            for search in ("bounded", "rings", "random")]


def judge_run(trial: Trial, image: Image, open_session: Callable[[Image], Session]) -> Verdict:
    run = trial.check.run
    assert run
    image = modules_for([trial], image)
    inputs = inputs_of(run, image)
    image, reader, schedules = inputs.add_to(image), Reader(run), 0

    def carry_out(job: Job) -> Outcome | None:
        reader.session = open_session(image)
        reader.session.listener = reader
        return next(iter(reader.session.run([job])), None)

    verdict = out_of_time(trial.way)
    for job in searches(job_for(trial), run):
        try:
            outcome = carry_out(job)
        except CheckerError as error:
            return out_of_time(trial.way)._replace(reason=str(error))
        if reader.rejection:  # the same search again, up to that schedule, gives its token
            outcome = carry_out(job._replace(keys={**job.keys, "results": 0,
                                                   "schedules": reader.schedule})) or Outcome(job)
            outcome.kind = "output"
            verdict = Verdict(trial.way, outcome, reader.rejection)
        else:
            verdict = verdict_on(trial, outcome) if outcome else out_of_time(trial.way)
        schedules += last_mark(verdict.outcome, "search").get("schedules", 0)
        if verdict.reason or last_mark(verdict.outcome, "search").get("exhausted"):
            break
    return with_account(trial, verdict._replace(schedules=schedules), image, open_session, inputs)
