/* Runs for the tests of traces to record. The argument chooses one. */
#include <monitor.h>
#include <mutex.h>
#include <stdio.h>
#include <string.h>
#include <thread.h>

enum { CROWD = 4, ROUNDS = 5200 };

static mutex_t left, right;
static monitor_t room;
static semaphore_t bell;

/* No two threads have the same priority, so where a time slice ends makes no difference. */
static int start(int (*body)(void *), void *argument, const char *name)
{
    static int priority = PRIORITY_DEFAULT;
    int thread = thread_create(body, argument);

    thread_set_priority(thread, --priority);
    thread_settle();
    thread_set_name(thread, name); /* a name counts even if it comes after the thread's events */
    return thread;
}

static int lock_and_unlock(void *mutex)
{
    mutex_lock(mutex); /* the contended lock */
    return mutex_unlock(mutex);
}

/* One wait of 50 ms for a mutex, and one of 20 ms for a semaphore, which times out. */
static void timed(void)
{
    mutex_lock(&left);
    int waiter = start(lock_and_unlock, &left, "waiter");
    thread_sleep(timeout_in(50 * MILLISECOND));
    mutex_unlock(&left);
    thread_join(waiter, NULL);
    down_timed(&bell, timeout_in(20 * MILLISECOND));
}

static int right_then_left(void *unused)
{
    mutex_lock(&right);
    return lock_and_unlock(&left) + (unused != NULL);
}

static void deadlock(void)
{
    mutex_lock(&left);
    start(right_then_left, NULL, "other");
    mutex_lock(&right);
}

static int wait_with_rank(void *rank)
{
    monitor_enter(&room);
    cond_wait_ranked(&room.cv[0], (int)(intptr_t)rank, FOREVER);
    return monitor_leave(&room);
}

static int pass_through(void *unused)
{
    monitor_enter(&room);
    return monitor_leave(&room) + (unused != NULL);
}

/* At the first signal, `late` is ahead of `early` on the condition, and `newcomer` at the entry. */
static void queues(void)
{
    int early = start(wait_with_rank, (void *)2, "early");
    int late = start(wait_with_rank, (void *)1, "late");

    monitor_enter(&room);
    int newcomer = start(pass_through, NULL, "newcomer");
    cond_signal(&room.cv[0]); /* the first signal */
    cond_signal(&room.cv[0]);
    monitor_leave(&room);
    thread_join(early, NULL);
    thread_join(late, NULL);
    thread_join(newcomer, NULL);
}

/* </script><img src=x onerror="document.title='run'"><!--<script> {{script}} */
static void hostile(void)
{
    sync_set_name(&room, "</script><img src=x>");
    sync_set_name(&room.cv[0], "\"&amp;{{data}}\xff\x1b");
    thread_set_name(thread_self(), "<!--<script><b>");
    queues();
}

static int jostle(void *unused)
{
    for (int i = 0; i < ROUNDS; i++) {
        monitor_enter(&room);
        thread_yield();
        monitor_leave(&room);
    }
    return unused != NULL;
}

static void crowd(void)
{
    int threads[CROWD];

    for (int i = 0; i < CROWD; i++)
        threads[i] = thread_create(jostle, NULL);
    for (int i = 0; i < CROWD; i++)
        thread_join(threads[i], NULL);
}

#ifdef KERNEL
/* Stops the machine dead, with no chance for the kernel to say anything. */
static void triple_fault(void)
{
    static const uint16_t no_table[3];

    lock_and_unlock(&left);
    __asm__ volatile("lidt %0; int3" : : "m"(no_table));
}
#endif

static const struct {
    const char *name;
    void (*run)(void);
} runs[] = {
    {"timed", timed},
    {"deadlock", deadlock},
    {"queues", queues},
    {"hostile", hostile},
    {"crowd", crowd},
#ifdef KERNEL
    {"triple_fault", triple_fault},
#endif
};

int main(int argc, char **argv)
{
    bool mesa = argc > 2 && strcmp(argv[2], "mesa") == 0;

    mutex_init(&left, MUTEX_PLAIN);
    mutex_init(&right, MUTEX_PLAIN);
    monitor_init_as(&room, 1, mesa ? SIGNAL_AND_CONTINUE : SIGNAL_URGENT);
    sem_init(&bell, 0);
    for (size_t i = 0; i < ARRAY_SIZE(runs); i++) {
        if (argc > 1 && strcmp(argv[1], runs[i].name) == 0) {
            runs[i].run();
            return 0;
        }
    }
    cprintf("usage: trace_subjects RUN [mesa]\n");
    return 2;
}
