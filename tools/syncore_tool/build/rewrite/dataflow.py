"""Where each value in a function comes from, and what it goes into.

A *node* is a place that values pass: a load, a store, a call's argument or result, or one of the
function's own. This follows values between nodes, through registers and the private part of the
frame. What happens in other memory is seen only when the program runs, by
kern/explore/state/values.c. Whatever is not understood here counts as deciding something.
"""
from __future__ import annotations

import collections
import re
from typing import Dict, FrozenSet, NamedTuple, Union

from .frame import ARGUMENTS, Frame
from .instructions import READ, STRING, WRITE, Instruction, Use, registers_in
from .liveness import USES_FLAGS, Flow

PARAMETERS_MAX = 8  # words

COMPARES = re.compile(r"(cmp|test|bt)[bwl]?$|u?comis[sd]$|fu?comip?$")
REPLACES = re.compile(r"mov|lea|cvt|set|sqrt")  # these do not read their last operand
COMPUTES = re.compile(r"(add|adc|sub|sbb|imul|and|or|xor|s[ah][lr]d?|ro[lr]|neg|not|inc|dec)"
                      r"[bwl]?$|cmov|\w+[sp][sd]$|pxor$|ps[lr][la]\w+$|punpck|pshuf")
WIDE = re.compile(r"i?(mul|div)[bwl]$")  # with one operand, these work on edx and eax
# These only carry bits along, as in a copy or the setting of a bit-field.
CARRIES = re.compile(r"mov|push|f(ld|stp?)[slt]?$|fxch|(and|or)[bwl]$|punpck|pshuf|psrl|cltd|cwtl")
STACK_MOVE = re.compile(r"(?:(add|sub)l \$(\d+)|leal (-?\d+)\(%esp\)), %esp$")
STACK_SLOT = re.compile(r"(\d*)\(%esp\)$")


class Node(NamedTuple):
    kind: str
    at: int = 0  # the index of its instruction
    detail: Union[int, str] = 0


# Kinds. MEMORY is an instruction's use of logged memory, and LOAD and STORE are of a private
# variable. A SYMBOL is an address, and is no node of the kernel's.
MEMORY, LOAD, STORE, CALL, ARGUMENT, PARAMETER, SYMBOL = (
    "memory", "load", "store", "call", "argument", "parameter", "symbol")
RESULT, DECISION = Node("result"), Node("decision")
# A value may also be made of nothing yet, of the stack pointer, or by more than moving it about.
UNSET, STACK, MIXED = Node("unset"), Node("stack"), Node("mixed")

Value = FrozenSet[Node]  # those that it may be made from
State = Dict[Union[str, int], Value]  # by register, or by offset in the frame
NOTHING: Value = frozenset()


def parts_of(register: str) -> list[str]:
    """The low byte is apart, as `sete %al` leaves nothing of what was there."""
    found = re.fullmatch(r"%e?([abcd])([xlh])", register)
    if not found:
        return ["st" if register.startswith("%st") else register.replace("%e", "%")]
    return [found[1] + part for part in {"x": "lh"}.get(found[2], found[2])]


class Dataflow:
    def __init__(self, flow: Flow, frame: Frame, inline: set[int],
                 result: tuple[str, ...] = ("%eax", "%edx", "%st")) -> None:
        self.code, self.frame, self.inline, self.result = flow.code, frame, inline, result
        self.live, self.successors = flow.live_bytes(), flow.successors
        self.sources: dict[Node, set[Node]] = collections.defaultdict(set)
        self.used: set[Node] = set()  # computed with, and not just copied
        self.subtle: set[Node] = set()  # by way of the flags, or of the x87
        self.computed: set[Node] = set()  # stores of something other than a plain copy
        self.arguments: dict[int, int] = {}  # how many words each call has
        self.state: State = {}
        self.pushed: list[Value] = []  # since the last call
        self.index = 0
        starts = {frame.body, *(later for index, successors in enumerate(flow.successors)
                                for later in successors if successors != [index + 1])}
        before = {frame.body: self.at_entry()} if frame.body < len(self.code) else {}
        waiting = set(before)
        while waiting:
            self.index = min(waiting)
            waiting.remove(self.index)
            self.state, self.pushed = dict(before[self.index]), []
            self.execute(self.code[self.index])
            while flow.successors[self.index] == [self.index + 1] and self.index + 1 not in starts:
                self.index += 1
                self.execute(self.code[self.index])
            self.feed(DECISION, *self.pushed)
            for later in flow.successors[self.index]:
                old = before.get(later)
                before[later] = {**(old or {}), **{place: value | (old or {}).get(place, NOTHING)
                                                   for place, value in self.state.items()}}
                waiting |= {later} if before[later] != old else set()

    def at_entry(self) -> State:
        state: State = {byte: frozenset([UNSET]) for byte in self.frame.named if byte < 0}
        for byte in range(4 * PARAMETERS_MAX):
            state[ARGUMENTS + byte] = frozenset([Node(PARAMETER, 0, byte // 4)])
        return state

    def feed(self, node: Node, *values: Value) -> None:
        self.sources[node].update(*values)

    def decide(self, value: Value) -> None:
        self.feed(DECISION, value)
        self.used |= value

    def held(self, *registers: str) -> Value:
        return NOTHING.union(*(self.state.get(part, NOTHING) for register in registers
                               for part in parts_of(register)),
                             [STACK] * ("%esp" in registers))

    def use_of(self, operand: str) -> Use | None:
        return next((use for use in self.code[self.index].uses
                     if use.operand == operand.lstrip("*")), None)

    def pushed_words(self, use: Use) -> range | None:
        slot = STACK_SLOT.match(use.operand)
        top = len(self.pushed) - int(slot[1] or 0) // 4 if slot else 0
        return range(max(top - (use.size + 3) // 4, 0), top) if slot else None

    def read(self, operand: str) -> Value:
        use = self.use_of(operand)
        if operand.startswith("$"):
            is_symbol = not re.fullmatch(r"\$-?\d+", operand)
            return frozenset([Node(SYMBOL, self.index, operand[1:])] * is_symbol)
        if not use:
            return self.held(*registers_in(operand))
        words, place = self.pushed_words(use), self.frame.private_bytes(use.operand, use.size)
        if words is not None:
            return NOTHING.union(*(self.pushed[word] for word in words))
        if not place:
            self.decide(self.held(*registers_in(operand)))
            return frozenset([Node(MEMORY, self.index)])
        value = NOTHING.union(*(self.state.get(byte, NOTHING) for byte in place))
        if self.frame.is_scratch(place):
            return value
        self.feed(Node(LOAD, self.index), value)
        return frozenset([Node(LOAD, self.index)])

    def write(self, operand: str, value: Value) -> None:
        use = self.use_of(operand)
        if not use:
            self.state.update((part, value) for part in parts_of(operand))
            return
        words, place = self.pushed_words(use), self.frame.private_bytes(use.operand, use.size)
        node = Node(STORE if place else MEMORY, self.index)
        if words is not None:
            self.pushed[words.start:words.stop] = [value] * len(words)
            self.feed(DECISION, value if 4 * len(words) < use.size else NOTHING)
            return
        if place and self.frame.is_scratch(place):
            self.state.update((byte, value) for byte in place)
            return
        self.feed(node, value)
        self.state.update((byte, frozenset([node])) for byte in place or ())
        address = NOTHING if place else self.held(*registers_in(operand))
        self.decide(address)
        if STACK in address or use.size not in (1, 2, 4, 8, 16):  # an argument, or a long double
            self.feed(DECISION, frozenset([node]))
        if MIXED in value or not value:
            self.computed.add(node)

    def call(self, instruction: Instruction) -> None:
        if not instruction.callee:
            self.decide(self.read(instruction.operands[0]))
        self.arguments[self.index] = len(self.pushed)
        for word, value in enumerate(reversed(self.pushed)):
            self.feed(Node(ARGUMENT, self.index, word), value)
        self.pushed = []
        self.state = {place: value for place, value in self.state.items() if isinstance(place, int)}
        for register in "%eax", "%edx", "%st":
            self.write(register, frozenset([Node(CALL, self.index)]))

    def move_stack(self, change: int) -> None:
        if change > 0:
            del self.pushed[max(len(self.pushed) - change // 4, 0):]
        else:
            self.pushed += [NOTHING] * min(-change // 4, 256)

    def give_up(self, instruction: Instruction) -> None:
        """It may use any register, and leaves in each what was there."""
        self.feed(DECISION, *self.pushed, *(self.read(use.operand) for use in instruction.uses),
                  *(value for place, value in self.state.items() if isinstance(place, str)))
        for use in instruction.uses:
            if use.how & WRITE:
                self.write(use.operand, NOTHING)
                self.feed(DECISION, frozenset(Node(kind, self.index) for kind in (STORE, MEMORY)))

    def operate(self, instruction: Instruction) -> bool:
        """Follows an instruction that makes one value out of others. False if it is none."""
        name, operands = instruction.name, instruction.operands
        if name in ("cltd", "cwtl"):
            inputs, outputs = ["%eax"], ["%edx" if name == "cltd" else "%eax"]
        elif WIDE.match(name) and len(operands) == 1:
            inputs, outputs = [*operands, "%eax", *["%edx"] * ("div" in name)], ["%eax", "%edx"]
            self.decide(self.read(operands[0]) if "div" in name else NOTHING)
        elif name.startswith("f"):  # the x87's registers all count as one
            stores = [use.operand for use in instruction.uses if not use.how & READ]
            inputs, outputs = ["%st", *(set(operands) - set(stores))], stores or ["%st"]
        elif COMPARES.match(name):
            inputs, outputs = list(operands), []
        elif operands and (REPLACES.match(name) or COMPUTES.match(name)):
            replaces = REPLACES.match(name) and not name.startswith(("movh", "movlp"))
            clears = "xor" in name and operands[0] == operands[-1]
            inputs = [] if clears else list(operands[:-1] if replaces or name == "imull"
                                            and len(operands) == 3 else operands)
            outputs = [operands[-1]]
        else:
            return False
        value = NOTHING.union(*map(self.read, inputs))
        value |= self.state.get("flags", NOTHING) if USES_FLAGS.match(name) else NOTHING
        self.subtle |= value if USES_FLAGS.match(name) or name.startswith("f") else NOTHING
        self.used |= NOTHING if CARRIES.match(name) else value
        for output in outputs:
            self.write(output, value if name.startswith("mov") else value | {MIXED})
        if COMPARES.match(name) or not re.match(r"mov|lea|cvt|set|cmov|not|clt|f|p|\w+[sp][sd]$",
                                                name):
            self.state["flags"] = value
        return True

    def execute(self, instruction: Instruction) -> None:
        name, text = instruction.name, str(instruction)
        if self.index in self.inline or instruction.prefix or STRING.match(name):
            self.give_up(instruction)
        elif name == "call":
            self.call(instruction)
        elif name == "pushl":
            self.pushed.append(self.read(instruction.operands[0]))
        elif move := STACK_MOVE.match(text):
            self.move_stack(int(move[3]) if move[3] else int(move[2]) * (-1) ** (move[1] == "sub"))
        elif name == "ret":
            self.feed(RESULT, self.held(*self.result))
        elif instruction.target:
            self.decide(self.read(instruction.operands[0]) if instruction.target == "*" else
                        self.state.get("flags", NOTHING) if name != "jmp" else NOTHING)
        elif instruction.operands[-1:] == ("%esp",):
            self.decide(self.read(instruction.operands[0]))
        elif text not in ("leave", "nop", "popl %ebp") and not self.operate(instruction):
            self.give_up(instruction)

    def reaching(self, *nodes: Node) -> set[Node]:
        """These, and all that their values are made from. A load's sources are no part of this, if
        it is from logged memory."""
        found, waiting = set(nodes), list(nodes)
        while waiting:
            new = self.sources.get(waiting.pop(), set()) - found
            found |= new
            waiting += new
        return found
