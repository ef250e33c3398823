"""What a submission scored, check by check."""
from __future__ import annotations

from typing import Any, NamedTuple

from ..grading import scores
from .labs import Lab, checks_of


class Score(NamedTuple):
    check: str
    points: int
    most: int
    reason: str  # why it failed; "" if it passed


class Sheet(NamedTuple):
    """How one submission did."""
    name: str
    scores: list[Score]
    trouble: str = ""  # why no check could be run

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


def sheet_from_report(name: str, report: dict[str, Any]) -> Sheet:
    """`report` is what `grade --json` prints."""
    return Sheet(name, [
        Score(check["name"].rpartition("/")[2], check["score"], check["max_score"],
              next((way["reason"] for way in check["ways"] if not way["passed"]), ""))
        for check in report["checks"]])


def blank_sheet(name: str, lab: Lab, trouble: str) -> Sheet:
    trouble = scores.printable(trouble.splitlines()[:scores.REASON_LINES])
    return Sheet(name, [Score(check.name, 0, check.points, trouble) for check in checks_of(lab)],
                 trouble)
