"""Replay tokens: a schedule, and a fingerprint of its program, in a few characters.

Version 1 is `1-`, four characters of fingerprint, a series of numbers, and a check character.
The numbers are: the flags; the depth, if flagged; the count of racy sites and their orders, if
races are allowed; then for each departure from the natural choice, the steps since the last one and
the actor. A number is written in base 18, low digit first, with 18 added to all but its last digit.
"""
from __future__ import annotations

import hashlib
import re
import string
from pathlib import Path
from typing import Iterator, NamedTuple, Sequence

from ..build import gcc_flags
from ..build.programs import Program, all_sources
from ..errors import ToolError
from ..machine.marks import Mark
from ..sources import read_source

VERSION = 1
DIGITS = string.digits + string.ascii_lowercase
BASE = len(DIGITS) // 2
FINGERPRINT_LENGTH = 4
RACES_ALLOWED, CAN_END, HAS_DEPTH = 1, 2, 4
LOCAL_INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.M)


class Schedule(NamedTuple):
    choices: tuple[tuple[int, int], ...] = ()  # (step from 0, actor), where not the natural one
    races_allowed: bool = False
    racy: tuple[int, ...] = ()  # see kern/explore/sites.c
    depth: int = 0  # if the run went past its search's depth
    can_end: bool = False  # it is a livelock because other schedules end


def schedule_from_marks(marks: Sequence[Mark], races_allowed: bool) -> Schedule:
    """The schedule of the last run of a job."""
    def named(name: str) -> list[Mark]:
        return [mark for mark in marks if mark["mark"] == name]

    summary = named("schedule")[-1]
    return Schedule(tuple((mark["step"], mark["actor"]) for mark in named("deviation")),
                    races_allowed,
                    tuple(sorted(mark["order"] for mark in named("racy") if mark["order"] >= 0)),
                    summary["depth"], summary["can_end"])


def short_hash(text: str, length: int) -> str:
    digest = hashlib.sha256(text.encode(errors="surrogateescape")).digest()
    return "".join(DIGITS[byte % len(DIGITS)] for byte in digest[:length])


def fingerprint(program: Program, in_kernel: bool, arguments: Sequence[str]) -> str:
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
    return short_hash("\0".join([*sorted(texts), *flags, str(in_kernel), *arguments]),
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
    numbers = [RACES_ALLOWED * schedule.races_allowed + CAN_END * schedule.can_end
               + HAS_DEPTH * bool(schedule.depth)]
    numbers += [schedule.depth] if schedule.depth else []
    numbers += [len(schedule.racy), *schedule.racy] if schedule.races_allowed else []
    previous = -1
    for step, actor in schedule.choices:
        numbers += [step - previous - 1, actor]
        previous = step
    body = program_fingerprint + "".join(map(write_number, numbers))
    return f"{VERSION}-{body}{short_hash(body, 1)}"


def decode(token: str) -> tuple[Schedule, str]:
    """Returns the schedule and the fingerprint."""
    found = re.fullmatch(r"([0-9]+)-([0-9a-z]+)([0-9a-z])", token.strip().lower())
    if found and int(found[1]) > VERSION:
        raise ToolError(f"the token {token} is from a later release of syncore")
    damaged = ToolError(f"{token} is not a replay token, or was not copied whole. "
                        "`explore` prints one with each failure")
    if not found or int(found[1]) != VERSION or short_hash(found[2], 1) != found[3]:
        raise damaged
    numbers = list(read_numbers(found[2][FINGERPRINT_LENGTH:]))
    try:
        flags = numbers.pop(0)
        depth = numbers.pop(0) if flags & HAS_DEPTH else 0
        racy = [numbers.pop(0) for _ in range(numbers.pop(0) if flags & RACES_ALLOWED else 0)]
        choices, step = [], -1
        while numbers:
            step += numbers.pop(0) + 1
            choices.append((step, numbers.pop(0)))
    except IndexError:
        raise damaged from None
    return (Schedule(tuple(choices), bool(flags & RACES_ALLOWED), tuple(racy), depth,
                     bool(flags & CAN_END)), found[2][:FINGERPRINT_LENGTH])
