#include <check.h>
#include <sem.h>
#include <thread.h>
#include <wait.h>

static int sleep_on(void *sem)
{
    return down(sem);
}

CHECK(waking_without_the_queues_spinlock_is_misuse, "explore fails=misuse says=without_spinlock")
{
    static semaphore_t sem;

    sem_init(&sem, 0);
    thread_create(sleep_on, &sem);
    thread_settle();
    wait_queue_wake(&sem.queue);
}
