"""Finds the graded checks by reading tests/checks/, and makes sense of their tags."""
from __future__ import annotations

import fnmatch
import re
from pathlib import Path
from typing import Iterator, NamedTuple, Sequence

from ..build.builder import KERNEL, USER
from ..build.programs import Program
from ..errors import ToolError
from ..paths import ROOT, digest, short
from ..sources import read_source, without_comments

CHECKS_FOLDER = "tests/checks"
CAPTURE = "tools/runtime/captured_output.c"
RENAMES_MAIN = "-Dmain=student_main"
DECLARATION = re.compile(r'\bCHECK\s*\((?:\s*(\w+)\s*,\s*((?:"[^"]*"\s*)+)\))?')
TAG_VALUES = {
    "kernel": "", "user": "", "explore": "", "scenes": "",
    "cpus": r"[1-8](,[1-8])*", "points": r"\d+", "seconds": r"[1-9]\d*",
    "fails": r"[a-z]+", "says": r"\S+", "with": r"\w+(,\w+)*",
    "bound": r"\d+", "schedules": r"[1-9]\d*", "races": "fail|allow",
    "underlies": r"[\w/]+(,[\w/]+)*",
}
TAG_NEEDS = {"says": "fails", "bound": "explore", "schedules": "explore", "races": "explore"}


class Way(NamedTuple):
    """One of the ways in which a check is run. It must pass in all of them."""
    side: str
    cpus: int
    explore: bool

    def __str__(self) -> str:
        machine = "1 CPU" if self.cpus == 1 else f"{self.cpus} CPUs"
        return f"{self.side}, {'explored' if self.explore else machine}"


class Run(NamedTuple):
    """How to run a whole program, and judge what it leaves."""
    arguments: tuple[str, ...]
    checker: tuple[str, ...]  # its path and its first arguments; empty if there is none
    status: int
    input: Path | None
    data: tuple[Path, ...]  # files that the program can open, each by its last name


class Check(NamedTuple):
    suite: str  # the file, as in zoo/barrier
    name: str
    path: Path
    line: int
    tags: dict[str, str]
    subject: Program | None = None  # what an assignment outside this tree builds it with
    untrusted: bool = False  # it runs a student's code, and must prove that it got to its end
    students_files: tuple[str, ...] = ()  # without their folders
    run: Run | None = None  # then it is no C function, and `path` is where it is described

    @property
    def id(self) -> str:
        return f"{self.suite}/{self.name}"

    @property
    def points(self) -> int:
        return int(self.tags.get("points", 1))

    @property
    def program(self) -> Program:
        name = self.suite.replace("/", ".")
        if self.subject and self.run:
            return self.subject._replace(
                name="program", sources=(*self.subject.sources, ROOT / CAPTURE),
                flags=tuple(flag for flag in self.subject.flags if flag != RENAMES_MAIN))
        if self.subject:  # the kernel has room only for a short name
            return self.subject._replace(name=f"{name[:16]}.{digest(name)}",
                                         sources=(self.path, *self.subject.sources))
        return Program(name, (self.path,), ("-O0",))

    @property
    def ways(self) -> list[Way]:
        explore = "explore" in self.tags
        folder = self.suite.rpartition("/")[0].partition("/")[0]
        sides = [side for side in (KERNEL, USER) if side in self.tags or side == folder]
        return [Way(side, int(count), explore)
                for side in sides or ([KERNEL] if explore else [KERNEL, USER])
                for count in self.tags.get("cpus", self.usual_cpus(side)).split(",")]

    def usual_cpus(self, side: str) -> str:
        if "explore" not in self.tags:
            return "1,4"
        return "2" if "scenes" in self.tags and side == KERNEL else "1"

    def underlies(self, other: Check) -> bool:
        """Whether the other's id, or its name, begins as this one's tag says."""
        beginnings = tuple(self.tags["underlies"].split(",")) if "underlies" in self.tags else ()
        return other.id != self.id and any(text.startswith(beginnings)
                                           for text in (other.id, other.name))


def parse_tags(text: str, place: str) -> dict[str, str]:
    tags = dict(word.partition("=")[::2] for word in text.split())
    if "scenes" in tags:
        tags["explore"] = ""
    for key, value in tags.items():
        if key not in TAG_VALUES:
            raise ToolError(f"{place}: unknown tag {key}; the tags are {' '.join(TAG_VALUES)}")
        if not re.fullmatch(TAG_VALUES[key], value):
            raise ToolError(f"{place}: the tag {key} cannot have the value '{value}'")
        if TAG_NEEDS.get(key, key) not in tags:
            raise ToolError(f"{place}: the tag {key} needs the tag {TAG_NEEDS[key]}")
    return tags


def read_checks(path: Path, root: Path, folder: str = CHECKS_FOLDER) -> list[Check]:
    suite = str(path.relative_to(root / folder).with_suffix(""))
    text, shown = without_comments(read_source(path)), short(path, root)
    checks = []
    for found in DECLARATION.finditer(text):
        line = text.count("\n", 0, found.start()) + 1
        if not found[1]:
            raise ToolError(f'{shown}:{line}: a check is written CHECK(name, "tags"), in full')
        tags = parse_tags("".join(re.findall('"([^"]*)"', found[2])), f"{shown}:{line}")
        checks.append(Check(suite, found[1], path, line, tags))
    return checks


def find_checks(root: Path = ROOT) -> list[Check]:
    root = root.resolve()
    return [check for path in sorted((root / CHECKS_FOLDER).rglob("[!.]*.c"))
            for check in read_checks(path, root)]


def foundations_of(checks: Sequence[Check]) -> dict[str, list[Check]]:
    """For each check's id, those among these checks that underlie it."""
    tagged = [check for check in checks if "underlies" in check.tags]
    return {check.id: [other for other in tagged if other.underlies(check)] for check in checks}


def in_waves(checks: Sequence[Check]) -> Iterator[list[Check]]:
    """Each check comes in a later wave than those that underlie it."""
    foundations, left = foundations_of(checks), list(checks)
    while left:
        waiting = {check.id for check in left}
        wave = [check for check in left
                if not any(other.id in waiting for other in foundations[check.id])]
        if not wave:
            raise ToolError("these checks underlie each other: " + " ".join(
                check.id for check in left if "underlies" in check.tags))
        yield wave
        begun = {check.id for check in wave}
        left = [check for check in left if check.id not in begun]


def matching(checks: Sequence[Check], pattern: str) -> list[Check]:
    """A pattern is a check's whole id, its file, or any part of an id, with * as a wildcard."""
    file = Path(pattern).resolve()
    exact = [check for check in checks if pattern == check.id or file == check.path]
    return exact or [check for check in checks if fnmatch.fnmatchcase(check.id, f"*{pattern}*")]


def select(checks: Sequence[Check], patterns: Sequence[str]) -> list[Check]:
    """The checks that match any pattern, or all of them if there is none."""
    chosen = set()
    for pattern in patterns or [""]:
        found = matching(checks, pattern)
        if not found:
            raise ToolError(f"no check matches '{pattern}'; `grade --list` shows them all")
        chosen |= {check.id for check in found}
    return [check for check in checks if check.id in chosen]
