"""Replays a schedule, and reports how it went."""
from __future__ import annotations

import textwrap

from ..machine.session import Listener, Outcome, Session, last_mark
from .story import STEPS_SHOWN, Story, table
from .subject import Subject
from .tokens import Schedule

OUTPUT_LINES = 10

# The explorer's own names for the kinds of failure that the host, or a lab, adds.
KINDS = {"crash": "fault", "timeout": "livelock", "flood": "livelock", "unwritten": "assertion"}


def replay(subject: Subject, schedule: Schedule, listener: Listener | None = None
           ) -> tuple[Outcome, Story]:
    story = Story(listener)
    [outcome] = Session(subject.image, listener=story).run([subject.replay_job(schedule)])
    return outcome, story


def describe_schedule(outcome: Outcome, story: Story, most: int = STEPS_SHOWN) -> str:
    untold = last_mark(outcome, "schedule").get("steps", 0) - len(story.steps)
    more = f"\n(and {untold:,} steps more)" if untold > 0 else ""
    return table(story.steps, most) + more


def describe_output(story: Story) -> str:
    lines = story.printed.decode(errors="replace").splitlines()
    heading = "its output:" if len(lines) <= OUTPUT_LINES else "the end of its output:"
    return f"{heading}\n" + textwrap.indent("\n".join(lines[-OUTPUT_LINES:]), "  ") if lines else ""
