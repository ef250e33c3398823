/* Synchronization objects are memory, and POSIX's forgive nothing. */
#include "cases.h"

int total;

void *set_up_and_add(void *unused)
{
    if (!mended)
        pthread_mutex_init(&lock, NULL);
    pthread_mutex_lock(&lock);
    pthread_mutex_unlock(&lock);
    return NULL;
}

void initialized_by_each_thread(void)
{
    together(2, set_up_and_add);
}

sem_t go;

void *await_go(void *unused)
{
    sem_wait(&go);
    return NULL;
}

void initialized_for_each_round(void)
{
    sem_init(&go, 0, 0);
    pthread_t runner = start(await_go, NULL);
    sem_post(&go);
    if (mended)
        join(runner);
    sem_init(&go, 0, 0);
    if (!mended)
        join(runner);
}

void *post_twice(void *semaphore)
{
    sem_post(semaphore);
    sem_post(semaphore);
    return NULL;
}

void freed_semaphore(void)
{
    sem_t *done = malloc(sizeof *done);

    sem_init(done, 0, 0);
    pthread_t poster = start(post_twice, done);
    sem_wait(done);
    if (mended)
        sem_wait(done);
    free(done);
    join(poster);
}

struct shared {
    pthread_mutex_t lock;
    int users;
} * shared;

void *let_go(void *unused)
{
    pthread_mutex_lock(&shared->lock);
    bool last = --shared->users == 0;
    if (last && !mended)
        free(shared);
    pthread_mutex_unlock(&shared->lock);
    if (last && mended)
        free(shared);
    return NULL;
}

void freed_mutex(void)
{
    shared = malloc(sizeof *shared);
    pthread_mutex_init(&shared->lock, NULL);
    shared->users = 2;
    together(2, let_go);
}

pthread_barrier_t *meeting;

void *meet(void *unused)
{
    pthread_barrier_t *barrier = meeting;

    if (pthread_barrier_wait(barrier) == PTHREAD_BARRIER_SERIAL_THREAD) {
        if (mended)
            pthread_barrier_destroy(barrier);
        free(barrier);
    }
    return NULL;
}

/* The others have been woken, but have yet to leave. Only a destroy waits for that. */
void freed_barrier(void)
{
    meeting = malloc(sizeof *meeting);
    pthread_barrier_init(meeting, NULL, 3);
    together(3, meet);
}

void *meet_once(void *barrier)
{
    pthread_barrier_wait(barrier);
    return NULL;
}

pthread_t meet_at_a_local(void)
{
    pthread_barrier_t barrier;

    pthread_barrier_init(&barrier, NULL, 2);
    pthread_t other = start(meet_once, &barrier);
    meet_once(&barrier);
    if (mended)
        join(other);
    return other;
}

void barrier_in_a_returned_frame(void)
{
    pthread_t other = meet_at_a_local();

    if (!mended)
        join(other);
}

bool is_open;

void *await_opening(void *condition)
{
    pthread_mutex_lock(&lock);
    while (!is_open)
        pthread_cond_wait(condition, &lock);
    pthread_mutex_unlock(&lock);
    return NULL;
}

void open_and_then(void (*dispose)(void *))
{
    pthread_cond_t *opening = malloc(sizeof *opening);

    pthread_cond_init(opening, NULL);
    pthread_t waiter = start(await_opening, opening);
    pthread_mutex_lock(&lock);
    is_open = true;
    pthread_cond_broadcast(opening);
    if (mended)
        pthread_cond_destroy(opening);
    dispose(opening);
    pthread_mutex_unlock(&lock);
    join(waiter);
}

void freed_condition(void)
{
    open_and_then(free);
}

void renew(void *condition)
{
    pthread_cond_init(condition, NULL);
}

void condition_renewed_under_its_waiter(void)
{
    open_and_then(renew);
}

sem_t turnstile;

void add_behind(sem_t *gate)
{
    sem_wait(gate);
    total++;
    sem_post(gate);
}

void add_behind_copy(sem_t gate)
{
    add_behind(&gate);
}

void *pass(void *unused)
{
    if (mended)
        add_behind(&turnstile);
    else
        add_behind_copy(turnstile);
    return NULL;
}

void semaphore_by_value(void)
{
    sem_init(&turnstile, 0, 1);
    together(2, pass);
}

pthread_rwlock_t catalogue = PTHREAD_RWLOCK_INITIALIZER;

void *browse_or_update(void *side)
{
    if (side)
        pthread_rwlock_wrlock(&catalogue);
    else
        pthread_rwlock_rdlock(&catalogue);
    if (!side && !mended)
        pthread_exit(NULL);
    pthread_rwlock_unlock(&catalogue);
    return NULL;
}

void reader_ends_with_its_lock(void)
{
    together(2, browse_or_update);
}

void *nest_or_update(void *side)
{
    for (int i = 0; i < (side ? 1 : 2); i++)
        (side ? pthread_rwlock_wrlock : pthread_rwlock_rdlock)(&catalogue);
    for (int i = 0; i < (side ? 1 : 2); i++)
        pthread_rwlock_unlock(&catalogue);
    return NULL;
}

void nested_read_locks(void)
{
    pthread_rwlockattr_t kind;

    pthread_rwlockattr_init(&kind);
    if (!mended)
        pthread_rwlockattr_setkind_np(&kind, PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);
    pthread_rwlock_init(&catalogue, &kind);
    together(2, nest_or_update);
}

void *report_priority(void *unused)
{
    struct sched_param found;
    int policy;

    pthread_getschedparam(pthread_self(), &policy, &found);
    return (void *)(long)found.sched_priority;
}

void priority_from_the_start(void)
{
    pthread_attr_t how;

    pthread_attr_init(&how);
    pthread_attr_setinheritsched(&how, PTHREAD_EXPLICIT_SCHED);
    pthread_attr_setschedpolicy(&how, SCHED_RR);
    for (long level = 2; level <= 3; level++) {
        pthread_t id;
        void *reported;
        pthread_attr_setschedparam(&how, &(struct sched_param){.sched_priority = level});
        assert(pthread_create(&id, &how, report_priority, NULL) == 0);
        pthread_join(id, &reported);
        assert(reported == (void *)level);
    }
}

int arrived, called;

/* Each waiter knows its place in the line, and expects to be woken in that order. */
void *queue_up(void *unused)
{
    pthread_mutex_lock(&lock);
    int place = arrived++;
    sem_post(&go);
    while (called <= place)
        pthread_cond_wait(&changed, &lock);
    sem_post(&go);
    pthread_mutex_unlock(&lock);
    return NULL;
}

void signal_wakes_any_waiter(void)
{
    sem_init(&go, 0, 0);
    pthread_t first = start(queue_up, NULL), second = start(queue_up, NULL);
    sem_wait(&go);
    sem_wait(&go);
    for (int i = 0; i < 2; i++) {
        pthread_mutex_lock(&lock);
        called++;
        (mended ? pthread_cond_broadcast : pthread_cond_signal)(&changed);
        pthread_mutex_unlock(&lock);
        sem_wait(&go);
    }
    join(first);
    join(second);
}

void *wait_for_a_call(void *unused)
{
    pthread_mutex_lock(&lock);
    arrived = 1;
    sem_post(&go);
    while (!called)
        pthread_cond_wait(&changed, &lock);
    total = 1;
    pthread_mutex_unlock(&lock);
    return NULL;
}

/* A thread that has been signalled has no claim on the mutex. */
void signaller_can_barge(void)
{
    sem_init(&go, 0, 0);
    pthread_t waiter = start(wait_for_a_call, NULL);
    sem_wait(&go);
    pthread_mutex_lock(&lock);
    called = 1;
    pthread_cond_signal(&changed);
    pthread_mutex_unlock(&lock);
    if (mended)
        join(waiter);
    pthread_mutex_lock(&lock);
    assert(total == 1);
    pthread_mutex_unlock(&lock);
    if (!mended)
        join(waiter);
}

int main(int argc, char **argv)
{
    CASE(initialized_by_each_thread);
    CASE(initialized_for_each_round);
    CASE(freed_semaphore);
    CASE(freed_mutex);
    CASE(freed_barrier);
    CASE(barrier_in_a_returned_frame);
    CASE(freed_condition);
    CASE(condition_renewed_under_its_waiter);
    CASE(semaphore_by_value);
    CASE(reader_ends_with_its_lock);
    CASE(nested_read_locks);
    CASE(priority_from_the_start);
    CASE(signal_wakes_any_waiter);
    CASE(signaller_can_barge);
    return 2;
}
