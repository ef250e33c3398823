"""Times the explorer's bounded search of tests/bench/three_threads.c, in one QEMU."""
from __future__ import annotations

import subprocess
import time
from typing import Any, NamedTuple

from ..build.builder import Build, Image
from ..build.programs import find_program
from ..machine.marks import Mark
from ..machine.plan import Job
from ..machine.qemu import Machine
from ..machine.session import Listener, Session
from ..machine.symbols import Symbolizer
from .costs import BenchmarkFailed

BOUND = 20  # far more schedules than there is time for
WARM_UP_SCHEDULES = 500  # QEMU is still translating code during the first few


class Reading(NamedTuple):
    time: float
    schedules: int
    kilobytes: int | None


def resident_kilobytes(pid: int) -> int | None:
    """None on a host that has no ps."""
    try:
        return int(subprocess.run(["ps", "-o", "rss=", "-p", str(pid)], capture_output=True).stdout)
    except (OSError, ValueError):
        return None


class Stopwatch(Listener):
    """Takes a reading once the search has warmed up and another `seconds` later, and stops it."""

    def __init__(self, image: Image, seconds: float) -> None:
        self.seconds = seconds
        self.readings: list[Reading] = []
        self.session = Session(image, listener=self)

    def started(self, machine: Machine) -> None:
        self.pid = machine.process.pid

    def mark(self, mark: Mark, symbols: Symbolizer) -> None:
        if mark["mark"] != "search" or mark["schedules"] < WARM_UP_SCHEDULES:
            return
        now = time.monotonic()
        if not self.readings or now - self.readings[0].time >= self.seconds:
            self.readings.append(Reading(now, mark["schedules"], resident_kilobytes(self.pid)))
        if len(self.readings) > 1:
            self.session.stop()


def time_search(image: Image, job: Job, seconds: float) -> dict[str, Any]:
    watch = Stopwatch(image, seconds)
    [outcome] = watch.session.run([job])
    if outcome.kind != "stopped":
        raise BenchmarkFailed(outcome)
    first, last = watch.readings[0], watch.readings[-1]
    rate = (last.schedules - first.schedules) / (last.time - first.time)
    return {"schedules_per_second": round(rate),
            "memory": [{"schedules": reading.schedules, "kilobytes": reading.kilobytes}
                       for reading in (first, last)]}


def measure_explorer(opt: str | None, seconds: float) -> dict[str, Any]:
    program = find_program(["three_threads"])
    image = Build("explore", opt=opt).image([program], [program])
    job = Job(program.name, keys={"explore": "bounded", "bound": BOUND}, wall_seconds=60 + seconds)
    return {side: time_search(image, job._replace(kernel=side == "kernel"), seconds)
            for side in ("kernel", "user")}
