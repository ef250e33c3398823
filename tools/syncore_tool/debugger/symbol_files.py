"""The copy of a user program from which GDB reads symbols.

The user library has a stub named `cond_signal`, and one for every other system call. If GDB knew of
them, `break cond_signal` and `list cond_signal` would find the stub as well as the real thing. So
in GDB's copy the stubs have no source lines, and have names like `user_cond_signal`.
"""
from __future__ import annotations

import re
import subprocess
from pathlib import Path
from typing import Iterator

from ..host.requirements import find_toolchain
from ..host.toolchain import tool_environment

STUB_FILES = ("user/libs/calls.c", "user/libs/monitor.c")


def output_of(tool: str, *words: str) -> str:
    return subprocess.run([find_toolchain().tool(tool), *words], env=tool_environment(), check=True,
                          capture_output=True, text=True, errors="replace").stdout


def stub_units(elf: Path) -> Iterator[int]:
    """Where in .debug_info the description of each of STUB_FILES begins."""
    listing = output_of("readelf", "--debug-dump=info", "--dwarf-depth=1", str(elf))
    for offset, name in re.findall(r"<0><(\w+)>.*?DW_AT_name +:[^\n]* (\S+)\n", listing, re.S):
        if name in STUB_FILES:
            yield int(offset, 16)


def stub_names(elf: Path) -> list[str]:
    functions = re.findall(r"^\w+ T (\w+)\t(.*):\d+", output_of("nm", "-lg", str(elf)), re.M)
    return [name for name, path in functions
            if path.endswith((*STUB_FILES, ".def")) and not name.startswith("sys_")]


def hide_stubs(elf: Path, copy: Path) -> None:
    section = re.search(r"\.debug_info +\w+ +\w+ (\w+)", output_of("readelf", "-SW", str(elf)))
    assert section
    data = bytearray(elf.read_bytes())
    for offset in stub_units(elf):
        data[int(section[1], 16) + offset] = 0  # DWARF's mark for an empty unit
    copy.write_bytes(data)
    output_of("objcopy", "--remove-section=.debug_aranges",
              *(f"--redefine-sym={name}=user_{name}" for name in stub_names(elf)), str(copy))
