"""What the explorer makes of the C library, the heap and the sleeps in untidy pthread programs."""
import json

import pytest

HEADERS = "".join(f"#include <{name}.h>\n" for name in
                  "assert pthread semaphore stdio stdlib string unistd".split())
LOCK, UNLOCK = "pthread_mutex_lock(&m);", "pthread_mutex_unlock(&m);"


def two_threads(first, second, before=""):
    """`first` is on line 9 and `second` on line 10. Each is passed main's `pair`."""
    return HEADERS + f"""\
pthread_mutex_t m, *lock; sem_t s; char text[32]; int *p, n; _Atomic int flag;
void *first(void *arg) {{ {first} return 0; }}
void *second(void *arg) {{ {second} return 0; }}
int main(void) {{
    pthread_t t, u;
    struct {{ int left, right; }} pair;
    sem_init(&s, 0, 0); p = calloc(9, sizeof *p); {before}
    pthread_create(&t, 0, first, &pair); pthread_create(&u, 0, second, &pair);
    pthread_join(t, 0); pthread_join(u, 0);
}}
"""


FAILURES = {
    "sprintf and printf": (two_threads('sprintf(text, "%d", 7);', 'printf("<%-9s>", text);'),
                           "race", "use text[0]"),
    "strcat and strcmp": (two_threads('strcat(text, "a");', 'n = strcmp(text, "b");'),
                          "race", "use text[0]"),
    "local variable": (two_threads("((int *)arg)[1] = 1;", "n = ((int *)arg)[1];"),
                       "race", "use main's pair.right "),
    "local lock": (two_threads("pthread_mutex_lock(lock);", "",
                               "pthread_mutex_t own[2] = {0}; pthread_mutex_lock(lock = own + 1);"),
                   "deadlock", "waits for mutex main's own[1] "),
    "forgotten unlock": (two_threads(LOCK, LOCK), "deadlock", "waits for a dead thread's lock"),
    "early free": (two_threads("sem_post(&s); p[8] = 1;", "sem_wait(&s); free(p);"),
                   "fault", "program.c:10) that another thread may still be using"),
    "late use": (two_threads("free(p); malloc(36); sem_post(&s);", "sem_wait(&s); n = p[8];"),
                 "fault", "program.c:10) that thread-1 has freed"),
    "double free": (two_threads("free(p);", "free(p);"), "misuse", "freed already"),
}
PASSES = {
    "polling with strcmp": two_threads(
        f'for (int r = 1; r;) {{ {LOCK} r = strcmp(text, "go"); {UNLOCK} }}',
        f'{LOCK} sprintf(text, "go"); {UNLOCK}'),
    "freed by the last user": two_threads(*["int k = *p; if (++flag == 2) free(p);"] * 2),
    "keys made at once": two_threads(
        *["pthread_key_t k; pthread_key_create(&k, free); pthread_setspecific(k, malloc(4));"] * 2),
    "blocks used again": two_threads(
        *["for (int i = 0; i < 99; i++) { int *q = malloc(4); *q = i; free(q); }"] * 2),
}


@pytest.fixture
def explore(syncore, c_file):
    def run(source, *options):
        done = syncore("explore", c_file(source), "--json", "--seconds", 60, *options)
        return json.loads(done.stdout)
    return run


@pytest.mark.parametrize("case", FAILURES)
def test_failure_is_found_and_replayed(explore, syncore, tmp_path, case):
    source, kind, words = FAILURES[case]
    report = explore(source, "--bound", 2, *["--races", "allow"] * (kind == "fault"))
    assert report.get("kind") == kind and words in report["message"], report
    again = syncore("replay", tmp_path / "program.c", report["token"])
    assert again.returncode == 1 and report["message"] in again.stdout


@pytest.mark.parametrize("case", PASSES)
def test_right_program_raises_no_alarm(explore, case):
    assert explore(PASSES[case], "--bound", 30)["verdict"] == "exhausted"


def test_work_that_a_sleeper_will_stop_is_no_livelock(explore):
    source = two_threads("while (!flag) { n++; usleep(1); }", "sleep(10); flag = 1;")
    report = explore(source, "--bound", 1, "--depth", 20)
    assert report["verdict"] == "bounded" and report["finished"] > 0, report


def test_sleep_that_could_be_cancelled_tells_no_states_apart(explore):
    source = two_threads("for (;;) sleep(1);", "if (n) pthread_cancel(0); for (;;) sleep(2);")
    assert explore(source, "--search", "states", "--states", 1000)["verdict"] == "exhausted"


def test_verdict_says_when_no_run_reached_the_end(syncore, c_file):
    done = syncore("explore", c_file(two_threads("for (;;);", "")), "--bound", 0)
    assert "No run reached the program's end" in done.stdout


def test_instruction_that_cannot_be_followed_is_a_caveat(explore):
    assert explore(two_threads('asm volatile("pause");', ""))["verdict"] == "exhausted"
    report = explore(two_threads('asm volatile(".byte 0x90");', ""))
    assert report["verdict"] == "bounded" and ".byte" in report["caveats"][0]
