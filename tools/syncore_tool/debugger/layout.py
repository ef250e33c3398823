"""Where the kernel keeps what a debugger needs."""
from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from ..symbols import start_tool


class Layout(NamedTuple):
    """The words of `debugger_layout`, in kern/debug/observe/debugger.c."""
    pause_nanos: int
    current: int
    processes: int
    cpus: int
    cpu_size: int
    cpu_thread: int
    process_link: int
    process_job: int
    process_threads: int
    thread_pid: int
    thread_name: int
    thread_state: int
    thread_space: int
    thread_saved_stack: int
    thread_process_link: int
    space_module: int
    space_directory: int
    space_heap_end: int
    kernel_stacks: int
    kernel_stack_slot: int


def global_symbols(elf: Path) -> dict[str, int]:
    listing = start_tool("nm", "-g", str(elf)).communicate()[0].decode(errors="replace")
    return {name: int(address, 16)
            for address, name in re.findall(r"^(\w+) \w (.+)$", listing, re.M)}
