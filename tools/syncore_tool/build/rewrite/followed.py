"""What is added besides to a program whose values and variables are followed.

- Only those parts of a frame are logged that other code can reach, and each access names its node.
- A variable starts as UNSET_WORD, and a use of that value is logged.
- After a store, and before a call or a return, a value that decides nothing can be made 0.
- A random draw whose outcomes are known can get its result from the kernel.
"""
from __future__ import annotations

import re
from typing import Iterator, Mapping, Sequence

from . import library, modes
from .dataflow import (ARGUMENT, CALL, LOAD, MEMORY, PARAMETERS_MAX, RESULT, STORE, UNSET, Dataflow,
                       Node)
from .facts import FRAME, Facts
from .frame import ARGUMENTS, Frame
from .instructions import READ, WRITE, Instruction, Use
from .listing import Function, Line, typed
from .liveness import bytes_at
from .port import PORT
from .variables import Description
from .watched import Watched, displaced, mark, sized

UNSET_SIZE_MAX = 1 << 16  # of one variable; the rest of it holds zeros
SUFFIXES = {1: "b", 2: "w"}
AT_ONCE = PORT["ACCESS_ASSEMBLY"]
# gcc saves three bytes by these, as -128 fits in one and 128 does not.
PLAINLY = {"addl $-128, %esp": "subl $128, %esp", "subl $-128, %esp": "addl $128, %esp"}


def plain(line: Line) -> Line:
    text = PLAINLY.get(str(line.instruction))
    return typed("\t" + text) if text and not line.is_inline else line


def zeroing(operand: str, size: int) -> list[str]:
    return [f"mov{SUFFIXES.get(size, 'l')} $0, {displaced(operand, at)}"
            for at in range(0, size, 4)]


class Followed(Watched):
    def __init__(self, function: Function, descriptions: Mapping[str, Description],
                 texts: Mapping[str, str]) -> None:
        function = function._replace(lines=list(map(plain, function.lines)))
        super().__init__(function, modes.PROGRAM)
        known = next((descriptions[line.label] for line in function.lines
                      if line.label in descriptions), None)
        self.frame = Frame(self.code, known.variables if known else None, self.is_private)
        self.is_private = not self.frame.shared and not self.frame.is_open
        self.values = Dataflow(self.flow, self.frame, {
            index for index, place in enumerate(self.places) if function.lines[place].is_inline},
            *[known.result] if known else [])
        self.live = self.values.live
        self.facts = Facts(function.name, self.values, texts)
        self.may_wait = self.flow.in_loops_with_exits()
        self.consumed = {source for sources in self.values.sources.values() for source in sources}
        self.divisions = {die.divided_at: call for call, die in self.facts.dice.items()
                          if die.divided_at}

    def is_shared(self, use: Use) -> bool:
        return "%esp" not in use.operand and not self.frame.private_bytes(use.operand, use.size)

    def mark_of(self, node: Node) -> list[str]:
        return [mark(PORT["MARK_NODE"], self.facts.label(node))]

    def node_mark(self, index: int) -> list[str]:
        return self.mark_of(Node(MEMORY, index))

    def frame_mark(self, index: int, live: int | None = None) -> list[str]:
        locals_told = 32 - PARAMETERS_MAX
        offsets = {word: -4 * word - 4 for word in self.words_used if word < locals_told}
        offsets.update((locals_told + (byte - ARGUMENTS) // 4, byte // 4 * 4)
                       for each in self.frame.variables for byte in each.bytes
                       if ARGUMENTS <= byte < ARGUMENTS + 4 * PARAMETERS_MAX)
        dead = sum(1 << bit for bit, offset in offsets.items()
                   if self.frame.private_bytes(f"{offset}(%ebp)", 4)
                   and not (self.live[index] if live is None else live) & bytes_at(offset, 4))
        return [mark(PORT["MARK_FOLLOWED"] | PORT["MARK_IS_PRIVATE"] * self.is_private
                     | PORT["MARK_IS_ENDLESS"] * (index not in self.may_wait), dead)]

    def burn_fuel(self, index: int) -> list[str]:
        live = self.live[index] | sum({bytes_at(place.start, len(place)) for use in self.code[
            index].uses if (place := self.frame.private_bytes(use.operand, use.size))})
        return self.keeping_flags(index, [f"pushl ${self.floats}", "call explore_loop",
                                          *self.frame_mark(index, live)])

    def note(self, index: int, which: str, operand: str = "(%esp)", marks: Sequence[str] = (),
             more: int = 0) -> list[str]:
        return self.log(index, operand, PORT["ENTRY_NOTE"] | sized(PORT["NOTE_" + which]) | more,
                        marks=marks)

    def provided(self, node: Node, bit: str, lines: Sequence[str]) -> list[str]:
        """They run only if the kernel has set that bit in the node's byte."""
        return [f"testb ${PORT['NODE_IS_' + bit]}, {self.facts.label(node)}", "jz 8647f", *lines,
                "8647:"]

    def erasing(self, node: Node, lines: Sequence[str]) -> list[str]:
        return self.provided(node, "ERASED", lines) if node in self.facts.erasable else []

    def throwing(self, index: int, call: int, divisor: str) -> list[str]:
        node = Node(MEMORY, call)
        marks = self.frame_mark(index, None if index == call else -1) + self.mark_of(node)
        return self.provided(node, "THROWN", [
            f"pushl {divisor}", *self.note(index, "THROW", marks=marks, more=AT_ONCE),
            "popl %eax", "movl explore_result, %eax", *["cltd"] * (index != call)])

    def entering(self, index: int) -> Iterator[str]:
        if FRAME in self.facts.numbers:
            yield from self.note(index, "FRAME", "(%ebp)", self.mark_of(FRAME))
        unset = {byte for node, sources in self.values.sources.items()
                 if node.kind == LOAD and UNSET in sources
                 for use in self.code[node.at].uses
                 for byte in self.frame.private_bytes(use.operand, use.size) or ()}
        for each in self.frame.variables:
            operand = f"{each.offset}(%ebp)"
            if not each.is_parameter and (each.offset in unset
                                          or not self.frame.private_bytes(operand, each.size)):
                yield from ["pushl %eax", f"leal {operand}, %eax",
                            f"pushl ${min(each.size, UNSET_SIZE_MAX)}", "call explore_unset",
                            "popl %eax"]

    def may_store(self, store: Node, value: int) -> bool:
        """Whether it may write that value in its first byte."""
        code = self.code[store.at]
        constant = code.name.startswith("mov") and re.fullmatch(r"\$(-?\d+)", code.operands[0])
        return not constant or (int(constant[1]) - value) % 256 == 0

    def checking(self, index: int, use: Use) -> list[str]:
        """A private variable. One of a byte or two may well hold UNSET_WORD's, once it is set."""
        sources = self.values.sources.get(Node(LOAD, index), set())
        if Node(LOAD, index) not in self.values.used or not use.how & READ or not (
                UNSET in sources or use.size >= 4 and sources - self.values.computed):
            return []
        unset = PORT["UNSET_WORD"] >> 8 * max(4 - use.size, 0)
        if use.size < 4 and any(self.may_store(each, unset) for each in sources - {UNSET}):
            return []
        return self.keeping_flags(index, [
            f"cmp{SUFFIXES.get(use.size, 'l')} ${unset}, {use.operand}", "jne 8647f",
            *self.note(index, "UNSET", use.operand, more=AT_ONCE), "8647:"])

    def call(self, index: int, instruction: Instruction) -> list[str]:
        callee, lines = library.name_of(instruction.callee), []
        count = self.values.arguments.get(index, 0)
        for word in range(count):
            lines += self.erasing(Node(ARGUMENT, index, word), zeroing(f"{4 * word}(%esp)", 4))
        for word in library.objects_given(callee) if count else ():
            lines += [f"movl {4 * word}(%esp), %eax", *self.note(index, "OBJECT", "(%eax)")]
        lines += super().call(index, instruction)
        if index in self.facts.dice and self.facts.dice[index].faces:
            lines += self.throwing(index, index, "$0")
        if callee.endswith("setjmp"):  # a longjmp has given up the frames below
            lines += self.log(index, "(%esp)", PORT["ENTRY_RETURN"])
        if (library.PRIMITIVE.match(callee) and not library.MAY_FAIL.match(callee)
                and Node(CALL, index) not in self.consumed):
            lines += [f"movl ${instruction.callee}, %edx", "call explore_ignored"]
        return lines

    def after(self, index: int, instruction: Instruction) -> Iterator[str]:
        """These may change the flags."""
        for use in instruction.uses:
            place = self.frame.private_bytes(use.operand, use.size)
            if use.how & WRITE and not (place and self.frame.is_scratch(place)):
                yield from self.erasing(Node(STORE if place else MEMORY, index),
                                        zeroing(use.operand, use.size))
            elif (place and self.frame.is_scratch(place) and not self.frame.is_open
                  and use.size in (1, 2, 4, 8) and instruction.name != "call"
                  and not self.live[index] & bytes_at(place.start, use.size)):
                yield from zeroing(use.operand, use.size)

    def lines_for(self, index: int, instruction: Instruction) -> list[str]:
        lines = [line for use in instruction.uses for line in self.checking(index, use)]
        if index in self.divisions:
            lines += self.throwing(index, self.divisions[index], instruction.operands[0])
        if instruction.name == "ret":
            lines += self.erasing(RESULT, ["movl $0, %eax"])
        lines += super().lines_for(index, instruction)
        if index + 1 == self.frame.first_space and self.frame.guard:
            lines += [f"subl ${self.frame.guard}, %esp", *self.clear(self.frame.guard)]
        if index < self.frame.body or index in self.values.inline:
            return lines + list(self.entering(index + 1) if index + 1 == self.frame.body else ())
        if instruction.name in ("addl", "subl", "imull") and instruction.operands[1:] not in (
                (), ("%esp",)):
            lines += ["jno 8647f", *self.note(index + 1, "OVERFLOW"), "8647:"]
        return lines + self.keeping_flags(index + 1, list(self.after(index, instruction)))
