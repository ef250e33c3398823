"""Reads the kernel's data. Names are looked up in the kernel alone, whatever the program has."""
from __future__ import annotations

import contextlib
import functools
from typing import Iterator

import gdb

USER_BASE = 0x40000000
SYSTEM = ("kern/", "libs/", "user/libs/", "tools/")  # a file elsewhere is the program's


def quietly(command: str) -> str:
    return gdb.execute(command, to_string=True)


def stop_unseen(command: str) -> None:
    """`quietly`, for a command after which GDB would show where the machine has stopped."""
    can_hide = "suppress" in quietly("complete set suppress-cli")  # from GDB 12 on
    quietly(f"with suppress-cli-notifications -- {command}" if can_hide else command)


def kernel_symbol(name: str, domain: int = gdb.SYMBOL_VAR_DOMAIN) -> gdb.Symbol | None:
    """A kernel program is in the same file, and may use the same name."""
    kernel = gdb.lookup_objfile("kernel.elf")
    found = kernel.lookup_global_symbol(name, domain) or kernel.lookup_static_symbol(name, domain)
    if not found or found.symtab.filename.startswith(SYSTEM):
        return found
    return next((symbol for symbol in gdb.lookup_static_symbols(name, domain)
                 if symbol.symtab.filename.startswith(SYSTEM)), None)


@functools.lru_cache(maxsize=None)
def struct(name: str) -> gdb.Type:
    symbol = kernel_symbol(name, gdb.SYMBOL_STRUCT_DOMAIN)
    if not symbol:
        raise gdb.error(f"the kernel has no struct {name}")
    return symbol.type


def pointer_to(name: str, address: int) -> gdb.Value:
    return gdb.Value(address).cast(struct(name).pointer())


def address_of(value: gdb.Value) -> int:
    return int(value.address or 0)


def text_of(value: gdb.Value) -> str:
    return value.string(errors="replace")


def items(head: gdb.Value, name: str, link: str) -> Iterator[gdb.Value]:
    """Pointers to the items of a list. It ends even if the list is in the middle of a change."""
    offset = struct(name)[link].bitpos // 8
    seen = {address_of(head), 0}
    place = head["next"]
    while int(place) not in seen:
        seen.add(int(place))
        yield pointer_to(name, int(place) - offset)
        place = place["next"]


def require_program() -> None:
    if not gdb.selected_inferior().threads():
        raise gdb.GdbError("The program is not running. `run` starts it again.")


def current() -> gdb.Value:
    """The selected thread."""
    require_program()
    symbol = kernel_symbol("current")
    assert symbol
    return pointer_to("thread", int(symbol.value()))


def program_processes() -> list[gdb.Value]:
    require_program()
    head = gdb.parse_and_eval("'kern/process/process.c'::processes")
    return [process for process in items(head, "process", "link") if process["job"]]


def program_threads() -> list[gdb.Value]:
    return [thread for process in program_processes()
            for thread in items(process["threads"], "thread", "process_link")
            if str(thread["state"]) != "THREAD_ENDED"]


def name_of(thread: gdb.Value) -> str:
    return text_of(thread["name"])


def waiters(queue: gdb.Value) -> list[gdb.Value]:
    """The threads in a wait queue, first to last."""
    return [waiter["thread"] for waiter in items(queue["waiters"], "waiter", "link")]


def gdb_threads() -> dict[int, gdb.InferiorThread]:
    """By the kernel's id."""
    quietly("thread find ^$")  # refreshes GDB's list
    return {thread.ptid[1] or thread.ptid[2]: thread
            for thread in gdb.selected_inferior().threads()}


@contextlib.contextmanager
def selection_kept() -> Iterator[None]:
    thread, frame = gdb.selected_thread(), gdb.selected_frame()
    try:
        yield
    finally:
        thread.switch()
        frame.select()
