"""A program that is built for the explorer, and the jobs that search or replay it."""
from __future__ import annotations

import argparse
import re
import shlex
from typing import Mapping, NamedTuple, Sequence

from .. import options as shared
from ..build.builder import Image
from ..build.programs import Program, all_sources
from ..machine.plan import Job
from ..paths import command_name
from ..sources import read_source
from . import tokens
from .tokens import Schedule

DEPTH_MAX = 10000  # as in kern/explore/explore.h
REPLAY_WALL_SECONDS = 60
ASSEMBLY = re.compile(r'\b_*asm_*\b[\w\s]*\(\s*"[^"]')


class Subject(NamedTuple):
    program: Program
    image: Image
    in_kernel: bool
    arguments: Sequence[str]
    typed: Sequence[str]  # PROG, as the user gave it
    typed_options: Sequence[str]

    def job(self, keys: Mapping[str, object], wall_seconds: float | None = None) -> Job:
        return Job(self.program.name, self.arguments, self.in_kernel, keys, wall_seconds)

    def replay_job(self, schedule: Schedule, **more: object) -> Job:
        return self.job({
            "explore": "replay", "races": "allow" if schedule.races_allowed else "fail",
            "choices": ",".join(f"{step},{actor}" for step, actor in schedule.choices),
            "racy": ",".join(map(str, schedule.racy)), "depth": schedule.depth or DEPTH_MAX,
            "can_end": int(schedule.can_end), **more}, REPLAY_WALL_SECONDS)

    @property
    def fingerprint(self) -> str:
        return tokens.fingerprint(self.program, self.in_kernel, self.arguments)

    @property
    def has_assembly(self) -> bool:
        return any(ASSEMBLY.search(read_source(file)) for file in all_sources(self.program))

    def token(self, schedule: Schedule) -> str:
        return tokens.encode(schedule, self.fingerprint)

    def replay_command(self, token: str, *more: str) -> str:
        words = [*self.typed, token, *self.typed_options, *more]
        words += ["--", *self.arguments] if self.arguments else []
        return f"{command_name()} replay {shlex.join(words)}"


def chosen_subject(options: argparse.Namespace) -> Subject:
    program = shared.chosen_program(options)
    return Subject(program, shared.build_for(program, options, "explore"), options.kernel,
                   options.rest, options.program, shared.typed_options(options))
