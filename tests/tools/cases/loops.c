/* Loops that end though they seem not to, and loops that truly do not. */
#include "cases.h"

atomic_int never, shelves[5];
pthread_key_t attempts;

void *count_in_a_register(void *unused)
{
    register unsigned patience = 1 << 12;

    while (!never && (patience >>= 1))
        continue;
    return NULL;
}

void counter_in_a_register(void)
{
    together(2, count_in_a_register);
}

void *count_in_a_key(void *unused)
{
    while (!never && pthread_getspecific(attempts) != (void *)12)
        pthread_setspecific(attempts, (char *)pthread_getspecific(attempts) + 1);
    return NULL;
}

void counter_in_a_key(void)
{
    pthread_key_create(&attempts, NULL);
    together(1, count_in_a_key);
}

void *search_the_shelves(void *cursor)
{
    while (!shelves[*(int *)cursor])
        *(int *)cursor = (*(int *)cursor + 2) % 5;
    return NULL;
}

void cursor_on_the_heap(void)
{
    shelves[3] = 1;
    join(start(search_the_shelves, calloc(1, sizeof(int))));
}

void *pick_at_random(void *unused)
{
    while (!shelves[rand() % 5])
        continue;
    return NULL;
}

void cursor_in_the_library(void)
{
    for (int i = 0; i < 5; i++) {
        shelves[i] = 1;
        together(1, pick_at_random);
        shelves[i] = 0;
    }
}

atomic_int cached;

void *fill_cache_or_compute(void *side)
{
    if (!side)
        cached = 1;
    else if (!cached)
        for (int i = 0; i < 110000; i++)
            atomic_fetch_xor(&shelves[0], i);
    return NULL;
}

void long_way_round(void)
{
    together(2, fill_cache_or_compute);
}

atomic_int busy;
int inside;

void *back_off_then_force(void *unused)
{
    int tries = 0;
    bool mine;

    while (!(mine = !atomic_exchange(&busy, 1)) && ++tries < 20)
        sched_yield();
    if (mine || !mended)
        inside++;
    if (mine)
        busy = 0;
    return NULL;
}

void slow_path_after_spins(void)
{
    together(2, back_off_then_force);
}

atomic_int latches[2];

void take_latch(atomic_int *latch)
{
    for (int vacant = 0; !atomic_compare_exchange_strong(latch, &vacant, 1);)
        vacant = 0;
}

void *take_both_latches(void *side)
{
    int first = side && !mended;

    take_latch(&latches[first]);
    take_latch(&latches[!first]);
    latches[0] = latches[1] = 0;
    return NULL;
}

void crossed_spin_locks(void)
{
    together(2, take_both_latches);
}

pthread_mutex_t doors[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};

void *tick_or_cross(void *number)
{
    int first = number == (void *)1 && !mended;

    while (number == (void *)2) {
        puts("tick");
        sleep(1);
    }
    for (;;) {
        pthread_mutex_lock(&doors[first]);
        pthread_mutex_lock(&doors[!first]);
        pthread_mutex_unlock(&doors[0]);
        pthread_mutex_unlock(&doors[1]);
    }
}

/* Two threads are stuck for good, while a third goes on for ever. */
void deadlock_beside_a_ticker(void)
{
    together(3, tick_or_cross);
}

sem_t tickets;
pthread_rwlock_t ledger = PTHREAD_RWLOCK_INITIALIZER;

/* Each way of asking leaves the program's own memory alone. */
void *ask_again_and_again(void *way)
{
    const struct timespec long_ago = {0};
    int value = 0;

    while (way == (void *)0   ? sem_trywait(&tickets)
           : way == (void *)1 ? sem_timedwait(&tickets, &long_ago)
           : way == (void *)2 ? sem_getvalue(&tickets, &value) || value == 0
                              : pthread_rwlock_tryrdlock(&ledger))
        sched_yield();
    return NULL;
}

void ask_in_vain(long way)
{
    sem_init(&tickets, 0, mended);
    if (!mended)
        pthread_rwlock_wrlock(&ledger);
    join(start(ask_again_and_again, (void *)way));
}

void tries_in_vain(void)
{
    ask_in_vain(0);
}

void times_out_for_ever(void)
{
    ask_in_vain(1);
}

void polls_the_value(void)
{
    ask_in_vain(2);
}

void tries_a_compound_lock(void)
{
    ask_in_vain(3);
}

int main(int argc, char **argv)
{
    CASE(counter_in_a_register);
    CASE(counter_in_a_key);
    CASE(cursor_on_the_heap);
    CASE(cursor_in_the_library);
    CASE(long_way_round);
    CASE(slow_path_after_spins);
    CASE(crossed_spin_locks);
    CASE(deadlock_beside_a_ticker);
    CASE(tries_in_vain);
    CASE(times_out_for_ever);
    CASE(polls_the_value);
    CASE(tries_a_compound_lock);
    return 2;
}
