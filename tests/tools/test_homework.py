"""Programs as students write them run unchanged, and get the right verdict."""
import json
import re
import subprocess

import pytest
from conftest import ROOT

HOMEWORK = ROOT / "tests/homework"
UCORE = HOMEWORK / "ucore"

# How each program fails when it is compiled with -DMISTAKE.
MISTAKES = {
    "bank.c": "deadlock",
    "barber.c": "assertion",
    "bounded_buffer.c": "assertion",
    "cache.c": "assertion",
    "h2o.c": "deadlock",
    "parallel_sum.c": "race",
    "peterson.c": "race",
    "philosophers.c": "deadlock",
    "readers_writers.c": "race",
    "reusable_barrier.c": "deadlock",
    "smokers.c": "deadlock",
    "thread_pool": "assertion",
    "tickets.c": "deadlock",
}


@pytest.fixture
def verdict(syncore):
    """The kind of failure, or "passed" if every schedule within the bound did."""
    def explore(*words):
        # The bound ends the search, and not the clock, however slow the machine is.
        result = syncore("explore", *words, "--json", "--first", "--bound", 2, "--seconds", 100)
        assert result.returncode in (0, 1), result.stderr
        report = json.loads(result.stdout)
        assert (report["verdict"] == "failed") == (result.returncode == 1)
        outcome = report.get("kind", report["verdict"])
        return "passed" if outcome in ("exhausted", "bounded") else outcome
    return explore


def test_every_program_is_listed():
    assert {path.name for path in HOMEWORK.iterdir()} == {*MISTAKES, UCORE.name}


@pytest.mark.parametrize("name", MISTAKES)
def test_it_builds_on_the_host_where_the_right_version_runs(name, tmp_path):
    sources = [str(path) for path in (HOMEWORK / name).glob("*.c")] or [str(HOMEWORK / name)]
    program = str(tmp_path / "program")
    for flags in (["-DMISTAKE"], []):
        subprocess.run(["gcc", "-pthread", *flags, *sources, "-lm", "-o", program], check=True)
    subprocess.run([program], check=True, timeout=60)


@pytest.mark.parametrize("name", MISTAKES)
def test_the_right_version_passes(name, verdict):
    assert verdict(HOMEWORK / name) == "passed"


@pytest.mark.parametrize("name", MISTAKES)
def test_the_mistake_is_found(name, verdict):
    assert verdict(HOMEWORK / name, "-DMISTAKE") == MISTAKES[name]


@pytest.mark.parametrize("side", [[], ["--kernel"]], ids=["user", "kernel"])
def test_ucore_material_runs_and_is_explored(side, syncore, verdict):
    result = syncore("run", UCORE, *side)
    assert result.returncode == 0, result.stdout + result.stderr
    assert sorted(result.stdout.splitlines()) == [
        f"{car} crossed by {how}" for car in ("blue", "red") for how in ("monitor", "semaphore")]
    assert verdict(UCORE, *side) == "passed"
    assert verdict(UCORE, *side, "-DMISTAKE") == "deadlock"


def test_a_report_names_objects_inside_arrays_and_structs(syncore, c_file):
    result = syncore("run", c_file("""
        #include <pthread.h>
        #include <semaphore.h>
        struct { int number; struct { pthread_mutex_t lock; sem_t seats[2][3]; } room; } inns[2];
        void *guest(void *arg) { pthread_mutex_lock(&inns[1].room.lock); }
        int main(void) {
            pthread_t thread;
            pthread_mutex_lock(&inns[1].room.lock);
            pthread_create(&thread, NULL, guest, NULL);
            sem_wait(&inns[0].room.seats[1][2]);
        }"""))
    assert "mutex inns[1].room.lock (" in result.stderr
    assert "semaphore inns[0].room.seats[1][2] (" in result.stderr


PRELUDE = "".join(f"#include <{name}.h>\n"
                  for name in "assert pthread semaphore stdio stdlib unistd".split())

# Each has the verdict that it should get.
UNTIDY = {
    "main returns while threads run": ("passed", """
        void *spin(void *arg) { for (;;) { printf("tick\\n"); sleep(1); } }
        void main() {
            pthread_t t;
            pthread_create(&t, NULL, spin, NULL);
        }"""),
    "an endless worker is canceled": ("passed", """
        sem_t work;
        int done;
        void *serve() { while (1) { sem_wait(&work); done++; } }
        int main() {
            pthread_t t;
            void *value;
            pthread_create(&t, NULL, serve, NULL);
            sem_post(&work);
            pthread_cancel(t);
            pthread_join(t, &value);
            assert(value == PTHREAD_CANCELED && done <= 1);
        }"""),
    "a sleep stands in for a join": ("race", """
        int answer;
        void *think(void *arg) { answer = 42; }
        int main() {
            pthread_t t;
            pthread_create(&t, NULL, think, NULL);
            sleep(1);
            printf("%d\\n", answer);
        }"""),
    "once, a spinlock, keys and the heap order what they should": ("passed", """
        pthread_once_t once = PTHREAD_ONCE_INIT;
        pthread_spinlock_t spin;
        pthread_key_t key;
        int step, total;
        void set_up(void) { step = 2; pthread_key_create(&key, free); pthread_spin_init(&spin, 0); }
        void *add(void *arg) {
            pthread_once(&once, set_up);
            int *mine = malloc(sizeof *mine);
            *mine = step;
            pthread_setspecific(key, mine);
            pthread_spin_lock(&spin);
            total += *mine;
            pthread_spin_unlock(&spin);
        }
        int main() {
            pthread_t t[2];
            for (int i = 0; i < 2; i++) pthread_create(&t[i], NULL, add, NULL);
            for (int i = 0; i < 2; i++) pthread_join(t[i], NULL);
            assert(total == 4);
        }"""),
    "a mutex's error numbers are relied on": ("passed", """
        pthread_mutex_t m = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
        void *use(void *arg) {
            assert(pthread_mutex_unlock(&m) != 0);
            pthread_mutex_lock(&m);
            assert(pthread_mutex_lock(&m) != 0);
            pthread_mutex_unlock(&m);
        }
        int main() {
            pthread_t t;
            pthread_create(&t, NULL, use, NULL);
            use(NULL);
            pthread_join(t, NULL);
        }"""),
    "the result depends on who calls rand first": ("assertion", """
        void *draw(void *arg) { return (void *)rand(); }
        int main() {
            pthread_t t;
            srand(1);
            int first = rand();
            srand(1);
            pthread_create(&t, NULL, draw, NULL);
            assert(rand() == first);
            pthread_join(t, NULL);
        }"""),
    "a mutex is unlocked by another thread": ("misuse", """
        pthread_mutex_t m;
        void *release(void *arg) { pthread_mutex_unlock(&m); }
        int main() {
            pthread_t t;
            pthread_mutex_lock(&m);
            pthread_create(&t, NULL, release, NULL);
            pthread_join(t, NULL);
        }"""),
}


@pytest.mark.parametrize("name", UNTIDY)
def test_untidy_programs_get_the_right_verdict(name, verdict, c_file):
    expected, source = UNTIDY[name]
    assert verdict(c_file(PRELUDE + source)) == expected


def test_a_hundred_threads_are_explored(syncore, verdict, c_file):
    program = c_file(PRELUDE + """
        pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
        int count;
        void *add(void *arg) {
            if ((int)arg != CARELESS) pthread_mutex_lock(&m);
            count++;
            if ((int)arg != CARELESS) pthread_mutex_unlock(&m);
        }
        int main() {
            pthread_t t[100];
            for (int i = 0; i < 100; i++) pthread_create(&t[i], NULL, add, (void *)i);
            for (int i = 0; i < 100; i++) pthread_join(t[i], NULL);
            assert(count == 100);
        }""")
    assert verdict(program, "-DCARELESS=70") == "race"
    result = syncore("explore", program, "-DCARELESS=-1", "--json", "--schedules", 3,
                     "--seconds", 100)
    assert result.returncode == 0 and json.loads(result.stdout)["schedules"] > 0


def test_a_program_that_never_ends_is_explored_to_a_stated_depth(syncore, c_file):
    result = syncore("explore", "--schedules", 20, "--states", 2000, c_file(PRELUDE + """
        sem_t turn[2];
        int rallies;
        void *play(void *arg) {
            for (int me = (int)arg;;) {
                sem_wait(&turn[me]);
                if (++rallies < 0) return NULL;
                sem_post(&turn[!me]);
            }
        }
        int main() {
            pthread_t t;
            sem_post(&turn[0]);
            pthread_create(&t, NULL, play, (void *)1);
            play(0);
        }"""))
    assert result.returncode == 0, result.stdout + result.stderr
    assert re.search(r"\d+ steps", result.stdout + result.stderr)
