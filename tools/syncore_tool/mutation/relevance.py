"""Which checks a mutant must face, and in what order."""
from __future__ import annotations

import itertools
import re
from typing import Sequence

from ..build.builder import KERNEL
from ..grading.checks import Check
from ..grading.trials import Trial

SEMAPHORE = ["sem/", "kernel/sem"]
MONITOR = ["monitor/", "kernel/(other_cpu/)?monitor", "user/monitor"]
DISCIPLINES = ["disciplines/(order|searched)"]
CORE = [*SEMAPHORE, "mutex/", *MONITOR, "thread/", "kernel/other_cpu/wait",
        "user/(bad_arguments|processes)", *DISCIPLINES]

# The first pattern that fits the file gives the beginnings of its checks' ids, likeliest first.
SUITES = {
    r"user/classics/(\w+)/(fair_)?with_(semaphore|monitor)": [r"classics/\1/\1_\2\3"],
    r"user/classics/(\w+)/": [r"classics/\1/", "classics/ring/"],
    r"kern/sync/zoo/(atomic_counter|cas_cell)": [
        "zoo/counter", "kernel/other_cpu/counter", "user/zoo_locks"],
    r"kern/sync/zoo/brief": ["zoo/(event|barrier|rwlock)", "user/zoo_locks"],
    r"kern/sync/zoo/(barrier|event|rwlock)": [r"zoo/\1", "user/zoo_locks"],
    r"kern/sync/zoo/(\w+)": [r"zoo/\1"],
    r"kern/sync/(sem|permit)": [*SEMAPHORE, *MONITOR],
    r"kern/sync/monitor_disciplines": [*DISCIPLINES, *MONITOR],
    r"kern/sync/monitor_setup": [*MONITOR, *DISCIPLINES, "zoo/latest_locked"],
    r"kern/sync/monitor": [*MONITOR, *DISCIPLINES],
    r"kern/sync/condition": ["mutex/(condition|options)", "kernel/other_cpu/condition"],
    r"kern/sync/mutex": ["mutex/"],
    r"libs/include/zoo/(\w+)": [r"zoo/\1"],
    r"kern/arch/spinlock": [*CORE, "zoo/spinlock/spinlock_interrupt_safe"],
    r"kern/|libs/": CORE,
}


def relevant_checks(file: str, checks: Sequence[Check]) -> list[Check]:
    found, suites = next((found, suites) for pattern, suites in SUITES.items()
                         if (found := re.match(pattern, file)))
    return [check for suite in map(found.expand, suites) for check in checks
            if re.match(suite, check.id)]


def stage(trial: Trial) -> tuple[int, int]:
    """The trials of a stage share a machine. Early stages catch the most for the least."""
    way = trial.way
    if way.explore:
        return 2, way.cpus
    if way.cpus > 1:
        return 3, way.cpus
    return int(way.side != KERNEL), way.cpus


def stages(checks: Sequence[Check]) -> list[tuple[Trial, ...]]:
    """Every way of every check. Those that end in a panic, and so cost a boot, go last in each."""
    trials = sorted((Trial(check, way) for check in checks for way in check.ways),
                    key=lambda trial: (stage(trial), "fails" in trial.check.tags))
    return [tuple(group) for _, group in itertools.groupby(trials, stage)]
