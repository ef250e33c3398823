"""Changes the primitives and the classics one line at a time, in a scratch folder, and runs the
relevant checks on each mutant. Fails unless the survivors are exactly those that
tests/mutants/survivors.txt explains. Given the folder of an assignment, it does so for that one's
solution, and tries the checks on its right/ and wrong/ too.

examples:
  syncore mutants                      the standard set
  syncore mutants --all rwlock.c       every mutant with that in its name
  syncore mutants --sample 10 --seed 7
  syncore mutants ~/course/bridge
"""
from __future__ import annotations

import argparse
import contextlib
import time
from pathlib import Path
from typing import Iterable, Sequence

from ..build.steps import cores
from ..course.labs import assignment_among
from ..errors import FAILED, PASSED, ToolError
from ..mutation import corpus, score
from ..mutation.assignment import SURVIVORS, Proof
from ..mutation.corpus import Solution
from ..mutation.hunt import Hunt
from ..mutation.mutants import Mutant, all_mutants, is_standard, sample
from ..mutation.survivors import SURVIVORS_FILE, read_survivors
from ..options import whole_number
from ..paths import ROOT
from ..tree import project_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("patterns", metavar="PATTERN", nargs="*",
                        help="part of a mutant's name, such as its file, function or rule; the "
                             "first may instead be the folder of an assignment")
    parser.add_argument("--all", action="store_true",
                        help="choose from every mutant, and not only from the standard set")
    parser.add_argument("--sample", type=whole_number(1, 10 ** 6), metavar="N",
                        help="only N of them, picked by the seed")
    parser.add_argument("--seed", type=whole_number(0, 2 ** 32 - 1), default=1, metavar="N",
                        help="for --sample (default 1)")
    parser.add_argument("--jobs", type=whole_number(1, 256), default=cores(), metavar="N",
                        help="try N at a time (default: one for each core)")
    parser.add_argument("--corpus", type=Path, default=ROOT / corpus.CORPUS, metavar="DIR",
                        help=f"the whole solutions to judge (default: {corpus.CORPUS})")
    parser.add_argument("--list", action="store_true", help="name the mutants, and run none")


def choose(mutants: Sequence[Mutant], solutions: Sequence[Solution], options: argparse.Namespace
           ) -> tuple[list[Mutant], list[Solution]]:
    """A sample is of the mutants alone."""
    mutants = [mutant for mutant in mutants if options.all or is_standard(mutant)]
    names = [mutant.name for mutant in mutants] + [solution.name for solution in solutions]
    for pattern in options.patterns:
        if not any(pattern in name for name in names):
            raise ToolError(f"no mutant matches '{pattern}'; `mutants --list` shows the standard "
                            "set, and --all adds the others")
    wanted = {name for name in names if any(word in name for word in options.patterns or [""])}
    mutants = [mutant for mutant in mutants if mutant.name in wanted]
    return (sample(mutants, options.sample or len(mutants), options.seed),
            [solution for solution in solutions if solution.name in wanted and not options.sample])


def gone(listed: Iterable[str], mutants: Sequence[Mutant], file: str) -> list[str]:
    return [f"{file} lists a mutant that no longer exists:\n{name}"
            for name in sorted(set(listed) - {mutant.name for mutant in mutants})]


def source_times() -> dict[str, int]:
    return {name: (ROOT / name).stat().st_mtime_ns for name in project_files()
            if name.endswith((".c", ".h", ".S", ".def", ".ld"))}


def prove(proof: Proof, options: argparse.Namespace) -> int:
    """An assignment is small enough for all its mutants. Its samples are chosen by name too."""
    root, mutants, patterns = proof.own.root, proof.mutants(), options.patterns or [""]
    listed = read_survivors(root, SURVIVORS) if (root / SURVIVORS).exists() else {}
    samples = {name: parts for name, parts in proof.samples()
               if not options.sample and any(pattern in name for pattern in patterns)}
    chosen = [mutant for mutant in mutants if any(pattern in mutant.name for pattern in patterns)]
    chosen = sample(chosen, options.sample or len(chosen), options.seed)
    if not chosen and not samples:
        raise ToolError("no mutant matches; `mutants --list` shows them all")
    if options.list:
        print("\n".join([*samples, *(mutant.name for mutant in chosen)]))
        return PASSED
    proof.require_full_marks()
    rightly, fates = 0, []
    for name, parts in samples.items():
        agrees, said = proof.judge(name, parts)
        rightly += agrees
        print(f"{'as expected' if agrees else 'MISJUDGED':<11} {name}\n{'':<13} {said}")
    for mutant in chosen:
        fates.append(proof.fate(mutant))
        print(score.describe(fates[-1], listed))
    complaints = score.complaints(fates, listed, SURVIVORS) + gone(listed, mutants, SURVIVORS)
    print("", *complaints, f"{score.total_line(fates, listed)}\n"
          f"Judged {rightly} of {len(samples)} whole solutions rightly", sep="\n\n")
    return FAILED if complaints or rightly < len(samples) else PASSED


def main(options: argparse.Namespace) -> int:
    own, options.patterns = assignment_among(options.patterns, None)
    if own and not own.number:
        return prove(Proof(own), options)
    start, sources = time.monotonic(), source_times()
    listed, mutants = read_survivors(ROOT), all_mutants()
    chosen, solutions = choose(mutants, corpus.read_corpus(options.corpus), options)
    if options.list:
        print("\n".join([*(mutant.name for mutant in chosen), *(each.name for each in solutions)]))
        return PASSED
    fates, rulings = [], []
    with contextlib.closing(Hunt(ROOT).fates(chosen, options.jobs)) as hunted:
        for fate in hunted:
            fates.append(fate)
            print(score.describe(fate, listed))
    with contextlib.closing(corpus.rulings(solutions, ROOT, options.jobs)) as judged:
        for ruling in judged:
            rulings.append(ruling)
            print(corpus.describe(ruling))
    if source_times() != sources:
        raise ToolError("the source was edited during the run, so these verdicts mean nothing")
    complaints = score.complaints(fates, listed) + gone(listed, mutants, SURVIVORS_FILE)
    complaints += [f"the grader misjudges {ruling.solution.name}"
                   for ruling in rulings if not ruling.agrees]
    reports = [score.table(fates, listed), score.total_line(fates, listed)] if fates else []
    reports += [corpus.summary(rulings)] if rulings else []
    print("", *complaints, *reports, f"That took {time.monotonic() - start:.0f} s", sep="\n\n")
    return FAILED if complaints else PASSED
