"""Says what syncore found on this machine and how to get what is missing, then tries a boot and
a search.

examples:
  syncore doctor
  syncore doctor --install --for test
"""
from __future__ import annotations

import argparse
import platform

from .. import VERSION
from ..build.builder import Build
from ..build.programs import Program
from ..errors import PASSED, ToolError
from ..host import requirements
from ..machine.plan import Job
from ..machine.session import Session
from ..machine.trial import try_compiler
from ..paths import ROOT, build_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--for", dest="purpose", choices=requirements.PURPOSES, default="debug",
                        help="what you want to be able to do (default: run and debug)")
    parser.add_argument("--install", action="store_true",
                        help="only install what is missing: directly as root, else after asking")


def try_boot() -> None:
    program = Program("nothing", (ROOT / "tools/runtime/nothing.c",))
    [outcome] = Session(Build().image([program])).run([Job(program.name)])
    if not outcome.passed:
        raise ToolError(f"the kernel was built but could not run a program\n{outcome.diagnostic}")


def main(options: argparse.Namespace) -> int:
    needed = requirements.needed_for(options.purpose)
    if options.install:
        requirements.ensure(needed)
        return PASSED
    print(f"syncore {VERSION} in {ROOT}\nbuilds go to {build_folder()}")
    print(f"ok       Python 3.9 or later: {platform.python_version()}")
    missing = []
    for requirement in needed:
        found = requirement.find()
        print(f"ok       {requirement.what}: {found}" if found else f"MISSING  {requirement.what}")
        if not found:
            missing.append(requirement)
    if missing:
        raise requirements.lacking(missing)
    try_boot()
    print("ok       the kernel builds, boots and runs a program")
    try_compiler(Build("explore"))
    print("ok       the explorer tells a racy program from a right one")
    return PASSED
