"""What a program gets from gcc and glibc without asking, and must be given here."""
from __future__ import annotations

import functools
import re
from typing import Iterable

from ..paths import ROOT

HEADER_NAME = re.compile(r"[\w-]+(/[\w-]+)*\.h")
BARE_INLINE = re.compile(r"^(?!.*\b(?:static|extern|define)\b).*\binline\b[\w\s*]*?(\w+)\s*\(",
                         re.M)


@functools.lru_cache(maxsize=None)
def built_in_names() -> list[str]:
    math = (ROOT / "user/libs/include/math.h").read_text(encoding="utf-8")
    names = re.findall(r"^__\w+\((\w+)\);", math, re.M)
    return [*names, *(name + "f" for name in names), "alloca", "isnan", "isinf"]


def built_in_flags(code: str, all_code: str) -> list[str]:
    """gcc knows that sqrt returns a double even if <math.h> was forgotten, but not when it is told
    to leave all calls as they are. So a name that `code` calls, and that the program uses in no
    other way, is sent to gcc's own function."""
    if re.search(r"<(tg)?math\.h>", code):
        return []
    called = set(re.findall(r"(\w+)\s*\(", code))
    return [f"-D{name}(...)=__builtin_{name}(__VA_ARGS__)" for name in built_in_names()
            if name in called and not is_programs_own(name, all_code)]


def is_programs_own(name: str, code: str) -> bool:
    not_called, declared = rf"\b{name}\b(?!\s*\()", rf"^(?!\s*(return|else)\b)[#\w \t*]*\b{name}\b"
    return bool(re.search(f"{not_called}|{declared}", code, re.M))


def gettid_flags(all_code: str) -> list[str]:
    """The first release's <unistd.h> always declared gettid. Linux's must be asked to, so many
    programs have a gettid of their own. It is declared for those that use it and have none."""
    is_own = re.search(r"\b(?!(return|else)\b)\w+[\s*]+gettid\b", all_code)
    return ["-D__USE_GETTID"] if re.search(r"\bgettid\b", all_code) and not is_own else []


def bare_inlines(all_code: str) -> list[str]:
    """A function that is `inline` and no more has no code of its own, so a program that calls it
    links only when it is optimized."""
    return sorted(set(BARE_INLINE.findall(all_code)))


@functools.lru_cache(maxsize=None)
def own_headers() -> set[str]:
    standard = ROOT / "user/libs/include"
    return {*(str(path.relative_to(standard)) for path in standard.rglob("*.h")),
            *(path.name for top in ("kern", "libs") for path in (ROOT / top).rglob("*.h"))}


def stand_ins(headers: Iterable[str], all_code: str) -> dict[str, bytes]:
    """A header that is included and not used should stop nothing. So for each of these that we may
    lack there is one that only warns, to be searched last. A program that asks whether a header
    exists gets the truth."""
    asked = re.findall(r"__has_include\s*\(\s*<(.+?)>", all_code)
    return {name: f'#pragma once\n#warning "no header <{name}>"\n'.encode()
            for name in sorted(headers)
            if HEADER_NAME.fullmatch(name) and name not in own_headers() and name not in asked}
