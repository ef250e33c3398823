"""Packs a student's files, and reads what was handed in."""
from __future__ import annotations

import posixpath
import re
import zipfile
from pathlib import Path
from typing import Any, Collection, Mapping, NamedTuple, Sequence

from ..errors import ToolError
from ..sources import decode
from .assignment import HANDOUT_RECORD, HIDDEN, TOOL, Assignment
from .entries import ARCHIVE, UNREADABLE_ARCHIVE, Entry, list_entries
from .handout import TOOL_FILES, Tree, beside, fits
from .labs import files_by_format, meant_for, read_record, write_record
from .matching import Matcher, listed, plain_name
from .own_names import match_any

RECORD = "submission.json"
ANSWERS = "answers.md"

# Matched in comments and strings too, so that no way of hiding a directive can get one past.
GAP = r"(?:[ \t\f\v\0]|/\*(?:[^*]|\*(?!/))*\*/)*"
READS_A_FILE = re.compile(rf"(?:(?:#|%:){GAP}(?:include|import|embed)|\.incbin|\.include\b).*")
PLAIN_INCLUDE = re.compile(r'# *include *(?:<(?:[\w-]+/)*[\w-]+\.h>|"(?:[\w-]+/)*[\w-]+\.h")')
# After `#line 1 "FILE"` the compiler's messages would quote that file.
NAMES_A_FILE = re.compile(rf"(?m)^{GAP}(?:#|%:){GAP}(?:line\b|\d+{GAP}\").*")


class Submission(NamedTuple):
    format: int
    files: dict[str, bytes]  # the student's own among those handed in, as clean UTF-8
    notes: tuple[str, ...] = ()  # on how they were found


def screen(name: str, text: str, others: Collection[str]) -> None:
    """The file is compiled on the instructor's machine, and should read nothing there."""
    text = re.sub(r"\\[ \t\f\v\0]*\n", "", text)
    for found in [*READS_A_FILE.finditer(text), *NAMES_A_FILE.finditer(text)]:
        plain = PLAIN_INCLUDE.match(found[0])
        own = re.match(r'# *include *"([\w./-]+\.h)"', found[0])
        if own and beside(name, own[1]) in others and "/../" not in own[1].lstrip("./"):
            plain = own
        if not plain or f"{HIDDEN}/" in plain[0] or READS_A_FILE.search(found[0], 2):
            raise ToolError(f"{name} may include only headers, by plain names: {found[0][:80]}")


def records_in(entries: Sequence[Entry]) -> dict[str, dict[str, Any]]:
    """By the folder that each is in."""
    return {posixpath.dirname(entry.name): read_record(entry.read(), plain_name(entry.name))
            for entry in entries if plain_name(entry.name) in (RECORD, HANDOUT_RECORD)}


def record_of(entry: Entry, records: Mapping[str, dict[str, Any]]) -> dict[str, Any]:
    """That of the innermost folder round it that has one; or else empty."""
    folders = [folder for folder in records if not folder or entry.name.startswith(folder + "/")]
    return records[max(folders, key=len)] if folders else {}


def why_nothing(entries: Sequence[Entry], files: Sequence[str]) -> ToolError:
    problems = [entry.problem for entry in entries if entry.problem]
    names = [entry.name for entry in entries]
    if problems or not names:
        return ToolError(problems[0] if problems else "nothing was handed in")
    wanted = dict.fromkeys(posixpath.basename(file) for file in files)
    return ToolError(f"it has no {' or '.join(wanted) or 'C file'}, but only {listed(names)}")


def read_as(format: int, assignment: Assignment, entries: Sequence[Entry], handout: Tree,
            records: Mapping[str, dict[str, Any]]) -> Submission:
    files = () if assignment.any_files else files_by_format(assignment)[format]
    usable = [entry for entry in entries
              if record_of(entry, records).get("format", format) == format]
    found, notes = match_any(usable, assignment) if assignment.any_files else Matcher(
        files, {name: file.data for name, file in handout.items()}, records).match(usable)
    if not found:
        return Submission(format, {})
    texts = {name: decode(entry.read()) for name, entry in found.items()}
    for name, text in texts.items():
        screen(name, text, texts)
    missing = [name for name in files if name not in found]
    notes += [f"{listed(missing)} was not handed in, and stays as handed out"] * bool(missing)
    notes += [entry.problem for entry in entries if entry.problem and (
        ARCHIVE.search(entry.name) or UNREADABLE_ARCHIVE.search(entry.name))]
    return Submission(format, {name: text.encode() for name, text in texts.items()}, tuple(notes))


def read_submission(parts: Mapping[str, Path], assignment: Assignment, handout: Tree
                    ) -> list[Submission]:
    """Each way in which it can be read, the likeliest first: files with no record beside them may
    be in any format. Raises ToolError to refuse it."""
    entries = list_entries(parts)
    if not assignment.number:  # the kernel in its handout has a barrier.c of its own
        copy = [f"*/{TOOL}/{pattern}" for pattern in TOOL_FILES]
        entries = [entry for entry in entries if not fits(f"/{entry.name}", copy)]
    records = records_in(entries)
    others = [record for record in records.values() if meant_for(record) != str(assignment)]
    entries = [entry for entry in entries if record_of(entry, records) not in others]
    if others and not any(plain_name(entry.name).endswith(".c") for entry in entries):
        raise ToolError(f"it is for {meant_for(others[0])}, not {assignment}")
    readings = [read_as(format, assignment, entries, handout, records)
                for format in files_by_format(assignment)]
    most = max(len(reading.files) for reading in readings)
    if not most:
        raise why_nothing(entries, assignment.named_files)
    # One that leaves files out might build only because the mistake is in those.
    return sorted((reading for reading in readings if len(reading.files) == most),
                  key=lambda reading: len(reading.notes))


def pack(assignment: Assignment, output: Path) -> list[str]:
    """Returns the names of the files packed. What would be refused later is refused now."""
    paths = {name: assignment.work / name for name in assignment.files}
    if (assignment.root / ANSWERS).exists():
        paths[ANSWERS] = assignment.root / ANSWERS
    files = {name: path.read_bytes() for name, path in paths.items()}
    output.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in {RECORD: write_record(assignment), **files}.items():
            archive.writestr(name, data)
    try:
        read_submission({"handin.zip": output}, assignment, {})
    except ToolError as error:
        output.unlink()
        raise ToolError(f"this would be refused: {error}") from None
    return list(files)
