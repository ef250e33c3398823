"""Generated scenes, on small objects that are each wrong in one way."""
import shlex

import pytest
from conftest import ROOT, run_syncore

from syncore_tool.build.builder import USER
from syncore_tool.errors import ToolError
from syncore_tool.grading import scenes, scores
from syncore_tool.grading.checks import find_checks, in_waves, read_checks
from syncore_tool.grading.grader import grade
from syncore_tool.grading.trials import Trial, build_image, job_for, session_for
from syncore_tool.mutation.overlay import Overlay, RecordedBuild

SUBJECTS = r"""
#include <linearize/specs/semaphore.h>
#include <monitor.h>
#include <scenes.h>

enum { RIGHT, SIGNALS_ONCE, WAITS_TWICE, POLLS, HOLDS_FIFTY, NO_DEADLINE, NO_PATIENCE, LAST_FIRST,
       MISCOUNTS };

static monitor_t m;
static int flaw, permits, waits;

static void create(int size, int variant)
{
    permits = size;
    flaw = variant;
    monitor_init_as(&m, 1, flaw == WAITS_TWICE || flaw == SIGNALS_ONCE ? SIGNAL_AND_CONTINUE
                                                                       : SIGNAL_URGENT);
}

static int take(timeout_t timeout)
{
    int result = 0;

    if (flaw == NO_DEADLINE)
        timeout.deadline = timeout.deadline ? TIME_NEVER : 0;
    if (flaw == NO_PATIENCE && timeout.deadline != TIME_NEVER)
        timeout = NO_WAIT;
    if (flaw == LAST_FIRST)
        timeout.rank = --waits;
    for (int turn = 0; permits == 0 && result == 0 && (flaw != WAITS_TWICE || turn < 2); turn++) {
        if (flaw == POLLS)
            cond_wait_timed(&m.cv[0], timeout_in(SECOND));
        else
            result = cond_wait_timed(&m.cv[0], timeout);
    }
    permits -= result == 0;
    return result;
}

static int give(void)
{
    permits += flaw != HOLDS_FIFTY || permits < 50;
    return flaw == SIGNALS_ONCE && permits > 1 ? 0 : cond_signal(&m.cv[0]);
}

static int call(const struct request *request)
{
    monitor_enter(&m);
    int result = request->kind == DOWN ? take(request->timeout)
               : request->kind == UP   ? give()
                                       : permits + (flaw == MISCOUNTS);
    monitor_leave(&m);
    return result;
}

static const struct subject fair = {&fair_semaphore_spec, create, .call = call};
static const struct subject loose = {&semaphore_spec, create, .call = call};

#define SMALL(subject, flaw, ...) \
    SCENES(&subject, "down up value", flaw, .threads = 4, .length = 4, .together = 2, __VA_ARGS__)
#define WALKS(flaw, ...) SCENES(&loose, "down up value", flaw, .threads = 4, __VA_ARGS__)

CHECK(right, "scenes bound=1") { SMALL(fair, RIGHT, .impatient = 1, .walks = 4); }
CHECK(signals_once, "scenes bound=1") { SMALL(loose, SIGNALS_ONCE); }
CHECK(waits_twice, "scenes") { WALKS(WAITS_TWICE, .walks = 200); }
CHECK(polls, "scenes") { SMALL(loose, POLLS); }
CHECK(holds_fifty, "scenes") { WALKS(HOLDS_FIFTY, .walks = 8, .largest = 60); }
CHECK(no_deadline, "scenes bound=0") { SMALL(fair, NO_DEADLINE, .impatient = 1); }
CHECK(no_patience, "scenes bound=0") { SMALL(fair, NO_PATIENCE, .impatient = 1); }
CHECK(last_first, "scenes bound=0 underlies=built_on") { SMALL(fair, LAST_FIRST); }
CHECK(last_first_will_do, "scenes bound=0 underlies=stands") { SMALL(loose, LAST_FIRST); }
CHECK(miscounts, "scenes bound=0") { SMALL(loose, MISCOUNTS); }
CHECK(barren, "scenes") { WALKS(RIGHT); }
CHECK(misspelt, "scenes") { SCENES(&fair, "down upp", .threads = 2, .length = 1, .together = 1); }
CHECK(no_threads, "scenes underlies=stands") { SCENES(&fair, .walks = 2); }
CHECK(built_on_it, "explore underlies=further") {}
CHECK(further_up, "explore") {}
CHECK(stands, "explore") {}
"""


def checks_in(folder, text):
    (folder / "subjects.c").write_text(text)
    return read_checks(folder / "subjects.c", folder, ".")


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return {result.check.name: result
            for result in grade(checks_in(tmp_path_factory.mktemp("scenes"), SUBJECTS))}


def test_only_what_keeps_its_specification_passes(results):
    assert {name for name, result in results.items() if result.passed} == {
        "right", "last_first_will_do", "stands"}
    [verdict] = results["right"].verdicts
    assert 50 < verdict.scenes < verdict.schedules


@pytest.mark.parametrize("name, moves, words", [
    ("signals_once", 4, "is left waiting in down, but it should have returned"),
    ("polls", 1, "A waits by polling"),
    ("no_deadline", 2, "a wait ends at its deadline"),
    ("no_patience", 1, "A's down gave up with -E_TIMEOUT, though nothing made it"),
    ("last_first", 2, "B's down returned, but it must wait: an earlier thread is still waiting"),
    ("miscounts", 1, "value returned 1, but should return 0")])
def test_the_smallest_failing_scene_is_told_in_words(results, name, moves, words):
    [verdict] = results[name].verdicts
    assert words in verdict.reason.splitlines()[0]
    assert scenes.size_of(verdict.scene)[0] == moves
    assert "  1. A calls down" in scores.describe(results[name])


@pytest.mark.parametrize("name", ["waits_twice", "holds_fifty"])
def test_walks_find_what_small_scenes_cannot(results, name):
    [verdict] = results[name].verdicts
    assert "walk=" in verdict.scene and verdict.outcome.kind == "linearizability"


@pytest.mark.parametrize("name", ["signals_once", "waits_twice"])
def test_the_printed_command_replays_the_failure(results, name):
    [verdict] = results[name].verdicts
    command = shlex.split(scores.replay_of(results[name].check, verdict)["replay"])
    done = run_syncore(*command[1:])
    assert done.returncode == 1 and verdict.reason.splitlines()[0] in done.stdout


@pytest.mark.parametrize("name, words", [("barren", "it generated no scenes"),
                                         ("misspelt", 'the name of a call in the scene, at "upp"'),
                                         ("no_threads", "no threads: set .threads")])
def test_a_check_that_tests_nothing_is_the_fault_of_its_author(results, name, words):
    assert words in results[name].verdicts[0].reason and not results[name].judged


def test_what_depends_on_a_failure_is_skipped_and_names_it(results):
    for name in ("built_on_it", "further_up"):
        assert scores.describe(results[name]) == f"skip  0/1  subjects/{name}  (needs last_first)"
    [way] = scores.as_json([results["further_up"]])["checks"][0]["ways"]
    assert (way["kind"], way["passed"]) == ("skipped", False) and "last_first" in way["reason"]


def test_checks_cannot_underlie_each_other(tmp_path):
    checks = checks_in(tmp_path, 'CHECK(a, "underlies=b") {}\nCHECK(b, "underlies=a") {}\n')
    with pytest.raises(ToolError, match="underlie each other"):
        list(in_waves(checks))


def test_a_deadlock_that_no_kill_can_end_stops_the_machine(tmp_path):
    """The signaller is left on `next` inside a primitive, where its wait is unkillable."""
    [check] = [check for check in find_checks()
               if check.name == "latest_locked_serves_children_and_survives_their_death"]
    trial = Trial(check, check.ways[0]._replace(side=USER, cpus=1))
    build, name = RecordedBuild("plain"), "kern/sync/hoare.c"
    image = build_image([trial], build)
    broken = (ROOT / name).read_text().replace("m->next_count++;", "")
    image = Overlay(ROOT, {name: broken}, tmp_path).image(image, build.recipe)
    [outcome] = session_for([trial], image).run([job_for(trial)._replace(wall_seconds=60)])
    assert outcome.kind == "deadlock" and "even by a kill" in outcome.diagnostic
