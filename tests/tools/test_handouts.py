"""What is in a handout and what a submission may hold, without building either."""
import functools
import io
import json
import re
import subprocess
import tarfile
import zipfile

import pytest
from conftest import ROOT, run_syncore

from syncore_tool.build.complaints import explain_link
from syncore_tool.course.cutting import Cut, cut_file
from syncore_tool.course.handout import LINK, beside, make_handout
from syncore_tool.course.labs import LABS, checks_of
from syncore_tool.course.submission import SIZE_LIMIT, read_submission
from syncore_tool.errors import ToolError

MONITOR = "kern/sync/monitor.c"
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


def record(**fields):
    return json.dumps({"format": 1, "lab": 2, **fields})


def save_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)


def save_tar(path, files):
    with tarfile.open(path, "w:gz") as archive:
        for name, text in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(text)
            archive.addfile(entry, io.BytesIO(text.encode()))


@pytest.mark.parametrize("save", [save_zip, save_tar])
@pytest.mark.parametrize("files, complaint", [
    ({"../escaped.c": ""}, "leads out"), ({"/escaped.c": ""}, "leads out"),
    ({"a\\..\\..\\escaped.c": ""}, "leads out"), ({"bomb": " " * (SIZE_LIMIT + 1)}, "1 MB"),
    ({"submission.json": record(lab=3)}, "for lab 3"), ({"submission.json": "[]"}, "damaged"),
    ({"submission.json": record(format=3)}, "format 3"),
    *[({MONITOR: text}, "only headers") for text in (
        '#include "/solution/monitor.h"', "#include <../../x.h>", "#include NAME",
        '%: /* \n */ inc\\\nlude "../x.h"', '#include_next "x.h"', 'asm(".incbin \\"x\\"");')],
])
def test_archive_is_refused(tmp_path, save, files, complaint):
    save(tmp_path / "a", {"submission.json": record(), MONITOR: "", **files})
    with pytest.raises(ToolError, match=complaint):
        read_submission(tmp_path / "a", LABS[2])


@pytest.mark.parametrize("save, name", [(save_zip, "a.zip"), (save_tar, "a.tar.gz")])
def test_archive_may_be_wrapped_in_folders_and_saved_on_windows(tmp_path, save, name):
    save(tmp_path / name, {"me/submission.json": record(), "me/Makefile": "ignored",
                           f"me/{MONITOR}": "\ufeff#include <sem.h>\r\n" + " " * 2})
    assert read_submission(tmp_path, LABS[2]).files[MONITOR].startswith(b"#include <sem.h>\n")
    assert list(read_submission(tmp_path / name, LABS[2]).files) == [MONITOR]


def test_link_to_the_solution_is_refused(tmp_path):
    (tmp_path / "submission.json").write_text(record())
    (tmp_path / "kern").symlink_to(ROOT / "kern")
    with pytest.raises(ToolError, match="through a link"):
        read_submission(tmp_path, LABS[2])
