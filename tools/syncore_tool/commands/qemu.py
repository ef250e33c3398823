"""Boots the disk image in this terminal, on real time: a tour of the demos, and then a shell.
To quit, type `exit`; or Ctrl-A and then x, which works even if the machine hangs.
Words after `--` go to QEMU.

examples:
  syncore qemu --cpus 4
  syncore qemu --with homework.c
  echo 'philosophers monitor 7' | syncore qemu
"""
from __future__ import annotations

import argparse
import subprocess

from ..build.builder import Build
from ..build.image import build_parts
from ..build.programs import find_program
from ..errors import ToolError
from ..host.requirements import QEMU, require_qemu
from ..machine.qemu import Hardware
from ..machine.terminal import boot_in_terminal
from ..options import add_cpus_option, add_disk_options

WINDOW_SYSTEMS = ("gtk", "sdl", "cocoa")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_cpus_option(parser)
    parser.add_argument("--window", action="store_true",
                        help="also show the VGA screen in a window, and take its keys")
    add_disk_options(parser)


def window_arguments() -> list[str]:
    offered = subprocess.run([QEMU, "-display", "help"], capture_output=True, text=True).stdout
    for name in WINDOW_SYSTEMS:
        if name in offered.split():
            return ["-display", name]
    raise ToolError("this QEMU cannot open a window; on Debian, install qemu-system-gui")


def main(options: argparse.Namespace) -> int:
    require_qemu()
    arguments = ["-vga", "std", *(window_arguments() if options.window else []), *options.rest]
    parts = build_parts(Build(opt=options.opt), [find_program([word]) for word in options.others])
    return boot_in_terminal(parts, Hardware(options.cpus, shift=None, qemu_arguments=arguments))
