"""`make qemu` and the shell, through pipes and through a pseudo-terminal."""
import contextlib
import json
import os
import re
import select
import signal
import socket
import subprocess
import termios
import time

import pytest

from conftest import ROOT, SYNCORE

PROMPT = "syncore$ "
PATIENCE = 120  # seconds, for what should happen at once; the first test also builds
UP, LEFT, HOME, DELETE = "\033[A", "\033[D", "\033[H", "\033[3~"

DEADLOCK = """
    #include <sem.h>
    semaphore_t never;
    int main(void) { sem_init(&never, 0); return down(&never); }
"""
SPIN = """
    #include <stdio.h>
    int main(void) { puts("spinning"); for (;;) continue; }
"""


def piped(text, *command):
    return subprocess.run(command, cwd=ROOT, input=text, capture_output=True, text=True,
                          timeout=PATIENCE)


class Terminal:
    """A command on a pseudo-terminal, which is its controlling terminal."""

    def __init__(self, *command):
        self.master, self.slave = os.openpty()
        self.settings = termios.tcgetattr(self.slave)
        self.unread = ""
        name = os.ttyname(self.slave)
        self.process = subprocess.Popen(
            command, cwd=ROOT, stdin=self.slave, stdout=self.slave, stderr=self.slave,
            start_new_session=True, preexec_fn=lambda: os.close(os.open(name, os.O_RDWR)))

    def type(self, keys):
        os.write(self.master, keys.encode())

    def expect(self, text):
        """Returns the output up to and including `text`."""
        deadline = time.monotonic() + PATIENCE
        while text not in self.unread:
            ended = self.process.poll() is not None
            if select.select([self.master], [], [], 0.1)[0]:
                self.unread += os.read(self.master, 1 << 16).decode(errors="replace")
            else:
                assert not ended and time.monotonic() < deadline, f"no {text!r} in {self.unread}"
        before, _, self.unread = self.unread.partition(text)
        return before + text

    def run(self, keys):
        """Types a command, and returns what it prints."""
        self.type(keys + "\r")
        self.expect("\n")
        return self.expect(PROMPT)

    def skip_tour(self):
        seen = self.expect("time -->")
        self.type(" ")
        return seen + self.expect(PROMPT)

    def finish(self):
        status = self.process.wait(PATIENCE)
        assert termios.tcgetattr(self.slave) == self.settings
        return status

    def close(self):
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
        os.close(self.master)
        os.close(self.slave)


@pytest.fixture
def terminal():
    with contextlib.ExitStack() as stack:
        yield lambda *command: stack.enter_context(contextlib.closing(Terminal(*command)))


def test_piped_commands_run_after_a_plain_tour():
    filler = "# more than the kernel's input buffer holds\n" * 20
    done = piped(f"help\r\n{filler}nonsense\n{'x' * 300}\nps now\nphilosophers monitor 7\nps",
                 "make", "-s", "qemu-nox", "CPUS=4")
    assert done.returncode == 0, done.stderr
    tour, _, session = done.stdout.partition(PROMPT)
    assert re.findall(r"^(\w+) .*: ok", tour, re.M) == [
        "philosophers", "readers_writers", "producer_consumer"]
    assert "plato eats" in tour and "\033" not in done.stdout
    assert session.startswith("help\n") and session.count("# more than") == 20
    for text in ("every thread", "nonsense: no such command", "at most 255 characters",
                 "ps: takes no arguments", "ok, 7 ate 140 meals", "CPUs: 4"):
        assert text in session


def test_exit_leaves_later_commands_unread():
    done = piped("exit\nps\n", SYNCORE, "qemu")
    assert done.returncode == 0
    assert done.stdout.endswith(PROMPT + "exit\n")


def test_what_qemu_refuses_is_reported():
    done = piped("", SYNCORE, "qemu", "--", "-no-such-option")
    assert done.returncode == 2
    assert "QEMU would not start" in done.stderr and "-no-such-option" in done.stderr


def test_a_key_skips_the_tour_and_lines_can_be_edited(terminal):
    shell = terminal("make", "-s", "qemu")
    tour = shell.skip_tour()
    assert "Ctrl-A and then x" in tour and "plato" in tour and "[2/3]" not in tour
    assert re.search(r"shell +running", shell.run("ps"))
    assert "CPUs: 1" in shell.run(UP)
    assert "CPUs: 1" in shell.run(f"xs{LEFT}pq\x7f{HOME}{DELETE}")
    assert "CPUs: 1" in shell.run("junk\x15more junk\x03ps extra\x04\x17")
    assert "= B S A E" in shell.run("disc\t")
    assert "usage: readers_writers" in shell.run("help readers_writers")
    shell.type("exit\r")
    assert shell.finish() == 0


def test_each_classic_is_drawn(terminal):
    shell = terminal(SYNCORE, "qemu", "--cpus", "4")
    shell.skip_tour()
    for name, sight in [("philosophers", "Y(@)Y"), ("readers_writers", "the room: readers"),
                        ("producer_consumer", " a1 ")]:
        shell.type(f"{name} watch monitor pace=1000\r")
        shell.expect(sight)
        shell.type("\x03")
        assert f"{name}: stopped" in shell.expect(PROMPT)
    assert ": ok, 2 ate 2 meals" in shell.run("philosophers watch monitor pace=20 2 1")
    shell.type("\x04")
    assert shell.finish() == 0


def test_the_shell_outlives_its_programs(terminal, c_file):
    shell = terminal(SYNCORE, "qemu", "--with", c_file(DEADLOCK, "stuck.c"),
                     "--with", c_file(SPIN, "spin.c"), "--with", "rivals")
    shell.skip_tour()
    report = shell.run("stuck")
    assert "deadlock" in report and "never" in report and "stuck.c:3" in report
    assert "deadlock" in shell.run("rivals slot_wasted watch slots=1 pace=5")  # while it is drawn
    shell.type("spin\r")
    shell.expect("spinning")
    shell.type("\x03")
    assert "spin: stopped" in shell.expect(PROMPT)
    listing = shell.run("ps")
    assert len(re.findall("running|runnable|blocked|ended", listing)) == 1
    shell.type("exit\r")
    assert shell.finish() == 0


def test_the_quit_keys_work_on_a_machine_that_never_starts(terminal):
    shell = terminal(SYNCORE, "qemu", "--", "-S")
    shell.expect("To quit")
    shell.type("\x01x")
    assert shell.finish() == 0


def test_a_kill_restores_the_terminal(terminal):
    shell = terminal(SYNCORE, "qemu")
    shell.expect("time -->")
    assert termios.tcgetattr(shell.slave) != shell.settings
    shell.process.terminate()
    assert shell.finish() == 128 + signal.SIGTERM


def ask_qemu(monitor, command, **arguments):
    monitor.write(json.dumps({"execute": command, "arguments": arguments}) + "\n")
    monitor.flush()
    answer = next(reply for reply in map(json.loads, monitor) if {"return", "error"} & set(reply))
    assert "error" not in answer


def screen(monitor, path):
    """The rows of the VGA screen, and the colours of its cells."""
    ask_qemu(monitor, "pmemsave", val=0xb8000, size=4000, filename=str(path))
    cells = path.read_bytes()
    return [cells[row:row + 160:2].decode().rstrip() for row in range(0, 4000, 160)], cells[1::2]


def test_the_vga_screen_and_its_keyboard(terminal, tmp_path):
    shell = terminal(SYNCORE, "qemu", "--", "-qmp", f"unix:{tmp_path}/q,server=on,wait=off")
    shell.skip_tour()
    with socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(PATIENCE)
        connection.connect(str(tmp_path / "q"))
        monitor = connection.makefile("rw")
        ask_qemu(monitor, "qmp_capabilities")
        shell.run("philosophers watch monitor pace=20 5 1")
        rows, colours = screen(monitor, tmp_path / "screen")
        title = rows.index(" philosophers monitor hoare")
        assert rows[title - 1].startswith(PROMPT + "philosophers")  # each frame covered the last
        assert colours[80 * title] == 0x1f
        assert rows[-2].startswith("philosophers monitor hoare: ok")

        for keys in ["j", "ctrl-u", "shift-a", "shift-minus", "z", "left", "9", "ret"]:
            ask_qemu(monitor, "send-key", **{"hold-time": 1},
                     keys=[{"type": "qcode", "data": key} for key in keys.split("-")])
        shell.expect("no such command")
        shell.expect(PROMPT)
        rows, _ = screen(monitor, tmp_path / "screen")
        assert rows[-3:-1] == [PROMPT + "A_9z", "A_9z: no such command; `help` lists them"]
