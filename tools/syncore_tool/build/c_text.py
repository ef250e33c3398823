"""Reads just enough of C's grammar to find functions, calls and their arguments."""
from __future__ import annotations

import re
from typing import Iterable, Iterator, NamedTuple, Sequence

from ..sources import LITERAL

TOKEN = re.compile(rf"^[ \t]*#(?:\\\n|.)*|{LITERAL}|\.?\d(?:[eEpP][-+]|[\w.])*|\w+"
                   r"|\.\.\.|->|\+\+|--|[=!<>]=|\S", re.M)
CLOSING = {"(": ")", "[": "]", "{": "}"}
NOT_FUNCTIONS = frozenset("if while for switch return sizeof do else __attribute__".split())


class Piece(NamedTuple):
    """A token; or a pair of brackets, whose `text` is the first of them."""
    text: str
    start: int
    end: int
    inside: Sequence[Piece] = ()


class Function(NamedTuple):
    name: str
    parameters: list[Sequence[Piece]]
    body: Sequence[Piece]


class Call(NamedTuple):
    name: str
    arguments: list[Sequence[Piece]]


def parse(code: str) -> list[Piece]:
    """`code` has no comments. Lines for the preprocessor are left out."""
    levels: list[list[Piece]] = [[]]
    for found in TOKEN.finditer(code):
        if len(levels) > 1 and found[0] == CLOSING[levels[-2][-1].text]:
            inside = levels.pop()
            levels[-1][-1] = levels[-1][-1]._replace(end=found.end(), inside=inside)
        elif not found[0].lstrip().startswith("#"):
            levels[-1].append(Piece(found[0], found.start(), found.end()))
            levels += [[]] * (found[0] in CLOSING)
    return levels[0]


def split(pieces: Sequence[Piece], separator: str) -> list[Sequence[Piece]]:
    ends = [index for index, piece in enumerate(pieces) if piece.text == separator]
    return [pieces[start + 1:end] for start, end in zip([-1, *ends], [*ends, len(pieces)])
            if end > start + 1]


def words(pieces: Sequence[Piece]) -> list[str]:
    return [piece.text for piece in pieces]


def levels_of(pieces: Sequence[Piece]) -> Iterator[Sequence[Piece]]:
    """These pieces, and what is inside each pair of brackets among them, however deep."""
    yield pieces
    for piece in pieces:
        if piece.inside:
            yield from levels_of(piece.inside)


def functions(pieces: Sequence[Piece]) -> Iterator[Function]:
    for name, parameters, body in zip(pieces, pieces[1:], pieces[2:]):
        if (parameters.text, body.text) == ("(", "{") and name.text not in NOT_FUNCTIONS:
            yield Function(name.text, split(parameters.inside, ","), body.inside)


def calls(pieces: Sequence[Piece]) -> Iterator[Call]:
    for level in levels_of(pieces):
        for name, arguments in zip(level, level[1:]):
            if arguments.text == "(" and name.text.isidentifier() and (
                    name.text not in NOT_FUNCTIONS):
                yield Call(name.text, split(arguments.inside, ","))


def copy_of(code: str, pieces: Sequence[Piece]) -> str:
    """The text of an expression, on one line."""
    return re.sub(r"\n(#.*)?", " ", code[pieces[0].start:pieces[-1].end])


class Wrapping(NamedTuple):
    """Text to put round an expression."""
    before: str
    pieces: Sequence[Piece]
    after: str


def wrap(code: str, wrappings: Iterable[Wrapping]) -> str:
    """Only adds text, so every line keeps its number."""
    additions = []
    for before, pieces, after in wrappings:
        start, end = pieces[0].start, pieces[-1].end
        additions += [(start, 1, -end, before), (end, 0, -start, after)]
    result, done = [], 0
    for position, _, _, text in sorted(additions, key=lambda addition: addition[:3]):
        result += [code[done:position], text]
        done = position
    return "".join(result) + code[done:]
