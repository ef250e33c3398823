"""Grades an assignment where it is, quickly even while most of its checks fail."""
from __future__ import annotations

import contextlib
from typing import Generator, Sequence

from ..build.builder import Build
from ..build.programs import all_sources
from ..grading.checks import TAG_NEEDS, Check
from ..grading.grader import grade
from ..grading.trials import NEVER_ENDS
from ..grading.verdicts import Result, without_a_run
from ..machine.session import last_mark
from ..paths import ROOT
from .assignment import Assignment
from .handout import is_untouched
from .primitives import objections

# Of guest time, for a lab's check that does not say. A whole lab of endless loops must end in
# minutes. In a search it is the limit on one step.
LAB_SECONDS = "2"
TOO_LONG = ("the program ends when it is simply run, but it takes more steps than the explorer can "
            "follow; give the check a smaller size")


def on_trial(check: Check) -> Check:
    tags = check.tags if check.subject else {"seconds": LAB_SECONDS, **check.tags}
    return check._replace(tags=tags, untrusted=True)


def first_way_only(check: Check) -> Check:
    way = check.ways[0]
    return check._replace(tags={**check.tags, way.side: "", "cpus": str(way.cpus)})


def unexplored(check: Check) -> Check:
    return check._replace(tags={key: value for key, value in first_way_only(check).tags.items()
                                if "explore" not in (key, TAG_NEEDS.get(key))})


def may_only_be_long(result: Result) -> bool:
    """No schedule got to its end. A scene is always short, but another check need not be."""
    first = result.failures[0] if result.failed else None
    return bool(first and first.reason == NEVER_ENDS and not first.scene
                and not last_mark(first.outcome, "search")["finished"])


def pointing_to_the_repair(lab: Assignment, result: Result) -> Result:
    """An exhibit has no gap to stop at, so here its failure is told where the work is."""
    sources = all_sources(result.check.program)
    waiting = "".join(f"not written yet: the repair of {name}\n" for name in lab.files
                      if ROOT / name in sources and is_untouched(lab, name))
    return result._replace(verdicts=[
        verdict._replace(reason=verdict.reason and waiting + verdict.reason)
        for verdict in result.verdicts])


def forbidden(assignment: Assignment, checks: Sequence[Check], build: Build) -> dict[str, Result]:
    """The results of the checks that are lost for using a primitive that is not allowed."""
    files = {name: assignment.work / name for name in assignment.files}
    reasons = objections(assignment.allows, files, checks, build)
    return {check.id: Result(check, [without_a_run(check.ways[0], "forbidden", reasons[check.id])])
            for check in checks if check.id in reasons}


def grade_lab(lab: Assignment, checks: Sequence[Check], opt: str | None = None,
              deadline: float | None = None) -> Generator[Result, None, None]:
    """Each failure in the kernel costs a boot, so a check that fails in its first way is not tried
    in the others."""
    def results_of(some: Sequence[Check]) -> dict[str, Result]:
        with contextlib.closing(grade(some, opt=opt, deadline=deadline)) as graded:
            return {result.check.id: result for result in graded}

    checks = [on_trial(check) for check in checks]
    results = forbidden(lab, checks, Build("explore", opt=opt))
    results.update(results_of([first_way_only(check) for check in checks
                               if check.id not in results]))
    results.update(results_of([check for check in checks
                               if len(check.ways) > 1 and not results[check.id].failed]))
    doubtful = [unexplored(check) for check in checks if may_only_be_long(results[check.id])]
    for id, plain in results_of(doubtful).items():
        if not plain.failed:
            results[id] = results[id]._replace(verdicts=[results[id].failures[0]._replace(
                reason=TOO_LONG if plain.passed else plain.failures[0].reason, judged=False)])
    for check in checks:
        yield pointing_to_the_repair(lab, results[check.id]) if lab.repairs else results[check.id]
