"""The boot loader: a sound disk boots in a bare QEMU, and a damaged one says what is wrong."""
import struct
import subprocess

import pytest

from conftest import run_syncore
from syncore_tool.build.image import DIRECTORY_START, ENTRY, HEADER
from syncore_tool.machine.qemu import Hardware, machine_arguments

POWERED_OFF, BOOT_FAILED = 1, 67
KERNEL_ENTRY = DIRECTORY_START + HEADER.size


@pytest.fixture(scope="module")
def sound_disk(tmp_path_factory):
    path = tmp_path_factory.mktemp("boot") / "disk.img"
    done = run_syncore("image", path)
    assert done.returncode == 0, done.stderr
    return path.read_bytes()


def boot(folder, disk, keys=b""):
    (folder / "disk.img").write_bytes(disk)
    command = [*machine_arguments(Hardware(shift=None)), "-serial", "stdio",
               "-drive", "file=disk.img,format=raw"]
    with subprocess.Popen(["timeout", "-s", "KILL", "60", *command], cwd=folder,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as qemu:
        first = qemu.stdout.readline()  # keys that came sooner could be lost
        if keys:
            qemu.stdin.write(keys)
            qemu.stdin.flush()
        return (first + qemu.stdout.read()).decode(errors="replace"), qemu.wait()


def test_the_image_boots_without_the_host_tool(tmp_path, sound_disk):
    output, status = boot(tmp_path, sound_disk, b" disciplines\nexit\n")
    assert status == POWERED_OFF
    assert "= B S A E" in output
    assert "\x1e" not in output


def word_at(disk, offset):
    return struct.unpack_from("<I", disk, offset)[0]


def kernel(disk):
    return word_at(disk, KERNEL_ENTRY)


def first_segment(disk):
    return kernel(disk) + word_at(disk, kernel(disk) + 28)


@pytest.mark.parametrize("place, value, message", [
    (lambda disk: DIRECTORY_START, 0, "the directory: missing"),
    (lambda disk: DIRECTORY_START + 8, 2, "the directory: of a version"),
    (lambda disk: DIRECTORY_START + 12, 253, "the directory: lists no kernel, or too many"),
    (lambda disk: KERNEL_ENTRY + 4, 5000, "kernel: the file is cut short"),
    (kernel, 0, "kernel: not an ELF program"),
    (lambda disk: kernel(disk) + 24, 0x7c00, "kernel: its entry point is outside it"),
    (lambda disk: first_segment(disk) + 12, 0x8000, "kernel: its segments must lie in order"),
    (lambda disk: first_segment(disk) + 20, 16, "kernel: a segment is longer in the file"),
    (lambda disk: KERNEL_ENTRY + ENTRY.size + 4, 0xfffff000, "does not fit in this machine"),
    (lambda disk: KERNEL_ENTRY, 1 << 30, "kernel: cannot be read"),
])
def test_a_damaged_disk_is_explained(tmp_path, sound_disk, place, value, message):
    disk = bytearray(sound_disk)
    struct.pack_into("<I", disk, place(disk), value)
    output, status = boot(tmp_path, disk)
    assert status == BOOT_FAILED
    assert output.startswith("boot: ") and message in output


def test_a_disk_with_only_the_boot_sector_is_explained(tmp_path, sound_disk):
    assert boot(tmp_path, sound_disk[:512]) == ("boot: cannot read the loader from the disk\r\n",
                                                BOOT_FAILED)
