"""Breakpoints for one thread, and for one object's events."""
from __future__ import annotations

import gdb

from .command import Command
from .frames import is_program_file, show_program_frame
from .kernel import current, name_of, pointer_to, text_of
from .objects import PART_CV, address_meant, find, home_of, title, whole_of

# enum event, in kern/hooks/observe.h
DEEDS = {
    "block": "blocks on {object}", "wake": "wakes {other} from {object}",
    "move": "moves {other} to {object}", "acquire": "acquires {object}",
    "release": "releases {object}", "down": "takes a permit of {object}",
    "up": "gives a permit to {object}", "signal": "signals {object}",
    "destroy": "destroys {object}",
}


class ThreadIs(gdb.Function):
    """Whether the thread has this name: break FUNCTION if $_thread_is("NAME")"""

    def invoke(self, name: gdb.Value) -> bool:
        return name_of(current()) == text_of(name)


def break_thread(words: str) -> None:
    """Stop only one thread, which need not exist yet: break-thread NAME LOCATION."""
    name, _, location = words.partition(" ")
    if not location:
        raise gdb.GdbError("Give a thread's name and a place, as in: break-thread main up")
    gdb.execute(f'break {location} if $_thread_is("{name}")')


class ObjectBreakpoint(gdb.Breakpoint):
    """The object need not exist yet, so it is known by its address or else by its name."""

    def __init__(self, words: str, events: list[str]) -> None:
        thing = find(words)
        self.address = address_meant(words) if thing is None else home_of(thing)
        self.name = words.strip('"')
        self.events = events
        self.story = ""
        super().__init__(function="observe", source="observe.c")
        self.silent = True

    def concerns(self, thing: gdb.Value) -> bool:
        """An event in a monitor's queue is also one of its condition, and of the monitor."""
        owners = [thing, whole_of(thing)]
        if thing["whole"] and int(thing["part"]) >= PART_CV:
            monitor = pointer_to("monitor", int(thing["whole"]))
            condition = monitor["cv"] + (int(thing["part"]) - PART_CV) // 2
            owners.append(pointer_to("sync_object", int(condition)))
        return any(self.address == home_of(owner) or self.name == text_of(owner["name"])
                   for owner in owners)

    def stop(self) -> bool:
        frame = gdb.newest_frame()
        event = str(frame.read_var("event")).removeprefix("EVENT_").lower()
        thing, other = frame.read_var("object"), frame.read_var("thread")
        if event not in self.events or not thing or not self.concerns(thing):
            return False
        deed = DEEDS[event].format(object=title(thing), other=name_of(other) if other else "")
        self.story = f"Breakpoint {self.number}: {name_of(current())} {deed}"
        return True


def break_object(words: str) -> None:
    """Stop at the events of one primitive: break-on OBJECT [EVENT...].
    OBJECT is as for `sync`. The events are acquire, release, down, up, signal, block, wake, move
    and destroy; without any, it stops at all of them."""
    parts, events = words.split(), []
    while len(parts) > 1 and parts[-1] in DEEDS:
        events.append(parts.pop())
    if not parts:
        raise gdb.GdbError("Name a primitive, as in: break-on table block wake")
    words = " ".join(parts)
    if find(words) is None and address_meant(words) is None:
        print(f'Nothing is called "{words}" yet: this waits for a primitive to get that name.')
    ObjectBreakpoint(words, events or list(DEEDS))


def tell_story(event: gdb.StopEvent) -> None:
    for point in getattr(event, "breakpoints", []):
        if isinstance(point, ObjectBreakpoint) and point.story:
            print(point.story)
            point.story = ""
            show_program_frame()


def prefer_program(point: gdb.Breakpoint) -> None:
    """If the program has a function `work` and so has the kernel, the program's is meant."""
    places = getattr(point, "locations", [])  # from GDB 13 on
    others = [place for place in places if not (place.source and is_program_file(place.source[0]))]
    if len(others) < len(places):
        for place in others:
            place.enabled = False


def install() -> None:
    ThreadIs("_thread_is")
    Command("break-thread", break_thread, gdb.COMPLETE_LOCATION)
    Command("break-on", break_object, gdb.COMPLETE_EXPRESSION)
    gdb.events.breakpoint_created.connect(prefer_program)
    gdb.events.stop.connect(tell_story)
