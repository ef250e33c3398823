"""Holds the explorer's checks of memory against AddressSanitizer and Valgrind.

A program on which there is a disagreement is saved in .build/crosscheck/. Give `explore` its name
as its argument.
"""
from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Sequence

from syncore_tool.build.builder import Build
from syncore_tool.build.programs import find_program
from syncore_tool.machine.plan import Job
from syncore_tool.machine.session import Outcome, Session
from syncore_tool.options import whole_number
from syncore_tool.paths import ROOT

from .memory_programs import Fault, Program, c_file, generate
from .sanitizer import launcher

BATCH = 50  # programs to a build and a boot
SAVED = ROOT / ".build" / "crosscheck"
WORDS = {"index": ("uses index",), "unset": ("never set",),
         "outside": ("uses index", "past the end", "before the start")}

# Valgrind is slow to start, so one process forks for each program. It prints those that fail.
DRIVER = r"""
#undef main
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
int main(int argc, char **argv)
{
    for (int i = 1, status; i < argc; i++) {
        if (fork() == 0)
            _exit(one_program(2, argv + i - 1));
        if (wait(&status) < 0 || status != 0)
            dprintf(1, "%s\n", argv[i]);
    }
}
"""
JUDGES = {  # gcc's flags, and the command that goes before the program
    "AddressSanitizer": (["-fsanitize=address,bounds", "-fno-sanitize-recover=all"], []),
    "Valgrind": ([], ["valgrind", "--quiet", "--error-exitcode=1", "--vgdb=no"])}


def rejected_by(judge: str, source: Path, programs: Sequence[Program]) -> set[str]:
    flags, command = JUDGES[judge]
    binary = source.with_name(judge)
    subprocess.run(["gcc", "-w", *flags, "-Dmain=one_program", "-include", str(source), "-xc", "-",
                    "-o", str(binary)], input=DRIVER, text=True, check=True)
    done = subprocess.run([*launcher(), *command, str(binary), *(each.name for each in programs)],
                          capture_output=True, text=True, timeout=600,
                          env={**os.environ, "ASAN_OPTIONS": "symbolize=0:detect_leaks=0"})
    if done.returncode:
        raise RuntimeError(f"{judge} does not work here:\n{done.stderr}")
    return set(done.stdout.split())


def explore(source: Path, programs: Sequence[Program]) -> list[Outcome]:
    built = find_program([str(source)])
    return Session(Build("explore").image([built])).run([
        Job(built.name, [each.name], wall_seconds=300,
            keys={"explore": "states", "go_on": 1, "states": 1000}) for each in programs])


def may_be_missed(fault: Fault) -> bool:
    """The manual lists these under what is assumed."""
    if fault.kind == "outside":  # a pointer that steps from one local variable to the next
        return fault.storage == "local" and fault.way in ("walk", "memset")
    is_copied = "copied" in fault.way or fault.way.endswith(("by value", "by a local"))
    return fault.kind == "unset" and (
        fault.type == "bit-field" or "over" in fault.way
        or is_copied and (fault.type.endswith(("char", "short")) or "masked" in fault.way)
        or "returned" in fault.way and fault.type in ("float", "double"))


def complaint(fault: Fault | None, judges: Sequence[str], outcome: Outcome) -> str:
    if not fault and judges:
        return f"meant to be right, but rejected by {' and '.join(judges)}"
    if outcome.passed:
        if fault:
            return "" if may_be_missed(fault) else f"missed {fault}"
        last = [mark for mark in outcome.marks if mark["mark"] == "search"][-1]
        return "" if last["exhausted"] and not last["caveats"] else f"no proof: {last['caveats']}"
    if fault and (any(words in outcome.diagnostic for words in WORDS[fault.kind])
                  or fault.kind == "outside" and may_be_missed(fault)):  # it crashed later
        return ""
    return f"a false alarm, with {fault or 'no fault'} planted\n{outcome.diagnostic}"


def compare(seeds: Sequence[int], folder: Path) -> tuple[Counter[str], dict[Program, str]]:
    """Returns some counts, and the disagreements."""
    programs, source = [generate(seed) for seed in seeds], folder / "memory.c"
    source.write_text(c_file(programs))
    rejected = {judge: rejected_by(judge, source, programs) for judge in JUDGES}
    counts: Counter[str] = Counter()
    wrong = {}
    for program, outcome in zip(programs, explore(source, programs)):
        judges = [judge for judge in JUDGES if program.name in rejected[judge]]
        kind = program.fault.kind if program.fault else "right"
        counts.update([kind, *(f"{kind}, rejected by {judge}"
                               for judge in judges + ["the explorer"] * (not outcome.passed))])
        if text := complaint(program.fault, judges, outcome):
            wrong[program] = f"{program.name}: {text}"
    return counts, wrong


def main() -> int:
    parser = argparse.ArgumentParser(prog="crosscheck.memory", description=__doc__)
    parser.add_argument("--count", type=whole_number(1, 10**7), default=500)
    parser.add_argument("--seed", type=whole_number(0, 10**9), default=1, help="the first")
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.count)
    counts: Counter[str] = Counter()
    for at in range(0, len(seeds), BATCH):
        with tempfile.TemporaryDirectory(prefix="syncore-") as folder:
            more, wrong = compare(seeds[at:at + BATCH], Path(folder))
        counts += more + Counter(disagreements=len(wrong))
        for program, text in wrong.items():
            SAVED.mkdir(parents=True, exist_ok=True)
            (SAVED / f"{program.name}.c").write_text(c_file([program]))
            print(text, flush=True)
    for what, count in sorted(counts.items()):
        print(f"{count:9,}  {what}")
    return int(counts["disagreements"] > 0)


if __name__ == "__main__":
    sys.exit(main())
