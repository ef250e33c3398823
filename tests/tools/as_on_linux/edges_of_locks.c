#include "show.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t twice = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t rwlock;
static sem_t sem, done;

static long elsewhere(void *body, void *arg)
{
    pthread_t thread;
    void *value;

    pthread_create(&thread, NULL, body, arg);
    pthread_join(thread, &value);
    return (int)(long)value;
}

static void *hold(void *unused)
{
    pthread_mutex_lock(&mutex);
    sem_post(&sem);
    sem_wait(&done);
    pthread_mutex_unlock(&mutex);
    return NULL;
}

static void copies(void)
{
    pthread_t thread;
    int value;

    sem_init(&sem, 1, 3);
    sem_wait(&sem);
    IN_CHILD(sem_post(&sem); sem_getvalue(&sem, &value); SHOW(value);
             IN_CHILD(sem_getvalue(&sem, &value); SHOW(value)));
    SHOW(sem_getvalue(&sem, &value) + value);
    IN_CHILD(pthread_mutex_lock(&mutex));
    SHOW(pthread_mutex_trylock(&mutex));
    IN_CHILD(SHOW(pthread_mutex_trylock(&mutex)); SHOW(pthread_mutex_unlock(&mutex));
             SHOW(pthread_mutex_trylock(&mutex)));
    pthread_mutex_unlock(&mutex);
    sem_init(&sem, 0, 0);
    sem_init(&done, 0, 0);
    pthread_create(&thread, NULL, hold, NULL);
    sem_wait(&sem);
    IN_CHILD(SHOW(pthread_mutex_timedlock(&mutex, soon())));
    sem_post(&done);
    pthread_join(thread, NULL);
}

static int write_and_unlock(pthread_rwlock_t *lock)
{
    return pthread_rwlock_wrlock(lock) ?: pthread_rwlock_unlock(lock);
}

static int read_and_unlock(pthread_rwlock_t *lock)
{
    return pthread_rwlock_tryrdlock(lock) ?: pthread_rwlock_unlock(lock);
}

static void readers(void)
{
    pthread_rwlockattr_t kind;
    pthread_t writer;

    SHOW(pthread_rwlock_rdlock(&rwlock));
    SHOW(pthread_rwlock_timedwrlock(&rwlock, soon()));
    SHOW(pthread_rwlock_unlock(&rwlock));
    SHOW(elsewhere(pthread_rwlock_rdlock, &rwlock));
    SHOW(pthread_rwlock_trywrlock(&rwlock));
    SHOW(pthread_rwlock_timedwrlock(&rwlock, soon()));
    SHOW(read_and_unlock(&rwlock));

    pthread_rwlockattr_init(&kind);
    pthread_rwlockattr_setkind_np(&kind, PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);
    pthread_rwlock_init(&rwlock, &kind);
    pthread_rwlock_rdlock(&rwlock);
    SHOW(read_and_unlock(&rwlock));
    pthread_create(&writer, NULL, (void *)write_and_unlock, &rwlock);
    while (elsewhere(read_and_unlock, &rwlock) == 0)
        usleep(100);
    SHOW(read_and_unlock(&rwlock));
    SHOW(pthread_rwlock_timedrdlock(&rwlock, soon()));
    SHOW(pthread_rwlock_unlock(&rwlock));
    SHOW(pthread_join(writer, NULL));
}

static void *try_often(void *unused)
{
    int successes = 0;

    while (sem_trywait(&done) != 0) {
        if (pthread_mutex_trylock(&twice) == 0)
            successes += 1 + pthread_mutex_unlock(&twice);
        usleep(500);
    }
    SHOW(successes);
    return NULL;
}

static void other_mutexes(void)
{
    pthread_mutexattr_t kind;
    pthread_t thread;
    int ceiling;

    pthread_mutex_lock(&twice);
    pthread_mutex_lock(&twice);
    pthread_create(&thread, NULL, try_often, NULL);
    SHOW(pthread_cond_timedwait(&condition, &twice, soon()));
    sem_post(&done);
    pthread_join(thread, NULL);

    pthread_mutexattr_init(&kind);
    pthread_mutexattr_setrobust(&kind, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&mutex, &kind);
    SHOW(elsewhere(pthread_mutex_lock, &mutex));
    SHOW(pthread_mutex_lock(&mutex));
    SHOW(elsewhere(pthread_mutex_unlock, &mutex));
    SHOW(pthread_mutex_unlock(&mutex));
    SHOW(pthread_mutex_lock(&mutex));

    pthread_mutexattr_init(&kind);
    SHOW(pthread_mutexattr_setprotocol(&kind, PTHREAD_PRIO_PROTECT));
    SHOW(pthread_mutexattr_setprioceiling(&kind, 0));
    SHOW(pthread_mutexattr_setprioceiling(&kind, 7));
    pthread_mutex_init(&mutex, &kind);
    SHOW(pthread_mutex_getprioceiling(&mutex, &ceiling) + ceiling);
}

static void *compute(void *unused)
{
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
    sem_post(&sem);
    for (;;)
        continue;
}

static void *chatter(void *stream)
{
    for (sem_post(&sem);;)
        fputs("again\n", stream);
}

static void *listen(void *stream)
{
    sem_post(&sem);
    return (void *)(long)getc(stream);
}

static int is_canceled(void *(*body)(void *), void *arg)
{
    pthread_t thread;
    void *value;

    pthread_create(&thread, NULL, body, arg);
    sem_wait(&sem);
    usleep(1000);
    SHOW(pthread_tryjoin_np(thread, &value));
    pthread_cancel(thread);
    pthread_join(thread, &value);
    return value == PTHREAD_CANCELED;
}

static void cancellation(void)
{
    int ends[2];

    pipe(ends);
    FILE *silent = fdopen(ends[0], "r");

    SHOW(is_canceled(compute, NULL));
    SHOW(is_canceled(chatter, fopen("/dev/null", "w")));
    SHOW(is_canceled(listen, silent));
    SHOW(fclose(silent));
}

static void names_and_cpus(void)
{
    char name[16];
    cpu_set_t set;

    pthread_setname_np(pthread_self(), "teller");
    SHOW(pthread_getname_np(pthread_self(), name, sizeof name) + strcmp(name, "teller"));
    SHOW(sched_getaffinity(0, sizeof set, &set) + (CPU_COUNT(&set) > 0));
    SHOW(pthread_setaffinity_np(pthread_self(), sizeof set, &set));
    CPU_ZERO(&set);
    SHOW(sched_setaffinity(0, sizeof set, &set));
}

int main(void)
{
    names_and_cpus();
    copies();
    readers();
    other_mutexes();
    cancellation();
    SHOW(sysconf(_SC_THREAD_PRIO_PROTECT) + sysconf(_SC_THREAD_PROCESS_SHARED));
}
