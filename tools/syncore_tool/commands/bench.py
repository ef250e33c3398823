"""Measures what operations cost, in guest instructions, and how fast the explorer searches.

Instruction counts repeat exactly. The explorer is timed on the host's clock, so its figures need
an idle machine. labcodes-docs/performance.md explains each figure.

examples:
  syncore bench
  syncore bench --json --no-explore
  syncore bench --proofs
"""
from __future__ import annotations

import argparse
import json
import sys

from .. import options as shared
from ..bench.costs import BenchmarkFailed, measure_costs
from ..bench.proofs import measure_proofs
from ..bench.searching import measure_explorer
from ..bench.tables import describe, describe_proofs
from ..errors import FAILED, PASSED

DEFAULT_SECONDS = 2.0
PROOF_SECONDS = 30.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object instead")
    part = parser.add_mutually_exclusive_group()
    part.add_argument("--no-explore", action="store_true", help="leave out the explorer")
    part.add_argument("--proofs", action="store_true",
                      help="instead, time whole searches beside other checkers', and on two cores")
    parser.add_argument("--seconds", type=shared.seconds, metavar="N",
                        help=f"time each search for N seconds (default {DEFAULT_SECONDS:g}); "
                             f"give up a proof after N (default {PROOF_SECONDS:g})")
    shared.add_opt_option(parser)


def main(options: argparse.Namespace) -> int:
    try:
        figures = (measure_proofs(options.opt, options.seconds or PROOF_SECONDS) if options.proofs
                   else measure_costs(options.opt))
        if not options.no_explore and not options.proofs:
            figures["explorer"] = measure_explorer(options.opt, options.seconds or DEFAULT_SECONDS)
    except BenchmarkFailed as failure:
        print(f"syncore: {failure}", file=sys.stderr)
        return FAILED
    lay_out = describe_proofs if options.proofs else describe
    print(json.dumps(figures) if options.json else lay_out(figures))
    return PASSED
