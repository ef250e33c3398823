"""Takes what the markers enclose out of a file. A marker names one lab or several.

    /* LAB 2 */          in a function: from here to the function's end
    /* LAB 3 begins */   up to the matching `ends`, everything but the functions that the rest of
    /* LAB 3 ends */     the program calls, which lose their bodies; in the manual, <!-- ... -->
    /* LAB 3 has: X */   the next line, which becomes X

The C is expected to be as clang-format leaves it.
"""
from __future__ import annotations

import re
from typing import Collection, NamedTuple

from ..errors import ToolError
from ..sources import without_comments

OPEN, CLOSE = r"^ *(?:/\*|<!--) LAB ", r" (?:\*/|-->)\n"
REGION = re.compile(rf"{OPEN}(?P<labs>[\d ]+) begins{CLOSE}(?P<inside>.*?)"
                    rf"{OPEN}(?P=labs) ends{CLOSE}", re.M | re.S)
REST_OF_BODY = re.compile(rf"{OPEN}(?P<labs>[\d ]+){CLOSE}", re.M)
SUBSTITUTE = re.compile(rf"{OPEN}(?P<labs>[\d ]+) has: (?P<given>.*){CLOSE}(?P<line>.*)", re.M)
ANY_MARKER = re.compile(rf"{OPEN}\d", re.M)
COMMENT = r"/\*(?:[^*]|\*(?!/))*\*/\n"
FUNCTION = re.compile(rf"^(?P<head>(?:{COMMENT})?(?P<type>\w[^;{{}}\n(]*[ *])(?P<name>\w+)"
                      r"\((?P<parameters>[^;{}]*)\)\n\{\n)(?P<body>.*?)^\}\n", re.M | re.S)
LOCAL_VARIABLE = re.compile(r"^    \w+ \**(\w+) = ", re.M)
OPENING_COMMENT = re.compile(rf"\A(?=/\* (.*?\.)\s){COMMENT}", re.S)
STUB_HEADER = "#include <unwritten.h>\n"


class Cut(NamedTuple):
    """How one file is to be cut."""
    labs: Collection[int]  # whose markers count; the others are only removed
    task: str  # if the file is the student's: where to read what to write in it

    def counts(self, marker: re.Match[str]) -> bool:
        return any(int(number) in self.labs for number in marker["labs"].split())


def stub(function: re.Match[str], given: str, cut: Cut) -> str:
    """The function, with only the `given` beginning of its body."""
    names = [name for name in re.findall(r"(\w+)\s*(?:,|$)", function["parameters"])
             if name != "void"] + LOCAL_VARIABLE.findall(given)
    if cut.task:
        rest = f"NOT_WRITTEN_YET({', '.join(names)}); /* {cut.task} */"
    else:
        rest = f"LEFT_OUT({', '.join(names)});"
    return f"{function['head']}{given}    {rest}\n}}\n"


def cut_body(function: re.Match[str], cut: Cut) -> str:
    marker = REST_OF_BODY.search(function["body"])
    if marker and cut.counts(marker):
        return stub(function, function["body"][:marker.start()], cut)
    return function["head"] + REST_OF_BODY.sub("", function["body"]) + "}\n"


def cut_region(region: re.Match[str], cut: Cut) -> str:
    if not cut.counts(region):
        return region["inside"]
    if region[0].startswith("<!--"):
        return ""
    outside = without_comments(region.string[:region.start()] + region.string[region.end():])
    return "\n".join(stub(function, "", cut) for function in FUNCTION.finditer(region["inside"])
                     if "static" not in function["type"].split()
                     or re.search(rf"\b{function['name']}\b", outside))


def cut_file(name: str, text: str, cut: Cut) -> str:
    if not ANY_MARKER.search(text):
        return text
    if not name.endswith(".md") and any(cut.counts(marker) for pattern in (REGION, REST_OF_BODY)
                                        for marker in pattern.finditer(text)):
        text = OPENING_COMMENT.sub("/* \\1 */\n", text)  # the rest of it explains the solution
    text = REGION.sub(lambda region: cut_region(region, cut), text)
    text = SUBSTITUTE.sub(lambda found: found["given" if cut.counts(found) else "line"], text)
    text = FUNCTION.sub(lambda function: cut_body(function, cut), text)
    if ANY_MARKER.search(text):
        raise ToolError(f"{name} has a LAB marker that is unpaired, misspelt or outside a function")
    if re.search(r"\b(NOT_WRITTEN_YET|LEFT_OUT)\(", text):
        last_include = list(re.finditer(r"^#include .*\n", text, re.M))[-1].end()
        text = text[:last_include] + STUB_HEADER + text[last_include:]
    return re.sub(r"\n{3,}", "\n\n", text)
