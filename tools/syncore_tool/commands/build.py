"""Builds the kernel and the programs under user/. Other commands build what they need themselves.

examples:
  syncore build
  syncore build --flavour debug --opt 0
"""
from __future__ import annotations

import argparse

from ..build.builder import Build
from ..build.flavours import FLAVOURS
from ..build.programs import USER_FOLDERS, bundled_programs
from ..errors import PASSED
from ..options import add_opt_option
from ..paths import short


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--flavour", choices=FLAVOURS, default="plain",
                        help="which build to make (default plain)")
    add_opt_option(parser)


def main(options: argparse.Namespace) -> int:
    programs = list(bundled_programs(folders=USER_FOLDERS).values())
    image = Build(options.flavour, opt=options.opt).image(programs)
    print(f"built {short(image.kernel)} and {len(programs)} programs")
    return PASSED
