"""What a function still needs at each of its instructions: flags, and the words of its frame."""
from __future__ import annotations

import re
from typing import Mapping, Sequence

from .instructions import READ, Instruction, slot_of

PARAMETERS = 40  # the bytes above the frame pointer that are followed
FAILS = re.compile(r"assert|abort|fail|panic")  # functions that do not return
FRAME_UPKEEP = re.compile(r"(push|pop)l %ebp$|movl %esp, %ebp$|.*, %esp$")
USES_FLAGS = re.compile(r"j(?!mp)|set|f?cmov|adc|sbb|rc[lr]|pushf|lahf|cmc|loop")
SETS_FLAGS = re.compile(r"(cmp|test|add|sub|and|or|xor|neg)[bwl]?$|call|ret")


class Flow:
    """The instructions of one function. `labels` gives the index of the one after each label."""

    def __init__(self, code: Sequence[Instruction], labels: Mapping[str, int]) -> None:
        self.code = code
        self.anywhere = sorted({index for index in labels.values() if index < len(code)})
        self.successors = [self.after(index, labels) for index in range(len(code))]

    def after(self, index: int, labels: Mapping[str, int]) -> list[int]:
        instruction = self.code[index]
        stops = instruction.name in ("jmp", "ret")
        following = [] if stops or index + 1 == len(self.code) else [index + 1]
        if not instruction.target:
            return following
        target = labels.get(instruction.target, len(self.code))
        return following + ([target] if target < len(self.code) else self.anywhere)

    def loop_heads(self) -> set[int]:
        return {later for index, successors in enumerate(self.successors)
                for later in successors if later <= index and self.code[index].target != "*"} | {
            index for index, instruction in enumerate(self.code) if instruction.target == "*"}

    def flags_matter(self, index: int) -> bool:
        seen = set()
        while index not in seen:
            seen.add(index)
            name = self.code[index].name
            if SETS_FLAGS.match(name):
                return False
            if USES_FLAGS.match(name) or len(self.successors[index]) != 1:
                return True
            [index] = self.successors[index]
        return False

    def frame_is_private(self) -> bool:
        """Whether no address in the frame is ever computed, so that no other code can use it."""
        for instruction in self.code:
            if instruction.name == "call" and "setjmp" in instruction.operands[0]:
                return False  # it returns again, from places that this analysis does not know
            for operand in instruction.operands:
                if "%ebp" in operand or "%esp" in operand:
                    is_slot = (any(use.operand == operand.lstrip("*") for use in instruction.uses)
                               and "," not in operand)
                    if not is_slot and not FRAME_UPKEEP.match(str(instruction)):
                        return False
        return True

    def live_bytes(self) -> list[int]:
        """For each instruction, the bytes of the frame that may be read after it before they are
        written. `bytes_at` says which bit is which byte."""
        reads, writes = [0] * len(self.code), [0] * len(self.code)
        for index, instruction in enumerate(self.code):
            for use in instruction.uses:
                slot = slot_of(use.operand.lstrip("*"))
                if slot is not None:
                    (reads if use.how & READ else writes)[index] |= bytes_at(slot, use.size)
        before, after, changed = [0] * len(self.code), [0] * len(self.code), True
        while changed:
            changed = False
            for index in reversed(range(len(self.code))):
                for later in self.successors[index]:
                    after[index] |= before[later]
                live = reads[index] | after[index] & ~writes[index]
                changed |= live != before[index]
                before[index] = live
        return after

    def in_loops_with_exits(self) -> set[int]:
        """The instructions in loops that can be left, other than by failing."""
        ends: dict[int, int] = {}
        for index, successors in enumerate(self.successors):
            ends.update((head, index) for head in successors if head <= index)
        return {index for head, end in ends.items() if any(
            self.code[at].callee.endswith("exit") or self.code[at].name == "ret" or any(
                not head <= later <= end and not self.fails_from(later)
                for later in self.successors[at])
            for at in range(head, end + 1)) for index in range(head, end + 1)}

    def fails_from(self, index: int) -> bool:
        while not self.code[index].callee and self.successors[index] == [index + 1]:
            index += 1
        return bool(FAILS.search(self.code[index].callee))


def bytes_at(offset: int, size: int) -> int:
    """A bit for each, from the frame pointer. Those of arguments far up have none."""
    return (1 << max(PARAMETERS - offset, 0)) - (1 << max(PARAMETERS - offset - size, 0))
