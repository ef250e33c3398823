"""Writes compile_commands.json, from which editors learn how each file is compiled."""
from __future__ import annotations

import json

from ..build.builder import KERNEL, USER, Build
from ..build.outside import save
from ..build.programs import Program, all_sources, bundled_programs


def write_compile_commands(build: Build, chosen: Program, side: str) -> None:
    """A file that is built for both sides gets the kernel's flags, unless it is `chosen`."""
    flags = {}
    for program in bundled_programs(build.root).values():
        flags.update(dict.fromkeys(all_sources(program), build.program_flags(program, USER)))
    for folders, library_side in ((["user/libs"], USER), (["kern", "libs"], KERNEL)):
        flags.update({build.root / name: build.flags(library_side) + ["-ffreestanding"]
                      for name in build.sources(*folders) if name.endswith(".c")})
    flags.update(dict.fromkeys(all_sources(chosen), build.program_flags(chosen, side)))
    entries = [{"directory": str(build.root), "file": str(path),
                "arguments": [build.toolchain.compiler, *words, "-c", str(path)]}
               for path, words in flags.items()]
    save(build.folder.parent / "compile_commands.json", json.dumps(entries, indent=1).encode())
