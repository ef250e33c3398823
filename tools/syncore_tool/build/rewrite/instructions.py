"""One x86 instruction as gcc writes it, and what memory it uses."""
from __future__ import annotations

import functools
import re
from typing import Iterable, NamedTuple

from .port import PORT

READ, WRITE = PORT["ACCESS_READ"], PORT["ACCESS_WRITE"]

OPAQUE = "nopl 1(%eax)"  # stands before what cannot be read, such as `.byte`
PREFIXES = ("lock", "rep", "repe", "repz", "repne", "repnz")
OPERAND = re.compile(r"(?:[^,(]|\([^)]*\))+")
SLOT = re.compile(r"(-?\d+)\(%ebp\)$")
REGISTER = re.compile(r"%(st(\(\d\))?|\w+)$")
STRING = re.compile(r"(movs|stos|lods|cmps|scas)([bwl]?)$")
STRING_OPERANDS = {"movs": (("(%esi)", READ), ("(%edi)", WRITE)), "stos": (("(%edi)", WRITE),),
                   "lods": (("(%esi)", READ),), "scas": (("(%edi)", READ),),
                   "cmps": (("(%esi)", READ), ("(%edi)", READ))}

TOUCHES_NOTHING = re.compile(r"lea[lw]?$|nop|prefetch|clflush")
BIT_TEST = re.compile(r"bt[src]?[wl]?$")
BRANCH = re.compile(r"j|call|loop")
ONLY_STORES = re.compile(r"mov|set|pop|fi?st|fnst|fnsave|stmxcsr")
ONLY_LOADS = re.compile(r"cmp[bwl]?$|test|bt[wl]?$|push|call|jmp|i?mul|i?div|f|ldmxcsr")
# Their results come from outside the program, or they use memory that no operand names.
UNKNOWABLE = re.compile(r"rd(tsc|rand|seed|pmc|pid)|int$|sys|xlat|maskmov|enter|cpuid|in[bwl]?$")
INTEGER = re.compile(
    r"(?:mov|add|adc|sub|sbb|and|or|xor|cmp|test|inc|dec|neg|not|i?mul|i?div|xchg|xadd|cmpxchg|"
    r"bt[src]?|bs[fr]|popcnt|[lt]zcnt|push|pop|(?P<shift>s[ah][lr]d?|r[oc][lr]))"
    r"(?P<suffix>[bwl]?)$")
MASKS = re.compile(r"(and|sal|shr|sar)l \$(-?\d+), (%\w+)$")
WORD = 0xffffffff
SUFFIX_SIZES = {"b": 1, "w": 2, "l": 4}
SIZES = [(re.compile(f"(?:{pattern})$"), size) for pattern, size in (
    (r"set\w+|mov[sz]b[wl]", 1),
    (r"mov[sz]wl|fn?st[cs]w|fldcw|fi\w+s|pinsrw", 2),
    (r"cmpxchg8b|fi\w+(q|ll)|movq|mov[lh]p[sd]|cvtt?sd2\w+|cvt(dq|ps)2pd", 8),
    (r"call|jmp|fi\w+l|f\w+s|movd|cvtsi2\w+|cvtt?ss2\w+|\w+ss|(ld|st)mxcsr", 4),
    (r"f\w+l|\w+sd", 8),
    (r"fldt|fstpt", 10),
    (r"fnstenv|fldenv", 28),
    (r"fnsave|frstor", 108),
)]


class Use(NamedTuple):
    operand: str
    how: int  # READ, WRITE or both
    size: int


class Instruction(NamedTuple):
    prefix: str
    name: str
    operands: tuple[str, ...]
    uses: tuple[Use, ...]  # pushes and pops apart
    is_known: bool  # if not, `uses` may be incomplete

    @property
    def is_atomic(self) -> bool:
        return self.prefix == "lock" or (self.name.startswith("xchg") and bool(self.uses))

    @property
    def bit_register(self) -> str:
        """The number of a bit, if that may lie beyond the operand in memory; otherwise ""."""
        is_far = BIT_TEST.match(self.name) and self.operands[0].startswith("%")
        return self.operands[0] if is_far and self.uses else ""

    @property
    def target(self) -> str:
        """Where a jump goes; "*" if that is computed; "" if this is no jump."""
        if not self.name.startswith(("j", "loop")) or not self.operands:
            return ""
        return "*" if self.operands[0].startswith("*") else self.operands[0]

    @property
    def callee(self) -> str:
        """The function that it calls by name, or ""."""
        return self.operands[0] if self.name == "call" and self.operands[0][0] != "*" else ""

    def __str__(self) -> str:
        return f"{self.prefix} {self.name} {', '.join(self.operands)}".strip()


def slot_of(operand: str) -> int | None:
    """Its offset from the frame pointer, if it is a fixed place in the frame."""
    found = SLOT.match(operand)
    return int(found[1]) if found else None


def registers_in(operand: str) -> list[str]:
    return re.findall(r"%\w+", operand)


def register_size(operands: tuple[str, ...]) -> int:
    for operand in operands:
        if REGISTER.match(operand):
            return (16 if operand.startswith("%xmm") else 4 if operand.startswith("%e") else
                    1 if operand[-1] in "lh" else 2)
    return 0


def size_of(name: str, operands: tuple[str, ...]) -> int:
    """Of the operand in memory; 0 if it cannot be told."""
    integer = INTEGER.match(name)
    if integer:
        return (SUFFIX_SIZES[integer["suffix"]] if integer["suffix"] else
                4 if integer["shift"] else register_size(operands) or 4)
    for pattern, size in SIZES:
        if pattern.match(name):
            return size
    by_register = register_size(operands)
    return by_register if name.startswith("cmov") or by_register == 16 else 0


def direction(name: str, is_last: bool) -> int:
    if name.startswith("xchg"):
        return READ | WRITE
    if is_last and ONLY_STORES.match(name):
        return WRITE
    return READ | WRITE if is_last and not ONLY_LOADS.match(name) else READ


@functools.lru_cache(maxsize=None)
def decode(text: str) -> Instruction:
    name, _, rest = " ".join(text.split()).partition(" ")
    prefix = ""
    if name.lower() in PREFIXES and rest:
        prefix, (name, _, rest) = name.lower(), rest.partition(" ")
    name = name.lower()
    operands = tuple(operand.strip() for operand in OPERAND.findall(rest))
    if name in ("movsd", "cmpsd") and not operands:
        name = name[:-1] + "l"
    string = STRING.match(name)
    if string:
        size = SUFFIX_SIZES.get(string[2]) or register_size(operands)
        uses = [Use(operand, how, size) for operand, how in STRING_OPERANDS[string[1]]]
    else:
        uses = [Use(operand.lstrip("*"), direction(name, place == len(operands)),
                    size_of(name, operands))
                for place, operand in enumerate(operands, 1)
                if not TOUCHES_NOTHING.match(name) and operand[0] != "$"
                and (operand[0] == "*" or not BRANCH.match(name))
                and not REGISTER.match(operand.lstrip("*"))]
    is_known = text.strip() != OPAQUE and not UNKNOWABLE.match(name) and all(
        use.size and (use.operand == "%gs:0" or not use.operand.startswith("%gs:")) for use in uses)
    # The other segments hold a CPU's own data, and the address of a thread's.
    plain = tuple(use for use in uses if use.size and not use.operand.startswith(("%fs:", "%gs:")))
    instruction = Instruction(prefix, name, operands, plain, is_known)
    if instruction.bit_register and (plain[0].size != 4 or "%esp" in plain[0].operand):
        return instruction._replace(uses=(), is_known=False)
    return instruction


def bytes_wanted(load: Instruction, following: Iterable[Instruction]) -> range:
    """Of a word. gcc reads a bit-field by loading its neighbours too, and masking them away."""
    wanted, changes = WORD, []
    for instruction in following:
        change = MASKS.match(str(instruction))
        if not change or change[3] != load.operands[1]:
            break
        changes.append((change[1], int(change[2])))
    for name, number in reversed(changes):
        sign = 1 << 31 if name == "sar" and wanted >> (32 - number) else 0
        wanted = WORD & (wanted & number if name == "and" else
                         wanted >> number if name == "sal" else wanted << number | sign)
    used = [byte for byte in range(4) if wanted >> 8 * byte & 0xff]
    return range(used[0], used[-1] + 1) if used else range(4)
