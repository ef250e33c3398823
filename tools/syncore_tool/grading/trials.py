"""A trial is one job for the kernel: a check, in one of its ways, and perhaps one of its scenes."""
from __future__ import annotations

import secrets
from typing import NamedTuple, Sequence

from ..build.builder import KERNEL, Build, Image
from ..build.programs import find_program
from ..machine.plan import Job
from ..machine.qemu import Hardware
from ..machine.session import Outcome, Session, last_mark
from .checks import Check, Way

# Budgets are in guest time and in schedules, so a score does not depend on the host's speed.
DEFAULT_SECONDS = 10
DEFAULT_BOUND = 2
DEFAULT_SCHEDULES = 20000
SCENE_SCHEDULES = 2000
OUTPUT_BYTES = 1 << 18
WALL_SECONDS = 240  # a distant backstop

# A walk is too long to search, so it is run once, with a switch at one step in so many.
WALK_KEYS = {"explore": "random", "switch": 4, "schedules": 1, "depth": 10000}
ENDLESS_KEYS = {"explore": "states", "starvation": 1, "states": 15000}


class Trial(NamedTuple):
    check: Check
    way: Way
    scene: str = ""  # without one, a check of scenes only lists them

    @property
    def flavour(self) -> str:
        return "explore" if self.way.explore else "plain"

    @property
    def machine(self) -> tuple[str, int]:
        """Its flavour and QEMU's CPUs. The explorer plays every CPU itself, on one."""
        return self.flavour, 1 if self.way.explore else self.way.cpus

    @property
    def lists_scenes(self) -> bool:
        return "scenes" in self.check.tags and not self.scene

    @property
    def arguments(self) -> list[str]:
        return [self.check.name] + [f"scene={self.scene}"] * bool(self.scene)

    @property
    def user_programs(self) -> list[str]:
        """The names of the modules that it needs."""
        own = [] if self.way.side == KERNEL else [self.check.program.name]
        return own + others(self.check)


def others(check: Check) -> list[str]:
    return check.tags["with"].split(",") if "with" in check.tags else []


def search_keys(trial: Trial) -> dict[str, object]:
    tags = trial.check.tags
    keys: dict[str, object] = {
        "explore": "bounded", "bound": tags.get("bound", DEFAULT_BOUND),
        "schedules": tags.get("schedules", SCENE_SCHEDULES if trial.scene else DEFAULT_SCHEDULES),
        "races": tags.get("races", "fail"), "cpus": trial.way.cpus}
    if "fails" in tags:
        keys.update(go_on=1)  # the failure is expected, and need not cost a boot
    if trial.scene:
        keys.update(terse=1, timed=1)
    for word, _, value in (word.partition("=") for word in trial.scene.split()):
        if word == "walk":
            keys.update(WALK_KEYS, seed=value)
        elif word == "forever":
            keys.update(ENDLESS_KEYS)
    return keys


def job_for(trial: Trial) -> Job:
    tags = trial.check.tags
    searches = trial.way.explore and not trial.lists_scenes
    keys: dict[str, object] = {"leaks": 1, **(search_keys(trial) if searches else {})}
    if "seconds" in tags or not searches:
        keys["limit_ms"] = int(tags.get("seconds", DEFAULT_SECONDS)) * 1000
    arguments = trial.arguments
    if trial.check.untrusted:  # see check_status in check.h
        keys["status"] = 10 ** 8 + secrets.randbelow(9 * 10 ** 8)
        arguments.append(f"status={keys['status']}")
    return Job(trial.check.program.name, arguments, trial.way.side == KERNEL, keys,
               WALL_SECONDS, OUTPUT_BYTES)


def judge(check: Check, outcome: Outcome) -> str:
    """Why the check failed, or ""."""
    wanted = check.tags.get("fails", "none")
    said = outcome.diagnostic.strip() or f"{outcome.kind}, with status {outcome.status}"
    if check.untrusted and outcome.kind == "exit" != wanted:
        return "the program, or its main thread, was ended before the check had finished"
    search = last_mark(outcome, "search")
    must_end = search and outcome.job.keys["explore"] != ENDLESS_KEYS["explore"]
    if outcome.passed and must_end and (search["never_ends"] or not search["finished"]):
        return "livelock: in some schedule it loops for ever, and never gets to its end"
    if outcome.kind == wanted:
        words = check.tags.get("says", "").split("_")
        if all(word in outcome.wording for word in words):
            return ""
        return f"its report should have said \"{' '.join(words)}\", but was:\n{said}"
    if wanted == "none" or outcome.kind == "unwritten":
        return said
    instead = "it passed" if outcome.passed else f"got:\n{said}"
    return f"it should have failed with {wanted}, but {instead}"


def build_image(trials: Sequence[Trial], build: Build) -> Image:
    kernel = {trial.check.program for trial in trials if trial.way.side == KERNEL}
    user = {trial.check.program for trial in trials if trial.way.side != KERNEL}
    extra = {name for trial in trials for name in others(trial.check)}
    user |= {find_program([name], root=build.root) for name in extra}
    return build.image(sorted(user), sorted(kernel))


def session_for(trials: Sequence[Trial], image: Image) -> Session:
    modules = {name: image.modules[name] for trial in trials for name in trial.user_programs}
    return Session(image._replace(modules=modules), Hardware(cpus=trials[0].machine[1]))
