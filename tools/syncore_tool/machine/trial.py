"""Tries the explorer on tiny programs, so that a compiler whose assembly it does not understand
gives a refusal and never a wrong verdict."""
from __future__ import annotations

import os

from ..build.builder import Build
from ..build.programs import Program
from ..errors import BuildError, ToolError
from ..paths import digest
from .plan import Job
from .session import Outcome, Session, last_mark

WANTED = {"racy": "race", "locked": "exhausted", "wide": "fault"}  # by the program's argument


def verdict(outcome: Outcome) -> str:
    search = last_mark(outcome, "search")
    if not outcome.passed:
        return outcome.kind
    return "exhausted" if search["exhausted"] and not search["caveats"] else "no proof"


def try_compiler(build: Build) -> None:
    """`build` is of the explorer's flavour."""
    program = Program("trial", (build.root / "tools/runtime/trial.c",), outside=True)
    build.plan_kernel()
    build.update()  # a student's mistake in the kernel is no fault of the compiler's
    try:
        outcomes = Session(build.image([program])).run([
            Job(program.name, [way], False, {"explore": "states", "states": 1000, "go_on": 1})
            for way in WANTED])
        fault = next((f"the program `{way}` should give `{wanted}`, but gave `{verdict(outcome)}`"
                      for (way, wanted), outcome in zip(WANTED.items(), outcomes)
                      if verdict(outcome) != wanted), "")
    except BuildError as error:
        fault = str(error)
    if fault:
        raise ToolError(
            f"the explorer does not understand what {build.toolchain.compiler} makes, so its "
            f"verdicts could be wrong.\nIn tools/runtime/trial.c, {fault}.\n"
            "Choose another gcc with TOOLPREFIX. `run` and `qemu` still work with this one.")


def try_new_compiler(build: Build) -> None:
    """Once for each compiler and folder."""
    status = os.stat(build.toolchain.compiler)
    passed = build.folder / "compilers" / digest(
        build.toolchain.compiler, str(status.st_mtime_ns), str(status.st_size))
    if build.flavour == "explore" and not passed.exists():
        try_compiler(build)
        passed.parent.mkdir(exist_ok=True)
        passed.touch()
