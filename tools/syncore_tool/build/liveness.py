"""What a function still needs at each of its instructions: flags, and the words of its frame."""
from __future__ import annotations

import re
from typing import Mapping, Sequence

from .assembly import READ, Instruction

WORDS_TOLD = 32  # of a frame, from the top; the rest always count as live
SLOT = re.compile(r"(-?\d+)\(%ebp\)$")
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

    def dead_words(self) -> list[int]:
        """For each instruction of a private frame: bit i is set if, after it, the word at
        -4 * (i + 1) from the frame pointer will be written before it is read, or never read."""
        reads, writes = [0] * len(self.code), [0] * len(self.code)
        for index, instruction in enumerate(self.code):
            for use in instruction.uses:
                slot = SLOT.match(use.operand)
                if slot and int(slot[1]) < 0:
                    top = -int(slot[1])
                    bytes_used = (1 << top) - (1 << max(top - use.size, 0))
                    (reads if use.how & READ else writes)[index] |= bytes_used
        before, after, changed = [0] * len(self.code), [0] * len(self.code), True
        while changed:
            changed = False
            for index in reversed(range(len(self.code))):
                for later in self.successors[index]:
                    after[index] |= before[later]
                live = reads[index] | after[index] & ~writes[index]
                changed |= live != before[index]
                before[index] = live
        named = 0
        for bytes_used in (*reads, *writes):
            named |= bytes_used
        slots = [word for word in range(WORDS_TOLD) if named >> 4 * word & 15]
        return [sum(1 << word for word in slots if not live >> 4 * word & 15)
                if instruction.name == "call" else 0
                for instruction, live in zip(self.code, after)]
