"""The positions of `syncore play`. Each is a replay that stops where there is a choice."""
from __future__ import annotations

from typing import NamedTuple, Sequence

from ..machine.marks import Mark
from ..machine.session import Listener, Outcome, Session
from ..machine.symbols import Symbolizer
from .story import Story
from .subject import Subject
from .tokens import RACES_ALLOWED, RACY_SITES, TIMED, Schedule, schedule_from_marks

RACE_SEARCH_SCHEDULES = 1000
RACE_SEARCH_SECONDS = 20
Choices = Sequence["tuple[int, int]"]


class Move(NamedTuple):
    actor: int
    name: str
    preview: str


class Position(NamedTuple):
    choices: Choices
    outcome: Outcome
    story: Story
    moves: list[Move]  # none if the run is over


class Stories(Listener):
    """Keeps a story for each job of a session."""

    def __init__(self) -> None:
        self.stories = [Story()]

    def output(self, data: bytes) -> None:
        self.stories[-1].output(data)

    def mark(self, mark: Mark, symbols: Symbolizer) -> None:
        self.stories[-1].mark(mark, symbols)

    def finished(self, outcome: Outcome) -> None:
        self.stories.append(Story())


class Game:
    def __init__(self, subject: Subject, races_allowed: bool) -> None:
        self.subject = subject
        self.rules = TIMED | (RACES_ALLOWED | RACY_SITES) * races_allowed
        self.racy_pcs = self.find_races() if races_allowed else ""

    def find_races(self) -> str:
        """A short search learns which accesses race, so that the player can preempt at them."""
        return ",".join(self.subject.racing_sites(
            {"races": "allow", "schedules": RACE_SEARCH_SCHEDULES}, RACE_SEARCH_SECONDS))

    def replays(self, plans: Sequence[tuple[Choices, dict[str, int]]]
                ) -> list[tuple[Outcome, Story]]:
        listener = Stories()
        jobs = [self.subject.replay_job(Schedule(tuple(choices), self.rules),
                                        racy_pcs=self.racy_pcs, **keys) for choices, keys in plans]
        return list(zip(Session(self.subject.image, listener=listener).run(jobs), listener.stories))

    def position(self, choices: Choices, keys: dict[str, int]) -> Position:
        """Each move's preview comes from making it, in a replay of its own."""
        [(outcome, story)] = self.replays([(choices, keys)])
        step = len(story.steps)
        options = [mark for mark in outcome.marks if mark["mark"] == "option"]
        trials = self.replays([([*choices, (step, option["actor"])], {"stop": step + 1})
                               for option in options])
        return Position(choices, outcome, story, [
            Move(option["actor"], trial.steps[-1].name, "; ".join(trial.steps[-1].sentences()))
            for option, (_, trial) in zip(options, trials)])

    def start(self) -> Position:
        return self.position([], {"choose_from": 0})

    def after(self, position: Position, move: Move) -> Position:
        step = len(position.story.steps)
        return self.position([*position.choices, (step, move.actor)], {"choose_from": step + 1})

    def finish(self, position: Position) -> Position:
        return self.position(position.choices, {})

    def token(self, position: Position) -> str:
        last = self.finish(position) if position.moves else position
        return self.subject.token(schedule_from_marks(last.outcome.marks))
