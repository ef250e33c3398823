"""Finds the outcomes of a random draw: `rand() % 3` has three, and `rand() % 100 < 2` has two.

gcc has many ways to write a remainder. So the instructions after the call are simply carried out on
some sample numbers, until they have made the remainder of each by one modulus. Then they are
carried out on all the remainders, to see whether only comparisons with constants tell those apart.
"""
from __future__ import annotations

import functools
import math
import operator
import re
from typing import Callable, NamedTuple, Sequence

from .dataflow import LOAD, STORE, WIDE, Dataflow, Node
from .instructions import Instruction, registers_in, slot_of
from .liveness import bytes_at

SAMPLES = [0, 1, 2**31 - 1, *((number * 0x9e3779b1) >> 1 & 0x7fffffff for number in range(1, 30))]
MODULUS_MAX, FACES_MAX = 1 << 16, 255
OVERWRITES = re.compile(r"mov|lea|pop|set")  # these do not read their last operand
ADDRESS = re.compile(r"(-?\d*)\((%\w+)?(?:,(%\w+))?(?:,(\d))?\)$")
OPERATIONS: dict[str, Callable[[int, int], int]] = {
    "addl": operator.add, "subl": operator.sub, "imull": operator.mul, "andl": operator.and_,
    "sall": operator.lshift, "sarl": operator.rshift,
    "shrl": lambda number, count: (number & 0xffffffff) >> count}
CONDITIONS: dict[str, Callable[[int, int], bool]] = {
    **dict.fromkeys(("e", "ne"), operator.eq), **dict.fromkeys(("g", "le"), operator.gt),
    **dict.fromkeys(("l", "ge"), operator.lt)}


class Die(NamedTuple):
    faces: Sequence[int] = ()  # a number for each outcome; or, if the modulus is a variable,
    divided_at: int = 0  # the instruction that divides by it


def signed(number: int) -> int:
    return (number + 2**31) % 2**32 - 2**31


class Samples:
    """What registers and private slots hold, for each of some results of the call."""

    def __init__(self, flow: Dataflow, results: Sequence[int]) -> None:
        self.flow, self.count = flow, len(results)
        self.held: dict[str, list[int]] = {"%eax": list(results)}

    def value(self, operand: str) -> list[int] | None:
        is_number = re.fullmatch(r"\$-?\d+", operand)
        return [int(operand[1:])] * self.count if is_number else self.held.get(operand)

    def address(self, operand: str) -> list[int] | None:
        found = ADDRESS.match(operand)
        base, index = (self.value(found[group] or "$0") if found else None for group in (2, 3))
        return None if not (found and base and index) else [
            int(found[1] or 0) + one + int(found[4] or 1) * other for one,
            other in zip(base, index)]

    def results_of(self, name: str, operands: Sequence[str]) -> dict[str, list[int] | None]:
        """None for a register that gets something which is not known."""
        values, low = list(map(self.value, operands)), self.value("%eax")
        if name in ("movl", "leal"):
            return {operands[1]: values[0] if name == "movl" else self.address(operands[0])}
        if name == "cltd":
            return {"%edx": low and [number >> 31 for number in low]}
        if name in ("imull", "mull") and len(operands) == 1 and low and values[0]:
            products = [one * other if name == "imull" else one % 2**32 * (other % 2**32)
                        for one, other in zip(low, values[0])]
            return {"%eax": products, "%edx": [number >> 32 for number in products]}
        if name in OPERATIONS and len(operands) > 1 and values[0] and values[1]:
            return {operands[-1]: list(map(OPERATIONS[name], values[1], values[0]))}
        return {operands[-1]: None} if operands else {}

    def lasting(self, index: int) -> list[str]:
        """The variables that hold something of the draw, and may be read after that instruction.
        """
        return [place for place, numbers in self.held.items() if len(set(numbers)) > 1
                and (self.flow.live[index] & bytes_at(slot, 4)
                     if (slot := slot_of(place)) is not None
                     else is_read_after(self.flow, index, place))]

    def execute(self, instruction: Instruction) -> str | None:
        """Returns the place that it changed last; None if the draw goes where it cannot be
        followed, or if control may go elsewhere."""
        inputs = instruction.operands[:-1] if instruction.name in ("movl", "leal") else (
            *instruction.operands, *["%eax"] * (len(instruction.operands) < 2
                                                and instruction.name != "pushl"))
        uses_draw = any(len(set(self.held.get(place, ()))) > 1 for operand in inputs
                        for place in (operand, *map(whole, registers_in(operand))))
        results = self.results_of(instruction.name, instruction.operands)
        places = [self.flow.frame.private_bytes(use.operand, 4) for use in instruction.uses
                  if use.operand in results]
        is_lost = None in results.values() or not all(places)
        if instruction.target or instruction.name in ("call", "ret") or (uses_draw and is_lost):
            return None
        for place, numbers in results.items():
            self.held.pop(whole(place), None)
            self.held.update({place: list(map(signed, numbers))} if numbers else {})
        return [*results, ""][len(results) - 1]


def whole(register: str) -> str:
    return re.sub(r"^%([abcd])[xlh]$", r"%e\1x", register)


def registers_used(flow: Dataflow, each: Instruction) -> tuple[set[str], set[str]]:
    """Those that it may read, and those in which it leaves nothing of what was there."""
    operands = each.operands
    overwrites = OVERWRITES.match(each.name) or (each.name == "imull" and len(operands) == 3)
    written = {whole(last) for last in operands[-1:] if overwrites and last.startswith("%")}
    read = {whole(named) for operand in operands[:-1 if written else None]
            for named in registers_in(operand)}
    if each.name == "cltd" or (WIDE.match(each.name) and len(operands) == 1):
        return read | {"%eax", *["%edx"] * ("div" in each.name)}, {"%edx"}
    return read | set(flow.result if each.name == "ret" else ()), written


def is_read_after(flow: Dataflow, index: int, register: str) -> bool:
    """A `register` variable has no slot. No register is kept across a call."""
    seen, waiting = set(), list(flow.successors[index])
    while waiting:
        at = waiting.pop()
        read, written = registers_used(flow, flow.code[at])
        if register in read:
            return True
        if register not in written and flow.code[at].name != "call" and at not in seen:
            waiting += flow.successors[at]
        seen.add(at)
    return False


def comparison_at(code: Sequence[Instruction], index: int) -> Callable[[int], bool] | None:
    """The question that is asked there of the last operand, if that is compared with a constant."""
    name, operands = code[index].name, code[index].operands
    condition = CONDITIONS.get(re.sub("^(j|set)", "", code[min(index + 1, len(code) - 1)].name))
    if condition and name == "cmpl" and re.fullmatch(r"\$-?\d+", operands[0]):
        holds, constant = condition, int(operands[0][1:])
        return lambda number: holds(number, constant)
    return bool if name == "testl" and operands[0] == operands[1] and condition is operator.eq \
        else None


def faces(flow: Dataflow, call: int, made_at: int, modulus: int) -> Sequence[int]:
    """The instruction at `made_at` makes the remainder."""
    samples, numbers, askers = Samples(flow, range(modulus)), None, []
    for index, instruction in enumerate(flow.code[call + 1:], call + 1):
        if index > made_at and comparison_at(flow.code, index) and not samples.lasting(index):
            numbers, askers = samples.value(instruction.operands[-1]), [index]
            break
        place = samples.execute(instruction)
        if place is None:
            break
        if index >= made_at and Node(STORE, index) in flow.sources:
            numbers = samples.value(place) if samples.lasting(index) == [place] else None
            askers = [node.at for node, sources in flow.sources.items()
                      if node.kind == LOAD and Node(STORE, index) in sources]
            break
    questions = [comparison_at(flow.code, asker) for asker in askers]
    if not numbers or len(set(numbers)) < 2 or not questions or None in questions:
        return range(modulus)
    outcomes = {tuple(ask(number) for ask in questions if ask): face
                for face, number in reversed(list(enumerate(numbers)))}
    return sorted(outcomes.values())


def takes_only_the_remainder(code: Sequence[Instruction]) -> bool:
    """`code` follows a division."""
    for each in code:
        named = [whole(register) for operand in each.operands for register in registers_in(operand)]
        if "%eax" in named:
            return each.name in ("movl", "leal") and "%eax" not in each.operands[0] and (
                each.operands[1] == "%eax")
        if each.target or each.name == "call":
            return "%edx" in str(code[0])
    return False


def die_of(flow: Dataflow, call: int) -> Die | None:
    """None if the outcomes of the call at that index cannot be told."""
    samples = Samples(flow, SAMPLES)
    for index, instruction in enumerate(flow.code[call + 1:], call + 1):
        if instruction.name in ("idivl", "divl") and samples.value("%eax") == SAMPLES:
            is_die = (takes_only_the_remainder(flow.code[index + 1:])
                      and set(samples.lasting(index)) <= {"%eax", "%edx"})
            return Die(divided_at=index) if is_die else None
        place = samples.execute(instruction)
        if place is None:
            return None
        numbers = samples.value(place) or []
        modulus = functools.reduce(math.gcd, map(operator.sub, SAMPLES, numbers), 0)
        if 1 < modulus <= MODULUS_MAX and numbers == [number % modulus for number in SAMPLES]:
            found = faces(flow, call, index, modulus)
            is_die = len(found) <= FACES_MAX and set(samples.lasting(index)) <= {place}
            return Die(found) if is_die else None
    return None
