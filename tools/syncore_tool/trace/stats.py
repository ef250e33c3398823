"""The table of waits and hold times."""
from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from .history import WAITING, History

HEADINGS = ("object", "type", "waits", "waited", "longest", "holds", "held", "longest")
UNITS = ((10**9, "s"), (10**6, "ms"), (10**3, "us"))


class Times(NamedTuple):
    number: int
    total_ns: int
    longest_ns: int


class Row(NamedTuple):
    object: str
    type: str
    waits: Times
    holds: Times


def measure(history: History) -> list[Row]:
    """A row for each object and each queue of a monitor, the most waited for first. Objects that
    had a name one after another share a row. What was not over counts up to the trace's end."""
    recording = history.recording
    row_of = {number: (recording.objects[each.whole].name, each.part, recording.label(number),
                       each.type) for number, each in recording.objects.items()}
    waits, holds = defaultdict(list), defaultdict(list)
    waited: dict[str, int] = defaultdict(int)  # for an object and all its queues
    for span in history.states:
        if span.state == WAITING and span.object:
            waits[row_of[span.object]].append(history.duration(span))
            waited[row_of[span.object][0]] += history.duration(span)
    for span in history.holds:
        holds[row_of[span.object]].append(history.duration(span))
    return [Row(row[2], row[3], add_up(waits[row]), add_up(holds[row]))
            for row in sorted(set(row_of.values()), key=lambda row: (-waited[row[0]], row))]


def add_up(durations: list[int]) -> Times:
    return Times(len(durations), sum(durations), max(durations, default=0))


def duration_text(nanoseconds: int) -> str:
    return next((f"{nanoseconds / size:.1f} {unit}" for size, unit in UNITS if nanoseconds >= size),
                f"{nanoseconds} ns")


def cells(rows: list[Row]) -> list[list[str]]:
    """The table as text, headings first."""
    def three(times: Times) -> list[str]:
        return ([str(times.number), duration_text(times.total_ns), duration_text(times.longest_ns)]
                if times.number else ["-"] * 3)
    return [list(HEADINGS)] + [[row.object, row.type, *three(row.waits), *three(row.holds)]
                               for row in rows]


def table_text(rows: list[Row]) -> str:
    lines = cells(rows)
    widths = [max(map(len, column)) for column in zip(*lines)]
    return "".join("  ".join(cell.ljust(width) if column < 2 else cell.rjust(width)
                             for column, (cell, width) in enumerate(zip(line, widths))) + "\n"
                   for line in lines)
