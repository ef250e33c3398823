"""Runs all that CI runs: the builds with warnings fatal, the grader, the linters and the tests of
the tools. It first installs what this machine lacks.
"""
from __future__ import annotations

import argparse
import contextlib
import functools
import os
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from ..build.builder import Build
from ..build.flavours import FLAVOURS
from ..build.programs import USER_FOLDERS, bundled_programs
from ..errors import BuildError
from ..grading import scores
from ..grading.checks import find_checks
from ..grading.grader import grade
from ..host import requirements
from ..paths import ROOT
from ..tree import project_files
from ..upkeep.linters import lint_tasks
from ..upkeep.tasks import Tally, Task, conclude, run_command, run_tasks


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--all", action="store_true", help="also run the tests marked `long`")


def build(flavour: str) -> Tally:
    try:
        Build(flavour).image(list(bundled_programs(folders=USER_FOLDERS).values()))
    except BuildError as error:
        return Tally(failed=1, log=str(error))
    return Tally(passed=1)


def run_grader() -> Tally:
    try:
        with contextlib.closing(grade(find_checks())) as graded:
            results = list(graded)
    except BuildError as error:
        return Tally(failed=1, log=str(error))
    print(scores.total_line(results))
    failed = [result for result in results if not result.passed]
    return Tally(len(results) - len(failed), len(failed),
                 log="\n".join(map(scores.describe, failed)))


def run_pytest(file: Path, with_long: bool) -> Tally:
    with tempfile.TemporaryDirectory(prefix="syncore-") as folder:
        report = Path(folder, "report.xml")
        whole = run_command([*(requirements.python_tool("pytest") or ["pytest"]), "-q", "-Werror",
                             "--tb=short", "-p", "no:cacheprovider", f"--junitxml={report}",
                             f"--basetemp={folder}/t", *["-m", "not long"] * (not with_long),
                             str(file)])
        suite = ElementTree.parse(report).find("testsuite") if report.exists() else None
    if suite is None:
        return Tally(failed=1, log=whole.log)
    tests, failures, errors, skipped = (int(suite.attrib[key])
                                        for key in ("tests", "failures", "errors", "skipped"))
    return Tally(tests - failures - errors - skipped, max(failures + errors, whole.failed), skipped,
                 whole.log)


def main(options: argparse.Namespace) -> int:
    requirements.ensure(requirements.needed_for("test"))
    os.environ["SYNCORE_STRICT"] = "1"
    # These use every core by themselves.
    builds = [Task(f"build {flavour}", functools.partial(build, flavour)) for flavour in FLAVOURS]
    tallies = run_tasks([*builds, Task("grade", run_grader)], workers=1)
    del os.environ["SYNCORE_STRICT"]  # the tests build wrong code on purpose
    tests = [Task(str(file.relative_to(ROOT)), functools.partial(run_pytest, file, options.all))
             for file in sorted((ROOT / "tests").rglob("test_*.py"))]
    # clang-tidy is one long task. If it came last, the other cores would have nothing to do.
    return conclude(tallies + run_tasks(lint_tasks(project_files()) + tests))
