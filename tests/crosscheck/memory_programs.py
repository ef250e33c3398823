"""Makes small programs of one thread that use memory in many ways. Half have one planted fault.

The writer knows which parts of each variable have been set, so all else that a program does is
right. That includes copying what was never set.
"""
from __future__ import annotations

import random
from typing import NamedTuple, Sequence

SCALARS = ("char", "unsigned char", "short", "int", "long", "long long", "float", "double")
VALUES = (0, 1, 2, 7, 100, -1, -2, -258)  # the last two look like bytes that are not set
HEADER = """#pragma GCC diagnostic ignored "-Woverflow"
#include <stdlib.h>
#include <string.h>

static int seen, table[4];
"""


class Part(NamedTuple):
    path: str  # from an element, such as ".f1[2]"
    type: str  # or "bit-field"


class Fault(NamedTuple):
    kind: str  # "index", "outside" or "unset"
    storage: str
    type: str
    way: str

    def __str__(self) -> str:
        return f"{self.kind}: {self.storage} {self.type}, {self.way}"


class Program(NamedTuple):
    name: str
    text: str
    fault: Fault | None


class Variable:
    """An array or a block of `length` elements. With a length of 0 it is just one, by itself."""

    def __init__(self, name: str, storage: str, length: int) -> None:
        self.name, self.storage, self.length = name, storage, length
        self.unset: dict[tuple[int, Part], str] = {}  # and how each came to be so

    @property
    def indexes(self) -> range:
        return range(self.length or 1)

    def element(self, index: object) -> str:
        return f"{self.name}[{index}]" if self.length else self.name


class Writer:
    def __init__(self, seed: int) -> None:
        self.dice, self.name = random.Random(seed), f"m{seed}"
        self.outside: list[str] = []
        self.body: list[str] = []
        self.arrays: list[tuple[str, int, str]] = []  # in the struct: path, length and type
        self.type = self.dice.choice(SCALARS)
        self.parts = [Part("", self.type)]
        if self.dice.random() < 0.65:
            self.declare_struct()
        self.variables = [self.declare(f"{self.name}_{letter}") for letter in "abc"]

    def declare_struct(self) -> None:
        self.type, self.parts, fields = f"struct {self.name}", [], []
        for name in (f"f{number}" for number in range(self.dice.randint(2, 5))):
            type, shape, length = (self.dice.choice(SCALARS), self.dice.random(),
                                   self.dice.randint(2, 5))
            if shape < 0.25:
                fields.append(f"unsigned {name} : {self.dice.choice((1, 3, 8, 11, 20))};")
                self.parts.append(Part(f".{name}", "bit-field"))
            elif shape < 0.45:
                fields.append(f"{type} {name}[{length}];")
                self.parts += [Part(f".{name}[{index}]", type) for index in range(length)]
                self.arrays.append((f".{name}", length, type))
            else:
                fields.append(f"{type} {name};")
                self.parts.append(Part(f".{name}", type))
        self.outside.append(f"{self.type} {{ {' '.join(fields)} }};")

    def declare(self, name: str) -> Variable:
        storage = self.dice.choice(("local", "local", "global", "malloc", "malloc", "calloc"))
        is_block = storage.endswith("alloc")
        new = Variable(name, storage, self.dice.choice((1, 2, 3, 5) if is_block else (0, 0, 2, 5)))
        if is_block:
            size = f"{new.length}{' *' if storage == 'malloc' else ','} sizeof *{name}"
            self.body.append(f"{self.type} *{name} = {storage}({size});")
        else:
            (self.outside if storage == "global" else self.body).append(
                f"{self.type} {new.element(new.length)};")
        if storage in ("local", "malloc"):
            new.unset = {(index, part): "new" for index in new.indexes for part in self.parts}
        return new

    def function(self, result: str, parameters: str, body: str) -> str:
        name = f"{self.name}_f{len(self.outside)}"
        self.outside.append(f"static {result} {name}({parameters}) {{ {body} }}")
        return name

    def pick(self) -> tuple[Variable, int, Part]:
        variable = self.dice.choice(self.variables)
        return variable, self.dice.choice(variable.indexes), self.dice.choice(self.parts)

    def decision(self, value: str, type: str) -> str:
        return self.dice.choice([
            f"if ({value} > 1) seen++;", f"if ({value}) seen++;",
            f"if ({value} * 2 + 1 == 3) seen++;",
            *[f"seen += table[{value} & 3];"] * (type not in ("float", "double"))])

    def decide(self, variable: Variable, index: int, part: Part) -> str:
        """Returns the way in which it does."""
        element = variable.element(index)
        way = self.dice.choice(("directly", "directly", "by pointer", "by value", "by a local"))
        if way == "directly":
            self.body.append(self.decision(element + part.path, part.type))
        elif way == "by a local":
            self.body.append(f"{{ {part.type.replace('bit-field', 'int')} x = {element}{part.path};"
                             f" {self.decision('x', part.type)} }}")
        else:
            star, sign = ("*", "&") if way == "by pointer" else ("", "")
            callee = self.function("void", f"{self.type} {star}x",
                                   self.decision(f"({star}x){part.path}", part.type))
            self.body.append(f"{callee}({sign}{element});")
        return way

    def use(self) -> None:
        variable, index, part = self.pick()
        if (index, part) in variable.unset:
            self.set(variable, index, part)
        self.decide(variable, index, part)

    def set(self, variable: Variable, index: int, part: Part) -> None:
        element, value = variable.element(index), self.dice.choice(VALUES)
        sign = "=" if (index, part) in variable.unset else self.dice.choice(("=", "+="))
        if self.dice.random() < 0.2:  # gcc cannot tell that it will be set
            self.body.append(f"if (one) {element}{part.path} {sign} {value}"
                             f"{self.dice.choice(('', ' * one'))};")
        elif self.dice.random() < 0.3:
            callee = self.function("void", f"{self.type} *x, int v", f"(*x){part.path} {sign} v;")
            self.body.append(f"{callee}(&{element}, {value});")
        else:
            self.body.append(f"{element}{part.path} {sign} {value};")
        variable.unset.pop((index, part), None)

    def copy(self) -> None:
        (target, to, _), (source, at, _) = self.pick(), self.pick()
        left, right = target.element(to), source.element(at)
        way = self.dice.choice(("=", "=", "memmove", "call"))
        if way == "call":
            right = f"{self.function(self.type, f'{self.type} x', 'return x;')}({right})"
        self.body.append(f"memmove(&{left}, &{right}, sizeof {left});" if way == "memmove"
                         else f"{left} = {right};")
        for part in self.parts:
            if (at, part) in source.unset:
                was_set = "over" in target.unset.get((to, part), "over")
                is_returned = way == "call" or "returned" in source.unset[at, part]
                target.unset[to, part] = ("copied" + " over a value" * was_set
                                          + ", returned" * is_returned)
            else:
                target.unset.pop((to, part), None)

    def walk(self, variable: Variable, part: Part, extra: int = 0) -> None:
        first = f"&{variable.element(0)}"
        self.body.append(f"for ({self.type} *p = {first}; p < {first} + "
                         f"{len(variable.indexes) + extra}; p++) "
                         f"(*p){part.path} = {self.dice.choice(VALUES)};")
        for index in variable.indexes:
            variable.unset.pop((index, part), None)

    def fill(self, variable: Variable, extra: int = 0) -> None:
        first = variable.element(0)
        self.body.append(f"memset(&{first}, {self.dice.choice((0, 1))}, "
                         f"({len(variable.indexes)} + {extra} * one) * sizeof {first});")
        variable.unset.clear()

    def resize(self, block: Variable) -> None:
        before, block.length = block.length, self.dice.randint(1, 6)
        self.body.append(f"{block.name} = realloc({block.name}, {block.length} * "
                         f"sizeof *{block.name});")
        kept = {place: how.replace("new", "copied") for place, how in block.unset.items()}
        block.unset = {(index, part): kept.get((index, part), "new")
                       for index in block.indexes for part in self.parts
                       if index >= before or (index, part) in kept}

    def step(self) -> None:
        variable, index, part = self.pick()
        self.dice.choice([
            *[self.use] * 6, *[self.copy] * 4, *[lambda: self.set(variable, index, part)] * 3,
            lambda: self.walk(variable, part), lambda: self.fill(variable),
            *[lambda: self.resize(variable)] * 2 * variable.storage.endswith("alloc")])()

    def plant(self) -> Fault:
        variable, index, part = self.pick()
        kind = self.dice.choice(("index", "outside", "unset", "unset"))
        lacking = [each for each in self.variables if each.unset]
        if kind == "unset" and lacking:
            variable = self.dice.choice(lacking)
            (index, part), history = self.dice.choice(list(variable.unset.items()))
            known = len(self.outside)
            way = self.decide(variable, index, part)
            is_masked = "& 3" in "".join(self.outside[known:] + self.body[-1:])
            return Fault(kind, variable.storage, part.type,
                         f"{history}, {'masked, ' * is_masked}{way}")
        if kind == "index" and self.arrays:
            path, length, type = self.dice.choice(self.arrays)
            is_last = self.parts[-1].path.startswith(path)  # gcc lets such an array be any length
            self.body.append(f"{variable.element(index)}{path}[{-1 if is_last else length} * one]"
                             " = 1;")
            return Fault(kind, variable.storage, type, "in a struct")
        way = self.dice.choice(("walk", "memset", *["before", "after"] * bool(variable.length)))
        if way == "walk":
            self.walk(variable, self.parts[0], 1)
        elif way == "memset":
            self.fill(variable, 1)
        else:
            where = f"{variable.length} * one" if way == "after" else "-one"
            self.body.append(f"{variable.element(where)}"
                             f"{self.parts[0 if way == 'after' else -1].path} = 1;")
        return Fault("outside", variable.storage, self.type.split(" m")[0], way)


def generate(seed: int) -> Program:
    """Those with an odd seed have a fault."""
    writer = Writer(seed)
    for _ in range(writer.dice.randint(2, 10) if seed % 2 else 24):
        writer.step()
    fault = writer.plant() if seed % 2 else None
    writer.body += [f"free({each.name});" for each in writer.variables
                    if each.storage.endswith("alloc")]
    return Program(writer.name, "\n".join([
        *writer.outside, f"static void {writer.name}(int one)", "{",
        *(f"    {line}" for line in writer.body), "}", ""]), fault)


def c_file(programs: Sequence[Program]) -> str:
    """Its argument names the program to run."""
    return "\n".join([
        HEADER, *(each.text for each in programs), "int main(int argc, char **argv)", "{",
        *(f'    if (strcmp(argv[1], "{each.name}") == 0) {each.name}(argc - 1);'
          for each in programs), "    return 0;", "}", ""])
