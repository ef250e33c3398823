"""The reductions make ordinary programs small, and traps that are made to fool them do not."""
import pytest
from searching import FOLDER, Snippets, report

from syncore_tool.build.builder import Build
from syncore_tool.build.programs import find_program
from syncore_tool.explorer.campaign import Request
from syncore_tool.explorer.sizes import Sizes
from syncore_tool.explorer.smaller import Shrinker
from syncore_tool.explorer.subject import Subject
from syncore_tool.explorer.tokens import ALIKE, ERASES, GATHERS

ON, OFF = "explore=states", f"explore=states without={ERASES | GATHERS | ALIKE}"

VALUES = {
    "global": "kept = seven; LATE(kept)",
    "thread_local": "own = seven; LATE(own)",
    "copied": "int from[3] = {0, seven}, to[3]; memcpy(to, from, seven + 1); LATE(to[1])",
    "odd_bytes": "char to[13], from[13] = {0}; from[12] = seven; memmove(to, from, seven + 6); "
                 "LATE(to[12])",
    "moved": "int *block = malloc(4); *block = seven; block = realloc(block, 999); LATE(*block)",
    "in_a_union": "union { int whole; char bytes[4]; } u = {seven << 16}; LATE(u.bytes[2])",
    "bit_field": "static struct parcel parcel; parcel = wrapped(seven); LATE(parcel.count)",
    "wide": "static long long wide; wide = (long long)seven << 32; LATE(wide >> 32)",
    "real": "static double real; real = sqrt(seven * seven); LATE(real)",
    "variadic": "kept = last_of(2, 0, seven); LATE(kept)",
    "by_pointer": "int (*call)(void) = fetch; kept = call(); LATE(kept)",
    "sorted": "int pair[2] = {seven, seven - 1}; qsort(pair, 2, 4, compare); LATE(pair[1])",
    "jumped": "volatile int n = 0; if (setjmp(back)) LATE(n); else n = seven, longjmp(back, 1)",
    "stretchy": "int row[seven]; row[2] = seven; LATE(row[2])",
    "as_text": 'char text[9]; sprintf(text, "%d", seven); LATE(atoi(text))',
    "printed_length": 'kept = printf("%d", seven * 1000000); LATE(kept)',
    "counted_length": 'printf("%d%n", seven * 1000000, &kept); LATE(kept)',
    "piped": "pipe(ends); kept = seven; write(ends[1], &kept, 1); LATE(next_byte())",
    "filed": 'FILE *file = fopen("count", "w+"); fprintf(file, "%d", seven); LATE(number_in(file))',
    "mailed": "int box = msgget(IPC_PRIVATE, 0600); long out[2] = {1, seven}, in[2]; msgsnd(box, "
              "out, 4, 0); msgrcv(box, in, 4, 0, 0); LATE(in[1])",
    "inherited": "kept = seven; if (!fork()) exit(kept); int how; wait(&how); "
                 "LATE(WEXITSTATUS(how))",
    "shared": "int *word = mmap(0, 4, 3, MAP_SHARED | MAP_ANONYMOUS, -1, 0); "
              "if (!fork()) *word = seven, exit(0); wait(NULL); LATE(*word)",
    "as_argument": "join(start(keep, (void *)(long)seven)); LATE(kept)",
    "as_result": "kept = result_of(start(give, NULL)); LATE(kept)",
    "early_result": "kept = result_of(start(give, &kept)); LATE(kept)",
    "atomic": "static atomic_int word; word = seven; LATE(word)",
    "as_index": "kept = seven; LATE(table[kept])",
    "divisor": 'kept = seven; if (is_overtaken()) printf("%d", 100 / (kept - 7))',
    "nap": "time_t began = time(NULL); kept = seven; sleep(kept); LATE(time(NULL) - began)",
}
DICE = {
    "one_of_three": "LATE(rand() % 3 + 5)",
    "rare": "if (rand() % 100 < 2) LATE(7)",
    "asked_twice": "int n = rand() % 100; if (n >= 50 && n == 77) LATE(7)",
    "in_a_register": "register int n = rand() % 100; if (n >= 50 && n == 77) LATE(7)",
    "asked_and_kept": "int n = rand() % 100; kept = n; if (n >= 50) LATE(kept - 70)",
    "assigned_twice": "int n; kept = n = rand() % 100; if (n >= 50) LATE(kept - 70)",
    "kept_in_passing": "if ((kept = rand() % 100) >= 50) LATE(kept - 70)",
    "switched": "switch (rand() % 100) { case 3: case 20: break; case 77: LATE(7); }",
    "in_a_range": "int n = rand() % 100; if (n > 76 && n < 78) LATE(7)",
    "by_a_variable": "LATE(rand() % (seven + 1))",
    "two_dice": "if (rand() % 6 + rand() % 6 == 10) LATE(7)",
}
UNTOLD = {
    "two_remainders": "int n = rand(); if (n % 2 == 1 && n % 3 == 2) LATE(7)",
    "register_remainders": "register int n = rand(); if (n % 2 == 1 && n % 3 == 2) LATE(7)",
    "quotient": "int n = rand(); if (n % seven == 1 && n / seven > 9) LATE(7)",
}
# With this in a file, all that the file prints counts.
REDIRECTED = 'pipe(ends); dup2(ends[1], 1); printf("%c", seven); fflush(stdout); LATE(next_byte())'
SMALL = {
    "counting": "START(2, counts); JOIN(0, 2)",
    "tallying": "START(2, tallies); JOIN(0, 2)",
    "napping": "srand(time(NULL)); START(2, naps); JOIN(0, 2)",
    "visiting": "START(5, visits); JOIN(0, 5)",
    "throwing": "START(2, throws); JOIN(0, 2); assert(arrivals <= 6)",
    "forking": "for (int i = 0; i < 4; i++) child_ending_with(0); while (wait(NULL) > 0)",
}
SEEM_ALIKE = {
    "number_kept": "START(3, signs); JOIN(0, 3); assert(first != 2)",
    "number_of_one": "START(3, odd_one_out); JOIN(0, 3)",
    "own_variables": "START(2, remembers); JOIN(0, 2)",
    "ids_compared": "START(3, leads); JOIN(0, 3); assert(!pthread_equal(leader, ids[2]))",
    "tids_compared": "START(3, leads_by_tid); JOIN(0, 3); assert(first != gettid() + 3)",
    "stacks_compared": "START(3, leads_by_stack); JOIN(0, 3); assert(note != 1)",
    "looks_between_joins": "START(2, arrives); join(ids[0]); LOCKED(assert(arrivals == 2)); "
                           "join(ids[1])",
    "posts_between_joins": "sem_init(&go, 0, 0); "
                           "START(2, first_waits); join(ids[0]); sem_post(&go); join(ids[1])",
    "detaches_one": "sem_init(&go, 0, 0); "
                    "START(2, first_waits); pthread_detach(ids[1]); join(ids[0])",
    "joins_only_one": "sem_init(&go, 0, 0); "
                      "START(2, first_waits); join(ids[0])",
    "fails_beside_an_endless_one": "START(2, first_stays); join(ids[1]); assert(false)",
    "reads_between_joins": "START(2, second_writes); join(ids[0]); first = note; join(ids[1])",
    "frees_between_joins": "borrowed = malloc(4); START(2, second_borrows); join(ids[0]); "
                           "free(borrowed); join(ids[1])",
    "returns_between_joins": "join(lends())",
    "destroys_between_joins": "START(2, arrives); join(ids[0]); pthread_mutex_destroy(&lock); "
                              "join(ids[1])",
    "another_joins": "sem_init(&go, 0, 0); "
                     "pthread_t id = start(manages, NULL); note = 1; sem_post(&go); join(id)",
    "first_status": "int how; child_ending_with(0); child_ending_with(1); wait(&how); wait(NULL);"
                    " assert(how == 0)",
    "first_child": "int one = fork(); if (!one) exit(0); child_ending_with(0); int ended = "
                   "wait(NULL); wait(NULL); assert(ended == one)",
}
KINDS = {"divisor": "fault", "reads_between_joins": "race", "another_joins": "race",
         "frees_between_joins": "fault", "returns_between_joins": "fault",
         "destroys_between_joins": "misuse", **dict.fromkeys(
             ("posts_between_joins", "detaches_one", "joins_only_one"), "deadlock")}
SIZED = """
    #include <assert.h>
    #include <pthread.h>
    #define TURNS %d
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    int total;
    void *count(void *unused) {
        for (int i = 0; i < TURNS; i++)
            pthread_mutex_lock(&lock), total++, pthread_mutex_unlock(&lock);
        return unused;
    }
    int main(void) {
        pthread_t other;
        pthread_create(&other, 0, count, 0), count(0), pthread_join(other, 0);
        assert(%s);
    }
    """


@pytest.fixture
def made(tmp_path):
    return lambda header, bodies: Snippets(tmp_path / "made.c", f'#include "{FOLDER / header}"',
                                           bodies)


def assert_all_fail(program, *ways, names=None):
    found = {name: [result.verdict for result in row]
             for name, row in program.search(*ways, names=names).items()}
    assert found == {name: [KINDS.get(name, "assertion")] * len(ways) for name in found}


def test_value_that_decides_is_kept_whatever_road_it_takes(made):
    assert_all_fail(made("deciding.h", VALUES), ON, OFF)


def test_each_outcome_of_a_draw_is_tried_or_there_is_no_proof(made):
    program = made("deciding.h", {**DICE, **UNTOLD, "redirected": REDIRECTED})
    assert_all_fail(program, ON, OFF, "explore=complete", names=[*DICE, "redirected"])
    for name, [result] in program.search(ON, names=UNTOLD).items():
        assert result.verdict in ("caveat", "assertion"), name


def test_threads_that_only_seem_alike_are_told_apart(made):
    program = made("alike.h", {**SEEM_ALIKE, "control": SMALL["visiting"]})
    assert_all_fail(program, ON, OFF, "explore=complete", names=SEEM_ALIKE)
    # Some calls, such as pthread_cancel, would turn the reductions off just by being in the file.
    [control] = program.search(ON, names=["control"])["control"]
    assert control.search["rules"] & ALIKE


def test_thread_that_is_left_waiting_among_its_like_is_found(made):
    program = made("alike.h",
                   {"left": "sem_init(&go, 0, 0); START(2, overtaker_waits); JOIN(0, 2)"})
    assert [result.verdict for result in program.search(ON, OFF)["left"]] == ["deadlock"] * 2


def test_each_reduction_makes_its_programs_small(made):
    program = made("alike.h", SMALL)
    states = {}
    for name, [result] in program.search(f"{ON} states=1000").items():
        assert result.verdict == "exhausted", (name, result)
        states[name] = result.search["states"]
    assert states["throwing"] < 200  # the draw of one in a hundred has just two outcomes
    for rule, names in {ERASES: ["counting", "tallying"], ALIKE: ["visiting"],
                        GATHERS: ["forking"]}.items():
        for name, [plain] in program.search(f"{ON} states=300 without={rule}", names=names).items():
            assert plain.search["states"] > 4 * states[name], (name, plain)


def test_token_replays_the_draws(syncore, c_file):
    source = c_file("""
        #include <stdio.h>
        #include <stdlib.h>
        int main(void) {
            int face = rand() % 6;
            printf("threw %d\\n", face);
            return face == 4 && rand() % 1000 == 123;
        }
        """)
    found = report(source, "", "--first")
    again = syncore("replay", source, found["token"])
    assert (found["kind"], again.returncode) == ("exit", 1) and "threw 4" in again.stdout


@pytest.fixture
def shrunk(c_file):
    """What comes of a long count that ends with this assertion, or of another program."""
    def shrink(claim="", turns=0, other="", budget=1.5, keeps_growing=False):
        source = c_file(other or SIZED % (turns, claim))
        text, program = source.read_text(), find_program([str(source)])

        def build(each):
            return Build("explore").image([each])
        subject = Subject(program, build(program), False, [], [], [])
        result = Shrinker(subject, Sizes(program, [], b""), Request(budget=budget, cores=1),
                          build).shrink(keeps_growing)
        assert source.read_text() == text and list(source.parent.iterdir()) == [source]
        return result
    return shrink


def test_long_count_is_proved_at_a_smaller_size(shrunk):
    result = shrunk("total == 2 * TURNS", 100000)
    assert result.as_written == ["TURNS = 100000"] and not result.failure and not result.note
    assert result.proved_for in (["TURNS = 2"], ["TURNS = 3"])


def test_program_that_needs_its_size_gets_only_a_note(shrunk):
    result = shrunk("total > 50", 100)
    assert not result.failure and not result.proved and "with TURNS = 2 it fails" in result.note


def test_failure_at_a_smaller_size_counts_if_the_true_size_has_it(shrunk):
    assert shrunk("total == TURNS", 100).failure.kind == "assertion"


def test_failure_that_needs_the_true_size_is_not_hidden(c_file):
    found = report(c_file(SIZED % (300, "total < 500")), "", "--first")
    assert (found["verdict"], found["kind"]) == ("failed", "assertion")


def test_shop_whose_customers_never_stop_is_proved_for_some(shrunk):
    result = shrunk(keeps_growing=True, other="""
        #include <pthread.h>
        void *visit(void *unused) { return unused; }
        int main(void) {
            while (1) { pthread_t t; pthread_create(&t, 0, visit, 0); pthread_detach(t); }
        }
        """)
    assert result.as_written == ["turns of each endless loop = infinity"] and result.proved_for


def test_sizes_that_depend_on_each_other_shrink_in_proportion(shrunk):
    result = shrunk(budget=2.5, other="""
        #include <pthread.h>
        enum { RIDERS = 50, WHEELS = 100 };
        int left;
        void *take(void *unused) { for (int i = 0; i < RIDERS; i++) left -= 2; return unused; }
        int main(void) {
            pthread_t t;
            for (int i = 0; i < WHEELS; i++) left++;
            pthread_create(&t, 0, take, 0), pthread_join(t, 0);
            return left;
        }
        """)
    assert result.proved_for == ["WHEELS = 4", "RIDERS = 2"]


def test_endless_meetings_at_a_barrier_are_proved(c_file):
    found = report(c_file("""
        #include <pthread.h>
        #include <stdio.h>
        pthread_barrier_t all;
        void *meet(void *unused) { for (;;) pthread_barrier_wait(&all), puts("met"); }
        int main(void) {
            pthread_t t;
            pthread_barrier_init(&all, 0, 2), pthread_create(&t, 0, meet, 0), meet(0);
        }
        """), "", "--search", "states", "--states", 500)
    assert found["verdict"] == "exhausted"
