"""Names a part of a variable, such as `[1].lock`, from readelf's dump of the debugging entries."""
from __future__ import annotations

import math
import re
import struct
from typing import Iterator, NamedTuple

ENTRY = re.compile(r"^ <(\d+)><(\w+)>: Abbrev Number: \d+ \(DW_TAG_(\w+)\)\n((?:    .*\n)*)", re.M)
ATTRIBUTE = re.compile(r"DW_AT_(\w+) *: (?:\(indirect.*?\): )?<?([^>\s]*)")
FUNCTION = re.compile(r"DW_AT_low_pc *: (\w+)\n.*DW_AT_high_pc *: (\w+)\n.*DW_AT_frame_base")
GLOBAL = re.compile(r"DW_AT_location.*\(DW_OP_addr: (\w+)\)\n")
LOCAL = re.compile(r"DW_AT_location.*\(DW_OP_(fbreg|breg5)[^:]*: (-?\d+)(; DW_OP_deref)?\)")
CALL_FRAME = 8  # from the frame pointer to the base that fbreg counts from
FLOAT, UNSIGNED = "4", ("2", "7", "8")  # values of DW_AT_encoding
UNIT = "Compilation Unit @"
ALIASES = ("variable", "member", "typedef", "const_type", "volatile_type", "atomic_type",
           "restrict_type")


class Entry:
    """A variable, a type, a member of a struct or a dimension of an array."""

    def __init__(self, tag: str, text: str, unit: dict[str, Entry]) -> None:
        self.tag, self.text, self.unit = tag, text, unit
        self.attributes: dict[str, str] = dict(ATTRIBUTE.findall(text))
        self.children: list[Entry] = []

    def get(self, attribute: str, default: str = "") -> str:
        return self.attributes.get(attribute, default)

    def number(self, attribute: str, default: int = 0) -> int:
        return int(self.get(attribute, str(default)), 0)

    def target(self) -> Entry:
        return self.unit.get(self.get("type") or self.get("specification")
                             or self.get("abstract_origin"), VOID)

    def bare_type(self) -> Entry:
        return self.target().bare_type() if self.tag in ALIASES else self

    def lengths(self) -> list[int]:
        """0 for a length that is not fixed."""
        return [0 if re.search("upper_bound.*DW_OP|upper_bound *: <", dimension.text)
                else dimension.number("upper_bound", -1) + 1 for dimension in self.children]

    def size(self) -> int:
        bare = self.bare_type()
        if bare.tag == "array_type":
            return math.prod(bare.lengths()) * bare.target().size()
        return bare.number("byte_size")

    def is_open_ended(self) -> bool:
        """Whether this is an array with no fixed length, or a struct that ends in one."""
        bare = self.bare_type()
        if bare.tag == "structure_type" and bare.children:
            return bare.children[-1].is_open_ended()
        return bare.tag == "array_type" and not bare.size()

    def member_at(self, offset: int, size: int) -> Entry | None:
        """The member of this struct that holds those bytes, unless they are all of the struct."""
        is_split = self.tag == "structure_type" and (offset, size) != (0, self.size())
        for member in self.children if is_split else ():
            inside = offset - member.number("data_member_location")
            # A name such as __handle is the C library's own business.
            if (inside >= 0 and (inside < member.size() or member.is_open_ended())
                    and not member.get("name").startswith("__")):
                return member
        return None


VOID = Entry("void", "", {})


def read_unit(text: str) -> dict[str, Entry]:
    unit: dict[str, Entry] = {}
    parents: list[Entry] = []
    for depth, offset, tag, attributes in ENTRY.findall(text):
        entry = unit["0x" + offset] = Entry(tag, attributes, unit)
        del parents[int(depth):]
        if parents:
            parents[-1].children.append(entry)
        parents.append(entry)
    return unit


class Part(NamedTuple):
    """Some bytes of a variable."""
    name: str  # as C would write it, such as `fork[2].lock`
    type: Entry | None = None  # None if the bytes are not one whole thing of a known type

    def inside(self, offset: int, size: int) -> Part:
        """The `size` bytes that are `offset` into this part."""
        bare = self.type.bare_type() if self.type else None
        if bare and bare.tag == "array_type" and math.prod(bare.lengths()[1:]):
            stride, name = math.prod(bare.lengths()[1:]) * bare.target().size(), self.name
            for length in [*bare.lengths()[1:], 1] if stride else ():
                index, offset = divmod(offset, stride)
                name, stride = f"{name}[{index}]", stride // length
            return Part(name, bare.target()).inside(offset, size)
        member = bare.member_at(offset, size) if bare else None
        if member:
            name = f"{self.name}.{member.get('name')}".rstrip(".")
            return Part(name, member).inside(offset - member.number("data_member_location"), size)
        return Part(f"{self.name}+{offset}") if offset else self

    def bare(self) -> Entry:
        return self.type.bare_type() if self.type else VOID

    def show(self, data: bytes) -> str:
        """Its value, if it holds these bytes. Without a type it is taken for a whole number.
        Returns "" if they are only a piece of it."""
        bare = self.bare()
        if bare.size() not in (0, len(data)):
            return ""
        is_signed = bare.tag != "pointer_type" and bare.get("encoding") not in UNSIGNED
        number = int.from_bytes(data, "little", signed=is_signed)
        if bare.get("encoding") == FLOAT and len(data) in (4, 8):
            layout, digits = ("<f", 7) if len(data) == 4 else ("<d", 15)
            return f"{struct.unpack(layout, data)[0]:.{digits}g}"
        if bare.tag == "pointer_type":
            return f"{number:#x}" if number else "NULL"
        return next((each.get("name") for each in bare.children
                     if each.tag == "enumerator" and each.number("const_value") == number),
                    str(number))

    def stride(self) -> int:
        """The size of what this points to; 0 if it is no pointer, or does not say."""
        return self.bare().target().size() if self.bare().tag == "pointer_type" else 0

    def through(self, offset: int, size: int, room: int) -> Part | None:
        """As `inside`, in what this points to. There are `room` bytes there; 0 if unknown."""
        stride = self.stride()
        if not self.type or not stride:
            return None
        bare = self.type.bare_type()
        is_open = bare.target().is_open_ended()
        index, offset = (0, offset) if is_open else divmod(offset, stride)
        rest = Part("", bare.target()).inside(offset, size)
        if index or (room >= 2 * stride and not is_open) or rest.name.startswith(("[", "+")):
            name = f"{self.name}[{index}]{rest.name}"
        elif rest.name:
            name = f"{self.name}->{rest.name[1:]}"
        else:
            owner, space, pointer = self.name.rpartition(" ")
            name = f"{owner}{space}*{pointer}"
        return Part(name, rest.type if rest.type and rest.type.size() >= size else None)


class Local(NamedTuple):
    entry: Entry
    offset: int  # from the frame pointer
    is_indirect: bool  # an array of variable length: only its address is there


def locals_of(scope: Entry) -> Iterator[Local]:
    """Each variable in a function or a block."""
    for entry in scope.children:
        place = LOCAL.search(entry.text)
        if place and entry.get("name"):
            yield Local(entry, int(place[2]) + CALL_FRAME * (place[1] == "fbreg"), bool(place[3]))
        yield from locals_of(entry)


class DebugInfo:
    """Reads a source file's worth of the dump when it is first needed."""

    def __init__(self, dump: str) -> None:
        self.dump = dump
        self.units: dict[int, dict[str, Entry]] = {}
        self.globals = {int(found[1], 16): found for found in GLOBAL.finditer(dump)}
        self.functions = list(FUNCTION.finditer(dump))

    def entry_around(self, found: re.Match[str]) -> Entry:
        start = self.dump.rfind(UNIT, 0, found.start())
        if start not in self.units:
            end = self.dump.find(UNIT, found.end())
            self.units[start] = read_unit(self.dump[start:end if end >= 0 else None])
        heading = self.dump.rfind("\n <", 0, self.dump.rfind(": Abbrev Number", 0, found.start()))
        entry = ENTRY.match(self.dump, heading + 1)
        return self.units[start].get("0x" + entry[2], VOID) if entry else VOID

    def global_at(self, address: int) -> Entry | None:
        return self.entry_around(self.globals[address]) if address in self.globals else None

    def locals_at(self, pc: int) -> list[Local]:
        """Those of the function around `pc`."""
        return [local for found in self.functions if 0 <= pc - int(found[1], 0) < int(found[2], 0)
                for local in locals_of(self.entry_around(found))]
