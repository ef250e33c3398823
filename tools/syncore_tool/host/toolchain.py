"""Finds a gcc and binutils that can make 32-bit x86 ELF files."""
from __future__ import annotations

import os
import shutil
import subprocess
from typing import NamedTuple

from ..errors import ToolError

OLDEST_GCC = 11
PREFIXES = ("i686-elf-", "i386-elf-", "i686-linux-gnu-", "", "x86_64-elf-", "x86_64-linux-gnu-")
PROGRAMS = ("gcc", "ld", "ar", "objcopy", "objdump", "nm", "addr2line", "readelf")
PROBE = """
#if defined __i386__ && defined __ELF__ && !defined __clang__
__GNUC__
#endif
"""


class Toolchain(NamedTuple):
    prefix: str
    version: int  # gcc's major version
    compiler: str  # gcc's path; every object depends on this file

    def tool(self, name: str) -> str:
        return self.prefix + name


def tool_environment() -> dict[str, str]:
    """Tools speak English, since we read what they say, and see none of the host's headers."""
    hidden = ("CPATH", "C_INCLUDE_PATH", "LANGUAGE")
    return {**{key: value for key, value in os.environ.items() if key not in hidden}, "LC_ALL": "C"}


def probe(prefix: str) -> Toolchain | None:
    compiler = shutil.which(prefix + "gcc")
    if not compiler or not all(shutil.which(prefix + name) for name in PROGRAMS):
        return None
    answer = subprocess.run([compiler, "-m32", "-nostdinc", "-E", "-P", "-xc", "-"], input=PROBE,
                            capture_output=True, text=True, errors="replace").stdout.strip()
    if not answer.isdigit() or int(answer) < OLDEST_GCC:
        return None
    return Toolchain(prefix, int(answer), os.path.abspath(compiler))


def search() -> Toolchain | None:
    """A cross toolchain if there is one, else the host's. TOOLPREFIX overrides the search."""
    chosen = os.environ.get("TOOLPREFIX")
    found = next(filter(None, map(probe, PREFIXES if chosen is None else [chosen])), None)
    if chosen and not found:  # installing the usual packages would not help
        raise ToolError(f"TOOLPREFIX is {chosen}, but there is no {chosen}gcc {OLDEST_GCC} or "
                        "later, with binutils, for 32-bit x86. Unset it to have one found.")
    return found
