"""Groups events into the steps that a person would count, and puts each step into words.

A Hoare signal is four events (signal, release, wake, block) and one step."""
from __future__ import annotations

from typing import Sequence

from .gates import AT_GATE
from .history import INTERRUPTED, KILLED, SIGNALLED, TIMED_OUT, is_by_thread, purpose_of
from .recording import KERNEL, PART_CONDITION, PART_ENTRY, Event, Kind, Recording

# One call makes its events in this order.
PHASE = {Kind.SIGNAL: 0, Kind.UP: 0, Kind.EXIT: 0, Kind.RELEASE: 1, Kind.WAKE: 2, Kind.MOVE: 2,
         Kind.BLOCK: 3}
WAKES_TOLD_MAX = 3
GIVING_UP = {TIMED_OUT: "times out", INTERRUPTED: "is interrupted", KILLED: "is killed",
             SIGNALLED: "is woken by a signal or a process's end"}


def continues(before: Event, event: Event) -> bool:
    if event.kind == Kind.MOVE and event.purpose == AT_GATE:
        return True
    if before.kind == Kind.SWITCH:
        return event.kind in (Kind.ACQUIRE, Kind.DOWN) and event.actor == before.thread and (
            event.cpu == before.cpu)
    if (before.actor, before.pc, before.in_handler) != (event.actor, event.pc, event.in_handler):
        return False
    if before.kind not in PHASE or event.kind not in PHASE:
        return False
    if any(each.kind == Kind.WAKE and each.value == TIMED_OUT for each in (before, event)):
        return False
    return PHASE[before.kind] < PHASE[event.kind] or PHASE[before.kind] == PHASE[event.kind] == 2


def group(events: Sequence[Event]) -> list[range]:
    """The numbers of each step's events. A switch to or from the idle loop, which changes nothing
    for a thread that has already blocked, goes with the step before it."""
    starts = [index for index, event in enumerate(events)
              if index == 0 or not (concerns_nobody(event) or continues(events[index - 1], event))]
    return [range(start, end) for start, end in zip(starts, [*starts[1:], len(events)])]


def concerns_nobody(event: Event) -> bool:
    return event.kind in (Kind.SWITCH, Kind.WAKE) and event.thread == KERNEL or (
        event.kind == Kind.BLOCK and event.actor == KERNEL)


def subject_of(event: Event) -> int:
    """The thread that a step which begins with this event is about."""
    if event.kind == Kind.SWITCH or event.kind in (Kind.WAKE, Kind.CREATE) and (
            not is_by_thread(event)):
        return event.thread
    return event.actor


class Narrator:
    """Is to be given the steps in order."""

    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self.objects = recording.objects
        self.woken: set[int] = set()  # these have been handed something, and have not yet run

    def name(self, thread: int) -> str:
        return self.recording.threads.get(thread, "the kernel")

    def hands_over(self, event: Event) -> bool:
        """A plain condition's waiter is given nothing: it must still get its mutex."""
        queue = self.objects.get(event.object)
        return event.kind == Kind.WAKE and event.value == 0 and queue is not None and (
            bool(queue.part) or queue.type != "condition")

    def tell(self, step: Sequence[Event], of_memory: str = "") -> str:
        """`of_memory` has the words for a step that is about a variable."""
        if of_memory:
            return self.name(step[0].actor) + "'s" * (step[0].kind == Kind.FLUSH) + f" {of_memory}"
        step = [event for event in step if not concerns_nobody(event)] or step
        first = step[0]
        if first.kind == Kind.SWITCH:
            return "; ".join([self.switch(step), *self.effects(step[2:], True)])
        own = [event for event in step if event.kind not in (Kind.WAKE, Kind.MOVE)]
        others = [event for event in step if event.kind in (Kind.WAKE, Kind.MOVE)]
        self.woken.update(event.thread for event in others if self.hands_over(event))
        if len(own) > 1 and (others or own[-1].kind == Kind.BLOCK):  # letting go needs no words
            own = [event for event in own if event.kind != Kind.RELEASE]
        actor = "an interrupt handler" if first.in_handler else self.name(first.actor)
        clauses = [f"{actor} {' and '.join(map(self.deed, own))}"] if own else []
        return "; ".join(clauses + self.effects(others, bool(own)))

    def effects(self, events: Sequence[Event], has_cause: bool) -> list[str]:
        clauses = [self.effect(event, has_cause) for event in events[:WAKES_TOLD_MAX]]
        if len(events) > WAKES_TOLD_MAX:
            clauses.append(f"and so for {len(events) - WAKES_TOLD_MAX} more")
        return clauses

    def switch(self, step: Sequence[Event]) -> str:
        switch = step[0]
        words = f"{self.name(switch.thread)} runs"
        if switch.value and switch.actor != KERNEL:
            how = "is preempted" if switch.in_handler else "pauses"
            words = f"{self.name(switch.actor)} {how}; {words}"
        return f"{words} and {self.deed(step[1])}" if len(step) > 1 else words

    def deed(self, event: Event) -> str:
        """Follows the actor's name."""
        kind = event.kind
        if kind == Kind.CREATE:
            return f"starts {self.name(event.thread)}"
        if kind == Kind.BLOCK:
            return f"waits {self.where(event)}"
        if not event.object:
            return "ends" if kind == Kind.EXIT else "fails"
        used = self.objects[event.object]
        if kind in (Kind.ACQUIRE, Kind.DOWN) and event.actor in self.woken:
            self.woken.remove(event.actor)
            return f"carries on {'with' if used.type in ('mutex', 'semaphore') else 'in'} " + (
                used.name)
        verbs = {Kind.DOWN: "takes a permit of", Kind.UP: "gives a permit to",
                 Kind.SIGNAL: "signals",
                 Kind.ACQUIRE: "locks" if used.type == "mutex" else "enters",
                 Kind.RELEASE: "unlocks" if used.type == "mutex" else "leaves"}
        return f"{verbs.get(kind, 'uses')} {used.name}"

    def where(self, event: Event) -> str:
        """Follows "waits"."""
        if not event.object:
            return f"for {purpose_of(event, self.recording)}"
        queue = self.objects[event.object]
        if queue.part >= PART_CONDITION or queue.type == "condition":
            return f"on {queue.name}"
        if queue.part == PART_ENTRY:
            return f"at the entry of {self.objects[queue.whole].name}"
        return "in the urgent queue" if queue.part else f"for {queue.name}"

    def effect(self, event: Event, has_cause: bool) -> str:
        """What a WAKE or MOVE does to its thread."""
        thread = self.name(event.thread)
        if event.kind == Kind.MOVE and event.purpose == AT_GATE:
            return f"{thread} must wait for it"
        if event.kind == Kind.MOVE:
            return f"{thread} moves to the entry queue"
        if not event.object:
            by = is_by_thread(event) and not has_cause
            return f"{self.name(event.actor)} wakes {thread}" if by else f"{thread} wakes"
        if event.value != 0:
            return f"{thread} {GIVING_UP.get(event.value, 'gets an error')} " + (
                f"while it waits {self.where(event)}")
        queue = self.objects[event.object]
        if not self.hands_over(event):
            return f"{thread} wakes from {queue.name}" + " for no reason" * event.in_handler
        if queue.type == "semaphore":
            return f"{thread} is handed {'it' if has_cause else 'a permit of ' + queue.name}"
        return f"{thread} is handed {self.objects[queue.whole].name}"
