"""One QEMU process, which never outlives this program."""
from __future__ import annotations

import contextlib
import os
import selectors
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple, Sequence

from ..build.builder import Image
from ..host.requirements import QEMU, require_qemu
from .monitor import Monitor

MAX_CPUS = 8
MEMORY_MEGABYTES = 1024  # the kernel uses 128, and the explorer what it needs of the rest

# Waits for the end of a pipe that only we hold, so it acts even if we die of SIGKILL.
WATCHDOG = 'read -r _; kill -9 "$1"; rm -rf "$2"'


class Hardware(NamedTuple):
    cpus: int = 1
    shift: int | None = 3  # an instruction takes 2**shift ns; None: real time, parallel CPUs
    words: Sequence[str] = ()  # for the kernel's command line, after `host`
    qemu_arguments: Sequence[str] = ()


def machine_arguments(hardware: Hardware) -> list[str]:
    """The command for our PC, less its serial port and what it boots."""
    clock = (["-accel", "tcg,thread=multi"] if hardware.shift is None else
             ["-accel", "tcg,thread=single", "-icount", f"shift={hardware.shift},sleep=off",
              "-rtc", "clock=vm"])
    return [QEMU, "-nodefaults", "-no-user-config", "-machine", "pc", "-m", str(MEMORY_MEGABYTES),
            *clock, "-smp", str(hardware.cpus), "-display", "none", "-nic", "none", "-no-reboot",
            "-device", "isa-debug-exit,iobase=0xf4,iosize=4", *hardware.qemu_arguments]


def stage(image: Image, folder: Path) -> Image:
    """Gives a run its own files, which a later build cannot change."""
    (folder / "programs").mkdir()
    staged = image._replace(kernel=folder / "kernel.elf",
                            modules={name: folder / "programs" / name for name in image.modules})
    for source, target in zip((image.kernel, *image.modules.values()),
                              (staged.kernel, *staged.modules.values())):
        shutil.copyfile(source, target)
    return staged


def boot_arguments(image: Image, plan: bytes | None, words: Sequence[str], folder: Path
                   ) -> list[str]:
    """Names are relative to `folder`, as QEMU splits them at commas and spaces."""
    modules = [f"programs/{name} {name}" for name in image.modules]
    if image.files:
        (folder / "files").write_bytes(image.files)
        modules.append("files .files")
    if plan is not None:
        (folder / "plan").write_bytes(plan)
        modules.append("plan plan")
    return ["-kernel", "kernel.elf", "-append", " ".join(["host", *words]),
            *(["-initrd", ",".join(modules)] if modules else [])]


def leave_nothing_behind(pid: int, folder: Path, cleanup: contextlib.ExitStack) -> None:
    """If we die before `cleanup` is closed, the process is killed and the folder removed."""
    watchdog = cleanup.enter_context(subprocess.Popen(
        ["/bin/sh", "-c", WATCHDOG, "watchdog", str(pid), str(folder)], stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True))
    cleanup.callback(watchdog.kill)


class Machine:
    """A running QEMU, for a `with`. It works in the private folder `folder`, so a socket named in
    `qemu_arguments` by a relative path appears there. `image` is the copy that it runs.

    With `disk` it boots that disk image; `image` then only supplies symbols."""

    def __init__(self, image: Image, plan: bytes | None, hardware: Hardware = Hardware(),
                 disk: Path | None = None) -> None:
        self.complaints = b""  # QEMU's standard error
        self.unsent = b""
        with contextlib.ExitStack() as cleanup:
            self.folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(None, "syncore-")))
            self.image = stage(image, self.folder)
            if disk:
                shutil.copyfile(disk, self.folder / "disk.img")
            boot = (["-drive", "file=disk.img,format=raw"] if disk else
                    boot_arguments(self.image, plan, hardware.words, self.folder))
            self.start(machine_arguments(hardware) + boot, cleanup)
            self.cleanup = cleanup.pop_all()

    def start(self, command: list[str], cleanup: contextlib.ExitStack) -> None:
        self.serial, self.serial_writer = os.pipe()
        cleanup.callback(os.close, self.serial)
        cleanup.callback(os.close, self.serial_writer)
        self.monitor = cleanup.enter_context(contextlib.closing(Monitor()))
        command += self.monitor.qemu_arguments()
        try:
            self.process = cleanup.enter_context(subprocess.Popen(
                [*command, "-chardev", "stdio,id=serial,signal=off", "-serial", "chardev:serial"],
                cwd=self.folder, stdin=subprocess.PIPE, stdout=self.serial_writer,
                stderr=subprocess.PIPE, pass_fds=[self.monitor.theirs.fileno()], bufsize=0,
                start_new_session=True))
        except FileNotFoundError:
            require_qemu()
            raise
        cleanup.callback(self.kill)
        leave_nothing_behind(self.process.pid, self.folder, cleanup)
        assert self.process.stdin and self.process.stderr
        self.input, self.errors = self.process.stdin.fileno(), self.process.stderr.fileno()
        os.set_blocking(self.input, False)

    def __enter__(self) -> Machine:
        return self

    def __exit__(self, *_: object) -> None:
        self.cleanup.close()

    def kill(self) -> None:
        """Any thread may call this. A stuck QEMU can ignore gentler signals."""
        self.process.kill()

    def send(self, data: bytes) -> None:
        """Queues input for the serial port; `read` passes it on as the guest takes it."""
        self.unsent += data

    def read(self, timeout: float, also: int | None = None) -> bytes | None:
        """Returns output; or b"" after `timeout` seconds, or sooner if the descriptor `also` is
        readable; or None once QEMU has ended."""
        with selectors.SelectSelector() as selector:
            for descriptor in {self.serial, self.errors, self.serial if also is None else also}:
                selector.register(descriptor, selectors.EVENT_READ)
            if self.unsent:
                selector.register(self.input, selectors.EVENT_WRITE)
            ready = {key.fd for key, _ in selector.select(timeout)}
        if self.input in ready:
            with contextlib.suppress(BrokenPipeError, BlockingIOError):
                self.unsent = self.unsent[os.write(self.input, self.unsent):]
        if self.serial in ready:
            # QEMU made its end non-blocking. Were it left so, a full pipe would keep the guest
            # waiting while its clock ran, and a run would depend on how fast we read.
            os.set_blocking(self.serial_writer, True)
            return os.read(self.serial, 1 << 16)
        if self.errors in ready:
            said = os.read(self.errors, 1 << 16)
            self.complaints += said
            if not said:
                self.process.wait()
                return None
        return b""
