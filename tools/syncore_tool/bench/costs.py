"""Runs tests/bench/costs/ on a machine that counts instructions, and gathers what it prints."""
from __future__ import annotations

from typing import Any, NamedTuple

from ..build.builder import Build
from ..build.programs import find_program
from ..machine.plan import Job
from ..machine.qemu import Hardware
from ..machine.session import Outcome, Session

# In the order of enum discipline.
DISCIPLINES = ("hoare", "urgent_stack", "signal_and_wait", "signal_and_return", "mesa")
OPERATIONS = ("sem_pair", "sem_ping_pong", "mutex_pair", "monitor_enter_leave")
GROWTH = {
    "blocked_threads": "flat",
    "timers_scattered": "at most logarithmic",
    "timers_in_order": "at most logarithmic",
    "delay_queue_items": "at most logarithmic",
    "broadcast": "linear",
    "barrier_round": "linear",
}


class BenchmarkFailed(Exception):
    def __init__(self, outcome: Outcome) -> None:
        super().__init__(f"{outcome.job.program} failed, so there are no figures\n"
                         + outcome.diagnostic)


class Cost(NamedTuple):
    """Of one operation."""
    instructions: int
    switches: float


def read_costs(outcome: Outcome) -> dict[str, dict[int, Cost]]:
    """By name, and then by variant: a discipline or a size."""
    if not outcome.passed:
        raise BenchmarkFailed(outcome)
    costs: dict[str, dict[int, Cost]] = {}
    for line in outcome.output.decode().splitlines():
        name, *numbers = line.split()
        variant, count, instructions, switches = map(int, numbers)
        costs.setdefault(name, {})[variant] = Cost(round(instructions / count),
                                                   round(switches / count, 1))
    return costs


def operations(costs: dict[str, dict[int, Cost]]) -> dict[str, int]:
    return {**{name: costs[name][0].instructions for name in OPERATIONS},
            **{f"{name}_buffer_item": costs["buffer_item"][index].instructions
               for index, name in enumerate(DISCIPLINES)}}


def measure_costs(opt: str | None) -> dict[str, Any]:
    program = find_program(["costs"])
    image = Build("plain", opt=opt).image([program], [program])
    jobs = [Job(program.name, kernel=True), Job(program.name)]
    kernel, user = map(read_costs, Session(image, Hardware(shift=0)).run(jobs))
    return {
        **operations(kernel),
        "user": operations(user),
        "switches_per_item": {name: kernel["buffer_item"][index].switches
                              for index, name in enumerate(DISCIPLINES)},
        "growth": {name: {str(size): cost.instructions for size, cost in kernel[name].items()}
                   for name in GROWTH},
    }
