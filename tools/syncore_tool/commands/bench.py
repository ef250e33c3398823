"""Measures what operations cost, in guest instructions, and how fast the explorer searches.

Instruction counts repeat exactly. The explorer is timed on the host's clock, so its figures need
an idle machine. labcodes-docs/performance.md explains each figure.

examples:
  syncore bench
  syncore bench --json --no-explore
"""
from __future__ import annotations

import argparse
import json
import sys

from .. import options as shared
from ..bench.costs import BenchmarkFailed, measure_costs
from ..bench.searching import measure_explorer
from ..bench.tables import describe
from ..errors import FAILED, PASSED

DEFAULT_SECONDS = 2.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object instead")
    parser.add_argument("--no-explore", action="store_true", help="leave out the explorer")
    parser.add_argument("--seconds", type=shared.seconds, default=DEFAULT_SECONDS, metavar="N",
                        help=f"time each search for N seconds (default {DEFAULT_SECONDS:g})")
    shared.add_opt_option(parser)


def main(options: argparse.Namespace) -> int:
    try:
        figures = measure_costs(options.opt)
        if not options.no_explore:
            figures["explorer"] = measure_explorer(options.opt, options.seconds)
    except BenchmarkFailed as failure:
        print(f"syncore: {failure}", file=sys.stderr)
        return FAILED
    print(json.dumps(figures) if options.json else describe(figures))
    return PASSED
