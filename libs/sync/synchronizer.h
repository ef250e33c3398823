/* The queued synchronizer: the caller says when a thread may pass, and this supplies the queue.
 * A lock, a latch or a semaphore is then a few lines of arithmetic on `state`.
 *
 * Waiters line up in order of arrival, exclusive and shared in one line. Only the one at the front
 * tries to acquire, and it sleeps between tries. However it leaves, the next moves up and tries at
 * once; that is how one release admits a whole run of sharers.
 *
 * A newcomer queues behind the waiters. The exceptions are a try, which has no time to queue, and
 * every acquire of a barging synchronizer: these may succeed ahead of them.
 *
 * Invariant: while the front waiter sleeps, `wanted` is set or `released` is about to be raised.
 * It belongs to one process. Name it with sync_set_name. */
#pragma once

#include <mutex.h>
#include <sem.h>

typedef struct synchronizer synchronizer_t;

/* A rule is called with no lock held, perhaps by several threads at once, and must not block.
 * To acquire, it says whether the caller got through. To release, whether a waiter now might. */
typedef bool synchronizer_rule_t(synchronizer_t *sync, intptr_t argument);

struct synchronizer_rules {
    synchronizer_rule_t *try_acquire, *try_release;               /* NULL if only shared */
    synchronizer_rule_t *try_acquire_shared, *try_release_shared; /* NULL if only exclusive */
    bool barging; /* a re-entrant lock needs it, lest its owner queue behind its own waiters */
};

struct synchronizer {
    mutex_t front; /* held by the front waiter; the others wait for it */
    semaphore_t released;
    const struct synchronizer_rules *rules;
    int state;   /* atomic; the rules give it its meaning */
    int waiters; /* atomic */
    int wanted;  /* atomic: the next release must raise `released` */
};

/* The rules are not copied. */
int synchronizer_init(synchronizer_t *sync, const struct synchronizer_rules *rules, int state);

/* Only once every other call has returned. Misuse if a thread waits: -E_BUSY. */
int synchronizer_destroy(synchronizer_t *sync);

/* Sleep until the rule says yes. Here and below, misuse if the rule is NULL: -E_INVAL. */
int synchronizer_acquire(synchronizer_t *sync, intptr_t argument, timeout_t timeout);
int synchronizer_acquire_shared(synchronizer_t *sync, intptr_t argument, timeout_t timeout);

/* Return what the rule said, 1 or 0. After a 1, the front waiter tries again. */
int synchronizer_release(synchronizer_t *sync, intptr_t argument);
int synchronizer_release_shared(synchronizer_t *sync, intptr_t argument);

/* For the rules. */

LIBRARY_INLINE int synchronizer_state(synchronizer_t *sync)
{
    return __atomic_load_n(&sync->state, __ATOMIC_SEQ_CST);
}

LIBRARY_INLINE void synchronizer_set_state(synchronizer_t *sync, int state)
{
    __atomic_store_n(&sync->state, state, __ATOMIC_SEQ_CST);
}

/* Sets the state only if it is `expected`, and says whether it did. */
LIBRARY_INLINE bool synchronizer_swap_state(synchronizer_t *sync, int expected, int state)
{
    return __atomic_compare_exchange_n(&sync->state, &expected, state, false, __ATOMIC_SEQ_CST,
                                       __ATOMIC_SEQ_CST);
}
