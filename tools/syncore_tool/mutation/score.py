"""Compares the mutants' fates with the list of survivors, and adds them up."""
from __future__ import annotations

import collections
from typing import Mapping, Sequence

from .hunt import CAUGHT, SURVIVED, UNBUILT, Fate
from .survivors import EQUIVALENT, SURVIVORS_FILE, UNCAUGHT, Excuse

UNLISTED = "UNLISTED"
COLUMNS = (CAUGHT, EQUIVALENT, UNCAUGHT, UNLISTED)
AREAS = {"user/classics/": "the classics", "kern/sync/zoo/": "the zoo",
         "kern/sync/sem": "the semaphore", "kern/sync/monitor": "monitors",
         "kern/sync/hoare": "monitors", "kern/sync/baton": "monitors",
         "libs/include/zoo/": "the zoo", "libs/sync/": "libs/sync",
         "": "the rest of the core"}


def standing(fate: Fate, listed: Mapping[str, Excuse]) -> str:
    if fate.verdict != SURVIVED:
        return fate.verdict
    return listed[fate.mutant.name].kind if fate.mutant.name in listed else UNLISTED


def describe(fate: Fate, listed: Mapping[str, Excuse]) -> str:
    line = f"{standing(fate, listed):<11} {fate.mutant.name}"
    return f"{line}\n{'':<13} by {fate.detail}" if fate.detail else line


def complaints(fates: Sequence[Fate], listed: Mapping[str, Excuse], file: str = SURVIVORS_FILE
               ) -> list[str]:
    """Where the list and the run disagree."""
    found = []
    for fate in fates:
        mutant = fate.mutant
        if standing(fate, listed) == UNLISTED:
            found.append(f"{mutant.file}:{mutant.line}: no check catches this; write one, or give "
                         f"the reason in {file}:\n{mutant.name}")
        elif fate.verdict != SURVIVED and mutant.name in listed:
            found.append(f"{file} lists a mutant that does not survive "
                         f"({fate.verdict}):\n{mutant.name}")
    return found


def table(fates: Sequence[Fate], listed: Mapping[str, Excuse]) -> str:
    """By area and then by rule. Mutants that do not compile count for nothing."""
    rows: dict[str, collections.Counter[str]] = collections.defaultdict(collections.Counter)
    built = [fate for fate in fates if fate.verdict != UNBUILT]
    for fate in built:
        area = next(area for start, area in AREAS.items() if fate.mutant.file.startswith(start))
        rows[area][standing(fate, listed)] += 1
    for fate in built:
        rows[f"rule {fate.mutant.rule}"][standing(fate, listed)] += 1
    lines = [("", "mutants", *(column.lower() for column in COLUMNS))]
    lines += [(name, str(sum(row.values())), *(str(row[column]) for column in COLUMNS))
              for name, row in rows.items()]
    return "\n".join(f"{name:<22}" + "".join(f"{cell:>11}" for cell in cells)
                     for name, *cells in lines)


def total_line(fates: Sequence[Fate], listed: Mapping[str, Excuse]) -> str:
    count = collections.Counter(standing(fate, listed) for fate in fates)
    return (f"Caught {count[CAUGHT]} of {len(fates) - count[UNBUILT]} mutants; "
            f"{count[EQUIVALENT]} equivalent, {count[UNCAUGHT]} uncaught, "
            f"{count[UNLISTED]} unlisted ({count[UNBUILT]} more did not compile)")
