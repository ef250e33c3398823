"""Chrome's trace-event JSON, which Perfetto opens."""
from __future__ import annotations

import json
from typing import Any, Iterator, TextIO

from ..paths import short
from .history import RUNNING, WAITING, History, Span
from .recording import KERNEL, Event, Kind
from .stats import measure

FORMAT_VERSION = 1
THREADS, OBJECTS = 1, 2  # the "processes" whose tracks these are
INSTANTS = (Kind.CREATE, Kind.WAKE, Kind.MOVE, Kind.SIGNAL, Kind.DOWN, Kind.UP, Kind.EXIT,
            Kind.FAIL)

Entry = dict[str, Any]


class Exporter:
    def __init__(self, history: History) -> None:
        self.history = history
        self.recording = history.recording
        self.places = {site: f"{short(site.path)}:{site.line}"
                       for site in {event.site for event in history.events} if site}

    def entry(self, phase: str, name: str, thread: int, index: int, **more: object) -> Entry:
        return {"ph": phase, "name": name, "pid": THREADS, "tid": thread,
                "ts": self.history.time(index) / 1000, **more}

    def at(self, event: Event) -> Entry:
        return {"at": self.places[event.site]} if event.site else {}

    def names(self, title: str) -> Iterator[Entry]:
        for pid, name in ((THREADS, title), (OBJECTS, "holders and permits")):
            yield {"ph": "M", "name": "process_name", "pid": pid, "args": {"name": name}}
        for number, name in self.recording.threads.items():
            yield self.entry("M", "thread_name", number, 0, args={"name": name})

    def state(self, span: Span) -> Entry:
        name, first = span.state, self.history.events[span.begin]
        details = {"cpu": first.cpu} if span.state == RUNNING else {}
        if span.state == WAITING:
            name = f"waits for {self.history.waits_for(span)}"
            details = self.at(first) if first.kind == Kind.BLOCK else {}
        return self.entry("X", name, span.thread, span.begin, cat=span.state,
                          dur=self.history.duration(span) / 1000, args=details)

    def hold(self, span: Span, number: int) -> Iterator[Entry]:
        """Asynchronous events, because holds need not nest."""
        for phase, index in (("b", span.begin), ("e", span.end)):
            yield self.entry(phase, self.recording.label(span.object), span.thread, index,
                             pid=OBJECTS, cat="hold", id2={"local": hex(number)},
                             args={"holder": self.recording.threads[span.thread]})

    def instant(self, index: int, event: Event) -> Entry:
        details = self.at(event)
        if event.object:
            details["object"] = self.recording.label(event.object)
        if event.thread != KERNEL:
            details["thread"] = self.recording.threads[event.thread]
        return self.entry("i", event.kind.name.lower(), event.actor, index, cat="event", s="t",
                          args=details)

    def arrow(self, index: int, ready: Span) -> Iterator[Entry]:
        """From the waker, at the wake-up, to the woken thread as it starts to run."""
        waker = self.history.events[index]
        name = waker.kind.name.lower()
        yield self.entry("X", name, waker.actor, index, cat="flow", dur=0)
        yield self.entry("s", name, waker.actor, index, cat="flow", id=index)
        has_run = ready.end < len(self.history.events)
        yield self.entry("f", name, ready.thread, ready.end if has_run else ready.begin,
                         cat="flow", id=index, bp="e")

    def entries(self, title: str) -> Iterator[Entry]:
        yield from self.names(title)
        yield from map(self.state, self.history.states)
        for number, span in enumerate(self.history.holds):
            yield from self.hold(span, number)
        for index, event in enumerate(self.history.events):
            if event.kind in INSTANTS and event.actor != KERNEL and not event.in_handler:
                yield self.instant(index, event)
        for index, ready in self.history.wakes:
            yield from self.arrow(index, ready)
        for index, number, value in self.history.permits:
            yield self.entry("C", self.recording.label(number), 0, index, pid=OBJECTS,
                             args={"permits": value})


def write_chrome(history: History, title: str, verdict: str, file: TextIO) -> None:
    about = {"format": "syncore-trace", "version": FORMAT_VERSION, "program": title,
             "verdict": verdict, "events": len(history.events),
             "dropped": history.recording.dropped,
             "objects": [{**row._asdict(), "waits": row.waits._asdict(),
                          "holds": row.holds._asdict()} for row in measure(history)]}
    entries = list(Exporter(history).entries(title)) if history.events else []
    file.write(json.dumps({"displayTimeUnit": "ns", "otherData": about, "traceEvents": entries},
                          separators=(",", ":")) + "\n")
