"""`syncore replay --gdb`."""
from __future__ import annotations

from typing import Sequence

from ..explorer import tokens
from ..explorer.story import Story
from ..explorer.subject import Subject
from ..explorer.tokens import Schedule
from ..machine.console import Console
from ..machine.session import Session
from .launch import Debugging


def split_arguments(subject: Subject, token: str) -> tuple[Subject, Sequence[str]]:
    """Takes GDB's arguments off the program's. The token tells whether the program had any."""
    words = list(subject.arguments)
    if subject.fingerprint == tokens.decode(token)[1]:
        return subject, []
    if "--" in words:
        split = len(words) - 1 - words[::-1].index("--")
        return subject._replace(arguments=words[:split]), words[split + 1:]
    bare = subject._replace(arguments=[])
    return (bare, words) if bare.fingerprint == tokens.decode(token)[1] else (subject, [])


def debug_schedule(subject: Subject, schedule: Schedule, gdb_arguments: Sequence[str]) -> int:
    print("\nIn GDB, `goto-step N`, `next-step` and `previous-step` move among these steps.")
    session = Session(subject.image, listener=Story(Console()))
    with Debugging(session, subject.replay_job(schedule)) as debugging:
        return debugging.run_gdb(gdb_arguments)
