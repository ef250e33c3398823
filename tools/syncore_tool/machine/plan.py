"""The list of jobs that the kernel is given at boot (labcodes-docs/host-protocol.md)."""
from __future__ import annotations

import os
from typing import Mapping, NamedTuple, Sequence

from ..build.builder import Image


class Job(NamedTuple):
    program: str
    arguments: Sequence[str] = ()
    kernel: bool = False  # run the kernel program of this name, not the user program
    keys: Mapping[str, object] = {}  # limit_ms, seed, leaks, explore, ...; None leaves one out
    wall_seconds: float | None = 60  # the host's own limit, in case the kernel's never comes
    output_bytes: int = 32 << 20  # fail the job if it prints more
    busy_ms: int | None = None  # or if it executes instructions for longer, and prints nothing


def encode_plan(jobs: Sequence[Job], image: Image) -> bytes:
    words = []
    for job in jobs:
        words += [f"arg={word}" for word in (job.program, *job.arguments)]
        if job.kernel:
            words.append(f"kernel={image.kernel_programs.index(job.program)}")
        words += [f"{key}={value}" for key, value in job.keys.items() if value is not None]
        words.append("")
    return b"".join(os.fsencode(word) + b"\0" for word in words)
