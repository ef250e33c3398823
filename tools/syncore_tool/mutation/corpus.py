"""The corpus of whole solutions to the labs, each of which the grader must judge as it is labelled.

tests/solutions/README.md says how they are kept.
"""
from __future__ import annotations

import collections
import tempfile
from pathlib import Path
from typing import Generator, NamedTuple, Sequence

from ..build.builder import Build
from ..course.assignment import Assignment, checks_of
from ..course.grading import forbidden, on_trial
from ..course.handout import File, write_tree
from ..course.labs import LABS, files_by_format
from ..errors import ToolError
from ..grading.checks import Check
from ..paths import ROOT, short
from ..sources import read_source
from .hunt import CAUGHT, SURVIVED, Hunt
from .patches import files_made_by
from .relevance import relevant_checks

CORPUS = "tests/solutions"
PATCH = ".patch"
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


def files_of(path: Path) -> dict[str, str]:
    if not path.is_dir():
        return files_made_by(path)
    return {file.relative_to(path).as_posix(): read_source(file)
            for file in sorted(path.rglob("*.c")) if (path / "why.txt").is_file()}


def read_solution(path: Path, lab: Assignment) -> Solution:
    label, files = path.name.partition("-")[0], files_of(path)
    if label not in (RIGHT, WRONG) or not files:
        raise ToolError(f"{short(path)}: a solution is called right-NAME or wrong-NAME. It is a "
                        "folder with a why.txt and some of the lab's files, or a .patch")
    # Those of format 2 build as they are, in the place of ours.
    for name in set(files).difference(lab.files, files_by_format(lab)[2]):
        raise ToolError(f"{short(path)}: {name} is not one of the files of {lab}")
    return Solution(f"{lab.name}/{path.name.removesuffix(PATCH)}", lab, label,
                    {reference_of(lab, name): text for name, text in files.items()})


def read_corpus(folder: Path) -> list[Solution]:
    return [read_solution(path, lab) for lab in LABS.values()
            for path in sorted((folder / lab.name).glob("*"))
            if path.is_dir() or path.suffix == PATCH]


def checks_for(solution: Solution) -> list[Check]:
    """Those of the lab's checks that run any of its files."""
    own = [on_trial(check) for check in checks_of(solution.lab)]
    return list({check.id: check for name in solution.sources
                 for check in relevant_checks(name, own)}.values())


def disallowed(solution: Solution) -> Ruling | None:
    """If it uses a primitive that its lab does not allow."""
    if not solution.lab.allows:
        return None
    with tempfile.TemporaryDirectory(prefix="syncore-solution-") as scratch:
        work = Path(scratch, "work")
        write_tree({name: File(text.encode()) for name, text in solution.sources.items()}, work)
        lab = solution.lab._replace(files=tuple(solution.sources), elsewhere=work)
        flags = [f"-iquote{ROOT / Path(name).parent}" for name in solution.sources]
        lost = forbidden(lab, checks_of(solution.lab),
                         Build("explore", folder=Path(scratch), cflags=[*flags, "-w"]))
    return next((Ruling(solution, CAUGHT, f"{id}: {result.failures[0].reason.splitlines()[1]}")
                 for id, result in lost.items()), None)


def rulings(solutions: Sequence[Solution], root: Path, workers: int
            ) -> Generator[Ruling, None, None]:
    hunt = Hunt(root, hurried=False)
    return hunt.each(lambda solution: disallowed(solution) or Ruling(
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
