"""Lists what is in a file, a folder or an archive that a student handed in, however deeply they
are packed in one another. Nothing is ever unpacked onto the disk."""
from __future__ import annotations

import bz2
import functools
import gzip
import io
import lzma
import posixpath
import re
import stat
import tarfile
import zipfile
import zlib
from pathlib import Path
from typing import IO, Callable, Mapping, NamedTuple, cast

from ..errors import ToolError

SIZE_LIMIT = 1 << 20  # of a file that is used
KEPT_LIMIT = 64 << 20  # of all the files that might be
UNPACKED_LIMIT = 512 << 20  # of everything, which leaves room for a handout that has been built
COUNT_LIMIT = 100000
NESTING_LIMIT = 4
ARCHIVE = re.compile(r"\.(zip|tgz|tar|tar([-_ ]?\(?\d+\)?)?\.(gz|bz2|xz))$", re.I)
UNREADABLE_ARCHIVE = re.compile(r"\.(rar|7z)$", re.I)
WORTH_READING = re.compile(r"(\.[ch](\.txt)?|\.md|\.json|\.handout)$", re.I)
LITTER = re.compile(r"__MACOSX|__pycache__|Thumbs\.db|desktop\.ini|~\$.*|\.(?!handout$).+")
DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], object]] = {
    b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
DAMAGE = (zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError, EOFError, OSError,
          RuntimeError, ValueError)


class Entry(NamedTuple):
    name: str  # a path, in which an archive counts as a folder
    data: bytes = b""  # if it is WORTH_READING
    problem: str = ""  # why it cannot be used, should it be needed

    def read(self) -> bytes:
        if self.problem:
            raise ToolError(self.problem)
        return self.data


def is_litter(name: str) -> bool:
    return any(LITTER.fullmatch(part) for part in name.split("/"))


def link(name: str) -> Entry:
    return Entry(name, problem=f"{name} is reached through a link, or is not an ordinary file")


def member_name(name: str) -> str:
    name = name.replace("\\", "/")
    if re.match("/|[A-Za-z]:", name) or ".." in name.split("/"):
        raise ToolError(f"{name[:80]} leads out of the archive's folder")
    return posixpath.normpath(name)


def name_in_zip(member: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 without setting the flag that says so."""
    try:
        return member.filename.encode("cp437").decode()
    except UnicodeError:
        return member.filename


class Metered:
    """A stream that ends in an error if it goes on for too long."""

    def __init__(self, stream: IO[bytes], listing: Listing) -> None:
        self.stream = stream
        self.listing = listing

    def read(self, size: int) -> bytes:
        data = self.stream.read(size)
        self.listing.spend(len(data))
        return data


class Listing:
    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.unpacked = self.kept = 0

    def spend(self, size: int) -> None:
        self.unpacked += size
        if (self.unpacked > UNPACKED_LIMIT or self.kept > KEPT_LIMIT
                or len(self.entries) > COUNT_LIMIT):
            raise ToolError(f"unpacked, it has more than {UNPACKED_LIMIT >> 20} MB, "
                            f"{KEPT_LIMIT >> 20} MB of text or {COUNT_LIMIT} files")

    def add_path(self, name: str, path: Path) -> None:
        if path.is_symlink() or not (path.is_dir() or path.is_file()):
            self.entries.append(link(name or path.name))
        elif path.is_dir():
            for inner in sorted(path.iterdir()):
                if not is_litter(inner.name):
                    self.add_path(posixpath.join(name, inner.name), inner)
        else:
            self.add_file(name or path.name, lambda: open(path, "rb"), 0)

    def add_file(self, name: str, opened: Callable[[], IO[bytes]], depth: int) -> None:
        """A file of an unknown kind is tried as an archive, unless it came out of one."""
        self.spend(0)
        try:
            if WORTH_READING.search(name):
                with opened() as file:
                    self.add_text(name, file.read(SIZE_LIMIT + 1))
            elif UNREADABLE_ARCHIVE.search(name):
                self.entries.append(Entry(name, problem=f"{name} is neither a zip nor a tar"))
            elif depth < NESTING_LIMIT and (ARCHIVE.search(name) or depth == 0):
                with opened() as file:
                    self.add_archive(name, file if depth == 0 else self.in_memory(file), depth + 1)
            else:
                self.entries.append(Entry(name))
        except DAMAGE as error:
            expected = ARCHIVE.search(name) or WORTH_READING.search(name)
            self.entries.append(Entry(name, problem=f"{name} cannot be read ({error})"
                                      if expected else ""))

    def add_text(self, name: str, data: bytes) -> None:
        self.spend(len(data))
        if len(data) > SIZE_LIMIT:
            self.entries.append(Entry(name, problem=f"{name} is over {SIZE_LIMIT >> 20} MB"))
        else:
            self.kept += len(data)
            self.entries.append(Entry(name, data))

    def in_memory(self, file: IO[bytes]) -> IO[bytes]:
        copy = io.BytesIO()
        while piece := Metered(file, self).read(SIZE_LIMIT):
            copy.write(piece)
        copy.seek(0)
        return copy

    def add_archive(self, name: str, file: IO[bytes], depth: int) -> None:
        """Goes by what it holds, since a tar is often called .tar.gz, and the reverse."""
        start = file.read(8)
        file.seek(0)
        if start.startswith(b"PK"):
            if ARCHIVE.search(name) or "." not in posixpath.basename(name):  # and so not a .docx
                self.add_zip(name, file, depth)
            else:
                self.entries.append(Entry(name))
            return
        for magic, decompress in DECOMPRESSORS.items():
            if start.startswith(magic):
                file = cast("IO[bytes]", decompress(file))
        self.add_tar(name, cast("IO[bytes]", Metered(file, self)), depth)

    def add_zip(self, name: str, file: IO[bytes], depth: int) -> None:
        def opened(member: zipfile.ZipInfo) -> IO[bytes]:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("it is compressed in an unusual way; use `make handin`")
            return archive.open(member)

        with zipfile.ZipFile(file) as archive:
            for member in archive.infolist():
                inner = member_name(name_in_zip(member))
                if is_litter(inner) or member.is_dir():
                    continue
                if stat.S_ISLNK(member.external_attr >> 16):
                    self.entries.append(link(f"{name}/{inner}"))
                else:
                    self.add_file(f"{name}/{inner}", functools.partial(opened, member), depth)

    def add_tar(self, name: str, file: IO[bytes], depth: int) -> None:
        with tarfile.open(fileobj=file, mode="r|") as archive:
            for member in archive:
                inner = member_name(member.name)
                if is_litter(inner) or member.isdir():
                    continue
                if member.isfile():
                    self.add_file(f"{name}/{inner}",
                                  lambda: cast("IO[bytes]", archive.extractfile(member)), depth)
                else:
                    self.entries.append(link(f"{name}/{inner}"))


def list_entries(parts: Mapping[str, Path]) -> list[Entry]:
    """`parts` has each path under the name that the student gave it, or "" for its own."""
    listing = Listing()
    for name, path in parts.items():
        listing.add_path(name, path)
    return listing.entries
