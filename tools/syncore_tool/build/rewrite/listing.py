"""Reads a file of gcc's assembly, once, into functions and typed lines."""
from __future__ import annotations

import re
from typing import Iterator, NamedTuple

from .instructions import OPAQUE, PREFIXES, Instruction, decode

# gcc begins a comment with `#` for Linux, and with `/` for a bare machine.
INLINE_BEGINS, INLINE_ENDS = re.compile(r"[#/]APP$"), re.compile(r"[#/]NO_APP$")
COMMENT = re.compile(r"\s*(#|/(?!\*))")
PIECE_ENDS = re.compile(r'[#/] 0 ""')
OWN_ASSEMBLY = re.compile(r'[#/] \d+ "(.*/)?kern/arch/')  # the kernel's spinlock, which has hooks
LABEL = re.compile(r"\s*([\w.$]+):(?!\S*\()")
OPAQUE_DIRECTIVE = re.compile(  # any but these may emit code, or change how it is read
    r"\.(?!(p2|b)?align|(push|pop)?section|previous|text|cfi_|loc |file|globl|type|size|att_)")
HIDDEN_SECTION = ".text.0untracked"  # UNTRACKED, in defs.h; no C function's own has that name


class Line(NamedTuple):
    """A label, an instruction, or else a directive."""
    text: str
    label: str = ""
    instruction: Instruction | None = None
    is_inline: bool = False  # from an `asm` statement
    is_trusted: bool = False  # and that is the kernel's own


class Function(NamedTuple):
    """With the data that comes before it. What follows the last one has no name."""
    name: str
    lines: list[Line]
    is_hidden: bool


class Listing(NamedTuple):
    functions: list[Function]
    debugging: list[str]  # from its first section on


def typed(text: str) -> Line:
    """Of a line as gcc writes it, or as `statements` does."""
    if text.endswith(":") and not text.startswith("\t"):
        return Line(text, label=text[:-1])
    if text.startswith("\t") and not text.startswith("\t."):
        return Line(text, instruction=decode(re.split(r"\t[#/] ", text)[0]))
    return Line(text)


def statements(line: str) -> Iterator[str]:
    """The labels, directives and instructions in a line of inline assembly."""
    code = re.sub(r'("(?:\\.|[^"\\])*")|/\*.*?\*/|#.*|^\s*/.*', lambda found: found[1] or "", line)
    for piece in re.findall(r'(?:"(?:\\.|[^"\\])*"|[^;])+', code):
        while label := LABEL.match(piece):
            yield label[1] + ":"
            piece = piece[label.end():]
        if piece.strip():
            yield "\t" + piece.strip()


def inline_lines(source: Iterator[str], is_in_function: bool) -> Iterator[Line]:
    """Up to the end of the inline assembly."""
    prefix, is_trusted = "", False
    for text in source:
        if INLINE_ENDS.match(text):
            return
        is_trusted = bool(OWN_ASSEMBLY.match(text)) or is_trusted and not PIECE_ENDS.match(text)
        for statement in statements(text):
            if statement.strip().lower() in PREFIXES:
                prefix = statement + " "
                continue
            if is_in_function and not is_trusted and OPAQUE_DIRECTIVE.match(statement[1:]):
                yield typed("\t" + OPAQUE)._replace(is_inline=True)
            if prefix and statement.startswith("\t"):
                statement, prefix = prefix + statement[1:], ""
            yield typed(statement)._replace(is_inline=True, is_trusted=is_trusted)


def read(text: str) -> Listing:
    functions: list[Function] = []
    lines: list[Line] = []
    name, is_hidden, debugging = "", False, []
    source = iter(text.split("\n"))
    for line in source:
        if INLINE_BEGINS.match(line):
            lines += inline_lines(source, bool(name))
        elif line.startswith("\t.section\t.debug_"):
            debugging = [line, *source]
        elif not COMMENT.match(line):
            lines.append(typed(line))
            if line.startswith(("\t.section\t.text", "\t.text", "\t.section\t.library")):
                is_hidden = HIDDEN_SECTION in line
            elif line.startswith("\t.type\t") and line.endswith("@function"):
                name = line.split()[1].rstrip(",")
            elif name and line.startswith(f"\t.size\t{name},"):
                functions.append(Function(name, lines, is_hidden))
                name, lines = "", []
    return Listing([*functions, Function("", lines, is_hidden)], debugging)
