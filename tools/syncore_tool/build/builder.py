"""Builds kernels and programs.

    image = Build("debug").image(user=[find_program(["philosophers"])])

The methods named `plan_...` only note the steps that make a file, and return its path. `update`
then carries out those that are out of date. `image` does both.
"""
from __future__ import annotations

import functools
import os
import re
import shlex
from pathlib import Path
from typing import Iterator, NamedTuple, Sequence

from ..errors import ToolError
from ..host.link_time import has_link_time_optimizer
from ..host.requirements import find_toolchain
from ..paths import ROOT, build_folder, digest
from . import c_text, flavours, formats, gcc_flags, steps
from .complaints import explain_compile, explain_link
from .outside import OutsideFiles, clean_copy
from .programs import Program, all_sources
from .rewrite import instrument, modes
from .steps import CALL, DEPENDENCIES, OUTPUT, SCRATCH, Step

KERNEL, USER = "kernel", "user"
LIST_HEADERS = ["-MD", "-MT", "object", "-MF", DEPENDENCIES]


class Image(NamedTuple):
    """What a machine boots: ELF files, with their debugging information."""
    kernel: Path
    modules: dict[str, Path]  # user programs by name
    kernel_programs: tuple[str, ...] = ()  # the names of those in the kernel, in link order
    root: Path = ROOT
    files: bytes = b""  # for the programs to open, as machine/files.py packs them


class Build:
    """One flavour of one source tree. `opt` (such as "-Os") and `cflags` default to the
    environment's OPT and EXTRA_CFLAGS; each choice of them has its own subfolder of `folder`."""

    def __init__(self, flavour: str = "plain", root: Path = ROOT, folder: Path | None = None,
                 opt: str | None = None, cflags: Sequence[str] | None = None) -> None:
        self.flavour = flavour
        self.root = root.resolve()
        self.toolchain = find_toolchain()
        self.opt = optimization(opt or os.environ.get("OPT"))
        self.cflags = extra_cflags() if cflags is None else cflags
        name = "".join([flavour, *self.opt, "-" + digest(*self.cflags) if self.cflags else ""])
        self.folder = (folder or build_folder(self.root)).resolve() / name
        self.steps: dict[str, Step] = {}

    def image(self, user: Sequence[Program] = (), kernel: Sequence[Program] = ()) -> Image:
        """Builds a kernel with the programs `kernel` in it, and the user programs `user`."""
        image = self.plan_image(user, kernel)
        self.update()
        return image

    def update(self) -> None:
        planned, self.steps = list(self.steps.values()), {}
        steps.update(planned, self.root, self.folder)

    def add(self, step: Step) -> str:
        self.steps[step.output] = step
        return step.output

    def sources(self, *folders: str) -> list[str]:
        """The C and assembly files of this flavour under these folders."""
        found = [f"{folder}/{name}" for top in folders for folder, names in self.walk(top)
                 for name in names if name.endswith((".c", ".S")) and not name.startswith(".")]
        return [source for source in found if flavours.belongs(source, self.flavour)]

    def walk(self, top: str) -> list[tuple[str, list[str]]]:
        return sorted((os.path.relpath(folder, self.root), sorted(names))
                      for folder, _, names in os.walk(self.root / top))

    @functools.cached_property
    def header_flags(self) -> dict[str, list[str]]:
        shared = flavours.SHARED_HEADERS
        kernel = dict.fromkeys(shared + [folder for folder, _ in self.walk("kern")])
        user = ["user/libs/include", *shared, "user/libs", "user/libs/explore"]
        last = ["-iwithprefix", "include", "-idirafter", "tools/runtime",  # gcc's own, then ours
                "-idirafter", "tests/checks"]
        return {KERNEL: ["-DKERNEL", *("-I" + folder for folder in kernel), *last],
                USER: [*("-I" + folder for folder in user), *last]}

    def flags(self, side: str) -> list[str]:
        """What everything on this side is compiled with."""
        tuning = flavours.PLAIN_KERNEL if (self.flavour, side) == ("plain", KERNEL) else []
        return [*flavours.COMMON, flavours.DIALECT, *flavours.FLAVOURS[self.flavour], *tuning,
                *self.opt, *self.cflags, *self.header_flags[side]]

    def compile_step(self, source: str, output: str, flags: Sequence[str]) -> Step:
        gcc, mode = self.toolchain.tool("gcc"), ""
        if self.flavour == "explore":
            mode, flags = flavours.for_the_explorer(source, list(flags))
        command = [gcc, *flags, *LIST_HEADERS, "-c", source]
        if not mode:
            return Step(output, [[*command, "-o", OUTPUT]], [source, self.toolchain.compiler])
        commands = [[*command, "-S", "-o", SCRATCH], [CALL, instrument.__name__, mode, SCRATCH],
                    [gcc, "-m32", "-Wa,--noexecstack", "-c", "-xassembler", SCRATCH, "-o", OUTPUT]]
        return Step(output, commands, [source, self.toolchain.compiler, *instrument.OWN_FILES])

    def tree_step(self, source: str, output: str, flags: list[str]) -> Step:
        """Compiles a file of this tree, however a student's editor has saved it."""
        copies = f"{self.folder}/tree-text/"
        if not clean_copy(self.root / source, Path(copies + source)):
            return self.compile_step(source, output, flags)
        as_if_in_place = [f"-ffile-prefix-map={copies}=", "-iquote", os.path.dirname(source)]
        step = self.compile_step(copies + source, output, as_if_in_place + flags)
        return step._replace(inputs=[*step.inputs, source],
                             explain=lambda said: said.replace(copies, ""))

    def link_command(self, *words: str) -> list[str]:
        return [self.toolchain.tool("ld"), "-m", "elf_i386", "-z", "noexecstack", "--build-id=none",
                *words, "-o", OUTPUT]

    def joins_core(self) -> bool:
        """That takes some seconds after each edit, so not in a lab's handout."""
        return (self.flavour == "plain" and not (self.root / ".handout").exists()
                and has_link_time_optimizer(self.toolchain))

    def plan_object(self, source: str, side: str) -> str:
        """One file of the kernel or of the user library."""
        flags = self.flags(side) + flavours.SYSTEM + flavours.WARNINGS
        if self.flavour == "explore":
            flags += flavours.watched_as(flavours.system_mode(source))
        return self.add(self.tree_step(source, f"{self.folder}/{side}/{source}.o", flags))

    def plan_executable(self, output: str, script: str, objects: list[str],
                        ways: Sequence[Sequence[str]] = ((),)) -> Path:
        """Links once with each of `ways`, which are flags. The last link is the one kept."""
        commands = [self.link_command(*way, "-z", "max-page-size=4096", "-T", script, *objects)
                    for way in ways]
        return Path(self.add(Step(output, commands, [script, *objects], explain=explain_link)))

    def plan_core(self, sources: list[str]) -> str:
        """These files as one ordinary object, so that linking a kernel stays quick."""
        flags = self.flags(KERNEL) + flavours.SYSTEM + flavours.WARNINGS + flavours.LINK_TIME
        objects = [self.add(self.tree_step(source, f"{self.folder}/core/{source}.o", flags))
                   for source in sources]
        command = [self.toolchain.tool("gcc"), *flags, "-r", "-nostdlib",
                   "-flinker-output=nolto-rel", *objects, "-o", OUTPUT]
        return self.add(Step(f"{self.folder}/core.o", [command], objects, explain=explain_link))

    def plan_kernel(self, programs: Sequence[Program] = ()) -> Path:
        sources = self.sources("kern", "libs")
        core = [source for source in sources if source in flavours.CORE and self.joins_core()]
        objects = [self.plan_object(source, KERNEL) for source in sources if source not in core]
        objects += [self.plan_core(core)] if core else []
        joined = [self.plan_joined(program, KERNEL) for program in programs]
        folder = f"{self.folder}/kernels/{digest(*joined, *core)}" if joined else self.folder
        return self.plan_executable(f"{folder}/kernel.elf", "tools/ld/kernel.ld", objects + joined)

    def plan_library(self) -> str:
        output = f"{self.folder}/libuser.a"
        if output not in self.steps:
            objects = [self.plan_object(name, USER) for name in self.sources("user/libs", "libs")]
            self.add(Step(output, [[self.toolchain.tool("ar"), "qcs", OUTPUT, *objects]], objects))
        return output

    def program_folder(self, program: Program, side: str) -> str:
        identity = digest(*map(str, program.sources), *program.flags, str(program.outside),
                          *map(str, program.recorded))
        return f"{self.folder}/{side}-programs/{program.name}-{identity}"

    def homework_flags(self) -> list[str]:
        """The dialect is the compiler's own, and our headers are the system's."""
        return [re.sub("^-I", "-isystem", flag) for flag in self.flags(USER)
                if flag != flavours.DIALECT] + flavours.HOMEWORK

    def program_flags(self, program: Program, side: str, index: int = 0) -> list[str]:
        """For the source at `index`. The program's own -O counts only in the plain flavour: the
        others are for looking at what it does line by line."""
        own = [flag for flag in program.flags_of(index)
               if self.flavour == "plain" or not gcc_flags.OPTIMIZATION.fullmatch(flag)]
        own_headers = [flag for flag in own if flag.startswith("-I")]
        usual = self.homework_flags() if is_homework(program, side) else self.flags(side)
        flags = own_headers + usual + flavours.PROGRAM
        if not program.outside:
            flags += flavours.WARNINGS
        elif self.toolchain.version >= 14:
            flags.append("-fpermissive")
        if program.outside and side == KERNEL:
            flags += ["-idirafter", flavours.FORMAT1_HELPERS]
        if program.outside and (self.flavour, side) == ("plain", KERNEL):
            flags += ["-include", "kern/driver/stdio.h"]  # cprintf must be declared, for its `...`
        if self.flavour == "explore":
            flags += flavours.watched_as(
                modes.FOLLOWED if is_homework(program, side) else modes.PROGRAM)
        if program.outside or self.flavour == "explore":
            flags.append("-O0")
        return flags + [flag for flag in own if flag not in own_headers]

    def plan_program_objects(self, program: Program, side: str) -> list[str]:
        """Programs that compile a file in the same way share its object."""
        program = program._replace(sources=tuple(all_sources(program)))
        if program.outside:
            return self.plan_outside_objects(program, side)
        flags = self.program_flags(program, side)
        return [self.add(self.program_step(os.path.relpath(path, self.root), side, flags))
                for path in program.sources]

    def program_step(self, source: str, side: str, flags: list[str]) -> Step:
        output = f"{self.folder}/{side}-objects/{Path(source).stem}-{digest(source, *flags)}.o"
        make_step = self.compile_step if os.path.isabs(source) else self.tree_step
        return make_step(source, output, flags)

    def outside_flags(self, files: OutsideFiles, program: Program, side: str, index: int
                      ) -> list[str]:
        path = program.sources[index]
        return (files.flags(path) + self.program_flags(program, side, index)
                + (files.allowances(path) if side == USER else []))

    def homework_sources(self, program: Program) -> Iterator[tuple[str, list[str], str]]:
        """Each file to give to gcc, its flags, and the folder of clean copies if it is in one."""
        program = program._replace(sources=tuple(all_sources(program)))
        files = OutsideFiles(program, f"{self.folder}/text", announce=False)
        for index, path in enumerate(program.sources):
            yield files.source(path), self.outside_flags(files, program, USER, index), files.prefix

    def fitting_step(self, source: str, flags: list[str], formatters: list[str]) -> Step:
        """Preprocesses a file and mends its formats. The warnings are those of the original."""
        gcc = [self.toolchain.tool("gcc"),
               *(flag for flag in flags if not flag.startswith(flavours.WATCHED_AS))]
        commands = [[*gcc, "-S", source, "-o", SCRATCH],
                    [*gcc, "-w", *LIST_HEADERS, "-E", source, "-o", OUTPUT],
                    [CALL, formats.__name__, OUTPUT, *formatters]]
        inputs = [source, self.toolchain.compiler, formats.__file__, c_text.__file__]
        return Step(f"{self.folder}/fitted/{digest(source, *flags)}/{Path(source).stem}.i",
                    commands, inputs)

    def plan_outside_objects(self, program: Program, side: str) -> list[str]:
        files = OutsideFiles(program, f"{self.folder}/text")
        explain = functools.partial(explain_compile, copies=files.prefix,
                                    quiet=bool(program.recorded))
        objects = []
        for index, path in enumerate(program.sources):
            source, flags = files.source(path), self.outside_flags(files, program, side, index)
            if side == USER and formats.MENTIONS_64_BITS.search("".join(files.texts.values())):
                step = self.fitting_step(source, flags, formats.own_formatters(files.all_code))
                source = self.add(step._replace(lenient=True, explain=explain))
                flags = [*flags, "-w", "-xcpp-output"]
            step = self.program_step(source, side, flags)
            objects.append(self.add(step._replace(lenient=True, explain=explain)))
            changes = files.symbol_changes(path)
            if changes:
                step.commands.append([self.toolchain.tool("objcopy"), *changes, OUTPUT])
            if files.has_void_main(path):
                objects.append(self.plan_object("tools/runtime/void_main.c", side))
        if files.starts_at_check_sync():
            objects.append(self.plan_object("tools/runtime/check_sync_main.c", side))
        return objects

    def plan_joined(self, program: Program, side: str) -> str:
        """The program as one object, whose names can clash with nobody's."""
        objects = self.plan_program_objects(program, side)
        if side == KERNEL:
            inputs = ["tools/ld/program.ld", *objects,
                      self.plan_object(flavours.PROGRAM_ENTRY, KERNEL)]
            join = self.link_command("-r", "-d", "-T", *inputs)
            hide = ["--wildcard", "--localize-symbol=*"]
        else:
            inputs = objects
            join = self.link_command("-r", "-d", *flavours.KEEP_APART, *inputs)
            hide = ["--keep-global-symbol=main"]
        if flavours.WATCHED_AS + modes.FORMAT_1 in program.flags:
            calls = flavours.FORMAT_1_CALLS + flavours.FORMAT_1_USER_CALLS * (side == USER)
            hide += [f"--redefine-sym={name}=format1_{name}" for name in calls]
        commands = [join, [self.toolchain.tool("objcopy"), *hide, OUTPUT]]
        return self.add(Step(f"{self.program_folder(program, side)}/program.o", commands, inputs,
                             explain=explain_link))

    def plan_user_program(self, program: Program) -> Path:
        objects = [self.plan_joined(program, USER), self.plan_library()]
        output = f"{self.program_folder(program, USER)}/{program.name}.elf"
        return self.plan_executable(output, "tools/ld/user.ld", objects,
                                    flavours.IF_REACHED if program.outside else [[]])

    def plan_image(self, user: Sequence[Program] = (), kernel: Sequence[Program] = ()) -> Image:
        return Image(self.plan_kernel(kernel),
                     {program.name: self.plan_user_program(program) for program in user},
                     tuple(program.name for program in kernel), self.root)


def is_homework(program: Program, side: str) -> bool:
    return program.outside and side == USER


def extra_cflags() -> list[str]:
    try:
        return shlex.split(os.environ.get("EXTRA_CFLAGS", ""))
    except ValueError as error:
        raise ToolError(f"EXTRA_CFLAGS: {error}") from None


def optimization(level: str | None) -> list[str]:
    """Accepts -O2, O2 or 2."""
    if not level:
        return []
    bare = level.lstrip("-").removeprefix("O")
    if bare not in ("0", "1", "2", "3", "g", "s"):
        raise ToolError(f"{level} is not an optimization level: use -O0, -Og, -O1, -O2, -O3 or -Os")
    return ["-O" + bare]
