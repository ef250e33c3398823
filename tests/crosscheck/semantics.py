"""What each step does.

Values move as on x86: a store waits in its thread's queue, from which the thread itself can read
it, and a read-modify-write, a SEQ_CST store or fence, or a call on an object waits until that queue
is empty. Races are judged by C11's happens-before. Any waiter may get a lock, a permit or a signal.
A run may have one spurious wake-up, and one spurious failure of a weak compare-and-exchange.

There are no clocks, which would make a spin loop's states endless. Each place has a bit for its
last write and one for each thread's last read, and whatever can carry order has a set of these
bits: the accesses that happen before it.
"""
from __future__ import annotations

from typing import Any, Hashable, NamedTuple

from .language import ACQ_REL, ACQUIRE, RELAXED, RELEASE, SEQ_CST, Program, Step

ACQUIRING, RELEASING = (ACQUIRE, ACQ_REL, SEQ_CST), (RELEASE, ACQ_REL, SEQ_CST)
PRIVATE = {"set", "count", "note", "point", "jump", "jump_if_equal", "jump_if_unequal"}
BUFFERED = {"sc": (), "atomics": ("atomic",), "x86": ("atomic", "plain")}


class Model(NamedTuple):
    races_fail: bool
    memory: str  # a key of BUFFERED


class Failure(Exception):
    pass


class Blocked(Exception):
    pass


def block_unless(ready: bool) -> None:
    if not ready:
        raise Blocked


class Table(dict[Hashable, Any]):
    """What is absent is 0, and so equal states have equal tables."""

    def __missing__(self, key: Hashable) -> int:
        return 0

    def frozen(self) -> Hashable:
        return frozenset([item for item in self.items() if item[1]])


class State(NamedTuple):
    values: Table  # of places, of objects, and of each (thread, variable)
    after: Table  # sets of accesses. "all" has every one that is remembered


class World:
    """What is the same in every state."""

    def __init__(self, program: Program, model: Model) -> None:
        self.program = program
        self.model = model
        self.everyone = range(len(program.threads))
        self.freed = program.places("free")
        self.numbers: dict[str, int] = {}

    def bits(self, place: str) -> list[int]:
        width = len(self.everyone) + 1
        first = self.numbers.setdefault(place, len(self.numbers)) * width
        return [1 << first + index for index in range(width)]

    def next_step(self, values: Table, thread: int) -> Step | None:
        steps, at = self.program.threads[thread].steps, values[thread, "pc"]
        return steps[at] if at < len(steps) else None


class Thread:
    """One thread, about to make one move in its own copy of a state."""

    def __init__(self, world: World, state: State, me: int, choice: int = 0) -> None:
        self.world = world
        self.values, self.after = Table(state.values), Table(state.after)
        self.me = me
        self.choice = choice  # whom a signal wakes; or 1 for a spurious event

    def move(self) -> State:
        """One step, and those after it that no other thread can notice."""
        steps = self.world.program.threads[self.me].steps
        while True:
            step = steps[self.values[self.me, "pc"]]
            self.values[self.me, "pc"] += getattr(self, f"do_{step.op}")(step) or 1
            following = self.world.next_step(self.values, self.me)
            if not following or following.op not in PRIVATE and step.op != "enqueue":
                return State(self.values, self.after)

    # Its own variables

    def do_set(self, step: Step) -> None:
        self.values[self.me, step.place] = step.value

    def do_count(self, step: Step) -> None:
        self.values[self.me, step.place] += 1

    def do_note(self, step: Step) -> None:
        self.values[self.me, "log"] = (10 * self.values[self.me, "log"]
                                       + self.values[self.me, "v"]) % 2**32

    def do_point(self, step: Step) -> None:
        self.values[self.me, "p"] = self.values[self.me, "v"]
        self.give(self.values[self.me, "p"] != 0)

    def do_jump(self, step: Step) -> int:
        return step.jump

    def do_jump_if_equal(self, step: Step) -> int:
        return step.jump if self.values[self.me, step.place] == step.value else 1

    def do_jump_if_unequal(self, step: Step) -> int:
        return step.jump if self.values[self.me, step.place] != step.value else 1

    def give(self, result: int) -> None:
        self.values[self.me, "v"] = int(result)

    # Happens-before

    def access(self, place: str, writing: bool, failure: str) -> None:
        if not self.world.model.races_fail:
            return
        last_write, *reads = self.world.bits(place)
        rivals = last_write | sum(reads) if writing else last_write
        if rivals & self.after["all"] & ~self.after[self.me]:
            raise Failure(failure)
        mine = last_write if writing else reads[self.me]
        for key in self.after:
            self.after[key] &= ~(rivals if writing else mine)
        self.after["all"] |= mine
        self.after[self.me] |= mine

    def locate(self, step: Step) -> str:
        """The place that the step means. Any use of a block reads it, as `free` writes it."""
        pointer, arrow, field = step.place.rpartition("->")
        if not arrow:
            return field
        owner = f"{self.values[self.me, 'p']}->" if pointer == "p" else "box->"
        if self.values[owner]:
            raise Failure("freed")
        if f"{pointer}->" in self.world.freed:
            self.access(owner, step.op == "free", "freed")
        return owner + field

    def released(self, order: str) -> int:
        return int(self.after[self.me if order in RELEASING else (self.me, "at release fence")])

    def acquire(self, place: str, order: str) -> None:
        """An atomic has a set for each thread that heads a release sequence still unbroken."""
        for head in self.world.everyone:
            self.after[self.me, "for acquire fence"] |= self.after[place, head]
            if order in ACQUIRING:
                self.after[self.me] |= self.after[place, head]

    # The store buffer

    @property
    def queue(self) -> tuple[tuple[str, int], ...]:
        return self.values[self.me, "queue"] or ()

    def drained(self) -> None:
        block_unless(not self.queue)

    def put(self, place: str, value: int, released: int, buffered: bool) -> None:
        if buffered:
            self.after[self.me, "queued", len(self.queue)] = released
            self.values[self.me, "queue"] = (*self.queue, (place, value))
            return
        self.values[place] = value
        for head in self.world.everyone:  # a store breaks the sequences of other threads
            kept = self.after.pop((place, head), 0)
            if head == self.me:
                self.after[place, head] = kept | released

    def flush(self) -> State:
        self.put(*self.queue[0], self.after[self.me, "queued", 0], buffered=False)
        for index in range(len(self.queue)):
            self.after[self.me, "queued", index] = self.after[self.me, "queued", index + 1]
        self.values[self.me, "queue"] = self.queue[1:]
        return State(self.values, self.after)

    def get(self, place: str, order: str) -> None:
        waiting = dict(self.queue)
        self.give(waiting.get(place, self.values[place]))
        if order and place not in waiting:
            self.acquire(place, order)

    # Memory

    def do_read(self, step: Step) -> None:
        place = self.locate(step)
        self.access(place, False, "race")
        self.get(place, "")

    def do_write(self, step: Step) -> None:
        place = self.locate(step)
        self.access(place, True, "race")
        self.put(place, step.value, 0, "plain" in BUFFERED[self.world.model.memory])

    def do_write_sum(self, step: Step) -> None:
        self.do_write(step._replace(value=self.values[self.me, "v"] + step.value))

    def do_free(self, step: Step) -> None:
        self.values[self.locate(step)] = "freed"

    def do_load(self, step: Step) -> None:
        self.get(self.locate(step), step.order)

    def do_store(self, step: Step) -> None:
        buffered = step.order != SEQ_CST and "atomic" in BUFFERED[self.world.model.memory]
        if not buffered:
            self.drained()
        self.put(self.locate(step), step.value, self.released(step.order), buffered)

    def do_send(self, step: Step) -> None:
        self.do_store(step._replace(value=self.values[self.me, "p"]))

    def do_exchange(self, step: Step) -> None:
        self.drained()
        place = self.locate(step)
        self.get(place, step.order)
        self.values[place] = step.value
        self.after[place, self.me] |= self.released(step.order)

    def do_fetch_add(self, step: Step) -> None:
        self.do_exchange(step._replace(value=self.values[step.place] + step.value))

    def do_compare_exchange(self, step: Step) -> None:
        self.drained()
        found = self.values[step.place]
        equal = found == self.values[self.me, "expected"]
        if self.choice:
            self.spuriously("failed", equal and bool(step.value))
        if equal and not self.choice:
            self.do_exchange(step._replace(value=found + 1))
        else:
            self.get(self.locate(step), SEQ_CST if step.order == SEQ_CST else RELAXED)
            self.values[self.me, "expected"] = found
        self.give(equal and not self.choice)

    def do_fence(self, step: Step) -> None:
        if step.order == SEQ_CST:
            self.drained()
        if step.order in ACQUIRING:
            self.after[self.me] |= self.after[self.me, "for acquire fence"]
        if step.order in RELEASING:
            self.after[self.me, "at release fence"] = self.after[self.me]

    def spuriously(self, event: str, possible: bool) -> None:
        if self.values["spuriously", event] or not possible:
            raise Blocked
        self.values["spuriously", event] = True

    # Objects. A mutex is a semaphore whose 0 means free; a condition is the set of its waiters.

    def use(self, step: Step) -> str:
        self.drained()
        return self.locate(step)

    def take(self, step: Step, least: int) -> bool:
        place = self.use(step)
        if self.values[place] < least:
            return False
        self.values[place] -= 1
        self.after[self.me] |= self.after[place]
        return True

    def do_lock(self, step: Step) -> None:
        block_unless(self.take(step, 0))

    def do_down(self, step: Step) -> None:
        block_unless(self.take(step, 1))

    def do_trylock(self, step: Step) -> None:
        self.give(self.take(step, 0))

    def do_trydown(self, step: Step) -> None:
        self.give(self.take(step, 1))

    def do_up(self, step: Step) -> None:
        place = self.use(step)
        self.values[place] += 1
        self.after[place] |= self.after[self.me]

    do_unlock = do_up

    def do_getvalue(self, step: Step) -> None:
        self.give(self.values[self.use(step)])

    def do_tryrdlock(self, step: Step) -> None:
        """A read/write lock is the number of its readers, or -1. It prefers readers."""
        self.give(self.share(step))

    def do_trywrlock(self, step: Step) -> None:
        self.give(self.seize(step))

    def do_rdlock(self, step: Step) -> None:
        block_unless(self.share(step))

    def do_wrlock(self, step: Step) -> None:
        block_unless(self.seize(step))

    def share(self, step: Step) -> bool:
        place = self.use(step)
        if self.values[place] < 0:
            return False
        self.values[place] += 1
        self.after[self.me] |= self.after[place]
        return True

    def seize(self, step: Step) -> bool:
        if self.values[self.use(step)]:
            return False
        self.after[self.me] |= self.after[step.place, "readers"]
        return self.take(step, 0)

    def do_rwunlock(self, step: Step) -> None:
        if self.values[self.use(step)] < 0:
            self.do_up(step)
        else:
            self.values[step.place] -= 1
            self.after[step.place, "readers"] |= self.after[self.me]

    def do_arrive(self, step: Step) -> None:
        this_round = self.use(step), step.value
        self.values[this_round] += 1
        self.after[this_round] |= self.after[self.me]

    def do_depart(self, step: Step) -> None:
        block_unless(self.values[step.place, step.value] == len(self.world.everyone))
        self.locate(step)  # a waiter uses the object on its way out too
        self.after[self.me] |= self.after[step.place, step.value]

    def do_enqueue(self, step: Step) -> None:
        self.values[self.use(step)] |= 1 << self.me

    def do_awake(self, step: Step) -> None:
        waiting = self.values[step.place] & 1 << self.me
        if self.choice:
            self.spuriously("woke", waiting)
            self.values[step.place] -= waiting
        elif waiting:
            raise Blocked
        self.locate(step)

    def do_signal(self, step: Step) -> None:
        place = self.use(step)
        if self.values[place] and not self.values[place] & 1 << self.choice:
            raise Blocked
        self.values[place] &= ~(1 << self.choice)

    def do_broadcast(self, step: Step) -> None:
        self.values[self.use(step)] = 0
