"""Grades submissions, each in a fresh handout into which only the lab's own files are put.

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
from typing import Any, Iterator, Sequence

from ..build.steps import locked
from ..errors import FAILED, PASSED, ToolError
from ..host import requirements
from ..paths import build_folder
from . import format1
from .handout import File, Tree, make_handout, write_tree
from .labs import Lab
from .sheets import Sheet, blank_sheet, sheet_from_report
from .submission import Submission, read_submission

WALL_SECONDS = 1800  # a distant backstop for a whole submission
# For each process, so that no source file can make the compiler use up the machine.
LIMITS = {resource.RLIMIT_AS: 4 << 30, resource.RLIMIT_FSIZE: 256 << 20, resource.RLIMIT_CPU: 300}
BUILD_SETTINGS = ("OPT", "EXTRA_CFLAGS", "SYNCORE_BUILD", "SYNCORE_STRICT")


def set_limits() -> None:
    for kind, most in LIMITS.items():
        with contextlib.suppress(ValueError, OSError):  # it is lower already, or not to be had here
            resource.setrlimit(kind, (most, most))


def run_grader(tree: Path, seconds: float) -> dict[str, Any]:
    environment = {key: value for key, value in os.environ.items() if key not in BUILD_SETTINGS}
    with subprocess.Popen([sys.executable, "tools/syncore", "grade", "--json"], cwd=tree,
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


def mark(lab: Lab, submissions: Sequence[tuple[str, Path]], seconds: float = WALL_SECONDS
         ) -> Iterator[Sheet]:
    """Yields a sheet for each (name, path), whatever is wrong with it."""
    missing = [tool for tool in requirements.needed_for("run") if not tool.find()]
    if missing:  # this must not pass for a student's fault
        raise requirements.lacking(missing)
    handout, folder = make_handout(lab), build_folder() / "marking"
    with locked(folder):
        for name, path in submissions:
            try:
                submission = read_submission(path, lab)
            except (ToolError, OSError) as error:
                yield blank_sheet(name, lab, f"refused: {error}")
                continue
            write_tree(tree_with(handout, submission), folder / "tree")
            try:
                yield sheet_from_report(name, run_grader(folder / "tree", seconds))
            except ToolError as error:
                yield blank_sheet(name, lab, str(error))
