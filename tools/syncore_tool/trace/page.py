"""The self-contained page. Its code is in viewer/, where model.js describes the data."""
from __future__ import annotations

import base64
import hashlib
import json
import os
import re
from bisect import bisect_left
from pathlib import Path
from typing import Any, Generic, Hashable, Mapping, TextIO, TypeVar

from ..machine.session import Outcome
from ..paths import short
from ..sources import read_source
from .about import About
from .clauses import Clause, Line, clauses_of, line_of
from .history import READY, RUNNING, WAITING, History, Span
from .memory import Memory
from .recording import Event, Kind
from .stats import cells, measure
from .steps import Narrator, group, subject_of

FORMAT_VERSION = 2
VIEWER = Path(__file__).with_name("viewer")
SCRIPTS = ("model.js", "names.js", "circle.js", "scenes.js", "stage.js", "memory.js", "source.js",
           "report.js", "lanes.js", "timeline.js", "main.js")
STATES = {RUNNING: 0, READY: 1, WAITING: 2}
NONE = -1
ENDLESS = ("starvation", "livelock", "deadlock")
OUTPUT_KEPT = 1 << 18  # bytes, at the end

Value = TypeVar("Value", bound=Hashable)


class Numbering(Generic[Value]):
    """Numbers values from 0, so that each need be written only once."""

    def __init__(self) -> None:
        self.numbers: dict[Value, int] = {}

    def __call__(self, value: Value) -> int:
        return self.numbers.setdefault(value, len(self.numbers))


class PageData:
    """The history, with steps in place of events, and threads and objects numbered from 0."""

    def __init__(self, history: History, outcome: Outcome, about: About,
                 printed: Mapping[int, bytearray]) -> None:
        self.history, self.outcome, self.about, self.printed = history, outcome, about, printed
        self.recording = history.recording
        self.memory = Memory(history.events, self.recording)
        self.groups = group(history.events)
        self.step_of = [step for step, events in enumerate(self.groups) for _ in events]
        self.step_of.append(len(self.groups))
        self.thread_at = {number: index for index, number in enumerate(self.recording.threads)}
        self.object_at = {number: index for index, number in enumerate(self.recording.objects)}
        self.texts: Numbering[str] = Numbering()
        self.sites: Numbering[Line] = Numbering()
        self.report = clauses_of(readable(outcome.diagnostic), self.recording.threads)
        self.moves: dict[int, list[int]] = {}  # of each thread: a step, and its site from then on
        # The last step in which a thread was at a line; and in which it did there what a report may
        # say of it, such as "holds" or "writes it".
        self.visits: dict[tuple[int, Line, str], int] = {}

    def move(self, thread: int, line: Line, step: int) -> None:
        moves = self.moves.setdefault(thread, [])
        if moves[-1:] != [self.sites(line)]:
            moves += step, self.sites(line)
            self.visits[thread, line, ""] = step

    def follow_lines(self, numbers: range, step: int) -> None:
        """A store that reaches memory is not its thread's doing, and so does not move that."""
        for event in self.history.events[numbers.start:numbers.stop]:
            if event.site and event.kind not in (Kind.FLUSH, Kind.FAIL) and not (
                    event.in_handler and event.kind != Kind.SWITCH):
                self.move(event.actor, line_of(event.site), step)
                if event.kind != Kind.SWITCH:
                    for deed in "", self.deed(event):
                        self.visits[event.actor, line_of(event.site), deed] = step

    def deed(self, event: Event) -> str:
        if event.variable and self.report and f" {event.variable} " in self.report[0].text:
            return "reads it" if event.purpose == "reads" else "writes it"
        return "holds" if event.kind in (Kind.ACQUIRE, Kind.DOWN) else ""

    def scene_of_failure(self, index: int, step: int) -> int:
        """Returns the thread to show: one at a line of the user's own that the report names, if
        there is one. A race is noticed some lines late, so the report knows best where it was."""
        event = self.history.events[index]
        lines = [(not self.about.is_own(each.line[0]), each.thread != event.actor,
                  not event.site or each.line != line_of(event.site), at, each.line)
                 for at, each in enumerate(self.report)
                 if each.line and each.thread and not each.is_hold]
        own_line = min((each for each in lines if not each[1]), default=None)
        if own_line:
            self.move(event.actor, own_line[-1], step)
        elif event.site and not event.in_handler:
            self.move(event.actor, line_of(event.site), step)
        return self.report[min(lines)[3]].thread if lines else event.actor

    def steps(self) -> dict[str, list[int]]:
        """A step with no object of its own has the one that its thread last used."""
        narrator, failure = Narrator(self.recording), readable(self.outcome.diagnostic).strip()
        columns: dict[str, list[int]] = {key: [] for key in ("time", "thread", "object", "text")}
        last_object: dict[int, int] = {}
        for step, numbers in enumerate(self.groups):
            events = self.history.events[numbers.start:numbers.stop]
            thread = subject_of(events[0])
            words = narrator.tell(events, self.memory.words.get(numbers.start, ""))
            self.follow_lines(numbers, step)
            if events[0].kind == Kind.FAIL and failure and step == len(self.groups) - 1:
                thread = self.scene_of_failure(numbers.start, step)
                words = failure.partition("\n")[0]
            used = [event.object for event in events if event.object]
            if used:  # of a signal, the condition; of anything else, where it ends up
                is_signal = events[0].kind == Kind.SIGNAL
                last_object[thread] = self.object_at[used[0 if is_signal else -1]]
            row = (events[0].time, self.thread_at.get(thread, NONE), last_object.get(thread, NONE),
                   self.texts(words))
            for column, value in zip(columns.values(), row):
                column.append(value)
        return columns

    def threads(self) -> list[dict[str, Any]]:
        threads: dict[int, dict[str, Any]] = {
            number: {"name": name, "states": [], "holds": [], "stores": [],
                     "sites": self.moves.get(number, [])}
            for number, name in self.recording.threads.items()}
        step_of = self.step_of
        for span in self.history.states:
            first, waiting = self.history.events[span.begin], span.state == WAITING
            awaited = first.thread if waiting and first.kind == Kind.BLOCK else 0
            threads[span.thread]["states"] += (
                step_of[span.begin], step_of[span.end], STATES[span.state],
                self.object_at.get(span.object, NONE),
                self.texts(self.history.waits_for(span)) if waiting else NONE,
                first.value if waiting else 0, span.begin, self.thread_at.get(awaited, NONE))
        taken = [] if self.outcome.passed else self.history.last_takes()
        for span in sorted(self.history.holds + taken, key=lambda span: span.begin):
            begin, levels = step_of[span.begin], threads[span.thread]["holds"]
            level = next((level for level in levels if level[-2] <= begin), None)
            if level is None:
                levels.append(level := [])
            level.extend((begin, step_of[span.end], self.object_at[span.object]))
        for begin, end in self.memory.leaves_at.items():
            store = self.history.events[begin]
            text = self.texts(f"{store.variable} = {store.after or '?'}")
            threads[store.actor]["stores"] += step_of[begin], step_of[end], text
        return list(threads.values())

    def variables(self) -> list[dict[str, Any]]:
        return [{"name": name, "values": [each for index, value in self.memory.values[key]
                                          for each in (self.step_of[index], value)]}
                for key, name in self.memory.names.items()]

    def output(self) -> list[int | str]:
        """Text appears with the first event after it was printed, or else at the last step."""
        numbers = [event.number for event in self.history.events]
        pieces: list[int | str] = []
        room = OUTPUT_KEPT
        for count, data in reversed(list(self.printed.items())):
            if room > 0:
                step = min(self.step_of[bisect_left(numbers, count)], len(self.groups) - 1)
                pieces += data[-room:].decode(errors="replace"), step
                room -= len(data)
        return pieces[::-1]

    def link(self, clause: Clause) -> dict[str, Any]:
        """A clause leads to the last step in which its thread was at its line."""
        step = len(self.groups) - 1
        if clause.line and not clause.is_frame:
            for deed in "", "holds" if clause.is_hold else clause.deed:
                step = self.visits.get((clause.thread, clause.line, deed), step)
        return {"text": clause.text, "deed": clause.deed, "step": step,
                "thread": self.thread_at.get(clause.thread, NONE),
                "site": self.sites(clause.line) if clause.line else NONE}

    def stats(self) -> list[dict[str, Any]]:
        """Each row leads to the start of its longest wait, or else of its longest hold."""
        longest: dict[str, Span] = {}
        waits = [span for span in self.history.states if span.state == WAITING and span.object]
        for spans in (self.history.holds, waits):
            for span in sorted(spans, key=self.history.duration):
                longest[self.recording.label(span.object)] = span
        leads: dict[str, dict[str, Any]] = {
            name: {"step": self.step_of[span.begin], "thread": self.thread_at[span.thread]}
            for name, span in longest.items()}
        return [{"cells": row, **leads.get(row[0], {})} for row in cells(measure(self.history))]

    def objects(self) -> list[dict[str, Any]]:
        objects: dict[int, dict[str, Any]] = {
            number: {**each._asdict(), "whole": self.object_at[each.whole], "permits": []}
            for number, each in self.recording.objects.items()}
        for index, number, value in self.history.permits:
            if not objects[number]["permits"]:  # what it must have been until its first use
                change = {Kind.DOWN: -1, Kind.UP: 1}.get(self.history.events[index].kind, 0)
                objects[number]["permits"] += (0, value - change)
            objects[number]["permits"] += (self.step_of[index], value)
        return list(objects.values())

    def arrows(self) -> list[int]:
        return [value for index, ready in self.history.wakes
                for value in (self.step_of[index], self.thread_at[self.history.events[index].actor],
                              self.thread_at[ready.thread])]

    def laps(self) -> list[int]:
        """Only the failure shows that the run did come round to the same state."""
        return [self.step_of[index] for index in self.history.laps if self.outcome.kind in ENDLESS]

    def whole(self) -> dict[str, Any]:
        about, outcome = self.about, self.outcome
        warnings = [clauses_of(readable(text), self.recording.threads) for text in outcome.warnings]
        data = {"steps": self.steps(), "threads": self.threads(), "objects": self.objects(),
                "arrows": self.arrows(), "laps": self.laps(), "variables": self.variables(),
                "output": self.output(), "stats": self.stats(),
                "report": list(map(self.link, self.report)),
                "warnings": [list(map(self.link, clauses)) for clauses in warnings]}
        files: Numbering[str] = Numbering()
        for source in about.program.sources:
            files(str(source))
        sites = [[files(path), line] for path, line in self.sites.numbers]
        return {**data, "version": FORMAT_VERSION, "title": readable(about.title),
                "failure": "" if outcome.passed else outcome.kind,
                "findings": [finding._asdict() for finding in about.findings],
                "events": len(self.history.events), "dropped": self.recording.dropped,
                "texts": list(self.texts.numbers), "sites": sites,
                "files": [{"name": readable(short(path)), "text": source_text(path),
                           "own": about.is_own(path)} for path in files.numbers]}


def readable(text: str) -> str:
    """Joins the bytes of a character that came from the machine in two pieces."""
    return os.fsencode(text).decode(errors="replace")


def source_text(path: str) -> str:
    try:
        return read_source(path)
    except OSError as error:
        return f"/* cannot be read: {error.strerror} */"


def write_page(page: PageData, file: TextIO) -> None:
    """The program's names and text reach the page only as JSON in which no tag can begin, and the
    page's policy lets no script run but its own, and nothing be fetched."""
    def read(name: str) -> str:
        return (VIEWER / name).read_text(encoding="utf-8")
    script = "\n".join(map(read, SCRIPTS))
    data = json.dumps(page.whole(), separators=(",", ":"))
    parts = {"style": read("style.css"), "script": script, "data": data.replace("<", "\\u003c"),
             "hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}
    file.write(re.sub(r"\{\{(\w+)\}\}", lambda found: parts[found[1]], read("page.html")))
