"""Checks the explorer on generated programs: `make crosscheck COUNT=N SEED=N`.

A program on which there is a disagreement is saved in .build/crosscheck/. Give `explore` its name
as its argument.
"""
from __future__ import annotations

import argparse
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from syncore_tool.build.steps import cores
from syncore_tool.options import whole_number
from syncore_tool.paths import ROOT

from .comparison import Report, compare
from .generator import generate, generate_quiet
from .language import c_file
from .reductions import compare_reduced

BATCH = 25  # programs to a build and a boot
SCHEDULES = 5000
SAVED = ROOT / ".build" / "crosscheck"


def check(seeds: range) -> Report:
    with tempfile.TemporaryDirectory(prefix="syncore-") as folder:
        plain = compare([generate(seed) for seed in seeds], Path(folder), SCHEDULES)
        quiet = compare_reduced([generate_quiet(seed) for seed in seeds], Path(folder), SCHEDULES)
    return Report(plain.counts + quiet.counts, plain.disagreements + quiet.disagreements)


def main() -> int:
    parser = argparse.ArgumentParser(prog="crosscheck", description=__doc__)
    parser.add_argument("--count", type=whole_number(1, 10**7), default=2000)
    parser.add_argument("--seed", type=whole_number(0, 10**9), default=1, help="the first")
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.count)
    batches = [seeds[at:at + BATCH] for at in range(0, len(seeds), BATCH)]
    counts: Counter[str] = Counter()
    wrong = set()
    with ProcessPoolExecutor(cores()) as pool:
        for batch, report in zip(batches, pool.map(check, batches)):
            counts += report.counts
            for program, text in report.disagreements:
                wrong.add(program.name)
                SAVED.mkdir(parents=True, exist_ok=True)
                (SAVED / f"{program.name}.c").write_text(c_file([program]))
                print(text)
            print(f"up to seed {batch[-1]}: {len(wrong)} with a disagreement", flush=True)
    for what, count in sorted(counts.items()):
        print(f"{count:9,}  {what}")
    if wrong:
        print(f"The programs with a disagreement are in {SAVED}")
    return int(bool(wrong))


if __name__ == "__main__":
    sys.exit(main())
