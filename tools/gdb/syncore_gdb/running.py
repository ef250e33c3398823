"""Runs threads to a place without showing the breakpoints that it takes."""
from __future__ import annotations

import re
from typing import Callable, NamedTuple, Sequence

import gdb

from . import buffers
from .kernel import address_of, kernel_symbol


class Place(NamedTuple):
    thread: int | None  # GDB's number; None for any
    pc: int
    stack: int = 0  # if the code is recursive, the least stack pointer that counts
    condition: Callable[[], bool] = lambda: True


def place_of_return(frame: gdb.Frame) -> Place:
    """Where the selected thread will be when the calls inside `frame` have returned."""
    return Place(gdb.selected_thread().num, frame.pc(), stack_pointer(frame))


def entry_of(name: str) -> int:
    """Where `break` would stop in this function of the kernel."""
    symbol = kernel_symbol(name)
    assert symbol
    places = gdb.decode_line(f"{symbol.symtab.filename}:{name}")[1]  # inlined copies among them
    return min(place.pc for place in places if place.pc >= address_of(symbol.value()))


def stack_pointer(frame: gdb.Frame) -> int:
    return int(frame.read_register("esp")) % 2**32


class Marker(gdb.Breakpoint):
    def __init__(self, place: Place) -> None:
        super().__init__(f"*{place.pc:#x}", internal=True)
        self.place = place
        self.silent = True
        self.reached = False

    def stop(self) -> bool:
        self.reached = (self.place.thread in (None, gdb.selected_thread().num)
                        and stack_pointer(gdb.newest_frame()) >= self.place.stack
                        and self.place.condition())
        return self.reached


def run_to(places: Sequence[Place]) -> Place | None:
    """Passes the user's breakpoints. Returns the place reached, or None after a failure, Ctrl-C
    or the program's end."""
    theirs = [point for point in gdb.breakpoints() if point.enabled]
    markers = [Marker(place) for place in places]
    try:
        for point in theirs:
            point.enabled = False
        gdb.execute("continue")
        return next((marker.place for marker in markers if marker.reached), None)
    finally:
        for marker in markers:
            marker.delete()
        for point in theirs:
            if point.is_valid():
                point.enabled = True


def show_arrival() -> None:
    """Prints the innermost frame as GDB does after a step: without its number and address."""
    buffers.mention()
    print(re.sub(r"^#0 +(0x\w+ in )?", "", gdb.execute("frame", to_string=True)), end="")
