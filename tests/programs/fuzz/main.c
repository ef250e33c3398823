/* The system-call fuzzer. labcodes-docs/limits.md says how to run it.
 *
 *     fuzz CALLS SEED
 *
 * The supervisor forks one subject after another. A subject's callers make random calls, and its
 * first thread replaces those that get stuck, until the subject exits or is killed in the thick of
 * it. Then everything must have been freed. */
#include "fuzz.h"

#include <posix/descriptors.h>
#include <stdio.h>
#include <ulib.h>
#include <usage.h>
#include <whole_number.h>

enum { CALLS_PER_SUBJECT = 5000, CALLS_AFTER_FORK = 40, CALLS_AFTER_KILL = 8 };

struct caller callers[CALLERS];
int supervisor_pid, subject_pid, first_favourite;

static int calls, successes; /* atomic; of this subject */

/* A thread that a random call started shares its struct with another, so it takes a copy. */
void caller_main(struct caller *original)
{
    struct caller self = {.random = original->random += thread_self()};

    for (int after_fork = 0, after_kill = 0; after_kill < CALLS_AFTER_KILL;) {
        int result = call_at_random(&self);

        after_kill += result == -E_KILLED;
        __atomic_add_fetch(&successes, result >= 0, __ATOMIC_RELAXED);
        if (self.forked && ++after_fork == CALLS_AFTER_FORK)
            sys_exit(0);
        if (!self.forked && __atomic_add_fetch(&calls, 1, __ATOMIC_RELAXED) >= CALLS_PER_SUBJECT) {
            assert(successes > CALLS_PER_SUBJECT / 50); /* or the fuzzer has lost its touch */
            random_below(&self, 2) ? sys_exit(0) : sys_kill(subject_pid);
        }
    }
    sys_thread_exit(0);
    __builtin_trap();
}

static NORETURN void subject_main(uint32_t seed)
{
    struct caller self = {.random = seed};

    subject_pid = getpid();
    first_favourite = random_below(&self, CALL_COUNT);
    for (int i = 0; i < CALLERS; i++)
        callers[i].random = random_below(&self, 1 << 24);
    for (int turn = 0;; turn++) {
        struct caller *caller = &callers[turn % CALLERS];

        thread_kill(caller->id);
        thread_detach(caller->id);
        caller->id = sys_thread_create((uintptr_t)caller_main, (uintptr_t)caller);
        if (turn >= CALLERS - 1 && random_below(&self, 2))
            thread_sleep(timeout_in(random_below(&self, 200) * MICROSECOND));
        else if (turn >= CALLERS - 1)
            thread_settle();
    }
}

/* The processes that the subject forked may be stuck for good. */
static void kill_the_rest(int processes_before)
{
    while (usage_now().processes > processes_before) {
        for (struct thread_info info = {0}; sys_thread_info(info.id, (uintptr_t)&info) == 0;)
            if (info.pid != supervisor_pid)
                kill(info.pid);
        thread_settle();
    }
}

static void run_subject(uint32_t seed, int processes_before)
{
    int status, pid = sys_fork();

    if (pid == 0)
        subject_main(seed);
    assert(pid > 0 && waitpid(pid, &status) == 0 && (status == 0 || status == -E_KILLED));
    kill_the_rest(processes_before);
}

int main(int argc, char **argv)
{
    if (argc != 3 || whole_number(argv[1]) < 0 || whole_number(argv[2]) < 0) {
        printf("usage: fuzz CALLS SEED\n");
        return 2;
    }
    struct caller self = {.random = whole_number(argv[2])};
    int made = 0;

    calls_init();
    supervisor_pid = getpid();
    store_after_exec(); /* the job keeps what this makes, so it must not be taken for a leak */
    for (struct usage before = usage_now(); made < whole_number(argv[1]);) {
        run_subject(random_below(&self, 1 << 24), before.processes);
        assert(usage_is_back_to(before)); /* the kernel counts the pages when the job ends */
        made += CALLS_PER_SUBJECT;
    }
    if (made > 0) /* with none, it is the program that callers exec */
        printf("%d calls on %d CPUs: no panic, hang or leak\n", made, usage_now().cpus);
    return 0;
}
