"""Which checks a mutant must face, and in what order."""
from __future__ import annotations

import itertools
import re
from typing import Sequence

from ..build.builder import KERNEL
from ..grading.checks import Check
from ..grading.trials import Trial

SEMAPHORE = ["sem/", "kernel/sem", "scenes/semaphore"]
MONITOR = ["monitor/", "kernel/(other_cpu/)?monitor", "user/monitor", "scenes/(hoare|monitor)"]
DISCIPLINES = ["disciplines/order", "scenes/disciplines"]
MUTEX = ["mutex/", "scenes/(mutex|inheritance)"]
CORE = [*SEMAPHORE, *MUTEX, *MONITOR, "thread/", "kernel/other_cpu/wait",
        "user/(bad_arguments|processes)", "disciplines/order", "scenes/disciplines/discipline_mesa"]

# The first pattern that fits the file gives the beginnings of its checks' ids, likeliest first.
SUITES = {
    r"user/classics/(\w+)/(fair_)?with_(semaphore|monitor)": [r"(classics|scenes)/\1/\1_\2\3"],
    r"user/classics/(\w+)/": [r"(classics|scenes)/\1/", "classics/ring/"],
    r"user/examples/reading_room/(\w+)": [r"scenes/reading_room/\1"],
    r"tests/museum/(\w+)_fixed": [r"museum/repair_\1/"],
    r"kern/sync/zoo/(atomic_counter|cas_cell)": [
        "(scenes/zoo_|zoo/)counter", "kernel/other_cpu/counter", "user/zoo_locks"],
    r"kern/sync/zoo/brief": ["(scenes/zoo_|zoo/)(event|barrier|rwlock)", "user/zoo_locks"],
    r"kern/sync/zoo/(barrier|event|rwlock)": [r"(scenes/zoo_|zoo/)\1", "user/zoo_locks"],
    r"libs/sync/spin_locks": ["(zoo|scenes)/spinlock"],
    r"libs/sync/(automatic|java)": [r"disciplines/\1", "user/library_misuse"],
    r"libs/sync/misuse": [r"user/library_misuse", r"(zoo|disciplines)/\\w+/\\w+_misuse"],
    r"libs/sync/latest_cell": ["zoo/latest_lockfree"],
    r"libs/sync/synchronizer": ["zoo/(synchronizer|latest_queued)",
                                "scenes/zoo_latest/latest_queued"],
    r"(?:kern/sync/zoo|libs/include/zoo|libs/sync)/(\w+)": [r"zoo/\1", r"scenes/zoo_\\w+/\1"],
    r"kern/sync/(sem|permit)": [*SEMAPHORE, *MONITOR],
    r"kern/sync/monitor_disciplines": [*DISCIPLINES, "monitor/", "kernel/(other_cpu/)?monitor",
                                       "user/monitor"],
    r"kern/sync/monitor_setup": [*MONITOR, *DISCIPLINES, "zoo/latest_locked"],
    r"kern/sync/(monitor|hoare|baton)": [*MONITOR, "disciplines/order",
                                         "scenes/disciplines/discipline_mesa"],
    r"kern/sync/condition": ["mutex/(condition|options)", "kernel/other_cpu/condition",
                             "scenes/condition"],
    r"kern/sync/mutex|kern/schedule/inherit": MUTEX,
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
        return 2, 1
    if way.cpus > 1:
        return 3, way.cpus
    return int(way.side != KERNEL), way.cpus


def stages(checks: Sequence[Check]) -> list[tuple[Trial, ...]]:
    """Every way of every check. Those that end in a panic, and so cost a boot, go last in each."""
    trials = sorted((Trial(check, way) for check in checks for way in check.ways),
                    key=lambda trial: (stage(trial), "fails" in trial.check.tags))
    return [tuple(group) for _, group in itertools.groupby(trials, stage)]
