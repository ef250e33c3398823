"""Names a part of a variable, such as `[1].lock`, from readelf's dump of the debugging entries."""
from __future__ import annotations

import math
import re
from typing import Iterator

ENTRY = re.compile(r"^ <(\d+)><(\w+)>: Abbrev Number: \d+ \(DW_TAG_(\w+)\)\n((?:    .*\n)*)", re.M)
ATTRIBUTE = re.compile(r"DW_AT_(\w+) *: (?:\(indirect.*?\): )?<?([^>\s]*)")
FUNCTION = re.compile(r"DW_AT_low_pc *: (\w+)\n.*DW_AT_high_pc *: (\w+)\n.*DW_AT_frame_base")
LOCAL = re.compile(r"DW_OP_(fbreg|breg5)[^:]*: (-?\d+)\)")
CALL_FRAME = 8  # from the frame pointer to the base that fbreg counts from
UNIT = "Compilation Unit @"
ALIASES = ("variable", "member", "typedef", "const_type", "volatile_type", "atomic_type",
           "restrict_type")


class Entry:
    """A variable, a type, a member of a struct or a dimension of an array."""

    def __init__(self, tag: str, text: str, unit: dict[str, Entry]) -> None:
        self.tag, self.text, self.unit = tag, text, unit
        self.children: list[Entry] = []

    def get(self, attribute: str, default: str = "") -> str:
        return str(dict(ATTRIBUTE.findall(self.text)).get(attribute, default))

    def number(self, attribute: str, default: int = 0) -> int:
        return int(self.get(attribute, str(default)), 0)

    def target(self) -> Entry:
        return self.unit[self.get("type") or self.get("specification")
                         or self.get("abstract_origin")]

    def bare_type(self) -> Entry:
        return self.target().bare_type() if self.tag in ALIASES else self

    def lengths(self) -> list[int]:
        return [dimension.number("upper_bound", -1) + 1 for dimension in self.children]

    def size(self) -> int:
        bare = self.bare_type()
        if bare.tag == "array_type":
            return math.prod(bare.lengths()) * bare.target().size()
        return bare.number("byte_size")


def find_entry(dump: str, found: re.Match[str]) -> Entry | None:
    """The entry in which some text was found. Reads only that source file's worth of them."""
    end = dump.find(UNIT, found.end())
    text = dump[dump.rfind(UNIT, 0, found.start()):end if end >= 0 else None]
    unit: dict[str, Entry] = {}
    parents: list[Entry] = []
    for depth, offset, tag, attributes in ENTRY.findall(text):
        entry = unit["0x" + offset] = Entry(tag, attributes, unit)
        del parents[int(depth):]
        if parents:
            parents[-1].children.append(entry)
        parents.append(entry)
    return next((entry for entry in unit.values() if found[0] in entry.text), None)


def descend(entry: Entry, offset: int, size: int) -> str:
    bare = entry.bare_type()
    if bare.tag == "array_type" and bare.size():
        path, stride = "", bare.size()
        for length in bare.lengths():
            stride //= length
            index, offset = divmod(offset, stride)
            path += f"[{index}]"
        return path + descend(bare.target(), offset, size)
    if bare.tag == "structure_type" and (offset, size) != (0, bare.size()):
        for member in bare.children:
            name, inside = member.get("name"), offset - member.number("data_member_location")
            # A name such as __handle is the C library's own business.
            if 0 <= inside < member.size() and not name.startswith("__"):
                return ("." + name if name else "") + descend(member, inside, size)
    return f"+{offset}" if offset else ""


def member_path(dump: str, address: int, offset: int, size: int) -> str:
    """The path to the `size` bytes that are `offset` into the variable at `address`."""
    location = re.search(rf"DW_AT_location.*\(DW_OP_addr: {address:x}\)\n", dump)
    variable = location and find_entry(dump, location)
    if variable:
        return descend(variable, offset, size)
    return f"+{offset}" if offset else ""


def locals_of(scope: Entry) -> Iterator[tuple[Entry, int]]:
    """Each variable in a function or a block, with its distance from the frame pointer."""
    for entry in scope.children:
        place = LOCAL.search(entry.text)
        if place and entry.get("name"):
            yield entry, int(place[2]) + CALL_FRAME * (place[1] == "fbreg")
        yield from locals_of(entry)


def local_name(dump: str, pc: int, offset: int, size: int) -> str:
    """Names the `size` bytes at `offset` from the frame pointer of the function around `pc`."""
    found = next((found for found in FUNCTION.finditer(dump)
                  if 0 <= pc - int(found[1], 0) < int(found[2], 0)), None)
    function = found and find_entry(dump, found)
    for variable, start in locals_of(function) if function else ():
        if 0 <= offset - start < variable.size():
            return variable.get("name") + descend(variable, offset - start, size)
    return "local variable"
