"""Makes a format that is right on x86-64 right here too, whatever its arguments' types are called.

This rewrites a preprocessed file. At each call of printf, scanf or their kin, gcc is made to
compare the sizes that the format asks for with those of the arguments. Where they differ, or the
format is no literal, it goes through user/libs/c/fit_format.c. Other calls compile as before.
"""
from __future__ import annotations

import re
from pathlib import Path
from typing import Iterator, NamedTuple, Sequence

from .c_text import Call, Piece, Wrapping, calls, copy_of, functions, parse, words, wrap

# Which argument is the format.
PRINTERS = {"printf": 0, "cprintf": 0, "warn": 0, "warnx": 0, "fprintf": 1, "dprintf": 1,
            "sprintf": 1, "asprintf": 1, "err": 1, "errx": 1, "snprintf": 2, "error": 2}
SCANNERS = {"scanf": 0, "fscanf": 1, "sscanf": 1}
MENTIONS_64_BITS = re.compile(r"long\s+(\w+\s+)*long|(64|max|loff)_t|llong|\d[uU]?(ll|LL)|PRI|SCN"
                              r"|%[-+ #'.*\d]*(ll|[jLq])|(ato|strtou?)ll|\bll(abs|round|div)")
CONVERSION = re.compile(r"%([-+ #'.*\d]*)([hlLjqzt]*)(.)")
WIDE_SIZES = ("ll", "L", "j", "q")
ARGUMENTS_KNOWN = 32
LONGEST_UNSEEN = 512  # of a format that is no literal
DECLARATION = "const char *__fit_format(char *, unsigned, const char *, unsigned, unsigned, int);"


class Formatter(NamedTuple):
    position: int  # of the format, among the arguments
    scans: bool


def own_formatters(code: str) -> list[str]:
    """The program's functions that hand their `...` on with a format, as words for `main`."""
    found = []
    for name, parameters, body in functions(parse(code)):
        if len(parameters) > 1 and words(parameters[-1]) == ["..."] and (
                "char" in words(parameters[-2])):
            called = " ".join(call.name for call in calls(body))
            kind = re.search(r"\bv\w*(printf|scanf)\b", called)
            found += [f"{name}:{len(parameters) - 2}:{kind[1]}"] if kind else []
    return found


def formatters_of(pieces: Sequence[Piece], own: Sequence[str]) -> dict[str, Formatter]:
    """A function of the library's counts if it is declared with `...`, or is not declared."""
    known = {name: Formatter(position, name in SCANNERS)
             for name, position in {**PRINTERS, **SCANNERS}.items()}
    for name, parameters in zip(pieces, pieces[1:]):
        if parameters.text == "(" and words(parameters.inside)[-1:] != ["..."]:
            known.pop(name.text, None)
    for function in functions(pieces):
        known.pop(function.name, None)
    for word in own:
        name_given, position, kind = word.split(":")
        known[name_given] = Formatter(int(position), kind == "scanf")
    return known


def literal(pieces: Sequence[Piece]) -> str | None:
    is_literal = all(piece.text.startswith('"') for piece in pieces)
    return "".join(piece.text[1:-1] for piece in pieces) if is_literal else None


def integer_sizes(text: str, scans: bool) -> Iterator[tuple[int, str]]:
    """For each integer in a format: which of the arguments it is, and its size, such as `ll`."""
    argument = 0
    for flags, size, conversion in CONVERSION.findall(text):
        if conversion in ("%" if scans else "%m") or (scans and "*" in flags):
            continue
        argument += flags.count("*") + 1
        if conversion in "diouxX" and "h" not in size:
            yield argument - 1, size


def fitting(code: str, call: Call, formatter: Formatter) -> Wrapping | None:
    given = call.arguments[formatter.position:formatter.position + 1 + ARGUMENTS_KNOWN]
    copies = [copy_of(code, argument) for argument in given[1:]]
    if not copies or any("({" in copy for copy in copies):  # its labels could not stand twice
        return None

    def mask(test: str) -> str:
        return "|".join(f"(unsigned)({test.format(copy)}) << {bit}"
                        for bit, copy in enumerate(copies))

    if formatter.scans:
        wide = mask("_Generic(({}), long long *: 1, unsigned long long *: 1, default: 0)")
        narrow = mask("_Generic(({}), long *: 1, unsigned long *: 1, int *: 1, unsigned *: 1, "
                      "default: 0)")
    else:
        wide, narrow = (mask(f"sizeof((void)0, ({{}})) {test}") for test in ("== 8", "<= 4"))
    text = literal(given[0])
    room = 2 * (LONGEST_UNSEEN if text is None else len(text) + 1)
    before = f"__fit_format((char[{room}]){{0}}, {room}, (const char *)("
    after = f"), {wide}, {narrow}, {int(formatter.scans)})"
    if text is None:
        return Wrapping(before, given[0], after)
    sizes = [(1 << bit, size in WIDE_SIZES) for bit, size in integer_sizes(text, formatter.scans)
             if bit < ARGUMENTS_KNOWN]
    wants = [sum(bit for bit, is_wide in sizes if is_wide == wanted) for wanted in (False, True)]
    return Wrapping(f"__builtin_choose_expr(({wide}) & {wants[0]}U || ({narrow}) & {wants[1]}U, "
                    + before, given[0], f"{after}, {copy_of(code, given[0])})")


def fit(code: str, own: Sequence[str]) -> str:
    pieces = parse(code)
    known = formatters_of(pieces, own)
    wrappings = [fitting(code, call, known[call.name]) for function in functions(pieces)
                 for call in calls(function.body) if call.name in known]
    first_line, _, rest = wrap(code, filter(None, wrappings)).partition("\n")
    working_folder, _, rest = rest.partition("\n")  # these two lines name the file, and come first
    return "\n".join([first_line, working_folder, DECLARATION, rest])


def main(arguments: Sequence[str]) -> None:
    """A step of the build. It is given the file, and then the words of own_formatters."""
    path = Path(arguments[0])
    path.write_bytes(fit(path.read_bytes().decode("latin-1"), arguments[1:]).encode("latin-1"))
