"""Searches quiet programs with every reduction on. What they print then says nothing, so an outcome
is shown to be there by a probe: an assertion against it, which the search must make fail."""
from __future__ import annotations

import random
from collections import Counter
from pathlib import Path
from typing import Iterator, Sequence

from syncore_tool.explorer.tokens import ALIKE

from .comparison import (DEFAULT, PROVING, Answer, Report, Trial, against_interpreter, explore,
                         truth)
from .interpreter import TooLarge
from .language import Program, c_file, probe_for

PROBES = 3  # for each program


def trials_of(program: Program) -> list[Trial]:
    known = truth(program, DEFAULT.most)
    probes = [] if known.failures else sorted(set(map(probe_for, known.outcomes)))
    random.Random(program.name).shuffle(probes)
    return [Trial(program, DEFAULT, way, probe)
            for probe in ["", *probes[:PROBES]] for way in PROVING]


def complaints(trial: Trial, answer: Answer) -> Iterator[str]:
    if not trial.probe:
        outcomes = truth(trial.program, DEFAULT.most).outcomes
        yield from against_interpreter(trial, answer._replace(outcomes=outcomes))
    elif answer.failure != "assertion" and (answer.failure or answer.exhausted):
        yield f"lost that outcome, and found {answer.failure or 'no failure'}"


def compare_reduced(programs: Sequence[Program], folder: Path, schedules: int) -> Report:
    counts: Counter[str] = Counter()
    trials = []
    for program in programs:
        try:
            trials += trials_of(program)
        except TooLarge:
            counts["programs too large for the interpreter"] += 1
    source = folder / "quiet.c"
    source.write_text(c_file(list(dict.fromkeys(trial.program for trial in trials))))
    disagreements = []
    for trial, answer in explore(source, trials, schedules).items():
        disagreements += [(trial.program, f"{trial}: {text}") for text in complaints(trial, answer)]
        has_twins = len(set(trial.program.threads)) < len(trial.program.threads)
        counts["proofs with twins as one"] += bool(has_twins and answer.exhausted
                                                   and answer.rules & ALIKE)
        counts["probes that were hit" if trial.probe else "reduced searches that failed"] += bool(
            answer.failure)
    return Report(counts, disagreements)
