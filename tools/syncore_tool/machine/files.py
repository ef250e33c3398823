"""What a program is given from the host, files and standard input, and the files that it leaves.

    inputs = chosen_inputs(options, image, job, with_standard_input=True)
    session = Session(inputs.add_to(image))

user/libs/posix/store/ is the other half: given.c reads what `Inputs.packed` makes, and store.h lays
out the nodes that `files_in` reads.
"""
from __future__ import annotations

import argparse
import contextlib
import mmap
import os
import re
import select
import struct
import sys
from pathlib import Path
from typing import Iterator, Mapping, NamedTuple, Sequence

from ..build.builder import Image
from ..errors import ToolError
from .memory import MemoryReader
from .plan import Job
from .session import Outcome, Session
from .symbols import start_tool

VERSION = 1
GIVEN_ANY, GIVEN_INPUT = 1, 2
HEADER = ENTRY = struct.Struct("<III")
BYTES_MAX = 16 << 20  # of all that is given, and of one file in the machine
FILES_MAX = 1000
PATIENCE_SECONDS = 3  # for the first byte of standard input

PAGE = 4096
STORE, STORE_SIZE = 0x74000000, 0x04000000
FIRST_NODE = STORE + 12
NODE = struct.Struct("<6I")
NODE_FILE = 1


class Inputs(NamedTuple):
    files: Mapping[str, bytes] = {}  # by the name under which the program finds each
    standard_input: bytes = b""

    def packed(self) -> bytes:
        """All of it, for the machine and for a token's fingerprint. Empty if there is nothing."""
        entries = [("", self.standard_input)] if self.standard_input else []
        entries += sorted(self.files.items())
        if not entries:
            return b""
        flags = GIVEN_ANY | (GIVEN_INPUT if self.standard_input else 0)
        table, body = bytearray(HEADER.pack(VERSION, flags, len(entries))), bytearray()
        start = HEADER.size + ENTRY.size * len(entries)
        for name, data in entries:
            word = os.fsencode(name) + b"\0"
            table += ENTRY.pack(start + len(body), start + len(body) + len(word), len(data))
            body += word + data
        return bytes(table + body)

    def add_to(self, image: Image) -> Image:
        return image._replace(files=self.packed())


def add_file_options(parser: argparse.ArgumentParser, saving: bool = False) -> None:
    group = parser.add_argument_group("files")
    group.add_argument("--file", dest="files", action="append", default=[], metavar="[NAME=]PATH",
                       help="let the program open a copy of this file, or of all in this folder "
                            "(a file named by one of its arguments needs no --file)")
    if saving:
        group.add_argument("--save", type=Path, metavar="DIR",
                           help="afterwards, write into DIR the files that the program wrote")


def chosen_inputs(options: argparse.Namespace, image: Image, job: Job,
                  with_standard_input: bool = False) -> Inputs:
    """Arguments and standard input count only if the program has a function that could read them.
    So a script's own input is left alone, and changes no token."""
    if job.kernel:
        if options.files:
            raise ToolError("a program that is built with --kernel has no files")
        return Inputs()
    paths = dict(pair for word in options.files for pair in files_for(word))
    named = [word for word in candidates(job.arguments) if os.path.isfile(word)]
    wants_input = with_standard_input and standard_input_is_piped()
    linked = functions_in(image) if named or wants_input else set()
    if "open" in linked:
        paths = {**{plain(word): word for word in named}, **paths}
    if len(paths) > FILES_MAX:
        raise ToolError(f"a program can be given at most {FILES_MAX} files, not {len(paths)}")
    files, room = {}, BYTES_MAX
    for name, path in paths.items():
        with open(path, "rb") as file:
            files[name] = within(file.read(room + 1), room, path)
        room -= len(files[name])
    reads = wants_input and not linked.isdisjoint(("read", "stream_get"))
    return Inputs(files, within(piped_input(room + 1), room, "standard input") if reads else b"")


def plain(name: str) -> str:
    """As the library spells it."""
    return re.sub(r"^(\./+)+", "", name)


def files_for(word: str) -> Iterator[tuple[str, str]]:
    """The name and the path of each file that a --file stands for."""
    name, _, path = (word, "", word) if os.path.exists(word) else word.partition("=")
    if os.path.isdir(path):
        for folder, _, leaves in os.walk(path):
            for found in filter(os.path.isfile, (os.path.join(folder, leaf) for leaf in leaves)):
                yield plain(os.path.join(name, os.path.relpath(found, path))), found
    elif not os.path.isfile(path):
        raise ToolError(f"--file: there is no file {path or word}")
    elif plain(name) in ("", ".") or name.endswith("/"):
        raise ToolError(f"--file {word}: '{name}' is not the name of a file")
    else:
        yield plain(name), path


def candidates(arguments: Sequence[str]) -> list[str]:
    """Each argument, and what follows the = in one like --input=data.txt."""
    return [*arguments, *(word.partition("=")[2] for word in arguments if "=" in word)]


def functions_in(image: Image) -> set[str]:
    listing = start_tool("nm", "-g", *map(str, image.modules.values())).communicate()[0]
    return set(re.findall(r" T (\w+)$", listing.decode(errors="replace"), re.M))


def within(data: bytes, room: int, source: str) -> bytes:
    if len(data) > room:
        raise ToolError(f"{source} is too large: a program's files and input are kept in memory, "
                        f"and may have {BYTES_MAX >> 20} MB in all")
    return data


def standard_input_is_piped() -> bool:
    return sys.stdin is not None and not sys.stdin.closed and not sys.stdin.isatty()


def input_could_lose_to_a_timer(image: Image) -> bool:
    """On virtual time an alarm rings as soon as all threads wait, before input that is sent as it
    is asked for could arrive. So input that is there already is better given at the start."""
    try:
        is_there = standard_input_is_piped() and select.select([sys.stdin], [], [], 0)[0]
    except OSError:
        return False
    return bool(is_there and image.modules) and "timer_settime" in functions_in(image)


def piped_input(limit: int) -> bytes:
    """A caller may have left us a pipe that it will never write to or close."""
    try:
        if select.select([sys.stdin], [], [], PATIENCE_SECONDS)[0]:
            return sys.stdin.buffer.read(limit)
    except OSError:
        return b""
    print(f"syncore: nothing came on standard input in {PATIENCE_SECONDS} s, so the program gets "
          "no input", file=sys.stderr)
    return b""


def saving(session: Session, job: Job, folder: Path | None) -> Job:
    """Has the session write the job's files into `folder`, if there is one. Returns the job to run.
    """
    if folder is None:
        return job
    if job.kernel:
        raise ToolError("a program that is built with --kernel has no files to save")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ToolError(f"--save: cannot make the folder {folder}: {error.strerror}") from None
    Saver(session, folder.resolve())
    return job._replace(keys={**job.keys, "save": 1})


class Saver(MemoryReader):
    def __init__(self, session: Session, folder: Path) -> None:
        super().__init__(session, "shared")
        self.folder = folder

    def finished(self, outcome: Outcome) -> None:
        super().finished(outcome)
        if not self.announced:
            return
        with open(self.memory(), "rb") as file, \
                mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as memory:
            refusals = [self.save(name, data)
                        for name, data in files_in(Store(memory, self.announced[0]["directory"]))]
        if any(refusals):
            raise ToolError("--save: " + "; ".join(filter(None, refusals)))

    def save(self, name: str, data: bytes) -> str:
        """Returns why not, or "". A name that starts with a slash goes inside the folder too."""
        target = Path(os.path.realpath(self.folder / name.lstrip("/")))
        if self.folder not in target.parents:
            return f"{name!r} was not saved, as it would lie outside {self.folder}"
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            with contextlib.suppress(FileNotFoundError):
                target.unlink()  # it may be a hard link to a file elsewhere
            target.write_bytes(data)
        except OSError as error:
            return f"{name!r} was not saved: {error.strerror}"
        return ""


class Store(NamedTuple):
    """The job's shared memory, through its page tables."""
    memory: mmap.mmap
    directory: int

    def entry(self, table: int, index: int) -> int:
        return int(struct.unpack_from("<I", self.memory, table + 4 * index)[0]) & -PAGE

    def page(self, address: int) -> bytes:
        table = self.entry(self.directory, address >> 22)
        frame = table and self.entry(table, address // PAGE % 1024)
        return self.memory[frame:frame + PAGE] if frame else bytes(PAGE)

    def read(self, address: int, size: int) -> bytes:
        if not STORE <= address <= STORE + STORE_SIZE - size:
            raise ToolError("--save: the program has written over the library's list of files")
        pages = b"".join(map(self.page, range(address & -PAGE, address + size, PAGE)))
        return pages[address % PAGE:][:size]

    def name(self, address: int) -> str:
        size = min(PAGE, STORE + STORE_SIZE - address)
        return os.fsdecode(self.read(address, size).partition(b"\0")[0])


def files_in(store: Store) -> Iterator[tuple[str, bytes]]:
    """Those that the program made or changed."""
    address, seen = int.from_bytes(store.read(FIRST_NODE, 4), "little"), set()
    while address and address not in seen:
        seen.add(address)
        address, kind, name, data, size, capacity = NODE.unpack(store.read(address, NODE.size))
        if kind == NODE_FILE and name and capacity and not store.name(name).startswith("/dev/"):
            yield store.name(name), store.read(data, size)
