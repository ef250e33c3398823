"""Finds the program in a submission whose author was free to name its files."""
from __future__ import annotations

import posixpath
import re
from typing import Sequence

from ..sources import decode, without_comments
from .assignment import Assignment
from .entries import Entry
from .matching import COPY, Ambiguous, Match, listed

MAIN = re.compile(r"\bmain\s*\([^;{}]*\)\s*\{")
OURS = re.compile(r"(^|/)(checks|hidden|syncore)/")  # in a handout that was handed in whole


def included_names(entries: Sequence[Entry]) -> set[str]:
    return {posixpath.basename(name) for entry in entries
            for name in re.findall(r'include\s*["<](.+?)[">]', decode(entry.data))}


def name_for(path: str, included: set[str]) -> str:
    """Without what Canvas adds to a second upload, unless the program asks for it by that name."""
    folder, name = posixpath.split(path)
    if name not in included:
        name = re.sub(r"\.txt$", "", name)
        stem, extension = posixpath.splitext(COPY.sub(r"\1", name, count=1))
        name = stem + extension.lower()
    return re.sub(r"(?a)[^\w./-]|(?:^|(?<=/))[.-]", "_", posixpath.join(folder, name))


def match_any(entries: Sequence[Entry], assignment: Assignment) -> Match:
    given = {posixpath.basename(name) for name in assignment.given}
    sources = [entry for entry in entries
               if re.search(r"\.[ch](\.txt)?$", entry.name, re.I) and not OURS.search(entry.name)]
    top = posixpath.commonpath([posixpath.dirname(entry.name) for entry in sources] or [""])
    included = included_names(sources)
    files: dict[str, Entry] = {}
    for entry in sources:
        path = entry.name[len(top):].lstrip("/")
        name = name_for(path, included)
        if name in files and files[name].data != entry.data:  # part-1.c and part-2.c
            name = name_for(path, {posixpath.basename(path)})
        if posixpath.basename(name) not in given:
            files[name] = entry
    mains = [name for name, entry in files.items()
             if name.endswith(".c") and MAIN.search(without_comments(decode(entry.read())))]
    tests = [name for name in mains if "test" in name.lower()] if len(mains) > 1 else []
    if len(mains) > 1 and len(mains) - len(tests) != 1:
        raise Ambiguous(f"it is ambiguous: {listed(mains)} each have a main; keep just one")
    if not any(name.endswith(".c") for name in files):
        return Match({}, [])
    return Match({name: entry for name, entry in files.items() if name not in tests},
                 [f"left out {listed(tests)}, which has a main of its own"] * bool(tests))
