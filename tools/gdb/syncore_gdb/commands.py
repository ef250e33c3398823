"""The commands that look at threads and primitives."""
from __future__ import annotations

import gdb

from . import waits
from .command import Command
from .frames import place_of, program_frame
from .kernel import current, gdb_threads, name_of, program_threads, selection_kept
from .objects import find, held_by, known_objects, title, wait_title
from .printers import summary, table


def state_text(thread: gdb.Value) -> str:
    if thread["waiter"]:
        state = f"waits for {wait_title(thread)}"
    else:
        state = "running" if str(thread["state"]) == "THREAD_RUNNING" else "ready"
    return "; ".join([state, *(f"holds {title(thing)}" for thing in held_by(thread))])


def list_threads(_: str) -> None:
    """List the threads: where each is in the program, and what it waits for and holds.
    The numbers are those that `thread N` and `break ... thread N` take."""
    rows = []
    selected, known = current(), gdb_threads()
    with selection_kept():
        for thread in program_threads():
            theirs = known[int(thread["pid"])]
            theirs.switch()
            frame = program_frame()
            rows.append((theirs.num, "*" if thread == selected else " ", name_of(thread),
                         place_of(frame) if frame else "-", state_text(thread)))
    name_width, place_width = (max((len(str(row[i])) for row in rows), default=0) for i in (2, 3))
    for number, star, name, place, state in sorted(rows):
        print(f"{star}{number:2}  {name:{name_width}}  {place:{place_width}}  {state}")


def thread_meant(word: str) -> gdb.InferiorThread:
    known = gdb_threads()
    named = [known[int(thread["pid"])] for thread in program_threads() if name_of(thread) == word]
    found = named or [thread for thread in known.values() if str(thread.num) == word]
    if len(found) != 1:
        problem = "Several threads are" if found else "No thread is"
        raise gdb.GdbError(f'{problem} called "{word}". `threads` lists their names and numbers.')
    return found[0]


def backtrace_of(word: str) -> None:
    """Print the backtrace of a thread, running or not: bt-of NAME, or bt-of NUMBER."""
    gdb.execute(f"thread apply {thread_meant(word).num} -q backtrace")


def show_object(words: str) -> None:
    """Show a primitive and its queues: sync OBJECT. Alone, list them all.
    OBJECT is an expression, an address, a handle, or a name given by sync_set_name."""
    if not words:
        print("\n".join(map(summary, known_objects())) or "There are no primitives yet.")
        return
    thing = find(words)
    if thing is None:
        raise gdb.GdbError(f"{words} is not a primitive, or is not initialized yet. "
                           "`sync` alone lists those that are.")
    print(table(thing))


def show_waits(_: str) -> None:
    """Print who waits for whom, and any cycle."""
    print("\n".join(waits.report()))


def install() -> None:
    Command("threads", list_threads)
    Command("bt-of", backtrace_of)
    Command("sync", show_object, gdb.COMPLETE_EXPRESSION)
    Command("waits", show_waits)
