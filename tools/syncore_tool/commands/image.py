"""Writes a bootable disk image: the boot loader, the kernel, the shell and the demos.

examples:
  syncore image syncore.img --with homework.c
  qemu-system-i386 -drive file=syncore.img,format=raw -device isa-debug-exit,iobase=0xf4
"""
from __future__ import annotations

import argparse
from pathlib import Path

from ..build.builder import Build
from ..build.image import build_parts, disk_bytes
from ..build.programs import find_program
from ..errors import PASSED
from ..options import add_disk_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="the image to write")
    add_disk_options(parser)


def main(options: argparse.Namespace) -> int:
    parts = build_parts(Build(opt=options.opt), [find_program([word]) for word in options.others])
    size = options.file.write_bytes(disk_bytes(parts, ["tty-in", "tty-out"]))
    print(f"wrote {options.file}: {len(parts.image.modules)} programs, {size // 1024} KB")
    return PASSED
