"""Replays a failure, to tell a student what the threads did in the student's own files."""
from __future__ import annotations

import itertools
import os
import re
from pathlib import Path
from typing import Callable

from ..build.builder import KERNEL, Image
from ..explorer import tokens
from ..explorer.story import Story, listed
from ..explorer.subject import Subject
from ..explorer.telling import advice
from ..machine.files import Inputs
from ..machine.session import Session, last_mark
from .trials import Trial
from .verdicts import Verdict

STEPS_TOLD = 200
LINES_SHOWN = 12
CALLS_SHOWN = 40
CALL = re.compile(r"^scene: (.*)$", re.M)  # as libs/scenes/script.c prints it
CALL_THAT_RETURNS = re.compile(r"^(\w+) calls (\w+)\n\1 returns from \2$", re.M)
LOCK_OF_THE_LIBRARY = re.compile(r"standard\[\d\]\.lock|for files and pipes")
SPURIOUS = "wakes for no reason (a spurious wake-up)"


def as_typed(path: Path) -> str:
    """A name that finds the file from here, even if it is one of syncore's own."""
    relative = os.path.relpath(path)
    return str(path) if relative.startswith(os.pardir) else relative


def replay_words(trial: Trial, schedule: tokens.Schedule, inputs: Inputs) -> tuple[str, ...]:
    check, in_kernel = trial.check, trial.way.side == KERNEL
    token = tokens.encode(schedule, tokens.fingerprint(check.program, in_kernel, trial.arguments,
                                                       inputs.packed()))
    flags = [f"-I{os.path.relpath(flag[2:])}" if flag.startswith("-I") else flag
             for flag in (check.program.flags if check.subject else ())]
    files = [f"--file={path.name}={as_typed(path)}"
             for path in (check.run.data if check.run else ())]
    return (token, "replay", *map(as_typed, check.program.sources), token, *flags, *files,
            *["--kernel"] * in_kernel, "--", *trial.arguments)


def last_of(lines: list[str], most: int, heading: str) -> list[str]:
    return [heading, *["  ..."] * (len(lines) > most),
            *(f"  {line}" for line in lines[-most:])] if lines else []


def own_lines(story: Story, files: tuple[str, ...]) -> list[str]:
    """A spurious wake-up is shown however long before the end it came."""
    acts = []
    for step in story.steps:
        acts += [(step.name, "", SPURIOUS)] * (step.move == "spurious")
        own = [act for act in step.acts if act.site.rpartition(":")[0] in files
               and not LOCK_OF_THE_LIBRARY.search(act.text)]
        told = {act.site for act in own if not act.is_call}
        acts += [(step.name, act.site, act.text) for act in own
                 if not (act.is_call and act.site in told)]
    lines = [f"{name}  {site + '  ' if site else ''}"
             f"{listed(list(dict.fromkeys(text for _, _, text in group)))}"
             for (name, site), group in itertools.groupby(acts, lambda act: act[:2])]
    woken = next((at for at, line in enumerate(lines) if line.endswith(SPURIOUS)), len(lines))
    if woken + 3 < len(lines) - LINES_SHOWN // 2:
        lines = [*lines[woken:woken + 3], "...", *lines[4 - LINES_SHOWN:]]
    return last_of(lines, LINES_SHOWN, "the last things that your code did:")


def with_account(trial: Trial, verdict: Verdict, image: Image,
                 open_session: Callable[[Image], Session], inputs: Inputs = Inputs()) -> Verdict:
    """Adds the command that replays the failure; and for a student, what that would show."""
    found = verdict.outcome
    if found.passed or not verdict.judged or not last_mark(found, "schedule"):
        return verdict
    schedule = tokens.schedule_from_marks(found.marks)
    verdict = verdict._replace(replay=replay_words(trial, schedule, inputs))
    if not trial.check.students_files or found.kind == "unwritten":
        return verdict
    # Where the specification is broken, the reason has the calls in it already.
    tells = bool(trial.scene) and found.kind != "linearizability"
    arguments = trial._replace(scene="tell " * tells + trial.scene).arguments
    subject = Subject(trial.check.program, image, trial.way.side == KERNEL, arguments, (), ())
    session, story = open_session(image), Story()
    session.listener = story
    steps = last_mark(found, "schedule")["steps"]
    replays = session.run([subject.replay_job(schedule, untold=max(steps - STEPS_TOLD, 0))])
    lines = advice(found.kind, found.diagnostic,
                   bool(last_mark(found, "schedule").get("spurious"))).splitlines()
    if replays and not last_mark(replays[0], "misfit"):
        calls = "\n".join(CALL.findall(story.printed.decode(errors="replace")))
        lines += last_of(CALL_THAT_RETURNS.sub(r"\1 calls \2, which returns", calls).splitlines(),
                         CALLS_SHOWN, "all the calls:")
        lines += own_lines(story, trial.check.students_files)
    return verdict._replace(account="\n".join(lines))
