/* Memory orders, store buffers, and time. */
#include "cases.h"

atomic_int written, holders = 2;
int entries[2];

void *log_or_follow(void *side)
{
    if (side) {
        entries[0] = 5;
        atomic_store_explicit(&written, 1, mended ? memory_order_release : memory_order_relaxed);
    } else if (atomic_load_explicit(&written, memory_order_acquire)) {
        assert(entries[0] == 5);
    }
    return NULL;
}

void relaxed_index(void)
{
    together(2, log_or_follow);
}

void *raise_or_look(void *number)
{
    static _Alignas(4) atomic_bool flags[2];

    if (number == (void *)0) {
        entries[0] = 5;
        flags[0] = true;
    } else if (number == (void *)1) {
        flags[1] = true;
    } else if (flags[!mended]) {
        assert(entries[0] == 5);
    }
    return NULL;
}

/* Two flags share a word, and yet each orders only what came before it. */
void neighbouring_flags(void)
{
    together(3, raise_or_look);
}

void *write_and_drop(void *side)
{
    entries[(long)side] = 1;
    if (atomic_fetch_sub_explicit(&holders, 1, memory_order_release) == 1) {
        if (mended)
            atomic_thread_fence(memory_order_acquire);
        entries[0] = entries[1] = 0;
    }
    return NULL;
}

void last_holder_needs_a_fence(void)
{
    together(2, write_and_drop);
}

void *relay(void *number)
{
    if (number == (void *)0) {
        entries[0] = 5;
        atomic_store_explicit(&written, 1, memory_order_release);
    } else if (number == (void *)2) {
        if (atomic_load_explicit(&written, memory_order_acquire) == 2)
            assert(entries[0] == 5);
    } else if (atomic_load_explicit(&written, memory_order_relaxed) == 1) {
        if (mended)
            atomic_fetch_add_explicit(&written, 1, memory_order_relaxed);
        else
            atomic_store_explicit(&written, 2, memory_order_relaxed);
    }
    return NULL;
}

void broken_release_sequence(void)
{
    together(3, relay);
}

void *take_a_number(void *unused)
{
    int seen = written;

    while (!atomic_compare_exchange_weak(&written, &seen, seen + 1))
        assert(mended || seen > 0); /* "somebody else must have been first" */
    return NULL;
}

void weak_failure_proves_nothing(void)
{
    together(2, take_a_number);
}

atomic_int finished[2];
sem_t all_done;

void *finish_and_tell(void *side)
{
    atomic_store_explicit(&finished[!!side], 1,
                          mended ? memory_order_seq_cst : memory_order_release);
    if (finished[!side])
        sem_post(&all_done);
    return NULL;
}

void nobody_is_last(void)
{
    sem_init(&all_done, 0, 0);
    together(2, finish_and_tell);
    sem_wait(&all_done);
}

pthread_rwlock_t ledger = PTHREAD_RWLOCK_INITIALIZER;

/* Only the lock puts the two in order, and only if the writer has it first. */
void *announce_or_await(void *side)
{
    if (!side) {
        entries[0] = 5;
        atomic_store_explicit(&written, 1, memory_order_release);
    }
    (side ? pthread_rwlock_rdlock : pthread_rwlock_wrlock)(&ledger);
    pthread_rwlock_unlock(&ledger);
    while (!atomic_load_explicit(&written, mended ? memory_order_acquire : memory_order_relaxed))
        continue;
    return (void *)(long)entries[0];
}

void buffered_store_before_a_lock(void)
{
    pthread_t other = start(announce_or_await, &other);

    announce_or_await(NULL);
    join(other);
}

void *store_or_copy(void *side)
{
    if (!side)
        entries[0] = 5;
    pthread_mutex_lock(&lock);
    pthread_mutex_unlock(&lock);
    if (side)
        entries[1] = entries[0];
    return NULL;
}

void plain_store_before_a_lock(void)
{
    together(2, store_or_copy);
    assert(entries[1] == 5);
}

volatile int claimed[2], favoured;
atomic_int inside;

void *dekker(void *side)
{
    int me = side != NULL;

    for (;;) {
        claimed[me] = 1;
        if (mended)
            atomic_thread_fence(memory_order_seq_cst);
        if (!claimed[!me])
            break;
        if (favoured != me) {
            claimed[me] = 0;
            while (favoured != me)
                continue;
        }
    }
    assert(++inside == 1);
    inside--;
    favoured = !me;
    claimed[me] = 0;
    return NULL;
}

void dekkers_lock(void)
{
    together(2, dekker);
}

atomic_long heartbeat;

void *beat_or_watch(void *side)
{
    if (side) {
        heartbeat = time(NULL);
        entries[0] = 1;
        heartbeat = -1;
    } else {
        long last = heartbeat;
        if (last < 0 || (!mended && last > 0 && time(NULL) > last + 5))
            entries[0] = 2;
    }
    return NULL;
}

/* Five seconds of silence do not show that the other thread has gone. */
void presumed_dead(void)
{
    together(2, beat_or_watch);
}

pthread_spinlock_t own_locks[2];
pthread_once_t set_up = PTHREAD_ONCE_INIT;
sem_t empty;
atomic_int raised[2];
void (*between)(long side);

/* On Linux each of these can let the load overtake the store. */
void spin_unlock(long side)
{
    pthread_spin_unlock(&own_locks[side]);
}

void do_nothing(void)
{
}

void call_once_again(long side)
{
    pthread_once(&set_up, do_nothing);
}

void try_and_fail(long side)
{
    if (!mended) /* such a call is a load itself, so no later fence would help */
        sem_trywait(&empty);
}

void *raise_then_look(void *side)
{
    pthread_spin_lock(&own_locks[(long)side]);
    atomic_store_explicit(&raised[(long)side], 1, memory_order_release);
    between((long)side);
    if (mended)
        atomic_thread_fence(memory_order_seq_cst);
    return (void *)(long)atomic_load_explicit(&raised[!side], memory_order_acquire);
}

void no_fence_in(void (*call)(long side))
{
    between = call;
    pthread_spin_init(&own_locks[0], 0);
    pthread_spin_init(&own_locks[1], 0);
    sem_init(&empty, 0, 0);
    together(2, raise_then_look);
}

void no_fence_in_an_unlock(void)
{
    no_fence_in(spin_unlock);
}

void no_fence_in_once(void)
{
    no_fence_in(call_once_again);
}

void no_fence_in_a_try(void)
{
    no_fence_in(try_and_fail);
}

int main(int argc, char **argv)
{
    CASE(relaxed_index);
    CASE(neighbouring_flags);
    CASE(last_holder_needs_a_fence);
    CASE(broken_release_sequence);
    CASE(weak_failure_proves_nothing);
    CASE(nobody_is_last);
    CASE(buffered_store_before_a_lock);
    CASE(plain_store_before_a_lock);
    CASE(dekkers_lock);
    CASE(presumed_dead);
    CASE(no_fence_in_an_unlock);
    CASE(no_fence_in_once);
    CASE(no_fence_in_a_try);
    return 2;
}
