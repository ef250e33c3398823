"""What a submission scored, check by check."""
from __future__ import annotations

from typing import Any, NamedTuple

from ..grading import scores
from .assignment import Assignment, checks_of, is_hidden


class Score(NamedTuple):
    check: str
    points: int
    most: int
    reason: str  # why it failed; "" if it passed
    visibility: str = "visible"  # to the student, in Gradescope's words


class Sheet(NamedTuple):
    """How one submission did."""
    name: str
    scores: list[Score]
    trouble: str = ""  # why no check could be run
    notes: tuple[str, ...] = ()  # what was assumed about its files, or its author
    student_id: str = ""
    student_name: str = ""
    feedback: str = ""  # the name of the file that has it

    @property
    def points(self) -> int:
        return sum(score.points for score in self.scores)

    @property
    def most(self) -> int:
        return sum(score.most for score in self.scores)

    @property
    def reason(self) -> str:
        """In one line."""
        failed = [score for score in self.scores if score.reason]
        if self.trouble:
            lines = self.trouble.splitlines()
            return ": ".join(lines[:1] + [line for line in lines[1:] if "error" in line][:1])
        if not failed:
            return ""
        return f"{len(failed)} failed; {failed[0].check}: {failed[0].reason.splitlines()[0]}"


def visibilities(assignment: Assignment) -> dict[str, str]:
    return {check.id: assignment.visibility if is_hidden(check) else "visible"
            for check in checks_of(assignment)}


def sheet_from_report(name: str, report: dict[str, Any], assignment: Assignment | None = None
                      ) -> Sheet:
    """`report` is what `grade --json` prints."""
    shown = visibilities(assignment) if assignment else {}
    return Sheet(name, [
        Score(check["name"].rpartition("/")[2], check["score"], check["max_score"],
              next((way["reason"] for way in check["ways"] if not way["passed"]), ""),
              shown.get(check["name"], "visible"))
        for check in report["checks"]])


def blank_sheet(name: str, assignment: Assignment, trouble: str) -> Sheet:
    trouble = scores.printable(trouble.splitlines()[:scores.REASON_LINES])
    shown = visibilities(assignment)
    return Sheet(name, [Score(check.name, 0, check.points, trouble, shown[check.id])
                        for check in checks_of(assignment)], trouble)
