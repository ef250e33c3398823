"""Packs a student's files, and reads what was handed in. Nothing is ever unpacked onto the disk."""
from __future__ import annotations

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
from typing import Iterator, NamedTuple

from ..errors import ToolError
from ..paths import ROOT
from ..sources import decode
from . import format1
from .labs import HANDOUT_RECORD, Lab, read_record, write_record

RECORD = "submission.json"
ANSWERS = "answers.md"
SIZE_LIMIT = 1 << 20  # of an archive, of what it holds, and of the files taken from a folder
ARCHIVES = (".zip", ".tar.gz", ".tgz", ".tar")
DAMAGE = (zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError, EOFError, OSError,
          RuntimeError, ValueError)

# Matched in comments and strings too, so that no way of hiding a directive can get one past.
GAP = r"(?:[ \t\f\v\0]|/\*(?:[^*]|\*(?!/))*\*/)*"
READS_A_FILE = re.compile(rf"(?:(?:#|%:){GAP}(?:include|import|embed)|\.incbin|\.include\b).*")
PLAIN_INCLUDE = re.compile(r'# *include *(?:<(?:\w+/)*\w+\.h>|"(?:\w+/)*\w+\.h")')


class Member(NamedTuple):
    name: str
    is_link: bool
    data: bytes


class Submission(NamedTuple):
    format: int
    files: dict[str, bytes]  # the lab's own among those handed in, as clean UTF-8


def too_large() -> ToolError:
    return ToolError(f"it is larger than {SIZE_LIMIT >> 20} MB, packed or unpacked")


def screen(name: str, text: str) -> None:
    """The file is compiled on the instructor's machine, and should read nothing there."""
    for found in READS_A_FILE.finditer(re.sub(r"\\[ \t\f\v\0]*\n", "", text)):
        if not PLAIN_INCLUDE.match(found[0]) or READS_A_FILE.search(found[0], 2):
            raise ToolError(f"{name} may include only headers, by plain names: {found[0][:80]}")


def zip_members(data: bytes) -> Iterator[Member]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for entry in archive.infolist():
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ToolError("it is compressed in an unusual way; use `make handin`")
            with archive.open(entry) as file:
                yield Member(entry.filename, stat.S_ISLNK(entry.external_attr >> 16),
                             file.read(SIZE_LIMIT + 1))


def tar_members(data: bytes) -> Iterator[Member]:
    if data.startswith(b"\x1f\x8b"):
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(SIZE_LIMIT + 1)
        if len(data) > SIZE_LIMIT:
            raise too_large()
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        for entry in archive:
            file = archive.extractfile(entry) if entry.isfile() else None
            yield Member(entry.name, not (entry.isfile() or entry.isdir()),
                         file.read(SIZE_LIMIT + 1) if file else b"")


def read_limited(path: Path) -> bytes:
    with open(path, "rb") as file:
        data = file.read(SIZE_LIMIT + 1)
    if len(data) > SIZE_LIMIT:
        raise too_large()
    return data


def read_archive(path: Path) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    data, size = read_limited(path), 0
    try:
        for member in (zip_members if data.startswith(b"PK") else tar_members)(data):
            name = member.name.replace("\\", "/")
            if member.is_link or re.match("/|[A-Za-z]:", name) or ".." in name.split("/"):
                raise ToolError(f"{name[:80]} is a link, or leads out of the archive's folder")
            size += len(member.data)
            if size > SIZE_LIMIT:
                raise too_large()
            files[posixpath.normpath(name)] = member.data
    except DAMAGE as error:
        raise ToolError(f"it is not a readable zip or tar archive ({error})") from None
    return files


def read_folder(folder: Path, lab: Lab) -> dict[str, bytes]:
    """A student's tree or an unpacked archive; or a folder with just one of those in it."""
    while not any((folder / record).exists() for record in (RECORD, HANDOUT_RECORD)):
        inside = [path for path in folder.iterdir() if not path.is_symlink()
                  and not path.name.startswith((".", "__MACOSX"))
                  and (path.is_dir() or path.is_file() and path.name.endswith(ARCHIVES))]
        if len(inside) != 1:
            return {}
        if inside[0].is_file():
            return read_archive(inside[0])
        folder = inside[0]
    files = {}
    for name in (RECORD, HANDOUT_RECORD, *dict.fromkeys(lab.files + format1.files_of(lab))):
        if (folder / name).is_file():
            if (folder / name).resolve() != folder.resolve() / name:
                raise ToolError(f"{name} is reached through a link")
            files[name] = read_limited(folder / name)
    if sum(map(len, files.values())) > SIZE_LIMIT:
        raise too_large()
    return files


def read_submission(path: Path, lab: Lab) -> Submission:
    """Raises ToolError to refuse."""
    if path.is_symlink() or not (path.is_dir() or path.is_file()):
        raise ToolError("it is a link, or neither a file nor a folder")
    files = read_folder(path, lab) if path.is_dir() else read_archive(path)
    records = [name for name in files if posixpath.basename(name) in (RECORD, HANDOUT_RECORD)]
    if not records:
        raise ToolError(f"it has no {RECORD}: hand in the archive that `make handin` writes")
    record = min(records, key=len)
    said = read_record(files[record], posixpath.basename(record))
    if said["lab"] != lab.number:
        raise ToolError(f"it is for lab {said['lab']}, not lab {lab.number}")
    places = {name: posixpath.join(posixpath.dirname(record), name)
              for name in (format1.files_of(lab) if said["format"] == 1 else lab.files)}
    texts = {name: decode(files[place]) for name, place in places.items() if place in files}
    for name, text in texts.items():
        screen(name, text)
    return Submission(said["format"], {name: text.encode() for name, text in texts.items()})


def pack(lab: Lab, output: Path) -> list[str]:
    """Returns the names of the files packed. What would be refused later is refused now."""
    names = [*lab.files, *([ANSWERS] if (ROOT / ANSWERS).exists() else [])]
    files = {name: (ROOT / name).read_bytes() for name in names}
    output.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in {RECORD: write_record(lab), **files}.items():
            archive.writestr(name, data)
    try:
        read_submission(output, lab)
    except ToolError as error:
        output.unlink()
        raise ToolError(f"this would be refused: {error}") from None
    return names
