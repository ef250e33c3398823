"""Makes `step` go from a program straight into the kernel's primitive, and `step` and `next` come
straight back, without a tour of the system call in between.

Before either command, a silent breakpoint is put where the plumbing begins. If the command ends
there, the thread is run on to the other side."""
from __future__ import annotations

import re
from typing import Callable

import gdb

from .frames import file_of, is_plumbing, is_program, is_user, outwards
from .kernel import quietly
from .running import Marker, Place, entry_of, place_of_return, run_to, show_arrival

# What `step` steps over: everything under the primitives, and what only watches them.
SKIPPED = ("user/libs/*", "user/libs/*/*", "libs/*.[ch]", "kern/hooks/*", "kern/arch/*",
           "kern/mm/*", "kern/driver/*", "kern/schedule/wait.c", "kern/schedule/sched.c",
           "kern/schedule/timer.c", "kern/sync/object.[ch]", "kern/sync/permit.c", "kern/debug/*",
           "kern/debug/*/*", "kern/explore/*", "kern/explore/*/*", "libs/explore/*")


def function_at(pc: int) -> gdb.Block:
    """The outermost: not one that is inlined there."""
    block = gdb.block_for_pc(pc)
    while not block.superblock.is_static:
        block = block.superblock
    return block


def primitive_called() -> str:
    """At the start of system_call: the function of kern/sync/ that it is going to call, or ""."""
    adapter = int(gdb.parse_and_eval("'kern/syscall/syscall.c'::calls[number].function"))
    code = gdb.newest_frame().architecture().disassemble(adapter, function_at(adapter).end - 1)
    for address in re.findall(r"call +(0x\w+)", " ".join(str(line["asm"]) for line in code)):
        function = function_at(int(address, 16)).function
        if function.symtab.filename.startswith("kern/sync/"):
            return function.name
    return ""


def way_back() -> list[Place]:
    """To the code that made the system call."""
    return [place_of_return(frame) for frame in outwards(gdb.newest_frame())
            if not is_plumbing(frame)][:1]


def way_in() -> list[Place]:
    """To the primitive; or back, should the kernel refuse the call."""
    return [Place(gdb.selected_thread().num, entry_of(primitive_called())), *way_back()]


class Hook(gdb.Command):
    """Used by the hooks of `step` and `next`."""

    def __init__(self) -> None:
        super().__init__("syncore-hook", gdb.COMMAND_NONE)
        self.ways_on: dict[Marker, Callable[[], list[Place]]] = {}

    def invoke(self, argument: str, from_tty: bool) -> None:
        if argument == "after":
            self.after()
        elif gdb.selected_inferior().threads():
            self.disarm()
            self.leave_inner_frames()
            self.arm(entering=argument == "step")

    def leave_inner_frames(self) -> None:
        """GDB steps the innermost frame. If the program's is selected, that is the one meant."""
        frame = gdb.selected_frame()
        if not is_program(frame) or frame.pc() == gdb.newest_frame().pc():
            return
        line, place = frame.find_sal().line, place_of_return(frame)
        if not run_to([place]):
            raise gdb.GdbError("The thread did not get back to that line.")
        if gdb.newest_frame().find_sal().line != line:  # so the command has nothing left to do
            quietly("monitor stay")
            self.mark(place, list)

    def arm(self, entering: bool) -> None:
        frame = gdb.newest_frame()
        if is_plumbing(frame):
            return
        if entering and is_user(frame):
            entrance = Place(gdb.selected_thread().num, entry_of("system_call"),
                             condition=lambda: bool(primitive_called()))
            self.mark(entrance, way_in)
        caller = next((outer for outer in outwards(frame) if outer.pc() != frame.pc()), None)
        if caller and file_of(caller).startswith("libs/calls"):
            self.mark(place_of_return(caller), way_back)

    def mark(self, place: Place, way_on: Callable[[], list[Place]]) -> None:
        """A hookpost would not do: at a prompt, GDB runs it without waiting for the stop."""
        marker = Marker(place)
        marker.commands = "syncore-hook after"
        self.ways_on[marker] = way_on

    def ended_elsewhere(self, *_: object) -> None:
        if not any(marker.reached for marker in self.ways_on):
            self.disarm()

    def after(self) -> None:
        reached = [way_on for marker, way_on in self.ways_on.items() if marker.reached]
        self.disarm()
        places = reached[0]() if reached else []
        if reached and (not places or run_to(places)):
            show_arrival()

    def disarm(self) -> None:
        for marker in self.ways_on:
            marker.delete()
        self.ways_on = {}


def install() -> None:
    for pattern in SKIPPED:
        quietly(f"skip -gfile {pattern}")
    quietly("skip -function monitor_is_mine")  # the test for misuse that begins each call
    hook = Hook()
    gdb.events.stop.connect(hook.ended_elsewhere)
    gdb.events.exited.connect(hook.ended_elsewhere)
    gdb.events.before_prompt.connect(hook.ended_elsewhere)  # the command may have been refused
    for name in ("step", "next"):
        gdb.execute(f"define hook-{name}\nsyncore-hook {name}\nend")
