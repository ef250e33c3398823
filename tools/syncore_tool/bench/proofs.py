"""Times the searches that prove a program, on those by which other checkers were measured."""
from __future__ import annotations

import math
from typing import Any, NamedTuple, Sequence

from ..build.builder import Build
from ..build.programs import find_program
from ..explorer.campaign import Campaign, Request
from ..explorer.subject import Subject
from ..explorer.verdict import covers_all
from ..errors import ToolError


class Case(NamedTuple):
    program: str  # in tests/bench/
    size: str  # a macro's definition
    different: int | None  # schedules, spurious wake-ups apart
    genmc: str = ""  # the peers' seconds, which were measured elsewhere
    nidhugg: str = ""

    @property
    def title(self) -> str:
        return f"{self.program} {self.size}"


CASES = (
    Case("one_lock", "THREADS=5", 120, "0.3"),
    Case("one_lock", "THREADS=8", 40_320, "4.4"),
    Case("onlookers", "THREADS=13", 8_192, "7.0", "4.2"),
    Case("ordered_forks", "MEALS=1", 30, "0.2", "0.7"),
    Case("ordered_forks", "MEALS=2", 5_730, "3.1", "2.8"),
    Case("condition_buffer", "ITEMS=2", 5_184, "", "1.2"),
    Case("condition_buffer", "ITEMS=5", None, "", "over 30"),
)
SHARED = CASES[1]


def subject_of(case: Case, opt: str | None) -> Subject:
    """It is built as a student's program would be."""
    program = find_program([case.program])._replace(flags=(f"-D{case.size}",), outside=True)
    return Subject(program, Build("explore", opt=opt).image([program]), False, (), (), ())


def time_proof(subject: Subject, strategy: str, seconds: float, cores: int = 1) -> dict[str, Any]:
    request = Request(strategy, budget=math.inf, seconds=seconds, cores=cores, first_only=True)
    with Campaign(subject, request) as campaign:
        campaign.conduct()
        taken = campaign.seconds
    for failure in campaign.failures:
        raise ToolError(f"{subject.program.name} failed:\n{failure.text}")
    progress = max(campaign.reports, key=covers_all)
    return {"proved": covers_all(progress), "seconds": round(taken, 3),
            **{key: progress.get(key, 0) for key in ("schedules", "finished", "states")}}


def measure_proofs(opt: str | None, seconds: float, cases: Sequence[Case] = CASES,
                   shared: Case = SHARED) -> dict[str, Any]:
    """`shared`, which is one of the cases, is searched by two machines as well."""
    proofs = {}
    for case in cases:
        subject = subject_of(case, opt)
        proofs[case.title] = {strategy: time_proof(subject, strategy, seconds)
                              for strategy in ("complete", "states")}
        proofs[case.title]["default"] = time_proof(subject, "auto", seconds, cores=2)
        if case == shared:
            proofs[case.title]["two_cores"] = time_proof(subject, "complete", seconds, cores=2)
    return {"proofs": proofs}
