"""Grades a class's submissions, and writes a table of scores and a feedback file for each student.
They may be archives, folders or bare files, named anyhow or as Canvas or Moodle names them. The
exit status is 0 whatever they score.

examples:
  syncore batch 2 submissions/ --csv lab2.csv --junit lab2.xml
  syncore batch ~/course/bridge submissions.zip --roster class.csv
  syncore batch 2 submissions/ --list
"""
from __future__ import annotations

import argparse
import re
import sys
import tempfile
from pathlib import Path
from typing import Sequence

from ..course.assignment import Assignment
from ..course.handout import make_handout
from ..course.labs import ASSIGNMENT_HELP, find_assignment
from ..course.marking import mark
from ..course.reports import write_csv, write_feedback, write_junit
from ..course.roster import guess_at_encoding, identify, read_roster
from ..course.sheets import Sheet
from ..course.students import Student, gather, paths_in
from ..course.submission import read_submission
from ..errors import PASSED, ToolError
from ..grading.scores import printable
from ..paths import short


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("assignment", metavar="ASSIGNMENT", help=ASSIGNMENT_HELP)
    parser.add_argument("folder", metavar="DIR", type=Path,
                        help="the submissions, or the zip of them all from Canvas or Moodle")
    parser.add_argument("--csv", type=Path, metavar="FILE",
                        help="where to write the scores (default .build/NAME-scores.csv)")
    parser.add_argument("--junit", type=Path, metavar="FILE",
                        help="also write JUnit XML, with every reason in full")
    parser.add_argument("--feedback", type=Path, metavar="DIR",
                        help="where to write each student's feedback (default: beside the scores)")
    parser.add_argument("--roster", type=Path, metavar="FILE",
                        help="a class list, as CSV, from which to take each student's id")
    parser.add_argument("--id-column", metavar="HEADING", help="the roster's column of ids")
    parser.add_argument("--list", action="store_true",
                        help="only say whose each submission is, and what would be graded")


def find_students(assignment: Assignment, paths: Sequence[Path], options: argparse.Namespace
                  ) -> list[Student]:
    students, strays = gather(paths, assignment.files)
    for path in strays:
        print(printable([f"skipped {path.name}, which is not a submission"]), file=sys.stderr)
    if not students:
        raise ToolError(f"there are no submissions in {options.folder}")
    if not options.roster:
        return students
    people = read_roster(options.roster, options.id_column)
    if warning := guess_at_encoding(options.roster):
        print(warning, file=sys.stderr)
    return identify(students, people)


def show(line: str, notes: Sequence[str]) -> None:
    print(printable([line.rstrip(), *(f"         note: {note}" for note in notes)]))


def list_students(assignment: Assignment, students: Sequence[Student]) -> None:
    handout = make_handout(assignment)
    for student in students:
        try:
            reading = read_submission(student.parts, assignment, handout)[0]
            found, notes = " ".join(reading.files), reading.notes
        except ToolError as error:
            found, notes = str(error), ()
        show(f"{student.id or '-':7}  {student.name}: {found}", student.notes + notes)


def feedback_name(student: Student, sheets: Sequence[Sheet]) -> str:
    """One that any file system takes, and that no earlier student has."""
    stem = re.sub(r'[\0-\x1f<>:"/\\|?*]', "_", student.name)[:80].strip(". ") or "student"
    taken = {sheet.feedback.casefold() for sheet in sheets}
    names = (f"{stem}{f'-{copy}' if copy else ''}.txt" for copy in range(len(taken) + 1))
    return next(name for name in names if name.casefold() not in taken)


def grade_students(assignment: Assignment, students: Sequence[Student], table: Path,
                   feedback: Path, junit: Path | None) -> None:
    sheets: list[Sheet] = []
    marked = mark(assignment, [(student.name, student.parts) for student in students])
    for sheet, student in zip(marked, students):
        sheet = sheet._replace(student_id=student.id, student_name=student.person,
                               feedback=feedback_name(student, sheets))
        write_feedback(sheet, assignment.title, feedback / sheet.feedback)
        # Those from the roster may name other students, and so are not in the feedback.
        sheets.append(sheet._replace(notes=student.notes + sheet.notes))
        show(f"{sheet.points:3}/{sheet.most}  {sheet.name}  {sheet.reason}", sheets[-1].notes)
        write_csv(sheets, table)  # as it goes, so that an interrupted batch loses nothing
        if junit:
            write_junit(sheets, junit)


def main(options: argparse.Namespace) -> int:
    assignment = find_assignment(options.assignment)
    if options.id_column and not options.roster:
        raise ToolError("--id-column needs --roster")
    table = options.csv or assignment.output("scores.csv")
    feedback = options.feedback or table.with_name(f"{table.stem}-feedback")
    outputs = [path.resolve() for path in (table, options.junit, feedback) if path]
    ours = [*outputs, *([options.roster.resolve()] if options.roster else [])]
    with tempfile.TemporaryDirectory(prefix="syncore-class-") as scratch:
        paths = [path for path in paths_in(options.folder, Path(scratch)) if path not in ours]
        students = find_students(assignment, paths, options)
        if options.list:
            list_students(assignment, students)
            return PASSED
        for output in outputs:
            output.parent.mkdir(parents=True, exist_ok=True)
        grade_students(assignment, students, table, feedback, options.junit)
    print(f"wrote {' and '.join(map(short, outputs))}")
    return PASSED
