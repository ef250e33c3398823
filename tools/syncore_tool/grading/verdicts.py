"""What the grader says of a check. It passes, or fails, or is not judged at all."""
from __future__ import annotations

from typing import NamedTuple

from ..machine.plan import Job
from ..machine.session import Outcome
from .checks import Check, Way

OUT_OF_TIME = "the time for grading ran out before this check had finished"


class Verdict(NamedTuple):
    way: Way
    outcome: Outcome  # of a check of scenes: that of the last one played
    reason: str  # why it did not pass; "" if it did
    scene: str = ""  # that last scene,
    scenes: int = 0  # how many were played,
    schedules: int = 0  # and how many schedules were tried in all
    judged: bool = True  # if not, the reason is the grader's own trouble, or the instructor's
    account: str = ""  # what the student's code did on the way to the failure
    replay: tuple[str, ...] = ()  # its token, and the words that follow `syncore`


class Result(NamedTuple):
    check: Check
    verdicts: list[Verdict]
    skipped_for: str = ""  # the id of a check that underlies this one, and has failed

    @property
    def failures(self) -> list[Verdict]:
        """Those that were not judged come last."""
        return sorted((verdict for verdict in self.verdicts if verdict.reason),
                      key=lambda verdict: not verdict.judged)

    @property
    def passed(self) -> bool:
        return not self.failures

    @property
    def judged(self) -> bool:
        return self.passed or self.failures[0].judged

    @property
    def failed(self) -> bool:
        return self.judged and not self.passed

    @property
    def score(self) -> int:
        return self.check.points if self.passed else 0


def without_a_run(way: Way, kind: str, reason: str, judged: bool = True) -> Verdict:
    outcome = Outcome(Job(""))
    outcome.kind = kind
    return Verdict(way, outcome, reason, judged=judged)


def out_of_time(way: Way) -> Verdict:
    return without_a_run(way, "stopped", OUT_OF_TIME, judged=False)
