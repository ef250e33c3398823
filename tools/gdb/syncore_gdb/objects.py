"""Finds and names synchronization objects. An object here is a kernel `sync_object_t *`."""
from __future__ import annotations

import re
from typing import Iterator

import gdb

from .kernel import (USER_BASE, address_of, current, kernel_symbol, name_of, pointer_to,
                     program_processes, program_threads, text_of)

PART_MUTEX, PART_NEXT, PART_CV = 1, 2, 3  # as in monitor.h


def symbol_at(address: int) -> tuple[str, int] | None:
    """The variable that holds this address, and the offset in it."""
    found = re.search(r"<([A-Za-z_]\w*)[.\d]*(?:\+(\d+))?>",
                      str(gdb.Value(address).cast(gdb.lookup_type("void").pointer())))
    return (found[1], int(found[2] or 0)) if found else None


def is_primitive(kind: gdb.Type) -> bool:
    """One of the kernel's, or a POSIX one; not a program's own struct that begins with one."""
    kind = kind.strip_typedefs()
    if kind.code != gdb.TYPE_CODE_STRUCT or not kind.fields():
        return False
    first = kind.fields()[0]
    if first.name == "__handle":
        return True
    return (first.type.strip_typedefs().tag in ("sync_object", "monitor")
            and bool(kernel_symbol(f"{kind.tag}_type")))


def concrete(thing: gdb.Value) -> gdb.Value:
    """The whole struct. By convention the sync_type of a `struct foo` is named foo_type."""
    name, _ = symbol_at(int(thing["type"])) or ("", 0)
    try:
        return pointer_to(name.removesuffix("_type"), int(thing)).dereference()
    except gdb.error:
        return thing.dereference()


def tables_of(process: gdb.Value) -> list[gdb.Value]:
    """Its own handles, and its job's, which are those of the objects in shared memory."""
    return [process["handles"], *([process["job"]["handles"]] if process["job"] else [])]


def handles(process: gdb.Value) -> Iterator[tuple[int, gdb.Value]]:
    for table in tables_of(process):
        for index in range(int(table["capacity"])):
            slot = table["slots"][index]
            if slot["object"]:
                yield int(slot["handle"]), slot["object"]


def by_handle(handle: int, part: int = 0) -> gdb.Value | None:
    slots = [table["slots"][handle % int(table["capacity"])]
             for table in tables_of(current()["process"]) if table["capacity"]]
    slot = next((slot for slot in slots if int(slot["handle"]) == handle and slot["object"]), None)
    if slot is None:
        return None
    if part == 0:
        return slot["object"]
    monitor = pointer_to("monitor", int(slot["object"]))
    index, is_semaphore = divmod(part - PART_CV, 2)
    if part < PART_CV:
        piece = monitor["mutex" if part == PART_MUTEX else "next"]
    else:
        piece = monitor["cv"][index]["sem"] if is_semaphore else monitor["cv"][index]
    return pointer_to("sync_object", address_of(piece))


def at_address(address: int) -> gdb.Value | None:
    """The object there, or the one that a user program's struct there stands for."""
    thing = pointer_to("sync_object", address)
    if address >= USER_BASE:
        return by_handle(int(thing["handle"]), int(thing["part"]))
    name, offset = symbol_at(int(thing["type"])) or ("", 0)
    return thing if name.endswith("_type") and offset == 0 else None


def whole_of(thing: gdb.Value) -> gdb.Value:
    return thing["whole"] if thing["whole"] else thing


def home_of(thing: gdb.Value) -> int:
    """The address by which the program knows it."""
    return int(thing["user_address"]) or int(thing)


def path_within(kind: gdb.Type, offset: int) -> str:
    """How C would spell the primitive at this offset of a variable: "[2].lock"."""
    kind = kind.strip_typedefs()
    if kind.code == gdb.TYPE_CODE_ARRAY and kind.target().sizeof:
        index, rest = divmod(offset, kind.target().sizeof)
        return f"[{index}]" + path_within(kind.target(), rest)
    if kind.code == gdb.TYPE_CODE_STRUCT and not (offset == 0 and is_primitive(kind)):
        for field in kind.fields():
            if 0 <= offset - field.bitpos // 8 < field.type.sizeof:
                dot = f".{field.name}" if field.name else ""
                return dot + path_within(field.type, offset - field.bitpos // 8)
    return ""


def variable_name(address: int) -> str:
    name, offset = symbol_at(address) or ("", 0)
    if not name:
        return f"at {address:#x}"
    for symbol in (*gdb.lookup_static_symbols(name), gdb.lookup_global_symbol(name)):
        if symbol and symbol.is_variable and address_of(symbol.value()) == address - offset:
            return name + path_within(symbol.type, offset)
    return f"{name}+{offset}" if offset else name


def title(thing: gdb.Value) -> str:
    """As the kernel's reports put it: "condition 0 of monitor table"."""
    if thing["whole"]:
        part, whole = int(thing["part"]), thing["whole"]
        if part == 0:  # one thread's share of a read/write lock
            return title(whole)
        if part < PART_CV:
            return f"the {'entry' if part == PART_MUTEX else 'urgent queue'} of {title(whole)}"
        index = (part - PART_CV) // 2
        name = text_of(pointer_to("monitor", int(whole))["cv"][index]["object"]["name"])
        return f"condition {name or index} of {title(whole)}"
    kind = text_of(thing["type"]["name"]) if thing["type"] else "destroyed object"
    return f"{kind} {text_of(thing['name']) or variable_name(home_of(thing))}"


def wait_title(thread: gdb.Value) -> str:
    """What a blocked thread waits for."""
    queue = thread["waiter"]["queue"]
    if queue["object"]:
        return title(queue["object"])
    subject = f" {name_of(queue['subject'])}" if queue["subject"] else ""
    return text_of(queue["purpose"]) + subject


def held_by(thread: gdb.Value) -> list[gdb.Value]:
    held: dict[int, gdb.Value] = {}
    thing = thread["held"]
    while thing and int(thing) not in held:
        held[int(thing)] = thing
        thing = thing["next_held"]
    return list(held.values())


def in_variables(process: gdb.Value) -> Iterator[gdb.Value]:
    """A kernel program has no handles, but an object in its variables shows by its `type`."""
    program = process["job"]["program"]
    if not program:
        return
    start, end = int(program["data_start"]), int(program["data_end"])
    words = memoryview(bytes(gdb.selected_inferior().read_memory(start, (end - start) // 4 * 4)))
    offset = int(address_of(pointer_to("sync_object", 0)["type"]))
    types = {address_of(symbol.value()) for symbol in map(kernel_symbol, re.findall(
        r"sync_type (\w+);", gdb.execute("info variables -q -t sync_type _type$", to_string=True)))
        if symbol}
    for index, word in enumerate(words.cast("I")):
        if word in types:
            yield pointer_to("sync_object", start + 4 * index - offset)


def known_objects() -> list[gdb.Value]:
    """All but those on a kernel program's heap or stacks that nobody holds or waits for."""
    found = []
    for process in program_processes():
        found += [thing for _, thing in handles(process)] + list(in_variables(process))
    for thread in program_threads():
        found += held_by(thread)
        if thread["waiter"] and thread["waiter"]["queue"]["object"]:
            found.append(thread["waiter"]["queue"]["object"])
    return list({int(whole_of(thing)): whole_of(thing) for thing in found}.values())


def address_meant(words: str) -> int | None:
    """Of a primitive, a pointer to one, or a struct that begins with one; or a bare number."""
    try:
        value = gdb.parse_and_eval(words)
        code = value.type.strip_typedefs().code
        if code in (gdb.TYPE_CODE_PTR, gdb.TYPE_CODE_INT):
            return int(value) % 2**32
        return address_of(value) if code == gdb.TYPE_CODE_STRUCT else None
    except gdb.error:
        return None


def find(words: str) -> gdb.Value | None:
    """By expression, address, handle, or the name that sync_set_name gave it."""
    number = address_meant(words)
    try:
        thing = None if number is None else by_handle(number) or at_address(number)
    except gdb.MemoryError:
        thing = None
    if thing is not None:
        return thing
    name = words.strip('"')
    for whole in known_objects():
        for thing in (whole, *conditions_of(whole)):
            if name in (text_of(thing["name"]), variable_name(home_of(thing))):
                return thing
    return None


def monitor_in(thing: gdb.Value) -> gdb.Value | None:
    """The monitor that the object is, or begins with."""
    kind = concrete(thing).type
    tags = (kind.tag, kind.fields()[0].type.strip_typedefs().tag)
    return pointer_to("monitor", int(thing)) if "monitor" in tags else None


def conditions_of(thing: gdb.Value) -> list[gdb.Value]:
    monitor = monitor_in(thing)
    count = 0 if monitor is None or not monitor["cv"] else int(monitor["cv_count"])
    return [pointer_to("sync_object", int(monitor["cv"] + index))
            for index in range(count) if monitor is not None]
