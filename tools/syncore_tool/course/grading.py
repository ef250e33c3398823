"""Grades an assignment where it is, quickly even while most of its checks fail."""
from __future__ import annotations

import contextlib
from typing import Generator, Sequence

from ..build.programs import all_sources
from ..grading.checks import Check
from ..grading.grader import Result, grade
from ..paths import ROOT
from .assignment import Assignment
from .handout import is_untouched

# Of guest time, for a check that does not say. A whole lab of endless loops must end in minutes.
SECONDS = "2"


def on_trial(check: Check) -> Check:
    return check._replace(tags={"seconds": SECONDS, **check.tags}, untrusted=True)


def first_way_only(check: Check) -> Check:
    way = check.ways[0]
    return check._replace(tags={**check.tags, way.side: "", "cpus": str(way.cpus)})


def results_of(checks: Sequence[Check], opt: str | None) -> dict[str, Result]:
    with contextlib.closing(grade(checks, opt=opt)) as graded:
        return {result.check.id: result for result in graded}


def pointing_to_the_repair(lab: Assignment, result: Result) -> Result:
    """An exhibit has no gap to stop at, so here its failure is told where the work is."""
    sources = all_sources(result.check.program)
    waiting = "".join(f"not written yet: the repair of {name}\n" for name in lab.files
                      if ROOT / name in sources and is_untouched(lab, name))
    return result._replace(verdicts=[
        verdict._replace(reason=verdict.reason and waiting + verdict.reason)
        for verdict in result.verdicts])


def grade_lab(lab: Assignment, checks: Sequence[Check], opt: str | None = None
              ) -> Generator[Result, None, None]:
    """Each failure in the kernel costs a boot, so a check that fails in its first way is not tried
    in the others."""
    checks = [on_trial(check) for check in checks]
    results = results_of([first_way_only(check) for check in checks], opt)
    results.update(results_of([check for check in checks
                               if len(check.ways) > 1 and results[check.id].passed], opt))
    for result in results.values():
        yield pointing_to_the_repair(lab, result) if lab.repairs else result
