"""The stores that wait in the buffers of a replay: see kern/explore/runtime/store_buffer.c."""
from __future__ import annotations

import os
from typing import NamedTuple

import gdb

from .kernel import address_of, kernel_symbol, name_of, program_threads, require_program
from .objects import variable_name


class Store(NamedTuple):
    variable: str
    value: int
    in_memory: int  # what the other threads see
    line: str

    def __str__(self) -> str:
        return f"{self.variable} = {self.value}"


def explorer_run() -> gdb.Value | None:
    """None unless this is the explorer's kernel."""
    symbol = kernel_symbol("the_run") if kernel_symbol("replay_step") else None
    return symbol.value() if symbol else None


def read(address: int, size: int) -> bytes:
    return bytes(gdb.selected_inferior().read_memory(address, size))


def number(data: bytes) -> int:
    return int.from_bytes(data, "little", signed=True)


def waiting_stores() -> list[tuple[gdb.Value, list[Store]]]:
    """Each thread that has any, with its stores, oldest first."""
    require_program()
    state = explorer_run()
    if state is None or not int(state["stores_waiting"]):
        return []
    memory: dict[int, int] = {}  # the bytes that the running thread's own stores hide

    def shared(store: gdb.Value) -> bytes:
        place = int(store["place"])
        return bytes(memory.get(at, byte)
                     for at, byte in enumerate(read(place, int(store["size"])), place))

    found = []
    for thread in program_threads():
        buffer = thread["actor"]["buffer"] if thread["actor"] else None
        if not buffer or not int(buffer["count"]):
            continue
        ring = buffer["stores"]
        capacity = ring.type.sizeof // ring[0].type.sizeof
        pairs = []
        for age in reversed(range(int(buffer["count"]))):
            store = ring[(int(buffer["first"]) + age) % capacity]
            value = read(address_of(store["other"]), int(store["size"]))
            if buffer["is_shown"]:  # undo it, as buffer_hide would
                value, hidden = shared(store), value
                memory.update(enumerate(hidden, int(store["place"])))
            pairs.append((store, value))
        found.append((thread, pairs[::-1]))
    return [(thread, [Store(variable_name(int(store["address"])), number(value),
                            number(shared(store)), line_of(int(store["pc"])))
                      for store, value in pairs]) for thread, pairs in found]


def line_of(pc: int) -> str:
    place = gdb.find_pc_line(pc)
    return f"{os.path.basename(place.symtab.filename)}:{place.line}" if place.symtab else f"{pc:#x}"


def next_flush() -> tuple[gdb.Value, Store] | None:
    """At the start of a step: the thread and its store, if the step is that reaching memory."""
    state = explorer_run()
    flush = kernel_symbol("MOVE_FLUSH")
    if state is None or not flush or int(state["step"]["option"]["move"]) != int(flush.value()):
        return None
    owner = int(state["step"]["actor"]["thread"])
    return next(((thread, stores[0]) for thread, stores in waiting_stores()
                 if int(thread) == owner), None)


def mention() -> None:
    """One line, if any store waits."""
    buffers = [f"{name_of(thread)}: {', '.join(map(str, stores))}"
               for thread, stores in waiting_stores()]
    if buffers:
        print(f"In store buffers: {'; '.join(buffers)}")


def show_buffers(_: str) -> None:
    """In a replay, list the stores that wait in each thread's buffer, oldest first.
    Only that thread sees them. `print` shows memory as the running thread sees it."""
    lines = [f"{name_of(thread)}: {store} ({store.line}); memory has {store.in_memory}"
             for thread, stores in waiting_stores() for store in stores]
    print("\n".join(lines) or "No store is waiting in a buffer.")
