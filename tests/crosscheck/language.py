"""Pieces of a thread's code. Each function here gives one piece twice: as C, and as steps.

A thread has a few variables of its own: `v`, the result of its last operation; `log`, the results
that it has noted; `expected`, for compare-and-exchange; `p`, a block on the heap; and counters.
A place is a shared variable as C spells it: `flag`, `box->flag` or `p->x`.
"""
from __future__ import annotations

from typing import NamedTuple, Sequence

RELAXED, ACQUIRE, RELEASE, ACQ_REL, SEQ_CST = "RELAXED", "ACQUIRE", "RELEASE", "ACQ_REL", "SEQ_CST"
EMPTY_LOG = 9  # a log of 901 says that the thread saw 0 and then 1
PERMITS = {"gate": 1, "permits": 0}  # at the start

PRELUDE = """\
#include <assert.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct pair { int x, y; };
#define VARIABLES \\
    int a, b, flag, word, users, stock; \\
    struct pair letter, guarded, prize, parcel, book, board, loose, *slot; \\
    pthread_mutex_t lock, inner; \\
    pthread_cond_t changed; \\
    pthread_rwlock_t room; \\
    pthread_barrier_t meeting; \\
    sem_t gate, permits;
VARIABLES
struct box { VARIABLES } *box;
const struct timespec deadline = {100};

struct pair made(int n) { return (struct pair){n, n}; }
struct pair bumped(struct pair old) { return (struct pair){old.x + 1, old.y + 1}; }
int second(struct pair both) { return both.y; }

const char *probe;
unsigned sum_of_logs;
void *hand_in(unsigned log) {
    static pthread_mutex_t desk = PTHREAD_MUTEX_INITIALIZER;
    printf("%u ", log);
    if (probe) pthread_mutex_lock(&desk), sum_of_logs += log, pthread_mutex_unlock(&desk);
    return NULL;
}
"""


class Step(NamedTuple):
    op: str  # semantics.Thread has a method for each
    place: str = ""
    value: int = 0
    order: str = ""
    jump: int = 0  # from this step


class Code(NamedTuple):
    lines: tuple[str, ...] = ()
    steps: tuple[Step, ...] = ()
    copies: bool = False  # it moves a whole struct, in an order that is the compiler's choice


def line(text: str, *steps: Step, copies: bool = False) -> Code:
    return Code((text,), steps, copies)


def block(*parts: Code) -> Code:
    return Code(sum((part.lines for part in parts), ()), sum((part.steps for part in parts), ()),
                any(part.copies for part in parts))


def braced(heading: str, before: Sequence[Step], body: Code, after: Sequence[Step] = ()) -> Code:
    return Code((heading + " {", *("    " + text for text in body.lines), "}"),
                (*before, *body.steps, *after), body.copies)


def unless(test: str, jump: int) -> Step:
    """Jumps if `v TEST` is false. A test is "== N" or "!= N"."""
    relation, number = test.split()
    return Step("jump_if_equal" if relation == "!=" else "jump_if_unequal", "v", int(number),
                jump=jump)


def when(test: str, *parts: Code) -> Code:
    body = block(*parts)
    return braced(f"if (v {test})", [unless(test, len(body.steps) + 1)], body)


def as_long_as(test: str, *parts: Code) -> Code:
    body = block(*parts)
    size = len(body.steps)
    return braced(f"while (v {test})", [unless(test, size + 2)], body,
                  [Step("jump", jump=-size - 1)])


def at_most(times: int, test: str, *parts: Code, register: bool = False) -> Code:
    """A loop that gives up. These do not nest."""
    body = block(*parts)
    size = len(body.steps)
    return braced(f"for ({'register ' * register}int i = 0; i != {times} && v {test}; i++)",
                  [Step("set", "i"), Step("jump_if_equal", "i", times, jump=size + 4),
                   unless(test, size + 3)],
                  body, [Step("count", "i"), Step("jump", jump=-size - 3)])


def set_v(value: int) -> Code:
    return line(f"v = {value};", Step("set", "v", value))


NOTHING = Code()
NOTE = line("log = 10 * log + v;", Step("note"))
YIELD = line("sched_yield();")


# Plain variables

def read(place: str) -> Code:
    return line(f"v = {place};", Step("read", place))


def write(place: str, value: int) -> Code:
    return line(f"{place} = {value};", Step("write", place, value))


def add(place: str, amount: int) -> Code:
    return line(f"v = {place}; {place} = v + {amount};",
                Step("read", place), Step("write_sum", place, amount))


def pass_by_value(pair: str) -> Code:
    return line(f"v = second({pair});", Step("read", f"{pair}.x"), Step("read", f"{pair}.y"),
                copies=True)


def return_by_value(pair: str, value: int) -> Code:
    return line(f"{pair} = made({value});", Step("write", f"{pair}.x", value),
                Step("write", f"{pair}.y", value), copies=True)


def update_by_value(pair: str) -> Code:
    return line(f"{pair} = bumped({pair}); v = 0;", *add(f"{pair}.x", 1).steps,
                *add(f"{pair}.y", 1).steps, *set_v(0).steps, copies=True)


def clear(pair: str) -> Code:
    return line(f"memset(&{pair}, 0, sizeof {pair});", *return_by_value(pair, 0).steps, copies=True)


# Atomics

def load(place: str, order: str) -> Code:
    return line(f"v = __atomic_load_n(&{place}, __ATOMIC_{order});", Step("load", place, 0, order))


def store(place: str, value: int, order: str) -> Code:
    return line(f"__atomic_store_n(&{place}, {value}, __ATOMIC_{order});",
                Step("store", place, value, order))


def exchange(place: str, value: int, order: str) -> Code:
    return line(f"v = __atomic_exchange_n(&{place}, {value}, __ATOMIC_{order});",
                Step("exchange", place, value, order))


def fetch_add(place: str, order: str) -> Code:
    return line(f"v = __atomic_fetch_add(&{place}, 1, __ATOMIC_{order});",
                Step("fetch_add", place, 1, order))


def expect(value: int) -> Code:
    return line(f"expected = {value};", Step("set", "expected", value))


def compare_exchange(place: str, weak: bool, order: str) -> Code:
    """Tries to put `expected + 1` there. A failure is relaxed, unless the order is SEQ_CST."""
    return line(f"v = __atomic_compare_exchange_n(&{place}, &expected, expected + 1, {int(weak)}, "
                f"__ATOMIC_{order}, __ATOMIC_{order if order == SEQ_CST else RELAXED});",
                Step("compare_exchange", place, weak, order))


def fence(order: str) -> Code:
    return line(f"__atomic_thread_fence(__ATOMIC_{order});", Step("fence", order=order))


# The heap

def allocate(number: int) -> Code:
    """No two blocks of a run may have the same number, and none has 0."""
    return line("p = malloc(sizeof *p);", Step("set", "p", number))


def send(slot: str, order: str) -> Code:
    return line(f"__atomic_store_n(&{slot}, p, __ATOMIC_{order});", Step("send", slot, 0, order))


def receive(slot: str, taking: bool, order: str) -> Code:
    call = f"exchange_n(&{slot}, NULL" if taking else f"load_n(&{slot}"
    return line(f"p = __atomic_{call}, __ATOMIC_{order}); v = p != NULL;",
                Step("exchange" if taking else "load", slot, 0, order), Step("point"))


def free(pointer: str) -> Code:
    return line(f"free({pointer});", Step("free", f"{pointer}->"))


# POSIX objects

CALLS = {
    "lock": "pthread_mutex_lock(&{});", "unlock": "pthread_mutex_unlock(&{});",
    "trylock": "v = pthread_mutex_trylock(&{}) == 0;",
    "signal": "pthread_cond_signal(&{});", "broadcast": "pthread_cond_broadcast(&{});",
    "down": "sem_wait(&{});", "up": "sem_post(&{});", "trydown": "v = sem_trywait(&{}) == 0;",
    "getvalue": "sem_getvalue(&{}, &v);",
    "rdlock": "pthread_rwlock_rdlock(&{});", "wrlock": "pthread_rwlock_wrlock(&{});",
    "tryrdlock": "v = pthread_rwlock_tryrdlock(&{}) == 0;",
    "trywrlock": "v = pthread_rwlock_trywrlock(&{}) == 0;",
    "rwunlock": "pthread_rwlock_unlock(&{});",
}
TIMED_CALLS = {
    "trylock": "pthread_mutex_timedlock", "trydown": "sem_timedwait",
    "tryrdlock": "pthread_rwlock_timedrdlock", "trywrlock": "pthread_rwlock_timedwrlock",
}
INITIALIZERS = {
    "pthread_mutex_init": ("lock", "trylock"),
    "pthread_cond_init": ("enqueue", "signal", "broadcast"),
    "pthread_rwlock_init": ("rwunlock",),
}


def call(op: str, place: str) -> Code:
    return line(CALLS[op].format(place), Step(op, place))


def timed(op: str, place: str) -> Code:
    """The deadline can pass at any moment, so a timed call can do just what a try can."""
    return line(f"v = {TIMED_CALLS[op]}(&{place}, &deadline) == 0;", Step(op, place))


def meet(barrier: str, round_number: int) -> Code:
    return line(f"pthread_barrier_wait(&{barrier});", Step("arrive", barrier, round_number),
                Step("depart", barrier, round_number))


def wait(condition: str, mutex: str) -> Code:
    return line(f"pthread_cond_wait(&{condition}, &{mutex});", Step("enqueue", condition),
                Step("unlock", mutex), Step("awake", condition), Step("lock", mutex))


class Program(NamedTuple):
    """main starts the threads, joins them, and prints their logs and the variables.

    A quiet one leaves more to the reductions: its logs decide nothing, and equal threads share a
    function. If it is given a *probe*, it asserts that its outcome is not that one."""
    name: str
    threads: tuple[Code, ...]
    main_works: bool = False  # it runs the last thread's code itself
    box_on_stack: bool = False
    is_quiet: bool = False

    def places(self, *ops: str) -> list[str]:
        return sorted({step.place for code in self.threads for step in code.steps
                       if step.op in ops})

    @property
    def semaphores(self) -> dict[str, int]:
        return {place: PERMITS[place.split("->")[-1]]
                for place in self.places("down", "up", "trydown", "getvalue")}

    @property
    def printed(self) -> list[str]:
        written = self.places("write", "write_sum", "store", "exchange", "fetch_add",
                              "compare_exchange")
        return [place for place in written if not place.endswith("slot")
                and not place.startswith(("p->", *self.places("free")))]

    def set_up(self) -> list[str]:
        """A global lock or condition is left as its static initializer would have it."""
        return [
            "struct box local = {0}; box = &local;" if self.box_on_stack else
            "box = calloc(1, sizeof *box);",
            *(f"{function}(&{place}, NULL);" for function, ops in INITIALIZERS.items()
              for place in self.places(*ops) if "->" in place),
            *(f"pthread_barrier_init(&{place}, NULL, {len(self.threads)});"
              for place in self.places("arrive")),
            *(f"sem_init(&{place}, 0, {value});" for place, value in self.semaphores.items())]

    def ending(self) -> list[str]:
        count = len(self.threads)
        if self.is_quiet:
            return [f'char text[200]; if (probe) sprintf(text, "%u{",%d" * len(self.printed)}", '
                    f'{", ".join(["sum_of_logs", *self.printed])}), assert(strcmp(text, probe));']
        values = [*(f"(unsigned)(long)logs[{number}]" for number in range(count)), *self.printed]
        return [f'printf("{"%u " * count}/{" %d" * len(self.printed)}\\n", {", ".join(values)});']

    def text(self) -> str:
        count = len(self.threads)
        started = range(count - self.main_works)
        names = [f"{self.name}_{self.threads.index(code) if self.is_quiet else number}"
                 for number, code in enumerate(self.threads)]
        functions = [braced(f"void *{name}(void *unused)", [], Code((
            f"int v = 0, expected = 0; unsigned long log = {EMPTY_LOG}; struct pair *p = NULL;",
            *code.lines, "return hand_in(log);" if self.is_quiet else "return (void *)log;")))
            for name, code in dict(zip(names, self.threads)).items()]
        functions.append(braced(f"void {self.name}(void)", [], Code((
            f"pthread_t ids[{count}]; void *logs[{count}];", *self.set_up(),
            *(f"pthread_create(&ids[{n}], NULL, {names[n]}, NULL);" for n in started),
            *[f"logs[{count - 1}] = {names[-1]}(NULL);"] * self.main_works,
            *(f"pthread_join(ids[{n}], {'NULL' if self.is_quiet else f'&logs[{n}]'});"
              for n in started), *self.ending()))))
        return "\n".join(block(*functions).lines) + "\n"


def probe_for(outcome: str) -> str:
    logs, values = outcome.split("/")
    return ",".join([str(sum(map(int, logs.split())) % 2**32), *values.split()])


def c_file(programs: Sequence[Program]) -> str:
    """The first argument names the program to run, and a second is its probe."""
    cases = [f'if (strcmp(argv[1], "{each.name}") == 0) {each.name}();' for each in programs]
    main = braced("int main(int argc, char **argv)", [],
                  Code(("probe = argv[2];", *cases, "return 0;")))
    return "\n".join([PRELUDE, *(each.text() for each in programs), *main.lines, ""])
