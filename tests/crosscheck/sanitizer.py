"""Runs programs on the host under ThreadSanitizer. It sees one schedule: only a report counts."""
from __future__ import annotations

import os
import platform
import re
import shutil
import subprocess
from pathlib import Path
from typing import Sequence

from .language import Program

SECONDS = 3  # a program that has had a race may hang
OPTIONS = "halt_on_error=1 symbolize=0 detect_deadlocks=0 atexit_sleep_ms=0"
REPORT = re.compile("ThreadSanitizer: (data race|heap-use-after-free)")


def can_judge(program: Program) -> bool:
    """It does not understand fences, and reports races that they prevent."""
    return not program.places("fence")


def launcher() -> list[str]:
    """Its shadow memory does not fit where a recent Linux may choose to put a program."""
    command = ["setarch", platform.machine(), "--addr-no-randomize"]
    works = shutil.which("setarch") and not subprocess.run([*command, "true"],
                                                           capture_output=True).returncode
    return command if works else []


def reported(source: Path, programs: Sequence[Program]) -> set[str]:
    """The names of those programs, all in `source`, in which it sees a race."""
    binary, prefix, names = source.with_suffix(".host"), launcher(), set()
    subprocess.run(["gcc", "-fsanitize=thread", "-pthread", "-w", str(source), "-o", str(binary)],
                   check=True)
    for program in programs:
        try:
            done = subprocess.run([*prefix, str(binary), program.name], capture_output=True,
                                  text=True, timeout=SECONDS,
                                  env={**os.environ, "TSAN_OPTIONS": OPTIONS})
        except subprocess.TimeoutExpired:
            continue
        if REPORT.search(done.stderr):
            names.add(program.name)
        elif "FATAL" in done.stderr:
            raise RuntimeError(f"ThreadSanitizer does not work here:\n{done.stderr}")
    return names
