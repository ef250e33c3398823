"""A program that is built for the explorer, and the jobs that search or replay it."""
from __future__ import annotations

import argparse
import shlex
from typing import Mapping, NamedTuple, Sequence

from .. import options as shared
from ..build.builder import Image
from ..build.flavours import watched_as
from ..build.programs import Program
from ..build.rewrite.modes import FORMAT_1, PROGRAM
from ..machine.files import Inputs, add_file_options, chosen_inputs
from ..machine.plan import Job
from ..machine.session import Session
from ..paths import command_name
from . import tokens
from .tokens import Schedule

DEPTH_MAX = 10000  # as in kern/explore/step/step.h
REPLAY_WALL_SECONDS = 60


class Subject(NamedTuple):
    program: Program
    image: Image
    in_kernel: bool
    arguments: Sequence[str]
    typed: Sequence[str]  # PROG, as the user gave it
    typed_options: Sequence[str]
    inputs: Inputs = Inputs()

    def job(self, keys: Mapping[str, object], wall_seconds: float | None = None) -> Job:
        return Job(self.program.name, self.arguments, self.in_kernel, keys, wall_seconds)

    def replay_job(self, schedule: Schedule, **more: object) -> Job:
        return self.job({
            "explore": "replay", "rules": schedule.rules, "depth": schedule.depth or None,
            "choices": ",".join(f"{step},{option}" for step, option in schedule.choices),
            "racy": ",".join(map(str, schedule.racy)),
            "sources": None if schedule.sources is None else ",".join(map(str, schedule.sources)),
            "lasso": ",".join(map(str, schedule.lasso)), **more}, REPLAY_WALL_SECONDS)

    def racing_sites(self, keys: Mapping[str, object], wall_seconds: float) -> list[str]:
        """The addresses of the instructions that a bounded search with these keys sees race."""
        [outcome] = Session(self.image).run(
            [self.job({"explore": "bounded", **keys}, wall_seconds)])
        return [str(mark["pc"]) for mark in outcome.marks if mark["mark"] == "racy"]

    @property
    def fingerprint(self) -> str:
        return tokens.fingerprint(self.program, self.in_kernel, self.arguments,
                                  self.inputs.packed())

    def token(self, schedule: Schedule) -> str:
        return tokens.encode(schedule, self.fingerprint)

    def replay_command(self, token: str, *more: str) -> str:
        words = [*self.typed, token, *self.typed_options, *more]
        words += ["--", *self.arguments] if self.arguments else []
        same_input = "  < THE-SAME-INPUT" if self.inputs.standard_input else ""
        return f"{command_name()} replay {shlex.join(words)}{same_input}"


def add_subject_options(parser: argparse.ArgumentParser, required: bool = True) -> None:
    shared.add_program_options(parser, required)
    add_file_options(parser)


def chosen_subject(options: argparse.Namespace, rules: int | None = None,
                   takes_input: bool = True) -> Subject:
    """`rules` are those of the token that is to be replayed, if any."""
    program = shared.chosen_program(options)
    is_oldest = rules is not None and rules & tokens.FORMAT_1  # such a run had no input or files
    if is_oldest or (rules is not None and not rules & tokens.FOLLOWED and program.outside
                     and not options.kernel):
        program = program._replace(
            flags=(*program.flags, *watched_as(FORMAT_1 if is_oldest else PROGRAM)))
    image = shared.build_for(program, options, "explore")
    inputs = Inputs() if is_oldest else chosen_inputs(
        options, image, Job(program.name, options.rest, options.kernel), takes_input)
    typed = [*shared.typed_options(options), *(f"--file={word}" for word in options.files)]
    return Subject(program, inputs.add_to(image), options.kernel, options.rest, options.program,
                   typed, inputs)
