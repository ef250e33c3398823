"""Which linter reads which files, and how."""
from __future__ import annotations

import functools
import re
from typing import Sequence

from ..build import flavours
from ..build.builder import KERNEL, USER, Build
from ..host.requirements import python_tool
from ..paths import ROOT
from .tasks import Tally, Task, add_up, command_task, run_command

# clang-tidy reads these folders as the compiler would. The C elsewhere in tests/ is wrong or
# untidy on purpose, or is written for the host's C library too.
TIDIED = {"boot/": KERNEL, "kern/": KERNEL, "libs/": KERNEL, "user/": USER,
          "tools/format1/": KERNEL, "tools/": USER,
          "tests/checks/kernel/": KERNEL, "tests/checks/": USER, "tests/bench/": USER}


def is_script_for(name: str, interpreter: str) -> bool:
    with open(ROOT / name, "rb") as file:
        return bool(re.match(rf"#!.*\b{interpreter}\b".encode(), file.readline(100)))


def tidy_flags(name: str, build: Build) -> list[str]:
    side = next(side for folder, side in TIDIED.items() if name.startswith(folder))
    flavour = "plain" if flavours.belongs(name, "plain") else "explore"
    defines = [flag for flag in flavours.FLAVOURS[flavour] if flag.startswith("-D")]
    return ["--target=i686-elf", "-std=gnu11", "-nostdlibinc", "-ffreestanding", *defines,
            *build.header_flags[side], "-idirafter", flavours.FORMAT1_HELPERS]


def tidy(names: Sequence[str]) -> Tally:
    build = Build()
    by_flags: dict[tuple[str, ...], list[str]] = {}
    for name in names:
        by_flags.setdefault(tuple(tidy_flags(name, build)), []).append(name)
    total = add_up([run_command(["clang-tidy", "--quiet", *files, "--", *flags])
                    for flags, files in by_flags.items()])
    log = re.sub(r"(?m)^(\d+ .* generated|Error while processing .*)\.\n", "", total.log)
    return Tally(int(not total.failed), int(bool(total.failed)), log=log)


def lint_tasks(names: Sequence[str]) -> list[Task]:
    """`names` are relative to the top of the tree."""
    c = [name for name in names if name.endswith((".c", ".h"))]
    python = [name for name in names if name.endswith(".py") or is_script_for(name, "python3")]
    typed = [name for name in python if name.startswith("tools/")]
    shell = [name for name in names if name.endswith(".sh") or is_script_for(name, "(ba)?sh")]
    mypy = ["--strict", "--python-version=3.9", "--scripts-are-modules", "--cache-dir",
            str(Build().folder.parent / "mypy")]
    commands = [
        ("mypy", [*(python_tool("mypy") or ["mypy"]), *mypy], typed),
        ("flake8", python_tool("flake8") or ["flake8"], python),
        ("shellcheck", ["shellcheck"], shell),
        ("clang-format", ["clang-format", "--dry-run", "--Werror", "--ferror-limit=2"], c),
    ]
    tasks = [command_task(name, [*command, *files]) for name, command, files in commands if files]
    tidied = [name for name in c if name.endswith(".c") and name.startswith(tuple(TIDIED))]
    if tidied:
        tasks.append(Task("clang-tidy", functools.partial(tidy, tidied)))
    return tasks
