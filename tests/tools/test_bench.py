"""syncore bench. Instruction counts are exact, so nothing here depends on the host's speed."""
import json
import re

import pytest
from conftest import run_syncore

from syncore_tool.bench.proofs import CASES, measure_proofs
from syncore_tool.bench.tables import describe, describe_proofs

FIXED_KEYS = ("sem_pair", "sem_ping_pong", "monitor_enter_leave", "hoare_buffer_item",
              "mesa_buffer_item")


@pytest.fixture(scope="module")
def figures():
    done = run_syncore("bench", "--json", "--seconds", "0.2", timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)


def growth(figures, name):
    return [figures["growth"][name][size] for size in ("10", "100", "1000")]


def test_the_fixed_keys_are_numbers_on_both_sides(figures):
    for key in FIXED_KEYS:
        assert 10 < figures[key] < figures["user"][key]
    assert figures["sem_ping_pong"] > 2 * figures["sem_pair"]


def test_counts_repeat_exactly_and_are_printed_beside_the_peers(figures):
    counts = {key: value for key, value in figures.items() if key != "explorer"}
    printed = run_syncore("bench", "--no-explore").stdout
    assert printed == describe(counts) + "\n"
    assert printed.splitlines()[1].split()[:4] == ["sem_pair", str(figures["sem_pair"]), "80", "76"]


def test_a_signaller_that_steps_aside_costs_two_more_switches(figures):
    assert figures["switches_per_item"] == {
        "hoare": 4, "urgent_stack": 4, "signal_and_wait": 4, "signal_and_return": 2, "mesa": 2}


def test_blocked_threads_cost_nothing(figures):
    costs = growth(figures, "blocked_threads")
    assert max(costs) <= 1.02 * min(costs)


@pytest.mark.parametrize("name", ["timers_scattered", "timers_in_order", "delay_queue_items"])
def test_growth_is_at_most_logarithmic(figures, name):
    """Then each tenfold step adds the same amount. Were it linear, the second would add ten times
    as much as the first."""
    small, medium, large = growth(figures, name)
    assert large - medium <= 2 * max(medium - small, small / 20)


@pytest.mark.parametrize("name", ["broadcast", "barrier_round"])
def test_growth_is_linear(figures, name):
    small, medium, large = growth(figures, name)
    assert (large - medium) / 900 == pytest.approx((medium - small) / 90, rel=0.05)


@pytest.mark.parametrize("side", ["kernel", "user"])
def test_the_explorer_is_measured(figures, side):
    search = figures["explorer"][side]
    early, late = search["memory"]
    assert search["schedules_per_second"] > 0 and late["schedules"] > early["schedules"]
    assert "schedules/s" in describe(figures)


def test_proofs_are_counted_and_printed_beside_the_peers():
    lock, forks = CASES[0], CASES[3]
    figures = measure_proofs(None, 120, [lock, forks], shared=lock)
    for case in (lock, forks):
        searches = figures["proofs"][case.title]
        assert all(search["proved"] for search in searches.values())
        assert searches["complete"]["finished"] == case.different
    assert figures["proofs"][lock.title]["two_cores"]["finished"] >= lock.different
    printed = describe_proofs(figures)
    assert re.search(r"^ordered_forks MEALS=1 +30 .* 0\.2 +0\.7$", printed, re.M)
    assert "times as fast as one" in printed
    figures["proofs"][lock.title]["complete"]["proved"] = False
    printed = describe_proofs(figures)
    assert re.search(r"THREADS=5 +120 +unproved", printed) and "times as fast" not in printed


@pytest.mark.parametrize("call", [
    "down(NULL)", "up(NULL)", "monitor_enter(NULL)", "monitor_leave(NULL)", "monitor_is_mine(NULL)",
    "(spin_lock(&sem.lock), down(&sem))",
])
def test_the_fast_paths_still_name_their_callers(syncore, c_file, call):
    done = syncore("run", "--kernel", c_file(f"""
        #include <monitor.h>
        #include <spinlock.h>
        semaphore_t sem;
        void culprit(void) {{ {call}; }}
        int main(void) {{ sem_init(&sem, 1); culprit(); }}
        """))
    assert done.returncode == 1
    assert re.search(r"culprit \(.*program.c:4\)\n +main \(.*program.c:5\)", done.stderr)


def test_an_undeclared_cprintf_gets_its_arguments(syncore, c_file):
    done = syncore("run", "--kernel", c_file('int main(void) { cprintf("%d %s\\n", 7, "up"); }'))
    assert (done.returncode, done.stdout) == (0, "7 up\n")
