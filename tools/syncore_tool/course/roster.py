"""Reads a class list as Canvas, Moodle, Gradescope or a spreadsheet saves it, and finds in it the
student who made each submission."""
from __future__ import annotations

import csv
import io
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple, Sequence

from ..errors import ToolError
from ..sources import GUESSED_ENCODINGS, decode, encoding_of
from .students import ANONYMOUS, CANVAS, MOODLE, Student

# Headings, without case, spaces or punctuation. The first of IDS that is filled in gives the id.
IDS = """studentid studentnumber studentno sid idnumber sisuserid id userid identifier netid
         sisloginid username login email emailaddress""".split()
ALIASES = "canvasid canvasuserid moodleid githubusername".split()
FULL_NAMES = "name fullname student studentname".split()
FIRST_NAMES = "firstname givenname first forename".split()
LAST_NAMES = "lastname surname familyname last".split()
DELIMITERS = ",;\t|"
NOT_PEOPLE = ("pointspossible", "studenttest")  # two rows of Canvas's gradebook
MANGLED_NUMBER = re.compile(r"\d[.,]\d+E\+\d+", re.I)


class Person(NamedTuple):
    id: str
    name: str
    spellings: frozenset[str]  # of the name, and every id, login and address
    canvas_id: str
    moodle_id: str
    group: str  # in Moodle's worksheet, if groups hand in
    late: bool  # that worksheet says so
    cells: tuple[str, ...]  # the whole row

    def id_in(self, system: str) -> str:
        return {CANVAS: self.canvas_id, MOODLE: self.moodle_id}.get(system, "")


class Roster(NamedTuple):
    headings: tuple[str, ...]
    rows: list[tuple[str, ...]]  # each as long as the headings
    people: list[Person]


def folded(text: str) -> str:
    """Just the letters and digits, without case or accents, as Canvas has them in files' names."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def orders_of(name: str) -> set[str]:
    """Nobody knows which words are the family name, so each may come first."""
    words = re.split(r"[\s,_]+", name)
    return {folded("".join(words[turn:] + words[:turn])) for turn in range(len(words))} - {""}


def trimmed(cell: str) -> str:
    """Without what keeps a spreadsheet from taking it for a number: '007 or ="007"."""
    return re.sub(r"""^'|^="(.*)"$""", lambda found: found[1] or "", " ".join(cell.split()))


def read_table(path: Path, id_headings: Sequence[str]
               ) -> tuple[tuple[str, ...], dict[int, tuple[str, ...]]]:
    """The headings, and the rows below them by the numbers of their lines."""
    text = decode(path.read_bytes())
    known = {*id_headings, *IDS, *ALIASES, *FULL_NAMES, *FIRST_NAMES, *LAST_NAMES}
    best: tuple[int, list[str], list[tuple[int, list[str]]]] = (0, [], [])
    for delimiter in DELIMITERS:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [(reader.line_num, list(row)) for row in reader]
        except csv.Error as error:
            raise ToolError(f"{path} must be CSV ({error})") from None
        for number, (_, row) in enumerate(rows):
            headings = [folded(cell) for cell in row]
            if set(headings) & set(id_headings) and len(set(headings) & known) > best[0]:
                best = len(set(headings) & known), row, rows[number + 1:]
    _, headings, rows = best
    if not headings:
        raise ToolError(f"{path} has no column of ids. It must be CSV, with a heading such as ID, "
                        "SID or Student ID, or the one that --id-column gives")
    for line, row in rows:
        if any(map(trimmed, row[len(headings):])):
            raise ToolError(f"{path}:{line}: this row has more cells than there are headings")
        if any("\n" in cell for cell in row) and len(row) < len(headings):
            raise ToolError(f"{path}: a quotation mark before line {line} is never closed")
    return tuple(headings), {line: tuple(row + [""] * len(headings))[:len(headings)]
                             for line, row in rows
                             if folded("".join(row)) not in ("", folded("".join(headings)))}


def first_of(row: dict[str, str], headings: Sequence[str]) -> str:
    return next((row[heading] for heading in headings if row.get(heading)), "")


def name_in(row: dict[str, str]) -> str:
    parts = f"{first_of(row, FIRST_NAMES)} {first_of(row, LAST_NAMES)}".strip()
    return first_of(row, FULL_NAMES) or parts


def person_in(row: dict[str, str], id_heading: str, cells: tuple[str, ...]) -> Person:
    ids = [row[heading] for heading in (id_heading, *IDS, *ALIASES) if row.get(heading)]
    participant = re.fullmatch(r"\D+ (\d+)", row.get("identifier", ""))
    is_canvas = "sisloginid" in row or {"student", "section"} <= row.keys()
    spellings = {folded(text) for id in ids for text in (id, id.partition("@")[0])}
    return Person(row.get(id_heading, ""), name_in(row),
                  frozenset(spellings | orders_of(name_in(row))),
                  first_of(row, ["canvasid", "canvasuserid", *["id"] * is_canvas]),
                  participant[1] if participant else row.get("moodleid", ""),
                  row.get("group", "") if participant else "",
                  bool(participant and re.search(r"\blate\b", row.get("status", ""))), cells)


def read_roster(path: Path, id_column: str | None = None) -> Roster:
    id_headings = [folded(id_column)] if id_column else IDS
    headings, table = read_table(path, id_headings)
    rows = [(line, dict(zip(map(folded, headings), map(trimmed, cells))))
            for line, cells in table.items()]
    rows = [(line, row) for line, row in rows if folded(name_in(row)) not in NOT_PEOPLE
            and (any(table[line][1:]) or not name_in(row))]
    heading = next((each for each in id_headings if any(row.get(each) for _, row in rows)), None)
    if not heading:
        raise ToolError(f"{path} has no students with ids")
    people: list[Person] = []
    for line, row in rows:
        person = person_in(row, heading, table[line])
        if MANGLED_NUMBER.fullmatch(person.id):
            raise ToolError(f"{path}:{line}: a spreadsheet has rounded the id {person.id}; save "
                            "that column as text")
        twin = next((other for other in people if person.id and other.id == person.id), None)
        if twin and twin.name != person.name:
            raise ToolError(f"{path}:{line}: {twin.name} and {person.name} both have the id "
                            f"{person.id}")
        if not twin and (person.id or person.name):
            people.append(person)
    return Roster(headings, list(table.values()), people)


def guess_at_encoding(path: Path) -> str:
    """A warning, if there is need of one."""
    encoding = encoding_of(path.read_bytes())
    return (f"{path} is not UTF-8 and was read as {encoding}; if names look wrong, save it as "
            "UTF-8" if encoding in GUESSED_ENCODINGS else "")


def has_name(student: Student, person: Person) -> bool:
    """Moodle may put a group's name or a login beside a name, or hide it as `Participant`."""
    hidden = any(folded(cell) == folded(student.person + student.id) for cell in person.cells)
    return hidden or any(order in folded(student.person) for order in orders_of(person.name))


def members(student: Student, people: Sequence[Person]) -> list[Person]:
    """Of the group in Moodle that handed this in."""
    return [person for person in people if student.system == MOODLE and person.group
            and folded(person.group) == folded(student.person)]


def candidates(student: Student, people: Sequence[Person]) -> list[Person]:
    """A system's id counts only against that system's column: elsewhere it is just a number. And
    Moodle's counts only with the name, since it may be the id of a group."""
    by_id = [person for person in people
             if student.id and person.id_in(student.system) == student.id
             and (student.system != MOODLE or has_name(student, person))]
    if by_id or student.system == ANONYMOUS:
        return by_id
    named = [person for person in people if orders_of(student.person) & person.spellings]
    if student.system:
        return [person for person in named if folded(student.id) in person.spellings] or named
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", student.person))
    runs = {folded("".join(words[start:end]))  # lab2-ann-lee has ann-lee in it
            for start in range(len(words)) for end in range(start + 1, len(words) + 1)}
    return named or [person for person in people
                     if any(len(run) > 2 for run in runs & person.spellings)]


def why_unplaced(student: Student, found: Sequence[Person]) -> str:
    if found:
        return "ambiguous: in the roster this could be " + " or ".join(
            person.id or person.name for person in found)
    if student.system == ANONYMOUS:
        return "anonymous: Canvas does not say whose it is"
    return "not in the roster" + (student.system == MOODLE) * (
        "; if it is a group's, give Moodle's grading worksheet, which has a column Group")


def identify(students: Sequence[Student], people: Sequence[Person]) -> list[Student]:
    """Gives each student the roster's id or none, and adds those who have no submission. A group's
    submission comes once for each member."""
    choices = [(student, found) for student in students
               for found in [[member] for member in members(student, people)]
               or [candidates(student, people)]]
    rows = []
    for student, found in choices:
        if len(found) != 1:
            rows.append(student._replace(id="", notes=(why_unplaced(student, found),)))
            continue
        [person] = found
        notes = [f"ambiguous: {other.name} seems to be from the same student"
                 for other, same in choices if same == found and other is not student]
        if student.system == CANVAS and person.name and not has_name(student, person):
            notes.append(f"if {student.person} is a group, Canvas names only this member of it")
        rows.append(student._replace(id=person.id, person=person.name, notes=tuple(notes),
                                     late=student.late or person.late, row=people.index(person)))
    seen = {person for _, found in choices for person in found}
    return rows + [Student(person.name or person.id, {}, person.name, person.id)
                   for person in people if person not in seen]
