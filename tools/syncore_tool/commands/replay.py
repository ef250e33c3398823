"""Runs one schedule again, from the token that `explore`, `play` or `grade` printed.

Give the program as you did then, with the same options and arguments.

examples:
  syncore replay dine.c 2-4k2x000823c
  syncore replay dine.c 2-4k2x000823c --gdb
  syncore replay dine.c 2-4k2x000823c --html dine.html
"""
from __future__ import annotations

import argparse
import sys

from .. import options as shared
from ..debugger.replays import debug_schedule, split_arguments
from ..errors import FAILED, PASSED, ToolError
from ..explorer import telling, tokens
from ..explorer.migration import migrated
from ..explorer.story import STEPS_SHOWN, Story
from ..explorer.subject import DEPTH_MAX, Subject, add_subject_options, chosen_subject
from ..explorer.tokens import Schedule
from ..machine.console import Console
from ..machine.session import Session, last_mark
from ..trace.about import About, Finding
from ..trace.tracer import add_trace_options, run_traced


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_subject_options(parser)
    parser.add_argument("token", metavar="TOKEN")
    parser.add_argument("--force", action="store_true",
                        help="try the schedule even if the program has changed")
    parser.add_argument("--steps", type=shared.whole_number(1, DEPTH_MAX), default=STEPS_SHOWN,
                        metavar="N", help=f"show the last N steps (default {STEPS_SHOWN})")
    parser.add_argument("--gdb", action="store_true",
                        help="then step through it in GDB, whose arguments go after `--`; or, if "
                             "the program has arguments there, after a second `--`")
    parser.add_argument("--also", action="append", default=[], metavar="TOKEN",
                        help="list this other failure of the program on the page; may be repeated")
    add_trace_options(parser)


def schedule_for(subject: Subject, token: str, options: argparse.Namespace) -> Schedule:
    schedule, fingerprint = tokens.decode(token)
    if fingerprint != subject.fingerprint and not options.force:
        for word in subject.arguments:
            if word in ("--gdb", "--html"):
                raise ToolError(f"put {word} before the `--`: what follows that is the program's")
        raise ToolError("the program has changed since this token was made, or its options, "
                        "arguments, files or input are not the same.\nExplore it again for a new "
                        "token, or add --force to try the old schedule on it anyway.")
    return migrated(subject, schedule)


def finding(token: str, options: argparse.Namespace, subject: Subject) -> Finding:
    """Replays one of the `--also` tokens quietly. Its command lists all the others in turn."""
    outcome, _ = telling.replay(subject, schedule_for(subject, token, options))
    others = [word for other in (options.token, *options.also) if other != token
              for word in ("--also", other)]
    return Finding(outcome.kind, outcome.diagnostic.strip().partition("\n")[0]
                   or "This schedule does not fail.", token,
                   subject.replay_command(token, "--html", "schedule.html", *others))


def main(options: argparse.Namespace) -> int:
    subject = chosen_subject(options, tokens.decode(options.token)[0].rules)
    if options.gdb:
        subject, gdb_arguments = split_arguments(subject, options.token)
    schedule = schedule_for(subject, options.token, options)
    findings = [finding(token, options, subject) for token in options.also if options.html]
    console = Console()
    story = Story(console)
    outcome = run_traced(Session(subject.image, listener=story), subject.replay_job(schedule),
                         options, About(subject.program, subject.typed[0], findings))
    misfit = last_mark(outcome, "misfit")
    if misfit:
        raise ToolError(f"the schedule no longer fits: the thread that it names for step "
                        f"{misfit['step']} cannot run then. The program or the kernel has changed.")
    untold = telling.steps_before_the_end(last_mark(outcome, "schedule"), options.steps)
    if untold:
        _, story = telling.replay(subject, schedule, untold=untold)
    print("\n" * console.line_is_open + telling.describe_schedule(outcome, story, options.steps))
    sys.stdout.flush()
    print("\n" + (outcome.diagnostic.rstrip() or "This schedule does not fail."))
    if options.gdb:
        return debug_schedule(subject, schedule, gdb_arguments)
    return PASSED if outcome.passed else FAILED
