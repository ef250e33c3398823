"""Makes a short list of distinct findings out of all the failures that the searches came to."""
from __future__ import annotations

import re
from typing import Any, NamedTuple, Sequence

from ..machine.marks import Mark
from ..machine.session import Session, last_mark
from ..machine.symbols import Symbolizer
from . import telling
from .search import Sighting
from .subject import Subject
from .tokens import Schedule, schedule_from_marks

FINDINGS_MAX = 8
GRAVITY = ("fault", "deadlock", "assertion", "linearizability", "misuse", "livelock", "starvation",
           "exit", "race")
PATIENCE, PATIENCE_FOR_OTHERS = 12000, 2000  # in steps, for shrinking
RACED_FOR = re.compile(r"race: two threads use (.*) with nothing")
PLACE = re.compile(r"\(([^()]+:\d+)\)")


class Finding(NamedTuple):
    kind: str
    message: str
    schedule: Schedule | None = None  # None if the kernel did not live to tell
    summary: Mark = {}  # the `schedule` mark
    number: int = 0  # of the run that found it
    cause: str = ""  # the variable whose race leads to it

    @property
    def is_spurious(self) -> bool:
        return bool(self.summary.get("spurious"))

    @property
    def variable(self) -> str:
        """Of a race. The elements of an array count as one."""
        found = RACED_FOR.match(self.message)
        return re.sub(r"\[\d+\]", "[]", re.sub(r"^byte \d+ of ", "", found[1])) if found else ""

    @property
    def identity(self) -> tuple[str, ...]:
        """What two sightings of one fault have in common."""
        if self.kind in ("deadlock", "livelock", "starvation", "exit"):
            return (self.kind,)
        if self.kind == "misuse" and (place := PLACE.search(self.message)):
            return self.kind, place[1]
        words = re.sub(r"(thread|process)-\d+|\bmain\b|0x\w+|(?<!:)(?<!\d)-?\d+", "",
                       self.variable or self.message.partition("\n")[0])
        return self.kind, words, *PLACE.findall(self.message)[:self.kind == "assertion"]

    @property
    def headline(self) -> str:
        first = self.message.partition("\n")[0]
        places = [place for place in PLACE.findall(self.message)[:1] if place not in first
                  and self.kind in ("assertion", "fault", "misuse", "race")]
        remarks = [*places, *["needs a spurious wake-up"] * self.is_spurious,
                   *[f"comes of the race on {self.cause}"] * bool(self.cause)]
        return first + "".join(f" ({remark})" for remark in remarks)

    @property
    def advice(self) -> str:
        return telling.advice(self.kind, self.message, self.is_spurious)

    def as_json(self, subject: Subject) -> dict[str, Any]:
        fields: dict[str, Any] = {"kind": self.kind, "message": self.message, "token": None}
        if self.schedule:
            token = subject.token(self.schedule)
            fields.update(token=token, preemptions=self.summary["preemptions"],
                          replay=subject.replay_command(token), advice=self.advice or None,
                          race=self.cause or None)
        return fields


def finding_of(kind: str, text: str, marks: Sequence[Mark], number: int) -> Finding:
    summary: Mark = next((mark for mark in marks if mark["mark"] == "schedule"), {})
    return Finding(telling.KINDS.get(kind, kind), text.rstrip(),
                   schedule_from_marks(marks) if summary else None, summary, number)


def distinct(findings: Sequence[Finding]) -> list[Finding]:
    """In the order of their finding. One that needs no spurious wake-up takes the place of one
    that does."""
    kept: dict[tuple[str, ...], Finding] = {}
    for finding in findings:
        if kept.setdefault(finding.identity, finding).is_spurious and not finding.is_spurious:
            kept[finding.identity] = finding
    return list(kept.values())


def gravest_first(findings: Sequence[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: (
        finding.kind == "race", finding.is_spurious,
        GRAVITY.index(finding.kind) if finding.kind in GRAVITY else 0))


def made_simple(subject: Subject, findings: Sequence[Finding], seconds: float) -> list[Finding]:
    """Runs each again with nothing erased, and shrinks its schedule. One that failed only with
    values erased is dropped. If the time runs out, the rest stay as they are."""
    leading = gravest_first(findings)[:1] + list(findings[:1])
    jobs = {}
    for place, finding in enumerate(findings):
        if finding.schedule and finding.schedule.choices:
            can_shrink = not finding.schedule.depth and not finding.schedule.lasso
            jobs[place] = subject.replay_job(
                finding.schedule, go_on=1, untold=2**30, explore="shrink" if can_shrink
                else "replay",
                patience=PATIENCE if finding in leading else PATIENCE_FOR_OTHERS)
        elif finding.schedule and finding.schedule.is_erased:
            jobs[place] = subject.replay_job(finding.schedule, go_on=1, untold=2**30)
    outcomes = dict(zip(jobs, Session(subject.image).run_for(list(jobs.values()), seconds)))
    simple = []
    for place, finding in enumerate(findings):
        outcome = outcomes.get(place)
        if not outcome or not last_mark(outcome, "schedule"):
            simple.append(finding)
        elif not outcome.passed:
            simple.append(finding_of(outcome.kind, outcome.diagnostic, outcome.marks,
                                     finding.number))
        elif finding.schedule and not finding.schedule.is_erased:
            simple.append(finding)
    return simple


def with_causes(subject: Subject, findings: Sequence[Finding]) -> list[Finding]:
    """A failure comes of a race if its schedule has to stop a thread at a racing access."""
    def cause(finding: Finding) -> str:
        pc = finding.summary.get("racy_pause")
        place = f"({symbols.site(subject.program.name, pc)})" if pc else None
        return next((race.variable for race in findings
                     if place and finding.kind != "race" and place in race.message), "")
    with Symbolizer(subject.image) as symbols:
        return [finding._replace(cause=cause(finding)) for finding in findings]


def findings_in(subject: Subject, failures: Sequence[Sighting], seconds: float) -> list[Finding]:
    """The first is the first that was found."""
    found = distinct([finding_of(each.kind, each.text, each.marks, each.number)
                      for each in failures])
    worth_telling = [*found[:1], *gravest_first(found[1:])][:FINDINGS_MAX]
    return with_causes(subject, distinct(made_simple(subject, worth_telling, seconds)))
