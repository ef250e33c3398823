"""Runs the explorer on many programs in one boot, and holds its answers against the judges'."""
from __future__ import annotations

import contextlib
import functools
from collections import Counter
from pathlib import Path
from typing import Iterable, Iterator, NamedTuple, Sequence

from syncore_tool.build.builder import Build
from syncore_tool.build.programs import find_program
from syncore_tool.explorer.tokens import ERASES
from syncore_tool.machine.plan import Job
from syncore_tool.machine.session import Listener, Outcome, Session

from . import sanitizer
from .interpreter import TooLarge, Truth, interpret
from .language import Program, c_file
from .semantics import Model

UNBOUNDED = 1000
STATES = 50000  # all the searches share one boot's memory
WALL_SECONDS = 300

# The explorer need notice these in only one of the runs that have them. The others go on.
RACES = {"race", "freed"}
# What the explorer may call each of the interpreter's failures.
KINDS = {"race": {"race"}, "freed": {"fault", "race", "misuse"}, "deadlock": {"deadlock"},
         "livelock": {"livelock", "deadlock"}}


class Mode(NamedTuple):
    """The explorer must find all that `least` allows, and nothing that `most` forbids."""
    races: str
    memory: str | None
    least: Model
    most: Model


DEFAULT = Mode("fail", None, Model(True, "atomics"), Model(True, "atomics"))
NO_BUFFERS = Mode("fail", "sc", Model(True, "sc"), Model(True, "sc"))
RACY = Mode("allow", None, Model(False, "sc"), Model(False, "x86"))
RACY_SC = Mode("allow", "sc", Model(False, "sc"), Model(False, "sc"))
RACY_X86 = Mode("allow", "x86", Model(False, "x86"), Model(False, "x86"))


class Way(NamedTuple):
    explore: str
    reduce: int = 1
    bound: int | None = None

    @property
    def is_total(self) -> bool:
        return self.explore != "random" and self.bound in (None, UNBOUNDED)


PROVING = [Way("complete"), Way("states")]
EVERY_WAY = [*PROVING, Way("states", 0), Way("random"),
             *(Way("bounded", reduce, bound) for bound in (1, UNBOUNDED) for reduce in (0, 1))]


class Trial(NamedTuple):
    program: Program
    mode: Mode
    way: Way
    probe: str = ""  # see Program

    @property
    def keys(self) -> dict[str, object]:
        return {**self.way._asdict(), "races": self.mode.races, "memory": self.mode.memory}

    @property
    def arguments(self) -> list[str]:
        return [self.program.name, *filter(None, [self.probe])]

    def __str__(self) -> str:
        return " ".join([*self.arguments, *(f"{key}={value}" for key, value in self.keys.items()
                                            if value is not None)])


class Answer(NamedTuple):
    failure: str  # its kind, or ""
    message: str
    outcomes: frozenset[str]
    complete: bool  # the search ended by itself
    exhausted: bool
    caveats: Sequence[str]
    rules: int  # at the end

    def has_caveat(self, words: str) -> bool:
        return any(words in caveat for caveat in self.caveats)

    def owns_up_to(self, missed: Iterable[str]) -> bool:
        return set(missed) <= RACES | {"fault"} and self.has_caveat("can miss a race")


class Answers(Listener):
    def __init__(self) -> None:
        self.printed = bytearray()
        self.all: list[Answer] = []

    def output(self, data: bytes) -> None:
        self.printed += data

    def finished(self, outcome: Outcome) -> None:
        last = {key: value for mark in outcome.marks if mark["mark"] == "search"
                for key, value in mark.items()}
        self.all.append(Answer("" if outcome.passed else outcome.kind, outcome.diagnostic.strip(),
                               frozenset(self.printed.decode(errors="replace").splitlines()),
                               last.get("complete", False), last.get("exhausted", False),
                               last.get("caveats", []), last.get("rules", 0)))
        self.printed.clear()


def explore(source: Path, trials: Sequence[Trial], schedules: int) -> dict[Trial, Answer]:
    program, answers = find_program([str(source)]), Answers()
    Session(Build("explore").image([program]), listener=answers).run([
        Job(program.name, trial.arguments, wall_seconds=WALL_SECONDS, keys={
            **trial.keys, "show": 1, "go_on": 1, "states": STATES,
            "without": 0 if trial.program.is_quiet else ERASES,  # or its outcomes would all be 0
            "schedules": schedules if trial.way.is_total and trial.way.reduce else schedules // 10})
        for trial in trials])
    assert len(answers.all) == len(trials)
    return dict(zip(trials, answers.all))


@functools.lru_cache(maxsize=1000)
def truth(program: Program, model: Model) -> Truth:
    return interpret(program, model)


def modes_for(program: Program) -> list[Mode]:
    """The default, and those others that may tell something new and have one right answer."""
    usual = truth(program, DEFAULT.most)
    modes = [DEFAULT, *[NO_BUFFERS] * (truth(program, NO_BUFFERS.most) != usual)]
    tears = any(code.copies for code in program.threads)
    if "race" in usual.failures and not tears and not program.places("free"):
        differ = truth(program, RACY_SC.most) != truth(program, RACY_X86.most)
        modes += [RACY, RACY_X86, *[RACY_SC] * differ]
    return modes


def possible_failures(trial: Trial) -> Iterator[str]:
    first = truth(trial.program, trial.mode.most).failures
    yield from first
    if first & RACES:
        yield from ["freed"] * bool(trial.program.places("free"))
        with contextlib.suppress(TooLarge):
            yield from truth(trial.program, trial.mode.most._replace(races_fail=False)).failures


def against_interpreter(trial: Trial, answer: Answer) -> Iterator[str]:
    least, most = truth(trial.program, trial.mode.least), truth(trial.program, trial.mode.most)
    if answer.outcomes - most.outcomes and not most.failures & RACES:
        yield f"impossible outcomes: {sorted(answer.outcomes - most.outcomes)}"
    if answer.failure:
        if not any(answer.failure in KINDS[failure] for failure in possible_failures(trial)):
            yield f"a false {answer.failure}; possible: {sorted(most.failures)}\n{answer.message}"
    elif (trial.way.explore == "states" and least == Truth(frozenset(), frozenset(["livelock"]))
          and answer.has_caveat("looks, for ever")):
        pass  # no schedule ends, so the graph cannot tell this from a loop that is meant
    elif answer.exhausted and least.failures and not answer.owns_up_to(least.failures):
        yield f"missed: {sorted(least.failures)}"
    elif answer.exhausted and least.outcomes - answer.outcomes:
        yield f"lost outcomes: {sorted(least.outcomes - answer.outcomes)}"
    elif (trial.way.explore == "states" and answer.complete and not answer.exhausted
          and not most.failures):
        yield f"no proof, though the search ended: {answer.caveats}"


def against_unreduced(reduced: Answer, plain: Answer) -> Iterator[str]:
    """The interpreter knows nothing of bounds, so under one this is the only judge of a loss."""
    if all(answer.complete or answer.failure for answer in (reduced, plain)):
        if bool(reduced.failure) != bool(plain.failure):
            failed, passed = (reduced, plain) if reduced.failure else (plain, reduced)
            if not passed.owns_up_to([failed.failure]):
                yield (f"{reduced.failure or 'no failure'}, but {plain.failure or 'none'} with "
                       "reduce=0")
        elif not plain.failure and reduced.outcomes != plain.outcomes:
            yield f"outcomes differ with reduce=0: {sorted(reduced.outcomes ^ plain.outcomes)}"


class Report(NamedTuple):
    counts: Counter[str]
    disagreements: list[tuple[Program, str]]


def compare(programs: Sequence[Program], folder: Path, schedules: int,
            ways: Sequence[Way] = EVERY_WAY) -> Report:
    """`schedules` is the budget of a reduced search for everything; the others get a tenth."""
    counts: Counter[str] = Counter()
    trials = []
    for program in programs:
        try:
            trials += [Trial(program, mode, way) for mode in modes_for(program)
                       for way in (PROVING if mode in (NO_BUFFERS, RACY) else ways)]
        except TooLarge:
            counts["programs too large for the interpreter"] += 1
    usual = {trial.program: truth(trial.program, DEFAULT.most) for trial in trials}
    source = folder / "generated.c"
    source.write_text(c_file(list(usual)))
    answers = explore(source, trials, schedules)
    racy = sanitizer.reported(source, [
        program for program, known in usual.items()
        if sanitizer.can_judge(program) and not known.failures & {"deadlock", "livelock"}])

    counts.update({"programs": len(usual), "programs that ThreadSanitizer reports": len(racy)})
    for known in usual.values():
        counts.update(f"programs with: {failure}" for failure in known.failures or ["no failure"])
    disagreements = [(program, f"{program.name}: ThreadSanitizer sees a race, and the interpreter "
                      "none") for program, known in usual.items()
                     if program.name in racy and not known.failures]
    for trial, answer in answers.items():
        complaints = [*against_interpreter(trial, answer)]
        plain = answers.get(trial._replace(way=trial.way._replace(reduce=0)))
        if plain and trial.way.reduce:
            complaints += against_unreduced(answer, plain)
            counts["searches matched with an unreduced one"] += answer.complete and plain.complete
        proved = answer.exhausted and not answer.caveats
        if trial.program.name in racy and trial.mode == DEFAULT and proved:
            complaints.append("ThreadSanitizer sees a race")
        counts["searches that " + ("failed" if answer.failure else "were exhausted"
                                   if answer.exhausted else "met a bound or a budget")] += 1
        disagreements += [(trial.program, f"{trial}: {text}") for text in complaints]
    return Report(counts, disagreements)
