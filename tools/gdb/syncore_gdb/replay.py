"""Moves among the steps of a replayed schedule. The server does the running, and goes backwards by
booting again; GDB only finds that the registers and memory have changed."""
from __future__ import annotations

import json

import gdb

from .command import Command
from .frames import outwards, show_program_frame
from .kernel import current, gdb_threads, name_of, quietly, stop_unseen


def ask(request: str = "state") -> dict[str, int]:
    state: dict[str, int] = json.loads(quietly(f"monitor {request}"))
    return state


def forget_machine() -> None:
    try:
        quietly("maintenance flush register-cache")
    except gdb.error:
        quietly("flushregs")  # its name before GDB 11
    for setting in ("stack-cache off", "stack-cache on"):  # a change empties the cache
        quietly(f"set {setting}")


def go(number: int) -> None:
    if number < 1:
        raise gdb.GdbError("The first step is step 1.")
    if not gdb.selected_inferior().threads():
        stop_unseen("starti")
    state = ask(f"step {number}")
    if state["ended"]:
        print(f"The schedule ends in step {state['step']}.")
        gdb.execute("continue")  # which is how GDB learns of it
        return
    forget_machine()
    gdb_threads()[state["thread"]].switch()
    if state["failed"]:
        print(f"The schedule fails in step {state['step']}.")
    elif any(frame.name() == "move_clock" for frame in outwards(gdb.newest_frame())):
        print(f"Step {state['step']}: time passes")
    else:
        print(f"Step {state['step']}: {name_of(current())}")
    show_program_frame()


def go_to_step(word: str) -> None:
    """In a replay, go to the start of a step, forwards or back: goto-step N.
    The numbers are those of the printed schedule. Breakpoints are kept, but passed on the way."""
    if not (word.isascii() and word.isdigit()):
        raise gdb.GdbError(f"This is step {ask()['step']}. Give a number, as in: goto-step 3")
    go(int(word))


def next_step(_: str) -> None:
    """In a replay, go to the start of the next step."""
    go(ask()["step"] + 1)


def previous_step(_: str) -> None:
    """In a replay, go back to the start of the step before this one."""
    go(ask()["step"] - 1)


def install() -> None:
    if ask()["replay"]:
        Command("goto-step", go_to_step)
        Command("next-step", next_step)
        Command("previous-step", previous_step)
