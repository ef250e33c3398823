"""Replays a schedule, and reports how it went."""
from __future__ import annotations

import re
import textwrap
from pathlib import Path

from ..machine.marks import Mark
from ..machine.session import Listener, Outcome, Session, last_mark
from ..paths import ROOT
from ..sources import read_source
from .story import STEPS_SHOWN, Story
from .subject import Subject
from .table import table
from .tokens import Schedule

OUTPUT_LINES = 10
STEPS_TOLD = 5000  # as in kern/explore/report/narrate.c
# The explorer's own names for the kinds of failure that the host, or a lab, adds.
KINDS = {"crash": "fault", "timeout": "livelock", "flood": "livelock", "unwritten": "assertion"}
READER = re.compile(r"^ .* reads it \((.+):(\d+)\)$", re.M)
SPURIOUS_ADVICE = """\
This failure needs a spurious wake-up: a wait returned though nobody had signalled, as POSIX allows.
Test the predicate again after each wait: use `while`, not `if`. And a waiter that has found it true
may be gone before the signal comes."""
UNSET_ADVICE = "That address is what a pointer holds here if it was never set."
COPY_ADVICE = "If the program did assign to it, the value came from something that was never set."
POLLING_ADVICE = """\
A loop polls this variable. That is a race by C's rules, `volatile` or not: make it _Atomic. If it
is meant, add --races allow."""


def replay(subject: Subject, schedule: Schedule, listener: Listener | None = None, untold: int = 0
           ) -> tuple[Outcome, Story]:
    """The first `untold` steps are left out of the story."""
    story = Story(listener)
    [outcome] = Session(subject.image, listener=story).run(
        [subject.replay_job(schedule, untold=untold)])
    return outcome, story


def steps_before_the_end(summary: Mark, most: int = STEPS_SHOWN) -> int:
    """How many steps to leave untold, so that the telling gets to the last. `summary` is the
    run's `schedule` mark."""
    steps: int = summary.get("steps", 0)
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


def advice(kind: str, message: str, is_spurious: bool) -> str:
    if is_spurious:
        return SPURIOUS_ADVICE
    if "address 0xfefe" in message:
        return UNSET_ADVICE
    if "was never set" in message:
        return COPY_ADVICE
    polls = any(is_in_a_loop_test(name, int(line)) for name, line in READER.findall(message))
    return POLLING_ADVICE if kind == "race" and polls else ""
