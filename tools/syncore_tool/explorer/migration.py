"""Mends the one kind of old token that its rules are not enough for.

With --kernel and --races allow, a token numbers its racing instructions among all that its run met,
those of the primitives too, and the primitives may have changed since. Then the racing instructions
are found again by a search, and the token takes those with which its choices lead to a failure.
"""
from __future__ import annotations

import itertools

from ..machine.session import Outcome, Session, last_mark
from .subject import REPLAY_WALL_SECONDS, Subject
from .tokens import FORMAT_1, Schedule, schedule_from_marks

SEARCH = {"bound": 3, "schedules": 5000, "go_on": 1}
GUESSES_MAX = 500


def fails(outcome: Outcome) -> bool:
    return not outcome.passed and not last_mark(outcome, "misfit")


def migrated(subject: Subject, schedule: Schedule) -> Schedule:
    if not (subject.in_kernel and schedule.racy):
        return schedule
    if not schedule.rules & FORMAT_1 and all(map(fails, Session(subject.image).run(
            [subject.replay_job(schedule, go_on=1)]))):
        return schedule
    sites = subject.racing_sites({**SEARCH, "rules": schedule.rules}, REPLAY_WALL_SECONDS)
    guesses = itertools.islice(itertools.combinations(sites, min(len(sites), len(schedule.racy))),
                               GUESSES_MAX)
    outcomes = Session(subject.image).run([
        *(subject.replay_job(schedule._replace(racy=()), racy_pcs=",".join(guess), go_on=1)
          for guess in guesses), subject.replay_job(schedule, go_on=1)])
    found = next(filter(fails, outcomes), None)
    return schedule._replace(racy=schedule_from_marks(found.marks).racy) if found else schedule
