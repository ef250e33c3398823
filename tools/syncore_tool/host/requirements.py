"""The programs that syncore needs on the host: finding them, and installing those missing."""
from __future__ import annotations

import functools
import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
from typing import Callable, NamedTuple, Sequence

from ..errors import ToolError
from . import toolchain

QEMU = os.environ.get("QEMU") or "qemu-system-i386"
OLDEST_QEMU = 6
OLDEST_GDB = 10
ON_X86 = platform.machine().lower() in ("x86_64", "amd64", "i386", "i686")
INSTALLERS = {"apt-get": "sudo apt-get install", "dnf": "sudo dnf install",
              "pacman": "sudo pacman -S", "brew": "brew install"}


class Requirement(NamedTuple):
    what: str
    purpose: str  # one of PURPOSES
    find: Callable[[], str | None]  # describes what it found
    packages: dict[str, str]  # by installer; "" for the others


def output_of(*command: str) -> str:
    """What the command prints, or "" if it is missing or fails."""
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=60,
                              stdin=subprocess.DEVNULL, env=toolchain.tool_environment())
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return done.stdout if done.returncode == 0 else ""


def version_of(command: Sequence[str], oldest: int = 0) -> str | None:
    said = re.sub(r"\(.*?\)", "", output_of(*command, "--version"))
    found = re.search(r"(\d+)\.[\d.]*\d", said)
    return f"{' '.join(command)} {found[0]}" if found and int(found[1]) >= oldest else None


def describe_compiler() -> str | None:
    found = toolchain.search()
    return version_of([found.tool("gcc")]) if found else None


@functools.lru_cache(maxsize=None)
def find_toolchain() -> toolchain.Toolchain:
    found = toolchain.search()
    if not found:
        raise lacking([COMPILER])
    return found


def require_qemu() -> None:
    """Says how to get QEMU, if it is missing or too old. It takes time: ask after a failure."""
    if not EMULATOR.find():
        raise lacking([EMULATOR])


def search_gdb() -> str | None:
    names = ["gdb", "gdb-multiarch", "i386-elf-gdb", "x86_64-elf-gdb"]
    probe = ["-nx", "-batch", "-ex", "python gdb.execute('set architecture i386'); print('able')"]
    return next((name for name in ([os.environ["GDB"]] if os.environ.get("GDB") else names)
                 if version_of([name], OLDEST_GDB) and "able" in output_of(name, *probe).split()),
                None)


def describe_gdb() -> str | None:
    found = search_gdb()
    return version_of([found]) if found else None


def find_gdb() -> str:
    """The command for a GDB that knows x86 and has Python."""
    found = search_gdb()
    if not found:
        raise lacking([GDB])
    return found


def python_tool(module: str) -> list[str] | None:
    """A distribution's modules belong to its own Python, which need not be the one running us."""
    probe = f"import importlib.util as u; print(u.find_spec('{module}') or '', end='')"
    return next(([python, "-m", module] for python in ("/usr/bin/python3", sys.executable)
                 if output_of(python, "-c", probe)), None)


def python_requirement(module: str, package: str) -> Requirement:
    return Requirement(module, "test", lambda: " ".join(python_tool(module) or []) or None,
                       {"apt-get": package, "dnf": f"python3-{module}", "": module})


def program_requirement(name: str, **packages: str) -> Requirement:
    return Requirement(name, "test", lambda: shutil.which(name),
                       {"apt-get": name, "": name, **packages})


def describe_host_compiler() -> str | None:
    has_library = output_of("gcc", "-E", "-include", "pthread.h", "-xc", os.devnull)
    return version_of(["gcc"]) if has_library else None


def describe_sanitizers() -> str | None:
    libraries = [output_of("gcc", f"-print-file-name=lib{name}.so").strip()
                 for name in ("tsan", "asan", "ubsan")]
    are_there = all(os.path.isabs(each) and os.path.exists(each) for each in libraries)
    return os.path.dirname(libraries[0]) if are_there else None


COMPILER = Requirement(
    f"gcc {toolchain.OLDEST_GCC} or later and binutils, for 32-bit x86", "run", describe_compiler,
    {"apt-get": "gcc binutils" if ON_X86 else "gcc-i686-linux-gnu", "brew": "i686-elf-gcc",
     "": "gcc binutils" if ON_X86 else "gcc-x86_64-linux-gnu"})
EMULATOR = Requirement(
    f"QEMU {OLDEST_QEMU} or later ({QEMU})", "run", lambda: version_of([QEMU], OLDEST_QEMU),
    {"brew": "qemu", "": "qemu-system-x86"})
GDB = Requirement(
    f"GDB {OLDEST_GDB} or later, with Python and x86 support", "debug", describe_gdb,
    {"apt-get": "gdb" if ON_X86 else "gdb-multiarch", "brew": "i386-elf-gdb", "": "gdb"})

PURPOSES = ("run", "debug", "test")  # each needs all that those before it need
REQUIREMENTS = [
    COMPILER, EMULATOR, GDB,
    Requirement("the host's gcc and C library", "test", describe_host_compiler,
                {"apt-get": "gcc libc6-dev", "": "gcc"}),
    Requirement("the host gcc's sanitizers", "test", describe_sanitizers,
                {"dnf": "libtsan libasan libubsan", "": "gcc"}),
    program_requirement("valgrind"),
    program_requirement("make"),
    program_requirement("git"),
    program_requirement("clang-format", dnf="clang-tools-extra", pacman="clang"),
    program_requirement("clang-tidy", dnf="clang-tools-extra", pacman="clang", brew="llvm"),
    program_requirement("shellcheck"),
    program_requirement("chromium"),
    python_requirement("flake8", "flake8"),
    python_requirement("mypy", "mypy"),
    python_requirement("pytest", "python3-pytest"),
]


def needed_for(purpose: str) -> list[Requirement]:
    return [each for each in REQUIREMENTS
            if PURPOSES.index(each.purpose) <= PURPOSES.index(purpose)]


def packages_of(missing: Sequence[Requirement], installer: str) -> list[str]:
    return list(dict.fromkeys(name for each in missing
                              for name in each.packages.get(installer, each.packages[""]).split()))


def lacking(missing: Sequence[Requirement]) -> ToolError:
    """One message, with the fix."""
    installer = next(filter(shutil.which, INSTALLERS), "apt-get")
    return ToolError(f"missing or too old: {'; '.join(each.what for each in missing)}\n"
                     f"to install:  {INSTALLERS[installer]} "
                     + " ".join(packages_of(missing, installer)))


def may_install(command: Sequence[str]) -> bool:
    if not shutil.which("sudo") or not os.isatty(0):
        return False
    print(f"syncore needs some packages. Run `sudo {shlex.join(command)}`? [y/N] ",
          end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def install(missing: Sequence[Requirement]) -> None:
    """Debian's packages: directly as root, and otherwise after asking."""
    command = ["apt-get", "install", "-y", "--no-install-recommends",
               *packages_of(missing, "apt-get")]
    as_root = os.geteuid() == 0
    if shutil.which("apt-get") and (as_root or may_install(command)):
        print(f"syncore: {shlex.join(command)}", file=sys.stderr)
        for step in (["apt-get", "update"], command):
            subprocess.run(step if as_root else ["sudo", *step], stdin=subprocess.DEVNULL, stdout=2,
                           env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"})


def ensure(requirements: Sequence[Requirement]) -> None:
    """Installs what is missing, or says how to."""
    missing = [each for each in requirements if not each.find()]
    if missing:
        install(missing)
        missing = [each for each in missing if not each.find()]
    if missing:
        raise lacking(missing)
