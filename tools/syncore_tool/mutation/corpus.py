"""The corpus of whole solutions to the labs, each of which the grader must judge as it is labelled.

tests/solutions/labN/right-NAME/ or wrong-NAME/ holds the files that differ from the reference
solution, at their paths in the tree, and a why.txt.
"""
from __future__ import annotations

import collections
from pathlib import Path
from typing import Generator, NamedTuple, Sequence

from ..course.assignment import Assignment, checks_of
from ..course.grading import on_trial
from ..course.labs import LABS
from ..errors import ToolError
from ..grading.checks import Check
from ..paths import short
from ..sources import read_source
from .hunt import CAUGHT, SURVIVED, Hunt
from .relevance import relevant_checks

CORPUS = "tests/solutions"
RIGHT, WRONG = "right", "wrong"


class Solution(NamedTuple):
    name: str  # lab2/wrong-forgets-the-count
    lab: Assignment
    label: str
    sources: dict[str, str]  # by the name of the file of the reference solution that each replaces


class Ruling(NamedTuple):
    solution: Solution
    verdict: str
    detail: str

    @property
    def agrees(self) -> bool:
        return self.verdict == (SURVIVED if self.solution.label == RIGHT else CAUGHT)


def reference_of(lab: Assignment, name: str) -> str:
    return name.removesuffix(".c") + "_fixed.c" if lab.repairs else name


def read_solution(folder: Path, lab: Assignment) -> Solution:
    label = folder.name.partition("-")[0]
    names = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.c"))
    if label not in (RIGHT, WRONG) or not names or not (folder / "why.txt").is_file():
        raise ToolError(f"{short(folder)}: a solution is a folder called right-NAME or wrong-NAME, "
                        "with a why.txt and some of the lab's files")
    for name in set(names) - set(lab.files):
        raise ToolError(f"{short(folder)}: {name} is not one of the files of {lab}")
    return Solution(f"{lab.name}/{folder.name}", lab, label,
                    {reference_of(lab, name): read_source(folder / name) for name in names})


def read_corpus(folder: Path) -> list[Solution]:
    return [read_solution(path, lab) for lab in LABS.values()
            for path in sorted((folder / lab.name).glob("*/")) if path.is_dir()]


def checks_for(solution: Solution) -> list[Check]:
    """Those of the lab's checks that run any of its files."""
    own = [on_trial(check) for check in checks_of(solution.lab)]
    return list({check.id: check for name in solution.sources
                 for check in relevant_checks(name, own)}.values())


def rulings(solutions: Sequence[Solution], root: Path, workers: int
            ) -> Generator[Ruling, None, None]:
    hunt = Hunt(root, hurried=False)
    return hunt.each(lambda solution: Ruling(
        solution, *hunt.try_sources(solution.sources, checks_for(solution))), solutions, workers)


def describe(ruling: Ruling) -> str:
    standing = "as labelled" if ruling.agrees else "MISJUDGED"
    said = "full marks" if ruling.verdict == SURVIVED else ruling.detail
    return f"{standing:<11} {ruling.solution.name}\n{'':<13} {said}"


def summary(all_rulings: Sequence[Ruling]) -> str:
    rows: dict[str, list[Ruling]] = collections.defaultdict(list)
    for ruling in all_rulings:
        rows[str(ruling.solution.lab)].append(ruling)

    def share(some: Sequence[Ruling], label: str) -> str:
        alike = [ruling.agrees for ruling in some if ruling.solution.label == label]
        return f"{sum(alike)} of {len(alike)}"

    lines = [f"{'':<22}{'wrong: caught':>16}{'right: passed':>16}"]
    lines += [f"{lab:<22}{share(row, WRONG):>16}{share(row, RIGHT):>16}"
              for lab, row in rows.items()]
    return "\n".join([*lines, "", f"Whole solutions: caught {share(all_rulings, WRONG)} wrong "
                                  f"ones, and passed {share(all_rulings, RIGHT)} right ones"])
