"""What a submission scored, check by check."""
from __future__ import annotations

import shlex
from typing import Any, NamedTuple

from ..grading import scores
from ..grading.checks import CAPTURE
from ..paths import ROOT
from .assignment import HIDDEN, TOOL, Assignment, checks_of, is_hidden
from .matching import listed

LIMITS = ("timeout", "flood")  # kinds of failure that a larger limit might have spared


class Score(NamedTuple):
    check: str
    points: int
    most: int
    reason: str  # why it did not pass; "" if it did
    visibility: str = "visible"  # to the student, in Gradescope's words
    judged: bool = True  # if not, it has no score: `points` is 0, and must not be shown
    kind: str = ""
    replay: str = ""  # the words that follow `syncore`, in a handout
    command: str = ""  # for the student to type there

    @property
    def advice(self) -> str:
        return self.reason + f"\nto see it yourself, in your handout:\n  {self.command}" * bool(
            self.command)


class Sheet(NamedTuple):
    """How one submission did."""
    name: str
    scores: list[Score]
    trouble: str = ""  # why no check could be run
    notes: tuple[str, ...] = ()  # what was assumed about its files
    student_id: str = ""
    student_name: str = ""
    feedback: str = ""  # the name of the file that has it
    identity: tuple[str, ...] = ()  # doubts about its author, which may name other students
    late: bool = False
    handed_in: bool = True

    @property
    def points(self) -> int:
        return sum(score.points for score in self.scores)

    @property
    def most(self) -> int:
        return sum(score.most for score in self.scores)

    @property
    def unjudged(self) -> int:
        """What the checks are worth that were not judged."""
        return sum(score.most for score in self.scores if not score.judged)

    @property
    def first_failure(self) -> Score | None:
        return next((score for score in self.scores
                     if score.reason and score.judged and score.kind != "skipped"), None)

    @property
    def warnings(self) -> list[str]:
        """For the instructor."""
        limited = [score.check for score in self.scores if score.judged and score.kind in LIMITS]
        return [*self.identity, *[f"a limit on time or output ended {listed(limited)}"
                                  ] * bool(limited)]

    @property
    def reason(self) -> str:
        """In one line. What was not judged comes first."""
        unjudged = [score for score in self.scores if not score.judged]
        failed = unjudged or [score for score in self.scores if score.reason]
        if self.trouble:
            lines = self.trouble.splitlines()
            return ": ".join(["not judged"] * bool(unjudged) + lines[:1]
                             + [line for line in lines[1:] if "error" in line][:1])
        if not failed:
            return ""
        return (f"{len(failed)} {'not judged' if unjudged else 'failed'}; {failed[0].check}: "
                f"{failed[0].reason.splitlines()[0]}")


def score_from(check: dict[str, Any], assignment: Assignment | None) -> Score:
    """A student cannot replay a hidden check, which is not in the handout."""
    failures = sorted((way for way in check["ways"] if not way["passed"]),
                      key=lambda way: not way["judged"])
    way = failures[0] if failures else {}
    score = Score(check["name"].rpartition("/")[2], check["score"], check["max_score"],
                  way.get("reason", ""), judged=check["judged"], kind=way.get("kind", ""),
                  replay="".join(way.get("replay", "").partition(" replay ")[1:]).strip())
    if assignment and check["name"].startswith(f"{HIDDEN}/"):
        return score._replace(visibility=assignment.visibility)
    if not assignment or not way:
        return score
    copy = "" if assignment.number else f"{TOOL}/"
    words = score.replay.replace(shlex.quote(str(ROOT / CAPTURE)), copy + CAPTURE)
    return score._replace(
        command=f"python3 {copy}tools/syncore {words or 'grade ' + check['name']}")


def sheet_from_report(name: str, report: dict[str, Any], assignment: Assignment | None = None
                      ) -> Sheet:
    """`report` is what `grade --json` prints."""
    return Sheet(name, [score_from(check, assignment) for check in report["checks"]])


def blank_sheet(name: str, assignment: Assignment, trouble: str, judged: bool = True) -> Sheet:
    trouble = scores.printable(trouble.splitlines()[:scores.REASON_LINES])
    return Sheet(name, [Score(check.name, 0, check.points, trouble,
                              assignment.visibility if is_hidden(check) else "visible", judged)
                        for check in checks_of(assignment)], trouble)
