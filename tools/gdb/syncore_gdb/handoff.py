"""Follows a signal from the signaller to the waiter, and back."""
from __future__ import annotations

from typing import NamedTuple

import gdb

from .command import Command
from .frames import file_of, is_plumbing, outwards
from .kernel import current, gdb_threads, name_of, pointer_to, selection_kept, waiters
from .objects import title
from .running import Place, entry_of, place_of_return, run_to, show_arrival

# The functions that signal, and their first parameters.
SIGNALS = {"cond_signal": "cv", "condition_signal": "condition"}
IN_THE_WAIT = ("kern/arch/", "kern/schedule/", "kern/sync/")


class Leg(NamedTuple):
    """A part of the hand-off that is still to come."""
    place: Place
    frame: gdb.Frame
    story: str


def caller_leg(story: str) -> Leg:
    """The selected thread's return to the code that uses the monitor."""
    frame = next(frame for frame in outwards(gdb.newest_frame()) if not is_plumbing(frame) and (
        file_of(frame).startswith("kern/sync/zoo/") or not file_of(frame).startswith(IN_THE_WAIT)))
    return Leg(place_of_return(frame), frame, story)


def signalled(frame: gdb.Frame) -> tuple[gdb.Value, list[gdb.Value]]:
    """The condition, and those who wait on it."""
    condition = frame.read_var(SIGNALS[frame.name() or ""])
    queue = condition["sem"]["queue"] if frame.name() == "cond_signal" else condition["queue"]
    return pointer_to("sync_object", int(condition)), waiters(queue)


def signalling_frame() -> gdb.Frame | None:
    """The selected thread's, if it is about to signal a condition that has a waiter."""
    return next((frame for frame in outwards(gdb.newest_frame())
                 if frame.name() in SIGNALS and file_of(frame).startswith("kern/sync/")
                 and signalled(frame)[1]), None)


def reach_signal() -> gdb.Frame | None:
    entries = [Place(None, entry_of(name), condition=lambda: bool(signalling_frame()))
               for name in SIGNALS]
    return signalling_frame() if run_to(entries) else None


def is_to_come(leg: Leg) -> bool:
    """The user may have stepped past it meanwhile."""
    thread = next((each for each in gdb_threads().values() if each.num == leg.place.thread), None)
    if not thread:
        return False
    with selection_kept():
        thread.switch()
        return any(frame == leg.frame and frame.pc() == leg.place.pc
                   for frame in outwards(gdb.newest_frame().older()))


def plan_legs(frame: gdb.Frame) -> list[Leg]:
    condition, (waiter, *_) = signalled(frame)
    signaller = name_of(current())
    print(f"{signaller} signals {title(condition)}, where {name_of(waiter)} is first in line.")
    legs = [caller_leg(f"{signaller} returns from its signal:")]
    with selection_kept():
        gdb_threads()[int(waiter["pid"])].switch()
        return legs + [caller_leg(f"{name_of(waiter)} resumes from its wait:")]


PENDING: list[Leg] = []


def follow(_: str) -> None:
    """Follow a signal to where the waiter resumes; again, to the signaller's return.
    Use it in a signal; from anywhere else it first runs to the next signal that has a waiter.
    Under Mesa's discipline the two stops come in the other order. It passes your breakpoints."""
    current()
    PENDING[:] = filter(is_to_come, PENDING)
    if not PENDING:
        frame = signalling_frame() or reach_signal()
        if not frame:
            return
        PENDING[:] = plan_legs(frame)
    place = run_to([leg.place for leg in PENDING])
    for leg in [leg for leg in PENDING if leg.place == place]:
        PENDING.remove(leg)
        print(leg.story)
        show_arrival()


def install() -> None:
    Command("handoff", follow)
