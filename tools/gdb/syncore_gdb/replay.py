"""Moves among the steps of a replayed schedule. The server does the running, and goes backwards by
booting again; GDB only finds that the registers and memory have changed."""
from __future__ import annotations

import json

import gdb

from . import buffers
from .command import Command
from .frames import outwards, program_frame, show_program_frame
from .kernel import current, gdb_threads, kernel_symbol, name_of, quietly, stop_unseen
from .running import Marker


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


def title_of(step: int) -> str:
    """If the schedule ends in an endless loop, this says which round the step is in."""
    lasso = kernel_symbol("lasso")
    assert lasso
    start, length = (int(lasso.value()[field]) for field in ("start", "length"))
    if not length or step <= start:
        return f"Step {step}"
    return f"Step {step} (the loop, round {(step - start - 1) // length + 1})"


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
    title = title_of(state["step"])
    is_tick = any(frame.name() == "move_clock" for frame in outwards(gdb.newest_frame()))
    flush = None if state["failed"] else buffers.next_flush()
    if state["failed"]:
        print(f"The schedule fails in step {state['step']}.")
    elif flush:
        thread, store = flush
        gdb_threads()[int(thread["pid"])].switch()
        print(f"{title}: {name_of(thread)}'s store {store} ({store.line}) reaches memory")
    elif is_tick:
        print(f"{title}: time passes")
    else:
        print(f"{title}: {name_of(current())}")
    buffers.mention()
    if not flush or program_frame():  # a thread's stores can outlast its function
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


def mention_buffers(event: gdb.StopEvent) -> None:
    """Not at our own breakpoints, from which the thread is run on."""
    points = event.breakpoints if isinstance(event, gdb.BreakpointEvent) else ()
    if not points or not all(isinstance(point, Marker) for point in points):
        buffers.mention()


def install() -> None:
    if ask()["replay"]:
        Command("goto-step", go_to_step)
        Command("next-step", next_step)
        Command("previous-step", previous_step)
        Command("buffers", buffers.show_buffers)
        gdb.events.stop.connect(mention_buffers)
