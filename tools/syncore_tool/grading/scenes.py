"""The scenes that a check generates, in the form that libs/linearize/scenes.h describes."""
from __future__ import annotations

import re

from ..machine.session import Listener, Outcome

LISTED = re.compile(r"^scene (.+)$", re.M)
SETTING = re.compile(r"\w+=\d+")
MANNERS = {"": "", "try": " (a try)", "timed": " (timed)"}


class Listings(Listener):
    """Keeps all that each job prints, of which an Outcome has only the end."""

    def __init__(self) -> None:
        self.printed = [bytearray()]

    def output(self, data: bytes) -> None:
        self.printed[-1] += data

    def finished(self, outcome: Outcome) -> None:
        self.printed.append(bytearray())

    def scenes(self, job: int) -> list[str]:
        """Smallest first, so that the first to fail is the easiest to understand."""
        return sorted(LISTED.findall(self.printed[job].decode(errors="replace")), key=size_of)


def settings_of(scene: str) -> dict[str, int]:
    return {word.partition("=")[0]: int(word.partition("=")[2])
            for word in scene.split() if SETTING.fullmatch(word)}


def acts_of(scene: str) -> list[list[str]]:
    return [word.split("+") for word in scene.split()
            if word not in ("forever", "relay", "rush") and not SETTING.fullmatch(word)]


def size_of(scene: str) -> tuple[int, int]:
    acts = acts_of(scene)
    if "rush" in scene.split():
        return 2 * max(settings_of(scene).values(), default=0), 0
    return settings_of(scene).get("calls", sum(map(len, acts))), -len(acts)


def describe_move(move: str) -> str:
    subject, _, rest = move.partition(":")
    if subject == "time":
        return "the earliest deadline passes"
    if subject in ("interrupt", "kill"):
        return f"{rest} is {subject}ed"
    call, _, manner = rest.partition(":")
    return f"{subject} calls {call}{MANNERS.get(manner, '')}"


def describe(scene: str) -> str:
    settings, acts = settings_of(scene), acts_of(scene)
    sizes = ", ".join(f"{name} = {value}" for name, value in settings.items()
                      if name not in ("walk", "calls"))
    sizes = sizes and f", with {sizes}"
    if "walk" in settings:
        return f"the scene is a random walk of {settings['calls']} calls{sizes}"
    calls = [", ".join(map(describe_move, act)) for act in acts]
    if "rush" in scene.split():
        return f"the scene{sizes}: all the threads call at the same time, and then leave"
    if "forever" in scene.split() or "relay" in scene.split():
        again = "they take turns" if "relay" in scene.split() else "each leaves, and comes again"
        return (f"the scene{sizes}: {calls[0]}; {again} for ever"
                + "".join(f"\n  and just once, {once}, and leaves" for once in calls[1:]))
    lines = [f"  {number}. {'at once: ' * (len(act) > 1)}{', '.join(map(describe_move, act))}"
             for number, act in enumerate(acts, 1)]
    return "\n".join([f"the smallest scene that fails{sizes}:", *lines,
                      "  then calls that get every thread out, and a few to try it afresh"])
