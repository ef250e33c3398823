"""How a debugging session starts and ends: terminals, signals, and outside debuggers."""
import contextlib
import json
import os
import pty
import re
import select
import signal
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT, SYNCORE
from debugging import debug, functions

PATIENCE = 120  # seconds, after which a test has surely hung
SPINNER = """
    #include <stdio.h>
    int main(void)
    {
        cprintf("spinning\\n");
        for (;;) continue;
    }
"""


def read_until(descriptor, pattern):
    text = ""
    while not (found := re.search(pattern, text, re.S)):
        assert select.select([descriptor], [], [], PATIENCE)[0], text
        data = os.read(descriptor, 4096)
        assert data, text
        text += data.decode(errors="replace")
    return found


@contextlib.contextmanager
def started(*command, **how):
    how = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, **how}
    with subprocess.Popen(command, cwd=ROOT, bufsize=0, **how) as process:
        try:
            yield process
        finally:
            process.terminate()


def child_named(parent, name):
    children = Path(f"/proc/{parent.pid}/task/{parent.pid}/children").read_text().split()
    return next(int(pid) for pid in children
                if name in Path(f"/proc/{pid}/comm").read_text())


@pytest.mark.parametrize("victim", ["gdb", "syncore"])
def test_killing_gdb_or_the_tool_ends_the_rest(c_file, victim):
    with started(SYNCORE, "debug", c_file(SPINNER), "--", "-nx", "-ex", "continue") as tool:
        read_until(tool.stdout.fileno(), "spinning")
        processes = [os.pidfd_open(child_named(tool, name)) for name in ("qemu", "gdb")]
        os.kill(child_named(tool, "gdb") if victim == "gdb" else tool.pid, signal.SIGKILL)
        for process in processes:
            assert select.select([process], [], [], PATIENCE)[0]
            os.close(process)
        assert tool.wait(PATIENCE) != 0


def test_detached_program_runs_to_its_end_after_gdb_has_gone(syncore, c_file):
    program = c_file("""
        #include <stdio.h>
        void lap(void) {}
        int main(void)
        {
            for (int i = 0; i < 5000000; i++) lap();
            puts("finished");
        }
    """)
    done = syncore("debug", program, "--", "-nx", "-batch", "-ex", "break lap", "-ex", "continue",
                   "-ex", "detach")
    assert done.returncode == 0 and done.stdout.endswith("{}\nfinished\n"), done.stdout


def test_detached_program_runs_beside_the_prompt_and_can_be_started_again(c_file):
    with started(SYNCORE, "debug", c_file(SPINNER), "--", "-nx") as tool:
        for keys, answer in (("break main\ncontinue\ndetach\n", "Detaching from.*spinning"),
                             ("run\n", "Breakpoint 1, main")):
            tool.stdin.write(keys.encode())
            read_until(tool.stdout.fileno(), answer)


def test_ctrl_c_stops_the_program_and_quit_ends_the_session(c_file):
    ours, theirs = pty.openpty()
    with started("setsid", "--ctty", "--wait", SYNCORE, "debug", c_file(SPINNER), "--", "-nx",
                 stdin=theirs, stdout=theirs, env={**os.environ, "TERM": "dumb"}) as tool:
        for keys, answer in (("", r"\(gdb\) "), ("continue\n", "spinning"),
                             ("\x03", r"received signal SIGINT.*\(gdb\) "),
                             ("threads\n", r"main \(program\.c:\d\) +running")):
            os.write(ours, keys.encode())
            read_until(ours, answer)
        os.write(ours, b"quit\n")
        assert tool.wait(PATIENCE) == 0
    os.close(ours)
    os.close(theirs)


def test_an_editor_attaches_while_another_session_runs(tmp_path):
    (tmp_path / "cross-gdb").symlink_to(shutil.which("gdb"))
    [launch] = json.loads((ROOT / ".vscode" / "launch.json").read_text())["configurations"]
    setup = [step["text"].replace("${workspaceFolder}", str(ROOT))
             for step in launch["customLaunchSetupCommands"]]
    with started("make", "qemu-gdb", "PROG=letterbox", f"GDB={tmp_path}/cross-gdb") as waiting:
        read_until(waiting.stdout.fileno(), r"/cross-gdb -x \S+.*attach.gdb\.")
        debugger = launch["miDebuggerPath"].replace("${workspaceFolder}", str(ROOT))
        assert os.readlink(debugger) == f"{tmp_path}/cross-gdb"
        assert Path(launch["program"].replace("${workspaceFolder}", str(ROOT))).exists()
        assert "it passed" in debug(["letterbox"], "continue")[0]
        with started(debugger, "-nx", "--interpreter=mi") as gdb:
            for command, answer in (
                    ("\n".join([*setup, "-break-insert letterbox.c:20"]), r"\^done,bkpt"),
                    ("-" + launch["launchCompleteCommand"], 'reason="breakpoint-hit"'),
                    ("-thread-info", r'name="reader"'),
                    ("-data-evaluate-expression box", "inside: main"),
                    ("-exec-next", r'reason="end-stepping-range"[^\n]*line="21"'),
                    ("-gdb-exit", r"\^exit")):
                gdb.stdin.write(command.encode() + b"\n")
                read_until(gdb.stdout.fileno(), answer)
        assert waiting.wait(PATIENCE) == 0
    assert not (ROOT / ".build" / "gdb").is_symlink()
    entries = json.loads((ROOT / ".build" / "compile_commands.json").read_text())
    for name in ("kern/sync/monitor.c", "user/libs/monitor.c", "user/examples/letterbox.c"):
        [entry] = [entry for entry in entries if entry["file"] == str(ROOT / name)]
        subprocess.run([*entry["arguments"], "-fsyntax-only", "-Werror"], cwd=entry["directory"],
                       check=True)


def test_make_debug_reads_commands_from_its_input():
    done = subprocess.run(["make", "debug-letterbox"], cwd=ROOT, input="break main\ncontinue\n",
                          capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 0 and "Breakpoint 1, main ()" in done.stdout


def test_the_boot_can_be_debugged():
    trace, end = debug(["letterbox", "--boot"], "bt", "continue")
    assert functions(trace)[0] == "kernel_main" and "read letter 3" in end


def test_a_gdb_that_reads_no_xml_sees_registers_and_threads(syncore):
    """One built without expat, imitated by one that asks for no features."""
    commands = ["break letterbox.c:20", "continue", "bt-of reader"]
    done = syncore("debug", "letterbox", "--", "-nx", "-batch",
                   "-iex", "set remote supported-packets-packet off",
                   "-iex", "set remote swbreak-feature-packet on",
                   *(word for each in commands for word in ("-ex", each)))
    assert "hit Breakpoint 1, post" in done.stdout and "collect ()" in done.stdout, done.stderr
