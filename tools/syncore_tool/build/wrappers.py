"""Finds the functions that only wrap a call of the library's, so that reports can blame the caller.

    void P(sem_t *sem) { if (sem_wait(sem) < 0) die("P"); }

Every wait of a program may go through that line, so it tells the reader nothing. A wrapper makes
one call on an object that it was given, and otherwise at most reports an error.
"""
from __future__ import annotations

import re
from typing import Iterable

from .c_text import Function, calls, functions, parse, words

WRAPPED = re.compile(r"(pthread|sem|mq|thrd|mtx|cnd)_\w+|sem(timed)?op|msg(snd|rcv)|wait(pid)?"
                     r"|read|write|flock|lockf|u?sleep|nanosleep|kill|free")
COMPLAINING = {*"""perror printf fprintf vfprintf puts fputs fflush strerror exit _exit abort assert
                   err errx warn error va_start va_end""".split()}


def is_wrapper(function: Function, wrappers: set[str], complaining: set[str]) -> bool:
    made = [call for call in calls(function.body) if call.name not in complaining]
    if len(made) != 1 or not (WRAPPED.fullmatch(made[0].name) or made[0].name in wrappers):
        return False
    given = [words(parameter)[-1:] for parameter in function.parameters]
    return any(words(first) in given for first in made[0].arguments[:1])


def wrappers_in(code: str) -> list[str]:
    defined = list(functions(parse(code)))
    wrappers: set[str] = set()
    complaining = set(COMPLAINING)
    while True:
        known = len(wrappers) + len(complaining)
        for function in defined:
            called = {call.name for call in calls(function.body)}
            if called and called <= complaining:
                complaining.add(function.name)
            elif is_wrapper(function, wrappers, complaining):
                wrappers.add(function.name)
        if len(wrappers) + len(complaining) == known:
            return sorted(wrappers)


def section_changes(wrappers: Iterable[str]) -> list[str]:
    """For objcopy. tools/ld/user.ld puts these sections where the kernel can tell them."""
    return [f"--rename-section=.text.{name}=.text.wrapper-{name}" for name in wrappers]
