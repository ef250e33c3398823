"""What memory and the store buffers hold at each event of a replay."""
from __future__ import annotations

from collections import defaultdict, deque
from typing import Sequence

from .accesses import Key
from .recording import Event, Kind, Recording


def overlap(one: Event, other: Event) -> bool:
    return -one.size < one.value - other.value < other.size


class Memory:
    """Events are given by their numbers."""

    def __init__(self, events: Sequence[Event], recording: Recording) -> None:
        self.events, self.recording = events, recording
        self.leaves_at: dict[int, int] = {}  # for each store that enters a buffer
        self.words: dict[int, str] = {}  # for each event that is about memory
        self.names: dict[Key, str] = {}  # of the telling variables
        self.values: dict[Key, list[tuple[int, str]]] = defaultdict(list)  # from which event on
        self.buffers: dict[int, deque[int]] = defaultdict(deque)
        for index, event in enumerate(events):
            if event.kind == Kind.FLUSH:
                self.flush(index, event)
            elif event.variable:
                self.access(index, event)

    def holds(self, index: int, event: Event, value: str) -> None:
        key = event.value, event.size
        if key in self.recording.telling:
            self.names[key] = event.variable
            if not self.values[key]:  # what a new variable holds before its first write is junk
                is_known = event.purpose in ("reads", "updates") or event.before == "0"
                self.values[key].append((0, event.before if is_known else ""))
            if value != self.values[key][-1][1]:
                self.values[key].append((index, value))

    def flush(self, index: int, event: Event) -> None:
        buffer, store = self.buffers[event.actor], event
        if buffer and self.events[buffer[0]].value == event.value:  # else its start was dropped
            store = self.events[buffer[0]]
            self.leaves_at[buffer.popleft()] = index
        self.holds(index, store, store.after)
        self.words[index] = f"{store_words(store)} reaches memory"

    def access(self, index: int, event: Event) -> None:
        name, before, after = event.variable, event.before, event.after
        words = f"{event.purpose} {name}"
        if event.kind == Kind.BUFFER:
            if (event.value, event.size) not in self.values:
                self.holds(index, event, before)
            self.buffers[event.actor].append(index)
            self.leaves_at[index] = len(self.events)
            words = f"buffers a {store_words(event)}"
        elif event.purpose == "reads":
            words = (f"reads {before} from {name}" if before else words) + self.read(index, event)
        else:
            self.holds(index, event, after)
            if after and event.purpose == "writes":
                words = f"writes {after} to {name}"
            elif after and before:
                words += f" from {before} to {after}" + self.missed(event)
        self.words[index] = words

    def read(self, index: int, event: Event) -> str:
        """Returns what the reader should know of the buffers."""
        if any(overlap(self.events[at], event) for at in self.buffers[event.actor]):
            return ", out of its own store buffer"
        self.holds(index, event, event.before)
        return self.missed(event)

    def missed(self, read: Event) -> str:
        for store in (self.events[at] for each in self.buffers.values() for at in reversed(each)):
            if overlap(store, read) and (store.after != read.before or not store.after):
                return (f", and does not see the {store.after or 'store'} that waits in "
                        f"{self.recording.threads[store.actor]}'s buffer")
        return ""


def store_words(store: Event) -> str:
    return f"store {f'of {store.after} ' if store.after else ''}to {store.variable}"
