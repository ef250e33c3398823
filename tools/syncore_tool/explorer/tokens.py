"""Replay tokens: a schedule, and a fingerprint of its program, in a few characters.

A token is its version, `-`, four characters of fingerprint, a series of numbers, and a check
character. A number is written in base 18, low digit first, with 18 added to all but its last digit.

Version 3 has: the rules (kern/explore/step/rules.h); flags; the depth and the four numbers of a
lasso, each if flagged; the count of racy sites and their orders; the count of the sources that
matter and their numbers. Then for each departure from the natural choice: twice the steps since the
last one, and the option's id. If the first of those is odd, a third says how many times the same
departure comes.

Version 2 is the same, without the sources.

Version 1 has: flags; the depth, if flagged; the racy sites as above, if races are allowed. Then for
each departure, the steps since the last one and the actor.
"""
from __future__ import annotations

import hashlib
import itertools
import re
import string
from pathlib import Path
from typing import Iterator, NamedTuple, Sequence

from ..build import gcc_flags
from ..build.programs import Program, all_sources
from ..errors import ToolError
from ..machine.marks import Mark
from ..sources import read_source

VERSION = 3
DIGITS = string.digits + string.ascii_lowercase
BASE = len(DIGITS) // 2
FINGERPRINT_LENGTH = 4
ALLOWS_RACES, CAN_END, HAS_DEPTH, HAS_LASSO = 1, 2, 4, 8  # flags; the first two are version 1's
FORMAT_1, RACES_ALLOWED, RACY_SITES, TIMED = 1, 2, 4, 128  # rules
FOLLOWED, ERASES, GATHERS, ALIKE = 1 << 14, 1 << 17, 1 << 18, 1 << 19
LIVELOCK = 7  # in libs/failure.h
DEPARTURES_MAX = 1 << 20
LOCAL_INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.M)


class Schedule(NamedTuple):
    choices: tuple[tuple[int, int], ...] = ()  # (step from 0, option), where not the natural one
    rules: int = 0
    racy: tuple[int, ...] = ()  # see kern/explore/runtime/sites.c
    depth: int = 0  # if the run went past its search's depth
    lasso: tuple[int, ...] = ()  # if the failure is a cycle: as in kern/explore/search/search.h
    sources: tuple[int, ...] | None = None  # see kern/explore/runtime/sources.c; None for all

    @property
    def is_erased(self) -> bool:
        """Whether it was found with some of the program's values made 0."""
        return self.rules & (FOLLOWED | ERASES) == FOLLOWED | ERASES


def schedule_from_marks(marks: Sequence[Mark]) -> Schedule:
    """The schedule of the last run of a job."""
    def named(name: str) -> list[Mark]:
        return [mark for mark in marks if mark["mark"] == name]

    summary = named("schedule")[-1]
    return Schedule(tuple((mark["step"], mark["actor"]) for mark in named("deviation")),
                    summary["rules"],
                    tuple(sorted(mark["order"] for mark in named("racy") if mark["order"] >= 0)),
                    summary["depth"], tuple(summary["lasso"]) if summary["lasso"][0] else (),
                    tuple(mark["number"] for mark in named("source")))


def short_hash(text: str, length: int) -> str:
    digest = hashlib.sha256(text.encode(errors="surrogateescape")).digest()
    return "".join(DIGITS[byte % len(DIGITS)] for byte in digest[:length])


def fingerprint(program: Program, in_kernel: bool, arguments: Sequence[str], inputs: bytes = b""
                ) -> str:
    """Covers the program's own text and how it is run, but not where or how its files are saved."""
    files = all_sources(program)
    folders = [Path(flag[2:]) for flag in program.every_flag() if flag.startswith("-I")]
    texts = []
    for file in files:
        texts.append(" ".join(read_source(file).split()))
        headers = [(folder / name).resolve() for name in LOCAL_INCLUDE.findall(read_source(file))
                   for folder in (file.parent, *folders)]
        files += [path for path in dict.fromkeys(headers) if path.is_file() and path not in files]
    flags = gcc_flags.meaning(program.every_flag())
    given = [hashlib.sha256(inputs).hexdigest()] if inputs else []
    return short_hash("\0".join([*sorted(texts), *flags, str(in_kernel), *arguments, *given]),
                      FINGERPRINT_LENGTH)


def write_number(number: int) -> str:
    high, low = divmod(number, BASE)
    return DIGITS[BASE + low] + write_number(high) if high else DIGITS[low]


def read_numbers(text: str) -> Iterator[int]:
    number, weight = 0, 1
    for digit in map(DIGITS.index, text):
        number += digit % BASE * weight
        weight *= BASE
        if digit < BASE:
            yield number
            number, weight = 0, 1


def encode(schedule: Schedule, program_fingerprint: str) -> str:
    numbers = [schedule.rules, HAS_DEPTH * bool(schedule.depth) + HAS_LASSO * bool(schedule.lasso),
               *[schedule.depth] * bool(schedule.depth), *schedule.lasso,
               len(schedule.racy), *schedule.racy,
               len(schedule.sources or ()), *(schedule.sources or ())]
    steps = [-1, *(step for step, _ in schedule.choices)]
    departures = [(step - before - 1, option)
                  for before, (step, option) in zip(steps, schedule.choices)]
    for (gap, option), group in itertools.groupby(departures):
        times = len(list(group))
        numbers += [2 * gap, option] if times == 1 else [2 * gap + 1, option, times]
    body = program_fingerprint + "".join(map(write_number, numbers))
    return f"{VERSION}-{body}{short_hash(body, 1)}"


def read_schedule(version: int, numbers: list[int]) -> Schedule:
    """Raises IndexError if the numbers make none."""
    def take(count: int) -> tuple[int, ...]:
        return tuple(numbers.pop(0) for _ in range(count))

    rules = numbers.pop(0) if version > 1 else FORMAT_1
    flags = numbers.pop(0)
    depth = numbers.pop(0) if flags & HAS_DEPTH else 0
    lasso = take(4) if flags & HAS_LASSO else (LIVELOCK, 0, 0, 0) if flags & CAN_END else ()
    rules |= (RACES_ALLOWED | RACY_SITES) * (flags & ALLOWS_RACES)
    racy = take(numbers.pop(0)) if version > 1 or flags & ALLOWS_RACES else ()
    sources = take(numbers.pop(0)) if version > 2 else ()
    choices: list[tuple[int, int]] = []
    while numbers:
        gap, repeats = divmod(numbers.pop(0), 2) if version > 1 else (numbers.pop(0), 0)
        option, times = numbers.pop(0), numbers.pop(0) if repeats else 1
        if len(choices) + times > DEPARTURES_MAX:
            raise IndexError
        for _ in range(times):
            choices.append(((choices[-1][0] if choices else -1) + gap + 1, option))
    return Schedule(tuple(choices), rules, racy, depth, lasso, sources)


def decode(token: str) -> tuple[Schedule, str]:
    """Returns the schedule and the fingerprint."""
    found = re.fullmatch(r"([1-9][0-9]*)-([0-9a-z]+)([0-9a-z])", token.strip().lower())
    if found and int(found[1]) > VERSION:
        raise ToolError(f"the token {token} is from a later release of syncore")
    try:
        if found and short_hash(found[2], 1) == found[3]:
            numbers = list(read_numbers(found[2][FINGERPRINT_LENGTH:]))
            return read_schedule(int(found[1]), numbers), found[2][:FINGERPRINT_LENGTH]
    except IndexError:
        pass
    raise ToolError(f"{token} is not a replay token, or was not copied whole. "
                    "`explore` prints one with each failure")
