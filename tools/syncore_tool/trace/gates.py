"""Turns the explorer's gates (kern/explore/runtime/gates.c) into ordinary waits.

A thread at a gate is in no queue of the kernel's, and nothing is handed to it. It waits from the
moment that the object is taken, which may be after it came, until it runs and takes that itself."""
from __future__ import annotations

from typing import Iterable, Iterator

from .recording import Event, Kind

AT_GATE = "gate"  # the `purpose` of the MOVE that stands for a gate's closing


def through_gates(events: Iterable[Event]) -> Iterator[Event]:
    gate_of: dict[int, int] = {}  # by thread
    waiting: set[int] = set()
    for event in events:
        kind = event.kind
        if kind == Kind.GATE:
            gate_of[event.actor] = event.object
            waiting.discard(event.actor)
            continue
        if kind == Kind.WAKE and gate_of.pop(event.thread, 0) and event.value == 0:
            continue  # nobody woke it: it has been chosen to run
        if kind == Kind.BLOCK:
            waiting.add(event.actor)
        elif kind == Kind.SWITCH:
            gate_of.pop(event.thread, None)
            if event.actor in gate_of and event.actor not in waiting:
                event = event._replace(value=1)  # it could have gone on
        elif kind in (Kind.ACQUIRE, Kind.DOWN):
            gate_of.pop(event.actor, None)
        yield event
        if kind == Kind.ACQUIRE or kind == Kind.DOWN and event.value == 0:
            for thread, number in gate_of.items():
                if number == event.object and thread not in waiting:
                    waiting.add(thread)
                    yield event._replace(kind=Kind.MOVE, thread=thread, value=0, purpose=AT_GATE)
