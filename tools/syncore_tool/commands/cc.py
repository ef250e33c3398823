"""Takes gcc's place in a Makefile. `run`, `explore`, `replay` and `debug` accept what it makes.

examples:
  make CC="syncore cc" && syncore explore ./bank -- 3
  syncore cc -Wall -O2 -c queue.c
  syncore cc -o bank main.c queue.o -lpthread && ./bank 3

It takes gcc's flags; labcodes-docs/building.md says what becomes of each.
"""
from __future__ import annotations

import argparse
import os
import re
import subprocess
from pathlib import Path
from typing import Sequence

from .. import VERSION
from ..build import gcc_flags, records
from ..build.builder import USER, Build
from ..build.outside import OutsideFiles
from ..build.programs import Program, program_of, source_files
from ..errors import PASSED, UNUSABLE, ToolError
from ..host.requirements import output_of
from ..paths import digest, short

# What to make. Every other flag is about how to compile.
GOAL = re.compile(r"-([cSEr]|shared|MM?D?|MP|M[FTQ].+)")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="*", help="C files, objects and archives")
    parser.add_argument("--version", action="version", version=f"syncore cc {VERSION}")
    parser.set_defaults(gcc_flags=[])


class Command:
    def __init__(self, flags: Sequence[str], files: Sequence[str]) -> None:
        self.flags = flags
        self.kept = gcc_flags.for_compiler(flag for flag in flags if not GOAL.fullmatch(flag))
        self.output = self.value("-o")
        self.sources = [file for file in files if file.lower().endswith(".c")]
        self.objects = [file for file in files if not file.lower().endswith((".c", ".h"))]
        self.build = Build()

    def has(self, *flags: str) -> bool:
        return any(flag in self.flags for flag in flags)

    def value(self, name: str) -> str:
        return "".join(gcc_flags.values(self.flags, name)[-1:])

    def program(self, source: str) -> Program:
        return Program("cc", tuple(source_files(source)), tuple(self.kept), outside=True)

    def texts(self, source: str) -> dict[str, str]:
        files = OutsideFiles(self.program(source), f"{self.build.folder}/text", announce=False)
        return {str(path): digest(text) for path, text in files.texts.items()}

    def compile(self, source: str) -> records.Unit:
        program = self.program(source)
        objects = self.build.plan_program_objects(program, USER)
        self.build.update()
        symbols = re.findall(r"^(\S+) ([A-Z])\b",
                             output_of(self.build.toolchain.tool("nm"), "-P", *objects), re.M)
        return records.Unit(str(program.sources[0]), self.kept, self.texts(source),
                            [name for name, kind in symbols if kind != "U"],
                            [name for name, kind in symbols if kind == "U"])

    def rule(self, source: str, target: str) -> str:
        """For make: the target depends on the source and its local headers."""
        targets = gcc_flags.values(self.flags, "-MT") + gcc_flags.values(self.flags, "-MQ")
        names = [re.sub(r"([ #])", r"\\\1", name).replace("$", "$$")
                 for name in (target, *map(os.path.relpath, self.texts(source)))]
        return (f"{' '.join(targets) or names[0]}: {' '.join(names[1:])}\n"
                + "".join(f"{header}:\n" for header in names[2:] if self.has("-MP")))

    def save_rules(self, sources: Sequence[str], target: Path) -> None:
        if self.has("-MD", "-MMD"):
            Path(self.value("-MF") or target.with_suffix(".d")).write_bytes(
                os.fsencode("".join(self.rule(source, str(target)) for source in sources)))

    def list_dependencies(self) -> None:
        rules = "".join(self.rule(source, Path(source).stem + ".o") for source in self.sources)
        if self.value("-MF") or self.output:
            Path(self.value("-MF") or self.output).write_bytes(os.fsencode(rules))
        else:
            print(rules, end="")

    def translate(self, source: str) -> int:
        """-E and -S are left to gcc."""
        output = self.output or ("" if self.has("-E") else Path(source).stem + ".s")
        return subprocess.run([self.build.toolchain.tool("gcc"), "-E" if self.has("-E") else "-S",
                               *self.build.program_flags(self.program(source), USER),
                               *(["-o", os.path.abspath(output)] if output else []),
                               os.path.abspath(source)], cwd=self.build.root).returncode

    def make_object(self, source: str) -> None:
        target = Path(self.output or Path(source).stem + ".o")
        records.write(target, [self.compile(source)], executable=False)
        self.save_rules([source], target)

    def libraries(self) -> list[str]:
        """The project's own. Any other stands for syncore's, which is always there."""
        folders = [folder for folder in gcc_flags.values(self.flags, "-L")
                   if not folder.startswith(("/usr/lib", "/usr/local/lib", "/lib"))]
        found = [next(filter(os.path.isfile, (f"{folder}/lib{name}{suffix}" for folder in folders
                                              for suffix in (".a", ".so"))), "")
                 for name in gcc_flags.values(self.flags, "-l")]
        return list(dict.fromkeys(filter(None, found)))

    def link(self) -> None:
        target = Path(self.output or "a.out")
        units = records.link([self.compile(source) for source in self.sources],
                             self.objects + self.libraries())
        if not units:
            raise ToolError("the program has no function main")
        executable = not self.has("-shared", "-r")
        if executable:
            self.build.plan_user_program(program_of(units, str(target)))
            self.build.update()
        records.write(target, units, executable)
        self.save_rules(self.sources, target)

    def check(self, files: Sequence[str]) -> None:
        if not self.sources and (not self.objects or self.has("-c", "-S", "-E", "-M", "-MM")):
            raise ToolError(f"{files[0]} is not a C file" if files else "name the files to compile")
        if self.output and len(self.sources) > 1 and self.has("-c", "-S", "-E"):
            raise ToolError("-o names one file, but there are several to compile")
        if os.path.exists(self.output) and any(os.path.samefile(self.output, file)
                                               for file in files):
            raise ToolError(f"-o would overwrite {short(self.output)}, which is an input")


def main(options: argparse.Namespace) -> int:
    command = Command(options.gcc_flags, options.files)
    command.check(options.files)
    if command.has("-M", "-MM"):
        command.list_dependencies()
    elif command.has("-E", "-S"):
        return UNUSABLE if any(map(command.translate, command.sources)) else PASSED
    elif command.has("-c"):
        for source in command.sources:
            command.make_object(source)
    else:
        command.link()
    return PASSED
