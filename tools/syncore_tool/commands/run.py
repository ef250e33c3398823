"""Runs one program, on virtual time: a run repeats exactly, and sleeping costs nothing.

examples:
  syncore run philosophers --cpus 4
  syncore run bank.c account.c -DTELLERS=3 --seed 7 -- 100
  syncore run lab7.c --kernel
  syncore run producer_consumer --html run.html
"""
from __future__ import annotations

import argparse
import sys

from .. import options as shared
from ..build.flavours import FLAVOURS
from ..errors import FAILED, PASSED
from ..machine.console import Console, standard_input
from ..machine.files import add_file_options, chosen_inputs, input_could_lose_to_a_timer, saving
from ..machine.pacing import PacedConsole
from ..machine.plan import Job
from ..machine.qemu import Hardware
from ..machine.session import Session
from ..trace.about import About
from ..trace.tracer import add_trace_options, run_traced, wants_trace

DEFAULT_WALL_SECONDS = 60
GRACE_SECONDS = 2  # lets the kernel's limit come first, since its report says more


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_program_options(parser)
    shared.add_cpus_option(parser)
    parser.add_argument("--seed", type=shared.whole_number(0, 2**31 - 1), metavar="N",
                        help="vary the lengths of time slices, from this seed")
    parser.add_argument("--seconds", type=shared.seconds, metavar="N",
                        help="fail after N seconds on the guest's clock, or a little more on the "
                             f"host's (default: {DEFAULT_WALL_SECONDS} on the host's)")
    parser.add_argument("--real-time", action="store_true",
                        help="use the host's clock, and run the CPUs truly in parallel")
    parser.add_argument("--flavour", choices=FLAVOURS, default="plain",
                        help="which build to run it on (default plain; a trace needs debug)")
    add_file_options(parser, saving=True)
    add_trace_options(parser)


def main(options: argparse.Namespace) -> int:
    program = shared.chosen_program(options)
    flavour = "debug" if wants_trace(options) and options.flavour == "plain" else options.flavour
    image = shared.build_for(program, options, flavour)
    limit = options.seconds
    job = Job(program.name, options.rest, options.kernel,
              keys={"seed": options.seed, "limit_ms": limit and round(limit * 1000)},
              wall_seconds=limit + GRACE_SECONDS if limit else DEFAULT_WALL_SECONDS)
    hardware = Hardware(options.cpus)
    if options.real_time:
        hardware = hardware._replace(shift=None, words=["tty-out"] if sys.stdout.isatty() else [])
    console = PacedConsole() if sys.stdout.isatty() and not options.real_time else Console()
    image = chosen_inputs(options, image, job, input_could_lose_to_a_timer(image)).add_to(image)
    session = Session(image, hardware, console, standard_input())
    outcome = run_traced(session, saving(session, job, options.save), options,
                         About(program, options.program[0]))
    return PASSED if outcome.passed else FAILED
