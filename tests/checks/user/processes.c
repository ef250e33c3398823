/* fork, exec, exit, wait and kill. */
#include "child.h"

#include <calls.h>
#include <check.h>
#include <relax.h>
#include <stdlib.h>
#include <usage.h>

static semaphore_t never;

static int block(void *unused __attribute__((unused)))
{
    return down(&never);
}

static int spin(void *unused __attribute__((unused)))
{
    for (;;)
        cpu_relax();
    return 0;
}

CHECK(fork_copies_memory_and_shares_objects, "")
{
    static int data = 1, zeroed;
    int stacked = 3, *heaped = malloc(sizeof *heaped), parent = getpid();
    semaphore_t shared;

    *heaped = 4;
    sem_init(&shared, 0);
    int pid = fork();
    assert(data == 1 && zeroed == 0 && stacked == 3 && *heaped == 4);
    if (pid == 0) {
        data = zeroed = stacked = *heaped = 9;
        up(&shared);
        exit(getpid());
    }
    assert(down(&shared) == 0 && child_status(pid) == pid && pid != parent);
    assert(data == 1 && zeroed == 0 && stacked == 3 && *heaped == 4);
}

static void sleep_a_little(void)
{
    sleep(1);
}

CHECK(wait_reaps_each_child_once_and_nobody_else, "")
{
    assert(wait() == -E_BAD_PROC);
    int first = child_start(sleep_a_little), second = child_start(sleep_a_little);
    assert(sys_wait(0, NULL, NO_WAIT) == -E_TIMEOUT);
    assert(sys_wait(second, NULL, FOREVER) == second && sys_wait(0, NULL, FOREVER) == first);
    assert(waitpid(first, NULL) == -E_BAD_PROC && waitpid(getpid(), NULL) == -E_BAD_PROC);
    assert(kill(first) == -E_BAD_PROC && kill(1) == -E_BAD_PROC && kill(-1) == -E_BAD_PROC);
}

static int own_things(void *unused __attribute__((unused)))
{
    static monitor_t monitor;
    static rwlock_t lock;
    static unbounded_queue_t queue;
    static delay_queue_t delays;

    assert(monitor_init(&monitor, 40) == 0 && monitor_enter(&monitor) == 0);
    assert(rwlock_init(&lock, RWLOCK_ALTERNATING) == 0 && rwlock_read_lock(&lock, FOREVER) == 0);
    assert(unbounded_queue_init(&queue) == 0 && unbounded_queue_put(&queue, 1) == 0);
    assert(delay_queue_init(&delays) == 0 && delay_queue_put(&delays, 1, TIME_NEVER, NULL) == 0);
    assert(malloc(100000) != NULL);
    child_start(sleep_a_little);
    return delay_queue_take(&delays, NULL, FOREVER);
}

static void be_busy(void)
{
    thread_create(own_things, NULL);
    thread_create(block, NULL);
    thread_settle();
    thread_create(spin, NULL);
}

static void be_busy_and_block(void)
{
    be_busy();
    block(NULL);
}

static void be_busy_and_fault(void)
{
    be_busy();
    __builtin_trap();
}

CHECK(a_process_frees_all_it_made_however_it_ends, "")
{
    sem_init(&never, 0);
    assert(child_run(sleep_a_little) == 0); /* so that our own pages are all mapped */
    struct usage before = usage_now();

    assert(child_run(be_busy) == 0);
    assert(child_run(be_busy_and_fault) == -E_FAULT);
    int pid = child_start(be_busy_and_block);
    while (sem_waiters(&never) < 2)
        sleep(1);
    assert(kill(pid) == 0 && child_status(pid) == -E_KILLED);
    sleep(2); /* the orphans' sleep */
    assert(usage_is_back_to(before) && usage_now().pages == before.pages);
}

static void exec_check(const char *name)
{
    exec("user.processes", (char *[]){"again", (char *)name, NULL});
    exit(1);
}

/* Also the program that the next check turns into. */
CHECK(a_program_starts_with_no_handles_and_a_fresh_fpu, "cpus=1")
{
    semaphore_t first = {.object.handle = HANDLES_MAX};
    uint16_t control;

    __asm__ volatile("fnstcw %0" : "=m"(control));
    assert(control == 0x37f && never.object.handle == 0 && up(&first) == -E_BAD_HANDLE);
}

static void change_state_and_exec(void)
{
    __asm__ volatile("fldcw %0" : : "m"((uint16_t){0}));
    exec_check("a_program_starts_with_no_handles_and_a_fresh_fpu");
}

CHECK(exec_starts_afresh_with_its_arguments, "")
{
    sem_init(&never, 0);
    assert(never.object.handle == HANDLES_MAX);
    assert(child_run(change_state_and_exec) == 0);
}

CHECK(a_refused_exec_leaves_the_caller_as_it_was, "")
{
    static char long_word[ARGUMENTS_SIZE];
    char *argv[] = {"again", NULL};
    mutex_t held;

    memset(long_word, 'x', sizeof long_word - 1);
    assert(exec("no_such_program", argv) == -E_NOT_FOUND && exec("plan", argv) == -E_BAD_ELF);
    assert(exec("user.processes", (char *[]){long_word, NULL}) == -E_LIMIT);
    assert(exec("user.processes", (char *[]){(char *)16, NULL}) == -E_FAULT);
    assert(exec("user.processes", NULL) == -E_FAULT && exec(NULL, argv) == -E_FAULT);
    assert(mutex_init(&held, MUTEX_PLAIN) == 0 && mutex_lock(&held) == 0);
    assert(exec("user.processes", argv) == -E_BUSY && mutex_unlock(&held) == 0);
    sem_init(&never, 0);
    thread_create(block, NULL);
    assert(exec("user.processes", argv) == -E_BUSY);
    assert(sys_run_job((uintptr_t)argv) == -E_DENIED);
}

static int word = 1;

static int wait_for_word(void *unused __attribute__((unused)))
{
    thread_kill(thread_self());
    return sys_word_wait((uintptr_t)&word, 1);
}

static void leave_a_thread_waiting_for_the_word(void)
{
    thread_create(wait_for_word, NULL);
    thread_settle();
}

/* It has to get the lock of malloc even to end. Spinning for it could starve the holder. */
CHECK(a_killed_thread_still_sleeps_for_a_lock_of_the_library, "")
{
    int id = thread_create(wait_for_word, NULL), status;

    thread_settle();
    assert(thread_join_timed(id, NULL, NO_WAIT) == -E_TIMEOUT);
    sys_word_wake((uintptr_t)&word);
    assert(thread_join(id, &status) == 0 && status == 0);
    assert(child_run(leave_a_thread_waiting_for_the_word) == 0);
}
