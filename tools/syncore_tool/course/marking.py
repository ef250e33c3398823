"""Grades submissions, each in a fresh handout into which only the student's own files are put.

Every submission gets the same folder, set right before each. Compiling a file cannot change the
tree, so the objects of the trusted files are kept, and only the student's are compiled again.
"""
from __future__ import annotations

import contextlib
import json
import os
import re
import resource
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import Mapping, Sequence

from ..build.steps import locked
from ..errors import ToolError
from ..host import requirements
from ..paths import ROOT, build_folder
from . import format1
from .assignment import Assignment
from .handout import File, Tree, hidden_checks, make_handout, write_tree
from .labs import RECORD_FORMAT
from .matching import Ambiguous
from .sheets import Score, Sheet, blank_sheet, sheet_from_report
from .submission import Submission, read_submission

MINUTES = 30  # for a whole submission, unless the instructor says
GRACE_SECONDS = 20  # for the grader to report, once its time is up
DRAWING_SECONDS = 60
# For each process, so that no source file can make the compiler use up the machine.
LIMITS = {resource.RLIMIT_AS: 4 << 30, resource.RLIMIT_FSIZE: 2 << 30}
BUILD_SETTINGS = ("OPT", "EXTRA_CFLAGS", "SYNCORE_STRICT")
BUILD_FAILED = "the build failed"
# A build that fails so might have gone well on a larger machine, or with Linux's own library.
NOT_THEIR_FAULT = re.compile(r"Killed signal|out of memory|memory exhausted|No space left on device"
                             r"|is not in syncore's library|syncore has no header")


def set_limits() -> None:
    for kind, most in LIMITS.items():
        with contextlib.suppress(ValueError, OSError):  # it is lower already, or not to be had here
            resource.setrlimit(kind, (most, most))


def run_syncore(syncore: Path, tree: Path, words: Sequence[str], seconds: float | None,
                given: bytes = b"") -> str:
    """Runs the copy of syncore at `syncore` in `tree`, which for a lab is the same."""
    environment = {key: value for key, value in os.environ.items() if key not in BUILD_SETTINGS}
    environment["SYNCORE_BUILD"] = str(build_folder(syncore))
    with subprocess.Popen([sys.executable, syncore / "tools/syncore", *words], cwd=tree,
                          env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, start_new_session=True,
                          preexec_fn=set_limits) as tool:
        try:
            output, complaints = (data.decode(errors="replace")
                                  for data in tool.communicate(given, seconds))
        except subprocess.TimeoutExpired:
            raise ToolError(f"grading was stopped after {seconds:.0f} s of real time") from None
        finally:
            if tool.poll() is None:
                os.killpg(tool.pid, signal.SIGKILL)
    if tool.returncode < 0 or not output:
        raise ToolError(complaints.rpartition("syncore: ")[2].strip() or "the grader was killed")
    return output


def tree_with(handout: Tree, submission: Submission) -> Tree:
    if submission.format == 1:
        return format1.tree_with(handout, submission.files)
    return {**handout, **{name: File(data) for name, data in submission.files.items()}}


def tree_for(format: int, folder: Path) -> Path:
    """Format 1 changes what every file of the kernel includes. In a tree of its own, it does not
    have the whole kernel compiled again each time that the next submission is in another format."""
    return folder / ("tree-format1" if format == 1 else "tree")


class Marker:
    """Use it in a `with`. It gives each submission so many seconds of real time."""

    def __init__(self, assignment: Assignment, seconds: float = 60 * MINUTES) -> None:
        missing = [tool for tool in requirements.needed_for("run") if not tool.find()]
        if missing:  # this must not pass for a student's fault
            raise requirements.lacking(missing)
        self.assignment = assignment
        self.seconds = seconds
        self.handout = make_handout(assignment)
        self.trusted = {name: file
                        for name, file in {**hidden_checks(assignment), **self.handout}.items()
                        if not (assignment.any_files and assignment.could_be_students(name))}
        self.folder = build_folder() / ("marking" if assignment.number else "marking-own")
        self.tree = self.folder  # that of the latest submission
        self.lock = contextlib.ExitStack()

    def __enter__(self) -> Marker:
        self.lock.enter_context(locked(self.folder))
        return self

    def __exit__(self, *_: object) -> None:
        self.lock.close()

    def put(self, submission: Submission) -> None:
        self.tree = tree_for(submission.format, self.folder)
        write_tree(tree_with(self.trusted, submission), self.tree)

    def run(self, words: Sequence[str], seconds: float | None, given: bytes = b"") -> str:
        return run_syncore(self.tree if self.assignment.number else ROOT, self.tree, words, seconds,
                           given)

    def prepare(self) -> None:
        """Builds all that grading the untouched handout would, and runs next to nothing."""
        skeleton = {name: file.data for name, file in self.handout.items()
                    if name not in self.trusted}
        self.put(Submission(RECORD_FORMAT, skeleton))
        self.run(["grade", "--json", "--seconds=0.001"], None)

    def grade(self, name: str, submission: Submission, deadline: float) -> Sheet:
        self.put(submission)
        left = max(deadline - time.monotonic(), 0.001)
        try:
            report = self.run(["grade", "--json", f"--seconds={left:f}"], left + GRACE_SECONDS)
            sheet = sheet_from_report(name, json.loads(report), self.assignment)
        except ToolError as error:
            theirs = str(error).startswith(BUILD_FAILED) and not NOT_THEIR_FAULT.search(str(error))
            sheet = blank_sheet(name, self.assignment, str(error), judged=theirs)
        return sheet._replace(notes=submission.notes)

    def mark(self, name: str, parts: Mapping[str, Path]) -> Sheet:
        """Gives a sheet whatever is wrong. `parts` has each path under the name that the student
        gave it. Files that do not say which format they are in are in the one that builds."""
        deadline = time.monotonic() + self.seconds
        try:
            readings = read_submission(parts, self.assignment, self.handout)
        except (ToolError, OSError) as error:
            return blank_sheet(name, self.assignment, f"refused: {error}" if parts else str(error),
                               judged=not isinstance(error, (Ambiguous, OSError)))
        unbuilt = []
        for reading in readings:
            sheet = self.grade(name, reading, deadline)
            if not sheet.trouble.startswith(BUILD_FAILED):
                return sheet
            unbuilt.append(sheet)
        return min(unbuilt, key=lambda sheet: "No such file" in sheet.trouble)

    def draw(self, score: Score, page: Path) -> bool:
        """Writes the replay of one of the latest submission's failures, if it can."""
        _, *words = shlex.split(score.replay)
        given = b""
        if words[-2:-1] == ["<"]:
            words, given = words[:-2], (self.tree / words[-1]).read_bytes()
        page.unlink(missing_ok=True)
        with contextlib.suppress(ToolError):
            self.run(["replay", f"--html={page.absolute()}", *words], DRAWING_SECONDS, given)
        return page.exists()
