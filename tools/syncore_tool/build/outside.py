"""Prepares files for the compiler that were written, or saved, by other people."""
from __future__ import annotations

import os
import re
import sys
from pathlib import Path

from ..paths import digest, short
from ..sources import GUESSED_ENCODINGS, LITERAL, decode, encoding_of, without_comments
from . import allowances, gcc_flags, wrappers
from .programs import Program

INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*(["<])([^">\n]+)', re.M)
SYSTEM_FOLDERS = ("sys/", "linux/", "bits/", "asm/")
NEARBY = (".", "include", "../include")  # a header there is the program's own, and needs -I
FUNCTION = re.compile(r"\b(\w+)\s*\(")
VOID_MAIN = re.compile(r"\bvoid\s+main\s*\(")


class OutsideFiles:
    """A program's sources and the local headers that they include. If gcc could not read any of
    them as it is, it gets clean copies of them all, at the same paths under `folder`; reports and
    debugging information still name the originals."""

    def __init__(self, program: Program, folder: str, announce: bool = True,
                 copies: bool = True) -> None:
        self.folder, self.announce = folder, announce
        self.includes = list(dict.fromkeys(gcc_flags.values(program.every_flag(), "-I")))
        self.renames_main = any(flag.startswith("-Dmain=") for flag in program.flags)
        self.system_headers: set[str] = set()
        self.texts: dict[Path, str] = {}
        self.clean = True
        forced = filter(os.path.isabs, gcc_flags.values(program.every_flag(), "-include"))
        for path in (*program.sources, *map(Path, forced)):
            self.read(path)
        self.all_code = "\n".join(map(self.code, self.texts))
        self.wrappers = wrappers.wrappers_in(self.all_code)
        self.prefix = "" if self.clean else folder
        if copies and not self.clean:
            for path, text in self.texts.items():
                save(Path(self.source(path)), text.encode())

    def read(self, path: Path) -> None:
        if path in self.texts:
            return
        data = path.read_bytes()
        text = self.texts[path] = decode(data)
        self.clean &= text.encode() == data
        code = without_comments(text)
        if self.announce:
            warn_of_guess(path, code, encoding_of(data))
        for quote, name in INCLUDE.findall(code):
            folders = [str(path.parent)] * (quote == '"') + self.includes
            places = (os.path.normpath(os.path.join(folder, name)) for folder in folders)
            header = next(filter(os.path.isfile, places), None)
            if header:
                self.read(Path(header))
            elif (quote == "<" or name.startswith(SYSTEM_FOLDERS)) and not any(
                    os.path.isfile(path.parent / near / name) for near in NEARBY):
                self.system_headers.add(name)

    def source(self, path: Path) -> str:
        """The file to give to gcc."""
        return self.prefix + str(path)

    def flags(self, path: Path) -> list[str]:
        """To go before all others."""
        here = os.path.join(os.getcwd(), "")
        flags = [f"-fmacro-prefix-map={self.prefix}=", f"-fdebug-prefix-map={self.prefix}=",
                 "-iquote", str(path.parent)] if self.prefix else []
        flags += [f"-I{self.prefix}{folder}" for folder in self.includes if self.prefix]
        return flags + [f"-fmacro-prefix-map={self.prefix}{here}=", "-xc"]  # .C is not C++ here

    def allowances(self, path: Path) -> list[str]:
        """For a user program, to go after all others."""
        stand_ins = allowances.stand_ins(self.system_headers, self.all_code)
        folder = f"{self.folder}/stand-ins/{digest(*stand_ins)}"
        for name, text in stand_ins.items():
            save(Path(folder, name), text)
        return [*(["-idirafter", folder] if stand_ins else []),
                *(["-fgnu89-inline"] if allowances.bare_inlines(self.all_code) else []),
                *allowances.gettid_flags(self.all_code),
                *allowances.built_in_flags(self.code(path), self.all_code)]

    def symbol_changes(self, path: Path) -> list[str]:
        """For objcopy. Every file that includes an inline function now has its code."""
        return [*(f"--weaken-symbol={name}" for name in allowances.bare_inlines(self.all_code)),
                *wrappers.section_changes(self.wrappers),
                *(["--redefine-sym=main=void_main"] if self.has_void_main(path) else [])]

    def has_void_main(self, path: Path) -> bool:
        return not self.renames_main and bool(VOID_MAIN.search(self.code(path)))

    def starts_at_check_sync(self) -> bool:
        """Whether it is written for ucore's lab 7, where the kernel has the main function."""
        functions = FUNCTION.findall(self.all_code)
        return "check_sync" in functions and "main" not in functions

    def code(self, path: Path) -> str:
        return re.sub(LITERAL, "", without_comments(self.texts[path]))


def clean_copy(path: Path, copy: Path) -> bool:
    """Returns whether `path` needs a copy that gcc can read; if so, it is now at `copy`."""
    data = path.read_bytes()
    if data.isascii() and b"\0" not in data and b"\x1a" not in data:
        return False
    text = decode(data)
    if text.encode() == data:
        return False
    warn_of_guess(path, without_comments(text), encoding_of(data))
    save(copy, text.encode())
    return True


def warn_of_guess(path: Path, code: str, encoding: str) -> None:
    """In a comment a wrong guess does no harm."""
    found = re.search(r"[^\0-\x7f]", code) if encoding in GUESSED_ENCODINGS else None
    if found:
        line = code.count("\n", 0, found.start()) + 1
        print(f"{short(path)}:{line}: note: this file is not UTF-8 and was read as {encoding}, "
              f"which gives '{found[0]}' here; if that is wrong, save it as UTF-8", file=sys.stderr)


def save(path: Path, data: bytes) -> None:
    """Leaves an equal file alone, so that it is not compiled again."""
    if not path.is_file() or path.read_bytes() != data:
        import tempfile
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
            file.write(data)
        os.replace(file.name, path)
