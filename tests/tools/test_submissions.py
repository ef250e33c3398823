"""What students hand in, and whose it is. Nothing here is built."""
import functools
import io
import json
import tarfile
import zipfile

import pytest
from conftest import ROOT, run_syncore

from syncore_tool.course import entries
from syncore_tool.course.assignment import Assignment
from syncore_tool.course.gradebooks import gradebook_for
from syncore_tool.course.handout import make_handout
from syncore_tool.course.labs import LABS
from syncore_tool.course.roster import identify, read_roster
from syncore_tool.course.students import gather
from syncore_tool.course.submission import read_submission
from syncore_tool.errors import ToolError

MONITOR = "kern/sync/hoare.c"
MINE, OTHER = b"int mine;\n", b"int other;\n"


@functools.lru_cache(maxsize=None)
def handout(number):
    return make_handout(LABS[number])


def record(**fields):
    return json.dumps({"format": 3, "lab": 2, **fields}).encode()


def as_zip(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zip:
        for name, text in files.items():
            zip.writestr(name, text)
    return data.getvalue()


def as_tar(files, mode="w:gz"):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode=mode) as archive:
        for name, text in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(text)
            archive.addfile(entry, io.BytesIO(text))
    return data.getvalue()


def save(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def read(folder, files, number=2):
    return read_submission({"": save(folder, files)}, LABS[number], handout(number))


ACCEPTED = {
    "bare": ({"hoare.c": MINE}, ""),
    "from Windows": ({"hoare.c": "int mine;\r\n".encode("utf-16")}, ""),
    "from Canvas": ({"hoare-1.c": MINE}, "took hoare-1.c"),
    "downloaded twice": ({"Hoare (2).c": MINE}, "took"),
    "from Notepad": ({"hoare.c.txt": MINE}, "took"),
    "signed": ({"ann_hoare_v2.c": MINE, "test.c": OTHER}, "took"),
    "the only C file": ({"lab2.c": MINE, "answers.md": b""}, "took lab2.c"),
    "the same twice": ({"hoare.c": MINE, "again/hoare.c": MINE}, ""),
    "beside a test": ({"hoare.c": MINE, "test_hoare.c": OTHER}, ""),
    "from a Mac": ({"a.zip": as_zip({"hoare.c": MINE, "__MACOSX/._hoare.c": OTHER})}, ""),
    "packed twice": ({"a.tar.xz": as_tar({"b/c.ZIP": as_zip({MONITOR: MINE})}, "w:xz")}, ""),
    "misnamed": ({"a.tar-1.gz": as_tar({MONITOR: MINE}, "w")}, ""),
    "flattened": ({"submission.json": record(), "hoare.c": MINE}, ""),
    "with a spare": ({MONITOR: MINE, "old/hoare.c": OTHER}, "and not old/hoare.c"),
    "with a broken zip": ({"hoare.c": MINE, "a.zip": b"PK"}, "a.zip cannot be read"),
    "with another lab": ({"1/.handout": record(lab=1), f"1/{MONITOR}": OTHER,
                          "2/.handout": record(), f"2/{MONITOR}": MINE}, ""),
}


@pytest.mark.parametrize("files, note", ACCEPTED.values(), ids=ACCEPTED)
def test_file_is_found(tmp_path, files, note):
    reading = read(tmp_path, files)[0]
    assert reading.files == {MONITOR: MINE}
    assert note in " ".join(reading.notes) and bool(note) == bool(reading.notes)


@pytest.mark.parametrize("place", [f"lab2/{MONITOR}", "hoare.c"])
def test_whole_handout_is_taken_with_all_that_was_built_in_it(tmp_path, place):
    files = {f"lab2/{name}": file.data for name, file in handout(2).items()}
    files.update({"lab2/.build/big": bytes(8 << 20), f"lab2/.build/text/{MONITOR}": OTHER,
                  "lab2/user/examples/reading_room/hoare.c": OTHER, place: MINE})
    reading = read(tmp_path, {"lab2.tar": as_tar(files, "w")})[0]
    assert (reading.files, reading.notes) == ({MONITOR: MINE}, ())


def test_grader_in_a_handout_is_not_taken_for_the_students_work(tmp_path):
    own = Assignment("hw", "", tmp_path, ("barrier.c",))
    save(tmp_path, {"barrier.c": MINE, "syncore/kern/sync/zoo/barrier.c": OTHER})
    assert read_submission({"": tmp_path}, own, {}) == [(2, {"barrier.c": MINE}, ())]


def test_files_of_one_name_are_told_apart_by_what_is_in_them(tmp_path):
    solved = {name: (ROOT / name).read_bytes() for name in LABS[3].files}
    bare = {name.rpartition("/")[2].replace(".c", f"-{copy}.c"): solved[name]
            for copy, name in enumerate(solved)}
    assert read(tmp_path / "a", bare, 3)[0].files == solved
    with pytest.raises(ToolError, match="ambiguous: with_monitor.c could be any of"):
        read(tmp_path / "b", {"with_monitor.c": MINE}, 3)


@pytest.mark.parametrize("number, names, formats", [
    (2, ["hoare.c"], [3]), (2, ["monitor.c"], [2, 1]), (2, ["lab2.c"], [3, 2, 1]),
    (6, ["sem.c", "monitor.c", "inherit.c"], [2]),
    (6, ["sem_support.c", "monitor_timed.c", "inherit.c"], [1, 2]),
    (4, ["monitor_disciplines.c", "monitor_mesa.c", "mesa.c"], [1])])
def test_files_with_no_record_may_be_of_any_format(tmp_path, number, names, formats):
    files = dict.fromkeys(names, MINE)
    assert [reading.format for reading in read(tmp_path, files, number)] == formats
    files["submission.json"] = record(lab=number, format=formats[0])
    assert [reading.format for reading in read(tmp_path, files, number)] == formats[:1]


@pytest.mark.parametrize("pack", [as_zip, as_tar])
@pytest.mark.parametrize("files, complaint", [
    ({"../escaped.c": b""}, "leads out"), ({"/escaped.c": b""}, "leads out"),
    ({"a\\..\\..\\escaped.c": b""}, "leads out"),
    ({MONITOR: b" " * (entries.SIZE_LIMIT + 1)}, "1 MB"),
    ({"submission.json": record(lab=3)}, "for lab 3"), ({"submission.json": b"[]"}, "damaged"),
    ({"submission.json": record(format=4)}, "format 4"),
    *[({MONITOR: text}, "only headers") for text in (
        b'#include "/solution/monitor.h"', b"#include <../../x.h>", b"#include NAME",
        b'%: /* \n */ inc\\\nlude "../x.h"', b'#include_next "x.h"', b'asm(".incbin \\"x\\"");',
        b'#include "hidden/x.h"', b'#line 1 "hidden/x.c"', b'# 1 "hidden/x.c"')],
])
def test_archive_is_refused(tmp_path, pack, files, complaint):
    with pytest.raises(ToolError, match=complaint):
        read(tmp_path, {"a": pack({"submission.json": record(), MONITOR: b"", **files})})


@pytest.mark.parametrize("files, complaint", [
    ({"hoare.c": MINE, "hoare-1.c": OTHER}, "ambiguous: hoare-1.c, hoare.c differ"),
    ({"hoare.c": MINE, "a.zip": as_zip({".handout": record(), MONITOR: OTHER})}, "ambiguous"),
    ({"one.c": MINE, "two.c": OTHER}, "no hoare.c, but only one.c, two.c"),
    ({"user/examples/reading_room/hoare.c": MINE}, "no hoare.c"),
    ({"essay.docx": as_zip({"word/document.xml": b""})}, "but only essay.docx"),
    ({"work.rar": b"Rar!"}, "neither a zip nor a tar"),
    ({"work.tgz": as_tar({MONITOR: MINE})[:30]}, "work.tgz cannot be read"),
])
def test_refusal_names_its_cause(tmp_path, files, complaint):
    with pytest.raises(ToolError, match=complaint):
        read(tmp_path, files)


def test_unpacking_stops_at_a_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(entries, "UNPACKED_LIMIT", 1 << 20)
    with pytest.raises(ToolError, match="unpacked, it has more than 1 MB"):
        read(tmp_path, {"a.tgz": as_tar({"zeros": bytes(2 << 20), MONITOR: MINE})})


def test_link_to_the_solution_is_refused(tmp_path):
    (tmp_path / "kern").symlink_to(ROOT / "kern")
    with pytest.raises(ToolError, match="through a link"):
        read(tmp_path, {"submission.json": record()})


def students_in(folder, names, number=5):
    paths = save(folder, dict.fromkeys(names, b"")).iterdir()
    return gather(list(paths), LABS[number].files)


def test_entries_are_sorted_into_students(tmp_path):
    students, strays = students_in(tmp_path, [
        "__MACOSX/._ann.zip", ".DS_Store", "answers.md", "index.html", "ann.zip", "ben/event.c",
        "barrier.c", "event.c", "cy_barrier.c", "cy_event.c", "hw_5_2024_di.zip",
        "hw_5_2024_ed.zip", "leefay_LATE_311_9001_event-1.c", "leefay_LATE_311_9002_answers.md",
        "ogus_312_9003_report.pdf", "Hal Ng_41_assignsubmission_file/event.c",
        "Hal Ng_41_assignsubmission_onlinetext/a.html", "Ida O_42_assignsubmission_file_event.c"])
    assert [path.name for path in strays] == ["answers.md", "index.html"]
    assert [(student.name, student.id, len(student.parts)) for student in students] == [
        ("Hal Ng_41_assignsubmission_file", "41", 2),
        ("Ida O_42_assignsubmission_file_event.c", "42", 1), ("ann", "", 1), ("barrier.c", "", 2),
        ("ben", "", 1), ("cy", "", 2), ("hw_5_2024_di", "", 1), ("hw_5_2024_ed", "", 1),
        ("leefay_LATE_311_9001", "311", 2), ("ogus_312_9003_report.pdf", "312", 1)]


ROSTERS = {
    "Canvas": 'Student,ID,SIS User ID,SIS Login ID\n  Points Possible,,,\n'
              '"Müller, Zoë",311,007,zm\n"Lee, Ann",312,008,alee\n"Oak, Bo",41,009,bo\n'
              '"Student, Test",999,,\n',
    "Moodle": "Identifier,Full name,ID number,Email address\nParticipant 1,Zoë Müller,007,z@u.edu\n"
              "Participant 41,Ann Lee,008,alee@u.edu\nParticipant 311,Bo Oak,009,bo@u.edu\n",
    "spreadsheet": "Class list\r\n\r\nSurname;First name;Student no.;Login\r\n"
                   "Müller;Zoë;'007;zm\r\n;;;\r\nLee;Ann;=\"008\";alee\r\nOak;Bo;009;bo\r\n",
}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("text", ROSTERS.values(), ids=ROSTERS)
@pytest.mark.parametrize("ann", ["Ann Lee_41_assignsubmission_file_/a.c", "lab5-alee.zip", "008.c"])
def test_roster_gives_ids(tmp_path, text, encoding, ann):
    (tmp_path / "roster.csv").write_bytes(text.encode(encoding))
    students, _ = students_in(tmp_path / "in", ["mullerzoe_311_1_event.c", ann, "zed.zip"])
    rows = identify(students, read_roster(tmp_path / "roster.csv").people)
    assert [(row.id, bool(row.parts), row.notes) for row in rows] == [
        ("008", True, ()), ("007", True, ()), ("", True, ("not in the roster",)),
        ("009", False, ())]


def test_roster_does_not_guess_between_namesakes(tmp_path):
    (tmp_path / "roster.csv").write_text("name,id\nAnn Lee,1\nAnn Lee,2\nBo Oak,3\n")
    students, _ = students_in(tmp_path / "in", ["Ann Lee.zip", "bo-oak.zip", "oak_bo.tar"])
    rows = identify(students, read_roster(tmp_path / "roster.csv").people)
    assert [(row.id, *row.notes) for row in rows] == [
        ("", "ambiguous: in the roster this could be 1 or 2"),
        ("3", "ambiguous: oak_bo seems to be from the same student"),
        ("3", "ambiguous: bo-oak seems to be from the same student")]


@pytest.mark.parametrize("text, complaint", [
    ("who,mark\nAnn,1\n", "no column of ids"), ("name,id\n", "no students"),
    ("name,id\nAnn,2.02E+11\n", ":2: a spreadsheet has rounded"),
    ("name,id\nLee, Ann,1\n", ":2: this row has more cells"),
    ('name,id\n"Ann,1\nBo,2\n', "never closed"), ("name,id\nAnn,1\nBo,1\n", "both have the id 1")])
def test_bad_roster_is_an_error(tmp_path, text, complaint):
    (tmp_path / "roster.csv").write_text(text)
    with pytest.raises(ToolError, match=complaint):
        read_roster(tmp_path / "roster.csv")


def test_zip_of_a_whole_class_can_be_listed(tmp_path):
    save(tmp_path, {"roster.csv": "Name,Nr\nZoë Oak,A7\n".encode(), "class.zip": as_zip({
        "Zoë Oak_41_assignsubmission_file_/hoare.c": MINE, "__MACOSX/._x": b""})})
    done = run_syncore("batch", 2, "class.zip", "--list", "--roster", "roster.csv", "--id-column",
                       "nr", cwd=tmp_path)
    assert done.stdout == f"A7       Zoë Oak_41_assignsubmission_file_: {MONITOR}\n"


def placed(tmp_path, roster, names):
    (tmp_path / "roster.csv").write_text(roster)
    roster = read_roster(tmp_path / "roster.csv")
    return roster, identify(students_in(tmp_path / "in", names)[0], roster.people)


WORKSHEET = ("Identifier,Full name,ID number,Status,Group,Grade,Maximum grade,Last modified (grade)"
             "\nParticipant 7,Ann Lee,a,Submitted - 2 hours late,Red_team,,10.00,-\n"
             "Participant 8,Bo Oak,b,,Red_team,,10.00,-\nParticipant 9,Cy Ng,c,,Blue,,10.00,-\n")


def test_moodle_s_group_goes_to_its_members_and_not_to_whoever_has_its_number(tmp_path):
    names = ["Red team_9_assignsubmission_file/event.c"]
    _, rows = placed(tmp_path, WORKSHEET, names)
    assert [(row.id, bool(row.parts), row.late) for row in rows] == [
        ("a", True, True), ("b", True, False), ("c", False, False)]
    _, rows = placed(tmp_path, WORKSHEET.replace("Group", "Other"), names)
    assert [row.id for row in rows if row.parts] == [""] and "a group's" in rows[0].notes[0]


def test_moodle_s_hidden_names_go_by_their_numbers(tmp_path):
    _, rows = placed(tmp_path, "Identifier,Grade\nParticipant 7,\n",
                     ["Participant_7_assignsubmission_file/event.c"])
    assert [(row.id, row.notes) for row in rows] == [("Participant 7", ())]


def test_canvas_s_anonymous_files_stay_together_and_are_given_to_nobody(tmp_path):
    _, rows = placed(tmp_path, ROSTERS["Canvas"], [
        "LATE_anon_x7Kq2_51_event.c", "LATE_anon_x7Kq2_52_barrier.c", "anon_311_53_event.c",
        "oakbo_41_text.html", "oakbo_41_54_event.c"])
    assert [(row.id, len(row.parts), row.late) for row in rows if row.parts] == [
        ("", 2, True), ("", 1, False), ("009", 2, False)]


GRADEBOOK = ('Student,ID,Section,Quiz (1),The zoo (2),Final Score\n'
             '  Points Possible,,,5.00,"12,50",(read only)\n"Lee, Ann",7,A,3,,\nBo,8,A,4,,\n')


@pytest.mark.parametrize("roster, column, written", [
    (GRADEBOOK, None, ["Student,ID,Section,The zoo (2)", '"Lee, Ann",7,A,10']),
    (GRADEBOOK, "quiz", ["Student,ID,Section,Quiz (1)", '"Lee, Ann",7,A,4']),
    (GRADEBOOK.replace("The zoo", "Other"), None,
     ["Student,ID,Section,The zoo", "Points Possible,,,100", '"Lee, Ann",7,A,80']),
    (WORKSHEET, None, WORKSHEET.replace(",,10.00", ",8,10.00").splitlines()[:2])])
def test_site_gets_its_own_columns_back_with_scores_on_its_scale(tmp_path, roster, column, written):
    roster, _ = placed(tmp_path, roster, ["a.zip"])
    gradebook_for(roster, LABS[5], column).write({roster.people[0]: 80}, 100, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text().splitlines() == written


def test_scale_that_cannot_be_read_is_an_error(tmp_path):
    roster, _ = placed(tmp_path, WORKSHEET.replace("10.00", "1.0E+01"), ["a.zip"])
    with pytest.raises(ToolError, match="out of '1.0E.01'"):
        gradebook_for(roster, LABS[5], None)


MAIN = b'#include "../include/log-2.h"\nint main(void) {}\n'


def test_program_may_be_in_files_of_any_names(tmp_path):
    own = Assignment("hw", "", tmp_path, (), any_files=True)
    files = {"hw/src/my main-1.c": MAIN, "hw/include/log-2.h": OTHER, "hw/src/test.c": MAIN,
             "hw/Makefile": b"", "hw/syncore/user/a.c": OTHER}
    [reading] = read_submission({"": save(tmp_path, {"a.zip": as_zip(files)})}, own, {})
    assert reading.files == {"src/my_main.c": MAIN, "include/log-2.h": OTHER}
    with pytest.raises(ToolError, match="ambiguous: .* each have a main"):
        read_submission({"": save(tmp_path, {"a.zip": as_zip({**files, "hw/src/b.c": MAIN})})},
                        own, {})
