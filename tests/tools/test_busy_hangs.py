"""Threads that wait for ever while they keep busy, and the way into such a cycle."""
import functools

import pytest

from conftest import run_syncore
from searching import FOLDER, Case, check, report, wrong_and_mended
from syncore_tool.explorer import tokens

STATES, STARVATION = "explore=states", "explore=states starvation=1"
CASES = [
    *wrong_and_mended("busy.c", "counts", STATES, "livelock"),
    *wrong_and_mended("busy.c", "prints", STATES, "livelock"),
    *wrong_and_mended("busy.c", "times_out", STATES, "livelock", "caveat"),
    # The time is part of a state, so none comes round again. At least there must be no proof.
    Case("busy.c", "renews_its_deadline", f"{STATES} states=300", "unproved"),
    Case("busy.c", "only_watches", STATES, "exhausted"),
    Case("busy.c", "watches_in_silence", STATES, "exhausted"),
    *wrong_and_mended("busy.c", "counts_meals", STARVATION, "starvation"),
]


@functools.lru_cache(maxsize=None)
def found(name, kind):
    return report("busy.c", name, "--first", *["--starvation"] * (kind == "starvation"))


@pytest.mark.parametrize("case", CASES, ids=str)
def test_busy_hang_is_told_from_work(case):
    check(case, CASES)


@pytest.mark.parametrize("name, kind", [
    ("counts", "livelock"), ("prints", "livelock"), ("times_out", "livelock"),
    ("counts_meals", "starvation"), ("starves_soon_or_late", "starvation")])
def test_token_of_a_busy_hang_replays(name, kind):
    assert found(name, kind)["kind"] == kind
    done = run_syncore("replay", "busy.c", found(name, kind)["token"], "--", name, cwd=FOLDER)
    assert done.returncode == 1 and f"\n{kind}: " in "\n" + done.stdout, done


def test_livelock_names_what_is_waited_for_and_not_the_count():
    assert "a change to ready" in found("counts", "livelock")["message"]


def test_way_into_a_starvation_is_short():
    schedule, _ = tokens.decode(found("starves_soon_or_late", "starvation")["token"])
    _, start, length, _ = schedule.lasso
    assert start <= 6 and length <= 6
