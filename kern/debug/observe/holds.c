/* What each thread holds, for the check of lock order.
 *
 * Mutexes and monitors know their holders. A semaphore has none, so it counts as a lock only for as
 * long as it is used like one. It never does again once
 *
 *   - a thread raises it without having lowered it: it is a signal, or a baton;
 *   - a thread that has a permit asks for a second: it counts resources;
 *   - a thread keeps it beyond the lock under which it took it, and then asks for more: it is held
 *     on behalf of a group, as when the first reader shuts the writers out. */
#include <layout.h>
#include <monitor.h>
#include <mutex.h>
#include <object.h>
#include <observers.h>
#include <spinlock.h>

enum { PERMITS_MAX = 256 };

/* A permit that a thread has taken and not given back. */
struct permit {
    struct hold hold;
    struct thread *thread;
    int depth; /* how much the thread held before it */
};

static spinlock_t lock; /* guards the permits, and all of lock_order.c */
static LASTING struct permit permits[PERMITS_MAX];
static int permit_count;

static bool is_lock(const sync_object_t *object)
{
    return object->type == &mutex_type || object->type == &monitor_type;
}

static void add(struct holds *held, struct hold hold)
{
    if (held->count < HOLDS_MAX)
        held->each[held->count] = hold;
    held->count++;
}

/* Finds what the running thread holds. The count may be more than there is room for. */
static void collect(struct holds *held)
{
    held->count = 0;
    for (sync_object_t *object = current->held; object; object = object->next_held)
        if (is_lock(object))
            add(held, (struct hold){object_serial(object), 1, object->taken_at, false});
    for (int i = 0; i < permit_count; i++)
        if (permits[i].thread == current)
            add(held, permits[i].hold);
}

static struct permit *my_permit(const sync_object_t *semaphore)
{
    for (int i = 0; i < permit_count; i++)
        if (permits[i].thread == current && permits[i].hold.serial == semaphore->serial)
            return &permits[i];
    return NULL;
}

static void drop(struct permit *permit)
{
    *permit = permits[--permit_count];
}

/* Takes back all that was concluded from the semaphore's being a lock. */
static void forget(int serial)
{
    for (int i = permit_count - 1; i >= 0; i--)
        if (permits[i].hold.serial == serial)
            drop(&permits[i]);
    order_retract(serial);
}

static void rule_out(sync_object_t *semaphore)
{
    semaphore->permits = NOT_A_LOCK;
    if (semaphore->serial)
        forget(semaphore->serial);
}

static bool in_handler(void)
{
    return interrupts_off() >= OFF_FOR_HANDLER;
}

void holds_permit_taken(sync_object_t *semaphore)
{
    struct holds held;

    core_lock(&lock);
    if (in_handler() || permit_count == PERMITS_MAX || my_permit(semaphore)) {
        rule_out(semaphore);
    } else if (semaphore->permits > 0) {
        struct hold hold = {object_serial(semaphore), semaphore->permits, semaphore->taken_at,
                            true};

        collect(&held);
        permits[permit_count++] = (struct permit){hold, current, held.count};
    }
    core_unlock(&lock);
}

void holds_permit_given(sync_object_t *semaphore)
{
    core_lock(&lock);
    struct permit *permit = in_handler() ? NULL : my_permit(semaphore);
    if (permit) {
        drop(permit);
        order_confirm(semaphore->serial);
    } else {
        rule_out(semaphore);
    }
    core_unlock(&lock);
}

void holds_thread_ends(void)
{
    core_lock(&lock);
    for (int i = permit_count - 1; i >= 0; i--)
        if (permits[i].thread == current)
            drop(&permits[i]);
    core_unlock(&lock);
}

/* A permit of the running thread's that has outlived a lock taken before it, or NULL. */
static const struct permit *outliving_permit(const struct holds *held)
{
    for (int i = 0; i < permit_count; i++)
        if (permits[i].thread == current && permits[i].depth >= held->count)
            return &permits[i];
    return NULL;
}

/* The lock that a request for `object` is a request for, or NULL. */
static sync_object_t *lock_behind(sync_object_t *object)
{
    if (object->whole)
        return object->part == MONITOR_PART_MUTEX && is_lock(object->whole) ? object->whole : NULL;
    if (object->type != &semaphore_type)
        return object;
    if (object->permits == 0) { /* its first use, so this is the value that it was made with */
        int value = container_of(object, semaphore_t, object)->value;

        object->permits = value > 0 ? value : NOT_A_LOCK;
    }
    return object->permits == 1 ? object : NULL;
}

/* Its frame must be gone before the thread stops, for leftovers in it would tell states apart. */
static __attribute__((noinline)) void note_request(sync_object_t *object, nanos_t deadline)
{
    sync_object_t *wanted = lock_behind(object);
    const struct permit *outliving;
    struct holds held;

    /* A try, or a wait with a deadline, cannot be part of a deadlock. */
    if (!wanted || deadline != TIME_NEVER || (!current->held && permit_count == 0))
        return;
    core_lock(&lock);
    for (collect(&held); (outliving = outliving_permit(&held)); collect(&held))
        forget(outliving->hold.serial); /* its next `up` will find no permit, and rule it out */
    if (held.count <= HOLDS_MAX)
        order_note(&held, wanted);
    core_unlock(&lock);
}

void observe_request(sync_object_t *object, nanos_t deadline)
{
    note_request(object, deadline);
    explore_asks(object, deadline); /* last, because in a deadlock it does not return */
}
