"""Finds all that a program can do, by trying every step of every thread in every state."""
from __future__ import annotations

from collections import defaultdict
from typing import Hashable, Iterator, NamedTuple

from .language import EMPTY_LOG, Program
from .semantics import Blocked, Failure, Model, State, Table, Thread, World

STATES_MAX = 20000


class Truth(NamedTuple):
    outcomes: frozenset[str]  # the lines that main can print
    failures: frozenset[str]  # of race, freed, deadlock and livelock; a run ends at its first


class TooLarge(Exception):
    pass


class Search(World):
    def moves(self, state: State) -> Iterator[tuple[State | str, bool]]:
        """Each next state or failure, and whether it takes a spurious event to get there."""
        for me in self.everyone:
            if state.values[me, "queue"]:
                yield Thread(self, state, me).flush(), False
            step = self.next_step(state.values, me)
            if not step:
                continue
            can_be_spurious = step.op in ("awake", "compare_exchange")
            for choice in self.everyone if step.op == "signal" else range(1 + can_be_spurious):
                try:
                    yield Thread(self, state, me, choice).move(), can_be_spurious and choice > 0
                except Failure as failure:
                    yield str(failure), False
                except Blocked:
                    pass

    def ending(self, values: Table) -> str:
        """Of a state in which nothing can move."""
        if any(self.next_step(values, thread) for thread in self.everyone):
            return "deadlock"
        return " ".join(map(str, [*(values[thread, "log"] for thread in self.everyone), "/",
                                  *(values[place] for place in self.program.printed)]))

    def run(self) -> Truth:
        start = Table({(thread, "log"): EMPTY_LOG for thread in self.everyone})
        start.update(self.program.semaphores.items())
        states = [State(start, Table())]
        numbers: dict[Hashable, int] = {(start.frozen(), frozenset()): 0}
        sources: dict[int | str, list[int]] = defaultdict(list)  # of each state and each ending
        for number, state in enumerate(states):
            stuck = True
            for result, spurious in self.moves(state):
                target: int | str
                if isinstance(result, str):
                    target = result
                else:
                    key = result.values.frozen(), result.after.frozen()
                    target = numbers.setdefault(key, len(states))
                    if target == len(states):
                        states.append(result)
                if not spurious:  # nobody may count on one
                    sources[target].append(number)
                    stuck = False
            if stuck:
                sources[self.ending(state.values)].append(number)
            if len(states) > STATES_MAX:
                raise TooLarge
        endings = {target for target in sources if isinstance(target, str)}
        if len(ancestors(sources, endings)) < len(states):
            endings.add("livelock")
        outcomes = frozenset(ending for ending in endings if "/" in ending)
        return Truth(outcomes, frozenset(endings - outcomes))


def ancestors(sources: dict[int | str, list[int]], endings: set[str]) -> set[int]:
    found: set[int] = set()
    pending: list[int | str] = [*endings]
    while pending:
        new = set(sources[pending.pop()]) - found
        found |= new
        pending += new
    return found


def interpret(program: Program, model: Model) -> Truth:
    """Raises TooLarge if that would take too long."""
    return Search(program, model).run()
