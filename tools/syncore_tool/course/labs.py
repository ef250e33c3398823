"""The seven labs, and the record by which a handout or a submission says which lab it is for.

A lab's checks, and their points, are the table in its page of the manual.
"""
from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from .. import VERSION
from ..errors import ToolError
from ..grading.checks import Check, find_checks
from ..paths import ROOT

RECORD_FORMAT = 2  # format1.py says how format 1 differs
HANDOUT_RECORD = ".handout"
TABLE_ROW = re.compile(r"^\| `(\w+)` \| (\d+) \|$", re.M)


class Lab(NamedTuple):
    number: int
    title: str
    files: tuple[str, ...]  # the student's; nothing else is taken from a submission
    drops: tuple[str, ...] = ()  # patterns of other files that would give its answer away
    runs_on: tuple[int, ...] = ()  # the later labs whose code its checks need
    repairs: bool = False  # its files are whole and wrong, and NAME_fixed.c has each answer

    @property
    def page(self) -> str:
        return f"labcodes-docs/lab{self.number}.md"


def c_files(folder: str, names: str) -> tuple[str, ...]:
    return tuple(f"{folder}/{name}.c" for name in names.split())


LABS = {lab.number: lab for lab in (
    Lab(1, "Races, spinlocks and the semaphore", ("libs/sync/spin_locks.c", "kern/sync/sem.c"),
        runs_on=(6,)),
    Lab(2, "The Hoare monitor", ("kern/sync/monitor.c",), runs_on=(6,)),
    Lab(3, "The classics",
        c_files("user/classics/philosophers", "with_semaphores with_monitor")
        + c_files("user/classics/producer_consumer", "with_semaphores with_monitor")
        + c_files("user/classics/readers_writers",
                  "with_semaphores with_monitor fair_with_semaphores fair_with_monitor"),
        drops=("user/examples/reading_room/*", "user/examples/mailbox.c",
               "user/examples/letterbox.c"), runs_on=(4, 6)),
    Lab(4, "The other disciplines",
        ("kern/sync/monitor_disciplines.c", "user/examples/reading_room/mesa.c"), runs_on=(6,)),
    Lab(5, "The zoo", c_files("kern/sync/zoo", "barrier event rwlock bounded_queue"), runs_on=(6,)),
    Lab(6, "Time, interruption and priority inheritance",
        (*c_files("kern/sync", "sem monitor"), "kern/schedule/inherit.c")),
    Lab(7, "A bug hunt in the museum",
        c_files("tests/museum", """miscounted_barrier shallow_buffer stolen_permit generous_reset
            nested_monitors thrifty_signal wrong_waiter lost_signal unannounced_change
            unclaimed_chopsticks"""), repairs=True),
)}


def find_lab(number: object) -> Lab:
    if type(number) is not int or number not in LABS:
        raise ToolError(f"there is no lab {number!r}: the labs are {min(LABS)} to {max(LABS)}")
    return LABS[number]


def checks_of(lab: Lab, root: Path = ROOT) -> list[Check]:
    """In the order of the lab's table, and worth what it says."""
    everything = find_checks(root)
    checks = []
    for name, points in TABLE_ROW.findall((root / lab.page).read_text(encoding="utf-8")):
        found = [check for check in everything if check.name == name]
        if len(found) != 1:
            raise ToolError(f"{lab.page} lists {name}, but {len(found)} checks have that name")
        checks.append(found[0]._replace(tags={**found[0].tags, "points": points}))
    if not checks:
        raise ToolError(f"{lab.page} has no table of checks")
    return checks


def write_record(lab: Lab, **more: object) -> bytes:
    record = {"format": RECORD_FORMAT, "lab": lab.number, "release": VERSION, **more}
    return (json.dumps(record, indent=2) + "\n").encode()


def read_record(data: bytes, name: str) -> dict[str, Any]:
    """Every later release must go on reading every earlier format."""
    try:
        record = json.loads(data)
    except (ValueError, RecursionError):
        record = None
    if not isinstance(record, dict) or type(record.get("format")) is not int:
        raise ToolError(f"{name} is damaged")
    if not 1 <= record["format"] <= RECORD_FORMAT:
        raise ToolError(f"{name} is in format {record['format']}, and this syncore reads only "
                        f"those up to {RECORD_FORMAT}")
    find_lab(record.get("lab"))
    return record


def handout_record(root: Path = ROOT) -> dict[str, Any]:
    """Empty if the tree is the reference solution."""
    path = root / HANDOUT_RECORD
    return read_record(path.read_bytes(), HANDOUT_RECORD) if path.exists() else {}


def lab_here(asked: int | None = None) -> Lab | None:
    """The lab that was asked for, or else the one whose handout this tree is, if any."""
    own = handout_record().get("lab")
    number = own if asked is None else asked
    lab = None if number is None else find_lab(number)
    if own not in (None, number):
        raise ToolError(f"this is the handout for lab {own}; lab {asked} has its own")
    return lab


def required_lab(asked: int | None) -> Lab:
    lab = lab_here(asked)
    if not lab:
        raise ToolError("this tree is not a handout, so say which lab: LAB=N, or --lab N")
    return lab
