"""The seven labs, finding the assignment that a command means, and the record by which a handout or
a submission says which it is for."""
from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any

from .. import VERSION
from ..errors import ToolError
from ..paths import ROOT
from .assignment import HANDOUT_RECORD, Assignment, read_assignment, read_lab
from .descriptions import DESCRIPTION

RECORD_FORMAT = 3
# The formats differ only in the labs' files. A monitor.c of format 2 builds in the place of ours,
# and leaves hoare.c unused. format1.py says what else format 1 needs.
FILES_IN_FORMAT_2 = {2: ("kern/sync/monitor.c",)}
FILES_IN_FORMAT_1 = {
    4: ("kern/sync/monitor_disciplines.c", "kern/sync/monitor_mesa.c",
        "user/examples/reading_room/mesa.c"),
    6: ("kern/sync/sem_support.c", "kern/sync/monitor_timed.c", "kern/schedule/inherit.c"),
}
LABS = {lab.number: lab for lab in map(read_lab, sorted(ROOT.glob("labcodes-docs/lab*.ini")))}
ASSIGNMENT_HELP = "a lab's number, or the folder of an assignment"


def files_by_format(assignment: Assignment) -> dict[int, tuple[str, ...]]:
    """The newest first. An assignment takes a new format only if its files have changed, so that
    an instructor with an earlier release can read all that need not differ."""
    formats = {2: assignment.files}
    if assignment.number in FILES_IN_FORMAT_2:
        formats = {3: assignment.files, 2: FILES_IN_FORMAT_2[assignment.number]}
    if assignment.number:
        formats[1] = FILES_IN_FORMAT_1.get(assignment.number, formats[2])
    return formats


def write_record(assignment: Assignment, **more: object) -> bytes:
    which: dict[str, object]
    which = {"lab": assignment.number} if assignment.number else {"assignment": assignment.name}
    record = {"format": max(files_by_format(assignment)), **which, "release": VERSION, **more}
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
    if type(record.get("lab")) is not int and type(record.get("assignment")) is not str:
        raise ToolError(f"{name} is damaged")
    return record


def meant_for(record: dict[str, Any]) -> str:
    """As `str` gives it of an assignment."""
    return f"lab {record['lab']}" if "lab" in record else str(record["assignment"])[:80]


def handout_record(root: Path = ROOT) -> dict[str, Any]:
    """Empty if the tree is the reference solution."""
    path = root / HANDOUT_RECORD
    return read_record(path.read_bytes(), HANDOUT_RECORD) if path.exists() else {}


def find_lab(number: int) -> Assignment:
    own = handout_record().get("lab", number)
    if number not in LABS:
        raise ToolError(f"there is no lab {number}" + (
            f": the labs are {min(LABS)} to {max(LABS)}" if LABS else " in this copy of syncore"))
    if own != number:
        raise ToolError(f"this is the handout for lab {own}; lab {number} has its own")
    return LABS[number]


def find_assignment(word: str) -> Assignment:
    """A number is a lab; write ./2 for a folder of that name."""
    if word.isascii() and word.isdigit():
        return find_lab(int(word))
    path = Path(word)
    return read_assignment(path.parent if path.name == DESCRIPTION else path)


def assignment_here(lab: int | None = None) -> Assignment | None:
    """The lab that was asked for; or the assignment that we are in; or this handout's lab."""
    if lab is None:
        for folder in (Path.cwd(), *Path.cwd().parents):
            if folder == ROOT:
                break
            if os.path.isfile(folder / DESCRIPTION):
                return read_assignment(folder)
        lab = handout_record().get("lab")
    return None if lab is None else find_lab(lab)


def assignment_among(words: list[str], lab: int | None) -> tuple[Assignment | None, list[str]]:
    """Of a command's words the first may be an assignment's folder. Returns the other words too."""
    if words and lab is None:
        path = Path(words[0])
        if (path / DESCRIPTION).is_file() or path.name == DESCRIPTION:
            return find_assignment(str(path.absolute())), words[1:]
        if path.is_dir() and (path.is_absolute() or words[0].startswith(".")):
            return read_assignment(path), words[1:]
    return assignment_here(lab), words
