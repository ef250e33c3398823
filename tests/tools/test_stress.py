"""Short runs of the stress tools, and programs that exhaust the machine under the shell."""
import re
import subprocess

import pytest
from conftest import ROOT

PATIENCE = 400  # seconds; the first test also builds


def make(*words):
    return subprocess.run(["make", "-s", *words], cwd=ROOT, capture_output=True, text=True,
                          timeout=PATIENCE)


def test_torture_catches_its_control_and_nothing_else():
    done = make("torture", "SECONDS=4", "SEED=1")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "the broken lock was caught" in done.stdout
    assert done.stdout.count("on 4 CPUs: no rule broken, nothing leaked") == 2
    rows = re.findall(r"^[a-z-]+ +(\d+) +(\d+) +(\d+) +(\d+)$", done.stdout, re.M)
    assert len(rows) > 80
    assert all(any(int(count) for count in column) for column in zip(*rows))


def test_torture_fails_when_a_rule_is_broken(syncore):
    done = syncore("torture", "--station", "broken-lock", "--seconds", 200, timeout=PATIENCE)
    assert done.returncode == 1 and "broken-lock broke the rule" in done.stdout


def test_random_system_calls_do_no_harm():
    done = make("fuzz", "CALLS=200000", "SEED=2")
    assert (done.stdout, done.stderr) == ("200000 calls on 4 CPUs: no panic, hang or leak\n", "")


def test_each_failed_allocation_is_a_clean_error(syncore):
    done = syncore("run", "shortage", "--kernel", "--flavour", "debug", "--with", "shortage",
                   timeout=PATIENCE)
    assert (done.returncode, done.stderr) == (0, "")
    refused = set(re.findall(r"^(\w+) refused: (\w+)", done.stdout, re.M))
    source = (ROOT / "tests/programs/shortage.c").read_text()
    tried = set(re.findall(r"TRY\((\w+)\(", source))
    assert {call for side, call in refused if side == "user"} == tried - {"job_run"}
    assert {("kernel", call) for call in ("job_run", "thread_create", "monitor_init")} <= refused


GLUTTON = """
    #include <stdlib.h>
    #include <string.h>
    #include <ulib.h>
    #include <unbounded_queue.h>
    #include <bounded_queue.h>

    int park(void *unused) { return thread_park(FOREVER); }

    int main(int argc, char **argv)
    {
        int result = 0;
        unbounded_queue_t queue;
        bounded_queue_t ballast;

        if (strcmp(argv[1], "forks") == 0) {
            while ((result = fork()) >= 0) /* every child joins in */
                continue;
            thread_park(FOREVER);
        } else if (strcmp(argv[1], "threads") == 0) {
            while ((result = thread_create(park, NULL)) > 0)
                continue;
        } else {
            while (bounded_queue_init(&ballast, 1 << 20) == 0) /* to get there sooner */
                continue;
            unbounded_queue_init(&queue);
            while ((result = unbounded_queue_put(&queue, 0)) == 0)
                continue;
        }
        cprintf("%s stopped at %s\\n", argv[1], result == -E_LIMIT ? "the limit" :
                result == -E_NO_MEM ? "the end of memory" : "something else");
        return 0;
    }
"""


def test_the_shell_outlives_a_fork_bomb_and_runaway_threads_and_queues(syncore, c_file):
    done = syncore("qemu", "--cpus", 2, "--with", c_file(GLUTTON, "glutton.c"), timeout=PATIENCE,
                   input="glutton forks\nglutton threads\nglutton queue\nglutton threads\nps\n")
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"deadlock: 25\d threads", done.stdout)
    assert re.findall(r"\w+ stopped at .*", done.stdout) == [
        "threads stopped at the limit", "queue stopped at the end of memory",
        "threads stopped at the limit"]
    survivors = done.stdout.rpartition("ps\n")[2]
    assert "shell" in survivors and "process-" not in survivors and "thread-" not in survivors


def test_a_report_names_a_read_write_lock_that_is_held(syncore, c_file):
    done = syncore("run", c_file("""
        #include <rwlock.h>
        #include <thread.h>
        rwlock_t shelf;
        int main(void)
        {
            rwlock_init(&shelf, RWLOCK_ALTERNATING);
            rwlock_read_lock(&shelf, FOREVER);
            return thread_park(FOREVER);
        }
    """))
    assert "holds read/write lock shelf, waits for an unpark" in done.stderr


@pytest.mark.long
def test_a_sample_of_the_checks_has_no_undefined_behaviour():
    done = make("grade-ub", "ONLY=kernel/allocators thread/sleep user/processes user/bad_arguments "
                            "sem/semaphore monitor/hoare mutex/inheritance zoo/delay_queue/")
    assert done.returncode == 0, done.stdout + done.stderr
    assert int(re.search(r"Total Score: (\d+)/\1", done.stdout)[1]) > 50
