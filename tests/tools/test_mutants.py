"""The grader of the grader: its rules, its list of survivors, and a seeded sample of mutants."""
import re
import textwrap

import pytest
from conftest import ROOT

from syncore_tool.grading.checks import find_checks
from syncore_tool.course.assignment import checks_of
from syncore_tool.course.handout import make_handout
from syncore_tool.course.labs import LABS
from syncore_tool.errors import ToolError
from syncore_tool.mutation import corpus, hunt, score
from syncore_tool.mutation.hunt import CAUGHT, SURVIVED, UNBUILT, Fate, Hunt
from syncore_tool.mutation.mutants import Mutant, all_mutants, is_standard, mutants_of
from syncore_tool.mutation.relevance import relevant_checks
from syncore_tool.mutation.rules import RULES
from syncore_tool.mutation.survivors import SURVIVORS_FILE, Excuse, read_survivors

SOURCE = """\
/* if (a < b) up(&m->mutex); */
static int pass(monitor_t *m)
{
    int n = 0;

    down(&m->mutex);
    observe(a < b);
    while (n < 2) /* n == 0 */
        n += say("a > b");
    wait_queue_wake(&m->queue);
    up(&m->mutex);
    return n;
}
"""
CELL = "kern/sync/zoo/cas_cell.c"
MUTANTS = all_mutants()


def test_each_rule_changes_code_and_nothing_else():
    def changed_lines(mutant):
        return [line.strip() for line in mutant.source.splitlines()
                if line not in SOURCE.splitlines()]

    found = [(mutant.rule, mutant.line, *changed_lines(mutant))
             for mutant in mutants_of("kern/x.c", SOURCE)]
    assert found == [
        ("drop", 6, ";"), ("drop", 9, ";"), ("drop", 10, ";"), ("drop", 11, ";"),
        ("flip", 8, "while (n >= 2) /* n == 0 */"),
        ("off-by-one", 8, "while (n <= 2) /* n == 0 */"),
        ("while-if", 8, "if (n < 2) /* n == 0 */"),
        ("up-down", 6), ("up-down", 11),
        ("mutex-next", 6, "down(&m->next);"), ("mutex-next", 11, "up(&m->next);"),
        ("no-lock", 6, "0;", "0;"),
        ("wake-last", 10, "#include <wake_last.h>", "wait_queue_wake(LAST_OF_QUEUE(&m->queue));")]


def test_names_outlive_new_lines_and_comments():
    edited = "\n\n" + SOURCE.replace("    int n", "    /* LAB 1 */\n    int n")
    assert ([mutant.name for mutant in mutants_of("kern/x.c", edited)]
            == [mutant.name for mutant in mutants_of("kern/x.c", SOURCE)])


def test_the_standard_set_is_large_and_has_every_rule():
    standard = [mutant for mutant in MUTANTS if is_standard(mutant)]
    assert len(standard) >= 250
    assert {mutant.rule for mutant in standard} == set(RULES)
    assert len({mutant.name for mutant in MUTANTS}) == len(MUTANTS)


def test_every_mutated_file_has_checks():
    checks, files = find_checks(), {mutant.file for mutant in MUTANTS}
    assert not [file for file in files if not relevant_checks(file, checks)]


@pytest.mark.parametrize("lab", LABS.values(), ids=map(str, LABS))
def test_a_whole_solution_faces_every_check_of_its_lab(lab):
    sources = {corpus.reference_of(lab, name): "" for name in lab.files}
    faced = corpus.checks_for(corpus.Solution("all", lab, corpus.RIGHT, sources))
    assert {check.id for check in faced} == {check.id for check in checks_of(lab)}


def test_a_solution_may_be_a_patch_that_fits_exactly(tmp_path):
    base = tmp_path / "lab2/right-a/kern/sync/hoare.c"
    base.parent.mkdir(parents=True)
    base.write_text("a\nb\n\nc\nd\n")
    (tmp_path / "lab2/right-a/why.txt").touch()
    (tmp_path / "lab2/wrong-b.patch").write_text(
        "Why.\n--- right-a/kern/sync/hoare.c\n+++ wrong-b/kern/sync/hoare.c\n"
        "@@ -0,0 +1 @@\n+first\n@@ -2,3 +3,3 @@\n b\n\n-c\n+C\n")
    wrong = corpus.read_corpus(tmp_path)[1]
    assert (wrong.name, *wrong.sources.values()) == ("lab2/wrong-b", "first\na\nb\n\nC\nd\n")
    base.write_text("b\n\nc\nd\n")
    with pytest.raises(ToolError, match="wrong-b.patch, .*hoare.c: the hunk for line 2 does not"):
        corpus.read_corpus(tmp_path)


def test_a_solution_that_is_not_as_labelled_fails_the_run(syncore, tmp_path):
    name = "tests/museum/miscounted_barrier.c"
    for folder, source in (("right-repaired", name.replace(".c", "_fixed.c")),
                           ("right-untouched", name), ("wrong-untouched", name)):
        (tmp_path / "lab7" / folder / name).parent.mkdir(parents=True)
        (tmp_path / "lab7" / folder / name).write_text((ROOT / source).read_text())
        (tmp_path / "lab7" / folder / "why.txt").write_text("made up")
    done = syncore("mutants", "lab7/", "--corpus", tmp_path, "--jobs", 1, timeout=600)
    assert done.returncode == 1, done.stderr
    assert re.findall(r"(?m)^MISJUDGED +(.*)", done.stdout) == ["lab7/right-untouched"]
    assert "caught 1 of 1 wrong ones, and passed 1 of 2 right ones" in done.stdout


def test_every_listed_survivor_is_still_in_the_source():
    assert not read_survivors(ROOT).keys() - {mutant.name for mutant in MUTANTS}


@pytest.mark.parametrize("lab", LABS.values(), ids=map(str, LABS))
def test_no_handout_names_a_survivor(lab):
    everything = b"".join(file.data for file in make_handout(lab).values())
    assert not [name for name in read_survivors(ROOT) if name.encode() in everything]


def listing(root, text):
    (root / SURVIVORS_FILE).parent.mkdir(parents=True)
    (root / SURVIVORS_FILE).write_text(textwrap.dedent(text))
    return read_survivors(root)


def test_a_reason_covers_the_names_above_it(tmp_path):
    assert listing(tmp_path, """
        version 1
        a
        b
            equivalent: one
            and two
        c
            uncaught: three
        """) == {"a": ("equivalent", "one and two"), "b": ("equivalent", "one and two"),
                 "c": ("uncaught", "three")}


@pytest.mark.parametrize("text, message", [
    ("version 2\n", "must begin"), ("version 1\na\n", "no reason"),
    ("version 1\na\n  because\n", ":3: a reason"), ("version 1\na\na\n", ":3: .* twice")])
def test_a_faulty_list_is_refused(tmp_path, text, message):
    with pytest.raises(ToolError, match=message):
        listing(tmp_path, text)


@pytest.mark.parametrize("verdict, is_listed, complaint", [
    (CAUGHT, False, ""), (SURVIVED, True, ""), (UNBUILT, False, ""),
    (SURVIVED, False, "no check catches"), (CAUGHT, True, "does not survive")])
def test_the_list_must_agree_with_the_run(verdict, is_listed, complaint):
    listed = {MUTANTS[0].name: Excuse("equivalent", "so it is")} if is_listed else {}
    said = score.complaints([Fate(MUTANTS[0], verdict)], listed)
    assert len(said) == bool(complaint) and complaint in "".join(said)


def cell_with(text):
    source = (ROOT / CELL).read_text().replace("    return equal;", f"{text} return equal;")
    return Mutant(CELL, 1, "drop", "made up", source)


def test_only_a_failing_check_is_a_catch(monkeypatch):
    monkeypatch.setattr(hunt, "relevant_checks", lambda _, checks: [
        check for check in checks if check.name.startswith("cas_cell")
        and check.suite == "zoo/counter"])
    before = (ROOT / CELL).stat().st_mtime_ns
    changes = ["/* nothing */", "not C;", "missing();", "equal = true;", "for (;;);"]
    fates = list(Hunt(ROOT).fates([cell_with(text) for text in changes], 1))
    assert [fate.verdict for fate in fates] == [SURVIVED, UNBUILT, UNBUILT, CAUGHT, CAUGHT]
    assert "Caught 2 of 3 " in score.total_line(fates, {})
    assert (ROOT / CELL).stat().st_mtime_ns == before


def test_a_check_that_fails_unmutated_judges_nothing():
    broken = Hunt(ROOT)
    broken.checks = [check._replace(tags={"fails": "deadlock"})
                     for check in relevant_checks(CELL, broken.checks)[:1]]
    with pytest.raises(ToolError, match="fails with no mutation"):
        broken.fate(cell_with("equal = true;"))


def test_a_seeded_sample(syncore):
    done = syncore("mutants", "--sample", 12, "--seed", 1, "--jobs", 1, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    assert int(re.search(r"^Caught (\d+) of 12 ", done.stdout, re.M)[1]) >= 8


def test_a_pattern_that_matches_nothing_is_an_error(syncore):
    done = syncore("mutants", "no_such_function")
    assert done.returncode == 2 and "no_such_function" in done.stderr
