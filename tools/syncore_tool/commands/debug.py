"""Runs a program under GDB, with the kernel's symbols and its own. Words after `--` go to GDB.
The program has not started yet: set breakpoints, then `continue`. `help syncore` lists the commands
for threads and primitives, and labcodes-docs/gdb.md has a tutorial.

examples:
  syncore debug philosophers
  syncore debug bank.c --args "3 100" --seed 7
  syncore debug lab7.c --kernel -- -batch -ex 'break cond_signal' -ex continue -ex bt
"""
from __future__ import annotations

import argparse
import shlex
from pathlib import Path

from .. import options as shared
from ..build.builder import KERNEL, USER, Build
from ..debugger.compile_commands import write_compile_commands
from ..debugger.launch import Debugging
from ..errors import ToolError
from ..machine.console import Console
from ..machine.files import add_file_options, chosen_inputs, saving
from ..machine.plan import Job
from ..machine.qemu import Hardware
from ..machine.session import Session


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_program_options(parser)
    shared.add_cpus_option(parser)
    parser.add_argument("--args", type=shlex.split, default=[], metavar='"WORDS"',
                        help="the program's arguments")
    parser.add_argument("--input", type=Path, metavar="FILE",
                        help="the program's input (default: none, as GDB has the keyboard)")
    parser.add_argument("--seed", type=shared.whole_number(0, 2**31 - 1), metavar="N",
                        help="vary the lengths of time slices, from this seed")
    parser.add_argument("--boot", action="store_true", help="begin at kernel_main")
    parser.add_argument("--wait", action="store_true",
                        help="wait for an outside debugger, and write compile_commands.json")
    add_file_options(parser, saving=True)


def main(options: argparse.Namespace) -> int:
    if options.wait and options.rest:
        raise ToolError("with --wait you start GDB yourself, so give its arguments to it then")
    text = options.input.read_bytes() if options.input else b""
    program = shared.chosen_program(options)
    image = shared.build_for(program, options, "debug")
    job = Job(program.name, options.args, options.kernel, {"seed": options.seed}, wall_seconds=None)
    image = chosen_inputs(options, image, job).add_to(image)
    session = Session(image, Hardware(options.cpus), Console())
    job = saving(session, job, options.save)
    if options.wait:
        write_compile_commands(Build("debug", opt=options.opt), program,
                               KERNEL if options.kernel else USER)
    with Debugging(session, job, text, options.boot) as debugging:
        return debugging.wait_for_gdb() if options.wait else debugging.run_gdb(options.rest)
