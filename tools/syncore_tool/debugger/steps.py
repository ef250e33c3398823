"""Goes to a step of a replayed schedule: forwards by running, backwards by booting again."""
from __future__ import annotations

import contextlib

from ..machine.session import Listener
from .control import Control, Stop
from .guest import Ended
from .layout import program_functions


def go_to_step(control: Control, number: int) -> Stop:
    """GDB's breakpoints and watchpoints do not apply on the way."""
    points, control.points = control.points, set()
    try:
        stop = start_of_step(control, number, again=number <= control.step_number)
        if control.first_steps.get(stop.thread.id) != number:
            return stop
        return first_line(control, number) or start_of_step(control, number, again=True)
    finally:
        control.points = points


def start_of_step(control: Control, number: int, again: bool) -> Stop:
    listener = control.session.listener
    try:
        if again:
            control.session.listener = Listener()  # all that it will print has been seen
            control.start()
        return control.run([control.symbols["replay_step"]],
                           lambda _: control.step_number >= number, lambda _: False)
    finally:
        control.session.listener = control.guest.boot.listener = listener


def first_line(control: Control, number: int) -> Stop | None:
    """A new thread is not in the program yet. Returns None if the step ends before it is."""
    functions = program_functions(control.session.image, control.job)
    with contextlib.suppress(Ended):
        stop = control.run([*functions, control.symbols["replay_step"]], lambda _: True,
                           lambda _: False)
        if control.step_number == number:
            return stop
    return None
