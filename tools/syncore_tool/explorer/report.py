"""What `explore` says: the paragraphs for a reader, or the fields of its JSON."""
from __future__ import annotations

import textwrap
from typing import Sequence

from ..machine.marks import Mark
from ..machine.symbols import Symbolizer
from . import telling
from .campaign import Campaign
from .findings import Finding, gravest_first
from .smaller import Shrinking
from .subject import Subject
from .tokens import TIMED, Schedule
from .verdict import Coverage, counted, why_so_large

CUT_SHORT = "The clock stopped the search, so a faster machine may get further."


def in_full(subject: Subject, finding: Finding, others: Sequence[Finding]) -> list[str]:
    if not finding.schedule:
        return [finding.message]
    token = subject.token(finding.schedule)
    also = [word for other in others if other.schedule
            for word in ("--also", subject.token(other.schedule))]
    outcome, story = telling.replay(subject, finding.schedule,
                                    untold=telling.steps_before_the_end(finding.summary))
    return [
        *((finding.advice, finding.message) if finding.is_spurious else
          (finding.message, finding.advice)),
        telling.describe_schedule(outcome, story), telling.describe_output(story),
        f"found in schedule {finding.number:,}, with "
        f"{counted(finding.summary['preemptions'], 'preemption')}; its token is {token}\n"
        f"run it again:     {subject.replay_command(token)}\n"
        f"draw it:          {subject.replay_command(token, '--html', 'schedule.html', *also)}\n"
        f"step through it:  {subject.replay_command(token, '--gdb')}"]


def in_short(subject: Subject, number: int, finding: Finding) -> str:
    advice, message = [finding.advice] * bool(finding.advice), [finding.message]
    again = [f"run it again:  {subject.replay_command(subject.token(finding.schedule))}"
             ] if finding.schedule else []
    text = "\n".join([*(advice + message if finding.is_spurious else message + advice), *again])
    return f"{number}. {textwrap.indent(text, '   ').lstrip()}"


def describe_findings(subject: Subject, findings: Sequence[Finding]) -> list[str]:
    first, *others = ordered = gravest_first(findings)
    listed = [f"{len(ordered)} findings, the gravest first:",
              *(f"  {number}. {finding.headline}" for number, finding in enumerate(ordered, 1))]
    return [*["\n".join(listed)] * bool(others), *in_full(subject, first, others),
            *(in_short(subject, number, finding) for number, finding in enumerate(others, 2))]


def busiest_line(subject: Subject, searches: Sequence[Mark]) -> str:
    pc = max(searches, key=lambda search: search.get("steps", 0)).get("busiest", [0])[0]
    with Symbolizer(subject.image) as symbols:
        return symbols.site(subject.program.name, pc) if pc else ""


def describe_coverage(campaign: Campaign, coverage: Coverage, shrinking: Shrinking, seconds: float
                      ) -> list[str]:
    subject, lines, output = campaign.subject, coverage.describe(), ""
    if shrinking.proved:
        lines[:0] = [f"proved for {', '.join(shrinking.proved_for)}: no failure in any schedule",
                     f"at {', '.join(shrinking.as_written)}, as written: no failure in the "
                     f"{counted(campaign.schedules, 'schedule')} tried"]
    elif coverage.untested and coverage.finished:
        output = telling.describe_output(telling.replay(subject, Schedule(rules=TIMED))[1])
    elif coverage.verdict == "sampled" and not coverage.untested:
        lines += why_so_large(campaign.reports, busiest_line(subject, campaign.reports))
    if campaign.starving and campaign.report_of(campaign.starving).get("exhausted"):
        claim = "starves in those schedules" if coverage.caveats else "can starve"
        lines.append(f"No thread {claim}, given that queues are served in order.")
    states = f" and {counted(coverage.states, 'state')}" if coverage.states else ""
    lines += [*[CUT_SHORT] * (campaign.was_cut_short or shrinking.was_cut_short),
              f"{counted(campaign.schedules, 'schedule')}{states} in {seconds:.1f} s."]
    return ["\n".join(lines), output]
