"""Sets the steps of a replay out as a table, and folds away what plays no part."""
from __future__ import annotations

import itertools
import re
import shutil
import textwrap
from typing import NamedTuple, Sequence

from .story import STEPS_SHOWN, Step

NOTE = -1  # in place of an actor: the row is about the table itself
NARROWEST_COLUMN = 16
THREADS_UNFOLDED = 6
LONGEST_PATTERN = 8  # rows
FEWEST_REPEATS = 4


class Row(NamedTuple):
    label: str
    actor: int
    text: str


def names_of(steps: Sequence[Step]) -> dict[int, str]:
    """The clock comes last. Namesakes are numbered, as the kernel's reports do."""
    latest = {step.actor: step.name.partition("#")[0] for step in steps}
    names = {}
    for actor in sorted(latest, key=lambda actor: (not actor, actor)):
        namesakes = sorted(other for other in latest if latest[other] == latest[actor])
        number = f"#{namesakes.index(actor) + 1}" if len(namesakes) > 1 else ""
        names[actor] = latest[actor] + number
    return names


def those_involved(steps: Sequence[Step], names: dict[int, str], cause: str) -> set[int]:
    """Among many: the first, the last, those in the report, and both sides of each preemption."""
    if len(names) <= THREADS_UNFOLDED:
        return set(names)
    involved = {actor for actor, name in names.items()
                if re.search(rf"(?<![\w-]){re.escape(name)}(?![\w#-])", cause)}
    for before, step in zip(steps, steps[1:]):
        involved |= {before.actor, step.actor} if step.preempts else set()
    return involved | {steps[0].actor, steps[-1].actor}


def rows_of(steps: Sequence[Step], involved: set[int]) -> list[Row]:
    """A step that showed nothing is left out, as is a sentence that only repeats the one before."""
    rows: list[Row] = []
    for is_involved, group in itertools.groupby(steps, lambda step: step.actor in involved):
        stretch = list(group)
        if not is_involved:
            others = len({step.actor for step in stretch})
            rows.append(Row(f"{stretch[0].number} ", NOTE, f"({len(stretch)} steps by {others} "
                            f"other thread{'s' * (others > 1)})"))
        for step in stretch if is_involved else ():
            label = f"{step.number}{'*' if step.preempts else ' '}"
            for sentence in step.sentences() if step.preempts or not step.is_blank else ():
                if step.preempts or not rows or rows[-1][1:] != (step.actor, sentence):
                    rows.append(Row(label, step.actor, sentence))
                    label = ""
    return rows


def fold_repeats(rows: Sequence[Row]) -> list[Row]:
    """Of rows that come again and again, but for their numbers, the first and last times stay."""
    keys = [("*" in row.label, row.actor, re.sub(r"(?<![:\d])\d+", "", row.text)) for row in rows]
    folded, at = [], 0
    while at < len(rows):
        for size in range(1, LONGEST_PATTERN + 1):
            times = 1
            while keys[at + times * size:at + (times + 1) * size] == keys[at:at + size]:
                times += 1
            if times >= FEWEST_REPEATS:
                folded += [*rows[at:at + size], Row("", NOTE, f"(and so {times - 2} times more)")]
                at += (times - 1) * size
                break
        folded.append(rows[at])
        at += 1
    return folded


def table(steps: Sequence[Step], most: int = STEPS_SHOWN, cause: str = "", loop: range | None = None
          ) -> str:
    """A column for each thread; or, if they would not fit, one column that names them. `loop` has
    the numbers of the steps that repeat for ever."""
    names = names_of(steps)
    involved = those_involved(steps, names, cause)
    rows = fold_repeats(rows_of([step for step in steps if not loop or step.number < loop.start],
                                involved))
    starts = [index for index, row in enumerate(rows) if row.label]
    if len(starts) > most or (steps and steps[0].number > 1 and starts):
        rows = rows[starts[-most:][0]:]
        left_out = [f"(steps 1 to {int(rows[0].label[:-1]) - 1} are left out)"]
    else:
        left_out = []
    if loop:
        rows += [Row("", NOTE, "---- the loop begins ----"),
                 *rows_of([step for step in steps if step.number in loop], set(names)),
                 Row("", NOTE, f"---- all is as before step {loop.start}, and so it goes round "
                               "again, for ever ----")]
    names = {actor: name for actor, name in names.items()
             if any(row.actor == actor for row in rows)}
    room = max(shutil.get_terminal_size((120, 24)).columns, 60) - 7
    if not names or room // len(names) < NARROWEST_COLUMN:
        widest = max(map(len, names.values()), default=0)
        lines = [f"{label:>5}  {names.get(actor, ''):{widest}}  {text}"
                 for label, actor, text in rows]
    else:
        lines = in_columns(rows, names, room)
    if any("*" in row.label for row in rows):
        lines.append("    * a preemption: the thread before could have gone on, "
                     "or time ran out early")
    return "\n".join(line.rstrip() for line in left_out + lines)


def in_columns(rows: Sequence[Row], names: dict[int, str], room: int) -> list[str]:
    widths = {actor: min(room // len(names), 2 + max(
        len(text) for text in [name, *(text for _, owner, text in rows if owner == actor)]))
        for actor, name in names.items()}

    def line(label: str, cells: dict[int, str]) -> str:
        return f"{label:>5}  " + cells.get(NOTE, "") + "".join(
            cells.get(actor, "").ljust(widths[actor]) for actor in names)

    lines = [line("step ", names), line("---- ", {a: "-" * (widths[a] - 2) for a in names})]
    for label, actor, text in rows:
        pieces = textwrap.wrap(text, widths.get(actor, room) - 2, subsequent_indent=" ",
                               break_on_hyphens=False)
        lines += [line("" if later else label, {actor: piece})
                  for later, piece in enumerate(pieces)]
    return lines
