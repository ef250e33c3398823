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
from .students import CANVAS, MOODLE, Student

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
    system_ids: dict[str, str]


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


def read_table(path: Path, id_headings: Sequence[str]) -> list[tuple[int, dict[str, str]]]:
    """The rows below the headings, each with the number of its line."""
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
                best = len(set(headings) & known), headings, rows[number + 1:]
    _, headings, rows = best
    if not headings:
        raise ToolError(f"{path} has no column of ids. It must be CSV, with a heading such as ID, "
                        "SID or Student ID, or the one that --id-column gives")
    for line, row in rows:
        if any(map(trimmed, row[len(headings):])):
            raise ToolError(f"{path}:{line}: this row has more cells than there are headings")
        if any("\n" in cell for cell in row) and len(row) < len(headings):
            raise ToolError(f"{path}: a quotation mark before line {line} is never closed")
    return [(line, dict(zip(headings, map(trimmed, row)))) for line, row in rows
            if folded("".join(row)) not in ("", "".join(headings))]


def first_of(row: dict[str, str], headings: Sequence[str]) -> str:
    return next((row[heading] for heading in headings if row.get(heading)), "")


def name_in(row: dict[str, str]) -> str:
    parts = f"{first_of(row, FIRST_NAMES)} {first_of(row, LAST_NAMES)}".strip()
    return first_of(row, FULL_NAMES) or parts


def person_in(row: dict[str, str], id_heading: str) -> Person:
    ids = [row[heading] for heading in (id_heading, *IDS, *ALIASES) if row.get(heading)]
    participant = re.fullmatch(r"\D+ (\d+)", row.get("identifier", ""))
    system_ids = {
        CANVAS: first_of(row, ["canvasid", "canvasuserid", *["id"] * ("sisloginid" in row)]),
        MOODLE: participant[1] if participant else row.get("moodleid", "")}
    spellings = {folded(text) for id in ids for text in (id, id.partition("@")[0])}
    return Person(row.get(id_heading, ""), name_in(row),
                  frozenset(spellings | orders_of(name_in(row))), system_ids)


def read_roster(path: Path, id_column: str | None = None) -> list[Person]:
    id_headings = [folded(id_column)] if id_column else IDS
    rows = [(line, row) for line, row in read_table(path, id_headings)
            if folded(name_in(row)) not in NOT_PEOPLE and (len(row) > 1 or not name_in(row))]
    heading = next((each for each in id_headings if any(row.get(each) for _, row in rows)), None)
    if not heading:
        raise ToolError(f"{path} has no students with ids")
    people: list[Person] = []
    for line, row in rows:
        person = person_in(row, heading)
        if MANGLED_NUMBER.fullmatch(person.id):
            raise ToolError(f"{path}:{line}: a spreadsheet has rounded the id {person.id}; save "
                            "that column as text")
        twin = next((other for other in people if person.id and other.id == person.id), None)
        if twin and twin.name != person.name:
            raise ToolError(f"{path}:{line}: {twin.name} and {person.name} both have the id "
                            f"{person.id}")
        if not twin and (person.id or person.name):
            people.append(person)
    return people


def guess_at_encoding(path: Path) -> str:
    """A warning, if there is need of one."""
    encoding = encoding_of(path.read_bytes())
    return (f"{path} is not UTF-8 and was read as {encoding}; if names look wrong, save it as "
            "UTF-8" if encoding in GUESSED_ENCODINGS else "")


def candidates(student: Student, people: Sequence[Person]) -> list[Person]:
    """A system's id counts only against that system's column: elsewhere it is just a number."""
    known = [person for person in people if person.system_ids.get(student.system)]
    if by_id := [person for person in known if person.system_ids[student.system] == student.id]:
        return by_id
    named = [person for person in people if orders_of(student.person) & person.spellings]
    if student.system:
        return [person for person in named if folded(student.id) in person.spellings] or named
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", student.person))
    runs = {folded("".join(words[start:end]))  # lab2-ann-lee has ann-lee in it
            for start in range(len(words)) for end in range(start + 1, len(words) + 1)}
    return named or [person for person in people
                     if any(len(run) > 2 for run in runs & person.spellings)]


def identify(students: Sequence[Student], people: Sequence[Person]) -> list[Student]:
    """Gives each student the roster's id or none, and adds those who have no submission."""
    choices = [candidates(student, people) for student in students]
    rows = []
    for student, found in zip(students, choices):
        if len(found) == 1:
            others = [other.name for other, same in zip(students, choices)
                      if same == found and other is not student]
            rows.append(student._replace(id=found[0].id, person=found[0].name, notes=tuple(
                f"ambiguous: {name} seems to be from the same student" for name in others)))
        else:
            ids = " or ".join(person.id or person.name for person in found)
            note = f"ambiguous: in the roster this could be {ids}" if found else "not in the roster"
            rows.append(student._replace(id="", notes=(note,)))
    seen = [person for found in choices for person in found]
    return rows + [Student(person.name or person.id, {}, person.name, person.id)
                   for person in people if person not in seen]
