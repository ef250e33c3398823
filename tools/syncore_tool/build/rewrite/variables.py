"""Where each function keeps its variables, from the debugging information that `gcc -dA` explains.
"""
from __future__ import annotations

import re
from typing import NamedTuple, Sequence

EXPLAINED = re.compile(r"\s*\.\w+\s+(\S+)\s*(?:[#/] (.*))?$")
ENTRY = re.compile(r"\(DIE \((\w+)\) DW_TAG_(\w+)\)")
BASES = {"DW_OP_fbreg": 8, "DW_OP_breg5": 0}  # from the frame pointer
FLOAT = 4  # an encoding
AGGREGATES = ("array_type", "structure_type", "union_type")


class Variable(NamedTuple):
    offset: int  # from the frame pointer
    size: int
    is_aggregate: bool
    is_parameter: bool

    @property
    def bytes(self) -> range:
        return range(self.offset, self.offset + self.size)


class Description(NamedTuple):
    """Of a function."""
    variables: list[Variable]
    result: tuple[str, ...]  # the registers that hold it


class Entry:
    def __init__(self, tag: str, parent: Entry | None) -> None:
        self.tag, self.parent = tag, parent
        self.attributes: dict[str, str] = {}
        self.operations: list[str] = []  # of its location, with their operands
        self.lengths: list[int] = []  # of an array's dimensions


def read_entries(lines: Sequence[str]) -> dict[int, Entry]:
    """Types and blocks lie in functions too, but only functions and arrays matter as parents."""
    entries: dict[int, Entry] = {}
    entry, array, function = Entry("", None), Entry("", None), None
    for found in filter(None, map(EXPLAINED.match, lines)):
        value, comment = found[1], found[2] or ""
        if begins := ENTRY.match(comment):
            entry = entries[int(begins[1], 16)] = Entry(begins[2], function)
            array = entry if entry.tag == "array_type" else array
        elif comment.startswith("end of children of DIE"):
            ended = entries[int(comment.split()[-1], 16)]
            function = ended.parent if ended.tag == "subprogram" else function
        elif comment.startswith("DW_AT_"):
            name = comment.split()[0].removeprefix("DW_AT_")
            entry.attributes[name] = value
            if name == "low_pc" and entry.tag == "subprogram":
                function = entry
            elif name == "upper_bound":
                array.lengths.append(int(value, 0) + 1)
        elif list(entry.attributes)[-1:] == ["location"]:
            entry.operations.append(comment.split()[0] if comment.startswith("DW_OP_") else value)
    return entries


def layout(entries: dict[int, Entry], entry: Entry) -> tuple[int, bool]:
    """The size of the entry's type, and whether that is an aggregate."""
    if "byte_size" in entry.attributes:
        return int(entry.attributes["byte_size"], 0), entry.tag in AGGREGATES
    if "type" not in entry.attributes:
        return 0, True
    size, is_aggregate = layout(entries, entries[int(entry.attributes["type"], 0)])
    for length in entry.lengths:
        size *= length
    return size, is_aggregate or entry.tag in AGGREGATES


def result_of(entries: dict[int, Entry], function: Entry) -> tuple[str, ...]:
    """A struct is returned by its address."""
    entry = function
    while "type" in entry.attributes and "byte_size" not in entry.attributes:
        entry = entries[int(entry.attributes["type"], 0)]
    if entry.tag == "base_type" and int(entry.attributes["encoding"], 0) == FLOAT:
        return ("%st",)
    return ("%eax", "%edx")[:(layout(entries, entry)[0] + 3) // 4]


def read_variables(lines: Sequence[str]) -> dict[str, Description]:
    """By the label at which each function begins. Of an array of variable length, the frame holds
    only a pointer."""
    end = next((at for at, line in enumerate(lines[1:], 1) if line.startswith("\t.section")), None)
    entries = read_entries(lines[:end])
    found = {entry.attributes["low_pc"]: Description([], result_of(entries, entry))
             for entry in entries.values() if entry.tag == "subprogram"
             and "low_pc" in entry.attributes}
    for entry in entries.values():
        if entry.parent and entry.operations and entry.operations[0] in BASES:
            base, offset, *more = entry.operations
            size, is_aggregate = (4, False) if "DW_OP_deref" in more else layout(entries, entry)
            found[entry.parent.attributes["low_pc"]].variables.append(Variable(
                BASES[base] + int(offset), size, is_aggregate, entry.tag == "formal_parameter"))
    return found
