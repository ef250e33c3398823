"""Changes kern/sync and the classics one line at a time, in a scratch folder, and runs the relevant
checks on each mutant. Fails unless the survivors are exactly those that
tests/mutants/survivors.txt explains.

examples:
  syncore mutants                      the standard set
  syncore mutants --all rwlock.c       every mutant with that in its name
  syncore mutants --sample 10 --seed 7
"""
from __future__ import annotations

import argparse
import contextlib
import time
from typing import Sequence

from ..build.steps import cores
from ..errors import FAILED, PASSED, ToolError
from ..mutation import score
from ..mutation.hunt import Hunt
from ..mutation.mutants import Mutant, all_mutants, is_standard, sample
from ..mutation.survivors import SURVIVORS_FILE, read_survivors
from ..options import whole_number
from ..paths import ROOT
from ..tree import project_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("patterns", metavar="PATTERN", nargs="*",
                        help="part of a mutant's name, such as its file, function or rule")
    parser.add_argument("--all", action="store_true",
                        help="choose from every mutant, and not only from the standard set")
    parser.add_argument("--sample", type=whole_number(1, 10 ** 6), metavar="N",
                        help="only N of them, picked by the seed")
    parser.add_argument("--seed", type=whole_number(0, 2 ** 32 - 1), default=1, metavar="N",
                        help="for --sample (default 1)")
    parser.add_argument("--jobs", type=whole_number(1, 256), default=cores(), metavar="N",
                        help="try N at a time (default: one for each core)")
    parser.add_argument("--list", action="store_true", help="name the mutants, and run none")


def choose(mutants: Sequence[Mutant], options: argparse.Namespace) -> list[Mutant]:
    chosen = [mutant for mutant in mutants if options.all or is_standard(mutant)]
    for pattern in options.patterns:
        if not any(pattern in mutant.name for mutant in chosen):
            raise ToolError(f"no mutant matches '{pattern}'; `mutants --list` shows the standard "
                            "set, and --all adds the others")
    chosen = [mutant for mutant in chosen
              if any(pattern in mutant.name for pattern in options.patterns or [""])]
    return sample(chosen, options.sample or len(chosen), options.seed)


def source_times() -> dict[str, int]:
    return {name: (ROOT / name).stat().st_mtime_ns for name in project_files()
            if name.endswith((".c", ".h", ".S", ".def", ".ld"))}


def main(options: argparse.Namespace) -> int:
    start, sources = time.monotonic(), source_times()
    listed, mutants = read_survivors(ROOT), all_mutants()
    chosen, fates = choose(mutants, options), []
    if options.list:
        print("\n".join(mutant.name for mutant in chosen))
        return PASSED
    with contextlib.closing(Hunt(ROOT).fates(chosen, options.jobs)) as hunted:
        for fate in hunted:
            fates.append(fate)
            print(score.describe(fate, listed))
    if source_times() != sources:
        raise ToolError("the source was edited during the run, so these verdicts mean nothing")
    complaints = score.complaints(fates, listed) + [
        f"{SURVIVORS_FILE} lists a mutant that no longer exists:\n{name}"
        for name in sorted(listed.keys() - {mutant.name for mutant in mutants})]
    print("", *complaints, score.table(fates, listed), sep="\n\n")
    print(f"\n{score.total_line(fates, listed)}, in {time.monotonic() - start:.0f} s")
    return FAILED if complaints else PASSED
