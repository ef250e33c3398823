"""Runs commands on every core and counts what passed: the engine of `lint` and `test`."""
from __future__ import annotations

import subprocess
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Callable, NamedTuple, Sequence

from ..build.steps import cores
from ..errors import FAILED, PASSED
from ..paths import ROOT


class Tally(NamedTuple):
    passed: int = 0
    failed: int = 0
    skipped: int = 0
    log: str = ""  # shown if anything failed

    def __str__(self) -> str:
        skipped = f", {self.skipped} skipped" if self.skipped else ""
        return f"{self.passed} passed, {self.failed} failed{skipped}"


class Task(NamedTuple):
    name: str
    perform: Callable[[], Tally]


def run_command(command: Sequence[str]) -> Tally:
    done = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, encoding="utf-8", errors="replace")
    return Tally(int(done.returncode == 0), int(done.returncode != 0), log=done.stdout)


def command_task(name: str, command: Sequence[str]) -> Task:
    return Task(name, lambda: run_command(command))


def add_up(tallies: Sequence[Tally]) -> Tally:
    return Tally(sum(each.passed for each in tallies), sum(each.failed for each in tallies),
                 sum(each.skipped for each in tallies),
                 "".join(each.log for each in tallies if each.failed))


def timed(task: Task) -> tuple[Tally, str]:
    start = time.monotonic()
    tally = task.perform()
    line = (f"{'FAIL' if tally.failed else 'ok  '}  {task.name}  "
            f"({tally}; {time.monotonic() - start:.1f} s)")
    return tally, f"{line}\n{tally.log.rstrip()}\n" if tally.failed else line


def run_tasks(tasks: Sequence[Task], workers: int | None = None) -> list[Tally]:
    pool = ThreadPoolExecutor(workers or cores())
    tallies = []
    try:
        for future in as_completed([pool.submit(timed, task) for task in tasks]):
            tally, report = future.result()
            print(report)
            tallies.append(tally)
    finally:
        pool.shutdown(cancel_futures=True)
    return tallies


def conclude(tallies: Sequence[Tally]) -> int:
    """Prints the closing line, and returns the exit status."""
    total = add_up(tallies)
    print(total)
    return FAILED if total.failed else PASSED
