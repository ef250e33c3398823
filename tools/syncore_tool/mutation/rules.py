"""The rules. Each reads the body of one function, as clang-format lays it out and with its comments
blanked, and yields the changes that it can make."""
from __future__ import annotations

import re
from typing import Callable, Iterator, NamedTuple


class Edit(NamedTuple):
    start: int
    end: int
    text: str


Change = list[Edit]  # in the order of the text; the first is the one that names it

ARGUMENTS = r"(?:[^()]|\((?:[^()]|\([^()]*\))*\))*"
# An assignment, an increment, a call or a jump: anything but a declaration or a control structure.
STATEMENT = re.compile(
    r"^( +)((?!(?:if|for|while|switch)\b)(?:return\b|continue\b|break\b|[-+*]*\w+"
    r"(?=[(\[.]|->|\+\+|--| [-+&|]?= ))[^;]*;)", re.M)
OPPOSITES = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
NEIGHBOURS = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
UNLOCKS = {"spin_lock": "spin_unlock", "core_lock": "core_unlock", "monitor_enter": "monitor_leave",
           "down": "up"}
WAKE_UPS = {"wait_queue_wake": "QUEUE", "wait_queue_wake_first": "QUEUE",
            "wait_queue_move": "QUEUE", "up_if_waiting": "SEMAPHORE", "cond_signal": "CONDITION"}


def replace(body: str, pattern: str, table: dict[str, str]) -> Iterator[Change]:
    """Each word of the table, where it stands for the {} of the pattern."""
    for found in re.finditer(pattern.format("|".join(table)), body):
        yield [Edit(*found.span(1), table[found[1]])]


def drop(body: str) -> Iterator[Change]:
    """Not a function's last `return`, without which it is not C, nor the body of an empty loop."""
    for found in STATEMENT.finditer(body):
        before, after = body[:found.start()].rstrip(), body[found.end():].strip()
        last_return = found[2].startswith("return") and not after
        empty_loop = found[2] == "continue;" and before.endswith(")")
        mid_statement = not before.endswith((";", "{", "}", ")", "else")) and before
        if not (last_return or empty_loop or mid_statement):
            yield [Edit(*found.span(2), ";")]


def flip(body: str) -> Iterator[Change]:
    return replace(body, r" ({})\s", OPPOSITES)


def off_by_one(body: str) -> Iterator[Change]:
    return replace(body, r" ({})\s", NEIGHBOURS)


def while_to_if(body: str) -> Iterator[Change]:
    for found in re.finditer(rf"\b(while) \({ARGUMENTS}\)(?:\s+(continue);)?", body):
        yield [Edit(*found.span(1), "if"), *([Edit(*found.span(2), "")] if found[2] else [])]


def up_and_down(body: str) -> Iterator[Change]:
    return replace(body, r"\b({})\(", {"up": "down", "down": "up"})


def mutex_and_next(body: str) -> Iterator[Change]:
    return replace(body, r"&(?:m|cv->owner)->({})\b", {"mutex": "next", "next": "mutex"})


def unlock(body: str) -> Iterator[Change]:
    """A lock goes together with every release of it that follows in the same function."""
    for taken in re.finditer(rf"\b({'|'.join(UNLOCKS)})\(({ARGUMENTS})\)", body):
        release = re.compile(rf"\b{UNLOCKS[taken[1]]}\({re.escape(taken[2])}\)")
        calls = [taken, *release.finditer(body, taken.end())]
        if len(calls) > 1:
            yield [Edit(*call.span(), "0") for call in calls]


def wake_last(body: str) -> Iterator[Change]:
    """The macros are in tools/runtime/wake_last.h."""
    for found in re.finditer(rf"\b({'|'.join(WAKE_UPS)})\(([^(),]+)[,)]", body):
        yield [Edit(*found.span(2), f"LAST_OF_{WAKE_UPS[found[1]]}({found[2]})")]


RULES: dict[str, Callable[[str], Iterator[Change]]] = {
    "drop": drop, "flip": flip, "off-by-one": off_by_one, "while-if": while_to_if,
    "up-down": up_and_down, "mutex-next": mutex_and_next, "no-lock": unlock, "wake-last": wake_last,
}
