"""What a replay did, gathered from the kernel's narration and set out as a table."""
from __future__ import annotations

import re
import shutil
import textwrap
from typing import NamedTuple, Sequence

from ..machine.marks import Mark
from ..machine.session import Listener
from ..machine.symbols import Symbolizer

CLOCK = 0
STEPS_SHOWN = 60  # the last ones
NARROWEST_COLUMN = 16
OUTPUT_KEPT = 1 << 16
OPENINGS = {"spurious": "wakes for no reason, as POSIX allows",
            "settle": "finds that all others have stopped"}


class Act(NamedTuple):
    site: str  # "" if it is at no line of the program
    text: str
    is_call: bool = False  # says only which function the thread is in


class Step:
    def __init__(self, number: int, mark: Mark) -> None:
        self.number = number
        self.actor: int = mark["actor"]
        self.name: str = mark["name"]
        self.move: str = mark["move"]
        self.preempts = bool(mark["preempts"])
        self.acts: list[Act] = []

    def sentences(self) -> list[str]:
        """One for each source line that it passed through."""
        acts = [Act("", OPENINGS[self.move])] if self.move in OPENINGS else []
        acts += [act for act in self.acts if not act.is_call or not any(
            other.site == act.site and not other.is_call for other in self.acts)]
        lines: list[tuple[str, list[str]]] = []
        for act in acts:
            if not lines or lines[-1][0] != act.site:
                lines.append((act.site, []))
            if act.text not in lines[-1][1]:
                lines[-1][1].append(act.text)
        return [f"{site} {', '.join(texts)}".strip() for site, texts in lines] or [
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
            self.steps.append(Step(len(self.steps) + 1, mark))
        elif mark["mark"] == "act":
            self.act, self.words = mark, b""
        elif mark["mark"] == "act_end" and self.act:
            self.add_act(self.act, self.words.decode(errors="replace"), symbols)
            self.act = None
        else:
            self.inner.mark(mark, symbols)

    def add_act(self, mark: Mark, words: str, symbols: Symbolizer) -> None:
        if not 1 <= mark["step"] <= len(self.steps):
            return
        step, is_call = self.steps[mark["step"] - 1], mark["kind"] == "call"
        site = symbols.site(mark["program"], mark["pc"]).rpartition("/")[2] if mark["pc"] else ""
        if is_call:
            words = f"in {symbols.locate(mark['program'], int(words)).function or 'a call'}"
        words = re.sub(r"^(downs|ups) semaphore ", r"\1 ", words)
        step.name = mark["name"] or step.name
        step.acts.append(Act(site, re.sub(r"[\0-\x1f\x7f-\x9f]", "?", words), is_call))


def rows_of(steps: Sequence[Step]) -> list[tuple[str, int, str]]:
    """(label, actor, sentence). A sentence that only repeats the one before is left out."""
    rows: list[tuple[str, int, str]] = []
    for step in steps:
        label = f"{step.number}{'*' if step.preempts else ' '}"
        for sentence in step.sentences():
            if step.preempts or not rows or rows[-1][1:] != (step.actor, sentence):
                rows.append((label, step.actor, sentence))
                label = ""
    return rows


def table(steps: Sequence[Step], most: int = STEPS_SHOWN) -> str:
    """A column for each thread; or, if they would not fit, one column that names them."""
    shown = steps[-most:]
    rows = rows_of(shown)
    latest_names = {step.actor: step.name for step in steps}
    names = {actor: latest_names[actor] for actor in sorted({step.actor for step in shown},
                                                            key=lambda actor: (not actor, actor))}
    room = max(shutil.get_terminal_size((120, 24)).columns, 60) - 7
    if not names or room // len(names) < NARROWEST_COLUMN:
        widest = max(map(len, names.values()), default=0)
        lines = [f"{label:>5}  {names[actor]:{widest}}  {text}" for label, actor, text in rows]
    else:
        lines = in_columns(rows, names, room)
    if len(shown) < len(steps):
        lines.insert(0, f"(steps 1 to {len(steps) - len(shown)} are left out)")
    if any(step.preempts for step in shown):
        lines.append("    * a preemption: the thread before could have gone on, "
                     "or time ran out early")
    return "\n".join(line.rstrip() for line in lines)


def in_columns(rows: Sequence[tuple[str, int, str]], names: dict[int, str], room: int) -> list[str]:
    widths = {actor: min(room // len(names), 2 + max(
        len(text) for text in [name, *(text for _, owner, text in rows if owner == actor)]))
        for actor, name in names.items()}

    def line(label: str, cells: dict[int, str]) -> str:
        return f"{label:>5}  " + "".join(cells.get(actor, "").ljust(widths[actor])
                                         for actor in names)

    lines = [line("step ", names), line("---- ", {a: "-" * (widths[a] - 2) for a in names})]
    for label, actor, text in rows:
        pieces = textwrap.wrap(text, widths[actor] - 2, subsequent_indent=" ",
                               break_on_hyphens=False)
        lines += [line("" if later else label, {actor: piece})
                  for later, piece in enumerate(pieces)]
    return lines
