"""Where the kernel keeps what a debugger needs."""
from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from ..build.builder import Image
from ..machine.plan import Job
from ..machine.symbols import USER_BASE, start_tool


class Layout(NamedTuple):
    """The words of `debugger_layout`, in kern/debug/observe/debugger.c."""
    pause_nanos: int
    countdown_nanos: int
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


def listed_symbols(elf: Path, *options: str) -> list[tuple[str, int]]:
    listing = start_tool("nm", *options, str(elf)).communicate()[0].decode(errors="replace")
    return [(name, int(address, 16))
            for address, name in re.findall(r"^(\w+) \w (.+)$", listing, re.M)]


def program_functions(image: Image, job: Job) -> list[int]:
    """The addresses of the program's own functions. The linker scripts keep them together."""
    symbols = listed_symbols(image.kernel if job.kernel else image.modules[job.program])
    named = dict(symbols)
    text = (range(named["program_text_start"], named["program_text_end"]) if job.kernel
            else range(USER_BASE, named["_start"]))
    return [address for name, address in symbols
            if address in text and not name.startswith("_sub_I_")]  # those are the sanitizer's
