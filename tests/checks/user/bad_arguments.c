/* A bad handle or pointer gives an error code, and the call does nothing. */
#include "../../../kern/mm/layout.h"
#include "child.h"

#include <calls.h>
#include <check.h>
#include <usage.h>

CHECK(a_handle_that_was_never_given_out_is_refused, "cpus=1")
{
    static const int handles[] = {0, 1, -1, HANDLES_MAX + 1, 2 * HANDLES_MAX, INT32_MAX, INT32_MIN};
    semaphore_t real, forged = {0};

    sem_init(&real, 0);
    for (size_t i = 0; i < ARRAY_SIZE(handles); i++) {
        forged.object.handle = handles[i];
        assert(up(&forged) == -E_BAD_HANDLE && sync_destroy(&forged) == -E_BAD_HANDLE);
    }
    assert(sem_value(&real) == 0);
}

CHECK(a_stale_handle_does_not_reach_the_next_object_in_its_slot, "cpus=1")
{
    semaphore_t old, new;

    assert(sem_init(&old, 0) == 0 && sync_destroy(&old) == 0 && sem_init(&new, 0) == 0);
    assert(old.object.handle % HANDLES_MAX == new.object.handle % HANDLES_MAX);
    assert(up(&old) == -E_BAD_HANDLE && sync_destroy(&old) == -E_BAD_HANDLE);
    assert(sem_value(&new) == 0);
}

CHECK(a_handle_of_another_type_is_refused, "cpus=1")
{
    struct usage before = usage_now();
    condition_t condition;
    bounded_queue_t queue;
    monitor_t monitor;

    condition_init(&condition, CONDITION_PLAIN);
    bounded_queue_init(&queue, 1);
    monitor_init(&monitor, 1);
    assert(up((void *)&condition) == -E_BAD_HANDLE && down((void *)&monitor) == -E_BAD_HANDLE);
    assert(condition_wait(&condition, (void *)&queue, FOREVER) == -E_BAD_HANDLE);
    assert(monitor_enter(&queue.monitor) == -E_BAD_HANDLE); /* though it begins with one */
    for (int part = -1; part < MONITOR_PART_CV + 4; part++) {
        semaphore_t piece = {.object = {.handle = queue.monitor.object.handle, .part = part}};
        bool exists =
            part == MONITOR_PART_MUTEX || part == MONITOR_PART_NEXT || part == MONITOR_PART_CV + 1;

        assert(sem_value(&piece) == -E_BAD_HANDLE);
        piece.object.handle = monitor.object.handle;
        assert((sem_value(&piece) >= 0) == exists);
    }
    assert(sync_destroy(&condition) == 0 && sync_destroy(&queue) == 0);
    assert(sync_destroy(&monitor) == 0);
    before.allocations++; /* the table of handles */
    assert(usage_is_back_to(before));
}

static int raw_call(unsigned number, uintptr_t arguments)
{
    __asm__ volatile("int %1" : "+a"(number) : "i"(SYSCALL_VECTOR), "d"(arguments) : "memory");
    return (int)number;
}

CHECK(a_bad_pointer_is_refused_and_takes_nothing, "cpus=1")
{
    static const uintptr_t bad[] = {4,        0x100000, USER_START - 2, USER_STACKS, USER_END - 2,
                                    USER_END, DEVICES,  UINTPTR_MAX - 3};
    unbounded_queue_t queue;

    unbounded_queue_init(&queue);
    unbounded_queue_put(&queue, 7);
    for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
        void *pointer = (void *)bad[i];

        assert(sem_init(pointer, 0) == -E_FAULT && down(pointer) == -E_FAULT);
        assert(unbounded_queue_take(&queue, pointer, FOREVER) == -E_FAULT);
        assert(sys_write(bad[i], 8) == -E_FAULT && sys_read(bad[i], 8, NO_WAIT) == -E_FAULT);
        assert(sys_usage(bad[i]) == -E_FAULT && sys_word_wait(bad[i], 0) == -E_FAULT);
        assert(raw_call(CALL_thread_yield, bad[i]) == -E_FAULT);
    }
    assert(sync_set_name(&queue, (char *)0x100000) == -E_FAULT);
    assert(sem_init((void *)USER_START, 0) == -E_FAULT); /* read-only */
    assert(unbounded_queue_take(&queue, (void *)USER_START, FOREVER) == -E_FAULT);
    assert(unbounded_queue_size(&queue) == 1);
}

CHECK(any_result_may_be_declined_with_null, "cpus=1")
{
    cas_cell_t cell;

    cas_cell_init(&cell, 1);
    assert(cas_cell_get(&cell, NULL) == 0 && sys_time_now(NULL) == 0);
}

CHECK(a_bad_length_or_call_number_is_refused, "cpus=1")
{
    union call_argument arguments[CALL_ARGUMENTS_MAX];
    uintptr_t buffer = (uintptr_t)arguments, start;

    assert(sys_write(buffer, -1) == -E_INVAL && sys_read(buffer, -1, NO_WAIT) == -E_INVAL);
    assert(sys_read(buffer, INT32_MAX, NO_WAIT) == -E_FAULT);
    assert(sys_grow_heap(-1, &start) == -E_INVAL && sys_grow_heap(INT32_MAX, &start) == -E_NO_MEM);
    assert(raw_call(CALL_COUNT, buffer) == -E_INVAL && raw_call(UINT32_MAX, buffer) == -E_INVAL);
}

static void ask_for_an_unkillable_wait(void)
{
    thread_sleep((timeout_t){.deadline = TIME_NEVER, .flags = -1});
}

CHECK(a_program_cannot_make_its_wait_unkillable, "")
{
    int pid = child_start(ask_for_an_unkillable_wait);

    thread_settle();
    assert(kill(pid) == 0 && child_status(pid) == -E_KILLED);
}

static barrier_t barrier;
static semaphore_t bystander;

static int wait_at_barrier(void *unused __attribute__((unused)))
{
    return barrier_wait(&barrier, timeout_interruptible(FOREVER));
}

static int swap_the_handle(void *unused __attribute__((unused)))
{
    barrier.monitor.object.handle = bystander.object.handle;
    return 0;
}

/* The destroy sleeps until the slow thread, which gave up too late, has left the barrier. */
CHECK(destroy_closes_the_handle_that_it_checked_though_the_struct_changes, "cpus=1")
{
    sem_init(&bystander, 0);
    barrier_init(&barrier, 2, BARRIER_CYCLIC);
    int slow = thread_create(wait_at_barrier, NULL);
    thread_settle();
    thread_set_priority(slow, PRIORITY_MIN);
    thread_interrupt(slow);
    assert(barrier_wait(&barrier, FOREVER) == BARRIER_LAST);
    thread_set_priority(thread_self(), PRIORITY_MAX);
    thread_set_priority(thread_create(swap_the_handle, NULL), PRIORITY_DEFAULT);
    assert(sync_destroy(&barrier) == 0);
    assert(barrier.monitor.object.handle == bystander.object.handle && up(&bystander) == 0);
}
