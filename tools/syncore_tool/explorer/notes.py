"""What the searches noticed that is no failure."""
from __future__ import annotations

import re
import sys
import textwrap
from typing import Sequence

from ..build import widths
from ..machine.marks import Mark
from ..machine.session import Listener
from ..machine.symbols import Symbolizer
from ..paths import ROOT
from .search import Sighting
from .subject import Subject
from .tokens import schedule_from_marks

RESULTS_SHOWN = 4
LINES_SHOWN = 6  # of one result
ERRORS = ROOT / "user/libs/include/errno.h"


class Bystander(Listener):
    """Hears of every search, and keeps each thing once."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.warnings: dict[tuple[str, ...], str] = {}
        self.ignored: dict[tuple[str, str], int] = {}  # the error of a call; 0 if it can succeed
        self.overflows: set[tuple[str, int, str]] = set()

    def warning(self, text: str) -> None:
        """Two searches may come upon one cycle from different ends, but its places are the same."""
        places = sorted(set(re.findall(r"\S+:\d+\)", text)))
        self.warnings.setdefault((text.partition("\n")[0], *places), text)

    def output(self, data: bytes) -> None:
        sys.stderr.buffer.write(data)
        sys.stderr.buffer.flush()

    def mark(self, mark: Mark, symbols: Symbolizer) -> None:
        if mark["mark"] == "ignored":
            call = (symbols.site(mark["program"], mark["pc"]),
                    symbols.locate(mark["program"], mark["callee"]).function.removeprefix("posix_"))
            self.ignored[call] = self.ignored.get(call, 1) and mark["error"]
        elif mark["mark"] == "overflow":
            _, path, line = symbols.locate(mark["program"], mark["pc"])
            self.overflows.add((path, line, symbols.site(mark["program"], mark["pc"])))

    @property
    def lock_warnings(self) -> list[str]:
        return [text for text in self.warnings.values() if not text.startswith("note: ")]

    @property
    def notes(self) -> list[str]:
        names = {int(number): name for name, number in re.findall(
            r"#define (E\w+) +(\d+)", ERRORS.read_text(encoding="utf-8"))} if self.ignored else {}
        return [*sorted(text.removeprefix("note: ").rstrip() for text in self.warnings.values()
                        if text.startswith("note: ")),
                *(f"{function} ({site}) failed every time, with {names.get(error, error)}, and the "
                  "program does not look at its result.\nSo the call is not doing its job."
                  for (site, function), error in sorted(self.ignored.items()) if error)]

    @property
    def caveats(self) -> list[str]:
        return [f"{site} makes a number that does not fit in a long here, where that has 32 bits; "
                "on x86-64 it would" for path, line, site in sorted(self.overflows)
                if widths.is_long_arithmetic(self.subject.program, path, line)]


def different_results(subject: Subject, results: Sequence[Sighting]) -> list[dict[str, str]]:
    """Each has its `output` and a `token`. There are none if all are alike."""
    firsts: dict[str, Sighting] = {}
    for result in results:
        firsts.setdefault(result.text, result)
    return [{"output": text, "token": subject.token(schedule_from_marks(result.marks))}
            for text, result in list(firsts.items())[:RESULTS_SHOWN] if len(firsts) > 1]


def describe_results(subject: Subject, results: Sequence[dict[str, str]]) -> str:
    """Leaves out the lines that all have."""
    outputs = [result["output"].splitlines() for result in results]
    text = "Note: what the program prints at its end depends on the schedule. Is that meant?"
    for result, lines in zip(results, outputs):
        own = [line for line in lines if not all(line in other for other in outputs)] or lines
        shown = re.sub(r"[\0-\x08\x0b-\x1f\x7f-\x9f]", "?", "\n".join(own[-LINES_SHOWN:]))
        text += f"\n{textwrap.indent(shown, '  ')}\n      {subject.replay_command(result['token'])}"
    return text if results else ""
