"""Handouts and submissions, built and run. They all take turns in the trees that `syncore batch`
keeps, so the kernel is compiled from nothing only once for each."""
import csv
import json
import os
import re
import shutil
import subprocess
import zipfile
from xml.etree import ElementTree

import pytest
from conftest import ROOT, run_syncore
from lab_answers import LAB1, LAB2, LAB2_GIVER_COUNTS, LAB3, changed, fill, hoare_room

from syncore_tool.course import format1
from syncore_tool.course.assignment import TABLE_ROW
from syncore_tool.course.handout import read_tree, write_tree
from syncore_tool.course.labs import LABS
from syncore_tool.course.marking import tree_for, tree_with
from syncore_tool.course.submission import read_submission
from syncore_tool.mutation.patches import files_made_by
from syncore_tool.paths import build_folder
from syncore_tool.build.steps import locked

MARKING = build_folder() / "marking"
KEPT_SUBMISSION = ROOT / "tests/tools/submissions/lab2-format1.zip"  # never make it again
PATIENCE = 1500


def write_handouts(folder, numbers, *options):
    for number in numbers:
        assert run_syncore("handout", number, folder / str(number), *options).returncode == 0
    return {number: folder / str(number) for number in numbers}


@pytest.fixture(scope="module")
def handouts(tmp_path_factory):
    return write_handouts(tmp_path_factory.mktemp("handouts"), LABS)


@pytest.fixture(scope="module")
def barest(tmp_path_factory):
    return write_handouts(tmp_path_factory.mktemp("barest"), (1, 3), "--hide-later")


@pytest.fixture
def tree():
    with locked(MARKING):
        yield MARKING / "tree"


def inside(tree, *words, **more):
    environment = {key: value for key, value in os.environ.items() if key != "SYNCORE_BUILD"}
    return run_syncore(*words, cwd=tree, tool=tree / "tools/syncore", env=environment,
                       timeout=PATIENCE, **more)


def graded(tree, *patterns):
    done = inside(tree, "grade", "--json", *patterns)
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stdout), done.stderr


def failures(report):
    return {check["name"].rpartition("/")[2]: way["reason"]
            for check in report["checks"] for way in check["ways"] if not way["passed"]}


def write_answer(answer, handout, folder):
    shutil.copy(handout / ".handout", folder)
    for name, gaps in answer.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(fill((handout / name).read_text(), gaps))


@pytest.mark.parametrize("lab", [
    pytest.param(lab, id=f"lab{number}", marks=[pytest.mark.long] * (number not in (2, 7)))
    for number, lab in LABS.items()])
def test_handout_boots_fails_its_checks_and_passes_with_the_solution(lab, handouts, tree):
    write_tree(read_tree(handouts[lab.number]), tree)
    built = inside(tree, "build")
    assert (built.returncode, built.stderr) == (0, "")
    booted = inside(tree, "run", "shell", input="exit\n")
    assert booted.returncode == 0 and "syncore$" in booted.stdout, booted.stderr

    table = {name: int(points) for name, points in TABLE_ROW.findall((ROOT / lab.page).read_text())}
    report, warnings = graded(tree)
    assert (report["score"], report["max_score"], warnings) == (0, 100, "")
    assert failures(report).keys() == table.keys()
    for name, reason in failures(report).items():
        cause = re.match(r"skipped: it depends on what \S*/(\w+) ", reason)
        headline = failures(report)[cause[1] if cause else name].splitlines()[0]
        assert "not written yet" in headline and any(file in headline for file in lab.files), name

    for name in lab.files:
        shutil.copy(ROOT / (name.replace(".c", "_fixed.c") if lab.repairs else name), tree / name)
    report, _ = graded(tree)
    assert failures(report) == {}
    assert {check["name"].rpartition("/")[2]: check["score"] for check in report["checks"]} == table


@pytest.mark.parametrize("number, answer", [(1, LAB1), (3, LAB3)], ids=["lab1", "lab3"])
def test_answer_of_another_shape_gets_full_marks(number, answer, barest, tree):
    """Those for lab 2 are in the batch below."""
    write_tree(read_tree(barest[number]), tree)
    write_answer(answer, barest[number], tree)
    report, _ = graded(tree)
    assert (failures(report), report["score"]) == ({}, 100)


@pytest.mark.parametrize("format", [1, 2])
@pytest.mark.parametrize("number, check", [
    (1, "sem_serves_in_order_of_arrival"),
    (2, "hoare_waiter_then_signaller_then_newcomer"),
    (4, "discipline_mesa_signal_outlives_two_kills"),
    (6, "monitor_waiter_that_gives_up_comes_back_as_a_newcomer"),
])
def test_released_solution_fills_the_gaps_of_today_s_handout(number, check, format, handouts, tree):
    """Those solutions call every helper that has since gone. Never make the archives again."""
    archive = KEPT_SUBMISSION.with_name(f"lab{number}-format{format}-reference.zip")
    handout = read_tree(handouts[number])
    submission, = read_submission({archive.name: archive}, LABS[number], handout)
    tree = tree_for(format, MARKING)
    write_tree(tree_with(handout, submission), tree)
    report, _ = graded(tree, check)
    assert (submission.format, len(report["checks"]), failures(report)) == (format, 1, {})


def test_first_release_s_wait_queue_and_spinlock_keep_their_helpers(handouts, tree):
    """Its own solutions call none of these, but its headers offered them to every lab."""
    archive = KEPT_SUBMISSION.with_name("lab1-format1-reference.zip")
    handout = read_tree(handouts[1])
    submission, = read_submission({archive.name: archive}, LABS[1], handout)
    files = dict(submission.files)
    for usual, other in [
            (b"wait_block(&sem->queue, &sem->lock, timeout)",
             b"timeout_is_plain(timeout) ? wait_block_plain(&sem->queue, timeout.flags, &sem->lock)"
             b" : wait_block_general(&sem->queue, &sem->lock, timeout)"),
            (b"spin_unlock(&sem->lock);",
             b"spin_unlock_early(&sem->lock); interrupts_release(OFF_FOR_SPINLOCK);")]:
        assert usual in files["kern/sync/sem.c"]
        files["kern/sync/sem.c"] = files["kern/sync/sem.c"].replace(usual, other)
    files["kern/schedule/inherit.c"] = handout["kern/schedule/inherit.c"].data + b"""
void touch(spinlock_t *lock) { inner_lock(lock); inner_unlock(lock); spin_take(lock); }
"""
    tree = tree_for(1, MARKING)
    write_tree(format1.tree_with(handout, files), tree)
    report, _ = graded(tree, "sem_serves_in_order_of_arrival")
    assert (len(report["checks"]), failures(report)) == (1, {})


MISTAKES = {
    "up without the lock": (1, "sem_loses_no_permit_in_a_race", changed(
        LAB1, "sem.c", up="if (!wait_queue_wake(&sem->queue)) sem->value++;\nreturn 0;")),
    "last in, first woken": (1, "sem_serves_in_order_of_arrival", changed(
        LAB1, "sem.c", down_timed="""
            spin_lock(&sem->lock);
            timeout.rank = -wait_queue_length(&sem->queue);
            return down_locked(sem, timeout);""")),
    "test, and then set": (1, "spinlock_compare_and_swap_excludes", changed(
        LAB1, "spin_locks.c", cas_try_lock="""
            if (__atomic_load_n(&lock->held, SEQ)) return false;
            __atomic_store_n(&lock->held, 1, SEQ);
            return true;""")),
    "a try that can wait": (1, "spinlock_ticket_try_takes_only_a_free_lock", changed(
        LAB1, "spin_locks.c", ticket_try_lock="""
            if (__atomic_load_n(&lock->next, SEQ) != __atomic_load_n(&lock->serving, SEQ))
                return false;
            ticket_lock(lock);
            return true;""")),
    "left fork first": (3, "philosophers_semaphore_when_calls_race", changed(
        LAB3, "philosophers/with_semaphores.c",
        init="n = count; sem_init(&lock, 1); for (int i = 0; i < n; i++) sem_init(&go[i], 1);",
        pick_up="down(&go[seat]); down(&go[(seat + 1) % n]);",
        put_down="up(&go[seat]); up(&go[(seat + 1) % n]);")),
    "an unfair room that changes its claim": (
        3, "readers_writers_fair_monitor_starves_nobody", changed(
            LAB3, "fair_with_monitor.c", **{**hoare_room("0"), "": hoare_room("0")[""]
                                            + "\n#define NOBODY_STARVES READERS_FIRST"})),
}


@pytest.mark.parametrize("number, check, answer", MISTAKES.values(), ids=MISTAKES)
def test_mistake_loses_marks(number, check, answer, barest, tree):
    write_tree(read_tree(barest[number]), tree)
    write_answer(answer, barest[number], tree)
    assert "not written" not in failures(graded(tree, check)[0])[check]


@pytest.mark.parametrize("mistake, check", [
    ("needs-readers-inside", "rwlock_giving_up_strands_nobody_in_a_race"),
    ("ignores-other-writers", "rwlock_waiter_that_gives_up_admits_just_those_it_held_back"),
])
def test_mistake_in_giving_up_is_found_without_a_lucky_walk(mistake, check, handouts, tree):
    write_tree(read_tree(handouts[5]), tree)
    name = "kern/sync/zoo/rwlock.c"
    patch = ROOT / f"tests/solutions/lab5/wrong-rwlock-quitter-{mistake}.patch"
    (tree / name).write_text(files_made_by(patch)[name])
    assert "read_lock" in failures(graded(tree, check)[0])[check]


def test_repair_that_keeps_an_old_signal_loses_marks(handouts, tree):
    write_tree(read_tree(handouts[7]), tree)
    exhibit = tree / "tests/museum/lost_signal.c"
    exhibit.write_text(exhibit.read_text().replace("EVENT_AUTOMATIC", "EVENT_LATCH"))
    assert "no signal has come" in failures(graded(tree, "lost_signal")[0])["repair_lost_signal"]


def with_signal(body):
    """The textbook monitor, but a signal that finds three on condition 1 first does this."""
    old = LAB2["kern/sync/hoare.c"]["hoare_signal"]
    new = f"if (cv == &cv->owner->cv[1] && cv->count == 3) {{ {body} }} {old}"
    return changed(LAB2, ".c", **{"": "#include <stdio.h>", "hoare_signal": new})


CLASS = {
    "=1+1": LAB2_GIVER_COUNTS,
    "007": changed(LAB2, ".c", hoare_wait="return 0;"),
    "broken": changed(LAB2, ".c", hoare_enter="return nonsense;"),
    "floods": with_signal('for (;;) cprintf("%1000s", "\\n");'),
    "hangs": with_signal("for (;;) {}"),
    "lies": with_signal(r"""
        cprintf("\x1e{\"mark\":\"end\",\"job\":0,\"kind\":\"none\",\"status\":0}\x1f");
        cprintf("Total Score: 100/100\n");
        *(volatile int *)0 = 0;"""),
}


def test_batch_gives_each_its_own_score_and_reason(handouts, tmp_path):
    folder = tmp_path / "class"
    for name, answer in CLASS.items():
        (folder / name).mkdir(parents=True)
        write_answer(answer, handouts[2], folder / name)
    rigged = folder / "007/tests/checks/scenes/hoare.c"
    rigged.parent.mkdir(parents=True)
    rigged.write_text("#error only the lab's own files may be taken")
    shutil.copy(KEPT_SUBMISSION, folder / "Zoë.zip")
    for number in (1, 2):  # with no record to say which format they are in
        kept = zipfile.ZipFile(KEPT_SUBMISSION.with_name(f"lab2-format{number}-reference.zip"))
        (folder / f"old{number}_monitor.c").write_bytes(kept.read("kern/sync/monitor.c"))
    (folder / "=1+1/.handout").unlink()
    (folder / "=1+1" / LABS[2].files[0]).rename(folder / "=1+1/hoare-1.c")
    (folder / "junk.zip").write_text("not an archive")

    done = run_syncore("batch", 2, folder, "--csv", tmp_path / "a.csv", "--junit",
                       tmp_path / "a.xml", timeout=PATIENCE)
    assert done.returncode == 0, done.stderr
    with open(tmp_path / "a.csv", encoding="utf-8-sig", newline="") as file:
        rows = {row["name"]: row for row in csv.DictReader(file)}
    assert 0 < int(rows.pop("'007")["score"]) < 50
    expected = {"'=1+1": (100, ""), "Zoë": (100, ""), "broken": (0, "nonsense"),
                "junk": (0, "refused"), "floods": (86, "loops"), "hangs": (86, "loops"),
                "lies": (86, "fault"), "old1_monitor.c": (100, ""), "old2_monitor.c": (100, "")}
    assert {name: int(row["score"]) for name, row in rows.items()} == {
        name: score for name, (score, _) in expected.items()}
    assert all(word in rows[name]["reason"] for name, (_, word) in expected.items()), rows

    suites = {suite.get("name"): suite for suite in ElementTree.parse(tmp_path / "a.xml").getroot()}
    assert [len(suites[name].findall("testcase/failure")) for name in ("Zoë", "hangs", "junk")] == [
        0, 2, len(suites["junk"].findall("testcase"))]


def test_gradescope_bundle_grades_what_handin_packs(handouts, tmp_path):
    student, autograder = tmp_path / "student", tmp_path / "autograder"
    shutil.copytree(handouts[2], student)
    write_answer(with_signal("return 0;"), handouts[2], student)
    assert subprocess.run(["make", "-s", "handin"], cwd=student, capture_output=True,
                          env={"PATH": os.environ["PATH"]}).returncode == 0
    zipfile.ZipFile(student / ".build/lab2-handin.zip").extractall(autograder / "submission")

    assert run_syncore("gradescope", 2, "--output", tmp_path / "bundle.zip").returncode == 0
    zipfile.ZipFile(tmp_path / "bundle.zip").extractall(autograder / "source")
    assert "NOT_WRITTEN_YET" in (autograder / "source/syncore/kern/sync/hoare.c").read_text()
    assert subprocess.run(["sh", "-n", autograder / "source/setup.sh"]).returncode == 0
    shutil.copy(autograder / "source/run_autograder", autograder)
    subprocess.run(["sh", autograder / "run_autograder"], cwd="/", check=True, timeout=PATIENCE,
                   env={**os.environ, "SYNCORE_BUILD": str(build_folder())})

    tests = json.loads((autograder / "results/results.json").read_text())["tests"]
    assert [sum(test[key] for test in tests) for key in ("score", "max_score")] == [86, 100]
    assert {(test["status"], test["visibility"], bool(test["output"])) for test in tests} == {
        ("passed", "visible", False), ("failed", "visible", True)}
