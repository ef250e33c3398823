#include "demos.h"

#include <mutex.h>
#include <rwlock.h>
#include <spin_locks.h>

enum { ADDERS = 2, ADDITIONS = 100 };

static ticket_lock_t spinlock;
static int total;

static int add_up(void *locked)
{
    thread_park(FOREVER);
    for (int i = 0; i < ADDITIONS; i++) {
        while (locked && !ticket_try_lock(&spinlock))
            thread_yield(); /* on one CPU, spinning would only keep the holder waiting */
        int old = total;
        thread_yield(); /* the worst place to lose the CPU */
        total = old + 1;
        if (locked)
            ticket_unlock(&spinlock);
    }
    return 0;
}

static void show_total(bool locked)
{
    int adders[ADDERS];

    total = 0;
    for (int i = 0; i < ADDERS; i++)
        adders[i] = launch(add_up, locked);
    for (int i = 0; i < ADDERS; i++)
        thread_unpark(adders[i]);
    join_launched();
    cprintf("  %d threads each add %d, with %s: %d\n", ADDERS, ADDITIONS,
            locked ? "a ticket spinlock" : "no lock", total);
}

static mutex_t mutex;

static int lock_at_priority(void *priority)
{
    thread_set_priority(thread_self(), (intptr_t)priority);
    mutex_lock(&mutex);
    cprintf("  the waiter of priority %d gets the mutex\n", (int)(intptr_t)priority);
    return mutex_unlock(&mutex);
}

void demo_locks(void)
{
    show_total(false);
    show_total(true);

    mutex_init(&mutex, MUTEX_PLAIN);
    mutex_lock(&mutex);
    cprintf("  the owner of a mutex runs at priority %d\n", thread_priority(thread_self()));
    for (int priority = 20; priority <= 25; priority += 5) {
        launch(lock_at_priority, priority);
        cprintf("  one of priority %d waits, and the owner runs at %d\n", priority,
                thread_priority(thread_self()));
    }
    mutex_unlock(&mutex);
    join_launched();
    cprintf("  the old owner is back at %d\n", thread_priority(thread_self()));
    sync_destroy(&mutex);
}

static const char *const visitors[] = {"W1", "R2", "W2"};

static rwlock_t rwlock;
static const char *admitted[ARRAY_SIZE(visitors)];
static int admitted_count; /* only R2 and the writers change it, so the lock is enough */

static int visit(void *index)
{
    const char *name = visitors[(intptr_t)index];

    (name[0] == 'R' ? rwlock_read_lock : rwlock_write_lock)(&rwlock, FOREVER);
    admitted[admitted_count++] = name;
    return rwlock_unlock(&rwlock);
}

void demo_rwlocks(void)
{
    static const char *const policies[] = {"readers first", "writers first", "alternating"};

    cprintf("  While R1 reads, W1, R2 and W2 arrive. They get in in this order:\n");
    for (int policy = 0; policy < RWLOCK_POLICY_COUNT; policy++) {
        admitted_count = 0;
        rwlock_init(&rwlock, policy);
        rwlock_read_lock(&rwlock, FOREVER);
        for (size_t i = 0; i < ARRAY_SIZE(visitors); i++)
            launch(visit, i);
        rwlock_unlock(&rwlock);
        join_launched();
        cprintf("  %-14s %s %s %s\n", policies[policy], admitted[0], admitted[1], admitted[2]);
        sync_destroy(&rwlock);
    }
}
