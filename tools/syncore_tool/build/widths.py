"""Finds where a program would differ on x86-64, whose `long` and pointers have 64 bits.

The compiler may have no x86-64 to aim at. So each file is compiled for 32 bits twice: as it is, and
with `long` and its kin widened to `long long`. The second has questions about types added to it,
which gcc answers in comments of the assembly.
"""
from __future__ import annotations

import collections
import functools
import os
import re
import subprocess
from typing import Counter, Iterator, NamedTuple, Sequence

from ..host.toolchain import tool_environment
from ..paths import short
from ..sources import LITERAL
from . import formats
from .builder import Build
from .c_text import (Function, Piece, Wrapping, calls, copy_of, functions, levels_of, parse, split,
                     words, wrap)
from .programs import Program

Place = tuple[str, int]  # an absolute path, and a line

WIDENED = re.compile(rf"^#.*|{LITERAL}|\blong(?P<more>(?:\s+(?:unsigned|signed|int))*\s+"
                     r"(?:long|double))?\b|\bdouble\s+long\b|\.\d+([eE][-+]?\d+)?|\d[eE][-+]\d+"
                     r"|\b(?P<number>(0[xX][\da-fA-F]+|\d+)[uU]?)[lL](?![lL])(?=[uU]?\b)", re.M)
AS_WIDE_AS_POINTERS = re.compile(r"\bint(?=\s+(s?size|ptrdiff|u?intptr)_t\s*;)")
TYPE_WORDS = "void char short int long unsigned signed float double const volatile struct"
INT_WORDS = {"int", "unsigned", "signed", "const", "int32_t", "uint32_t", "uint"}
WIDE_ARITHMETIC = re.compile(r"\s+(adc|sbb|mul|shld)l?\s")
WARNING = re.compile(r"^(.+?):(\d+):\d+: warning: (.*)", re.M)
TOO_LARGE = re.compile(r"\[-W(overflow|shift-count-overflow|shift-overflow=?)\]")

POINTS_TO_32_BITS = "_Generic(({}), int *: 1, unsigned *: 1, float *: 1, default: 0)"
POINTS_TO_64_BITS = ("_Generic(({}), long long *: 1, unsigned long long *: 1, void **: 1, "
                     "char **: 1, int **: 1, float **: 1, double **: 1, default: 0)")
IS_POINTER = "__builtin_classify_type({}) == 5"
IS_TYPED_POINTER = IS_POINTER + " && _Generic(({0}), void *: 0, default: 1)"
IS_INT = "_Generic(({}), int: 1, unsigned: 1, default: 0)"

SENTENCES = {
    "overrun": "{} uses 8 bytes on x86-64 where there is room for 4, as in an `int`; here they fit",
    "allocation": "{} allocates 4 bytes for each thing that takes 8 on x86-64",
    "kept": "{} keeps a pointer in an `int`, which on x86-64 loses half of it; use intptr_t",
    "constant": "{} has a value that fits in a `long` on x86-64, but not in the 32 bits that it "
                "has here; use `long long`",
    "unknown": "the file that starts at {} could not be checked for code that needs 32 bits",
}


class Findings(NamedTuple):
    answers: list[tuple[str, Place]]  # the questions that gcc answered with yes
    long_arithmetic: set[Place]


def widen(code: str) -> str:
    def longer(found: re.Match[str]) -> str:
        return (found["number"] + "LL" if found["number"] else
                "long long" if found[0] == "long" else found[0])
    return AS_WIDE_AS_POINTERS.sub("long long", WIDENED.sub(longer, code))


class Questions:
    """About one widened file."""

    def __init__(self, code: str) -> None:
        self.code, self.pieces = code, parse(code)
        self.types, self.wide_types = set(TYPE_WORDS.split()), {"long"}
        for declaration in map(words, split(self.pieces, ";")):
            if "typedef" in declaration:
                declaration = declaration[declaration.index("typedef"):]
                names = {word for word, then in zip(declaration, [*declaration[1:], ","])
                         if then == ","}
                self.types |= names
                self.wide_types |= names if self.wide_types & {*declaration} else set()
        self.parameters = {name.text: split(listed.inside, ",") for name, listed
                           in zip(self.pieces, self.pieces[1:]) if listed.text == "("}
        self.wide_readers = {function.name for function in functions(self.pieces)
                             if self.reads_64_bits(function)}

    def reads_64_bits(self, function: Function) -> bool:
        """Whether it takes its one parameter to point to 64 bits, as in `*(long *)arg`."""
        given = words(function.parameters[0][-1:]) if len(function.parameters) == 1 else ["?"]
        return any(self.is_cast(cast) and self.points_to_64_bits(cast.inside)
                   and words(self.operand(level[index + 1:])) == given
                   for level in levels_of(function.body) for index, cast in enumerate(level))

    def ask(self, question: str, test: str, about: Sequence[Piece], at: Sequence[Piece] = ()
            ) -> Wrapping:
        condition = test.replace("{}", "{0}").format(copy_of(self.code, about))
        return Wrapping(f'(({{ __asm__("#answer {question} %c0" : : "n"({condition})); }}), ',
                        at or about, ")")

    def is_cast(self, piece: Piece) -> bool:
        return piece.text == "(" and bool(piece.inside) and piece.inside[0].text in self.types

    def points_to_64_bits(self, declared: Sequence[Piece]) -> bool:
        stars = words(declared).count("*")
        return stars > 1 or (stars == 1 and bool(self.wide_types & {*words(declared)}))

    def uncast(self, expression: Sequence[Piece]) -> Sequence[Piece]:
        while len(expression) > 1 and self.is_cast(expression[0]):
            expression = expression[1:]
        return expression

    def operand(self, rest: Sequence[Piece]) -> Sequence[Piece]:
        """The start of `rest`, as far as a cast before it reaches."""
        end = 0
        while end < len(rest) and (rest[end].text in ("&", "*", "-", "sizeof", "++", "--")
                                   or self.is_cast(rest[end])):
            end += 1
        if end == len(rest) or not re.match(r"\w|\(", rest[end].text) or (
                "sizeof" in words(rest[:end])):
            return ()
        end += 1
        while end < len(rest) and rest[end].text in ("(", "[", ".", "->", "++", "--"):
            end += 2 if rest[end].text in (".", "->") else 1
        return rest[:end]

    def about_cast(self, cast: Sequence[Piece], rest: Sequence[Piece], is_a_number: bool
                   ) -> Iterator[Wrapping]:
        """`is_a_number`: the result is only printed, or handed to a thread."""
        whole = self.operand(rest)
        value = self.uncast(whole)
        if not value or value[-1].text[0].isdigit():
            return
        if self.points_to_64_bits(cast):
            yield self.ask("overrun", POINTS_TO_32_BITS, value)
        if "*" in words(cast):
            is_typed = words(cast) != ["void", "*"] and not is_a_number
            yield self.ask("to_typed" if is_typed else "to_pointer", IS_INT, value)
        elif {*words(cast)} <= INT_WORDS and not is_a_number and (
                words(rest[len(whole):][:1]) not in (["=="], ["!="], ["<"])):
            yield self.ask("from_pointer", IS_POINTER, value)
            yield self.ask("from_typed", IS_TYPED_POINTER, value)

    def about_allocation(self, statement: Sequence[Piece]) -> Iterator[Wrapping]:
        """As in `pthread_t *threads = malloc(n * sizeof(int))`."""
        text = copy_of(self.code, statement)
        found = re.fullmatch(r"(?:\w[\w\s*]*[\s*])?(\w+(?:(?:\.|->)\w+)*)\s*=\s*(\(.*?\))?\s*"
                             r"[mc]alloc\s*\(.*sizeof\s*\(\s*(unsigned|int|float)\s*\)[^+]*", text)
        if found and text.count("sizeof") == 1 and text.count("=") == 1:
            yield self.ask("allocation", POINTS_TO_64_BITS.format(found[1]), statement[-2:])

    def about_function(self, body: Sequence[Piece]) -> Iterator[Wrapping]:
        numbers = set()
        for name, arguments in calls(body):
            wanted = [self.points_to_64_bits(one) for one in self.parameters.get(name, ())]
            text = name in formats.SCANNERS and formats.literal(arguments[formats.SCANNERS[name]])
            if text:
                sizes = dict(formats.integer_sizes(text, scans=True))
                wanted = [bool(sizes.get(index - formats.SCANNERS[name] - 1))
                          for index in range(len(arguments))]
            if name == "pthread_create" and len(arguments) == 4 and wanted:
                wanted[3] = arguments[2][-1].text in self.wide_readers
            yield from (self.ask("overrun", POINTS_TO_32_BITS, self.uncast(argument))
                        for argument, is_wide in zip(arguments, wanted)
                        if is_wide)
            if name in formats.PRINTERS or name in ("pthread_create", "pthread_exit"):
                numbers |= {piece.start for argument in arguments for piece in argument}
        for statement in (one for level in levels_of(body) for one in split(level, ";")):
            if not {"static", "case"} & {*words(statement)}:  # which need constants
                yield from self.about_allocation(statement)
                for index, piece in enumerate(statement):
                    if self.is_cast(piece) and not (index and re.fullmatch(
                            r"(?!return|else)\w+", statement[index - 1].text)):
                        yield from self.about_cast(piece.inside, statement[index + 1:],
                                                   piece.start in numbers)

    def added(self) -> str:
        return wrap(self.code, (question for function in functions(self.pieces)
                                for question in self.about_function(function.body)))


def lines_of(assembly: str, folder: str) -> Iterator[tuple[Place, str]]:
    """Each line of assembly, after the line of C that it comes from."""
    files: dict[str, str] = {}
    place = ("", 0)
    for line in assembly.splitlines():
        if found := re.match(r'\s+\.file (\d+) "(.*)"', line):
            name = found[2].encode("latin-1").decode("unicode_escape").encode("latin-1")
            files[found[1]] = os.path.abspath(os.path.join(folder, os.fsdecode(name)))
        elif found := re.match(r"\s+\.loc (\d+) (\d+)", line):
            place = files[found[1]], int(found[2])
        else:
            yield place, line


class Compiled(NamedTuple):
    answers: list[tuple[str, Place]]
    wide_operations: Counter[Place]
    warnings: list[tuple[Place, str]]


def run(command: Sequence[str], folder: str, given: str = "") -> tuple[str, str]:
    done = subprocess.run(command, cwd=folder, input=given, env=tool_environment(),
                          capture_output=True, encoding="latin-1")
    return "" if done.returncode else done.stdout, done.stderr


def compiled(command: Sequence[str], folder: str, code: str, copies: str) -> Compiled | None:
    assembly, said = run([*command, "-O0", "-S", "-o-", "-xcpp-output", "-"], folder, code)
    lines = list(lines_of(assembly, folder))
    return Compiled(
        [(line.split()[1], place) for place, line in lines if re.match(r"\s*#answer \w+ 1", line)],
        collections.Counter(place for place, line in lines if WIDE_ARITHMETIC.match(line)),
        [((os.fsdecode(path.encode("latin-1")).removeprefix(copies), int(line)), text)
         for path, line, text in WARNING.findall(said)]) if assembly else None


def answers_in_warnings(plain: Compiled, wide: Compiled) -> Iterator[tuple[str, Place]]:
    """A conversion with no cast gets no question, but gcc warns of it."""
    for place, text in wide.warnings:
        if found := re.search(r"'(unsigned )?int' from '(void \*')?.* integer from pointer", text):
            yield "from_pointer" if found[2] else "from_typed", place
        if found := re.search(r"(void \*)?' from '(unsigned )?int' .*pointer from integer", text):
            yield "to_pointer" if found[1] else "to_typed", place
    still_too_large = {place for place, text in wide.warnings if TOO_LARGE.search(text)}
    yield from (("constant", place) for place, text in plain.warnings
                if TOO_LARGE.search(text) and place not in still_too_large)


@functools.lru_cache(maxsize=None)
def findings_of(program: Program) -> Findings:
    build, findings = Build("plain"), Findings([], set())
    folder = str(build.root)
    for source, flags, copies in build.homework_sources(program):
        command = [build.toolchain.tool("gcc"),
                   *(flag for flag in flags if not re.match(r"-(w$|W(?!a,)|pedantic)", flag))]
        code = run([*command, "-E", source], folder)[0]
        plain = compiled(command, folder, code, copies)
        wide = compiled(command, folder, Questions(widen(code)).added(), copies)
        if plain and wide:
            findings.answers.extend([*wide.answers, *answers_in_warnings(plain, wide)])
            findings.long_arithmetic.update(wide.wide_operations - plain.wide_operations)
        else:
            findings.answers.append(("unknown", (source.removeprefix(copies), 1)))
    return findings


def caveats_of(program: Program) -> list[str]:
    """A sentence for each line of a user program that is right only with 32 bits, or only with 64.

    A number may travel in a pointer, so a conversion to `int` or from it is no fault. It takes one
    each way, and a pointer with a type at one end, to show that an address travels in an `int`."""
    answers = findings_of(program).answers if program.outside else []
    asked = {question for question, _ in answers}
    kept = ("from_typed" if "from_typed" in asked and asked & {"to_typed", "to_pointer"} else
            "from_pointer" if "to_typed" in asked else "")
    sentences = {**SENTENCES, kept: SENTENCES["kept"]}
    return list(dict.fromkeys(sentences[question].format(f"{short(path)}:{line}")
                              for question, (path, line) in answers if question in sentences))


def is_long_arithmetic(program: Program, path: str, line: int) -> bool:
    """Whether that line adds, subtracts or multiplies in a type that has 32 bits here and 64 on
    x86-64, such as `long`, `size_t` or `time_t`."""
    return program.outside and (os.path.abspath(path), line) in findings_of(program).long_arithmetic
