"""Takes a report apart into clauses, each of which says what some thread did at some line."""
from __future__ import annotations

import os
import re
from pathlib import Path
from typing import NamedTuple

from ..machine.symbols import Location
from ..paths import ROOT
from .recording import KERNEL

CLAUSE = re.compile(r".*? \(([^()\n]+):(\d+)\)|.*\n|.+")
NUMBER = re.compile(r" ?#(\d+)$")

Line = tuple[str, int]  # an absolute path, and a number


class Clause(NamedTuple):
    text: str  # those of a report add up to all of it
    thread: int
    line: Line | None
    is_frame: bool  # of a backtrace

    @property
    def is_hold(self) -> bool:
        return bool(re.search(r"(  |^, )(holds|held) ", self.text))

    @property
    def deed(self) -> str:
        """Without the thread and the line."""
        return self.text.rpartition(" (")[0].rpartition("  ")[2].lstrip(", ")


def line_of(site: Location) -> Line:
    return os.path.normpath(site.path), site.line


def spellings(threads: dict[int, str]) -> dict[str, int]:
    """A report numbers all the threads of one name in order. A bare name is the last one's."""
    namesakes: dict[str, list[int]] = {}
    for thread, name in threads.items():
        namesakes.setdefault(NUMBER.sub("", name), []).append(thread)
    spelt = {f"{name}#{at}": thread for name, all_of in namesakes.items()
             for at, thread in enumerate(all_of, 1)}
    return {**spelt, **{name: all_of[-1] for name, all_of in namesakes.items()},
            **{name: thread for thread, name in threads.items() if re.search(r"\S#\d+$", name)}}


def clauses_of(report: str, threads: dict[int, str]) -> list[Clause]:
    """A line is about the first thread that it names, and a backtrace about its heading's."""
    spelt = spellings(threads)
    names = "|".join(map(re.escape, sorted(spelt, key=len, reverse=True))) or "(?!)"
    clauses, backtrace_of = [], KERNEL
    for text in report.splitlines(keepends=True):
        named = re.search(rf"(?<!\S)({names})(?![\w#-])", text)
        thread = backtrace_of if backtrace_of and text.startswith(" ") else (
            spelt[named[1]] if named else KERNEL)
        if not text.startswith(" "):
            backtrace_of = thread if text.startswith("backtrace of ") else KERNEL
        for found in CLAUSE.finditer(text):
            paths = (Path(found[1]), ROOT / found[1]) if found[1] else ()
            path = next((os.path.abspath(path) for path in paths if os.path.isfile(path)), "")
            clauses.append(Clause(found[0], thread, (path, int(found[2])) if path else None,
                                  backtrace_of != KERNEL))
    return clauses
