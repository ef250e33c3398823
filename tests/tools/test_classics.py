"""The classic problems and the demos as programs, and whether the harnesses judge rightly."""
import json

import pytest

from syncore_tool.build.builder import Build
from syncore_tool.machine.plan import Job
from syncore_tool.build.programs import find_program
from syncore_tool.machine.session import Session

VERSIONS = {
    "philosophers": ["semaphore", "monitor hoare"],
    "readers_writers": ["semaphore", "monitor hoare", "fair_semaphore", "fair_monitor hoare"],
    "producer_consumer": ["semaphore", "monitor hoare"],
}

# What the harness must say of each solution in tests/programs/rivals; None if it is right.
RIVALS = {
    "all_but_one": None,
    "one_diner": "which is not its neighbour",
    "shared_forks": "eat at once",
    "taking_turns": None,
    "too_polite": "a reader had to wait for a writer that only queued",
    "no_cascade": "reader 1 has to wait, though the only writer has left",
    "readers_barge": "a writer starves",
    "writers_barge": "a reader starves",
    "careless_writer": "got in while a reader was in the room",
    "two_locks": None,
    "slot_wasted": "a producer has to wait with 3 of 4 slots full",
    "slot_too_many": "no free slot",
    "unlocked_put": "two threads are in ring_store at once",
    "stale_item": "took item 1 of producer 0 after item 1",
}

BAD_ARGUMENTS = {
    "philosophers 1": "seats must be a number from 2 to 64, not '1'",
    "philosophers seats=99999999999": "seats must be a number from 2 to 64",
    "philosophers meals=": "meals must be a number",
    "philosophers -3": "not '-3'",
    "philosophers 5 5 5": "one number too many",
    "philosophers watch 9": "from 2 to 8 to fit the picture",
    "philosophers return": "no such version is written for that discipline",
    "philosophers semaphore mesa": "no such version is written for that discipline",
    "readers_writers monitor semaphore": "name one version",
    "readers_writers pace=5": "needs `watch`",
    "producer_consumer slots=4x": "slots must be a number",
    "producer_consumer soup": "unknown argument 'soup'",
    "zoo unicorns": "no family called 'unicorns'",
}

LARGEST = ["philosophers 64 3", "readers_writers 64 64 2", "producer_consumer 64 16 16 9"]
OTHERS = ["disciplines", "zoo", "producer_consumer mesa return 1 3 2 5"]


@pytest.fixture(scope="module")
def outcomes():
    """Runs every command of this file, in one boot."""
    commands = [*VERSIONS, *(f"rivals {name}" for name in RIVALS), *BAD_ARGUMENTS, *LARGEST,
                *OTHERS]
    lines = [command.split() for command in commands]
    image = Build().image([find_program([name]) for name in {words[0] for words in lines}])
    jobs = [Job(words[0], words[1:], wall_seconds=60) for words in lines]
    return dict(zip(commands, Session(image).run(jobs)))


def titles(output):
    return [line.partition(": ok, ")[0] for line in output.splitlines()]


@pytest.mark.parametrize("name", VERSIONS)
def test_no_arguments_runs_every_version(outcomes, name):
    assert outcomes[name].passed
    assert titles(outcomes[name].output.decode()) == [f"{name} {each}" for each in VERSIONS[name]]


def test_the_same_source_runs_as_kernel_threads(syncore):
    done = syncore("run", "philosophers", "--kernel", "--cpus", 4, "--", "all")
    assert done.returncode == 0, done.stderr
    assert [title.split()[-1] for title in titles(done.stdout)] == [
        "semaphore", "hoare", "stack", "wait", "mesa"]


def test_arguments_choose_disciplines_and_sizes(outcomes):
    assert outcomes["producer_consumer mesa return 1 3 2 5"].output.decode().splitlines() == [
        f"producer_consumer monitor {discipline}: ok, 15 items, each once and in order"
        for discipline in ("return", "mesa")]


@pytest.mark.parametrize("command", LARGEST)
def test_the_largest_sizes_work(outcomes, command):
    assert outcomes[command].passed, outcomes[command].diagnostic


@pytest.mark.parametrize("name, complaint", RIVALS.items())
def test_the_harness_judges_other_solutions(outcomes, name, complaint):
    outcome = outcomes[f"rivals {name}"]
    assert outcome.passed == (complaint is None), outcome.diagnostic
    assert (complaint or "") in outcome.diagnostic


def search(syncore, program, *arguments):
    done = syncore("explore", program, "--json", "--search", "complete", "--seconds", 100, "--",
                   *arguments)
    return json.loads(done.stdout)


def test_a_search_finds_the_deadlock_that_a_run_can_miss(syncore):
    assert search(syncore, "rivals", "left_first")["kind"] == "deadlock"


def test_a_search_covers_every_version(syncore):
    both, *each = [search(syncore, "producer_consumer", *words)
                   for words in ([], ["semaphore"], ["monitor"])]
    assert both["verdict"] == "exhausted"
    assert both["finished"] == sum(one["finished"] for one in each)


@pytest.mark.parametrize("command, complaint", BAD_ARGUMENTS.items())
def test_a_bad_argument_is_named(outcomes, command, complaint):
    assert outcomes[command].status == 2
    assert complaint in outcomes[command].output.decode()


def test_disciplines_shows_the_five_orders_side_by_side(outcomes):
    assert outcomes["disciplines"].passed
    assert ("= B S A E = B A S E = B E S A = S A B E = S E A B"
            in " ".join(outcomes["disciplines"].output.decode().split()))


@pytest.mark.parametrize("text", [
    "with no lock: 1", "with a ticket spinlock: 200", "and the owner runs at 25",
    "readers first R2 W1 W2 writers first W1 W2 R2 alternating W1 R2 W2",
    "runner 1 finishes lap 1 runner 1 was last", "resettable with one 3 5 0",
    "goes up from 2 the thread that waited for more than 2 wakes", "all 6: 1 4 9 16 25 36",
    "100 ms tea 300 ms egg", "200 ms the key is there 400 ms the key has gone",
    "reads 20 a display takes 20", "do not add up: timed out", "1... rocket 1 lifts off",
    "50 is withdrawn, leaving 0", "the waiter is back, 2 levels deep"])
def test_the_zoo_demos_show(outcomes, text):
    assert outcomes["zoo"].passed
    assert text in " ".join(outcomes["zoo"].output.decode().split())
