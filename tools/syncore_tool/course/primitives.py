"""Sees which kinds of primitive a student's files use, and fails the checks that do not allow them.

It reads the compiled code, so a macro hides nothing, and a comment counts for nothing.
"""
from __future__ import annotations

import fnmatch
import re
from pathlib import Path
from typing import Iterator, Mapping, NamedTuple, Sequence

from ..build.builder import USER, Build
from ..build.programs import Program
from ..errors import BuildError, ToolError
from ..grading.checks import Check
from ..machine.symbols import start_tool
from ..sources import read_source, without_comments

# The calls that give each kind away. `down` and `up` are not among them, as ucore's way into and
# out of a monitor is made of those.
KINDS = {
    "semaphore": r"sem_(init|open)|semget",
    "monitor": r"(sys_)?monitor_init\w*|java_init|auto_init",
    "mutex": r"(pthread_mutex|mutex|mtx)_\w*lock\w*",
    "condition": r"(pthread_cond|condition|cnd)_\w*wait",
    "rwlock": r"(pthread_)?rwlock_\w+",
    "barrier": r"(pthread_)?barrier_(init|wait)",
    "spinlock": r"pthread_spin_\w+|(cas|ticket|tas)_\w*lock\w*",
    "atomic": r"__(tsan_atomic\d+|atomic|sync)_\w+",
    "pipe": r"pipe2?|mkfifo|mq_open|msgget",
    "zoo": r"(\w*bounded_queue|delay_queue|deadline_map|latest_\w+|event|counter|cas_cell|executor"
           r"|synchronizer)_init|thread_park",
}
LINE = re.compile(r"(?P<function>\w+)\(\):$|(?P<place>\S.*:\d+)(?: \(.*\))?$"
                  r"|\s+\w+: R_386_\w+\s+(?P<name>\w+)$")


class Allowance(NamedTuple):
    files: str  # patterns
    kinds: tuple[str, ...]
    checks: str


class Use(NamedTuple):
    kind: str
    name: str
    place: str


def read_allowances(text: str, where: str) -> tuple[Allowance, ...]:
    """Each line is `[FILE:] KIND... [for CHECKS]`."""
    allowances = []
    for line in filter(str.strip, text.splitlines()):
        files, _, rest = line.rpartition(":")
        kinds, _, checks = rest.partition(" for ")
        for kind in set(kinds.split()) - KINDS.keys():
            raise ToolError(f"{where}: allows cannot have {kind}; the kinds are {' '.join(KINDS)}")
        allowances.append(Allowance(f"*{files.strip()}", tuple(kinds.split()),
                                    f"{checks.strip()}*"))
    return tuple(allowances)


def uses_in(objects: Sequence[str], text: str, idle: Sequence[str]) -> Iterator[Use]:
    """Of the functions that could run: not those in `idle`, nor a static one that is never named
    again in `text`. A function that the student defines is no primitive, whatever its name."""
    defined = start_tool("nm", "--defined-only", *objects).communicate()[0].decode(errors="replace")
    own = set(re.findall(r" T (\w+)$", defined, re.M))
    idle = [*idle, *(name for name in re.findall(r" t (\w+)$", defined, re.M)
                     if len(re.findall(rf"\b{name}\b", text)) == 1)]
    function = place = ""
    for line in start_tool("objdump", "-drl", *objects).communicate()[0].decode(
            errors="replace").splitlines():
        found = LINE.match(line)
        if found:
            function, place = found["function"] or function, found["place"] or place
        if found and found["name"] and found["name"] not in own and function not in idle:
            yield from (Use(kind, found["name"], place) for kind, calls in KINDS.items()
                        if re.fullmatch(calls, found["name"]))


def objections(allowances: Sequence[Allowance], files: Mapping[str, Path], checks: Sequence[Check],
               build: Build) -> dict[str, str]:
    """For each check that is lost in this way, by its id, the reason."""
    reasons = {}
    for allowance in allowances:
        concerned = [check for check in checks if fnmatch.fnmatchcase(check.name, allowance.checks)]
        named = {name: path for name, path in files.items()
                 if fnmatch.fnmatchcase(name, allowance.files)}
        sources = tuple(path for path in named.values() if path.suffix == ".c")
        if not concerned or not sources:
            continue
        subject = concerned[0].subject or Program("allowed", (), ("-O0",))
        objects = build.plan_program_objects(subject._replace(sources=sources), USER)
        try:
            build.update()
        except BuildError:  # the check's own build will say so, unless it is only for the kernel
            continue
        text = without_comments("\n".join(map(read_source, files.values())))
        idle = [] if any(check.run for check in concerned) else ["student_main"]
        uses = [use for use in uses_in(objects, text, idle) if use.kind not in allowance.kinds]
        if uses:
            use = uses[0]
            ours = [name for name in named if use.place.rpartition(":")[0].endswith(name)]
            where = f"{ours[0]}:{use.place.rpartition(':')[2]}" if ours else " or ".join(named)
            reasons.update({check.id: (
                f"this task allows only: {', '.join(allowance.kinds)}\nbut {where} uses another "
                f"kind of primitive: {use.kind} ({use.name})") for check in concerned})
    return reasons
