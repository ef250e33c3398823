"""Makes `step` go from a program straight into the kernel's primitive, and `step` and `next` come
straight back, without a tour of the system call in between.

Before either command, a silent breakpoint is put where the plumbing begins. If the command ends
there, the thread is run on to the other side."""
from __future__ import annotations

import re

import gdb

from .frames import file_of, is_plumbing, is_program, is_user, outwards
from .kernel import kernel_symbol, quietly
from .running import Marker, Place, place_of_return, run_to, show_arrival

SKIPPED = ("user/libs/*", "user/libs/*/*", "libs/*.[ch]", "kern/debug/*", "kern/debug/*/*",
           "kern/explore/*", "kern/trap/cpu.h", "kern/driver/*")


def function_at(pc: int) -> gdb.Block:
    """The outermost: not one that is inlined there."""
    block = gdb.block_for_pc(pc)
    while not block.superblock.is_static:
        block = block.superblock
    return block


def primitive_called() -> int | None:
    """At the start of system_call: the function of kern/sync/ that it is going to call."""
    frame = gdb.newest_frame()
    adapter = int(gdb.parse_and_eval("'syscall.c'::calls[number].function"))
    for instruction in frame.architecture().disassemble(adapter, function_at(adapter).end - 1):
        found = re.match(r"call +(0x\w+)", str(instruction["asm"]))
        table = gdb.find_pc_line(int(found[1], 16)).symtab if found else None
        if found and table and table.filename.startswith("kern/sync/"):
            return int(found[1], 16)
    return None


def after_prologue(function: int) -> int:
    symbol = function_at(function).function
    return gdb.decode_line(f"{symbol.symtab.filename}:{symbol.name}")[1][0].pc


class Entrance(Marker):
    """Stops a thread that is making a system call for a primitive."""

    def __init__(self) -> None:
        symbol = kernel_symbol("system_call")
        assert symbol
        super().__init__(Place(gdb.selected_thread().num,
                               after_prologue(int(symbol.value().address or 0))))

    def stop(self) -> bool:
        self.reached = super().stop() and primitive_called() is not None
        return self.reached


class Stepper:
    def __init__(self) -> None:
        self.markers: list[Marker] = []

    def before(self, entering: bool) -> None:
        self.disarm()
        if not gdb.selected_inferior().threads():
            return
        self.leave_inner_frames()
        frame = gdb.newest_frame()
        if entering and is_user(frame) and not is_plumbing(frame):
            self.markers.append(Entrance())
        caller = next((outer for outer in outwards(frame.older())
                       if (outer.newer() or frame).type() != gdb.INLINE_FRAME), None)
        if caller and file_of(caller).startswith("libs/calls") and not is_plumbing(frame):
            self.markers.append(Marker(place_of_return(caller)))

    def leave_inner_frames(self) -> None:
        """GDB steps the innermost frame. If the program's is selected, that is the one meant."""
        frame = gdb.selected_frame()
        if is_program(frame) and frame.pc() != gdb.newest_frame().pc():
            if not run_to([place_of_return(frame)]):
                raise gdb.GdbError("The thread did not get back to that line.")

    def after(self) -> None:
        reached = next((marker for marker in self.markers if marker.reached), None)
        self.disarm()
        if isinstance(reached, Entrance):
            goal = reached.place._replace(pc=after_prologue(primitive_called() or 0))
            back = [place_of_return(frame) for frame in outwards(gdb.newest_frame())
                    if is_user(frame) and not is_plumbing(frame)][:1]  # if the call is refused
            arrived = run_to([goal, *back])
        elif reached:
            arrived = run_to([place_of_return(frame) for frame in outwards(gdb.newest_frame())
                              if not is_plumbing(frame)][:1])
        if reached and arrived:
            show_arrival()

    def disarm(self) -> None:
        for marker in self.markers:
            marker.delete()
        self.markers = []


STEPPER = Stepper()


class Hook(gdb.Command):
    """Used by the hooks of `step` and `next`."""

    def invoke(self, argument: str, from_tty: bool) -> None:
        if argument == "after":
            STEPPER.after()
        else:
            STEPPER.before(entering=argument == "step")


def install() -> None:
    for pattern in SKIPPED:
        quietly(f"skip -gfile {pattern}")
    gdb.events.before_prompt.connect(STEPPER.disarm)  # a command that fails skips its hookpost
    Hook("syncore-hook", gdb.COMMAND_NONE)
    for name in ("step", "next"):
        gdb.execute(f"define hook-{name}\nsyncore-hook {name}\nend")
        gdb.execute(f"define hookpost-{name}\nsyncore-hook after\nend")
