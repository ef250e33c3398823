"""Searches a program's schedules for all that can go wrong.

The verdict is `failed`, with each finding and a token to replay it; `exhausted`, if no execution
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
import math
import sys
import time
from typing import Any

from .. import options as shared
from ..build import widths
from ..build.steps import cores
from ..errors import FAILED, PASSED
from ..explorer import notes, report
from ..explorer.campaign import DEFAULT_BOUND, DEFAULT_SECONDS, Campaign, Request
from ..explorer.findings import findings_in, gravest_first
from ..explorer.sizes import Sizes
from ..explorer.smaller import Shrinker, Shrinking
from ..explorer.subject import DEPTH_MAX, Subject, add_subject_options, chosen_subject
from ..explorer.verdict import counted
from ..machine.qemu import MAX_CPUS

JSON_VERSION = 1
QUIET_SECONDS = 0.5  # before progress is shown
STATES_MAX = 3_000_000
CORES_MAX = 64
FOR_SMALLER_SIZES = 0.5  # of the default budget, and on top of it
AS_WRITTEN = 0.7  # of --seconds, if there are smaller sizes to try; but the default budget at least
FOR_THE_SEARCH = 0.95  # of it at most; the rest is for shrinking a failure
UNCONFIRMED = "a failure found with some values made 0 did not come again with the true ones"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_subject_options(parser)
    add = parser.add_argument
    add("--bound", type=shared.whole_number(0, DEPTH_MAX), metavar="N",
        help=f"try schedules with up to N preemptions, and no others (default: {DEFAULT_BOUND}, "
             "beside the other searches)")
    add("--seconds", type=shared.seconds, metavar="N",
        help="stop after N seconds by the clock (default: after a fixed amount of work)")
    add("--first", action="store_true", help="stop at the first failure")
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
        help="try equivalent schedules too, and tell apart states that only seem to differ")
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


class Progress:
    """A line on a terminal that is rewritten, and rubbed out at the end."""

    def __init__(self) -> None:
        self.shown = ""

    def __call__(self, campaign: Campaign) -> None:
        if campaign.seconds > QUIET_SECONDS:
            bound = campaign.reports[0]["bound"]
            self.show(f"searching: {counted(campaign.schedules, 'schedule')} in "
                      f"{campaign.seconds:.0f} s" + (f"; bound {bound} is done" * (bound >= 0)))

    def show(self, line: str) -> None:
        if line != self.shown and sys.stderr.isatty():
            print(f"\r\033[K{line}", end="", file=sys.stderr, flush=True)
            self.shown = line


def request_for(subject: Subject, options: argparse.Namespace) -> Request:
    keys = {"races": options.races, "depth": options.depth, "schedules": options.schedules,
            "reduce": int(not options.no_reduction), "show": int(options.show_output),
            "memory": options.memory, "cpus": options.cpus, "states": options.states,
            "leaps": int(subject.program.outside), "endings": 1}
    is_one_search = options.search != "auto" or options.bound is not None
    return Request(options.search, options.bound, math.inf if options.seconds else DEFAULT_SECONDS,
                   options.seconds or math.inf,
                   options.cores or (1 if is_one_search else min(cores(), 2)), options.seed, keys,
                   options.starvation, options.first)


def doubts(subject: Subject, bystander: notes.Bystander) -> list[str]:
    """The caveats that do not come from the kernel."""
    return [*bystander.caveats, *([] if subject.in_kernel else widths.caveats_of(subject.program))]


def sizes_of(subject: Subject, options: argparse.Namespace) -> Sizes | None:
    """None if it has none, or if the user has asked for one search in particular."""
    if not subject.program.outside or (options.search, options.bound, options.schedules) != (
            "auto", None, None):
        return None
    sizes = Sizes(subject.program, subject.arguments, subject.inputs.standard_input)
    return sizes if sizes.all else None


def main(options: argparse.Namespace) -> int:
    subject = chosen_subject(options)
    request, sizes = request_for(subject, options), sizes_of(subject, options)
    progress, bystander, shrinking = Progress(), notes.Bystander(subject), Shrinking()
    deadline = time.monotonic() + request.seconds
    as_written = min(FOR_THE_SEARCH * request.seconds,
                     max(AS_WRITTEN * request.seconds, DEFAULT_SECONDS) if sizes else math.inf)
    try:
        with Campaign(subject, request._replace(seconds=as_written), bystander,
                      progress) as campaign:
            campaign.conduct()
        if sizes and not (campaign.failures or campaign.proof or doubts(subject, bystander)):
            progress.show("searching: at smaller sizes")
            shrinking = Shrinker(subject, sizes, request._replace(
                budget=request.budget * FOR_SMALLER_SIZES, seconds=deadline - time.monotonic()),
                lambda program: shared.build_for(program, options, "explore")).shrink(
                    any(search.get("limit") for search in campaign.reports))
    finally:
        progress.show("")
    seconds = campaign.seconds
    sys.stderr.writelines(bystander.lock_warnings)
    findings = findings_in(subject, [*campaign.failures, *filter(None, [shrinking.failure])],
                           deadline - time.monotonic())
    all_notes = [*bystander.notes, *filter(None, [shrinking.note])]
    results = notes.different_results(subject, campaign.results)
    fields: dict[str, Any]
    if findings:
        fields = {"verdict": "failed", **findings[0].as_json(subject), "caveats": bystander.caveats}
        paragraphs = [] if options.json else [
            *report.describe_findings(subject, findings),
            *(f"Caveat: {caveat}." for caveat in bystander.caveats)]
    else:
        coverage = campaign.coverage(
            [*doubts(subject, bystander), *[UNCONFIRMED] * bool(campaign.failures)])
        fields = {**coverage.as_json(), "proved_for": shrinking.proved_for}
        paragraphs = ([] if options.json else
                      report.describe_coverage(campaign, coverage, shrinking, seconds))
    if options.json:
        print(json.dumps({
            "version": JSON_VERSION, **fields,
            "findings": [finding.as_json(subject) for finding in gravest_first(findings)],
            "results": results, "notes": all_notes,
            "cut_short": campaign.was_cut_short or shrinking.was_cut_short,
            "schedules": campaign.schedules, "seconds": round(seconds, 3)}))
    else:
        print("\n\n".join(filter(None, [*paragraphs, notes.describe_results(subject, results),
                                        *(f"Note: {note}" for note in all_notes)])))
    return FAILED if findings else PASSED
