"""Runs every primitive at once on truly parallel CPUs, with time slices of random length and random
time-outs, interruptions and kills: for half the time as kernel threads, and for half as a user
program. First comes the control, a broken lock that the same harness must catch.

examples:
  syncore torture --seconds 600 --seed 7
  syncore torture --station rwlock-alternating
"""
from __future__ import annotations

import argparse
import math
import random

from .. import options as shared
from ..build.builder import Build
from ..build.programs import find_program
from ..errors import FAILED, PASSED
from ..machine.plan import Job
from ..machine.qemu import MAX_CPUS, Hardware
from ..machine.session import Session

CONTROL = "broken-lock"
CONTROL_SECONDS = 120  # at most; it is usually caught within one
GRACE_SECONDS = 90  # lets the program's own limit on a stuck thread come first
SEED_MAX = 999_999_999


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seconds", type=shared.whole_number(1, 10**6), default=60, metavar="N",
                        help="for how long (default 60)")
    parser.add_argument("--seed", type=shared.whole_number(1, SEED_MAX), metavar="N",
                        help="for the random choices (default: a new one)")
    parser.add_argument("--cpus", type=shared.whole_number(1, MAX_CPUS), default=4, metavar="N",
                        help="the number of CPUs (default 4)")
    parser.add_argument("--station", metavar="NAME", help="only this line of the table")
    shared.add_opt_option(parser)


def job(kernel: bool, seconds: int, seed: int, station: str | None) -> Job:
    limit = seconds + GRACE_SECONDS
    return Job("torture", [str(seconds), str(seed), *([station] if station else [])], kernel,
               {"seed": seed, "leaks": 1, "limit_ms": limit * 1000}, limit + GRACE_SECONDS)


def main(options: argparse.Namespace) -> int:
    program = find_program(["torture"])
    image = Build(opt=options.opt).image([program], [program])
    session = Session(image, Hardware(options.cpus, shift=None))
    seed = options.seed or random.randint(1, SEED_MAX)
    print(f"seed {seed}", flush=True)

    [control] = session.run([job(True, CONTROL_SECONDS, seed, CONTROL)])
    if f"{CONTROL} broke the rule" not in control.diagnostic:
        print(f"control: the broken lock was not caught\n{control.diagnostic}", end="")
        return FAILED
    print(f"control: the broken lock was caught after {control.seconds:.1f} s")

    half = math.ceil(options.seconds / 2)
    for kernel, side in ((True, "kernel threads"), (False, "a user program")):
        print(f"\n{half} s as {side}", flush=True)
        [outcome] = session.run([job(kernel, half, seed, options.station)])
        print(outcome.output.decode(errors="replace") + outcome.diagnostic, end="")
        if not outcome.passed:
            return FAILED
    return PASSED
