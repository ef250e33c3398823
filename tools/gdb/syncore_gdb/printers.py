"""Describes a primitive, for `print` and for `sync`. In a user program the struct is only a handle,
so what is shown is the kernel's object. `print -raw-values -- X` shows the struct itself."""
from __future__ import annotations

from typing import Iterator

import gdb

from .kernel import address_of, name_of, pointer_to, program_threads, text_of, waiters
from .objects import at_address, concrete, conditions_of, is_primitive, monitor_in, title

DISCIPLINES = {
    "SIGNAL_URGENT": "signal-urgent (Hoare)", "SIGNAL_URGENT_STACK": "signal-urgent with a stack",
    "SIGNAL_AND_WAIT": "signal-and-wait", "SIGNAL_AND_RETURN": "signal-and-return",
    "SIGNAL_AND_CONTINUE": "signal-and-continue (Mesa)",
}
SCALARS = (gdb.TYPE_CODE_INT, gdb.TYPE_CODE_BOOL, gdb.TYPE_CODE_ENUM)
Fact = tuple[str, str]


def queue_text(queue: gdb.Value) -> str:
    return ", ".join(map(name_of, waiters(queue))) or "nobody"


def thread_text(thread: gdb.Value) -> str:
    return name_of(thread) if thread else "nobody"


def inside_text(monitor: gdb.Value) -> str:
    """Between an `up` and the return of the matching `down`, the baton is in neither hand."""
    holder = monitor["object"]["holder"]
    if holder or monitor["mutex"]["value"]:
        return thread_text(holder)
    if monitor["mutex"]["queue"]["error"]:
        return "nobody (a thread ended while inside)"
    return "(being handed over)"


def monitor_facts(thing: gdb.Value, monitor: gdb.Value) -> Iterator[Fact]:
    yield "discipline", DISCIPLINES.get(str(monitor["discipline"]), "unknown")
    yield "inside", inside_text(monitor)
    yield "entry", queue_text(monitor["mutex"]["queue"])
    yield "urgent", queue_text(monitor["next"]["queue"])
    for index, condition in enumerate(conditions_of(thing)):
        yield (f"condition {text_of(condition['name']) or index}",
               queue_text(pointer_to("condvar", int(condition))["sem"]["queue"]))


def facts(thing: gdb.Value) -> Iterator[Fact]:
    """Works from the struct's fields, so that a new primitive needs nothing here."""
    value, monitor = concrete(thing), monitor_in(thing)
    if value.type.tag == "condvar":
        yield "waiting", queue_text(value["sem"]["queue"])
        return
    for field in value.type.fields()[1:] if value.type.tag != "monitor" else []:
        kind = field.type.strip_typedefs()
        if kind.code in SCALARS:
            yield field.name, str(value[field.name])
        elif kind.tag == "wait_queue":
            yield "waiting" if field.name == "queue" else field.name, queue_text(value[field.name])
        elif str(kind) == "struct thread *":
            yield field.name, thread_text(value[field.name])
    if monitor is not None:
        yield from monitor_facts(thing, monitor)


def summary(thing: gdb.Value) -> str:
    return f"{title(thing)} {{{'; '.join(f'{key}: {text}' for key, text in facts(thing))}}}"


def table(thing: gdb.Value) -> str:
    rows = list(facts(thing))
    width = max((len(key) for key, _ in rows), default=0)
    return "\n".join([title(thing), *(f"  {key:{width}}  {text}" for key, text in rows)])


class Text:
    def __init__(self, text: str) -> None:
        self.text = text

    def to_string(self) -> str:
        return self.text


def absence(kind: gdb.Type) -> str:
    """A POSIX object with a static initializer gets its kernel object at its first use."""
    return "<not used yet>" if "__handle" in kind.keys() else "<not initialized>"


def printer_for(value: gdb.Value) -> Text | None:
    kind = value.type.strip_typedefs().unqualified()
    try:
        if str(kind) == "struct thread *" and int(value) in map(int, program_threads()):
            return Text(f'{int(value):#x} "{name_of(pointer_to("thread", int(value)))}"')
        if kind.tag == "wait_queue" and "waiters" in kind.keys() and value["waiters"]["next"]:
            return Text(f"{{waiting: {queue_text(value)}}}")
        if is_primitive(kind) and address_of(value):
            thing = at_address(address_of(value))
            return Text(absence(kind) if thing is None else summary(thing))
    except (gdb.error, gdb.GdbError):
        pass  # GDB will show the fields, and its own errors
    return None


def install() -> None:
    gdb.pretty_printers.append(printer_for)
