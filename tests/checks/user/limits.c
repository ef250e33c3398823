/* At each limit a program gets an error code, and can go on. */
#include "../../../kern/mm/layout.h"
#include "../zoo/hoard.h"
#include "child.h"

#include <calls.h>
#include <check.h>
#include <stdlib.h>
#include <usage.h>

CHECK(the_limit_on_handles_is_an_error, "cpus=1")
{
    semaphore_t sem;

    for (int i = 0; i < HANDLES_MAX; i++)
        assert(sem_init(&sem, 0) == 0);
    struct usage full = usage_now();
    monitor_t monitor;
    assert(monitor_init(&monitor, 3) == -E_LIMIT && usage_is_back_to(full));
    assert(sync_destroy(&sem) == 0 && monitor_init(&monitor, 3) == 0);
}

CHECK(the_limit_on_processes_is_an_error_and_counts_those_not_waited_for, "cpus=1")
{
    int result;

    while ((result = fork()) > 0)
        continue;
    if (result == 0)
        exit(0);
    thread_settle();
    assert(fork() == -E_LIMIT && usage_now().processes == PROCESSES_MAX);
    assert(wait() == 0 && child_run(yield) == 0);
}

static int park(void *unused __attribute__((unused)))
{
    return thread_park(FOREVER);
}

static void use_more_stack(void)
{
    volatile char frame[32 * PAGE_SIZE];

    for (size_t at = 0; at < sizeof frame; at += PAGE_SIZE)
        frame[at] = 1;
}

/* A stack that cannot grow is a fault, so whatever can fail cleanly must do so first. */
CHECK(a_full_heap_leaves_room_for_stacks, "cpus=1")
{
    hoard_memory();
    while (malloc(PAGE_SIZE))
        continue;
    assert(fork() == -E_NO_MEM);
    use_more_stack();
}

CHECK(new_threads_leave_room_for_stacks, "cpus=1")
{
    int result;

    hoard_memory();
    while ((result = thread_create(park, NULL)) > 0)
        continue;
    assert(result == -E_NO_MEM);
    use_more_stack();
}

CHECK(touching_more_stack_than_there_is_memory_is_reported, "cpus=1 fails=fault says=out_of_memory")
{
    hoard_memory();
    for (uintptr_t at = USER_END - 4 * PAGE_SIZE;; at -= PAGE_SIZE)
        (void)*(volatile int *)at;
}
