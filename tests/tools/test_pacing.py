"""`run` on a terminal shows an endless program at a pace that can be read, and loses nothing of
one that ends."""
import os
import pty
import select
import subprocess

import pytest
from conftest import SYNCORE

from syncore_tool.machine.pacing import BURST_LINES, LAST_LINES, LINES_A_SECOND, PacedConsole
from syncore_tool.machine.plan import Job
from syncore_tool.machine.session import Outcome

LINES = [f"{number}\n" for number in range(5000)]


def pour(lines):
    """A thousand lines a second, each in two pieces."""
    now = 0
    console = PacedConsole(lambda: now)
    for line in lines:
        now += 0.001
        console.output(line[:1].encode())
        console.output(line[1:].encode())
    return console


def finish(console, kind):
    outcome = Outcome(Job("program"))
    outcome.kind, outcome.diagnostic = kind, "the report\n"
    console.diagnostic(outcome.diagnostic)
    console.finished(outcome)


def test_a_torrent_is_slowed_and_what_is_behind_comes_before_the_report(capsys):
    console = pour(LINES)
    early = capsys.readouterr()
    assert early.out.count("\n") == pytest.approx(BURST_LINES + 5 * LINES_A_SECOND, abs=2)
    assert early.err.count("lines a second") == 1
    console.diagnostic("a warning\n")
    assert capsys.readouterr() == ("", "")
    finish(console, "deadlock")
    late = capsys.readouterr()
    assert (early.out + late.out, late.err) == ("".join(LINES), "a warning\nthe report\n")


def test_a_program_that_runs_out_of_time_shows_its_last_lines_and_counts_the_rest(capsys):
    console = pour(LINES)
    left_out = len(LINES) - capsys.readouterr().out.count("\n") - LAST_LINES
    finish(console, "timeout")
    late = capsys.readouterr()
    assert late.out == "".join(LINES[-LAST_LINES:])
    assert late.err.lstrip() == f"syncore: {left_out:,} lines are left out here\nthe report\n"


def test_a_short_run_loses_nothing_to_its_time_limit(capsys):
    finish(pour(LINES[:500]), "timeout")
    assert capsys.readouterr() == ("".join(LINES[:500]), "the report\n")


def test_on_a_terminal_a_prompt_gets_through_and_an_endless_program_is_paced(c_file):
    program = c_file(r"""
        #include <stdio.h>
        #include <unistd.h>
        int main(void) {
            for (int i = 0; i < 1000; i++) puts("menu");
            printf("ready? ");
            getchar();
            for (;;) { puts("eating"); sleep(1); }
        }""")
    ours, theirs = pty.openpty()

    def read_until(text):
        seen = b""
        while text not in seen:
            assert select.select([ours], [], [], 60)[0] and len(seen) < 100000
            seen += os.read(ours, 4096)
        return seen

    with subprocess.Popen([SYNCORE, "run", program], stdin=subprocess.PIPE, stdout=theirs,
                          stderr=theirs, bufsize=0) as tool:
        try:
            assert read_until(b"ready? ").count(b"menu") == 1000
            tool.stdin.write(b"\n")
            read_until(b"lines a second")
        finally:
            tool.terminate()
    os.close(ours)
    os.close(theirs)
