"""Applies the rules to the source tree, names the mutants, and chooses among them."""
from __future__ import annotations

import collections
import re
from pathlib import Path
from typing import Iterator, NamedTuple, Sequence

from ..paths import ROOT, digest
from ..sources import COMMENT_OR_LITERAL, read_source
from .rules import RULES, Change, Edit

SUBJECTS = ("kern/arch/spinlock.[ch]", "kern/schedule/wait.c", "kern/sync/**/*.[ch]",
            "libs/include/**/*.h", "libs/sync/*.[ch]",
            "user/classics/*/*with_*.c", "user/classics/*/ring.c")
FUNCTION = re.compile(r"^\w[^;{}=]*?(\w+)\([^;{}]*\)\n\{\n(.*?)^\}", re.M | re.S)
# These calls only feed traces, reports and the explorer, and are left as they are.
REPORTING = re.compile(r"\b(observe\w*|explore_\w+|cprintf|sync_print|report_backtrace)\([^;]*\)")

# The standard set has every mutant of these files, and one in so many of each rule's others.
IN_FULL = ("kern/sync/sem.c", "kern/sync/hoare.c", "kern/sync/baton.c", "kern/sync/monitor.c")
ONE_IN = {"drop": 6, "flip": 5, "off-by-one": 4, "while-if": 1, "up-down": 3, "mutex-next": 3,
          "no-lock": 3, "wake-last": 3}


class Mutant(NamedTuple):
    file: str
    line: int
    rule: str
    name: str  # has no line number, so that it outlives edits elsewhere
    source: str  # the whole file, changed

    def lot(self, seed: int) -> int:
        """A random number that depends on no other mutant."""
        return int(digest(str(seed), self.name), 16)


def blank(text: str) -> str:
    """Hides comments, the insides of literals and REPORTING from the rules. Keeps every offset."""
    def hide(found: re.Match[str]) -> str:
        return re.sub(".", " ", found[0]) if found[1] else '"' + "_" * (len(found[0]) - 2) + '"'
    return REPORTING.sub(lambda found: re.sub(".", " ", found[0]),
                         COMMENT_OR_LITERAL.sub(hide, text))


def apply(text: str, change: Change, offset: int = 0) -> str:
    for edit in reversed(change):
        text = text[:offset + edit.start] + edit.text + text[offset + edit.end:]
    return text


def describe(body: str, rule: str, edit: Edit) -> str:
    """What was taken out, or else the line with the change in it, as [old => new]."""
    old = body[edit.start:edit.end]
    if rule not in ("drop", "no-lock"):
        start, end = body.rfind("\n", 0, edit.start) + 1, body.index("\n", edit.end)
        new = old if rule == "wake-last" else f"[{old} => {edit.text}]"
        old = body[start:edit.start] + new + body[edit.end:end]
    return " ".join(re.sub('"_*"', '"..."', old).split()).removesuffix(" {")


def mutants_of(file: str, text: str) -> Iterator[Mutant]:
    seen: collections.Counter[str] = collections.Counter()
    for function in FUNCTION.finditer(blank(text)):
        body, offset = function[2], function.start(2)
        for rule, changes in RULES.items():
            if rule == "wake-last" and not file.startswith("kern/"):
                continue  # a user program cannot reach the queues
            for change in changes(body):
                name = f"{file} {function[1]} {rule}: {describe(body, rule, change[0])}"
                seen[name] += 1
                prelude = "#include <wake_last.h>\n" if rule == "wake-last" else ""
                yield Mutant(file, text.count("\n", 0, offset + change[0].start) + 1, rule,
                             name if seen[name] == 1 else f"{name} #{seen[name]}",
                             prelude + apply(text, change, offset))


def all_mutants(root: Path = ROOT) -> list[Mutant]:
    paths = [path for pattern in SUBJECTS for path in sorted(root.glob(pattern))]
    return [mutant for path in paths
            for mutant in mutants_of(str(path.relative_to(root)), read_source(path))]


def is_standard(mutant: Mutant) -> bool:
    return mutant.file in IN_FULL or mutant.lot(0) % ONE_IN[mutant.rule] == 0


def sample(mutants: Sequence[Mutant], size: int, seed: int) -> list[Mutant]:
    chosen = set(sorted(mutants, key=lambda mutant: mutant.lot(seed))[:size])
    return [mutant for mutant in mutants if mutant in chosen]
