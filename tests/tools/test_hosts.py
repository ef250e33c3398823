"""Other people's machines: their compilers, paths and locales, and the tools that they lack."""
import os
import pty
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT, SYNCORE, copy_tree

from syncore_tool.host import requirements, toolchain
from syncore_tool.errors import ToolError

HARDENED = ("-fPIE -fstack-protector-all -fcf-protection=full -fstack-clash-protection -std=gnu2x "
            "-D_FORTIFY_SOURCE=2 -fasynchronous-unwind-tables -gdwarf-5 -Wa,-mx86-used-note=yes "
            "-U__INT32_TYPE__ -D__INT32_TYPE__=long -U__linux__")  # these as i686-elf-gcc has them


def script(path, body):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


def git(*words, cwd):
    subprocess.run(["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", *words],
                   cwd=cwd, check=True, capture_output=True)


def test_an_awkward_machine(tmp_path):
    """All at once, as a build takes time: a clone with autocrlf at an odd path, a German locale,
    no display, and the host's own gcc and ld with other defaults."""
    origin, clone = tmp_path / "origin", tmp_path / "操作系统 lab,7 $x #1" / "my syncore"
    copy_tree(origin)
    for words in (["init"], ["add", "."], ["commit", "-m", "all"],
                  ["clone", "-c", "core.autocrlf=true", ".", str(clone)]):
        git(*words, cwd=origin)
    base = (toolchain.probe("") or toolchain.find_toolchain()).tool
    defaults = {"gcc": HARDENED, "ld": "--build-id -z separate-code -z relro"}
    for name in toolchain.PROGRAMS:
        script(tmp_path / f"bin/hard-{name}", f'exec {base(name)} {defaults.get(name, "")} "$@"')
    env = {"PATH": f"{tmp_path}/bin:{os.environ['PATH']}", "TOOLPREFIX": "hard-", "LANGUAGE": "de",
           "LC_ALL": "de_DE.ISO-8859-1", "SYNCORE_STRICT": "1", "TMPDIR": str(clone.parent)}
    (clone / "错.c").write_text("#include <assert.h>\nint main() { assert(0); }\n")

    (clone / "bare.c").write_text("""
        #include <stdint.h>
        int32_t set;
        extern int set;
        static void construct(void) { set = __linux__; }
        void (*constructor)(void) __attribute__((section(".ctors"))) = construct;
        int main() { return !set; }""")

    def run(*command):
        return subprocess.run(command, cwd=clone, env=env, stdin=subprocess.DEVNULL, timeout=300,
                              capture_output=True, encoding="utf-8")

    done = run("make", "run-philosophers", "CPUS=2")
    assert done.returncode == 0, done.stderr
    assert "main (错.c:2)" in run("tools/syncore", "run", "错.c").stderr
    assert run("tools/syncore", "run", "bare.c").returncode == 0


@pytest.mark.long
@pytest.mark.parametrize("level", ["0", "s"])  # -O2 and -Og are the plain and debug flavours
def test_other_optimization_levels(syncore, level):
    done = syncore("run", "philosophers", "--cpus", "2", "--opt", level,
                   env={**os.environ, "SYNCORE_STRICT": "1"})
    assert done.returncode == 0, done.stderr


@pytest.fixture
def bare(tmp_path, monkeypatch):
    """A PATH with a pretend apt-get and sudo, which only write down how they were called."""
    folder = tmp_path / "bin"
    for name in ("apt-get", "sudo"):
        script(folder / name, f'echo "{name} $*" >> "{tmp_path}/calls"')
    (tmp_path / "calls").touch()
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.delenv("TOOLPREFIX", raising=False)
    return folder


def run_bare(*words, **env):
    return subprocess.run([sys.executable, SYNCORE, *words], env={**os.environ, **env}, timeout=120,
                          stdin=subprocess.DEVNULL, capture_output=True, text=True)


def test_a_compiler_for_another_cpu_gets_one_message(bare):
    for name in toolchain.PROGRAMS:
        script(bare / name, "echo \"gcc: error: unrecognized option '-m32'\" >&2; exit 1")
    done = run_bare("run", "philosophers")
    assert done.returncode == 2 and len(done.stderr.splitlines()) == 2
    assert "32-bit x86" in done.stderr and "apt-get install gcc" in done.stderr


@pytest.mark.parametrize("qemu", ["absent", "old"])
def test_a_missing_or_old_qemu_gets_one_message(tmp_path, qemu):
    script(tmp_path / "old", '[ "$1" = --version ] && echo "QEMU emulator version 2.5.0"')
    done = run_bare("run", "philosophers", QEMU=str(tmp_path / qemu))
    assert done.returncode == 2 and len(done.stderr.splitlines()) == 2
    assert "QEMU 6 or later" in done.stderr and "to install:" in done.stderr


def test_a_wrong_toolprefix_is_named_and_installs_nothing(bare):
    done = run_bare("doctor", "--install", TOOLPREFIX="arm-")
    assert done.returncode == 2 and "TOOLPREFIX is arm-" in done.stderr
    assert (bare.parent / "calls").read_text() == ""


def test_doctor_names_an_old_gdb(tmp_path):
    script(tmp_path / "gdb", 'echo "GNU gdb (Ubuntu 16.04) 7.11.1"; echo able')
    done = run_bare("doctor", GDB=str(tmp_path / "gdb"))
    assert done.returncode == 2 and "MISSING  GDB" in done.stdout and "to install:" in done.stderr


def test_root_installs_what_is_missing_and_nothing_else(bare, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    with open(bare / "apt-get", "a") as apt:
        apt.write(f'{shutil.which("cp", path=os.defpath)} "{bare}/sudo" "{bare}/wanted"\n')
    for _ in range(2):
        requirements.ensure([requirements.program_requirement(name) for name in ("sudo", "wanted")])
    assert (bare.parent / "calls").read_text().splitlines() == [
        "apt-get update", "apt-get install -y --no-install-recommends wanted"]


@pytest.mark.parametrize("answer, calls", [("y\n", 2), ("\n", 0), (None, 0)])
def test_anyone_else_is_asked_first(bare, answer, calls):
    code = ("import os; os.geteuid = lambda: 1000; "
            "from syncore_tool.host import requirements as r; r.install([r.EMULATOR])")
    keyboard, terminal = pty.openpty()
    os.write(keyboard, (answer or "").encode())
    subprocess.run([sys.executable, "-c", code], cwd=ROOT / "tools", check=True, timeout=60,
                   stdin=terminal if answer else subprocess.DEVNULL)
    os.close(keyboard)
    os.close(terminal)
    made = (bare.parent / "calls").read_text().splitlines()
    assert len(made) == calls and all(call.startswith("sudo apt-get") for call in made)


def test_elsewhere_the_line_to_run_is_printed(bare):
    (bare / "apt-get").rename(bare / "brew")
    with pytest.raises(ToolError, match="brew install i686-elf-gcc qemu"):
        requirements.ensure(requirements.needed_for("run"))
    assert (bare.parent / "calls").read_text() == ""
