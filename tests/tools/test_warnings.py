"""Warnings of lock orders that could deadlock, and of waits made while holding something else."""
import json

import pytest
from conftest import ROOT
from syncore_tool.build.builder import Build
from syncore_tool.machine.plan import Job
from syncore_tool.build.programs import find_program
from syncore_tool.machine.qemu import Hardware
from syncore_tool.machine.session import Session

SOURCE = (ROOT / "tests/programs/lock_orders.c").read_text().splitlines()
ORDER = "warning: this lock order could deadlock"
NESTED = "warning: a wait while holding another"
WARNED = {"mutexes": ORDER, "two_gates": ORDER, "gate_forgotten": ORDER, "monitors": ORDER,
          "semaphores": ORDER, "signal_as_gate": ORDER, "full_table": ORDER, "after_many": ORDER,
          "nested_wait": NESTED, "wait_with_two_mutexes": NESTED, "queue_in_monitor": NESTED}
INNOCENT = ["same_order", "try_lock", "one_gate", "made_anew", "first_reader", "baton",
            "seat_left_empty", "wait_in_inner"]


def place(comment):
    [number] = [n for n, line in enumerate(SOURCE, 1) if line.endswith(f"/* {comment} */")]
    return f"(tests/programs/lock_orders.c:{number})"


@pytest.fixture(scope="module")
def image():
    program = find_program(["lock_orders"])
    return Build("debug").image([program], [program])


@pytest.mark.parametrize("way", WARNED)
def test_a_risk_draws_one_warning_and_no_failure(image, way):
    [outcome] = Session(image).run([Job("lock_orders", [way])])
    assert outcome.passed and outcome.output == b"done\n"
    [warning] = outcome.warnings
    assert warning.startswith(WARNED[way])


@pytest.mark.parametrize("kernel", [False, True])
def test_safe_uses_draw_no_warning(image, kernel):
    outcomes = Session(image).run([Job("lock_orders", [way], kernel) for way in INNOCENT])
    assert [(each.kind, each.warnings) for each in outcomes] == [("none", [])] * len(INNOCENT)


def test_the_classics_draw_no_warning():
    names = ["philosophers", "producer_consumer", "readers_writers"]
    classics = Build("debug").image([find_program([name]) for name in names])
    outcomes = Session(classics, Hardware(cpus=2)).run([Job(name) for name in names])
    assert [(each.kind, each.warnings) for each in outcomes] == [("none", [])] * len(names)


@pytest.mark.parametrize("side", [[], ["--kernel"]])
def test_an_order_is_reported_with_both_places_on_standard_error(syncore, side):
    done = syncore("run", "lock_orders", "--flavour", "debug", *side, "--", "mutexes")
    assert (done.returncode, done.stdout) == (0, "done\n")
    assert done.stderr.splitlines()[:3] == [
        ORDER,
        f"  thread-2  held mutex b {place('b first')}, then asked for mutex a {place('a second')}",
        f"  thread-1  held mutex a {place('a first')}, then asked for mutex b {place('b second')}"]


def test_a_nested_wait_is_reported_with_both_places(image):
    [outcome] = Session(image).run([Job("lock_orders", ["nested_wait"], kernel=True)])
    assert (f"main  holds monitor outer {place('the outer entry')}, and waits for condition 0 of "
            f"monitor inner {place('the inner wait')}") in outcome.warnings[0]


def test_the_plain_kernel_does_not_warn(syncore):
    done = syncore("run", "lock_orders", "--", "mutexes")
    assert (done.returncode, done.stdout, done.stderr) == (0, "done\n", "")


def test_a_search_warns_once_and_still_passes(syncore):
    done = syncore("explore", "lock_orders", "--kernel", "--json", "--", "nested_wait")
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (0, "sampled")  # one thread
    assert done.stderr.count(NESTED) == 1
