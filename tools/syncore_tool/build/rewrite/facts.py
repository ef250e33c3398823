"""What the kernel is told about a program's values and variables: the `struct fact` of port.h.

Each node that it needs gets a byte in the program, in which the kernel says whether the node's
values matter. A function's result and parameters are in a row at the symbol NAME.values. A file
refers to that weakly, so it is 0 for a function of the library's.
"""
from __future__ import annotations

import re
from typing import Iterator, Mapping, Sequence

from . import library
from .dataflow import (ARGUMENT, CALL, DECISION, LOAD, MEMORY, PARAMETER, PARAMETERS_MAX, RESULT,
                       STORE, SYMBOL, Dataflow, Node)
from .dice import Die, die_of
from .frame import ARGUMENTS, ENDLESS
from .instructions import READ, WRITE, Instruction, slot_of
from .port import PORT

FRAME = Node("frame")
# As tools/ld/user.ld lays them out. The last is what a thread gets, if its function is not known.
TIME, RESULTS, GIVEN = (f"explore_nodes + {place}" for place in range(3))
# What is printed to a file, and to the console. The linker keeps one file's pair for all.
PRINTED = "explore_printed"
FILED, SHOWN = PRINTED, f"{PRINTED} + 1"
SIGN_TEST = re.compile(r"testl %eax, %eax$|cmpl \$(0|-1), %eax$")


def row_of(function: str) -> str:
    return f"{function}.values"


class Facts:
    """Of one function. `texts` has the file's string constants, by their labels."""

    def __init__(self, name: str, flow: Dataflow, texts: Mapping[str, str]) -> None:
        self.name, self.flow, self.code, self.texts = name, flow, flow.code, texts
        self.numbers = {RESULT: 0, **{Node(PARAMETER, 0, word): 1 + word
                                      for word in range(PARAMETERS_MAX)}}
        self.rows: list[tuple[str, object, object, object]] = []
        self.flags: dict[Node, int] = {}
        self.dice: dict[int, Die] = {}
        self.callees: set[str] = set()
        self.thread_bodies: set[Node] = set()
        self.erasable: set[Node] = {RESULT}
        for index, count in flow.arguments.items():
            self.add_call(index, [Node(ARGUMENT, index, word) for word in range(count)])
        for word in range(PARAMETERS_MAX):
            if not flow.frame.private_bytes(f"{ARGUMENTS + 4 * word}(%ebp)", 4):
                self.decide(Node(PARAMETER, 0, word))
        self.decisive = flow.reaching(DECISION)
        self.add_accesses()
        self.add_frame()
        self.erasable = (self.erasable | {node for node in flow.sources if node.kind == STORE}
                         ) - self.decisive
        for node in sorted(self.erasable | {node for node in self.flags if node.kind == MEMORY}
                           | {node for node in self.numbers if node.kind == CALL}, key=str):
            for source in self.leaves(node) if node not in self.decisive else ():
                self.add("FEEDS", self.label(source), self.label(node))
        self.rows[:0] = [("NODE", self.label(node), flags, 0) for node in list(self.numbers) if (
            flags := self.flags.get(node, 0) | PORT["NODE_MATTERS"] * (node in self.decisive))]

    def label(self, node: Node) -> str:
        return f".L{self.name}.values + {self.numbers.setdefault(node, len(self.numbers))}"

    def add(self, kind: str, first: object, second: object = 0, third: object = 0) -> None:
        self.rows.append((kind, first, second, third))

    def decide(self, *nodes: Node) -> None:
        self.flow.sources[DECISION].update(nodes)

    def flag(self, node: Node, *names: str) -> None:
        self.label(node)
        for name in names:
            self.flags[node] = self.flags.get(node, 0) | PORT["NODE_" + name]

    def leaves(self, node: Node) -> list[Node]:
        """Its sources that are nodes of the kernel's, and do not matter in any case."""
        near = self.flow.sources.get(node, set())
        far = [source for load in near if load.kind == LOAD for source in self.flow.sources[load]]
        return sorted({each for each in (*near, *far) if each not in self.decisive
                       and each.kind in (MEMORY, STORE, CALL, ARGUMENT, PARAMETER)}, key=str)

    def symbols_in(self, argument: Node) -> list[Node]:
        """What it may be, if that is one of some constant addresses."""
        sources = self.flow.sources[argument]
        return sorted(sources) if all(source.kind == SYMBOL for source in sources) else []

    def row(self, function: str) -> str:
        self.callees.add(function)
        return row_of(function)

    def pass_on(self, argument: Node, function: str, word: int) -> None:
        """To the program's own function of that name, if it has one."""
        self.erasable.add(argument)
        self.add("FEEDS", self.label(argument), self.row(function), 1 + word)

    def add_call(self, index: int, arguments: list[Node]) -> None:
        own, result, memory = self.code[index].callee, Node(CALL, index), Node(MEMORY, index)
        callee = library.name_of(own)
        idle = self.add_library_call(callee, index, arguments) if callee else set()
        if library.NEEDS_SET_ARGUMENTS.match(callee) and callee != "pthread_exit":
            self.flow.used.update(*(self.flow.sources[argument] for argument in arguments[:3]))
        if callee:
            self.add("FEEDS", self.row(own), self.label(result))
        for word, argument in enumerate(arguments):
            if word >= PARAMETERS_MAX or not callee or (
                    library.PRIMITIVE.match(callee) and word not in idle):
                self.decide(argument)
            elif any(source.kind != SYMBOL for source in self.flow.sources[argument]):
                self.pass_on(argument, own, word)
                if word not in idle:
                    self.add("UNLESS", self.label(argument), self.row(own))
        if memory not in self.flags:
            self.flag(memory, "LOADS", "MATTERS")
        self.flag(memory, *["USES"] * bool(library.READS_TEXT.match(callee)),
                  *["MAKES"] * callee.endswith("_init"),
                  *["DESTROYS"] * callee.endswith("_destroy"))

    def add_library_call(self, callee: str, index: int, arguments: list[Node]) -> set[int]:
        """Returns the words of the arguments that decide nothing by being passed."""
        result, memory = Node(CALL, index), Node(MEMORY, index)
        idle: set[int] = set()
        if callee in (*library.SOURCES, *library.WAITS_FOR_CHILD):
            self.add_source(callee, index)
        elif callee in library.COPIERS:
            self.flag(memory, "LOADS", "STORES", "COPIES")
        elif callee in library.SEEDS:
            is_drawn = any(each.kind == CALL for each in self.flow.reaching(*arguments))
            self.flag(memory, *["FIXED_SEED"] * (not is_drawn))
            return {0}
        elif callee in library.SLEEPS and arguments:
            self.add("FEEDS", self.label(arguments[0]), TIME)
            return {0}
        elif callee == "nanosleep":
            self.flag(memory, "LOADS")
            self.add("FEEDS", self.label(memory), TIME)
            self.flow.feed(result, frozenset([memory]))
        elif callee == "pthread_exit" and arguments:
            self.add("FEEDS", self.label(arguments[0]), RESULTS)
            return {0}
        elif re.fullmatch(r"pthread_\w*join\w*|thrd_join", callee) and len(arguments) > 1:
            if self.flow.sources[arguments[1]]:
                self.add("NODE", RESULTS, PORT["NODE_MATTERS"])
        elif callee == "pthread_create" and len(arguments) > 3:
            return self.add_thread(arguments[2], arguments[3])
        elif callee in library.FORMAT_AT and len(arguments) > library.FORMAT_AT[callee]:
            formats = self.symbols_in(arguments[library.FORMAT_AT[callee]])
            idle = set.intersection(*(library.printed_words(
                self.texts.get(str(each.detail), ""), library.FORMAT_AT[callee] + 1)
                for each in formats)) if formats else set()
        elif library.PURE.match(callee) or callee == "putchar":
            idle = set(range(len(arguments)))
        self.add_streams(callee, arguments, idle)
        self.flow.feed(result, frozenset(arguments[word] for word in idle if word < len(arguments)))
        return idle

    def add_streams(self, callee: str, arguments: list[Node], idle: set[int]) -> None:
        """What is printed decides nothing only as long as the program cannot read it again."""
        def is_one_of(argument: Node, *streams: str) -> bool:
            sources = self.flow.sources[argument]
            return bool(sources) and all(each.kind == MEMORY and self.code[each.at].operands[0]
                                         in streams for each in sources)
        if library.REDIRECTS.match(callee):
            self.add("NODE", FILED, PORT["NODE_MATTERS"])
            self.add("NODE", SHOWN, PORT["NODE_MATTERS"])
        elif library.READS_FILE.match(callee):
            if not any(is_one_of(argument, "stdin") for argument in arguments):
                self.add("NODE", FILED, PORT["NODE_MATTERS"])
        elif idle and not library.PURE.match(callee):
            is_filed = callee == "fprintf" and not is_one_of(arguments[0], "stdout", "stderr")
            for word in sorted(idle & set(range(len(arguments)))):
                self.add("FEEDS", self.label(arguments[word]), FILED if is_filed else SHOWN)

    def add_thread(self, body: Node, argument: Node) -> set[int]:
        bodies = self.symbols_in(body)
        self.thread_bodies.update(bodies)
        for function in (str(each.detail) for each in bodies):
            self.pass_on(argument, function, 0)
            self.add("UNLESS", self.label(argument), self.row(function))
            self.add("FEEDS", self.row(function), RESULTS)
        if not bodies:
            self.erasable.add(argument)
            self.add("FEEDS", self.label(argument), GIVEN)
        return {3}

    def add_source(self, callee: str, index: int) -> None:
        """Whether a child has been waited for does not depend on which it was."""
        memory = Node(MEMORY, index)
        self.flag(memory, "STORES", *["LOADS"] * (callee == "rand_r"),
                  *["DRAWS"] * (callee in library.DRAWS))
        self.add("SOURCE", self.label(memory), self.row(callee))
        if callee not in library.WAITS_FOR_CHILD or not any(
                SIGN_TEST.match(str(each)) for each in self.code[index + 2:index + 3]):
            self.flow.feed(Node(CALL, index), frozenset([memory]))
        if callee in library.DICE and (die := die_of(self.flow, index)):
            self.dice[index] = die
            self.flag(memory, "DIE")
            for face in die.faces:
                self.add("FACE", self.label(memory), face)

    def add_accesses(self) -> None:
        for index, instruction in enumerate(self.code):
            node = Node(MEMORY, index)
            for use in instruction.uses:
                if self.flow.frame.private_bytes(use.operand, use.size) or "%esp" in use.operand:
                    continue
                self.flag(node, *["LOADS"] * bool(use.how & READ),
                          *["USES"] * (node in self.flow.used),
                          *["INDIRECT"] * ("%" in use.operand and slot_of(use.operand) is None))
                if use.how & WRITE:
                    self.flag(node, "STORES", *["COPIES"] * (node not in self.flow.computed))
                if use.how & WRITE and self.flow.sources.get(node):  # a constant can stay
                    self.erasable.add(node)

    def add_frame(self) -> None:
        frame = self.flow.frame
        parts = [part for part in frame.shared if part.stop < ENDLESS]
        if parts:
            lowest = min(parts[0].start, *slots(self.code))
            self.add("FRAME", self.label(FRAME), 0 if frame.is_open else lowest - frame.guard,
                     len(parts))
            for part in parts:
                self.add("LOCAL", self.label(FRAME), part.start, len(part))

    def lines(self) -> Iterator[str]:
        yield "\t.section .explore_nodes, \"aw\", @nobits"
        yield f"{row_of(self.name)}: .L{self.name}.values: .skip {len(self.numbers)}"
        yield from fact_lines(self.rows)


def slots(code: Sequence[Instruction]) -> list[int]:
    return [0, *filter(None, (slot_of(use.operand) for each in code for use in each.uses))]


def fact_lines(rows: Sequence[tuple[str, object, object, object]]) -> Iterator[str]:
    yield "\t.section .explore_facts, \"a\", @progbits"
    for kind, *numbers in rows:
        yield f"\t.long {PORT['FACT_' + kind]}, {', '.join(map(str, numbers))}"
