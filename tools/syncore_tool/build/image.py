"""Writes a disk that a PC can boot. boot/places.h and boot/loader.h describe the format."""
from __future__ import annotations

import struct
from pathlib import Path
from typing import NamedTuple, Sequence

from ..errors import ToolError
from .builder import KERNEL, Build, Image
from .programs import USER_FOLDERS, Program, bundled_programs
from .steps import OUTPUT, Step

MAGIC = b"syncore"
VERSION = 1
SECTOR = 512
DIRECTORY_START = 16 * SECTOR
FILES_MAX = 252
COMMAND_LINE_SIZE, NAME_SIZE = 240, 56
HEADER = struct.Struct(f"<8sII{COMMAND_LINE_SIZE}s")
ENTRY = struct.Struct(f"<II{NAME_SIZE}s")


class Parts(NamedTuple):
    """What goes on a disk."""
    image: Image  # the same kernel and programs, with their symbols
    loader: Path  # the boot sector and the loader
    files: list[tuple[str, Path]]  # the kernel and then the modules, without symbols


def plan_copy(build: Build, source: Path, suffix: str, *options: str) -> Path:
    command = [build.toolchain.tool("objcopy"), *options, str(source), OUTPUT]
    return Path(build.add(Step(str(source.with_suffix(suffix)), [command], [str(source)])))


def build_parts(build: Build, others: Sequence[Program] = ()) -> Parts:
    """Builds the loader, the kernel, the programs under user/, and `others`."""
    image = build.plan_image([*bundled_programs(build.root, USER_FOLDERS).values(), *others])
    objects = [build.plan_object(source, KERNEL) for source in build.sources("boot")]
    loader = build.plan_executable(f"{build.folder}/loader.elf", "boot/loader.ld", objects)
    parts = Parts(image, plan_copy(build, loader, ".bin", "-O", "binary"),
                  [(name, plan_copy(build, path, ".stripped", "--strip-all"))
                   for name, path in [("kernel", image.kernel), *image.modules.items()]])
    build.update()
    return parts


def c_string(text: str, size: int, what: str) -> bytes:
    data = text.encode()
    if len(data) >= size:
        raise ToolError(f"{what} is longer than {size - 1} bytes: {text}")
    return data


def disk_bytes(parts: Parts, words: Sequence[str] = ()) -> bytes:
    """The whole disk. `words` are the kernel's command line."""
    loader = parts.loader.read_bytes()
    if len(loader) > DIRECTORY_START:
        raise ToolError(f"the boot loader has {len(loader)} bytes, and only {DIRECTORY_START} fit")
    if len(parts.files) > FILES_MAX:
        raise ToolError(f"a disk holds at most {FILES_MAX - 1} programs")
    command_line = c_string(" ".join(["kernel", *words]), COMMAND_LINE_SIZE, "the command line")
    disk = bytearray(loader.ljust(DIRECTORY_START + HEADER.size + FILES_MAX * ENTRY.size, b"\0"))
    HEADER.pack_into(disk, DIRECTORY_START, MAGIC, VERSION, len(parts.files), command_line)
    for index, (name, path) in enumerate(parts.files):
        data = path.read_bytes()
        ENTRY.pack_into(disk, DIRECTORY_START + HEADER.size + index * ENTRY.size,
                        len(disk), len(data), c_string(name, NAME_SIZE, "a program's name"))
        disk += data + bytes(-len(data) % SECTOR)
    return bytes(disk)
