"""Sorts a class's submissions into students, by the names that Canvas and Moodle give to files."""
from __future__ import annotations

import collections
import os
import re
import zipfile
from pathlib import Path
from typing import NamedTuple, Sequence

from ..errors import ToolError
from .entries import ARCHIVE, DAMAGE, is_litter, name_in_zip
from .matching import affixes, plain_name

CANVAS, MOODLE, ANONYMOUS = "canvas", "moodle", "anonymous in Canvas"
# Canvas numbers each uploaded file, and makes a page of a text or a link that was typed in.
UPLOAD = r"(?:_\d+(?=_.)|(?=_(?:text|link)\.html$)))_(?P<file>.+)"
NAMING = {
    MOODLE: re.compile(r"(?P<entry>(?P<person>.+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+_?)"
                       r"(?P<file>.*)"),  # the id is a participant's or a group's
    ANONYMOUS: re.compile(r"(?P<entry>(?P<late>LATE_)?(?P<person>anon_(?P<id>[^\W_]+))" + UPLOAD),
    CANVAS: re.compile(r"(?P<entry>(?P<person>.+?)_(?P<late>(?i:late_))?(?P<id>\d+)" + UPLOAD),
}
# By itself, such a file is nobody's submission.
DOCUMENT = re.compile(r"(?<!\.[ch])\.(md|txt|pdf|docx?|odt|rtf|html?|csv|tsv|xlsx?|xml|json|ya?ml"
                      r"|png|jpe?g|log)$|^(Makefile|README)$", re.I)


class Student(NamedTuple):
    name: str  # of the row: that of the file or folder, or what those of several have in common
    parts: dict[str, Path]  # what was handed in, by the name that the student gave to each
    person: str = ""  # the name as the system, or a roster, spells it
    id: str = ""
    system: str = ""  # one of NAMING, whose id that is
    notes: tuple[str, ...] = ()
    late: bool = False
    row: int = -1  # whom of the roster's people it has been matched to


def paths_in(download: Path, scratch: Path) -> list[Path]:
    """What is in a folder; or in the zip that a system makes of one, unpacked into `scratch`."""
    if not download.is_file():
        return list(download.resolve().iterdir())
    try:
        with zipfile.ZipFile(download) as archive:
            for member in archive.infolist():
                member.filename = os.fsdecode(name_in_zip(member).encode())
                archive.extract(member, scratch)
    except DAMAGE as error:
        raise ToolError(f"{download} is neither a folder nor a readable zip ({error})") from None
    paths = [path for path in scratch.iterdir() if not is_litter(path.name)]
    is_wrapped = len(paths) == 1 and paths[0].is_dir() and not NAMING[MOODLE].match(paths[0].name)
    return list(paths[0].iterdir()) if is_wrapped else paths


def spelling(path: Path) -> str:
    """Its name, whatever the locale."""
    return os.fsencode(path.name).decode(errors="replace")


def name_of(path: Path) -> str:
    return ARCHIVE.sub("", spelling(path))


def false_prefixes(paths: Sequence[Path]) -> set[str]:
    """hw_2_2024_ann.zip and hw_2_2024_ben.zip only look like Canvas's, which numbers each file."""
    counts = collections.Counter(
        found["entry"] for path in paths if path.is_dir() or ARCHIVE.search(path.name)
        if (found := NAMING[CANVAS].fullmatch(spelling(path))))
    return {prefix for prefix, count in counts.items() if count > 1}


def owner_of(path: Path, files: Sequence[str], false: set[str]) -> tuple[object, Student]:
    """What all the entries of one student have in common, and that student with just this one."""
    name = spelling(path)
    for system, naming in NAMING.items():
        if (found := naming.fullmatch(name)) and found["entry"] not in false:
            return (system, found["person"], found["id"]), Student(
                found["entry"], {found["file"]: path}, found["person"], found["id"] or "", system,
                late=bool(found.groupdict().get("late")))
    around = affixes(name, files) if path.is_file() else None
    if around:  # barrier.c and event.c go together, and so do ann_barrier.c and ann_event.c
        person = "" if plain_name(name) == around[1] else (around[0] + around[2]).strip("_-. ")
        return around[::2], Student(person or name, {name: path}, person)
    return path, Student(name_of(path), {"": path}, re.sub(r"\.[cC]$", "", name_of(path)))


def gather(paths: Sequence[Path], files: Sequence[str]) -> tuple[list[Student], list[Path]]:
    """Returns the students, and the documents that belong to none. `files` are those to write."""
    students: dict[object, Student] = {}
    strays, false = [], false_prefixes(paths)
    for path in sorted(paths):
        if is_litter(path.name) or path.name.startswith("."):
            continue
        key, student = owner_of(path, files, false)
        if not student.system and path.is_file() and DOCUMENT.search(path.name):
            strays.append(path)
        elif key in students:
            parts = students[key].parts
            for name in student.parts:  # two attempts may have used one name
                parts[f"{student.name}/{name}".rstrip("/") if name in parts else name] = path
        else:
            students[key] = student
    return [student._replace(name=name_of(*student.parts.values()))
            if len(student.parts) == 1 else student for student in students.values()], strays
