"""Searches a program's schedules for one that fails.

The verdict is `failed`, with the schedule and a token to replay it; `exhausted`, if every schedule
was tried; `bounded`, if every one within the bound on preemptions was; or else `sampled`.

examples:
  syncore explore homework.c
  syncore explore peterson.c --races allow     plain variables are meant to be shared
  syncore explore philosophers --kernel        preempt inside the primitives too
  syncore explore bank.c --bound 3 --seconds 60
"""
from __future__ import annotations

import argparse
import json
import re
import sys
from typing import Any

from .. import options as shared
from ..build.steps import cores
from ..errors import FAILED, PASSED
from ..explorer import telling
from ..explorer.search import DEFAULT_BOUND, DEFAULT_SECONDS, Campaign, Request, Search
from ..explorer.subject import DEPTH_MAX, Subject, chosen_subject
from ..explorer.tokens import schedule_from_marks
from ..explorer.verdict import MEMORY_MODEL, counted, coverage_of
from ..machine.session import Listener, last_mark

JSON_VERSION = 1
QUIET_SECONDS = 0.5  # before progress is shown
ASSEMBLY_NOTE = """\
The explorer cannot see what inline assembly does. If that is what puts these accesses in order,
write it with <stdatomic.h> or gcc's built-ins, such as __sync_lock_test_and_set."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_program_options(parser)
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
    add("--search", choices=("auto", "bounded", "complete", "random"), default="auto",
        help="use just this strategy")
    add("--schedules", type=shared.whole_number(1, 2**31 - 1), metavar="N",
        help="stop each strategy after N schedules")
    add("--seed", type=shared.whole_number(0, 2**30), default=1, metavar="N",
        help="for the random strategy (default 1)")
    add("--cores", type=shared.whole_number(1, 2), default=min(cores(), 2), metavar="N",
        help="run 1 or 2 searches at a time")
    add("--no-reduction", action="store_true",
        help="have the bounded search try equivalent schedules too")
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
            bound = campaign.searches[0].progress["bound"]
            self.show(f"searching: {counted(campaign.schedules, 'schedule')} in "
                      f"{campaign.seconds:.0f} s" + (f"; bound {bound} is done" * (bound >= 0)))

    def show(self, line: str) -> None:
        if line != self.shown and sys.stderr.isatty():
            print(f"\r\033[K{line}", end="", file=sys.stderr, flush=True)
            self.shown = line


def report_failure(subject: Subject, search: Search, options: argparse.Namespace
                   ) -> tuple[dict[str, Any], list[str]]:
    outcome = search.outcome
    assert outcome
    cause = outcome.diagnostic.rstrip()
    fields: dict[str, Any] = {"verdict": "failed", "message": cause, "token": None,
                              "kind": telling.KINDS.get(outcome.kind, outcome.kind)}
    if not last_mark(outcome, "schedule"):  # the kernel did not live to tell
        return fields, [cause]
    schedule = schedule_from_marks(outcome.marks, options.races == "allow")
    token = subject.token(schedule)
    preemptions = last_mark(outcome, "schedule")["preemptions"]
    fields.update(token=token, preemptions=preemptions, replay=subject.replay_command(token))
    if options.json:
        return fields, []
    again, story = telling.replay(subject, schedule)
    return fields, [
        cause, ASSEMBLY_NOTE * (outcome.kind == "race" and subject.has_assembly),
        telling.describe_schedule(again, story), telling.describe_output(story),
        f"found in schedule {search.progress['schedules']:,}, with "
        f"{counted(preemptions, 'preemption')}; its token is {token}\n"
        f"run it again:     {subject.replay_command(token)}\n"
        f"draw it:          {subject.replay_command(token, '--html', 'schedule.html')}\n"
        f"step through it:  {subject.replay_command(token, '--gdb')}"]


def report_coverage(campaign: Campaign, seconds: float) -> tuple[dict[str, Any], list[str]]:
    coverage = coverage_of([search.progress for search in campaign.searches])
    effort = f"{counted(campaign.schedules, 'schedule')} in {seconds:.1f} s. {MEMORY_MODEL}"
    return coverage.as_json(), ["\n".join([*coverage.describe(), effort])]


def main(options: argparse.Namespace) -> int:
    subject = chosen_subject(options)
    keys = {"races": options.races, "depth": options.depth, "schedules": options.schedules,
            "reduce": int(not options.no_reduction), "show": int(options.show_output)}
    request = Request(options.search, options.bound, options.seconds, options.cores, options.seed,
                      keys)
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
                          report_coverage(campaign, seconds))
    if options.json:
        print(json.dumps({"version": JSON_VERSION, **fields, "schedules": campaign.schedules,
                          "seconds": round(seconds, 3)}))
    else:
        print("\n\n".join(filter(None, paragraphs)))
    return FAILED if failed else PASSED
