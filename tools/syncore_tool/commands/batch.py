"""Grades a class's submissions, and writes a table of scores, a page about the class, and a
feedback file for each student. They may be archives, folders or bare files, named anyhow or as
Canvas or Moodle names them. The exit status is 0 whatever they score.

examples:
  syncore batch 2 submissions/ --csv lab2.csv --junit lab2.xml
  syncore batch ~/course/bridge submissions.zip --roster class.csv
  syncore batch 2 submissions/ --list
"""
from __future__ import annotations

import argparse
import collections
import os
import re
import sys
import tempfile
from pathlib import Path
from typing import Sequence

from ..build.builder import Build
from ..course.assignment import Assignment
from ..course.class_page import symptom, write_class_page
from ..course.gradebooks import Gradebook, gradebook_for
from ..course.handout import make_handout
from ..course.labs import ASSIGNMENT_HELP, find_assignment
from ..course.marking import MINUTES, Marker
from ..course.matching import listed
from ..course.reports import write_csv, write_feedback, write_junit
from ..course.roster import Roster, guess_at_encoding, identify, read_roster
from ..course.sheets import Sheet
from ..course.students import Student, gather, paths_in
from ..course.submission import read_submission
from ..errors import PASSED, ToolError
from ..grading.scores import printable
from ..machine.trial import try_new_compiler
from ..options import whole_number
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
    parser.add_argument("--column", metavar="NAME", help="the assignment's name in Canvas")
    parser.add_argument("--minutes", type=whole_number(1, 10000), default=MINUTES, metavar="N",
                        help=f"the most real time for one submission (default {MINUTES})")
    parser.add_argument("--list", action="store_true",
                        help="only say whose each submission is, and what would be graded")


def find_students(assignment: Assignment, paths: Sequence[Path], roster: Roster | None,
                  options: argparse.Namespace) -> list[Student]:
    students, strays = gather(paths, assignment.named_files)
    for path in strays:
        print(printable([f"skipped {path.name}, which is not a submission"]), file=sys.stderr)
    if not students:
        raise ToolError(f"there are no submissions in {options.folder}")
    if not roster:
        return students
    if warning := guess_at_encoding(options.roster):
        print(warning, file=sys.stderr)
    return identify(students, roster.people)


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


def doubts_about_the_checks(marker: Marker) -> list[str]:
    """A check that the instructor's own solution does not pass may be at fault itself."""
    own = marker.assignment
    if own.number or own.is_handout:
        return []
    sheet = marker.mark("", {"": own.work})
    return [f"your own solution gets only {sheet.points}/{sheet.most}, so the checks may be at "
            f"fault: {sheet.reason}"] * bool(sheet.reason)


def grade_students(marker: Marker, students: Sequence[Student], table: Path, feedback: Path,
                   junit: Path | None) -> list[Sheet]:
    title, warnings = marker.assignment.title, doubts_about_the_checks(marker)
    for warning in warnings:
        show(f"warning: {warning}", ())
    sheets: list[Sheet] = []
    replays: dict[tuple[str, str], str] = {}
    for number, student in enumerate(students):
        is_teammate = number and student.parts and student.parts == students[number - 1].parts
        sheet = sheets[-1] if is_teammate else marker.mark(student.name, student.parts)
        sheet = sheet._replace(student_id=student.id, student_name=student.person,
                               feedback=feedback_name(student, sheets), identity=student.notes,
                               late=student.late, handed_in=bool(student.parts))
        write_feedback(sheet, title, feedback / sheet.feedback)
        first = sheet.first_failure
        if first and first.replay and symptom(first) not in replays:
            page = f"replay-{len(replays) + 1}.html"
            replays[symptom(first)] = page if marker.draw(first, feedback / page) else ""
        sheets.append(sheet)
        show(f"{sheet.points:3}/{sheet.most}  {sheet.name}  {sheet.reason}",
             [*sheet.warnings, *sheet.notes])
        # As it goes, so that an interrupted batch loses nothing.
        write_csv(sheets, table)
        write_class_page(sheets, title, warnings, os.path.relpath(feedback, table.parent), replays,
                         page_beside(table))
        if junit:
            write_junit(sheets, junit)
    return sheets


def page_beside(table: Path) -> Path:
    return table.with_name(f"{table.name.removesuffix('.csv')}.html")


def export(gradebook: Gradebook, students: Sequence[Student], sheets: Sequence[Sheet], path: Path
           ) -> None:
    counts = collections.Counter(student.row for student in students)
    points = {gradebook.roster.people[student.row]: sheet.points
              for student, sheet in zip(students, sheets)
              if student.row >= 0 and counts[student.row] == 1 and not sheet.unjudged}
    gradebook.write(points, sheets[0].most, path)
    print(f"{short(path)} has scores for {len(points)} of the roster's "
          f"{len(gradebook.roster.people)} students; import it into {gradebook.site.title()}")


def main(options: argparse.Namespace) -> int:
    assignment = find_assignment(options.assignment)
    if (options.id_column or options.column) and not options.roster:
        raise ToolError("--id-column and --column need --roster")
    roster = read_roster(options.roster, options.id_column) if options.roster else None
    gradebook = gradebook_for(roster, assignment, options.column) if roster else None
    table = options.csv or assignment.output("scores.csv")
    feedback = options.feedback or table.with_name(f"{table.stem}-feedback")
    for_site = table.with_name(f"{table.stem}-{gradebook.site if gradebook else 'site'}.csv")
    outputs = [path.resolve() for path in (table, page_beside(table), options.junit, feedback)
               if path]
    ours = [*outputs, for_site.resolve(), *([options.roster.resolve()] if roster else [])]
    with tempfile.TemporaryDirectory(prefix="syncore-class-") as scratch:
        paths = [path for path in paths_in(options.folder, Path(scratch)) if path not in ours]
        students = find_students(assignment, paths, roster, options)
        if options.list:
            list_students(assignment, students)
            return PASSED
        for output in outputs:
            output.parent.mkdir(parents=True, exist_ok=True)
        try_new_compiler(Build("explore"))
        with Marker(assignment, 60 * options.minutes) as marker:
            sheets = grade_students(marker, students, table, feedback, options.junit)
    print(f"wrote {' and '.join(map(short, outputs))}")
    if gradebook:
        export(gradebook, students, sheets, for_site)
    elif roster:
        print("there is no file to import: the roster is not as Canvas or Moodle exports it")
    if unjudged := [sheet.name for sheet in sheets if sheet.unjudged]:
        show(f"NOT FINAL: some checks were not judged for {listed(unjudged)}", ())
    return PASSED
