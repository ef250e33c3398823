"""The self-contained page. Its code is in viewer/, where model.js describes the data."""
from __future__ import annotations

import base64
import hashlib
import json
import re
from pathlib import Path
from typing import Any, Generic, Hashable, TextIO, TypeVar

from ..machine.session import Outcome
from ..machine.symbols import Location
from ..paths import short
from ..sources import read_source
from .history import READY, RUNNING, WAITING, History
from .recording import Kind
from .stats import cells, measure
from .steps import Narrator, group, subject_of

FORMAT_VERSION = 1
VIEWER = Path(__file__).with_name("viewer")
SCRIPTS = ("model.js", "scenes.js", "stage.js", "source.js", "timeline.js", "main.js")
STATES = {RUNNING: 0, READY: 1, WAITING: 2}
NONE = -1
ENDLESS = ("starvation", "livelock", "deadlock")

Value = TypeVar("Value", bound=Hashable)


class Numbering(Generic[Value]):
    """Numbers values from 0, so that each need be written only once."""

    def __init__(self) -> None:
        self.numbers: dict[Value, int] = {}

    def __call__(self, value: Value) -> int:
        return self.numbers.setdefault(value, len(self.numbers))


class PageData:
    """The history, with steps in place of events, and threads and objects numbered from 0."""

    def __init__(self, history: History) -> None:
        self.history = history
        self.recording = history.recording
        self.groups = group(history.events)
        self.step_of = [step for step, events in enumerate(self.groups) for _ in events]
        self.step_of.append(len(self.groups))
        self.thread_at = {number: index for index, number in enumerate(self.recording.threads)}
        self.object_at = {number: index for index, number in enumerate(self.recording.objects)}
        self.texts: Numbering[str] = Numbering()
        self.sites: Numbering[Location] = Numbering()

    def steps(self, failure: str) -> dict[str, list[int]]:
        """A step with no line or object of its own is where its thread last was."""
        narrator = Narrator(self.recording)
        columns: dict[str, list[int]] = {key: [] for key in ("time", "thread", "site", "object",
                                                             "text")}
        last_site: dict[int, int] = {}
        last_object: dict[int, int] = {}
        unseen = self.unseen_stores()
        for numbers in self.groups:
            events = self.history.events[numbers.start:numbers.stop]
            thread = subject_of(events[0])
            for event in events:
                if event.site and event.kind == Kind.SWITCH:
                    last_site[event.actor] = self.sites(event.site)
                elif event.site and event.actor == thread:
                    last_site[thread] = self.sites(event.site)
            used = [event.object for event in events if event.object]
            if used:  # of a signal, the condition; of anything else, where it ends up
                is_signal = events[0].kind == Kind.SIGNAL
                last_object[thread] = self.object_at[used[0 if is_signal else -1]]
            words = failure if events[0].kind == Kind.FAIL and failure else narrator.tell(events)
            words += unseen.get(numbers.start, "")
            row = (events[0].time, self.thread_at.get(thread, NONE), last_site.get(thread, NONE),
                   last_object.get(thread, NONE), self.texts(words))
            for column, value in zip(columns.values(), row):
                column.append(value)
        return columns

    def unseen_stores(self) -> dict[int, str]:
        """What to add to the words for each read that misses a store in another's buffer."""
        events, notes = self.history.events, {}
        for span in self.history.stores:
            store = events[span.begin]
            for index in range(span.begin, span.end):
                read = events[index]
                if read.purpose in ("reads", "updates") and read.actor != store.actor and (
                        -read.size < read.value - store.value < store.size):
                    notes[index] = (", and does not see the store that waits in "
                                    f"{self.recording.threads[store.actor]}'s buffer")
        return notes

    def threads(self) -> list[dict[str, Any]]:
        threads: dict[int, dict[str, Any]] = {
            number: {"name": name, "states": [], "holds": [], "stores": []}
            for number, name in self.recording.threads.items()}
        step_of = self.step_of
        for span in self.history.states:
            first, waiting = self.history.events[span.begin], span.state == WAITING
            threads[span.thread]["states"] += (
                step_of[span.begin], step_of[span.end], STATES[span.state],
                self.object_at.get(span.object, NONE),
                self.texts(self.history.waits_for(span)) if waiting else NONE,
                first.value if waiting else 0, span.begin)
        for span in self.history.holds:
            begin, levels = step_of[span.begin], threads[span.thread]["holds"]
            level = next((level for level in levels if level[-2] <= begin), None)
            if level is None:
                levels.append(level := [])
            level.extend((begin, step_of[span.end], self.object_at[span.object]))
        for span in self.history.stores:
            threads[span.thread]["stores"] += (step_of[span.begin], step_of[span.end],
                                               self.texts(self.history.events[span.begin].variable))
        return list(threads.values())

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

    def laps(self, outcome: Outcome) -> list[int]:
        """Only the failure shows that the run did come round to the same state."""
        is_loop = outcome.kind in ENDLESS
        return [self.step_of[index] for index in self.history.laps if is_loop]

    def whole(self, outcome: Outcome) -> dict[str, Any]:
        data = {"steps": self.steps(outcome.diagnostic.strip().partition("\n")[0]),
                "threads": self.threads(), "objects": self.objects(), "arrows": self.arrows(),
                "laps": self.laps(outcome)}
        files: Numbering[str] = Numbering()
        sites = [[files(site.path), site.line, site.function] for site in self.sites.numbers]
        return {**data, "version": FORMAT_VERSION, "title": outcome.job.program,
                "failure": "" if outcome.passed else outcome.kind, "report": outcome.diagnostic,
                "warnings": outcome.warnings, "events": len(self.history.events),
                "dropped": self.recording.dropped, "stats": cells(measure(self.history)),
                "texts": list(self.texts.numbers), "sites": sites,
                "files": [{"name": short(path), "text": source_text(path)}
                          for path in files.numbers]}


def source_text(path: str) -> str:
    try:
        return read_source(path)
    except OSError as error:
        return f"/* cannot be read: {error.strerror} */"


def write_page(history: History, outcome: Outcome, file: TextIO) -> None:
    """The program's names and text reach the page only as JSON in which no tag can begin, and the
    page's policy lets no script run but its own, and nothing be fetched."""
    def read(name: str) -> str:
        return (VIEWER / name).read_text(encoding="utf-8")
    script = "\n".join(map(read, SCRIPTS))
    data = json.dumps(PageData(history).whole(outcome), separators=(",", ":"))
    parts = {"style": read("style.css"), "script": script, "data": data.replace("<", "\\u003c"),
             "hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}
    file.write(re.sub(r"\{\{(\w+)\}\}", lambda found: parts[found[1]], read("page.html")))
