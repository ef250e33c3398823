"""Finds the random numbers that only say how long to sleep, as in `sleep(rand() % 3)`.

The explorer lets any thread be delayed for any time, so such a number cannot matter. But drawing it
would make every state new, and call for a caveat. The same goes for the time in `srand(time(0))`.
So the value is followed through the function's instructions, and if it reaches nothing but a sleep,
a seed or the output, the call gives way to a constant. Whatever is not understood counts as a use.
"""
from __future__ import annotations

import re
from typing import FrozenSet, NamedTuple

from .assembly import REGISTER, Instruction
from .liveness import SETS_FLAGS, SLOT, USES_FLAGS, Flow

DRAWS = ("rand", "random", "lrand48")
HARMLESS = ("sleep", "usleep", "srand", "srandom", "srand48")
PRINTING = ("printf", "cprintf")  # what these return depends on what they were given
TRUSTED = (*DRAWS, *HARMLESS, *PRINTING, "time")
COPIES = re.compile(r"movl$|lea|mov[sz][bw]l$|movap[sd]$|movd$|cvtt?s[sd]2si|cvtt?p[sd]2")
COMPUTES = re.compile(r"(add|sub|imul|and|or|xor|s[ah][lr]|neg|not|inc|dec|cmp|test)l?$|mov|cvt|"
                      r"\w+[sp][sd]$|pxor$|ps[lr][la]d$")
WIDE = re.compile(r"i?(mul|div)l$")  # with one operand, these work on edx and eax
STACK_MOVE = re.compile(r"(add|sub)l \$(\d+), %esp$")
STEPS_MAX = 5000


class Reach(NamedTuple):
    """Where the value, or something made from it, may be."""
    places: FrozenSet[str]  # registers, words of the frame, and "flags"
    pushed: int = 0  # bytes on the stack, from the first that holds it


def register(name: str) -> str:
    """The same for all the parts of one."""
    return re.sub(r"^%e?([abcd])[xlh]$|^%e?([sd]i)$", r"\1\2", name)


def places_in(instruction: Instruction, operand: str) -> set[str]:
    slot = SLOT.match(operand)
    if not slot:
        return set(map(register, re.findall(r"%\w+", operand)))
    size = next((use.size for use in instruction.uses if use.operand == operand), 4)
    return {str(byte // 4) for byte in range(int(slot[1]), int(slot[1]) + size)}


def after_call(callee: str, reach: Reach) -> Reach | None:
    if reach.pushed and callee not in HARMLESS + PRINTING:
        return None
    slots = {place for place in reach.places if place.lstrip("-").isdigit()}  # no register lasts
    return reach._replace(
        places=frozenset(slots | ({"a"} if reach.pushed and callee in PRINTING else set())))


def after(instruction: Instruction, reach: Reach, frame_is_private: bool) -> Reach | None:
    """None if the instruction may put the value to use."""
    name, operands, places = instruction.name, instruction.operands, set(reach.places)
    if any(places_in(instruction, use.operand) & places and not SLOT.match(use.operand)
           for use in instruction.uses) or (USES_FLAGS.match(name) and "flags" in places):
        return None
    named = [places_in(instruction, operand) for operand in operands]
    touches = any(each & places for each in named)
    if name == "call":
        return None if touches else after_call(operands[0], reach)
    if name == "pushl":
        return reach._replace(pushed=reach.pushed + 4 * (touches or reach.pushed > 0))
    if move := STACK_MOVE.match(str(instruction)):
        change = int(move[2]) * (1 if move[1] == "sub" else -1)
        return reach._replace(pushed=max(0, reach.pushed + change) if reach.pushed else 0)
    if reach.pushed and (name.startswith("pop") or "%esp" in str(instruction)):
        return None
    if name == "ret":
        return None if places & {"a", "d"} else Reach(frozenset())
    if str(instruction) in ("leave", "nop", "popl %ebp") or (instruction.target and not touches):
        return reach

    if name == "cltd":
        sources, targets = {"a"}, {"d"}
    elif WIDE.match(name) and len(operands) == 1 and not (touches and "div" in name):
        sources, targets = named[0] | {"a"} | ({"d"} if "div" in name else set()), {"a", "d"}
    elif operands and (COPIES.match(name) or COMPUTES.match(name)):
        is_whole = COPIES.match(name) or len(operands) == 3
        sources = set().union(*(named[:-1] if is_whole else named))
        is_slot = SLOT.match(operands[-1])
        only_compares = re.match(r"(cmp|test)[bwl]?$|u?comis", name)
        if not only_compares and not REGISTER.match(operands[-1]) and sources & places and not (
                is_slot and frame_is_private):
            return None
        has_target = is_slot or REGISTER.match(operands[-1])
        targets = named[-1] if has_target and not only_compares else set()
    else:  # it may use registers that it does not name
        return None if touches or places & {"a", "b", "c", "d", "si", "di"} else reach
    if sources & places:
        places |= targets | (set() if name.startswith(("mov", "lea")) else {"flags"})
    else:
        places -= targets | ({"flags"} if SETS_FLAGS.match(name) else set())
    return reach._replace(places=frozenset(places))


def is_idle_call(flow: Flow, index: int, frame_is_private: bool) -> bool:
    """Whether the instruction is a call whose result could as well be 0."""
    instruction = flow.code[index]
    asks_the_time = str(instruction) == "call time" and str(flow.code[index - 1]) == "pushl $0"
    if not asks_the_time and not (instruction.name == "call" and instruction.operands[0] in DRAWS):
        return False
    waiting = [(later, Reach(frozenset("a"))) for later in flow.successors[index]]
    seen = set(waiting)
    while waiting and len(seen) < STEPS_MAX:
        at, before = waiting.pop()
        reach = after(flow.code[at], before, frame_is_private)
        if reach is None:
            return False
        new = {(later, reach) for later in flow.successors[at] if any(reach)} - seen
        seen |= new
        waiting += new
    return not waiting
