"""Sets up a debugging session: a private folder, the machine, and GDB or a wait for one."""
from __future__ import annotations

import contextlib
import os
import select
import shlex
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path
from typing import Iterator, Sequence

from ..errors import FAILED, PASSED, ToolError
from ..host.requirements import find_gdb, find_toolchain, search_gdb
from ..machine.plan import Job
from ..machine.qemu import leave_nothing_behind, stage
from ..machine.session import Session
from ..paths import ROOT, build_folder, short
from .control import Control
from .guest import Ended
from .packets import Connection
from .server import Server
from .symbol_files import hide_stubs

POLL_SECONDS = 0.1
SCRIPT = "attach.gdb"


class Debugging:
    """Debugs any job of any session whose flavour is `debug` or `explore`:

        with Debugging(Session(image, hardware, Console()), job) as debugging:
            return debugging.run_gdb(["-batch", "-ex", "continue"])

    `text` is the program's input. `from_boot` stops at kernel_main, and not at the program."""

    def __init__(self, session: Session, job: Job, text: bytes = b"", from_boot: bool = False
                 ) -> None:
        with contextlib.ExitStack() as cleanup:
            self.folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(None, "syncore-")))
            session.image = stage(session.image, self.folder)
            self.write_script(session, job)
            self.listener = cleanup.enter_context(socket.socket(socket.AF_UNIX))
            self.listener.bind(str(self.folder / "socket"))
            self.listener.listen()
            self.control = cleanup.enter_context(
                contextlib.closing(Control(session, job, text, from_boot)))
            try:
                self.first_stop = self.control.start()
            except Ended:
                raise ToolError("the machine stopped before the program could start") from None
            self.cleanup = cleanup.pop_all()

    def __enter__(self) -> Debugging:
        return self

    def __exit__(self, *_: object) -> None:
        self.cleanup.close()

    def write_script(self, session: Session, job: Job) -> None:
        addr2line = []
        if not job.kernel:
            elf = session.image.modules[job.program]
            hide_stubs(elf, self.folder / "program.elf")
            addr2line = [find_toolchain().tool("addr2line"), "-e", str(elf)]
        arguments = (str(self.folder), job.program, addr2line)
        (self.folder / SCRIPT).write_text(
            f"python import sys; sys.path.insert(0, {ascii(str(ROOT / 'tools' / 'gdb'))})\n"
            f"python import syncore_gdb; syncore_gdb.attach{ascii(arguments)}\n")

    def serve(self) -> None:
        with self.listener.accept()[0] as peer:
            Server(self.control, Connection(peer, acknowledging=True), self.first_stop).serve()
        if not self.control.guest.is_detached:
            self.control.close()

    def await_detached(self) -> None:
        """A program that GDB has let go of runs to its end, or until Ctrl-C."""
        self.control.gdb = None
        while self.control.guest.is_detached:
            self.control.run_detached()

    def run_gdb(self, arguments: Sequence[str]) -> int:
        """Gives GDB this terminal, and returns its exit status."""
        command = [find_gdb(), "-q", "-x", str(self.folder / SCRIPT), *arguments]
        with interrupts_left_to_gdb(), subprocess.Popen(command) as gdb:
            try:
                leave_nothing_behind(gdb.pid, self.folder, self.cleanup)
                while gdb.poll() is None:
                    if select.select([self.listener], [], [], POLL_SECONDS)[0]:
                        self.serve()
                        gdb.wait()
            finally:
                gdb.kill()
        self.await_detached()
        return gdb.returncode if gdb.returncode >= 0 else FAILED

    def wait_for_gdb(self) -> int:
        """Serves one outside debugger. For editors, .build/gdb leads to the latest such wait,
        and .build/gdb/gdb to a GDB that knows the x86."""
        gdb = search_gdb() or "gdb"
        (self.folder / "gdb").symlink_to(os.path.abspath(shutil.which(gdb) or gdb))
        link = build_folder() / "gdb"
        temporary = link.with_name(self.folder.name)
        temporary.symlink_to(self.folder)
        temporary.replace(link)
        try:
            print("Waiting for a debugger (Ctrl-C gives up). Press F5 in VS Code, or run\n"
                  f"  {shlex.join([gdb, '-x', str(self.folder / SCRIPT)])}\n"
                  f"The latest run to wait is also at {short(link / SCRIPT)}.", flush=True)
            self.serve()
            self.await_detached()
        finally:
            with contextlib.suppress(FileNotFoundError):
                if os.readlink(link) == str(self.folder):
                    link.unlink()
        return PASSED


@contextlib.contextmanager
def interrupts_left_to_gdb() -> Iterator[None]:
    """Ctrl-C reaches GDB too, which passes it on to us as a request to stop the machine."""
    before = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
