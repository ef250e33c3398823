"""Searches a program's schedules for one that fails.

The verdict is `failed`, with the schedule and a token to replay it; `exhausted`, if no execution
can fail; `bounded`, if none within the bound on preemptions does; or else `sampled`. Caveats say
what the program did that the explorer does not model.

examples:
  syncore explore homework.c
  syncore explore peterson.c --races allow     plain variables are meant to be shared
  syncore explore philosophers --kernel        preempt inside the primitives too
  syncore explore rooms.c --starvation         can a thread be kept waiting for ever?
  syncore explore bank.c --bound 3 --seconds 60
"""
from __future__ import annotations

import argparse
import json
import re
import sys
from typing import Any

from .. import options as shared
from ..build import widths
from ..build.steps import cores
from ..errors import FAILED, PASSED
from ..explorer import telling
from ..explorer.search import DEFAULT_BOUND, DEFAULT_SECONDS, Campaign, Request, Search
from ..explorer.subject import DEPTH_MAX, Subject, add_subject_options, chosen_subject
from ..explorer.tokens import TIMED, Schedule, schedule_from_marks
from ..explorer.verdict import counted, coverage_of, why_so_large
from ..machine.marks import Mark
from ..machine.qemu import MAX_CPUS
from ..machine.session import Listener, last_mark
from ..machine.symbols import Symbolizer

JSON_VERSION = 1
QUIET_SECONDS = 0.5  # before progress is shown
STATES_MAX = 3_000_000
CORES_MAX = 64


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_subject_options(parser)
    add = parser.add_argument
    add("--bound", type=shared.whole_number(0, DEPTH_MAX), metavar="N",
        help=f"try schedules with up to N preemptions, and no others (default: {DEFAULT_BOUND}, "
             "and then a little further)")
    add("--seconds", type=shared.seconds, metavar="N",
        help=f"search for at most N seconds (default {DEFAULT_SECONDS:g})")
    add("--races", choices=("fail", "allow"), default="fail",
        help="allow: a data race is no failure, and its accesses become preemption points")
    add("--json", action="store_true", help="print one JSON object instead")
    add("--depth", type=shared.whole_number(1, DEPTH_MAX), metavar="N",
        help="make choices in a run's first N steps (default 2000; 200 if the program never ends)")
    add("--search", choices=("auto", "bounded", "complete", "states", "random"),
        default="auto", help="use just this strategy")
    add("--schedules", type=shared.whole_number(1, 2**31 - 1), metavar="N",
        help="stop each strategy after N schedules")
    add("--seed", type=shared.whole_number(0, 2**30), default=1, metavar="N",
        help="for the random strategy (default 1)")
    add("--cores", type=shared.whole_number(1, CORES_MAX), metavar="N",
        help="use N machines at a time (default 2, or 1 with --search or --bound)")
    add("--no-reduction", action="store_true",
        help="have the bounded search, and that of states, try equivalent schedules too")
    add("--memory", choices=("sc", "x86"),
        help="which stores can wait in a buffer: none, or under --races allow plain ones too "
             "(default: atomic stores weaker than sequentially consistent)")
    add("--cpus", type=shared.whole_number(1, MAX_CPUS), default=1, metavar="N",
        help="with --kernel: let other CPUs act while one has interrupts off (default 1)")
    add("--starvation", action="store_true",
        help="also fail if a thread can wait for ever while all others run")
    add("--states", type=shared.whole_number(1, STATES_MAX), metavar="N",
        help="remember up to N states (default 1048576)")
    add("--show-output", action="store_true",
        help="copy what every schedule prints to standard error")


class Bystander(Listener):
    """Hears of every search. The warnings are kept for the end, once each."""

    def __init__(self) -> None:
        self.warnings: dict[tuple[str, ...], str] = {}

    def warning(self, text: str) -> None:
        """Two searches may come upon one cycle from different ends, but its places are the same."""
        places = sorted(set(re.findall(r"\S+:\d+\)", text)))
        self.warnings.setdefault((text.partition("\n")[0], *places), text)

    def output(self, data: bytes) -> None:
        sys.stderr.buffer.write(data)
        sys.stderr.buffer.flush()


class Progress:
    """A line on a terminal that is rewritten, and rubbed out at the end."""

    def __init__(self) -> None:
        self.shown = ""

    def __call__(self, campaign: Campaign) -> None:
        if campaign.seconds > QUIET_SECONDS:
            bound = campaign.teams[0].progress["bound"] if campaign.teams else -1
            self.show(f"searching: {counted(campaign.schedules, 'schedule')} in "
                      f"{campaign.seconds:.0f} s" + (f"; bound {bound} is done" * (bound >= 0)))

    def show(self, line: str) -> None:
        if line != self.shown and sys.stderr.isatty():
            print(f"\r\033[K{line}", end="", file=sys.stderr, flush=True)
            self.shown = line


def report_failure(subject: Subject, search: Search, options: argparse.Namespace
                   ) -> tuple[dict[str, Any], list[str]]:
    assert search.outcome
    has_schedule = last_mark(search.outcome, "schedule")
    outcome = telling.shrunk(subject, search.outcome) if has_schedule else search.outcome
    cause = outcome.diagnostic.rstrip()
    fields: dict[str, Any] = {"verdict": "failed", "message": cause, "token": None, "caveats": [],
                              "kind": telling.KINDS.get(outcome.kind, outcome.kind)}
    if not has_schedule:  # the kernel did not live to tell
        return fields, [cause]
    schedule = schedule_from_marks(outcome.marks)
    token = subject.token(schedule)
    preemptions = last_mark(outcome, "schedule")["preemptions"]
    advice = telling.advice(outcome)
    fields.update(token=token, preemptions=preemptions, replay=subject.replay_command(token),
                  advice=advice or None)
    if options.json:
        return fields, []
    again, story = telling.replay(subject, schedule, untold=telling.steps_before_the_end(outcome))
    return fields, [
        *((advice, cause) if advice == telling.SPURIOUS_ADVICE else (cause, advice)),
        telling.describe_schedule(again, story), telling.describe_output(story),
        f"found in schedule {search.progress['schedules']:,}, with "
        f"{counted(preemptions, 'preemption')}; its token is {token}\n"
        f"run it again:     {subject.replay_command(token)}\n"
        f"draw it:          {subject.replay_command(token, '--html', 'schedule.html')}\n"
        f"step through it:  {subject.replay_command(token, '--gdb')}"]


def busiest_line(subject: Subject, searches: list[Mark]) -> str:
    pc = max(searches, key=lambda search: search.get("steps", 0)).get("busiest", [0])[0]
    with Symbolizer(subject.image) as symbols:
        return symbols.site(subject.program.name, pc) if pc else ""


def report_coverage(campaign: Campaign, seconds: float, options: argparse.Namespace
                    ) -> tuple[dict[str, Any], list[str]]:
    searches = [team.progress for team in campaign.teams]
    coverage = coverage_of(searches, DEFAULT_BOUND if options.bound is None else options.bound,
                           campaign.starving.progress if campaign.starving else None,
                           [] if options.kernel else widths.caveats_of(campaign.subject.program))
    lines, output = coverage.describe(), ""
    if options.json:
        return coverage.as_json(), []
    if coverage.untested and coverage.finished:
        output = telling.describe_output(telling.replay(campaign.subject, Schedule(rules=TIMED))[1])
    elif coverage.verdict == "sampled" and not coverage.untested:
        lines += why_so_large(searches, busiest_line(campaign.subject, searches))
    if campaign.starving and campaign.starving.progress["exhausted"]:
        claim = "starves in those schedules" if coverage.caveats else "can starve"
        lines.append(f"No thread {claim}, given that queues are served in order.")
    states = f" and {counted(coverage.states, 'state')}" if coverage.states else ""
    lines.append(f"{counted(campaign.schedules, 'schedule')}{states} in {seconds:.1f} s.")
    return {}, ["\n".join(lines), output]


def main(options: argparse.Namespace) -> int:
    subject = chosen_subject(options)
    keys = {"races": options.races, "depth": options.depth, "schedules": options.schedules,
            "reduce": int(not options.no_reduction), "show": int(options.show_output),
            "memory": options.memory, "cpus": options.cpus, "states": options.states,
            "leaps": int(subject.program.outside)}
    is_one_search = options.search != "auto" or options.bound is not None
    request = Request(options.search, options.bound, options.seconds,
                      options.cores or (1 if is_one_search else min(cores(), 2)), options.seed,
                      keys, options.starvation)
    progress, bystander = Progress(), Bystander()
    try:
        with Campaign(subject, request, bystander, progress) as campaign:
            campaign.conduct()
            seconds = campaign.seconds
    finally:
        progress.show("")
    sys.stderr.writelines(bystander.warnings.values())
    failed = next((search for search in campaign.searches if search.failed), None)
    fields, paragraphs = (report_failure(subject, failed, options) if failed else
                          report_coverage(campaign, seconds, options))
    if options.json:
        print(json.dumps({"version": JSON_VERSION, **fields, "schedules": campaign.schedules,
                          "seconds": round(seconds, 3)}))
    else:
        print("\n\n".join(filter(None, paragraphs)))
    return FAILED if failed else PASSED
