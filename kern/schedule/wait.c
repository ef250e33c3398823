/* Every claim is made under sched_lock, and takes the waiter out of its queue and out of the timer
 * queue together. That is why there is only ever one. */
#include <inherit.h>
#include <observe.h>
#include <report.h>
#include <sched.h>
#include <timer.h>
#include <wait.h>

void wait_queue_init(wait_queue_t *queue, sync_object_t *object)
{
    *queue = (wait_queue_t){.object = object};
    list_init(&queue->waiters);
}

int wait_queue_length(const wait_queue_t *queue)
{
    explore_queue(queue, USE_READ);
    return queue->length;
}

bool wait_queue_empty(const wait_queue_t *queue)
{
    return wait_queue_length(queue) == 0;
}

struct waiter *wait_queue_first(const wait_queue_t *queue)
{
    return container_of(queue->waiters.next, struct waiter, link);
}

/* A waiter's place in its queue. */

static int rank_at(list_link_t *link)
{
    return container_of(link, struct waiter, link)->timeout.rank;
}

/* Joining at the back, as equal ranks do, or at the front, as in a stack, needs no search. */
static void insert_by_rank(struct waiter *waiter, wait_queue_t *queue, int rank)
{
    list_link_t *head = &queue->waiters, *place = head->prev;

    waiter->timeout.rank = rank;
    while (place != head && rank < rank_at(place))
        place = rank < rank_at(head->next) ? head : place->prev;
    list_insert_after(place, &waiter->link);
}

void wait_rerank(struct waiter *waiter, int rank)
{
    list_remove(&waiter->link);
    insert_by_rank(waiter, waiter->queue, rank);
}

static void join_queue(struct waiter *waiter, wait_queue_t *queue)
{
    waiter->queue = queue;
    queue->length++;
    if (queue->lends_priority) {
        insert_by_rank(waiter, queue, -waiter->thread->priority);
        inherit_refresh(queue->heir);
    } else {
        insert_by_rank(waiter, queue, waiter->timeout.rank);
    }
    if (waiter->timeout.deadline != TIME_NEVER)
        timer_start(waiter);
}

static void leave_queue(struct waiter *waiter)
{
    wait_queue_t *queue = waiter->queue;

    list_remove(&waiter->link);
    if (waiter->timeout.deadline != TIME_NEVER)
        timer_cancel(waiter);
    if (queue->lends_priority)
        inherit_refresh(queue->heir);
    /* Last: whoever reads a length of 0 without sched_lock may go on to free the queue. */
    __atomic_store_n(&queue->length, queue->length - 1, __ATOMIC_RELEASE);
}

/* Going to sleep. */

bool thread_take_interrupt(struct thread *thread)
{
    bool was_set = thread->interrupted;

    explore_uses(&thread->interrupted, USE_IN_TURN);
    thread->interrupted = false;
    return was_set;
}

/* Why a wait should end before it has begun, or 0. The flags are set under sched_lock, which we
 * hold from here until we are asleep, so a kill or an interruption cannot slip past. */
static int reason_not_to_wait(const wait_queue_t *queue, timeout_t timeout)
{
    if (queue->error)
        return queue->error;
    if (current->killed && !(timeout.flags & WAIT_UNKILLABLE))
        return -E_KILLED;
    if ((timeout.flags & WAIT_INTERRUPTIBLE) && thread_take_interrupt(current))
        return -E_INTR;
    if (timeout.flags & current->alerts)
        return -E_SIGNAL;
    if (timeout.deadline != TIME_NEVER && timer_has_passed(timeout.deadline))
        return -E_TIMEOUT;
    return 0;
}

/* The one place where a thread goes to sleep. Called with sched_lock held, and `lock` too unless
 * that is NULL. Returns with sched_lock alone. */
static int block(wait_queue_t *queue, spinlock_t *lock, timeout_t timeout)
{
    struct thread *self = current;
    struct waiter waiter;

    timeout.flags |= queue->wait_flags;
    int refusal = reason_not_to_wait(queue, timeout);
    if (refusal == 0) {
        waiter.thread = self;
        waiter.lock = lock;
        waiter.timeout = timeout;
        self->waiter = &waiter;
        self->state = THREAD_BLOCKED;
        join_queue(&waiter, queue);
        observe(EVENT_BLOCK, queue->object, NULL);
    }
    self->has_signal = false;
    if (lock)
        spin_unlock(lock); /* a waker that takes it now finds us, and then waits for sched_lock */
    if (refusal != 0)
        return refusal;
    sched_switch();
    return waiter.outcome;
}

/* `own` is the one lock that the caller may hold, as a reason for interrupts to be off. */
static void check_may_sleep(const wait_queue_t *queue, timeout_t timeout, unsigned own)
{
    if (interrupts_off() > own + OFF_FOR_INTR_SAVE_MASK && timeout.deadline > 0)
        sync_rule_broken(queue->object, interrupts_off() >= OFF_FOR_HANDLER
                                            ? "tried to block in an interrupt handler"
                                            : "tried to block while holding a spinlock");
}

int wait_block(wait_queue_t *queue, spinlock_t *lock, timeout_t timeout)
{
    check_may_sleep(queue, timeout, OFF_FOR_SPINLOCK);
    explore_queue(queue, USE_CHANGE);
    core_lock(&sched_lock);
    int outcome = block(queue, lock, timeout);
    core_unlock(&sched_lock);
    return outcome;
}

int wait_block_locked(wait_queue_t *queue, timeout_t timeout)
{
    check_may_sleep(queue, timeout, OFF_FOR_CORE_LOCK);
    return block(queue, NULL, timeout);
}

/* Waking up. */

void wait_claim(struct waiter *waiter, int outcome)
{
    struct thread *thread = waiter->thread;

    waiter->outcome = outcome;
    observe_claim(waiter);
    thread->waiter = NULL;
    leave_queue(waiter);
    sched_make_runnable(thread);
}

void wait_claim_all(wait_queue_t *queue, int outcome)
{
    while (!wait_queue_empty(queue))
        wait_claim(wait_queue_first(queue), outcome);
}

struct thread *wait_queue_wake_first(wait_queue_t *queue)
{
    struct thread *thread = NULL;

    explore_queue(queue, USE_READ);
    core_lock(&sched_lock);
    if (!wait_queue_empty(queue)) {
        thread = wait_queue_first(queue)->thread;
        wait_claim(wait_queue_first(queue), 0);
    }
    core_unlock(&sched_lock);
    return thread;
}

bool wait_queue_wake(wait_queue_t *queue)
{
    return !wait_queue_empty(queue) && wait_queue_wake_first(queue) != NULL;
}

struct thread *wait_queue_move(wait_queue_t *from, wait_queue_t *to, spinlock_t *to_lock)
{
    struct thread *thread = NULL;

    explore_queue(from, USE_CHANGE);
    core_lock(&sched_lock);
    if (!wait_queue_empty(from)) {
        struct waiter *waiter = wait_queue_first(from);

        thread = waiter->thread;
        observe_move(waiter, to);
        leave_queue(waiter);
        waiter->lock = to_lock;
        waiter->timeout =
            (timeout_t){.deadline = TIME_NEVER, .flags = waiter->timeout.flags & WAIT_UNKILLABLE};
        join_queue(waiter, to);
    }
    core_unlock(&sched_lock);
    return thread;
}

void wait_queue_close(wait_queue_t *queue, int error)
{
    explore_queue(queue, USE_CHANGE);
    core_lock(&sched_lock);
    queue->error = error;
    wait_claim_all(queue, error);
    core_unlock(&sched_lock);
}
