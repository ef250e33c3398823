"""Finds the numbers that make a program large, and makes copies of it in which they are smaller.

A *size* is a number that a loop counts up to or down from, or that a ring or a semaphore has room
for: a macro, a constant, a literal, an argument or a number in the input. This only reads the text,
and may guess wrongly. That does no harm, since a verdict names each number that was changed.

The turns of an endless loop are a size too. In the copy, the program exits when such a loop would
begin one turn too many. So the copy has just the executions in which none does.
"""
from __future__ import annotations

import re
from pathlib import Path
from typing import Iterator, Mapping, NamedTuple, Sequence

from ..build.outside import OutsideFiles, save
from ..build.programs import Program, all_sources
from ..paths import digest
from ..sources import COMMENT_OR_LITERAL

SMALLEST = 2
ENDLESS = 1 << 62
RING_MAX = 10  # a literal modulus up to this may be part of a sum, as in `(seat + 4) % 5`
LIMIT_MIN = 10  # a smaller limit of a counter is most likely a rule, such as the seats in a boat
INPUT_NUMBERS_MAX = 10  # later ones are most likely data
ARGUMENTS, INPUT, FLAGS = "argument", "input", "flag"  # the texts that are no file

NUMBER = r"(?<![\w.])([1-9]\d*(?:e\d+)?)[uUlL]*(?![\w.])"
DEFINITION = re.compile(rf"(?:#\s*define\s+(\w+)[ \t]+|\b(\w+)\s*=\s*)"
                        rf"\(?\s*{NUMBER}\s*\)?[ \t]*(?=[;,}}\n])")
EQUATION = re.compile(r"#\s*define\s+(\w+)(?:\([^)]*\))?[ \t]+(.*)|\b(\w+)\s*=(?!=)([^;]*)")
LOOP = re.compile(r"\bfor\s*\(([^;]*;[^;]*);|\bwhile\s*\(([^{;]*)")
COUNTS = re.compile(r"[^-]>|<|--|\+\+")
STEPPED = re.compile(r"(\w+)\s*(?:\+\+|\+=)|\+\+\s*(\w+)")
LIMIT = re.compile(r"\b(\w+)\s*(?:==|[<>]=?)\s*(\w+)")
DIE = re.compile(r"rand\w*\s*\(\)\s*%\s*(\w+)")
ROOM = re.compile(r"(?:(?<!rand\(\))(?<!rand\(\) )%\s*|"
                  r"\b(?:sem|pthread_barrier)_init\s*\([^;]*,)([^;,]*)")
CALL = re.compile(r"\b(\w+)\s*\(([^;{}]*)\)\s*([;{])")
NAP = re.compile(r"sleep\s*\([^;]*|\[[^\]]*\]")  # a number in these is left alone
FOR_EVER = re.compile(r"\b(while[ \t]*\([ \t]*(1|true|TRUE)[ \t]*\)|for[ \t]*\([ \t;]*\))(?!\s*;)")
SO_MANY_TURNS = "for (int syncore_turn = 0; syncore_turn++ < {} || (__builtin__exit(0), 0);)"
NAME = re.compile(r"[A-Za-z_]\w*")


class Size(NamedTuple):
    name: str
    value: int
    places: tuple[tuple[Path | str, int, int], ...]  # which text, and from where to where

    def text_for(self, value: int) -> str:
        return SO_MANY_TURNS.format(value) if self.value == ENDLESS else str(value)


def blanked(text: str) -> str:
    """With spaces for its comments and strings."""
    return COMMENT_OR_LITERAL.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), text)


def counting_spans(code: str) -> list[tuple[int, int]]:
    return [*(found.span(found.lastindex or 0) for found in LOOP.finditer(code)
              if COUNTS.search(found[0])), *(found.span(1) for found in ROOM.finditer(code))]


def equations(code: str) -> Iterator[tuple[str, str]]:
    """Each name, with the text that it gets its value from. A parameter gets it from a call."""
    for found in EQUATION.finditer(code):
        yield found[1] or found[3], found[2] or found[4] or ""
    calls = [(found[1], found[2].split(","), found[3]) for found in CALL.finditer(code)]
    parameters = {name: words for name, words, end in calls if end == "{"}
    for name, words, end in calls:
        for parameter, argument in zip(parameters.get(name, ()) if end == ";" else (), words):
            yield "".join(NAME.findall(parameter)[-1:]), argument


def limits(code: str) -> set[str]:
    """What a counter is compared with, and the lengths of arrays that dice choose in."""
    stepped = {before or after for before, after in STEPPED.findall(code)}
    return {*(limit for count, limit in LIMIT.findall(code) if count in stepped),
            *(faces for faces in DIE.findall(code) if f"[{faces}]" in code)}


def counting_names(code: str) -> set[str]:
    names = {name for start, end in counting_spans(code) for name in NAME.findall(code[start:end])}
    pairs = list(equations(code))
    names |= limits(code) & {name for name, text in pairs
                             if text.strip().isdecimal() and int(text) >= LIMIT_MIN}
    while more := {name for target, text in pairs if target in names
                   for name in NAME.findall(re.sub(r"rand\w*\s*\(\)\s*%.*", "", text))} - names:
        names |= more
    return names


def value_of(number: str) -> int:
    return int(float(number)) if "e" in number else int(number)


def sizes_in_file(path: Path, code: str, names: set[str]) -> Iterator[Size]:
    """A literal that a loop counts to is changed wherever it stands, and with a macro of its value.
    """
    named = [(found[1] or found[2], found) for found in DEFINITION.finditer(code)
             if (found[1] or found[2]) in names]
    spans = counting_spans(code)
    spared = [*(found.span() for found in NAP.finditer(code)),
              *(found.span(3) for _, found in named)]
    literals = [found for found in re.finditer(NUMBER, code)
                if not any(start <= found.start() < end for start, end in spared)]
    for name, found in named:
        yield Size(name, value_of(found[3]), ((path, *found.span(3)),))
    for number in dict.fromkeys(found[1] for found in literals
                                if any(start <= found.start() < end for start, end in spans)):
        alike = [found for found in literals if found[1] == number]
        lines = dict.fromkeys(str(code.count("\n", 0, found.start()) + 1) for found in alike)
        if value_of(number) > RING_MAX or not re.search(rf"%\s*{number}\b", code):
            yield Size(f"the {number} at {path.name}:{','.join(lines)}", value_of(number),
                       tuple((path, *found.span(1)) for found in alike))


class Sizes:
    """Of one program, as it is run. `all` has the largest first."""

    def __init__(self, program: Program, arguments: Sequence[str], given: bytes) -> None:
        self.program = program._replace(sources=tuple(all_sources(program)))
        self.files = OutsideFiles(self.program, "", announce=False, copies=False)
        self.texts: dict[Path | str, str] = {
            ARGUMENTS: "\0".join(arguments), FLAGS: "\0".join(program.flags),
            INPUT: given.decode(errors="surrogateescape")}
        self.texts.update(self.files.texts.items())
        codes = {path: blanked(text) for path, text in self.files.texts.items()}
        names = counting_names("\n".join(codes.values()))
        flags = [Size(found[1], value_of(found[2]), ((FLAGS, *found.span(2)),))
                 for found in re.finditer(rf"-D(\w+)={NUMBER}", self.texts[FLAGS])
                 if found[1] in names]
        found = [*flags, *(size for path, code in codes.items()
                           for size in sizes_in_file(path, code, names)
                           if size.name not in (flag.name for flag in flags)),
                 *self.numbers_in(ARGUMENTS, "argument {}", "\0"),
                 *self.numbers_in(INPUT, "word {} of the input", r"\s")[:INPUT_NUMBERS_MAX]]
        loops = tuple((path, *loop.span()) for path, code in codes.items()
                      for loop in FOR_EVER.finditer(code))
        found += [Size("turns of each endless loop", ENDLESS, loops)] * bool(loops)
        self.all = sorted((size for size in found if size.value > SMALLEST),
                          key=lambda size: -size.value)

    def numbers_in(self, text: str, name: str, separator: str) -> list[Size]:
        return [Size(name.format(place), int(word[0]), ((text, *word.span()),))
                for place, word in enumerate(re.finditer(f"[^{separator}]+", self.texts[text]), 1)
                if re.fullmatch("[0-9]{1,10}", word[0])]

    def changed(self, values: Mapping[Size, int], folder: Path) -> tuple[Program, list[str], bytes]:
        """The program, its arguments and its input. Its files are copied into `folder`."""
        texts = dict(self.texts)
        for (text, start, end), new in sorted(
                ((place, size.text_for(value)) for size, value in values.items()
                 for place in size.places), key=lambda change: -change[0][1]):
            texts[text] = texts[text][:start] + new + texts[text][end:]
        copies = folder / digest(*(f"{path}\0{texts[path]}" for path in self.files.texts))
        for path in self.files.texts:
            save(Path(f"{copies}{path}"), texts[path].encode())

        def moved(flags: Sequence[str]) -> tuple[str, ...]:
            return tuple(copy for flag in flags for copy in (
                *[f"-I{copies}{flag[2:]}"] * flag.startswith("-I/"), flag))
        program = self.program._replace(
            sources=tuple(Path(f"{copies}{path}") for path in self.program.sources),
            flags=(*moved(texts[FLAGS].split("\0") if texts[FLAGS] else ()), "-w"),
            recorded=tuple(map(moved, self.program.recorded)))
        return (program, texts[ARGUMENTS].split("\0") if texts[ARGUMENTS] else [],
                texts[INPUT].encode(errors="surrogateescape"))
