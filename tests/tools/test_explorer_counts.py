"""Checks the checker: counts against closed forms, and reductions against the plain search."""
import random
from math import factorial

import pytest

from syncore_tool.build.builder import Build
from syncore_tool.explorer.search import combined
from syncore_tool.machine.plan import Job
from syncore_tool.build.programs import find_program
from syncore_tool.machine.session import Listener, Session, last_mark

UNBOUNDED = 1000
PRELUDE = """
#include <mutex.h>
#include <condition.h>
#include <sem.h>
#include <stdio.h>
#include <string.h>
#include <thread.h>
#define LOAD(x) __atomic_load_n(&x, __ATOMIC_SEQ_CST)
#define STORE(x, v) __atomic_store_n(&x, v, __ATOMIC_SEQ_CST)
#define BUMP(x) __atomic_fetch_add(&x, 1, __ATOMIC_SEQ_CST)
"""

# Every step of the workers is one atomic operation. main starts them in one step, and ends.
COUNTED = PRELUDE + """
int shared, own[4], steps, mode;
int work(void *index)
{
    for (int i = 0; i < steps; i++)
        if (mode == 'p') BUMP(own[(int)index]);
        else if (mode == 'r' && index) LOAD(shared);
        else BUMP(shared);
    return 0;
}
int main(int argc, char **argv)
{
    steps = argv[2][0] - '0';
    mode = argv[3][0];
    for (int i = 0; i < argv[1][0] - '0'; i++)
        thread_create(work, (void *)i);
    return 0;
}
"""


class Lines(Listener):
    """The distinct lines that each job prints."""

    def __init__(self):
        self.text, self.sets = b"", []

    def output(self, data):
        self.text += data

    def finished(self, outcome):
        self.sets.append(set(self.text.decode().splitlines()))
        self.text = b""


def searches(path, in_kernel, plans):
    """Runs each (arguments, keys) in one boot. Returns their last marks and their lines."""
    program = find_program([str(path)])
    image = Build("explore").image(*([[], [program]] if in_kernel else [[program]]))
    lines = Lines()
    outcomes = Session(image, listener=lines).run(
        [Job(program.name, arguments, in_kernel, keys, 200) for arguments, keys in plans])
    for outcome in outcomes:
        assert outcome.passed, (outcome.job, outcome.diagnostic)
    return [last_mark(outcome, "search") for outcome in outcomes], lines.sets


def bounded(bound, reduce):
    return {"explore": "bounded", "bound": bound, "first_bound": bound, "reduce": reduce}


def test_counts_match_closed_forms(c_file):
    complete, cases = {"explore": "complete"}, []
    for threads, steps in (2, 1), (2, 4), (3, 2), (4, 1):
        interleavings = factorial(threads * steps) // factorial(steps) ** threads
        shared, private = [f"{threads}", f"{steps}", "s"], [f"{threads}", f"{steps}", "p"]
        cases += [(shared, bounded(UNBOUNDED, 0), interleavings),
                  (private, bounded(UNBOUNDED, 0), interleavings),
                  (shared, bounded(0, 0), factorial(threads)),
                  (shared, complete, interleavings),
                  (private, complete, 1)]
    # Two threads, one preemption: either may go first, and be stopped after any step but its last.
    cases.append((["2", "4", "s"], bounded(1, 0), 2 + 2 * 3))
    # One writer and three readers: each reader comes before the write or after it.
    cases.append((["4", "1", "r"], complete, 2 ** 3))
    marks, _ = searches(c_file(COUNTED), True, [case[:2] for case in cases])
    assert [mark["schedules"] for mark in marks] == [case[2] for case in cases]
    assert [mark["exhausted"] for mark in marks] == [
        keys.get("bound", UNBOUNDED) == UNBOUNDED or arguments[1] == "1"
        for arguments, keys, _ in cases]


OPERATIONS = [
    "r = 3 * r + LOAD(x[{i}]);",
    "STORE(x[{i}], {me} + 1);",
    "r = 3 * r + BUMP(x[{i}]);",
    "if (LOAD(x[{i}])) STORE(x[1 - {i}], 7); else r++;",
    "mutex_lock(&m); r = 3 * r + guarded; guarded = {me} + 1; mutex_unlock(&m);",
    "if (mutex_lock_timed(&m, NO_WAIT) == 0) {{ guarded += 2; mutex_unlock(&m); }} else r += 5;",
    "up(&s);",
    "r = 3 * r + try_down(&s);",
    "r = 3 * r - down_timed(&s, timeout_interruptible(timeout_at(SECOND * (2 + {i}))));",
    "r = 3 * r - thread_park(timeout_at(SECOND * 3));",
    "r = 3 * r + (time_now() > SECOND);",
    "thread_yield();",
    "mutex_lock(&m); if (condition_wait(&c, &m, timeout_at(SECOND * 4))) r++; "
    "mutex_unlock(&m);",
    "condition_signal(&c);",
    "r = 3 * r + sem_waiters(&s);",
    "r = 3 * r - down_timed(&s, timeout_in(SECOND));",
]
ON_THE_FIRST = ["thread_interrupt(first);", "thread_unpark(first);"]


def generate(seed):
    """The source of a function that runs two or three random threads, and prints all they saw."""
    choose, text = random.Random(seed), ""
    threads = choose.choice([2, 2, 3])
    theme = choose.sample(OPERATIONS, 4)  # few kinds, so that the threads meet
    for me in range(threads):
        operations = [choose.choice(theme + (ON_THE_FIRST[seed % 2:][:1] if me else []))
                      for _ in range(choose.randint(1, 5 - threads))]
        body = " ".join(line.format(me=me, i=choose.randrange(2)) for line in operations)
        text += f"int t{seed}_{me}(void *a) {{ int r = 0; {body} return r; }}\n"
    bodies = ", ".join(f"t{seed}_{me}" for me in range(threads))
    return text + f"void p{seed}(void) {{ run((int (*[])(void *)){{{bodies}}}, {threads}); }}\n"


def generated_file(seeds):
    cases = "".join(f'if (!strcmp(argv[1], "{seed}")) p{seed}();\n' for seed in seeds)
    return PRELUDE + """
int x[2], guarded, first;
mutex_t m; semaphore_t s; condition_t c;
void run(int (**bodies)(void *), int count)
{
    int ids[3], seen[3] = {0};
    mutex_init(&m, 0); sem_init(&s, 0); condition_init(&c, CONDITION_SPURIOUS);
    first = ids[0] = thread_create(bodies[0], 0);
    for (int i = 1; i < count; i++) ids[i] = thread_create(bodies[i], 0);
    for (int i = count - 1; i >= 0; i--) thread_join(ids[i], &seen[i]);
    cprintf("%d %d %d / %d %d %d %d\\n", seen[0], seen[1], seen[2], x[0], x[1], guarded,
            sem_value(&s));
}
""" + "".join(map(generate, seeds)) + f"int main(int argc, char **argv) {{ {cases} return 0; }}"


@pytest.mark.parametrize("in_kernel, seeds", [(True, range(100, 124)), (False, range(24, 32))])
def test_reductions_lose_no_outcome(c_file, in_kernel, seeds):
    limit = {"show": 1, "schedules": 3000}
    ways = [bounded(bound, reduce) for bound in (0, 1, 2, UNBOUNDED) for reduce in (0, 1)]
    ways.append({"explore": "complete"})
    marks, outcomes = searches(c_file(generated_file(seeds)), in_kernel,
                               [([str(seed)], {**way, **limit}) for seed in seeds for way in ways])
    compared = grew = saved = 0
    for number, seed in enumerate(seeds):
        at = number * len(ways)
        for plain, reduced in (0, 1), (2, 3), (4, 5), (6, 7), (6, 8), (7, 8):
            if marks[at + plain]["complete"] and marks[at + reduced]["complete"]:
                assert outcomes[at + plain] == outcomes[at + reduced], (reduced, generate(seed))
                compared += 1
                saved += marks[at + reduced]["schedules"] < marks[at + plain]["schedules"]
        grew += outcomes[at] < outcomes[at + 4]
    # The comparison would prove little if the bound or the reduction seldom made a difference.
    assert compared >= 4 * len(seeds) and saved >= len(seeds) and grew >= len(seeds) // 4


def test_machines_that_ended_under_different_rules_prove_nothing_together(c_file):
    def halves(*memories):
        marks, _ = searches(c_file(COUNTED), True, [
            (["3", "3", "s"], {"explore": "complete", "machines": 2, "machine": machine,
                               "memory": memory}) for machine, memory in enumerate(memories)])
        return combined(marks)

    alike = halves(None, None)
    assert alike["exhausted"] and alike["finished"] >= factorial(9) // factorial(3) ** 3
    assert not halves(None, "sc")["exhausted"]
