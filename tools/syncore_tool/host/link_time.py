"""Whether a toolchain can optimize at link time. One that cannot makes a slower kernel."""
from __future__ import annotations

import functools
import os
import subprocess

from .toolchain import Toolchain


@functools.lru_cache(maxsize=None)
def has_link_time_optimizer(toolchain: Toolchain) -> bool:
    """gcc prints a whole path only for a part of itself that is installed."""
    return all(os.path.isabs(subprocess.run([toolchain.compiler, question], capture_output=True,
                                            text=True, errors="replace").stdout)
               for question in ("-print-prog-name=lto1", "-print-file-name=liblto_plugin.so"))
