"""Shows the grader's results, as text and as JSON."""
from __future__ import annotations

import os
import re
import shlex
import textwrap
from typing import Any, Sequence

from ..machine.marks import Mark
from ..machine.session import last_mark
from ..paths import command_name, short
from . import scenes
from .checks import Check
from .verdicts import Result, Verdict

JSON_VERSION = 1
REASON_LINES = 24
OUTPUT_LINES = 6
LINE_LENGTH = 200


def printable(lines: Sequence[str]) -> str:
    """What a guest wrote must not move the cursor, or pass for a line of the grader's."""
    return "\n".join(re.sub("[\0-\x08\n-\x1f\x7f-\x9f\ud800-\udfff]", "?", line[:LINE_LENGTH])
                     for line in lines)


def reason_of(verdict: Verdict) -> str:
    """In a scene, the frames and the thread that direct it are of no interest."""
    said = verdict.reason
    if verdict.scene and verdict.outcome.kind == "linearizability":
        said = said.partition("\nbacktrace of")[0]
    lines = [line for line in said.splitlines() if not verdict.scene or "libs/scenes/" not in line]
    scene = scenes.describe(verdict.scene) if verdict.scene and verdict.judged else ""
    return printable(lines[:REASON_LINES] + scene.splitlines() + verdict.account.splitlines())


def last_output(verdict: Verdict) -> str:
    return printable(verdict.outcome.output.decode(errors="replace").splitlines()[-OUTPUT_LINES:])


def search_of(verdict: Verdict) -> Mark | None:
    return last_mark(verdict.outcome, "search") or None


def replay_of(check: Check, verdict: Verdict) -> dict[str, str]:
    """The token of a search that failed, and the command that replays it."""
    if not verdict.replay:
        return {}
    token, *words = verdict.replay
    given = f" < {shlex.quote(short(check.run.input))}" if check.run and check.run.input else ""
    return {"token": token, "replay": f"{command_name()} {shlex.join(words)}{given}"}


def describe_searches(result: Result) -> str:
    searches = [search for search in map(search_of, result.verdicts) if search]
    if not searches:
        return ""
    total = sum(verdict.schedules for verdict in result.verdicts)
    if "scenes" in result.check.tags:
        return f"  ({sum(verdict.scenes for verdict in result.verdicts)} scenes, {total} schedules)"
    cut_short = result.passed and "fails" not in result.check.tags and not all(
        search["complete"] for search in searches)
    return f"  ({total} schedules{', the whole budget' if cut_short else ''})"


def describe_failure(result: Result) -> str:
    """The first way that failed in full, and of the others only what differs."""
    first = result.failures[0]
    ways_by_headline: dict[str, list[str]] = {}
    for verdict in result.failures:
        ways_by_headline.setdefault(reason_of(verdict).split("\n")[0], []).append(str(verdict.way))
    lines: list[str] = []
    for headline, ways in ways_by_headline.items():
        said = headline if lines else reason_of(first)
        if not lines and last_output(first):
            said += "\nits last output:\n" + textwrap.indent(last_output(first), "| ")
        lines += [f"failed in [{'] ['.join(ways)}]:", textwrap.indent(said, "  ")]
    passed = [str(verdict.way) for verdict in result.verdicts if not verdict.reason]
    if passed:
        lines.append(f"passed in [{'] ['.join(passed)}]")
    lines.append(f"the check is at {short(result.check.path)}:{result.check.line}")
    if result.check.run:
        lines.append(f"its arguments are:  {shlex.join(result.check.run.arguments)}")
    if replay_of(result.check, first):
        lines.append(f"see the schedule:   {replay_of(result.check, first)['replay']}")
    folder = result.check.path.parents[result.check.suite.count("/")]
    words = [os.path.relpath(folder)] * bool(result.check.subject) + [result.check.id]
    lines.append(f"run just this one:  {command_name()} grade {shlex.join(words)}")
    return textwrap.indent("\n".join(lines), "      ")


def describe(result: Result) -> str:
    if result.skipped_for:
        return (f"skip  0/{result.check.points}  {result.check.id}  "
                f"(needs {result.skipped_for.rpartition('/')[2]})")
    if not result.judged:
        return (f"????  -/{result.check.points}  {result.check.id}  (not judged)\n"
                + textwrap.indent(reason_of(result.failures[0]), "      "))
    line = (f"{'ok  ' if result.passed else 'FAIL'}  {result.score}/{result.check.points}  "
            f"{result.check.id}{describe_searches(result)}")
    return line if result.passed else f"{line}\n{describe_failure(result)}"


def totals(results: Sequence[Result]) -> tuple[int, int]:
    return sum(result.score for result in results), sum(result.check.points for result in results)


def total_line(results: Sequence[Result]) -> str:
    open_points = sum(result.check.points for result in results if not result.judged)
    return (f"Checks worth {open_points} points were not judged, and have no score.\n"
            * bool(open_points) + "Total Score: {}/{}".format(*totals(results)))


def way_as_json(check: Check, verdict: Verdict) -> dict[str, Any]:
    entry = {**verdict.way._asdict(), "passed": not verdict.reason, "kind": verdict.outcome.kind,
             "judged": verdict.judged, "seconds": round(verdict.outcome.seconds, 3)}
    if verdict.reason:
        entry.update(reason=reason_of(verdict), output=last_output(verdict),
                     **replay_of(check, verdict))
    search = search_of(verdict) or {}
    if check.run:
        search = {**search, "schedules": verdict.schedules}
    if verdict.scene:
        search = {**search, "scenes": verdict.scenes, "schedules": verdict.schedules,
                  **({"scene": verdict.scene} if verdict.reason else {})}
    return {**entry, **{key: value for key, value in search.items() if key != "mark"}}


def as_json(results: Sequence[Result]) -> dict[str, Any]:
    score, max_score = totals(results)
    return {"version": JSON_VERSION, "score": score, "max_score": max_score, "checks": [
        {"name": result.check.id, "passed": result.passed, "score": result.score,
         "max_score": result.check.points, "judged": result.judged,
         "ways": [way_as_json(result.check, verdict) for verdict in result.verdicts]}
        for result in results]}
