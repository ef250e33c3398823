"""One page for the instructor about a whole class: who scored what, and what went wrong most."""
from __future__ import annotations

import collections
import html
import re
import statistics
from pathlib import Path
from typing import Iterable, Mapping, Sequence
from urllib.parse import quote

from .reports import clean
from .sheets import Score, Sheet

PAGE = """\
<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<title>{title}</title>
<style>
body {{ font: 15px/1.4 system-ui, sans-serif; max-width: 64em; margin: 2em auto; padding: 0 1em }}
table {{ border-collapse: collapse }}
th, td {{ padding: .2em .8em; border-bottom: 1px solid #ccc; text-align: left }}
pre {{ background: #f3f3f3; padding: .8em; overflow-x: auto }}
summary {{ cursor: pointer; padding: .2em 0 }}
</style>
<h1>{title}</h1>
{body}
</html>
"""
# What differs between two reports of one mistake: places, numbers, threads' letters, variables.
PARTICULARS = re.compile(r"\S+\.[ch]:\d+|\b0x\w+|\d+|\b[A-Z]\b|(?<=race on ).*")


def symptom(score: Score) -> tuple[str, str]:
    """Submissions with the same one have probably made the same mistake."""
    return score.check, PARTICULARS.sub("#", score.reason.splitlines()[0]) + (
        " (spurious)" if "spurious wake-up" in score.reason else "")


def text(value: object) -> str:
    return html.escape(clean(str(value)))


def link(words: str, target: str) -> str:
    return f'<a href="{quote(clean(target))}">{text(words)}</a>'


def table(headings: str, rows: Iterable[Sequence[object]]) -> str:
    """The cells are HTML already."""
    return "\n".join(["<table>", "<tr>" + "".join(f"<th>{word}" for word in headings.split(", ")),
                      *("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows),
                      "</table>"])


def write_class_page(sheets: Sequence[Sheet], title: str, warnings: Sequence[str], feedback: str,
                     replays: Mapping[tuple[str, str], str], path: Path) -> None:
    """`feedback` is the way from the page to that folder, and `replays` are files in it."""
    def who(sheet: Sheet) -> str:
        return link(sheet.student_name or sheet.name, f"{feedback}/{sheet.feedback}")

    handed_in = [sheet for sheet in sheets if sheet.handed_in]
    groups: dict[tuple[str, str], list[tuple[Sheet, Score]]] = collections.defaultdict(list)
    for sheet in handed_in:
        if first := sheet.first_failure:
            groups[("", sheet.reason.partition(":")[0]) if sheet.trouble else symptom(first)
                   ].append((sheet, first))
    failed = collections.Counter(score.check for sheet in handed_in if not sheet.trouble
                                 for score in sheet.scores if score.reason and score.judged)
    attention = [*map(text, warnings), *(
        f"{who(sheet)}: {text(note)}" for sheet in sheets
        for note in [*[sheet.reason] * bool(sheet.unjudged), *sheet.warnings])]
    median = statistics.median([sheet.points for sheet in handed_in] or [0])
    body = [f"<p>{len(handed_in)} handed in. The median is {median:g} of {sheets[0].most}."]
    if attention:
        body += ["<h2>For you to look at</h2><ul>", *(f"<li>{each}" for each in attention), "</ul>"]
    body += ["<h2>Checks that failed most</h2>",
             table("Check, Failed by", ((text(name), n) for name, n in failed.most_common())),
             "<h2>Submissions, by their first failure</h2>"]
    for key, members in sorted(groups.items(), key=lambda group: -len(group[1])):
        sheet, score = members[0]
        drawn = link("See its replay.", f"{feedback}/{replays[key]}") if replays.get(key) else ""
        body.append(f"<details><summary><b>{len(members)}</b> {text(key[0])} &mdash; "
                    f"{text(score.reason.splitlines()[0])}</summary>"
                    f"<p>{', '.join(who(each) for each, _ in members)}"
                    f"<p>This is the report for {who(sheet)}. {drawn}"
                    f"<pre>{text(score.advice)}</pre></details>")
    body += ["<h2>Scores</h2>", table("Student, Id, Score, Not judged, Late, Reason", (
        (who(sheet), text(sheet.student_id), sheet.points, sheet.unjudged or "",
         "late" * sheet.late, text(sheet.reason)) for sheet in sheets))]
    path.write_text(PAGE.format(title=text(title), body="\n".join(body)), encoding="utf-8")
