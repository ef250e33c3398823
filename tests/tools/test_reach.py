"""How far the explorer gets: few schedules, endless programs, starvation, and large programs."""
import re
from math import factorial

import pytest

from searching import FOLDER, Case, check, explore, report, wrong_and_mended

# Schedules that differ in more than the order of independent steps.
DIFFERENT = {
    "five_sign": factorial(5),
    "seven_quotes": 2 ** 7,  # each load comes before the one update or after it
    "ring_of_transfers": 2 ** 4 - 2,  # either neighbour is first at each vault, but not all round
}
COUNTED = [Case("reach.c", name, "explore=complete", "exhausted") for name in DIFFERENT]
STATES, STARVATION = "explore=states", "explore=states starvation=1"
SIX_SIGN = Case("reach.c", "six_sign", STATES, "exhausted")
REMEMBERED = [
    SIX_SIGN,
    *(Case("reach.c", name, STATES, "exhausted") for name in
      ("bakery", "endless_workshop", "endless_bridge", "endless_allocation")),
    *wrong_and_mended("reach.c", "late_overflow", STATES, "assertion"),
    Case("reach.c", "endless_workshop", STARVATION, "exhausted"),
    *wrong_and_mended("reach.c", "endless_bridge", STARVATION, "starvation"),
    *wrong_and_mended("reach.c", "wide_load", STARVATION, "starvation"),
]


@pytest.mark.parametrize("case", COUNTED, ids=str)
def test_no_schedule_is_wasted(case):
    result = check(case, COUNTED + REMEMBERED)
    assert result.search["schedules"] <= 1.2 * DIFFERENT[case.arguments]


@pytest.mark.parametrize("case", REMEMBERED, ids=str)
def test_states_are_remembered(case):
    check(case, COUNTED + REMEMBERED)


@pytest.mark.parametrize("arguments, is_promised", [("known_by_its_address", False),
                                                    ("known_by_its_address mended", True)])
def test_a_caveat_also_qualifies_the_word_on_starvation(arguments, is_promised):
    told = explore("memory.c", arguments, "--starvation").stdout
    assert "No thread" in told and ("No thread can starve" in told) == is_promised, told


def test_who_has_signed_is_a_state_and_in_what_order_is_not():
    """A set can come with main at any of a few joins. Orders would make 1,957 states and more."""
    assert check(SIX_SIGN, COUNTED + REMEMBERED).search["states"] <= 3 * 2 ** 6


@pytest.mark.parametrize("name, kind", [
    ("long_preparation", "race"), ("two_in_a_thousand", "race"),
    ("needle_among_a_hundred", "assertion"), ("circle_line", "deadlock")])
def test_bug_in_a_large_program_is_found(name, kind):
    found = report("homework.c", name, "--schedules", 1000)
    assert found.get("kind") == kind, found


def place_of(comment):
    lines = (FOLDER / "homework.c").read_text().splitlines()
    return f"homework.c:{next(n for n, line in enumerate(lines, 1) if comment in line)}"


def test_long_schedule_is_told_up_to_its_failure_and_names_the_heaps_mutex():
    told = explore("homework.c", "mistake_after_many_rounds").stdout
    rows = re.findall(r"(?m)^ *\d[\d,]*\*? .*homework\.c:.*", told)
    assert place_of("the last step") in rows[-1] and len(told.splitlines()) < 100, told
    assert re.search(rf"\btill\b|{place_of('the allocation')}\b", told.partition("\n")[0]), told
