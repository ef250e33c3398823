"""The kernel's threads in a stopped machine: which there are, their registers and their memory."""
from __future__ import annotations

import struct
from typing import Iterator, NamedTuple

from ..machine.symbols import USER_BASE
from .guest import REGISTERS, Guest, Unreadable, register
from .layout import Layout

IDLE_IDS = 1_000_000  # the idle thread of CPU n has no id of its own, and gets this plus n
STATES = ("ready", "running", "blocked", "ended")  # enum thread_state
SWITCH_FRAME = ("interrupts_off", "edi", "esi", "ebx", "ebp", "eip")
NAME_SIZE = 24
PAGE_SIZE = 4096
PAGE_PRESENT = 1


class Thread(NamedTuple):
    id: int
    address: int  # of its struct thread; 0 early in the boot


class Threads:
    def __init__(self, guest: Guest, layout: Layout) -> None:
        self.guest = guest
        self.layout = layout

    def items(self, head: int, link_offset: int) -> Iterator[int]:
        """Ends even if the list is in the middle of a change, or corrupt."""
        seen = {head, 0}
        link = self.guest.word(head)
        while link not in seen:
            seen.add(link)
            yield link - link_offset
            link = self.guest.word(link)

    def of_program(self) -> list[Thread]:
        """Those that have not ended."""
        layout, word = self.layout, self.guest.word
        found = []
        try:
            for process in self.items(layout.processes, layout.process_link):
                if word(process + layout.process_job):
                    found += [Thread(word(address + layout.thread_pid), address) for address in
                              self.items(process + layout.process_threads,
                                         layout.thread_process_link)]
        except Unreadable:
            pass  # a program in the kernel has overwritten them
        return [thread for thread in found if self.state(thread) != "ended"]

    def on_cpu(self, cpu: int) -> Thread:
        """During a switch, cpu->thread changes before the stack does. The stack is what counts."""
        layout = self.layout
        address = self.guest.word(layout.cpus + cpu * layout.cpu_size + layout.cpu_thread)
        stack = register(self.guest.registers(cpu), "esp")
        if stack < USER_BASE and self.slot(stack) != self.slot(address):
            address = next((thread.address for thread in self.of_program()
                            if self.slot(thread.address) == self.slot(stack)), address)
        is_idle = address < layout.kernel_stacks
        return Thread(IDLE_IDS + cpu if is_idle else self.guest.word(address + layout.thread_pid),
                      address)

    def slot(self, address: int) -> int:
        return (address - self.layout.kernel_stacks) // self.layout.kernel_stack_slot

    def cpu_of(self, thread: Thread) -> int | None:
        return next((cpu for cpu in range(self.guest.cpu_count)
                     if self.on_cpu(cpu).id == thread.id), None)

    def name(self, thread: Thread) -> str:
        if not thread.address:
            return "boot"
        name = self.guest.read(thread.address + self.layout.thread_name, NAME_SIZE)
        return name.partition(b"\0")[0].decode(errors="replace")

    def state(self, thread: Thread) -> str:
        number = self.guest.word(thread.address + self.layout.thread_state) if thread.address else 1
        return STATES[number] if number < len(STATES) else "corrupt"

    def registers(self, thread: Thread) -> bytes:
        """A thread that is off the CPUs is shown as just after its call of context_switch."""
        cpu = self.cpu_of(thread)
        if cpu is not None:
            return self.guest.registers(cpu)
        stack = self.guest.word(thread.address + self.layout.thread_saved_stack)
        saved = {name: self.guest.word(stack + 4 * i) for i, name in enumerate(SWITCH_FRAME)}
        saved["esp"] = stack + 4 * len(SWITCH_FRAME)
        words = struct.pack(f"<{len(REGISTERS)}I", *(saved.get(name, 0) for name in REGISTERS))
        return words.ljust(len(self.guest.registers(0)), b"\0")

    def pc(self, thread: Thread) -> int:
        return register(self.registers(thread), "eip")

    def space(self, thread: Thread) -> int:
        return thread.address and self.guest.word(thread.address + self.layout.thread_space)

    def module(self, thread: Thread) -> int:
        """Which user program the thread is running, or 0."""
        space = self.space(thread)
        return space and self.guest.word(space + self.layout.space_module)

    def translate(self, thread: Thread, address: int) -> int:
        """The kernel's address for a byte of the thread's own address space."""
        if address < USER_BASE:
            return address
        space = self.space(thread)
        if not space:
            raise Unreadable
        table = self.guest.word(space + self.layout.space_directory)
        for index in (address >> 22, address >> 12):
            entry = self.guest.word(table + 4 * (index % 1024))
            if not entry & PAGE_PRESENT or entry >= USER_BASE:  # the latter would be a device
                raise Unreadable
            table = entry - entry % PAGE_SIZE
        return table + address % PAGE_SIZE

    def read(self, thread: Thread, address: int, size: int) -> bytes:
        """Stops at the end of a page; GDB asks for the rest."""
        size = min(size, PAGE_SIZE - address % PAGE_SIZE)
        if address == self.layout.current:
            return struct.pack("<I", thread.address)[:size]
        try:
            return self.guest.read(self.translate(thread, address), size)
        except Unreadable:
            space = self.space(thread)
            if space and USER_BASE <= address < self.guest.word(space + self.layout.space_heap_end):
                return bytes(size)  # the page will be made, and zeroed, when it is first used
            raise

    def write(self, thread: Thread, address: int, data: bytes) -> None:
        while data:
            size = PAGE_SIZE - address % PAGE_SIZE
            self.guest.write(self.translate(thread, address), data[:size])
            address, data = address + size, data[size:]
