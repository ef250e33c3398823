"""Command-line options that several commands share."""
from __future__ import annotations

import argparse
from typing import Callable

from .build import gcc_flags
from .build.builder import Build, Image
from .build.programs import Program, find_program, started_by
from .machine.qemu import MAX_CPUS
from .machine.trial import try_new_compiler


def whole_number(low: int, high: int) -> Callable[[str], int]:
    def parse(word: str) -> int:
        if not (word.isascii() and word.isdigit() and low <= int(word) <= high):
            raise argparse.ArgumentTypeError(f"{word} is not a whole number from {low} to {high}")
        return int(word)
    return parse


def seconds(word: str) -> float:
    try:
        if 0.001 <= float(word) <= 1e6:
            return float(word)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{word} is not a number of seconds from 0.001 to 1000000")


def add_cpus_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--cpus", type=whole_number(1, MAX_CPUS), default=1, metavar="N",
                        help=f"the number of CPUs, 1 to {MAX_CPUS} (default 1)")


def add_opt_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--opt", metavar="LEVEL",
                        help="optimize the kernel and the library so: 0, g, 1, 2, 3 or s")


def add_disk_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--with", dest="others", action="append", default=[], metavar="PROG",
                        help="put this program on the disk too, for the shell to run")
    add_opt_option(parser)


def add_program_options(parser: argparse.ArgumentParser, required: bool = True) -> None:
    """PROG and what says how to build it. Read them back with `chosen_program` and `build_for`."""
    parser.add_argument("program", metavar="PROG", nargs="+" if required else "*",
                        help="a bundled program's name, C files or a folder of them, or what "
                             "`syncore cc` made")
    parser.add_argument("--kernel", action="store_true",
                        help="build it into the kernel and run it as kernel threads")
    parser.set_defaults(gcc_flags=[])
    parser.epilog = "gcc's flags work too: -D, -I, -Wall, -O2, -std=c99, -pthread and the like."
    parser.add_argument("--with", dest="others", action="append", default=[], metavar="PROG",
                        help="load this user program too, for PROG to exec")
    add_opt_option(parser)


def chosen_program(options: argparse.Namespace) -> Program:
    return find_program(options.program, gcc_flags.for_compiler(options.gcc_flags))


def typed_options(options: argparse.Namespace) -> list[str]:
    """The words that make another command build the program in the same way."""
    return [*(["--kernel"] if options.kernel else []),
            *(flag for flag in options.gcc_flags if gcc_flags.for_compiler([flag])),
            *(f"--with={other}" for other in options.others),
            *([f"--opt={options.opt}"] if options.opt else [])]


def build_for(program: Program, options: argparse.Namespace, flavour: str) -> Image:
    build = Build(flavour, opt=options.opt)
    try_new_compiler(build)
    others = [find_program([word]) for word in (*options.others, *started_by(program))]
    return build.image(others, [program]) if options.kernel else build.image([*others, program])
