"""The standard litmus shapes, and whether x86 allows the outcome that each one asks about.

Sequential consistency allows none of those outcomes. In a thread, `a=1` is a store and `a` a load;
`!` makes a store SEQ_CST, `swap` is an exchange on a third variable, and the rest are fences.
An outcome is each thread's loads, and then the last values of the variables.
"""
from __future__ import annotations

from typing import NamedTuple

from . import language as c


class Shape(NamedTuple):
    name: str
    threads: str
    loads: str  # "-" for a thread that has none
    last_values: str
    on_x86: bool

    @property
    def outcome(self) -> str:
        logs = [f"{c.EMPTY_LOG}{loads.strip('-')}" for loads in self.loads.split()]
        return " ".join([*logs, "/", self.last_values])

    def program(self, plain: bool) -> c.Program:
        """With plain variables, or with relaxed atomics."""
        threads = [c.block(*(operation(word, plain) for word in thread.split()))
                   for thread in self.threads.split("|")]
        return c.Program(self.name + "_plain" * plain, tuple(threads))


def operation(word: str, plain: bool) -> c.Code:
    if word in (c.SEQ_CST, c.ACQ_REL):
        return c.fence(word)
    if word == "swap":
        return c.exchange("word", 0, c.RELAXED)
    place, _, value = word.partition("=")
    if value.endswith("!"):
        return c.store(place, int(value[:-1]), c.SEQ_CST)
    if value:
        return c.write(place, int(value)) if plain else c.store(place, int(value), c.RELAXED)
    return c.block(c.read(place) if plain else c.load(place, c.RELAXED), c.NOTE)


SHAPES = [
    Shape("store_buffering", "a=1 b | b=1 a", "0 0", "1 1", True),
    Shape("one_fence", "a=1 SEQ_CST b | b=1 a", "0 0", "1 1", True),
    Shape("weak_fences", "a=1 ACQ_REL b | b=1 ACQ_REL a", "0 0", "1 1", True),
    Shape("two_fences", "a=1 SEQ_CST b | b=1 SEQ_CST a", "0 0", "1 1", False),
    Shape("strong_stores", "a=1! b | b=1! a", "0 0", "1 1", False),
    Shape("locked_instructions", "a=1 swap b | b=1 swap a", "0 0", "1 1 0", False),
    Shape("own_store_early", "a=1 a b | b=1 b a", "10 10", "1 1", True),
    Shape("own_store_missed", "a=1 a | b=1 b", "0 0", "1 1", False),
    Shape("own_store_overtaken", "a=1 a b | b=2 a=2", "10 -", "1 2", True),
    Shape("two_stores_waiting", "a=1 a=2 b | b=1 SEQ_CST a a", "0 01", "2 1", True),
    Shape("ring_of_three", "a=1 b | b=1 flag | flag=1 a", "0 0 0", "1 1 1", True),
    Shape("store_against_load", "a=1 b=1 | b=2 a", "- 0", "1 2", True),
    Shape("store_against_store", "a=2 b=1 | b a=1", "- 1", "2 1", False),
    Shape("message_passing", "a=1 b=1 | b a", "- 10", "1 1", False),
    Shape("load_buffering", "a b=1 | b a=1", "1 1", "1 1", False),
    Shape("two_plus_two_writes", "a=1 b=2 | b=1 a=2", "- -", "1 1", False),
    Shape("coherent_reads", "a=1 a=2 | a a", "- 21", "2", False),
    Shape("causality", "a=1 | a b=1 | b a", "- 1 10", "1 1", False),
    Shape("independent_reads", "a=1 | b=1 | a b | b a", "- - 10 10", "1 1", False),
]
