"""Works out from the events who ran, who waited and who held what, and from when to when."""
from __future__ import annotations

from .gates import through_gates
from .recording import KERNEL, Event, Kind, Recording

RUNNING, READY, WAITING = "running", "ready", "waiting"
TIMED_OUT, INTERRUPTED, KILLED = -1, -2, -3  # outcomes of a wait, from libs/error.h
SIGNALLED = -19
OWN_DEEDS = (Kind.ACQUIRE, Kind.RELEASE, Kind.DOWN, Kind.UP, Kind.SIGNAL, Kind.ACCESS, Kind.BUFFER)


class Span:
    """A stretch of one thread's life: from the event numbered `begin` to the one numbered `end`,
    which is one past the last if the span was never over."""
    __slots__ = ("thread", "state", "object", "begin", "end")

    def __init__(self, thread: int, state: str, number: int, begin: int, end: int) -> None:
        self.thread, self.state, self.object = thread, state, number
        self.begin, self.end = begin, end


def without_false_starts(recording: Recording) -> list[Event]:
    """A thread that finds that the waiter it meant to hand a monitor to has just given up takes the
    monitor back within the same call. To the program it has never been outside."""
    released: dict[int, int] = {}
    unwanted = set()
    for index, event in enumerate(recording.events):
        if event.kind == Kind.RELEASE and recording.objects[event.object].discipline:
            released[event.actor] = index
        elif event.actor in released and not event.in_handler:
            release = released.pop(event.actor)
            before = recording.events[release]
            if event.kind == Kind.ACQUIRE and (event.object, event.pc) == (
                    before.object, before.pc) and was_at_once(recording, release, index):
                unwanted |= {release, index}
    return [event for index, event in enumerate(recording.events) if index not in unwanted]


def was_at_once(recording: Recording, release: int, acquire: int) -> bool:
    """Whether a waiter gave up between the two, and nobody else got in."""
    monitor = recording.events[release].object
    between = [event for event in recording.events[release + 1:acquire]
               if event.object and recording.objects[event.object].whole == monitor]
    return any(event.kind == Kind.WAKE and event.value != 0 for event in between) and not any(
        event.kind == Kind.ACQUIRE for event in between)


class History:
    """A lock that is handed to a waiter is held from the hand-off, not from when the waiter runs.
    A semaphore is held only if it was used as a lock throughout."""

    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self.events: list[Event] = []
        self.laps: list[int] = []  # the events with which the rounds of an endless loop begin
        for event in through_gates(without_false_starts(recording)):
            if event.kind == Kind.LAP:
                self.laps.append(len(self.events))
            else:
                self.events.append(event)
        self.states: list[Span] = []
        self.holds: list[Span] = []
        self.wakes: list[tuple[int, Span]] = []  # by one thread of another, which is then READY
        self.permits: list[tuple[int, int, int]] = []  # event, semaphore, value after the event

        self.state_of: dict[int, Span] = {}
        self.held: dict[tuple[int, int], Span] = {}
        self.ended: set[int] = set()
        self.last_use: dict[tuple[int, int], Kind] = {}  # by thread and semaphore
        self.last_change: dict[int, int] = {}  # each semaphore's latest DOWN or UP
        self.not_locks: set[int] = set()
        for index, event in enumerate(self.events):
            self.follow_threads(index, event)
            if event.object:
                self.follow_object(index, event)
        self.holds = [hold for hold in self.holds if hold.object not in self.not_locks]

    def last_takes(self) -> list[Span]:
        """A report also says that a thread holds a semaphore that is no lock, if the thread took
        the last permit, none has been given since, and another waits."""
        return [Span(self.events[index].actor, "", number, index, len(self.events))
                for number, index in self.last_change.items()
                if number in self.not_locks and self.events[index].kind == Kind.DOWN and any(
                    span.object == number and thread != self.events[index].actor
                    for thread, span in self.state_of.items())]

    def time(self, index: int) -> int:
        return self.events[min(index, len(self.events) - 1)].time

    def duration(self, span: Span) -> int:
        return self.time(span.end) - self.time(span.begin)

    def waits_for(self, span: Span) -> str:
        """What a WAITING span is a wait for."""
        if span.object:
            return self.recording.label(span.object)
        return purpose_of(self.events[span.begin], self.recording)

    def become(self, thread: int, state: str, index: int, number: int = 0) -> None:
        if thread == KERNEL or thread in self.ended:
            return
        if thread in self.state_of:
            self.state_of[thread].end = index
        self.state_of[thread] = Span(thread, state, number, index, len(self.events))
        self.states.append(self.state_of[thread])

    def follow_threads(self, index: int, event: Event) -> None:
        kind, actor = event.kind, event.actor
        if actor not in self.state_of:  # its start has been dropped
            self.become(actor, RUNNING, index)
        elif self.state_of[actor].state == READY and kind in OWN_DEEDS and not event.in_handler:
            self.become(actor, RUNNING, index)  # woken before another ran, so there was no switch
        if kind == Kind.SWITCH:
            if actor in self.state_of and self.state_of[actor].state == RUNNING:
                self.become(actor, READY, index)
            self.become(event.thread, RUNNING, index)
        elif kind == Kind.BLOCK:
            self.become(actor, WAITING, index, event.object)
        elif kind == Kind.MOVE:
            self.become(event.thread, WAITING, index, event.object)
        elif kind in (Kind.CREATE, Kind.WAKE):
            self.become(event.thread, READY, index)
            if is_by_thread(event) and event.thread in self.state_of:
                self.wakes.append((index, self.state_of[event.thread]))
        elif kind == Kind.EXIT and actor != KERNEL:
            self.state_of[actor].end = index
            self.ended.add(actor)

    def take(self, thread: int, number: int, index: int) -> None:
        if (thread, number) not in self.held and thread != KERNEL:
            self.held[thread, number] = Span(thread, "", number, index, len(self.events))
            self.holds.append(self.held[thread, number])

    def give(self, thread: int, number: int, index: int) -> bool:
        hold = self.held.pop((thread, number), None)
        if hold:
            hold.end = index
        return hold is not None

    def follow_object(self, index: int, event: Event) -> None:
        kind, used = event.kind, self.recording.objects[event.object]
        if used.type == "semaphore":
            self.follow_semaphore(index, event)
        elif kind == Kind.ACQUIRE:
            self.take(event.actor, event.object, index)
        elif kind == Kind.RELEASE:
            self.give(event.actor, event.object, index)
        elif kind == Kind.WAKE and event.value == 0 and (used.part or used.type == "mutex"):
            self.take(event.thread, used.whole, index)

    def follow_semaphore(self, index: int, event: Event) -> None:
        kind, number, user = event.kind, event.object, (event.actor, event.object)
        if kind == Kind.DOWN:
            if self.last_use.get(user) == Kind.DOWN:
                self.not_locks.add(number)
            self.take(event.actor, number, index)
        elif kind == Kind.UP:
            taken_unseen = self.recording.dropped and user not in self.last_use
            if not self.give(event.actor, number, index) and not taken_unseen:
                self.not_locks.add(number)
        elif kind == Kind.WAKE and event.value == 0:
            self.take(event.thread, number, index)
        if kind in (Kind.DOWN, Kind.UP):
            self.last_use[user], self.last_change[number] = kind, index
            self.permits.append((index, number, event.value + (kind == Kind.UP)))
        elif kind == Kind.BLOCK or event.value == 0:  # a waiter, or a permit handed to one
            self.permits.append((index, number, 0))


def is_by_thread(event: Event) -> bool:
    """Whether a WAKE or CREATE was the actor's doing, and not a timer's or the kernel's."""
    return event.actor not in (KERNEL, event.thread) and not event.in_handler and (
        event.value != TIMED_OUT)


def purpose_of(block: Event, recording: Recording) -> str:
    return f"{block.purpose} {recording.threads.get(block.thread, '')}".rstrip()
