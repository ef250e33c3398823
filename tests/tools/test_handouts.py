"""What is in a lab's handout, without building it."""
import functools
import re
import subprocess

import pytest
from conftest import ROOT, run_syncore

from syncore_tool.build.complaints import explain_link
from syncore_tool.course.assignment import checks_of
from syncore_tool.course.cutting import Cut, cut_file
from syncore_tool.course.handout import LINK, beside, make_handout
from syncore_tool.course.labs import LABS
from syncore_tool.errors import ToolError

MONITOR = "kern/sync/hoare.c"
# Lab 4 ports the first. The second shares with lab 5 only the lines that report a closed queue.
RELATIVES = {4: "user/examples/reading_room/hoare.c", 5: "kern/sync/zoo/delay_queue.c"}
each_lab = pytest.mark.parametrize("number", LABS)


@functools.lru_cache(maxsize=None)
def texts_of(number, hide_later=False):
    return {name: file.data.decode(errors="replace")
            for name, file in make_handout(LABS[number], hide_later).items()}


def passages(text):
    """Every three lines of code in a row, without layout, comments or braces."""
    lines = [re.sub(r"/\*.*|[\s{}]", "", line) for line in text.splitlines()]
    lines = [line for line in lines if line and not line.startswith(("*", "#"))]
    return set(zip(lines, lines[1:], lines[2:]))


@each_lab
def test_answer_is_nowhere_in_the_handout(number):
    lab, texts = LABS[number], texts_of(number)
    answer = set()
    for name in lab.files:
        solved = (ROOT / (name.replace(".c", "_fixed.c") if lab.repairs else name)).read_text()
        missing = passages(solved) - passages(texts[name])
        assert missing, name
        answer |= {passage for passage in missing if len("".join(passage)) > 50}
    assert {name: passages(text) & answer for name, text in texts.items()
            if passages(text) & answer and name != RELATIVES.get(number)} == {}
    assert not [name for name in texts if "_fixed" in name or name.startswith("tests/tools")]


@pytest.mark.parametrize("number, words, elsewhere", [
    (1, "wait_block(&m->queue", 2), (2, "counts need no lock", 1), (2, "touches the counts", 1),
    (2, "an `if` before the wait", 1), (2, "Keeping one's place", 1),
    (2, "A Mesa monitor built from", 1),
    (4, "cond_wait(&room.cv", 1), (5, "void hoare_start_read(struct room *room)\n", 4),
    (5, "cond_wait(&room.cv", 1), (7, "serve_if_possible", 5),
    (7, "A semaphore built from a Hoare", 1)])
def test_answer_in_other_words_is_left_out(number, words, elsewhere):
    assert [any(words in text for text in texts_of(lab).values())
            for lab in (number, elsewhere)] == [False, True]


def test_leaving_by_hand_is_not_shown_in_lab_2():
    assert not [name for name, text in texts_of(2).items() if re.search(r"up\(.*\bnext\b", text)]


@each_lab
def test_handout_has_no_markers_and_no_dead_links(number):
    texts = texts_of(number)
    for name, text in texts.items():
        if name.endswith((".c", ".h", ".md")):
            assert not re.search(r"LAB \d", text), name
        if name.endswith(".md"):
            for _, target in LINK.findall(re.sub(r"(?s)```.*?```", "", text)):
                assert any(other.startswith(beside(name, target)) for other in texts), name


@each_lab
def test_page_adds_up_and_names_the_files(number):
    lab = LABS[number]
    page = (ROOT / lab.page).read_text()
    assert f"| Total | {sum(check.points for check in checks_of(lab))} |" in page
    assert page.startswith(f"# Lab {number}: {lab.title}\n")
    assert all(name.rpartition("/")[2] in page for name in lab.files)


def test_later_labs_can_be_hidden_unless_the_checks_run_on_them():
    assert "LEFT_OUT" not in texts_of(1)[MONITOR]
    assert "LEFT_OUT" in texts_of(1, True)[MONITOR]
    assert "LEFT_OUT" in texts_of(3, True)["kern/sync/zoo/barrier.c"]
    assert "LEFT_OUT" not in texts_of(3, True)["kern/sync/monitor_disciplines.c"]


def test_helper_that_lab_5_suggests_is_traced_to_its_header():
    said = explain_link("a.c:6: undefined reference to `brief_signal_all'")
    assert "brief_signal_all needs #include <brief.h>" in said


def test_unpaired_marker_is_an_error():
    with pytest.raises(ToolError, match="a.c has a LAB marker"):
        cut_file("a.c", "/* LAB 2 begins */\nint secret;\n", Cut([2], ""))


def test_commands_refuse_what_makes_no_sense(tmp_path):
    assert run_syncore("handout", 2, tmp_path).returncode == 0
    own = {"tool": tmp_path / "tools/syncore", "cwd": tmp_path}
    (tmp_path / MONITOR).write_text('#include "../../../solution/monitor.c"\n')
    for words, where, complaint in [
            (["handout", 2, tmp_path], {}, "is not empty"), (["handout", 8], {}, "no lab 8"),
            (["handin"], {}, "say which lab"), (["handout", 2], own, "a handout itself"),
            (["grade", "--lab", 3], own, "handout for lab 2"), (["handin"], own, "be refused")]:
        done = run_syncore(*words, **where)
        assert done.returncode == 2 and complaint in done.stderr, words
    done = subprocess.run(["make", "test"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2 and "handout has no `make test`" in done.stderr
