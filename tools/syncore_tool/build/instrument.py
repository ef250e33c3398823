"""Rewrites gcc's assembly so that the explorer sees what it does. libs/explore/port.h is the other
half. Since this works on instructions, it needs no list of the ways in which C can use memory.

- Before each instruction that uses memory, a call logs the address. Only a frame whose address is
  never taken is left out, as no other thread can reach it.
- A test of two variables for equality logs both, since one may be the address of freed memory.
- Each turn of a loop burns fuel, so that the explorer gets control back from any loop.
- New stack space is cleared, and each call is followed by a no-op that tells which words of the
  frame are dead. So leftovers never tell two equal states apart.
"""
from __future__ import annotations

import re
from pathlib import Path
from typing import Iterator, Sequence

from .assembly import OPAQUE, STRING, WRITE, Instruction, Use, bytes_wanted, decode, statements
from .liveness import Flow
from .naps import TRUSTED, is_idle_call

OWN_FILES = [str(Path(__file__).with_name(name + ".py"))
             for name in ("instrument", "assembly", "liveness", "naps")]

PROGRAM = "program"  # its accesses are its own
LIBRARY = "library"  # they count as those of the line that called it; its atomics order nothing
OBJECTS = "objects"  # the same, less its reads: they are of the object, and the call counts as one
UNWATCHED = "unwatched"  # they are not seen, but those of the library functions that it calls are
HIDDEN = "hidden"  # nor are those
FORMAT_1 = "format-1"  # gcc's own hooks stay, whose calls a token of that format counts

# These are in libs/explore/port.h too.
ATOMIC, ASSEMBLY, QUIET, FLOAT = 1 << 2, 1 << 7, 1 << 10, 1 << 11
FENCE, RETURN, UNSEEN, COMPARED = 1 << 13, 2 << 13, 4 << 13, 7 << 13
SIZE_SHIFT = 16

HIDDEN_SECTION = ".text.0untracked"  # UNTRACKED, in defs.h; no C function's own has that name
OWN_ASSEMBLY = re.compile(r'# \d+ "(.*/)?kern/arch/')  # the kernel's spinlock, which has hooks
GCC_HOOK = re.compile(r"\tcall\t__tsan_(read|write)\w+$")
GCC_HOOK_ARGUMENT = re.compile(r"\tleal\t.*, (%e\w\w)\n\tpushl\t\1$")
OPAQUE_DIRECTIVE = re.compile(  # any but these may emit code, or change how it is read
    r"\t\.(?!(p2|b)?align|(push|pop)?section|previous|text|cfi_|loc |file|globl|type|size|att_)")
# 0, unless some file of the program has a function of its own under a name that naps.py trusts.
HAS_OWN = "explore_has_own_draws"
NEW_SPACE = re.compile(r"subl \$(\d+), %esp$")
CLEARED_IN_LINE = 320  # bytes; only a program has larger frames cleared
ON_EQUALITY = re.compile(r"(j|set|cmov)n?[ez]l?$")
REPEATS = {"rep": "loop", "repe": "loope", "repz": "loope", "repne": "loopne", "repnz": "loopne"}


class Function:
    """Its lines, and for each instruction the line that it is on."""

    def __init__(self, lines: list[str], trusted: set[int], mode: str, name: str) -> None:
        self.lines, self.trusted, self.name = lines, trusted, name
        self.mode, self.logs_reads = LIBRARY if mode == OBJECTS else mode, mode != OBJECTS
        self.places: list[int] = []
        labels: dict[str, int] = {}
        for place, line in enumerate(lines):
            if line.endswith(":") and line[0] != "\t":
                labels[line[:-1] + f"@{place}" * line[0].isdigit()] = len(self.places)
            elif line.startswith("\t") and line[1] not in ".#":
                self.places.append(place)
        self.code = [decode(lines[place]) for place in self.places]
        self.flow = Flow(self.code, labels)
        self.has_frame = "\tmovl\t%esp, %ebp" in lines
        self.is_private = self.flow.frame_is_private()
        self.has_floats = any("%xmm" in line or line.startswith("\tf") for line in lines)

    def log(self, index: int, operand: str, kind: int, bit: str = "") -> list[str]:
        """Leaves every register as it was. `bit` is one that counts bits from the operand."""
        keeps_flags = self.flow.flags_matter(index)
        kind |= FLOAT * self.has_floats
        lines = ["pushl %eax", f"leal {operand}, %eax",
                 *[f"leal {4 + 4 * keeps_flags}(%eax), %eax"] * ("%esp" in operand),
                 f"pushl ${kind}", f"call explore_log_{self.mode}", "popl %eax"]
        if bit:
            lines[2:2] = ["sarl $5, 4(%esp)", "shll $2, 4(%esp)", "addl 4(%esp), %eax"]
            lines = [f"pushl {bit}", *lines, "addl $4, %esp"]
        if self.mode == LIBRARY:  # the kernel's own calls of memset must stay quick
            lines = ["cmpl $0, explore_caller", "je 8645f", *lines, "8645:"]
        return ["pushfl", *lines, "popfl"] if keeps_flags else lines

    def is_shared(self, use: Use) -> bool:
        if self.mode == LIBRARY and ("@ntpoff" in use.operand  # such as errno
                                     or not (use.how & WRITE or self.logs_reads)):
            return False
        return not (self.is_private and ("%ebp" in use.operand or "%esp" in use.operand))

    def accesses(self, index: int, instruction: Instruction) -> Iterator[str]:
        atomic = ATOMIC | (ASSEMBLY if self.mode == PROGRAM else QUIET)
        shared = list(filter(self.is_shared, instruction.uses))
        for use in shared:
            if self.mode == PROGRAM and instruction.name == "movl" and not use.how & WRITE:
                wanted = bytes_wanted(instruction, self.code[index + 1:index + 4])
                sign = "+0" if use.operand.startswith("(") else "+"
                use = use._replace(operand=f"{wanted[0]}{sign}" * (wanted[0] > 0) + use.operand,
                                   size=len(wanted))
            yield from self.log(index, use.operand,
                                use.how | atomic * instruction.is_atomic | use.size << SIZE_SHIFT,
                                instruction.bit_register)
        if self.mode != PROGRAM:
            return
        if instruction.name == "mfence" or (instruction.is_atomic and not shared):
            yield from self.log(index, "(%esp)", FENCE | ASSEMBLY)
        if not instruction.is_known:
            yield from self.log(index, "(%esp)", UNSEEN)
        # The library tells of main's return, for a hook here would overwrite its variables.
        if instruction.name == "ret" and not self.is_private and self.name != "main":
            yield from self.log(index, "(%esp)", RETURN)

    def compared(self, index: int, instruction: Instruction) -> Iterator[str]:
        """gcc tests the halves of 64-bit numbers with `xorl`."""
        is_test = instruction.name == "xorl" or instruction.name == "cmpl" and any(
            ON_EQUALITY.match(after.name) for after in self.code[index + 1:index + 2])
        if (is_test and len(set(instruction.operands)) == 2
                and not re.search(r"\$|%esp", str(instruction))):
            for operand in instruction.operands:
                yield from ["pushl %eax", f"movl {operand}, %eax",
                            f"pushl ${COMPARED | FLOAT * self.has_floats}",
                            "call explore_compared", "popl %eax"]

    def burn_fuel(self, index: int) -> list[str]:
        lines = [f"pushl ${FLOAT * self.has_floats}", "call explore_loop"]
        return ["pushfl", *lines, "popfl"] if self.flow.flags_matter(index) else lines

    def before_call(self, callee: str) -> list[str]:
        if callee.startswith("__tsan_"):
            return ["movl $1, explore_is_quiet"] * (self.mode == LIBRARY and "atomic" in callee)
        if self.mode == PROGRAM:
            return ["movl %esp, explore_caller_stack", "movl $8642f, explore_caller", "8642:"]
        return ["movl $0, explore_caller"] * (self.mode == HIDDEN)

    def clear(self, size: int) -> list[str]:
        if size <= CLEARED_IN_LINE:
            return [f"movl $0, {at}(%esp)" for at in range(0, size - 3, 4)]
        return [f"pushl ${size}", "call explore_clear"] * (self.mode == PROGRAM)

    def rewritten(self) -> list[str]:
        watches = self.mode in (PROGRAM, LIBRARY)
        heads = self.flow.loop_heads() if self.mode in (PROGRAM, FORMAT_1) else set()
        dead = self.flow.dead_words() if self.is_private and self.has_frame else None
        for index, (place, instruction) in enumerate(zip(self.places, self.code)):
            lines = [self.lines[place]]
            if place in self.trusted:
                continue
            if watches and instruction.prefix in REPEATS and STRING.match(instruction.name):
                lines = ["jecxz 8644f", "8643:", *self.accesses(index, instruction),
                         str(instruction._replace(prefix="")),
                         f"{REPEATS[instruction.prefix]} 8643b", "8644:"]
            elif self.mode != FORMAT_1:
                if instruction.name == "call":
                    lines[:0] = self.before_call(instruction.operands[0])
                    lines += [f".byte 0x0f, 0x1f, 0x80; .long {dead[index]}"] if dead else []
                elif instruction.name == "subl" and (space := NEW_SPACE.match(str(instruction))):
                    lines += self.clear(int(space[1]))
                if self.mode == PROGRAM and is_idle_call(self.flow, index, self.is_private):
                    lines = [f".weak {HAS_OWN}", f"movl ${HAS_OWN}, %eax", "testl %eax, %eax",
                             "jz 8646f", *lines, "8646:"]
                lines[:0] = self.accesses(index, instruction) if watches else ()
                lines[:0] = self.compared(index, instruction) if self.mode == PROGRAM else ()
            lines[:0] = self.burn_fuel(index) if index in heads else ()
            self.lines[place] = "\n\t".join(["", *lines])[1:] if len(lines) > 1 else lines[0]
        return self.lines


def drop_gcc_hook(lines: list[str]) -> None:
    """gcc's pass is wanted only for atomic operations, whose memory orders it passes on. The
    address that it took for the hook just removed must not make a frame count as shared."""
    pushes = len(lines) - 1
    while pushes > 0 and lines[pushes].startswith("\t."):
        pushes -= 1
    if GCC_HOOK_ARGUMENT.match("\n".join(lines[pushes - 1:pushes + 1])):
        lines[pushes - 1:pushes + 1] = ["\tpushl\t$0"]


def instrument(text: str, mode: str) -> str:
    done: list[str] = []
    lines: list[str] = []
    trusted: set[int] = set()
    name, is_hidden = "", False
    source = iter(text.split("\n"))

    def finish() -> None:
        own_mode = HIDDEN if is_hidden and mode != FORMAT_1 else mode
        done.extend(Function(lines, trusted, own_mode, name).rewritten())
        lines.clear()
        trusted.clear()

    for line in source:
        if line == "#APP":
            inline = list(iter(lambda: next(source, "#NO_APP"), "#NO_APP"))
            for piece in "\n".join(inline).replace("\n# 0 ", "\0# 0 ").split("\0"):
                is_own = bool(OWN_ASSEMBLY.search(piece))
                for statement in statements(piece.split("\n")):
                    if not is_own and name and OPAQUE_DIRECTIVE.match(statement):
                        lines.append("\t" + OPAQUE)
                    trusted.update([len(lines)] * is_own)
                    lines.append(statement)
        elif line.startswith("\t.section\t.debug_"):
            lines.append(line)
            break
        elif mode != FORMAT_1 and GCC_HOOK.match(line):
            drop_gcc_hook(lines)
        else:
            lines.append(line)
            if line.startswith(("\t.section\t.text", "\t.text", "\t.section\t.library")):
                is_hidden = HIDDEN_SECTION in line
            elif line.endswith("@function"):
                name = line.split()[1].rstrip(",")
                if mode == PROGRAM and name in TRUSTED:
                    done.extend([f"\t.weak {HAS_OWN}", f"\t.set {HAS_OWN}, 1"])
            elif name and line.startswith(f"\t.size\t{name},"):
                finish()
                name = ""
    finish()
    return "\n".join([*done, *source])


def main(words: Sequence[str]) -> None:
    """Rewrites a file in place. The words are the mode and the file's name."""
    mode, name = words
    text = Path(name).read_bytes().decode(errors="surrogateescape")
    Path(name).write_bytes(instrument(text, mode).encode(errors="surrogateescape"))
