"""Reads a trace out of the machine's memory. kern/debug/observe/trace.c defines the layout."""
from __future__ import annotations

import enum
import mmap
import struct
from typing import Iterable, NamedTuple

from ..errors import ToolError
from ..machine.marks import Mark
from ..machine.members import Part
from ..machine.symbols import Location, Symbolizer

TRACE_VERSION = 2
COUNT = struct.Struct("<I")
THREAD = struct.Struct("<i24s")
OBJECT = struct.Struct("<iiiiIIII24s")
EVENT = struct.Struct("<qBB?xiiiiIIIII")
STRING_BYTES_MAX = 64

PART_ENTRY, PART_URGENT, PART_CONDITION = 1, 2, 3
DISCIPLINES = ("signal-urgent (Hoare)", "signal-urgent, stacked", "signal-and-wait",
               "signal-and-return", "signal-and-continue (Mesa)")
KERNEL = 0  # in place of a thread's id: the idle loop, or the thread that starts jobs


class Kind(enum.IntEnum):
    """`enum event` of kern/hooks/observe.h."""
    CREATE = 0
    EXIT = 1
    SWITCH = 2
    BLOCK = 3
    WAKE = 4
    MOVE = 5
    ACQUIRE = 6
    RELEASE = 7
    DOWN = 8
    UP = 9
    SIGNAL = 10
    DESTROY = 11
    FAIL = 12
    GATE = 13
    ACCESS = 14
    BUFFER = 15
    FLUSH = 16
    LAP = 17


class Event(NamedTuple):
    time: int  # in nanoseconds, from the first event kept
    kind: Kind
    cpu: int
    in_handler: bool
    actor: int
    thread: int
    object: int  # 0 for none
    value: int  # BLOCK: rank. WAKE: outcome. DOWN, UP: permits. SWITCH: 1 if the actor could go on
    purpose: str  # of a BLOCK with no object: completes "waits for"; `thread` completes that
    site: Location | None
    pc: int = 0  # tells apart two calls on one line
    variable: str = ""  # of an ACCESS or BUFFER, whose verb is `purpose` and address is `value`
    size: int = 0
    before: str = ""  # the variable's values, if they are known
    after: str = ""
    number: int = 0  # how many events the kernel had recorded before this one


class SyncObject(NamedTuple):
    type: str
    name: str  # for a piece of a monitor, its name within that: "entry", "not_full"
    whole: int  # the monitor that it is a piece of, or its own number
    part: int = 0
    discipline: str = ""


class Recording(NamedTuple):
    events: list[Event]
    dropped: int  # how many came before those, and were overwritten
    threads: dict[int, str]
    objects: dict[int, SyncObject]
    telling: frozenset[tuple[int, int]] = frozenset()  # the variables to show, as in accesses.py

    def label(self, number: int) -> str:
        """`fork[2]`, or `buffer.not_full`."""
        named = self.objects[number]
        return f"{self.objects[named.whole].name}.{named.name}" if named.part else named.name


def text_of(data: bytes) -> str:
    text = data.partition(b"\0")[0].decode(errors="replace")
    return "".join(letter if letter.isprintable() else "\ufffd" for letter in text)


def told_apart(names: dict[int, str], mentions: Iterable[Iterable[int]]) -> dict[int, str]:
    """Adds a number to a name that another has at the same time. `mentions` has, for each event,
    the keys that it mentions."""
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    for index, keys in enumerate(mentions):
        for key in keys:
            first.setdefault(key, index)
            last[key] = index
    busy_until: dict[str, list[int]] = {}  # for each number that a name has been given
    distinct = dict(names)
    for key in filter(names.__contains__, first):
        ends = busy_until.setdefault(names[key], [])
        free = next((place for place, end in enumerate(ends) if end < first[key]), len(ends))
        ends[free:free + 1] = [last[key]]
        distinct[key] += f" #{free + 1}" if free else ""
    return distinct


class Reader:
    def __init__(self, memory: mmap.mmap, mark: Mark, symbols: Symbolizer,
                 introductions: list[Mark]) -> None:
        if mark["version"] != TRACE_VERSION:
            raise ToolError(f"the kernel's trace has version {mark['version']}, and this tool "
                            f"reads version {TRACE_VERSION}")
        self.memory, self.symbols = memory, symbols
        self.table_size: int = mark["table_size"]
        self.slots: int = mark["slots"]
        self.count: int = COUNT.unpack_from(memory, mark["address"])[0]
        self.threads_at: int = mark["address"] + COUNT.size
        self.objects_at = self.threads_at + self.table_size * THREAD.size
        self.ring_at = self.objects_at + self.table_size * OBJECT.size
        self.strings = {0: ""}
        self.sites: dict[tuple[int, int], Location | None] = {}
        self.variables: dict[tuple[int, int, int], Part] = {}
        self.introduced = {(each["program"], each["address"], each["size"]): each
                           for each in introductions if each["regions"]}

    def string(self, address: int) -> str:
        if address not in self.strings:
            self.strings[address] = text_of(self.memory[address:address + STRING_BYTES_MAX])
        return self.strings[address]

    def site(self, program: int, pc: int) -> Location | None:
        if (program, pc) not in self.sites:
            place = self.symbols.locate(self.string(program), pc) if pc else None
            self.sites[program, pc] = place if place and place.path else None
        return self.sites[program, pc]

    def variable(self, program: int, address: int, size: int) -> Part:
        key = program, address, size
        if key not in self.variables:
            mark = self.introduced.get((self.string(program), address, size))
            self.variables[key] = (self.symbols.other_memory(mark) if mark else
                                   self.symbols.global_part(self.string(program), address, size))
        return self.variables[key]

    def events(self, dropped: int) -> list[Event]:
        """Leaves out any that a kernel program's stray writes have made senseless."""
        ring = self.memory[self.ring_at:self.ring_at + min(self.count, self.slots) * EVENT.size]
        oldest = dropped % self.slots * EVENT.size
        kept = (ring[oldest:] + ring[:oldest])[:(self.count - dropped) * EVENT.size]
        start = EVENT.unpack_from(kept)[0] if kept else 0
        kinds = list(Kind)
        return [Event(time - start, kinds[kind], cpu, in_handler, actor, thread, number, value,
                      self.string(purpose), self.site(program, pc), pc,
                      self.variable(program, address, size).name if size else "", size, "", "", at)
                for at, (time, kind, cpu, in_handler, actor, thread, number, value, purpose,
                         program, pc, address, size) in enumerate(EVENT.iter_unpack(kept), dropped)
                if kind < len(kinds)]

    def thread(self, number: int) -> str:
        found, name = THREAD.unpack_from(
            self.memory, self.threads_at + number % self.table_size * THREAD.size)
        return text_of(name) if found == number and name[0] else f"thread {number}"

    def object(self, number: int) -> SyncObject:
        found, whole, part, discipline, kind, program, address, size, given = OBJECT.unpack_from(
            self.memory, self.objects_at + number % self.table_size * OBJECT.size)
        if found != number:
            return SyncObject("object", f"object {number}", number)
        name, type_name = text_of(given), self.string(kind)
        if part >= PART_CONDITION:
            return SyncObject(type_name, name or f"cv[{(part - PART_CONDITION) // 2}]", whole, part)
        if part:
            return SyncObject("queue", "entry" if part == PART_ENTRY else "urgent", whole, part)
        if not name:
            key = self.string(program), address, size
            name = (self.variable(program, address, size).name if key in self.introduced
                    else self.symbols.variable(*key))
        return SyncObject(type_name, f"{type_name} {name}" if name.startswith("0x") else name,
                          number, 0, dict(enumerate(DISCIPLINES)).get(discipline, ""))

    def read(self) -> Recording:
        dropped = max(self.count - (self.slots - 1), 0)
        events = self.events(dropped)
        ids = {event.actor for event in events} | {event.thread for event in events}
        threads = told_apart({number: self.thread(number) for number in sorted(ids - {KERNEL})},
                             ((event.actor, event.thread) for event in events))
        objects = {number: self.object(number) for number in {e.object for e in events} - {0}}
        objects.update({each.whole: self.object(each.whole) for each in objects.values()})
        objects = dict(sorted(objects.items()))
        names = told_apart({number: each.name for number, each in objects.items() if not each.part},
                           ([objects[event.object].whole] for event in events if event.object))
        objects.update({number: objects[number]._replace(name=names[number]) for number in names})
        return Recording(events, dropped, threads, objects)
