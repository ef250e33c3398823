"""The files that `syncore cc` writes in place of objects and executables.

Each command builds a program in its own flavour, so such a file holds no code. Its last line is
JSON that lists C files, each with its flags. An executable starts with a script that runs it.
"""
from __future__ import annotations

import json
import os
import shlex
import sys
from pathlib import Path
from typing import Iterator, NamedTuple, Sequence

from ..errors import ToolError
from ..paths import ROOT, digest, short
from ..sources import read_source

VERSION = 1
MARK = b"# Made by syncore cc."
SHELL = b"#!/bin/sh\n"
ARCHIVE = b"!<arch>\n"
MEMBER_HEADER_SIZE = 60


class Unit(NamedTuple):
    """One compiled C file."""
    source: str  # absolute
    flags: list[str]
    texts: dict[str, str]  # a digest of the source, and of each local header, by path
    defines: list[str]
    needs: list[str]


def write(path: Path, units: Sequence[Unit], executable: bool) -> None:
    data = MARK + b"\n"
    if executable:
        command = f'exec {shlex.quote(str(ROOT / "tools/syncore"))} run "$0" -- "$@"\n'
        data = SHELL + data + os.fsencode(command)
    data += json.dumps({"version": VERSION, "units": [unit._asdict() for unit in units]}).encode()
    if path.is_file():
        path.unlink()  # so that it gets the right mode
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT, 0o777 if executable else 0o666)
    with open(descriptor, "wb") as file:
        file.write(data + b"\n")


def is_marked(data: bytes) -> bool:
    return data.removeprefix(SHELL).startswith(MARK)


def is_record(path: str) -> bool:
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return is_marked(file.read(len(SHELL + MARK)))


def parse(data: bytes, name: str) -> list[Unit]:
    again = 'Build it again: make clean; make CC="syncore cc"'
    if not is_marked(data):
        raise ToolError(f"{name} is not a C file, and was not made by `syncore cc`. {again}")
    try:
        record = json.loads(data.splitlines()[-1])
        if record["version"] > VERSION:
            raise ToolError(f"{name} was made by a later release of syncore. {again}")
        return [Unit(**unit) for unit in record["units"]]
    except (ValueError, KeyError, TypeError):
        raise ToolError(f"{name} is damaged. {again}") from None


def archive_members(data: bytes, name: str) -> Iterator[bytes]:
    """Reads both GNU's `ar` and BSD's, and leaves out their indexes."""
    data = data[len(ARCHIVE):]
    while data:
        header, data = data[:MEMBER_HEADER_SIZE], data[MEMBER_HEADER_SIZE:]
        try:
            title, size = header[:16].strip(), int(header[48:58])
            start = int(title[3:]) if title.startswith(b"#1/") else 0  # BSD: the name comes first
        except ValueError:
            raise ToolError(f"{name} is a damaged archive") from None
        if title not in (b"/", b"//") and b"__.SYMDEF" not in title + data[:start]:
            yield data[start:size]
        data = data[abs(size) + size % 2:]


def link(units: Sequence[Unit], paths: Sequence[str]) -> list[Unit]:
    """`units`, those of the objects among `paths`, and what they need from the archives there."""
    chosen, spare = list(units), []
    for path in paths:
        data = Path(path).read_bytes()
        if data.startswith(ARCHIVE):
            spare += [unit for member in archive_members(data, path)
                      for unit in parse(member, f"a member of {path}")]
        else:
            chosen += parse(data, path)
    while True:
        lacking = {"main", *(name for unit in chosen for name in unit.needs)}
        lacking -= {name for unit in chosen for name in unit.defines}
        useful = next((unit for unit in spare if lacking.intersection(unit.defines)), None)
        if not useful:
            return chosen
        chosen.append(useful)


def check_sources(units: Sequence[Unit], name: str) -> None:
    """A record leads to the sources, so they must still be there."""
    for path, old in dict(item for unit in units for item in unit.texts.items()).items():
        if not os.path.isfile(path):
            raise ToolError(f"{name} was made from {path}, which is no longer there. "
                            "Build it again, and keep its sources where they are.")
        if digest(read_source(path)) != old:
            print(f"note: {short(path)} has changed since {name} was made; the new text is used",
                  file=sys.stderr)
