/* Every claim is made under sched_lock, and takes the waiter out of its queue and out of the timer
 * queue together. That is why there is only ever one. */
#include <inherit.h>
#include <object.h>
#include <sched.h>
#include <timer.h>
#include <wait.h>

void wait_queue_init(wait_queue_t *queue, sync_object_t *object)
{
    *queue = (wait_queue_t){.object = object};
    list_init(&queue->waiters);
}

ALWAYS_INLINE bool goes_before(const struct waiter *waiter, list_link_t *other)
{
    return waiter->timeout.rank < container_of(other, struct waiter, link)->timeout.rank;
}

/* Joining at the back, as equal ranks do, or at the front, as in a stack, needs no search. */
ALWAYS_INLINE void insert_by_rank(struct waiter *waiter)
{
    list_link_t *head = &waiter->queue->waiters, *place = head->prev;

    while (place != head && goes_before(waiter, place))
        place = goes_before(waiter, head->next) ? head : place->prev;
    list_insert_after(place, &waiter->link);
}

ALWAYS_INLINE void join_queue(struct waiter *waiter, wait_queue_t *queue)
{
    waiter->queue = queue;
    if (unlikely(queue->lends_priority))
        waiter->timeout.rank = -waiter->thread->priority;
    insert_by_rank(waiter);
    queue->length++;
    if (unlikely(queue->heir))
        inherit_refresh(queue->heir);
}

ALWAYS_INLINE void leave_queue(struct waiter *waiter)
{
    wait_queue_t *queue = waiter->queue;

    if (unlikely(waiter->timeout.deadline != TIME_NEVER))
        timer_cancel(waiter);
    list_remove(&waiter->link);
    if (unlikely(queue->heir))
        inherit_refresh(queue->heir);
    /* Last, and after the compiler has done the rest: whoever reads a length of 0 without
     * sched_lock may go on to free the queue. */
    __atomic_store_n(&queue->length, queue->length - 1, __ATOMIC_RELEASE);
}

/* Why a wait should end before it has begun, or 0. The flags are set under sched_lock, which we
 * hold from here until we are asleep, so a kill or an interruption cannot slip past. */
ALWAYS_INLINE int reason_not_to_wait(const struct waiter *waiter, const wait_queue_t *queue)
{
    struct thread *self = waiter->thread;
    const timeout_t *timeout = &waiter->timeout;

    if (unlikely(queue->error))
        return queue->error;
    if (unlikely(self->killed) && !(timeout->flags & WAIT_UNKILLABLE))
        return -E_KILLED;
    if (unlikely(timeout->flags & WAIT_INTERRUPTIBLE) && thread_take_interrupt(self))
        return -E_INTR;
    if (unlikely(timeout->deadline != TIME_NEVER) && timer_has_passed(timeout->deadline))
        return -E_TIMEOUT;
    return 0;
}

/* The one place where a thread goes to sleep. Called with sched_lock held, and waiter->lock too
 * unless that is NULL. Returns with sched_lock alone. */
ALWAYS_INLINE int block(struct waiter *waiter, wait_queue_t *queue)
{
    struct thread *self = waiter->thread;
    int refusal = reason_not_to_wait(waiter, queue);

    if (likely(refusal == 0)) {
        self->waiter = waiter;
        self->state = THREAD_BLOCKED;
        join_queue(waiter, queue);
        if (unlikely(waiter->timeout.deadline != TIME_NEVER))
            timer_start(waiter);
        observe(EVENT_BLOCK, queue->object, NULL);
    }
    if (waiter->lock)
        spin_unlock(waiter->lock);
    if (unlikely(refusal))
        return refusal;
    sched_switch();
    return waiter->outcome;
}

/* `own` is what the blocking function itself accounts for in cpu->interrupts_off. */
ALWAYS_INLINE void check_may_sleep(wait_queue_t *queue, const timeout_t *timeout, unsigned own)
{
    unsigned others = (interrupts_off() - own) & ~OFF_FOR_INTR_SAVE_MASK;

    if (unlikely(others) && timeout->deadline > 0)
        sync_rule_broken(queue->object, others >= OFF_FOR_HANDLER
                                            ? "tried to block in an interrupt handler"
                                            : "tried to block while holding a spinlock");
}

int wait_block(wait_queue_t *queue, spinlock_t *lock, timeout_t timeout)
{
    struct waiter waiter;

    waiter.thread = current;
    waiter.lock = lock;
    waiter.timeout = timeout;
    check_may_sleep(queue, &waiter.timeout, OFF_FOR_SPINLOCK);
    core_lock(&sched_lock);
    int outcome = block(&waiter, queue);
    core_unlock(&sched_lock);
    return outcome;
}

int wait_block_locked(wait_queue_t *queue, timeout_t timeout)
{
    struct waiter waiter = {.thread = current, .timeout = timeout};

    check_may_sleep(queue, &timeout, OFF_FOR_CORE_LOCK);
    return block(&waiter, queue);
}

ALWAYS_INLINE void claim(struct waiter *waiter, int outcome)
{
    struct thread *thread = waiter->thread;

    waiter->outcome = outcome;
    observe(EVENT_WAKE, waiter->queue->object, thread);
    explore_claimed(waiter);
    thread->waiter = NULL;
    leave_queue(waiter);
    sched_make_runnable(thread);
}

void wait_claim(struct waiter *waiter, int outcome)
{
    claim(waiter, outcome);
}

void wait_claim_all(wait_queue_t *queue, int outcome)
{
    while (!wait_queue_empty(queue))
        wait_claim(wait_queue_first(queue), outcome);
}

struct thread *wait_queue_wake_first(wait_queue_t *queue)
{
    struct thread *thread = NULL;

    core_lock(&sched_lock);
    if (!wait_queue_empty(queue)) {
        thread = wait_queue_first(queue)->thread;
        claim(wait_queue_first(queue), 0);
    }
    core_unlock(&sched_lock);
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
        leave_queue(waiter);
        waiter->lock = to_lock;
        waiter->timeout.deadline = TIME_NEVER;
        waiter->timeout.flags &= WAIT_UNKILLABLE;
        waiter->timeout.rank = 0;
        join_queue(waiter, to);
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
    waiter->timeout.rank = rank;
    insert_by_rank(waiter);
}
