"""A replay's reads and writes, from the ring in kern/explore/report/accesses.c: their values,
and which variables are worth a reader's time."""
from __future__ import annotations

import struct
from collections import defaultdict
from typing import Callable, NamedTuple

from ..machine.marks import Mark
from ..machine.members import Part
from ..machine.symbols import Location
from .recording import COUNT, KERNEL, Event, Kind, Reader, Recording

ENTRY = struct.Struct("<IiIIIIIIII8s")
READ, WRITE, ATOMIC, LIBRARY, SHARED = 1, 2, 4, 1 << 8, 1 << 16  # bits of `how`
VERBS = {READ: "reads", WRITE: "writes", READ | WRITE: "updates"}
VARIABLES_MAX = 8
IN_A_ROW_MAX = 12  # plain accesses that are all told
OWN_LINE, BLAMED_LINE = 1, 2  # the weights of accesses; at other lines they have none

Key = tuple[int, int]  # a variable is known by its physical address and its size


class Recorded(NamedTuple):
    events: int
    thread: int
    program: int
    pc: int
    address: int
    place: int
    size: int
    how: int
    word: int
    read_at: int
    later: bytes
    halves: int = 0  # of a long variable that is used a word at a time: how many this has

    @property
    def key(self) -> Key:
        return self.place, self.size

    def found(self) -> bytes | None:
        """What was there before, if what the kernel logs has it all."""
        data = self.word.to_bytes(4 * max(self.halves, 1), "little")[self.address % 4:][:self.size]
        return data if len(data) == self.size else None


def read_ring(reader: Reader, mark: Mark) -> list[Recorded]:
    count, slots = COUNT.unpack_from(reader.memory, mark["address"])[0], mark["slots"]
    return [Recorded(*ENTRY.unpack_from(reader.memory, mark["ring"] + at % slots * ENTRY.size))
            for at in range(max(count - slots, 0), count)]


def values_of(uses: list[Recorded]) -> list[tuple[bytes | None, bytes | None]]:
    """What one variable held before and after each access to it; None if that is not known.
    Accesses with the same `read_at` were made by one thread, with nothing in between."""
    values: list[tuple[bytes | None, bytes | None]] = []
    following, read_at = None, -1
    for use in reversed(uses):
        if use.read_at != read_at:
            following, read_at = use.later[:use.size] if use.read_at else None, use.read_at
        before = use.found() or (None if use.how & WRITE else following)
        values.append((before, following if use.how & WRITE else before))
        following = before
    values.reverse()
    for at in range(1, len(values)):  # a long value that was soon overwritten
        if values[at][0] is None and not uses[at].how & ATOMIC:
            left = values[at - 1][1]
            values[at] = left, values[at][1] if uses[at].how & WRITE else left
    return values


def part_of(use: Recorded, reader: Reader) -> Part:
    return reader.variable(use.program, use.address, 4 if use.halves else use.size)


def with_halves_joined(uses: list[Recorded], reader: Reader) -> list[Recorded]:
    """A 32-bit machine reads and writes a `long long` as two words."""
    def is_long(address: int) -> bool:
        bare = reader.variable(use.program, address, 4).bare()
        return bare.tag == "base_type" and bare.size() == 8

    joined: list[Recorded] = []
    last = None  # the half before, if it is still alone
    for use in uses:
        offset = next((offset for offset in (0, 4) if use.size == 4 and not use.how & ATOMIC
                       and is_long(use.address - offset)), None)
        if offset is None:
            joined.append(use)
            continue
        whole = use._replace(address=use.address - offset, place=use.place - offset, size=8)
        if last and (last.how & WRITE, last.events, last.place) == (
                use.how & WRITE, use.events, whole.place + 4 - offset) and joined[-1].halves == 1:
            low, high = (last, use) if offset else (use, last)
            joined[-1] = whole._replace(halves=2, word=low.word | high.word << 32,
                                        later=low.later[:4] + high.later[:4])
        else:
            joined.append(whole._replace(halves=1, read_at=0))
        last = use
    return joined


def by_variable(uses: list[Recorded]) -> dict[Key, list[Recorded]]:
    uses_of: dict[Key, list[Recorded]] = defaultdict(list)
    for use in uses:
        uses_of[use.key].append(use)
    return uses_of


def telling_variables(recorded: list[Recorded], start: int, weight: Callable[[Recorded], int],
                      most: int) -> set[Key]:
    """Those that a line of the report uses; then those that the user's threads share, and change
    after the event `start`. Of too many, those that were used last stay."""
    ranked = []
    for key, uses in by_variable(recorded).items():
        heaviest = max(map(weight, uses))
        is_lively = len({use.thread for use in uses}) > 1 and any(
            use.how & WRITE and use.events > start for use in uses)
        reasons = heaviest == BLAMED_LINE, heaviest and is_lively
        is_hidden = all(use.how & LIBRARY for use in uses)  # most likely the C library's own
        if any(use.how & SHARED for use in uses) and (all if is_hidden else any)(reasons):
            ranked.append((heaviest, is_lively, uses[-1].events, key))
    return {key for *_, key in sorted(ranked)[-most:]}


def abridged(run: list[Event]) -> list[Event]:
    """Of a long loop, the first accesses stay, and the last that each instruction makes of each
    variable."""
    last = {(event.pc, event.value): at for at, event in enumerate(run)}
    return [event for at, event in enumerate(run)
            if at < IN_A_ROW_MAX or last[event.pc, event.value] == at]


def with_accesses(recording: Recording, reader: Reader, mark: Mark,
                  weight_at: Callable[[Location | None], int]) -> Recording:
    """Gives the atomic accesses their values, and adds the plain ones to the telling variables."""
    def weight(use: Recorded) -> int:
        return weight_at(reader.site(use.program, use.pc))

    def weight_by_type(use: Recorded) -> int:  # a line reads a pointer only on its way to the rest
        is_way = part_of(use, reader).bare().tag == "pointer_type" and not use.how & WRITE
        return min(weight(use), OWN_LINE) if is_way else weight(use)

    events, dropped = list(recording.events), recording.dropped
    recorded = [use for use in read_ring(reader, mark)
                if 0 < use.events - dropped < len(events) and use.thread in recording.threads]
    start = 0 if dropped else next((at for at, event in enumerate(events)
                                    if event.kind == Kind.CREATE and event.actor != KERNEL), 0)
    # Types take long to look up, so a first choice is made without them.
    likely = {place + offset for offset in (-4, 0, 4)
              for place, _ in telling_variables(recorded, start, weight, 4 * VARIABLES_MAX)}
    recorded = with_halves_joined(
        [use for use in recorded if use.how & ATOMIC or use.place in likely], reader)
    telling = telling_variables(recorded, start, weight_by_type, VARIABLES_MAX)
    values = {key: iter(values_of(uses)) for key, uses in by_variable(recorded).items()}
    added: dict[int, list[Event]] = defaultdict(list)  # by the event that they follow
    for use in recorded:
        pair, at = next(values[use.key]), use.events - dropped - 1
        if not use.how & ATOMIC and use.key not in telling:
            continue
        part = part_of(use, reader)
        before, after = (part.show(value) if value else "" for value in pair)
        if not use.how & ATOMIC:
            event = Event(events[at].time, Kind.ACCESS, 0, False, use.thread, KERNEL, 0, use.place,
                          VERBS.get(use.how & (READ | WRITE), "uses"),
                          reader.site(use.program, use.pc), use.pc, part.name, use.size,
                          before, after, use.events - 1)
            if added[at][-1:] != [event]:
                added[at].append(event)
        elif (events[at].value, events[at].size) == use.key:
            events[at] = events[at]._replace(before=before, after=after)
    return recording._replace(
        events=[each for at, event in enumerate(events)
                for each in (event, *abridged(added.get(at, [])))],
        telling=frozenset(telling))
