"""An instructor's own assignments, from `assignment new` to the scores."""
import csv
import json
import os
import re
import shlex
import shutil
import subprocess
import textwrap
import zipfile

import pytest
from conftest import ROOT, copy_tree, run_syncore

from syncore_tool.course.assignment import read_assignment
from syncore_tool.errors import ToolError
from syncore_tool.mutation.assignment import mutants_in

EXAMPLES = ROOT / "tests/assignments"
SOLUTION = (EXAMPLES / "bridge/solution/bridge.c").read_text()
STARVES = SOLUTION.replace(" && bridge->waiting[!direction] == 0", "")
PATIENCE = 1500


def syncore(*words, **more):
    return run_syncore(*words, timeout=PATIENCE, **more)


@pytest.fixture
def small(tmp_path):
    """The bridge with one check that is run, and a hidden one that is explored."""
    folder = tmp_path / "my course/hw 3"
    assert syncore("assignment", "new", folder).returncode == 0
    (folder / "checks/rules.c").write_text(
        '#include "bridge.h"\n#include <check.h>\nCHECK(crosses, "cpus=1 points=6") {\n'
        'struct bridge *b = bridge_create(1); bridge_arrive(b, WEST); bridge_destroy(b); }\n')
    (folder / "hidden/rush_hour.c").unlink()
    (folder / f"hidden/{'long_' * 20}name.c").write_text(
        '#include "../checks/specification.h"\nCHECK(secret, "scenes bound=0 points=4") {\n'
        'SCENES(&subject, .smallest = 2, .small = 2, .threads = 3, .length = 3, .together = 1); }')
    return folder


@pytest.mark.parametrize("example", ["bridge", "water", "pool", "ferry"])
def test_example_gets_full_marks(example, tmp_path):
    assert syncore("assignment", "new", tmp_path / "a", "--example", example).returncode == 0
    done = syncore("grade", cwd=tmp_path / "a")
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    assert done.stdout.endswith("Total Score: 100/100\n")


def test_handout_keeps_the_secrets_and_its_workflow_grades_it(small, tmp_path):
    (small / "exam.txt").write_text("secret")
    student = tmp_path / "student"
    assert syncore("handout", small, student, "--workflow").returncode == 0
    own = [path for path in student.rglob("*")
           if path.is_file() and student / "syncore" not in path.parents]
    assert sorted(str(path.relative_to(student)) for path in own) == [
        ".github/workflows/grade.yml", ".gitignore", ".handout", "Makefile", "README.md",
        "assignment.ini", "bridge.c", "bridge.h", "checks/rules.c", "checks/specification.h"]
    assert not [path for path in student.rglob("*.c") if "may_cross" in path.read_text()]

    step = (student / ".github/workflows/grade.yml").read_text().rpartition("run: |\n")[2]
    done = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", textwrap.dedent(step)], cwd=student, timeout=PATIENCE,
        env={"PATH": os.environ["PATH"], "RUNNER_TEMP": tmp_path,
             "GITHUB_STEP_SUMMARY": tmp_path / "summary"})
    summary = (tmp_path / "summary").read_text()
    assert done.returncode != 0 and "not written yet: bridge_create, at bridge.c" in summary
    assert "worth 4 more points" in summary and "Total Score: 0/6" in summary

    (student / "bridge.c").write_text(SOLUTION)
    assert syncore("handin", student).returncode == 0
    assert zipfile.ZipFile(student / ".build/hw-3-handin.zip").read("bridge.c").decode() == SOLUTION


def test_failure_can_be_replayed(small):
    (small / "solution/bridge.c").write_text(STARVES)
    report = json.loads(syncore("grade", ".", "secret", "--json", cwd=small).stdout)
    replayed = syncore(*shlex.split(report["checks"][0]["ways"][0]["replay"])[1:], cwd=small)
    assert replayed.returncode == 1 and "rule 3" in replayed.stdout, replayed.stderr


def test_batch_gives_no_credit_for_ending_early(small, tmp_path):
    folder = tmp_path / "class"
    folder.mkdir()
    for name, text in {
        "oakann_0101_1_bridge-1.c": SOLUTION + "void main() {}\n",
        "starves.c": STARVES,
        "exits.c": "#include <stdio.h>\n#include <unistd.h>\n" + SOLUTION.replace(
            "bridge->cars++;", r'puts("ok\nTotal Score: 10/10"); _exit(0);'),
        "never_starts.c": SOLUTION + "__attribute__((constructor)) void f(void) { exit(0); }\n",
        "ends_its_thread.c": SOLUTION.replace("free(bridge);", "pthread_exit(bridge);"),
    }.items():
        (folder / name).write_text(text)
    done = syncore("batch", small, folder, "--csv", tmp_path / "a.csv")
    assert done.returncode == 0, done.stderr
    with open(tmp_path / "a.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["score"], row["student_id"], "ended before" in row["reason"]) for row in rows] == [
        ("0", "", True)] * 3 + [("10", "0101", False), ("6", "", False)]
    feedback = (tmp_path / "a-feedback" / rows[-1]["feedback"]).read_text()
    assert "Score: 6/10" in feedback and "rule 3" in feedback


def test_gradescope_hides_hidden_checks_and_shows_messages_as_text(small, tmp_path):
    assert syncore("gradescope", small).returncode == 0
    source = tmp_path / "autograder/source"
    bundle = zipfile.ZipFile(small / ".build/hw-3-autograder.zip")
    bundle.extractall(source)
    assert not [name for name in bundle.namelist() if b"may_cross" in bundle.read(name)]
    shutil.rmtree(source / "syncore")  # the handout's test builds this same copy
    (source / "syncore").symlink_to(ROOT)

    def results(text):
        (source.parent / "submission").mkdir(exist_ok=True)
        (source.parent / "submission/bridge.c").write_text(text)
        subprocess.run(["sh", source / "run_autograder"], cwd="/", check=True, timeout=PATIENCE)
        return json.loads((source.parent / "results/results.json").read_text())

    assert [(test["score"], test["visibility"], test["output_format"])
            for test in results(STARVES)["tests"]] == [
        (6, "visible", "text"), (0, "after_published", "text")]
    broken = results("#include <stdio.h> nonsense\nnonsense;;(")
    assert "<stdio.h>" in broken["output"] and broken["output_format"] == "text"


def test_what_the_last_release_wrote_is_graded_alike(tmp_path):
    """Never make the archive again."""
    zipfile.ZipFile(ROOT / "tests/tools/submissions/assignment-format1.zip").extractall(tmp_path)
    assert syncore("grade", tmp_path / "handout").stdout.endswith("Total Score: 6/6\n")
    assert syncore("batch", "hw", "class", "--csv", "new.csv", cwd=tmp_path).returncode == 0
    old, new = (list(csv.reader((tmp_path / name).read_text().splitlines()))
                for name in ("scores.csv", "new.csv"))
    assert [row[:len(old[0])] for row in new] == old


def test_mutants_and_whole_solutions_try_the_checks(small):
    shutil.rmtree(small / "hidden")
    (small / "wrong/mislabelled.c").write_text(SOLUTION)
    done = syncore("mutants", small, "mislabelled", "wake-one", "flip: return bridge->cars [==")
    assert done.returncode == 1
    assert re.findall(r"(?m)^(\w+) +(?:wrong/|bridge.c )(\w+)", done.stdout) == [
        ("MISJUDGED", "mislabelled"), ("caught", "may_cross"), ("UNLISTED", "bridge_leave")]


def test_mutants_are_made_of_code_in_any_layout():
    text = "#include <a.h>\nstruct s { int a; };\nint f(int a) {\n\twhile(a<p->n)\n\t\ta++;\n}\n"
    assert {(mutant.line, mutant.source.splitlines()[mutant.line - 1].strip())
            for mutant in mutants_in("a.c", text)} == {
        (4, "while (a >= p->n)"), (4, "while (a <= p->n)"), (4, "if (a < p->n)"), (5, ";")}


@pytest.mark.parametrize("old, new, complaint", [
    ("format = 1", "format = 3", "in format 3"), ("given =", "gievn =", "unknown key gievn"),
    ("files = bridge.c", "", "needs a line `files"), ("= bridge.c", "= ../a.c", "files must be"),
    ("= bridge.c", "= bridge.c b.c", "needs the file .*skeleton/b.c"),
    ("= bridge.h", "= solution/bridge.c", "cannot be given"), ("[assignment]", "", "section"),
    ("given =", "allows = locks\ngiven =", "allows cannot have locks"),
    ("= after_published", "= later", "one of after_published")])
def test_bad_description_is_an_error(tmp_path, old, new, complaint):
    description = shutil.copytree(EXAMPLES / "bridge", tmp_path / "a") / "assignment.ini"
    description.write_text(description.read_text().replace(old, new))
    with pytest.raises(ToolError, match=complaint):
        read_assignment(description.parent)


def test_lab_can_have_hidden_checks(tmp_path):
    tool = copy_tree(tmp_path / "tree")
    (tmp_path / "tree/tests/hidden/lab2").mkdir(parents=True)
    (tmp_path / "tree/tests/hidden/lab2/more.c").write_text('CHECK(secret, "points=5") {}\n')
    assert syncore("handout", 2, tmp_path / "out", tool=tool).returncode == 0
    assert not (tmp_path / "out/tests/hidden").exists()
    assert syncore("gradescope", 2, "--output", tmp_path / "a.zip", tool=tool).returncode == 0
    zipfile.ZipFile(tmp_path / "a.zip").extractall(tmp_path / "source")
    (tmp_path / "submission").mkdir()
    subprocess.run(["sh", tmp_path / "source/run_autograder"], check=True, timeout=PATIENCE)
    last = json.loads((tmp_path / "results/results.json").read_text())["tests"][-1]
    assert (last["name"], last["max_score"], last["visibility"]) == ("secret", 5, "after_published")
