"""Reports name memory as the program would, and blame the line that its author should look at."""
import json

import pytest
from syncore_tool.build.wrappers import wrappers_in

HEADERS = "".join(f"#include <{name}.h>\n"
                  for name in "pthread semaphore stdio stdlib sys/mman unistd".split())

# One deadlock names them all: each thread waits for another semaphore.
PLACES = HEADERS + """
#define MAP(size) mmap(0, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0)
struct seat { int number; sem_t turn; };
struct table { int count; struct seat *seats; };
struct hall { char notice[5000]; sem_t doors[3]; } *hall;
struct list { int length; sem_t items[]; } *list;
sem_t *single;
void *untyped;
void *wait_at(void *place) { sem_wait(place); return 0; }
void start(sem_t *place) { pthread_t t; pthread_create(&t, 0, wait_at, place); }
int main(int count, char **words) {
    struct table *table = calloc(1, sizeof *table);
    sem_t *row = calloc(4, sizeof *row), **grid = calloc(2, sizeof *grid), varying[count + 2];
    table->seats = calloc(3, sizeof *table->seats);
    grid[1] = calloc(2, sizeof **grid);
    single = MAP(sizeof *single);
    hall = MAP(sizeof *hall);
    list = calloc(1, sizeof *list + 3 * sizeof(sem_t));
    untyped = calloc(1, 200);
    sem_init(&varying[2], 0, 0);
    start(&table->seats[2].turn); start(row); start(&grid[1][1]); start(&varying[2]);
    start(single); start(&hall->doors[1]); start(&list->items[2]); start(untyped + 64);
    wait_at(&row[3]);
}
"""
NAMES = ["main's table->seats[2].turn", "main's row[0]", "main's row[3]", "main's grid[1][1]",
         "main's varying[2]", "*single", "hall->doors[1]", "list->items[2]",
         "byte 64 of a block from the heap"]

WRAPPED = HEADERS + """
void die(const char *why) { perror(why); exit(1); }
void P(sem_t *sem) { if (sem_wait(sem) < 0) die("P"); }
sem_t never;
int main(void) {
    P(&never);
}
"""


def test_memory_is_named_by_the_way_to_it(syncore, c_file):
    message = json.loads(syncore("explore", c_file(PLACES), "--json").stdout)["message"]
    assert [name for name in NAMES if f"semaphore {name} (" not in message] == [], message


def test_a_process_that_has_left_main_still_gets_a_name(syncore, c_file):
    source = HEADERS + """int main(void) {
        struct { int in, out; } *gate = mmap(0, 8, 3, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        int child = fork();
        gate->out++;
        if (child) sleep(1);
    }"""
    assert "use main's gate->out " in syncore("explore", c_file(source)).stdout


@pytest.mark.parametrize("command", ["run", "explore"])
def test_the_caller_of_a_wrapper_is_blamed(syncore, c_file, command):
    done = syncore(command, c_file(WRAPPED))
    said = done.stdout + done.stderr
    assert "program.c:12)" in said and "program.c:9" not in said, said


def test_only_a_function_that_passes_its_object_on_is_a_wrapper():
    assert wrappers_in("""
        void P(sem_t *s) { while (sem_wait(s)) if (errno != EINTR) die(); }
        void enter(sem_t *s) { P(s); }
        void down(int id, int n) { struct sembuf b = {n, -1, 0}; semop(id, &b, 1); }
        void die(void) { exit(1); }
        void take(int i) { sem_wait(&forks[i]); }
        void both(sem_t *a, sem_t *b) { P(a); P(b); }
    """) == ["P", "down", "enter"]
