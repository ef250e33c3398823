"""Rewrites one file of assembly, in one of the ways of modes.py."""
from __future__ import annotations

import re
from pathlib import Path
from typing import Iterator, Sequence

from . import listing, modes, port
from .facts import GIVEN, PRINTED, Facts, fact_lines, row_of
from .followed import Followed
from .listing import Function, Line
from .port import PORT
from .unfollowed import Unfollowed
from .variables import read_variables
from .watched import Watched

OWN_FILES = sorted(map(str, [*Path(__file__).parent.glob("*.py"), port.HEADER]))

GCC_HOOK = re.compile(r"__tsan_(read|write)\w+$")
TEXT = re.compile(r'^(\.LC\d+):\n((?:\t\.ascii\t".*"\n)*\t\.string\t".*")$', re.M)
OWN_SECTION = re.compile(r"^\t\.section\t(\.(?:data|bss)\.(\w[\w.$]*)),.*\n"
                         r"(?:\t\.(?:align|type).*\n)*\t\.size\t\2, (\d+)$", re.M)
MENTION = re.compile(r"^\t\.(?:long\t|set\t[^,]*,|weak\t)([A-Za-z_][\w.$]*)$", re.M)


def without_gcc_hooks(function: Function) -> Function:
    """gcc's pass is wanted only for atomic operations, whose memory orders it passes on. The
    address that it took for any other hook must not make a frame count as shared."""
    lines: list[Line] = []
    for line in function.lines:
        if not (line.instruction and GCC_HOOK.match(line.instruction.callee)):
            lines.append(line)
            continue
        at = next(at for at in reversed(range(len(lines))) if lines[at].instruction)
        taken, pushed = lines[at - 1].instruction, lines[at].instruction
        if taken and pushed and taken.name == "leal" and pushed.operands == taken.operands[1:]:
            lines[at - 1:at + 1] = [listing.typed("\tpushl\t$0")]
    return function._replace(lines=lines)


def file_facts(text: str, all_facts: Sequence[Facts]) -> Iterator[str]:
    """A function whose address is taken may have any caller, and so its result matters. Each
    variable gets a margin, which no access may touch."""
    own = {facts.name for facts in all_facts}
    exported = own & set(re.findall(r"^\t\.globl\t(.*)$", text, re.M))
    taken = {"main", *MENTION.findall(text)}
    yield f'\t.section .explore_nodes, "aw", @nobits\n\t.weak {PRINTED}\n{PRINTED}: .skip 2'
    for facts in all_facts:
        yield from facts.lines()
        bodies = {node.at for node in facts.thread_bodies}
        taken.update(operand[1:] for index, each in enumerate(facts.code) if index not in bodies
                     for operand in each.operands if re.fullmatch(r"\$[A-Za-z_][\w.]*", operand))
    variables = OWN_SECTION.findall(text)
    taken -= {name for _, name, _ in variables}
    for name in sorted(taken.union(*(facts.callees for facts in all_facts)) - own | exported):
        yield f"\t.weak {row_of(name)}"
    for section, _, _ in variables:
        yield f"\t.section {section}\n\t.zero {PORT['MARGIN']}"
    yield from fact_lines([*(("NODE", row_of(name), PORT["NODE_MATTERS"], 0)
                             for name in sorted(taken)),
                           *(("FEEDS", GIVEN, row_of(name), 1)
                             for name in sorted(taken - {"main"})),
                           *(("GLOBAL", name, size, 0) for _, name, size in variables)])


def instrument(text: str, mode: str) -> str:
    functions, debugging = listing.read(text)
    code = "\n".join(line.text for function in functions for line in function.lines)
    variables = read_variables(debugging) if mode == modes.FOLLOWED else {}
    texts = {label: "".join(re.findall(r'"(.*)"', pieces)) for label, pieces in TEXT.findall(code)}
    done: list[str] = []
    all_facts = []
    for function in functions:
        function = function if mode == modes.FORMAT_1 else without_gcc_hooks(function)
        if function.is_hidden and mode != modes.FORMAT_1:
            watched = Watched(function, modes.HIDDEN)
        elif mode == modes.FOLLOWED and function.name:
            watched = followed = Followed(function, variables, texts)
            all_facts.append(followed.facts)
        elif mode in (modes.PROGRAM, modes.FOLLOWED):
            watched = Unfollowed(function)
        else:
            watched = Watched(function, mode)
        done += watched.rewritten()
    return "\n".join([*done, *(file_facts(code, all_facts) if mode == modes.FOLLOWED else ()),
                      *debugging, ""])


def main(words: Sequence[str]) -> None:
    """Rewrites a file in place. The words are the mode and the file's name."""
    mode, name = words
    text = Path(name).read_bytes().decode(errors="surrogateescape")
    Path(name).write_bytes(instrument(text, mode).encode(errors="surrogateescape"))
