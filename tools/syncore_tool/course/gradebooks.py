"""Writes the file from which Canvas or Moodle imports scores, out of the roster that it exported.

A cell is filled in only for a student who has one submission, wholly judged.
"""
from __future__ import annotations

import csv
import re
from pathlib import Path
from typing import Mapping, NamedTuple

from ..errors import ToolError
from .assignment import Assignment
from .roster import Person, Roster, folded, name_in
from .students import CANVAS, MOODLE

CANVAS_COLUMN = re.compile(r"(.*) \(\d+\)")  # an assignment's title, and its id


class Gradebook(NamedTuple):
    site: str
    roster: Roster
    kept: int  # how many of the roster's columns go into the file
    heading: str  # of the scores
    place: int  # of that column in the roster; -1 if it is new

    def top_mark(self, person: Person, most: int) -> float:
        """What the site takes the assignment to be out of."""
        headings = [folded(heading) for heading in self.roster.headings]
        if self.site == MOODLE:
            cells = [cell for heading, cell in zip(headings, person.cells)
                     if heading == "maximumgrade"]
        else:
            cells = [row[self.place] for row in self.roster.rows if self.place >= 0
                     and folded(name_in(dict(zip(headings, row)))) == "pointspossible"]
        return number_in(cells[0]) or most if cells else most

    def write(self, points: Mapping[Person, int], most: int, path: Path) -> None:
        def mark(person: Person) -> str:
            scaled = points[person] * self.top_mark(person, most) / (most or 1)
            return f"{scaled:.2f}".rstrip("0").rstrip(".")

        rows = [(self.roster.headings, self.heading)]
        if self.site == CANVAS and self.place < 0:
            rows.append((("Points Possible", *[""] * self.kept), str(most)))
        rows += [(person.cells, mark(person)) for person in self.roster.people if person in points]
        at = self.place if self.site == MOODLE else self.kept
        with open(path, "w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([*cells[:at], cell, *cells[at + 1:self.kept]]
                                       for cells, cell in rows)


def number_in(cell: str) -> float:
    """Either of `.` and `,` may be the decimal point, which two digits at most follow."""
    found = re.fullmatch(r"(\d*(?:[.,' ]\d{3})*)(?:[.,](\d\d?))?", cell.strip())
    if not found:
        raise ToolError(f"the roster says that the assignment is out of '{cell}', which is not a "
                        "plain number; export the roster again")
    return float(re.sub(r"\D", "", f"0{found[1]}") + f".{found[2] or 0}")


def recognize(roster: Roster, assignment: Assignment, column: str | None) -> Gradebook | None:
    headings = [folded(heading) for heading in roster.headings]
    if {"identifier", "grade", "lastmodifiedgrade"} <= set(headings):
        place = headings.index("grade")
        return Gradebook(MOODLE, roster, len(headings), roster.headings[place], place)
    if "section" not in headings or not (headings[:2] == ["student", "id"] or
                                         headings[:3] == ["lastname", "firstname", "id"]):
        if column:
            raise ToolError("--column needs a roster that Canvas's gradebook has exported")
        return None
    kept = headings.index("section") + 1
    titles = {place: found for place, heading in enumerate(roster.headings)
              if (found := CANVAS_COLUMN.fullmatch(heading.strip()))}
    wanted = set(map(folded, [column] if column else [assignment.name, assignment.title]))
    places = [place for place, found in titles.items()
              if wanted & {*map(folded, found.group(0, 1))}]
    if len(places) > 1 or (column and not places):
        raise ToolError("say with --column which of these is to get the scores: "
                        + ", ".join(titles[place][0] for place in places or titles))
    if not places:  # Canvas then asks which assignment is meant
        return Gradebook(CANVAS, roster, kept, assignment.title, -1)
    return Gradebook(CANVAS, roster, kept, roster.headings[places[0]], places[0])


def gradebook_for(roster: Roster, assignment: Assignment, column: str | None) -> Gradebook | None:
    """None if no site exported this roster. `column` is the assignment's name in Canvas. What
    would keep the file from being written is an error now, and not after hours of grading."""
    gradebook = recognize(roster, assignment, column)
    if gradebook:
        for person in roster.people:
            gradebook.top_mark(person, 1)
    return gradebook
