"""Rewrites what the compiler and the linker say about a user's program."""
from __future__ import annotations

import os
import re

from ..paths import ROOT, short

# One warning or error: where it was included from, itself, the quoted source, and its notes.
DIAGNOSTIC = re.compile(r"(?:^(?:In file included| +) from .*\n)*"
                        r"^(.+?):\d+: (?:warning|error): (.*)\n(?:(?: .*|.*: note: .*)\n)*", re.M)
EMPTY_HEADING = re.compile(r"^.*: (?:In function '\w+'|At top level):\n(?=\Z|.*:$)", re.M)
MISSING_HEADER = re.compile(r"^(.+?:\d+):\d+: fatal error: (.+): No such file or directory\n(.*)",
                            re.M)
STAND_IN = re.compile(r'#warning "no header <(.+)>"')
FORMAT = re.compile(r"format '%.*' expects argument of type ('.+'\}?), "
                    r"but argument \d+ has type ('.+'\}?) \[")
AS_WIDE_AS_POINTERS = re.compile(r"(size|ptrdiff|intptr)_t")
# Here it is a cast between a pointer and a uint64_t that changes the size.
ONLY_FOR_32_BITS = re.compile(
    r"cast .* of different size|signedness: (?=.*'long int')(?!.*long unsigned|.*size_t)")
MISSING_NAME = re.compile(r"^(?:\S*ld: )?(?:(.+?:\d+))?.*: undefined reference to [`'](.+)'", re.M)
DEFINED_TWICE = re.compile(r"^(?:\S*ld: )?(?:.*\.o:)?(.+?:\d+)?.*: multiple definition of "
                           r"[`'](.+)'; (?:.*\.o:)?(.+?:\d+)?.*first defined here", re.M)


def where_to_look() -> str:
    return f"{short(ROOT / 'labcodes-docs/c-library.md')} lists what there is."


def no_header(place: str, header: str) -> str:
    return (f"{place}: syncore has no header <{header}>. {where_to_look()}\n"
            "If the header is your own, give its folder with -I.\n")


def integer_type(type_name: str) -> str:
    """`int`, `long` or "", with any `*`, for a type as gcc quotes it. Any that has 64 bits on
    x86-64 is a `long`."""
    names = re.findall(r"'([^']+)'", type_name)
    is_long = "long" in names[-1] or AS_WIDE_AS_POINTERS.search(names[0])
    is_integer = re.fullmatch(r"(volatile |const |long |(un)?signed )*(int|size_t|ptrdiff_t)( \*)?",
                              names[-1])
    return ("long" if is_long else "int") + "*" * ("*" in names[-1]) if is_integer else ""


def is_only_for_32_bits(warning: str) -> bool:
    """Whether gcc would have nothing to say on x86-64."""
    mismatch = FORMAT.match(warning)
    if mismatch:
        wanted, given = map(integer_type, mismatch.groups())
        # gcc does not always tell a size_t from an unsigned int.
        return bool(wanted) and (wanted == given or (wanted, given) == ("long", "int")
                                 and "'unsigned int'" in mismatch[2])
    return bool(ONLY_FOR_32_BITS.search(warning))


def explain_compile(said: str, copies: str = "", quiet: bool = False) -> str:
    """`copies` is the folder in which gcc read clean copies of the files. With `quiet`, warnings
    alone are not worth telling."""
    failed = bool(re.search(r"\berror: ", said, re.I))
    if quiet and not failed:
        return ""
    said = said.replace(copies, "") if copies else said
    if os.getcwd() != os.sep:
        said = re.sub(r"(?m)(^|from )" + re.escape(os.getcwd() + os.sep), r"\1", said)
    missing = MISSING_HEADER.search(said)
    if missing:
        return explain_missing_header(*missing.groups())
    absent = []

    def rewrite(found: re.Match[str]) -> str:
        stand_in = STAND_IN.match(found[2])
        included_at = re.match(r"In file included from (.+:\d+)", found[0])
        if not stand_in or not included_at:
            return "" if is_only_for_32_bits(found[2]) else found[0]
        place, header = included_at[1], stand_in[1]
        absent.append(no_header(place, header) if failed else
                      f"{place}: warning: syncore has no header <{header}>; going on without it\n")
        return ""

    return EMPTY_HEADING.sub("", DIAGNOSTIC.sub(rewrite, said)) + "".join(absent)


def explain_missing_header(place: str, header: str, quoted_line: str) -> str:
    if any(path.name == header for path in (ROOT / "kern").rglob("*.h")):
        return f"{place}: <{header}> is one of the kernel's headers. Use --kernel."
    if (ROOT / "user/libs/include" / header).is_file():
        return f"{place}: <{header}> is only for user programs. Leave out --kernel."
    if f'"{header}"' in quoted_line:
        return f'{place}: "{header}" is not beside this file. Give its folder with -I.'
    return no_header(place, header)


def header_that_defines(name: str) -> str | None:
    """A function that lives in a header is missing only if that header is."""
    definition = re.compile(rf"^\w.*(?:inline|INLINE) .*\b{re.escape(name)}\(", re.M)
    headers = sorted([*ROOT.glob("libs/include/**/*.h"), *ROOT.glob("kern/sync/**/*.h")])
    return next((header.name for header in headers
                 if definition.search(header.read_text(encoding="utf-8"))), None)


def standard_names() -> set[str]:
    """The functions and variables that the standard headers declare."""
    text = "".join(path.read_text(encoding="utf-8")
                   for path in (ROOT / "user/libs/include").rglob("*.h"))
    declarations = re.findall(r"^extern (.*);|^\w[\w *]*[ *](\w+)\(|^__\w+\((\w+)\);", text, re.M)
    return {name for groups in declarations for name in re.findall(r"\w+", "".join(groups))}


def explain_undefined(places: dict[str, str]) -> str:
    standard = standard_names()
    lines = []
    for name, place in places.items():
        header = header_that_defines(name)
        why = (f"needs #include <{header}>" if header else
               "is not in syncore's library" if name in standard else
               "is not defined in any of the files given")
        lines.append(f"{short(place) + ': ' if place else ''}{name} {why}")
    advice = "If it is in another file of yours, name that file too. "
    return "\n".join([*lines, advice * bool(places.keys() - standard) + where_to_look()])


def explain_duplicate(second: str, name: str, first: str) -> str:
    places = " and ".join(dict.fromkeys(short(place) for place in (first, second) if place))
    advice = ("Name the files of one program only." if name == "main" else
              "Define it in one file and declare it `extern` in the others; for a variable with no "
              "initial value, -fcommon does that for you.")
    return f"{name} is defined in two files, at {places}. {advice}"


def explain_link(said: str) -> str:
    twice = {found[1]: found for found in reversed(DEFINED_TWICE.findall(said))}
    if twice:
        return "\n".join(explain_duplicate(*found) for found in reversed(twice.values()))
    places: dict[str, str] = {}
    for place, name in MISSING_NAME.findall(said):
        places.setdefault(name, place)
    if "main" in places:
        return "the program has no function main"
    return explain_undefined(places) if places else said
