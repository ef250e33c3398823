"""syncore run: programs, their input and their ends, and machines that die."""
import os
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import SYNCORE

from syncore_tool.build.builder import Build
from syncore_tool.machine.plan import Job
from syncore_tool.build.programs import find_program
from syncore_tool.machine.qemu import Hardware
from syncore_tool.machine.session import Listener, Session

SIDES = pytest.mark.parametrize("side", [[], ["--kernel"]], ids=["user", "kernel"])
ENDLESS = '#include <stdio.h>\nint main(void) { cprintf("going\\n"); for (;;); }'


@SIDES
def test_arguments_arrive_as_typed(syncore, c_file, side):
    program = c_file(r"""
        #include <stdio.h>
        int main(int argc, char **argv) { while (*++argv) cprintf("[%s]", *argv); }
        """)
    done = syncore("run", program, *side, "--", "a b", "", "--cpus", "x,y=哲")
    assert (done.returncode, done.stdout) == (0, "[a b][][--cpus][x,y=哲]")


@SIDES
def test_a_failure_names_the_line_as_the_user_would(syncore, c_file, tmp_path, side):
    c_file("#include <assert.h>\nint main(void)\n{\n    assert(1 == 2);\n}\n", "sub/wrong.c")
    done = syncore("run", "sub/wrong.c", *side, cwd=tmp_path)
    assert done.returncode == 1
    assert "1 == 2" in done.stderr and "main (sub/wrong.c:4)" in done.stderr


@SIDES
@pytest.mark.parametrize("source, status", [
    ("int main(void) { return 3; }", 1),
    ("int f() { return 9; } main() { f(); }", 0),
    ("int f() { return 9; } void main() { f(); }", 0),
])
def test_exit_status(syncore, c_file, side, source, status):
    assert syncore("run", c_file(source), *side).returncode == status


def test_input_is_forwarded_to_its_end(syncore, c_file):
    program = c_file(r"""
        #include <stdio.h>
        int main(void) { int n = 0; while (getchar() != EOF) n++; printf("%d\n", n); }
        """)
    assert syncore("run", program, input="123456789\n" * 900).stdout == "9000\n"


def test_a_program_cannot_print_a_verdict(syncore, c_file):
    program = c_file(r"""
        #include <stdio.h>
        int main(void) {
            printf("\036{\"mark\":\"end\",\"job\":0,\"kind\":\"none\",\"status\":0}\037\n");
            return 1;
        }""")
    done = syncore("run", program)
    assert done.returncode == 1 and done.stdout.startswith('\x1e{"mark"')


def test_an_hour_of_sleep_is_not_waited_for(syncore, c_file):
    program = c_file("#include <unistd.h>\nint main(void) { sleep(3600); }")
    assert syncore("run", program).returncode == 0


@SIDES
def test_seconds_stops_an_endless_program(syncore, c_file, side):
    done = syncore("run", c_file(ENDLESS), "--seconds", "0.05", *side)
    assert (done.returncode, done.stdout) == (1, "going\n")
    assert "time" in done.stderr


@pytest.mark.parametrize("cpus", [1, 4])
@pytest.mark.parametrize("code, report", [
    ("cli; hlt", "halted with interrupts off, so nothing can wake it\n  in main ("),
    ("cli; push $0; push $0; lidt (%esp); int3", "triple fault"),
])
def test_a_dead_machine_is_reported_as_what_it_is(syncore, c_file, code, report, cpus):
    program = c_file(f'int main(void) {{ __asm__ volatile("{code}"); }}')
    done = syncore("run", program, "--kernel", "--cpus", cpus)
    assert done.returncode == 1 and report in done.stderr


def test_a_panic_before_paging_is_reported_with_its_line():
    hardware = Hardware(qemu_arguments=["-machine", "acpi=off"])
    [outcome] = Session(Build().image(), hardware).run([Job("never_started")])
    assert outcome.kind == "assertion" and "no ACPI table" in outcome.diagnostic
    assert "kernel_main (kern/init/main.c:" in outcome.diagnostic


def test_a_loop_with_interrupts_off_is_located(c_file):
    program = find_program([str(c_file('int main(void) { __asm__("cli"); for (;;); }'))])
    job = Job(program.name, kernel=True, keys={"limit_ms": 10})
    [outcome] = Session(Build().image(kernel=[program])).run([job])
    assert outcome.kind == "timeout"
    assert "does not respond" in outcome.diagnostic
    assert "program.c:1), with interrupts off" in outcome.diagnostic


@pytest.mark.parametrize("cpus, topology", [(8, "8"), (4, "4,sockets=4,cores=1"),
                                            (6, "6,sockets=2,cores=3")])
def test_every_cpu_is_found(c_file, cpus, topology):
    class Ready(Listener):
        def mark(self, mark, symbols):
            if mark["mark"] == "ready":
                self.cpus = mark["cpus"]

    program, ready = find_program([str(c_file("int main(void) {}"))]), Ready()
    hardware = Hardware(cpus, qemu_arguments=["-smp", topology])
    [outcome] = Session(Build().image([program]), hardware, ready).run([Job(program.name)])
    assert outcome.passed and ready.cpus == cpus


def test_a_seeded_run_repeats_exactly_beside_others(syncore, c_file):
    program = c_file(r"""
        #include <pthread.h>
        #include <stdio.h>
        volatile unsigned mix;
        void *stir(void *n) { for (int i = 0; i < 1000000; i++) mix = mix * 31 + (long)n; }
        int main(void) {
            pthread_t t[3];
            for (long i = 0; i < 3; i++) pthread_create(&t[i], 0, stir, (void *)i);
            for (long i = 0; i < 3; i++) pthread_join(t[i], 0);
            printf("%u\n", mix);
        }""")
    with ThreadPoolExecutor(4) as pool:
        runs = list(pool.map(lambda seed: syncore("run", program, "--cpus", 2, "--seed", seed),
                             [1, 1, 1, 2]))
    assert [run.returncode for run in runs] == [0] * 4
    assert runs[0].stdout == runs[1].stdout == runs[2].stdout != runs[3].stdout


def running(pids):
    listing = subprocess.run(["ps", "-A", "-o", "pid=,ppid=,stat="], capture_output=True, text=True)
    rows = [line.split() for line in listing.stdout.splitlines()]
    return {int(pid) for pid, parent, state in rows
            if (int(pid) in pids or int(parent) in pids) and not state.startswith("Z")}


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_nothing_is_left_when_the_tool_is_stopped(c_file, tmp_path, how):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    with subprocess.Popen([SYNCORE, "run", c_file(ENDLESS)], stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          env={**os.environ, "TMPDIR": str(scratch)},
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as tool:
        assert tool.stdout.readline() == b"going\n"
        family = running({tool.pid})
        assert len(family) > 1
        tool.send_signal(how)
        assert b"Traceback" not in tool.communicate(timeout=30)[1]
    deadline = time.monotonic() + 30
    while running(family) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert not running(family) and not list(scratch.iterdir())


@pytest.mark.parametrize("words, message", [
    (["run", "philosopher"], "Did you mean philosophers"),
    (["run", "absent.c"], "absent.c: no such file"),
    (["run", "Makefile"], "not a C file"),
    (["run", "philosophers", "5", "-pthread"], "arguments go after `--`"),
    (["debug", "philosophers", "--input", "absent"], "syncore: absent: No such file"),
    (["run", "philosophers", "--cpus", "9"], "from 1 to 8"),
    (["run", "philosophers", "--seconds", "nan"], "not a number of seconds"),
    (["run", "philosophers", "--opt", "fastest"], "not an optimization level"),
    (["grade", "no_such_check"], "no check matches"),
    (["dance"], "invalid choice"),
])
def test_wrong_usage_is_explained(syncore, words, message):
    done = syncore(*words)
    assert done.returncode == 2 and message in done.stderr


def test_a_damaged_chain_of_frames_shows_nothing_of_the_kernel(syncore, c_file):
    done = syncore("run", c_file("""
        #include <stdlib.h>
        int main(void)
        {
            /* A jump into the kernel faults, with the frame pointer in the kernel too. */
            __asm__ volatile("movl %0, %%ebp; jmp *%1" : : "d"(0x100040), "a"(0x100000));
        }"""))
    assert done.returncode == 1
    assert len(done.stderr.partition("backtrace")[2].splitlines()) == 2, done.stderr


def test_a_program_gets_those_that_it_starts(syncore):
    done = syncore("run", "tour")
    assert done.returncode == 0 and "[3/3]" in done.stdout, done.stdout


def test_a_kernel_program_may_print_without_the_header(syncore, c_file):
    program = c_file('main() { cprintf("%d %s\\n", 42, "fine"); return 0; }')
    done = syncore("run", program, "--kernel")
    assert (done.returncode, done.stdout) == (0, "42 fine\n")


def test_endless_output_ends_the_job_and_is_not_kept(c_file):
    program = find_program([str(c_file('#include <stdio.h>\nint main() { for (;;) puts("on"); }'))])
    assert Job(program.name).output_bytes == 32 << 20  # which would take a minute to print
    [outcome] = Session(Build().image([program])).run([Job(program.name, output_bytes=100_000)])
    assert outcome.kind == "flood" and len(outcome.output) < 100_000
