"""Says exactly what a set of searches covered."""
from __future__ import annotations

from typing import Any, NamedTuple, Sequence

from ..machine.marks import Mark

MEMORY_MODEL = "Memory is taken to be sequentially consistent, and there is one CPU."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


class Coverage(NamedTuple):
    """Of searches that found no failure."""
    verdict: str  # exhausted, bounded or sampled
    bound: int  # every schedule with so many preemptions was tried; -1 if not even 0
    depth: int  # if only so many steps of a run were chosen; otherwise 0
    never_ends: bool
    forced: bool
    limit: str
    finished: int  # runs that reached the program's end

    def as_json(self) -> dict[str, Any]:
        return {"verdict": self.verdict, "bound": self.bound if self.bound >= 0 else None,
                "depth": self.depth or None, "never_ends": self.never_ends,
                "fair_only": self.forced, "limit": self.limit or None, "finished": self.finished}

    def describe(self) -> list[str]:
        within = f"schedule with at most {counted(self.bound, 'preemption')}"
        lines = [{
            "exhausted": "exhausted: no failure in any schedule",
            "bounded": f"bounded: no failure in any {within}",
            "sampled": "sampled: no failure in the schedules tried, but there are others",
        }[self.verdict]]
        if self.verdict == "sampled" and self.bound >= 0:
            lines.append(f"They include every {within}.")
        if self.never_ends:
            lines.append("The program never ends, or runs too long to follow to its end.")
        if not self.finished:
            lines.append("No run reached the program's end, so what it does there is untested.")
        if self.depth:
            lines.append(f"It was explored to a depth of {self.depth:,} steps (see --depth).")
        elif self.never_ends:
            lines.append("It was explored to the depth at which its loops only repeat themselves.")
        if self.forced:
            lines.append("Only fair schedules were tried: no thread is passed over for long.")
        if self.limit:
            lines.append(f"Some runs were cut short at a limit of the explorer's: {self.limit}.")
        return lines


def coverage_of(searches: Sequence[Mark]) -> Coverage:
    """From the last `search` mark of each; the first is the one that was asked for."""
    whole = next((search for search in searches if search.get("exhausted")), None)
    relevant = [whole] if whole else searches
    first = relevant[0]
    never_ends = any(search.get("never_ends") for search in relevant)
    limit = next((search["limit"] for search in relevant if search.get("limit")), "")
    is_bounded = first.get("complete") and first["bound"] >= 0 and not limit
    verdict = ("exhausted" if whole and not never_ends and not limit else
               "bounded" if is_bounded else "sampled")
    claims = [first] if verdict != "sampled" else relevant
    depth = min((search["depth"] for search in claims if search.get("too_deep")), default=0)
    return Coverage(verdict, -1 if limit else searches[0]["bound"], depth, never_ends,
                    any(search.get("forced") for search in claims), limit,
                    sum(search.get("finished", 0) for search in searches))
