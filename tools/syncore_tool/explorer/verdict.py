"""Says exactly what a set of searches covered."""
from __future__ import annotations

from typing import Any, NamedTuple, Sequence

from ..machine.marks import Mark

ONLY_OF_STATES = "the search that remembers states"  # how that search's own caveats begin
NO_INPUT = "the program asked for input"
NO_THREAD = "no second thread or process was started"
NO_THREAD_YET = NO_THREAD + " in the time"
STARVATION_UNDECIDED = "the search for starvation did not get through all the states"
SOME_SERIES = "the program draws random numbers, and only some series of them were tried"
MANY_THREADS = 4


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def covers_all(search: Mark) -> bool:
    """Whether no other search could say more."""
    return bool(search.get("exhausted") and not search["never_ends"] and not search["limit"]
                and not any(caveat.startswith(ONLY_OF_STATES) for caveat in search["caveats"]))


class Coverage(NamedTuple):
    """Of searches that found no failure."""

    verdict: str  # exhausted, bounded or sampled
    is_whole: bool  # every schedule that the explorer models was covered
    bound: int  # every schedule with so many preemptions was tried; -1 if not even 0
    depth: int  # if only so many steps of a run were chosen; otherwise 0
    never_ends: bool
    forced: bool
    limit: str
    finished: int  # runs that reached the program's end
    states: int  # if the verdict rests on them; otherwise 0
    caveats: list[str]

    @property
    def untested(self) -> str:
        """Why there was next to nothing to search, or ""."""
        return next((caveat for start in (NO_INPUT, NO_THREAD) for caveat in self.caveats
                     if caveat.startswith(start)), "")

    def as_json(self) -> dict[str, Any]:
        return {"verdict": self.verdict, "bound": self.bound if self.bound >= 0 else None,
                "depth": self.depth or None, "never_ends": self.never_ends,
                "fair_only": self.forced, "limit": self.limit or None, "finished": self.finished,
                "states": self.states or None, "caveats": self.caveats}

    def headline(self) -> list[str]:
        within = f"schedule with at most {counted(self.bound, 'preemption')}"
        if self.untested:
            return [f"sampled: little or nothing was tested, since {self.untested}"]
        if self.verdict == "exhausted":
            return ["exhausted: no failure in any schedule"]
        if self.is_whole:
            return ["bounded: no failure in any schedule that the explorer can make, but that is "
                    "no proof"]
        if self.verdict == "bounded":
            return [f"bounded: no failure in any {within}"]
        return ["sampled: no failure in the schedules tried, but there are others",
                *[f"They include every {within}."] * (self.bound >= 0)]

    def describe(self) -> list[str]:
        lines = self.headline()
        if self.never_ends and self.states:
            lines.append("The program never ends, but it has only so many states.")
        elif self.never_ends and self.finished:
            lines.append("Some schedules end, but others were cut off, and those may hang: look "
                         "for a loop that waits for something while it counts, allocates or "
                         "reads the clock.")
        elif self.never_ends:
            lines.append("The program never ends, or runs too long to follow to its end.")
        if not self.finished and not self.states:
            lines.append("No run reached the program's end, so what it does there is untested.")
        if self.depth:
            lines.append(f"It was explored to a depth of {self.depth:,} steps (see --depth).")
        elif self.never_ends and not self.states:
            lines.append("It was explored to the depth at which its loops only repeat themselves.")
        if self.forced:
            lines.append("Only fair schedules were tried: no thread is passed over for long.")
        return lines + [f"Caveat: {caveat}." for caveat in self.caveats if caveat != self.untested]


def coverage_of(searches: Sequence[Mark], bound: int, starvation: Mark | None = None,
                doubts: Sequence[str] = ()) -> Coverage:
    """From the last `search` mark of each; the first is the one that was asked for. `doubts` are
    the caveats that the source itself gives."""
    whole = (next(filter(covers_all, searches), None) or next(
        (search for search in searches if search.get("exhausted") and search["states"]), None))
    first = searches[0]
    is_bounded = first.get("complete") and first["bound"] >= 0 and not first["limit"]
    claims = [whole] if whole else [first] if is_bounded else searches
    limit = next((search["limit"] for search in claims if search.get("limit")), "")
    finished = sum(search.get("finished", 0) for search in searches)
    caveats = [caveat for search in ([whole] if whole else searches)
               for caveat in search.get("caveats", ())
               if whole or not caveat.startswith(ONLY_OF_STATES)]
    caveats += [f"some runs were cut short at a limit of the explorer's: {limit}"] * bool(limit)
    caveats += doubts
    if starvation is not None and not starvation.get("exhausted"):
        caveats.append(STARVATION_UNDECIDED)
    if max(search.get("threads", 0) for search in searches) < 2:
        caveats.append(NO_THREAD if finished else NO_THREAD_YET)
    coverage = Coverage(
        "exhausted" if whole and not caveats else "bounded" if whole or is_bounded else "sampled",
        bool(whole), max(first["bound"], bound) if whole else -1 if limit else first["bound"],
        min((search["depth"] for search in claims if search.get("too_deep")), default=0),
        any(search.get("never_ends") for search in claims) or bool(whole and not finished),
        any(search.get("forced") for search in claims), limit, finished,
        whole["states"] if whole else 0, list(dict.fromkeys(caveats)))
    return coverage._replace(verdict="sampled") if coverage.untested else coverage


def why_so_large(searches: Sequence[Mark], busiest_line: str) -> list[str]:
    """What made the search too large, and what to change."""
    longest = max(searches, key=lambda search: search.get("steps", 0))
    threads, steps = max(search.get("threads", 0) for search in searches), longest.get("steps", 0)
    lines = [f"The search is large because it has {counted(threads, 'thread')}, and runs of up to "
             f"{counted(steps, 'step')}."]
    if threads > MANY_THREADS:
        lines.append("Start fewer threads: two or three of each kind show nearly every fault.")
    if busiest_line and longest["busiest"][1] > 2 * threads:
        lines.append(f"The loop round {busiest_line} takes {longest['busiest'][1]:,} of those "
                     "steps. Give it two or three turns; or, if it is endless, let no decision "
                     "depend on a count or a time that grows for ever.")
    return lines + ["More --seconds would also get further."]
