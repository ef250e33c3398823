"""What a replay did, gathered from the kernel's narration."""
from __future__ import annotations

import re
from typing import NamedTuple

from ..machine.marks import Mark
from ..machine.session import Listener
from ..machine.symbols import Symbolizer

CLOCK = 0
STEPS_SHOWN = 60  # the last ones
DEEDS_LISTED = 6  # on one line of the program
FAILS = "FAILS"
OUTPUT_KEPT = 1 << 16
OPENINGS = {"spurious": "wakes for no reason, as POSIX allows",
            "settle": "finds that all others have stopped"}


class Act(NamedTuple):
    site: str  # "" if it is at no line of the program
    text: str
    is_call: bool = False  # says only which function the thread is in


def listed(texts: list[str]) -> str:
    if len(texts) > DEEDS_LISTED:
        texts = [*texts[:2], f"({len(texts) - 3} more)", texts[-1]]
    return ", ".join(texts)


class Step:
    def __init__(self, mark: Mark) -> None:
        self.number: int = mark["number"]
        self.actor: int = mark["actor"]
        self.name: str = mark["name"]
        self.move: str = mark["move"]
        self.preempts = bool(mark["preempts"])
        self.acts: list[Act] = []
        self.race_site = ""  # a race is noticed only at the thread's next call

    @property
    def is_blank(self) -> bool:
        return self.move == "run" and not self.acts

    def sentences(self) -> list[str]:
        """One for each source line that it passed through."""
        acts = [Act("", OPENINGS[self.move])] if self.move in OPENINGS else []
        acts += [act for act in self.acts if not act.is_call or not any(
            other.site == act.site and not other.is_call and other.text != FAILS
            for other in self.acts)]
        lines: list[tuple[str, list[str]]] = []
        for act in acts:
            if not lines or lines[-1][0] != act.site:
                lines.append((act.site, []))
            if act.text not in lines[-1][1]:
                lines[-1][1].append(act.text)
        return [f"{site} {listed(texts)}".strip() for site, texts in lines] or [
            "time passes" if self.actor == CLOCK else "runs"]


class Story(Listener):
    """Listens to one replay. What is not narration goes on to `inner`."""

    def __init__(self, inner: Listener | None = None) -> None:
        self.inner = inner or Listener()
        self.steps: list[Step] = []
        self.printed = b""  # by the program
        self.act: Mark | None = None
        self.words = b""

    def output(self, data: bytes) -> None:
        if self.act:
            self.words += data
        else:
            self.printed = (self.printed + data)[-OUTPUT_KEPT:]
            self.inner.output(data)

    def warning(self, text: str) -> None:
        self.inner.warning(text)

    def mark(self, mark: Mark, symbols: Symbolizer) -> None:
        if mark["mark"] == "step":
            self.steps.append(Step(mark))
        elif mark["mark"] == "act":
            self.act, self.words = mark, b""
        elif mark["mark"] == "act_place" and self.act:
            self.act = {**self.act, "after": mark["after"]}
        elif mark["mark"] == "act_end" and self.act:
            self.add_act(self.act, self.words.decode(errors="replace"), symbols)
            self.act = None
        else:
            self.inner.mark(mark, symbols)

    def add_act(self, mark: Mark, words: str, symbols: Symbolizer) -> None:
        index = mark["step"] - self.steps[0].number if self.steps else -1
        if not 0 <= index < len(self.steps):
            return
        step, is_call = self.steps[index], mark["kind"] == "call"
        site = symbols.site(mark["program"], mark["pc"]).rpartition("/")[2] if mark["pc"] else ""
        if is_call:
            words = f"in {symbols.locate(mark['program'], int(words)).function or 'a call'}"
        elif mark["kind"] == "failure":
            words, site = FAILS, step.race_site or site
        elif mark["kind"] == "race":
            step.race_site = site
        words = re.sub(r"^(downs|ups) semaphore ", r"\1 ", words)
        step.name = mark["name"] or step.name
        step.acts.insert(mark.get("after", len(step.acts)),
                         Act(site, re.sub(r"[\0-\x1f\x7f-\x9f]", "?", words), is_call))
