"""Programs are written for x86-64 Linux, and should get the answer that they would get there."""
import json
import re

from syncore_tool.build import widths
from syncore_tool.build.programs import find_program

HEADERS = "".join(f"#include <{name}.h>\n" for name in """
    inttypes pthread semaphore signal stdarg stdio stdlib time unistd""".split())

IN_A_HANDLER = HEADERS + """
pthread_barrier_t barrier;
sem_t in_handler, may_return;
void dawdle(int number) { sem_post(&in_handler); sem_wait(&may_return); }
void *arrive(void *outcome) { *(int *)outcome = pthread_barrier_wait(&barrier); return 0; }
int main(void) {
    pthread_t first;
    int outcome;
    signal(SIGUSR1, dawdle);
    pthread_barrier_init(&barrier, NULL, 2);
    pthread_create(&first, NULL, arrive, &outcome);
    sleep(1); /* virtual time passes only once the other thread waits */
    pthread_kill(first, SIGUSR1);
    sem_wait(&in_handler);
    int own = pthread_barrier_wait(&barrier);
    sem_post(&may_return);
    pthread_join(first, NULL);
    return own + outcome != PTHREAD_BARRIER_SERIAL_THREAD;
}
"""


def test_a_thread_in_a_handler_still_counts_at_a_barrier(syncore, c_file):
    done = syncore("run", c_file(IN_A_HANDLER))
    assert done.returncode == 0, done.stdout + done.stderr


FORMATS = HEADERS + r"""
typedef uint64_t stamp_t;
#define LOG(...) printf(__VA_ARGS__)
static void say(int level, const char *format, ...) {
    va_list rest;
    va_start(rest, format);
    vprintf(format, rest);
}
int main(void) {
    stamp_t stamp = 1ULL << 40;
    struct { unsigned few : 3; } bits = {5};
    const char *chosen = bits.few ? "%lu %s\n" : "";
    int64_t wide = -1;
    long narrow[2] = {0, 7};
    LOG("%lu %d%% %*zx %s\n", stamp, bits.few, 12, stamp, "macro");
    say(0, "%lld %" PRIu64 " %s\n", (long)-3, sizeof stamp, "logger");
    printf(chosen, stamp, "variable");
    sscanf("8 5000000000 6", "%*d %ld %lld", &wide, &narrow[0]);
    printf("%ld %ld %ld %.1f\n", wide, narrow[0], narrow[1], 0.5);
    printf("%d\n", (int)(uint64_t)(void *)wide > 0 && narrow[1] > (unsigned)bits.few);
    if (!wide) printf("%s is wrong on any machine\n", 0.5);
}
"""


def test_formats_work_as_on_x86_64_and_only_its_warnings_show(syncore, c_file):
    source = c_file(FORMATS)
    first, again = (syncore("run", source, "-Wsign-compare") for _ in range(2))
    assert first.stdout.splitlines() == [
        "1099511627776 5%  10000000000 macro", "-3 8 logger", "1099511627776 variable",
        "5000000000 6 7 0.5", "1"], first.stderr
    assert {*re.findall(r"program.c:(\d+):\d+: warning", first.stderr)} == {"30"}, first.stderr
    assert again.stderr == first.stderr


DOUBTFUL = HEADERS + """
struct job { int id; } job;
int result, ids[2];
void Join(pthread_t thread, void **value);
void *work(void *arg) { return (void *)(intptr_t)((int)(long)arg + 1); }
void *twice(void *arg) { return (void *)(2 * *(long *)arg); }
void faults(pthread_t thread, long large, void *value) {
    pthread_join(thread, (void **)&result); /* 8 bytes */
    pthread_join(thread, &value);
    Join(thread, (void *)&result); /* 8 bytes */
    pthread_create(&ids[1], 0, work, (int *)result); /* 8 bytes */
    pthread_create(&thread, 0, twice, ids); /* 8 bytes */
    pthread_create(&thread, 0, twice, &large);
    scanf("%d %ld", &result, &large);
    scanf("%d %ld", &result, &ids[0]); /* 8 bytes */
    pthread_t *threads = malloc(2 * sizeof(int)); /* allocates */
    int *numbers = malloc(2 * sizeof(int));
    int kept = (int)&job; /* keeps a pointer */
    printf("%x", (unsigned)&job);
    ((struct job *)kept)->id = 1;
    large = 1L << 40; /* has a value */
    result = 1 << 40;
}
"""
HARMLESS = HEADERS + """
void *work(int *id) { static long zero = (long)(int)0; pthread_exit((int *)(int)(long)zero); }
void *more(void *id) { int n = (int)id; return (void *)n; }
void start(pthread_t *thread, int i) { pthread_create(thread, 0, more, (int *)i); }
"""


def marked_lines(source, pattern):
    return {number: found[1] for number, line in enumerate(source.splitlines(), 1)
            if (found := re.search(pattern, line))}


def test_code_that_depends_on_the_width_gets_a_caveat_with_its_line(c_file):
    caveats = widths.caveats_of(find_program([str(c_file(DOUBTFUL))]))
    found = {int(re.search(r"program.c:(\d+)", caveat)[1]): caveat for caveat in caveats}
    wanted = marked_lines(DOUBTFUL, r"/\* (.*) \*/")
    assert found.keys() == wanted.keys(), caveats
    assert all(words in found[line] for line, words in wanted.items())
    assert widths.caveats_of(find_program([str(c_file(HARMLESS, "harmless.c"))])) == []


def test_such_a_caveat_reaches_the_verdict(syncore, c_file):
    report = json.loads(syncore("explore", "--json", c_file(HEADERS + """
        void *work(void *arg) { return arg; }
        int main(void) {
            pthread_t thread;
            int result;
            pthread_create(&thread, 0, work, 0);
            pthread_join(thread, (void **)&result);
        }""")).stdout)
    assert report["verdict"] == "bounded" and "program.c:16 uses 8 bytes" in report["caveats"][0]


SUMS = HEADERS + """
int i; long l; unsigned long u; long long w; struct timespec t; size_t size; long double d;
void sums(void) {
    l = l + i; /* long */
    w = t.tv_sec * 1000; /* long */
    u -= 3; /* long */
    size *= size; /* long */
    w = i * 1000000L; /* long */
    l = i * i;
    w = w * w + i + 0x10LL;
    i = i + (int)l;
    d = d * 2.0L;
}
"""


def test_the_lines_that_compute_in_long_are_known(c_file):
    path = str(c_file(SUMS))
    program = find_program([path])
    assert [line for line in range(1, 30) if widths.is_long_arithmetic(program, path, line)] == [
        *marked_lines(SUMS, r"/\* (long)")]
