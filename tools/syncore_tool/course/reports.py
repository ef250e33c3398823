"""Writes sheets of scores as CSV, as JUnit XML, for Gradescope and for the student."""
from __future__ import annotations

import csv
import io
import json
import re
import textwrap
from pathlib import Path
from typing import Sequence
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from .sheets import Sheet

FORMAT = 1
UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    return UNPRINTABLE.sub("?", text)


def as_text(cell: str) -> str:
    """Unless a cell starts with a letter, a spreadsheet may take it for a formula or a number."""
    return clean(cell if cell[:1].isalpha() or not cell else "'" + cell)


def as_id(cell: str) -> str:
    """A gradebook must get it back exactly, so it is guarded only if it could be a formula."""
    return clean(cell) if cell[:1].isalnum() else as_text(cell)


def write_csv(sheets: Sequence[Sheet], path: Path) -> None:
    text = io.StringIO()
    table = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    table.writerow(["name", "score", "max_score", "reason",
                    *(score.check for score in sheets[0].scores), "format",
                    "student_id", "student_name", "notes", "feedback", "not_judged", "late"])
    table.writerows([as_text(sheet.name), sheet.points, sheet.most, as_text(sheet.reason),
                     *(score.points if score.judged else "" for score in sheet.scores), FORMAT,
                     as_id(sheet.student_id), as_text(sheet.student_name),
                     as_text("; ".join([*sheet.warnings, *sheet.notes])), as_text(sheet.feedback),
                     sheet.unjudged, "late" * sheet.late] for sheet in sheets)
    # Excel reads UTF-8 only after a byte order mark.
    path.write_bytes(text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig"))


def write_junit(sheets: Sequence[Sheet], path: Path) -> None:
    suites = Element("testsuites")
    for sheet in sheets:
        name = clean(sheet.name)
        judged = [score.judged for score in sheet.scores if score.reason]
        suite = SubElement(suites, "testsuite", name=name, tests=str(len(sheet.scores)),
                           errors=str(judged.count(False)), failures=str(judged.count(True)))
        properties = SubElement(suite, "properties")
        for key, value in {"format": FORMAT, "score": sheet.points, "max_score": sheet.most,
                           "student_id": clean(sheet.student_id)}.items():
            SubElement(properties, "property", name=key, value=str(value))
        for score in sheet.scores:
            case = SubElement(suite, "testcase", classname=name, name=score.check)
            if score.reason:
                reason = clean(score.reason)
                SubElement(case, "failure" if score.judged else "error",
                           message=reason.splitlines()[0]).text = reason
    indent(suites)
    path.parent.mkdir(parents=True, exist_ok=True)
    ElementTree(suites).write(path, encoding="utf-8", xml_declaration=True)


def remarks(sheet: Sheet) -> list[str]:
    return [*(f"note: {note}" for note in sheet.notes), *[sheet.trouble] * bool(sheet.trouble),
            *[f"Checks worth {sheet.unjudged} points were not judged. They are not lost: ask your "
              "instructor."] * bool(sheet.unjudged)]


def write_gradescope(sheet: Sheet, path: Path) -> None:
    """Unless it is told that they are text, Gradescope takes <stdio.h> in an output for HTML.
    A test may have no score only if the whole has one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({
        "score": sheet.points, "output": clean("\n".join(remarks(sheet))), "output_format": "text",
        "test_output_format": "text", "stdout_visibility": "hidden",
        "extra_data": {"format": FORMAT, "not_judged": sheet.unjudged},
        "tests": [{"name": score.check + " (not judged)" * (not score.judged),
                   **({"score": score.points, "max_score": score.most} if score.judged else {}),
                   "status": "failed" if score.reason else "passed",
                   "output": clean(score.advice), "output_format": "text",
                   "visibility": score.visibility}
                  for score in sheet.scores]}, indent=2) + "\n")


def write_feedback(sheet: Sheet, title: str, path: Path) -> None:
    """To send once grades are out. Of the checks that stay hidden it gives only the total."""
    who = " ".join(filter(None, [sheet.student_name or sheet.name, sheet.student_id]))
    lines = [title, who, f"Score: {sheet.points}/{sheet.most}", "", *remarks(sheet)]
    secret = Sheet("", [score for score in sheet.scores if score.visibility == "hidden"])
    if not sheet.trouble:
        for score in sheet.scores:
            if score not in secret.scores:
                mark = f"{'FAIL' if score.reason else 'ok  '}  {score.points}"
                lines.append(f"{mark if score.judged else '????  -'}/{score.most}  {score.check}")
                lines += textwrap.indent(score.advice, "      ").splitlines()
        lines += [f"hidden checks: {secret.points}/{secret.most}"] * bool(secret.scores)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(clean("\n".join(lines)) + "\n", encoding="utf-8")
