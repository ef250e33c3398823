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
from .verdicts import OUT_OF_TIME, Verdict

# Budgets are in guest time and in schedules, so a score does not depend on the host's speed.
DEFAULT_SECONDS = 10
DEFAULT_BOUND = 2
DEFAULT_SCHEDULES = 20000
SCENE_SCHEDULES = 2000
OUTPUT_BYTES = 1 << 18
WORK = 5_000_000  # steps, in all the schedules of one search of a student's code
WALL_SECONDS = 900  # a distant backstop; a check that reaches it is not judged
# To sleep costs the host nothing, so an assignment's check has longer if it is not computing.
SECONDS_WITH_SLEEPS = 120

NEVER_ENDS = "livelock: in some schedule it loops for ever, and never gets to its end"
# How libs/scenes/ begins its reports of faults that are not the subject's.
SET_UP_FAULT = "the check is set up wrongly: "
NO_MEMORY = "not enough memory to follow the specification"

# A walk is too long to search, so it is run once, with a switch at one step in so many.
WALK_KEYS = {"explore": "random", "switch": 4, "schedules": 1, "depth": 10000}
RUSH_KEYS = {"explore": "rings", "depth": 10000}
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
        if self.check.run:
            return list(self.check.run.arguments)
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
    if trial.check.untrusted:
        keys.update(work=WORK)
    if "fails" in tags:
        keys.update(go_on=1)  # the failure is expected, and need not cost a boot
    if trial.scene:
        keys.update(terse=1, timed=1)
    for word, _, value in (word.partition("=") for word in trial.scene.split()):
        if word == "walk":
            keys.update(WALK_KEYS, seed=value)
        elif word == "rush":
            keys.update(RUSH_KEYS)
        elif word == "forever":
            keys.update(ENDLESS_KEYS, schedules=tags.get("schedules", DEFAULT_SCHEDULES))
    return keys


def job_for(trial: Trial) -> Job:
    tags = trial.check.tags
    searches = trial.way.explore and not trial.lists_scenes
    keys: dict[str, object] = {"leaks": 1, **(search_keys(trial) if searches else {})}
    busy_ms = None
    if trial.check.subject and "seconds" not in tags and not trial.way.explore:
        keys["limit_ms"], busy_ms = SECONDS_WITH_SLEEPS * 1000, DEFAULT_SECONDS * 1000
    elif "seconds" in tags or trial.check.subject or not searches:
        keys["limit_ms"] = int(tags.get("seconds", DEFAULT_SECONDS)) * 1000
    arguments = trial.arguments
    if trial.check.run:
        keys["status"] = trial.check.run.status
    elif trial.check.untrusted:  # see check_status in check.h
        keys["status"] = 10 ** 8 + secrets.randbelow(9 * 10 ** 8)
        arguments.append(f"status={keys['status']}")
    return Job(trial.check.program.name, arguments, trial.way.side == KERNEL, keys,
               WALL_SECONDS, OUTPUT_BYTES, busy_ms)


def judge(check: Check, outcome: Outcome) -> str:
    """Why the check failed, or ""."""
    wanted = check.tags.get("fails", "none")
    said = outcome.diagnostic.strip() or f"{outcome.kind}, with status {outcome.status}"
    if check.run and outcome.kind == "exit":
        return f"{said}\nit should have ended with status {check.run.status}"
    if check.untrusted and outcome.kind == "exit" != wanted:
        return "the program, or its main thread, was ended before the check had finished"
    search = last_mark(outcome, "search")
    must_end = search and outcome.job.keys["explore"] != ENDLESS_KEYS["explore"]
    if outcome.passed and must_end and (search["never_ends"] or not search["finished"]):
        return NEVER_ENDS
    if outcome.kind == wanted:
        words = check.tags.get("says", "").split("_")
        if all(word in outcome.wording for word in words):
            return ""
        return f"its report should have said \"{' '.join(words)}\", but was:\n{said}"
    if wanted == "none" or outcome.kind == "unwritten":
        return said
    instead = "it passed" if outcome.passed else f"got:\n{said}"
    return f"it should have failed with {wanted}, but {instead}"


def our_trouble(outcome: Outcome) -> str:
    """Why the outcome says nothing of the code that was checked, or ""."""
    search = last_mark(outcome, "search")
    if outcome.cut_short:
        return OUT_OF_TIME if outcome.kind == "stopped" else outcome.diagnostic.strip()
    for line in outcome.wording.splitlines()[:1]:
        if SET_UP_FAULT in line or NO_MEMORY in line:
            return line[max(line.find(SET_UP_FAULT), 0):]
    if (outcome.passed and search and outcome.job.keys["explore"] != ENDLESS_KEYS["explore"]
            and not search["finished"] and not search["never_ends"]):
        return f"every schedule met a limit of the explorer's {search.get('limit', '')}".strip()
    return ""


def verdict_on(trial: Trial, outcome: Outcome) -> Verdict:
    trouble = our_trouble(outcome)
    return Verdict(trial.way, outcome, trouble or judge(trial.check, outcome), trial.scene,
                   judged=not trouble)


def build_image(trials: Sequence[Trial], build: Build) -> Image:
    kernel = {trial.check.program for trial in trials if trial.way.side == KERNEL}
    user = {trial.check.program for trial in trials if trial.way.side != KERNEL}
    extra = {name for trial in trials for name in others(trial.check)}
    user |= {find_program([name], root=build.root) for name in extra}
    return build.image(sorted(user), sorted(kernel))


def modules_for(trials: Sequence[Trial], image: Image) -> Image:
    return image._replace(modules={name: image.modules[name]
                                   for trial in trials for name in trial.user_programs})


def session_for(trials: Sequence[Trial], image: Image) -> Session:
    return Session(modules_for(trials, image), Hardware(cpus=trials[0].machine[1]))
