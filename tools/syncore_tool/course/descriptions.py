"""Reads the .ini files that describe an assignment, and the runs of a whole program in them."""
from __future__ import annotations

import configparser
import re
import shlex
from pathlib import Path
from typing import Mapping, Sequence

from ..errors import ToolError
from ..grading.checks import TAG_VALUES, Check, Run
from ..paths import short
from ..sources import read_source

DESCRIPTION = "assignment.ini"
RUN_SCHEDULES = "1000"
RUN_TAGS = {"points": "a number", "schedules": "a number", "bound": "a number",
            "races": "fail or allow"}
RUN_KEYS = {  # each with a pattern for its value, and that in words
    "arguments": (r".*", "one line"),
    "checker": (r".*", "one line"),
    "status": (r"1?\d?\d|2[0-4]\d|25[0-5]", "a number from 0 to 255"),
    "input": (r"\S*", "the name of a file"),
    "data": (r"(?s).*", "names of files"),
    **{tag: (TAG_VALUES[tag], words) for tag, words in RUN_TAGS.items()},
}


def read_sections(path: Path) -> dict[str, dict[str, str]]:
    parser = configparser.ConfigParser(interpolation=None, default_section="")
    try:
        parser.read_string(read_source(path), short(path))
    except configparser.Error as error:
        raise ToolError(" ".join(str(error).split())) from None
    for name in parser.sections():
        if not re.fullmatch(r"assignment|runs|run \w+", name, re.A):
            raise ToolError(f"{short(path)}: there can be no section [{name}], but only "
                            "[assignment], [runs] and [run ONE_WORD]")
    return {name: {key: value if key == "arguments" else re.sub(r'^"([^"]*)"$', r"\1", value)
                   for key, value in parser[name].items()} for name in parser.sections()}


def checked(values: dict[str, str], keys: Mapping[str, tuple[str, str]], required: Sequence[str],
            where: str) -> dict[str, str]:
    for key in required:
        if key not in values:
            raise ToolError(f"{where} needs a line `{key} = ...`")
    for key, value in values.items():
        if key not in keys:
            raise ToolError(f"{where}: unknown key {key}; the keys are {' '.join(keys)}")
        if not re.fullmatch(keys[key][0], value):
            raise ToolError(f"{where}: {key} must be {keys[key][1]}, not '{value}'")
    return values


def run_from(values: Mapping[str, str], root: Path, folders: Sequence[str], where: str) -> Run:
    def words(key: str) -> list[str]:
        try:
            return shlex.split(values.get(key, ""))
        except ValueError as error:
            raise ToolError(f"{where}: {key}: {error}") from None

    def file(name: str) -> Path:
        if Path(name).parts[0] not in folders or ".." in Path(name).parts:
            raise ToolError(f"{where}: {name} must be a file in {'/ or '.join(folders)}/")
        if not (root / name).is_file():
            raise ToolError(f"{where} needs the file {name}")
        return root / name

    checker = words("checker")
    return Run(tuple(words("arguments")), (*map(str, map(file, checker[:1])), *checker[1:]),
               int(values.get("status", 0)), next(map(file, words("input")), None),
               tuple(map(file, words("data"))))


def read_runs(root: Path, name: str, folders: Sequence[str]) -> list[Check]:
    """Those in the file `name`, which may use the files in `folders`. What a run does not say it
    takes from [runs]: in that file, or else in the assignment's description."""
    path = root / name
    sections = read_sections(path) if path.exists() else {}
    usual = {**read_sections(root / DESCRIPTION).get("runs", {}), **sections.get("runs", {})}
    checks = []
    for section in (section for section in sections if section.startswith("run ")):
        where = f"{short(path)}, [{section}]"
        values = checked({**usual, **sections[section]}, RUN_KEYS, (), where)
        tags = {"explore": "", "schedules": RUN_SCHEDULES,
                **{tag: values[tag] for tag in RUN_TAGS if tag in values}}
        line = read_source(path).partition(f"[{section}]")[0].count("\n") + 1
        checks.append(Check("runs" if name == DESCRIPTION else name.removesuffix(".ini"),
                            section.removeprefix("run "), path, line, tags,
                            run=run_from(values, root, folders, where)))
    return checks
