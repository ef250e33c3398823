"""Grades the checks of an instructor's own assignment: on its solution with one line changed, and
on the whole solutions in its folders right/ and wrong/."""
from __future__ import annotations

import contextlib
import re
from pathlib import Path
from typing import Callable, Iterator, Mapping

from ..build.builder import Build
from ..build.steps import locked
from ..course.assignment import SOLUTION, Assignment, checks_of
from ..course.grading import forbidden, on_trial
from ..course.handout import File, make_handout, write_tree
from ..course.students import gather
from ..course.submission import read_submission
from ..errors import BuildError, ToolError
from ..grading.grader import grade
from ..grading.verdicts import Result
from ..paths import build_folder
from ..sources import decode, read_source
from .hunt import CAUGHT, SURVIVED, UNBUILT, Fate
from .mutants import Mutant, apply, blank, describe
from .rules import ARGUMENTS, RULES, Change, Edit, replace

RIGHT, WRONG, SURVIVORS = "right", "wrong", "survivors.txt"
FUNCTION_HEAD = re.compile(rf"(\w+)\s*\({ARGUMENTS}\)\s*\Z")
COMPARISON = re.compile(r" ?(?<![-<>=!])([=!<>]=|[<>])(?![<>=]) ?")
# The checks cannot see a leak, so there is no point in taking these out.
CLEANING_UP = re.compile(r"\b(free|(pthread_\w+|sem)_destroy)\(.*\);")


def wake_one(body: str) -> Iterator[Change]:
    return replace(body, r"\b({})\(", {"pthread_cond_broadcast": "pthread_cond_signal"})


def wait_and_post(body: str) -> Iterator[Change]:
    return replace(body, r"\b({})\(", {"sem_wait": "sem_post", "sem_post": "sem_wait"})


def no_mutex(body: str) -> Iterator[Change]:
    for taken in re.finditer(rf"\bpthread_mutex_lock\(({ARGUMENTS})\)", body):
        release = re.compile(rf"\bpthread_mutex_unlock\({re.escape(taken[1])}\)")
        yield [Edit(*call.span(), "0") for call in (taken, *release.finditer(body, taken.end()))]


OWN_RULES: dict[str, Callable[[str], Iterator[Change]]] = {
    **{rule: RULES[rule] for rule in "drop flip off-by-one while-if up-down no-lock".split()},
    "wake-one": wake_one, "wait-post": wait_and_post, "no-mutex": no_mutex}


def laid_out(text: str) -> str:
    """With the spaces that the rules expect, and every line where it was."""
    text = text.expandtabs(4)
    code = re.sub(r"(?m)^ *#.*", lambda line: " " * len(line[0]), blank(text))
    edits = [Edit(*found.span(), f" {found[1]} ") for found in COMPARISON.finditer(code)]
    edits += [Edit(*found.span(), "while (") for found in re.finditer(r"\bwhile\(", code)]
    return apply(text, sorted(edits))


def functions_in(code: str) -> Iterator[tuple[str, int, int]]:
    """The name of each, and where its body starts and ends, wherever its braces are put."""
    depth = start = end = 0
    for brace in re.finditer("[{}]", code):
        depth += 1 if brace[0] == "{" else -1
        if (brace[0], depth) == ("{", 1):
            start = brace.end()
        elif depth == 0:
            if head := FUNCTION_HEAD.search(code[end:start - 1].rpartition(";")[2]):
                yield head[1], start, brace.start()
            end = brace.end()


def mutants_in(file: str, text: str) -> Iterator[Mutant]:
    text = laid_out(text)
    code = blank(text)
    names: list[str] = []
    for function, start, end in functions_in(code):
        body = code[start:end] + "\n"
        for rule, changes in OWN_RULES.items():
            for change in changes(body):
                if CLEANING_UP.fullmatch(body[change[0].start:change[0].end]):
                    continue
                names.append(f"{file} {function} {rule}: {describe(body, rule, change[0])}")
                count = names.count(names[-1])
                yield Mutant(file, text.count("\n", 0, start + change[0].start) + 1, rule,
                             names[-1] + f" #{count}" * (count > 1), apply(text, change, start))


class Proof:
    """Puts solutions through an assignment's checks, hidden ones included."""

    def __init__(self, own: Assignment) -> None:
        if own.is_handout:
            raise ToolError(f"this is a handout, and has no {SOLUTION}/ to change")
        self.own = own
        self.solution = {name: read_source(own.work / name) for name in own.files}
        self.folder = build_folder() / "mutant-own"

    def mutants(self) -> list[Mutant]:
        return [mutant for name, text in self.solution.items() for mutant in mutants_in(name, text)]

    def first_failure(self, files: Mapping[str, str]) -> Result | None:
        """The searches go last, since they cost the most. Raises BuildError."""
        with locked(self.folder):
            write_tree({name: File(text.encode()) for name, text in files.items()},
                       self.folder / "tree")
            own = self.own._replace(files=tuple(files), elsewhere=self.folder / "tree")
            every = [on_trial(check)._replace(students_files=(), subject=check.subject._replace(
                flags=(*check.subject.flags, "-w"))) for check in checks_of(own) if check.subject]
            for result in forbidden(own, every, Build("explore")).values():
                return result
            for explored in (False, True):
                checks = [check for check in every if ("explore" in check.tags) == explored]
                with contextlib.closing(grade(checks)) as results:
                    if failed := next((result for result in results if not result.passed), None):
                        return failed
        return None

    def require_full_marks(self) -> None:
        if failed := self.first_failure(self.solution):
            raise ToolError(f"{failed.check.id} fails on {SOLUTION}/, so it can judge no other:\n"
                            f"{failed.failures[0].reason}")

    def fate(self, mutant: Mutant) -> Fate:
        try:
            failed = self.first_failure({**self.solution, mutant.file: mutant.source})
        except BuildError:
            return Fate(mutant, UNBUILT)
        return Fate(mutant, CAUGHT, failed.check.id) if failed else Fate(mutant, SURVIVED)

    def samples(self) -> Iterator[tuple[str, Mapping[str, Path]]]:
        """They are read as submissions are."""
        for kind in (RIGHT, WRONG):
            for student in gather(list((self.own.root / kind).glob("*")), self.own.named_files)[0]:
                yield f"{kind}/{student.name}", student.parts

    def judge(self, name: str, parts: Mapping[str, Path]) -> tuple[bool, str]:
        """Whether the checks agree with the folder that it is in, and what they said."""
        handout = make_handout(self.own)
        try:
            files = {**{file: handout[file].data for file in self.own.named_files},
                     **read_submission(parts, self.own, handout)[0].files}
            failed = self.first_failure({file: decode(data) for file, data in files.items()})
        except ToolError as error:
            return False, str(error)
        if not failed:
            return name.startswith(RIGHT), "passes every check"
        return name.startswith(WRONG), (f"fails {failed.check.id}: "
                                        f"{failed.failures[0].reason.splitlines()[0]}")
