"""Shrinks a schedule, replays it, and reports how it went."""
from __future__ import annotations

import re
import textwrap
from pathlib import Path

from ..machine.session import Listener, Outcome, Session, last_mark
from ..paths import ROOT
from ..sources import read_source
from .story import STEPS_SHOWN, Story
from .subject import Subject
from .table import table
from .tokens import Schedule, schedule_from_marks

OUTPUT_LINES = 10
STEPS_TOLD = 5000  # as in kern/explore/report/narrate.c
# The explorer's own names for the kinds of failure that the host, or a lab, adds.
KINDS = {"crash": "fault", "timeout": "livelock", "flood": "livelock", "unwritten": "assertion"}
READER = re.compile(r"^ .* reads it \((.+):(\d+)\)$", re.M)
SPURIOUS_ADVICE = """\
This failure needs a spurious wake-up: a wait returned though nobody had signalled, as POSIX allows.
Test the predicate again after each wait: use `while`, not `if`. And a waiter that has found it true
may be gone before the signal comes."""
POLLING_ADVICE = """\
A loop polls this variable. That is a race by C's rules, `volatile` or not: make it _Atomic. If it
is meant, and you want to see what else can go wrong, add --races allow."""


def shrunk(subject: Subject, found: Outcome) -> Outcome:
    """The same failure by a simpler schedule, if there is one."""
    schedule = schedule_from_marks(found.marks)
    if len(schedule.choices) < 2 or schedule.depth or schedule.lasso:
        return found
    [outcome] = Session(subject.image).run([subject.replay_job(schedule, explore="shrink")])
    return outcome if outcome.kind == found.kind and last_mark(outcome, "schedule") else found


def replay(subject: Subject, schedule: Schedule, listener: Listener | None = None, untold: int = 0
           ) -> tuple[Outcome, Story]:
    """The first `untold` steps are left out of the story."""
    story = Story(listener)
    [outcome] = Session(subject.image, listener=story).run(
        [subject.replay_job(schedule, untold=untold)])
    return outcome, story


def steps_before_the_end(outcome: Outcome, most: int = STEPS_SHOWN) -> int:
    """How many steps to leave untold, so that the telling gets to the last."""
    steps: int = last_mark(outcome, "schedule").get("steps", 0)
    return steps - min(10 * most, STEPS_TOLD) if steps > STEPS_TOLD else 0


def describe_schedule(outcome: Outcome, story: Story, most: int = STEPS_SHOWN) -> str:
    kind, start, length, _ = last_mark(outcome, "schedule").get("lasso", (0, 0, 0, 0))
    loop = range(start + 1, start + length + 1) if kind and length and not outcome.passed else None
    return table(story.steps, most, outcome.diagnostic, loop)


def describe_output(story: Story) -> str:
    lines = story.printed.decode(errors="replace").splitlines()
    heading = "its output:" if len(lines) <= OUTPUT_LINES else "the end of its output:"
    return f"{heading}\n" + textwrap.indent("\n".join(lines[-OUTPUT_LINES:]), "  ") if lines else ""


def is_in_a_loop_test(name: str, line: int) -> bool:
    path = next((path for path in (Path(name), ROOT / name) if path.is_file()), None)
    lines = read_source(path).splitlines() if path else []
    return line <= len(lines) and bool(re.search(r"\bwhile\s*\(|\bfor\s*\(\s*;", lines[line - 1]))


def advice(outcome: Outcome) -> str:
    if last_mark(outcome, "schedule").get("spurious"):
        return SPURIOUS_ADVICE
    polls = any(is_in_a_loop_test(name, int(line))
                for name, line in READER.findall(outcome.diagnostic))
    return POLLING_ADVICE if outcome.kind == "race" and polls else ""
