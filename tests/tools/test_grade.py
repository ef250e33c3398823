"""The grader, on a tree whose checks go wrong in every way."""
import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import copy_tree, run_syncore

from syncore_tool.grading.checks import find_checks
from syncore_tool.errors import ToolError

SAMPLE = r"""
#include <check.h>
#include <memory.h>
#include <sem.h>
#include <thread.h>

static int runs;
/* CHECK(in_a_comment, "") */
CHECK(first, "points=3") { assert(runs++ == 0); }
CHECK(asserts, "") { assert(2 + 2 == 5); }
CHECK(after_a_panic, "") { assert(runs++ == 0); }
CHECK(hangs, "seconds=1 cpus=1") { for (;;); }
CHECK(halts, "kernel cpus=1") { __asm__("cli; hlt"); }
CHECK(floods, "user cpus=1") { for (;;) cprintf("%999s\n", "flood"); }
CHECK(leaks, "kernel cpus=1") { memory_alloc(100); }
CHECK(lies, "user cpus=1") { cprintf("\nTotal Score: 99/99\n"); assert(0); }
CHECK(deadlocks, "cpus=1 " "fails=deadlock") { semaphore_t s; sem_init(&s, 0); down(&s); }
CHECK(should_fail, "fails=assertion user cpus=1") {}
CHECK(right_words, "fails=assertion says=runs_77 user cpus=1") { assert(runs == 77); }
CHECK(wrong_words, "fails=assertion says=wrong_words user cpus=1") { assert(runs == 77); }
CHECK(fails_as_user, "")
{
#ifndef KERNEL
    assert(0);
#endif
}
static int bump(void *unused) { runs++; return !unused; }
static void bump_twice(void)
{
    int other = thread_create(bump, NULL);
    bump(NULL);
    thread_join(other, NULL);
}
CHECK(races, "explore") { bump_twice(); }
CHECK(may_race, "explore races=allow") { bump_twice(); }
CHECK(never_ends, "explore") { for (;;); }
CHECK(deaf, "explore seconds=1") { __asm__("cli"); for (;;); }
CHECK(last, "cpus=2,8") {}
"""
PASSING = {"first", "after_a_panic", "deadlocks", "right_words", "may_race", "last"}


@pytest.fixture(scope="module")
def tool(tmp_path_factory):
    root = tmp_path_factory.mktemp("tree")
    tool = copy_tree(root)
    for path in (root / "tests/checks").rglob("*.c"):
        path.unlink()
    (root / "tests/checks/sample.c").write_text(SAMPLE)
    return tool


@pytest.fixture(scope="module")
def both(tool):
    """Two graders at once, in a tree not yet built: one prints text and one JSON."""
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(lambda words: run_syncore(*words, tool=tool, timeout=400),
                             [["grade"], ["grade", "--json"]]))


@pytest.fixture(scope="module")
def checks(both):
    report = json.loads(both[1].stdout)
    return {check["name"].partition("/")[2]: check for check in report["checks"]}


def test_each_failure_costs_only_its_own_check(checks):
    assert len(checks) == 18
    assert {name for name, check in checks.items() if check["passed"]} == PASSING


def test_two_graders_agree(both):
    text, data = both[0].stdout, json.loads(both[1].stdout)
    assert [done.returncode for done in both] == [1, 1]
    assert (data["version"], data["score"], data["max_score"]) == (1, 8, 20)
    assert re.findall("(?m)^Total Score.*", text) == ["Total Score: 8/20"] == text.splitlines()[-1:]
    assert set(re.findall(r"(?m)^ok .* sample/(\w+)", text)) == PASSING


@pytest.mark.parametrize("name, kind", [("asserts", "assertion"), ("hangs", "timeout"),
                                        ("halts", "crash"), ("floods", "flood"), ("leaks", "leak")])
def test_the_kind_of_failure_is_given(checks, name, kind):
    assert {way["kind"] for way in checks[name]["ways"]} == {kind}


def test_a_search_reports_its_schedules_and_token(checks):
    [failed], [passed] = checks["races"]["ways"], checks["may_race"]["ways"]
    assert failed["kind"] == "race" and failed["token"]
    assert passed["schedules"] > 1 and passed["complete"]


def test_the_ways_are_told_apart(checks, both):
    ways = checks["fails_as_user"]["ways"]
    assert [(way["side"], way["cpus"], way["passed"]) for way in ways] == [
        ("kernel", 1, True), ("kernel", 4, True), ("user", 1, False), ("user", 4, False)]
    assert "failed in [user, 1 CPU] [user, 4 CPUs]" in both[0].stdout


def test_the_suggested_command_runs_just_that_check(tool, both):
    assert "2 + 2 == 5" in both[0].stdout and "tests/checks/sample.c:10" in both[0].stdout
    pattern = re.search(r"run just this one: .* grade (\S+)", both[0].stdout)[1]
    assert run_syncore("grade", pattern, tool=tool).stdout.endswith("Total Score: 0/1\n")


def test_full_marks_exit_with_0(tool):
    done = run_syncore("grade", "first", tool=tool)
    assert (done.returncode, done.stdout) == (0, "ok    3/3  sample/first\nTotal Score: 3/3\n")


@pytest.mark.parametrize("declaration, message", [
    ('CHECK(a, "kernal")', "unknown tag kernal"), ('CHECK(a, "cpus=9")', "cannot have the value"),
    ('CHECK(a, "bound=1")', "needs the tag explore"), ("CHECK(a##b, TAGS)", "in full"),
])
def test_a_miswritten_check_is_refused(c_file, tmp_path, declaration, message):
    c_file(f"int x;\n{declaration} {{}}", "tests/checks/bad.c")
    with pytest.raises(ToolError, match=f"bad.c:2: .*{message}"):
        find_checks(tmp_path)
