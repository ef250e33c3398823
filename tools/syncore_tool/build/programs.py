"""Turns what the user typed into a program: a name, its source files and how to compile them."""
from __future__ import annotations

import os
import re
from pathlib import Path
from typing import NamedTuple, Sequence

from ..errors import ToolError
from ..paths import ROOT
from ..sources import read_source
from . import records

USER_FOLDERS = ("user", "user/demos", "user/classics", "user/examples")
MUSEUM = "tests/museum"
TEST_FOLDERS = (MUSEUM, "tests/programs", "tests/bench")
LIBRARY_FOLDERS = ("user/libs", "user/classics/common", f"{MUSEUM}/scenes")
BUILT_WITH = re.compile(r"^/\* Built with: (.+) \*/$", re.M)
STARTS = re.compile(r"^/\* Starts: (.+) \*/$", re.M)
OPTIONAL_PART = re.compile(r"\[(\w+)\]")


class Program(NamedTuple):
    name: str
    sources: tuple[Path, ...]  # absolute
    flags: tuple[str, ...] = ()  # for the compiler; they come last, and so win
    outside: bool = False  # not ours: compiled leniently, and by default at -O0
    recorded: tuple[tuple[str, ...], ...] = ()  # from `syncore cc`: the flags of each source

    def flags_of(self, index: int) -> tuple[str, ...]:
        return (*(self.recorded[index] if index < len(self.recorded) else ()), *self.flags)

    def every_flag(self) -> list[str]:
        return [flag for flags in (*self.recorded, self.flags) for flag in flags]


def bundled_programs(root: Path = ROOT, folders: Sequence[str] = USER_FOLDERS + TEST_FOLDERS
                     ) -> dict[str, Program]:
    """Each NAME.c in these folders is a program, and so is each folder of C files."""
    programs: dict[str, Program] = {}
    reserved = {root / folder for folder in (*USER_FOLDERS, *LIBRARY_FOLDERS)}
    for folder in folders:
        for path in sorted((root / folder).glob("*")):
            sources = [path] if path.suffix == ".c" else sorted(path.glob("*.c"))
            if sources and path not in reserved:
                programs.setdefault(path.stem, Program(path.stem, tuple(sources)))
    return programs


def all_sources(program: Program) -> list[Path]:
    """A line `/* Built with: PATH... */` in a C file adds those files to the program, and those in
    the folders among them, except main.c. The paths start from that file's folder."""
    sources = list(program.sources)
    for source in sources:
        for word in " ".join(BUILT_WITH.findall(read_source(source))).split():
            named = source_files(str(preferred_path(source.parent, word)))
            sources += [path for path in named if path.name != "main.c" and path not in sources]
    return sources


def started_by(program: Program) -> list[str]:
    """A line `/* Starts: NAME... */` names the bundled programs that this one execs."""
    return [name for source in program.sources
            for line in STARTS.findall(read_source(source)) for name in line.split()]


def preferred_path(folder: Path, word: str) -> Path:
    """`name[_fixed].c` means name_fixed.c if there is such a file, and otherwise name.c."""
    longer = folder / OPTIONAL_PART.sub(r"\1", word)
    return longer if longer.exists() else folder / OPTIONAL_PART.sub("", word)


def source_files(word: str) -> list[Path]:
    path = Path(os.path.abspath(word))
    if not path.exists():
        raise ToolError(f"{word}: no such file")
    sources = sorted(path.glob("*.c")) if path.is_dir() else [path]
    if not sources or path.is_file() and path.suffix.lower() != ".c":
        raise ToolError(f"{word} is not a C file or a folder of C files, and was not made by "
                        "`syncore cc`")
    return sources


def unknown_program(word: str, names: Sequence[str]) -> ToolError:
    import difflib
    close = difflib.get_close_matches(word, names)
    hint = f"Did you mean {' or '.join(close)}?" if close else "There are: " + " ".join(names)
    return ToolError(f"{word} is neither a C file nor a bundled program. {hint}")


def name_for(path: str) -> str:
    return "".join(letter if letter.isascii() and letter.isalnum() else "_"
                   for letter in Path(os.path.abspath(path)).stem)[:24]


def program_of(units: Sequence[records.Unit], path: str, flags: Sequence[str] = ()) -> Program:
    """The program that `syncore cc` makes of these, as the file `path`."""
    records.check_sources(units, path)
    return Program(name_for(path), tuple(Path(unit.source) for unit in units), tuple(flags),
                   outside=True, recorded=tuple(tuple(unit.flags) for unit in units))


def find_program(words: Sequence[str], flags: Sequence[str] = (), root: Path = ROOT) -> Program:
    """`words` is one bundled program's name; or paths of C files and of folders of them; or
    those of files that `syncore cc` made."""
    first = words[0]
    if all(map(records.is_record, words)):
        return program_of(records.link([], words), first, flags)
    for word in words[1:]:
        if not os.path.exists(word) and not word.lower().endswith((".c", ".h")):
            raise ToolError(f"{word}: no such file. The program's own arguments go after `--`.")
    if len(words) == 1 and os.sep not in first and not first.lower().endswith(".c"):
        bundled = bundled_programs(root)
        if first in bundled:
            return bundled[first]._replace(flags=tuple(flags))
        if not os.path.exists(first):
            raise unknown_program(first, sorted(bundled))
    sources = [path for word in words if not word.endswith(".h") for path in source_files(word)]
    if not sources:
        raise ToolError(f"{first} is a header: name the C file that includes it")
    return Program(name_for(first), tuple(dict.fromkeys(sources)), tuple(flags), outside=True)
