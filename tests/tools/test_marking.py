"""What the grader makes of a student's program: its limits, its runs, and its feedback."""
import csv
import json
import os
import shlex
import shutil

import pytest
from conftest import ROOT, run_syncore

from syncore_tool.build.steps import OUTPUT, Runner, Step
from syncore_tool.course.reports import write_gradescope
from syncore_tool.course.sheets import Score, Sheet
from syncore_tool.grading.checkers import CheckerError, objection
from syncore_tool.grading.checks import Run

HEAD = "[assignment]\nformat = 2\nname = hw\ntitle = Homework\n"


def assignment(folder, description, files):
    files = {"assignment.ini": HEAD + description, "README.md": "", **files}
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    shutil.copytree(folder / "solution", folder / "skeleton")
    return folder


def graded(folder, *words):
    report = json.loads(run_syncore("grade", folder, "--json", *words, timeout=600).stdout)
    return {check["name"].rpartition("/")[2]: check["ways"][0] for check in report["checks"]}


LIMITS = r"""
#include <check.h>
#include <pthread.h>
#include <unistd.h>

static pthread_mutex_t lock;

static void *turns(void *count)
{
    for (long i = 0; i < (long)count; i++) {
        pthread_mutex_lock(&lock);
        pthread_mutex_unlock(&lock);
    }
    return NULL;
}

static void beside_another(long count)
{
    pthread_t other;

    pthread_create(&other, NULL, turns, (void *)1);
    turns((void *)count);
    pthread_join(other, NULL);
}

/* Those bytes are a loop that the explorer does not see, and so does not count as steps. */
static void *computes(void *unused)
{
    for (int i = 0; i < 100; i++) {
        __asm__ volatile("movl $3500000, %%ecx; .byte 0xe2, 0xfe" : : : "ecx");
        turns((void *)1);
    }
    return unused;
}

CHECK(long_steps, "explore seconds=1 schedules=1") { computes(NULL); }
CHECK(sleeps, "cpus=1") { sleep(30); }
CHECK(too_many_steps, "explore schedules=2") { beside_another(60000); }
"""


def test_no_limit_of_ours_fails_a_right_program(tmp_path):
    folder = assignment(tmp_path, "files = a.c\n", {"solution/a.c": "", "checks/a.c": LIMITS})
    assert {name: (way["passed"], way["judged"]) for name, way in graded(folder).items()} == {
        "long_steps": (True, True), "sleeps": (True, True), "too_many_steps": (False, False)}
    done = run_syncore("grade", folder, "sleeps", "--seconds", "0.001")
    assert done.returncode == 2 and "????  -/1" in done.stdout and "ran out" in done.stdout


COUNTER = r"""
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static pthread_mutex_t lock;
static int count;

static void *add(void *unused)
{
    pthread_mutex_lock(&lock);
    int mine = ++count;
    printf("%d\n", mine); pthread_mutex_unlock(&lock);
    return unused;
}

int main(int argc, char **argv)
{
    pthread_t other;

    scanf("%d", &count);
    pthread_create(&other, NULL, add, NULL);
    add(NULL);
    pthread_join(other, NULL);
    fprintf(fopen(argv[1], "w"), "%d", count);
    return 3;
}
"""
RUN = """files = *
allows = mutex
[run counts]
arguments = "the total"
input = checks/start.txt
status = 3
checker = checks/judge.sh
points = 10
"""
JUDGE = """[ "$(cat "$1")" = 7 ] || exit 200
[ "$(tr -d '\\n')" = 67 ] || { echo "out of order"; exit 1; }
"""
CLASS = {
    "ann_1_11_right.c": COUNTER + "static void spare(void) { pthread_rwlock_rdlock(0); }\n",
    "bo_LATE_2_12_early.c": COUNTER.replace(
        r'printf("%d\n", mine); pthread_mutex_unlock(&lock);',
        r'pthread_mutex_unlock(&lock); printf("%d\n", mine);'),
    "cy_3_13_spins.c": COUNTER.replace("pthread_mutex", "pthread_spin").replace(
        "spin_t", "spinlock_t"),
    "di_4_14_miscounts.c": COUNTER.replace('"%d", count', '"%d", 0'),
    "ed_5_15_status.c": COUNTER.replace("return 3", "return 0"),
}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    assignment(folder / "hw", RUN, {"solution/count.c": COUNTER, "checks/start.txt": "5",
                                    "checks/judge.sh": JUDGE})
    (folder / "class").mkdir()
    for name, text in CLASS.items():
        (folder / "class" / name).write_text(text)
    (folder / "roster.csv").write_text("Student,ID,Section,hw (9)\n" + "".join(
        f"{name},{id},A,\n" for id, name in enumerate("Ann Bo Cy Di Ed Flo".split(), 1)))
    done = run_syncore("batch", "hw", "class", "--csv", "a.csv", "--roster", "roster.csv",
                       cwd=folder, timeout=600)
    assert "NOT FINAL" in done.stdout and "warning" not in done.stdout, done.stderr
    return folder


def test_whole_programs_are_judged_by_what_they_leave(course):
    rows = list(csv.DictReader((course / "a.csv").read_text().splitlines()))
    assert [(row["counts"], row["not_judged"], row["late"]) for row in rows] == [
        ("10", "0", ""), ("0", "0", "late"), ("0", "0", ""), ("", "10", ""), *[("0", "0", "")] * 2]
    for row, words in zip(rows[1:], ["says: out of order", "allows only: mutex", "broke down",
                                     "status 0", "nothing was handed in"]):
        assert words in row["reason"]
    assert (course / "a-canvas.csv").read_text().split() == [
        "Student,ID,Section,hw", "(9)", "Ann,1,A,10", "Bo,2,A,0", "Cy,3,A,0", "Ed,5,A,0"]
    page = (course / "a.html").read_text()
    assert "<td>counts<td>3" in page and 'href="a-feedback/replay-1.html"' in page
    assert (course / "a-feedback/replay-1.html").exists()


def test_command_in_the_feedback_works_in_the_handout(course):
    assert run_syncore("handout", "hw", "bo", cwd=course).returncode == 0
    shutil.rmtree(course / "bo/syncore")  # which would have to be built afresh
    (course / "bo/syncore").symlink_to(ROOT)
    (course / "bo/count.c").unlink()
    (course / "bo/early.c").write_text(CLASS["bo_LATE_2_12_early.c"])
    feedback = (course / "a-feedback/bo_LATE_2_12_early.c.txt").read_text()
    _, tool, *words, _, given = shlex.split(feedback.splitlines()[-1])
    done = run_syncore(*words, cwd=course / "bo", tool=tool,
                       input=(course / "bo" / given).read_text())
    assert "early.c:13" in feedback and done.stdout.startswith("7\n6\n"), done.stderr


def test_command_that_grade_prints_works_where_it_was_run(course, tmp_path):
    shutil.copytree(course / "hw", tmp_path / "hw")
    (tmp_path / "hw/solution/count.c").write_text(CLASS["ed_5_15_status.c"])
    report = json.loads(run_syncore("grade", "hw", "--json", cwd=tmp_path).stdout)
    words = shlex.split(report["checks"][0]["ways"][0]["replay"])[1:-2]
    assert run_syncore(*words, cwd=tmp_path, input="5").stdout.startswith("6\n7\n")


def test_gradescope_keeps_the_scores_that_it_has(tmp_path):
    write_gradescope(Sheet("", [Score("a", 3, 3, ""), Score("b", 0, 4, "no time", judged=False)]),
                     tmp_path / "a.json")
    results = json.loads((tmp_path / "a.json").read_text())
    assert [results["score"], *(test.get("score") for test in results["tests"])] == [3, 3, None]


def test_what_gradescope_s_set_up_built_survives_the_copy_into_an_image(tmp_path, monkeypatch):
    monkeypatch.setenv("SYNCORE_BY_CONTENT", "1")
    step = Step(str(tmp_path / "b"), [["cp", "a", OUTPUT]], ["a"])
    (tmp_path / "a").write_text("one")
    Runner(tmp_path).perform(step)
    os.utime(tmp_path / "a", (1, 1))
    assert Runner(tmp_path).is_current(step)
    (tmp_path / "a").write_text("two")
    assert not Runner(tmp_path).is_current(step)


@pytest.mark.parametrize("script, verdict", [
    ("import sys; assert sys.stdin.read() == open('in').read()", ""), ("assert 0, 'no'", "no"),
    ("int('x')", None), ("(", None)])
def test_checker_that_crashes_gives_no_verdict(tmp_path, script, verdict):
    (tmp_path / "a.py").write_text(script)
    run, files = Run((), (str(tmp_path / "a.py"),), 0, None, ()), {".output": b"a", "../in": b"a"}
    if verdict is None:
        with pytest.raises(CheckerError):
            objection(run, files)
    else:
        assert objection(run, files) == verdict


TABLE = r"""
#include <pthread.h>

static pthread_mutex_t forks[16], gate;
static pthread_cond_t opened;
static int seats, is_open;

void lay(int count) { seats = count; }

void pick_up(int seat) /* it is only at small tables that one is left-handed */
{
    int turned = seat == 0 && seats < 7;

    pthread_mutex_lock(&forks[(seat + turned) % seats]);
    pthread_mutex_lock(&forks[(seat + !turned) % seats]);
}

void put_down(int seat)
{
    pthread_mutex_unlock(&forks[seat]);
    pthread_mutex_unlock(&forks[(seat + 1) % seats]);
}

void pass(int is_down)
{
    pthread_mutex_lock(&gate);
    if (is_down && !is_open)
        pthread_cond_wait(&opened, &gate);
    is_open += is_down ? -1 : 1;
    pthread_cond_signal(&opened);
    pthread_mutex_unlock(&gate);
}

void relock(void) { pthread_mutex_lock(&gate); }
"""
SCENES = r"""
#include <linearize/specs/dining.h>
#include <linearize/specs/semaphore.h>
#include <scenes.h>

void lay(int), pick_up(int), put_down(int), pass(int), relock(void);

static void create(int size, int variant) { lay(size); }
static int dine(const struct request *r) { (r->kind ? put_down : pick_up)(r->who); return 0; }
static int take(const struct request *r) { pass(r->kind == DOWN); return 0; }
static int jam(const struct request *r) { if (r->kind == UP) relock(); return take(r); }
static const struct subject table = {&dining_spec, create, dine};
static const struct subject gate = {&semaphore_spec, create, take};
static const struct subject jams = {&semaphore_spec, create, jam};

#define GATE(it) SCENES(&it, "down up", .threads = 2, .length = 1, .together = 1)
CHECK(ring, "scenes") { SCENES(&table, .smallest = 6, .small = 6, .largest = 7, .walks = 1); }
CHECK(spurious, "scenes") { GATE(gate); }
CHECK(later, "scenes") { GATE(jams); }
"""


@pytest.fixture(scope="module")
def scenes(tmp_path_factory):
    return graded(assignment(tmp_path_factory.mktemp("scenes"), "files = table.c\n",
                             {"solution/table.c": TABLE, "checks/a.c": SCENES}))


def test_deadlock_that_needs_every_seat_is_found(scenes):
    assert (scenes["ring"]["kind"], scenes["ring"]["scene"]) == ("deadlock", "seats=7 rush")


def test_feedback_has_the_cause_the_calls_and_the_student_s_lines(scenes):
    assert "needs a spurious wake-up" in scenes["spurious"]["reason"]
    assert "table.c:28" in scenes["spurious"]["reason"]
    assert "all the calls:\n  A calls down\n  B calls up" in scenes["later"]["reason"]
