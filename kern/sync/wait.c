/* Every claim is made under sched_lock, and takes the waiter out of its queue and out of the timer
 * queue together. That is why there is only ever one. */
#include <inherit.h>
#include <object.h>
#include <run_queue.h>
#include <timer.h>
#include <wait.h>

/* Among a waiter's flags: it is in the timer queue. */
enum { HAS_TIMER = 1 << 7 };

void wait_queue_init(wait_queue_t *queue, sync_object_t *object)
{
    *queue = (wait_queue_t){.object = object};
    list_init(&queue->waiters);
}

ALWAYS_INLINE int rank_at(list_link_t *link)
{
    return container_of(link, struct waiter, link)->timeout.rank;
}

/* Joining at the back, as equal ranks do, or at the front, as in a stack, needs no search. */
ALWAYS_INLINE void insert_by_rank(struct waiter *waiter, wait_queue_t *queue, int rank)
{
    list_link_t *head = &queue->waiters, *place = head->prev;

    waiter->timeout.rank = rank;
    while (unlikely(place != head) && rank < rank_at(place))
        place = rank < rank_at(head->next) ? head : place->prev;
    list_insert_after(place, &waiter->link);
}

ALWAYS_INLINE void join_queue(struct waiter *waiter, wait_queue_t *queue, int rank)
{
    waiter->queue = queue;
    queue->length++;
    if (unlikely(queue->lends_priority)) {
        insert_by_rank(waiter, queue, -waiter->thread->priority);
        inherit_refresh(queue->heir);
    } else {
        insert_by_rank(waiter, queue, rank);
    }
}

ALWAYS_INLINE void leave_queue(struct waiter *waiter, wait_queue_t *queue)
{
    list_remove(&waiter->link);
    if (unlikely(waiter->timeout.flags & HAS_TIMER))
        timer_cancel(waiter);
    if (unlikely(queue->lends_priority))
        inherit_refresh(queue->heir);
    /* Last, and after the compiler has done the rest: whoever reads a length of 0 without
     * sched_lock may go on to free the queue. */
    __asm__ volatile("decl %0" : "+m"(queue->length) : : "memory", "cc");
}

ALWAYS_INLINE void waiter_init(struct waiter *waiter, spinlock_t *lock, timeout_t timeout)
{
    waiter->thread = current;
    waiter->timeout.deadline = timeout.deadline;
    waiter->timeout.flags = timeout.flags | (timeout.deadline != TIME_NEVER ? HAS_TIMER : 0);
    if (EXPLORER_BUILD)
        waiter->lock = lock;
}

/* Why a wait should end before it has begun, or 0. The flags are set under sched_lock, which we
 * hold from here until we are asleep, so a kill or an interruption cannot slip past. */
ALWAYS_INLINE int reason_not_to_wait(struct waiter *waiter, wait_queue_t *queue, timeout_t timeout)
{
    if (unlikely(queue->error))
        return queue->error;
    if (unlikely(waiter->thread->killed) && !(waiter->timeout.flags & WAIT_UNKILLABLE))
        return -E_KILLED;
    if (unlikely(timeout.flags & WAIT_INTERRUPTIBLE) && thread_take_interrupt(waiter->thread))
        return -E_INTR;
    if (timeout.deadline != TIME_NEVER && timer_has_passed(timeout.deadline))
        return -E_TIMEOUT;
    return 0;
}

/* The one place where a thread goes to sleep. Called with sched_lock held, and `lock` too unless
 * that is NULL. Returns with sched_lock alone, and with waiter->outcome set. */
ALWAYS_INLINE void block(struct waiter *waiter, wait_queue_t *queue, spinlock_t *lock,
                         timeout_t timeout)
{
    waiter_init(waiter, lock, timeout);
    struct thread *self = waiter->thread;
    int refusal = reason_not_to_wait(waiter, queue, timeout);

    if (likely(refusal == 0)) {
        self->waiter = waiter;
        self->state = THREAD_BLOCKED;
        join_queue(waiter, queue, timeout.rank);
        if (timeout.deadline != TIME_NEVER)
            timer_start(waiter);
        observe(EVENT_BLOCK, queue->object, NULL);
    }
    if (lock)
        spin_unlock_early(lock);
    if (likely(refusal == 0))
        sched_switch();
    else
        waiter->outcome = refusal;
}

/* `own` is what the blocking function itself accounts for in cpu->interrupts_off. */
ALWAYS_INLINE void check_may_sleep(wait_queue_t *queue, timeout_t timeout, unsigned own)
{
    if (unlikely(interrupts_off_above(own + OFF_FOR_INTR_SAVE_MASK)) && timeout.deadline > 0)
        sync_rule_broken(queue->object, interrupts_off() >= OFF_FOR_HANDLER
                                            ? "tried to block in an interrupt handler"
                                            : "tried to block while holding a spinlock");
}

ALWAYS_INLINE int release_and_block(wait_queue_t *queue, spinlock_t *lock, timeout_t timeout)
{
    struct waiter waiter;

    check_may_sleep(queue, timeout, OFF_FOR_SPINLOCK);
    inner_lock(&sched_lock);
    block(&waiter, queue, lock, timeout);
    inner_unlock(&sched_lock);
    interrupts_release(OFF_FOR_SPINLOCK);
    return waiter.outcome;
}

int wait_block_plain(wait_queue_t *queue, int flags, spinlock_t *lock)
{
    return release_and_block(queue, lock, timeout_plain(flags));
}

int wait_block_general(wait_queue_t *queue, spinlock_t *lock, timeout_t timeout)
{
    return release_and_block(queue, lock, timeout);
}

int wait_block_locked(wait_queue_t *queue, timeout_t timeout)
{
    struct waiter waiter;

    check_may_sleep(queue, timeout, OFF_FOR_CORE_LOCK);
    block(&waiter, queue, NULL, timeout);
    return waiter.outcome;
}

ALWAYS_INLINE void claim(struct waiter *waiter, wait_queue_t *queue, int outcome)
{
    struct thread *thread = waiter->thread;

    waiter->outcome = outcome;
    observe(EVENT_WAKE, queue->object, thread);
    explore_claimed(waiter);
    thread->waiter = NULL;
    leave_queue(waiter, queue);
    sched_make_runnable(thread);
}

void wait_claim(struct waiter *waiter, int outcome)
{
    claim(waiter, waiter->queue, outcome);
}

void wait_claim_all(wait_queue_t *queue, int outcome)
{
    while (!wait_queue_empty(queue))
        wait_claim(wait_queue_first(queue), outcome);
}

struct thread *wait_queue_wake_first(wait_queue_t *queue)
{
    struct thread *thread = NULL;

    inner_lock(&sched_lock);
    if (likely(!wait_queue_empty(queue))) {
        thread = wait_queue_first(queue)->thread;
        claim(wait_queue_first(queue), queue, 0);
    }
    inner_unlock(&sched_lock);
    return thread;
}

struct thread *wait_queue_move(wait_queue_t *from, wait_queue_t *to, spinlock_t *to_lock)
{
    struct thread *thread = NULL;

    core_lock(&sched_lock);
    if (!wait_queue_empty(from)) {
        struct waiter *waiter = wait_queue_first(from);

        thread = waiter->thread;
        explore_moved(waiter);
        leave_queue(waiter, from);
        waiter->lock = to_lock;
        waiter->timeout.deadline = TIME_NEVER;
        waiter->timeout.flags &= WAIT_UNKILLABLE;
        join_queue(waiter, to, 0);
        observe(EVENT_MOVE, to->object, thread);
    }
    core_unlock(&sched_lock);
    return thread;
}

void wait_queue_close(wait_queue_t *queue, int error)
{
    core_lock(&sched_lock);
    queue->error = error;
    wait_claim_all(queue, error);
    core_unlock(&sched_lock);
}

void wait_rerank(struct waiter *waiter, int rank)
{
    list_remove(&waiter->link);
    insert_by_rank(waiter, waiter->queue, rank);
}
