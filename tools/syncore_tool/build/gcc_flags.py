"""Reads gcc's command line.

A flag that says what the program means, or which warnings to give, goes on to the compiler. Those
that say how to make code or what to link are accepted and dropped: each flavour decides that.
"""
from __future__ import annotations

import os
import re
from typing import Iterable, Sequence

from ..errors import ToolError

# Their value may be the next word. Here it is always joined to them.
HEADER_FOLDER = ("-I", "-iquote", "-isystem", "-idirafter")
WITH_VALUE = (*HEADER_FOLDER, "-include", "-D", "-U", "-o", "-l", "-L", "-x", "-z", "-Xlinker",
              "-MF", "-MT", "-MQ")

MEANING = re.compile(r"""
    -[DU].+ | -std=.+ | -ansi | -trigraphs | -include.+ | -f(no-)?
    (common | (un)?signed-char | short-enums | wrapv | trapv | gnu89-inline | ms-extensions | asm)
""", re.X)
OPTIMIZATION = re.compile(r"-O(\d*|[gsz]|fast)")
WARNING = re.compile(r"-w|-pedantic|-W(?!error|[alp],)[\w=+-]*|-fmax-errors=\d+")
# Code that is clean on x86-64 can get warnings here, so they are never made errors.
DROPPED = re.compile(r"""
    -[gfmlLoz].* | -Werror.* | -W[alp],.* | -Xlinker.+ | -xc | -xnone | -pedantic-errors
    | -pthreads? | -static.* | -(no-)?pie | -rdynamic | -pipe | -pg? | -[sv] | -coverage
    | -save-temps
""", re.X)
# Files, the command's own options, and values of those such as --args "-n 3".
NOT_A_FLAG = re.compile(r"[^-]|-?$|--|-h$|-\d|-[^DIL]\w* ")
REFUSED = {"-fopenmp": "syncore has no OpenMP", "-Wl,--?wrap": "syncore cannot wrap functions",
           r"-x(?!c$|none$)": "syncore compiles only C"}


def split(words: Sequence[str]) -> tuple[list[str], list[str]]:
    """Returns gcc's flags, and the other words."""
    flags: list[str] = []
    others: list[str] = []
    left = iter(words)
    for word in left:
        word = word[1:] if word.startswith(("--std=", "--pedantic", "--coverage")) else word
        if NOT_A_FLAG.match(word):
            others.append(word)
        elif word in WITH_VALUE:
            value = next(left, "")
            if not value:
                raise ToolError(f"{word} needs a value")
            flags.append(word + value)
        else:
            flags.append(word)
    return flags, others


def values(flags: Iterable[str], name: str) -> list[str]:
    return [flag[len(name):] for flag in flags if flag.startswith(name)]


def for_compiler(flags: Iterable[str]) -> list[str]:
    """Those to keep, in a form that holds in any working folder."""
    kept = []
    for flag in flags:
        for pattern, reason in REFUSED.items():
            if re.match(pattern, flag):
                raise ToolError(f"{flag}: {reason}")
        name = next((name for name in HEADER_FOLDER if flag.startswith(name)), None)
        if name:
            folder = os.path.abspath(flag[len(name):])
            kept += [] if folder == "/usr/include" else ["-I" + folder]  # ours stand in for those
        elif flag.startswith("-include") and os.path.isfile(flag.removeprefix("-include")):
            kept.append("-include" + os.path.abspath(flag.removeprefix("-include")))
        elif any(kind.fullmatch(flag) for kind in (MEANING, OPTIMIZATION, WARNING)):
            kept.append(flag)
        elif not DROPPED.fullmatch(flag):
            raise ToolError(f"{flag} is not an option that syncore knows")
    return kept


def meaning(flags: Iterable[str]) -> list[str]:
    """Those that can change what the explorer sees, less any that name a place on this machine."""
    return [flag for flag in flags if MEANING.fullmatch(flag) and not flag.startswith("-include")]
