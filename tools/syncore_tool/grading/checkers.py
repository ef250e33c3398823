"""Asks an instructor's checker, which is a program on the host, about one result of a run.

The checker gets the run's arguments, the program's output as its input, and the files that the
program wrote in its working folder. It exits with 0 to accept them, or prints why it does not.
"""
from __future__ import annotations

import contextlib
import os
import re
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Mapping

from ..errors import ToolError
from ..paths import short
from .checks import Run

OUTPUT = ".output"  # the file into which tools/runtime/captured_output.c sends the standard output
SECONDS = 60
CANNOT_RUN = 126  # and above: what a shell says of a missing command, or of a signal
INTERPRETERS = {".py": [sys.executable], ".sh": ["sh"]}
# Python exits with 1 after any exception. Only a failed `assert` is a verdict.
CRASH = re.compile(r"^Traceback \(most recent call last\):\n(?: .*\n)*(?! |AssertionError)"
                   r"|^(Syntax|Indentation|Tab)Error: ", re.M)
TRACEBACK = re.compile(r"^Traceback .*\n(?: .*\n)*AssertionError: ", re.M)


class CheckerError(ToolError):
    """The checker gave no verdict."""


def command_for(path: Path) -> list[str]:
    """A script often loses its right to be executed, in a zip or on Windows."""
    with open(path, "rb") as file:
        first = os.fsdecode(file.readline(256))
    interpreter = first[2:].split() if first.startswith("#!") else INTERPRETERS.get(path.suffix, [])
    return [*interpreter, str(path)]


def save(files: Mapping[str, bytes], folder: Path) -> None:
    """A name that would lead out of the folder is kept inside it."""
    for name, data in files.items():
        path = folder.joinpath(*(part for part in name.split("/") if part != ".."))
        with contextlib.suppress(OSError):  # the checker will say that the file is missing
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)


def objection(run: Run, files: Mapping[str, bytes]) -> str:
    """Why the checker rejects the result, or "". Raises CheckerError."""
    script = Path(run.checker[0])
    with tempfile.TemporaryDirectory(prefix="syncore-result-") as folder:
        save({**{path.name: path.read_bytes() for path in run.data},
              **{name: data for name, data in files.items() if name != OUTPUT}}, Path(folder))
        try:
            with subprocess.Popen([*command_for(script), *run.checker[1:], *run.arguments],
                                  cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                  stderr=subprocess.STDOUT, start_new_session=True) as checker:
                try:
                    said = checker.communicate(files.get(OUTPUT, b""), SECONDS)[0]
                finally:
                    if checker.poll() is None:
                        os.killpg(checker.pid, signal.SIGKILL)
        except (OSError, subprocess.TimeoutExpired) as error:
            raise CheckerError(f"the checker {short(script)} gave no answer: {error}") from None
    text, status = said.decode(errors="replace").strip(), checker.returncode
    if status and (not 0 < status < CANNOT_RUN or CRASH.search(text)):
        raise CheckerError(f"the checker {short(script)} broke down, with status {status}:\n"
                           + "\n".join(text.splitlines()[-6:]))
    return (TRACEBACK.sub("", text) or f"it exited with {status}") if status else ""
