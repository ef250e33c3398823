"""A program whose values are not followed: one for the kernel, one of ours, or one that a token of
version 2 is replayed on. There a draw that only says how long to sleep is simply left out, as in
`sleep(rand() % 3)`, provided that this can be seen within one function."""
from __future__ import annotations

from . import library, modes
from .dataflow import ARGUMENT, CALL, DECISION, MEMORY, RESULT, Dataflow, Node
from .frame import Frame
from .instructions import Instruction
from .listing import Function
from .watched import Watched

PRINTING = ("printf", "cprintf")  # what these return depends on what they were given
TRUSTED = (*library.DICE, *library.SLEEPS, *library.SEEDS, *PRINTING, "time")
HAS_OWN = "explore_has_own_draws"  # 0, unless the program has a function under a trusted name


class Unfollowed(Watched):
    def __init__(self, function: Function) -> None:
        super().__init__(function, modes.PROGRAM)
        draws = {index for index, each in enumerate(self.code) if each.callee in library.DICE
                 or each.callee == "time" and str(self.code[index - 1]) == "pushl $0"}
        self.dropped = draws - self.calls_that_matter() if draws else set()

    def calls_that_matter(self) -> set[int]:
        values = Dataflow(self.flow, Frame(self.code, None, self.is_private), set())
        uses = [DECISION, RESULT, *values.subtle]
        for node in list(values.sources):
            callee = self.code[node.at].callee
            if node.kind == ARGUMENT and callee in PRINTING:
                values.feed(Node(CALL, node.at), frozenset([node]))
            elif node.kind == MEMORY or (node.kind == ARGUMENT
                                         and callee not in library.SLEEPS + library.SEEDS):
                uses.append(node)
        return {node.at for node in values.reaching(*uses) if node.kind == CALL}

    def call(self, index: int, instruction: Instruction) -> list[str]:
        lines = super().call(index, instruction)
        return [f".weak {HAS_OWN}", f"movl ${HAS_OWN}, %eax", "testl %eax, %eax", "jz 8646f",
                *lines, "8646:"] if index in self.dropped else lines

    def rewritten(self) -> list[str]:
        is_own = self.function.name in TRUSTED
        return [f"\t.weak {HAS_OWN}", f"\t.set {HAS_OWN}, 1"] * is_own + super().rewritten()
