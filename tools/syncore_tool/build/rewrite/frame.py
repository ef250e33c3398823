"""Which bytes of a function's frame other code can reach, and which only the function itself."""
from __future__ import annotations

import re
from typing import Sequence

from .instructions import Instruction, slot_of
from .variables import Variable

FRAME_BEGINS = "movl %esp, %ebp"
SAVES = re.compile(r"pushl %e\w\w$")
MAKES_ROOM = re.compile(r"(sub|and)l \$-?\d+, %esp$|leal -\d+\(%esp\), %e[^s]\w$|"
                        r"or[bl] \$0, \(%esp\)$|cmpl %\w+, %esp$|jne \.LPSRL")
STACK_UPKEEP = re.compile(r"(add|sub)l \$-?\d+, %esp$|leal -?\d+\(%e[cs][xp]\), %esp$")
ARGUMENTS = 8  # where they begin, above the frame pointer
GUARD = 16  # bytes that are added below the variables, if others can reach some
ENDLESS = 1 << 16  # the size that is given to what may go on for any length


class Frame:
    """`variables` is None if they are not known. Then the whole frame is shared, or none of it."""

    def __init__(self, code: Sequence[Instruction], variables: Sequence[Variable] | None,
                 is_private: bool) -> None:
        texts = list(map(str, code))
        self.is_realigned = texts[:1] == ["leal 4(%esp), %ecx"]
        # Where it begins to make room, after saving registers; and where its own work begins.
        self.first_space = texts.index(FRAME_BEGINS) + 1 if FRAME_BEGINS in texts[:8] else 0
        while SAVES.match("".join(texts[self.first_space:self.first_space + 1])):
            self.first_space += 1
        self.body = self.first_space
        while MAKES_ROOM.match("".join(texts[self.body:self.body + 1])):
            self.body += 1
        if not self.is_realigned and any(text.startswith("andl") for text in texts[:self.body]):
            variables = None  # they are found from the stack pointer
        self.variables = [each for each in variables or () if each.size]
        self.named = {byte for each in self.variables if not each.is_aggregate
                      for byte in each.bytes}
        # If so, pointers may lead into parts of the frame that no variable accounts for.
        self.is_open = variables is None or any(
            "%esp" in each.operands and not STACK_UPKEEP.match(str(each))
            or each.name == "leal" and "%esp" in each.operands[0]
            and not STACK_UPKEEP.match(str(each))
            for each in code[self.body:])
        if variables is None or any(each.callee.endswith("setjmp") for each in code):
            self.is_open = not is_private
            self.shared = [] if is_private else [range(-ENDLESS << 8, ENDLESS)]
        else:
            self.shared = merged([*(each.bytes for each in self.variables if each.is_aggregate),
                                  *self.with_address_taken(code[self.body:])])
        if self.is_realigned:  # its arguments are found through a pointer
            self.shared = merged([*self.shared, range(ARGUMENTS, ENDLESS)])
        self.guard = GUARD * (("leave" in texts or "ret" not in texts) and any(
            part.start < 0 and part.stop < ENDLESS for part in self.shared))

    def with_address_taken(self, code: Sequence[Instruction]) -> list[range]:
        """What has no name may reach up to the next thing that has."""
        found = []
        for each in code:
            for operand in each.operands:
                indexed = re.match(r"(-?\d+)\(%ebp,", operand)
                offset = int(indexed[1]) if indexed else slot_of(operand)
                if offset is None or not (indexed or each.name == "leal"):
                    continue
                around = [variable.bytes for variable in self.variables if offset in variable.bytes]
                above = [variable.offset for variable in self.variables if variable.offset > offset]
                found += around or [
                    range(offset, ENDLESS if offset >= ARGUMENTS else min([0, *above]))]
                self.is_open |= not around and offset < 0
        return found

    def private_bytes(self, operand: str, size: int) -> range | None:
        """None unless the operand is a part of the frame that only this function can reach."""
        offset = slot_of(operand)
        if offset is None or any(part.start < offset + size and offset < part.stop
                                 for part in self.shared):
            return None
        return range(offset, offset + size)

    def is_scratch(self, place: range) -> bool:
        """Whether gcc only parks a register there."""
        return place.start < 0 and bool(self.variables) and self.named.isdisjoint(place)


def merged(parts: list[range]) -> list[range]:
    """Variables of different blocks can share their bytes."""
    joined: list[range] = []
    for part in sorted(filter(None, parts), key=lambda part: part.start):
        if joined and part.start < joined[-1].stop:
            joined[-1] = range(joined[-1].start, max(joined[-1].stop, part.stop))
        else:
            joined.append(part)
    return joined
