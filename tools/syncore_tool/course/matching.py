"""Decides which of the files that a student handed in stands for each file of the assignment."""
from __future__ import annotations

import posixpath
import re
from typing import Collection, Iterable, Mapping, NamedTuple, Sequence

from ..errors import ToolError
from ..sources import decode, without_comments
from .entries import Entry

# What Canvas, browsers and file managers add to the name of a second copy, and Notepad to any.
COPY = re.compile(r"(?:-\d+| ?\(\d+\)|(?: -)? copy(?: \d+)?| \d+)*(\.\w+?)(?:\.txt)?$")
NAMES_SHOWN = 4


class Ambiguous(ToolError):
    """Only the instructor can say which file is meant."""


class Match(NamedTuple):
    files: dict[str, Entry]
    notes: list[str]  # every choice that was not obvious


def plain_name(path: str) -> str:
    """Of Monitor-1.c, monitor.c."""
    return COPY.sub(r"\1", posixpath.basename(path).lower(), count=1)


def affixes(path: str, files: Iterable[str]) -> tuple[str, str, str] | None:
    """Of alice_monitor_v2.c: alice_, monitor.c and _v2. The longest of the files' names counts."""
    for name in sorted({posixpath.basename(file).lower() for file in files}, key=len, reverse=True):
        stem, extension = (re.escape(part) for part in posixpath.splitext(name))
        found = re.fullmatch(rf"(.*[\W_])?{stem}([\W_\d].*)?{extension}(?:\.txt)?",
                             posixpath.basename(path), re.I)
        if found:
            return found[1] or "", name, found[2] or ""
    return None


def shared_ending(path: str, file: str) -> int:
    """How many folders they have in common, counted from the file upwards."""
    pairs = zip(*(reversed(name.lower().split("/")[:-1]) for name in (path, file)))
    return len(posixpath.commonprefix(["".join("=" if a == b else "x" for a, b in pairs),
                                       "=" * len(file)]))


def words_of(data: bytes) -> set[str]:
    return set(re.findall(r"\w+", without_comments(decode(data))))


def listed(names: Sequence[str]) -> str:
    more = len(names) - NAMES_SHOWN
    return ", ".join(names[:NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")


class Matcher:
    """`handout` is all that students got, `files` are theirs to write, and `records` are the
    folders of the submission that have a record in them."""

    def __init__(self, files: Sequence[str], handout: Mapping[str, bytes],
                 records: Collection[str]) -> None:
        self.files = files
        self.handout = handout
        self.records = records
        self.notes: list[str] = []
        self.by_name: dict[str, list[str]] = {}
        for name in dict.fromkeys([*files, *handout]):
            self.by_name.setdefault(posixpath.basename(name).lower(), []).append(name)

    def namesakes(self, entry: Entry, name: str) -> list[str]:
        """The student's files called `name` that it could be. user/libs/monitor.c is none."""
        fits = {file: shared_ending(entry.name, file) for file in self.by_name.get(name, [])}
        return [file for file in self.files if fits.get(file) == max(fits.values(), default=-1)]

    def by_content(self, entry: Entry, files: Sequence[str]) -> str:
        """Among files of one name, that whose skeleton has the most of its words."""
        if len(files) == 1:
            return files[0]
        words = words_of(entry.read())
        shared = {file: len(words & words_of(self.handout.get(file, b""))) for file in files}
        best = [file for file in files if shared[file] == max(shared.values())]
        if len(best) > 1:
            raise Ambiguous(f"it is ambiguous: {entry.name} could be any of {listed(best)}")
        return best[0]

    def is_untouched(self, entry: Entry, file: str) -> bool:
        return not entry.problem and decode(entry.data) == decode(self.handout.get(file, b""))

    def outranks(self, entry: Entry, other: Entry, file: str) -> bool:
        """A file at its own place in a tree goes before the spare copies in that tree."""
        if not f"/{entry.name}".endswith(f"/{file}"):
            return False
        top = entry.name.removesuffix(file)
        return other.name.startswith(top) and ("/" in file or top.rstrip("/") in self.records)

    def choose(self, file: str, rivals: list[Entry]) -> Entry:
        rivals = [entry for entry in rivals if not self.is_untouched(entry, file)] or rivals
        best = [entry for entry in rivals if not any(
            other.name != entry.name and self.outranks(other, entry, file) for other in rivals)]
        if len({decode(entry.read()) for entry in best}) > 1:
            raise Ambiguous(f"it is ambiguous: {listed([entry.name for entry in best])} differ, "
                            f"and each could be {file}; keep just one")
        spare = [entry.name for entry in rivals if entry not in best and entry.data != best[0].data]
        if spare:
            self.notes.append(f"graded {best[0].name}, and not {listed(spare)}")
        if posixpath.basename(best[0].name) != posixpath.basename(file):
            self.notes.append(f"took {best[0].name} for {file}")
        return best[0]

    def match(self, entries: Sequence[Entry]) -> Match:
        """Goes by the name; failing that, by a part of the name; and failing that, takes the only
        source file for the only file that there is to write."""
        exact: dict[str, list[Entry]] = {}
        near: dict[str, list[Entry]] = {}
        unknown = []
        for entry in entries:
            name = posixpath.basename(entry.name).lower()
            name = name if name in self.by_name else plain_name(name)
            found = exact
            if name not in self.by_name:
                unknown.append(entry)
                name, found = (affixes(entry.name, self.files) or ("", "", ""))[1], near
            if files := self.namesakes(entry, name):
                found.setdefault(self.by_content(entry, files), []).append(entry)
        sources = [entry for entry in unknown if plain_name(entry.name).endswith(".c")]
        if len(self.files) == len(sources) == 1:
            near = {self.files[0]: sources}
        rivals = {**near, **exact}
        for file, renamed in near.items():
            if all(self.is_untouched(entry, file) for entry in rivals[file]):
                self.notes.append(f"{file} is as handed out; {listed([e.name for e in renamed])} "
                                  "may be meant for it, and was not graded")
        return Match({file: self.choose(file, rivals[file]) for file in self.files
                      if file in rivals}, self.notes)
