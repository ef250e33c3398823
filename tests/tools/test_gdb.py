"""What a user sees in GDB: stepping, backtraces, primitives, breakpoints and failures."""
import re

import pytest
from conftest import ROOT
from debugging import PROMPT, debug, functions, source_line, value

BOTH_SIDES = pytest.mark.parametrize("side", [[], ["--kernel"]], ids=["user", "kernel"])

# Two threads wait on the condition and two at the entry, in an order unlike that of their ids.
CROWD = """
    #include <monitor.h>
    #include <thread.h>
    #ifndef DISCIPLINE
    #define DISCIPLINE SIGNAL_URGENT
    #endif
    struct { int before; monitor_t monitor; } rooms[2];
    monitor_t *room = &rooms[1].monitor;
    struct process { int link; } processes; /* names that the kernel has too */
    struct waiter { int thread; } current;
    int visit(void *waits)
    {
        thread_park(FOREVER);
        monitor_enter(room);
        if (waits)
            cond_wait(&room->cv[0]);
        return monitor_leave(room);
    }
    int start(const char *name, int waits)
    {
        int id = thread_create(visit, (void *)waits);
        thread_set_name(id, name);
        return id;
    }
    void admit(int id) { thread_unpark(id); thread_settle(); }
    void crowded(void) {}
    int main(void)
    {
        monitor_init_as(room, 1, DISCIPLINE);
        sync_set_name(&room->cv[0], "open");
        int a = start("ann", 1), b = start("bob", 1), c = start("cy", 0), d = start("<di#>", 0);
        admit(b), admit(a);
        monitor_enter(room);
        admit(d), admit(c);
        crowded();
        cond_signal(&room->cv[0]);
        cond_signal(&room->cv[0]);
        monitor_leave(room);
        thread_settle();
    }
"""

DINERS = """
    #include <pthread.h>
    #include <unistd.h>
    pthread_mutex_t forks[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
    void *dine(void *arg)
    {
        int seat = (int)arg;
        pthread_mutex_lock(&forks[seat]);
        usleep(1000);
        pthread_mutex_lock(&forks[1 - seat]);
        return 0;
    }
    int main(void)
    {
        pthread_t other;
        pthread_create(&other, 0, dine, (void *)1);
        dine(0);
    }
"""


def blurred(text):
    """Less what changes with any edit of the kernel or the library, or with the version of GDB."""
    text = re.sub(r"Switching to thread \d+ \((Thread \d+)\)", r"Switching to \1", text)
    text = re.sub(r"0x[0-9a-f]+", "ADDRESS", text)
    text = re.sub(r"((?:kern|libs)/\S+?)(:|, line )\d+(\.?\n)(\d+\s)?", r"\1\3", text)
    text = re.sub(r"(?m)^#\d+", "#", text)
    return [" ".join(line.split()) for line in text.splitlines()
            if line.strip() not in ("", "Continuing.")]


@pytest.mark.parametrize("batch", [False, True], ids=["typed", "batch"])
def test_the_tutorial_is_true(batch):
    page = (ROOT / "labcodes-docs" / "gdb.md").read_text(encoding="utf-8")
    transcript = "".join(re.findall(r"```gdb\n(.*?)```", page, re.S))
    turns = [turn.split("\n", 1) for turn in transcript.split(PROMPT)[1:]]
    assert len(turns) > 10
    outputs = debug(["letterbox"], *(turn[0] for turn in turns), batch=batch)
    for (command, promised), seen in zip(turns, outputs):
        pattern = "".join("(.*\n)*" if line == "..." else re.escape(line) + "\n"
                          for line in blurred(promised))
        assert re.fullmatch(pattern, "".join(line + "\n" for line in blurred(seen))), \
            f"{command} printed:\n{seen}"


@BOTH_SIDES
def test_break_next_and_backtrace_in_the_textbook_code(side):
    placed, hit, stepped, trace, current, _, end = debug(
        ["philosophers", *side], "break cond_signal", "continue", "next", "bt",
        "print current->name", "delete", "continue", batch=True)
    assert "file kern/sync/monitor.c" in placed and "hit Breakpoint 1, cond_signal" in hit
    assert source_line(stepped) == "monitor_t *m = cv->owner;"
    assert functions(trace)[0] == "cond_signal" and "user/classics/philosophers/" in trace
    assert ("<system call>" in trace) == (not side) and "??" not in trace
    assert value(current).startswith('"philosopher ')
    assert "philosophers has ended: it passed" in end


@BOTH_SIDES
@pytest.mark.parametrize("cpus", [1, 4])
def test_next_stays_in_its_thread_while_others_pass_the_same_breakpoint(c_file, side, cpus):
    program = c_file("""
        #include <sem.h>
        #include <thread.h>
        semaphore_t gate;
        volatile int done, untouched[9000];
        int work(void *first)
        {
            untouched[8000] = 1;
            if (first)
                down(&gate);
            while (first && !done) continue;
            return 0;
        }
        int main(void)
        {
            sem_init(&gate, 0);
            thread_create(work, &gate);
            thread_settle();
            work(0);
            up(&gate);
            for (int i = 0; i < 1000000; i++) continue;
            done = 1;
            thread_settle();
        }
    """)
    *_, a, b, c, d, who = debug([program, *side, "--cpus", cpus], "break work", "continue",
                                "next", "next", "next", "next", "print current->name")
    assert [source_line(each) for each in (a, b, c, d)] == [
        "if (first)", "down(&gate);", "while (first && !done) continue;", "return 0;"]
    assert value(who) == '"thread-1"'


def test_step_enters_the_primitive_and_next_comes_back():
    _, _, entered, *walk = debug(["letterbox"], "tbreak letterbox.c:21", "continue", "step",
                                 *["next"] * 8)
    assert entered.startswith("monitor_leave (")
    back = next(index for index, output in enumerate(walk) if "letterbox.c" in output)
    assert not re.search("call_|syscall|trap", "".join(walk[:back + 1]))


@BOTH_SIDES
def test_step_stays_in_the_algorithm_and_every_frame_has_a_line(side):
    """From main's signal, which has a waiter, to its next call of the monitor and beyond."""
    _, _, *steps, traces = debug(["letterbox", *side], "tbreak letterbox.c:20", "continue",
                                 *["step"] * 90, "thread apply all bt")
    walk = "".join(steps)
    assert set(re.findall(r" at \S*/(\S+):\d+", walk)) == {
        "letterbox.c", "monitor.c", "hoare.c", "baton.c", "sem.c"}
    assert {"hoare_signal", "up_then_down", "down_locked", "hoare_leave", "up"} <= set(
        re.findall(r"(?m)^(\w+) \(", walk))
    frames = re.findall(r"(?m)^#\d+ .*", traces)
    assert len(frames) > 10
    assert [frame for frame in frames if not re.search(r" at \S+:\d+$", frame)] == []


def test_breakpoints_take_no_time_from_the_thread(c_file):
    program = c_file("""
        #include <stdio.h>
        #include <timeout.h>
        void mark(void) {}
        int main(void)
        {
            nanos_t start = time_now();
            for (int i = 0; i < 20; i++)
                mark();
            cprintf("%d ms\\n", (int)((time_now() - start) / MILLISECOND));
        }
    """)
    assert "0 ms" in debug([program], "break mark", "ignore 1 99", "continue")[-1].splitlines()


@BOTH_SIDES
def test_a_monitor_is_shown_with_its_queues_in_order(c_file, side):
    _, _, table, by_name, printed, listed, waits, trace, threads, unknown = debug(
        [c_file(CROWD), *side], "break crowded", "continue", "sync room", "sync open",
        "print rooms", "sync", "waits", "bt-of bob", "info threads", "sync rooms[0].monitor")
    assert blurred(table) == ["monitor rooms[1].monitor", "discipline signal-urgent (Hoare)",
                              "inside main", "entry <di#>, cy", "urgent nobody",
                              "condition open bob, ann"]
    assert blurred(by_name) == ["condition open of monitor rooms[1].monitor", "waiting bob, ann"]
    assert "before = 0, monitor = <not initialized>" in printed
    assert "entry: <di#>, cy;" in printed and "entry: <di#>, cy;" in listed
    assert "cy waits for the entry of monitor rooms[1].monitor, held by main" in waits
    assert {"sched_switch", "cond_wait_timed", "visit"} <= set(functions(trace))
    assert '"<di#>" (blocked)' in threads
    assert "is not a primitive" in unknown


def test_a_primitive_of_the_zoo_is_found_by_handle_and_by_address(c_file):
    program = c_file("""
        #include <rwlock.h>
        #include <thread.h>
        void here(rwlock_t *lock) {}
        int main(void)
        {
            rwlock_t lock;
            rwlock_init(&lock, RWLOCK_READERS_FIRST);
            sync_set_name(&lock, "library");
            here(&lock);
        }
    """)
    _, _, *shown = debug([program], "break here", "continue", "sync library",
                         "sync lock->monitor.object.handle", "sync (unsigned)lock")
    assert shown[0] == shown[1] == shown[2]
    assert {"policy RWLOCK_READERS_FIRST", "readers 0"} <= set(blurred(shown[0]))


@pytest.mark.parametrize("discipline, order", [
    ("SIGNAL_URGENT", ["bob resumes", "main returns"]),
    ("SIGNAL_AND_CONTINUE", ["main returns", "bob resumes"])])
def test_handoff_follows_the_discipline(c_file, discipline, order):
    stops = debug([c_file(CROWD), "--kernel", f"-DDISCIPLINE={discipline}"], "handoff", "handoff")
    assert [re.search(r"\w+ (resumes|returns)", stop)[0] for stop in stops] == order
    assert all(re.search(r"program\.c:\d+", stop) for stop in stops)


def test_handoff_and_break_in_a_posix_program(c_file):
    program = c_file("""
        #include <pthread.h>
        pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
        pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
        void *sched_switch(void *unused) /* the kernel has one too */
        {
            pthread_mutex_lock(&lock);
            pthread_cond_signal(&changed);
            return (void *)pthread_mutex_unlock(&lock);
        }
        int main(void)
        {
            pthread_t other;
            pthread_mutex_lock(&lock);
            pthread_create(&other, 0, sched_switch, 0);
            pthread_cond_wait(&changed, &lock);
        }
    """)
    _, hit, returned, resumed = debug([program], "break sched_switch", "continue", "handoff",
                                      "handoff")
    assert source_line(hit) == "pthread_mutex_lock(&lock);"
    assert "thread-1 signals condition changed" in returned and "thread-1 returns" in returned
    assert "main resumes" in resumed and "program.c" in resumed


def test_breakpoints_for_one_thread_and_for_one_object(c_file):
    _, _, blocked, _, signalled, stepped, _, left = debug(
        [c_file(CROWD)], "break-thread cy monitor_leave", "break-on open block", "continue",
        "break-on rooms[1].monitor signal", "python gdb.execute('delete 2'); gdb.execute('cont')",
        "next", "delete 3", "continue")
    assert "bob blocks on condition open of monitor rooms[1].monitor" in blocked
    assert source_line(blocked) == "cond_wait(&room->cv[0]);"
    assert "main signals condition open" in signalled
    assert "main signals condition open" not in stepped
    assert source_line(stepped) == "cond_signal(&room->cv[0]);"
    assert '"cy" hit Breakpoint 1, monitor_leave' in left


def test_a_deadlock_stops_with_its_cycle(c_file):
    stop, waits, seat, end = debug([c_file(DINERS)], "continue", "waits", "print seat", "continue")
    assert "deadlock: 2 threads" in stop
    assert source_line(stop) == "pthread_mutex_lock(&forks[1 - seat]);"
    assert "main waits for mutex forks[1], held by thread-1" in waits
    assert "cycle: main -> thread-1 -> main" in waits
    assert value(seat) == "1"
    assert "has ended: it failed" in end


@BOTH_SIDES
def test_a_failure_stops_at_its_line_and_run_starts_again(c_file, side):
    program = c_file("""
        #include <assert.h>
        int main(int argc, char **argv)
        {
            int current = 7;
            assert(argc != 2);
            *(volatile int *)0 = current;
        }
    """)
    assertion, own, fault, trace = debug([program, *side, "--args", "one"], "continue",
                                         "print current", "run one two", "bt")
    assert "SIGABRT" in assertion and source_line(assertion) == "assert(argc != 2);"
    assert value(own) == "7"
    assert "SIGSEGV" in fault and source_line(fault) == "*(volatile int *)0 = current;"
    assert functions(trace)[-2:] == ["<fault>", "main"]


def test_each_process_shows_its_own_memory(c_file):
    program = c_file("""
        #include <stdio.h>
        #include <sys/wait.h>
        #include <unistd.h>
        int mine;
        void here(void) {}
        int main(void)
        {
            scanf("%d", &mine);
            if (fork() == 0) {
                mine++;
                usleep(1000);
                here();
                return mine;
            }
            wait(&mine);
            return WEXITSTATUS(mine);
        }
    """)
    _, _, child, parent, _, end = debug(
        [program, "--input", c_file("41\n", "input")], "break here", "continue", "print mine",
        "thread apply 1 -q print mine", "set var mine = 5", "continue")
    assert (value(child), value(parent)) == ("42", "41")
    assert "exited with code 05" in end
