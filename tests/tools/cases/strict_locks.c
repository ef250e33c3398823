/* Locks that Linux does not give back, or refuses: after a fork, a cancellation or a thread's end,
 * behind a writer, and above a ceiling. */
#include "cases.h"

#include <fcntl.h>
#include <sys/file.h>

static pthread_t thread;
static sem_t global;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void *touch(void *unused)
{
    pthread_mutex_lock(&mutex);
    pthread_mutex_unlock(&mutex);
    return NULL;
}

static void lock_it(void)
{
    pthread_mutex_lock(&mutex);
}

static void unlock_it(void)
{
    pthread_mutex_unlock(&mutex);
}

static void fork_while_locked(void)
{
    if (mended)
        pthread_atfork(lock_it, unlock_it, unlock_it);
    pthread_create(&thread, NULL, touch, NULL);
    int child = fork();

    touch(NULL);
    part(child);
    pthread_join(thread, NULL);
}

static void *report(void *unused)
{
    pthread_mutex_lock(&mutex);
    pthread_cleanup_push(mended ? (void (*)(void *))unlock_it : free, NULL);
    puts("working");
    pthread_cleanup_pop(0);
    pthread_mutex_unlock(&mutex);
    return NULL;
}

static void canceled_printer(void)
{
    pthread_create(&thread, NULL, report, NULL);
    pthread_cancel(thread);
    pthread_join(thread, NULL);
    touch(NULL);
}

static void *close_under_lock(void *unused)
{
    pthread_mutex_lock(&mutex);
    pthread_cleanup_push(mended ? (void (*)(void *))unlock_it : free, NULL);
    close(99);
    pthread_cleanup_pop(0);
    pthread_mutex_unlock(&mutex);
    return NULL;
}

static void canceled_closer(void)
{
    pthread_create(&thread, NULL, close_under_lock, NULL);
    pthread_cancel(thread);
    pthread_join(thread, NULL);
    touch(NULL);
}

static void *wait_for_the_file(void *unused)
{
    int file = open("locked", O_RDWR);

    sem_post(&global);
    mended ? pause() : flock(file, LOCK_EX);
    return NULL;
}

static void canceled_in_flock(void)
{
    flock(open("locked", O_RDWR | O_CREAT, 0600), LOCK_EX);
    sem_init(&global, 0, 0);
    pthread_create(&thread, NULL, wait_for_the_file, NULL);
    sem_wait(&global);
    pthread_cancel(thread);
    pthread_join(thread, NULL);
}

static pthread_rwlock_t rwlock;

static void *look(void *unused)
{
    pthread_rwlock_rdlock(&rwlock);
    if (mended)
        pthread_rwlock_unlock(&rwlock);
    return NULL;
}

static void *change(void *unused)
{
    pthread_rwlock_wrlock(&rwlock);
    pthread_rwlock_unlock(&rwlock);
    return NULL;
}

static void dead_reader(void)
{
    pthread_create(&thread, NULL, look, NULL);
    change(NULL);
    pthread_join(thread, NULL);
}

static void nested_reader(void)
{
    pthread_rwlockattr_t kind;

    pthread_rwlockattr_init(&kind);
    pthread_rwlockattr_setkind_np(&kind, mended ? 0 : PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);
    pthread_rwlock_init(&rwlock, &kind);
    pthread_create(&thread, NULL, change, NULL);
    for (int i = 0; i < 4; i++)
        i < 2 ? pthread_rwlock_rdlock(&rwlock) : pthread_rwlock_unlock(&rwlock);
    pthread_join(thread, NULL);
}

static void *check_priority(void *unused)
{
    struct sched_param mine;

    assert(sched_getscheduler(0) == SCHED_FIFO);
    assert(pthread_mutex_lock(&mutex) == 0);
    assert(sched_getparam(0, &mine) == 0 && mine.sched_priority == 6);
    pthread_mutex_unlock(&mutex);
    assert(sched_getparam(0, &mine) == 0 && mine.sched_priority == 3);
    return NULL;
}

static void ceiling(void)
{
    pthread_mutexattr_t kind;
    pthread_attr_t urgent;

    pthread_mutexattr_init(&kind);
    pthread_mutexattr_setprotocol(&kind, PTHREAD_PRIO_PROTECT);
    pthread_mutexattr_setprioceiling(&kind, mended ? 6 : 2);
    pthread_mutex_init(&mutex, &kind);
    pthread_attr_init(&urgent);
    pthread_attr_setinheritsched(&urgent, PTHREAD_EXPLICIT_SCHED);
    pthread_attr_setschedpolicy(&urgent, SCHED_FIFO);
    pthread_attr_setschedparam(&urgent, &(struct sched_param){3});
    pthread_create(&thread, &urgent, check_priority, NULL);
    touch(NULL);
    pthread_join(thread, NULL);
}

int main(int argc, char **argv)
{
    CASE(fork_while_locked);
    CASE(canceled_printer);
    CASE(canceled_closer);
    CASE(canceled_in_flock);
    CASE(dead_reader);
    CASE(nested_reader);
    CASE(ceiling);
    return 2;
}
