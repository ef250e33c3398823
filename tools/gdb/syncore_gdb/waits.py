"""Who waits for whom."""
from __future__ import annotations

import gdb

from .kernel import name_of, program_threads
from .objects import PART_CV, wait_title, whole_of


def blocker(thread: gdb.Value, by_id: dict[int, gdb.Value]) -> tuple[gdb.Value, str] | None:
    """The thread that must act before this one can go on, if one is known, and in what role."""
    queue = thread["waiter"]["queue"]
    thing = queue["object"]
    if not thing:
        return (queue["subject"], "") if queue["subject"] else None
    if thing["whole"] and int(thing["part"]) >= PART_CV:
        return None  # anyone might signal
    whole = whole_of(thing)
    if whole["holder"]:
        return whole["holder"], "held by"
    # A semaphore has no holder, but a thread that took it and has not raised it acts as one.
    taker = by_id.get(int(whole["taker"]))
    return None if taker is None or taker == thread else (taker, "last taken by")


def cycles(edges: dict[int, int]) -> list[list[int]]:
    """A thread waits for at most one other, so each walk can only end or close one cycle."""
    found, seen = [], set()
    for node in edges:
        path = []
        while node in edges and node not in seen:
            seen.add(node)
            path.append(node)
            node = edges[node]
        if node in path:
            found.append(path[path.index(node):] + [node])
    return found


def report() -> list[str]:
    by_id = {int(thread["pid"]): thread for thread in program_threads()}
    lines, edges = [], {}
    for number, thread in by_id.items():
        if thread["waiter"]:
            other, role = blocker(thread, by_id) or (None, "")
            whose = f", {role} {name_of(other)}" if other is not None and role else ""
            lines.append(f"{name_of(thread)} waits for {wait_title(thread)}{whose}")
            if other is not None:
                edges[number] = int(other["pid"])
    rings = ["cycle: " + " -> ".join(name_of(by_id[number]) for number in cycle)
             for cycle in cycles(edges)]
    return lines + (rings or ["no cycle"]) if lines else ["No thread is waiting."]
