/* Programs on syncore's own objects, for either side. The arguments are as in
 * cases.h. */
#include <bounded_queue.h>
#include <memory.h>
#include <mutex.h>
#include <sem.h>
#include <string.h>
#include <thread.h>

bool mended;
semaphore_t bell;
mutex_t door;

int listen(void *sem)
{
    return down(sem);
}

void initialized_under_a_waiter(void)
{
    int listener = thread_create(listen, &bell);

    while (sem_waiters(&bell) == 0)
        thread_yield();
    if (!mended)
        sem_init(&bell, 0);
    up(&bell);
    thread_join(listener, NULL);
}

void initialized_while_held(void)
{
    mutex_init(&door, 0);
    mutex_lock(&door);
    if (mended)
        mutex_unlock(&door);
    mutex_init(&door, 0);
}

int ring(void *sem)
{
    return up(sem);
}

void initialized_after_an_up(void)
{
    int ringer = thread_create(ring, &bell);

    if (!mended)
        sem_init(&bell, 0);
    down(&bell);
    thread_join(ringer, NULL);
}

/* Nothing races, and nobody has to wait. */
void copied_by_value(void)
{
    semaphore_t spare = bell;

    up(mended ? &bell : &spare);
}

void freed_too_soon(void)
{
    semaphore_t *sem = memory_alloc(sizeof *sem);

    sem_init(sem, 0);
    int listener = thread_create(listen, sem);
    while (sem_waiters(sem) == 0)
        thread_yield();
    up(sem);
    if (mended)
        thread_join(listener, NULL);
    sync_destroy(sem);
    memory_free(sem);
    if (!mended)
        thread_join(listener, NULL);
}

int reason;

int await_the_end(void *unused)
{
    return mended && down(&bell) != -E_KILLED ? 0 : reason;
}

void told_by_a_kill(void)
{
    int victim = thread_create(await_the_end, NULL);

    reason = 3;
    thread_kill(victim);
    thread_join(victim, NULL);
}

bounded_queue_t belt;

int load_for_ever(void *unused)
{
    for (;;)
        bounded_queue_put(&belt, 7, FOREVER);
}

/* The taker has one call, in which it often waits, and it changes nothing of the program's. */
void endless_belt(void)
{
    bounded_queue_init(&belt, 1);
    thread_create(load_for_ever, NULL);
    for (intptr_t item;;)
        bounded_queue_take(&belt, &item, FOREVER);
}

void watches_an_empty_belt(void)
{
    bounded_queue_init(&belt, 1);
    while (bounded_queue_size(&belt) == 0)
        thread_yield();
}

#define CASE(function)                                                                             \
    if (strcmp(argv[1], #function) == 0)                                                           \
    return function(), 0

int main(int argc, char **argv)
{
    mended = argc > 2;
    sem_init(&bell, 0);
    CASE(initialized_under_a_waiter);
    CASE(initialized_while_held);
    CASE(copied_by_value);
    CASE(freed_too_soon);
    CASE(initialized_after_an_up);
    CASE(told_by_a_kill);
    CASE(endless_belt);
    CASE(watches_an_empty_belt);
    return 2;
}
