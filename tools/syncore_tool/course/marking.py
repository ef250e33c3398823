"""Grades submissions, each in a fresh handout into which only the student's own files are put.

Every submission gets the same folder, set right before each. Compiling a file cannot change the
tree, so the objects of the trusted files are kept, and only the student's are compiled again.
"""
from __future__ import annotations

import contextlib
import json
import os
import resource
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any, Iterator, Mapping, Sequence

from ..build.steps import locked
from ..errors import FAILED, PASSED, ToolError
from ..host import requirements
from ..paths import ROOT, build_folder
from . import format1
from .assignment import Assignment
from .handout import File, Tree, hidden_checks, make_handout, write_tree
from .sheets import Sheet, blank_sheet, sheet_from_report
from .submission import Submission, read_submission

WALL_SECONDS = 1800  # a distant backstop for a whole submission
# For each process, so that no source file can make the compiler use up the machine.
LIMITS = {resource.RLIMIT_AS: 4 << 30, resource.RLIMIT_FSIZE: 256 << 20, resource.RLIMIT_CPU: 300}
BUILD_SETTINGS = ("OPT", "EXTRA_CFLAGS", "SYNCORE_STRICT")
BUILD_FAILED = "the build failed"


def set_limits() -> None:
    for kind, most in LIMITS.items():
        with contextlib.suppress(ValueError, OSError):  # it is lower already, or not to be had here
            resource.setrlimit(kind, (most, most))


def run_grader(syncore: Path, tree: Path, seconds: float) -> dict[str, Any]:
    """Grades `tree` with the copy of syncore at `syncore`, which for a lab is the same."""
    environment = {key: value for key, value in os.environ.items() if key not in BUILD_SETTINGS}
    environment["SYNCORE_BUILD"] = str(build_folder(syncore))
    with subprocess.Popen([sys.executable, syncore / "tools/syncore", "grade", "--json"], cwd=tree,
                          env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, encoding="utf-8", errors="replace",
                          start_new_session=True, preexec_fn=set_limits) as grader:
        try:
            output, complaints = grader.communicate(timeout=seconds)
        except subprocess.TimeoutExpired:
            raise ToolError(f"grading was stopped after {seconds:g} s of real time") from None
        finally:
            if grader.poll() is None:
                os.killpg(grader.pid, signal.SIGKILL)
    if grader.returncode not in (PASSED, FAILED) or not output:
        raise ToolError(complaints.rpartition("syncore: ")[2].strip() or "the grader was killed")
    return dict(json.loads(output))


def tree_with(handout: Tree, submission: Submission) -> Tree:
    if submission.format == 1:
        return format1.tree_with(handout, submission.files)
    return {**handout, **{name: File(data) for name, data in submission.files.items()}}


def tree_for(format: int, folder: Path) -> Path:
    """Format 1 changes what every file of the kernel includes. In a tree of its own, it does not
    have the whole kernel compiled again each time that the next submission is in another format."""
    return folder / ("tree-format1" if format == 1 else "tree")


class Marker:
    def __init__(self, assignment: Assignment, seconds: float) -> None:
        self.assignment = assignment
        self.seconds = seconds
        self.handout = make_handout(assignment)
        self.trusted = {**hidden_checks(assignment), **self.handout}
        self.folder = build_folder() / ("marking" if assignment.number else "marking-own")

    def grade(self, name: str, submission: Submission) -> Sheet:
        tree = tree_for(submission.format, self.folder)
        write_tree(tree_with(self.trusted, submission), tree)
        try:
            report = run_grader(tree if self.assignment.number else ROOT, tree, self.seconds)
            sheet = sheet_from_report(name, report, self.assignment)
        except ToolError as error:
            sheet = blank_sheet(name, self.assignment, str(error))
        return sheet._replace(notes=submission.notes)

    def mark(self, name: str, parts: Mapping[str, Path]) -> Sheet:
        """Files that do not say which format they are in are taken to be in the one that builds."""
        try:
            readings = read_submission(parts, self.assignment, self.handout)
        except (ToolError, OSError) as error:
            return blank_sheet(name, self.assignment, f"refused: {error}" if parts else str(error))
        unbuilt = []
        for reading in readings:
            sheet = self.grade(name, reading)
            if not sheet.trouble.startswith(BUILD_FAILED):
                return sheet
            unbuilt.append(sheet)
        return min(unbuilt, key=lambda sheet: "No such file" in sheet.trouble)


def mark(assignment: Assignment, submissions: Sequence[tuple[str, Path | Mapping[str, Path]]],
         seconds: float = WALL_SECONDS) -> Iterator[Sheet]:
    """Yields a sheet for each (name, path), whatever is wrong with it. In place of a path there may
    be several, each under the name that the student gave it."""
    missing = [tool for tool in requirements.needed_for("run") if not tool.find()]
    if missing:  # this must not pass for a student's fault
        raise requirements.lacking(missing)
    marker = Marker(assignment, seconds)
    with locked(marker.folder):
        for name, handed_in in submissions:
            yield marker.mark(name, {"": handed_in} if isinstance(handed_in, Path) else handed_in)
