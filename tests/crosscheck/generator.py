"""Makes a program from a seed.

Operations drawn blindly nearly always race, and a checker that always says so would pass. So a
program is one or two common idioms, with orders and details drawn such that many are just right
and many just wrong.
"""
from __future__ import annotations

import functools
import random
from typing import Callable, Sequence

from . import language as c
from .language import (ACQ_REL, ACQUIRE, NOTE, NOTHING, RELAXED, RELEASE, SEQ_CST, Code, Program,
                       block)

LOADS, STORES = (RELAXED, ACQUIRE, SEQ_CST), (RELAXED, RELEASE, RELEASE, SEQ_CST)
UPDATES = (RELAXED, ACQUIRE, RELEASE, ACQ_REL, SEQ_CST)


class Author:
    """Each idiom is a method that gives the code of the thread `me`."""

    def __init__(self, seed: int, has_twins: bool = False) -> None:
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.has_twins = has_twins  # the last two threads are the same
        self.count = 3 if has_twins else self.pick([2, 2, 3])
        self.boxed = self.pick([0, 0, 0.5, 1])  # the share of the variables that are in the box
        self.uses_structs = self.chance(0.4)
        self.fence_share = self.pick([0, 0, 0.5])  # ThreadSanitizer can judge only those without
        self.lock_kind = self.pick(["mutex", "mutex", "semaphore", "spin"])
        self.places: dict[str, str] = {}

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def place(self, name: str) -> str:
        return self.places.setdefault(name, "box->" * self.chance(self.boxed) + name)

    def maybe(self, probability: float, *parts: Code) -> Code:
        return block(*parts) if self.chance(probability) else NOTHING

    # Parts of idioms

    def look(self, name: str) -> Code:
        pair = self.place(name)
        whole = self.uses_structs and self.chance(0.7)
        return block(c.pass_by_value(pair) if whole else c.read(f"{pair}.{self.pick('xxy')}"), NOTE)

    def change(self, name: str, me: int) -> Code:
        pair = self.place(name)
        if self.uses_structs and self.chance(0.7):
            return self.pick([c.return_by_value(pair, me + 1), c.update_by_value(pair),
                              c.update_by_value(pair), c.clear(pair)])
        field = f"{pair}.{self.pick('xxy')}"
        return self.pick([c.write(field, me + 1), block(c.add(field, me + 1), NOTE)])

    def touch(self, name: str, me: int) -> Code:
        return self.look(name) if self.chance(0.3) else self.change(name, me)

    def releasing(self, operation: Callable[[str], Code], orders: Sequence[str] = STORES) -> Code:
        if self.chance(self.fence_share):
            return block(c.fence(self.pick([RELEASE, RELEASE, ACQ_REL, SEQ_CST, ACQUIRE])),
                         operation(RELAXED))
        return operation(self.pick(orders if self.chance(0.5) else [RELEASE]))

    def acquiring(self, operation: Callable[[str], Code], orders: Sequence[str] = LOADS) -> Code:
        if self.chance(self.fence_share):
            return block(operation(RELAXED),
                         c.fence(self.pick([ACQUIRE, ACQUIRE, ACQ_REL, SEQ_CST, RELEASE])))
        return operation(self.pick(orders if self.chance(0.5) else [ACQUIRE]))

    def once_it_works(self, attempt: Code, *then: Code, may_spin: bool = True) -> Code:
        """`attempt` leaves 0 in v if it fails. It is made once, a few times, or until it works."""
        way = self.pick(["once", "bounded", *["spin", "spin"] * may_spin])
        if way == "spin":
            return block(attempt, c.as_long_as("== 0", self.maybe(0.5, c.YIELD), attempt), *then)
        retries = c.at_most(self.pick([1, 2, 3]), "== 0", attempt, register=self.chance(0.5))
        return block(attempt, retries if way == "bounded" else NOTHING, NOTE, c.when("!= 0", *then))

    def attempt(self, op: str, place: str) -> Code:
        return (c.timed if self.chance(0.25) else c.call)(op, place)

    def with_mutex(self, name: str, *body: Code) -> Code:
        return block(c.call("lock", self.place(name)), *body, c.call("unlock", self.place(name)))

    # Idioms

    def atomics(self, me: int) -> Code:
        def operation() -> Code:
            place, order = self.place(self.pick("ab")), self.pick(UPDATES)
            swap = c.compare_exchange(place, self.chance(0.6), order)
            return self.pick([
                *[c.store(place, me + 1, self.pick(STORES))] * 4,
                *[block(c.load(place, self.pick(LOADS)), NOTE)] * 4,
                block(c.exchange(place, me + 1, order), NOTE),
                block(c.fetch_add(place, order), NOTE),
                block(c.expect(self.pick([0, 0, 1])), swap, NOTE),
                block(c.set_v(0), c.as_long_as("== 0", swap)),
                c.fence(self.pick(UPDATES[1:]))])
        return block(*(operation() for _ in range(self.random.randint(2, 6 - self.count))))

    def publication(self, me: int) -> Code:
        """Thread 0 writes a letter and raises a flag. A third may prolong or break the sequence."""
        flag = self.place("flag")
        if me == 0:
            return block(self.change("letter", me),
                         self.releasing(functools.partial(c.store, flag, 1)),
                         self.maybe(0.4, c.store(flag, self.pick([0, 2, 2]), RELAXED)),
                         self.maybe(0.1, self.touch("letter", me)))
        if me == 2 and self.chance(0.7):
            meddle = self.pick([c.fetch_add(flag, self.pick(UPDATES)),
                                c.store(flag, 3, self.pick(STORES))])
            return block(c.load(flag, self.pick(LOADS)), c.when("!= 0", meddle))
        return self.once_it_works(self.acquiring(functools.partial(c.load, flag)),
                                  self.look("letter"))

    def flags(self, me: int) -> Code:
        """Dekker's first step: whoever does not see the other's flag goes in."""
        mine, theirs = self.place("ab"[me % 2]), self.place("ba"[me % 2])
        if me == 2:
            return block(c.load(mine, self.pick(LOADS)), NOTE, c.load(theirs, ACQUIRE), NOTE)
        between = self.pick([
            NOTHING, NOTHING, c.fence(SEQ_CST), c.fence(SEQ_CST), c.fence(ACQ_REL),
            block(c.load(mine, RELAXED), NOTE), c.fetch_add(self.place("word"), RELAXED),
            c.write(f"{self.place('loose')}.{'xy'[me]}", 1)])
        return block(c.store(mine, 1, self.pick(STORES)), between, c.load(theirs, self.pick(LOADS)),
                     NOTE, self.maybe(0.6, c.when("== 0", self.change("prize", me))))

    def exclusion(self, me: int) -> Code:
        work = self.touch("guarded", me)
        if self.chance(0.06):
            return work
        if self.lock_kind == "spin":
            word, weak = self.place("word"), self.chance(0.5)
            attempt = self.acquiring(functools.partial(c.compare_exchange, word, weak), UPDATES)
            return self.once_it_works(block(c.expect(0), attempt), work,
                                      self.releasing(functools.partial(c.store, word, 0)))
        if self.lock_kind == "semaphore":
            gate = self.place("gate")
            if self.chance(0.4):
                return self.once_it_works(self.attempt("trydown", gate), work, c.call("up", gate))
            return block(c.call("down", gate), work, c.call("up", gate))
        if self.chance(0.3):  # no spinning: a thread that polls under the lock could starve it
            return self.once_it_works(self.attempt("trylock", self.place("lock")), work,
                                      c.call("unlock", self.place("lock")), may_spin=False)
        if self.chance(0.6):
            first, then = self.random.sample(["lock", "inner"], 2)
            return self.with_mutex(first, self.with_mutex(then, work))
        return block(self.with_mutex("lock", work),
                     self.maybe(0.5, self.with_mutex("lock", self.touch("guarded", me))))

    def conditions(self, me: int) -> Code:
        """Thread 0 supplies what the others wait for."""
        stock, changed = self.place("stock"), self.place("changed")
        if me == 0:
            def supply(amount: int) -> Code:
                wake = c.call(self.pick(["signal", "signal", "broadcast"]), changed)
                if self.chance(0.3):
                    return block(self.with_mutex("lock", c.add(stock, amount)), wake)
                return self.with_mutex("lock", c.add(stock, amount), wake)
            amounts = self.pick([[self.count - 1], [1] * (self.count - 1)])
            return block(*map(supply, amounts))
        if self.chance(0.15):
            return self.once_it_works(self.with_mutex("lock", c.read(stock)))
        guard = self.pick([c.as_long_as, c.as_long_as, c.when])
        waiting = guard("== 0", c.wait(changed, self.place("lock")), c.read(stock))
        return self.with_mutex("lock", c.read(stock), waiting, c.add(stock, -1), NOTE,
                               self.maybe(0.3, c.call("signal", changed)))

    def permits(self, me: int) -> Code:
        permits = self.place("permits")
        if me == 0:
            posts = self.count - 1 - self.chance(0.1)
            return block(self.change("parcel", me), *[c.call("up", permits)] * posts,
                         self.maybe(0.2, self.touch("parcel", me)))
        if me == 2 and self.chance(0.4):
            return self.pick([c.call("up", permits), block(c.call("getvalue", permits), NOTE)])
        if self.chance(0.4):
            return self.once_it_works(self.attempt("trydown", permits), self.look("parcel"))
        return block(c.call("down", permits), self.look("parcel"))

    def readers_and_writers(self, me: int) -> Code:
        room, kind = self.place("room"), "wrlock" if me == 0 or self.chance(0.2) else "rdlock"
        writes = kind == "wrlock" or self.chance(0.2)
        work = block(self.change("book", me) if writes else self.look("book"),
                     self.maybe(0.3, c.fetch_add(self.place("b"), RELAXED), NOTE),
                     c.call("rwunlock", room))
        if self.chance(0.35):
            return self.once_it_works(self.attempt(f"try{kind}", room), work, may_spin=False)
        return block(c.call(kind, room), work)

    def rounds(self, me: int) -> Code:
        meeting = self.place("meeting")
        return block(self.change("board", me) if me == 0 else NOTHING, c.meet(meeting, 1),
                     self.look("board") if self.chance(0.9) else self.change("board", me),
                     self.maybe(0.97, c.meet(meeting, 2)),
                     self.change("board", me) if me == 1 else NOTHING)

    def messages(self, me: int) -> Code:
        slot = self.place("slot")
        if me == 0 or me == 2 and self.chance(0.4):
            return block(c.allocate(me + 1), c.write("p->x", me + 1),
                         self.releasing(functools.partial(c.send, slot)),
                         self.maybe(0.15, c.read("p->x"), NOTE))
        taking = self.chance(0.7)
        attempt = self.acquiring(functools.partial(c.receive, slot, taking),
                                 UPDATES if taking else LOADS)
        return self.once_it_works(attempt, c.read("p->x"), NOTE,
                                  self.maybe(0.9 if taking else 0.3, c.free("p")),
                                  may_spin=self.count == 2 or self.chance(0.2))

    def no_care(self, me: int) -> Code:
        return block(*(self.touch("loose", me) for _ in range(self.random.randint(1, 4 - me))))

    def last_one_frees(self) -> Code:
        order = self.pick([ACQ_REL] * 6 + [*UPDATES])
        last = self.count - 1 - self.chance(0.05)
        return block(c.fetch_add(self.place("users"), order),
                     c.when(f"== {last}", self.maybe(0.3, c.fence(ACQUIRE)), c.free("box")))

    def program(self, name: str) -> Program:
        idioms = self.random.sample(
            [self.atomics, self.publication, self.flags, self.exclusion, self.exclusion,
             self.conditions, self.permits, self.readers_and_writers, self.rounds, self.messages,
             self.no_care],
            self.pick([1, 2, 2] if self.count == 2 else [1, 1, 1, 2]))
        roles = [[0, 1, 1] if self.has_twins else self.random.sample(range(self.count), self.count)
                 for _ in idioms]
        frees = self.boxed > 0 and self.chance(0.3)
        threads = []
        for thread in range(self.count):
            parts = [idiom(role[thread]) for idiom, role in zip(idioms, roles)]
            if self.chance(0.3):
                parts.reverse()
            threads.append(block(*parts, self.last_one_frees() if frees else NOTHING))
        if self.has_twins:
            return Program(name, (*threads[:2], threads[1]))
        return Program(name, tuple(threads), self.chance(0.3), not frees and self.chance(0.3))


def generate(seed: int) -> Program:
    return Author(seed).program(f"seed_{seed}")


def generate_quiet(seed: int) -> Program:
    """One of two has twins."""
    return Author(seed, seed % 2 == 0).program(f"quiet_{seed}")._replace(is_quiet=True)
