/* Fails each allocation in turn on the paths that create things.
 *
 *     tools/syncore run shortage --kernel --flavour debug --with shortage
 *
 * `create_everything` runs again and again, in the kernel and then as a user program, with its
 * first allocation failing, then its second, and so on. The call that meets the failure must return
 * -E_NO_MEM, must work when it is tried again, and must leave nothing behind. */
#include <automatic.h>
#include <calls.h>
#include <executor.h>
#include <java_monitor.h>
#include <latest_lockfree.h>
#include <latest_parked.h>
#include <latest_queued.h>
#include <stdio.h>
#include <usage.h>

#define TRY(call)                                                                                  \
    ({                                                                                             \
        int result_ = (call);                                                                      \
        if (result_ == -E_NO_MEM) {                                                                \
            cprintf("%s refused: %s\n", SIDE, #call);                                              \
            result_ = (call);                                                                      \
        }                                                                                          \
        assert(result_ >= 0);                                                                      \
        result_;                                                                                   \
    })

#ifdef KERNEL
#define SIDE "kernel"
#else
#define SIDE "user"
#endif

static struct {
    semaphore_t sem;
    mutex_t mutex;
    condition_t condition;
    monitor_t monitor;
    auto_monitor_t automatic;
    java_monitor_t java;
    rwlock_t rwlock;
    barrier_t barrier;
    event_t event;
    atomic_counter_t counter;
    cas_cell_t cell;
    unbounded_queue_t unbounded;
    bounded_queue_t bounded;
    delay_queue_t delays;
    deadline_map_t map;
    latest_locked_t locked;
    latest_lockfree_t lockfree;
    latest_parked_t parked;
    latest_queued_t queued;
    executor_t executor;
} the;

static int do_nothing(void *unused __attribute__((unused)))
{
    return 0;
}

static void raise_semaphore(void *sem)
{
    up(sem);
}

/* More than sixteen, so that a user program's table of handles has to grow. */
static void create_objects(void)
{
    TRY(sem_init(&the.sem, 0));
    TRY(mutex_init(&the.mutex, MUTEX_PLAIN));
    TRY(condition_init(&the.condition, CONDITION_PLAIN));
    TRY(monitor_init(&the.monitor, 40));
    TRY(auto_init(&the.automatic));
    TRY(java_init(&the.java));
    TRY(rwlock_init(&the.rwlock, RWLOCK_ALTERNATING));
    TRY(barrier_init(&the.barrier, 2, BARRIER_CYCLIC));
    TRY(event_init(&the.event, EVENT_LATCH));
    TRY(counter_init(&the.counter, 0));
    TRY(cas_cell_init(&the.cell, 0));
    TRY(unbounded_queue_init(&the.unbounded));
    TRY(delay_queue_init(&the.delays));
    TRY(deadline_map_init(&the.map));
    TRY(latest_locked_init(&the.locked));
    TRY(latest_lockfree_init(&the.lockfree));
    TRY(bounded_queue_init(&the.bounded, 2000));
    TRY(latest_parked_init(&the.parked));
    TRY(latest_queued_init(&the.queued));
    TRY(executor_init(&the.executor, 2));
}

static void fill_objects(void)
{
    TRY(unbounded_queue_put(&the.unbounded, 1));
    TRY(delay_queue_put(&the.delays, 1, 0, NULL));
    TRY(deadline_map_put(&the.map, 1, 1));
    assert(unbounded_queue_size(&the.unbounded) == 1 && delay_queue_size(&the.delays) == 1);
    assert(deadline_map_size(&the.map) == 1);
    TRY(rwlock_read_lock(&the.rwlock, NO_WAIT));
    assert(rwlock_unlock(&the.rwlock) == 0);
    TRY(rwlock_write_lock(&the.rwlock, NO_WAIT));
    assert(rwlock_unlock(&the.rwlock) == 0);
    TRY(executor_submit(&the.executor, raise_semaphore, &the.sem));
    assert(executor_shutdown(&the.executor) == 0 && executor_await(&the.executor, FOREVER) == 0);
    assert(sem_value(&the.sem) == 1);
}

static void destroy_objects(void)
{
    void *objects[] = {&the.sem,    &the.mutex,     &the.condition, &the.monitor, &the.automatic,
                       &the.java,   &the.rwlock,    &the.barrier,   &the.event,   &the.counter,
                       &the.cell,   &the.unbounded, &the.bounded,   &the.delays,  &the.map,
                       &the.locked, &the.lockfree,  &the.parked};

    for (size_t i = 0; i < ARRAY_SIZE(objects); i++)
        assert(sync_destroy(objects[i]) == 0);
    assert(latest_queued_destroy(&the.queued) == 0 && executor_destroy(&the.executor) == 0);
}

static int create_everything(void)
{
    assert(thread_join(TRY(thread_create(do_nothing, NULL)), NULL) == 0);
    create_objects();
    fill_objects();
#ifndef KERNEL
    static const char *const argv[] = {"shortage", "again", NULL};
    int status, pid = TRY(sys_fork());

    if (pid == 0)
        TRY(sys_exec((uintptr_t)argv[0], (uintptr_t)argv));
    assert(sys_wait(pid, &status, FOREVER) == pid && status == 0);
#endif
    destroy_objects();
    return 0;
}

#ifdef KERNEL
#include <process.h>
#include <shortage.h>

#ifndef OBSERVE
#define shortage_plan(nth) (panic("only the debug flavour can make an allocation fail"), false)
#endif

static int run_user_program(void)
{
    static struct arguments arguments;
    struct job job = {.arguments = &arguments};

    arguments_init(&arguments);
    arguments_add(&arguments, "shortage");
    TRY(job_run(&job));
    return job.failure;
}

/* Returns how many allocations there were to fail. */
static int fail_each_allocation(int (*run)(void))
{
    for (int nth = 1;; nth++) {
        struct usage before = usage_now();

        (void)shortage_plan(nth);
        assert(run() == 0);
        bool missed = shortage_plan(0);
        assert(usage_is_back_to(before) && usage_now().pages == before.pages);
        if (missed)
            return nth - 1;
    }
}

int main(void)
{
    int in_kernel = fail_each_allocation(create_everything);
    int for_user = fail_each_allocation(run_user_program);

    cprintf("%d allocations failed in turn, and nothing leaked\n", in_kernel + for_user);
    return 0;
}
#else
int main(int argc, char **argv __attribute__((unused)))
{
    return argc == 1 ? create_everything() : 0;
}
#endif
