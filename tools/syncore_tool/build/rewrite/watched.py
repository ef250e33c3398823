"""The calls and marks that are added to a function. libs/explore/port.h is the other half. Since
this works on instructions, it needs no list of the ways in which C can use memory.

- Before each instruction that uses memory, a call logs the address. Only a frame whose address is
  never taken is left out, as no other thread can reach it.
- A test of two variables for equality logs both, since one may be the address of freed memory.
- Each turn of a loop burns fuel, so that the explorer gets control back from any loop.
- New stack space is cleared, and each call is followed by a no-op that tells which words of the
  frame are dead. So leftovers never tell two equal states apart.
"""
from __future__ import annotations

import functools
import re
from typing import Iterator, Sequence

from . import modes
from .instructions import STRING, WRITE, Instruction, Use, bytes_wanted, slot_of
from .listing import Function
from .liveness import Flow, bytes_at
from .port import PORT

NEW_SPACE = re.compile(r"subl \$(\d+), %esp$")
CLEARED_IN_LINE = 320  # bytes; only a program has larger frames cleared
ON_EQUALITY = re.compile(r"(j|set|cmov)n?[ez]l?$")
REPEATS = {"rep": "loop", "repe": "loope", "repz": "loope", "repne": "loopne", "repnz": "loopne"}


def mark(kind: int, number: object) -> str:
    """A no-op that the kernel reads."""
    return f".byte 0x0f, 0x1f, {kind}; .long {number}"


def sized(size: int) -> int:
    return size << PORT["ACCESS_SIZE_SHIFT"]


def displaced(operand: str, distance: int) -> str:
    return f"{distance}{'+0' if operand.startswith('(') else '+'}" * (distance > 0) + operand


class Watched:
    """One function, and how each of its instructions is rewritten."""

    def __init__(self, function: Function, mode: str) -> None:
        self.function = function
        self.mode = modes.LIBRARY if mode == modes.OBJECTS else mode
        self.logs_reads, self.is_program = mode != modes.OBJECTS, mode == modes.PROGRAM
        self.places: list[int] = []  # the line of each instruction
        self.code: list[Instruction] = []
        labels: dict[str, int] = {}
        for place, line in enumerate(function.lines):
            if line.label:
                labels[line.label + f"@{place}" * line.label[0].isdigit()] = len(self.code)
            elif line.instruction:
                self.places.append(place)
                self.code.append(line.instruction)
        self.flow = Flow(self.code, labels)
        self.is_private = self.flow.frame_is_private()
        self.has_frame = any(each.operands == ("%esp", "%ebp") for each in self.code)
        self.floats = PORT["ACCESS_FLOAT"] * any(
            each.name.startswith("f") or "%xmm" in "".join(each.operands) for each in self.code)

    @functools.cached_property
    def live(self) -> list[int]:
        return self.flow.live_bytes()

    @functools.cached_property
    def words_used(self) -> list[int]:
        """Of the frame: word i is at -4 * (i + 1) from the frame pointer."""
        slots = [(slot_of(use.operand), use.size) for each in self.code for use in each.uses]
        return sorted({(-byte - 1) // 4 for slot, size in slots if slot is not None
                       for byte in range(slot, min(slot + size, 0))})

    def keeping_flags(self, index: int, lines: Sequence[str]) -> list[str]:
        """For lines that come before that instruction."""
        matter = lines and index < len(self.code) and self.flow.flags_matter(index)
        return ["pushfl", *lines, "popfl"] if matter else list(lines)

    def log(self, index: int, operand: str, kind: int, bit: str = "", marks: Sequence[str] = ()
            ) -> list[str]:
        """Leaves every register as it was. `bit` is one that counts bits from the operand."""
        pushed = 4 + 4 * self.flow.flags_matter(index)
        lines = ["pushl %eax", f"leal {operand}, %eax",
                 *[f"leal {pushed}(%eax), %eax"] * ("%esp" in operand),
                 f"pushl ${kind | self.floats}", f"call explore_log_{self.mode}", *marks,
                 "popl %eax"]
        if bit:
            lines[2:2] = ["sarl $5, 4(%esp)", "shll $2, 4(%esp)", "addl 4(%esp), %eax"]
            lines = [f"pushl {bit}", *lines, "addl $4, %esp"]
        if self.mode == modes.LIBRARY:  # the kernel's own calls of memset must stay quick
            lines = ["cmpl $0, explore_caller", "je 8645f", *lines, "8645:"]
        return self.keeping_flags(index, lines)

    def is_shared(self, use: Use) -> bool:
        if self.mode == modes.LIBRARY and ("@ntpoff" in use.operand  # such as errno
                                           or not (use.how & WRITE or self.logs_reads)):
            return False
        return not (self.is_private and ("%ebp" in use.operand or "%esp" in use.operand))

    def node_mark(self, index: int) -> list[str]:
        """What follows the call that logs an access, and precedes a call of a function."""
        return []

    def frame_mark(self, index: int) -> list[str]:
        """What follows a call."""
        if not (self.is_private and self.has_frame):
            return []
        return [mark(PORT["MARK_PRIVATE"], sum(
            1 << word for word in self.words_used
            if word < 32 and not self.live[index] & bytes_at(-4 * word - 4, 4)))]

    def accesses(self, index: int, instruction: Instruction) -> Iterator[str]:
        atomic = PORT["ACCESS_ATOMIC"] | PORT["ACCESS_ASSEMBLY" if self.is_program else
                                              "ACCESS_QUIET"]
        shared = list(filter(self.is_shared, instruction.uses))
        for use in shared:
            if self.is_program and instruction.name == "movl" and not use.how & WRITE:
                wanted = bytes_wanted(instruction, self.code[index + 1:index + 4])
                use = use._replace(operand=displaced(use.operand, wanted[0]), size=len(wanted))
            yield from self.log(index, use.operand,
                                use.how | atomic * instruction.is_atomic | sized(use.size),
                                instruction.bit_register, self.node_mark(index))
        if not self.is_program:
            return
        if instruction.name == "mfence" or (instruction.is_atomic and not shared):
            yield from self.log(index, "(%esp)", PORT["ENTRY_FENCE"] | PORT["ACCESS_ASSEMBLY"])
        if not instruction.is_known:
            yield from self.log(index, "(%esp)", PORT["ENTRY_NOTE"] | sized(PORT["NOTE_UNSEEN"]))
        # The library tells of main's return, for a hook here would overwrite its variables.
        if instruction.name == "ret" and not self.is_private and self.function.name != "main":
            yield from self.log(index, "(%esp)", PORT["ENTRY_RETURN"])

    def compared(self, index: int, instruction: Instruction) -> Iterator[str]:
        """gcc tests the halves of 64-bit numbers with `xorl`."""
        is_test = instruction.name == "xorl" or instruction.name == "cmpl" and any(
            ON_EQUALITY.match(after.name) for after in self.code[index + 1:index + 2])
        if (is_test and len(set(instruction.operands)) == 2
                and not re.search(r"\$|%esp", str(instruction))):
            for operand in instruction.operands:
                yield from ["pushl %eax", f"movl {operand}, %eax",
                            f"pushl ${PORT['ENTRY_COMPARED'] | self.floats}",
                            "call explore_compared", "popl %eax"]

    def burn_fuel(self, index: int) -> list[str]:
        return self.keeping_flags(index, [f"pushl ${self.floats}", "call explore_loop"])

    def call(self, index: int, instruction: Instruction) -> list[str]:
        if instruction.callee.startswith("__tsan_"):
            is_quiet = self.mode == modes.LIBRARY and "atomic" in instruction.callee
            before = ["movl $1, explore_is_quiet"] * is_quiet
        elif self.is_program:
            before = ["movl %esp, explore_caller_stack", "movl $8642f, explore_caller", "8642: nop",
                      *self.node_mark(index)]
        else:
            before = ["movl $0, explore_caller"] * (self.mode == modes.HIDDEN)
        return [*before, str(instruction), *self.frame_mark(index)]

    def clear(self, size: int) -> list[str]:
        if size <= CLEARED_IN_LINE:
            return [f"movl $0, {at}(%esp)" for at in range(0, size - 3, 4)]
        return [f"pushl ${size}", "call explore_clear"] * self.is_program

    def lines_for(self, index: int, instruction: Instruction) -> list[str]:
        sees = self.mode in (modes.PROGRAM, modes.LIBRARY)
        lines = [self.function.lines[self.places[index]].text.strip()]
        if self.mode == modes.FORMAT_1:
            return lines
        if sees and instruction.prefix in REPEATS and STRING.match(instruction.name):
            return ["jecxz 8644f", "8643:", *self.accesses(index, instruction),
                    str(instruction._replace(prefix="")), f"{REPEATS[instruction.prefix]} 8643b",
                    "8644:"]
        if instruction.name == "call":
            lines = self.call(index, instruction)
        elif instruction.name == "subl" and (space := NEW_SPACE.match(str(instruction))):
            lines = [str(instruction), *self.clear(int(space[1]))]
        return [*(self.compared(index, instruction) if self.is_program else ()),
                *(self.accesses(index, instruction) if sees else ()), *lines]

    def rewritten(self) -> list[str]:
        texts = [line.text for line in self.function.lines]
        heads = self.flow.loop_heads() if self.mode in (modes.PROGRAM, modes.FORMAT_1) else set()
        for index, (place, instruction) in enumerate(zip(self.places, self.code)):
            if not self.function.lines[place].is_trusted:
                lines = self.burn_fuel(index) if index in heads else []
                texts[place] = "\t" + "\n\t".join(lines + self.lines_for(index, instruction))
        return texts
